"""Paths as people type them, and files that appear whole or not at all.

A killed writer leaves an unfinished file, which the next one removes. A live writer holds the
system's lock on its file, and the lock ends with the process. Some shared disks show a lock only on
the machine that holds it, so a file's name says which machine made it.
"""

import os
import re
import stat
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import IO

_NAME = r"\.cvforms-([0-9a-f]{8})[0-9a-f]{24}\.tmp"
# A file is unguarded for a moment after it is made, and on Windows before it is renamed.
_MOMENT_SECONDS = 60
# Where no lock can tell, a file must have lain unchanged for a week.
_UNSURE_SECONDS = 7 * 24 * 3600


def user_path(text: str) -> Path:
    """Expand a leading ~ as a shell does: if it names no user, it is part of the name."""
    try:
        return Path(text).expanduser()
    except RuntimeError:
        return Path(text)


@contextmanager
def replacing(target: Path, aside: Path | None = None) -> Iterator[IO[bytes]]:
    """Write to `aside`, and rename it to `target` once it is whole. A failure leaves no trace.

    A kill does. By default `aside` is a hidden file beside the target, which the next process to
    write there removes.
    """
    aside = aside or target.with_name(temporary_name())
    _tidy_once(aside.parent.absolute())
    try:
        with ExitStack() as until_renamed:
            with aside.open("w+b") as stream:
                until_renamed.enter_context(_guard(stream.fileno()))
                yield stream
            aside.replace(target)
    finally:
        with suppress(OSError):
            aside.unlink()


def temporary_name() -> str:
    return f".cvforms-{_machine()}{os.urandom(12).hex()}.tmp"


def remove_abandoned(folder: Path) -> None:
    """Remove the files with a temporary name whose writers are dead, as far as we may."""
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if name := re.fullmatch(_NAME, entry.name):
                with suppress(OSError):
                    _remove_if_abandoned(Path(entry.path), made_here=name[1] == _machine())


# A program that writes many files into one folder must not list that folder for each.
_tidy_once = lru_cache(maxsize=64)(remove_abandoned)


def _remove_if_abandoned(path: Path, made_here: bool) -> None:
    status = path.lstat()
    if not stat.S_ISREG(status.st_mode):
        return
    if not (_shows_no_writer(path) and made_here):
        patience = _UNSURE_SECONDS
    elif status.st_size == 0 or sys.platform == "win32":
        patience = _MOMENT_SECONDS
    else:
        patience = None
    if patience is None or time.time() - status.st_mtime > patience:
        path.unlink()


def _machine() -> str:
    from socket import gethostname  # slow to load, and every command imports this module

    return f"{zlib.crc32(os.fsencode(gethostname())):08x}"


if sys.platform == "win32":

    @contextmanager
    def _guard(descriptor: int) -> Iterator[None]:
        """Do nothing: Windows lets nobody remove a file that is open."""
        yield

    def _shows_no_writer(path: Path) -> bool:
        return True

else:
    import fcntl

    @contextmanager
    def _guard(descriptor: int) -> Iterator[None]:
        """Mark an open file as being written. The mark outlasts the closing of `descriptor`."""
        holder = os.dup(descriptor)
        try:
            with suppress(OSError):  # some disks have no locks
                fcntl.flock(holder, fcntl.LOCK_EX)
            yield
        finally:
            os.close(holder)

    def _shows_no_writer(path: Path) -> bool:
        """Return whether the disk has locks, or raise OSError if a writer holds the file."""
        with path.open("rb") as stream:
            try:
                fcntl.flock(stream, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise
            except OSError:
                return False
        return True
