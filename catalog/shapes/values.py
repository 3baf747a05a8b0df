"""Antisymmetrized products of forms, evaluated at fixed points modulo a prime."""

from collections.abc import Sequence
from hashlib import shake_256
from itertools import combinations, permutations
from math import factorial

import numpy as np

from catalog.kernels.arrays import Array
from catalog.permutations import permutation_sign
from catalog.shapes.blocks import Multidegree
from catalog.text.entries import Entries

# The product of two residues fits in 64 bits.
PRIME = 2**31 - 1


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
        """Each shape's values at the first `points` points."""
        first, *others = (
            table[np.array(forms) @ self._place_values, :points]
            for table, forms in zip(self._tables, zip(*shapes, strict=True), strict=True)
        )
        for factor in others:
            first *= factor
            first %= PRIME
        values: list[list[int]] = (self._signs @ first % PRIME).tolist()
        return values

    def derivatives_at(
        self, shapes: Sequence[Sequence[Entries]], orders: Multidegree, points: int
    ) -> list[list[int]]:
        """The values of a symmetrized derivative of each shape.

        A derivative in t_j lowers entry j of the form in t. So it is a sum over j of products.
        """
        entries = np.array(shapes)  # axes (shape, axis, variable)
        total = np.zeros((len(shapes), points), np.int64)
        for variable in range(entries.shape[2]):
            lowered = entries.copy()
            lowered[:, :, variable] -= orders
            nonzero = (lowered >= 0).all(axis=(1, 2))
            if nonzero.any():
                total[nonzero] += self.at(lowered[nonzero].tolist(), points)
        values: list[list[int]] = (total % PRIME).tolist()
        return values


def _points(n: int, axis: int, count: int) -> Array:
    """Fixed pseudo-random points for one axis of space, with axes (variable, point)."""
    digest = shake_256(f"points {n} {axis}".encode()).digest(4 * count * n)
    return np.frombuffer(digest, ">u4").astype(np.int64).reshape(count, n).T % PRIME


def _all_forms(points: Array) -> Array:
    """The values of all N^N forms, with axes (form, point), from points (variable, point).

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
    """One variable's column: item r is t^(entry - r) / (entry - r)!, with axes (entry, point)."""
    powers = [np.ones_like(values)]
    for _ in range(n - 1):
        powers.append(powers[-1] * values % PRIME)
    divided = [power * pow(factorial(e), -1, PRIME) % PRIME for e, power in enumerate(powers)]
    zero = np.zeros_like(values)
    return [np.array([zero] * row + divided[: n - row]) for row in range(n)]
