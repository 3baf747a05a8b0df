"""How many shapes each multidegree and each block has. All of it comes from characters.

Permuting the variables of one axis alone splits the wave functions into orthogonal blocks, with one
irrep for each axis. A block occurs g times, where g is the multiplicity of the sign (for bosons, of
the trivial irrep) in the product of its irreps. Its shapes of some degrees number g times the
product of the irreps' fake degrees. With `spin`, the first axis is that of `spins`.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import factorial, prod

from catalog.counting import top_degree
from catalog.errors import InputError
from catalog.shapes.counting import is_by_class
from catalog.shapes.spins import spin_irrep, spin_traces
from catalog.symmetry.characters import (
    CycleLengths,
    character_mean,
    cycle_types,
    fake_degrees,
    harmonic_traces,
    irrep_trace,
    polynomial_traces,
)
from catalog.symmetry.irreps import Irrep, partitions_of
from catalog.text.entries import Entries

# The number of oscillator quanta along each axis, of all particles together.
Multidegree = tuple[int, ...]
# The entries of one standard form for each axis.
Shape = tuple[Entries, ...]
# One irrep for each axis.
Block = tuple[Irrep, ...]

# Up to here, the sums of the 2-cycles and of the 3-cycles tell all irreps apart.
MAX_BLOCK_N = 14
MAX_BLOCK_DIM = 3
# In a multidegree whose shapes are expanded.
MAX_DETERMINANTS = 4000


def check_blocks(n: int, dim: int) -> None:
    """Refuse an N or a d whose blocks are not worked out."""
    for name, size, most in (("N", n, MAX_BLOCK_N), ("d", dim, MAX_BLOCK_DIM)):
        if size > most:
            raise InputError(
                f"{name} = {size} is over the limit of {name} = {most} for blocks. "
                "Beyond it, shapes can only be counted."
            )


def multidegrees(n: int, dim: int, total: int) -> Iterator[Multidegree]:
    """Yield the lists of degrees with this sum that a shape could have, descending.

    >>> list(multidegrees(2, 3, 2))
    [(1, 1, 0), (1, 0, 1), (0, 1, 1)]
    """
    top = top_degree(n)
    for leading in product(range(min(top, total), -1, -1), repeat=dim - 1):
        if 0 <= total - sum(leading) <= top:
            yield (*leading, total - sum(leading))


def _spin_and_space(n: int, degrees: Multidegree, spin: bool) -> tuple[Irrep | None, Multidegree]:
    """Return the one irrep that shapes of these degrees have for spin, and the degrees in space.

    The irrep is None if there are no shapes. No spin counts as all up, whose irrep is trivial.
    """
    down, space = (degrees[0], degrees[1:]) if spin else (0, degrees)
    has_shapes = 2 * down <= n and max(space) <= top_degree(n)
    return spin_irrep(n, down) if has_shapes else None, space


def shape_count_of(n: int, degrees: Multidegree, bosons: bool, spin: bool = False) -> int:
    """Return the number of shapes with these degrees.

    >>> shape_count_of(8, (5, 5, 5), False)
    340
    """
    of_spin, space = _spin_and_space(n, degrees, spin)
    if of_spin is None:
        return 0

    def trace(cycles: CycleLengths) -> int:
        by_degree = harmonic_traces(cycles)
        return irrep_trace(of_spin, cycles) * prod(by_degree[degree] for degree in space)

    return character_mean(n, bosons, trace)


@lru_cache(maxsize=4)
def multidegree_counts(n: int, dim: int) -> dict[Multidegree, int]:
    """Return the number of shapes of each multidegree that has any, in the order of listing.

    It is how often the sign character occurs in the product of d spaces of harmonic polynomials.

    >>> multidegree_counts(2, 3)
    {(1, 0, 0): 1, (0, 1, 0): 1, (0, 0, 1): 1, (1, 1, 1): 1}
    """
    listed = sorted(product(range(top_degree(n), -1, -1), repeat=dim), key=sum)
    return {degrees: count for degrees in listed if (count := shape_count_of(n, degrees, False))}


def counts_of_degree(n: int, dim: int, total: int) -> list[tuple[Multidegree, int]]:
    """Return each multidegree of this total that has shapes, with their number, in listing order.

    >>> counts_of_degree(3, 2, 3)
    [((3, 0), 1), ((2, 1), 1), ((1, 2), 1), ((0, 3), 1)]
    """
    if dim == 1:
        return [((total,), 1)] if total == top_degree(n) else []
    if not is_by_class(n, dim):  # with many axes, few lists of degrees have the right total
        return [item for item in multidegree_counts(n, dim).items() if sum(item[0]) == total]
    counts = ((some, shape_count_of(n, some, False)) for some in multidegrees(n, dim, total))
    return [(degrees, count) for degrees, count in counts if count]


def determinant_count(n: int, degrees: Multidegree, bosons: bool, spin: bool = False) -> int:
    """Return the number of Slater determinants, or for bosons of permanents, with these degrees.

    >>> determinant_count(8, (5, 5, 5), False)
    1302
    """
    down, space = (degrees[0], degrees[1:]) if spin else (0, degrees)

    def trace(cycles: CycleLengths) -> int:
        by_degree = polynomial_traces(cycles, max(space))
        return spin_traces(cycles)[down] * prod(by_degree[degree] for degree in space)

    return character_mean(n, bosons, trace)


def occurrences(block: Block, bosons: bool) -> int:
    """Return the number g of one block. It is 0 if these particles have no such block.

    >>> occurrences(((2,), (1, 1)), False), occurrences(((2,), (1, 1)), True)
    (1, 0)
    """
    return character_mean(
        sum(block[0]), bosons, lambda cycles: prod(irrep_trace(irrep, cycles) for irrep in block)
    )


def block_counts(
    n: int, degrees: Multidegree, bosons: bool, spin: bool = False
) -> Iterator[tuple[Block, int]]:
    """Yield each block that has shapes of these degrees, with their number. The blocks descend.

    >>> list(block_counts(4, (2, 1, 1), False))
    [(((3, 1), (3, 1), (3, 1)), 1), (((2, 2), (3, 1), (3, 1)), 1)]
    """
    of_spin, space = _spin_and_space(n, degrees, spin)
    if of_spin is None:
        return
    irreps = list(partitions_of(n))
    # An axis that is not there counts as one of degree 0, which has the trivial irrep alone.
    first, second, third = (
        [(at, count) for at, irrep in enumerate(irreps) if (count := fake_degrees(irrep)[degree])]
        for degree in (*space, 0, 0)[:3]
    )
    for i, in_first in first:
        table = _kronecker((of_spin, irreps[i]), bosons)
        for (j, in_second), (k, in_third) in product(second, third):
            if table[j][k]:
                block = (irreps[i], irreps[j], irreps[k])[: len(space)]
                yield (
                    (of_spin, *block) if spin else block,
                    table[j][k] * in_first * in_second * in_third,
                )


@lru_cache(maxsize=256)
def _kronecker(fixed: Block, bosons: bool) -> Sequence[Sequence[int]]:
    """Return the table of g for the blocks (*fixed, j, k), over all irreps j and k, descending.

    It is `occurrences` for all of them at once, as one product of matrices:

        g[j][k] = 1/N! * sum over the permutations s of sign(s) trace(s) trace_j(s) trace_k(s).

    There trace(s) is the product of the fixed irreps' traces. For bosons there are no signs.
    """
    from flint import fmpz_mat

    n = sum(fixed[0])
    weights = cycle_types(n, bosons)
    table = [[irrep_trace(other, cycles) for cycles in weights] for other in partitions_of(n)]
    factors = [
        weight * prod(irrep_trace(irrep, cycles) for irrep in fixed)
        for cycles, weight in weights.items()
    ]
    weighted = [[a * b for a, b in zip(row, factors, strict=True)] for row in table]
    sums, order = fmpz_mat(weighted) * fmpz_mat(table).transpose(), factorial(n)
    return [[int(total) // order for total in row] for row in sums.tolist()]
