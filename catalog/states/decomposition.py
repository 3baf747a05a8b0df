"""A state as a sum of shapes, each times a product of bosons: the paper's first equation.

In one multidegree the products of bosons and shapes are exactly as many as the determinants. So
each multidegree of the state is one square system, whose rows come from those of lower degrees.
Spin is one more axis, where S- takes the place of the bosons.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

from flint import fmpz_mat

from catalog.bargmann import Amplitude
from catalog.errors import InputError, for_caller
from catalog.progress import ProgressCallback, no_progress, part_of
from catalog.shapes.blocks import (
    MAX_DETERMINANTS,
    Block,
    Multidegree,
    check_blocks,
    determinant_count,
)
from catalog.shapes.determinants import Determinants, elementary, with_degrees
from catalog.shapes.norms import Orbitals, squared_norm
from catalog.shapes.orthogonal import orthogonal_shapes
from catalog.states.amplitudes import (
    Number,
    by_root,
    near_root,
    round_to_bits,
    times_root,
    to_float,
)
from catalog.states.waves import Wave
from catalog.text.entries import parens

MAX_DETERMINANTS_BELOW = 50_000
MAX_DEGREE = 99
# Rounding the amplitudes to double or to single precision could alone give a term of this share of
# a multidegree's squared norm.
_NOISE = Fraction(1, 10**27), Fraction(1, 10**12)
_ROOT_BITS = 256


class Product(NamedTuple):
    """A shape, by its label, times powers of e_1 ... e_N of each axis.

    On the axis of spin, the power of e_1 is that of S-, and the other powers are 0.
    """

    degrees: Multidegree
    irreps: Block
    number: int  # the shape's `index`
    bosons: tuple[tuple[int, ...], ...]  # bosons[axis][k - 1] is the power of that axis's e_k


class _Basis(NamedTuple):
    """The products of one multidegree, and their coefficients as the rows of a square matrix."""

    listed: Determinants
    products: list[Product]
    rows: list[list[Any]]


def decompose_wave(
    wave: Wave, progress: ProgressCallback = no_progress
) -> list[tuple[Fraction | complex, Product]]:
    """Return the terms, ordered by shape and then by bosons. A rational coefficient is exact."""
    check_blocks(wave.n, wave.dim)
    parts: dict[Multidegree, dict[Orbitals, Number]] = defaultdict(dict)
    for orbitals, amplitude in wave.amplitudes.items():
        degrees = tuple(map(sum, zip(*orbitals, strict=True)))
        parts[degrees][orbitals] = times_root(amplitude, 1, Fraction(1, squared_norm(orbitals)))
    sizes = _sizes_below(wave, parts)
    bases: dict[Multidegree, _Basis] = {}
    terms: list[tuple[Fraction | complex, Product]] = []
    done, total = 0, sum(size**2 for size in sizes.values())
    for degrees in sorted(sizes, key=sum):
        listed = with_degrees(wave.n, degrees, wave.bosons, wave.spin)
        # Finding the shapes is about half of the work.
        shapes = orthogonal_shapes(listed, part_of(progress, done, listed.size**2 // 2, total))
        bases[degrees] = _basis(listed, degrees, shapes, bases)
        if degrees in parts and wave.is_exact:
            terms += _exact_terms(bases[degrees], parts[degrees])
        elif degrees in parts:
            terms += _floating_terms(bases[degrees], parts[degrees], _NOISE[wave.single])
        done += sizes[degrees] ** 2
        progress(done, total)
    return sorted(terms, key=lambda term: _listing_order(term[1], wave.spin))


def _listing_order(product: Product, spin: bool) -> tuple[Any, ...]:
    """Return the key that sorts products: by their shapes as those are listed, then by bosons.

    The least total spin comes first.
    """
    degrees, irreps, number, bosons = product
    boson_degree = sum(k * power for powers in bosons for k, power in enumerate(powers, 1))
    descending = [[-part for part in parts] for parts in (degrees, *irreps)]
    shape = -degrees[0] if spin else 0, sum(degrees), descending, number
    return *shape, boson_degree, [[-power for power in powers] for powers in bosons]


def _lower(degrees: Multidegree, axis: int, k: int) -> Multidegree:
    """Return the multidegree with k quanta fewer along one axis."""
    return (*degrees[:axis], degrees[axis] - k, *degrees[axis + 1 :])


def _sizes_below(wave: Wave, wanted: Iterable[Multidegree]) -> dict[Multidegree, int]:
    """Return the number of determinants in each wanted multidegree, and in each below one.

    Those that have none are left out. A state over one of the limits is refused.
    """
    twin = for_caller(terminal="`cvforms weights`", python="`weights`")
    cure = f"Leave out the highly excited determinants, or use {twin}, which goes further."
    sizes: dict[Multidegree, int] = {}
    waiting, total = sorted(wanted, key=sum), 0
    while waiting:
        degrees = waiting.pop()
        if degrees in sizes or min(degrees) < 0:
            continue
        space = degrees[wave.spin :]
        if max(space) > MAX_DEGREE:
            raise InputError(
                f"The degrees {parens(space)} are over the limit of {MAX_DEGREE} an axis.\n{cure}"
            )
        size = sizes[degrees] = determinant_count(wave.n, degrees, wave.bosons, wave.spin)
        if size > MAX_DETERMINANTS:
            raise InputError(
                f"The degrees {parens(space)} have {size:,} determinants, over the limit of "
                f"{MAX_DETERMINANTS:,}.\n{cure}"
            )
        if (total := total + size) > MAX_DETERMINANTS_BELOW:
            raise InputError(
                "The determinants of this state's degrees, and of all below them, are over the "
                f"limit of {MAX_DETERMINANTS_BELOW:,}.\n{cure}"
            )
        if size:
            waiting += (_lower(degrees, axis, 1) for axis in range(len(degrees)))
    return {degrees: size for degrees, size in sizes.items() if size}


def _basis(
    listed: Determinants,
    degrees: Multidegree,
    shapes: dict[Block, list[list[int]]],
    bases: dict[Multidegree, _Basis],
) -> _Basis:
    """Return all products of a shape and bosons in one multidegree, with their coefficients.

    `shapes` are those of this multidegree, which are the products with no boson. `bases` has the
    lower multidegrees, and every other product is one of theirs times a boson e_k. To make each
    just once, order the bosons by axis and then by k, and let e_k be the product's last: so it
    multiplies only the lower products that have no later boson.
    """
    basis = _Basis(listed, [], [])
    no_bosons = ((0,) * listed.n,) * listed.dim
    for block, vectors in shapes.items():
        basis.products.extend(Product(degrees, block, at, no_bosons) for at in range(len(vectors)))
        basis.rows.extend(vectors)
    for axis in range(listed.dim):
        is_spin = listed.spin and axis == 0
        for k in [1] if is_spin else range(1, listed.n + 1):
            if (lower := bases.get(_lower(degrees, axis, k))) is None:
                continue
            taken = [at for at, old in enumerate(lower.products) if not _has_later(old, axis, k)]
            if is_spin:  # S- annihilates a multiplet once it has as many down as it had up
                taken = [at for at in taken if degrees[0] <= lower.products[at].irreps[0][0]]
            if taken:
                rows = fmpz_mat([lower.rows[at] for at in taken])
                images = rows * elementary(lower.listed, listed, axis, k)
                basis.rows.extend(list(map(int, row)) for row in images.tolist())
                basis.products.extend(_times_boson(lower.products[at], axis, k) for at in taken)
    if len(basis.rows) != listed.size:
        raise AssertionError(f"{degrees} has not as many products as determinants")
    return basis


def _has_later(product: Product, axis: int, k: int) -> bool:
    """Return whether a product has a boson after this e_k: a higher e, or any of a later axis."""
    return any(product.bosons[axis][k:]) or any(map(any, product.bosons[axis + 1 :]))


def _times_boson(product: Product, axis: int, k: int) -> Product:
    """Return the product times e_k of one axis."""
    bosons = [list(powers) for powers in product.bosons]
    bosons[axis][k - 1] += 1
    return product._replace(bosons=tuple(map(tuple, bosons)))


def _solutions(basis: _Basis, sides: list[dict[Orbitals, Fraction]]) -> Iterator[list[Fraction]]:
    """Yield for each product its coefficient in each of the wave functions `sides`.

    They solve, exactly, for every determinant D:

        sum over the products p of coefficient[p] * basis.rows[p][D] = side[D].
    """
    common = lcm(*(x.denominator for side in sides for x in side.values()))
    columns = [[int(side.get(key, 0) * common) for side in sides] for key in basis.listed.orbitals]
    for row in fmpz_mat(basis.rows).transpose().solve(fmpz_mat(columns)).tolist():
        yield [Fraction(int(x.p), int(x.q) * common) for x in row]


def _exact_terms(
    basis: _Basis, coefficients: dict[Orbitals, Number]
) -> Iterator[tuple[Fraction | complex, Product]]:
    """Yield the nonzero terms (coefficient, product) of a multidegree whose numbers are exact.

    The rational part and the rest are solved for separately. Each square root has one close value
    throughout, so its multiples cancel exactly. A coefficient that holds a root is then rounded.
    """
    groups = by_root((key, x) for key, x in coefficients.items() if isinstance(x, Amplitude))
    rationals, rest = groups.pop(Fraction(1), {}), {}
    for square, group in groups.items():
        root = round_to_bits(near_root(square, _ROOT_BITS), _ROOT_BITS)
        rest.update({key: x * root for key, x in group.items()})
    for product, (x, y) in zip(basis.products, _solutions(basis, [rationals, rest]), strict=True):
        if x or y:
            yield complex(to_float(x + y)) if y else x, product


def _floating_terms(
    basis: _Basis, coefficients: dict[Orbitals, Number], least: Fraction
) -> Iterator[tuple[Fraction | complex, Product]]:
    """Yield the terms (coefficient, product) of a multidegree whose numbers are floating-point.

    The real and imaginary parts are solved for exactly. One with under the share `least` of the
    squared norm counts as zero.
    """
    numbers = {key: x for key, x in coefficients.items() if isinstance(x, complex)}
    sides = [
        {key: Fraction(x.real) for key, x in numbers.items()},
        {key: Fraction(x.imag) for key, x in numbers.items()},
    ]
    metric = list(map(squared_norm, basis.listed.orbitals))
    noise = least * sum(x * x * squared_norm(key) for side in sides for key, x in side.items())
    solutions = _solutions(basis, sides)
    for product, row, solution in zip(basis.products, basis.rows, solutions, strict=True):
        norm = sum(x * x * size for x, size in zip(row, metric, strict=True) if x)
        real, imaginary = (to_float(x) if x * x * norm > noise else 0.0 for x in solution)
        if real or imaginary:
            yield complex(real, imaginary), product
