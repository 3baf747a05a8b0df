"""Derive the rows of `irreps` from Kostka numbers, where the builder counts standard tableaux.

The tableaux of a shape whose descents lie *within* a set are as many as the semistandard tableaux
whose content is that set's composition. Pieri's rule counts those, and inclusion and exclusion
over the subsets leaves the tableaux with *exactly* those descents.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import pairwise, product

import numpy as np

from builder.audit.classes import Numbers, Row, derived_classes


def derived_irreps(n: int) -> Iterator[Row]:
    dimensions = _kostka_numbers((1,) * n)
    shapes = sorted(dimensions, reverse=True)
    # Axis 0 is the set of descents as a bit mask, and axis 1 the shape.
    counts = np.zeros((2 ** (n - 1), len(shapes)), np.int64)
    for mask in range(len(counts)):
        cuts = [0, *(place for place in range(1, n) if mask >> (place - 1) & 1), n]
        numbers = _kostka_numbers(tuple(sorted(b - a for a, b in pairwise(cuts))))
        counts[mask] = [numbers.get(shape, 0) for shape in shapes]
    for bit in range(n - 1):
        halves = counts.reshape(-1, 2, 2**bit, len(shapes))
        halves[:, 1] -= halves[:, 0]
    for row in derived_classes(n):
        mask = sum(1 << (place - 1) for place in row["descents"])
        for shape, count in zip(shapes, counts[mask].tolist(), strict=True):
            if count:
                yield {
                    "degree": row["degree"],
                    "class": row["class"],
                    "irrep": list(shape),
                    "multiplicity": count,
                    "dimension": dimensions[shape],
                }


@cache
def _kostka_numbers(content: Numbers) -> dict[Numbers, int]:
    """Return for each shape the number of semistandard tableaux with this content."""
    if not content:
        return {(): 1}
    numbers: Counter[Numbers] = Counter()
    for shape, count in _kostka_numbers(content[:-1]).items():
        # The last letter fills no two boxes of a column, so each row ends under the one above.
        for lower in product(*(range(below, above + 1) for above, below in pairwise((*shape, 0)))):
            top = sum(content) - sum(lower)
            if top >= max(shape, default=0):
                numbers[tuple(length for length in (top, *lower) if length)] += count
    return numbers
