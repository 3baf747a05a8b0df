"""Rows as an .xlsx workbook, in which every cell is text, spelled as in CSV."""

import re
from collections.abc import Iterable
from itertools import chain, islice
from typing import IO, Any

from catalog.errors import InputError
from data_schema.errors import missing_extra
from data_schema.runtime.progress import Progress
from queries.output.formats import Format
from queries.rows import Rows, batch_reader
from queries.rows.chains import Chain, parts_of

# Excel's limits. The header takes one of its 2^20 rows.
MAX_ROWS, MAX_COLUMNS, MAX_CHARACTERS = (1 << 20) - 1, 1 << 14, 32_767
_FEW_ROWS = 10_000
_CURE = "Write .csv or .parquet instead."
_NOT_IN_XML = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
# Excel reads _x0041_ as A, unless its first underscore is itself written in that way.
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


def write_workbook(rows: Rows, stream: IO[bytes]) -> None:
    try:
        import openpyxl
    except ImportError as error:
        raise missing_extra("Writing an .xlsx file", "xlsx") from error

    if len(rows.fields) > MAX_COLUMNS:
        raise InputError(f"The answer is over Excel's limit of {MAX_COLUMNS:,} columns. {_CURE}")
    # Some rows must be made twice to be counted, so a short answer is taken as it comes.
    remaining = iter(rows)
    first = [] if _is_quickly_counted(rows) else list(islice(remaining, _FEW_ROWS))
    total = len(first) if len(first) < _FEW_ROWS and not _is_quickly_counted(rows) else _count(rows)

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("cvforms")
    sheet.freeze_panes = "A2"

    def cell(text: str) -> Any:
        made = openpyxl.cell.WriteOnlyCell(sheet, _storable(text))
        made.data_type, made.number_format = "s", "@"  # also where the text starts with =
        return made

    def append(texts: Iterable[str]) -> None:
        sheet.append([cell(text) if text else None for text in texts])

    spelling = Format(rows.fields, [])
    try:
        append(field.name for field in rows.fields)
        with Progress("Writing", total, if_long=True) as progress:
            for written, row in enumerate(chain(first, remaining), 1):
                _check_rows(written)  # a query may give other rows each time
                append(spelling.cells(row))
                progress.advance(written <= total)
    except BaseException:
        sheet.close()  # or its unfinished XML complains when it is collected
        raise
    book.save(stream)


def _is_sql(rows: Rows) -> bool:
    return any(field.style == "sql" for field in rows.fields)


def _is_quickly_counted(rows: Rows) -> bool:
    return not (_is_sql(rows) or rows.slow_count or isinstance(rows, Chain))


def _count(rows: Rows) -> int:
    """Return the number of rows. Too many are refused as soon as the count passes the limit."""
    if _is_quickly_counted(rows):
        _check_rows(total := rows.count(), f"{total:,} rows")
        return total
    total = 0
    with Progress("Counting", None, if_long=True) as progress:
        for part in parts_of(rows):
            sizes: Iterable[int]
            if _is_sql(part):
                sizes = map(len, batch_reader(part))
            else:
                sizes = (1 for _ in part) if part.slow_count else [part.count()]
            for size in sizes:
                _check_rows(total := total + size)
                progress.advance(size)
    return total


def _check_rows(count: int, size: str = "too many rows") -> None:
    if count > MAX_ROWS:
        raise InputError(
            f"The answer has {size}: Excel's limit is {MAX_ROWS:,} below the header. {_CURE}"
        )


def _storable(text: str) -> str:
    """Return the text with escapes for what Excel would misread. Too long a text is refused."""
    text = _NOT_IN_XML.sub(lambda found: repr(found[0])[1:-1], text)
    text = _LIKE_AN_ESCAPE.sub("_x005F_", text)
    if (length := len(text.encode("utf-16-le")) // 2) > MAX_CHARACTERS:
        raise InputError(
            f"A cell has {length:,} characters, over Excel's limit of {MAX_CHARACTERS:,}. {_CURE}"
        )
    return text
