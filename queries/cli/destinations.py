"""Where output goes: data to standard output or a file, notes to standard error."""

import codecs
import errno
import locale
import os
import shutil
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from textwrap import fill
from typing import IO, TypeVar

import typer

import data_schema
from catalog import drawing
from catalog.errors import InputError, ReadingWarning
from catalog.text.words import printable_text
from data_schema.errors import CatalogError
from data_schema.runtime.paths import replacing, user_path
from data_schema.runtime.progress import Progress
from queries.output.formats import encoded

Piece = TypeVar("Piece")


def note(*lines: str) -> None:
    """Print lines on standard error, with escapes for what a terminal would act on."""
    for line in lines:
        print(printable_text(line), file=sys.stderr)


def wrapped(text: str) -> str:
    """Return a text whose long lines are broken at spaces, to fit the terminal."""
    width = shutil.get_terminal_size().columns - 1
    return "\n".join(fill(line, width, break_on_hyphens=False) for line in text.split("\n"))


@contextmanager
def warnings_as_notes() -> Iterator[None]:
    """Say each warning once, without Python's file and line."""
    said = set()

    def say(message: Warning | str, *origin: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            note(str(message))

    with warnings.catch_warnings():
        warnings.simplefilter("always", ReadingWarning)
        warnings.showwarning = say  # type: ignore[assignment]
        yield


def write(
    chunks: Iterable[bytes | bytearray | str], output: str | None, *, promptly: bool = False
) -> None:
    """Write the chunks; `promptly` passes each on at once, as the next may be long in coming."""
    pieces = (encoded(chunk) if isinstance(chunk, str) else chunk for chunk in chunks)
    if output is None or output == "-":
        for piece in pieces:  # an error in making a piece must not pass for a closed pipe
            _print(piece, promptly)
        _print(b"", flush=True)
        return
    with output_file(output) as stream:
        for piece in pieces:
            stream.write(piece)
            if promptly:
                stream.flush()


def with_progress(
    pieces: Iterable[Piece],
    size: Callable[[Piece], int],
    output: str | None,
    total: int | None = None,
    *,
    in_bytes: bool = False,
) -> Iterator[Piece]:
    """Yield the pieces, and show progress if they go to a file and take long after the first."""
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


def printable(picture: str, output: str | None) -> str:
    """Return a picture, in ASCII if it is bound for a terminal that does not speak UTF-8."""
    encodings = (sys.stdout.encoding or "ascii", locale.getencoding())
    unicode = output not in (None, "-") or all(codecs.lookup(e).name == "utf-8" for e in encodings)
    return picture if unicode else drawing.pictures.to_ascii(picture)


def refuse_own_input(source: str | None, output: str | None) -> None:
    """Refuse an --output that is the file which the command reads."""
    if source not in (None, "-") and output not in (None, "-"):
        with suppress(OSError):
            if user_path(str(source)).samefile(user_path(str(output))):
                raise InputError(f"--output would replace the input, {source}. Give another name.")


def _print(piece: bytes | bytearray, flush: bool) -> None:
    """Write to standard output. If its reader, such as `head`, has had enough, the command ends."""
    try:
        sys.stdout.buffer.write(piece)
        if flush:
            sys.stdout.buffer.flush()
    except OSError as error:
        on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
        if not (isinstance(error, BrokenPipeError) or on_windows):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise typer.Exit from None


@contextmanager
def output_file(output: str) -> Iterator[IO[bytes]]:
    """Open a file that is replaced only once the whole answer is written."""
    target = user_path(output)
    if target.is_dir():
        raise InputError(f"{output} is a folder. Give --output the name of a file.")
    is_device = target.exists() and (not target.is_file() or target.is_relative_to("/dev/stdout"))
    try:
        with target.open("ab") if is_device else _replacing(target.resolve()) as stream:
            yield stream
    except OSError as error:
        raise CatalogError(
            f"Cannot write {output}: {error.strerror or error}. Choose another --output."
        ) from error


@contextmanager
def _replacing(target: Path) -> Iterator[IO[bytes]]:
    _refuse_catalog_file(target)
    with replacing(target) as stream:
        with suppress(OSError):  # the target may be new, and some file systems have no modes
            shutil.copymode(target, stream.name)
        yield stream


def _refuse_catalog_file(target: Path) -> None:
    layout = data_schema.layout
    for folder in target.parents:
        top = target.relative_to(folder).parts[0]
        ours = (folder / layout.MANIFEST).is_file() and (folder / "views.sql").is_file()
        if ours and top in (layout.MANIFEST, *layout.DOCUMENTS, *data_schema.tables.TABLES):
            raise InputError(f"{target} would change the catalog at {folder}. Write elsewhere.")
