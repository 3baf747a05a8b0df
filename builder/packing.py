"""Write a catalog as one zip file."""

import hashlib
import os
import re
import shutil
import stat
import tempfile
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from builder.hashing import check_kind, with_our_line_ends
from builder.site.documents import outdated_documents, with_new_documents
from catalog.errors import InputError, ReadingWarning, whole_number
from data_schema.errors import CatalogError, build_command
from data_schema.layout import GIT_ATTRIBUTES, GIT_ATTRIBUTES_TEXT, MANIFEST, STAGING
from data_schema.manifest import Manifest, Record
from data_schema.runtime.paths import remove_abandoned, replacing, user_path
from data_schema.runtime.progress import Progress
from data_schema.runtime.units import size_text
from data_schema.stores import Folder, Source, reason
from data_schema.stores.download import download
from data_schema.stores.locations import Location, open_source
from data_schema.tables import TABLES

_CHUNK = 1 << 20
_HEADER_BYTES = 300  # at most, for one member: its two headers, each with its name


@dataclass(frozen=True)
class Packed:
    """What `pack` wrote: the `file`, its `bytes`, and its catalog's `max_n` and `fingerprint`.

    `outdated` names the documents in it that this release would write otherwise.

    >>> from cvforms import build, pack
    >>> pack("forms.zip", build(3, "my-catalog").location).max_n
    3
    """

    file: str
    bytes: int
    max_n: int
    fingerprint: str
    outdated: tuple[str, ...] = ()


def pack(
    file: str | os.PathLike[str],
    path: Location = None,
    *,
    max_n: int | None = None,
    progress: bool = False,
) -> Packed:
    """Write the catalog at `path` as one zip file, which unzips to a catalog and can be pulled.

    Each file is checked against its hash. The zip appears whole or not at all, and the same catalog
    gives the same bytes. The catalog in it has the source's format and kind.

    Args:
        file: The zip file to write or replace. Its name ends in .zip.
        path: A folder or a URL. By default $CVFORMS_CATALOG, then ./cvforms-data.
        max_n: The greatest N to pack. By default it is the catalog's bound.
        progress: Whether to show progress on standard error.

    Raises:
        InputError: The file is not named .zip, or would lie among a catalog's tables.
        CatalogError: The catalog is missing, damaged or too small, or the file cannot be written.

    >>> from cvforms import build, pack, pull
    >>> packed = pack("forms.zip", build(4, "theirs").location, max_n=3)
    >>> pull(packed.file, "mine").fingerprint == packed.fingerprint
    True
    """
    target, source = _target(os.fspath(file)), open_source(path)
    bound = None if max_n is None else whole_number(max_n, "The bound", 1)
    manifest = source.manifest()
    check_kind(manifest, source.read, source.location)
    if bound is not None and bound > manifest.max_n:
        raise CatalogError(
            f"The catalog at {source.location} stops at N = {manifest.max_n}. "
            f"Pack that, or first extend it with {build_command(bound)}."
        )
    if bound in (None, manifest.max_n) and (texts := _own_texts(source, manifest)):
        outdated = outdated_documents(manifest)
    else:
        bound, outdated = bound or manifest.max_n, ()
        files = {part: file for part, file in manifest.files.items() if part.partition.n <= bound}
        manifest, documents = with_new_documents(manifest, bound, files)
        texts = {MANIFEST: manifest.dumps(), **documents}
    if manifest.version > 1:
        texts[GIT_ATTRIBUTES] = GIT_ATTRIBUTES_TEXT
    remove_abandoned(target.parent)  # it may hold the room that this zip needs
    try:
        _check_room(target, manifest, texts)
        size = _write(target, source, manifest, texts, progress)
    except OSError as error:
        raise CatalogError(
            f"Cannot write {target}: {reason(error)}. Name a file in a folder that exists, "
            "has room and may be written to."
        ) from error
    return Packed(str(target), size, manifest.max_n, manifest.fingerprint, outdated)


def _target(text: str) -> Path:
    if re.match(r"\s*[a-z][a-z0-9+]+://", text, re.IGNORECASE):
        raise InputError(f"{text} is a URL. Pack into a file on a disk, and upload that.")
    if not text.lower().endswith(".zip"):
        raise InputError(f"A catalog is packed as a zip, so end the name {text!r} in .zip.")
    named = Path(os.path.normpath(user_path(text).absolute()))
    target = Path(os.path.realpath(user_path(text)))
    if target.exists() and not target.is_file():
        raise InputError(f"{text} is a folder or a device. Give the name of a file.")
    for place in (named, target):  # a table's folder may be a link to another disk
        for folder in place.parents:
            if not ((folder / MANIFEST).is_file() and (folder / "forms").is_dir()):
                continue
            if place.relative_to(folder).parts[0] in (*TABLES, STAGING, MANIFEST):
                raise InputError(f"{text} would change the catalog at {folder}. Write elsewhere.")
            if place == target:
                note = f"{text} lies in the catalog at {folder}, where `verify` lists it as stray."
                warnings.warn(note, ReadingWarning, stacklevel=3)
    return target


