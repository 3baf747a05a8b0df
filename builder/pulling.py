"""Copy a catalog from a web server, a bucket, a folder or an archive."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO

from builder.hashing import FIRST_FORMS, check_kind
from builder.plan import plan
from builder.publishing import (
    Report,
    Staged,
    Supplier,
    check_space,
    published_manifest,
    update_catalog,
)
from builder.staging import build_part, staged_path, write_receipt
from builder.workers import job_count, threads
from catalog.errors import whole_number
from catalog.progress import AdvanceCallback
from data_schema.errors import CatalogError, build_command
from data_schema.layout import MANIFEST, PLAIN_FORMAT, STAGING, Part
from data_schema.manifest import Manifest, Record
from data_schema.runtime.progress import Progress
from data_schema.runtime.units import size_text
from data_schema.stores import Folder, Source, Store, reason
from data_schema.stores.archives import Archive
from data_schema.stores.download import CONNECTIONS, SourceFailed, download
from data_schema.stores.locations import Location, locate, open_store
from data_schema.stores.remote_files import RemoteFile, first_bytes
from data_schema.stores.signatures import is_named_like_archive, kind_of
from data_schema.tables import SHAPES_REACH


def pull(
    url: Location, path: Location = None, *, max_n: int | None = None, progress: bool = False
) -> Report:
    """Make the catalog at `path` whole up to `max_n`, with files from the catalog at `url`.

    Like `build`, it adds what is missing, replaces what is damaged, removes nothing and resumes.
    Only data files are fetched: the README, the views and the atlas are written here.

    Args:
        url: The source: a catalog's folder, or a zip or tar of it, by its path or by an http://,
            https:// or s3:// URL.
        path: A folder or an s3:// URL. By default $CVFORMS_CATALOG, then ./cvforms-data.
        max_n: The greatest N to fetch. By default it is the source's bound.
        progress: Whether to show progress on standard error.

    Raises:
        CatalogError: The source is missing, damaged or too small, or the copy cannot be written.

    >>> from cvforms import build, pull
    >>> pull(build(4, "theirs").location, "mine", max_n=3).max_n
    3
    """
    place, store = locate(url), open_store(path)
    bound = None if max_n is None else whole_number(max_n, "The bound", 1)
    with _open_origin(place, store, progress) as (source, offered):
        if bound is not None and bound > offered.max_n:
            raise CatalogError(
                f"The catalog at {source.location} stops at N = {offered.max_n}. "
                f"Pull that, then extend it with {build_command(bound)}."
            )
        work = _Pull(source, offered, store, bound or offered.max_n, progress)
        size = work.size_of(work.lacking(work.target(published_manifest(store))))
        check_space(store, size, size_text(size))
        return update_catalog(store, work, threads(job_count(None)), progress)


class _Pull(Supplier):
    """The supplier that copies its files from `source`, whose manifest is `offered`."""

    def __init__(
        self, source: Source | Archive, offered: Manifest, store: Store, max_n: int, progress: bool
    ) -> None:
        self._source, self._offered, self._store = source, offered, store
        self._max_n, self._shapes_to = max_n, min(offered.extended_to, max_n)
        self._progress = progress

    def target(self, published: Manifest) -> Manifest:
        """Give a new copy the source's format and kind. Any other keeps its own."""
        here, there = self._store.location, self._source.location
        if published.max_n == 0:
            return self._offered.holding(0, {})
        if published.slim != self._offered.slim:
            kinds = ("slim", "full") if published.slim else ("full", "slim")
            raise CatalogError(
                f"The catalog at {here} is {kinds[0]}, and the one at {there} is {kinds[1]}. "
                "A catalog is of one kind throughout: pull into a new folder."
            )
        if published.version < PLAIN_FORMAT and self._shapes_to > SHAPES_REACH[3]:
            raise CatalogError(
                f"The catalog at {here} has format 1, which cannot hold the shapes of {there}. "
                "Run `cvforms build --upgrade`, or pull into a new folder."
            )
        return published

    def lacking(self, manifest: Manifest) -> list[Part]:
        """Return the files to add. Those of our tables that the source lacks are computed here."""
        wanted = manifest.lacking(self._max_n, self._offered.optional_tables, self._shapes_to)
        return [part for p in wanted for part in self._offered.partitions.get(p) or plan([p])]

    def obstacle(self, part: Part) -> str | None:
        return None if part in self._offered.files else f"{self._source.location} does not have it"

    def size_of(self, parts: list[Part]) -> int:
        return sum(self._offered.files[part].size for part in parts if part in self._offered.files)

    def stage(self, manifest: Manifest, parts: list[Part]) -> Staged:
        source, files, run = self._source, self._offered.files, threads(CONNECTIONS)
        if isinstance(source, Archive):
            # One reader that never steps back inflates a compressed tar only once.
            parts = sorted(parts, key=lambda p: source.offset(files[p]) if p in files else 0)
            run = threads(1)
        with Progress("Pulling", self.size_of(parts), in_bytes=True, shown=self._progress) as meter:
            yield from run(partial(self._fetch, meter.advance), parts)

    def _fetch(self, advance: AdvanceCallback, part: Part) -> Record:
        source, offered, store = self._source, self._offered, self._store
        if (record := offered.files.get(part)) is None:
            return build_part(store, part, offered.slim)
        with store.creating(staged_path(part.path)) as stream:
            if isinstance(source, Archive):
                source.copy(record, stream, advance)
            else:
                download(source, record, stream, advance)
        if part == FIRST_FORMS:
            check_kind(offered, lambda path: store.read(staged_path(path)), source.location)
        write_receipt(store, part, record, offered.slim)
        return record


