"""The value of a large form at a point, from its determinant modulo many primes.

Let t_j = p_j / q_j. Column j times n_j! q_j^n_j, and row r over r!, has the whole numbers

    binomial(n_j, r) * p_j^(n_j - r) * q_j^r.

A general method must allow for Hadamard's bound, which is far above this determinant. Here the
factors that are known come out first, the structure of the form bounds what is left, and so many
primes are taken that their product is over twice that bound. So the result is certain.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations, zip_longest
from math import comb, factorial, gcd, log2, prod
from operator import mul
from typing import Any

from flint import fmpq, fmpz, fmpz_mat, nmod_mat

from catalog.kernels.primes import chinese_remainder, primes_below
from catalog.progress import ProgressCallback

Columns = Sequence[tuple[int, Fraction]]

# Arithmetic modulo primes of this size is the quickest for each bit.
_PRIMES_BELOW = 1 << 60
# A matrix whose powers have more bits than this is quicker to make anew than to reduce.
_LONG_BITS = 6000


def value(columns: Columns, progress: ProgressCallback | None = None) -> fmpq:
    """Return the value of the nonzero form whose columns have these entries n_j and values t_j.

    >>> value([(2, Fraction(0)), (1, Fraction(1, 2)), (1, Fraction(3))])  # t2 - t3
    -5/2
    """
    n = len(columns)
    # The determinant vanishes where two columns with one entry have one value.
    known = _product(
        [
            x.numerator * y.denominator - y.numerator * x.denominator
            for (k, x), (m, y) in combinations(columns, 2)
            if k == m
        ]
    )
    if known == 0:
        return fmpq(0)
    binomials = [[comb(k, r) for k, _ in columns] for r in range(n)]
    common = [gcd(*row) for row in binomials]
    factors = [[b // shared for b in row] for row, shared in zip(binomials, common, strict=True)]
    modulo = _reducer(columns, factors)

    needed = _bits_left(columns, factors, known) + 2  # room for the sign, and for rounding
    rest, modulus, primes = fmpz(0), fmpz(1), primes_below(_PRIMES_BELOW)
    while modulus.bit_length() <= needed:
        prime = next(primes)
        if divisor := int(known % prime):
            residue = int(modulo(prime).det()) * pow(divisor, -1, prime)
            rest, modulus = chinese_remainder(rest, modulus, residue, prime), modulus * prime
        if progress:
            progress(min(modulus.bit_length(), needed), needed)
    if 2 * rest > modulus:
        rest -= modulus
    rows = _product([shared * factorial(r) for r, shared in enumerate(common)])
    scale = _product([factorial(k) * fmpz(x.denominator) ** k for k, x in columns])
    return fmpq(rest * known * rows, scale)


def _bits_left(columns: Columns, factors: list[list[int]], known: fmpz) -> int:
    """Return a bound on the bits in the determinant divided by `known`: the lesser of two.

    The determinant is a polynomial in the p_j and q_j, and `weight` bounds the sum of the sizes of
    its coefficients. So it is at most `weight` times its greatest monomial.

    The quotient is a polynomial too, of some degree d_j in p_j and q_j. It has the same Mahler
    measure, as each known factor has measure 1. So the sizes of its coefficients add up to at most
    `weight` times the product of all 2^d_j.
    """
    entries = sorted(k for k, _ in columns)
    terms = prod(k - place + 1 for place, k in enumerate(entries))
    weight = log2(terms * prod(map(max, factors)))
    whole = weight + _greatest_monomial(columns) - (known.bit_length() - 1)
    quotient = weight + sum(
        (k + 1 - entries.count(k)) * log2(2 * max(abs(x.numerator), x.denominator))
        for k, x in columns
    )
    return max(int(min(whole, quotient)), 0) + 1


def _greatest_monomial(columns: Columns) -> float:
    """Return the greatest log2 of a product of p_j^(n_j - r_j) * q_j^r_j, with p_j = 0 taken as 1.

    From the bottom up, each row goes to the column with the greatest q / p that reaches it. That
    is best, since a column that reaches a row reaches all above it.
    """
    left = [(k, log2(abs(x.numerator) or 1), log2(x.denominator)) for k, x in columns]
    left.sort(key=lambda column: column[1] - column[2])
    total = 0.0
    for r in reversed(range(len(columns))):
        k, top, bottom = left.pop(next(j for j, column in enumerate(left) if column[0] >= r))
        total += (k - r) * top + r * bottom
    return total


def _reducer(columns: Columns, factors: list[list[int]]) -> Callable[[int], nmod_mat]:
    """Return a function from a prime to the matrix factors[r][j] p_j^(n_j - r) q_j^r modulo it."""
    n = len(columns)
    parts = [(k, fmpz(x.numerator), fmpz(x.denominator)) for k, x in columns]

    def matrix(powers: list[list[Any]]) -> fmpz_mat:
        rows = zip_longest(*powers, fillvalue=0)
        return fmpz_mat([list(map(mul, *pair)) for pair in zip(factors, rows, strict=True)])

    def afresh(prime: int) -> nmod_mat:
        powers = [_powers_modulo(k, int(p % prime), int(q % prime), prime) for k, p, q in parts]
        return nmod_mat(matrix(powers), prime)

    if sum(k * (p * q).bit_length() // 2 for k, p, q in parts) > n * _LONG_BITS:
        return afresh
    whole = matrix([[p ** (k - r) * q**r for r in range(k + 1)] for k, p, q in parts])
    return lambda prime: nmod_mat(whole, prime)


def _powers_modulo(k: int, p: int, q: int, prime: int) -> list[int]:
    """Return p^(k - r) * q^r modulo the prime, for r = 0..k.

    >>> _powers_modulo(2, 2, 3, 7), _powers_modulo(2, 0, 3, 7)
    ([4, 6, 2], [0, 0, 2])
    """
    if p == 0:
        return [0] * k + [pow(q, k, prime)]
    ratio, powers = q * pow(p, -1, prime) % prime, [pow(p, k, prime)]
    for _ in range(k):
        powers.append(powers[-1] * ratio % prime)
    return powers


def _product(numbers: Sequence[int | fmpz]) -> fmpz:
    """Return the product of the numbers. It goes by halves: like lengths multiply fastest."""
    if len(numbers) < 8:
        return prod(numbers, start=fmpz(1))
    half = len(numbers) // 2
    return _product(numbers[:half]) * _product(numbers[half:])
