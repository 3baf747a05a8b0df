"""One writer at a time: by the system's lock on a folder, or by a lease where there is none.

With a lease, the writer puts its id in the lock file and rewrites it at every beat. A writer that
has missed _BEATS beats is taken for dead. No clocks are compared, so two machines' may differ.
"""

import errno
import os
import sys
import threading
import time
import uuid
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from data_schema.errors import CatalogError
from data_schema.layout import LOCK
from data_schema.runtime.progress import announce
from data_schema.runtime.units import time_text

BEAT_SECONDS = 3.0
_BEATS = 10
_LOOKS_A_BEAT = 2
_SILENT_BEATS = 2


def busy(location: str) -> CatalogError:
    return CatalogError(f"Another build or pull is writing to {location}. Wait for it, or stop it.")


class Mark(NamedTuple):
    """What a lock file holds. The version changes at every beat."""

    owner: str
    version: str


class Lease(ABC):
    """One writer's claim on the catalog at `location`."""

    def __init__(self, location: str) -> None:
        self.location, self.owner = location, uuid.uuid4().hex
        self._mutex = threading.Lock()

    @abstractmethod
    def look(self) -> Mark | None:
        """Return the present mark, or None if the lock is free."""

    @abstractmethod
    def write(self, seen: Mark | None) -> bool:
        """Put our mark in place of the one seen. False means that another writer came between."""

    @abstractmethod
    def free(self) -> None:
        """Remove the mark."""

    def fresh_text(self) -> str:
        return f"{self.owner} {uuid.uuid4().hex}\n"

    def is_ours(self, mark: Mark | None) -> bool:
        return mark is not None and mark.owner == self.owner

    @contextmanager
    def held(self) -> Iterator[Callable[[], None]]:
        """Hold the lock, and yield a function that raises CatalogError if it is lost."""
        released = threading.Event()

        def beat() -> None:
            while not released.wait(BEAT_SECONDS):
                with suppress(OSError, CatalogError):  # the next renewal before publishing fails
                    self._renew()

        self._acquire()
        heart = threading.Thread(target=beat, daemon=True)
        heart.start()
        try:
            self._renew()  # a place that cannot renew fails now, and not after hours of work
            yield self._renew
        finally:
            released.set()
            heart.join()
            with suppress(OSError):
                if self.is_ours(self.look()):
                    self.free()

    def _acquire(self) -> None:
        mark = self.look()
        for looks in range(_BEATS * _LOOKS_A_BEAT):
            if mark is None:
                break
            if looks == _SILENT_BEATS * _LOOKS_A_BEAT:
                left = time_text((_BEATS - _SILENT_BEATS) * BEAT_SECONDS)
                announce(f"The writer that left {LOCK} seems dead. Taking over in {left}.")
            time.sleep(BEAT_SECONDS / _LOOKS_A_BEAT)
            before, mark = mark, self.look()
            if mark not in (before, None):
                raise busy(self.location)
        if not self.write(mark):
            raise busy(self.location)

    def _renew(self) -> None:
        with self._mutex:
            mark = self.look()
            if not (self.is_ours(mark) and self.write(mark)):
                raise CatalogError(
                    f"Another build or pull has taken over {self.location}, or {LOCK} was "
                    "deleted.\nRun the command again: it resumes where it stopped."
                )


@contextmanager
def locked(location: str) -> Iterator[Callable[[], None]]:
    """Be the only writer, or raise CatalogError. Yield a check that the lock is still held."""
    path = Path(location, LOCK)
    with ExitStack() as stack:
        try:
            by_system = _lock_by_system(path, stack)
            renew = None if by_system else stack.enter_context(_FileLease(location).held())
        except BlockingIOError:
            raise busy(location) from None
        except OSError as error:
            in_the_way = error.errno in (errno.EACCES, errno.EPERM, errno.EISDIR, errno.ELOOP)
            if in_the_way and os.path.lexists(path) and os.access(location, os.W_OK):
                raise CatalogError(
                    f"Cannot use the lock file {path}: {error.strerror}.\n"
                    "If no other build or pull is running, delete it and run the command again."
                ) from error
            raise
        yield renew or (lambda: None)  # the system keeps its lock for as long as we live


if sys.platform == "win32":
    from filelock import FileLock, Timeout

    def _lock_by_system(path: Path, stack: ExitStack) -> bool:
        try:
            stack.enter_context(FileLock(path).acquire(blocking=False))
        except Timeout:
            raise BlockingIOError from None
        return True

else:
    import fcntl

    def _lock_by_system(path: Path, stack: ExitStack) -> bool:
        """Return whether the disk has locks, or raise BlockingIOError if this one is taken.

        filelock will not do here. By its version, it takes a disk without locks for a busy one,
        or falls back to a file that outlives a killed writer.
        """
        try:
            descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)
        except PermissionError:
            if not (path.exists() and os.access(path.parent, os.W_OK)):
                raise
            # A colleague's file, or a read-only copy, can still be locked.
            descriptor = os.open(path, os.O_RDONLY | os.O_NOFOLLOW)
        stack.callback(os.close, descriptor)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise BlockingIOError from None
        except OSError:  # ENOSYS on Lustre, ENOLCK on NFS, and others elsewhere
            return False
        if os.fstat(descriptor).st_size and os.access(path, os.W_OK):
            path.write_bytes(b"")  # the mark of a lease, copied from another disk
        return True


class _FileLease(Lease):
    """An empty file is free. It is opened anew each time, so that a network disk refreshes it."""

    def __init__(self, location: str) -> None:
        super().__init__(location)
        self._path = Path(location, LOCK)
        self._path.open("ab").close()  # if it cannot be written, fail before any wait

    def look(self) -> Mark | None:
        try:
            text = self._path.read_text("ascii", "replace")
        except FileNotFoundError:
            return None
        return Mark(text.partition(" ")[0], text) if text else None

    def write(self, seen: Mark | None) -> bool:
        # Not emptied first, or it would look free for a moment.
        with os.fdopen(os.open(self._path, os.O_WRONLY | os.O_CREAT, 0o666), "w") as stream:
            stream.write(self.fresh_text())
            stream.truncate()
            os.fsync(stream.fileno())
        if not self.is_ours(seen):
            # Of writers that start together, only the last to write still finds its mark.
            time.sleep(BEAT_SECONDS / 3)
        return self.is_ours(self.look())

    def free(self) -> None:
        self._path.write_bytes(b"")
