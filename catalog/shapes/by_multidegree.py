"""The rule that chooses the shapes a whole multidegree at a time, for a small N.

They are the candidates that raise the rank, when evaluated at fixed points modulo a prime.
People cite these shapes, so the order of candidates must never change. docs/format.md gives it.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from hashlib import shake_256
from itertools import combinations, count, islice, permutations
from math import factorial

import numpy as np
from flint import nmod_mat

from catalog.kernels.arrays import Array, Bytes
from catalog.kernels.elimination import pivots
from catalog.permutations import permutation_sign
from catalog.ranking import standard_forms
from catalog.shapes.blocks import Multidegree, Shape, multidegree_counts
from catalog.text.entries import Entries

# The rank is complete long before this, in every multidegree within the limits.
_MOST_CANDIDATES = 16_384
# The product of two residues fits in 64 bits.
PRIME = 2**31 - 1


def shapes_by_multidegree(n: int, degrees: Multidegree) -> Bytes:
    """Return the shapes, ascending, as entries with axes (shape, axis of space, variable)."""
    if len(degrees) == 1:
        return np.full((1, 1, n), n - 1, np.uint8)  # the Vandermonde form
    return np.array(chosen_shapes(n, degrees), np.uint8)


def chosen_shapes(n: int, degrees: Multidegree) -> list[Shape]:
    """Return a multidegree's shapes, ascending: the candidates independent of those before them.

    They are compared by their values at points modulo a prime. If those are independent, so are the
    shapes over the rationals.
    """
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


def _candidates(n: int, degrees: Multidegree) -> Iterator[Shape]:
    """Yield products of standard forms with these degrees, without end, in a fixed order.

    They are drawn by a hash, which no release of any library can change.
    """
    pools = [standard_forms(n, degree) for degree in degrees]
    for k in count():
        digest = shake_256(" ".join(map(str, (n, *degrees, k))).encode()).digest(4 * len(pools))
        numbers = (int.from_bytes(digest[at : at + 4]) for at in range(0, len(digest), 4))
        yield tuple(pool[number % len(pool)] for pool, number in zip(pools, numbers, strict=True))


@lru_cache(maxsize=1)
def value_table(n: int, dim: int) -> "ValueTable":
    """Return the table of values, with one point more than any multidegree has shapes."""
    return ValueTable(n, dim, max(multidegree_counts(n, dim).values()) + 1)


class ValueTable:
    """The values of all forms at fixed points, from which those of any shape follow.

    Permuting a form's variables permutes its entries, up to sign. So one table for each axis serves
    all N! terms of the antisymmetrizer.
    """

    def __init__(self, n: int, dim: int, points: int) -> None:
        self._tables = [_all_forms(_points(n, axis, points)) for axis in range(dim)]
        orders = list(permutations(range(n)))
        self._place_values = (n ** np.array(orders)).T
        # One sign for each of the d determinants, and one to antisymmetrize.
        self._signs = np.array([permutation_sign(order) ** (dim + 1) for order in orders])

    def at(self, shapes: Sequence[Sequence[Entries]], points: int) -> list[list[int]]:
        """Return each shape's values at the first `points` points."""
        first, *others = (
            table[np.array(forms) @ self._place_values, :points]
            for table, forms in zip(self._tables, zip(*shapes, strict=True), strict=True)
        )
        for factor in others:
            first *= factor
            first %= PRIME
        values: list[list[int]] = (self._signs @ first % PRIME).tolist()
        return values


def _points(n: int, axis: int, count: int) -> Array:
    """Return fixed pseudo-random points for one axis of space, with axes (variable, point)."""
    digest = shake_256(f"points {n} {axis}".encode()).digest(4 * count * n)
    return np.frombuffer(digest, ">u4").astype(np.int64).reshape(count, n).T % PRIME


def _all_forms(points: Array) -> Array:
    """Return the values of all N^N forms, with axes (form, point), at points (variable, point).

    A form's index is its entries read in base N. The determinants grow a column at a time, with a
    minor for each set of matrix rows r_0 < ... < r_k, by Laplace's expansion along column k:

        minor(r_0 .. r_k) = sum over i of (-1)^(k - i) * column[r_i] * minor(all but r_i).

    A minor has axes (the entries of its columns read in base N, point).

    For N = 3, [2 1 1] = t2 - t3 has index 22, and [2 2 2] = (t1 - t2)(t1 - t3)(t2 - t3)/2 has 26.

    >>> _all_forms(np.array([[5], [3], [2]]))[[22, 26]].tolist()
    [[1], [3]]
    """
    n, count = points.shape
    minors: dict[Entries, Array] = {(): np.ones((1, count), np.int64)}
    for k, values in enumerate(points):
        column = _column(values, n)
        larger = {}
        for matrix_rows in combinations(range(n), k + 1):
            total = np.zeros((n**k, n, count), np.int64)  # (earlier entries, this entry, point)
            for i, row in enumerate(matrix_rows):
                smaller = minors[matrix_rows[:i] + matrix_rows[i + 1 :]]
                term = smaller[:, None] * column[row] % PRIME
                if (k - i) % 2 == 0:
                    total += term
                else:
                    total -= term
            larger[matrix_rows] = total.reshape(-1, count) % PRIME
        minors = larger
    return minors[tuple(range(n))]


def _column(values: Array, n: int) -> list[Array]:
    """Return a variable's column: item r is t^(entry - r) / (entry - r)!, by (entry, point)."""
    powers = [np.ones_like(values)]
    for _ in range(n - 1):
        powers.append(powers[-1] * values % PRIME)
    divided = [power * pow(factorial(e), -1, PRIME) % PRIME for e, power in enumerate(powers)]
    zero = np.zeros_like(values)
    return [np.array([zero] * row + divided[: n - row]) for row in range(n)]
