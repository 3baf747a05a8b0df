"""Forms as wave functions: the Bargmann scalar product, and the Hermite-function expansion."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from math import factorial, isqrt, perm, prod
from typing import NamedTuple

from catalog import kernels
from catalog.errors import InputError, integer
from catalog.expansion import MAX_HELD_MONOMIALS, check_size, signed_terms
from catalog.forms import Form, forms_of
from catalog.progress import ProgressCallback, Stages
from catalog.text.entries import MAX_ENTRIES, Entries, Spelling

MAX_GRAM_FORMS = 5040
# With at most so many monomials times forms, a Gram matrix is done before NumPy would have loaded.
_FEW_PRODUCTS = 2_000_000


@dataclass(frozen=True)
class Amplitude:
    """An exact real number sign * sqrt(square): the factor of one state in a wave function.

    It prints in simplified form, and `float` gives its approximate value.

    Args:
        sign: +1 or -1.
        square: The number squared, which in a normalized wave function is a probability.

    Raises:
        InputError: If the square is negative or is no number.

    >>> from fractions import Fraction
    >>> print(Amplitude(-1, Fraction(1, 12)), float(Amplitude(1, Fraction(9, 4))))
    -sqrt(3)/6 1.5
    """

    sign: int
    square: Fraction

    def __post_init__(self) -> None:
        if type(self.sign) is not int or type(self.square) is not Fraction:
            from catalog.text.grammar.numbers import exact_value

            object.__setattr__(self, "sign", integer(self.sign))
            object.__setattr__(self, "square", exact_value(self.square))
        if self.square.numerator < 0:
            raise InputError(f"The square of an amplitude must be 0 or more, not {self.square}.")

    @cached_property
    def parts(self) -> tuple[Fraction, int]:
        """A fraction c and an integer r such that the number is c * sqrt(r).

        The squares of all numbers below 200 are taken out of r, and r is 1 if the number is
        rational.

        >>> from fractions import Fraction
        >>> Amplitude(-1, Fraction(1, 12)).parts
        (Fraction(-1, 6), 3)
        """
        if self.square == 0:
            return Fraction(0), 1
        outside, inside = 1, self.square.numerator * self.square.denominator
        for factor in range(2, MAX_ENTRIES):
            while inside % factor**2 == 0:
                outside, inside = outside * factor, inside // factor**2
        if isqrt(inside) ** 2 == inside:
            outside, inside = outside * isqrt(inside), 1
        return Fraction(self.sign * outside, self.square.denominator), inside

    def __float__(self) -> float:
        return float(self.sign * float(self.square) ** 0.5)

    def __str__(self) -> str:
        rational, inside = self.parts
        if inside == 1:
            return str(rational)
        if rational.numerator == 1:
            top = f"sqrt({inside})"
        elif rational.numerator == -1:
            top = f"-sqrt({inside})"
        else:
            top = f"{rational.numerator}*sqrt({inside})"
        if rational.denominator == 1:
            return top
        return f"{top}/{rational.denominator}"


class HermiteTerm(NamedTuple):
    """One term of a wave function, as a named pair: c * psi_e_1(x_1) * ... * psi_e_N(x_N).

    Here psi_e is the normalized Hermite function: the harmonic oscillator's state with e quanta.

    Args:
        coefficient: The exact factor c, as an `Amplitude`.
        exponents: The numbers of quanta e_1, ..., e_N.

    >>> term = next(expand_hermite("3221"))
    >>> print(term.coefficient, term.exponents)
    sqrt(2)/2 (0, 2, 0, 0)
    """

    coefficient: Amplitude
    exponents: Entries


def expand_hermite(form: Spelling, *, normalize: bool = False) -> Iterator[HermiteTerm]:
    """Yield a form's terms as a wave function of N oscillators, each as a `HermiteTerm`.

    The Bargmann map sends t^e to sqrt(e!) psi_e(x), where psi_e is the normalized oscillator
    state with e quanta. Each monomial gives one term, in the order of `expand_monomials`.

    Args:
        form: A `Form`, or anything that spells one.
        normalize: Whether to scale the amplitudes so that their squares add up to 1.

    Raises:
        InputError: If it is not a form, has more than 50 million monomials, or is a zero form
            that is to be normalized.

    >>> [(str(c), e) for c, e in expand_hermite("2311", normalize=True)]
    [('sqrt(2)/2', (0, 0, 1, 0)), ('-sqrt(2)/2', (0, 0, 0, 1))]
    """
    form = Form(form)
    terms, norm = signed_terms(form), Fraction(1)
    if normalize:
        if form.is_zero:
            raise InputError(f"{form} is zero, so it cannot be normalized.")
        norm = _squared_norm(form)

    @lru_cache(maxsize=4096)
    def amplitude(divisor: int) -> Amplitude:
        return Amplitude(1 if divisor > 0 else -1, 1 / (abs(divisor) * norm))

    return (HermiteTerm(amplitude(divisor), powers) for powers, divisor in terms)


def _squared_norm(form: Form) -> Fraction:
    """Return a form's squared norm in Bargmann space: the sum of 1 / e! over its monomials t^e.

    That is the permanent of the matrix of 1 / (n_j - r)!. The columns take their rows in turn,
    least entry first. `ways` maps each set of rows that are taken, as a bit mask, to the sum of the
    products of n_j! / (n_j - r)! that lead to it.

    >>> _squared_norm(Form("3221"))  # 1/2 + 1 + 1/2 + 1
    Fraction(3, 1)
    """
    ways = Counter({0: 1})
    for entry in sorted(form):
        before, ways = ways, Counter()
        for taken, weight in before.items():
            for row in range(entry + 1):
                if not taken >> row & 1:
                    ways[taken | 1 << row] += weight * perm(entry, row)
    return Fraction(ways.total(), prod(map(factorial, form)))


def bargmann_product(
    left: Spelling, right: Spelling, *, progress: ProgressCallback | None = None
) -> Fraction:
    """Return the exact overlap of two forms as oscillator wave functions, not normalized.

    In this scalar product different monomials are orthogonal, and t_1^e_1 ... t_N^e_N has the
    squared norm e_1! ... e_N!.

    Args:
        left: A `Form`, or anything that spells one.
        right: Another, in as many variables.
        progress: It is called now and then with the work done and the most that there can be.

    Raises:
        InputError: If either is not a form, their N differ, or together they have more than
            5 million monomials.

    >>> bargmann_product("2323", "3322")
    Fraction(-7, 6)
    """
    return gram_matrix([left, right], progress=progress)[0][1]


def gram_matrix(
    forms: Iterable[Spelling], *, progress: ProgressCallback | None = None
) -> list[list[Fraction]]:
    """Return the overlaps of all pairs: item [i][j] is the `bargmann_product` of forms i and j.

    Args:
        forms: The forms, all in as many variables, each a `Form` or anything that spells one.
        progress: It is called now and then with the work done and the most that there can be.

    Raises:
        InputError: If one is not a form, their N differ, they are more than 5,040, or together
            they have more than 5 million monomials.

    >>> gram_matrix(["121", "211"])  # t3 - t1 and t2 - t3
    [[Fraction(2, 1), Fraction(-1, 1)], [Fraction(-1, 1), Fraction(2, 1)]]
    """
    listed = forms_of(forms)
    if len({form.n for form in listed}) > 1:
        raise InputError("These forms differ in their number of variables; give forms of one N.")
    if len(listed) > MAX_GRAM_FORMS:
        raise InputError(
            f"{len(listed):,} forms is over the limit of {MAX_GRAM_FORMS:,} for a Gram matrix. "
            "Take one degree at a time, since different degrees are orthogonal, or one class."
        )
    total = sum(form.monomial_count for form in listed)
    cure = "Give fewer forms at a time: `bargmann_product` takes one pair."
    if len(listed) <= 2:
        cure = "Overlaps need every monomial, so choose forms with a lower `monomial_count`."
    check_size("This list of forms", total, "monomials", MAX_HELD_MONOMIALS, cure)
    if len(listed) > 2 and total * len(listed) > _FEW_PRODUCTS:
        entries = [form.entries for form in listed]
        return kernels.overlaps.large_gram_matrix(
            entries, lambda form: signed_terms(Form(form)), Stages(4, progress)
        )

    stages = Stages(2, progress)
    holders: dict[Entries, list[tuple[int, int]]] = defaultdict(list)
    terms = ((index, term) for index, form in enumerate(listed) for term in signed_terms(form))
    for index, (powers, divisor) in stages.through(terms, total):
        holders[powers].append((index, divisor))
    # A shared monomial adds +-1 / e!, and e! divides the factorial of the degree.
    scale = factorial(max((form.degree or 0 for form in listed), default=0))
    sums = [[0] * len(listed) for _ in listed]
    for sharing in stages.through(holders.values(), len(holders)):
        for i, divisor in sharing:
            row, weight = sums[i], scale // divisor
            for j, other in sharing:
                row[j] += weight if other > 0 else -weight
    exact = lru_cache(maxsize=None)(lambda value: Fraction(value, scale))
    return [[exact(value) for value in row] for row in sums]
