"""The arguments and options that commands share."""

from typing import Annotated, Any, Literal

from typer import Argument, Option

from queries.cli.arguments import Joins, Overrides

N = Annotated[int, Argument(metavar="N", help="The number of variables.")]
OptionalN = Annotated[
    int | None, Argument(metavar="[N]", help="The number of variables, unless a class shows it.")
]
FormWords = Annotated[
    list[str] | None, Argument(metavar="FORM", help="A form: 2233, 2 2 3 3 or '[2, 2, 3, 3]'.")
]
FormFile = Annotated[
    str | None,
    Option(
        "--file",
        metavar="F",
        help="Take the forms from F, or from standard input for -: "
        "one a line, or a table with a column `form`.",
    ),
]

Location = Annotated[
    str | None,
    Option(
        "--catalog",
        metavar="PATH_OR_URL",
        help="The catalog. Default: $CVFORMS_CATALOG, then ./cvforms-data.",
    ),
]
# Scripts pass --catalog to every command, so those that need no catalog take it and ignore it.
Unused = Annotated[str | None, Option("--catalog", hidden=True)]
Compute = Annotated[
    bool, Option("--compute", help="Compute the rows with no catalog, for N <= 50.")
]
Jobs = Annotated[
    int | None, Option("--jobs", "-j", metavar="J", help="Processes to use. Default: all cores.")
]

Degree = Annotated[
    str | None, Option(metavar="D", help="A degree, or several: 16, 3-5 or 1,5."), Joins("3,5")
]
Class = Annotated[
    str | None,
    Option("--class", metavar="C", help="A class: 44321110, '4^2 3 2 1^3 0' or '(44222)/(3111)'."),
]
Type = Annotated[str | None, Option("--type", metavar="T", help="A type: 41034211.")]
Tableau = Annotated[
    str | None,
    Option(metavar="W", help="A tableau along its ribbon, 48531276, or by rows, 6/127/3/5/48."),
]
Limit = Annotated[int | None, Option(metavar="L", help="List at most L rows.")]
Offset = Annotated[int, Option(metavar="K", help="Skip the first K rows.", show_default=False)]
Columns = Annotated[
    str | None,
    Option(metavar="A,B", help="Give only these columns, in this order."),
    Joins("n,degree"),
]
ONLY_A_NUMBER = Overrides(
    ("--format", "--fragment", "--columns", "--draw", "--expand", "--normalize")
)
Count = Annotated[bool, Option("--count", help="Print only the number of rows."), ONLY_A_NUMBER]

RowFormat = Literal[
    "table", "record", "csv", "tsv", "json", "jsonl", "markdown", "tabular", "parquet", "xlsx"
]
Export = Literal["formula", "latex", "sympy", "sage", "mathematica", "macaulay2"]


def format_option(ending: str) -> Any:
    """Return the option --format, whose help lists the formats of rows and has this ending."""
    text = "table, record, csv, tsv, json, jsonl, markdown or tabular (LaTeX)"
    return Option(
        "--format", metavar="FORMAT", help=f"{text}; with --output, parquet or xlsx{ending}"
    )


Format = Annotated[RowFormat | None, format_option(". Each gives every row.")]
ExportFormat = Annotated[
    Literal[RowFormat, Export] | None,
    format_option("; or formula, latex, sympy, sage, mathematica or macaulay2."),
]
Fragment = Annotated[
    bool,
    Option(
        "--fragment",
        help="With --format latex: give only what you paste into a paper. It has its own $ signs, "
        "so put it in the text, and not in an equation.",
    ),
]
Output = Annotated[
    str | None,
    Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write to FILE, in the format of its suffix, such as .csv, .parquet or .xlsx.",
    ),
]
