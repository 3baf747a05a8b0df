"""How many shapes each triple of classes has: the mean of sign χ₁ χ₂ χ₃ over S_N."""

from collections.abc import Iterator
from functools import lru_cache, reduce
from itertools import combinations_with_replacement, product
from math import factorial

import numpy as np

from catalog.classes import classes_of
from catalog.counting import top_degree
from catalog.kernels.arrays import Array
from catalog.symmetry.characters import cycle_types, irrep_trace
from catalog.symmetry.multiplicities import multiplicities
from catalog.text.entries import Entries

# The entries of one class for each axis.
Triple = tuple[Entries, ...]


def triples_of(n: int, degrees: Entries) -> Iterator[tuple[Triple, int]]:
    """Each triple of these degrees that has shapes, with their number.

    >>> list(triples_of(4, (2, 2, 2)))
    [(((1, 1, 0, 0), (1, 1, 0, 0), (1, 1, 0, 0)), 5)]
    """
    classes = product(*(_characters(n)[degree][0] for degree in degrees))
    counts = _counts(n, degrees).ravel().tolist()
    return ((triple, count) for triple, count in zip(classes, counts, strict=True) if count)


def largest_triple(n: int, degrees: Entries) -> int:
    """The most shapes that any triple of these degrees has."""
    return int(_counts(n, degrees).max())


def largest_triples(n: int, dim: int) -> list[int]:
    """For each total degree, the most shapes that any of its triples has."""
    largest = [0] * (dim * top_degree(n) + 1)
    for degrees in combinations_with_replacement(range(top_degree(n) + 1), dim):
        largest[sum(degrees)] = max(largest[sum(degrees)], largest_triple(n, degrees))
    return largest


def _counts(n: int, degrees: Entries) -> Array:
    """The numbers of shapes, with an axis over the classes of each degree."""
    weights = np.array(list(cycle_types(n, False).values()))
    characters = (_characters(n)[degree][1] for degree in degrees)
    terms = reduce(lambda so_far, traces: so_far[..., None, :] * traces, characters, weights)
    counts: Array = terms.sum(axis=-1) // factorial(n)
    return counts


@lru_cache(maxsize=4)
def _characters(n: int) -> dict[int, tuple[list[Entries], Array]]:
    """For each degree its classes, and their characters with axes (class, cycle lengths)."""
    classes: dict[int, list[Entries]] = {}
    traces = {}
    for class_, irreps in multiplicities(classes_of(n)):
        classes.setdefault(class_.degree, []).append(class_.entries)
        traces[class_.entries] = [
            sum(count * irrep_trace(irrep, cycles) for irrep, count in irreps)
            for cycles in cycle_types(n, False)
        ]
    return {g: (listed, np.array([traces[c] for c in listed])) for g, listed in classes.items()}
