"""The default basis of the shapes: listed by their forms, expanded, and as a script."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import accumulate
from math import factorial
from typing import TYPE_CHECKING, Any

import data_schema
from catalog import kernels
from catalog.counting import top_degree
from catalog.errors import InputError, for_caller
from catalog.expansion import MAX_MONOMIALS
from catalog.polynomials import variable_names
from catalog.shapes.blocks import Shape
from catalog.shapes.counting import check_listable, check_sizes
from catalog.shapes.expansion import (
    SlaterTerm,
    expand_slater,
    least_product_size,
    product_size,
    slater_monomials,
)
from catalog.shapes.selection import check_triples, shape_array
from catalog.text.entries import Spelling, brackets, latex_form, parens
from catalog.text.numerals import Degrees
from data_schema.contents import Row
from data_schema.runtime.progress import percentage
from data_schema.tables import SHAPES, decode
from queries.rows import Rows
from queries.rows.fields import fields_of
from queries.rows.scripts import Name, Script, Sum, Term, monomial
from queries.shapes.determinants import check_normalize, term_cells, term_fields
from queries.shapes.filters import ShapeSelection, select_shapes

if TYPE_CHECKING:
    from catalog.kernels.arrays import Array, Bytes
    from queries.rows.slabs import Slab

# Yields these ranges of stored rows: as Arrow batches if told True, and else as lists of tuples.
ShapeReader = Callable[[list[range], bool], Iterator[Any]]
# It is called with each product that antisymmetrizes to zero. No member of a basis does.
OnZero = Callable[[Shape], None] | None

_SHAPES_WORTH_SLABS = 10_000
_SLAB_ROWS = 1 << 12


def shape_rows(
    stored: Callable[[int, int], ShapeReader | None],
    n: int,
    dim: int,
    degree: Degrees | None,
    degrees: Spelling | None,
    expand: bool,
    normalize: bool,
    limit: int | None,
    offset: int,
) -> Rows:
    """Return the shapes that pass the filters. They are read if `stored` has that N and d."""
    check_normalize(expand, normalize)
    check_listable(*check_sizes(n, dim))
    selection = select_shapes("default", n, dim, degree, degrees, limit, offset)
    check_triples(selection.n, selection.dim, selection.ranges())
    shapes = _list(selection, stored(selection.n, selection.dim))
    if not expand:
        return shapes
    check_expandable(selection)
    return expanded(shapes, normalize)


def _list(selection: ShapeSelection, read: ShapeReader | None) -> Rows:
    """Return a row for each selected shape, which names its forms."""

    def script() -> Script:
        check_expandable(selection)
        return script_of(shapes, selection.n, selection.dim)

    shapes: Rows = Rows(
        fields_of(SHAPES.stored(), selection.n),
        lambda: _rows(selection, read),
        selection.size,
        selection.notes,
        blocks=(lambda: _slabs(selection, read)) if selection.size >= _SHAPES_WORTH_SLABS else None,
        script=script,
        _jump=lambda *part: _list(selection.narrow(*part), read),
    )
    return shapes


def _rows(selection: ShapeSelection, read: ShapeReader | None) -> Iterator[Row]:
    if read:
        columns = SHAPES.stored()
        for batch in read(selection.ranges(), False):
            yield from (decode(columns, values) for values in batch)
        return
    for shapes in _solve(selection):
        for degrees, forms in zip(_degrees(shapes).tolist(), shapes.tolist(), strict=True):
            yield {
                "degree": sum(degrees),
                "degrees": tuple(degrees),
                "forms": tuple(map(tuple, forms)),
            }


def _slabs(selection: ShapeSelection, read: ShapeReader | None) -> Iterator[Slab]:
    from queries.rows.slabs import Slab

    arrays = _read_arrays(selection, read) if read else _solve(selection)
    for shapes in kernels.arrays.regrouped(arrays, _SLAB_ROWS):
        degrees = _degrees(shapes).astype("uint8")  # so many shapes have N ≤ 8
        totals = degrees.sum(axis=1)
        yield Slab(len(shapes), {}, {"degree": totals, "degrees": degrees, "forms": shapes})


def _solve(selection: ShapeSelection) -> Iterator[Bytes]:
    """Yield the selected shapes as arrays with axes (shape, axis of space, variable).

    They come a multidegree at a time, and no other multidegree is solved.
    """
    for degrees, start, stop in selection.multidegree_spans():
        with percentage(f"Solving the degrees {parens(degrees)}") as progress:
            shapes = shape_array(selection.n, degrees, progress)
        yield shapes[start:stop]


def _read_arrays(selection: ShapeSelection, read: ShapeReader) -> Iterator[Bytes]:
    """Yield stored shapes as arrays like those of `_solve`."""
    for batch in read(selection.ranges(), True):
        codes = data_schema.arrow.codes_to_matrix(batch["forms"].flatten(), selection.n)
        yield data_schema.arrow.entry_matrix(codes).reshape(len(batch), -1, selection.n)


def _degrees(shapes: Bytes) -> Array:
    """Return the degree of each form, with axes (shape, axis of space)."""
    degrees: Array = shapes.sum(axis=2, dtype=int) - top_degree(shapes.shape[2])
    return degrees


def check_expandable(selection: ShapeSelection) -> None:
    """Refuse an expansion that is sure to be too large, before any shape is chosen.

    The degrees of each shape's forms are known by counting, and they bound its size from below.
    """
    if selection.dim == 1:
        return  # there is one shape, and nothing to choose
    size = sum(
        (stop - start) * least_product_size(selection.n, degrees)
        for degrees, start, stop in selection.multidegree_spans()
    )
    if size > MAX_MONOMIALS:
        raise _too_many(f"at least {size:,}", selection.size)


def _list_within_limit(shapes: Rows) -> list[Row]:
    """Return the shapes as a list, unless their expansion is over the limit."""
    listed = list(shapes)
    if (size := sum(product_size(row["forms"]) for row in listed)) > MAX_MONOMIALS:
        raise _too_many(f"{size:,}", len(listed))
    return listed


def _too_many(size: str, shapes: int) -> InputError:
    """Return the error for an expansion of this many monomials."""
    filters = for_caller(terminal="--limit and --offset", python="limit and offset")
    cure = f"Take fewer at a time, with {filters}."
    if shapes == 1:
        cure = "That is one shape alone: choose a lower N or degree, or list only its forms."
    return InputError(
        f"This expansion takes {size} monomials, over the limit of {MAX_MONOMIALS:,}.\n{cure}"
    )


def _terms(forms: Shape, normalize: bool, on_zero: OnZero) -> list[SlaterTerm]:
    """Return a shape's Slater determinants, and tell `on_zero` if there are none."""
    terms = expand_slater(forms, normalize=normalize)
    if on_zero and not terms:
        on_zero(forms)
    return terms


