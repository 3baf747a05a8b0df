"""Compute the rows of one file, a row group at a time, and encode them as Parquet."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import islice
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from catalog.counting import top_degree
from catalog.kernels.arrays import regrouped
from catalog.listing.form_arrays import CODES, Run, form_arrays, grouped_runs
from catalog.ranking import locate
from catalog.shapes.selection import multidegree_ranges, shape_array
from catalog.text.entries import DIGITS, compact
from data_schema.arrow import arrow_schema, codes_from_matrix
from data_schema.layout import Part
from data_schema.tables import CLASS, CODE_KINDS, FORMS, SHAPES, Column, Table

# A small table's rows are made in Python, a few at a time, and joined into row groups.
_ROWS_IN_PYTHON, _SMALL_GROUP_ROWS = 1 << 12, 1 << 16
GROUP_ROWS = 1 << 18
# A slim row is quicker to read, and a longer group compresses better.
SLIM_GROUP_ROWS = 1 << 20
# A lookup of a few shapes decodes one group.
_SHAPE_GROUP_ROWS = 1 << 16
_COUNTING = np.arange(SLIM_GROUP_ROWS, dtype=np.int64)


def batches(part: Part, slim: bool) -> Iterator[pa.RecordBatch]:
    """Yield a file's row groups."""
    table = part.partition.declaration
    if table is FORMS:
        yield from row_groups(part, slim)
        return
    if table is SHAPES:
        yield from shape_groups(part)
        return
    assert table.rows, f"{table.name} declares no rows"
    rows, schema = iter(table.rows(*part.partition.keys)), arrow_schema(table, slim)

    def pieces() -> Iterator[pa.RecordBatch]:
        while some := list(islice(rows, _ROWS_IN_PYTHON)):
            columns = {c.name: [_encode(c, row) for row in some] for c in table.stored(slim)}
            yield pa.record_batch(columns, schema=schema)

    made = pieces()
    while group := list(islice(made, _SMALL_GROUP_ROWS // _ROWS_IN_PYTHON)):
        yield pa.concat_batches(group)


# A table of irreps repeats each class, and each irrep, many times.
_compact = lru_cache(maxsize=1024)(compact)


def _encode(column: Column, row: Mapping[str, Any]) -> Any:
    """Return a row's value in one column, as it is stored."""
    value = row[column.name]
    if column.kind in CODE_KINDS:
        return _compact(tuple(value))
    return value


def write_parquet(
    stream: IO[bytes], table: Table, slim: bool, groups: Iterable[pa.RecordBatch]
) -> int:
    """Write row groups one at a time, and return the number of their rows."""
    schema, options, rows = arrow_schema(table, slim), {}, 0
    if table is FORMS:
        # Handed over as a dictionary the class is quicker to encode. In the file it is plain text.
        at = schema.get_field_index(CLASS.name)
        schema = schema.set(at, schema[at].with_type(pa.dictionary(pa.int16(), pa.string())))
        options = _forms_options(slim)
    with pq.ParquetWriter(
        stream,
        schema,
        compression="zstd",
        store_schema=False,
        write_page_checksum=True,
        data_page_version="1.0",  # pyarrow 27 has another default, which would change the hashes
        **options,
    ) as writer:
        for group in groups:
            writer.write_batch(pa.record_batch(group.select(schema.names).columns, schema=schema))
            rows += group.num_rows
            del group  # or it would be held while the next is made
    return rows


def _forms_options(slim: bool) -> dict[str, Any]:
    """Return the Parquet options of `forms`.

    Those of a full catalog must stay as they are, or a repair would change its fingerprint.
    Plain encodings make `form` and `type` four times as large. Stronger compression saves up to a
    third of `tableau` for 4 to 30 times the time. Fixed-length binary is quicker, but is not text.
    """
    names = [column.name for column in FORMS.stored(slim)]
    codes = [name for name in ("form", "type", "tableau") if name in names]
    levels = {"form": 3} if slim else {"tableau": 3}
    return {
        "use_dictionary": ["class", "sign"],
        "column_encoding": {"position": "DELTA_BINARY_PACKED"}
        | dict.fromkeys(codes, "DELTA_BYTE_ARRAY"),
        "compression_level": dict.fromkeys(names, 1) | levels,
        "write_statistics": ["class", "position"] if slim else ["class", "position", "form"],
        "max_rows_per_page": SLIM_GROUP_ROWS if slim else GROUP_ROWS,
        "data_page_size": 1 << 26,
        "write_batch_size": 1 << 14,
    }


def row_groups(part: Part, slim: bool = False) -> Iterator[pa.RecordBatch]:
    """Yield the row groups of a file of `forms`. If `slim`, they have no type and no tableau."""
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
    """Yield the row groups of a file of `shapes`."""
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
