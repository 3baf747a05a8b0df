"""The orbit of a configuration: all that permuting the coordinates of each axis makes of it.

Its particles lie on a grid of N^d points. Antisymmetry gives the value for any order of the
particles, so point k is taken to have the kth coordinate of the first axis. What is left to choose
is which points are up, and an order of the coordinates for each other axis.
"""

from functools import lru_cache
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np

from catalog.errors import InputError
from catalog.kernels.arrays import Array
from catalog.permutations import permutation_sign
from catalog.shapes.blocks import MAX_BLOCK_DIM

# The orbit of N = 6 in three dimensions has up to 10 million configurations.
MAX_SAMPLED_N = 5


class Particles(NamedTuple):
    """How many are up and down, and the dimension of their space."""

    up: int
    down: int
    dim: int

    @property
    def n(self) -> int:
        return self.up + self.down


def checked_particles(up: int, down: int, dim: int) -> Particles:
    """The particles, unless there are none, or their orbit would be too large."""
    if up + down == 0:
        raise InputError("There are no particles. Give nelec as (n_up, n_down), or as N.")
    if up + down > MAX_SAMPLED_N:
        raise InputError(
            f"N = {up + down} is over the limit of N = {MAX_SAMPLED_N} in real space, where each "
            "sample takes N!^d values. A pseudopotential leaves the core electrons out."
        )
    if dim > MAX_BLOCK_DIM:
        raise InputError(f"d = {dim} is over the limit of d = {MAX_BLOCK_DIM} for blocks.")
    return Particles(up, down, dim)


class Orbit(NamedTuple):
    """The configurations of an orbit, as places in the grid.

    They come in groups, within which the up particles have the same coordinates along each axis.
    `up` and `down` have axes (group, arrangement, particle), and any arrangement of the one goes
    with any of the other. `signs` has one sign for each group, which puts the particles in the
    order of the first axis. Values with axes (group, up, down), taken at `order`, have the axes
    (set of up points, order of the second axis, order of the third).
    """

    up: Array
    down: Array
    signs: Array
    order: Array

    @property
    def points(self) -> Array:
        """The places of all particles, with axes (configuration, particle)."""
        return _joined(self.up, self.down)


def grid(configurations: Array) -> Array:
    """The N^d points of each configuration's orbit, with axes (sample, point, axis)."""
    _, n, dim = configurations.shape
    return configurations[:, np.indices((n,) * dim).reshape(dim, -1).T, np.arange(dim)]


@lru_cache(maxsize=4)
def orbit_of(particles: Particles) -> Orbit:
    """The places that the orbit of any configuration of these particles takes in its grid.

    >>> orbit_of(Particles(up=1, down=1, dim=2)).points.tolist()
    [[0, 3], [1, 2], [2, 1], [3, 0]]
    """
    n, dim = particles.n, particles.dim
    subsets = list(combinations(range(n), particles.up))
    others = [tuple(k for k in range(n) if k not in subset) for subset in subsets]
    groups = list(product(range(len(subsets)), repeat=dim))
    up, down = (
        np.array([_arrangements([sets[at] for at in group], n) for group in groups], int)
        for sets in (subsets, others)
    )
    first_sets = np.array([group[0] for group in groups])
    signs = np.array([permutation_sign(subsets[at] + others[at]) for at in first_sets])

    # Sorted, a configuration's places ascend along the first axis, and spell the other orders.
    _, *orders = np.unravel_index(np.sort(_joined(up, down), axis=1), (n,) * dim)
    keys = [first_sets.repeat(up.shape[1] * down.shape[1]), *(k for o in orders for k in o.T)]
    return Orbit(up, down, signs, np.lexsort(keys[::-1]))


def _arrangements(coordinates: list[tuple[int, ...]], n: int) -> list[list[int]]:
    """The places of some particles, in each way of matching their coordinates along the axes."""
    first, *others = coordinates
    weights = [n**power for power in reversed(range(len(coordinates)))]
    return [
        [sum(map(int.__mul__, weights, point)) for point in zip(first, *orders, strict=True)]
        for orders in product(*map(permutations, others))
    ]


def _joined(up: Array, down: Array) -> Array:
    """Each arrangement of `up` with each of `down` in its group: axes (configuration, particle)."""
    pairs = (len(up), up.shape[1], down.shape[1])
    halves = (
        np.broadcast_to(up[:, :, None], (*pairs, up.shape[2])),
        np.broadcast_to(down[:, None], (*pairs, down.shape[2])),
    )
    return np.concatenate(halves, axis=3).reshape(-1, up.shape[2] + down.shape[2])
