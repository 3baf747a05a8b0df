"""How many shapes there are, from formulas, and how many can be listed.

Opening a catalog counts its shapes, so this module loads no other of its package, and no library.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import accumulate, product
from math import comb, factorial
from numbers import Real
from operator import add, sub

from catalog.counting import checked_n, top_degree
from catalog.errors import InputError, for_caller, whole_number
from catalog.progress import ProgressCallback, no_progress
from catalog.text.words import quoted

# A total spin as users give it: 1, 0.5, "1/2" or a Fraction.
Spin = int | float | Fraction | str

MAX_DIM = 20
# For counts by degree: this admits N = 50 for d = 3, and N = 20 for every d.
MAX_TOP_DEGREE = 4000
# A whole multidegree is solved at once up to here: that tabulates all N^N forms, and eliminates
# over as many rows as shapes. Which rule chooses the shapes of an N and a d can never change.
MAX_LISTED_N = 6
MAX_LISTED = 14_400
# Beyond that the shapes are chosen class by class, where no triple of classes has over so many.
MAX_BY_CLASS_N = 8
MAX_BY_CLASS_DIM = 3
MAX_TRIPLE = 4000


def check_sizes(n: int, dim: int) -> tuple[int, int]:
    """Return a number of particles and a dimension as ints, if they are within the limits."""
    if (dim := whole_number(dim, "The dimension", 1)) > MAX_DIM:
        raise InputError(f"d = {dim} is over the limit of d = {MAX_DIM} for shapes.")
    return checked_n(n, "shapes"), dim


def check_spin(n: int, spin: Spin | None, bosons: bool) -> int | None:
    """Return the number of down particles at S_z = S, or None if there is no spin.

    A spin that these particles cannot have is refused.

    >>> check_spin(5, "3/2", bosons=False), check_spin(4, 0, bosons=False)
    (1, 2)
    """
    if spin is None:
        return None
    if bosons:
        options = for_caller(terminal="--spin or --bosons", python="`spin` or `bosons`")
        raise InputError(f"Only fermions have spin here. Leave out {options}.")
    from catalog.text.grammar.numbers import parse_values

    allowed = [Fraction(twice, 2) for twice in range(n % 2, n + 1, 2)]
    listed = allowed if len(allowed) < 6 else [*allowed[:3], "...", allowed[-1]]
    cure = f"For N = {n}, give S as one of {', '.join(map(str, listed))}."
    if isinstance(spin, bool) or not isinstance(spin, str | Real):
        raise InputError(f"{quoted(str(spin))} is not a total spin. {cure}")
    try:
        values = parse_values(spin if isinstance(spin, str) else [str(spin)])
    except InputError:
        values = []
    if len(values) != 1:
        raise InputError(f"{quoted(str(spin))} is not one total spin. {cure}")
    if values[0] not in allowed:
        raise InputError(f"{n} spins of 1/2 cannot add up to {quoted(str(spin))}. {cure}")
    return int(Fraction(n, 2) - values[0])


def shape_count(n: int, dim: int, down: int = 0) -> int:
    """Return the number of shapes of all degrees: N!^(d-1) for each multiplet of S = N/2 - down."""
    multiplets = comb(n, down) - comb(n, down - 1) if down else 1
    return int(factorial(n) ** (dim - 1)) * multiplets


def is_by_class(n: int, dim: int) -> bool:
    """Return whether these shapes are too many to choose a multidegree at a time."""
    return dim > 1 and (n > MAX_LISTED_N or shape_count(n, dim) > MAX_LISTED)


def check_listable(n: int, dim: int) -> None:
    """Refuse an N and a d whose shapes are too many to list."""
    if not is_by_class(n, dim) or (n <= MAX_BY_CLASS_N and dim <= MAX_BY_CLASS_DIM):
        return
    limit = f"N = {MAX_BY_CLASS_N}" if dim <= MAX_BY_CLASS_DIM else f"{MAX_LISTED:,} shapes"
    cause = f"N = {n}, d = {dim} has {shape_count(n, dim):,} shapes; listing stops at {limit}."
    cure = for_caller(
        terminal="--count and --by-degree give their numbers, and --orthogonal goes further.",
        python="`shape_counts` gives their numbers, and `orthogonal_shapes` goes further.",
    )
    if dim * top_degree(n) > MAX_TOP_DEGREE:
        cure = _total_cure()
    raise InputError(f"{cause}\n{cure}")


def _total_cure() -> str:
    """Return the sentence of an error message that says how to get the total number of shapes."""
    return for_caller(terminal="--count alone gives the total.", python="The total is N!^(d-1).")


def shape_counts(
    n: int,
    dim: int = 3,
    *,
    bosons: bool = False,
    spin: Spin | None = None,
    progress: ProgressCallback | None = None,
) -> tuple[int, ...]:
    """Return the counts by degree: item g is the number of shapes that have g oscillator quanta.

    Shapes generate the wave functions of N fermions in d dimensions; see `shape_basis`. The
    counts come from a formula, run from degree 0 to d N(N - 1)/2, and add up to N!^(d-1).

    Args:
        n: The number of fermions N, from 1 to 50.
        dim: The dimension of space d, from 1 to 20.
        bosons: Whether to count the shapes of N bosons.
        spin: The total spin S of fermions that have spin 1/2, such as 0 or "1/2". The counts then
            add up to N!^(d-1) times the number of multiplets of that spin.
        progress: It is called now and then with the work done and the most that there can be.

    Raises:
        InputError: If either is out of range, d N(N - 1)/2 is over 4,000, or the particles
            cannot have that spin.

    >>> shape_counts(3)
    (0, 0, 3, 10, 6, 6, 7, 3, 0, 1)
    >>> shape_counts(2, spin=0)
    (1, 0, 3, 0)
    """
    n, dim = check_sizes(n, dim)
    down = check_spin(n, spin, bosons) or 0
    if dim * top_degree(n) > MAX_TOP_DEGREE:
        raise InputError(
            f"For N = {n}, d = {dim} degrees run to {dim * top_degree(n):,}, over the limit of "
            f"{MAX_TOP_DEGREE:,} for counts by degree. {_total_cure()}"
        )
    counts = _counts_by_degree if progress else _remembered_counts
    return counts(n, dim, bool(bosons), down, progress or no_progress)


def _counts_by_degree(
    n: int, dim: int, bosons: bool, down: int, progress: ProgressCallback
) -> tuple[int, ...]:
    """Return the number of shapes of each total degree, as the coefficients of a series in q.

    The series is the particles' partition function Z_N over that of the bosons e_k, which is 1 /
    prod (1 - q^k)^d for k = 1..N.

    Newton's identity gives m Z_m as the sum of (-1)^(k-1) z(q^k) Z_(m-k), where one particle has
    z(q) = 1 / (1 - q)^d. For bosons it has no signs. The series are cut at the greatest degree
    that a shape can have.

    With spin, the states with k particles down have Z_(N-k) Z_k. Those that S+ does not annihilate
    are as many as the states with k - 1 down, so these are taken away.

    The identity is linear: begun with any series in place of Z_0 = 1, it gives Z_m times that one.
    So no two series are ever multiplied.
    """
    # How many particles are down and how many up, in the states to count and those to take away.
    splits = [(k, n - k) for k in (down, down - 1) if k >= 0]
    done, total = 0, sum(m * (m + 1) // 2 for split in splits for m in split)

    def times_partition_function(series: list[int], particles: int) -> list[int]:
        """Return the series times Z_particles."""
        nonlocal done
        products = [series]
        for m in range(1, particles + 1):
            summed = [0] * len(series)
            for k in range(1, m + 1):
                term = _times_one_particle(products[m - k], k, dim)
                summed = list(map(add if bosons or k % 2 else sub, summed, term))
            products.append([coefficient // m for coefficient in summed])
            done += m
            progress(done, total)
        return products[-1]

    over_bosons = [1] + [0] * (dim * top_degree(n))
    for k, _ in product(range(1, n + 1), range(dim)):
        over_bosons[k:] = map(sub, over_bosons[k:], over_bosons[:-k])
    states = [reduce(times_partition_function, split, over_bosons) for split in splits]
    return tuple(map(sub, *states) if down else states[0])


_remembered_counts = lru_cache(maxsize=4)(_counts_by_degree)


def _times_one_particle(series: list[int], k: int, dim: int) -> list[int]:
    """Return a series times z(q^k) = 1 / (1 - q^k)^d: d running sums over every k-th coefficient.

    >>> _times_one_particle([1, 0, 0, 0, 0], 2, 3)
    [1, 0, 3, 0, 6]
    """
    result = series.copy()
    for start in range(k):
        sums: Iterable[int] = series[start::k]
        for _ in range(dim):
            sums = accumulate(sums)
        result[start::k] = sums
    return result
