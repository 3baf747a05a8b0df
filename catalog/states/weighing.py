"""A state's weight in each block: its share of the squared norm.

The projector on a block only rearranges the quanta of each axis, so it keeps every sector. Hence
the state is cut into sectors, each is written as a vector of integers, and the squared norms of
those vectors in each block are added up. Spin is one more axis, whose quanta are 0 and 1.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import frexp, lcm, ldexp
from typing import NamedTuple

import numpy as np

from catalog.bargmann import Amplitude
from catalog.errors import InputError
from catalog.kernels.arrays import Array
from catalog.permutations import Permutation, inverse
from catalog.progress import ProgressCallback, no_progress, part_of
from catalog.shapes.blocks import Block, check_blocks
from catalog.shapes.determinants import Determinants
from catalog.shapes.norms import Orbitals, repeats
from catalog.states.amplitudes import Number, approximate, by_root, times_root
from catalog.states.orbitals import orbitals_text
from catalog.states.sectors import (
    AxisQuanta,
    ClassSum,
    Pattern,
    block_norms,
    renumbering,
    sector,
    sector_size,
)
from catalog.states.waves import Wave, largest_part

MAX_SECTOR = 50_000
MAX_REACHED = 2_000_000
MAX_DENOMINATOR_DIGITS = 1000
# Rounding the amplitudes to double or to single precision could alone give a weight below this.
_NOISE = 1e-28, 1e-13
_FLOAT_BITS = 56

# A sector's quanta along each axis, ascending.
Margins = tuple[AxisQuanta, ...]
# A state's amplitudes, grouped by the sector of their determinants.
Sectors = dict[Margins, dict[Orbitals, Number]]


class _SectorVector(NamedTuple):
    """A state's part in one sector: determinant D has the amplitude numbers[D] * sqrt(scale).

    For bosons that is the amplitude as `_by_sector` scales it. Floating-point amplitudes give two
    vectors, the real and the imaginary part, whose squared norms add.
    """

    margins: Margins
    numbers: dict[Orbitals, int]
    scale: Fraction


def block_weights(
    wave: Wave, progress: ProgressCallback = no_progress
) -> dict[Block, Fraction] | dict[Block, float]:
    """Return the nonzero weights, greatest first, and exact if the state's numbers allow.

    If the state has spin, each block begins with the irrep of its total spin.
    """
    check_blocks(wave.n, wave.dim)
    sectors = _by_sector(wave)
    _check_reach(sectors, wave)
    exact = _exact_vectors(sectors) if wave.is_exact else None
    norms = _norms(exact or list(_rounded_vectors(sectors)), wave.bosons, progress)
    total = sum(norms.values())
    ranked = sorted(norms, key=lambda block: (norms[block], block), reverse=True)
    weights = {block[: wave.spin + wave.dim]: norms[block] / total for block in ranked}
    if exact:
        return weights
    return {
        block: float(weight) for block, weight in weights.items() if weight > _NOISE[wave.single]
    }


def _along_axes(orbitals: Orbitals) -> list[AxisQuanta]:
    """Return the particles' quanta along each axis, with axes of zeros to make at least three."""
    none = (0,) * len(orbitals)
    return [*zip(*orbitals, strict=True), none, none][: max(3, len(orbitals[0]))]


def _by_sector(wave: Wave) -> Sectors:
    """Return the state's amplitudes, grouped by sector.

    For bosons each is multiplied by sqrt(repeats), because in that basis a class sum is a matrix of
    integers.
    """
    sectors: Sectors = defaultdict(dict)
    for orbitals, amplitude in wave.amplitudes.items():
        margins = tuple([tuple(sorted(quanta)) for quanta in _along_axes(orbitals)])
        number = times_root(amplitude, 1, repeats(orbitals)) if wave.bosons else amplitude
        sectors[margins][orbitals] = number
    return sectors


def _pattern_and_axes(margins: Margins) -> tuple[Pattern, Permutation]:
    """Return a sector's pattern with its axes reordered, and the state's axis at each place.

    The axis with the most parts comes first, which is the quickest order for `sector`.
    """
    patterns = [renumbering(quanta)[0] for quanta in margins]
    axes = sorted(range(len(margins)), key=lambda axis: (-len(patterns[axis]), patterns[axis]))
    return tuple(patterns[axis] for axis in axes), tuple(axes)


def _check_reach(sectors: Sectors, wave: Wave) -> None:
    """Refuse a state whose sectors hold too many determinants, singly or together."""
    reached = 0
    for margins, numbers in sectors.items():
        size = sector_size(_pattern_and_axes(margins)[0], wave.bosons)
        reached += size
        if size > MAX_SECTOR:
            one = orbitals_text(next(iter(numbers)), wave.spin)
            raise InputError(
                f"Rearranging the quanta of {one} reaches {size:,} determinants, over the limit of "
                f"{MAX_SECTOR:,}.\nLeave out such highly excited determinants."
            )
    if reached > MAX_REACHED:
        raise InputError(
            f"Rearranging this state's quanta reaches {reached:,} determinants, over the limit of "
            f"{MAX_REACHED:,}.\nLeave out the highly excited determinants of least amplitude."
        )


