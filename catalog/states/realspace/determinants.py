"""ψ as the sum over I and J of c[I, J] det(orbitals I, up points) det(orbitals J, down points)."""

from collections.abc import Callable, Sequence

import numpy as np

from catalog.errors import InputError
from catalog.kernels.arrays import Array
from catalog.states.realspace.functions import Function
from catalog.states.realspace.orbits import Particles, grid, orbit_of
from catalog.text.entries import Entries

# From points with axes (point, axis), the up and the down orbitals with axes (point, orbital).
Orbitals = Callable[[Array], tuple[Array, Array]]

# The minors that are made at a time stay in the processor's cache, if they can.
_NUMBERS_AT_ONCE = 1 << 17


class Minors:
    """The determinants of some sets of orbitals, all of one size, by Laplace's expansion.

    The minors of k points come from those of the first k - 1:

        minor(I) = sum over j of (-1)^(k - 1 - j) * (orbital I[j] at point k) * minor(I but I[j]).
    """

    def __init__(self, sets: Sequence[Entries]) -> None:
        # For each k, two arrays with axes (j, set): the orbital, and the smaller set's place.
        self._steps: list[tuple[Array, Array]] = []
        while sets[0]:
            places: dict[Entries, int] = {}
            smaller = [
                [places.setdefault(s[:j] + s[j + 1 :], len(places)) for s in sets]
                for j in range(len(sets[0]))
            ]
            self._steps.insert(0, (np.array(sets).T, np.array(smaller)))
            sets = list(places)

    def at(self, orbitals: Array, points: Array) -> Array:
        """Axes (set, ...), from orbitals (orbital, point) and their `points` (..., particle)."""
        minors = np.ones((1, *points.shape[:-1]))
        for k, (orbital_at, minor_at) in enumerate(self._steps):
            values = orbitals[:, points[..., k]]
            larger = values[orbital_at[k]] * minors[minor_at[k]]
            for j in range(k):
                term = values[orbital_at[j]]
                term *= minors[minor_at[j]]
                if (k - j) % 2:
                    larger -= term
                else:
                    larger += term
            minors = larger
        return minors


class DeterminantSum(Function):
    """`coefficients` has axes (I, J), over the sets of orbitals `up_sets` and `down_sets`."""

    def __init__(
        self,
        orbitals: Orbitals,
        up_sets: Sequence[Entries],
        down_sets: Sequence[Entries],
        coefficients: Array,
    ) -> None:
        super().__init__(self._at, Particles(len(up_sets[0]), len(down_sets[0]), 3), log=False)
        # A point group leaves most sets with no coefficient.
        rows, columns = (np.flatnonzero(coefficients.any(axis=axis)) for axis in (1, 0))
        self._orbitals, self._coefficients = orbitals, coefficients[np.ix_(rows, columns)]
        self._up = Minors([up_sets[row] for row in rows.tolist()])
        self._down = Minors([down_sets[column] for column in columns.tolist()])

    def _at(self, configurations: Array) -> Array:
        """The value of each configuration."""
        configurations = np.asarray(configurations, float)
        if configurations.shape[1:] != (self.particles.n, 3):
            raise InputError(f"psi takes an array with the shape (count, {self.particles.n}, 3).")
        places = np.arange(configurations.size // 3).reshape(len(configurations), 1, -1)
        up = self.particles.up
        return self._sums(configurations, places[..., :up], places[..., up:]).ravel()

    def on_orbits(self, configurations: Array) -> Array:
        """The same values as `Function` gives, from the orbitals at the N^d points of each grid."""
        orbit, points = orbit_of(self.particles), grid(configurations)
        starts = np.arange(len(points))[:, None, None, None] * points.shape[1]
        up, down = (np.concatenate(starts + places) for places in (orbit.up, orbit.down))
        return self._sums(points, up, down).reshape(len(points), -1)

    def _sums(self, points: Array, up: Array, down: Array) -> Array:
        """ψ with axes (group, up, down), from places in `points` (group, arrangement, particle)."""
        of_up, of_down = (np.ascontiguousarray(o.T) for o in self._orbitals(points.reshape(-1, 3)))
        rows, columns = self._coefficients.shape
        step = _NUMBERS_AT_ONCE // max(rows * up.shape[1], columns * down.shape[1]) + 1
        sums = []
        for at in range(0, len(up), step):
            ups = self._up.at(of_up, up[at : at + step])  # axes (I, group, arrangement)
            downs = self._down.at(of_down, down[at : at + step])
            weighted = np.tensordot(self._coefficients, downs, 1)
            sums.append(np.einsum("igu,igd->gud", ups, weighted))
        return np.concatenate(sums)
