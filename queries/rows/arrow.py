"""Slabs as Arrow record batches, with lists of integers for all kinds of entries."""

from collections.abc import Iterable, Sequence
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from queries.rows.fields import Field, Style
from queries.rows.slabs import Coded, Slab

_LIST = pa.list_(pa.int32())
_TYPES: dict[Style, pa.DataType] = {
    "boolean": pa.bool_(),
    "integer": pa.int64(),
    "huge": pa.string(),  # readers round a decimal of over 38 digits to a float
    "real": pa.float64(),
    "number": pa.string(),
    "text": pa.string(),
    "form": _LIST,
    "code": _LIST,
    "forms": pa.list_(_LIST),
    "codes": pa.list_(_LIST),
    "blocks": pa.list_(_LIST),
    "shuffle": pa.list_(_LIST),
}


def read_slabs(fields: Sequence[Field], slabs: Iterable[Slab]) -> pa.RecordBatchReader:
    """Return a stream of record batches, one for each slab."""
    schema = pa.schema([(field.name, _TYPES[field.style]) for field in fields])
    groups = ([_from_slab(field, slab) for field in fields] for slab in slabs)
    batches = (pa.record_batch(columns, schema=schema) for columns in groups)
    return pa.RecordBatchReader.from_batches(schema, batches)


def _from_values(field: Field, values: Sequence[object]) -> pa.Array:
    """Return one column as an Arrow array, from its Python values."""
    if field.style in ("huge", "number"):
        values = [None if value is None else str(value) for value in values]
    return pa.array(values, _TYPES[field.style])


def _from_slab(field: Field, slab: Slab) -> pa.Array:
    """Return one column of a slab as an Arrow array, with a value for every row."""
    array = slab.arrays.get(field.name)
    if array is None:
        return pa.repeat(_from_values(field, [slab.shared[field.name]])[0], slab.size)
    if isinstance(array, Coded):
        return _from_values(field, array.values).take(array.which)
    if isinstance(array, range):
        if field.style == "huge":
            return _from_values(field, array)
        array = np.arange(array.start, array.stop)
    if array.ndim == 1:
        return pa.array(array.astype(np.int64))
    lists = pa.array(array.astype(np.int32, order="C").ravel())
    for length in reversed(array.shape[1:]):
        lists = pa.ListArray.from_arrays(
            np.arange(0, len(lists) + 1, length, dtype=np.int32), lists
        )
    return lists


def write_parquet(schema: Any, batches: Iterable[Any], stream: IO[bytes]) -> None:
    with pq.ParquetWriter(stream, schema, compression="zstd") as writer:
        for batch in batches:
            writer.write_batch(batch)
