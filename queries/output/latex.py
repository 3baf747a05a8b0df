"""Polynomials in LaTeX: a document that compiles as it is, or a fragment to paste into one."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from catalog.shapes.norms import Orbitals
from catalog.shapes.spins import by_spin
from catalog.text.entries import latex_form
from queries.rows.scripts import Factor, Function, Name, Script, Sum, Term

# TeX holds a paragraph in memory, so a long sum is cut into several.
_TERMS_A_PARAGRAPH = 200
# TeX breaks a formula only after an operator. So many symbols, or entries of a form, surely fit.
_SYMBOLS_A_LINE, _ENTRIES_A_LINE = 48, 20
_LONG_NUMBER, _DIGITS_A_GROUP = 10**60, 30
_SYMBOL = re.compile(r"\\[a-zA-Z]+|\\.|[^{}_^ ]")
# Labels come already spelled, so the space between entries is what gets the break.
_BREAKS_IN_FORMS = "\\renewcommand{\\;}{\\allowbreak\\mskip\\thickmuskip}\n"
_FLUSH_LEFT = "\\begin{flushleft}\\lineskip=6pt\\lineskiplimit=6pt\n", "\\end{flushleft}\n"
_LONG_FORM = rf"\[\d+(?:\\;\d+){{{_ENTRIES_A_LINE},}}\]"
_MEANINGS: dict[Function, str] = {
    "psi": r"$\psi_k$ is the $k$th normalized Hermite function.",
    "alternant": r"$|p\,q\cdots|$ is $\det(t^p/p!)$ in the variables that follow it.",
    "shuffle": r"$(i\,j|k\cdots)$ is a product of minors: these rows, by blocks of equal entries.",
    "schur": r"$s_\lambda$ is a Schur function.",
    "vandermonde": r"$\Delta$ is the product of $t_i-t_j$ over $i<j$.",
    "elementary": r"$e_k$ is the sum of all products of $k$ distinct variables.",
    "slater": r"$|(a,b,\ldots)\cdots|$ is $\det(t_j^a u_j^b\cdots)$, with a row for each orbital.",
    "perm": r"$|(a,b,\ldots)\cdots|_+$ is the permanent of the $t_j^a u_j^b\cdots$.",
    "spin": "Orbitals before the semicolon are up. Those after it are down, with a factor $s_j$.",
    "cvform": r"$[n_1\cdots n_N]$ is $\det\bigl(t_j^{n_j-i+1}/(n_j-i+1)!\bigr)$.",
}


def document(script: Script) -> Iterator[str]:
    """Yield a script as a LaTeX document, a piece at a time."""
    yield f"% {script.title}\n\\documentclass{{article}}\n\\usepackage{{amsmath}}\n"
    if len(script.variables) > _ENTRIES_A_LINE:
        yield _BREAKS_IN_FORMS
    yield "\\begin{document}\n\\raggedright \\lineskip=6pt \\lineskiplimit=6pt\n"
    yield "The variables are " + ", ".join(f"${_variable(v)}$" for v in script.variables) + ".\n"
    shuffled = "shuffle" in script.uses  # then the alternants do not show
    yield from (f"{_MEANINGS[name]}\n" for name in script.uses[-1 if shuffled else 0 :])
    for total in script.sums:
        yield "\n\\medskip\n"
        yield from _sum(total, symbols=shuffled)
    yield "\\end{document}\n"


def fragment(sums: Iterable[Sum]) -> Iterator[str]:
    """Yield a paragraph for each polynomial, which needs no package and defines nothing."""
    for count, total in enumerate(sums):
        yield "\n" if count else ""
        pieces = _sum(total, symbols=True)
        start = "".join(islice(pieces, _SYMBOLS_A_LINE))
        # A formula cannot stretch to a justified line, and would run into the margin.
        before, after = _FLUSH_LEFT if _is_long(start) else ("", "")
        for piece in chain([before, start], pieces, [after]):
            yield re.sub(_LONG_FORM, lambda form: form[0].replace(r"\;", r"\allowbreak\;"), piece)


def _sum(total: Sum, symbols: bool) -> Iterator[str]:
    """Yield the LaTeX of "label = sum", a term at a time, with the terms' `symbols` or without."""
    if total.label is None:
        yield f"${_product(total.common)}$\n"
        return
    if isinstance(total.label, Name):
        label = total.label.latex
    else:
        label = " ".join(_term(term, symbols) for term in total.label).removeprefix("+ ")
    opening = f" {_product(total.common)}\\bigl(" if total.common else ""
    if _is_long(opening):
        opening += r"\allowbreak"
    yield f"$\\displaystyle {label} ={opening}"
    count = 0
    for count, term in enumerate(total.terms, 1):
        if count % _TERMS_A_PARAGRAPH == 0:
            yield "$\n\n$\\displaystyle {}"
        yield "\n" + _term(term, symbols).removeprefix("+ " if count == 1 else "")
    if count == 0:
        yield " 0"
    yield "\\bigr)$\n" if total.common else "$\n"


