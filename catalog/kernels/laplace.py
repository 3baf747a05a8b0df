"""The row-blocks of a form that has very many, picked and sorted in arrays.

Equal entries make a variable block. These take their rows in turn, least entry first. Whatever the
earlier ones took, a block finds the same number of free rows within its reach, and so has the same
number of picks. A term is therefore a number in a mixed radix, with a digit for each block.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, pairwise
from math import comb

import numpy as np

from catalog.kernels.arrays import Array
from catalog.progress import ProgressCallback

Term = tuple[int, tuple[tuple[int, ...], ...]]

# So many terms are handled at a time.
_CHUNK = 4096


def sorted_terms(
    blocks: Sequence[tuple[int, int]], progress: ProgressCallback | None = None
) -> Iterator[Term]:
    """Sort the terms now, greatest first, and return an iterator over their signs and powers.

    `blocks` has each distinct entry, ascending, with the number of times it occurs.

    >>> list(sorted_terms([(1, 1), (2, 2), (3, 1)]))
    [(1, ((1,), (1, 0), (0,))), (-1, ((0,), (2, 0), (0,)))]
    """
    signs, powers = _pick_rows(blocks)
    varying = [part for part in powers if (part != part[0]).any()]
    order = _descending_order(varying, len(signs), progress)
    return _stream(signs, powers, order)


def _stream(signs: Array, powers: list[Array], order: Array) -> Iterator[Term]:
    """Yield each term in this order, as its sign and a tuple of powers for each variable block."""
    edges = np.cumsum([0] + [part.shape[1] for part in powers]).tolist()
    spans = [slice(start, stop) for start, stop in pairwise(edges)]
    for start in range(0, len(order), _CHUNK):
        terms = order[start : start + _CHUNK]
        rows = map(tuple, _powers_of(powers, terms, len(signs)).tolist())
        for sign, row in zip(signs[terms].tolist(), rows, strict=True):
            yield sign, tuple([row[span] for span in spans])


def _pick_rows(blocks: Sequence[tuple[int, int]]) -> tuple[Array, list[Array]]:
    """Return the sign of each term, and an array of powers for each variable block.

    A block's array has axes (way to pick up to that block, variable of the block). Within the loop,
    `free` has axes (way so far, row), and lists the rows within reach that are not taken.
    """
    signs, free, reached, powers = np.ones(1, np.int8), np.zeros((1, 0), np.uint8), 0, []
    for entry, size in blocks:
        fresh = np.arange(reached, entry + 1, dtype=np.uint8)
        free = np.hstack([free, np.broadcast_to(fresh, (len(free), len(fresh)))])
        taken, turns = _picks(free.shape[1], size)
        ways = len(free) * len(taken)
        # The axes are the earlier way, the pick, and the free row.
        options = np.broadcast_to(free[:, None], (len(free), *taken.shape))
        taken = np.broadcast_to(taken, options.shape)
        powers.append(entry - options[taken].reshape(ways, size))
        free = options[~taken].reshape(ways, free.shape[1] - size)
        signs, reached = np.outer(signs, turns).ravel(), entry + 1
    return signs, powers


def _picks(width: int, size: int) -> tuple[Array, Array]:
    """Return each way to take `size` of `width` places as a mask, and the sign to move them first.

    >>> [part.tolist() for part in _picks(3, 2)]
    [[[False, True, True], [True, False, True], [True, True, False]], [1, -1, 1]]
    """
    fewer, ways = min(size, width - size), comb(width, size)
    listed = chain.from_iterable(combinations(range(width), fewer))
    places = np.fromiter(listed, np.intp, ways * fewer).reshape(ways, fewer)
    taken = np.full((ways, width), fewer != size)
    np.put_along_axis(taken, places, fewer == size, axis=1)
    total = places.sum(axis=1) if fewer == size else comb(width, 2) - places.sum(axis=1)
    return taken, (1 - 2 * ((total - comb(size, 2)) % 2)).astype(np.int8)


def _descending_order(powers: list[Array], count: int, progress: ProgressCallback | None) -> Array:
    """Return the terms' numbers in order: by their sorted powers, then their powers, descending.

    A block that is the same in every term changes neither comparison, and may be left out.
    """
    if count == 1:
        return np.arange(1)
    width = sum(part.shape[1] for part in powers)
    keys = np.empty((count, 2 * width), np.uint8)
    for start in range(0, count, _CHUNK):
        stop = min(start + _CHUNK, count)
        rows = _powers_of(powers, np.arange(start, stop), count)
        keys[start:stop] = np.hstack([np.sort(rows.astype(np.int32), axis=1), rows])
        if progress:
            progress(count + stop, 2 * count)  # picking was the first half
    return keys.view(f"S{2 * width}").ravel().argsort(kind="stable")[::-1]


def _powers_of(powers: list[Array], terms: Array, count: int) -> Array:
    """Return the powers of some of the `count` terms, by (term, variable), block after block."""
    return np.hstack([part.take(terms // (count // len(part)), axis=0) for part in powers])
