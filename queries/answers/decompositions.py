"""A polynomial's decomposition as rows, and as a script."""

from collections.abc import Iterator

from catalog.basis.decomposition import BasisTerm, Decomposition
from catalog.polynomials import variable_names
from data_schema.contents import Row
from queries.rows import Rows
from queries.rows.fields import Field
from queries.rows.scripts import Factor, Script, Sum, Term, form_factor

_FIELDS = (Field("coefficient", "text"), Field("bosons", "code"), Field("form", "form"))


def decomposition_rows(found: Decomposition) -> Rows:
    def rows() -> Iterator[Row]:
        for coefficient, bosons, form in found:
            yield {"coefficient": str(coefficient), "bosons": bosons, "form": form.entries}

    def script() -> Script:
        title = "f = the polynomial, in standard forms and elementary symmetric polynomials"
        total = Sum("f", map(_term, found))
        return Script(title, variable_names(found.n), ("cvform", "elementary"), "f", total)

    verdict = "harmonic" if found.is_harmonic else "not harmonic"
    notes = (f"For N = {found.n} the polynomial is {verdict}.",)
    return Rows(_FIELDS, rows, len(found), notes, script=script)


def _term(term: BasisTerm) -> Term:
    bosons = [Factor("elementary", pair, ()) for pair in enumerate(term.bosons, 1) if pair[1]]
    return Term(term.coefficient, [*bosons, form_factor(term.form)])
