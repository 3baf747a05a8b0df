"""Straightening by identities among forms, which is quick where it meets few of them.

A form is a monomial in the derivatives, applied to the Vandermonde form, which every symmetric
polynomial in the derivatives annihilates. Sort a form's entries stably. It is standard exactly
when they rise by 1 where the order of the variables falls back, and otherwise stay level. If they
rise by more than that after place k, add 1 to the first k, and apply the elementary symmetric
polynomial e_k: the result is 0, and it is the sum of the form itself and of forms that are later
in the order (sorted entries, then entries, both ascending). So rewriting the earliest form
that is left ends, and each step is an exact identity.
"""

import heapq
from itertools import combinations, islice
from math import comb
from operator import itemgetter

from catalog.permutations import Permutation, inverse, sorting_order
from catalog.progress import ProgressCallback
from catalog.text.entries import Entries

# Identities from at most so many sets are all worked out, to see which has the fewest terms.
_FEW_SETS = 252

Identity = list[tuple[Entries, Entries]]


def rewrite(
    form: Entries, most: int, progress: ProgressCallback | None = None
) -> dict[Entries, int] | None:
    """Return a nonzero form in standard forms, in the catalog's order; None past `most` terms.

    The earliest pending form is replaced by later ones, until only standard forms are left. At
    every step the given form is the sum of `standard` and `pending`, which map entries to
    coefficients. The heap `queue` holds the pending forms as (sorted entries, entries).

    [1 2 2] rises after place 1, where its variables do not fall back. Raising its first entry
    and applying e_1 gives [1 2 2] + [2 1 2] + [2 2 1] = 0, and the last two are standard.

    >>> rewrite((1, 2, 2), 100), rewrite((1, 2, 2), 2)
    ({(2, 1, 2): -1, (2, 2, 1): -1}, None)
    """
    n, (sign, start) = len(form), _rotated(form)
    identities: dict[tuple[Entries, int], Identity] = {}
    standard: dict[Entries, int] = {}
    pending, queue, spent = {start: sign}, [(tuple(sorted(start)), start)], 0
    while queue:
        ordered, entries = heapq.heappop(queue)
        coefficient = pending.pop(entries)
        if coefficient == 0:
            continue
        order = sorting_order(entries)
        steep = _steep_places(ordered, order)
        if not steep:
            standard[entries] = coefficient
            continue
        # Any steep place gives an identity; the shortest makes the least work.
        places = [k for k in steep if comb(n, k) <= _FEW_SETS]
        places = places or [min(steep, key=lambda k: comb(n, k))]
        for k in places:
            if (ordered, k) not in identities:
                if (spent := spent + comb(n, k)) > most:
                    return None
                identities[ordered, k] = _other_terms(ordered, k)
        identity = min([identities[ordered, k] for k in places], key=len)
        if (spent := spent + n + len(identity)) > most:  # sorting costs as much as n terms
            return None
        if progress:
            progress(spent, most)
        unsort = itemgetter(*inverse(order))
        for term_ordered, term in identity:
            other = unsort(term)
            if other in pending:
                pending[other] -= coefficient
            else:
                pending[other] = -coefficient
                heapq.heappush(queue, (term_ordered, other))
    return {entries: standard[entries] for entries in sorted(standard, key=listing_order)}


def _rotated(form: Entries) -> tuple[int, Entries]:
    """Return a sign and a form, as late in order as can be, whose product equals this form.

    If k entries are below k, their columns fill the top k rows, and the determinant is a product
    of two. Subtracting k from every entry, modulo N, swaps the factors, at the sign (-1)^(k(N-k)).

    >>> _rotated((0, 1, 3, 3))
    (1, (2, 3, 1, 1))
    """
    n = len(form)
    cuts = [0] + [k for k, entry in enumerate(sorted(form)[:-1], 1) if entry < k]
    k = max(cuts, key=lambda k: sorted((entry - k) % n for entry in form))
    return (-1 if k * (n - k) % 2 else 1), tuple((entry - k) % n for entry in form)


def _steep_places(ordered: Entries, order: Permutation) -> list[int]:
    """Return the places k after which the sorted entries rise more than a standard form's would."""
    steep = []
    for k in range(1, len(ordered)):
        standard_rise = 1 if order[k - 1] > order[k] else 0
        if ordered[k] - ordered[k - 1] > standard_rise:
            steep.append(k)
    return steep


def _other_terms(ordered: Entries, k: int) -> Identity:
    """Return the nonzero forms that add up to minus `ordered`, as (sorted entries, entries).

    The first k entries are raised by 1, and e_k lowers each set of k entries in turn. The first
    such set gives back `ordered` itself, and is left out.
    """
    raised = [entry + 1 for entry in ordered[:k]] + list(ordered[k:])
    terms: Identity = []
    shared: dict[Entries, Entries] = {}  # many terms sort alike, and can be kept as one tuple
    for lowered in islice(combinations(range(len(ordered)), k), 1, None):
        entries = raised.copy()
        for place in lowered:
            entries[place] -= 1
        rising = tuple(sorted(entries))
        if all(entry >= place for place, entry in enumerate(rising)):
            terms.append((shared.setdefault(rising, rising), tuple(entries)))
    return terms


def listing_order(form: Entries) -> tuple[int, list[int], Entries]:
    """Return the key that sorts standard forms: by falling degree, falling class, then entries."""
    return -sum(form), [-entry for entry in sorted(form)], form