def _term(term: Term, symbols: bool) -> str:
    """Return the LaTeX of one term, starting with its sign."""
    number, inside, bottom = term.parts()
    top, root = abs(number), f"\\sqrt{{{inside}}}" if inside > 1 else ""
    factors = [term.symbol] if symbols and term.symbol else term.factors
    is_long = max(top, bottom) >= _LONG_NUMBER
    spelled = _in_groups if is_long else str
    size = (root if top == 1 else f"{spelled(top)}{root}") or "1"
    if bottom > 1:
        size = f"{size}/{spelled(bottom)}" if is_long else f"\\frac{{{size}}}{{{bottom}}}"
    if size == "1" and factors:
        size = ""
    return f"{'-' if number < 0 else '+'} {_product(factors, size)}"


def _in_groups(number: int) -> str:
    """Return a sum of groups of digits times powers of ten, for a number that no line can hold."""
    if number < 10**_DIGITS_A_GROUP:
        return str(number)
    groups: list[str] = []
    power = 0
    while number:
        number, digits = divmod(number, 10**_DIGITS_A_GROUP)
        if digits:
            groups.append(f"{digits} \\cdot 10^{{{power}}}" if power else str(digits))
        power += _DIGITS_A_GROUP
    return f"({' + '.join(reversed(groups))})"


def _product(factors: Iterable[Factor], size: str = "") -> str:
    """Return the LaTeX of the number `size` times these factors.

    A long product has its dots written out, so that a line can end at any of them.
    """
    pieces = list(filter(None, [size, *map(_factor, factors)]))
    plain = " ".join(pieces)
    return r" \cdot ".join(pieces) if _is_long(plain) else plain


def _listed(items: Iterable[str], separator: str) -> str:
    """Join the items. If they fill over half a line, it may break after any of them."""
    pieces = list(items)
    plain = separator.join(pieces)
    return f"{separator}\\allowbreak ".join(pieces) if _is_long(plain, parts=2) else plain


def _is_long(formula: str, parts: int = 1) -> bool:
    """Return whether a formula has more symbols than surely fit in 1/`parts` of a line."""
    most = _SYMBOLS_A_LINE // parts
    return len(formula) > most and len(_SYMBOL.findall(formula)) > most


def _factor(factor: Factor) -> str:
    """Return the LaTeX of one factor."""
    function, numbers, variables, orbitals = factor
    if function in ("row_block", "shuffle"):
        blocks = _listed((_listed(map(str, block), r"\,") for block in orbitals), "|")
        return f"|{blocks}|" if function == "row_block" else f"({blocks})"
    if orbitals:
        parts = by_spin(orbitals) if numbers else [orbitals]
        listed = r";\allowbreak\,".join(map(_orbitals, parts))
        return f"|{listed}|" + ("_+" if function == "perm" else "")
    if function == "cvform":
        return latex_form(numbers)
    if function == "elementary":
        return _factor(Factor("power", numbers[1:], (f"e{numbers[0]}",)))
    listed, arguments = ",".join(map(str, numbers)), _listed(map(_variable, variables), ",")
    if function == "power":
        return arguments if numbers == (1,) else f"{arguments}^{{{listed}}}"
    if function == "alternant":
        return "\\allowbreak|" + _listed(map(str, numbers), r"\,") + f"|({arguments})"
    name = {"psi": f"\\psi_{{{listed}}}", "schur": f"s_{{[{listed}]}}", "vandermonde": r"\Delta"}
    return f"{name[function]}({arguments})"


def _orbitals(orbitals: Orbitals) -> str:
    return _listed((f"({','.join(map(str, orbital))})" for orbital in orbitals), r"\,")


def _variable(name: str) -> str:
    """Return a variable's name with its number as a subscript: t12 becomes t_{12}."""
    return f"{name[0]}_{{{name[1:]}}}"
