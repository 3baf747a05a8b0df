"""The files of a catalog at a URL, fetched into the user's cache as they are needed.

DuckDB's own ways to read remote files gave wrong answers, and check no hash. So whole files are
fetched, checked and read from disk.
"""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import platformdirs

from data_schema.errors import CatalogError
from data_schema.layout import Part
from data_schema.manifest import Manifest
from data_schema.stores import Folder, Source, reason
from data_schema.stores.download import CONNECTIONS, download
from queries.files import Files


class RemoteFiles(Files):
    """Before SQL fetches anything, `consent` is told the size, and may raise an error."""

    def __init__(self, source: Source, manifest: Manifest, consent: Callable[[int], None]) -> None:
        cache = os.environ.get("CVFORMS_CACHE") or platformdirs.user_cache_dir("cvforms")
        super().__init__(Folder(str(Path(cache).expanduser().absolute())), manifest)
        self.location, self._source, self._consent = source.location, source, consent

    def _cached(self, part: Part) -> str:
        """Return a file's path within the cache.

        It starts with the file's hash, so that mirrors share their files and none can go stale.
        """
        return f"{self.manifest.record(part).sha256[:32]}/{part.path}"

    def _lacks(self, part: Part, hashed: bool) -> bool:
        """Return whether the cache lacks a sound copy of a file, by size and perhaps by hash."""
        record = self.manifest.record(part)
        return self.folder.fault(record, at=self._cached(part), hashed=hashed) is not None

    def path(self, part: Part, *, hashed: bool = True) -> str:
        try:
            if self._lacks(part, hashed):
                with self.folder.creating(self._cached(part), make_folder=True) as stream:
                    download(self._source, self.manifest.record(part), stream)
        except OSError as error:
            raise CatalogError(
                f"Cannot write to the cache {self.folder.location}: {reason(error)}. "
                "Free some space, or name another folder in CVFORMS_CACHE."
            ) from error
        return str(self.folder.path(self._cached(part)))

    def check_present(self, parts: Iterable[Part]) -> None:
        """Check nothing: files are fetched as the answer is read, so `| head` fetches few."""

    def paths(self, parts: Sequence[Part], *, hashed: bool = True) -> list[str]:
        self._consent(self.size(part for part in parts if self._lacks(part, hashed=False)))
        return self._in_threads("Fetching", CONNECTIONS, parts, hashed)
