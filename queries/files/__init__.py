"""A catalog's files as paths on this machine, checked against the manifest."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from data_schema.errors import CatalogError, build_command
from data_schema.layout import Part
from data_schema.manifest import Manifest
from data_schema.runtime import usable_cores
from data_schema.runtime.progress import Progress
from data_schema.stores import Folder
from data_schema.stores.locations import Location, open_source

# SQL fetches no more bytes than this from a URL, unless the user agrees.
FETCH_LIMIT = 100_000_000
# Less than this is hashed before threads would have started.
_BYTES_WORTH_THREADS = 1 << 22


class Files:
    """The files of a catalog in a folder."""

    def __init__(self, folder: Folder, manifest: Manifest) -> None:
        self.folder, self.manifest, self.location = folder, manifest, folder.location
        try:
            folder.location.encode()
        except UnicodeEncodeError:
            raise CatalogError(
                f"DuckDB cannot read from {folder.location}, as that path is not UTF-8. "
                "Rename the folder, or move it."
            ) from None

    def path(self, part: Part, *, hashed: bool = True) -> str:
        """Return the path of a file, once it is checked: DuckDB would misread a damaged one."""
        record = self.manifest.record(part)
        if fault := self.folder.fault(record, hashed=hashed):
            repair = (
                f"{build_command(self.manifest.max_n)} repairs it; so does a pull from its source."
            )
            raise CatalogError(
                f"The catalog at {self.folder.location} is damaged: {part.path} is {fault}.\n"
                + (self.folder.diagnose(record) or repair)
            )
        return str(self.folder.path(part.path))

    def paths(self, parts: Sequence[Part], *, hashed: bool = True) -> list[str]:
        """Return the checked paths of many files, hashed on all cores."""
        if self.size(parts) < _BYTES_WORTH_THREADS:
            return [self.path(part, hashed=hashed) for part in parts]
        return self._in_threads("Hashing", usable_cores(), parts, hashed)

    def size(self, parts: Iterable[Part]) -> int:
        return sum(self.manifest.record(part).size for part in parts)

    def check_present(self, parts: Iterable[Part]) -> None:
        """Fail now, and not midway through an answer, if a file is missing or cut short."""
        for part in parts:
            self.path(part, hashed=False)

    def _in_threads(self, label: str, count: int, parts: Sequence[Part], hashed: bool) -> list[str]:
        """Return the checked paths from `count` threads, with progress under `label`."""
        from multiprocessing.pool import ThreadPool  # its threads do not hold up Ctrl-C

        paths = []
        with (
            ThreadPool(count) as pool,
            Progress(label, self.size(parts), in_bytes=True, if_long=True) as meter,
        ):
            found = pool.imap(partial(self.path, hashed=hashed), parts)
            for part, path in zip(parts, found, strict=True):
                paths.append(path)
                meter.advance(self.size([part]))
        return paths


def open_files(path: Location, consent: Callable[[int], None]) -> Files:
    """Return the files of the catalog in a folder or at a URL. `RemoteFiles` explains `consent`."""
    source = open_source(path)
    if isinstance(source, Folder):
        return Files(source, source.manifest())
    from queries.files.remote import RemoteFiles

    return RemoteFiles(source, source.manifest(), consent)
