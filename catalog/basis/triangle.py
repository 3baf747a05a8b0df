"""The coordinates of a harmonic polynomial in the standard forms, from a few of its coefficients.

All coefficients here are those of the divided powers t^e / e!. In the form [n], that of t^e / e!
is the sign of n - e if this is a permutation of 0..N - 1, and otherwise 0.

Order the standard forms of a degree by class ascending, then by type descending. Each contains the
monomial of its own type, and of no earlier one's. So the matrix of the standard forms against
their types is triangular, with 1 or -1 on its diagonal, and is solved by substitution in integers.

For N = 3 and degree 2, [2 1 2] has the type (1 1 0), and [2 2 1] the type (1 0 1):

                t1 t2   t1 t3
    [2 1 2]      -1       0
    [2 2 1]       0       1
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from catalog.basis.occurrences import occurrences
from catalog.classes import classes_of
from catalog.kernels.arrays import Array
from catalog.listing.form_arrays import Run, form_arrays
from catalog.progress import AdvanceCallback

# A value takes one term from each form. So if no coordinate, and no value at the start, is over
# this divided by the number of forms, then no sum can overflow 64-bit integers.
_ROOM = 1 << 62
# So many forms for each polynomial are taken one by one. More are halved.
_FEW = 512
# Forms are subtracted from so many types between two reports of progress.
_STEP = 1 << 17


class Triangle:
    """The standard forms of one degree against their types. Both lists are in the catalog's order.

    >>> triangle(3, 2).forms.tolist(), triangle(3, 2).types.tolist()
    ([[2, 1, 2], [2, 2, 1]], [[1, 1, 0], [1, 0, 1]])
    """

    def __init__(self, n: int, degree: int) -> None:
        runs = [Run(class_, 0, class_.form_count) for class_ in classes_of(n, degree)]
        listed = form_arrays(runs, ["form", "type"])
        self.forms, self.types = listed["form"].view(np.int8), listed["type"].view(np.int8)
        # The triangular order, in which the private arrays are.
        self._order = np.lexsort((*(-self.types).T[::-1], *np.sort(self.types, axis=1).T))
        self._forms, self._types = self.forms[self._order], self.types[self._order]

    def coefficients(self, forms: Sequence[Sequence[int]] | Array) -> Array:
        """Return the coefficients of any forms at `types`. Axis 0 runs over the types.

        >>> triangle(3, 2).coefficients([[1, 2, 2]]).tolist()
        [[1], [-1]]
        """
        values = np.zeros((len(self.types), len(forms)), np.int64)
        for form_at, type_at, signs in occurrences(np.array(forms, np.int8), self.types):
            values[type_at, form_at] = signs
        return values

    def solve(self, values: Array, advance: AdvanceCallback | None = None) -> Array:
        """Return the coordinates of harmonic polynomials, given their coefficients at `types`.

        Axis 0 runs over the types, and in the result over the forms. An axis 1 runs over several
        polynomials. The dtype is int64, or object for integers of any size. `advance` is told of
        the work as it is done, in amounts that add up to the number of forms.

        >>> triangle(3, 2).solve(np.array([1, -1])).tolist()
        [-1, -1]
        """
        ordered = values.reshape(len(values), -1)[self._order]
        progress = _ByArea(len(values), advance)
        try:
            self._check_room(ordered)
            solved = ordered.astype(np.int64)
            self._substitute(solved, 0, len(values), progress.from_the_start())
        except OverflowError:  # begin again, with Python's integers
            solved = ordered.astype(object)
            self._substitute(solved, 0, len(values), progress.from_the_start())
        coordinates = np.empty_like(solved, object if values.dtype == object else None)
        coordinates[self._order] = solved
        return coordinates.reshape(values.shape)

    def _substitute(self, unknowns: Array, start: int, stop: int, settled: AdvanceCallback) -> None:
        """Turn unknowns[start:stop] from coefficients into coordinates, in place.

        `unknowns` has axes (place in the triangular order, polynomial), and the forms before
        `start` are already subtracted from it. With M[f, t] the coefficient of type t in form f,

            coordinate[t] = M[t, t] * (coefficient[t] - sum over f < t of M[f, t] * coordinate[f]).

        M is too large to hold. So the first half is solved, its forms are subtracted from the
        second half, and then that is solved. `settled` is told of each area of M that is done.
        """
        values = unknowns[start:stop]
        if not values.any():
            settled(len(values) ** 2)
        elif len(values) <= _FEW * unknowns.shape[1]:
            _one_by_one(values, self._forms[start:stop], self._types[start:stop])
            if values.dtype != object:
                self._check_room(values)
            settled(len(values) ** 2)
        else:
            middle = (start + stop) // 2
            self._substitute(unknowns, start, middle, settled)
            self._subtract(unknowns, start, middle, stop, settled)
            self._substitute(unknowns, middle, stop, settled)

    def _subtract(
        self, unknowns: Array, start: int, middle: int, stop: int, settled: AdvanceCallback
    ) -> None:
        """Subtract the solved forms start..middle - 1 from the types middle..stop - 1, in place.

        That is unknowns[t] -= M[f, t] * unknowns[f]. A form whose coordinate is 0 costs nothing.
        """
        used = start + np.flatnonzero(unknowns[start:middle].any(axis=1))
        forms, coordinates = self._forms[used], unknowns[used]
        for first in range(middle, stop, _STEP):
            later = slice(first, min(first + _STEP, stop))
            for form_at, type_at, signs in occurrences(forms, self._types[later]):
                for unknown, known in zip(unknowns[later].T, coordinates.T, strict=True):
                    np.subtract.at(unknown, type_at, known.take(form_at) * signs)
                settled(0)  # a sign of life
            # This rectangle of M, and the zeros across the diagonal from it.
            settled(2 * (middle - start) * (later.stop - later.start))

    def _check_room(self, numbers: Array) -> None:
        """Raise OverflowError if sums of these numbers, one from each form, could pass 64 bits.

        The first coordinate to be too great is still exact, so it is enough to check afterwards.
        """
        most = _ROOM // len(self.forms)
        if numbers.min(initial=0) < -most or numbers.max(initial=0) > most:
            raise OverflowError


triangle = lru_cache(maxsize=8)(Triangle)


class _ByArea:
    """Progress through a square matrix, reported to `advance` as a number of its rows."""

    def __init__(self, size: int, advance: AdvanceCallback | None) -> None:
        self._size, self._advance, self._area, self._reported = size, advance, 0, 0

    def from_the_start(self) -> AdvanceCallback:
        """Return the callback for the areas that one attempt settles. No row counts twice."""
        self._area = 0
        return self._add

    def _add(self, area: int) -> None:
        self._area += area
        if self._advance and (rows := self._area // self._size) >= self._reported:
            self._advance(rows - self._reported)
            self._reported = rows


def _one_by_one(values: Array, forms: Array, types: Array) -> None:
    """Turn `values` into coordinates in place, by forward substitution with the whole matrix.

    The forms are consecutive in the triangular order. `values` has axes (type, polynomial).
    """
    matrix = np.zeros((len(forms), len(types)), np.int8)
    for form_at, type_at, signs in occurrences(forms, types):
        matrix[form_at, type_at] = signs
    # Scale each type's equation so that its own form has +1. Then only later types are left.
    own = matrix.diagonal().copy()
    values *= own[:, None]
    matrix *= own
    np.fill_diagonal(matrix, 0)
    for place in np.flatnonzero(matrix.any(axis=1)).tolist():
        if np.count_nonzero(coordinate := values[place]):
            [later] = matrix[place].nonzero()
            values[later] -= matrix[place, later, None] * coordinate
