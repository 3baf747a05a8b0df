"""The orthogonal shapes and the rim: listed by their labels, expanded, and as a script."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import catalog.shapes
from catalog.errors import InputError, for_caller
from catalog.polynomials import variable_names
from catalog.shapes.blocks import MAX_DETERMINANTS, block_counts, determinant_count
from catalog.shapes.expansion import SlaterTerm
from catalog.shapes.spins import spin_of
from catalog.text.entries import Entries, parens
from data_schema.contents import Row
from data_schema.runtime.progress import announce, percentage
from queries.rows import Rows
from queries.rows.fields import Field
from queries.rows.scripts import Factor, Function, Name, Script, Sum, Term
from queries.rows.selection import split_range
from queries.shapes.determinants import check_normalize, term_cells, term_fields
from queries.shapes.filters import ShapeSelection

_DETERMINANTS_DONE_SOON = 1500


def shape_rows(selection: ShapeSelection, expand: bool, normalize: bool) -> Rows:
    """Return the labels, or a row for each determinant of each shape. Either can be exported."""
    check_normalize(expand, normalize)
    labels = Rows(
        _label_fields(selection),
        lambda: (
            row for span in selection.multidegree_spans() for row in _labels(selection, *span)
        ),
        selection.size,
        selection.notes,
        script=lambda: _script(selection),
        _jump=lambda *part: shape_rows(selection.narrow(*part), False, False),
    )
    if not expand:
        return labels
    _check_determinants(selection)

    def rows() -> Iterator[Row]:
        for label, terms in _expansions(selection, normalize):
            yield from (label | term_cells(term, selection.spin) for term in terms)

    return replace(
        labels,
        fields=labels.fields + term_fields(selection.spin),
        _rows=rows,
        _count=lambda: sum(len(terms) for _, terms in _expansions(selection, False)),
        heading=labels.columns,
        slow_count=True,
        _jump=None,
    )


def _label_fields(selection: ShapeSelection) -> tuple[Field, ...]:
    """Return the columns of a label. A member of the rim has no irreps."""
    spin = (Field("spin", "text"),) if selection.spin else ()
    degrees = Field("degree", "integer"), Field("degrees", "code")
    irreps = () if selection.basis == "rim" else (Field("irreps", "codes"),)
    return *spin, *degrees, *irreps, Field("index", "integer")


def _labels(selection: ShapeSelection, degrees: Entries, start: int, stop: int) -> Iterator[Row]:
    """Yield the labels of the shapes start..stop - 1 of one multidegree."""
    shared = {"degree": sum(degrees), "degrees": degrees}
    if selection.basis == "rim":
        yield from (shared | {"index": index} for index in range(start, stop))
        return
    all_degrees = selection.along_all_axes(degrees)
    blocks = block_counts(selection.n, all_degrees, selection.bosons, selection.spin)
    for block, first, last in split_range(blocks, start, stop):
        spin = {"spin": str(spin_of(block[0]))} if selection.spin else {}
        label = spin | shared | {"irreps": block[selection.spin :]}
        yield from (label | {"index": index} for index in range(first, last))


def _check_determinants(selection: ShapeSelection) -> None:
    """Refuse to expand a multidegree that has too many determinants. The rim's are all in reach."""
    if selection.basis == "rim":
        return
    for degrees, _, _ in selection.multidegree_spans():
        all_degrees = selection.along_all_axes(degrees)
        count = determinant_count(selection.n, all_degrees, selection.bosons, selection.spin)
        if count > MAX_DETERMINANTS:
            filters = for_caller(
                terminal="--degree, --degrees or --limit", python="degree, degrees or limit"
            )
            raise InputError(
                f"The degrees {parens(degrees)} have {count:,} determinants, over the limit of "
                f"{MAX_DETERMINANTS:,} for an expansion.\nChoose lower ones, with {filters}."
            )


def _expansions(
    selection: ShapeSelection, normalize: bool
) -> Iterator[tuple[Row, list[SlaterTerm]]]:
    """Yield each selected shape's label, with its Slater determinants."""
    for degrees, start, stop in selection.multidegree_spans():
        if selection.basis == "rim":
            listed, vectors = catalog.shapes.rim.rim_basis(selection.n, degrees)
        else:
            all_degrees = selection.along_all_axes(degrees)
            listed = catalog.shapes.determinants.with_degrees(
                selection.n, all_degrees, selection.bosons, selection.spin
            )
            if listed.size > _DETERMINANTS_DONE_SOON:  # the first step is long, and cannot report
                announce(f"The degrees {parens(degrees)} have {listed.size:,} determinants.")
            with percentage(f"Expanding the degrees {parens(degrees)}") as progress:
                blocks = catalog.shapes.orthogonal.orthogonal_shapes(listed, progress)
            vectors = [vector for shapes in blocks.values() for vector in shapes]
        labels = _labels(selection, degrees, start, stop)
        for label, vector in zip(labels, vectors[start:stop], strict=True):
            yield label, catalog.shapes.orthogonal.slater_terms(listed, vector, normalize)


def _script(selection: ShapeSelection) -> Script:
    """Return the shapes as sums of determinants, left unexpanded since each has N! monomials."""
    _check_determinants(selection)
    function: Function = "perm" if selection.bosons else "slater"
    n, down = selection.n, selection.down
    up = () if down is None else (n - down,)
    sums = (
        Sum(_name(label), [Term(c, [Factor(function, up, (), held)]) for c, _, held in terms])
        for label, terms in _expansions(selection, False)
    )
    kind = "The rim" if selection.basis == "rim" else "Orthogonal shapes"
    particles = "bosons" if selection.bosons else "fermions"
    title = f"{kind} for N = {n} {particles}, d = {selection.dim}"
    names = variable_names(n, selection.dim)
    if down is None:
        return Script(title, names, (function,), "shapes", sums)
    title, spins = f"{title}, S = {Fraction(n, 2) - down}", [f"s{j + 1}" for j in range(n)]
    return Script(title, spins + names, (function, "spin"), "shapes", sums)


def _name(label: Row) -> Name:
    """Return a shape's name, which has its degrees, any irreps, and its index."""
    above = ",".join(map(str, label["degrees"]))
    below = "".join(f"{list(irrep)}," for irrep in label.get("irreps", ())) + str(label["index"])
    return Name(f"Psi({above}; {below.replace(' ', '')})", f"\\Psi^{{({above})}}_{{{below}}}")
