"""A wave function that can be called: a user's own, or a sum of determinants of orbitals."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from catalog.errors import InputError
from catalog.kernels.arrays import Array
from catalog.states.realspace.orbits import Particles, grid, orbit_of
from catalog.text.entries import Entries

NOT_NORMALIZABLE = (
    "psi cannot be normalized: {}. Give a bound state, which falls off for each of the `nelec` "
    "particles along each of the `dim` axes. Make a periodic one 0 outside one period, and give "
    "log=True for a logarithm."
)
# The user's function gets at most so many configurations in one call.
_AT_ONCE = 1 << 14
# A network in single precision is antisymmetric to about this.
_TOLERANCE = 1e-3
# From points with axes (point, axis), the up and the down orbitals with axes (point, orbital).
OrbitalValues = Callable[[Array], tuple[Array, Array]]
# The minors that are made at a time stay in the processor's cache, if they can.
_NUMBERS_AT_ONCE = 1 << 17


class WaveFunction:
    """ψ on configurations with axes (sample, particle, axis). Whatever it returns is checked.

    With `log`, `psi` returns the sign or phase of each value and log |ψ|, or the complex log ψ.
    Pickles of a `RealSpaceState` hold the attributes, so those keep their names.
    """

    def __init__(self, psi: Callable[[Array], Any], particles: Particles, log: bool) -> None:
        self.particles, self.psi, self._log = particles, psi, log

    def zero_everywhere(self) -> InputError:
        """Return the error for a ψ that is 0 wherever it was sought."""
        cure = (
            "A first array of 0 is read as the sign 0: for an angle, return exp(1j * angle). Or"
            if self._log
            else "If it is not zero throughout, use log=True, or"
        )
        return InputError(
            f"psi is 0 wherever it was tried, at lengths from 1e-16 to 1e16. {cure} give `near`, a "
            "point where its particles are."
        )

    def values(self, configurations: Array) -> tuple[Array, Array]:
        """Return the phases, and log |ψ|, which is -inf for 0. NaN and infinity are refused."""
        phases, logs = self.unchecked_values(configurations)
        if np.isposinf(logs).any():
            where = _configuration_text(configurations[np.isposinf(logs).argmax()])
            raise InputError(
                f"psi is infinite at {where}. If it can be normalized, scale it or use log=True."
            )
        if (failed := np.isnan(logs) | np.isnan(phases)).any():
            where = _configuration_text(configurations[failed.argmax()])
            raise InputError(f"psi gives NaN at {where}. Make it a number there, such as 0.")
        return phases, logs

    def unchecked_values(self, configurations: Array) -> tuple[Array, Array]:
        """Return the same as `values`, but pass on what is not finite."""
        starts = range(0, len(configurations), _AT_ONCE)
        with np.errstate(all="ignore"):
            parts = [self._call(configurations[at : at + _AT_ONCE]) for at in starts]
        phases, logs = map(np.concatenate, zip(*parts, strict=True))
        return phases, logs

    def on_orbits(self, configurations: Array) -> Array:
        """Return ψ with axes (sample, configuration of its `Orbit`), up to a factor a sample."""
        orbits = grid(configurations)[:, orbit_of(self.particles).points]
        phases, logs = (
            array.reshape(len(orbits), -1)
            for array in self.values(orbits.reshape(-1, *configurations.shape[1:]))
        )
        scaled: Array = phases * np.exp(logs - logs.max(axis=1, keepdims=True))
        return scaled

    def check_antisymmetry(self, configurations: Array) -> None:
        """Refuse a ψ that keeps its sign, or changes its size, when like particles are swapped."""
        up, n = self.particles.up, self.particles.n
        phases, logs = self.values(configurations)
        for i, j in (*pairwise(range(up)), *pairwise(range(up, n))):
            swapped = configurations.copy()
            swapped[:, [i, j]] = configurations[:, [j, i]]
            other_phases, other_logs = self.values(swapped)
            ratios = other_phases / phases * np.exp(np.minimum(other_logs - logs, 100))
            errors = abs(ratios + 1)
            if np.quantile(errors, 0.95) > _TOLERANCE:  # near a node, rounding alone is large
                ratio = ratios[errors.argsort()[-len(errors) // 20]]
                raise InputError(
                    f"psi is not antisymmetric: swapping the particles {i} and {j}, which have the "
                    f"same spin, can multiply it by {ratio:.4g} and not by -1. Check psi and "
                    "nelec, and that the up particles come first."
                )

    def _call(self, configurations: Array) -> tuple[Array, Array]:
        """Return the phases and logarithms from one call, which gets a copy that it may change."""
        returned, count = self.psi(configurations.copy()), len(configurations)
        if not self._log:
            values = _numbers(returned, count)
            sizes = abs(values)
            return np.where(sizes > 0, np.sign(values), 0), np.log(sizes)
        if not isinstance(returned, tuple | list) or len(returned) != 2:
            if isinstance(returned, tuple) or not np.iscomplexobj(returned):
                raise InputError(
                    "With log=True, psi must return the complex log psi, or two arrays: the signs, "
                    "and log |psi|. A real logarithm has no sign; if psi is positive, add 0j."
                )
            logs = _numbers(returned, count)
            returned = np.exp(1j * logs.imag), logs.real
        phases, logs = (_numbers(part, count) for part in returned)
        if np.iscomplexobj(logs):
            raise InputError("log |psi| is complex. Return the sign or phase first, and then it.")
        is_zero = (phases == 0) | np.isneginf(logs)
        # The phase of NumPy's slogdet loses its digits where the matrix is about to underflow.
        if np.quantile(np.where(is_zero, 0, abs(abs(phases) - 1)), 0.9) > _TOLERANCE:
            raise InputError(
                "With log=True, psi must first return a sign, or a phase of size 1, and then "
                "log |psi|. For an angle, return exp(1j * angle)."
            )
        return np.where(is_zero, 0, phases), np.where(is_zero, -np.inf, logs)


def _numbers(returned: Any, count: int) -> Array:
    """Return the result of `psi` as one double-precision number for each of `count` samples."""
    if isinstance(returned, tuple):
        raise InputError("psi returned a tuple. If it is the sign and log |psi|, give log=True.")
    array = np.asarray(returned)
    if array.dtype.kind not in "iufc":
        raise InputError(f"psi returned {type(returned).__name__} of {array.dtype}, not numbers.")
    if array.shape != (count,):
        raise InputError(
            f"For {count} samples psi returned the shape {array.shape}, and not ({count},). It "
            "gets an array with axes (sample, particle, axis), and returns one value a sample."
        )
    return array.astype(complex if array.dtype.kind == "c" else float)


def _configuration_text(configuration: Array) -> str:
    """Return a configuration as a message shows it."""
    points = (", ".join(f"{x:.3g}" for x in point) for point in configuration.tolist())
    return " ".join(f"({point})" for point in points)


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
        """Return axes (set, ...), from orbitals (orbital, point) and `points` (..., particle)."""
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


class DeterminantSum(WaveFunction):
    """The sum over I and J of c[I, J] det(orbitals I, up points) det(orbitals J, down points).

    `coefficients` is c, over the sets of orbitals `up_sets` and `down_sets`.
    """

    def __init__(
        self,
        orbitals: OrbitalValues,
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
        """Return the value of each configuration. Pickles hold this method's name."""
        configurations = np.asarray(configurations, float)
        if configurations.shape[1:] != (self.particles.n, 3):
            raise InputError(f"psi takes an array with the shape (count, {self.particles.n}, 3).")
        places = np.arange(configurations.size // 3).reshape(len(configurations), 1, -1)
        up = self.particles.up
        return self._sums(configurations, places[..., :up], places[..., up:]).ravel()

    def on_orbits(self, configurations: Array) -> Array:
        """Return ψ on the orbits, from the orbitals at only the N^d points of each grid."""
        orbit, points = orbit_of(self.particles), grid(configurations)
        starts = np.arange(len(points))[:, None, None, None] * points.shape[1]
        up, down = (np.concatenate(starts + places) for places in (orbit.up, orbit.down))
        return self._sums(points, up, down).reshape(len(points), -1)

    def _sums(self, points: Array, up: Array, down: Array) -> Array:
        """Return ψ with axes (group, up, down), from places in `points`.

        `up` and `down` have axes (group, arrangement, particle).
        """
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
