"""Polynomials as plain text in the paper's notation, one a line."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from catalog.shapes.spins import by_spin
from catalog.text.entries import bars, brackets, parens
from queries.rows.fields import TEXT_CELLS
from queries.rows.scripts import Factor, Name, Sum, Term


def lines(sums: Iterable[Sum]) -> Iterator[str]:
    """Yield a line "label = sum" for each polynomial, a term at a time."""
    for label, terms, common in sums:
        shared = "*".join(map(_factor, common))
        if label is None:
            yield f"{shared}\n"
            continue
        yield (label.text if isinstance(label, Name) else "".join(_signed(label))) + " = "
        yield f"{shared}*(" if common else ""
        yield from _signed(terms)
        yield ")\n" if common else "\n"


def _signed(terms: Iterable[Term]) -> Iterator[str]:
    """Yield each term after its sign, or 0 if there is none."""
    count = 0
    for count, term in enumerate(terms, 1):
        top, inside, bottom = term.parts()
        factors = [f"sqrt({inside})"] if inside > 1 else []
        factors += [_factor(term.symbol)] if term.symbol else map(_factor, term.factors)
        if abs(top) != 1 or not factors:
            factors.insert(0, str(abs(top)))
        sign = (("", "-") if count == 1 else (" + ", " - "))[top < 0]
        yield sign + "*".join(factors) + (f"/{bottom}" if bottom > 1 else "")
    if count == 0:
        yield "0"


@lru_cache(maxsize=1 << 12)
def _factor(factor: Factor) -> str:
    """Return the text of one factor."""
    function, numbers, variables, lists = factor
    if function == "row_block":
        return bars(lists)
    if function == "shuffle":
        return TEXT_CELLS["shuffle"](lists)
    if lists:
        parts = by_spin(lists) if numbers else [lists]
        listed = "; ".join(" ".join(map(parens, orbitals)) for orbitals in parts)
        return f"{'det' if function == 'slater' else 'perm'}({listed.strip()})"
    if function == "cvform":
        return brackets(numbers)
    if function == "elementary":
        return _factor(Factor("power", numbers[1:], (f"e{numbers[0]}",)))
    listed, arguments = ",".join(map(str, numbers)), ",".join(variables)
    if function == "power":
        return arguments if numbers == (1,) else f"{arguments}^{listed}"
    name = {"psi": f"psi_{listed}", "schur": f"s_[{listed}]", "vandermonde": "Delta"}
    return f"{name[function]}({arguments})"
