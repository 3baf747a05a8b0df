"""The rows of an .xlsx workbook. Its zip file is checked for size before any cell is read."""

import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from decimal import Decimal
from itertools import islice, repeat
from typing import IO, Any, NamedTuple
from zipfile import ZipFile, ZipInfo

from catalog.errors import InputError, warn_of_reading
from catalog.text.words import quoted
from data_schema.errors import missing_extra
from data_schema.runtime.units import size_text
from queries.reading.grids import Layout, find_start, grid_records, header_layout, headerless_layout
from queries.reading.records import UserRow, UserTable

# These mark the cells that hold no value to read. XML cannot hold such characters.
_DATE, _FORMULA = "\0", "\1"
_FAULTS = {
    _DATE: "The spreadsheet has made a date of the cell `{}`. "
    "Format the column as text, and type it again.",
    _FORMULA: "The cell `{}` is a formula, and the workbook was never calculated. "
    "Recalculate and save it in a spreadsheet program, or write values in place of formulas.",
}
_EXACT_BELOW = 10**15  # a spreadsheet keeps 15 digits
_LAST_ROW = 1 << 20
_ROWS_A_STEP = 16

Grid = Iterator[tuple[int, list[str]]]

MAX_UNZIPPED = 1_000_000_000
# Sheets are read a row at a time. The other parts, such as the shared texts, are held whole.
MAX_HELD = 200_000_000
MAX_ROW = 16_000_000
_CHUNK = 1_000_000
_FORMULA_TAG = re.compile(rb"<(?:\w+:)?f[\s/>]")
_TO_CALCULATE = re.compile(rb"""\sfullCalcOnLoad\s*=\s*["'](?:1|true)["']""")


class _Sheet(NamedTuple):
    """A sheet with its stored values, and again with its formulas if the workbook has any."""

    values: Any
    formulas: Any
    calculated: bool


def sheet_records(table: UserTable, stream: IO[bytes]) -> Iterator[UserRow]:
    try:
        import openpyxl
    except ImportError as error:
        raise missing_extra("Reading an .xlsx file", "xlsx") from error

    table.unit = "Row"
    with ExitStack() as books:

        def load(data_only: bool) -> list[Any]:
            book = openpyxl.load_workbook(stream, read_only=True, data_only=data_only)
            return list(books.enter_context(closing(book)).worksheets)

        with _parsing(table):
            has_formulas, calculated = _survey(table.name, stream)
            values = load(data_only=True)
            formulas = load(data_only=False) if has_formulas else repeat(None)
        sheets = list(map(_Sheet, values, formulas, repeat(calculated)))
        for record in _records(table, _grid(table, _chosen_sheet(table, sheets))):
            for column, cell in record.cells.items():
                for mark, fault in _FAULTS.items():
                    if mark in cell:
                        raise record.error(fault.format(column))
            yield record


@contextmanager
def _parsing(table: UserTable) -> Iterator[None]:
    """Hide the warnings of openpyxl, and make its errors ours.

    It warns of styles and extensions that it does not know, and those change no value.
    """
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever zipfile or the XML parser raises
        raise InputError(
            f"{table.name} is a zip file, but no whole .xlsx workbook. Save it as .xlsx or CSV."
        ) from error


def _chosen_sheet(table: UserTable, sheets: list[_Sheet]) -> _Sheet:
    """Return the first sheet that has the header, or else the first that is not empty."""
    if not sheets:
        raise InputError(f"{table.name} has no sheet of cells. Save the table as .xlsx or CSV.")
    filled, headed = [], []
    for sheet in sheets:
        top = list(islice(((at, row) for at, row in _grid(table, sheet) if any(row)), 100))
        if top:
            filled.append(sheet)
        if any(table.positions(row, at) for at, row in top):
            headed.append(sheet)
    chosen = (headed or filled or sheets)[0]
    if len(filled) > 1:
        title = quoted(chosen.values.title)
        warn_of_reading(f"Of the sheets of {table.name}, only {title} is read.")
    return chosen


def _records(table: UserTable, rows: Grid) -> Iterator[UserRow]:
    """Yield the rows of a sheet below its header, or all of them if it has none."""

    def as_header(at: int, row: list[str]) -> Layout | None:
        layout = header_layout(table, at, row, "\t")
        return layout and layout._replace(separator="\t")

    def as_data(row: list[str]) -> Layout | None:
        if table.headerless and len(table.headerless.columns) == 1:
            return headerless_layout(table, [_joined(row)], None)
        return headerless_layout(table, row, "\t")

    if start := find_start(table, rows, _joined, as_header, as_data):
        layout, rows = start
        if layout.separator is None:
            rows = ((at, [_joined(row)]) for at, row in rows)
        else:  # a sheet does not store the empty cells that end a row
            rows = ((at, row + [""] * (layout.width - len(row))) for at, row in rows)
        yield from grid_records(table, layout, rows)


