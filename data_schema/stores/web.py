"""A catalog on any static web server, even one that compresses though it is asked not to."""

import errno
import gzip
import re
import zlib
from collections.abc import Callable
from functools import partial
from http import HTTPStatus
from http.client import HTTPException, HTTPResponse, IncompleteRead
from io import RawIOBase
from typing import IO, Any, NamedTuple, cast
from urllib.error import HTTPError
from urllib.parse import quote, urlsplit
from urllib.request import Request, urlopen

from data_schema.errors import CatalogError
from data_schema.runtime.units import size_text
from data_schema.stores import Source
from data_schema.stores.download import Retries
from data_schema.stores.rate_limits import asked_seconds, gate_of, is_limit

_TIMEOUT_SECONDS = 30
# These numbers make a FileNotFoundError or a PermissionError, which are not retried.
_ERRNOS = {404: errno.ENOENT, 410: errno.ENOENT, 401: errno.EACCES, 403: errno.EACCES}
_GZIP = {"gzip", "x-gzip"}
_UNREADABLE = {"br", "compress", "deflate", "zstd"}
_GZIP_START = b"\x1f\x8b"
# What is read in one piece is a manifest, and that of N = 16 is a third of this.
MAX_WHOLE_BYTES = 10**9


class Web(Source):
    """It needs only GET. A server that honours Range also spares restarting a broken file."""

    def open(self, path: str) -> IO[bytes]:
        return self.resume(path, 0)[0]

    def resume(self, path: str, offset: int) -> tuple[IO[bytes], int]:
        try:
            response = self._answer(path, offset)
        except _PastTheEnd:
            return self.resume(path, 0)
        if response.status == HTTPStatus.PARTIAL_CONTENT:
            if (held := _range_of(response)) and held.start == offset:
                ranges = _Ranges(response, held, partial(self._answer, path))
                return cast("IO[bytes]", ranges), offset
            if offset:
                response.close()
                return self.resume(path, 0)
        try:
            return decode_response(response, self.location), 0
        except HTTPException as error:
            raise ConnectionError("the server gave no valid answer") from error

    def _answer(self, path: str, offset: int) -> HTTPResponse:
        """Ask for a file from `offset` on, and again after each pause that the host wants."""
        base = urlsplit(self.location)
        url = base._replace(path=quote(f"{base.path}/{path}", safe="/%=~+:@,;")).geturl()
        headers = {"User-Agent": "cvforms"}
        if offset:
            headers["Range"] = f"bytes={offset}-"
        gate = gate_of(base.netloc)
        while True:
            gate.wait()
            try:
                request = Request(url, headers=headers)
                response: HTTPResponse = urlopen(request, timeout=_TIMEOUT_SECONDS)
            except HTTPError as error:
                error.close()
                if not is_limit(error.code, error.headers):
                    raise _refusal(error, offset) from None
                gate.refused(error.code, asked_seconds(error.headers))
            except HTTPException as error:
                raise ConnectionError("the server gave no valid answer") from error
            else:
                gate.served()
                return response

    def read(self, path: str) -> bytes:
        retries = Retries()
        while True:
            try:
                return super().read(path)
            except IncompleteRead:
                failure: OSError = ConnectionError("the connection was dropped")
            except OSError as error:
                failure = error
            if not retries.wait(failure):
                raise failure


class _PastTheEnd(OSError):
    """The file has no byte at the offset that was asked for."""


def _refusal(error: HTTPError, offset: int) -> OSError:
    message = f"the server answers {error.code} {error.reason}"
    if offset and error.code == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
        return _PastTheEnd(errno.EIO, message)
    if error.code >= HTTPStatus.INTERNAL_SERVER_ERROR:
        return ConnectionError(errno.EIO, message)
    return OSError(_ERRNOS.get(error.code, errno.EIO), message)


class _Range(NamedTuple):
    start: int
    # Of the whole file, if the server tells it.
    size: int | None


def _range_of(response: HTTPResponse) -> _Range | None:
    """Return where a partial answer lies in its file, or None, as for compressed bytes."""
    header = response.headers.get("Content-Range", "").strip()
    found = re.fullmatch(r"bytes[ =](\d{1,20})-\d+/(?:(\d{1,20})|\*)", header, re.IGNORECASE)
    if not found or response.status != HTTPStatus.PARTIAL_CONTENT or compressions(response):
        return None
    return _Range(int(found[1]), int(found[2]) if found[2] else None)


class _Ranges(RawIOBase):
    """A file from some offset to its end, though each answer may hold only a part of that."""

    def __init__(
        self, first: HTTPResponse, held: _Range, answer: Callable[[int], HTTPResponse]
    ) -> None:
        self._response, self._held, self._answer, self._offset = first, held, answer, held.start

    @property
    def length(self) -> int | None:
        """The bytes that are still to come, as a response has it."""
        return None if self._held.size is None else self._held.size - self._offset

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not (count := self._response.readinto(buffer)):
            if self.length == 0 or not self._go_on():
                break
        self._offset += count
        return count

    def _go_on(self) -> bool:
        """Ask for the rest, and say whether there is any."""
        if self._offset == self._held.start:
            raise ConnectionError("the connection was dropped")
        self._response.close()
        try:
            self._response = self._answer(self._offset)
        except _PastTheEnd:
            if self._held.size is None:
                return False
            raise
        if not (held := _range_of(self._response)) or held.start != self._offset:
            raise ConnectionError("the server sends another part than was asked for")
        self._held = held
        return True

    def close(self) -> None:
        super().close()
        self._response.close()


def compressions(response: HTTPResponse) -> set[str]:
    """Return the compressions that a response's Content-Encoding names.

    Servers also put words there that leave the bytes as they are, such as "aws-chunked".
    """
    words = response.headers.get("Content-Encoding", "").lower().replace(",", " ").split()
    return (_GZIP | _UNREADABLE).intersection(words)


def decode_response(response: HTTPResponse, location: str) -> IO[bytes]:
    """Return the file that a response carries from its start, uncompressed."""
    names = compressions(response)
    if unreadable := names & _UNREADABLE:
        response.close()
        raise CatalogError(
            f"{location} forces `Content-Encoding: {min(unreadable)}`, which cvforms cannot "
            "decode. Ask its owner to serve the files as they are, or with gzip."
        )
    if names and _GZIP_START.startswith(response.peek(2)[:2]):  # the label alone may be false
        return cast("IO[bytes]", _Gunzipped(response, location))
    return response


class _Gunzipped(gzip.GzipFile):
    """Like the response that it wraps, it cannot seek, and fails with an OSError."""

    def __init__(self, response: HTTPResponse, location: str) -> None:
        super().__init__(fileobj=response, mode="rb")
        self._response, self._location = response, location

    def read(self, size: int | None = -1) -> bytes:
        try:
            if size is not None and size >= 0:
                return super().read(size)
            content = bytearray()
            while chunk := super().read(1 << 20):
                content += chunk
                if len(content) > MAX_WHOLE_BYTES:
                    raise CatalogError(
                        f"{self._location} sends a file that unpacks to over "
                        f"{size_text(MAX_WHOLE_BYTES)}, which no manifest does. Check the address."
                    )
            return bytes(content)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise ConnectionError("its compressed stream is cut short or garbled") from error

    def seekable(self) -> bool:
        return False

    def close(self) -> None:
        super().close()
        self._response.close()
