"""The basis for a small N: in each multidegree, the candidates that raise the rank, in order.

People cite these shapes, so the order of candidates must never change. docs/format.md gives it.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from hashlib import shake_256
from itertools import count, islice
from typing import TYPE_CHECKING

from catalog.listing.enumeration import standard_forms
from catalog.shapes.blocks import Multidegree
from catalog.shapes.counting import multidegree_counts
from catalog.shapes.elimination import pivots
from catalog.text.entries import Entries

if TYPE_CHECKING:
    from catalog.shapes.values import ValueTable

# The entries of one standard form for each axis.
Shape = tuple[Entries, ...]

# The rank is complete long before this, in every multidegree within the limits.
_MOST_CANDIDATES = 16_384


def _candidates(n: int, degrees: Multidegree) -> Iterator[Shape]:
    """An endless stream of products of standard forms with these degrees, in a fixed order.

    They are drawn by a hash, which no release of any library can change.
    """
    pools = [standard_forms(n, degree) for degree in degrees]
    for k in count():
        digest = shake_256(" ".join(map(str, (n, *degrees, k))).encode()).digest(4 * len(pools))
        numbers = (int.from_bytes(digest[at : at + 4]) for at in range(0, len(digest), 4))
        yield tuple(pool[number % len(pool)] for pool, number in zip(pools, numbers, strict=True))


@lru_cache(maxsize=1)
def value_table(n: int, dim: int) -> ValueTable:
    """The table of values, with one point more than any multidegree has shapes."""
    from catalog.shapes.values import ValueTable

    return ValueTable(n, dim, max(multidegree_counts(n, dim).values()) + 1)


def chosen_shapes(n: int, degrees: Multidegree) -> list[Shape]:
    """The shapes of one multidegree, ascending: the candidates independent of those before them.

    They are compared by their values at points modulo a prime. If those are independent, so are the
    shapes over the rationals.
    """
    from flint import nmod_mat

    from catalog.shapes.values import PRIME

    wanted, values = multidegree_counts(n, len(degrees))[degrees], value_table(n, len(degrees))
    candidates = islice(_candidates(n, degrees), _MOST_CANDIDATES)
    chosen: list[tuple[Shape, list[int]]] = []
    while len(chosen) < wanted and (more := list(islice(candidates, wanted - len(chosen) + 8))):
        # The one point more than is needed would show a rank above that of the formula.
        chosen += zip(more, values.at(more, wanted + 1), strict=True)
        matrix = nmod_mat([row for _, row in chosen], PRIME).transpose()
        chosen = [chosen[at] for at in pivots(matrix)]
    if len(chosen) != wanted:
        raise AssertionError(f"{degrees} has rank {len(chosen)} where the formula gives {wanted}")
    return sorted(shape for shape, _ in chosen)
