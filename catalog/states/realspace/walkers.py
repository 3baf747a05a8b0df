"""Draws from |ψ|², by many Metropolis walks side by side.

They start where ψ is not zero, and scouts seek the parts of ψ that lie far from there. While they
settle, the walkers tune their steps and take the place of those that lag. After that nothing is
tuned, so each walk is independent of the others.
"""

from collections.abc import Iterator

import numpy as np

from catalog.errors import InputError
from catalog.kernels.arrays import Array
from catalog.progress import ProgressCallback
from catalog.states.realspace.functions import NOT_NORMALIZABLE, WaveFunction

# Fewer walkers would tune badly, and more would take long to settle.
WALKERS = 500
_SWEEPS_A_ROUND, _SWEEPS_A_DRAW = 8, 3
_SCOUTING_ROUND, _LEAST_ROUNDS, _MOST_ROUNDS = 2, 5, 40
# It is under a half, so that steps grow on a slope, where half of all moves go up.
_ACCEPTED = 0.35
# The mean of a feature may move by so many standard errors, and it may keep so much correlation.
_DRIFT, _MEMORY = 3.5, 0.3
# The logarithm of the greatest factor by which one move scales a configuration.
_DILATION = 5.0
_PROBES = 2048
_CLIMBING_STEPS = 60
# A state is sought at these powers of ten, the nearest to 1 first.
_SCALES = sorted(np.arange(-16, 16.5, 0.5).tolist(), key=abs)