def expanded(shapes: Rows, normalize: bool, on_zero: OnZero = None) -> Rows:
    """Return a row for each Slater determinant of each shape."""

    def rows() -> Iterator[Row]:
        for shape in _list_within_limit(shapes):
            for term in _terms(shape["forms"], normalize, on_zero):
                yield shape | term_cells(term)

    def count() -> int:
        return sum(len(expand_slater(shape["forms"])) for shape in _list_within_limit(shapes))

    fields = shapes.fields + term_fields()
    return Rows(fields, rows, count, shapes.notes, heading=shapes.columns, script=shapes.script)


def script_of(shapes: Rows, n: int, dim: int, on_zero: OnZero = None) -> Script:
    """Return the shapes as a list of polynomials, to export."""
    names, listed = variable_names(n, dim), [shape["forms"] for shape in _list_within_limit(shapes)]
    # A monomial of a product gives at most one determinant. Within that bound, none is counted.
    if sum(map(product_size, listed)) * factorial(n) > MAX_MONOMIALS:
        for size in accumulate(len(expand_slater(forms)) * factorial(n) for forms in listed):
            if size > MAX_MONOMIALS:
                raise _too_many(f"at least {size:,}", len(listed))
    sums = (
        Sum(
            Name(
                f"A({''.join(map(brackets, forms))})",
                rf"\mathcal{{A}}\,{''.join(map(latex_form, forms))}",
            ),
            (
                Term(c, monomial(names, e))
                for c, e in slater_monomials(_terms(forms, False, on_zero))
            ),
        )
        for forms in listed
    )
    return Script(f"Shapes for N = {n}, d = {dim}", names, (), "shapes", sums)
