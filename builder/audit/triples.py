"""Check a file of shapes that were chosen class by class: its rows, and each triple of classes.

The builder counts by irreps, evaluates products of differences at points, and eliminates rows. Here
the characters come from words that permutations fix, the coefficients from the determinant itself,
and independence from a Gram matrix. The rows are then a basis, and it is the rule's if no candidate
has a coordinate along a row that is drawn after it.
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from hashlib import shake_256
from itertools import combinations, pairwise, permutations, product
from math import factorial
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from builder.audit.classes import Array, Numbers, code_of
from builder.audit.independence import coordinates_in
from builder.audit.shapes import standard_forms

_CANDIDATES_AT_ONCE = 512


class _Forms(NamedTuple):
    """The standard forms of one N, ascending, and each one's place in `classes`, which descend."""

    entries: Array
    classes: list[Numbers]
    class_at: Array


def faults_of_shapes(table: pa.Table, n: int, dim: int, number: int) -> Iterator[str]:
    """Yield the faults of the file of this number, which has the shapes of one total degree."""
    forms, counts = _forms(n), _counts(n, dim)
    class_degrees = np.array([sum(class_) for class_ in forms.classes])
    totals = class_degrees[np.indices(counts.shape)].sum(axis=0)
    degree = np.unique(totals[counts > 0])[number:][:1]

    whole = [pc.list_value_length(table[name]).to_numpy() == dim for name in ("degrees", "forms")]
    if not np.all(whole):
        yield from _row_faults(~np.all(whole, axis=0), f"it has not {dim} degrees and {dim} forms")
        return
    codes = pa.array(list(map(code_of, forms.entries.tolist())))
    found = pc.index_in(pc.list_flatten(table["forms"]), codes).fill_null(-1)
    places = found.to_numpy().reshape(-1, dim)
    if (places < 0).any():
        yield from _row_faults((places < 0).any(axis=1), "a form is not standard")
        return

    triples = forms.class_at[places]
    degrees = class_degrees[triples]
    stored = pc.list_flatten(table["degrees"]).to_numpy().reshape(-1, dim)
    yield from _row_faults((stored != degrees).any(axis=1), "wrong degrees")
    wrong_total = (table["degree"].to_numpy() != degree) | (degrees.sum(axis=1) != degree)
    yield from _row_faults(wrong_total, "wrong degree")
    yield from _row_faults(_out_of_order(np.hstack([-degrees, places])), "it is out of order")
    yield from _faults_of_triples(forms, places, np.where(totals == degree, counts, 0))


def _row_faults(failing: Array, fault: str) -> Iterator[str]:
    return (f"row {row}: {fault}" for row in np.flatnonzero(failing).tolist())


def _out_of_order(keys: Array) -> Array:
    """Mark each row that fails to come strictly after the one before, lexicographically."""
    steps = np.diff(keys, axis=0)
    first_step = np.take_along_axis(steps, (steps != 0).argmax(axis=1)[:, None], axis=1)
    return np.append(False, first_step <= 0)


def _faults_of_triples(forms: _Forms, places: Array, counts: Array) -> Iterator[str]:
    """Yield the faults in each triple's count and choice. `places` has axes (row, axis).

    Exchanging axes keeps products independent. So a triple whose classes do not descend is only
    compared with the one whose classes do.
    """
    keys = np.asarray(np.ravel_multi_index(tuple(forms.class_at[places].T), counts.shape))
    order = keys.argsort(kind="stable")
    present, starts = np.unique(keys[order], return_index=True)
    groups = dict(zip(present.tolist(), np.split(places[order], starts[1:]), strict=True))
    for key in np.union1d(present, np.flatnonzero(counts)).tolist():
        triple = np.unravel_index(key, counts.shape)
        classes = [forms.classes[at] for at in triple]
        name = "the classes " + ", ".join(map(code_of, classes))
        shapes, axes = groups.get(key, places[:0]), np.argsort(triple, kind="stable")
        descending = int(np.ravel_multi_index(sorted(triple), counts.shape))
        if len(shapes) != counts[triple]:
            yield f"{name} have {len(shapes):,} shapes, not {counts[triple]:,}"
        elif key != descending:
            moved = shapes[:, axes]
            if not np.array_equal(moved[np.lexsort(moved.T[::-1])], groups.get(descending, [])):
                yield f"{name} have other shapes than they have in descending order"
        elif fault := _fault_of_choice(forms, shapes, classes):
            yield f"{name} have shapes that are {fault}"