class Walkers:
    """`positions` has axes (walker, particle, axis). `length` is a first guess of a step."""

    def __init__(
        self,
        function: WaveFunction,
        positions: Array,
        length: float | Array,
        rng: np.random.Generator,
    ) -> None:
        self.positions, self._function, self._rng = positions, function, rng
        self._logs = function.values(positions)[1]
        # For each axis: the step of one particle, and that of all together.
        self._steps, self._shifts = np.full((2, function.particles.dim), length, float)
        self._landmarks = np.concatenate(positions)
        self._scouts = positions[:0]
        self.are_settled = False

    def settle(self, progress: ProgressCallback) -> None:
        """Walk in rounds until nothing drifts, or it is clear that something always will.

        A ψ that is not antisymmetric is refused after the first round, which finds the state.
        """
        history: list[Array] = []
        steps = []
        while not self.are_settled and len(history) < _MOST_ROUNDS:
            for _ in range(_SWEEPS_A_ROUND):
                self._sweep(tuning=True)
                self._dilate()
                self._replace_laggards()
                self._landmarks = np.concatenate([*self.positions, *self._scouts])
                self._check_bound()
            history.append(features_of(self.positions, self._logs, 1e-6 * self._steps))
            if len(history) == 1:
                self._function.check_antisymmetry(self.positions)
            if len(history) == _SCOUTING_ROUND:
                scouts, logs = _scout(self._function, self.positions, self._rng)
                self._scouts = scouts[logs > self._lowest()]
            self.are_settled = len(history) >= _LEAST_ROUNDS and _are_steady(history[-4:])
            steps.append(self._steps.copy())
            progress(len(history), max(len(history) + 1, _LEAST_ROUNDS))
        if not self.are_settled and np.ptp(np.log10(steps[_LEAST_ROUNDS:]), axis=0).max() > 3:
            raise InputError(NOT_NORMALIZABLE.format("its walkers find no length to keep to"))
        progress(1, 1)

    def draw(self, *, dilating: bool = True) -> Array:
        """Walk on, and return the next configuration of each walker.

        Dilating asks for ψ very far away, where a Monte Carlo code may warn that it is zero.
        """
        for _ in range(_SWEEPS_A_DRAW):
            self._sweep(tuning=False)
            if dilating:
                self._dilate()
        return self.positions.copy()

    def walk_from(self, starts: Array, progress: ProgressCallback) -> tuple[Array, Array]:
        """Tune the steps, then walk one round from `starts`. Return the ends, and their log |ψ|.

        Nothing is tuned in that round, so draws from |ψ|² remain such.
        """
        for sweep in range(2 * _SWEEPS_A_ROUND):
            if sweep == _SWEEPS_A_ROUND:
                self._landmarks = np.concatenate(self.positions)
                self.positions, self._logs = starts.copy(), self._function.values(starts)[1]
            self._sweep(tuning=sweep < _SWEEPS_A_ROUND)
            progress(sweep + 1, 2 * _SWEEPS_A_ROUND)
        return self.positions, self._logs

    def _sweep(self, tuning: bool) -> None:
        """Move each particle along each axis, along all, and by a hop; then all together."""
        _, n, dim = self.positions.shape
        for particle in range(n):
            for axis in range(dim):
                accepted = self._move((particle, axis), self._steps[axis] * self._lengths(1)[:, 0])
                self._steps[axis] *= _growth(accepted) if tuning else 1
            if dim > 1:
                self._move((particle,), self._steps * self._lengths(dim) / 2)
            self._move((particle,), self._hops())
        self._move((slice(None),), self._hops()[:, None])
        for axis in range(dim):
            accepted = self._move((slice(None), axis), self._shifts[axis] * self._lengths(1))
            self._shifts[axis] *= _growth(accepted) if tuning else 1

    def _hops(self) -> Array:
        """Return differences of two walkers' or scouts' points, with axes (walker, axis).

        They lead from one atom or well to another, however far apart those are.
        """
        chosen = self._rng.integers(len(self._landmarks), size=(2, len(self.positions)))
        hops: Array = self._landmarks[chosen[0]] - self._landmarks[chosen[1]]
        return hops

    def _lengths(self, axes: int) -> Array:
        """Return normal numbers with axes (walker, axis), on scales as varied as atomic shells."""
        count = len(self.positions)
        scales = 10 ** self._rng.uniform(-1, 0.5, (count, 1))
        return scales * self._rng.normal(size=(count, axes))

    def _move(self, coordinates: tuple[int | slice, ...], by: Array) -> float:
        """Propose to add `by` to these coordinates of each walker. Return the share that accept."""
        proposed = self.positions.copy()
        proposed[:, *coordinates] += by
        return self._accept(proposed, self._function.values(proposed)[1], 0)

    def _dilate(self) -> None:
        """Propose to scale one particle's distance from the middle, and then that of all.

        That leads between a compact and a diffuse part of ψ, which no step or hop joins.
        """
        count, n, dim = self.positions.shape
        middle = np.median(self._landmarks, axis=0)
        one = np.arange(n) == self._rng.integers(n, size=(count, 1))
        for moved in (one, np.ones_like(one)):
            powers = moved * self._rng.uniform(-_DILATION, _DILATION, (count, 1))
            proposed = self.positions + (self.positions - middle) * np.expm1(powers)[..., None]
            logs = self._function.unchecked_values(proposed)[1]  # far away, a formula may overflow
            self._accept(proposed, np.where(logs < np.inf, logs, -np.inf), dim * powers.sum(axis=1))

    def _accept(self, proposed: Array, logs: Array, log_jacobian: float | Array) -> float:
        """Move the walkers that pass Metropolis's test, and return their share."""
        accepted = self._rng.exponential(size=len(logs)) > 2 * (self._logs - logs) - log_jacobian
        self.positions[accepted], self._logs[accepted] = proposed[accepted], logs[accepted]
        return float(accepted.mean())

    def _lowest(self) -> float:
        """Return the log |ψ| below which no settled walker would ever be."""
        return float(np.quantile(self._logs, 0.9) - 20 - self.positions[0].size)

    def _replace_laggards(self) -> None:
        """Copy other walkers over those whose log |ψ| is below `_lowest`."""
        lagging = self._logs < self._lowest()
        others = self._rng.choice(np.flatnonzero(~lagging), lagging.sum())
        self.positions[lagging], self._logs[lagging] = self.positions[others], self._logs[others]

    def _check_bound(self) -> None:
        """Refuse a ψ whose walkers run away, or fall into a point."""
        reach = np.median(abs(self.positions), axis=(0, 1))
        farthest = np.maximum(self._steps, abs(self.positions).max(axis=(0, 1)))
        if (unbound := (farthest > 1e30) | (self._shifts > 1e9 * self._steps)).any():
            axis = "xyz"[unbound.argmax()]
            raise InputError(NOT_NORMALIZABLE.format(f"its walkers run away along {axis}"))
        if (self._steps < np.maximum(1e-14 * reach, 1e-30)).any():
            raise InputError(NOT_NORMALIZABLE.format("its walkers fall into one point"))


