"""One large file at a URL. Unlike a catalog's files, it has no record of its size and hash."""

import os
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, suppress
from http.client import HTTPException
from io import BytesIO
from typing import IO, TYPE_CHECKING, cast
from urllib.parse import urlsplit

from data_schema.errors import CatalogError
from data_schema.stores import Source, reason
from data_schema.stores.download import Retries
from data_schema.stores.signatures import HEAD_BYTES
from data_schema.stores.web import Web

if TYPE_CHECKING:
    from data_schema.stores.s3 import Bucket

_Chunks = Generator[tuple[int, bytes], None, None]

_WEB_CHUNK = 1 << 18
_S3_CHUNK = 1 << 24  # each is a request


class RemoteFile:
    """The file at the very address of a web or S3 source, which is otherwise taken for a folder."""

    def __init__(self, place: Source) -> None:
        self._place = place
        self.location = place.location
        # It is known after the first answer, if the server tells it.
        self.size: int | None = None

    def head(self, *, retried: bool) -> bytes:
        """Return the file's first bytes, or raise OSError."""
        head = BytesIO()
        for offset, chunk in self._chunks(0, HEAD_BYTES, retried):
            head.seek(offset)
            head.write(chunk)
        return head.getvalue()

    def download(self, target: IO[bytes], advance: Callable[[int], None]) -> None:
        """Add the rest of the file to `target`, which holds a start of it."""
        furthest = target.seek(0, os.SEEK_END)
        if furthest == self.size:
            return
        for offset, chunk in self._whole_from(furthest):
            target.seek(offset)
            target.write(chunk)
            advance(max(0, target.tell() - furthest))
            furthest = max(furthest, target.tell())
        target.truncate()

    def failure(self, error: OSError) -> CatalogError:
        return CatalogError(
            f"Cannot fetch {self.location}: {reason(error)}.\nCheck the address, and try again."
        )

    def _whole_from(self, offset: int) -> Iterator[tuple[int, bytes]]:
        """Yield the chunks from `offset` on. The source's errors become CatalogError.

        That tells them from the errors of the disk that is written to.
        """
        try:
            yield from self._chunks(offset, None, retried=True)
        except OSError as error:
            raise self.failure(error) from None

    def _chunks(self, offset: int, limit: int | None, retried: bool) -> Iterator[tuple[int, bytes]]:
        """Yield chunks with their offsets, which go back to 0 where a server cannot resume."""
        retries, furthest = Retries(), offset
        read = self._from_web if isinstance(self._place, Web) else self._from_bucket
        while True:
            try:
                with closing(read(offset, limit)) as chunks:
                    for start, chunk in chunks:
                        yield start, chunk
                        offset = start + len(chunk)
                        if limit is not None and offset >= limit:
                            return
                        if offset > furthest:
                            furthest = offset
                            retries.reset()
                if self.size is None or offset >= self.size:
                    return
                raise ConnectionError("the connection was dropped")
            except (OSError, HTTPException, EOFError) as error:
                failure = error if isinstance(error, OSError) else ConnectionError(reason(error))
                if not retried:
                    raise failure from None
                retries.wait_or_raise(failure)

    def _from_web(self, offset: int, limit: int | None) -> _Chunks:
        url = urlsplit(self.location)
        folder, _, name = url.path.rpartition("/")
        stream, offset = Web(url._replace(path=folder).geturl()).resume(name, offset)
        with stream:
            if (length := getattr(stream, "length", None)) is not None:
                self.size = offset + length
            while chunk := stream.read(limit or _WEB_CHUNK):
                yield offset, chunk
                offset += len(chunk)

    def _from_bucket(self, offset: int, limit: int | None) -> _Chunks:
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
    with suppress(OSError):
        return file.head(retried=False)
    return b""
