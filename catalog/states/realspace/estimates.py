"""The weights as means of shares, with their standard errors."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from catalog.errors import InputError, whole_number
from catalog.kernels.arrays import Array
from catalog.progress import ProgressCallback
from catalog.shapes.blocks import Block
from catalog.states.realspace.chains import FEWEST, Chains, errors_of
from catalog.states.realspace.functions import WaveFunction
from catalog.states.realspace.orbits import orbit_of, shares_of
from catalog.states.realspace.walkers import WALKERS, Walkers

MAX_SAMPLES = 100_000_000
# The orbits of one batch have about so many configurations, or it is one orbit.
_BATCH = 1 << 17
# Rounding, and the convergence of a solver, leave less than this in a block that is forbidden.
_NOISE = 1e-10

# Each block's weight and its standard error, greatest first. A block begins with its spin.
SampledWeights = dict[Block, tuple[float, float]]


def checked_count(samples: Any) -> int:
    """Return a number of samples, if within the limits. It may be a whole float, such as 1e4."""
    is_whole = isinstance(samples, float) and samples.is_integer()
    count = whole_number(int(samples) if is_whole else samples, "The number of samples", FEWEST)
    if count > MAX_SAMPLES:
        raise InputError(f"{count:,} samples are over the limit of {MAX_SAMPLES:,}. Take fewer.")
    return count


def weigh_by_walking(
    function: WaveFunction, walkers: Walkers, samples: int, progress: ProgressCallback
) -> SampledWeights:
    """Return the weights from at least `samples` draws.

    Successive draws of a walker are correlated, but the walkers are independent. So the error
    comes from the spread of the walkers' means.
    """
    draws = -(-samples // WALKERS)
    used = -(-samples // draws)
    sums = np.zeros((used, len(shares_of(function.particles).blocks)))
    for draw in range(draws):
        for batch, shares in _shares(function, walkers.draw()[:used]):
            sums[batch] += shares
            progress(draw * used + batch.stop, draws * used)
    means = sums / draws
    errors = means.std(axis=0, ddof=1) / np.sqrt(used)
    return _rank(function, means.mean(axis=0), errors, draws * used)


def weigh_chains(
    function: WaveFunction, chains: Chains, progress: ProgressCallback
) -> SampledWeights:
    """Return the weights from a user's draws, with errors from the spread of their groups."""
    count, sizes = len(chains.groups), np.bincount(chains.groups)
    sums = np.zeros((len(sizes), len(shares_of(function.particles).blocks)))
    squares = np.zeros(sums.shape[1])
    for batch, shares in _shares(function, chains.configurations):
        np.add.at(sums, chains.groups[batch], shares)
        squares += (shares**2).sum(axis=0)
        progress(batch.stop, count)
    return _rank(function, sums.sum(axis=0) / count, errors_of(sums, sizes, squares), count)


def _shares(function: WaveFunction, configurations: Array) -> Iterator[tuple[slice, Array]]:
    """Yield ranges of samples that take bounded memory, with their shares: axes (sample, block)."""
    step = _BATCH // len(orbit_of(function.particles).order) + 1
    for at in range(0, len(configurations), step):
        values = function.on_orbits(configurations[at : at + step])
        yield slice(at, at + len(values)), shares_of(function.particles).of(values)


def _rank(function: WaveFunction, weights: Array, errors: Array, count: int) -> SampledWeights:
    """Return the blocks that have weight, with errors that allow for samples too rare to be met.

    Shares can be all but equal in every one of `count` samples, and far off in the next.
    """
    errors = np.maximum(errors, 4 * weights * (1 - weights) / count)
    blocks = shares_of(function.particles).blocks
    found = sorted(zip(weights.tolist(), blocks, errors.tolist(), strict=True), reverse=True)
    return {block: (weight, error) for weight, block, error in found if weight > _NOISE}
