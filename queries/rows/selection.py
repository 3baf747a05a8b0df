"""The rows that a lookup is to give, as ranges. They are found by counting, before any is made."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import Generic, Self, TypeVar

from catalog.counting import overlaps
from catalog.errors import whole_number
from queries.rows import offset_notes

Group = TypeVar("Group")
# A group of consecutive rows, such as those of one degree, and the range start..stop - 1 in it.
Span = tuple[Group, int, int]


@dataclass(frozen=True)
class Selection(Generic[Group]):
    """Some rows of one N, in their table's order. `noun` is what a note calls them."""

    n: int
    noun: str
    spans: tuple[Span[Group], ...]
    notes: tuple[str, ...]

    @property
    def size(self) -> int:
        """The number of rows."""
        return sum(stop - start for _, start, stop in self.spans)

    def narrow(self, offset: int, limit: int | None) -> Self:
        """Return the selection of at most `limit` of these rows, after their first `offset`."""
        offset = whole_number(offset, "The offset")
        limit = None if limit is None else whole_number(limit, "The limit")
        kept = overlaps(self.spans, lambda span: span[2] - span[1], offset, limit)
        spans = tuple((group, base + start, base + stop) for (group, base, _), start, stop in kept)
        notes = self.notes + offset_notes(self.size, offset, self.noun)
        return replace(self, spans=spans, notes=notes)


def split_range(
    counts: Iterable[tuple[Group, int]], start: int, stop: int
) -> Iterator[Span[Group]]:
    """Yield the spans that make up the rows start..stop - 1 of groups that have these counts.

    >>> list(split_range([("a", 2), ("b", 3), ("c", 5)], 3, 7))
    [('b', 1, 3), ('c', 0, 2)]
    """
    for (group, _), first, last in overlaps(counts, itemgetter(1), start, stop - start):
        yield group, first, last