def _joined(row: list[str]) -> str:
    """Return a row's cells as one text, for a form that has an entry in each cell."""
    return ",".join(row).strip(",")


def _grid(table: UserTable, sheet: _Sheet) -> Grid:
    """Yield the rows of a sheet as text, each with its number, counted from 1."""
    rows = enumerate(_texts(sheet), 1)
    while True:
        with _parsing(table):
            some = list(islice(rows, _ROWS_A_STEP))
        if not some:
            return
        if some[0][0] > _LAST_ROW and not any(row for _, row in some):
            raise InputError(
                f"{table.name} has a cell far below the last row of a sheet, {_LAST_ROW:,}. "
                "Save the table as CSV or Parquet."
            )
        yield from some


def _texts(sheet: _Sheet) -> Iterator[list[str]]:
    """Yield the rows of a sheet as text, with a mark for each formula that has no result."""
    if sheet.formulas is None:
        for row in _cells(sheet.values):
            yield [_text(cell) for cell in row]
        return
    for row, sources in zip(_cells(sheet.values), _cells(sheet.formulas), strict=True):
        yield [
            f"={_FORMULA}"
            if source.data_type == "f" and _lacks_result(sheet, cell)
            else _text(cell)
            for cell, source in zip(row, sources, strict=True)
        ]


def _cells(sheet: Any) -> Any:
    """Return all rows of a sheet, as openpyxl's cells."""
    sheet.reset_dimensions()  # some programs state too few rows
    return sheet.iter_rows()


def _lacks_result(sheet: _Sheet, result: Any) -> bool:
    """Return whether a formula's cell holds no calculated result.

    A library that writes a workbook stores nothing there, or a 0. An empty text is a result.
    """
    return not sheet.calculated or (result.value is None and result.data_type == "n")


def _text(cell: Any) -> str:
    """Return a cell's value as text. A date gets a mark, and a rounded number an exponent."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str | bool):
        return str(value)
    if not isinstance(value, int | float):
        return f"{_DATE}{value}"
    if abs(value) >= _EXACT_BELOW:
        return f"{Decimal(value):.16e}"
    if value != int(value):
        return repr(value)
    if re.fullmatch("0+", cell.number_format or ""):  # 133 in the format 0000 shows as 0133
        return str(int(value)).zfill(len(cell.number_format))
    return str(int(value))


def _survey(name: str, stream: IO[bytes]) -> tuple[bool, bool]:
    """Return whether a workbook has formulas, and whether it is calculated. Refuse too large a one.

    One that is not calculated asks the next program to work its formulas out.
    """
    with ZipFile(stream) as archive:
        parts = [part for part in archive.infolist() if "/media/" not in part.filename]
        held = [part for part in parts if not _is_sheet(part)]
        for some, limit, what in (
            (parts, MAX_UNZIPPED, name),
            (held, MAX_HELD, f"Apart from its sheets, {name}"),
        ):
            if (size := sum(part.file_size for part in some)) > limit:
                raise InputError(
                    f"{what} unzips to {size_text(size)}, over the limit of {size_text(limit)} "
                    "for a workbook. Save the table as CSV or Parquet."
                )
        has_formulas, calculated = False, True
        for part in parts:
            if _is_sheet(part):
                has_formulas |= _holds(name, archive, part, _FORMULA_TAG)
            elif part.filename.endswith(".xml"):
                is_marked = _holds(name, archive, part, _TO_CALCULATE)
                calculated &= not (is_marked and "workbook" in part.filename.lower())
    return has_formulas, calculated


def _is_sheet(part: ZipInfo) -> bool:
    return re.search(r"worksheets/[^/]+\.xml$", part.filename) is not None


def _holds(name: str, archive: ZipFile, part: ZipInfo, pattern: re.Pattern[bytes]) -> bool:
    """Return whether the pattern occurs in one file of the zip. Refuse an overlong row or text."""
    boundary = b"row>" if _is_sheet(part) else b"<"
    found, unbroken, overlap = False, 0, b""
    with archive.open(part) as content:
        while chunk := content.read(_CHUNK):
            found = found or pattern.search(overlap + chunk) is not None
            overlap = chunk[-100:]
            unbroken = 0 if boundary in chunk else unbroken + len(chunk)
            if unbroken > MAX_ROW:
                raise InputError(
                    f"A row or a cell of {name} unzips to over the limit of "
                    f"{size_text(MAX_ROW)}. Shorten it."
                )
    return found
