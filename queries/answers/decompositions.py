"""A polynomial's decomposition as rows, and as a script."""

from collections.abc import Iterator

from catalog.basis.decomposition import BasisTerm, Decomposition, decompose_read
from catalog.basis.expressions import parse_polynomial
from catalog.errors import warn_of_reading
from catalog.polynomials import variable_names
from data_schema.contents import Row
from data_schema.runtime.progress import percentage
from queries.reading.polynomials import read_polynomial_file
from queries.rows import Rows
from queries.rows.fields import Field
from queries.rows.scripts import F, Factor, Script, Sum, Term, form_factor

_FIELDS = (Field("coefficient", "text"), Field("bosons", "code"), Field("form", "form"))


def decomposition_rows(text: str | None, file: str | None, n: int | None) -> Rows:
    """Return a row for each term of the polynomial that is typed, or is in a file."""
    if file is None:
        with percentage("Multiplying out") as progress:
            polynomial = parse_polynomial(str(text), n, progress=progress)
        if (digits := str(text).strip()).isdecimal() and 1 < len(digits) == n:
            warn_of_reading(f"{digits} is read as a number. For the form, write '[{digits}]'.")
    else:
        polynomial = read_polynomial_file(file, n)
    with percentage("Decomposing") as progress:
        return rows_of(decompose_read(polynomial, progress))


def rows_of(found: Decomposition) -> Rows:
    """Return a row for each term."""

    def rows() -> Iterator[Row]:
        for coefficient, bosons, form in found:
            yield {"coefficient": str(coefficient), "bosons": bosons, "form": form.entries}

    def script() -> Script:
        title = "f = the polynomial, in standard forms and elementary symmetric polynomials"
        total = Sum(F, map(_term, found))
        return Script(title, variable_names(found.n), ("cvform", "elementary"), "f", total)

    verdict = "harmonic" if found.is_harmonic else "not harmonic"
    notes = (f"For N = {found.n} the polynomial is {verdict}.",)
    zero = () if found else ("It is zero.",)
    return Rows(_FIELDS, rows, len(found), notes + zero, script=script)


def _term(term: BasisTerm) -> Term:
    bosons = [Factor("elementary", pair, ()) for pair in enumerate(term.bosons, 1) if pair[1]]
    return Term(term.coefficient, [*bosons, form_factor(term.form)])
