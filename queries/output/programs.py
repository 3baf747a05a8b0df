"""Scripts for SymPy, SageMath, Mathematica and Macaulay2.

A sum is written as a list of terms, because their parsers run out of stack on a long a + b + ...
SageMath and Macaulay2 add that list by halves: their own `sum` takes quadratic time.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from catalog.bargmann import Amplitude
from queries.rows.scripts import Factor, Function, Script, Sum, Term


@dataclass(frozen=True, eq=False)
class Language:
    """Templates for the % operator. The declarations take the list of variables."""

    comment: str
    polynomial_ring: str
    real_variables: str
    definitions: dict[Function, str]
    rational: str
    root: str | None
    sum: str
    power: str = "%s^%s"
    call: str = "%s(%s)"
    list: str = "{%s}"
    assignment: str = "%s = %s;\n"


_SYMPY = Language(
    comment="# %s\n",
    polynomial_ring=(
        "from sympy import *\n\nvariables = %(list)s = symbols('%(spaced)s', seq=True)\n"
    ),
    real_variables=(
        "from sympy import *\n\nvariables = %(list)s = symbols('%(spaced)s', seq=True, real=True)\n"
    ),
    definitions={
        "psi": """def psi(k, x):
    return hermite(k, x) * exp(-x**2 / 2) / sqrt(2**k * factorial(k) * sqrt(pi))""",
        "alternant": """def alternant(powers, ts):
    return Matrix([[t**p / factorial(p) for t in ts] for p in powers]).det('laplace')""",
        "vandermonde": """def vandermonde(ts):
    return Mul(*[s - t for i, s in enumerate(ts) for t in ts[i + 1:]])""",
        "schur": """def schur(partition, ts):
    powers = [part + len(ts) - 1 - i for i, part in enumerate(partition)]
    powers += reversed(range(len(ts) - len(partition)))
    top = Matrix([[t**p for t in ts] for p in powers]).det('laplace')
    return quo(top, vandermonde(ts), *ts)""",
        "cvform": """def cvform(entries):
    # The determinant, expanded a column at a time; minors are keyed by the rows that they use.
    R, *ts = ring(variables, QQ)
    minors = {frozenset(): R(1)}
    for t, n in sorted(zip(ts, entries), key=lambda column: column[1]):
        larger = {}
        for rows, minor in minors.items():
            for r in set(range(n + 1)) - rows:
                term = (-1)**sum(s > r for s in rows) * minor * t**(n - r) / factorial(n - r)
                larger[rows | {r}] = larger.get(rows | {r}, 0) + term
        minors = larger
    swaps = sum(a > b for i, a in enumerate(entries) for b in entries[i + 1:])
    return sum(minors.values(), R(0)).mul_ground((-1)**swaps).as_expr()""",
        "elementary": """def elementary(k):
    return Add(*[Mul(*chosen) for chosen in subsets(variables, k)])""",
        "slater": """def slater(orbitals):
    n = len(orbitals)
    return Add(*[LeviCivita(*order) * Mul(*[variables[n*axis + j]**a for j in range(n)
                                            for axis, a in enumerate(orbitals[order[j]])])
                 for order in variations(range(n), n)])""",
        "perm": """def perm(orbitals):
    n = len(orbitals)
    return Add(*[Mul(*[variables[n*axis + j]**a for j in range(n)
                       for axis, a in enumerate(orbitals[order[j]])])
                 for order in variations(range(n), n)])""",
    },
    rational="Rational(%s, %s)",
    root="sqrt(%s)",
    sum="Add(*[%s])",
    power="%s**%s",
    list="[%s]",
    assignment="%s = %s\n",
)

_SAGE_ORBITALS = """def %s(orbitals):
    n = len(orbitals)
    return matrix(R, [[prod(variables[n*axis + j]**a for axis, a in enumerate(orbital))
                       for j in range(n)] for orbital in orbitals]).%s()"""
_SAGE = replace(
    _SYMPY,  # both are Python
    polynomial_ring=(
        "from sage.misc.misc_c import balanced_sum\n\n"
        "R = PolynomialRing(QQ, %(count)s, '%(spaced)s'.split())\nvariables = %(list)s = R.gens()\n"
    ),
    real_variables=(
        "from sage.misc.misc_c import balanced_sum\n\n"
        "R = SR\nvariables = %(list)s = [SR.var(x, domain='real') for x in '%(spaced)s'.split()]\n"
    ),
    definitions={
        "psi": _SYMPY.definitions["psi"],
        "alternant": """def alternant(powers, ts):
    return matrix(R, [[t**p / factorial(p) for t in ts] for p in powers]).det()""",
        "vandermonde": """def vandermonde(ts):
    return R(prod(s - t for i, s in enumerate(ts) for t in ts[i + 1:]))""",
        "schur": """def schur(partition, ts):
    parts = partition + [0] * (len(ts) - len(partition))
    top = matrix(R, [[t**(part + len(ts) - 1 - i) for t in ts] for i, part in enumerate(parts)])
    return top.det() // vandermonde(ts)""",
        "cvform": """def cvform(entries):
    return matrix(R, [[t**(n - r) / factorial(n - r) if r <= n else 0
                       for t, n in zip(variables, entries)] for r in range(len(entries))]).det()""",
        "elementary": """def elementary(k):
    from itertools import combinations
    return R(sum(prod(chosen) for chosen in combinations(variables, int(k))))""",
        "slater": _SAGE_ORBITALS % ("slater", "det"),
        "perm": _SAGE_ORBITALS % ("perm", "permanent"),
    },
    rational="QQ(%s)/%s",
    sum="R(balanced_sum([%s]))",
)

