"""How many shapes there are, from formulas, and how many can be listed."""

from functools import lru_cache
from itertools import product
from math import comb, factorial

from catalog.counting import checked_n, top_degree
from catalog.errors import InputError, for_caller, whole_number
from catalog.progress import ProgressCallback, no_progress
from catalog.shapes.blocks import Multidegree, multidegrees, shape_count_of
from catalog.shapes.spins import Spin, down_count, multiplet_count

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
    """Check a number of particles and a dimension."""
    if (dim := whole_number(dim, "The dimension", 1)) > MAX_DIM:
        raise InputError(f"d = {dim} is over the limit of d = {MAX_DIM} for shapes.")
    return checked_n(n, "shapes"), dim


def check_spin(n: int, spin: Spin | None, bosons: bool) -> int | None:
    """The number of down particles in the shapes of a total spin, or None if there is no spin."""
    if spin is not None and bosons:
        options = for_caller(terminal="--spin or --bosons", python="`spin` or `bosons`")
        raise InputError(f"Only fermions have spin here. Leave out {options}.")
    return None if spin is None else down_count(n, spin)


def shape_count(n: int, dim: int, down: int = 0) -> int:
    """The number of shapes of all degrees: N!^(d-1), for each multiplet of S = N/2 - down."""
    return int(factorial(n) ** (dim - 1)) * multiplet_count(n, down)


def is_by_class(n: int, dim: int) -> bool:
    """Whether these shapes are too many to choose a multidegree at a time."""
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
    """The sentence of an error message that says how to get the total number of shapes."""
    return for_caller(terminal="--count alone gives the total.", python="The total is N!^(d-1).")


def shape_counts(
    n: int,
    dim: int = 3,
    *,
    bosons: bool = False,
    spin: Spin | None = None,
    progress: ProgressCallback | None = None,
) -> tuple[int, ...]:
    """The counts by degree: item g is the number of shapes that have g oscillator quanta.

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
    if progress:
        return _counts_by_degree(n, dim, bool(bosons), down, progress)
    return _remembered_counts(n, dim, bool(bosons), down)


@lru_cache(maxsize=4)
def _remembered_counts(n: int, dim: int, bosons: bool, down: int) -> tuple[int, ...]:
    return _counts_by_degree(n, dim, bosons, down, no_progress)


def _counts_by_degree(
    n: int, dim: int, bosons: bool, down: int, progress: ProgressCallback
) -> tuple[int, ...]:
    """The number of shapes of each total degree, as the coefficients of a series in q.

    The series is the particles' partition function Z_N over that of the bosons e_k, which is 1 /
    prod (1 - q^k)^d for k = 1..N.

    Newton's identity gives m Z_m as the sum of (-1)^(k-1) z(q^k) Z_(m-k), where one particle has
    z(q) = 1 / (1 - q)^d. For bosons it has no signs. The series are cut at the greatest degree
    that a shape can have.

    With spin, the states with k particles down have Z_(N-k) Z_k. Those that S+ does not annihilate
    are as many as the states with k - 1 down, so these are taken away.
    """
    from flint import fmpz_poly

    size = dim * top_degree(n) + 1
    single = fmpz_poly([comb(level + dim - 1, level) for level in range(size)])
    cycles = [single.truncate(size // k + 1).inflate(k) for k in range(1, n + 1)]
    sums, sign = [fmpz_poly(1)], 1 if bosons else -1
    for m in range(1, n + 1):
        sums.append(sum(sign**k * cycles[k].mul_low(sums[-1 - k], size) for k in range(m)) // m)
        progress(m**3, n**3)  # step m has m products, of numbers whose length grows with m
    shapes = sums[n - down].mul_low(sums[down], size)
    if down:
        shapes -= sums[n - down + 1].mul_low(sums[down - 1], size)
    for k in range(1, n + 1):
        shapes = shapes.mul_low((fmpz_poly([1, -1]) ** dim).inflate(k), size)
    return tuple(int(shapes[degree]) for degree in range(size))


@lru_cache(maxsize=4)
def multidegree_counts(n: int, dim: int) -> dict[Multidegree, int]:
    """The number of shapes with each list of degrees that has any, in the order of listing.

    It is how often the sign character occurs in the product of d spaces of harmonic polynomials.

    >>> multidegree_counts(2, 3)
    {(1, 0, 0): 1, (0, 1, 0): 1, (0, 0, 1): 1, (1, 1, 1): 1}
    """
    listed = sorted(product(range(top_degree(n), -1, -1), repeat=dim), key=sum)
    return {degrees: count for degrees in listed if (count := shape_count_of(n, degrees, False))}


def counts_of_degree(n: int, dim: int, total: int) -> list[tuple[Multidegree, int]]:
    """Each multidegree of this total that has shapes, with their number, in the order of listing.

    >>> counts_of_degree(3, 2, 3)
    [((3, 0), 1), ((2, 1), 1), ((1, 2), 1), ((0, 3), 1)]
    """
    if dim == 1:
        return [((total,), 1)] if total == top_degree(n) else []
    if not is_by_class(n, dim):  # with many axes, few lists of degrees have the right total
        return [item for item in multidegree_counts(n, dim).items() if sum(item[0]) == total]
    counts = ((some, shape_count_of(n, some, False)) for some in multidegrees(n, dim, total))
    return [(degrees, count) for degrees, count in counts if count]
