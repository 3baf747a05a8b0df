"""Young's orthogonal form: an irrep as real orthogonal matrices, in floating point."""

from functools import lru_cache
from itertools import permutations
from math import sqrt

import numpy as np

from catalog.kernels.arrays import Array
from catalog.permutations import Permutation
from catalog.symmetry.irreps import young_tableaux
from catalog.text.entries import Entries


@lru_cache(maxsize=32)
def orthogonal_form(irrep: Entries) -> dict[Permutation, Array]:
    """Return the matrix of each permutation of 0..N - 1, for a small N.

    >>> orthogonal_form((2, 1))[1, 0, 2].tolist()
    [[1.0, 0.0], [0.0, -1.0]]
    """
    n, tableaux = sum(irrep), young_tableaux(irrep)
    swaps = [_swap_matrix(tableaux, k) for k in range(n - 1)]
    identity, *others = permutations(range(n))
    matrices = {identity: np.eye(len(tableaux))}
    for order in others:  # undoing a descent gives an earlier one
        k = next(k for k in range(n - 1) if order[k] > order[k + 1])
        matrices[order] = matrices[_swap(order, k)] @ swaps[k]
    return matrices


def _swap_matrix(tableaux: list[Entries], k: int) -> Array:
    """Return the matrix of the swap of k and k + 1.

    If k + 1 lies r diagonals to the right of k, a tableau goes to 1/r times itself, and
    sqrt(1 - 1/r²) times the one with the two swapped.
    """
    matrix = np.zeros((len(tableaux), len(tableaux)))
    for at, rows in enumerate(tableaux):
        before, after = (rows[:entry].count(rows[entry]) - rows[entry] for entry in (k, k + 1))
        distance = after - before
        matrix[at, at] = 1 / distance
        if abs(distance) > 1:
            matrix[at, tableaux.index(_swap(rows, k))] = sqrt(1 - 1 / distance**2)
    return matrix


def _swap(items: Entries, k: int) -> Entries:
    return (*items[:k], items[k + 1], items[k], *items[k + 2 :])
