"""The norms of Slater determinants and permanents of monomials."""

from collections import Counter
from functools import lru_cache
from math import factorial, prod

# One particle's number of oscillator quanta along each axis.
Orbital = tuple[int, ...]
# The orbitals of N particles.
Orbitals = tuple[Orbital, ...]


def quanta_factorials(orbitals: Orbitals) -> int:
    """Return the product of a! b! c! over the orbitals."""
    return prod(map(_orbital_factorials, orbitals))


@lru_cache(maxsize=4096)
def _orbital_factorials(orbital: Orbital) -> int:
    return prod(map(factorial, orbital))


def repeats(orbitals: Orbitals) -> int:
    """Return how many permutations leave the orbitals as they are. For fermions it is 1."""
    return prod(map(factorial, Counter(orbitals).values()))


def squared_norm(orbitals: Orbitals) -> int:
    """Return the squared norm in Bargmann space of the determinant or permanent of t^a u^b v^c.

    >>> squared_norm(((0, 0), (2, 1))), squared_norm(((1,), (1,)))
    (4, 4)
    """
    return factorial(len(orbitals)) * repeats(orbitals) * quanta_factorials(orbitals)
