"""The data dictionary, derived from the declarations."""

from data_schema.tables import SQL_TYPES, TABLES, Column, Table
from data_schema.views import MACROS

CODES = (
    "A class, form, type or tableau is text with one character an entry: 44321110, with a for 10, "
    "b for 11 and so on. Rows are in order of n, degree ascending, class descending, "
    "form ascending."
)


def place(table: Table, column: Column) -> str:
    """Where a column's values are kept."""
    if column in table.keys:
        return "path"
    return "view" if column.sql or table.source else "file"


def markdown(heading: str) -> str:
    """The dictionary in Markdown, with `heading` (such as "##") before each table's name."""
    lines = [CODES]
    for table in TABLES.values():
        lines += ["", f"{heading} `{table.name}`", "", f"One row for each {table.row}.", ""]
        lines += ["| column | type | in | meaning |", "|---|---|---|---|"]
        lines += [
            f"| `{c.name}` | {SQL_TYPES[c.kind]} | {place(table, c)} | {c.description} |"
            for c in table.columns
        ]
    lines += ["", f"{heading} Macros", "", "| macro | gives |", "|---|---|"]
    lines += [f"| `{macro.signature}` | {macro.description} |" for macro in MACROS]
    return "\n".join(lines) + "\n"
