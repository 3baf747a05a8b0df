"""How each format spells a cell and a line. All rendering goes through these."""

import json
import re
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import chain

from catalog.errors import ReadingWarning
from catalog.text.words import printable_text
from data_schema.contents import Row
from queries.rows.fields import TEXT_CELLS, Cell, Field, Style, sql_json

_JSON_CELLS: dict[Style, Cell] = {
    "integer": str,
    "huge": str,
    "form": lambda entries: str(list(entries)),
    "code": lambda entries: str(list(entries)),
    "sql": sql_json,
}
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_SIGNED_NUMBER = re.compile(r"[-+](?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)", re.ASCII)
# A list of numbers in brackets is no link, and an underscore within a word is no emphasis.
_MARKUP = re.compile(r'[\\|*`<&~$"]|(?<![^\W_])_|_(?![^\W_])|\[(?![\d ,]*\](?![(\[]))')
# Forms, classes and row-blocks; and numbers, which may be fractions with roots in them.
_ENTRIES = re.compile(r"[\[(|][\d \[\]()|]*", re.ASCII)
_EXACT_NUMBER = re.compile(r"-?(?:[\d.]+|(?:\d+\*)?sqrt\(\d+\))(?:/\d+)?", re.ASCII)
_MONOMIAL = re.compile(r"(?:t\d+(?:\^\d+)? ?)+")
# A row must not start with [ or *, which the \\ before it would take. Two hyphens make a dash.
_TEX_SPECIALS = str.maketrans(
    {mark: f"\\{mark}" for mark in "{}$&#_%"}
    | {"[": "{[}", "*": "{*}", "-": "{-}", '"': r"\texttt{\char34}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
    | {"`": r"\textasciigrave{}", "'": r"\textquotesingle{}"}
)


def encoded(text: str) -> bytes:
    """Return UTF-8, with an escape for each byte of a file's name that was not UTF-8."""
    return text.encode(errors="backslashreplace")


class Format:
    """Text made of a header, a line for each row, and a footer."""

    header = footer = null = ""
    # What to drop from the start of the first line.
    lead = ""
    separator = ","
    # Whether it lays its columns out by a sample of the first rows.
    needs_sample = False

    def __init__(self, fields: Sequence[Field], sample: Sequence[Row]) -> None:
        self.fields = fields
        self._cells = [(field.name, self.cell(field)) for field in fields]

    def cell(self, field: Field) -> Cell:
        return TEXT_CELLS[field.style]

    def cells(self, row: Row) -> list[str]:
        return [
            self.null if (value := row[name]) is None else cell(value) for name, cell in self._cells
        ]

    def line(self, cells: Sequence[str]) -> str:
        return self.separator.join(cells) + "\n"


class Csv(Format):
    def __init__(self, fields: Sequence[Field], sample: Sequence[Row]) -> None:
        super().__init__(fields, sample)
        self._noted = False
        self.header = self.line(
            [self._sql_cell(f.name) if f.style == "sql" else self._quoted(f.name) for f in fields]
        )

    def cell(self, field: Field) -> Cell:
        if field.style == "sql":
            return self._sql_cell
        spell = TEXT_CELLS[field.style]
        return (lambda value: self._quoted(spell(value))) if field.style == "text" else spell

    def _sql_cell(self, value: object) -> str:
        """Return a query's value as a CSV cell, with an apostrophe before any formula.

        A query can give any text, and a spreadsheet must run none of it.
        """
        text = TEXT_CELLS["sql"](value)
        if text.startswith(_FORMULA_STARTS) and not (
            isinstance(value, int | float) or _SIGNED_NUMBER.fullmatch(text)
        ):
            text = f"'{text}"
            if not self._noted:
                self._noted = True
                warnings.warn(
                    "Text that a spreadsheet would run as a formula has a leading apostrophe. "
                    "JSON, Parquet and .xlsx keep it as it is.",
                    ReadingWarning,
                    stacklevel=2,
                )
        return self._quoted(text)

    def _quoted(self, text: str) -> str:
        special = self.separator in text or '"' in text or "\n" in text or "\r" in text
        return text if text and not special else '"' + text.replace('"', '""') + '"'


class Tsv(Csv):
    separator = "\t"


class JsonLines(Format):
    null = "null"

    def __init__(self, fields: Sequence[Field], sample: Sequence[Row]) -> None:
        super().__init__(fields, sample)
        keys = (json.dumps(field.name).replace("%", "%%") for field in fields)
        self._object = "{" + ", ".join(f"{key}: %s" for key in keys) + "}"

    def cell(self, field: Field) -> Cell:
        return _JSON_CELLS.get(field.style, json.dumps)

    def line(self, cells: Sequence[str]) -> str:
        return self._object % tuple(cells) + "\n"


class Json(JsonLines):
    header, lead, footer = "[", ",", "\n]\n"

    def line(self, cells: Sequence[str]) -> str:
        return ",\n" + self._object % tuple(cells)


class _ForPeople(Format):
    """A format in which each cell is one line that can be seen."""

    null = "NULL"

    def cell(self, field: Field) -> Cell:
        spell = TEXT_CELLS[field.style]
        if field.style == "codes":  # a blank could not be told from the gap between two columns
            return lambda codes: spell(codes) or "()"
        return (lambda value: _one_line(spell(value))) if field.style == "sql" else spell


class Aligned(_ForPeople):
    """Columns as wide as the sample needs. A wider cell later on pushes its line out."""

    needs_sample = True

    def __init__(self, fields: Sequence[Field], sample: Sequence[Row]) -> None:
        super().__init__(fields, sample)
        self.names = [_one_line(field.name) for field in fields]
        self.widths = [
            max(map(len, cells)) for cells in zip(self.names, *map(self.cells, sample), strict=True)
        ]
        self.flush_right = [_is_number(field, sample) for field in fields]
        self._line = "  ".join(
            f"%{width}s" if right else f"%-{width}s"
            for right, width in zip(self.flush_right, self.widths, strict=True)
        )
        self.header = self.line(self.names)

    def line(self, cells: Sequence[str]) -> str:
        return (self._line % tuple(cells)).rstrip(" ") + "\n"


class ColumnALine(_ForPeople):
    """Each column on a line of its own, after its name. A blank line parts the rows."""

    lead = "\n"

    def __init__(self, fields: Sequence[Field], sample: Sequence[Row]) -> None:
        super().__init__(fields, sample)
        names = [_one_line(field.name) for field in fields]
        self._labels = [name.ljust(max(map(len, names)) + 2) for name in names]

    def line(self, cells: Sequence[str]) -> str:
        lines = (label + cell for label, cell in zip(self._labels, cells, strict=True))
        return "\n" + "".join(line.rstrip(" ") + "\n" for line in lines)


class Markdown(_ForPeople):
    """A table as GitHub renders it."""

    null, needs_sample = "", True

    def __init__(self, fields: Sequence[Field], sample: Sequence[Row]) -> None:
        super().__init__(fields, sample)
        names = [_without_markup(_one_line(field.name)) for field in fields]
        rules = ["---:" if _is_number(field, sample) else "---" for field in fields]
        self.header = self.line(names) + self.line(rules)

    def cell(self, field: Field) -> Cell:
        spell = super().cell(field)
        return lambda value: _without_markup(_one_line(spell(value)))

    def line(self, cells: Sequence[str]) -> str:
        return f"| {' | '.join(cells)} |\n"


def _without_markup(text: str) -> str:
    """Return the text with a backslash before each character that Markdown would act on."""
    return _MARKUP.sub(r"\\\g<0>", text)


class Tabular(_ForPeople):
    """A LaTeX table with the rules of booktabs."""

    null, needs_sample = "", True
    footer = "\\bottomrule\n\\end{tabular}\n"

    def __init__(self, fields: Sequence[Field], sample: Sequence[Row]) -> None:
        super().__init__(fields, sample)
        sides = "".join("r" if _is_number(field, sample) else "l" for field in fields)
        names = self.line([_one_line(field.name).translate(_TEX_SPECIALS) for field in fields])
        self.header = (
            f"\\begin{{tabular}}{{{sides}}} % needs \\usepackage{{booktabs}}\n"
            f"\\toprule\n{names}\\midrule\n"
        )

    def cell(self, field: Field) -> Cell:
        spell = super().cell(field)
        return lambda value: _typeset(value, _one_line(spell(value)), field.style != "sql")

    def line(self, cells: Sequence[str]) -> str:
        return " & ".join(cells) + " \\\\\n"


def _typeset(value: object, text: str, is_ours: bool) -> str:
    """Return a value's text in LaTeX: numbers and the paper's notation as mathematics."""
    if _ENTRIES.fullmatch(text):
        return "$" + text.replace(" ", r"\,") + "$"
    if _EXACT_NUMBER.fullmatch(text) and (is_ours or "sqrt" not in text):
        return "$" + re.sub(r"\*?sqrt\((\d+)\)", r"\\sqrt{\1}", text) + "$"
    if isinstance(value, float) and "e" in text:
        digits, power = text.split("e")
        return f"${digits}\\times10^{{{int(power)}}}$"
    if is_ours and _MONOMIAL.fullmatch(text):
        return "$" + re.sub(r"\d+", r"{\g<0>}", text).replace("t", "t_") + "$"
    return text.translate(_TEX_SPECIALS)


def _one_line(text: str) -> str:
    """Return the text with escapes for line breaks and other characters that do not print."""
    return text if text.isprintable() else repr(text)[1:-1]


def _is_number(field: Field, sample: Sequence[Row]) -> bool:
    """Return whether a column holds numbers, which a table sets flush right."""
    if field.style == "sql":
        return any(type(row[field.name]) in (int, float, Decimal) for row in sample)
    return field.style in ("integer", "huge")


FORMATS: dict[str, type[Format]] = {
    "table": Aligned,
    "record": ColumnALine,
    "csv": Csv,
    "tsv": Tsv,
    "json": Json,
    "jsonl": JsonLines,
    "markdown": Markdown,
    "tabular": Tabular,
}
PICTURE_FORMATS = ("svg", "png", "pdf")


def labelled(items: Mapping[str, object], width: int = 10_000) -> str:
    """Return labels and values in two columns, with the values wrapped to fit."""
    margin = max(map(len, items)) + 2
    lines = []
    for label, value in items.items():
        text = printable_text(str(value))
        pieces = (textwrap.wrap(line, max(width - margin, 40)) for line in text.splitlines())
        lines.append(label.ljust(margin) + ("\n" + " " * margin).join(chain(*pieces)) + "\n")
    return "".join(lines)
