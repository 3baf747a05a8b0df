"""Orthogonal shapes and the rim, expanded: into determinants as rows, and into a script."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from catalog.errors import InputError, for_caller
from catalog.polynomials import variable_names
from catalog.shapes.blocks import MAX_DETERMINANTS, determinant_count
from catalog.shapes.expansion import SlaterTerm
from catalog.text.entries import parens
from data_schema.contents import Row
from data_schema.runtime.progress import announce, percentage
from queries.lookups.expanded_shapes import check_normalize, term_fields, term_row
from queries.lookups.label_selection import LabelSelection
from queries.rows import Rows
from queries.rows.scripts import Factor, Function, Script, Sum, Term

_DETERMINANTS_DONE_SOON = 1500


def shape_rows(selection: LabelSelection, expand: bool, normalize: bool) -> Rows:
    """The labels, or a row for each determinant of each shape. Either has the export formats."""
    check_normalize(expand, normalize)
    labels = replace(
        selection.rows(),
        script=lambda: _script(selection),
        _jump=lambda *part: shape_rows(selection.narrowed(*part), False, False),
    )
    if not expand:
        return labels
    _check_determinants(selection)

    def rows() -> Iterator[Row]:
        for label, terms in _expanded(selection, normalize):
            yield from (label | term_row(term, selection.spin) for term in terms)

    return replace(
        labels,
        fields=labels.fields + term_fields(selection.spin),
        _rows=rows,
        _count=lambda: sum(len(terms) for _, terms in _expanded(selection, False)),
        heading=labels.columns,
        slow_count=True,
        _jump=None,
    )


def _check_determinants(selection: LabelSelection) -> None:
    for degrees, _, _ in selection.spans():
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


def _expanded(selection: LabelSelection, normalize: bool) -> Iterator[tuple[Row, list[SlaterTerm]]]:
    """Each selected shape's label, with its Slater determinants."""
    from catalog.shapes.conjectures import rim_basis
    from catalog.shapes.determinants import with_degrees
    from catalog.shapes.orthogonal import orthogonal_shapes, slater_terms

    for span in selection.spans():
        degrees, start, stop = span
        if selection.is_rim:
            listed, vectors = rim_basis(selection.n, degrees)
        else:
            all_degrees = selection.along_all_axes(degrees)
            listed = with_degrees(selection.n, all_degrees, selection.bosons, selection.spin)
            if listed.size > _DETERMINANTS_DONE_SOON:  # the first step is long, and cannot report
                announce(f"The degrees {parens(degrees)} have {listed.size:,} determinants.")
            with percentage(f"Expanding the degrees {parens(degrees)}") as tell:
                blocks = orthogonal_shapes(listed, tell)
            vectors = [vector for shapes in blocks.values() for vector in shapes]
        for label, vector in zip(selection.labels(span), vectors[start:stop], strict=True):
            yield label, slater_terms(listed, vector, normalize)


def _script(selection: LabelSelection) -> Script:
    """The shapes as sums of determinants, left unexpanded since each has N! monomials."""
    _check_determinants(selection)
    function: Function = "perm" if selection.bosons else "slater"
    n, down = selection.n, selection.down
    up = () if down is None else (n - down,)
    sums = (
        Sum(_latex(label), [Term(c, [Factor(function, up, (), held)]) for c, _, held in terms])
        for label, terms in _expanded(selection, False)
    )
    kind = "The rim" if selection.is_rim else "Orthogonal shapes"
    particles = "bosons" if selection.bosons else "fermions"
    title = f"{kind} for N = {n} {particles}, d = {selection.dim}"
    names = variable_names(n, selection.dim)
    if down is None:
        return Script(title, names, (function,), "shapes", sums)
    title, spins = f"{title}, S = {Fraction(n, 2) - down}", [f"s{j + 1}" for j in range(n)]
    return Script(title, spins + names, (function, "spin"), "shapes", sums)


def _latex(label: Row) -> str:
    below = "".join(f"{list(irrep)}," for irrep in label.get("irreps", ()))
    return f"\\Psi^{{({','.join(map(str, label['degrees']))})}}_{{{below}{label['index']}}}"