_WOLFRAM_VARIABLES = "Clear[%(commas)s];\nvariables = %(list)s;\n"
_WOLFRAM_ORBITALS = """%s[orbitals_] := Expand[%s[Table[Times @@ (point^orbital),
  {orbital, orbitals}, {point, Transpose[Partition[variables, Length[orbitals]]]}]]];"""
_MATHEMATICA = Language(
    comment="(* %s *)\n",
    polynomial_ring=_WOLFRAM_VARIABLES,
    real_variables=_WOLFRAM_VARIABLES,
    definitions={
        "psi": "psi[k_, x_] := HermiteH[k, x] Exp[-x^2/2]/Sqrt[2^k k! Sqrt[Pi]];",
        "alternant": "alternant[powers_, ts_] := Det[Table[t^p/p!, {p, powers}, {t, ts}]];",
        "vandermonde": "vandermonde[ts_] := Times @@ Map[#[[1]] - #[[2]] &, Subsets[ts, {2}]];",
        "schur": """schur[partition_, ts_] := Cancel[Det[Table[t^p,
  {p, PadRight[partition, Length[ts]] + Range[Length[ts] - 1, 0, -1]},
  {t, ts}]]/vandermonde[ts]];""",
        "cvform": """cvform[entries_] := Expand[Det[Table[
  If[r <= entries[[j]], variables[[j]]^(entries[[j]] - r)/(entries[[j]] - r)!, 0],
  {r, 0, Length[entries] - 1}, {j, Length[entries]}]]];""",
        "elementary": "elementary[k_] := Total[Map[Apply[Times, #] &, Subsets[variables, {k}]]];",
        "slater": _WOLFRAM_ORBITALS % ("slater", "Det"),
        "perm": _WOLFRAM_ORBITALS % ("perm", "Permanent"),
    },
    rational="%s/%s",
    root="Sqrt[%s]",
    sum="Apply[Plus, {%s}]",
    call="%s[%s]",
)

_MACAULAY2 = Language(
    comment="-- %s\n",
    polynomial_ring=(
        "R = QQ[%(commas)s];\n"
        "addUp = L -> if #L < 9 then 0_R + sum L "
        "else addUp take(L, #L // 2) + addUp drop(L, #L // 2);\n"
    ),
    real_variables=(
        "-- Macaulay2 has no exact roots. Each term {s, w, k} of f stands for s*sqrt(w) times\n"
        "-- the product of the normalized Hermite functions psi_(k#j), one in each variable.\n"
    ),
    definitions={
        "alternant": "alternant = (ps, ts) -> det matrix table(ps, ts, (p, t) -> t^p*(1/p!));",
        "vandermonde": "vandermonde = ts -> 1_R * product(subsets(ts, 2), p -> p#0 - p#1);",
        "schur": """schur = (parts, ts) -> (det matrix table(#ts, ts,
    (i, t) -> t^((if i < #parts then parts#i else 0) + #ts - 1 - i))) // vandermonde ts;""",
        "cvform": """cvform = ns -> det(matrix table(#ns, #ns,
    (r, j) -> if r <= ns#j then R_j^(ns#j - r)*(1/(ns#j - r)!) else 0_R), Strategy => Cofactor);""",
        "elementary": "elementary = k -> sum(subsets(gens R, k), product);",
        "slater": """slater = os -> det(matrix table(os, #os,
    (o, j) -> product(#o, axis -> R_(#os*axis + j)^(o#axis))), Strategy => Cofactor);""",
        "perm": """perm = os -> sum(permutations os,
    p -> product(#os, j -> product(#(p#j), axis -> R_(#os*axis + j)^(p#j#axis))));""",
    },
    rational="(%s/%s)",
    root=None,
    sum="addUp({%s})",
)

