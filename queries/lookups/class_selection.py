"""From the filters of `classes` to the classes that pass them, by counting alone."""

from dataclasses import dataclass, replace

from catalog.classes import Class
from catalog.counting import checked_n, ribbon_counts, top_degree
from catalog.errors import whole_number
from catalog.text.numerals import Degrees
from queries.lookups.selection import select_degrees
from queries.lookups.windows import Window


@dataclass(frozen=True)
class ClassSelection:
    """A window on the classes with these degrees and, unless it is None, this height."""

    n: int
    degrees: list[int]
    height: int | None
    window: Window
    notes: tuple[str, ...]

    def narrowed(self, offset: int, limit: int | None) -> "ClassSelection":
        window = self.window.narrowed(offset, limit, "classes")
        return replace(self, window=window, notes=self.notes + window.notes)

    def start(self) -> Class | None:
        """The first class of a window that skips some, and otherwise None."""
        if self.window.start == 0 or self.window.size == 0:
            return None
        tops = _first_entries(self.n, self.height)
        groups = [((d, top), _count(self.n, top, d)) for d in self.degrees for top in tops]
        (degree, top), index, _ = next(self.window.cut(groups))
        return _class_at(self.n, top, degree, index)


def select_classes(n: int, degree: Degrees | None, height: int | None) -> ClassSelection:
    n = checked_n(n)
    degrees, notes = select_degrees(n, degree)
    if height is not None:
        height = whole_number(height, "The height, which is the number of rows,", 1)
        if height > n:
            notes += (f"For N = {n}, heights run from 1 to {n}.",)
    counts = ribbon_counts(n)
    total = sum(counts[top][d] for top in _first_entries(n, height) for d in degrees)
    return ClassSelection(n, degrees, height, Window(0, total, ()), notes)


def _first_entries(n: int, height: int | None) -> list[int]:
    """The entries that a class of this height can begin with, descending."""
    return [top for top in reversed(range(n)) if height in (None, top + 1)]


def _count(n: int, top: int, degree: int) -> int:
    """The number of classes in n variables with this first entry and this degree."""
    return ribbon_counts(n)[top][degree] if top < n and 0 <= degree <= top_degree(n) else 0


def _class_at(n: int, top: int, degree: int, index: int) -> Class:
    """The class at `index` among those with this first entry and degree, in descending order.

    What follows an entry is a class in fewer variables, which begins with that entry or one less.

    >>> [str(_class_at(6, 2, 6, index)) for index in range(2)]
    ['(2 2 1 1 0 0)', '(2 1 1 1 1 0)']
    """
    entries = [top]
    for left in range(n - 1, 0, -1):
        degree -= top
        if index >= (level := _count(left, top, degree)):
            index, top = index - level, top - 1
        entries.append(top)
    return Class(entries)
