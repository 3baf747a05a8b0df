"""Which rows of a matrix are independent modulo a prime, by products of floating-point matrices.

The arithmetic is exact. A residue is a whole number of at most 2^20 in size, held in a float64, so
that a sum of 2^12 products stays within its 53 bits.
"""

from typing import NamedTuple

import numpy as np

from catalog.kernels.arrays import Array

# The greatest prime below 2^21.
PRIME = 2_097_143

_MOST_TERMS = 1 << 12
# So few rows, or so few numbers in all, are eliminated one row at a time.
_FEW_ROWS, _FEW_NUMBERS = 16, 2048


class Echelon(NamedTuple):
    """The reduced echelon form of the rows that do not depend on those before them.

    Those are the rows `kept`, out of `count_of_rows`. Reduced row i has 1 in the column
    pivots[i], 0 in the other pivots, and rest[i] in the columns `free`.
    """

    count_of_rows: int
    kept: Array
    pivots: Array
    free: Array
    rest: Array


def reduced(numbers: Array) -> Array:
    """Change each whole float to its residue of least size, and return the same array."""
    multiples = numbers * (1 / PRIME)
    np.rint(multiples, out=multiples)
    multiples *= PRIME
    numbers -= multiples
    return numbers


def matrix_product(left: Array, right: Array) -> Array:
    """Return the residues of left @ right, for matrices or stacks of them."""
    total = reduced(left[..., :_MOST_TERMS] @ right[..., :_MOST_TERMS, :])
    for at in range(_MOST_TERMS, left.shape[-1], _MOST_TERMS):
        total += left[..., at : at + _MOST_TERMS] @ right[..., at : at + _MOST_TERMS, :]
        reduced(total)
    return total


def echelon(rows: Array) -> Echelon:
    """Return the echelon form of residues with axes (row, column). The rank must not pass 4,096.

    >>> echelon(np.array([[0.0, 0], [1, 2], [2, 4], [0, 1]])).kept.tolist()
    [1, 3]
    """
    if len(rows) <= _FEW_ROWS or rows.size <= _FEW_NUMBERS:
        return _row_by_row(rows)
    half = len(rows) // 2
    return extended(echelon(rows[:half]), rows[half:])


def extended(form: Echelon, rows: Array) -> Echelon:
    """Return the echelon form of the rows of `form` and then these. Nothing is eliminated twice.

    With the pivots first, the form is [1 | X] and the new rows are [A | B]. What is new in them is
    B - A X. Its own echelon form then clears its pivots from X.
    """
    assert len(form.kept) <= _MOST_TERMS
    count = form.count_of_rows + len(rows)
    remainders = rows.take(form.free, axis=1)
    remainders -= rows.take(form.pivots, axis=1) @ form.rest
    alive = np.flatnonzero(reduced(remainders).any(axis=1))
    if len(alive) == 0:
        return form._replace(count_of_rows=count)
    new = echelon(remainders[alive] if len(alive) < len(rows) else remainders)

    rest = np.empty((len(form.kept) + len(new.kept), len(new.free)))
    old = form.rest.take(new.free, axis=1, out=rest[: len(form.kept)], mode="clip")
    old -= form.rest.take(new.pivots, axis=1) @ new.rest
    reduced(old)
    rest[len(form.kept) :] = new.rest
    kept = np.concatenate([form.kept, form.count_of_rows + alive[new.kept]])
    pivots = np.concatenate([form.pivots, form.free[new.pivots]])
    return Echelon(count, kept, pivots, form.free[new.free], rest)


def _row_by_row(rows: Array) -> Echelon:
    """Return the echelon form, by Gauss and Jordan's elimination.

    A step adds under 2^42 to an entry, so only the pivot's row and column need reducing.
    """
    matrix, kept, pivots, inverses = rows.astype(np.int64), [], [], []
    for at in range(len(matrix)):
        row = matrix[at] % PRIME
        pivot = row.argmax()
        if entry := row.item(pivot):
            inverse = pow(entry, -1, PRIME)
            matrix -= (matrix[:, pivot] % PRIME * inverse % PRIME)[:, None] * row
            matrix[at] = row
            kept.append(at)
            pivots.append(pivot)
            inverses.append(inverse)
    is_free = np.ones(rows.shape[1], bool)
    is_free[pivots] = False
    [free] = is_free.nonzero()
    rest = matrix[kept].take(free, axis=1) % PRIME * np.array(inverses, float)[:, None]
    return Echelon(len(rows), np.array(kept, int), np.array(pivots, int), free, reduced(rest))
