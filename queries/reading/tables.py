"""The one reader of users' tables. It goes by a file's content, never by its name."""

import shutil
import sys
import tempfile
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BufferedIOBase
from itertools import chain
from os import PathLike, fspath
from typing import IO, cast

from catalog.errors import InputError
from data_schema.runtime.paths import user_path
from data_schema.runtime.progress import Progress
from queries.reading.delimited import delimited_records
from queries.reading.json_rows import is_json, json_records
from queries.reading.records import Alternative, Headerless, UserRow, UserTable
from queries.reading.text import decoded, encoding_of

_CHUNK = 1 << 16
_ROWS_A_STEP = 1000
PARQUET, ZIP = b"PAR1", b"PK\x03\x04"
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "is an old .xls workbook, or has a password. Save it as .xlsx or CSV.",
    b"\x1f\x8b": "is compressed with gzip. Unpack it first.",
    b"\x28\xb5\x2f\xfd": "is compressed with zstd. Unpack it first.",
    b"\xfd7zX": "is compressed with xz. Unpack it first.",
    b"7z\xbc\xaf": "is a 7z archive. Unpack it first.",
    b"Rar!": "is a RAR archive. Unpack it first.",
    **{b"BZh%d" % level: "is compressed with bzip2. Unpack it first." for level in range(1, 10)},
    b"\x89HDF": "is an HDF5 file. Save a table, such as CSV; for a CI vector see State.from_ci.",
    b"\x93NUM": "is a NumPy array. Save a table, such as CSV; for a CI vector see State.from_ci.",
    b"ARROW1": "is a Feather file. Save it as Parquet or CSV.",
    b"\x80\x04\x95": "is a pickle. Save it as Parquet or CSV.",
    b"\x80\x05\x95": "is a pickle. Save it as Parquet or CSV.",
    b"%PDF": "is a PDF. Copy the table into a text file.",
    b"{\\rt": "is rich text. Save it as plain text.",
    b"\\begin{tabular}": "is a LaTeX table, which is not read. Write it with --format csv.",
}


def read_table(
    source: str | PathLike[str],
    required: Sequence[str],
    optional: Sequence[str] = (),
    headerless: Headerless | None = None,
    alternative: Alternative | None = None,
) -> Generator[UserRow, None, None]:
    """Yield the rows of CSV, TSV, Markdown, JSON, JSON Lines, Parquet, .xlsx, `table` or lines.

    A long read shows its progress, and closing the stream ends that line. A column of numbers that
    is not asked for gets a `ReadingWarning`.

    Args:
        source: A path, or "-" for standard input.
        required: The columns that each row must fill, at least one, in lower case.
        optional: The other columns that are wanted.
        headerless: How to read a table with no header. By default it is refused.
        alternative: Two columns that the table may have in place of the required ones.

    Raises:
        InputError: If the file cannot be read as such a table. The message names the line.
        CatalogError: For an .xlsx file without the extra `xlsx`.
    """
    table = UserTable(source_name(source), required, optional, headerless, alternative)
    with opened(source) as stream:
        yield from with_progress(stream_records(table, stream))


def with_progress(records: Iterable[UserRow]) -> Generator[UserRow, None, None]:
    """Yield the rows, and show progress. A few show none, however long the work on each takes."""
    count = 0
    with Progress("Reading", None, if_long=True) as meter:
        for count, record in enumerate(records, 1):
            yield record
            if count % _ROWS_A_STEP == 0:
                meter.advance(_ROWS_A_STEP)
        if count > _ROWS_A_STEP:
            meter.advance(count % _ROWS_A_STEP)


def source_name(source: str | PathLike[str]) -> str:
    """Return what messages call a path, or "-"."""
    return "standard input" if source == "-" else fspath(source)


@contextmanager
def opened(source: str | PathLike[str]) -> Iterator[IO[bytes]]:
    """Open a path as bytes, or standard input for "-". Failing to read them is an InputError."""
    try:
        if source != "-":
            with user_path(fspath(source)).open("rb") as stream:
                yield stream
        elif sys.stdin is None:
            raise InputError("Standard input is closed. Give the name of a file.")
        else:
            yield sys.stdin.buffer
    except OSError as error:
        raise InputError(
            f"Cannot read {source_name(source)}: {error.strerror or error}. "
            "Check the name of the file."
        ) from error


def stream_records(table: UserTable, stream: IO[bytes]) -> Iterator[UserRow]:
    """Yield the rows of a table, from the reader for the format that its first bytes show."""
    # Unlike `read`, `read1` does not wait for a pipe to fill the chunk.
    chunks = iter(lambda: cast(BufferedIOBase, stream).read1(_CHUNK), b"")
    start = b""
    while len(start) < len(PARQUET) and (chunk := next(chunks, b"")):
        start += chunk
    for mark, fault in _FOREIGN.items():
        if start.startswith(mark):
            raise InputError(f"{table.name} {fault}")
    if start.startswith(PARQUET):
        from queries.reading.parquet_rows import parquet_records

        with _from_its_start(stream, start) as whole:
            yield from parquet_records(table, whole)
    elif start.startswith(ZIP):
        from queries.reading.sheets import sheet_records

        with _from_its_start(stream, start) as whole:
            yield from sheet_records(table, whole)
    else:
        yield from _text_records(table, decoded(chain([start], chunks), encoding_of(start)))


@contextmanager
def _from_its_start(stream: IO[bytes], start: bytes) -> Iterator[IO[bytes]]:
    """Yield the whole file as a stream that can seek, though `start` has been read from it.

    Parquet and zip files have their index at the end, so a pipe is first copied to disk.
    """
    if stream.seekable():
        stream.seek(0)
        yield stream
        return
    with tempfile.TemporaryFile() as copy:
        copy.write(start)
        shutil.copyfileobj(stream, copy)
        copy.seek(0)
        yield copy


def _text_records(table: UserTable, chunks: Iterator[str]) -> Iterator[UserRow]:
    """Return the rows of a text, read as JSON if it starts like JSON, or else line by line."""
    start = ""
    for chunk in chunks:
        start += chunk
        if is_json(start) is not None or len(start) > _CHUNK:
            break
    read = json_records if is_json(start) else delimited_records
    return read(table, chain([start], chunks))
