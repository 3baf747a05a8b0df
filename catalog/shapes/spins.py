"""Spin as one more axis, which has two values and no bosons.

It comes first in every orbital, with 0 for up and 1 for down. So ascending orbitals have the up
ones first, and the degree along this axis is the number of down particles. There S+ is the
symmetrized derivative, S- is e_1, and total spin S is the irrep [N/2 + S, N/2 - S].

Where a function takes `spin=True`, its orbitals, multidegrees and blocks begin with this axis.
"""

from fractions import Fraction
from functools import lru_cache
from math import comb
from numbers import Real

from catalog.errors import InputError
from catalog.shapes.norms import Orbitals
from catalog.symmetry.characters import CycleLengths
from catalog.symmetry.irreps import Irrep
from catalog.text.words import quoted

UP, DOWN = 0, 1
# A total spin as users give it: 1, 0.5, "1/2" or a Fraction.
Spin = int | float | Fraction | str


def with_spins(up: Orbitals, down: Orbitals) -> Orbitals:
    """The up orbitals and then the down ones, each with its spin in front.

    >>> with_spins(((0, 0), (1, 0)), ((0, 0),))
    ((0, 0, 0), (0, 1, 0), (1, 0, 0))
    """
    return (*[(UP, *orbital) for orbital in up], *[(DOWN, *orbital) for orbital in down])


def by_spin(orbitals: Orbitals) -> tuple[Orbitals, Orbitals]:
    """The up orbitals and the down ones, without their spins."""
    up = tuple([orbital[1:] for orbital in orbitals if orbital[0] == UP])
    return up, tuple([orbital[1:] for orbital in orbitals if orbital[0] == DOWN])


def spin_irrep(n: int, down: int) -> Irrep:
    """The irrep of S = N/2 - down, on the axis of spin."""
    return (n - down, down) if down else (n,)


def spin_of(irrep: Irrep) -> Fraction:
    """The total spin S of an irrep on the axis of spin.

    >>> str(spin_of((2, 1)))
    '1/2'
    """
    return Fraction(irrep[0] - sum(irrep[1:]), 2)


def multiplet_count(n: int, down: int) -> int:
    """How many multiplets of S = N/2 - down the N spins make: the dimension of its irrep."""
    return comb(n, down) - comb(n, down - 1) if down else 1


@lru_cache(maxsize=256)
def spin_traces(cycles: CycleLengths) -> tuple[int, ...]:
    """A permutation's trace on the spin states with each number of down spins: prod (1 + q^cycle).

    >>> spin_traces((2, 1))
    (1, 1, 1, 1)
    """
    traces = [1] + [0] * sum(cycles)
    for cycle in cycles:
        traces[cycle:] = [a + b for a, b in zip(traces[cycle:], traces, strict=False)]
    return tuple(traces)


def down_count(n: int, spin: Spin) -> int:
    """The number of down particles at S_z = S. A spin that N particles cannot have is refused.

    >>> down_count(5, "3/2"), down_count(4, 0)
    (1, 2)
    """
    from catalog.text.grammar.points import parse_values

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