def _fault_of_choice(forms: _Forms, shapes: Array, classes: list[Numbers]) -> str | None:
    """Return what keeps these from being the rule's shapes, which are as many, or else None."""
    if (coordinates := coordinates_in(forms.entries[shapes], classes)) is None:
        return "not independent"
    pools = [np.flatnonzero(forms.class_at == at) for at in forms.class_at[shapes[0]]]
    stream, dim = shake_256(" ".join(map(code_of, classes)).encode()), len(classes)
    place_values = len(forms.entries) ** np.arange(dim)
    awaited, tried = np.arange(len(shapes)), 0
    while len(awaited):
        start, tried = tried, tried + min(4 * len(shapes) + 32, _CANDIDATES_AT_ONCE)
        numbers = np.frombuffer(stream.digest(4 * dim * tried), ">u4").reshape(-1, dim)[start:]
        drawn = np.stack([pool[numbers[:, j] % len(pool)] for j, pool in enumerate(pools)], axis=1)
        # Both have axes (candidate, awaited shape).
        same = (drawn @ place_values)[:, None] == shapes[awaited] @ place_values
        later = ~np.logical_or.accumulate(same)
        passed_over = ~same.any(axis=1) & later.any(axis=1)
        if coordinates(forms.entries[drawn[passed_over]], awaited)[later[passed_over]].any():
            return "a basis, but not the one that the rule chooses"
        awaited = awaited[later[-1]]
    return None


@lru_cache(maxsize=2)
def _forms(n: int) -> _Forms:
    by_degree = standard_forms(list(permutations(range(n))))
    entries = np.array(sorted(form for listed in by_degree.values() for form in listed))
    own = list(map(tuple, (np.sort(entries, axis=1) - np.arange(n)).tolist()))
    classes = sorted(set(own), reverse=True)
    return _Forms(entries, classes, np.array([classes.index(class_) for class_ in own]))


@lru_cache(maxsize=2)
def _counts(n: int, dim: int) -> Array:
    """Return the number of shapes of each triple, with an axis of classes for each of space."""
    sizes = Counter(map(_cycles, permutations(range(n))))
    characters = np.array([[_character(c, cycles) for cycles in sizes] for c in _forms(n).classes])
    terms = np.array([(-1) ** (n - len(cycles)) * size for cycles, size in sizes.items()])
    for _ in range(dim):
        terms = terms[..., None, :] * characters
    counts: Array = terms.sum(axis=-1) // factorial(n)
    return counts


def _cycles(order: Numbers) -> Numbers:
    """Return the lengths of a permutation's cycles, ascending."""
    unseen, lengths = set(order), []
    while unseen:
        place, length = order[unseen.pop()], 1
        while place in unseen:
            unseen.remove(place)
            place, length = order[place], length + 1
        lengths.append(length)
    return tuple(sorted(lengths))


def _character(class_: Numbers, cycles: Numbers) -> int:
    """Return a ribbon's trace, by inclusion and exclusion over the joins of adjacent rows."""
    n = len(class_)
    breaks, total = [box for box in range(1, n) if class_[box - 1] != class_[box]], 0
    for count in range(len(breaks) + 1):
        for kept in combinations(breaks, count):
            lengths = tuple(sorted(b - a for a, b in pairwise((0, *kept, n))))
            total += (-1) ** (len(breaks) - count) * _fixed_words(lengths, cycles)
    return total


@lru_cache(maxsize=1 << 12)
def _fixed_words(lengths: Numbers, cycles: Numbers) -> int:
    """Count the words with letter i `lengths[i]` times that have one letter along each cycle."""
    words = {lengths: 1}  # by the letters that are left
    for cycle in cycles:
        longer: dict[Numbers, int] = {}
        for (left, count), letter in product(words.items(), range(len(lengths))):
            if left[letter] >= cycle:
                after = (*left[:letter], left[letter] - cycle, *left[letter + 1 :])
                longer[after] = longer.get(after, 0) + count
        words = longer
    return sum(words.values())
