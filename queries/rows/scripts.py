"""What an export says, in no particular language: sums of products of named factors."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from catalog.bargmann import Amplitude
from catalog.text.entries import Entries

Function = Literal[
    "power",
    "psi",
    "alternant",
    "schur",
    "vandermonde",
    "cvform",
    "elementary",
    "slater",
    "perm",
    "spin",
]


class Factor(NamedTuple):
    """A function of some integers and some variables. A power and psi take one of each.

    "elementary" takes k and a power, and stands for that power of e_k. "slater" and "perm" take
    only orbitals, and stand for the determinant and the permanent of their monomials. If the
    orbitals begin with a spin, "slater" also takes the number of up ones, and the script uses
    "spin", which only explains them.
    """

    function: Function
    numbers: Entries
    variables: tuple[str, ...]
    orbitals: tuple[Entries, ...] = ()


class Term(NamedTuple):
    coefficient: int | Fraction | Amplitude
    factors: Sequence[Factor]


class Sum(NamedTuple):
    """A sum of terms, times some common factors. LaTeX puts `label` before an equals sign."""

    label: str
    terms: Iterable[Term]
    common: Sequence[Factor] = ()


@dataclass(frozen=True)
class Script:
    """It defines `name` as one sum, or as a list of them, using the functions in `uses`."""

    title: str
    variables: Sequence[str]
    uses: tuple[Function, ...]
    name: str
    value: Sum | Iterable[Sum]


def monomial(variables: Sequence[str], exponents: Entries) -> list[Factor]:
    return [Factor("power", (e,), (v,)) for v, e in zip(variables, exponents, strict=True) if e]


def form_factor(entries: Iterable[int]) -> Factor:
    return Factor("cvform", tuple(entries), ())
