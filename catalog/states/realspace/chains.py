"""A user's own draws: which of them are independent, and whether they come from |ψ|²."""

from math import isqrt
from typing import NamedTuple

import numpy as np

from catalog.errors import InputError
from catalog.kernels.arrays import Array
from catalog.progress import ProgressCallback
from catalog.states.realspace.functions import WaveFunction
from catalog.states.realspace.walkers import WALKERS, Walkers, features_of

_BY_STEP = (
    "Each sample is most like the one {0:,} places on, so they are taken as {0:,} walkers, ordered "
    "by step. To say so, give an array with axes (walker, step, particle, axis)."
)
_TOO_SHORT = (
    "The samples change so slowly that few are independent, and the errors may be too small. Give "
    "longer or more walks, with axes (walker, step, particle, axis)."
)
_SHUFFLED = (
    "Many samples repeat others that are far from them in the array, as the rejected moves of a "
    "shuffled walk do, so the errors may be far too small. Give them in the order of their walks, "
    "with axes (walker, step, particle, axis)."
)
_DRIFTING = (
    "The samples do not follow |psi|^2: they drift under more Metropolis steps, so the weights may "
    "be far off. Check that they have psi's unit of length (PySCF's is the bohr), that the up "
    "particles come first, and that the first steps of each walk are left out."
)
# With fewer groups the error itself would be too uncertain.
FEWEST = 10
# So many samples are searched for correlations, and so many are walked on.
_SEARCHED, _WALKED = 1 << 19, 2000
# In standard errors. Chance takes a feature so far about once in 50,000 times.
_DRIFT = 4.3


class Chains(NamedTuple):
    """A user's draws, with each walker's together, and the `notes` that the user should read.

    `groups` numbers the walker of each draw, or its run of successive draws if the walkers are few.
    """

    configurations: Array
    groups: Array
    notes: list[str]


