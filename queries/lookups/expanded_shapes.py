"""Shapes expanded: into Slater determinants as rows, and into polynomials to export."""

from collections.abc import Iterator
from itertools import accumulate
from math import factorial

from catalog.errors import InputError, for_caller
from catalog.expansion import MAX_MONOMIALS
from catalog.polynomials import variable_names
from catalog.shapes.expansion import (
    SlaterTerm,
    expand_slater,
    least_product_size,
    product_size,
    slater_monomials,
)
from catalog.shapes.norms import Orbitals
from catalog.shapes.spins import by_spin
from catalog.text.entries import latex_form
from data_schema.contents import Row
from queries.lookups.shape_selection import ShapeSelection
from queries.rows import Rows
from queries.rows.fields import Field
from queries.rows.scripts import Script, Sum, Term, monomial


def orbital_fields(spin: bool) -> tuple[Field, ...]:
    """The columns that hold a determinant."""
    return tuple(Field(name, "codes") for name in (("up", "down") if spin else ("orbitals",)))


def orbital_cells(orbitals: Orbitals, spin: bool) -> Row:
    if not spin:
        return {"orbitals": orbitals}
    up, down = by_spin(orbitals)
    return {"up": up, "down": down}


def term_fields(spin: bool = False) -> tuple[Field, ...]:
    numbers = (Field(name, "text") for name in ("amplitude", "coefficient", "square"))
    return *orbital_fields(spin), *numbers


def check_expandable(selection: ShapeSelection) -> None:
    """Refuse an expansion that is sure to be too large, before any shape is chosen.

    The degrees of each shape's forms are known by counting, and they bound its size from below.
    """
    if selection.dim == 1:
        return  # there is one shape, and nothing to choose
    size = sum(
        (stop - start) * least_product_size(selection.n, degrees)
        for degrees, start, stop in selection.multidegree_ranges()
    )
    if size > MAX_MONOMIALS:
        raise _too_many(f"at least {size:,}", selection.size)


def _expandable(shapes: Rows) -> list[Row]:
    """The shapes as a list, unless their expansion is over the limit."""
    listed = list(shapes)
    if (size := sum(product_size(row["forms"]) for row in listed)) > MAX_MONOMIALS:
        raise _too_many(f"{size:,}", len(listed))
    return listed


def _too_many(size: str, shapes: int) -> InputError:
    filters = for_caller(
        terminal="--degree, --limit and --offset", python="degree, limit and offset"
    )
    cure = f"Take fewer at a time, with {filters}."
    if shapes == 1:
        cure = "That is one shape alone: choose a lower N or degree, or list only its forms."
    return InputError(
        f"This expansion takes {size} monomials, over the limit of {MAX_MONOMIALS:,}.\n{cure}"
    )


def check_normalize(expand: bool, normalize: bool) -> None:
    if normalize and not expand:
        raise InputError("normalize scales the amplitudes, so it goes with expand=True.")


def term_row(term: SlaterTerm, spin: bool = False) -> Row:
    return orbital_cells(term.orbitals, spin) | {
        "amplitude": str(term.amplitude),
        "coefficient": str(term.coefficient),
        "square": str(term.amplitude.square),
    }


def slater_rows(shapes: Rows, selection: ShapeSelection, normalize: bool) -> Rows:
    """One row for each Slater determinant of each shape."""
    check_expandable(selection)

    def rows() -> Iterator[Row]:
        for shape in _expandable(shapes):
            for term in expand_slater(shape["forms"], normalize=normalize):
                yield shape | term_row(term)

    def count() -> int:
        return sum(len(expand_slater(shape["forms"])) for shape in _expandable(shapes))

    fields = shapes.fields + term_fields()
    return Rows(fields, rows, count, shapes.notes, heading=shapes.columns, script=shapes.script)


def shapes_script(shapes: Rows, selection: ShapeSelection) -> Script:
    """The shapes as a list of polynomials."""
    check_expandable(selection)
    n, dim = selection.n, selection.dim
    names, listed = variable_names(n, dim), [shape["forms"] for shape in _expandable(shapes)]
    for size in accumulate(len(expand_slater(forms)) * factorial(n) for forms in listed):
        if size > MAX_MONOMIALS:
            raise _too_many(f"at least {size:,}", len(listed))
    sums = (
        Sum(
            rf"\mathcal{{A}}\,{''.join(map(latex_form, forms))}",
            (Term(c, monomial(names, e)) for c, e in slater_monomials(expand_slater(forms))),
        )
        for forms in listed
    )
    return Script(f"Shapes for N = {n}, d = {dim}", names, (), "shapes", sums)
