"""The weights as means of shares, with their standard errors."""

from typing import Any

import numpy as np

from catalog.errors import InputError, whole_number
from catalog.kernels.arrays import Array
from catalog.progress import ProgressCallback
from catalog.shapes.blocks import Block
from catalog.states.realspace.chains import FEWEST, Chains, errors_of
from catalog.states.realspace.functions import Function
from catalog.states.realspace.orbits import orbit_of, shares_of
from catalog.states.realspace.walkers import WALKERS, Walkers

MAX_SAMPLES = 100_000_000
# The orbits of one batch have about so many configurations, or it is one orbit.
_BATCH = 1 << 17
# Rounding, and the convergence of a solver, leave less than this in a block that is forbidden.
_NOISE = 1e-10


# Each block's weight and its standard error, greatest first. A block begins with its spin.
Estimate = dict[Block, tuple[float, float]]


def checked_count(samples: Any) -> int:
    """A number of samples that is within the limits. It may be a whole float, such as 1e4."""
    is_whole = isinstance(samples, float) and samples.is_integer()
    count = whole_number(int(samples) if is_whole else samples, "The number of samples", FEWEST)
    if count > MAX_SAMPLES:
        raise InputError(f"{count:,} samples are over the limit of {MAX_SAMPLES:,}. Take fewer.")
    return count


def by_walking(
    function: Function, walkers: Walkers, samples: int, tell: ProgressCallback
) -> Estimate:
    """The weights from at least `samples` draws.

    Successive draws of a walker are correlated, but the walkers are independent. So the error
    comes from the spread of the walkers' means.
    """
    draws = -(-samples // WALKERS)
    used = -(-samples // draws)
    sums = np.zeros((used, len(shares_of(function.particles).blocks)))
    for draw in range(draws):
        configurations = walkers.draw()[:used]
        for batch in _batches(function, used):
            sums[batch] += _shares(function, configurations[batch])
            tell(draw * used + batch.stop, draws * used)
    means = sums / draws
    errors = means.std(axis=0, ddof=1) / np.sqrt(used)
    return _ranked(function, means.mean(axis=0), errors, draws * used)


def from_chains(function: Function, chains: Chains, tell: ProgressCallback) -> Estimate:
    """Return the weights from a user's draws, with errors from the spread of their groups."""
    count, sizes = len(chains.groups), np.bincount(chains.groups)
    sums = np.zeros((len(sizes), len(shares_of(function.particles).blocks)))
    squares = np.zeros(sums.shape[1])
    for batch in _batches(function, count):
        shares = _shares(function, chains.configurations[batch])
        np.add.at(sums, chains.groups[batch], shares)
        squares += (shares**2).sum(axis=0)
        tell(batch.stop, count)
    return _ranked(function, sums.sum(axis=0) / count, errors_of(sums, sizes, squares), count)


def _batches(function: Function, count: int) -> list[slice]:
    """Ranges of so many samples that their orbits take bounded memory."""
    step = _BATCH // len(orbit_of(function.particles).order) + 1
    return [slice(at, min(at + step, count)) for at in range(0, count, step)]


def _shares(function: Function, configurations: Array) -> Array:
    """Each block's share of each configuration's orbit, with axes (sample, block)."""
    orbit, count = orbit_of(function.particles), len(configurations)
    values = function.on_orbits(configurations).reshape(count, len(orbit.signs), -1)
    signed = (values * orbit.signs[:, None]).reshape(count, -1)
    return shares_of(function.particles).of(signed.take(orbit.order, axis=1))


def _ranked(function: Function, weights: Array, errors: Array, count: int) -> Estimate:
    """Return the blocks that have weight, with errors that allow for samples too rare to be met.

    Shares can be all but equal in every one of `count` samples, and far off in the next.
    """
    errors = np.maximum(errors, 4 * weights * (1 - weights) / count)
    blocks = shares_of(function.particles).blocks
    found = sorted(zip(weights.tolist(), blocks, errors.tolist(), strict=True), reverse=True)
    return {block: (weight, error) for weight, block, error in found if weight > _NOISE}
