"""Standard tableaux drawn exactly uniformly. Only integers are used, so nothing is rounded."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from random import Random

from catalog.counting import mahonian_numbers
from catalog.tableaux import Tableau


def below(bound: int, random: Random) -> int:
    """Return a uniform integer below `bound`. Unlike `randrange`, the method is ours to keep."""
    while (drawn := random.getrandbits(bound.bit_length())) >= bound:
        pass
    return drawn


def weighted(sums: Sequence[int], random: Random) -> int:
    """Return an index, with chances in proportion to the weights that have these running sums."""
    return bisect_right(sums, below(sums[-1], random))


def random_rises(n: int, degree: int, random: Random) -> list[int]:
    """Return a uniform tableau among those of a degree, as what N, ..., 2 add to its major index.

    The m places at which m can be put into a permutation of 1..m - 1 raise its major index by
    0, ..., m - 1, each once. So the rise r has the weight M(m - 1, degree - r), a Mahonian number.
    With S(d) = M(m - 1, 0) + ... + M(m - 1, d - 1), the rises up to r together have the weight
    S(degree + 1) - S(degree - r).
    """
    rises = []
    for totals, sums in _weights(n):
        left = bisect_left(sums, sums[degree + 1] - below(totals[degree], random)) - 1
        rises.append(degree - left)
        degree = left
    return rises


@cache
def _weights(n: int) -> list[tuple[Sequence[int], Sequence[int]]]:
    """Return for m = N, ..., 2 the Mahonian numbers M(m, d) and the sums S(d) of `random_rises`."""
    return [
        (mahonian_numbers(m), list(accumulate(mahonian_numbers(m - 1) + (0,) * m, initial=0)))
        for m in range(n, 1, -1)
    ]


def tableau_of_rises(rises: Sequence[int]) -> Tableau:
    """Return the word (1) with 2, ..., N put in, each where it raises the major index by its rise.

    >>> tableau_of_rises([1, 0])
    Tableau([3, 1, 2])
    """
    word = [1]
    for m, rise in enumerate(reversed(rises), 2):
        inside = range(1, m - 1)
        descents = [i for i in reversed(inside) if word[i - 1] > word[i]]
        ascents = [i for i in inside if word[i - 1] < word[i]]
        place_by_rise = [m - 1, *descents, 0, *ascents]
        word.insert(place_by_rise[rise], m)
    return Tableau(word)
