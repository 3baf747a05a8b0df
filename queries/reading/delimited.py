"""Tables as lines of text: CSV and its kin, columns aligned by spaces, or one value a line."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from catalog.errors import warn_of_reading
from queries.reading.grids import Layout, find_start, grid_records, header_layout, headerless_layout
from queries.reading.records import LONGEST_LINE, UserRow, UserTable
from queries.reading.text import BYTE_ORDER_MARK, END_MARKS

# Our `table` format parts its columns by two spaces or more, and the entries of a cell by one.
_ALIGNED = "  "
_SEPARATORS = ("\t", ";", ",", _ALIGNED, "|")
_GAP = re.compile(" {2,}")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
_TOTAL = re.compile(r"[\d,]+ rows?")
_QUOTED_CELL = re.compile(r'(?<![^,;\t]) *=?"([^"]*)" *(?![^,;\t])')
# In Markdown a backslash escapes these marks. Any other is part of its cell, as in [2\,1].
_ESCAPE_OR_BACKSLASH = re.compile(r'(\\[\\|*_`<&~$"\[\]])|\\')
# A line of our `record` format could pass for a header.
_RECORD_LINE = re.compile(r"(?:forms?|orbitals)  +[\[(]\d.*|coefficient  +-?[\d/]+")
_LONG_LINE = f"It is over the limit of {LONGEST_LINE:,} characters a line."

Lines = Iterator[tuple[int, str]]


def delimited_records(table: UserTable, chunks: Iterable[str]) -> Iterator[UserRow]:
    lines = _lines(table, chunks)
    first = next(lines)
    separators: tuple[str, ...] = _SEPARATORS
    if declared := _DECLARED.fullmatch(first[1]):
        separators = (declared[1], *separators)
    else:
        lines = chain([first], lines)

    def as_header(at: int, line: str) -> Layout | None:
        if _RECORD_LINE.fullmatch(line):
            raise table.error(at, "The format `record` is not read. Write it with --format csv.")
        layouts = (header_layout(table, at, _split(line, s), s) for s in separators)
        return next(filter(None, layouts), None)

    def as_data(line: str) -> Layout | None:
        if table.headerless and len(table.headerless.columns) == 1:
            return headerless_layout(table, [_as_one_cell(line)], None)
        layouts = (headerless_layout(table, _split(line, s), s) for s in separators)
        return next(filter(None, layouts), None)

    if start := find_start(table, lines, str, as_header, as_data):
        layout, lines = start
        table.decimal_mark.comma_is_likely = layout.separator == ";"
        yield from grid_records(table, layout, _rows(table, lines, layout.separator))


def _lines(table: UserTable, chunks: Iterable[str]) -> Lines:
    """Yield each line of the text with its number, counted from 1. An overlong one is refused."""
    at, rest = 1, ""
    for chunk in chunks:
        text = rest + chunk
        if BYTE_ORDER_MARK in text:  # files that were joined end to end have one each
            text = re.sub(f"(?m)^{BYTE_ORDER_MARK}+", "", text)
        *whole, rest = text.split("\n")
        yield from enumerate(whole, at)
        at += len(whole)
        if len(rest) > LONGEST_LINE:
            raise table.error(at, _LONG_LINE)
    yield at, rest.rstrip(END_MARKS)


def _rows(table: UserTable, lines: Lines, separator: str | None) -> Iterator[tuple[int, list[str]]]:
    """Return the cells of each row with its line number, split as this separator demands."""
    if separator is None:
        return _single_cells(table, lines)
    if separator == _ALIGNED:
        return ((at, _aligned_cells(line)) for at, line in lines if not _TOTAL.fullmatch(line))
    return _csv_rows(table, lines, separator)


def _single_cells(table: UserTable, lines: Lines) -> Iterator[tuple[int, list[str]]]:
    """Yield each line as a row of one cell, which goes on below if a quote opens it."""
    for at, line in lines:
        parts, length = [line], len(line)
        is_open = line[:1] == '"' and line.count('"') == 1
        while is_open:
            following = next(lines, None)
            if following is None or (length := length + len(following[1]) + 1) > LONGEST_LINE:
                raise table.error(at, "Its double quote is never closed. Close or delete it.")
            parts.append(following[1])
            is_open = '"' not in following[1]
        yield at, [_as_one_cell("\n".join(parts))]


def _as_one_cell(line: str) -> str:
    """Return a line as one cell, without a spreadsheet's quotes and its trailing empty cells.

    >>> _as_one_cell('"2","2","3","3";;'), _as_one_cell('22"33')
    ('2,2,3,3', '22"33')
    """
    line = line.strip()
    return (_QUOTED_CELL.sub(r"\1", line) if '"' in line else line).rstrip(",;\t ")


def _aligned_cells(line: str) -> list[str]:
    """Return the cells of a line in our `table` format, where NULL stands for an empty one."""
    return ["" if cell == "NULL" else cell for cell in _GAP.split(line.strip())]


def _split(line: str, separator: str) -> list[str]:
    """Return the cells that a line has with this separator; none if it cannot be split so."""
    if separator == _ALIGNED:
        return _aligned_cells(line)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except (csv.Error, ValueError):
        return []


def _csv_rows(table: UserTable, lines: Lines, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the cells of each CSV row, with the number of the line on which it starts."""
    padding = re.compile(f'" +(?={re.escape(separator)}|$)')
    taken: list[int] = []  # the lines of the current row: a quoted cell may span several

    escape = "\\" if separator == "|" else None

    def texts() -> Iterator[str]:
        for at, line in lines:
            taken.append(at)
            if escape and escape in line:
                line = _ESCAPE_OR_BACKSLASH.sub(lambda found: found[1] or "\\\\", line)
            yield (padding.sub('"', line) if '" ' in line else line) + "\n"

    # Unless it is strict, the reader lets an open quote swallow the rest of the file.
    reader = csv.reader(
        texts(), delimiter=separator, escapechar=escape, skipinitialspace=True, strict=True
    )
    try:
        for row in reader:
            if len(taken) > 1 and _swallows_a_row(row, separator):
                warn_of_reading(
                    f"{table.place(taken[0])} opens a double quote that closes on line "
                    f"{taken[-1]}, so all that is one row. If it is several, delete the quotes."
                )
            yield taken[0], row
            taken.clear()
    except csv.Error as error:
        if "field limit" in str(error):
            raise table.error(
                taken[0],
                f"A cell is over the limit of {csv.field_size_limit():,} characters. "
                "Shorten it, or check that its double quotes are paired.",
            ) from None
        raise table.error(
            taken[0], f"It is not valid CSV ({error}). Check that its double quotes are paired."
        ) from None


def _swallows_a_row(row: list[str], separator: str) -> bool:
    """Return whether each line of a row would be a whole row, but for the quotes that join them."""
    lines = separator.join(cell if "\n" in cell else "" for cell in row).split("\n")
    return len(row) > 1 and all(line.count(separator) == len(row) - 1 for line in lines if line)
