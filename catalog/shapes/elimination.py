"""The one step of linear algebra that choosing shapes and spanning derivatives share."""

from typing import Any


def pivots(matrix: Any) -> list[int]:
    """The columns of a python-flint matrix that do not depend on those before them."""
    reduced, *_, rank = matrix.rref()
    found, column = [], 0
    for row in range(rank):
        while reduced[row, column] == 0:
            column += 1
        found.append(column)
    return found
