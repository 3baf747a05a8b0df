"""Copies of the pipes that a query reads.

A pipe gives its bytes once, but a query is planned several times before it runs, and each plan
reads the start of its files. So a pipe is saved first, and the query names the copy in its place.
"""

import os
import re
import shutil
import stat
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from catalog.errors import InputError
from data_schema.runtime.progress import Progress
from data_schema.views import literal
from queries.sql.named_files import NamedFile
from queries.sql.parameters import Parameters
from queries.sql.tokens import unquoted

_STANDARD_INPUT = ("/dev/stdin", "/dev/fd/0", "/proc/self/fd/0")
_QUOTED = re.compile(rb"""'(?:[^']|'')*'|"(?:[^"]|"")*\"""")


class PipeCopies:
    """The copies for one script. They last as long as this object."""

    def __init__(self) -> None:
        self._copies: dict[str, str] = {}
        self.notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self._copies)

    def put_in(
        self, text: str, parameters: Parameters, files: list[NamedFile]
    ) -> tuple[str, Parameters]:
        """Return the query and its parameters, with a copy in place of each pipe that it reads."""
        pipes = [file for file in files if any(map(_is_pipe, file.matches()))]
        content = text.encode()  # the parse tree counts bytes
        for pipe in sorted(pipes, key=lambda pipe: -pipe.node["query_location"]):
            start, [source, *_] = pipe.node["query_location"], pipe.matches()
            quoted = _QUOTED.match(content, min(start, len(content)))
            is_plain = not re.search(r"[*?\[]", pipe.path)
            if is_plain and pipe.node.get("class") == "PARAMETER":
                copy = self._copy(source)
                parameters = _with_copy(parameters, pipe.node["identifier"], pipe.path, copy)
            elif is_plain and quoted and unquoted(quoted[0].decode()) == pipe.path:
                copy = literal(self._copy(source))
                content = content[:start] + copy.encode() + content[quoted.end() :]
            else:
                raise InputError(
                    f"{pipe.path} names a pipe, which can be read only once. "
                    "Write the pipe's whole path in single quotes, or save it to a file."
                )
        return content.decode(), parameters

    def in_users_words(self, message: str) -> str:
        """Return the message with the names of the pipes in place of their copies."""
        for name, copy in self._copies.items():
            message = message.replace(copy, name)
        return message

    def _copy(self, path: str) -> str:
        """Return the path of a pipe's copy, which is made the first time that it is asked for."""
        name = "standard input" if path in _STANDARD_INPUT else path
        if name not in self._copies:
            folder = tempfile.mkdtemp(prefix="cvforms-")
            weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
            copy = Path(folder, Path(path).name)  # the name gives the format, and the table's alias
            try:
                _save(path, copy)
            except OSError as error:
                raise InputError(
                    f"Cannot copy {name} to {Path(folder).parent}: {error.strerror}. "
                    "Save it to a file, and name that in the query."
                ) from error
            if not copy.stat().st_size:
                self.notes += (f"Nothing came from {name}: it was empty, or was read before.",)
            self._copies[name] = str(copy)
        return self._copies[name]


def _is_pipe(path: str) -> bool:
    """Return whether a path may give its bytes only once.

    Standard input counts even if it is a file: some systems do not rewind it when reopened.
    """
    try:
        mode = os.stat(path).st_mode  # noqa: PTH116
    except (OSError, ValueError):
        return False
    return stat.S_ISFIFO(mode) or path in _STANDARD_INPUT or path.startswith("/dev/fd/")


def _save(path: str, copy: Path) -> None:
    """Copy all that a pipe gives into a file."""
    with (
        os.fdopen(os.dup(0), "rb") if path in _STANDARD_INPUT else Path(path).open("rb") as source,
        copy.open("wb") as target,
        Progress("Reading", None, in_bytes=True, if_long=True) as meter,
    ):
        while chunk := source.read(1 << 20):
            meter.advance(target.write(chunk))
        if source.seekable():  # a file, which the next query can read again
            source.seek(-target.tell(), os.SEEK_CUR)


def _with_copy(parameters: Parameters, placeholder: str, path: str, copy: str) -> Parameters:
    """Return the parameters, with `copy` in place of `path` in this placeholder's value."""

    def swapped(name: object, value: Any) -> Any:
        if str(name).lower() != placeholder.lower():
            return value
        if isinstance(value, list | tuple):
            return [swapped(name, item) for item in value]
        return copy if value == path else value

    if isinstance(parameters, Mapping):
        return {name: swapped(name, value) for name, value in parameters.items()}
    return [swapped(place, value) for place, value in enumerate(parameters or (), 1)]