@contextmanager
def _open_origin(
    place: Source, store: Store, progress: bool
) -> Iterator[tuple[Source | Archive, Manifest]]:
    """Yield the catalog at a place, and its manifest. A downloaded archive is then removed."""
    if not isinstance(place, Folder):
        remote = RemoteFile(place)
        found = _manifest_or_head(place, remote)
        if isinstance(found, Manifest):
            yield place, found
        else:
            with _open_download(remote, found, store, progress) as file:
                archive = Archive(file, place.location, progress)
                yield archive, archive.manifest
    elif place.path("").is_file():
        try:
            file = place.path("").open("rb")
        except OSError as error:
            raise CatalogError(
                f"Cannot read {place.location}: {reason(error)}. Check your access to it."
            ) from error
        with file:
            archive = Archive(file, place.location, progress)
            yield archive, archive.manifest
    elif manifest := place.find_manifest():
        yield place, manifest
    else:
        raise CatalogError(
            f"There is no catalog at {place.location}. Give a catalog's folder, zip or tar, "
            "or its address with the https:// or s3:// in front."
        )


def _manifest_or_head(place: Source, remote: RemoteFile) -> Manifest | bytes:
    """Return a folder's manifest, or an archive's first bytes.

    The address itself is tried first, as some servers give the archive for any path below it too.
    """
    if kind_of(head := first_bytes(remote), place.location):
        return head
    named = is_named_like_archive(place.location)
    try:
        if manifest := place.find_manifest():
            return manifest
    except CatalogError:
        if not named:
            raise
    try:
        head = head or remote.head(retried=True)
    except SourceFailed as failure:
        if named:
            raise remote.failure(failure.error) from None
    if kind_of(head, place.location):
        return head
    if named:
        raise CatalogError(
            f"{place.location} gives no zip or tar, but perhaps a page about one. "
            "Give the address of its download link."
        )
    raise CatalogError(
        f"There is no catalog at {place.location} (no {MANIFEST}). "
        "Give the URL of the folder that holds that file, or of a zip or tar of it."
    )


@contextmanager
def _open_download(
    remote: RemoteFile, head: bytes, store: Store, progress: bool
) -> Iterator[IO[bytes]]:
    """Download an archive, and yield it as an open file.

    In a catalog's folder, an unfinished one waits for the next pull.
    """
    if not isinstance(store, Folder):
        with tempfile.TemporaryFile() as nameless:  # so that not even a kill leaves it behind
            with _writing_to(tempfile.gettempdir()):
                _download(remote, nameless, Path(tempfile.gettempdir()), progress)
                nameless.seek(0)
            yield nameless
        return
    identity = hashlib.sha256(f"{remote.location} {remote.size} ".encode() + head).hexdigest()
    path = store.path(f"{STAGING}/{identity[:32]}.download")
    with _writing_to(store.location):
        published_manifest(store)  # other people's folders are refused
        with store.lock():
            path.parent.mkdir(exist_ok=True)
            for earlier in path.parent.glob("*.download"):
                if earlier != path or remote.size is None:
                    earlier.unlink()
            path.touch()
            with path.open("r+b") as target:
                _download(remote, target, path.parent, progress)
    try:
        with path.open("rb") as file:
            yield file
    finally:
        with suppress(OSError):
            path.unlink()
            path.parent.rmdir()


def _download(remote: RemoteFile, target: IO[bytes], folder: Path, progress: bool) -> None:
    """Add the rest of an archive to `target`, unless the disk has no room for it.

    The size is unknown where a host makes the zip while it sends it, as GitHub does.
    """
    left = None if remote.size is None else max(0, remote.size - target.seek(0, os.SEEK_END))
    if left and left > (free := shutil.disk_usage(folder).free):
        raise CatalogError(
            f"The download needs {size_text(left)}, but the disk of {folder} has "
            f"{size_text(free)} free.\nFree some space, or download it elsewhere and pull the file."
        )
    with Progress("Downloading", left, in_bytes=True, shown=progress, if_long=not left) as meter:
        remote.download(target, meter.advance)


@contextmanager
def _writing_to(folder: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CatalogError(
            f"Cannot write to {folder}: {reason(error)}.\n"
            "Check that it is a folder with room that you may write to, and pull again."
        ) from error
