"""The places where a catalog can lie. All paths are relative to the catalog, with slashes."""

import hashlib
import os
import shutil
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from io import BufferedIOBase
from pathlib import Path
from typing import IO, cast

from catalog.errors import for_caller
from data_schema.errors import CatalogError
from data_schema.layout import MANIFEST, STAGING
from data_schema.manifest import Manifest, Record
from data_schema.runtime.paths import replacing
from data_schema.stores.signatures import HEAD_BYTES, explain_placeholder, raw_address


@dataclass(frozen=True)
class Source(ABC):
    """A place that a catalog can be read from."""

    location: str

    @abstractmethod
    def open(self, path: str) -> IO[bytes]:
        """Open a file, or raise FileNotFoundError."""

    def resume(self, path: str, offset: int) -> tuple[IO[bytes], int]:
        """Open a file at `offset` if this place can; return the stream and where it starts."""
        stream = self.open(path)
        return stream, stream.seek(offset)

    def read(self, path: str) -> bytes:
        with self.open(path) as stream:
            return stream.read()

    def find_manifest(self) -> Manifest | None:
        try:
            content = self.read(MANIFEST)
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as error:
            raise CatalogError(
                f"Cannot read the catalog at {self.location}: {reason(error)}. "
                "Check the address and your access to it."
            ) from error
        try:
            return Manifest.loads(content, self.location)
        except CatalogError:
            if cause := explain_placeholder(content[:HEAD_BYTES], MANIFEST, self.location):
                raise CatalogError(
                    f"Cannot read the catalog at {self.location}.\n{cause}"
                ) from None
            raise

    def manifest(self) -> Manifest:
        if (manifest := self.find_manifest()) is None:
            cure = for_caller(
                terminal="Run `cvforms build 9`, or name a catalog with --catalog.",
                python="Run `builder.build(9)`, or give a catalog's path.",
            )
            if not isinstance(self, Folder):
                cure = "Give the URL of the folder that holds that file."
            if address := raw_address(self.location):
                cure = f"Give the address of the raw files, probably <{address}>."
            raise CatalogError(f"There is no catalog at {self.location} (no {MANIFEST}). {cure}")
        return manifest


class Store(Source):
    """A place that a catalog can be built in."""

    @abstractmethod
    def size(self, path: str) -> int | None:
        """Return a file's size, or None if it is missing."""

    @abstractmethod
    def listing(self, folder: str = "") -> Iterator[tuple[str, int]]:
        """Yield the path and size of every file below a folder, whose name ends in a slash."""

    @abstractmethod
    def creating(self, path: str) -> AbstractContextManager[IO[bytes]]:
        """Open a file to write, which appears at `path` whole or not at all."""

    @abstractmethod
    def move(self, source: str, target: str) -> None:
        """Rename a file over any that is there."""

    def move_all(self, pairs: Sequence[tuple[str, str]], advance: Callable[[int], None]) -> None:
        """Move each source to its target, in no set order, and call `advance(1)` after each."""
        for source, target in pairs:
            self.move(source, target)
            advance(1)

    def move_folder(self, source: str, target: str) -> bool:
        """Rename a folder in one step, and say whether that could be done."""
        return False

    @abstractmethod
    def clear_staging(self) -> None:
        """Remove all unpublished files."""

    @abstractmethod
    def lock(self) -> AbstractContextManager[Callable[[], None]]:
        """Be the only writer, or raise CatalogError. Yield a check that the lock is held."""

    def free_space(self) -> int | None:
        """Return the bytes that can still be written, or None if there is no bound."""
        return None

    def write(self, path: str, content: bytes) -> None:
        with self.creating(path) as stream:
            stream.write(content)

    def write_unsynced(self, path: str, content: bytes) -> None:
        """Write a file that a power cut may tear or lose, which spares the wait for the disk."""
        self.write(path, content)

    def fault(self, record: Record, *, at: str | None = None, hashed: bool = True) -> str | None:
        """Return "missing" or "changed", or None if a file matches its record."""
        size = self.size(at or record.path)
        if size != record.size:
            return "missing" if size is None else "changed"
        if hashed:
            with self.open(at or record.path) as stream:
                if sha256(stream) != record.sha256:
                    return "changed"
        return None

    def diagnose(self, record: Record) -> str | None:
        """Return the cause and the cure if a file is a Git LFS pointer or a web page."""
        try:
            with self.open(record.path) as stream:
                return explain_placeholder(stream.read(HEAD_BYTES), record.path, self.location)
        except OSError:
            return None


class Folder(Store):
    """A folder on a local or shared disk."""

    def path(self, path: str) -> Path:
        return Path(self.location, path)

    def open(self, path: str) -> IO[bytes]:
        return self.path(path).open("rb")

    def size(self, path: str) -> int | None:
        try:
            return self.path(path).stat().st_size
        except (FileNotFoundError, NotADirectoryError):
            return None

    def listing(self, folder: str = "") -> Iterator[tuple[str, int]]:
        for parent, _, names in os.walk(self.path(folder)):
            for name in names:
                path = Path(parent, name).relative_to(self.location).as_posix()
                yield path, self.size(path) or 0

    @contextmanager
    def creating(self, path: str, *, make_folder: bool = False) -> Iterator[IO[bytes]]:
        # A worker that does not see the catalog's folder must fail, not start another.
        self.path(STAGING).mkdir(exist_ok=True, parents=make_folder)
        self.path(path).parent.mkdir(parents=True, exist_ok=True)
        with replacing(self.path(path), self._temporary()) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())

    def write_unsynced(self, path: str, content: bytes) -> None:
        self.path(path).parent.mkdir(exist_ok=True)
        with replacing(self.path(path), self._temporary()) as stream:
            stream.write(content)

    def _temporary(self) -> Path:
        return self.path(f"{STAGING}/{os.urandom(16).hex()}.tmp")

    def move(self, source: str, target: str) -> None:
        self.path(target).parent.mkdir(parents=True, exist_ok=True)
        self.path(source).replace(self.path(target))

    def move_folder(self, source: str, target: str) -> bool:
        if self.path(target).exists():
            return False
        self.move(source, target)
        return True

    def clear_staging(self) -> None:
        shutil.rmtree(self.path(STAGING), ignore_errors=True)

    @contextmanager
    def lock(self) -> Iterator[Callable[[], None]]:
        from data_schema.stores.locks import locked  # a lookup does without it

        self.path("").mkdir(parents=True, exist_ok=True)
        with locked(self.location) as confirm:
            for unfinished in self.path(STAGING).glob("*.tmp"):
                unfinished.unlink(missing_ok=True)
            yield confirm

    def free_space(self) -> int:
        folder = self.path("")
        return shutil.disk_usage(next(p for p in (folder, *folder.parents) if p.exists())).free


def sha256(stream: IO[bytes]) -> str:
    """Return the hash of a stream that stands at its start."""
    return hashlib.file_digest(cast("BufferedIOBase", stream), "sha256").hexdigest()


def reason(error: BaseException) -> str:
    """Return the cause of a failed read or write, in a few words."""
    cause = getattr(error, "reason", error)  # urllib wraps the real one
    return str(getattr(cause, "strerror", None) or cause or type(error).__name__).rstrip(".")
