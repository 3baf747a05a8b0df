"""Antisymmetrized products of leading row-blocks, at points modulo a prime.

Number the boxes of a ribbon from its lower-left end. A standard form puts its variable j in a box
π(j). Up to a factor, its leading row-block is Φ(x), where x[b] is the variable in box b, and

    Φ(x) = the product over the columns of det(x[b] ^ class[b']), for b and b' in that column.

An antisymmetric product is known from its coefficient of t^class along the first axis. If R and C
are the permutations within that ribbon's rows and columns, then up to sign that coefficient is

    the sum over r in R and c in C of sign(r) Φ₂(u ∘ r c g₂) Φ₃(v ∘ r c g₃),   g = π₁ π⁻¹.

It is taken at every pair of one of some points u and one of some points v. For each product that
is one small product of matrices, with the sum along their shared axis.
"""

from functools import lru_cache
from itertools import combinations, groupby, permutations, product
from math import ceil, factorial, prod, sqrt

import numpy as np

from catalog.classes import Class
from catalog.kernels import echelon
from catalog.kernels.arrays import Array
from catalog.kernels.echelon import PRIME, reduced
from catalog.permutations import permutation_sign
from catalog.ranking import placements
from catalog.shapes.by_class.counting import Triple
from catalog.text.entries import Entries

# The values that are gathered at a time stay in the processor's cache.
_GATHERED = 1 << 17
_MOST_TABLE_BYTES = 400_000_000
_tables: dict[tuple[Entries, int, int], Array] = {}


class Values:
    """Evaluates the products of one triple, at `points` pairs of points if it has use for so many.

    Another `seed` gives other points.
    """

    def __init__(self, triple: Triple, points: int, seed: int) -> None:
        n = len(triple[0])
        classes = [*triple, (0,) * n][:3]  # a missing axis has the constant form
        self._axes = sorted(range(3), key=lambda axis: _term_count(classes[axis]))
        first, second, third = (classes[axis] for axis in self._axes)
        self._boxes = [boxes_of(class_) for class_ in (first, second, third)]
        self._orders, self._even = _row_and_column_terms(first)
        self._points = in_u, in_v = _grid(points, len(self._boxes[1]), len(self._boxes[2]))
        self._tables = _table(second, in_u, 2 * seed), _table(third, in_v, 2 * seed + 1)

    def at(self, positions: Array) -> Array:
        """Residues with axes (product, pair of points), from positions (product, axis)."""
        count, n = len(positions), self._orders.shape[1]
        padded = np.zeros((3, count), int)
        padded[: positions.shape[1]] = positions.T
        first, *others = (
            boxes[padded[axis]] for boxes, axis in zip(self._boxes, self._axes, strict=True)
        )
        place_values, row_of_code = _numbering(n)
        weights = np.empty((2, count, n))  # item [.., b] is the place value of g⁻¹(b)
        weights[:, np.arange(count)[:, None], first] = place_values[np.array(others)]

        step, values = _GATHERED // (len(self._orders) * max(self._points)) + 1, []
        for at in range(0, count, step):
            rows = row_of_code[(weights[:, at : at + step] @ self._orders.T).astype(np.intp)]
            in_u, in_v = (  # axes (product, term, point)
                table.take(some, axis=0)[..., :points].astype(float)
                for table, some, points in zip(self._tables, rows, self._points, strict=True)
            )
            in_u[:, self._even :] *= -1
            values.append(echelon.product(in_u.mT, in_v))
        return np.concatenate(values).reshape(count, -1)


@lru_cache(maxsize=256)
def boxes_of(class_: Entries) -> Array:
    """The box π(j) of each variable, with axes (position in the class, variable)."""
    return np.array(list(placements(Class(class_), 0)))


def _grid(points: int, forms_in_u: int, forms_in_v: int) -> tuple[int, int]:
    """How many points u and v make so many pairs. An axis has use for as many as it has forms."""
    in_u = min(forms_in_u, max(ceil(sqrt(points * forms_in_u / forms_in_v)), 2))
    in_v = min(forms_in_v, ceil(points / in_u))
    return min(forms_in_u, max(in_u, ceil(points / in_v))), in_v


def _rows(class_: Entries) -> list[list[int]]:
    return [list(row) for _, row in groupby(range(len(class_)), class_.__getitem__)]


def _columns(class_: Entries) -> list[list[int]]:
    return [list(column) for _, column in groupby(range(len(class_)), lambda b: class_[b] + b)]


@lru_cache(maxsize=256)
def _term_count(class_: Entries) -> int:
    """|R| |C|, the number of terms in the sum if this class is on the first axis."""
    return prod(factorial(len(line)) for line in _rows(class_) + _columns(class_))


@lru_cache(maxsize=256)
def _row_and_column_terms(class_: Entries) -> tuple[Array, int]:
    """Each r c with axes (term, box), as floats; and how many come first, whose r is even."""
    within_rows, within_columns = (
        [sum(lines, ()) for lines in product(*map(permutations, groups))]
        for groups in (_rows(class_), _columns(class_))
    )
    within_rows.sort(key=permutation_sign, reverse=True)
    orders = np.array(within_rows, float)[:, within_columns].reshape(-1, len(class_))
    return orders, (len(within_rows) + 1) // 2 * len(within_columns)


@lru_cache(maxsize=2)
def _all_orders(n: int) -> Array:
    return np.array(list(permutations(range(n))))


@lru_cache(maxsize=2)
def _numbering(n: int) -> tuple[Array, Array]:
    """Place values that give each permutation a code, and each code's row in `_all_orders`.

    The code is all items but the last, read in base N.
    """
    place_values = np.append(n ** np.arange(n - 1), 0)
    row_of_code = np.zeros(n ** (n - 1), np.int32)
    row_of_code[_all_orders(n) @ place_values] = np.arange(factorial(n))
    return place_values, row_of_code


def _table(class_: Entries, points: int, seed: int) -> Array:
    """Φ(x ∘ order) with axes (order, point x), at `points` or more. It is kept for reuse."""
    key = class_, 1 << (points - 1).bit_length(), seed
    if (table := _tables.get(key)) is None:
        if sum(kept.nbytes for kept in list(_tables.values())) > _MOST_TABLE_BYTES:
            _tables.clear()
        table = _tables[key] = _leading_row_block(*key).astype(np.float32)  # residues are exact
    return table


def _leading_row_block(class_: Entries, points: int, seed: int) -> Array:
    """Φ(x ∘ order) with axes (order, point x), for points that are drawn at random.

    The powers in a column are consecutive. So its determinant is its variables to the least of
    them, times their differences.
    """
    orders = _all_orders(len(class_))
    x = np.random.default_rng(seed).integers(PRIME, size=(len(class_), points))
    values = np.ones((len(orders), points))
    for column in _columns(class_):
        if least := class_[column[-1]]:
            powers = np.array([[pow(item, least, PRIME) for item in row] for row in x.tolist()])
            for box in column:
                values = reduced(values * powers[orders[:, box]])
        for lower, upper in combinations(column, 2):
            values = reduced(values * (x[orders[:, lower]] - x[orders[:, upper]]))
    return values
