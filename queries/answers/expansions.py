"""Expansions of a form as rows, and as scripts to export."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Literal

from catalog import listing
from catalog.bargmann import expand_hermite
from catalog.expansion import expand_monomials, shuffle_of, stream_row_blocks
from catalog.forms import Form, why_zero
from catalog.polynomials import flint_value, variable_names
from catalog.row_blocks import RowBlock
from catalog.straightening import Combination, straighten, straighten_sum
from catalog.text.entries import bars
from data_schema.contents import Row
from data_schema.runtime.progress import percentage
from queries.rows import Rows
from queries.rows.fields import Field
from queries.rows.scripts import (
    F,
    Factor,
    Function,
    Script,
    Sum,
    Term,
    form_factor,
    form_name,
    monomial,
)

if TYPE_CHECKING:
    from queries.rows.slabs import Slab

# Fewer monomials than this are put out before NumPy would have loaded.
_MONOMIALS_WORTH_ARRAYS = 20_000
# Once it is loaded, a form with this many is quicker as arrays.
_MONOMIALS_WORTH_A_SLAB = 400

INPUT, _VALUE = Field("input", "form"), Field("value", "text")
_COEFFICIENT, _EXPONENTS = Field("coefficient", "text"), Field("exponents", "code")
_SIGN, _BLOCKS = Field("sign", "integer"), Field("blocks", "blocks")


Terms = Literal["monomials", "row-blocks", "shuffles", "schur", "hermite"]


def expansion(terms: str, normalize: bool, as_formula: bool) -> Callable[[Form], Rows]:
    """Return the function that expands each form of an answer in these terms."""
    total = 0  # of the monomials so far: many small forms are worth slabs too

    def in_monomials(form: Form) -> Rows:
        nonlocal total
        before, total = total, total + form.monomial_count
        return monomials(form, before)

    works: dict[str, Callable[[Form], Rows]] = {
        "monomials": in_monomials,
        "row-blocks": row_blocks,
        "shuffles": partial(row_blocks, shuffles=True),
        "schur": partial(schur, noted=not as_formula),
        "hermite": partial(hermite, normalize=normalize),
    }
    return works[terms]


def monomials(form: Form, before: int = 0) -> Rows:
    """Return a row for each monomial. `before` counts the rows ahead of them in the answer."""

    def rows() -> Iterator[Row]:
        return ({"coefficient": str(c), "exponents": e} for c, e in expand_monomials(form))

    def slabs() -> Iterator["Slab"]:
        from queries.rows.slabs import Coded, Slab

        spelled = lru_cache(maxsize=4096)(lambda divisor: str(Fraction(1, divisor)))
        for powers, divisors, which in listing.monomial_arrays.term_arrays(form):
            coefficients = Coded(list(map(spelled, divisors)), which)
            yield Slab(len(which), {}, {"coefficient": coefficients, "exponents": powers.T})

    def script() -> Script:
        names = variable_names(form.n)
        terms = (Term(c, monomial(names, e)) for c, e in expand_monomials(form))
        return _script(form, "in monomials", terms)

    fields = (_COEFFICIENT, _EXPONENTS)
    count = form.monomial_count
    many = before + count >= _MONOMIALS_WORTH_ARRAYS and count >= _MONOMIALS_WORTH_A_SLAB
    return Rows(fields, rows, count, _notes(form), blocks=slabs if many else None, script=script)


def hermite(form: Form, normalize: bool) -> Rows:
    """Return a row for each product of Hermite functions."""

    def rows() -> Iterator[Row]:
        for c, e in expand_hermite(form, normalize=normalize):
            yield {"coefficient": str(c), "exponents": e, "square": str(c.square)}

    def script() -> Script:
        names = [f"x{j}" for j in range(1, form.n + 1)]
        terms = (
            Term(c, [Factor("psi", (k,), (x,)) for x, k in zip(names, e, strict=True)])
            for c, e in expand_hermite(form, normalize=normalize)
        )
        how = "in Hermite functions, normalized" if normalize else "in Hermite functions"
        return Script(f"f = {form}, {how}", names, ("psi",), "f", Sum(F, terms))

    fields = (_COEFFICIENT, _EXPONENTS, Field("square", "text"))
    return Rows(fields, rows, form.monomial_count, _notes(form), script=script)


def row_blocks(form: Form, shuffles: bool = False) -> Rows:
    """Return a row for each row-block, with its shuffle if that is asked for."""
    names = _block_variables(form)

    def rows() -> Iterator[Row]:
        for block in _row_blocks(form):
            shuffle = {"shuffle": shuffle_of(form, block)} if shuffles else {}
            yield {"sign": block.sign, **shuffle, "blocks": block.blocks}

    def term(block: RowBlock) -> Term:
        minors = [Factor("alternant", *pair) for pair in zip(block.blocks, names, strict=True)]
        if shuffles:
            return Term(block.sign, minors, Factor("shuffle", (), (), shuffle_of(form, block)))
        return Term(block.sign, minors, Factor("row_block", (), (), block.blocks))

    def script() -> Script:
        terms = map(term, _row_blocks(form))
        if shuffles:
            return _script(form, "in shuffles", terms, ("alternant", "shuffle"))
        return _script(form, "in row-blocks", terms, ("alternant",))

    notes = [f"The blocks are in the variables {bars(names)}."]
    if shuffles and form.sign == -1:
        notes.append("That is an odd order, so each sign is the opposite of its shuffle's.")
    fields = (_SIGN, Field("shuffle", "shuffle"), _BLOCKS) if shuffles else (_SIGN, _BLOCKS)
    return Rows(fields, rows, form.row_block_count, _notes(form, *notes), script=script)


def schur(form: Form, noted: bool = True) -> Rows:
    """Return a row for each product of Schur functions. If `noted`, a note names their factor."""
    variables, names = form.variable_blocks, _block_variables(form)
    common = [Factor("vandermonde", (), block) for block in names if len(block) > 1]

    def rows() -> Iterator[Row]:
        for term in _row_blocks(form):
            yield {
                "coefficient": str(term.coefficient),
                "partitions": term.partitions,
                "variables": variables,
                "sign": term.sign,
                "blocks": term.blocks,
            }

    def script() -> Script:
        terms = (
            Term(
                t.coefficient,
                [Factor("schur", p, v) for p, v in zip(t.partitions, names, strict=True) if p],
            )
            for t in _row_blocks(form)
        )
        factors = [] if form.is_zero else common
        return _script(form, "in Schur functions", terms, ("vandermonde", "schur"), factors)

    notes = _notes(form)
    if common and noted:
        spelled = " ".join(f"Delta({', '.join(factor.variables)})" for factor in common)
        notes = _notes(form, f"The sum is multiplied by the Vandermonde factors {spelled}.")
    lists = (Field("partitions", "codes"), Field("variables", "codes"))
    fields = (_COEFFICIENT, *lists, _SIGN, _BLOCKS)
    return Rows(fields, rows, form.row_block_count, notes, script=script)


def straightened(given: Form | Combination, noted: bool = True) -> Rows:
    """Return a row for each standard form in a form or a linear combination.

    If `noted`, a note says so when the combination is zero.
    """
    with percentage("Straightening") as progress:
        if isinstance(given, Form):
            found, notes = straighten(given, progress=progress), _notes(given)
        else:
            found = straighten_sum(given, progress)
            notes = ("This combination of forms is zero.",) if noted and not found else ()
    whole = isinstance(given, Form) or all(
        type(c) is int and abs(c) < 2**63 for c in found.values()
    )

    def rows() -> Iterator[Row]:
        return (
            {"coefficient": c if whole else str(c), "form": f.entries} for f, c in found.items()
        )

    def script() -> Script:
        terms = (Term(c, [form_factor(form)]) for form, c in found.items())
        if isinstance(given, Form):
            return _script(given, "in standard forms", terms, ("cvform",))
        total = Sum([Term(c, [form_factor(form)]) for c, form in given], terms)
        names = variable_names(given[0][1].n)
        return Script("f = the combination, in standard forms", names, ("cvform",), "f", total)

    fields = (Field("coefficient", "integer" if whole else "text"), Field("form", "form"))
    return Rows(fields, rows, len(found), notes, script=script)


def value_at(form: Form, point: Sequence[Fraction], with_input: bool) -> Rows:
    """Return one row with the form's `value`, after the column `input` if that is asked for."""

    def rows() -> Iterator[Row]:
        yield {"input": form.entries, "value": value_text(form, point)}

    return Rows((INPUT, _VALUE) if with_input else (_VALUE,), rows, 1)


def value_text(form: Form, point: str | Sequence[Fraction]) -> str:
    with percentage("Evaluating") as progress:
        return str(flint_value(form, point, progress))


def _row_blocks(form: Form) -> Iterator[RowBlock]:
    with percentage("Sorting") as progress:
        return stream_row_blocks(form, progress)


def _block_variables(form: Form) -> list[tuple[str, ...]]:
    return [tuple(f"t{j}" for j in block) for block in form.variable_blocks]


def _notes(form: Form, *otherwise: str) -> tuple[str, ...]:
    return (f"{form} is zero: {why_zero(form)}",) if form.is_zero else otherwise


def _script(
    form: Form,
    how: str,
    terms: Iterable[Term],
    uses: tuple[Function, ...] = (),
    common: Sequence[Factor] = (),
) -> Script:
    total = Sum(form_name(form), terms, common)
    return Script(f"f = {form}, {how}", variable_names(form.n), uses, "f", total)
