"""The rows of `forms` and of `shapes` as they are stored, a row group at a time."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from catalog.counting import top_degree
from catalog.listing.form_arrays import CODES, Run, form_arrays, grouped_runs
from catalog.ranking import locate
from catalog.shapes.selection import multidegree_ranges, regrouped, shape_array
from catalog.text.entries import DIGITS, compact
from data_schema.arrow import codes_from_matrix
from data_schema.layout import Part

GROUP_ROWS = 1 << 18
# A slim row is quicker to read, and a longer group compresses better.
SLIM_GROUP_ROWS = 1 << 20
# A lookup of a few shapes decodes one group.
_SHAPE_GROUP_ROWS = 1 << 16
_COUNTING = np.arange(SLIM_GROUP_ROWS, dtype=np.int64)


def row_groups(part: Part, slim: bool = False) -> Iterator[pa.RecordBatch]:
    """The rows of one file of `forms`. If `slim`, they have no type and no tableau."""
    n, degree = part.partition.keys
    first = locate(n, degree, part.start)
    for runs in grouped_runs(*first, part.rows, SLIM_GROUP_ROWS if slim else GROUP_ROWS):
        yield _row_group(runs, ("form",) if slim else CODES)


def _row_group(runs: list[Run], codes: tuple[str, ...]) -> pa.RecordBatch:
    arrays = form_arrays(runs, codes, DIGITS.encode())
    sizes = [run.size for run in runs]
    class_ = pa.DictionaryArray.from_arrays(
        np.repeat(np.arange(len(runs), dtype=np.int16), sizes),
        [compact(run.class_) for run in runs],
        safe=False,
    )
    position = np.concatenate([_COUNTING[:size] for size in sizes])
    position[: sizes[0]] += runs[0].start
    return pa.record_batch(
        {
            "class": class_,
            "position": position,
            **{name: codes_from_matrix(arrays[name]) for name in codes},
            "sign": arrays["sign"],
        }
    )


def shape_groups(part: Part) -> Iterator[pa.RecordBatch]:
    """The rows of one file of `shapes`."""
    n, dim = part.partition.keys
    ranges = multidegree_ranges(n, dim, range(part.start, part.start + part.rows))
    arrays = (shape_array(n, degrees)[start:stop] for degrees, start, stop in ranges)
    for shapes in regrouped(arrays, _SHAPE_GROUP_ROWS):
        degrees = shapes.sum(axis=2, dtype=np.int32) - top_degree(n)
        codes = codes_from_matrix(np.frombuffer(DIGITS.encode(), np.uint8)[shapes.reshape(-1, n)])
        starts = np.arange(0, degrees.size + 1, dim, dtype=np.int32)
        yield pa.record_batch(
            {
                "degree": degrees.sum(axis=1, dtype=np.int32),
                "degrees": pa.ListArray.from_arrays(starts, degrees.ravel()),
                "forms": pa.ListArray.from_arrays(starts, codes),
            }
        )
