"""A shape as a sum of Slater determinants of oscillator orbitals, and as a polynomial."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import chain, combinations, permutations
from math import factorial, prod
from typing import TYPE_CHECKING, NamedTuple

from catalog.bargmann import Amplitude
from catalog.classes import classes_of
from catalog.errors import InputError
from catalog.expansion import MAX_HELD_MONOMIALS, Monomial, signed_terms
from catalog.forms import Form, forms_of
from catalog.permutations import permutation_sign
from catalog.polynomials import flint_polynomial
from catalog.shapes.blocks import Multidegree
from catalog.shapes.counting import check_sizes
from catalog.shapes.norms import Orbital, Orbitals, quanta_factorials
from catalog.text.entries import Spelling

if TYPE_CHECKING:
    import flint
    import numpy as np
    from numpy.typing import NDArray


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
    """The number of monomials in the product before it is antisymmetrized: the work to expand."""
    return prod(Form(form).monomial_count for form in forms)


def least_product_size(n: int, degrees: Multidegree) -> int:
    """A lower bound on the `product_size` of any standard forms of these degrees.

    >>> least_product_size(3, (3, 1, 1))
    24
    """
    return prod(_fewest_monomials(n, degree) for degree in degrees)


@lru_cache(maxsize=64)
def _fewest_monomials(n: int, degree: int) -> int:
    """The least number of monomials that a standard form of this degree has."""
    return min(Form(class_.sorted_form).monomial_count for class_ in classes_of(n, degree))


def expand_slater(forms: Iterable[Spelling], *, normalize: bool = False) -> list[SlaterTerm]:
    """The antisymmetrized product of d forms as a sum of Slater determinants of oscillator states.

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
    factors = _checked_factors(forms)
    determinants, weights = _determinants(factors)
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
    """Multiply out determinants, with the exponents of t1..tN, then u1..uN and so on."""
    for coefficient, _, orbitals in terms:
        signed = {1: coefficient, -1: -coefficient}
        for order, permuted in zip(
            permutations(range(len(orbitals))), permutations(orbitals), strict=True
        ):
            exponents = sum(zip(*permuted, strict=True), ())
            yield Monomial(signed[permutation_sign(order)], exponents)


def shape_polynomial(forms: Iterable[Spelling]) -> flint.fmpq_mpoly:
    """The wave function of a shape in Bargmann space, as a python-flint polynomial.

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
    factors = _checked_factors(forms)
    n, determinants = factors[0].n, expand_slater(factors)
    _check_size(factors, len(determinants) * factorial(n))
    terms = ((e, c.numerator, c.denominator) for c, e in slater_monomials(determinants))
    return flint_polynomial(terms, n, len(factors))


def _checked_factors(forms: Iterable[Spelling]) -> list[Form]:
    """The factors of a shape as forms, if they have one N and are within the limits."""
    factors = forms_of(forms)
    if len({form.n for form in factors}) != 1:
        raise InputError("A shape is a list of forms of one N, one for each dimension.")
    check_sizes(factors[0].n, len(factors))
    _check_size(factors, product_size(factors))
    return factors


def _check_size(factors: list[Form], monomials: int) -> None:
    if monomials > MAX_HELD_MONOMIALS:
        raise InputError(
            f"Expanding {' '.join(map(str, factors))} takes {monomials:,} monomials, "
            f"over the limit of {MAX_HELD_MONOMIALS:,} for one shape. "
            "Choose forms of a lower degree."
        )


def _determinants(factors: list[Form]) -> tuple[list[Orbitals], list[int]]:
    """Antisymmetrize a product of forms: each determinant's orbitals, ascending, and its weight.

    In divided powers t^a / a! the product's monomials are +-1. A monomial puts each particle in
    an orbital, and antisymmetrizing it gives the determinant of those orbitals. So

        weight = sum over the monomials with these orbitals of
                 (the monomial's sign) * (the sign of the permutation that sorts its orbitals).

    For N = 3, [2 1 1] [1 2 1] is (t2 - t3)(u3 - u1). Its monomial t3 u3 leaves two particles in
    the orbital (0, 0), and drops out. Each of the other three adds -1 to the same determinant.

    >>> _determinants([Form("211"), Form("121")])
    ([((0, 0), (0, 1), (1, 0))], [-3])
    """
    if any(form.is_zero for form in factors):
        return [], []
    orbitals, occupied, signs = _multiply_out(factors)
    occupied, signs = _sort_particles(occupied, signs)
    if len(signs) == 0:
        return [], []
    occupied, weights = _collect(occupied, signs)
    determinants = [tuple([orbitals[at] for at in numbers]) for numbers in occupied.T.tolist()]
    return determinants, weights.tolist()


def _multiply_out(factors: list[Form]) -> tuple[list[Orbital], NDArray[np.int32], NDArray[np.int8]]:
    """The product's monomials: the orbitals that occur, `occupied`, and each monomial's sign.

    The orbitals ascend. `occupied` has axes (particle, monomial), and holds places in that list.
    """
    import numpy as np

    n = factors[0].n
    orbitals: list[Orbital] = [()]
    occupied, signs = np.zeros((n, 1), np.int32), np.ones(1, np.int8)
    for form in factors:
        exponents, form_signs = _monomials(form)
        # Each factor adds an exponent to every orbital, coded as (old place) * n + exponent.
        # Before they are merged, the axes are (particle, monomial so far, monomial of the form).
        codes = (occupied[:, :, None] * n + exponents[:, None, :]).reshape(n, -1)
        # Number the codes that occur from 0 again, so that they stay small.
        met = np.flatnonzero(np.bincount(codes.ravel()))
        place_of_code = np.zeros(met[-1] + 1, np.int32)
        place_of_code[met] = np.arange(len(met))
        orbitals = [(*orbitals[code // n], code % n) for code in met.tolist()]
        occupied = place_of_code[codes]
        signs = np.outer(signs, form_signs).ravel()
    return orbitals, occupied, signs


def _sort_particles(
    occupied: NDArray[np.int32], signs: NDArray[np.int8]
) -> tuple[NDArray[np.int32], NDArray[np.int8]]:
    """Sort each monomial's orbitals, at the cost of a sign. Drop it if two of them are equal."""
    import numpy as np

    signs = signs.copy()
    for i, j in combinations(range(len(occupied)), 2):
        signs *= np.sign(occupied[j] - occupied[i]).astype(np.int8)
    allowed = signs != 0
    return np.sort(occupied[:, allowed], axis=0), signs[allowed]


def _collect(
    occupied: NDArray[np.int32], signs: NDArray[np.int8]
) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
    """Add up the signs of equal determinants, ascending, and drop those that cancel."""
    import numpy as np

    order = np.lexsort(occupied[::-1])  # its last key counts most
    occupied = occupied[:, order]
    differs_from_previous = np.diff(occupied, prepend=-1).any(axis=0)
    starts = np.flatnonzero(differs_from_previous)
    weights = np.add.reduceat(signs[order], starts, dtype=np.int64)
    nonzero = weights != 0
    return occupied[:, starts[nonzero]], weights[nonzero]


@lru_cache(maxsize=1024)
def _monomials(form: Form) -> tuple[NDArray[np.int8], NDArray[np.int8]]:
    """A form's exponents, with axes (variable, monomial), and the sign of each monomial."""
    import numpy as np

    terms = ((*powers, 1 if divisor > 0 else -1) for powers, divisor in signed_terms(form))
    table = np.fromiter(chain.from_iterable(terms), np.int8).reshape(-1, form.n + 1).T
    return table[:-1], table[-1]
