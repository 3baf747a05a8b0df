"""Rows of text cells, from a text file or a sheet: finding the header, and picking the cells."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple, TypeVar

from catalog.errors import warn_of_reading
from catalog.text.words import plural
from queries.reading.records import Cells, UserRow, UserTable, column_key

Line = TypeVar("Line")

_LINES_ABOVE_HEADER = 100
# A spreadsheet's #N/A, #REF! and ##### stand for lost values, so they are no comments.
_COMMENT = re.compile(r"\s*(?:#(?![A-Z/0]+[!?]|N/A|#+\s*$)|```\w*\s*$)")
_RULE = re.compile(r"\s*:?-{3}[-:+\s]*|[-\s]*--[-\s]*")
_BETWEEN_NAMES = re.compile(r"[,;|\t]| {2,}")
_KEPT_AS_TEXT = re.compile(r"=\"([^\"]*)\"|'([^']*)")
_WRAPPED_ARRAY = re.compile(r"\[[\d ]+(?:\n [\d ]+)+\]")  # as NumPy prints a long one


class Layout(NamedTuple):
    """Where the wanted cells of a row are. With no `separator`, a row is a single cell."""

    positions: dict[str, int]
    width: int
    separator: str | None
    names: Sequence[str] = ()


def header_layout(table: UserTable, at: int, names: Sequence[str], separator: str) -> Layout | None:
    """Return the layout that a row gives if it is the header, or else None."""
    positions = table.positions(names, at)
    if positions is None:
        return None
    return Layout(positions, _filled_width(names), separator if len(names) > 1 else None, names)


def headerless_layout(table: UserTable, row: Sequence[str], separator: str | None) -> Layout | None:
    """Return the caller's layout for a table with no header if this row fits it, or else None."""
    if table.headerless is None or _filled_width(row) != len(table.headerless.columns):
        return None
    positions = {column: place for place, column in enumerate(table.headerless.columns)}
    cells = _picked(row, positions)
    if len(cells) == len(positions) and table.headerless.fits(cells):
        return Layout(positions, len(positions), separator)
    return None


def find_start(
    table: UserTable,
    lines: Iterator[tuple[int, Line]],
    text_of: Callable[[Line], str],
    as_header: Callable[[int, Line], Layout | None],
    as_data: Callable[[Line], Layout | None],
) -> tuple[Layout, Iterator[tuple[int, Line]]] | None:
    """Return the layout, and the lines from the first row on; None if all lines are empty.

    What stands above a header is a title. A table whose first line is data has no header, and no
    line of it is ever taken for a title: that would drop a mistyped row.
    """
    above: list[tuple[int, Line]] = []
    data: tuple[int, Layout] | None = None
    for at, line in lines:
        if layout := as_header(at, line):
            if data:
                warn_of_reading(f"{table.place(data[0])} is above the header, so it is left out.")
            return layout, lines
        if not text_of(line).strip().strip(',;"\t ') or _COMMENT.match(text_of(line)):
            continue
        above.append((at, line))
        if data is None and (layout := as_data(line)):
            data = at, layout
        if (data and len(above) == 1) or len(above) > _LINES_ABOVE_HEADER:
            break
    if not above:
        return None
    for at, line in above:
        if table.missing_alternative(names := _BETWEEN_NAMES.split(text_of(line).strip())):
            raise table.error(at, table.lacks_columns([name.strip() for name in names if name]))
    if data:
        return data[1], chain(above, lines)
    at, first = above[0][0], text_of(above[0][1]).strip()
    bare = table.headerless.columns if table.headerless else ()
    if len(bare) == 1 and re.fullmatch(r"[\d\s,;^{}]+|[\[(][^\[(]*|\d\w*", first):
        return Layout({bare[0]: 0}, 1, None), chain(above, lines)  # the caller names the fault
    raise table.error(at, table.lacks_columns([first]))


def grid_records(
    table: UserTable, layout: Layout, rows: Iterable[tuple[int, Sequence[str]]]
) -> Iterator[UserRow]:
    """Yield each row's wanted cells, passing over empty rows, comments and a repeated header."""
    positions, width, names = layout.positions, layout.width, layout.names
    key = table.leading[0]
    # In a short row, cells may have moved left, so only its first can be trusted.
    least = 1 if positions == {key: 0} else width
    watched = table.watched(names[:width], positions)
    hides_comments = positions[key] > 0
    for at, row in rows:
        if len(row) != width or width == 1:
            filled = _filled_width(row)
            if filled == 0 or _COMMENT.match(row[0]):
                continue
            if filled > width or len(row) < least:
                raise table.error(at, _wrong_width_message(table, len(row), layout))
        cells = _picked(row, positions)
        first = cells.get(key)
        if first is None:
            if _filled_width(row) == 0:
                continue
        elif len(first) == len(key) and column_key(str(first)) == key:
            if table.positions(row, at) != positions:
                raise table.error(at, "Another table starts here. Give one table at a time.")
            names, watched = row, table.watched(row[:width], positions)
            continue
        elif first[:2] in ("--", ":-") and all(map(_is_rule, row)):
            continue
        if hides_comments and "#" in row[0] and _COMMENT.match(row[0]):
            hides_comments = False
            warn_of_reading(
                f"{table.place(at)} starts with #, but has a cell for each column. "
                "Such lines are read as rows: delete those that are comments."
            )
        if watched and table.note_unread((p, name, row[p]) for p, name in watched if p < len(row)):
            watched = table.watched(names[:width], positions)
        yield table.record(at, cells)


def _is_rule(cell: str) -> bool:
    """Return whether a cell could be part of the line of dashes under a header."""
    return cell.strip() in ("", "-") or _RULE.fullmatch(cell) is not None


def _picked(row: Sequence[str], positions: dict[str, int]) -> Cells:
    """Return the wanted cells of a row that are not empty, by column, without padding."""
    cells: Cells = {}
    for column, place in positions.items():
        cell = row[place].strip()
        if cell[:1] in "='" and (kept := _KEPT_AS_TEXT.fullmatch(cell)):
            cell = kept[1] or kept[2]  # ="0133" and '0133 are how spreadsheets are given text
        elif "\n" in cell and _WRAPPED_ARRAY.fullmatch(cell):
            cell = cell.replace("\n", "")
        if cell:
            cells[column] = cell
    return cells


def _filled_width(row: Sequence[str]) -> int:
    """Return the number of cells in a row, not counting the empty ones at its end."""
    width = len(row)
    while width and not row[width - 1].strip():
        width -= 1
    return width


def _wrong_width_message(table: UserTable, count: int, layout: Layout) -> str:
    """Return the message for a row of `count` cells, which is too many or too few."""
    cure = "Give each row one cell for each column."
    if count > layout.width and layout.separator in (",", ";"):
        cure = f"Put a cell that holds a '{layout.separator}' in double quotes."
    elif count < layout.width and table.leading is not table.required:
        cure += " Write () for an empty list."
    return f"It has {plural(count, 'cell')}, but the table has {layout.width}. {cure}"
