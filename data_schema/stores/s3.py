"""A catalog in an S3 bucket. Credentials and the endpoint come from the usual AWS settings."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from http import HTTPStatus
from multiprocessing.pool import ThreadPool
from pathlib import PurePosixPath
from typing import IO, Any, TypeVar

import s3fs
from aiohttp import ClientError
from botocore.exceptions import BotoCoreError, NoCredentialsError
from botocore.exceptions import ConnectionError as NetworkFailure
from s3fs.core import S3_RETRYABLE_ERRORS

from data_schema.errors import CatalogError
from data_schema.layout import LOCK, STAGING
from data_schema.stores import Store, reason
from data_schema.stores.download import Retries
from data_schema.stores.locks import Lease, Mark

Item = TypeVar("Item")

# The client has ten connections, and the lock's beat must find one free.
_REQUESTS_AT_ONCE = 8
_SPOOLED_BYTES = 1 << 26
# Without its type, a browser downloads a file instead of showing it.
_CONTENT_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".json": "application/json",
    ".md": "text/markdown; charset=utf-8",
    ".parquet": "application/vnd.apache.parquet",
    ".sql": "text/plain; charset=utf-8",
}
_NOT_UNDERSTOOD = ("NotImplemented", "InvalidArgument", "InvalidRequest")
_REFUSALS = (HTTPStatus.PRECONDITION_FAILED, HTTPStatus.CONFLICT, HTTPStatus.NOT_IMPLEMENTED)


class _NetworkError(ConnectionError):
    """The client has tried again and again, and got no whole answer."""


class Bucket(Store):
    def __reduce__(self) -> tuple[type["Bucket"], tuple[str]]:
        return Bucket, (self.location,)  # a worker uses its own connection and credentials

    @cached_property
    def _files(self) -> s3fs.S3FileSystem:
        options = {"use_listings_cache": False, "skip_instance_cache": True}
        files = s3fs.S3FileSystem(**options)
        try:
            with suppress(OSError):
                files.call_s3("head_object", **self._object(LOCK))
        except NoCredentialsError:
            return s3fs.S3FileSystem(anon=True, **options)
        return files

    def _key(self, path: str) -> str:
        return f"{self.location.removeprefix('s3://')}/{path}"

    def _object(self, path: str) -> dict[str, str]:
        bucket, _, key = self._key(path).partition("/")
        return {"Bucket": bucket, "Key": key}

    def _call(self, method: str, *arguments: object, **options: object) -> Any:
        try:
            return getattr(self._files, method)(*arguments, **options)
        except (ClientError, NetworkFailure, *S3_RETRYABLE_ERRORS) as error:
            raise _NetworkError(
                f"the network connection to the store failed ({_one_line(error)})"
            ) from error
        except BotoCoreError as error:
            raise ConnectionError(_one_line(error)) from error

    def _request(self, path: str, method: str, **options: object) -> dict[str, Any]:
        return dict(self._call("call_s3", method, **self._object(path), **options))

    def open(self, path: str) -> IO[bytes]:
        """Fetch the whole file, of at most some tens of megabytes, in one request."""
        stream = tempfile.SpooledTemporaryFile(_SPOOLED_BYTES)  # noqa: SIM115
        stream.write(self._call("cat_file", self._key(path)))
        stream.seek(0)
        return stream

    def size(self, path: str) -> int | None:
        try:
            return self._request(path, "head_object").get("ContentLength")
        except FileNotFoundError:
            return None

    def listing(self, folder: str = "") -> Iterator[tuple[str, int]]:
        found = self._call("find", self._key(folder).rstrip("/"), detail=True)
        for key, facts in found.items():
            if key.startswith(self._key(folder)) and not key.endswith("/"):
                yield key.removeprefix(self._key("")), facts["size"]

    @contextmanager
    def creating(self, path: str) -> Iterator[IO[bytes]]:
        with tempfile.SpooledTemporaryFile(_SPOOLED_BYTES) as stream:
            yield stream
            stream.seek(0)
            self._call("pipe_file", self._key(path), stream.read(), ContentType=_type(path))

    def move(self, source: str, target: str) -> None:
        self._request(
            target,
            "copy_object",
            CopySource=self._object(source),
            ContentType=_type(target),
            MetadataDirective="REPLACE",
        )
        self._delete(source)

    def move_all(self, pairs: Sequence[tuple[str, str]], advance: Callable[[int], None]) -> None:
        _in_pool(lambda pair: self.move(*pair), pairs, advance)

    def _delete(self, path: str) -> None:
        self._request(path, "delete_object")

    def clear_staging(self) -> None:
        _in_pool(self._delete, [path for path, _ in self.listing(f"{STAGING}/")])

    @contextmanager
    def lock(self) -> Iterator[Callable[[], None]]:
        try:
            with BucketLease(self.location, partial(self._request, LOCK)).held() as confirm:
                yield confirm
        except _NetworkError as error:
            raise CatalogError(
                f"Cannot write to {self.location}: {error}.\n"
                "Check the network, then run the command again: it resumes where it stopped."
            ) from error


def _type(path: str) -> str:
    return _CONTENT_TYPES.get(PurePosixPath(path).suffix, "application/octet-stream")


def _one_line(error: BaseException) -> str:
    return " ".join(str(error).split()) or type(error).__name__


def _in_pool(
    request: Callable[[Item], None],
    items: Iterable[Item],
    advance: Callable[[int], None] = lambda count: None,
) -> None:
    with ThreadPool(_REQUESTS_AT_ONCE) as pool:  # its threads do not hold up Ctrl-C
        for _ in pool.imap_unordered(request, items):
            advance(1)


class BucketLease(Lease):
    """A lease in a bucket, which conditional writes make exclusive.

    `request` calls a method of the S3 API on the lock object.
    """

    def __init__(self, location: str, request: Callable[..., dict[str, Any]]) -> None:
        super().__init__(location)
        self._request = request
        self._quoted = True

    def look(self) -> Mark | None:
        try:
            head = self._request("head_object")
        except FileNotFoundError:
            return None
        metadata = {name.lower(): value for name, value in head.get("Metadata", {}).items()}
        return Mark(metadata.get("owner", ""), head["ETag"])

    def free(self) -> None:
        self._request("delete_object")

    def write(self, seen: Mark | None) -> bool:
        retries, respelled = Retries(), False
        while True:
            try:
                self._put(seen)
                return True
            except OSError as error:
                status, code = _answer(error)
                if status not in _REFUSALS and code not in (*_NOT_UNDERSTOOD, "NoSuchKey"):
                    raise
                if (mark := self.look()) != seen:
                    # If it is ours, the reply to our write was lost, and the repeat was refused.
                    return self.is_ours(mark)
                if status == HTTPStatus.CONFLICT:  # it met another request, and may be repeated
                    if not retries.wait(error):
                        raise self._unsupported(status, error) from error
                elif seen is not None and not respelled:
                    # The condition holds and is refused. Ceph wants the ETag without its quotes.
                    self._quoted, respelled = not self._quoted, True
                else:
                    raise self._unsupported(status, error) from error

    def _put(self, seen: Mark | None) -> None:
        if seen is None:
            condition = {"IfNoneMatch": "*"}
        else:
            condition = {"IfMatch": seen.version if self._quoted else seen.version.strip('"')}
        metadata = {"owner": self.owner}
        self._request("put_object", Body=self.fresh_text(), Metadata=metadata, **condition)

    def _unsupported(self, status: int | None, error: OSError) -> CatalogError:
        return CatalogError(
            f"Writing to {self.location} needs conditional writes (If-Match and If-None-Match), "
            f"and the store answers {status}: {reason(error)}.\n"
            "Build or pull into a folder, and upload that with the store's own tool."
        )


def _answer(error: OSError) -> tuple[int | None, str | None]:
    """Return the HTTP status and S3's error code. s3fs gives many of them one errno."""
    response = getattr(error.__cause__, "response", None) or {}
    status = response.get("ResponseMetadata", {}).get("HTTPStatusCode")
    return status, response.get("Error", {}).get("Code")
