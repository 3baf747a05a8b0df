"""Run tasks in threads, or in worker processes that cannot outlive their parent.

The standard pools leave workers behind when the parent is killed, and re-import the caller's
script. These workers are fresh interpreters that exit as soon as their input pipe closes.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module
from multiprocessing.pool import ThreadPool
from typing import Any, Protocol, TypeVar

from catalog.errors import InputError, whole_number
from data_schema.errors import CatalogError
from data_schema.runtime import load_less, usable_cores

Task = TypeVar("Task")
Result = TypeVar("Result")

MAX_JOBS = 1024
# Below this, starting workers takes longer than the work.
_ROWS_WORTH_WORKERS = 1 << 20
# Or Arrow and glibc would give memory back after each row group, only to ask for it again.
_KEEP_MEMORY = {
    "ARROW_DEFAULT_MEMORY_POOL": "system",
    "MALLOC_TRIM_THRESHOLD_": str(1 << 28),
    "MALLOC_MMAP_THRESHOLD_": str(1 << 25),
}
# A BLAS that is built on OpenMP heeds only this. So does Arrow, so the command itself goes without.
_ONE_THREAD = {"OMP_NUM_THREADS": "1"}


def job_count(jobs: int | None) -> int:
    """Return the number of workers: by default one for each core that this process may use."""
    if jobs is None:
        return usable_cores()
    if (jobs := whole_number(jobs, "The number of jobs", 1)) > MAX_JOBS:
        raise InputError(f"{jobs} jobs is over the limit of {MAX_JOBS}. Use one for each core.")
    return jobs


class Runner(Protocol):
    def __call__(
        self, function: Callable[[Task], Result], tasks: Sequence[Task]
    ) -> Generator[tuple[Task, Result], None, None]:
        """Yield each task with its result as it ends. Closing the generator stops the work."""


def threads(count: int) -> Runner:
    """Return a runner for tasks that wait or hash, and so release the interpreter lock."""
    return partial(_in_threads, count)


def processes(jobs: int, rows: int) -> Runner:
    """Return a runner for tasks that compute, with this many rows between them."""
    return partial(_in_processes, jobs if rows >= _ROWS_WORTH_WORKERS else 1)


def _in_threads(
    count: int, function: Callable[[Task], Result], tasks: Sequence[Task]
) -> Generator[tuple[Task, Result], None, None]:
    with ThreadPool(count) as pool:  # unlike an executor's, its threads do not hold up Ctrl-C
        yield from pool.imap_unordered(lambda task: (task, function(task)), tasks)


def _in_processes(
    jobs: int, function: Callable[[Task], Result], tasks: Sequence[Task]
) -> Generator[tuple[Task, Result], None, None]:
    if jobs == 1:
        yield from ((task, function(task)) for task in tasks)
        return
    pending, path = iter(tasks), os.pathsep.join(map(str, filter(None, sys.path)))
    outcomes: queue.SimpleQueue[tuple[Task, Any]] = queue.SimpleQueue()
    workers: list[tuple[subprocess.Popen[bytes], threading.Thread]] = []
    try:
        for _ in range(min(jobs, len(tasks))):
            process = subprocess.Popen(
                [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**_KEEP_MEMORY, **_ONE_THREAD, **os.environ, "PYTHONPATH": path},
                start_new_session=True,  # Ctrl-C is for the parent to handle
            )
            feeder = threading.Thread(target=_feed, args=(process, function, pending, outcomes))
            workers.append((process, feeder))
            feeder.start()
        for _ in tasks:
            task, outcome = outcomes.get()
            if isinstance(outcome, Exception):
                raise outcome
            yield task, outcome
    finally:
        for process, _ in workers:
            process.kill()
        for process, feeder in workers:
            feeder.join()
            process.wait()


def _feed(
    process: subprocess.Popen[bytes],
    function: Callable[[Task], Any],
    pending: Iterator[Task],
    outcomes: queue.SimpleQueue[tuple[Task, Any]],
) -> None:
    assert process.stdin and process.stdout
    with suppress(BrokenPipeError), process.stdin, process.stdout:
        for task in pending:
            try:
                pickle.dump((function, task), process.stdin)
                process.stdin.flush()
                outcomes.put((task, pickle.load(process.stdout)))
            except Exception:
                message = (
                    "A worker process died. Run the command again, "
                    "with fewer --jobs if memory is short: finished files are kept."
                )
                outcomes.put((task, CatalogError(message)))
                return


def attempt(function: Callable[[Task], Result], task: Task) -> Result | Exception:
    """Return a task's result or its own error, to tell that from a failure of the worker."""
    try:
        return function(task)
    except Exception as error:
        return error


def serve() -> None:
    """Run the tasks that come on standard input, until it closes: a worker's main loop."""
    load_less()
    # On Windows, loading a native library can hang while another thread waits on standard input.
    for library in ("numpy", "pyarrow.parquet"):
        import_module(library)
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    requests: queue.SimpleQueue[tuple[Callable[[Any], Any], Any]] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        outcome = attempt(*requests.get())
        with suppress(BrokenPipeError):
            pickle.dump(outcome, answers)
            answers.flush()
