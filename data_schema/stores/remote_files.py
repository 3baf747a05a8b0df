"""One large file at a URL. Unlike a catalog's files, it has no record of its size and hash."""

import os
from contextlib import closing, suppress
from functools import partial
from io import BytesIO
from typing import IO, TYPE_CHECKING, cast
from urllib.parse import urlsplit

from catalog.progress import AdvanceCallback
from data_schema.errors import CatalogError
from data_schema.stores import Source, reason
from data_schema.stores.download import CHUNK, Chunks, SourceFailed, transfer
from data_schema.stores.signatures import HEAD_BYTES
from data_schema.stores.web import Web

if TYPE_CHECKING:
    from data_schema.stores.s3 import Bucket

_S3_CHUNK = 1 << 24  # each is a request


class RemoteFile:
    """The file at the very address of a web or S3 source, which is otherwise taken for a folder."""

    def __init__(self, place: Source) -> None:
        self._place = place
        self.location = place.location
        # It is known after the first answer, if the server tells it.
        self.size: int | None = None

    def head(self, *, retried: bool) -> bytes:
        """Return the file's first bytes, or raise SourceFailed."""
        head = BytesIO()
        transfer(partial(self._chunks, limit=HEAD_BYTES), head, retried=retried)
        return head.getvalue()

    def download(self, target: IO[bytes], advance: AdvanceCallback) -> None:
        """Add the rest of the file to `target`, which holds a start of it."""
        if target.seek(0, os.SEEK_END) == self.size:
            return
        try:
            transfer(self._chunks, target, advance)
        except SourceFailed as failure:
            raise self.failure(failure.error) from None
        target.truncate()

    def failure(self, error: OSError) -> CatalogError:
        return CatalogError(
            f"Cannot fetch {self.location}: {reason(error)}.\nCheck the address, and try again."
        )

    def _chunks(self, offset: int, limit: int | None = None) -> Chunks:
        """Yield the chunks from `offset` on, until one reaches `limit` or the file's end."""
        read = self._from_web if isinstance(self._place, Web) else self._from_bucket
        with closing(read(offset, limit)) as chunks:
            for start, chunk in chunks:
                yield start, chunk
                offset = start + len(chunk)
                if limit is not None and offset >= limit:
                    return
        if self.size is not None and offset < self.size:
            raise ConnectionError("the connection was dropped")

    def _from_web(self, offset: int, limit: int | None) -> Chunks:
        url = urlsplit(self.location)
        folder, _, name = url.path.rpartition("/")
        stream, offset = Web(url._replace(path=folder).geturl()).resume(name, offset)
        with stream:
            if (length := getattr(stream, "length", None)) is not None:
                self.size = offset + length
            while chunk := stream.read(limit or CHUNK):
                yield offset, chunk
                offset += len(chunk)

    def _from_bucket(self, offset: int, limit: int | None) -> Chunks:
        """Yield chunks by ranges, as `Bucket.open` would hold the whole file in memory."""
        name, _, key = self.location.removeprefix("s3://").partition("/")
        bucket = cast("Bucket", type(self._place)(f"s3://{name}"))
        self.size = bucket.size(key) if key else None
        if self.size is None:
            raise FileNotFoundError("there is no such file")
        while offset < self.size:
            end = min(offset + (limit or _S3_CHUNK), self.size)
            yield offset, bucket._call("cat_file", f"{name}/{key}", start=offset, end=end)
            offset = end


def first_bytes(file: RemoteFile) -> bytes:
    """Return a file's head after one try, or no bytes on an error, as from a folder's address."""
    with suppress(SourceFailed):
        return file.head(retried=False)
    return b""
