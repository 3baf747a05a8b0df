"""Progress on standard error, with the rate and the time left, and notices of a wait."""

import sys
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

from catalog.progress import ProgressCallback
from data_schema.runtime.units import size_text, time_text

# Work that may well be short shows nothing for this long.
PATIENCE_SECONDS = 2.0
_PARTS = 1_000_000
# The start of a task is often unlike the rest, so this share must be done, or this time be past.
_LEAST_SHARE, _LONG_SECONDS = 0.1, 30
# A rate is steady if its values in the two halves of the time so far are within this factor.
_STEADY = 1.5


class Progress:
    """One line that a terminal sees rewritten, and a log gets every ten seconds and at the end.

    With `if_long`, work that ends within PATIENCE_SECONDS shows nothing at all. With no `total`,
    the line has the amount done in place of the share and the time left. A total with no `unit`
    is only the most that there can be.
    """

    def __init__(
        self,
        label: str,
        total: int | None,
        *,
        unit: str = "rows",
        in_bytes: bool = False,
        shown: bool = True,
        if_long: bool = False,
    ) -> None:
        self._label, self._total, self._in_bytes = label, total, in_bytes
        self._unit = unit
        self._shown = shown and (total is None or total > 0)
        self._terminal = self._shown and sys.stderr.isatty()
        self._interval = 0.2 if self._terminal else 10
        self._done, self._mutex = 0, threading.Lock()
        self._started = time.monotonic()
        self._due = self._started + (PATIENCE_SECONDS if if_long else self._interval)
        self._silent = if_long
        self._estimate = TimeLeft(total or 0, is_bound=not unit)
        self._left: float | None = None

    def advance(self, amount: int) -> None:
        with self._mutex:
            self._done += amount
            now = time.monotonic()
            self._left = self._estimate.seconds_left(now - self._started, self._done)
            if now >= self._due:
                self._silent = False
                self._print()

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        if self._silent:
            return
        if kind is None:
            self._print()
        if self._terminal:
            print(file=sys.stderr)

    def _amount(self, amount: float) -> str:
        if self._in_bytes:
            return size_text(amount)
        if amount >= 1e6:
            return f"{amount / 1e6:,.1f} million {self._unit}"
        return f"{amount:,.0f} {self._unit}" if amount >= 10 else f"{amount:.2g} {self._unit}"

    def _print(self) -> None:
        now = time.monotonic()
        self._due = now + self._interval
        if not self._shown or self._done <= 0:
            return
        rate = self._done / max(now - self._started, 1e-6)
        if self._total is None:
            line = f"{self._label}: {self._amount(self._done)}, {self._amount(rate)}/s"
        else:
            line = f"{self._label}: {100 * self._done // self._total}%"
            if self._unit:
                line += f" of {self._amount(self._total)}, {self._amount(rate)}/s"
            if self._left is not None:
                line += f", {time_text(self._left)} left"
            elif self._done < self._total:
                line += f", {time_text(now - self._started)} so far"
        sys.stderr.write(f"\r{line:<79}" if self._terminal else f"{line}\n")
        sys.stderr.flush()


@contextmanager
def percentage(label: str) -> Iterator[ProgressCallback]:
    """Yield a progress callback for work in any unit. Long work shows its share."""
    with Progress(label, _PARTS, unit="", if_long=True) as meter:
        shown = 0

        def progress(done: int, total: int) -> None:
            nonlocal shown
            share = _PARTS * done // max(total, 1)
            meter.advance(share - shown)
            shown = share

        yield progress


class TimeLeft:
    """The time that work has left, told only once it means something.

    With `is_bound`, the work may end far short of its total, so time alone proves nothing.

    >>> estimate = TimeLeft(100, is_bound=False)
    >>> [estimate.seconds_left(seconds, 4 * seconds) for seconds in (1, 2, 3, 4)]
    [None, None, 22.0, 21.0]
    """

    def __init__(self, total: int, *, is_bound: bool) -> None:
        self._total, self._is_bound = total, is_bound
        # Times, with the work done by then. The first is the last before half the time so far.
        self._marks: deque[tuple[float, int]] = deque([(0, 0)])

    def seconds_left(self, elapsed: float, done: int) -> float | None:
        """Note the work done by now, and return the seconds left if the rate is steady."""
        marks = self._marks
        if elapsed > 1.05 * marks[-1][0]:
            marks.append((elapsed, done))
        while len(marks) > 1 and marks[1][0] <= elapsed / 2:
            marks.popleft()
        then, before = marks[0]
        if not (then and 0 < before < done < self._total):
            return None
        is_long = elapsed >= _LONG_SECONDS and not self._is_bound
        if done < _LEAST_SHARE * self._total and not is_long:
            return None
        early, late = before / then, (done - before) / (elapsed - then)
        if max(early, late) > _STEADY * min(early, late):
            return None
        return (self._total - done) * elapsed / done


def announce(text: str) -> None:
    """Write a line to standard error. In a terminal it replaces any line of progress."""
    if sys.stderr.isatty():
        text = f"\r{text:<79}"
    sys.stderr.write(f"{text}\n")
    sys.stderr.flush()


@contextmanager
def elapsed_time(label: str) -> Iterator[None]:
    """Show a terminal how long work has taken, where nothing tells how far it has come."""
    if not sys.stderr.isatty():
        yield
        return
    started, ended = time.monotonic(), threading.Event()

    def show() -> None:
        if ended.wait(PATIENCE_SECONDS):
            return
        while not ended.is_set():
            line = f"{label}: {time_text(time.monotonic() - started)} so far. Ctrl-C stops it."
            print(f"\r{line:<79}", end="", file=sys.stderr, flush=True)
            ended.wait(1)
        print(f"\r{'':<79}\r", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()
