"""Large Gram matrices, from the scalar products of sparse vectors whose items are 1 or -1.

With s_i(e) the sign of t^e / e! in form i, or 0 if it is not there,

    gram[i][j] = sum over the monomials e of s_i(e) * s_j(e) / e!.

The monomials are numbered, and over one common denominator each 1 / e! is an integer, its weight.
Each monomial lists the forms that hold it. Row i is then one weighted count over the lists of the
monomials of form i.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, count
from math import factorial, lcm, prod

import numpy as np

from catalog.kernels.arrays import Array
from catalog.permutations import inverse, permutation_sign, sorting_order
from catalog.progress import Stages
from catalog.text.entries import Entries

# A float64 holds every whole number up to 2 to this power.
_EXACT_BITS = 53


def large_gram_matrix(
    forms: list[Entries],
    terms_of: Callable[[Entries], Iterable[tuple[Entries, int]]],
    stages: Stages,
) -> list[list[Fraction]]:
    """Return the scalar products of all pairs of forms. It takes four of the `stages`.

    `terms_of` gives the exponents and the signed divisor of each monomial of a form.
    """

    @lru_cache(maxsize=256)
    def expand(ordered: Entries) -> tuple[Array, Array]:
        """Return the exponents, and which terms are negative. Any order of entries shares them."""
        powers, negative = bytearray(), bytearray()
        for exponents, divisor in terms_of(ordered):
            powers.extend(exponents)
            negative.append(divisor < 0)
        return np.array(powers).reshape(-1, len(ordered)), np.array(negative)

    numbers: dict[bytes, int] = defaultdict(count().__next__)
    vectors = []
    for form in stages.through(forms, len(forms)):
        powers, negative = expand(tuple(sorted(form)))
        powers = powers.take(inverse(sorting_order(form)), axis=1)
        keys = powers.view(f"S{len(form)}").ravel().tolist()
        monomials = np.fromiter(map(numbers.__getitem__, keys), np.int32, len(keys))
        vectors.append(2 * monomials + (negative ^ (permutation_sign(form) < 0)))
    divisors = [prod(map(factorial, powers)) for powers in stages.through(numbers, len(numbers))]
    scale = lcm(*set(divisors))
    sums = overlaps(vectors, [scale // divisor for divisor in divisors], stages)
    exact = lru_cache(maxsize=None)(lambda value: Fraction(value, scale))
    return [list(map(exact, row.tolist())) for row in stages.through(sums, len(sums))]


def overlaps(vectors: Sequence[Array], weights: Sequence[int], stages: Stages) -> Array:
    """Return the symmetric matrix of sums: of int64 if that surely holds them, else of objects.

    A vector lists 2 * e for each monomial e that it has with the sign +1, and 2 * e + 1 for -1.
    The rows are one of the `stages`.

    >>> overlaps([np.array([0, 3]), np.array([2, 4])], [1, 10, 100], Stages(1, None)).tolist()
    [[11, -10], [-10, 110]]
    """
    count, lengths = len(vectors), [len(vector) for vector in vectors]
    terms = np.concatenate(vectors)
    monomials, negative = terms >> 1, terms & 1
    # All the lists, one after another. In them, form j stands as 2 * j, or 2 * j + 1 for -1.
    order = monomials.argsort(kind="stable")
    holders = (2 * np.repeat(np.arange(count), lengths) + negative)[order].astype(np.int16)
    # For each term, the stretch of `holders` from the start of its monomial's list to itself.
    sizes = np.bincount(monomials, minlength=len(weights))
    starts, stops = (sizes.cumsum() - sizes)[monomials], np.empty_like(order)
    stops[order] = np.arange(1, len(order) + 1)

    bits = _EXACT_BITS - max(lengths).bit_length()
    digits = _digits(weights, bits)
    sums = np.zeros((count, count), np.int64 if len(digits) == 1 else object)
    for i, end in enumerate(stages.through(accumulate(lengths), count)):
        own = slice(end - lengths[i], end)
        reach = stops[own] - starts[own]
        places = np.repeat(stops[own] - reach.cumsum(), reach) + np.arange(reach.sum())
        sharing = holders.take(places).astype(np.intp)
        for place, digit in enumerate(digits):
            signed = digit[monomials[own]] * (1 - 2 * negative[own])
            totals = np.bincount(sharing, np.repeat(signed, reach), 2 * (i + 1)).astype(np.int64)
            sums[i, : i + 1] += (totals[::2] - totals[1::2]).astype(sums.dtype) << place * bits
        sums[:i, i] = sums[i, :i]
    return sums


def _digits(numbers: Sequence[int], bits: int) -> list[Array]:
    """Return the numbers' digits in base 2^bits, least digit first, as floats.

    >>> [digit.tolist() for digit in _digits([1, 14], 2)]
    [[1.0, 2.0], [0.0, 3.0]]
    """
    mask = (1 << bits) - 1
    return [
        np.array([number >> shift & mask for number in numbers], np.float64)
        for shift in range(0, max(numbers, default=1).bit_length(), bits)
    ]