def read_chains(function: WaveFunction, draws: Array, progress: ProgressCallback) -> Chains:
    """Return draws with axes (walker, step, particle, axis), checked and in independent groups."""
    flat = draws.reshape(-1, *draws.shape[2:])
    count, logs = len(flat), function.values(flat)[1]
    if (is_zero := np.isneginf(logs)).any():
        walker, step = divmod(int(is_zero.argmax()), draws.shape[1])
        where = f"step {step} of walker {walker}" if len(draws) > 1 else f"sample {step}"
        raise InputError(f"psi is 0 at {where}. Draw the samples from |psi|^2.")
    function.check_antisymmetry(flat[:: count // WALKERS + 1])

    notes, groups = [], np.arange(count) // draws.shape[1]
    correlations = _correlations(flat, logs)
    period = int(correlations[1:].argmax()) + 1
    if correlations[period] > max(correlations[1], 0) + 5 / np.sqrt(len(correlations)):
        notes.append(_BY_STEP.format(period))
        order = np.argsort(np.arange(count) % period, kind="stable")
        flat, logs, groups = flat[order], logs[order], order % period
        correlations = _correlations(flat, logs)
    if groups[-1] + 1 < FEWEST:
        # A run must be far longer than a walker's memory.
        memory = np.argmax(correlations < max(0.1, 3 / np.sqrt(count))) - 1
        runs = min(isqrt(count), count // max(4 * int(memory), 1))
        if runs < (least := min(isqrt(count), FEWEST)):
            notes.append(_TOO_SHORT)
        groups = np.arange(count) * max(runs, least) // count
    if _are_shuffled(flat, groups):
        notes.append(_SHUFFLED)
    elif _drift(function, flat, logs, groups, progress):
        notes.append(_DRIFTING)
    return Chains(flat, groups, notes)


def _are_shuffled(draws: Array, groups: Array) -> bool:
    """Return whether many draws repeat others that are far from them in the array.

    Rounded draws also repeat by chance, as often as if one coordinate were another draw's.
    """
    rows = draws[:_SEARCHED].reshape(-1, draws[0].size)
    mixed = np.column_stack([np.roll(rows[:, 0], len(rows) // 2), rows[:, 1:]])
    return _repeats(rows, groups) > 2 * _repeats(mixed, groups) + 3 + len(rows) / 100


def _drift(
    function: WaveFunction, draws: Array, logs: Array, groups: Array, progress: ProgressCallback
) -> bool:
    """Return whether more steps change the mean of a feature, as they cannot for true draws."""
    rng = np.random.default_rng(0)
    chosen = rng.choice(len(logs), min(len(logs), _WALKED), replace=False)
    starts = draws[chosen]
    tuners = starts[np.arange(WALKERS) % len(starts)]
    walkers = Walkers(_modulus(function), tuners, _widths(starts), rng)
    ends, end_logs = walkers.walk_from(starts, progress)
    both = np.concatenate([starts, ends])
    before, after = np.hsplit(_features(both, np.append(logs[chosen], end_logs)), 2)
    # Correlation shows faintly, so its mean over a few more draws is taken.
    further = [walkers.draw(dilating=False) for _ in range(3)]
    apart = _apart(np.concatenate([both, *further])).reshape(5, -1)
    changes = np.vstack([after - before, apart[1:].mean(axis=0) - apart[0]]).T
    groups = np.unique(groups[chosen], return_inverse=True)[1]
    sums = np.zeros((groups.max() + 1, changes.shape[1]))
    np.add.at(sums, groups, changes)
    errors = errors_of(sums, np.bincount(groups), (changes**2).sum(axis=0))
    reach = _DRIFT * (1 + 7 / (len(sums) - 1))  # wider for few groups, as Student's t is
    return bool((abs(changes.mean(axis=0)) > reach * errors).any())


def errors_of(sums: Array, sizes: Array, squares: Array) -> Array:
    """Return the standard errors of some means: those of independent groups, or of draws if more.

    `sums` has axes (group, quantity), `sizes` counts each group, and `squares` sums over all.
    """
    count, groups = sizes.sum(), len(sizes)
    means = sums.sum(axis=0) / count
    of_draws = (squares / count - means**2) / (count - 1)
    of_groups = ((sums - sizes[:, None] * means) ** 2).sum(axis=0) / count**2
    errors: Array = np.sqrt(np.maximum(of_draws, of_groups * groups / (groups - 1)))
    return errors


def _repeats(rows: Array, groups: Array) -> int:
    """Return how many rows equal an earlier one that is neither next to them nor in their group."""
    order = np.lexsort(rows.T)
    is_same = ~np.diff(rows[order], axis=0).any(axis=1)
    return int((is_same & (np.diff(order) > 1) & (np.diff(groups[order]) != 0)).sum())


def _apart(configurations: Array) -> Array:
    """Return the particles' spread against their centre's distance, which shows correlation."""
    scaled = configurations / _widths(configurations)
    centres = scaled.mean(axis=1)
    sizes = scaled.std(axis=1), centres - np.median(centres, axis=0)
    angles: Array = np.arctan2(*np.linalg.norm(sizes, axis=2))
    return angles


def _modulus(function: WaveFunction) -> WaveFunction:
    """Return |ψ|, but 0 where ψ is not finite: it need not be, far from the user's draws."""

    def modulus(configurations: Array) -> tuple[Array, Array]:
        logs = function.unchecked_values(configurations)[1]
        return np.ones(len(logs)), np.where(np.isfinite(logs), logs, -np.inf)

    return WaveFunction(modulus, function.particles, log=True)


def _widths(configurations: Array) -> Array:
    """Return the spread of the points along each axis, or 1 where they have none."""
    widths = configurations.std(axis=(0, 1))
    return np.where(widths > 0, widths, 1)


def _features(configurations: Array, logs: Array) -> Array:
    """Return the features that must not drift, with axes (feature, sample)."""
    return features_of(configurations, logs, 1e-6 * _widths(configurations))


def _correlations(configurations: Array, logs: Array) -> Array:
    """Return the correlation of samples that are 0, 1, 2, ... places apart, over all features."""
    features = _features(configurations[:_SEARCHED], logs[:_SEARCHED])
    count = features.shape[1]
    power = np.zeros(count + 1)
    for feature in features:
        # Ranks, so that no outlier counts for much. Equal values share one.
        ordered = np.sort(feature)
        ranks = ordered.searchsorted(feature) + ordered.searchsorted(feature, "right") - count
        power += abs(np.fft.rfft(ranks, 2 * count)) ** 2
    products = np.fft.irfft(power)[:count]
    correlations: Array = products / max(products[0], 1)
    return correlations
