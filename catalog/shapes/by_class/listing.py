"""The shapes of one multidegree, from those of its triples."""

from functools import lru_cache

import numpy as np

from catalog.kernels.arrays import Array, Bytes
from catalog.progress import ProgressCallback, no_progress
from catalog.shapes.by_class.counting import triples_of
from catalog.shapes.by_class.rule import chosen_positions
from catalog.shapes.by_class.values import boxes_of
from catalog.text.entries import Entries


def shapes_by_class(n: int, degrees: Entries, tell: ProgressCallback = no_progress) -> Bytes:
    """The entries of the forms, with axes (shape, axis of space, variable). The shapes ascend.

    >>> shapes_by_class(2, (1, 0)).tolist()
    [[[1, 1], [1, 0]]]
    """
    triples = list(triples_of(n, degrees))
    shapes = np.empty((sum(count for _, count in triples), len(degrees), n), np.uint8)
    at, done, total = 0, 0, sum(count**2 for _, count in triples)
    for triple, count in triples:
        positions = chosen_positions(triple, count)
        for axis, class_ in enumerate(triple):
            shapes[at : at + count, axis] = _forms(class_)[positions[:, axis]]
        at, done = at + count, done + count**2
        tell(done, total)
    as_numbers = shapes @ n ** np.arange(n)[::-1]  # each form read in base N
    return shapes[np.lexsort(as_numbers.T[::-1])]


@lru_cache(maxsize=256)
def _forms(class_: Entries) -> Array:
    """The standard forms of a class, with axes (position, variable)."""
    boxes = boxes_of(class_)
    forms: Array = (np.array(class_)[boxes] + boxes).astype(np.uint8)
    return forms
