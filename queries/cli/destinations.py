"""Where output goes: data to standard output or a file, notes to standard error."""

import errno
import os
import shutil
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

import typer

from catalog.errors import InputError, ReadingWarning
from catalog.text.words import printable_text
from data_schema.errors import CatalogError
from data_schema.layout import DOCUMENTS, MANIFEST
from data_schema.runtime.paths import replacing, temporary_beside, user_path
from data_schema.tables import TABLES
from queries.output.formats import encoded


def note(*lines: str) -> None:
    """Print lines on standard error, with escapes for what a terminal would act on."""
    for line in lines:
        print(printable_text(line), file=sys.stderr)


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
        _print(pieces, promptly)
        return
    with output_file(output) as stream:
        for piece in pieces:
            stream.write(piece)
            if promptly:
                stream.flush()


def refuse_own_input(source: str | None, output: str | None) -> None:
    """Refuse an --output that is the file which the command reads."""
    if source not in (None, "-") and output not in (None, "-"):
        with suppress(OSError):
            if user_path(str(source)).samefile(user_path(str(output))):
                raise InputError(f"--output would replace the input, {source}. Give another name.")


def _print(pieces: Iterable[bytes | bytearray], promptly: bool) -> None:
    """Write to standard output. An error in making a piece must not pass for a closed pipe."""
    for piece in pieces:
        with _until_closed() as stream:
            stream.write(piece)
            if promptly:
                stream.flush()
    with _until_closed() as stream:
        stream.flush()


@contextmanager
def _until_closed() -> Iterator[IO[bytes]]:
    """Yield standard output. If its reader, such as `head`, has had enough, the command ends."""
    try:
        yield sys.stdout.buffer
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
    aside = temporary_beside(target)
    with replacing(target, aside) as stream:
        with suppress(OSError):  # the target may be new, and some file systems have no modes
            shutil.copymode(target, aside)
        yield stream


def _refuse_catalog_file(target: Path) -> None:
    for folder in target.parents:
        top = target.relative_to(folder).parts[0]
        ours = (folder / MANIFEST).is_file() and (folder / "views.sql").is_file()
        if ours and top in (MANIFEST, *DOCUMENTS, *TABLES):
            raise InputError(f"{target} would change the catalog at {folder}. Write elsewhere.")
