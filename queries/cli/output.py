"""Put an answer out, in the format that the user chose."""

import codecs
import locale
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

from catalog.drawing.pictures import to_ascii
from catalog.errors import InputError
from data_schema.contents import Row
from data_schema.runtime.progress import Progress
from queries.cli.destinations import note, output_file, write
from queries.cli.format_choice import EXPORTS, ROW_FORMATS, choose_format, is_for_text
from queries.describing import ribbon_drawing
from queries.output.formats import JsonLines, encoded
from queries.output.parquet import write_parquet
from queries.output.render import render
from queries.output.terminal import first_rows, terminal_table
from queries.rows import Rows, batch_reader, known_count
from queries.rows.fields import Field

Piece = TypeVar("Piece")


def emit(rows: Rows, format_name: str | None, output: str | None, limit: int | None = None) -> None:
    """Put out rows. A terminal gets only the first, or as many as the user's `limit`."""
    offered = ROW_FORMATS + EXPORTS if rows.script else ROW_FORMATS
    _write_rows(rows, choose_format(format_name, output, offered), output, limit)
    note(*rows.notes)


def emit_count(count: int, notes: tuple[str, ...], output: str | None) -> None:
    if not is_for_text(output):
        raise InputError(f"--count gives one number as text, not {output}. End the name in .txt.")
    write([f"{count}\n"], output)
    note(*notes)


def emit_ribbons(
    rows: Rows, format_name: str | None, output: str | None, limit: int | None
) -> None:
    """Put out rows of `classes` as drawings."""
    chosen = choose_format(format_name, output, ["table"])
    if chosen not in (None, "table"):
        raise InputError(f"--draw gives text, so it does not go with --format {chosen}.")

    def drawing(row: Row) -> str:
        return printable(ribbon_drawing(row), output) + "\n"

    if chosen is None and sys.stdout.isatty():
        shown, total = first_rows(rows, limit)
        write(chain(map(drawing, shown), [f"{total}\n"]), output)
    else:
        write(map(drawing, rows), output)
    note(*rows.notes)


def emit_record(
    fields: tuple[Field, ...], record: Row, text: str, chosen: str | None, output: str | None
) -> None:
    """Put out one thing: as `text` for people, as one JSON object, or as one row."""
    if chosen in (None, "table"):
        write([text], output)
    elif chosen == "json":
        spelling = JsonLines(fields, [])
        write([spelling.line(spelling.cells(record))], output)
    else:
        if chosen == "parquet":  # it holds only UTF-8, which the name of a folder need not be
            record = {
                k: encoded(v).decode() if isinstance(v, str) else v for k, v in record.items()
            }
        _write_rows(Rows(fields, lambda: iter([record]), 1), chosen, output, None)


def printable(picture: str, output: str | None) -> str:
    """A picture in ASCII, where it is bound for a terminal that does not speak UTF-8."""
    encodings = (sys.stdout.encoding or "ascii", locale.getencoding())
    unicode = output not in (None, "-") or all(codecs.lookup(e).name == "utf-8" for e in encodings)
    return picture if unicode else to_ascii(picture)


def _write_rows(rows: Rows, chosen: str | None, output: str | None, limit: int | None) -> None:
    if chosen is None and sys.stdout.isatty():
        write([terminal_table(rows, shutil.get_terminal_size().columns, limit)], None)
    elif chosen == "parquet" and output:
        reader = batch_reader(rows)
        with output_file(output) as stream:
            write_parquet(reader.schema, _watched(reader, len, output, known_count(rows)), stream)
    elif chosen == "xlsx" and output:
        from queries.output.workbook import write_workbook

        with output_file(output) as stream:
            write_workbook(rows, stream)
    elif chosen in EXPORTS and rows.script:
        from queries.output.exports import export

        text = export(rows.script(), chosen)
        write(_watched(text, len, output, None, in_bytes=True), output)
    else:
        chunks = render(rows, chosen or "table")
        lines = _watched(chunks, lambda chunk: chunk.count(b"\n"), output, known_count(rows))
        write(lines, output, promptly=True)


def _watched(
    pieces: Iterable[Piece],
    size: Callable[[Piece], int],
    output: str | None,
    total: int | None,
    *,
    in_bytes: bool = False,
) -> Iterator[Piece]:
    """The same pieces, with progress if they go to a file and take long after the first."""
    remaining = iter(pieces)
    if output is None or output == "-":
        yield from remaining
        return
    first, done = list(islice(remaining, 1)), 0  # the work before it has its own progress
    with Progress("Writing", total, in_bytes=in_bytes, if_long=True) as meter:
        for piece in chain(first, remaining):
            yield piece
            amount = size(piece) if total is None else min(size(piece), total - done)
            done += amount  # a header is a line too, but must not take the share over 100%
            meter.advance(amount)
