"""What an export says, in no particular language: sums of products of named factors."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from catalog.bargmann import Amplitude
from catalog.text.entries import Entries, brackets, latex_form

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
    "row_block",
    "shuffle",
]


class Factor(NamedTuple):
    """A function of some integers and some variables. A power and psi take one of each.

    "elementary" takes k and a power, and stands for that power of e_k. "slater" and "perm" take
    only orbitals, and stand for the determinant and the permanent of their monomials. If the
    orbitals begin with a spin, "slater" also takes the number of up ones, and the script uses
    "spin", which only explains them. "row_block" and "shuffle" have their blocks in `orbitals`.
    """

    function: Function
    numbers: Entries
    variables: tuple[str, ...]
    orbitals: tuple[Entries, ...] = ()


class Term(NamedTuple):
    """A number times some factors. `symbol` is the paper's short way to write their product."""

    coefficient: int | Fraction | Amplitude
    factors: Sequence[Factor]
    symbol: Factor | None = None

    def parts(self) -> tuple[int, int, int]:
        """Return the integers a, r and b for which the coefficient is a * sqrt(r) / b."""
        number = self.coefficient
        rational, inside = number.parts if isinstance(number, Amplitude) else (number, 1)
        return rational.numerator, inside, rational.denominator


class Name(NamedTuple):
    """What a polynomial is called, in plain text and in LaTeX."""

    text: str
    latex: str


class Sum(NamedTuple):
    """A sum of terms, times some common factors. `label` goes before its equals sign.

    With no label it is only the common factors.
    """

    label: Name | Sequence[Term] | None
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

    @property
    def sums(self) -> Iterable[Sum]:
        return [self.value] if isinstance(self.value, Sum) else self.value


F = Name("f", "f")


def form_name(entries: Iterable[int]) -> Name:
    return Name(brackets(entries), latex_form(entries))


def monomial(variables: Sequence[str], exponents: Entries) -> list[Factor]:
    return [Factor("power", (e,), (v,)) for v, e in zip(variables, exponents, strict=True) if e]


def form_factor(entries: Iterable[int]) -> Factor:
    return Factor("cvform", tuple(entries), ())
