"""The orbit of a configuration: all that permuting the coordinates of each axis makes of it.

Its particles lie on a grid of N^d points. Antisymmetry gives the value for any order of the
particles, so point k is taken to have the kth coordinate of the first axis. What is left to choose
is which points are up, and an order of the coordinates for each other axis.

A function on an orbit has a share of its squared norm in each block.
Write the function as G(s, a, b), where s marks the up points, and a and b order the second and the
third axis. Swapping two particles, τ, along one axis alone gives

    spin: G(sτ, a, b)      first: -G(sτ, aτ, bτ)      second: G(s, aτ, b)      third: G(s, a, bτ).

A Fourier transform over S_N in a and in b finds the irreps of the last two. In each pair of those,
the sums over τ of the first two are small commuting matrices, whose eigenvalues name their irreps.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, permutations, product
from math import factorial
from typing import NamedTuple

import numpy as np

from catalog.errors import InputError
from catalog.kernels.arrays import Array
from catalog.permutations import permutation_sign
from catalog.shapes.blocks import MAX_BLOCK_DIM, Block
from catalog.symmetry.characters import cycles_of, eigenvalue
from catalog.symmetry.irreps import dimension, partitions_of
from catalog.symmetry.young import orthogonal_form
from catalog.text.entries import Entries

# The orbit of N = 6 in three dimensions has up to 10 million configurations.
MAX_SAMPLED_N = 5
# The sum of the swaps lies from -10 to 10 for N ≤ 5, and tells all irreps apart.
_APART = 100


class Particles(NamedTuple):
    """How many are up and down, and the dimension of their space."""

    up: int
    down: int
    dim: int

    @property
    def n(self) -> int:
        return self.up + self.down


def checked_particles(up: int, down: int, dim: int) -> Particles:
    """Return the particles, unless there are none, or their orbit would be too large."""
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
        return _join(self.up, self.down)


def grid(configurations: Array) -> Array:
    """Return the N^d points of each configuration's orbit, with axes (sample, point, axis)."""
    _, n, dim = configurations.shape
    return configurations[:, np.indices((n,) * dim).reshape(dim, -1).T, np.arange(dim)]


@lru_cache(maxsize=4)
def orbit_of(particles: Particles) -> Orbit:
    """Return the places that the orbit of any configuration of these particles has in its grid.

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
    _, *orders = np.unravel_index(np.sort(_join(up, down), axis=1), (n,) * dim)
    keys = [first_sets.repeat(up.shape[1] * down.shape[1]), *(k for o in orders for k in o.T)]
    return Orbit(up, down, signs, np.lexsort(keys[::-1]))


def _arrangements(coordinates: list[tuple[int, ...]], n: int) -> list[list[int]]:
    """Return some particles' places, for each way of matching their coordinates along the axes."""
    first, *others = coordinates
    weights = [n**power for power in reversed(range(len(coordinates)))]
    return [
        [sum(map(int.__mul__, weights, point)) for point in zip(first, *orders, strict=True)]
        for orders in product(*map(permutations, others))
    ]


def _join(up: Array, down: Array) -> Array:
    """Return each `up` with each `down` of its group, with axes (configuration, particle)."""
    pairs = (len(up), up.shape[1], down.shape[1])
    halves = (
        np.broadcast_to(up[:, :, None], (*pairs, up.shape[2])),
        np.broadcast_to(down[:, None], (*pairs, down.shape[2])),
    )
    return np.concatenate(halves, axis=3).reshape(-1, up.shape[2] + down.shape[2])


