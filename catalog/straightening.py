"""Any form, or a linear combination of forms, in the basis of standard forms.

There are two methods. Rewriting needs no preparation and takes any N, but it can swell far beyond
its answer, which shows only on the way. Solving the triangle of the form's degree has a cost that
the number of standard forms in that degree bounds. So rewriting is given about as long as it takes
to set up the triangle, and then the triangle takes over.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, cast

from catalog.basis.rewriting import listing_order, rewrite
from catalog.counting import mahonian_numbers
from catalog.errors import InputError, for_caller
from catalog.forms import Form
from catalog.progress import ProgressCallback, tallied
from catalog.text import grammar
from catalog.text.entries import Entries, Spelling

# The triangle takes a degree that is within both of these. The first is set by the bits of a
# float64.
MAX_TRIANGLE_N = 27
MAX_TRIANGLE_FORMS = 2_500_000
# Up to this N, every degree is.
ALWAYS_STRAIGHTENED_N = 11
# Elsewhere, rewriting stops once the terms that it has met have so many entries in all.
MAX_REWRITTEN_ENTRIES = 100_000_000
# Rewriting meets about so many terms in the time that NumPy takes to load.
_HEAD_START = 60_000
# A plus or a minus beside a form, or a factor of one. A lone form has none of these.
_COMBINED = r"[\])]\s*[-+−*/]|[-+−*\d}]\s*\[|\d\s*\+|\d\s+[-−]\s"

Combination = list[tuple[Fraction, Form]]


def straighten(
    form: Spelling | Mapping[Form, Any], *, progress: ProgressCallback | None = None
) -> dict[Form, Any]:
    """Write a form in the basis of standard forms, as a dict from each to its integer coefficient.

    Coefficients 0 are left out, so a zero form gives an empty dict. The forms come in the
    catalog's order: their classes descend, and within a class their entries ascend.

    A linear combination is straightened form by form. The highest degree comes first, and a
    coefficient that is not whole is a `Fraction`.

    Every form up to N = 11 is within the limit, and up to N = 27 every form whose degree has at
    most 2.5 million standard forms. Any other gets a budget of 100 million / N intermediate terms.

    Args:
        form: A `Form`, or anything that spells one; or a linear combination of forms, as text or
            as a dict from each `Form` to its coefficient.
        progress: It is called now and then with the work done and the most that there can be.

    Raises:
        InputError: If it is not a form, or as soon as it is sure to go over the budget.

    >>> straighten("122")
    {Form([2, 1, 2]): -1, Form([2, 2, 1]): -1}
    >>> straighten("0133")
    {Form([3, 2, 1, 1]): -1}
    >>> straighten("[1 2 2] + [2 1 2] + [2 2 1]")
    {}
    """
    if (terms := combination_of(form)) is not None:
        return straighten_sum(terms, progress)
    return _straighten_form(Form(cast("Spelling", form)), progress)


def combination_of(given: Any) -> Combination | None:
    """Return the terms of a linear combination as it was given; None for what may be one form."""
    if isinstance(given, Mapping) and all(isinstance(form, Form) for form in given):
        terms = [(grammar.numbers.exact_value(c), form) for form, c in given.items()]
    elif isinstance(given, str) and re.search(_COMBINED, given) and not _is_form(given):
        terms = [(c, Form(entries)) for c, entries in grammar.polynomials.parse_combination(given)]
    else:
        return None
    for _, form in terms:
        if form.n != (first := terms[0][1]).n:
            raise InputError(f"{first} and {form} differ in N. Give forms with as many entries.")
    return terms


def _is_form(text: str) -> bool:
    try:
        Form(text)
    except InputError:
        return False
    return True


def straighten_sum(terms: Combination, progress: ProgressCallback | None) -> dict[Form, Any]:
    """Return what `straighten` does for a linear combination. `progress` counts its forms."""
    total: dict[Form, Fraction] = defaultdict(Fraction)
    for done, (factor, form) in enumerate(terms, 1):
        for standard, coefficient in _straighten_form(form, None).items():
            total[standard] += factor * coefficient
        if progress:
            progress(done, len(terms))
    ordered = sorted(total.items(), key=lambda item: listing_order(item[0].entries))
    return {form: c if c.denominator > 1 else int(c) for form, c in ordered if c}


def _straighten_form(form: Form, progress: ProgressCallback | None) -> dict[Form, int]:
    if form.degree is None:
        return {}
    if form.kind == "standard":
        return {form: 1}
    size = mahonian_numbers(form.n)[form.degree] if form.n <= MAX_TRIANGLE_N else None
    budget = MAX_REWRITTEN_ENTRIES // form.n
    if size is not None and size <= MAX_TRIANGLE_FORMS:
        terms = rewrite(form.entries, _HEAD_START + size // 4)
        terms = terms or _by_triangle(form.entries, form.degree, progress)
    else:
        terms = rewrite(form.entries, budget, progress)
    if terms is None:
        cure = for_caller(
            terminal="`expand` and `eval`", python="`expand_monomials` and `evaluate`"
        )
        raise InputError(
            f"Straightening this form takes more than {budget:,} intermediate terms, the limit for "
            f"N = {form.n}. There is no such limit up to N = {ALWAYS_STRAIGHTENED_N}, nor up to "
            f"N = {MAX_TRIANGLE_N} in a degree with at most {MAX_TRIANGLE_FORMS:,} standard forms. "
            f"{cure} need no straightening."
        )
    return {Form(entries): coefficient for entries, coefficient in terms.items()}


def _by_triangle(
    entries: Entries, degree: int, progress: ProgressCallback | None
) -> dict[Entries, int]:
    """Return a form's nonzero coordinates in the standard forms, from the triangular system."""
    from catalog.basis.triangle import triangle

    basis = triangle(len(entries), degree)
    advance = tallied(progress, len(basis.forms))
    coordinates = basis.solve(basis.coefficients([entries])[:, 0], advance)
    [used] = coordinates.nonzero()
    forms = map(tuple, basis.forms[used].tolist())
    return dict(zip(forms, coordinates[used].tolist(), strict=True))
