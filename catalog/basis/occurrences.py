"""Which monomials occur in which forms, for many of each at once.

The form [n] contains t^e / e! if r = n - e is a permutation of 0..N - 1, and then with the sign of
r. N powers of two add up to 2^N - 1, which has N binary ones, only if they are those ones. So the
test is

    sum over j of 2^n_j * 2^-e_j = 2^N - 1,

and for all pairs that is one product of matrices. Floating point is exact here: the terms are
positive multiples of 2^(1 - N), so any sum that stays below 2^N has at most 2N - 1 binary digits.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from catalog.kernels.arrays import Array, gathered

# 2N - 1 binary digits fit in a float32 up to the first N, and in a float64 up to the second.
_SINGLE_N, MAX_N = 12, 27
# So many pairs are tested at a time, which fit in the processor's cache.
_TILE = 1 << 17
# So many pairs that were found are worth the fixed cost of working out signs.
_BATCH = 1 << 14
# Sifting the monomials pays for a group of at least so many forms and pairs.
_SIFTED_FORMS, _SIFTED_PAIRS = 32, 1 << 18
# Groups of fewer forms than this are not sifted, but tested together.
_LEAST_GROUP = 16


def occurrences(forms: Array, monomials: Array) -> Iterator[tuple[Array, Array, Array]]:
    """Yield batches of (places in `forms`, places in `monomials` of what occurs there, signs).

    Both are arrays of int8, with a row for each form or monomial and a column for each variable.

    >>> forms, monomials = np.int8([[1, 2, 1], [2, 1, 1]]), np.int8([[1, 0, 0], [0, 0, 1]])
    >>> [[part.tolist() for part in batch] for batch in occurrences(forms, monomials)]
    [[[0, 0, 1], [0, 1, 1], [-1, 1, -1]]]
    """
    n = forms.shape[1]
    assert n <= MAX_N
    kind = np.float32 if n <= _SINGLE_N else np.float64
    raised = (1 << forms.astype(np.int32)).astype(kind)
    lowered = np.reciprocal((1 << monomials.astype(np.int32)).astype(kind))
    columns = np.ascontiguousarray(monomials.T)
    groups = _sifted(forms, columns, np.arange(len(forms)), np.arange(len(monomials)), n - 1)
    pairs = (found for group in groups for found in _matches(raised, lowered, *group))
    for batch in gathered(pairs, lambda pair: len(pair[0]), _BATCH):
        form_at, monomial_at = np.concatenate(batch, axis=1)
        rows = forms.take(form_at, axis=0) - monomials.take(monomial_at, axis=0)
        yield form_at, monomial_at, _signs(rows)


def _sifted(
    forms: Array, columns: Array, form_at: Array, monomial_at: Array, row: int
) -> Iterator[tuple[Array, Array]]:
    """Yield groups of the places `form_at`, each with those of the monomials that may occur.

    Just one column takes `row`, and only entries of `row` or more reach it. So forms that agree in
    those entries rule out the same monomials. `columns` has a column for each monomial.
    """
    if row < 0 or len(form_at) < _SIFTED_FORMS or len(form_at) * len(monomial_at) < _SIFTED_PAIRS:
        yield form_at, monomial_at
        return
    entries = forms.take(form_at, axis=0)
    keys = (entries == row) @ (1 << np.arange(len(columns)))  # they agree in greater entries
    order = keys.argsort()

    @cache
    def has_power(variable: int, power: int) -> Array:
        found: Array = columns[variable].take(monomial_at) == power
        return found.view(np.uint8)

    groups = np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)
    if strays := [group for group in groups if len(group) < _LEAST_GROUP]:
        yield form_at[np.concatenate(strays)], monomial_at
    for group in (group for group in groups if len(group) >= _LEAST_GROUP):
        takers = np.zeros(len(monomial_at), np.uint8)
        for variable, entry in enumerate(entries[group[0]].tolist()):
            if entry >= row:
                takers += has_power(variable, entry - row)
        kept = monomial_at.take((takers == 1).nonzero()[0])
        yield from _sifted(forms, columns, form_at[group], kept, row - 1)


def _matches(
    raised: Array, lowered: Array, form_at: Array, monomial_at: Array
) -> Iterator[tuple[Array, Array]]:
    """Yield batches of (places of forms, places of the monomials that occur in them).

    `raised` holds 2^n_j with axes (form, variable), and `lowered` 2^-e_j with axes (monomial,
    variable). A pair matches if the sum over j of their products is 2^N - 1.
    """
    rows, full = raised.take(form_at, axis=0), (1 << raised.shape[1]) - 1
    width = max(_TILE // max(len(rows), 1), 256)
    height = _TILE // width
    for left in range(0, len(monomial_at), width):
        columns = lowered.take(monomial_at[left : left + width], axis=0).T
        for top in range(0, len(rows), height):
            [found] = (rows[top : top + height] @ columns == full).ravel().nonzero()
            down = found // columns.shape[1]
            yield form_at[top:][down], monomial_at[left:][found - down * columns.shape[1]]


def _signs(permutations: Array) -> Array:
    """Return the sign of each row. An item makes an inversion with each greater one before it.

    >>> _signs(np.int8([[0, 1, 2], [1, 0, 2], [1, 2, 0]])).tolist()
    [1, -1, 1]
    """
    kind = np.uint16 if permutations.shape[1] <= 16 else np.uint32
    seen: Array = np.zeros(len(permutations), kind)
    inversions = np.zeros_like(seen)  # only the parity of the number of its bits matters
    for items in permutations.T.astype(kind, order="C"):
        inversions ^= seen >> items
        seen |= kind(1) << items
    signs: Array = 1 - 2 * (np.bitwise_count(inversions) & 1).astype(np.int8)
    return signs
