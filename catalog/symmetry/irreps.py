"""Irreps, each named by a partition of N. [N] is the trivial one, and [1 ... 1] the sign."""

from collections.abc import Iterator
from functools import lru_cache
from math import factorial, prod

from catalog.errors import InputError
from catalog.text.entries import Entries, Spelling, parens, parse_entries
from catalog.text.pasting import tidy
from catalog.text.wrappers import unwrap

# A partition of N, greatest part first.
Irrep = tuple[int, ...]


def partitions_of(total: int, largest: int | None = None) -> Iterator[tuple[int, ...]]:
    """Yield the partitions of `total` with no part over `largest`, descending.

    >>> list(partitions_of(4))
    [(4,), (3, 1), (2, 2), (2, 1, 1), (1, 1, 1, 1)]
    """
    if total == 0:
        yield ()
    for part in range(min(total, largest or total), 0, -1):
        yield from ((part, *rest) for rest in partitions_of(total - part, part))


def parse_irrep(spelling: Spelling, n: int) -> Irrep:
    """Return the partition of `n` that is spelled. Joined digits are one part only if that is N.

    >>> parse_irrep("311", 5), parse_irrep("[11]", 2), parse_irrep("[11]", 11)
    ((3, 1, 1), (1, 1), (11,))
    """
    if isinstance(spelling, str) and unwrap(tidy(spelling)) == str(n):
        return (n,)
    parts = parse_entries(spelling, "partition")
    ordered = tuple(sorted(filter(None, parts), reverse=True))
    if sum(parts) != n:
        raise InputError(
            f"An irrep is a partition of N = {n}, but {parens(parts)} adds up to {sum(parts)}. "
            "Write its parts with commas, greatest first, as in 3,1,1."
        )
    if parts[: len(ordered)] != ordered:
        raise InputError(f"An irrep's parts descend: write {parens(ordered)}, not {parens(parts)}.")
    return ordered


def young_tableaux(irrep: Irrep) -> list[Entries]:
    """Return the standard Young tableaux of a shape, each as the rows of 1, ..., N, ascending.

    >>> young_tableaux((2, 1))
    [(0, 0, 1), (0, 1, 0)]
    """
    words: list[Entries] = [()]
    for _ in range(sum(irrep)):
        words = [
            (*word, row)
            for word in words
            for row, length in enumerate(irrep)
            if word.count(row) < (min(length, word.count(row - 1)) if row else length)
        ]
    return words


def conjugate(irrep: Irrep) -> Irrep:
    """Return the lengths of the diagram's columns. It is the irrep times the sign.

    >>> conjugate((3, 1))
    (2, 1, 1)
    """
    return tuple(sum(part > column for part in irrep) for column in range(irrep[0]))


def hook_lengths(irrep: Irrep) -> list[int]:
    """Return for each box how many boxes lie to its right or below it, itself included.

    >>> hook_lengths((3, 1))
    [4, 2, 1, 1]
    """
    heights = conjugate(irrep)
    return [
        (length - column) + (heights[column] - row) - 1
        for row, length in enumerate(irrep)
        for column in range(length)
    ]


@lru_cache(maxsize=1 << 14)
def dimension(irrep: Irrep) -> int:
    """Return an irrep's dimension: N! over the product of the hook lengths.

    >>> dimension((3, 1))
    3
    """
    return factorial(sum(irrep)) // prod(hook_lengths(irrep))
