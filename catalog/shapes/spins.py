"""Spin as one more axis, which has two values and no bosons.

It comes first in every orbital, with 0 for up and 1 for down. So ascending orbitals have the up
ones first, and the degree along this axis is the number of down particles. There S+ is the
symmetrized derivative, S- is e_1, and total spin S is the irrep [N/2 + S, N/2 - S].

Where a function takes `spin=True`, its orbitals, multidegrees and blocks begin with this axis.
"""

from fractions import Fraction
from functools import lru_cache

from catalog.shapes.norms import Orbitals
from catalog.symmetry.characters import CycleLengths
from catalog.symmetry.irreps import Irrep

UP, DOWN = 0, 1


def with_spins(up: Orbitals, down: Orbitals) -> Orbitals:
    """Return the up orbitals and then the down ones, each with its spin in front.

    >>> with_spins(((0, 0), (1, 0)), ((0, 0),))
    ((0, 0, 0), (0, 1, 0), (1, 0, 0))
    """
    return (*[(UP, *orbital) for orbital in up], *[(DOWN, *orbital) for orbital in down])


def by_spin(orbitals: Orbitals) -> tuple[Orbitals, Orbitals]:
    """Return the up orbitals and the down ones, without their spins."""
    up = tuple([orbital[1:] for orbital in orbitals if orbital[0] == UP])
    return up, tuple([orbital[1:] for orbital in orbitals if orbital[0] == DOWN])


def spin_irrep(n: int, down: int) -> Irrep:
    """Return the irrep of S = N/2 - down, on the axis of spin."""
    return (n - down, down) if down else (n,)


def spin_of(irrep: Irrep) -> Fraction:
    """Return the total spin S of an irrep on the axis of spin.

    >>> str(spin_of((2, 1)))
    '1/2'
    """
    return Fraction(irrep[0] - sum(irrep[1:]), 2)


@lru_cache(maxsize=256)
def spin_traces(cycles: CycleLengths) -> tuple[int, ...]:
    """Return a permutation's trace on the spin states, by the number down: prod (1 + q^cycle).

    >>> spin_traces((2, 1))
    (1, 1, 1, 1)
    """
    traces = [1] + [0] * sum(cycles)
    for cycle in cycles:
        traces[cycle:] = [a + b for a, b in zip(traces[cycle:], traces, strict=False)]
    return tuple(traces)
