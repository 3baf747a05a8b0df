"""The default basis as one list, by whichever rule is that of its N and d, and ranges of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import TYPE_CHECKING

from catalog.counting import overlaps
from catalog.errors import whole_number
from catalog.progress import ProgressCallback, no_progress
from catalog.shapes.blocks import Multidegree, Shape, counts_of_degree
from catalog.shapes.counting import (
    MAX_BY_CLASS_N,
    check_listable,
    check_sizes,
    is_by_class,
    shape_counts,
)

if TYPE_CHECKING:
    from catalog.kernels.arrays import Bytes

# A multidegree, and the range start..stop - 1 of its shapes.
ShapeRange = tuple[Multidegree, int, int]


def shape_basis(n: int, dim: int = 3, degree: int | None = None) -> Iterator[Shape]:
    """Yield the N!^(d-1) shapes, which generate all wave functions of N fermions in d dimensions.

    In Bargmann space such a wave function is a polynomial in the points (t_j, u_j, ...) that
    changes sign when two are swapped. It is in just one way a sum of shapes, each times a
    polynomial that is symmetric in the t, in the u and so on separately.

    A shape is given as the entries of d standard forms, and stands for their antisymmetrized
    product; see `shape_polynomial` and `expand_slater`. Shapes come by total degree, then by their
    lists of degrees descending, then ascending. The basis is the same in every release, but it is
    not orthogonal.

    Args:
        n: The number of fermions N, from 1 to 8, or to 50 if d = 1.
        dim: The dimension of space d, from 1 to 20.
        degree: Keep only the shapes of this total degree, which is their number of quanta.

    Raises:
        InputError: If `n` or `dim` is out of range, or the degree is negative; d is over 3 and
            there are over 14,400 shapes; or a triple of classes has over 4,000, as in the middle
            degrees of N = 8.

    >>> list(shape_basis(2, dim=2))
    [((1, 1), (1, 0)), ((1, 0), (1, 1))]
    """
    n, dim = check_sizes(n, dim)
    check_listable(n, dim)
    counts = shape_counts(n, dim)
    if degree is None:
        rows = range(sum(counts))
    else:
        degree = whole_number(degree, "The degree")
        rows = range(sum(counts[:degree]), sum(counts[: degree + 1]))
    check_triples(n, dim, [rows])
    arrays = (shape_array(n, degrees) for degrees, _, _ in multidegree_ranges(n, dim, rows))
    return (tuple(map(tuple, shape)) for array in arrays for shape in array.tolist())


def multidegree_ranges(n: int, dim: int, rows: range) -> Iterator[ShapeRange]:
    """Yield the multidegrees that hold these rows of the whole list, each with its part of them.

    >>> list(multidegree_ranges(3, 3, range(2, 5)))
    [((0, 1, 1), 0, 1), ((3, 0, 0), 0, 1), ((2, 1, 0), 0, 1)]
    """
    size = itemgetter(1)
    totals = enumerate(shape_counts(n, dim))
    for (total, _), start, stop in overlaps(totals, size, rows.start, len(rows)):
        counts = counts_of_degree(n, dim, total)
        for (degrees, _), first, last in overlaps(counts, size, start, stop - start):
            yield degrees, first, last


def shape_array(n: int, degrees: Multidegree, progress: ProgressCallback = no_progress) -> Bytes:
    """Return the shapes of a multidegree that has some. The axes are (shape, axis, variable)."""
    if is_by_class(n, len(degrees)):
        from catalog.shapes.by_class import shapes_by_class

        return shapes_by_class(n, degrees, progress)
    from catalog.shapes.by_multidegree import shapes_by_multidegree

    return shapes_by_multidegree(n, degrees)


def check_triples(n: int, dim: int, wanted: Iterable[range]) -> None:
    """Refuse rows of the list that need a triple of classes with too many shapes."""
    if n < MAX_BY_CLASS_N or dim == 1:
        return  # the largest triple of N = 7 has 3,937
    from catalog.shapes.by_class import check_triple_sizes

    for rows in wanted:
        for degrees, _, _ in multidegree_ranges(n, dim, rows):
            check_triple_sizes(n, degrees)
