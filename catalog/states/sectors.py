"""Sectors: the sets of determinants that rearranging the quanta of each axis can reach.

Only the equalities among an axis's quanta matter, and not their values. So a sector is known by its
*pattern*: for each axis, how many particles have the commonest number of quanta, how many the next,
and so on. |000 001 110| has the pattern (2 1) (2 1) (2 1).

A vector's squared norm in each block of a sector is found exactly.
Let A, B and C be class sums that tell apart the irreps of the three axes. They commute, and

    <C^c B^b v, A^a v> = sum over the blocks of x^a y^b z^c * weight,

where x, y and z are the numbers that A, B and C are on the block. Lagrange's interpolation along
each axis turns these moments into the weights. In floating point that would lose most digits. So it
is done modulo primes, enough of them to give each weight as an integer. Spin brings a
fourth class sum, which goes with C.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, product
from math import factorial, prod

import numpy as np
from flint import nmod_mat

from catalog.kernels.arrays import Array
from catalog.kernels.primes import chinese_remainder, enough_primes
from catalog.progress import ProgressCallback, part_of
from catalog.shapes.blocks import Block
from catalog.shapes.determinants import Determinants
from catalog.shapes.norms import repeats
from catalog.symmetry.characters import CycleLengths, character_mean, cycles_of, separator
from catalog.symmetry.irreps import Irrep, partitions_of

# Each particle's quanta along one axis.
AxisQuanta = tuple[int, ...]
# One axis of a pattern.
Parts = tuple[int, ...]
Pattern = tuple[Parts, ...]
# Below this, all 3-cycles add up within 32 bits, and 2^21 products within 64.
_PRIMES_BELOW = 1 << 21
# So many numbers stay in the cache while a class sum adds up its terms.
_CACHED = 1 << 15
# The powers of a class sum on several vectors take at most about this many numbers.
_HELD = 1 << 23
_STEPS = 1000  # of progress, for each prime


@lru_cache(maxsize=1 << 14)
def renumbering(quanta: AxisQuanta) -> tuple[Parts, dict[int, int]]:
    """Return one axis's pattern, and a number from 0 for each of its quanta, commonest first.

    >>> renumbering((0, 4, 4))
    ((2, 1), {4: 0, 0: 1})
    """
    values, counts = zip(*Counter(quanta).most_common(), strict=True)
    return counts, {value: number for number, value in enumerate(values)}


@lru_cache(maxsize=1 << 14)
def sector_size(pattern: Pattern, bosons: bool) -> int:
    """Return the number of determinants in a sector, or for bosons of permanents.

    A permutation's trace is the number of arrangements of the quanta that it leaves as they are.

    >>> sector_size(((2, 1), (2, 1), (2, 1)), False)
    4
    """
    return character_mean(
        sum(pattern[0]),
        bosons,
        lambda cycles: prod(_fixed_arrangements(parts, cycles) for parts in pattern),
    )


@lru_cache(maxsize=1 << 16)
def _fixed_arrangements(parts: Parts, cycles: CycleLengths) -> int:
    """Count the arrangements of an axis's quanta that a permutation with these cycles keeps.

    Value i goes to parts[i] particles, and all the particles of a cycle must have the same value.
    """
    if not cycles:
        return 1
    return sum(
        _fixed_arrangements(
            tuple(sorted((*parts[:at], part - cycles[0], *parts[at + 1 :]))), cycles[1:]
        )
        for at, part in enumerate(parts)
        if part >= cycles[0]
    )


def irreps_within(parts: Parts) -> list[Irrep]:
    """Return the irreps that an axis can have: by Young's rule, those that dominate its parts.

    >>> irreps_within((2, 2))
    [(4,), (3, 1), (2, 2)]
    """
    return [
        irrep
        for irrep in partitions_of(sum(parts))
        if all(a >= b for a, b in zip(accumulate(irrep), accumulate(parts), strict=False))
    ]


def sector(pattern: Pattern, bosons: bool) -> Determinants:
    """Return the determinants of a pattern. It is quickest if the first axis has the most parts.

    Orbitals ascend, so the first axis has one arrangement. The rest grow a particle at a time.

    >>> sector(((2, 1), (2, 1)), False).orbitals
    [((0, 0), (0, 1), (1, 0))]
    """
    box = [len(parts) for parts in pattern]
    codes = np.zeros((1, 0), np.int16)  # axes (beginning, particle)
    unused = np.array([[count for parts in pattern for count in parts]], np.int8)
    starts = [0, *accumulate(box)][:-1]  # of each axis's columns in `unused`
    for first in np.repeat(range(box[0]), pattern[0]).tolist():
        last = codes[:, -1] if codes.shape[1] else np.array([-1])
        longer, left = [], []
        for orbital in product([first], *map(range, box[1:])):
            code, columns = np.ravel_multi_index(orbital, box), np.add(starts, orbital)
            fits = (last <= code if bosons else last < code) & unused[:, columns].all(axis=1)
            longer.append(np.insert(codes[fits], codes.shape[1], code, axis=1))
            left.append(unused[fits])
            left[-1][:, columns] -= 1
        codes, unused = np.concatenate(longer), np.concatenate(left)
    return Determinants(np.array(np.unravel_index(codes.T, box)), bosons)


class ClassSum:
    """The operator that tells apart the irreps of one axis in a sector."""

    def __init__(self, listed: Determinants, axis: int, parts: Parts) -> None:
        self.irreps = irreps_within(parts)
        factors, self.values = separator(self.irreps)
        self._terms = []
        for length, factor in factors.items():
            places, signs = listed.permuted(axis, cycles_of(listed.n, length))
            # Each term picks rows from the vectors, then their negatives, then one row of zeros.
            places[signs < 0] += listed.size
            places[signs == 0] = 2 * listed.size
            self._terms.append((factor, places))

    def powers(self, vectors: Array, prime: int) -> Iterator[Array]:
        """Yield v, A v, A^2 v, ... modulo a prime, as many as there are irreps.

        A is this operator, and axis 0 of `vectors` runs over the determinants.
        """
        yield vectors
        for _ in self.irreps[1:]:
            vectors = self._times(vectors.reshape(len(vectors), -1), prime).reshape(vectors.shape)
            yield vectors

    def _times(self, vectors: Array, prime: int) -> Array:
        """Apply the operator once, modulo a prime. Both arrays have axes (determinant, vector).

            image[i, v] = sum over the cycles s of factor(s) * sign(s, i) * vectors[s(i), v],

        where s turns determinant i into sign(s, i) times determinant s(i).
        """
        size, width = vectors.shape
        signed = np.concatenate([vectors, -vectors, np.zeros((1, width), np.int32)])
        image = np.zeros((size, width), np.int32)
        for factor, places in self._terms:
            step = _CACHED // (width * len(places)) + 1
            sums = [
                signed.take(places[:, at : at + step], axis=0).sum(axis=0, dtype=np.int32)
                for at in range(0, size, step)
            ]
            image += factor * (np.concatenate(sums) % prime)
        return image % prime


def block_norms(
    listed: Determinants,
    sums: Sequence[ClassSum],
    vectors: Array,
    scales: Sequence[int],
    progress: ProgressCallback,
) -> dict[Block, int]:
    """Return the vectors' squared norm in each block, added up over them, and times N!^(m+1).

    Blocks where it is 0 are left out. `vectors` holds Python's integers, with axes (determinant,
    vector), over the determinants of `listed`. `sums` has the class sum of each of the m axes. With
    P the projector on a block, the result is

        norm[block] = N!^(m+1) * sum over v of scales[v] * |P vectors[:, v]|^2,

    where determinant i has the squared norm 1 / repeats(i). The factor makes it an integer: N!
    clears the denominator of each axis's projector, and once more that of the determinants' norms.
    """
    order = factorial(listed.n)
    norms = np.full(listed.size, order)  # N! times each determinant's squared norm
    if listed.bosons:
        norms //= np.array([repeats(orbitals) for orbitals in listed.orbitals])
    # No block has more than the whole norm.
    clearing = order ** len(sums)
    bound = order * clearing * int((vectors * vectors).sum(axis=0) @ np.array(scales, object))
    primes = enough_primes(bound, below=_PRIMES_BELOW)
    totals, modulus = np.zeros([len(each.irreps) for each in sums], object), 1
    for done, prime in enumerate(primes):
        metric = np.outer(norms % prime, [scale * clearing % prime for scale in scales]) % prime
        share = part_of(progress, done * _STEPS, _STEPS, len(primes) * _STEPS)
        moments = _moments(sums, (vectors % prime).astype(np.int32), metric, prime, share)
        weights = _interpolate(moments, sums, prime)
        totals = chinese_remainder(totals, modulus, weights.astype(object), prime)
        modulus *= prime
    blocks = product(*(each.irreps for each in sums))
    return {b: total for b, total in zip(blocks, totals.flat, strict=True) if total}


def _moments(
    sums: Sequence[ClassSum], vectors: Array, metric: Array, prime: int, progress: ProgressCallback
) -> Array:
    """Return the scalar products of the class sums' powers on the vectors, with axes (a, b, c).

    `vectors` and `metric` have axes (determinant i, vector v). Modulo the prime,

        moments[a,b,c] = sum over i, v of metric[i,v] * (A^a vectors)[i,v] * (B^b C^c vectors)[i,v].

    A fourth class sum D adds an axis d, and D^d beside C^c.
    """
    first, second, *others = sums
    moments = np.zeros([len(each.irreps) for each in sums], np.int64)
    held = max(len(first.irreps), prod(moments.shape[2:]))
    step = min(_HELD // held, _PRIMES_BELOW) // len(vectors) or 1
    for at in range(0, vectors.shape[1], step):
        some, norms = vectors[:, at : at + step], metric[:, at : at + step]
        by_a = np.array([(power * norms % prime).ravel() for power in first.powers(some, prime)])
        by_c = some
        for each in others:
            by_c = np.stack(list(each.powers(by_c, prime)), axis=-1)
        for b, power in enumerate(second.powers(by_c, prime)):
            found = by_a @ power.reshape(some.size, -1) % prime
            moments[:, b] += found.reshape(moments[:, b].shape)
            progress(
                at * len(second.irreps) + (b + 1) * some.shape[1],
                vectors.shape[1] * len(second.irreps),
            )
    return moments % prime


def _interpolate(moments: Array, sums: Sequence[ClassSum], prime: int) -> Array:
    """Return the blocks' weights modulo a prime, with axes (i, j, k) over each axis's irreps.

    If L, M and P are the `_lagrange` matrices of three class sums, then

        weight[i,j,k] = sum over a, b, c of moments[a,b,c] L[a,i] M[b,j] P[c,k].
    """
    weights = moments
    for each in sums:  # each step sums over the first axis, and puts its new axis last
        weights = np.tensordot(weights, _lagrange(tuple(each.values), prime), (0, 0)) % prime
    return weights


@lru_cache(maxsize=4096)
def _lagrange(values: tuple[int, ...], prime: int) -> Array:
    """Return Lagrange's polynomials modulo a prime, with axes (power, i).

    Polynomial i is 1 at values[i], and 0 at the other values.
    """
    powers = nmod_mat([[pow(x, k, prime) for k in range(len(values))] for x in values], prime)
    return np.array([list(map(int, row)) for row in powers.inv().tolist()])
