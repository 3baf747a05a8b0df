"""A homogeneous polynomial as standard forms times polynomials in e_1 ... e_N.

Let h_k be the sum of all monomials of degree k in t_k ... t_N. Its first term is t_k^k, and it is a
multiple of the e_j: h_k = e_1 h_(k-1) - e_2 h_(k-2) + ..., all in those same variables. Dividing
by h_1, ..., h_N leaves a remainder whose power of each t_k is below k. There are just as many such
monomials as standard forms of their degree.

So one square system gives the standard forms with the same remainder as the polynomial. The
difference divides evenly, and the quotients write it as a sum of e_j times polynomials of lower
degree, which are treated in the same way.

For N = 2, h_1 = t1 + t2. The remainder of t1 is -t2, and that of [1 1] = t1 - t2 is -2 t2. So the
coefficient of [1 1] is 1/2. The difference is h_1 / 2 = e_1 / 2, and 1 is -[1 0].
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, groupby
from math import comb, factorial
from typing import Any, NamedTuple

import flint

from catalog.basis.plans import Polynomial
from catalog.counting import mahonian_numbers, top_degree
from catalog.errors import InputError
from catalog.expansion import signed_terms
from catalog.forms import Form
from catalog.permutations import permutation_sign, sorting_order
from catalog.polynomials import variable_names
from catalog.progress import AdvanceCallback
from catalog.ranking import standard_forms
from catalog.text.entries import Entries

MAX_SYSTEM_FORMS = 4000
MAX_MONOMIALS_DIVIDED = 20_000_000


class _System(NamedTuple):
    """The square system of one degree. Column i of `matrix` is the remainder of forms[i]."""

    forms: list[Polynomial]  # the standard forms, times degree!
    rows: dict[Entries, int]  # the row of each monomial that a remainder can have
    matrix: Any


class _Meter:
    """Progress through the division, in amounts that add up to at most `work`.

    `work` leaves out the square systems, because many polynomials need few of them. When one is
    needed, it and those below it are expected too, and what is left of `work` is spread thinner.
    """

    def __init__(self, n: int, work: int, advance: AdvanceCallback) -> None:
        self._n, self._advance, self._unreported, self._expected = n, advance, work, work
        self._systems = 0  # those of the degrees below this are expected

    def expect_system(self, degree: int) -> None:
        for lower in range(self._systems, degree + 1):
            self._expected += mahonian_numbers(self._n)[lower] * monomial_count(self._n, lower)
            self._systems = lower + 1

    def divided(self, degree: int) -> None:
        """Count one more polynomial of this degree as divided."""
        monomials = monomial_count(self._n, degree)
        share = self._unreported * monomials // self._expected
        self._unreported, self._expected = self._unreported - share, self._expected - monomials
        self._advance(share)


class Division:
    """The work on polynomials in N variables. It keeps each degree's system once it is made."""

    def __init__(self, n: int, work: int, advance: AdvanceCallback) -> None:
        self._n, self._meter = n, _Meter(n, work, advance)
        self._ring = flint.fmpz_mpoly_ctx.get(variable_names(n), "lex")
        self._complete = cache(self._complete_sum)
        self._systems: dict[int, _System] = {}

    def terms(self, polynomial: Polynomial) -> Iterator[tuple[Entries, Entries, Fraction]]:
        """Yield each term of an integer polynomial as (powers of the e_j, form, coefficient).

        Within a degree all polynomials share one denominator, so that they stay integral.
        """
        top = int(polynomial.total_degree())
        pending: dict[int, dict[Entries, Polynomial]] = defaultdict(dict)
        pending[top][(0,) * self._n] = polynomial
        denominator = 1
        self._meter.expect_system(min(top, self._n - 1))  # even a power of t1 needs these
        for degree in range(top, -1, -1):
            factors = {bosons: p for bosons, p in pending.pop(degree, {}).items() if p != 0}
            solutions, scale = self._harmonic_parts(degree, factors)
            denominator *= scale
            for later in pending.values():
                for bosons in later:
                    later[bosons] *= scale
            for bosons, factor in factors.items():
                difference = factor * scale
                for place, coefficient in solutions.get(bosons, []):
                    difference -= self._systems[degree].forms[place] * coefficient
                    form = standard_forms(self._n, degree)[place]
                    yield bosons, form, Fraction(int(coefficient) * factorial(degree), denominator)
                for j, quotient in self._by_elementary(difference).items():
                    raised = (*bosons[: j - 1], bosons[j - 1] + 1, *bosons[j:])
                    pending[degree - j][raised] = quotient + pending[degree - j].get(raised, 0)
                self._meter.divided(degree)

    def _harmonic_parts(
        self, degree: int, factors: dict[Entries, Polynomial]
    ) -> tuple[dict[Entries, list[tuple[int, Any]]], int]:
        """Return the combination of standard forms that has each polynomial's remainder.

        It comes as a list of (place among the standard forms, numerator) for each key of `factors`,
        and then one denominator for them all. A polynomial with no remainder is left out.
        """
        if degree > top_degree(self._n):
            return {}, 1
        remainders = {bosons: self._divide(factor)[1] for bosons, factor in factors.items()}
        remainders = {bosons: left for bosons, left in remainders.items() if left != 0}
        if not remainders:
            return {}, 1
        _, monomials, matrix = self._system(degree)
        numerators, scale = matrix.solve(
            _matrix(list(remainders.values()), monomials)
        ).numer_denom()
        columns = zip(remainders, numerators.transpose().tolist(), strict=True)
        return {b: [item for item in enumerate(x) if item[1] != 0] for b, x in columns}, int(scale)

    def _system(self, degree: int) -> _System:
        """Return the square system of one degree, which is made when it is first needed."""
        if degree not in self._systems:
            if (size := mahonian_numbers(self._n)[degree]) > MAX_SYSTEM_FORMS:
                raise InputError(
                    f"For N = {self._n}, degree {degree} has {size:,} standard forms, over the "
                    f"limit of {MAX_SYSTEM_FORMS:,} for a polynomial that is not harmonic."
                )
            self._meter.expect_system(degree)
            forms, remainders = [], []
            for form in self._forms(degree):
                forms.append(form)
                remainders.append(self._divide(form)[1])
                self._meter.divided(degree)
            monomials = {
                powers: row for row, powers in enumerate(_remainder_monomials(self._n, degree))
            }
            self._systems[degree] = _System(forms, monomials, _matrix(remainders, monomials))
        return self._systems[degree]

    def _forms(self, degree: int) -> Iterator[Polynomial]:
        """Yield the standard forms times degree!. Those of a class differ by a renaming."""
        scale = factorial(degree)
        # A ring with other names, because python-flint renames nothing within one ring.
        unnamed = flint.fmpz_mpoly_ctx.get(("x", self._n), "lex")
        for ascending, forms in groupby(standard_forms(self._n, degree), sorted):
            terms = {powers: scale // divisor for powers, divisor in signed_terms(Form(ascending))}
            first = unnamed.from_dict(terms)
            for entries in forms:
                renamed = first.project_to_context(
                    self._ring, dict(enumerate(sorting_order(entries)))
                )
                yield renamed * permutation_sign(entries)

    def _divide(self, polynomial: Polynomial) -> tuple[list[Polynomial], Polynomial]:
        """Return the quotients by h_1, h_2, ..., and the remainder."""
        quotients = []
        for k in range(1, min(self._n, int(polynomial.total_degree())) + 1):
            quotient, polynomial = divmod(polynomial, self._complete(k, k))
            quotients.append(quotient)
        return quotients, polynomial

    def _by_elementary(self, multiple: Polynomial) -> dict[int, Polynomial]:
        """Return the polynomials f_j, by j, for which `multiple` is the sum of e_j * f_j.

        It must have no remainder. With q_k its quotient by h_k,

            f_j = (-1)^(j-1) * sum over k >= j of q_k * h_(k-j)(t_k ... t_N).
        """
        quotients, remainder = self._divide(multiple)
        if remainder != 0:
            raise AssertionError("the forms do not have the polynomial's remainder")
        factors: dict[int, Polynomial] = {}
        for k, quotient in enumerate(quotients, 1):
            for j in range(1, k + 1):
                term = quotient * self._complete(k - j, k)
                factors[j] = factors.get(j, 0) + (term if j % 2 else -term)
        return factors

    def _complete_sum(self, degree: int, first: int) -> Polynomial:
        """Return the sum of all monomials of one degree in t_first ... t_N."""
        choices = map(Counter, combinations_with_replacement(range(first - 1, self._n), degree))
        return self._ring.from_dict({tuple(c[j] for j in range(self._n)): 1 for c in choices})


def monomial_count(n: int, degree: int) -> int:
    return comb(degree + n - 1, degree)


def work_of(n: int, degrees: list[int]) -> int:
    """Return a bound on the monomials divided for parts of these degrees. Too many are refused.

    Each product of the e_j is multiplied by one polynomial, of the degree that is left.
    """
    products = [1] + [0] * max(degrees, default=0)  # of the e_j, by degree
    for j in range(1, n + 1):
        for degree in range(j, len(products)):
            products[degree] += products[degree - j]
    work = sum(products[top - d] * monomial_count(n, d) for top in degrees for d in range(top + 1))
    if work > MAX_MONOMIALS_DIVIDED:
        raise InputError(
            f"For N = {n}, degree {max(degrees)} takes dividing {work:,} monomials, over the limit "
            f"of {MAX_MONOMIALS_DIVIDED:,} for a polynomial that is not harmonic. Take out a "
            "symmetric factor, or decompose one degree at a time."
        )
    return work


def _remainder_monomials(n: int, degree: int) -> list[Entries]:
    """Return the exponents that a remainder of this degree can have: that of t_k is below k."""
    found: list[Entries] = [()]
    for k in range(1, n + 1):
        room = top_degree(n) - top_degree(k)  # what the later variables can take
        found = [(*e, p) for e in found for p in range(k) if degree - room <= sum(e) + p <= degree]
    return found


def _matrix(columns: list[Polynomial], rows: dict[Entries, int]) -> Any:
    """Return the polynomials' coefficients as a matrix with axes (monomial, polynomial)."""
    matrix = flint.fmpz_mat(len(rows), len(columns))
    for column, polynomial in enumerate(columns):
        for powers, coefficient in polynomial.terms():
            matrix[rows[powers], column] = coefficient
    return matrix
