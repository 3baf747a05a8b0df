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


def encoded(text: str) -> bytes:
    """Return UTF-8, with an escape for each byte of a file's name that was not UTF-8."""
    return text.encode(errors="backslashreplace")


class Format:
    """Text made of a header, a line for each row, and a footer."""

    header = footer = null = ""
    # What to drop from the start of the first line.
    lead = ""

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
        return ",".join(cells) + "\n"


class Csv(Format):
    def __init__(self, fields: Sequence[Field], sample: Sequence[Row]) -> None:
        super().__init__(fields, sample)
        self._noted = False
        self.header = self.line(
            [self._sql_cell(f.name) if f.style == "sql" else _csv_quoted(f.name) for f in fields]
        )

    def cell(self, field: Field) -> Cell:
        if field.style == "sql":
            return self._sql_cell
        spell = TEXT_CELLS[field.style]
        return (lambda value: _csv_quoted(spell(value))) if field.style == "text" else spell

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
        return _csv_quoted(text)


def _csv_quoted(text: str) -> str:
    plain = text and not ("," in text or '"' in text or "\n" in text or "\r" in text)
    return text if plain else '"' + text.replace('"', '""') + '"'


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
    "json": Json,
    "jsonl": JsonLines,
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