def features_of(positions: Array, logs: Array, least: Array) -> Array:
    """Return what must not drift, with axes (feature, walker). None tells particles apart.

    `least` is a small length for each axis, which keeps a size from being 0.
    """
    centres, spreads = positions.mean(axis=1), positions.std(axis=1)
    distances = abs(centres - np.median(centres, axis=0))
    return np.vstack([logs, centres.T, np.log(spreads + distances + least).T])


def _growth(accepted: float) -> float:
    """Return the factor that brings a step nearer to the wanted share of accepted moves."""
    return float(np.exp(3 * (accepted - _ACCEPTED)))


def _are_steady(history: list[Array]) -> bool:
    """Return whether no feature has drifted in these rounds, and the first is forgotten."""
    first, last = history[0], history[-1]
    count = first.shape[1]
    for earlier in (first, history[-2]):
        change = last - earlier
        if (abs(change.mean(axis=1)) > _DRIFT * change.std(axis=1) / np.sqrt(count)).any():
            return False
    before, after = (x - x.mean(axis=1, keepdims=True) for x in (first, last))
    return bool(
        ((before * after).mean(axis=1) <= _MEMORY * first.std(axis=1) * last.std(axis=1)).all()
    )


def start_walkers(function: WaveFunction, near: Array, seed: int) -> Walkers:
    """Return walkers where ψ is not zero, sought about the points `near`: axes (point, axis)."""
    rng = np.random.default_rng(seed)
    shape = (_PROBES, function.particles.n, function.particles.dim)
    centres = near[rng.integers(len(near), size=shape[:2])]
    for number, (probes, length) in enumerate(_clouds(centres, rng)):
        # Far from a state its formula may well overflow, which does no harm.
        _, logs = function.unchecked_values(probes) if number else function.values(probes)
        if len(found := np.flatnonzero(np.isfinite(logs))):
            return Walkers(function, probes[np.resize(found, WALKERS)], length, rng)
    raise function.zero_everywhere()


def _clouds(centres: Array, rng: np.random.Generator) -> Iterator[tuple[Array, float]]:
    """Yield probes and their spread: at each scale about the centres, then huddled far away."""
    for power in _SCALES:
        yield centres + 10**power * rng.normal(size=centres.shape), 10**power
    for power in _SCALES:
        for spread in (10 ** (power - 1), 10 ** (power - 2), 10 ** (power - 3)):
            offsets = 10**power * rng.normal(size=(len(centres), 1, centres.shape[2]))
            yield centres + offsets + spread * rng.normal(size=centres.shape), spread


def _scout(function: WaveFunction, settled: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """Return where scouts end up, and log |ψ| there. Each starts from a settled configuration.

    One of its particles, or all, are thrown 3 to 100 times the state's width away, and climb. Most
    come back, but one that lands on the slope of a distant part of ψ climbs that.
    """
    count, n, dim = settled.shape
    thrown = rng.integers(n + 1, size=(count, 1, 1))
    moves = (thrown == n) | (thrown == np.arange(n)[:, None])
    steps = settled.std(axis=(0, 1)) * 10 ** rng.uniform(0.5, 2, (count, 1, 1))
    scouts, logs = settled.copy(), np.full(count, -np.inf)
    for _ in range(_CLIMBING_STEPS):
        tried = scouts + moves * steps * rng.normal(size=(count, 1, dim))
        found = function.unchecked_values(tried)[1]
        better = np.isfinite(found) & (found > logs)
        scouts[better], logs[better] = tried[better], found[better]
        # One that has not landed is thrown again. The others shorten their steps as they close in.
        steps[np.isfinite(logs) & ~better] *= 0.85
    return scouts, logs
