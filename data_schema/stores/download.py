"""Copy one file from a source: retried, resumed, and checked against any record."""

import time
from collections.abc import Callable, Generator
from functools import partial
from http.client import HTTPException
from typing import IO

from catalog.progress import AdvanceCallback
from data_schema.errors import CatalogError
from data_schema.manifest import Record
from data_schema.stores import Source, reason, sha256
from data_schema.stores.signatures import HEAD_BYTES, explain_placeholder, is_pointer

CONNECTIONS = 4
CHUNK = 1 << 18
PAUSES = (0.1, 0.5, 2, 5)  # seconds before each further try
_FINAL = (FileNotFoundError, NotADirectoryError, PermissionError)
# Pieces of a file, each with its offset. That goes back to 0 where a server cannot resume.
Chunks = Generator[tuple[int, bytes], None, None]


class SourceFailed(Exception):
    """It wraps the source's OSError, to tell it from one of the disk that is written to."""

    def __init__(self, error: OSError) -> None:
        self.error = error


class _Placeholder(OSError):
    """A page came in place of the file, perhaps only this once. It holds the cause and the cure."""


def transfer(
    chunks_from: Callable[[int], Chunks],
    target: IO[bytes],
    advance: AdvanceCallback = lambda size: None,
    *,
    check: Callable[[], None] = lambda: None,
    retried: bool = True,
) -> None:
    """Write a file's chunks from where `target` stands, then `check` it, or raise SourceFailed.

    A try that gets further than all before it is not counted.
    """
    retries, furthest = Retries(), target.tell()
    while True:
        try:
            for offset, chunk in _with_failures_wrapped(chunks_from(target.tell())):
                target.seek(offset)
                target.write(chunk)
                if target.tell() > furthest:
                    advance(target.tell() - furthest)
                    furthest = target.tell()
                    retries = Retries()
            check()
            return
        except SourceFailed as failure:
            if not (retried and retries.wait(failure.error)):
                raise


def _with_failures_wrapped(chunks: Chunks) -> Chunks:
    try:
        yield from chunks
    except OSError as error:
        raise SourceFailed(error) from error
    except (HTTPException, EOFError) as error:
        raise SourceFailed(ConnectionError(reason(error))) from error


def download(
    source: Source, record: Record, target: IO[bytes], advance: AdvanceCallback = lambda size: None
) -> None:
    """Fill an empty `target` with the file of this record, or raise CatalogError."""
    check = partial(_check, source, record, target)
    try:
        transfer(partial(_chunks, source, record), target, advance, check=check)
    except SourceFailed as failure:
        raise _download_error(source, record, failure.error) from None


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


def _chunks(source: Source, record: Record, offset: int) -> Chunks:
    stream, offset = source.resume(record.path, offset)
    with stream:
        while offset < record.size and (chunk := stream.read(min(CHUNK, record.size - offset))):
            yield offset, chunk
            offset += len(chunk)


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
        raise SourceFailed(OSError("it ends early"))
    target.truncate(target.seek(0))
    if explanation is None:
        raise SourceFailed(OSError("it does not match its hash, so that copy may be damaged"))
    if is_pointer(head):
        raise _download_error(source, record, _Placeholder(explanation))
    raise SourceFailed(_Placeholder(explanation))


class Retries:
    """The tries that are left for one transfer."""

    def __init__(self) -> None:
        self._pauses = list(PAUSES)

    def wait(self, error: OSError) -> bool:
        """Pause before the next try, or return False if another try would be in vain."""
        if isinstance(error, _FINAL) or not self._pauses:
            return False
        time.sleep(self._pauses.pop(0))
        return True
