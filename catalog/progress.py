"""How long work reports its progress to its caller."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")

# It is called with the work done, and the most that there can be.
ProgressCallback = Callable[[int, int], None]
# It is called with how much more work has been done.
AdvanceCallback = Callable[[int], None]

_STEPS = 1000  # for each stage


def no_progress(done: int, total: int) -> None:
    """Ignore a report of progress."""


def part_of(progress: ProgressCallback, before: int, size: int, total: int) -> ProgressCallback:
    """Return the callback for a part of some work, of this size and after so much of it."""
    return lambda done, steps: progress(before + size * done // steps, total)


def tallied(progress: ProgressCallback | None, total: int) -> AdvanceCallback:
    """Return the callback that adds up amounts of work, and reports each sum to `progress`."""
    done = 0

    def advance(amount: int) -> None:
        nonlocal done
        done += amount
        if progress:
            progress(done, total)

    return advance


class Stages:
    """Each of `count` loops has an equal share of the work that is reported to `progress`.

    >>> stages = Stages(2, print)
    >>> "".join(stages.through("ab", 2)), sum(stages.through([], 0))
    500 2000
    1000 2000
    2000 2000
    ('ab', 0)
    """

    def __init__(self, count: int, progress: ProgressCallback | None) -> None:
        self._before, self._total, self._progress = 0, count * _STEPS, progress

    def through(self, items: Iterable[Item], size: int) -> Iterable[Item]:
        """Return the items of the next loop, of which there are `size`."""
        return items if self._progress is None else self._reported(items, size, self._progress)

    def _reported(
        self, items: Iterable[Item], size: int, progress: ProgressCallback
    ) -> Iterator[Item]:
        """Yield the items, and report now and then how many have been taken."""
        stride = size // _STEPS + 1
        for done, item in enumerate(items, 1):
            yield item
            if done % stride == 0 and done < size:
                progress(self._before + _STEPS * done // size, self._total)
        self._before += _STEPS
        progress(self._before, self._total)
