"""Copy one file from a source: retried, resumed, and checked against its record."""

import time
from collections.abc import Callable, Iterator
from http.client import HTTPException
from typing import IO

from data_schema.errors import CatalogError
from data_schema.manifest import Record
from data_schema.stores import Source, reason, sha256
from data_schema.stores.signatures import HEAD_BYTES, explain_placeholder, is_pointer

CONNECTIONS = 4
_CHUNK = 1 << 18
PAUSES = (0.1, 0.5, 2, 5)  # seconds before each further try
_FINAL = (FileNotFoundError, NotADirectoryError, PermissionError)


class _SourceFailed(Exception):
    """It wraps the source's OSError, to tell it from one of the disk that is written to."""

    def __init__(self, error: OSError) -> None:
        self.error = error


class _Placeholder(OSError):
    """A page came in place of the file, perhaps only this once. It holds the cause and the cure."""


def download(
    source: Source,
    record: Record,
    target: IO[bytes],
    advance: Callable[[int], None] = lambda size: None,
) -> None:
    """Fill an empty `target`. A try that gets further than all before it is not counted."""
    retries, furthest = Retries(), 0
    while True:
        try:
            for offset, chunk in _chunks(source, record, target.tell()):
                target.seek(offset)
                target.write(chunk)
                if target.tell() > furthest:
                    advance(target.tell() - furthest)
                    furthest = target.tell()
                    retries.reset()
            _check(source, record, target)
            return
        except _SourceFailed as failure:
            try:
                retries.wait_or_raise(failure.error)
            except OSError as error:
                raise _download_error(source, record, error) from None


def _download_error(source: Source, record: Record, error: OSError) -> CatalogError:
    if isinstance(error, _Placeholder):
        return CatalogError(f"Cannot fetch a file from {source.location}.\n{error}")
    cure = "Try again, or ask its owner to run `cvforms verify`."
    if isinstance(getattr(error, "reason", error), ConnectionError | TimeoutError):
        cure = "The network or the host is at fault: try again later."
    return CatalogError(
        f"Cannot fetch {record.path} from {source.location}: {reason(error)}.\n"
        f"Finished files are kept. {cure}"
    )


def _chunks(source: Source, record: Record, offset: int) -> Iterator[tuple[int, bytes]]:
    """Yield a file's chunks with their offsets. They start at `offset`, or else at 0."""
    try:
        stream, offset = source.resume(record.path, offset)
        with stream:
            while offset < record.size and (
                chunk := stream.read(min(_CHUNK, record.size - offset))
            ):
                yield offset, chunk
                offset += len(chunk)
    except OSError as error:
        raise _SourceFailed(error) from error
    except HTTPException as error:
        raise _SourceFailed(ConnectionError(reason(error))) from error


def _check(source: Source, record: Record, target: IO[bytes]) -> None:
    """Raise unless `target` is right. A short file is left to resume, a wrong one emptied."""
    size = target.tell()
    target.seek(0)
    if size == record.size and sha256(target) == record.sha256:
        return
    target.seek(0)
    head = target.read(HEAD_BYTES)
    explanation = explain_placeholder(head, record.path, source.location)
    if size < record.size and explanation is None:
        target.seek(size)
        raise _SourceFailed(OSError("it ends early"))
    target.truncate(target.seek(0))
    if explanation is None:
        raise _SourceFailed(OSError("it does not match its hash, so that copy may be damaged"))
    if is_pointer(head):
        raise _download_error(source, record, _Placeholder(explanation))
    raise _SourceFailed(_Placeholder(explanation))


class Retries:
    """The tries that are left for one transfer."""

    def __init__(self) -> None:
        self._failures = 0

    def wait_or_raise(self, error: OSError) -> None:
        """Pause before the next try, or raise the error if another try would be in vain."""
        if isinstance(error, _FINAL) or self._failures == len(PAUSES):
            raise error
        time.sleep(PAUSES[self._failures])
        self._failures += 1

    def reset(self) -> None:
        """Forget the failures so far, as the transfer has got further."""
        self._failures = 0
