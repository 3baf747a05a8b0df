"""Find configurations where ψ is not zero, and the parts of ψ that lie far from those."""

from collections.abc import Iterator

import numpy as np

from catalog.kernels.arrays import Array
from catalog.states.realspace.functions import Function

_PROBES = 2048
_CLIMBING_STEPS = 60
# A state is sought at these powers of ten, the nearest to 1 first.
_SCALES = sorted(np.arange(-16, 16.5, 0.5).tolist(), key=abs)


def starting_points(
    function: Function, near: Array, count: int, chance: np.random.Generator
) -> tuple[Array, float]:
    """So many configurations where ψ is not zero, and the length over which their points lie.

    The particles are first put about the points `near`, which has axes (point, axis).
    """
    shape = (_PROBES, function.particles.n, function.particles.dim)
    centres = near[chance.integers(len(near), size=shape[:2])]
    for number, (probes, length) in enumerate(_clouds(centres, chance)):
        # Far from a state its formula may well overflow, which does no harm.
        _, logs = function.unchecked_values(probes) if number else function.values(probes)
        if len(found := np.flatnonzero(np.isfinite(logs))):
            return probes[np.resize(found, count)], length
    raise function.zero_everywhere()


def _clouds(centres: Array, chance: np.random.Generator) -> Iterator[tuple[Array, float]]:
    """Probes with their spread: at each scale about the centres, then huddled far from them."""
    for power in _SCALES:
        yield centres + 10**power * chance.normal(size=centres.shape), 10**power
    for power in _SCALES:
        for spread in (10 ** (power - 1), 10 ** (power - 2), 10 ** (power - 3)):
            offsets = 10**power * chance.normal(size=(len(centres), 1, centres.shape[2]))
            yield centres + offsets + spread * chance.normal(size=centres.shape), spread


def scouted(function: Function, settled: Array, chance: np.random.Generator) -> tuple[Array, Array]:
    """Where some scouts end up, with log |ψ| there. Each starts from a settled configuration.

    One of its particles, or all, are thrown 3 to 100 times the state's width away, and climb. Most
    come back, but one that lands on the slope of a distant part of ψ climbs that.
    """
    count, n, dim = settled.shape
    thrown = chance.integers(n + 1, size=(count, 1, 1))
    moves = (thrown == n) | (thrown == np.arange(n)[:, None])
    steps = settled.std(axis=(0, 1)) * 10 ** chance.uniform(0.5, 2, (count, 1, 1))
    scouts, logs = settled.copy(), np.full(count, -np.inf)
    for _ in range(_CLIMBING_STEPS):
        tried = scouts + moves * steps * chance.normal(size=(count, 1, dim))
        found = function.unchecked_values(tried)[1]
        better = np.isfinite(found) & (found > logs)
        scouts[better], logs[better] = tried[better], found[better]
        # One that has not landed is thrown again. The others shorten their steps as they close in.
        steps[np.isfinite(logs) & ~better] *= 0.85
    return scouts, logs
