"""The basis of each copy of an irrep, as rows and as a script."""

from collections.abc import Iterator
from functools import cache

from catalog.errors import InputError
from catalog.forms import Form
from catalog.polynomials import variable_names
from catalog.symmetry.characters import fake_degrees
from catalog.symmetry.specht import irrep_basis
from catalog.text.entries import parens
from catalog.text.numerals import parse_degrees
from data_schema.contents import Row
from data_schema.runtime.progress import Progress
from queries.lookups.irreps import parse_irrep_filters
from queries.rows import Rows
from queries.rows.fields import Field
from queries.rows.scripts import Name, Script, Sum, Term, form_factor

_FIELDS = (
    *(Field(name, "integer") for name in ("copy", "vector", "coefficient")),
    Field("form", "form"),
)


def basis_rows(n: int | None, degree_text: str | None, irrep_text: str | None) -> Rows:
    """Return a row for each form in each vector of each copy of one irrep in one degree."""
    asked = [] if degree_text is None else parse_degrees(degree_text)
    one_of_each = InputError("--basis needs one --irrep and one --degree.")
    if [len(part) for part in asked] != [1]:
        raise one_of_each
    n, degrees, _, irrep, notes = parse_irrep_filters(n, degree_text, None, irrep_text)
    if irrep is None:
        raise one_of_each
    degree = asked[0].start
    copies = irrep_basis(n, irrep, degree)

    @cache
    def vectors() -> list[tuple[int, int, dict[Form, int]]]:
        found, total = [], sum(fake_degrees(irrep)[d] for d in degrees)
        with Progress("Symmetrizing", total, unit="copies", if_long=True) as meter:
            for number, copy in enumerate(copies):
                found += [(number, place, vector) for place, vector in enumerate(copy)]
                meter.advance(1)
        return found

    def rows() -> Iterator[Row]:
        for copy, place, vector in vectors():
            for form, coefficient in vector.items():
                yield {
                    "copy": copy,
                    "vector": place,
                    "coefficient": coefficient,
                    "form": form.entries,
                }

    def script() -> Script:
        sums = (
            Sum(
                Name(f"v[{copy},{place}]", f"v_{{{copy},{place}}}"),
                [Term(c, [form_factor(f)]) for f, c in vector.items()],
            )
            for copy, place, vector in vectors()
        )
        title = f"The vectors of each copy in turn of the irrep {parens(irrep)} in degree {degree}"
        return Script(title, variable_names(n), ("cvform",), "vectors", sums)

    def count() -> int:
        return sum(len(vector) for _, _, vector in vectors())

    return Rows(_FIELDS, rows, count, notes, script=script)
