"""The rule that chooses the shapes class by class, and reaches N = 8. See docs/shapes.md.

A *triple* is one class for each axis of space; in two dimensions it has only two. Its shapes are
products of standard forms of those classes whose leading row-blocks, once antisymmetrized, are
independent. Each triple is a small problem of its own. Its number of shapes is the mean of
sign χ₁ χ₂ χ₃ over S_N, and they are the candidates that raise the rank, in a fixed order.

People cite these shapes, so the candidates and the prime must never change. docs/format.md gives
them. The points of evaluation may change: once the values have the full rank, they depend on each
other modulo the prime just as the polynomials do.
"""

from collections.abc import Iterator
from functools import lru_cache, reduce
from hashlib import shake_256
from itertools import combinations, combinations_with_replacement, groupby, permutations, product
from math import ceil, factorial, prod, sqrt

import numpy as np

from catalog.classes import Class, classes_of
from catalog.counting import top_degree
from catalog.errors import InputError, for_caller
from catalog.kernels.arrays import Array, Bytes
from catalog.kernels.echelon import PRIME, echelon, extended, matrix_product, reduced
from catalog.permutations import permutation_sign
from catalog.progress import ProgressCallback, no_progress
from catalog.ranking import placements
from catalog.shapes.counting import MAX_TRIPLE
from catalog.symmetry.characters import cycle_types, irrep_trace
from catalog.symmetry.multiplicities import multiplicities
from catalog.text.entries import Entries, compact, parens

# The entries of one class for each axis.
Triple = tuple[Entries, ...]

_MOST_AT_ONCE = 512
# Each attempt takes twice as many points as the one before. The first is all but always enough.
_ATTEMPTS = 8
# The values that are gathered at a time stay in the processor's cache.
_GATHERED = 1 << 17
_MOST_TABLE_BYTES = 400_000_000
_tables: dict[tuple[Entries, int, int], Array] = {}


def shapes_by_class(n: int, degrees: Entries, progress: ProgressCallback = no_progress) -> Bytes:
    """Return the shapes, ascending, as entries with axes (shape, axis of space, variable).

    >>> shapes_by_class(2, (1, 0)).tolist()
    [[[1, 1], [1, 0]]]
    """
    triples = list(triples_of(n, degrees))
    shapes = np.empty((sum(count for _, count in triples), len(degrees), n), np.uint8)
    at, done, total = 0, 0, sum(count**2 for _, count in triples)
    for triple, count in triples:
        positions = chosen_positions(triple, count)
        for axis, class_ in enumerate(triple):
            boxes = _boxes_of(class_)[positions[:, axis]]
            shapes[at : at + count, axis] = np.take(class_, boxes) + boxes
        at, done = at + count, done + count**2
        progress(done, total)
    as_numbers = shapes @ n ** np.arange(n)[::-1]  # each form read in base N
    return shapes[np.lexsort(as_numbers.T[::-1])]


def chosen_positions(triple: Triple, count: int) -> Array:
    """Return the positions of the forms of `count` shapes in their classes, by (shape, axis).

    Only a triple whose classes descend is solved. In any other order the forms go with them.

    >>> chosen_positions(((1, 0, 0), (1, 0, 0), (0, 0, 0)), 1).shape
    (1, 3)
    """
    axes = sorted(range(len(triple)), key=triple.__getitem__, reverse=True)  # it is stable
    return _solve_triple(tuple(triple[axis] for axis in axes), count)[:, np.argsort(axes)]


