"""A catalog in a zip or tar file. Each member is read as a stream, and none is ever extracted.

A member's name serves only to find it. What is written, and where, follows from the manifest.
"""

import bz2
import copy
import gzip
import hashlib
import lzma
import os
import re
import stat
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import IO, Any, cast

from data_schema.errors import CatalogError
from data_schema.layout import MANIFEST, STAGING, is_litter, parse_path
from data_schema.manifest import Manifest, Record
from data_schema.runtime.progress import Progress
from data_schema.runtime.units import size_text
from data_schema.stores import reason
from data_schema.stores.signatures import HEAD_BYTES, SUFFIX, Kind, kind_of

_CHUNK = 1 << 20
# A manifest takes some 250 bytes for each file. It may take this much, and 1 kB for each member.
_MANIFEST_BYTES = 1 << 24
# A data file has some tens of megabytes. This bound serves until a tar's manifest has been met.
_FILE_BYTES = 1 << 30
_DAMAGE = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    lzma.LZMAError,
    struct.error,
    EOFError,
    OSError,
    ValueError,
    OverflowError,
    NotImplementedError,  # zipfile's word for a compression or a version that it does not know
)
_AGAIN = "Download it again, or ask its owner to make it with `cvforms pack`."
_INFLATERS: dict[Kind, Callable[[IO[bytes]], Any]] = {
    "gz": gzip.open,
    "bz2": bz2.open,
    "xz": lzma.open,
}
_ZIP_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
_LINK = "is a link or a device, and those are not followed"
_GREATEST_TAR_HEADER = 1 << 19  # under the megabyte that newer Pythons read of one at a time


@dataclass(frozen=True)
class Member:
    """A file in an archive. Read no more than `size` bytes of what `open` gives."""

    name: str
    size: int
    offset: int
    # Why it cannot be read, in words that follow its name.
    obstacle: str | None
    open: Callable[[], AbstractContextManager[IO[bytes]]]


class Archive:
    """The one catalog in an open zip or tar file, at its top or in any folder."""

    def __init__(self, file: IO[bytes], location: str, progress: bool) -> None:
        self.location = location
        self._members: dict[str, list[Member]] = {}
        self._folder: str | None = None  # that of the manifest, once it is met
        self._sizes: dict[str, int] = {}
        self._ignored: str | None = None
        with self._reading():
            kind = kind_of(file.read(HEAD_BYTES), location)
            if kind is None:
                raise ValueError("it does not start like one")
            file.seek(0)
            listing = _zip_members(file) if kind == "zip" else _tar_members(file, kind, progress)
            self._list(listing, inflating=kind not in ("zip", "tar"))
        if self._folder is None:
            raise self._no_catalog()

    def offset(self, record: Record) -> int:
        """Return where a file lies, to copy in that order. Refuse one that cannot be right."""
        return self._member(record).offset

    def copy(self, record: Record, target: IO[bytes], advance: Callable[[int], None]) -> None:
        """Write a file to `target`, or raise CatalogError if it does not match its record."""
        digest = hashlib.sha256()
        for chunk in self._chunks(self._member(record)):
            digest.update(chunk)
            target.write(chunk)
            advance(len(chunk))
        if digest.hexdigest() != record.sha256:
            raise self._bad(record.path, "does not match its hash")

    def _list(self, listing: Iterator[Member], inflating: bool) -> None:
        """Index the members, and find the manifest, in one pass.

        A manifest is read as it comes by, unless its size must first be justified.
        """
        large = []
        for member in listing:
            steps = [step for step in member.name.split("/") if step not in ("", ".")]
            name = "/".join(steps)
            if member.name.startswith("/") or ".." in steps:
                self._ignored = member.name
                continue
            if not steps or is_litter(name) or STAGING in steps:
                continue
            self._members.setdefault(name, []).append(member)
            if steps[-1] == MANIFEST and member.size > _MANIFEST_BYTES:
                large.append(name)
            elif steps[-1] == MANIFEST:
                self._consider(name)
            # To list what follows a member, a compressed tar must inflate all of that member.
            if inflating and _is_ours(steps) and member.size > self._sizes.get(name, _FILE_BYTES):
                raise self._bad(name, f"claims {member.size:,} bytes, which is too large")
        for name in large:
            if (size := self._only(name).size) > _MANIFEST_BYTES + 1000 * len(self._members):
                raise self._bad(name, f"claims {size_text(size)}, which is too large")
            self._consider(name)

    def _consider(self, name: str) -> None:
        """Take a manifest, unless it is that of some other data package."""
        content = b"".join(self._chunks(self._only(name)))
        if b'"format_version"' not in content:
            return
        folder = name.removesuffix(MANIFEST)
        if self._folder is not None:
            raise CatalogError(
                f"{self.location} holds several catalogs, in {self._folder or './'!r} and "
                f"{folder or './'!r}. Unpack it, and pull from the folder that you want."
            )
        self._folder, self.manifest = folder, Manifest.loads(content, self.location)
        self._sizes = {folder + record.path: record.size for record in self.manifest.files.values()}

    def _only(self, name: str) -> Member:
        found = self._members.get(name, [])
        if not found:
            raise self._bad(name, "is missing, so the archive is incomplete or cut short")
        if len(found) > 1:
            raise self._bad(name, f"is there {len(found)} times")
        if found[0].obstacle:
            raise self._bad(name, found[0].obstacle, "Unpack it, and pull from the folder.")
        return found[0]

    def _member(self, record: Record) -> Member:
        member = self._only(f"{self._folder}{record.path}")
        if member.size == record.size:
            return member
        if member.size < HEAD_BYTES and b"git-lfs" in b"".join(self._chunks(member)):
            cure = "Clone the repository with Git LFS installed, and pull from that folder."
            raise self._bad(record.path, "is a Git LFS pointer, not the data", cure)
        sizes = f"claims {member.size:,} bytes where the manifest has {record.size:,}"
        raise self._bad(record.path, sizes)

    def _chunks(self, member: Member) -> Iterator[bytes]:
        """Yield exactly the bytes that a member claims, however many more it inflates to."""
        with self._reading(), member.open() as stream:
            left = member.size
            while left:
                if not (chunk := stream.read(min(_CHUNK, left))):
                    raise EOFError(f"{member.name!r} ends early")
                left -= len(chunk)
                yield chunk

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except _DAMAGE as error:
            raise CatalogError(
                f"{self.location} is cut short, damaged or no zip or tar: "
                f"{reason(error)}.\n{_AGAIN}"
            ) from None

    def _bad(self, name: str, fault: str, cure: str = _AGAIN) -> CatalogError:
        return CatalogError(f"In {self.location}, {name!r} {fault}.\n{cure}")

    def _no_catalog(self) -> CatalogError:
        cure = "Give a whole zip or tar of a catalog's folder."
        if self._ignored:
            cure = f"Names that lead outside the archive, such as {self._ignored!r}, are ignored."
        if inner := [name for name in self._members if re.search(f"{SUFFIX}$", name)]:
            cure = f"It holds the archive {inner[0]!r}: unpack it, and pull that."
        return CatalogError(f"There is no catalog in {self.location} (no {MANIFEST}). {cure}")


