"""Everything about one form: as a record, as text with pictures, and as a formula."""

import textwrap
from collections.abc import Sequence
from typing import Any, get_args

from catalog.drawing.pictures import (
    Boxes,
    decoding_text,
    determinant_latex,
    determinant_text,
    ribbon_text,
)
from catalog.errors import InputError
from catalog.forms import Form, why_zero
from catalog.ranking import rank
from catalog.ribbons import Ribbon
from catalog.straightening import combination_of
from catalog.symmetry.multiplicities import multiplicities
from catalog.text.entries import Entries, Spelling, bars, parens
from catalog.text.objects import is_a
from catalog.text.words import plural
from data_schema.contents import Row
from queries import answers, output
from queries.output.formats import labelled
from queries.rows import Rows
from queries.rows.chains import sums_of
from queries.rows.fields import TEXT_CELLS, Field

FIELDS = (
    Field("form", "form"),
    Field("n", "integer"),
    Field("kind", "text"),
    Field("reason", "text"),
    Field("degree", "integer"),
    Field("standard_permutation", "code"),
    Field("sign", "integer"),
    Field("type", "code"),
    Field("class", "code"),
    Field("ribbon", "code"),
    Field("outer_shape", "code"),
    Field("inner_shape", "code"),
    Field("tableau", "code"),
    Field("position", "huge"),
    Field("form_count", "huge"),
    Field("complement", "form"),
    Field("smoothed", "form"),
    Field("leading_row_block", "text"),
    Field("variable_blocks", "blocks"),
    Field("characteristic_monomial", "text"),
    Field("row_block_count", "huge"),
    Field("monomial_count", "huge"),
    Field("derivative_orders", "code"),
    Field("zero_rule", "text"),
    Field("decoding_table", "codes"),
    Field("irreps", "codes"),
    Field("multiplicities", "code"),
)
# Beyond this N a class has thousands of irreps, which `irreps` lists.
MAX_DESCRIBED_IRREPS_N = 20
_IRREPS_IN_TEXT = 12


def describe(form: Spelling) -> Row:
    """Return what `cvforms show` reports of any form, as a dict. What does not apply is None.

    Args:
        form: A form, in any spelling.

    Raises:
        InputError: It is not a form.

    >>> from cvforms import describe
    >>> describe("0133")["zero_rule"]
    '[0 1 3 3] = -[3 0 2 2] = [2 3 1 1]'
    """
    form = Form(form)
    record = dict.fromkeys(field.name for field in FIELDS) | {
        "form": form.entries,
        "n": form.n,
        "kind": form.kind,
        "reason": _reason(form),
        "degree": form.degree,
        "standard_permutation": form.standard_permutation,
        "sign": form.sign,
        "type": form.type,
        "variable_blocks": form.variable_blocks,
        "row_block_count": form.row_block_count,
        "monomial_count": form.monomial_count,
        "derivative_orders": form.derivative_orders,
        "zero_rule": _zero_rule(form),
        "decoding_table": form.decoding_table,
    }
    if form.type is not None:
        powers = (f"t{j}^{k}" if k > 1 else f"t{j}" for j, k in enumerate(form.type, 1) if k)
        record["characteristic_monomial"] = " ".join(powers) or "1"
        record["leading_row_block"] = str(form.leading_row_block)
    if form.kind == "irregular" and form.smoothed:
        record["smoothed"] = form.smoothed.entries
    if form.class_:
        ribbon = Ribbon.from_class(form.class_)
        record["class"], record["form_count"] = form.class_.entries, form.class_.form_count
        record["ribbon"] = ribbon.composition
        record["outer_shape"], record["inner_shape"] = ribbon.outer_shape, ribbon.inner_shape
    if form.class_ and form.n <= MAX_DESCRIBED_IRREPS_N:
        [(_, found)] = multiplicities([form.class_])
        record["irreps"], record["multiplicities"] = zip(*found, strict=True)
    if form.tableau and form.complement:
        record["tableau"], record["position"] = form.tableau.entries, rank(form.tableau)
        record["complement"] = form.complement.entries
    return record


