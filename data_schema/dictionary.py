"""The data dictionary, derived from the declarations."""

from collections.abc import Iterator
from typing import NamedTuple

from data_schema.layout import FORMAT_VERSION
from data_schema.macros import MACROS, TABLE_MACROS
from data_schema.tables import RELATIONS, SQL_TYPES, Column, Table, View

INTRODUCTION = (
    "A class, form, type or tableau is text with one character an entry: 44321110, with a for 10, "
    "b for 11 and so on. Rows are in order of n, degree ascending, class descending, "
    "form ascending. A column is kept in the file's path (n=8), in the file, or only in the view."
)


class Section(NamedTuple):
    """A table of plain text. The first cell of each row is a name to type in SQL."""

    title: str
    lead: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]


def sections(version: int = FORMAT_VERSION) -> Iterator[Section]:
    for table in RELATIONS:
        if isinstance(table, Table) and table.since > version:
            continue
        yield Section(
            table.name,
            table.description,
            ("column", "type", "in", "meaning"),
            [(c.name, SQL_TYPES[c.kind], _place(table, c), c.description) for c in table.columns],
        )
    macros: list[tuple[str, ...]] = [
        (macro.signature, macro.description, macro.example) for macro in MACROS + TABLE_MACROS
    ]
    yield Section("Macros", "They come with the views.", ("macro", "gives", "example"), macros)


def _place(table: Table | View, column: Column) -> str:
    if isinstance(table, View):
        return "view"
    if column in table.keys:
        return "path"
    return {"always": "file", "unless slim": "file, unless slim", "never": "view"}[column.stored]


def markdown(heading: str, version: int = FORMAT_VERSION) -> str:
    """Return the dictionary in Markdown, with `heading` (such as "##") before each table's name."""
    lines = [INTRODUCTION]
    for title, lead, header, rows in sections(version):
        lines += ["", f"{heading} {title}", "", lead, ""]
        lines += [f"| {' | '.join(header)} |", "|---" * len(header) + "|"]
        lines += [f"| {' | '.join(map(_cell, header, row))} |" for row in rows]
    return "\n".join(lines) + "\n"


def _cell(title: str, text: str) -> str:
    """Return a cell in Markdown, as code if its column holds SQL."""
    is_sql = title in ("column", "macro", "example")
    return (f"`{text}`" if is_sql else text).replace("|", r"\|")