def _is_ours(steps: list[str]) -> bool:
    """Return whether a path ends like that of a catalog's manifest or data file."""
    return steps[-1] == MANIFEST or any(parse_path("/".join(steps[-k:])) for k in (3, 4))


def _zip_members(file: IO[bytes]) -> Iterator[Member]:
    archive = zipfile.ZipFile(file)
    for entry in archive.infolist():
        name = entry.filename.replace("\\", "/")  # as some tools on Windows write it
        if name.endswith("/"):
            continue
        obstacle = None
        if stat.S_IFMT(entry.external_attr >> 16) not in (0, stat.S_IFREG):
            obstacle = _LINK
        elif entry.flag_bits & 1:
            obstacle = "is encrypted"
        elif entry.compress_type not in _ZIP_METHODS:
            obstacle = "is compressed by a method that cvforms does not read"
        opener = partial(_open_in_zip, archive, entry)
        yield Member(name, entry.file_size, entry.header_offset, obstacle, opener)


@contextmanager
def _open_in_zip(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    """Open a member of a zip as a stream.

    zipfile inflates bzip2 and LZMA with no bound on memory, so those are taken from it raw.
    """
    if entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        with archive.open(entry) as stream:
            yield stream
        return
    raw = copy.copy(entry)
    raw.compress_type, raw.file_size = zipfile.ZIP_STORED, entry.compress_size
    del raw.CRC
    with archive.open(raw) as stream:
        if entry.compress_type == zipfile.ZIP_BZIP2:
            yield cast("IO[bytes]", bz2.BZ2File(stream))
        else:
            # After a version and a length: (pb * 5 + lp) * 9 + lc, and the dictionary's size.
            bits, size = struct.unpack("<4xBI", stream.read(9))
            options = {"lc": bits % 9, "lp": bits // 9 % 5, "pb": bits // 45, "dict_size": size}
            filters = [{"id": lzma.FILTER_LZMA1, **options}]
            with lzma.LZMAFile(stream, format=lzma.FORMAT_RAW, filters=filters) as inflated:
                yield cast("IO[bytes]", inflated)


def _tar_members(file: IO[bytes], kind: Kind, progress: bool) -> Iterator[Member]:
    """Yield all members but the folders. Each is listed before any of it is inflated."""
    size, done = os.fstat(file.fileno()).st_size, 0
    stream = file if kind == "tar" else _INFLATERS[kind](file)
    with (
        tarfile.TarFile(fileobj=cast("IO[bytes]", _Headers(stream))) as archive,
        Progress("Listing", size, in_bytes=True, shown=progress, if_long=True) as meter,
    ):
        for entry in archive:
            if entry.size < 0:
                raise tarfile.ReadError("a member has a negative size")
            if not entry.isdir():
                obstacle = None if entry.isreg() else _LINK
                if entry.issparse():
                    obstacle = "is stored as a sparse file"
                opener = partial(_open_in_tar, stream, entry.offset_data)
                yield Member(entry.name, entry.size, entry.offset, obstacle, opener)
            meter.advance(file.tell() - done)
            done = file.tell()
        meter.advance(size - done)


@contextmanager
def _open_in_tar(stream: IO[bytes], offset: int) -> Iterator[IO[bytes]]:
    stream.seek(offset)  # a step back inflates the archive from its start again
    yield stream


class _Headers:
    """A stream for tarfile, which would read a header of any claimed length into memory."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self.seek, self.tell = stream, stream.seek, stream.tell

    def read(self, size: int) -> bytes:
        if not 0 <= size <= _GREATEST_TAR_HEADER:
            raise tarfile.ReadError("a header is too long")
        return self._stream.read(size)