def formula(
    given: Any, as_: str | None = None, *, normalize: bool = False, latex: bool = False
) -> str:
    """Return what `--format formula` prints: an equation for each polynomial, one a line.

    Args:
        given: A form; a linear combination, as `straighten` takes it; what `decompose` returns; or
            the `Rows` of forms or of shapes.
        as_: For a form: "monomials", which is the default, "row-blocks", "shuffles", "schur",
            "hermite", "standard-forms", or "matrix" for its determinant.
        normalize: With "hermite", whether to scale to norm 1.
        latex: Whether to give LaTeX, as `--format latex --fragment` does.

    Raises:
        InputError: It is none of these, or an argument does not apply to it.

    >>> from cvforms import formula
    >>> formula("2233", "row-blocks")
    '[2 2 3 3] = |2 1|1 0| - |2 0|2 0| + |1 0|3 0|'
    >>> formula("[1 2 2] + [2 1 2]")
    '[1 2 2] + [2 1 2] = -[2 2 1]'
    """
    expansions = answers.expansions
    ways = (*get_args(expansions.Terms), "standard-forms", "matrix")
    if as_ not in (None, *ways):
        raise InputError(f"as_ must be one of {', '.join(ways)}, not {as_!r}.")
    if normalize and as_ != "hermite":
        raise InputError("normalize goes with as_='hermite'.")
    if as_ == "matrix":
        return (determinant_latex if latex else determinant_text)(Form(given).entries)[:-1]
    if isinstance(given, Rows) or is_a(given, "Decomposition"):
        rows = given if isinstance(given, Rows) else answers.decompositions.rows_of(given)
        if as_ or not rows.script:
            raise InputError("Give whole rows of forms or shapes, or a decomposition, with no as_.")
    elif as_ == "standard-forms" or (as_ is None and combination_of(given)):
        rows = expansions.straightened(combination_of(given) or Form(given))
    else:
        rows = expansions.expansion(as_ or "monomials", normalize, True)(Form(given))
    return "".join((output.latex.fragment if latex else output.formulas.lines)(sums_of(rows)))[:-1]


def _reason(form: Form) -> str | None:
    """Return why a form is zero, irregular, or regular but not standard; None if it is standard."""
    if form.is_zero:
        return why_zero(form)
    if form.kind == "irregular":
        gap = min(set(range(min(form), form.n)).difference(form))
        return f"its sorted entries skip {gap}."
    return "no standard tableau encodes it; see `straighten`." if form.kind == "regular" else None


def _zero_rule(form: Form) -> str | None:
    """Return the steps of the zero rule as a chain of equal forms, or None if it has none."""
    if len(set(form)) == form.n:
        return f"{form} = {form.sign}, as its entries are distinct"
    if not (steps := form.zero_rule()):
        return None
    chain = [str(form), *(f"-{step}" if sign < 0 else str(step) for sign, step in steps)]
    if 0 in steps[-1][1].entries:  # the rule stopped at two equal columns
        chain.append("0")
    return " = ".join(chain)


def boxes_of(form: Form) -> Boxes | None:
    """Return a standard form's tableau, a regular form's empty ribbon, or else None."""
    if form.class_ is None:
        return None
    return dict(
        zip(Ribbon.from_class(form.class_).boxes, form.tableau or [""] * form.n, strict=True)
    )


def description(form: Form, width: int) -> str:
    """Return the record as text for people, followed by the pictures."""
    record = describe(form)
    text = {
        f.name: TEXT_CELLS[f.style](record[f.name]) for f in FIELDS if record[f.name] is not None
    }
    if "reason" in text:
        text["kind"] += f": {text.pop('reason')}"
    if "class" in text:
        text["class"] += f", with {plural(record['form_count'], 'standard form')}"
        text["ribbon"] += f", skew shape {text['outer_shape']}/{text['inner_shape']}"
    text["variable_blocks"] = bars([f"t{j}" for j in block] for block in form.variable_blocks)
    text["derivative_orders"] = f"{parens(form.derivative_orders)} of the Vandermonde form"
    if "zero_rule" in text:
        text["zero_rule"] = "\n= ".join(text["zero_rule"].split(" = "))
    if "irreps" in text:
        text["irreps"] = _sum_of_irreps(record["irreps"], record["multiplicities"])
    for name in ("outer_shape", "inner_shape", "form_count", "decoding_table", "multiplicities"):
        text.pop(name, None)
    labels = {n: n.replace("row_block", "row-block").replace("_", " ") for n in text}
    sections = [labelled({labels[name]: value for name, value in text.items()}, width)]
    if boxes := boxes_of(form):
        title = "Tableau" if form.tableau else "Ribbon"
        sections.append(f"{title}, with its row and column coordinates:\n{ribbon_text(boxes)}")
    if not form.is_zero:
        table = decoding_text(form.variable_blocks, form.decoding_table)
        sections.append(
            f"Decoding table, with the type on its staircase:\n{textwrap.indent(table, ' ')}"
        )
    return "\n".join(sections)


def _sum_of_irreps(irreps: Sequence[Entries], counts: Sequence[int]) -> str:
    """Return the first irreps with their multiplicities, as text like "(3,1) + 2(2,2)".

    Their parts have commas and no spaces between them, so that no line breaks inside one.
    """
    terms = []
    for irrep, count in zip(irreps[:_IRREPS_IN_TEXT], counts, strict=False):
        name = f"({','.join(map(str, irrep))})"
        terms.append(name if count == 1 else f"{count}{name}")
    if len(irreps) > len(terms):
        terms.append(f"{len(irreps) - len(terms):,} more; see `irreps`")
    return " + ".join(terms)