def _own_texts(source: Source, manifest: Manifest) -> dict[str, bytes] | None:
    """Return the catalog's manifest and documents by path, or None if a document is damaged.

    The manifest keeps any DOI that was added.
    """
    texts = {}
    for path in (MANIFEST, *(record.path for record in manifest.documents)):
        try:
            with suppress(FileNotFoundError):
                texts[path] = with_our_line_ends(source.read(path))
        except OSError as error:
            raise _unreadable(source, path, error) from error
    if Manifest.loads(texts.get(MANIFEST, b""), source.location) != manifest:
        raise CatalogError(f"A build is changing {source.location}. Pack it when that has ended.")
    for record in manifest.documents:
        if Record.of(record.path, texts.get(record.path, b"")) != record:
            note = (
                f"{record.path} is missing or changed, so the zip gets new documents and manifest."
            )
            warnings.warn(note, ReadingWarning, stacklevel=3)
            return None
    return texts


def _check_room(target: Path, manifest: Manifest, texts: dict[str, bytes]) -> None:
    size = manifest.size + sum(map(len, texts.values()))
    size += _HEADER_BYTES * (len(manifest.files) + len(texts))
    if size > (free := shutil.disk_usage(target.parent).free):
        raise CatalogError(
            f"The zip needs {size_text(size)}, but the disk of {target.parent} has "
            f"{size_text(free)} free.\nChoose a lower bound, free some space, or name another disk."
        )


def _write(
    target: Path, source: Source, manifest: Manifest, texts: dict[str, bytes], progress: bool
) -> int:
    meter = Progress("Packing", manifest.size, in_bytes=True, shown=progress, if_long=True)
    with replacing(target) as stream:
        with ZipFile(stream, "w") as archive, meter:
            for path, text in texts.items():
                with _member(archive, path, len(text)) as member:
                    member.write(text)
            for record in sorted(manifest.files.values()):
                with _member(archive, record.path, record.size) as member:
                    if isinstance(source, Folder):
                        _copy(source, record, member, meter.advance, manifest.max_n)
                    else:
                        _fetch(source, record, member, meter.advance, target.parent)
        stream.flush()
        os.fsync(stream.fileno())
        return stream.tell()


def _member(archive: ZipFile, path: str, size: int) -> IO[bytes]:
    """Open a new member, which bears no trace of the time, the user or the system."""
    entry = ZipInfo(path, date_time=(1980, 1, 1, 0, 0, 0))
    entry.create_system, entry.external_attr = 3, (stat.S_IFREG | 0o644) << 16  # 3 is Unix
    entry.compress_type = ZIP_STORED if path.endswith(".parquet") else ZIP_DEFLATED
    entry.file_size = size  # from this, zipfile knows whether the member needs ZIP64
    return archive.open(entry, "w")


def _copy(
    source: Folder, record: Record, member: IO[bytes], advance: Callable[[int], None], bound: int
) -> None:
    digest = hashlib.sha256()
    if not (fault := source.fault(record, hashed=False)):
        try:
            stream = source.open(record.path)
        except OSError as error:
            raise _unreadable(source, record.path, error) from error
        with stream:
            while chunk := stream.read(_CHUNK):
                digest.update(chunk)
                member.write(chunk)
                advance(len(chunk))
    if digest.hexdigest() != record.sha256:
        raise CatalogError(
            f"{record.path} in {source.location} is {fault or 'changed'}, so nothing was packed. "
            f"{build_command(bound)} repairs it."
        )


def _fetch(
    source: Source, record: Record, member: IO[bytes], advance: Callable[[int], None], folder: Path
) -> None:
    """Download a file whole, then copy it: a download can start again, and a member cannot."""
    with tempfile.TemporaryFile(dir=folder) as whole:
        try:
            download(source, record, whole, advance)
        except CatalogError as error:
            message = str(error).replace("Finished files are kept", "Nothing was packed")
            raise CatalogError(message) from None
        whole.seek(0)
        shutil.copyfileobj(whole, member, _CHUNK)


def _unreadable(source: Source, path: str, error: OSError) -> CatalogError:
    return CatalogError(
        f"Cannot read {path} in {source.location}: {reason(error)}. Check your access to it."
    )
