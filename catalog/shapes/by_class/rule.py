"""Which products are the shapes of a triple: the candidates that raise the rank, in a fixed order.

People cite these shapes, so the candidates and the prime must never change. docs/format.md gives
them. The points of evaluation may change: once the values have the full rank, they depend on each
other modulo the prime just as the polynomials do.
"""

from functools import lru_cache
from hashlib import shake_256

import numpy as np

from catalog.kernels.arrays import Array
from catalog.kernels.echelon import echelon, extended
from catalog.shapes.by_class.counting import Triple
from catalog.shapes.by_class.values import Values, boxes_of
from catalog.text.entries import compact

_MOST_AT_ONCE = 512
# Each attempt takes twice as many points as the one before. The first is all but always enough.
_ATTEMPTS = 8


def chosen_positions(triple: Triple, count: int) -> Array:
    """The positions of the forms in their classes, with axes (shape, axis), for `count` shapes.

    Only a triple whose classes descend is solved. In any other order the forms go with them.

    >>> chosen_positions(((1, 0, 0), (1, 0, 0), (0, 0, 0)), 1).shape
    (1, 3)
    """
    axes = sorted(range(len(triple)), key=triple.__getitem__, reverse=True)  # it is stable
    return _solved(tuple(triple[axis] for axis in axes), count)[:, np.argsort(axes)]


# The triples of one total degree are met again in each order of the axes.
@lru_cache(maxsize=1 << 13)
def _solved(triple: Triple, count: int) -> Array:
    """The first `count` candidates that are independent, for classes that descend."""
    for attempt in range(_ATTEMPTS):
        # A few points more than are needed would show a rank above that of the formula.
        values = Values(triple, (count * 21 // 20 + 2) << attempt, attempt)
        kept, tried = _independent(triple, count, values, (8 * count + 200) << attempt)
        if len(kept) == count:
            positions: Array = _candidates(triple, 0, tried)[kept].astype(np.int16)
            return positions
        if len(kept) > count:
            break
    raise AssertionError(f"{triple} has rank {len(kept)} where the formula gives {count}")


def _independent(triple: Triple, count: int, values: Values, patience: int) -> tuple[Array, int]:
    """The numbers of the candidates whose values raise the rank, and how many were tried.

    It stops at the rank `count`, or once `patience` candidates in a row have added nothing.
    """
    form = echelon(values.at(_candidates(triple, 0, min(count * 3 // 2 + 6, _MOST_AT_ONCE))))
    while (rank := len(form.kept)) < count:
        tried = form.count_of_rows
        if tried - form.kept.max(initial=0) > patience:
            break
        more = min(max(count - rank, count // 2) + 16, _MOST_AT_ONCE)
        form = extended(form, values.at(_candidates(triple, tried, tried + more)))
    return form.kept, form.count_of_rows


def _candidates(triple: Triple, start: int, stop: int) -> Array:
    """The positions of candidates start..stop - 1, drawn by a hash that no library can change."""
    digest = shake_256(" ".join(map(compact, triple)).encode()).digest(4 * len(triple) * stop)
    numbers = np.frombuffer(digest, ">u4").reshape(stop, len(triple))[start:]
    positions: Array = numbers % [len(boxes_of(class_)) for class_ in triple]
    return positions
