"""Run tasks on a Dask cluster. Only task descriptions and file records cross the scheduler."""

import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from typing import Any

from builder.workers import Result, Runner, Task, attempt
from data_schema.errors import CatalogError, missing_extra
from data_schema.runtime.progress import announce

try:
    import distributed
except ImportError as error:
    raise missing_extra("Building on a cluster", "cluster") from error

CONNECT_SECONDS = 20
WATCH_SECONDS = 2.0
# N = 16 has over a million tasks, which is more than a scheduler should hold at once.
_SUBMITTED = 10_000


@contextmanager
def connect(address: str, progress: bool) -> Iterator[Runner]:
    """Yield a runner whose tasks go to the scheduler at this address."""
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise CatalogError(
            f"No Dask scheduler answers at {address}. "
            "Give the address that `dask scheduler` prints, such as tcp://node1:8786."
        ) from error
    with client:
        ended = threading.Event()
        if progress:
            has_workers = bool(client.nthreads())
            if not has_workers:
                announce(f"Waiting for workers to join {address}.")
            watched = (client, address, has_workers, ended)
            threading.Thread(target=_watch, args=watched, daemon=True).start()
        try:
            yield partial(_run, client)
        finally:
            ended.set()


def _watch(client: Any, address: str, has_workers: bool, ended: threading.Event) -> None:
    """Say so each time that the last worker leaves, as at the time limit of a batch job."""
    while not ended.wait(WATCH_SECONDS):
        with suppress(Exception, CancelledError):  # the build itself reports a lost scheduler
            before, has_workers = has_workers, bool(client.nthreads())
            if before and not has_workers and not ended.is_set():
                announce(
                    f"All workers have left. Waiting for workers to join {address}. "
                    "If you stop now, finished files are kept."
                )


def _run(
    client: Any, function: Callable[[Task], Result], tasks: Sequence[Task]
) -> Generator[tuple[Task, Result], None, None]:
    pending, submitted = enumerate(tasks), {}
    finishing = distributed.as_completed(loop=client.loop)

    def submit(count: int) -> None:
        for index, task in islice(pending, count):
            future = client.submit(attempt, function, task, pure=False, priority=-index)
            submitted[future.key] = task
            finishing.add(future)

    try:
        submit(_SUBMITTED)
        for future in finishing:
            outcome = future.result()
            if isinstance(outcome, Exception):
                break
            yield submitted.pop(future.key), outcome
            submit(1)
        else:
            return
    except (Exception, CancelledError) as error:
        raise CatalogError(
            f"The cluster failed: {str(error).splitlines()[0] if str(error) else repr(error)}\n"
            "Check that it runs and has cvforms on every node. Finished files are kept."
        ) from error
    if isinstance(outcome, FileNotFoundError):
        raise CatalogError(
            "A worker cannot find the catalog. Every node must see it at the same path."
        ) from outcome
    raise outcome
