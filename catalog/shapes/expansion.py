"""A shape as a sum of Slater determinants of oscillator orbitals, and as a polynomial."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import permutations
from math import factorial, prod
from typing import TYPE_CHECKING, NamedTuple

from catalog.bargmann import Amplitude
from catalog.classes import classes_of
from catalog.errors import InputError
from catalog.expansion import MAX_HELD_MONOMIALS, Monomial
from catalog.forms import Form, forms_of
from catalog.permutations import permutation_sign
from catalog.polynomials import flint_polynomial
from catalog.shapes.blocks import Multidegree
from catalog.shapes.counting import check_sizes
from catalog.shapes.norms import Orbital, quanta_factorials
from catalog.text.entries import Spelling

if TYPE_CHECKING:
    import flint


class SlaterTerm(NamedTuple):
    """One Slater determinant in a wave function of N fermions, as a named triple.

    Args:
        coefficient: The factor of the determinant of the monomials t_j^a u_j^b ... in the
            polynomial. Normalizing does not change it.
        amplitude: The factor of the normalized state, which is the determinant of the Hermite
            functions over sqrt(N!), as an `Amplitude`.
        orbitals: The N occupied orbitals, ascending, which is the order of the determinant's rows.
            An orbital (a, b, ...) is its number of oscillator quanta along each of the d axes.

    >>> [term] = expand_slater(["11", "10"])
    >>> print(term.coefficient, term.amplitude, term.orbitals)
    2 2*sqrt(2) ((0, 0), (1, 0))
    """

    coefficient: Fraction
    amplitude: Amplitude
    orbitals: tuple[Orbital, ...]


def product_size(forms: Iterable[Spelling]) -> int:
    """Return the number of monomials in the product before antisymmetrizing: the work to expand."""
    return prod(Form(form).monomial_count for form in forms)


def least_product_size(n: int, degrees: Multidegree) -> int:
    """Return a lower bound on the `product_size` of any standard forms of these degrees.

    >>> least_product_size(3, (3, 1, 1))
    24
    """
    return prod(_fewest_monomials(n, degree) for degree in degrees)


@lru_cache(maxsize=64)
def _fewest_monomials(n: int, degree: int) -> int:
    """Return the least number of monomials that a standard form of this degree has."""
    return min(Form(class_.sorted_form).monomial_count for class_ in classes_of(n, degree))


def expand_slater(forms: Iterable[Spelling], *, normalize: bool = False) -> list[SlaterTerm]:
    """Return the antisymmetrized product of d forms as Slater determinants of oscillator states.

    This is the wave function that `shape_polynomial` multiplies out. Each determinant is a
    `SlaterTerm`, and they ascend by their orbitals. If the function vanishes the list is empty.

    Args:
        forms: One form for each dimension, all of one N: an item of `shape_basis`, or any others.
        normalize: Whether to scale the amplitudes so that their squares add up to 1.

    Raises:
        InputError: If these are not 1 to 20 forms of one N, N is over 50, or their product has
            more than 5 million monomials.

    >>> [(str(a), orbitals) for _, a, orbitals in expand_slater(["211", "121"], normalize=True)]
    [('-1', ((0, 0), (0, 1), (1, 0)))]
    """
    from catalog.shapes.determinants import antisymmetrize

    factors = _read_factors(forms)
    determinants, weights = antisymmetrize(factors)
    divisors = list(map(quanta_factorials, determinants))
    pairs = list(zip(weights, divisors, strict=True))
    scale = Fraction(factorial(factors[0].n))
    if normalize and pairs:
        common = factorial(sum(form.degree or 0 for form in factors))
        scale = Fraction(common, sum(w * w * (common // divisor) for w, divisor in pairs))
    numbers = {
        (w, divisor): (Fraction(w, divisor), Amplitude(1 if w > 0 else -1, scale * w * w / divisor))
        for w, divisor in set(pairs)
    }
    return [
        SlaterTerm(*numbers[pair], orbitals)
        for pair, orbitals in zip(pairs, determinants, strict=True)
    ]


def slater_monomials(terms: Iterable[SlaterTerm]) -> Iterator[Monomial]:
    """Yield the determinants' monomials, with the exponents of t1..tN, then u1..uN and so on."""
    for coefficient, _, orbitals in terms:
        signed = {1: coefficient, -1: -coefficient}
        for order, permuted in zip(
            permutations(range(len(orbitals))), permutations(orbitals), strict=True
        ):
            exponents = sum(zip(*permuted, strict=True), ())
            yield Monomial(signed[permutation_sign(order)], exponents)


def shape_polynomial(forms: Iterable[Spelling]) -> flint.fmpq_mpoly:
    """Return the wave function of a shape in Bargmann space, as a python-flint polynomial.

    It is the product F_1(t) F_2(u) ... of d forms, summed with signs over all N! permutations of
    the particles, and not normalized. Its variables are t1..tN, then u1..uN and so on.

    Args:
        forms: One form for each dimension, all of one N: an item of `shape_basis`, or any others.

    Raises:
        InputError: If these are not 1 to 20 forms of one N, N is over 50, or their product or the
            result has more than 5 million monomials.

    >>> shape_polynomial(["10", "10", "11"])
    2*v1 - 2*v2
    """
    factors = _read_factors(forms)
    n, determinants = factors[0].n, expand_slater(factors)
    _check_size(factors, len(determinants) * factorial(n))
    terms = ((e, c.numerator, c.denominator) for c, e in slater_monomials(determinants))
    return flint_polynomial(terms, n, len(factors))


def _read_factors(forms: Iterable[Spelling]) -> list[Form]:
    """Return the factors of a shape as forms, if they have one N and are within the limits."""
    factors = forms_of(forms)
    if len({form.n for form in factors}) != 1:
        raise InputError("A shape is a list of forms of one N, one for each dimension.")
    check_sizes(factors[0].n, len(factors))
    _check_size(factors, product_size(factors))
    return factors


def _check_size(factors: list[Form], monomials: int) -> None:
    """Refuse a shape that takes too many monomials to expand."""
    if monomials > MAX_HELD_MONOMIALS:
        raise InputError(
            f"Expanding {' '.join(map(str, factors))} takes {monomials:,} monomials, "
            f"over the limit of {MAX_HELD_MONOMIALS:,} for one shape. "
            "Choose forms of a lower degree."
        )
