"""Rows of `shapes` in bulk, from arrays with axes (shape, axis of space, variable)."""

from collections.abc import Iterable, Iterator

import numpy as np

from catalog.counting import top_degree
from catalog.kernels.arrays import Array, Bytes, regrouped
from catalog.shapes.selection import shape_array
from catalog.text.entries import parens
from data_schema.contents import Row
from data_schema.runtime.progress import percentage
from queries.lookups.shape_selection import ShapeSelection
from queries.rows.slabs import Slab

_SLAB_ROWS = 1 << 12


def computed_shapes(selection: ShapeSelection) -> Iterator[Bytes]:
    """The selected shapes, a multidegree at a time. No other multidegree is solved."""
    for degrees, start, stop in selection.multidegree_ranges():
        with percentage(f"Solving the degrees {parens(degrees)}") as tell:
            shapes = shape_array(selection.n, degrees, tell)
        yield shapes[start:stop]


def as_rows(arrays: Iterable[Bytes]) -> Iterator[Row]:
    for shapes in arrays:
        for degrees, forms in zip(_degrees(shapes).tolist(), shapes.tolist(), strict=True):
            yield {
                "degree": sum(degrees),
                "degrees": tuple(degrees),
                "forms": tuple(map(tuple, forms)),
            }


def as_slabs(arrays: Iterable[Bytes]) -> Iterator[Slab]:
    for shapes in regrouped(arrays, _SLAB_ROWS):
        degrees = _degrees(shapes).astype(np.uint8)  # so many shapes have N ≤ 8
        totals = degrees.sum(axis=1)
        yield Slab(len(shapes), {}, {"degree": totals, "degrees": degrees, "forms": shapes})


def _degrees(shapes: Bytes) -> Array:
    """The degree of each form, with axes (shape, axis of space)."""
    degrees: Array = shapes.sum(axis=2, dtype=int) - top_degree(shapes.shape[2])
    return degrees
