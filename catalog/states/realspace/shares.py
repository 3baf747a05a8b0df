"""Each block's share of the squared norm of a function on an orbit.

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

import numpy as np

from catalog.kernels.arrays import Array
from catalog.shapes.blocks import Block
from catalog.states.realspace.orbits import Particles
from catalog.symmetry.irreps import dimension, partitions_of
from catalog.symmetry.young import orthogonal_form
from catalog.text.entries import Entries

# The sum of the swaps lies from -10 to 10 for N ≤ 5, and tells all irreps apart.
_APART = 100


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
        """The shares with axes (sample, block), of values with axes (sample, s a b)."""
        largest = abs(values).max(axis=1, keepdims=True)
        scaled = values / largest  # so that no square leaves the range of floating point
        norms = self._norms(scaled.real)
        if np.iscomplexobj(values):
            norms += self._norms(scaled.imag)
        shares: Array = norms / norms.sum(axis=1, keepdims=True)
        return shares

    def _norms(self, values: Array) -> Array:
        """The squared norms with axes (sample, block), of real values."""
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


@lru_cache(maxsize=4)
def shares_of(particles: Particles) -> Shares:
    return Shares(particles)


def _fourier_rows(irrep: Entries) -> Array:
    """The irrep's matrix entries as orthonormal rows, with axes (row and column, permutation)."""
    n, matrices = sum(irrep), orthogonal_form(irrep)
    entries = np.array([matrices[order].ravel() for order in permutations(range(n))]).T
    rows: Array = entries * np.sqrt(dimension(irrep) / factorial(n))
    return rows


def _eigenspaces(particles: Particles, later: Block) -> Iterator[tuple[Block, Array]]:
    """Each block with these irreps after the first axis, and an orthonormal basis as columns.

    The vectors have the axes (s, column of each irrep's matrix), flattened.
    """
    n = particles.n
    subsets = list(map(frozenset, combinations(range(n), particles.up)))
    size = len(subsets) * np.prod([dimension(irrep) for irrep in later], dtype=int)
    operator = np.zeros((size, size))
    for i, j in combinations(range(n), 2):
        swap = tuple({i: j, j: i}.get(k, k) for k in range(n))
        images = [subsets.index(frozenset(swap[k] for k in subset)) for subset in subsets]
        on_spins = np.eye(len(subsets))[images]
        on_later: Array = np.eye(1)
        for irrep in later:
            on_later = np.kron(on_later, orthogonal_form(irrep)[swap])
        operator += np.kron(on_spins, np.eye(len(on_later)) - _APART * on_later)
    values, vectors = np.linalg.eigh(operator)
    for spin, first in product(partitions_of(n), repeat=2):
        chosen = np.rint(values) == _contents(spin) + _APART * _contents(first)
        if chosen.any():
            yield (spin, first, *later), np.ascontiguousarray(vectors[:, chosen])


def _contents(irrep: Entries) -> int:
    """The number that the sum of all swaps is on an irrep: column less row, over its boxes."""
    return sum(column - row for row, length in enumerate(irrep) for column in range(length))
