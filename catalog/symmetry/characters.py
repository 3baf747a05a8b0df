"""The characters of S_N, and how often each irrep occurs among the forms of each degree.

The characters also give the number that a class sum, such as that of all 2-cycles, is on an irrep.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import combinations, permutations
from math import factorial, prod

from catalog.counting import top_degree
from catalog.permutations import Permutation
from catalog.symmetry.irreps import Irrep, dimension, hook_lengths, partitions_of

# The lengths of a permutation's cycles, descending. They name its conjugacy class.
CycleLengths = tuple[int, ...]


def cycle_lengths(permutation: Sequence[int]) -> CycleLengths:
    """Return the lengths of the cycles of a permutation of 0..N - 1, descending.

    >>> cycle_lengths((1, 0, 2, 4, 5, 3))
    (3, 2, 1)
    """
    unseen, lengths = set(permutation), []
    while unseen:
        start, length = unseen.pop(), 1
        place = permutation[start]
        while place != start:
            unseen.remove(place)
            place, length = permutation[place], length + 1
        lengths.append(length)
    return tuple(sorted(lengths, reverse=True))


def permutation_count(cycles: CycleLengths) -> int:
    """Return how many permutations have these cycle lengths.

    >>> permutation_count((2, 1))
    3
    """
    symmetries = prod(cycles) * prod(map(factorial, Counter(cycles).values()))
    return factorial(sum(cycles)) // symmetries


@lru_cache(maxsize=32)
def cycle_types(n: int, bosons: bool) -> dict[CycleLengths, int]:
    """Return how many permutations have each list of cycle lengths; for fermions, with its sign."""
    of_swap = 1 if bosons else -1
    return {c: permutation_count(c) * of_swap ** (n - len(c)) for c in partitions_of(n)}


def character_mean(n: int, bosons: bool, trace: Callable[[CycleLengths], int]) -> int:
    """Count a representation's independent antisymmetric vectors; for bosons, its symmetric ones.

    `trace` is its character: it takes a permutation's cycle lengths. The number is the trace of
    the antisymmetrizer, which for bosons has no signs:

        1/N! * sum over the permutations s of sign(s) * trace(s).

    The square of the irrep [2 1] holds the sign once:

    >>> character_mean(3, False, lambda cycles: irrep_trace((2, 1), cycles) ** 2)
    1
    """
    total = sum(weight * trace(cycles) for cycles, weight in cycle_types(n, bosons).items())
    return total // factorial(n)


@lru_cache(maxsize=1 << 17)
def irrep_trace(irrep: Irrep, cycles: CycleLengths) -> int:
    """Return a permutation's trace on an irrep, by the rule of Murnaghan and Nakayama.

    Put a bead at part + (rows below it) for each row. Moving one down by the first cycle's length,
    to a free place, takes a border strip off the diagram, with a sign for each bead that it passes.

    >>> [irrep_trace((2, 1), cycles) for cycles in [(1, 1, 1), (2, 1), (3,)]]
    [2, 0, -1]
    """
    if not cycles or cycles[0] == 1:
        return dimension(irrep) if irrep else 1
    beads = {part + below for below, part in enumerate(reversed(irrep))}
    total = 0
    for bead in beads:
        target = bead - cycles[0]
        if target >= 0 and target not in beads:
            passed = sum(target < other < bead for other in beads)
            moved = sorted(beads - {bead} | {target})
            parts = [place - below for below, place in enumerate(moved) if place > below]
            total += (-1) ** passed * irrep_trace(tuple(reversed(parts)), cycles[1:])
    return total


def polynomial_traces(cycles: CycleLengths, top: int) -> list[int]:
    """Return a permutation's trace on all polynomials of each degree up to `top`.

    These are the coefficients of 1 / prod (1 - q^cycle).

    >>> polynomial_traces((2, 1), 4)
    [1, 1, 2, 2, 3]
    """
    traces = [1] + [0] * top
    for cycle in cycles:
        for degree in range(cycle, top + 1):
            traces[degree] += traces[degree - cycle]
    return traces


@lru_cache(maxsize=256)
def harmonic_traces(cycles: CycleLengths) -> tuple[int, ...]:
    """Return its trace on the forms of each degree: that series times prod (1 - q^k), k = 1..N.

    >>> harmonic_traces((2, 1))
    (1, 0, 0, -1)
    """
    n = sum(cycles)
    traces = polynomial_traces(cycles, top_degree(n))
    for k in range(1, n + 1):
        traces[k:] = [a - b for a, b in zip(traces[k:], traces, strict=False)]
    return tuple(traces)


@lru_cache(maxsize=256)
def fake_degrees(irrep: Irrep) -> tuple[int, ...]:
    """Return how often an irrep occurs among the forms of each degree, by the q-hook formula.

    The series is q^b prod (1 - q^k) / prod (1 - q^hook), for k = 1..N, where b adds up the row of
    every box. With q = 2^bits, the coefficients are the digits of one integer.

    >>> fake_degrees((2, 1))
    (0, 1, 1, 0)
    """
    n, size = sum(irrep), dimension(irrep).bit_length() // 8 + 1
    above, below = Counter(range(1, n + 1)), Counter(hook_lengths(irrep))

    def product(powers: Counter[int]) -> int:
        return prod((1 << (8 * size * power)) - 1 for power in powers.elements())

    lowest = sum(row * length for row, length in enumerate(irrep))
    series = (product(above - below) // product(below - above)) << (8 * size * lowest)
    digits = series.to_bytes(size * (top_degree(n) + 1), "little")
    return tuple(
        int.from_bytes(digits[at : at + size], "little") for at in range(0, len(digits), size)
    )


def cycles_of(n: int, length: int) -> list[Permutation]:
    """Return the permutations of 0..N - 1 that are one cycle of this length.

    >>> cycles_of(3, 3)
    [(1, 2, 0), (2, 0, 1)]
    """
    found = []
    for first, *others in combinations(range(n), length):
        for rest in permutations(others):
            image = dict(zip((first, *rest), (*rest, first), strict=True))
            found.append(tuple(image.get(place, place) for place in range(n)))
    return found


def eigenvalue(irrep: Irrep, length: int) -> int:
    """Return the number that the sum of all cycles of this length is on an irrep.

    >>> [eigenvalue(irrep, 2) for irrep in [(3,), (2, 1), (1, 1, 1)]]
    [3, 0, -3]
    """
    cycles = (length, *[1] * (sum(irrep) - length))
    return permutation_count(cycles) * irrep_trace(irrep, cycles) // dimension(irrep)


def separator(irreps: Sequence[Irrep]) -> tuple[dict[int, int], list[int]]:
    """Return a combination of class sums that tells irreps apart, and the number it is on each.

    The combination is a factor for the sum of the 2-cycles, and one for that of the 3-cycles. Those
    are many, and are taken only if they are needed.

    >>> separator([(3,), (2, 1)]), separator([(4, 1, 1), (3, 3)])
    (({2: 1}, [3, 0]), ({2: 1, 3: 1}, [7, -5]))
    """
    if len(irreps) == 1:
        return {}, [0]
    for factors in ({2: 1}, *({2: 1, 3: factor} for factor in range(1, 200))):
        values = [
            sum(factor * eigenvalue(irrep, length) for length, factor in factors.items())
            for irrep in irreps
        ]
        if len(set(values)) == len(values):
            return factors, values
    raise AssertionError(f"the 2-cycles and 3-cycles do not tell {irreps} apart")
