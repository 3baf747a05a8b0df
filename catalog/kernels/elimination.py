"""Exact linear algebra on python-flint's matrices: pivots, kernels and orthogonal bases."""

from collections.abc import Sequence
from math import gcd
from typing import Any

from flint import fmpz_mat


def pivots(matrix: Any) -> list[int]:
    """Return the columns of a python-flint matrix that do not depend on those before them."""
    echelon, *_, rank = matrix.rref()
    found, column = [], 0
    for row in range(rank):
        while echelon[row, column] == 0:
            column += 1
        found.append(column)
    return found


def left_kernel(matrix: Any) -> list[list[int]]:
    """Return a basis of the rows x with x M = 0, as coprime integers.

    >>> [list(map(abs, row)) for row in left_kernel(fmpz_mat([[2], [4]]))]
    [[2, 1]]
    """
    kernel, nullity = matrix.transpose().nullspace()
    size = matrix.nrows()
    return [coprime([kernel[at, member] for at in range(size)]) for member in range(nullity)]


def coprime(row: Sequence[Any]) -> list[int]:
    """Return a row that is not zero, scaled to coprime integers with the first positive.

    >>> coprime([0, -4, 6])
    [0, 2, -3]
    """
    numbers = list(map(int, row))
    divisor = gcd(*numbers) if next(filter(None, numbers)) > 0 else -gcd(*numbers)
    return [number // divisor for number in numbers]


def orthogonal_basis(rows: Sequence[Sequence[int]], metric: Sequence[int]) -> list[list[int]]:
    """Return the one orthogonal basis of the rows' span whose members start in distinct columns.

    Unit vector i has the squared norm metric[i]. The basis is Gram-Schmidt on the echelon form,
    from its last row to its first.

    >>> orthogonal_basis([[1, 0, 1], [1, 1, 2]], [1, 1, 1])
    [[2, -1, 1], [0, 1, 1]]
    """
    echelon, _, rank = fmpz_mat(rows).rref()
    members = [coprime(row) for row in reversed(echelon.tolist()[:rank])]
    weighted = [[x * norm for x, norm in zip(row, metric, strict=True)] for row in members]
    gram = (fmpz_mat(weighted) * fmpz_mat(members).transpose()).tolist()
    steps = [[1] + [0] * (rank - 1)]  # row k makes member k orthogonal to those before it
    for k in range(1, rank):
        earlier = fmpz_mat([row[:k] for row in gram[:k]])
        shares, scale = earlier.solve(fmpz_mat(k, 1, gram[k][:k])).numer_denom()
        steps.append(coprime([*shares.entries(), -scale]) + [0] * (rank - k - 1))
    return [coprime(row) for row in (fmpz_mat(steps[::-1]) * fmpz_mat(members)).tolist()]
