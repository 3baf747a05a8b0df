"""Counts from formulas: nothing here enumerates what it counts."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import TypeVar

from catalog.errors import InputError, whole_number

Piece = TypeVar("Piece")

MAX_COMPUTED_N = 50


def checked_n(n: int, purpose: str = "lookups") -> int:
    """Return N as an int, if rows can be counted, listed or sampled for it."""
    n = whole_number(n, "N", 1)
    if n > MAX_COMPUTED_N:
        raise InputError(f"N = {n} is over the limit of N = {MAX_COMPUTED_N} for {purpose}.")
    return n


def top_degree(n: int) -> int:
    """Return N(N - 1)/2, the degree of the Vandermonde form."""
    return n * (n - 1) // 2


def mahonian_numbers(n: int) -> tuple[int, ...]:
    """Return how many standard forms have each degree, from 0 to N(N - 1)/2. They add up to N!.

    These are the coefficients of the q-factorial (1)(1 + q)...(1 + q + ... + q^(N-1)), which also
    count the permutations of N things by their inversions.

    Args:
        n: The number of variables N, from 1 to 50.

    Raises:
        InputError: If `n` is not a whole number in that range.

    >>> mahonian_numbers(4)
    (1, 3, 5, 6, 5, 3, 1)
    """
    return _mahonian_numbers(checked_n(n, "counting forms by degree"))


@lru_cache(maxsize=64)
def _mahonian_numbers(n: int) -> tuple[int, ...]:
    """Return the coefficients of the q-factorial, for an N that has been checked."""
    if n == 1:
        return (1,)
    # Multiplying by 1 + q + ... + q^(n-1) adds up each window of n coefficients.
    sums = list(accumulate(_mahonian_numbers(n - 1) + (0,) * (n - 1)))
    return tuple(total - (sums[d - n] if d >= n else 0) for d, total in enumerate(sums))


@lru_cache(maxsize=4)
def form_counts(n: int) -> tuple[tuple[int, ...], ...]:
    """Return the numbers of standard forms, by [height - 1][degree], for an N that is checked.

    They count permutations by the number k of their descents and by the sum of those. Putting a
    new greatest entry in either keeps k and adds 0..k to the sum, or makes one more descent and
    adds k + 1..N - 1 (Carlitz's recurrence).

    >>> form_counts(3)
    ((1, 0, 0, 0), (0, 2, 2, 0), (0, 0, 0, 1))
    """
    by_height = [[1]]
    for size in range(2, n + 1):
        # below[k + 1][size + d] counts those with k descents and a degree below d.
        rows = [[0] * len(by_height[0]), *by_height, [0] * len(by_height[0])]
        below = [list(accumulate([0] * (size + 1) + row + [0] * size)) for row in rows]
        places = range(size, size + top_degree(size) + 1)
        by_height = [
            [same[d + 1] - same[d - k] + fewer[d - k + 1] - fewer[d - size + 1] for d in places]
            for k, (fewer, same) in enumerate(pairwise(below))
        ]
    return tuple(map(tuple, by_height))


def ribbon_counts(n: int) -> tuple[tuple[int, ...], ...]:
    """Return the numbers of ribbons, or classes: item [l][d] is for height l + 1 and degree d.

    It is the coefficient of t^l q^d in the paper's R(N; q, t), the product of 1 + t q^k for k
    from 1 to N - 1: going up after box k adds one row to a `Ribbon`, and k to its degree.

    Args:
        n: The number of boxes N, from 1 to 50.

    Raises:
        InputError: If `n` is not a whole number in that range.

    >>> ribbon_counts(3)
    ((1, 0, 0, 0), (0, 1, 1, 0), (0, 0, 0, 1))
    >>> [by_degree[16] for by_degree in ribbon_counts(8)]
    [0, 0, 0, 2, 5, 1, 0, 0]
    """
    return _ribbon_counts(checked_n(n, "counting ribbons by height and degree"))


@lru_cache(maxsize=16)
def _ribbon_counts(n: int) -> tuple[tuple[int, ...], ...]:
    """Return the numbers of classes, by [height - 1][degree], for an N that has been checked."""
    size = top_degree(n) + 1
    by_height = [[0] * size for _ in range(n)]
    by_height[0][0] = 1
    for k in range(1, n):
        for power in range(k, 0, -1):
            old, lower = by_height[power], by_height[power - 1]
            old[k:] = [a + b for a, b in zip(old[k:], lower, strict=False)]
    return tuple(map(tuple, by_height))


def class_count(n: int, degree: int) -> int:
    """Return how many classes have this degree."""
    return sum(by_degree[degree] for by_degree in ribbon_counts(n))


def extend_fillings(by_rank: Sequence[int], descent: bool) -> list[int]:
    """Return a ribbon's counts of fillings, by the rank of the entry at its end, with a box more.

    Item r of `by_rank`, and of the result, counts the fillings in which r entries are less than
    the one in the end box. With `descent` the new box holds less than its neighbour.

    >>> extend_fillings([1], descent=True), extend_fillings([1, 0], descent=False)
    ([1, 0], [0, 1, 1])
    """
    if descent:
        return list(accumulate(reversed(by_rank), initial=0))[::-1]
    return list(accumulate(by_rank, initial=0))


def filling_counts(box_rows: Sequence[int]) -> Iterator[int]:
    """Yield the number of standard fillings of the first 1, 2, ... boxes, which lie in `box_rows`.

    >>> list(filling_counts((4, 4, 3, 2, 1, 1, 1, 0)))[-1]
    315
    """
    by_rank = [1]
    yield 1
    for row, following in pairwise(box_rows):
        by_rank = extend_fillings(by_rank, row > following)
        yield sum(by_rank)


def overlaps(
    pieces: Iterable[Piece], size: Callable[[Piece], int], offset: int, limit: int | None
) -> Iterator[tuple[Piece, int, int]]:
    """Yield each piece that holds some of `limit` rows after `offset`, with their start and stop.

    No piece is made after the last that is needed.

    >>> list(overlaps(["ab", "cde", "fghij"], len, 3, 4))
    [('cde', 1, 3), ('fghij', 0, 2)]
    """
    for piece in pieces if limit != 0 else ():
        length = size(piece)
        stop = length if limit is None else min(offset + limit, length)
        if offset < stop:
            yield piece, offset, stop
            if limit is not None and (limit := limit - (stop - offset)) == 0:
                return
        offset = max(offset - length, 0)