LANGUAGES = {"sympy": _SYMPY, "sage": _SAGE, "mathematica": _MATHEMATICA, "macaulay2": _MACAULAY2}


def program(script: Script, format_name: str) -> Iterator[str]:
    """Yield a program that runs as it is, and leaves its result in the variable `script.name`."""
    language, commas = LANGUAGES[format_name], ", ".join(script.variables)
    declaration = language.real_variables if "psi" in script.uses else language.polynomial_ring
    yield language.comment % script.title
    if "spin" in script.uses:
        yield language.comment % "An orbital begins with its spin, the power of s: 0 up, 1 down."
    yield declaration % {
        "commas": commas,
        "spaced": " ".join(script.variables),
        "list": language.list % commas,
        "count": len(script.variables),
    }
    yield from (f"\n{text}\n" for name, text in language.definitions.items() if name in script.uses)
    start, end = (language.assignment % (script.name, "%s")).split("%s")
    yield f"\n{start}"
    as_list = "psi" in script.uses and not language.root
    if isinstance(script.value, Sum):
        yield from _sum(script.value, language, as_list=as_list)
    else:
        opening, closing = language.list.split("%s")
        yield opening
        for count, item in enumerate(script.value):
            yield ",\n    " if count else "\n    "
            if item.terms:
                yield from _sum(item, language, indent=8, as_list=as_list)
            else:
                yield "*".join(_factor(factor, language) for factor in item.common)
        yield f"\n{closing}"
    yield end


def _sum(total: Sum, language: Language, indent: int = 4, as_list: bool = False) -> Iterator[str]:
    """Yield the code of a sum, a term a line. With `as_list` the terms are listed, not added."""
    opening, closing = (language.list if as_list else language.sum).split("%s")
    yield "".join(f"{_factor(factor, language)}*" for factor in total.common) + opening
    margin = "\n" + " " * indent
    for count, term in enumerate(total.terms):
        yield ("," if count else "") + margin + _term(term, language)
    yield margin[:-4] + closing


def _term(term: Term, language: Language) -> str:
    """Return the code of one term. A language with no exact roots gets {sign, square, orbitals}."""
    number, factors = term.coefficient, [_factor(factor, language) for factor in term.factors]
    if isinstance(number, Amplitude) and language.root is None:
        orbitals = language.list % ", ".join(str(f.numbers[0]) for f in term.factors)
        return language.list % f"{number.sign}, {number.square}, {orbitals}"
    top, inside, bottom = term.parts()
    if inside > 1 and language.root:
        factors.insert(0, language.root % inside)
    if factors and abs(top) == bottom == 1:
        return ("-" if top < 0 else "") + "*".join(factors)
    return "*".join([language.rational % (top, bottom) if bottom > 1 else str(top), *factors])


@lru_cache(maxsize=1 << 12)
def _factor(factor: Factor, language: Language) -> str:
    """Return the code of one factor: a power, or a call of a function that the program defines."""
    function, numbers, variables, orbitals = factor
    if orbitals:
        listed = ", ".join(language.list % ", ".join(map(str, orbital)) for orbital in orbitals)
        return language.call % (function, language.list % listed)
    if function == "power":
        return variables[0] if numbers == (1,) else language.power % (variables[0], numbers[0])
    if function == "elementary":
        call = language.call % (function, numbers[0])
        # Macaulay2 would read f(1)^2 as f(1^2).
        return call if numbers[1] == 1 else language.power % (f"({call})", numbers[1])
    if function == "psi":
        return language.call % (function, f"{numbers[0]}, {variables[0]}")
    lists = (language.list % ", ".join(map(str, items)) for items in (numbers, variables) if items)
    return language.call % (function, ", ".join(lists))