def _exact_vectors(sectors: Sectors) -> list[_SectorVector] | None:
    """Return each sector's exact amplitudes as a vector of integers, or None if that fails.

    It fails if a sector mixes unlike square roots, whose products are irrational.
    """
    vectors = []
    for margins, numbers in sectors.items():
        exact = ((key, x) for key, x in numbers.items() if isinstance(x, Amplitude))
        (root, rationals), *others = by_root(exact).items()
        if others:
            return None
        common = _common_denominator(rationals.values())
        whole = {key: x.numerator * (common // x.denominator) for key, x in rationals.items()}
        vectors.append(_SectorVector(margins, whole, root / common**2))
    _common_denominator((vector.scale for vector in vectors), power=2)
    return vectors


def _common_denominator(numbers: Iterable[Fraction], power: int = 1) -> int:
    """Return the least common denominator of the numbers. One over the limit is refused.

    The limit is for amplitudes, so it is raised to `power` for numbers that are that power of them.
    """
    common, limit = 1, 10 ** (power * MAX_DENOMINATOR_DIGITS)
    for number in numbers:
        if (common := lcm(common, number.denominator)) > limit:
            raise InputError(
                "The state's common denominator is over the limit of "
                f"{MAX_DENOMINATOR_DIGITS:,} digits. Give its numbers as decimals."
            )
    return common


def _rounded_vectors(sectors: Sectors) -> Iterator[_SectorVector]:
    """Yield each sector's real part and imaginary part, rounded to vectors of integers.

    All share one unit, which is just below the last digit of the largest amplitude.
    """
    floats = {
        margins: {key: approximate(x) for key, x in numbers.items()}
        for margins, numbers in sectors.items()
    }
    largest = max(largest_part(x) for some in floats.values() for x in some.values())
    shift = _FLOAT_BITS - frexp(largest)[1]
    for margins, numbers in floats.items():
        real = {key: round(ldexp(x.real, shift)) for key, x in numbers.items()}
        imaginary = {key: round(ldexp(x.imag, shift)) for key, x in numbers.items() if x.imag}
        yield from (
            _SectorVector(margins, p, Fraction(1)) for p in (real, imaginary) if any(p.values())
        )


def _norms(
    vectors: list[_SectorVector], bosons: bool, progress: ProgressCallback
) -> dict[Block, Fraction]:
    """Return the vectors' total squared norm in each block, up to a factor that all share.

    Sectors of one pattern have the same class sums, so they are worked out together.
    """
    groups: dict[Pattern, dict[Permutation, list[_SectorVector]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for vector in vectors:
        pattern, axes = _pattern_and_axes(vector.margins)
        groups[pattern][axes].append(vector)
    total = sum(sector_size(_pattern_and_axes(vector.margins)[0], bosons) for vector in vectors)
    norms: dict[Block, Fraction] = defaultdict(Fraction)
    before = 0
    for pattern, by_axes in groups.items():
        listed = sector(pattern, bosons)
        sums = [ClassSum(listed, axis, parts) for axis, parts in enumerate(pattern)]
        for axes, group in by_axes.items():
            common = lcm(*(vector.scale.denominator for vector in group))
            size = listed.size * len(group)
            scales = [int(vector.scale * common) for vector in group]
            share = part_of(progress, before, size, total)
            found = block_norms(listed, sums, _as_columns(listed, group, axes), scales, share)
            for block, norm in found.items():
                norms[tuple(block[at] for at in inverse(axes))] += Fraction(norm, common)
            before += size
    progress(total, total)
    return norms


def _as_columns(listed: Determinants, vectors: list[_SectorVector], axes: Permutation) -> Array:
    """Return the vectors as a matrix with axes (determinant of `listed`, vector).

    Each sector's axes are put in the order `axes`, and its quanta renumbered as in its pattern.
    """
    quanta, columns, numbers = [], [], []
    for column, vector in enumerate(vectors):
        renumbered = [(axis, renumbering(vector.margins[axis])[1]) for axis in axes]
        for orbitals, number in vector.numbers.items():
            along = _along_axes(orbitals)
            quanta.append([[new[old] for old in along[axis]] for axis, new in renumbered])
            columns.append(column)
            numbers.append(number)
    places, signs = listed.find(np.array(quanta).transpose(1, 2, 0))
    matrix = np.zeros((listed.size, len(vectors)), object)
    matrix[places, columns] = np.array(numbers, object) * signs.astype(object)
    return matrix