# The triples of one total degree are met again in each order of the axes.
@lru_cache(maxsize=1 << 13)
def _solve_triple(triple: Triple, count: int) -> Array:
    """Return the first `count` candidates that are independent, for classes that descend."""
    for attempt in range(_ATTEMPTS):
        # A few points more than are needed would show a rank above that of the formula.
        values = TripleValues(triple, (count * 21 // 20 + 2) << attempt, attempt)
        kept, tried = _independent_candidates(triple, count, values, (8 * count + 200) << attempt)
        if len(kept) == count:
            positions: Array = _candidates(triple, 0, tried)[kept].astype(np.int16)
            return positions
        if len(kept) > count:
            break
    raise AssertionError(f"{triple} has rank {len(kept)} where the formula gives {count}")


def _independent_candidates(
    triple: Triple, count: int, values: "TripleValues", patience: int
) -> tuple[Array, int]:
    """Return the numbers of the candidates whose values raise the rank, and how many were tried.

    It stops at the rank `count`, or once `patience` candidates in a row have added nothing.
    """
    form = echelon(values.at(_candidates(triple, 0, min(count * 3 // 2 + 6, _MOST_AT_ONCE))))
    while (rank := len(form.kept)) < count:
        tried = form.count_of_rows
        if tried - form.kept.max(initial=0) > patience:
            break
        more = min(max(count - rank, count // 2) + 16, _MOST_AT_ONCE)
        form = extended(form, values.at(_candidates(triple, tried, tried + more)))
    return form.kept, form.count_of_rows


def _candidates(triple: Triple, start: int, stop: int) -> Array:
    """Return the positions of candidates start..stop - 1, by a hash that no library can change."""
    digest = shake_256(" ".join(map(compact, triple)).encode()).digest(4 * len(triple) * stop)
    numbers = np.frombuffer(digest, ">u4").reshape(stop, len(triple))[start:]
    positions: Array = numbers % [len(_boxes_of(class_)) for class_ in triple]
    return positions


def triples_of(n: int, degrees: Entries) -> Iterator[tuple[Triple, int]]:
    """Yield each triple of these degrees that has shapes, with their number.

    >>> list(triples_of(4, (2, 2, 2)))
    [(((1, 1, 0, 0), (1, 1, 0, 0), (1, 1, 0, 0)), 5)]
    """
    classes = product(*(_characters(n)[degree][0] for degree in degrees))
    counts = _counts(n, degrees).ravel().tolist()
    return ((triple, count) for triple, count in zip(classes, counts, strict=True) if count)


def check_triple_sizes(n: int, degrees: Entries) -> None:
    """Refuse a multidegree that has a triple with too many shapes."""
    if (count := _counts(n, degrees).max()) > MAX_TRIPLE:
        dashes = for_caller(terminal="--", python="")
        raise InputError(
            f"The degrees {parens(degrees)} have a triple of classes with {count:,} shapes, "
            f"over the limit of {MAX_TRIPLE:,}.\nFor N = {n}, choose {dashes}degree within "
            f"{_totals_within_the_limit(n, len(degrees))}, or {dashes}degrees "
            "that are low or high along some axis."
        )


def _totals_within_the_limit(n: int, dim: int) -> str:
    """Return the total degrees whose triples can all be solved, as text such as "11-17,65-84"."""
    largest = [0] * (dim * top_degree(n) + 1)  # the most shapes in a triple, by total degree
    for degrees in combinations_with_replacement(range(top_degree(n) + 1), dim):
        largest[sum(degrees)] = max(largest[sum(degrees)], _counts(n, degrees).max())
    lowest = next(total for total, count in enumerate(largest) if count)
    runs = groupby(range(lowest, len(largest)), lambda total: largest[total] <= MAX_TRIPLE)
    ranges = [list(totals) for is_within, totals in runs if is_within]
    return ",".join(f"{totals[0]}-{totals[-1]}" for totals in ranges)


def _counts(n: int, degrees: Entries) -> Array:
    """Return the triples' numbers of shapes, with an axis over the classes of each degree."""
    weights = np.array(list(cycle_types(n, False).values()))
    characters = (_characters(n)[degree][1] for degree in degrees)
    terms = reduce(lambda so_far, traces: so_far[..., None, :] * traces, characters, weights)
    counts: Array = terms.sum(axis=-1) // factorial(n)
    return counts


@lru_cache(maxsize=4)
def _characters(n: int) -> dict[int, tuple[list[Entries], Array]]:
    """Return for each degree its classes, and their characters with axes (class, cycle lengths)."""
    classes: dict[int, list[Entries]] = {}
    traces = {}
    for class_, irreps in multiplicities(classes_of(n)):
        classes.setdefault(class_.degree, []).append(class_.entries)
        traces[class_.entries] = [
            sum(count * irrep_trace(irrep, cycles) for irrep, count in irreps)
            for cycles in cycle_types(n, False)
        ]
    return {g: (listed, np.array([traces[c] for c in listed])) for g, listed in classes.items()}


class TripleValues:
    """The antisymmetrized products of one triple's leading row-blocks, at points modulo a prime.

    Number the boxes of a ribbon from its lower-left end. A standard form puts its variable j in a
    box π(j). Up to a factor, its leading row-block is Φ(x), where x[b] is the variable in box b and

        Φ(x) = the product over the columns of det(x[b] ^ class[b']), for b and b' in that column.

    An antisymmetric product is known from its coefficient of t^class along the first axis. If R and
    C are the permutations within that ribbon's rows and columns, then up to sign that is

        the sum over r in R and c in C of sign(r) Φ₂(u ∘ r c g₂) Φ₃(v ∘ r c g₃),   g = π₁ π⁻¹.

    It is taken at every pair of one of some points u and one of some points v. For each product
    that is one small product of matrices, with the sum along their shared axis. There are `points`
    pairs, if the triple has use for so many. Another `seed` gives other points.
    """

    def __init__(self, triple: Triple, points: int, seed: int) -> None:
        n = len(triple[0])
        classes = [*triple, (0,) * n][:3]  # a missing axis has the constant form
        self._axes = sorted(range(3), key=lambda axis: _term_count(classes[axis]))
        first, second, third = (classes[axis] for axis in self._axes)
        self._boxes = [_boxes_of(class_) for class_ in (first, second, third)]
        self._orders, self._even = _row_and_column_terms(first)
        self._points = in_u, in_v = _grid(points, len(self._boxes[1]), len(self._boxes[2]))
        self._tables = _table(second, in_u, 2 * seed), _table(third, in_v, 2 * seed + 1)

    def at(self, positions: Array) -> Array:
        """Return residues with axes (product, pair of points), for positions (product, axis)."""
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
            values.append(matrix_product(in_u.mT, in_v))
        return np.concatenate(values).reshape(count, -1)


@lru_cache(maxsize=256)
def _boxes_of(class_: Entries) -> Array:
    """Return the box π(j) of each variable, with axes (position in the class, variable)."""
    return np.array(list(placements(Class(class_), 0)))


def _grid(points: int, forms_in_u: int, forms_in_v: int) -> tuple[int, int]:
    """Return how many points u and v make so many pairs. No axis gets more than it has forms."""
    in_u = min(forms_in_u, max(ceil(sqrt(points * forms_in_u / forms_in_v)), 2))
    in_v = min(forms_in_v, ceil(points / in_u))
    return min(forms_in_u, max(in_u, ceil(points / in_v))), in_v


def _rows(class_: Entries) -> list[list[int]]:
    """Return the boxes in each row of a class's ribbon."""
    return [list(row) for _, row in groupby(range(len(class_)), class_.__getitem__)]


def _columns(class_: Entries) -> list[list[int]]:
    """Return the boxes in each column of a class's ribbon."""
    return [list(column) for _, column in groupby(range(len(class_)), lambda b: class_[b] + b)]


@lru_cache(maxsize=256)
def _term_count(class_: Entries) -> int:
    """Return |R| |C|, the number of terms in the sum if this class is on the first axis."""
    return prod(factorial(len(line)) for line in _rows(class_) + _columns(class_))


@lru_cache(maxsize=256)
def _row_and_column_terms(class_: Entries) -> tuple[Array, int]:
    """Return each r c with axes (term, box), as floats; and how many come first, with r even."""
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
    """Return place values that give each permutation a code, and each code's row in `_all_orders`.

    The code is all items but the last, read in base N.
    """
    place_values = np.append(n ** np.arange(n - 1), 0)
    row_of_code = np.zeros(n ** (n - 1), np.int32)
    row_of_code[_all_orders(n) @ place_values] = np.arange(factorial(n))
    return place_values, row_of_code


def _table(class_: Entries, points: int, seed: int) -> Array:
    """Return Φ(x ∘ order) with axes (order, point x), at `points` or more. It is kept for reuse."""
    key = class_, 1 << (points - 1).bit_length(), seed
    if (table := _tables.get(key)) is None:
        if sum(kept.nbytes for kept in list(_tables.values())) > _MOST_TABLE_BYTES:
            _tables.clear()
        table = _tables[key] = _leading_row_block(*key).astype(np.float32)  # residues are exact
    return table


def _leading_row_block(class_: Entries, points: int, seed: int) -> Array:
    """Return Φ(x ∘ order) with axes (order, point x), for points that are drawn at random.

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
