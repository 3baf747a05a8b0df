"""The types of arrays, and small tools for them. A set of boxes or of rows is a bit mask."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Bytes = NDArray[np.uint8]
Item = TypeVar("Item")


def mask_type(width: int) -> np.dtype[Any]:
    """Return the least integer type with this many bits, with its lowest byte first."""
    return np.min_scalar_type((1 << width) - 1).newbyteorder("<")


def set_bits(masks: Array, width: int) -> tuple[Array, Array]:
    """Return which mask and which bit, for each bit set in some masks of this width, in order.

    >>> [array.tolist() for array in set_bits(np.array([0b101, 0b010]), 3)]
    [[0, 0, 1], [0, 2, 1]]
    """
    masks = masks.astype(mask_type(width), copy=False)
    bits = 8 * masks.itemsize
    found = np.flatnonzero(np.unpackbits(masks.view(np.uint8), bitorder="little").view(bool))
    return found // bits, found & (bits - 1)


def gathered(
    items: Iterable[Item], size_of: Callable[[Item], int], least: int
) -> Iterator[list[Item]]:
    """Yield the items in lists whose sizes add up to `least` or more, and then any that is left."""
    held, size = [], 0
    for item in items:
        held.append(item)
        if (size := size + size_of(item)) >= least:
            yield held
            held, size = [], 0
    if size:
        yield held


def regrouped(arrays: Iterable[Bytes], size: int) -> Iterator[Bytes]:
    """Yield the same rows in arrays of `size` each, and a last one with the rest."""
    waiting, count = [], 0
    for array in arrays:
        waiting.append(array)
        if (count := count + len(array)) >= size:
            *whole, rest = np.split(np.concatenate(waiting), range(size, count + 1, size))
            yield from whole
            waiting, count = [rest], len(rest)
    if count:
        yield np.concatenate(waiting)