class Shares:
    """Splits functions on orbits. Each of `blocks` has the irrep of the spin, then one an axis."""

    def __init__(self, particles: Particles) -> None:
        self._particles, n = particles, particles.n
        irreps = list(partitions_of(n))
        self._fourier = np.concatenate([_fourier_rows(irrep) for irrep in irreps])
        ends = np.cumsum([dimension(irrep) ** 2 for irrep in irreps]).tolist()
        self._rows = {
            i: slice(end - dimension(i) ** 2, end) for i, end in zip(irreps, ends, strict=True)
        }
        self._bases = {
            later: list(_eigenspaces(particles, later))
            for later in product(irreps, repeat=particles.dim - 1)
        }
        self.blocks = [block for spaces in self._bases.values() for block, _ in spaces]

    def of(self, values: Array) -> Array:
        """Return the shares with axes (sample, block), of values at the points of the `Orbit`."""
        orbit, count = orbit_of(self._particles), len(values)
        signed = values.reshape(count, len(orbit.signs), -1) * orbit.signs[:, None]
        values = signed.reshape(count, -1).take(orbit.order, axis=1)  # axes (sample, s a b)
        largest = abs(values).max(axis=1, keepdims=True)
        scaled = values / largest  # so that no square leaves the range of floating point
        norms = self._norms(scaled.real)
        if np.iscomplexobj(values):
            norms += self._norms(scaled.imag)
        shares: Array = norms / norms.sum(axis=1, keepdims=True)
        return shares

    def _norms(self, values: Array) -> Array:
        """Return the squared norms with axes (sample, block), of real values."""
        samples, axes, order = len(values), self._particles.dim - 1, len(self._fourier)
        transform = np.ascontiguousarray(values).reshape(samples, -1, *[order] * axes)
        if axes:
            transform = (transform.reshape(-1, order) @ self._fourier.T).reshape(transform.shape)
        if axes == 2:
            transform = self._fourier @ transform
        norms = []
        for later, spaces in self._bases.items():
            # An irrep's matrix has a row and a column, and a swap acts on the column alone.
            sizes = [size for irrep in later for size in [dimension(irrep)] * 2]
            part = transform[:, :, *map(self._rows.get, later)].reshape(samples, -1, *sizes)
            rows, columns = range(2, 2 + 2 * axes, 2), range(3, 2 + 2 * axes, 2)
            vectors = part.transpose(0, *rows, 1, *columns).reshape(-1, len(spaces[0][1]))
            for _, basis in spaces:
                coordinates = (vectors @ basis).reshape(samples, -1)
                norms.append(np.einsum("ij,ij->i", coordinates, coordinates))
        return np.stack(norms, axis=1)


shares_of = lru_cache(maxsize=4)(Shares)


def _fourier_rows(irrep: Entries) -> Array:
    """Return the irrep's matrix entries as orthonormal rows: axes (row and column, permutation)."""
    n, matrices = sum(irrep), orthogonal_form(irrep)
    entries = np.array([matrices[order].ravel() for order in permutations(range(n))]).T
    rows: Array = entries * np.sqrt(dimension(irrep) / factorial(n))
    return rows


def _eigenspaces(particles: Particles, later: Block) -> Iterator[tuple[Block, Array]]:
    """Yield each block with these irreps after the first axis, and orthonormal basis columns.

    The vectors have the axes (s, column of each irrep's matrix), flattened.
    """
    n = particles.n
    subsets = list(map(frozenset, combinations(range(n), particles.up)))
    size = len(subsets) * np.prod([dimension(irrep) for irrep in later], dtype=int)
    operator = np.zeros((size, size))
    for swap in cycles_of(n, 2):
        images = [subsets.index(frozenset(swap[k] for k in subset)) for subset in subsets]
        on_spins = np.eye(len(subsets))[images]
        on_later: Array = np.eye(1)
        for irrep in later:
            on_later = np.kron(on_later, orthogonal_form(irrep)[swap])
        operator += np.kron(on_spins, np.eye(len(on_later)) - _APART * on_later)
    values, vectors = np.linalg.eigh(operator)
    # One particle has no swap, so the sum is 0.
    of_swaps = {irrep: eigenvalue(irrep, 2) if n > 1 else 0 for irrep in partitions_of(n)}
    for spin, first in product(of_swaps, repeat=2):
        chosen = np.rint(values) == of_swaps[spin] + _APART * of_swaps[first]
        if chosen.any():
            yield (spin, first, *later), np.ascontiguousarray(vectors[:, chosen])
