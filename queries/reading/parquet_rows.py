"""The rows of a Parquet file, a batch at a time.

A few bytes of Parquet can stand for gigabytes. So sizes are checked twice: in the file's index,
before anything is decoded, and in each batch, before its cells become Python objects.
"""

from collections.abc import Iterator
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from catalog.errors import InputError
from data_schema.runtime.units import size_text
from queries.reading.records import LONGEST_LINE, UserRow, UserTable, typed_cells

MAX_GROUP_BYTES = 250_000_000
MAX_GROUP_VALUES = 64_000_000
_BATCH_ROWS = 1 << 13
_LONG_CELL = f"is over the limit of {LONGEST_LINE:,} characters or items. Shorten it."


def parquet_records(table: UserTable, stream: IO[bytes]) -> Iterator[UserRow]:
    table.unit = "Row"
    try:
        yield from _records(table, stream)
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        raise InputError(
            f"{table.name} is a damaged or unfinished Parquet file. Write or copy it again."
        ) from error


def _records(table: UserTable, stream: IO[bytes]) -> Iterator[UserRow]:
    """Yield the rows of the file, with only the wanted columns decoded."""
    file = pq.ParquetFile(stream)
    index, schema = file.metadata, file.schema_arrow
    positions = table.positions(schema.names, 1)
    if positions is None:
        raise InputError(f"{table.name}: {table.lacks_columns(schema.names)}")
    leaves = _leaves(schema)
    table.note_unread(
        (place, key, sample)
        for place, key in table.watched(schema.names, positions)
        for sample in _samples(schema.types[place], _chunks(index, leaves[place]))
    )
    wanted = {column: leaves[place] for column, place in positions.items()}
    batch_rows = [_batch_rows(table, index, group, wanted) for group in range(index.num_row_groups)]
    file = pq.ParquetFile(
        stream,
        metadata=index,
        read_dictionary=[
            leaf for some in wanted.values() for leaf in some if _read_as_dictionary(index, leaf)
        ],
        page_checksum_verification=True,
    )
    stored = [schema.names[place] for place in positions.values()]
    at = 0
    for group, rows in enumerate(batch_rows):
        for batch in file.iter_batches(rows, [group], stored, use_threads=False):
            columns = {column: batch[name] for column, name in zip(positions, stored, strict=True)}
            for values in _rows(table, at, columns):
                at += 1
                cells = typed_cells(table, at, dict(zip(positions, values, strict=True)))
                yield table.record(at, cells)


def _leaves(schema: pa.Schema) -> list[range]:
    """Return the numbers of each column's leaves: the flat columns in which Parquet stores it."""

    def count(kind: pa.DataType) -> int:
        kind = getattr(kind, "storage_type", kind)
        return sum(count(kind.field(k).type) for k in range(kind.num_fields)) or 1

    leaves, start = [], 0
    for kind in schema.types:
        leaves.append(range(start, start := start + count(kind)))
    return leaves


def _chunks(index: pq.FileMetaData, leaves: range) -> Iterator[Any]:
    """Return what the file's index says of these leaves, in each row group."""
    groups = map(index.row_group, range(index.num_row_groups))
    return (group.column(leaf) for group in groups for leaf in leaves)


def _samples(kind: pa.DataType, chunks: Iterator[Any]) -> Iterator[object]:
    """Yield values that show whether a column holds numbers, from the index alone."""
    if pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind):
        yield 0
    elif not pa.types.is_temporal(kind) and not pa.types.is_nested(kind):
        for chunk in chunks:
            if chunk.is_stats_set and chunk.statistics.has_min_max:
                yield from (chunk.statistics.min, chunk.statistics.max)


def _batch_rows(table: UserTable, index: pq.FileMetaData, at: int, wanted: dict[str, range]) -> int:
    """Return how many rows of a row group are safe to decode at once. Refuse too large a group."""
    group, longest = index.row_group(at), 1
    for column, leaves in wanted.items():
        chunks = [group.column(leaf) for leaf in leaves]
        size = sum(chunk.total_uncompressed_size for chunk in chunks)
        values = sum(chunk.num_values for chunk in chunks)
        width = max(index.schema.column(leaf).length for leaf in leaves)
        # Twice the limit leaves room for the headers of the pages.
        if max(size, values, width * values) > 2 * LONGEST_LINE * max(group.num_rows, 1):
            raise InputError(f"{table.name}: A cell of `{column}` {_LONG_CELL}")
        if max(size, width * values) > MAX_GROUP_BYTES or values > MAX_GROUP_VALUES:
            raise InputError(
                f"{table.name}: In one row group, `{column}` unpacks to over the limit of "
                f"{size_text(MAX_GROUP_BYTES)} or {MAX_GROUP_VALUES:,} values. "
                "Shorten its cells, or write smaller row groups."
            )
        if any(chunk.physical_type == "BYTE_ARRAY" for chunk in chunks):
            longest = max(longest, size)  # one text may fill the chunk, and be in every row
    return min(_BATCH_ROWS, MAX_GROUP_BYTES // longest)


def _read_as_dictionary(index: pq.FileMetaData, leaf: int) -> bool:
    """Return whether to read a leaf as its distinct texts and their numbers, not text by text.

    That is for text inside lists, where one row can repeat a long text until memory is full.
    """
    column = index.schema.column(leaf)
    if column.physical_type != "BYTE_ARRAY" or not column.max_repetition_level:
        return False
    codings = (name for chunk in _chunks(index, range(leaf, leaf + 1)) for name in chunk.encodings)
    return not any(name.startswith("DELTA") for name in codings)  # Arrow cannot keep those coded


def _rows(table: UserTable, before: int, columns: dict[str, pa.Array]) -> Iterator[tuple[Any, ...]]:
    """Yield the rows of a batch as Python values, made a few at a time if they are large."""
    longest = 1
    for column, cells in columns.items():
        sizes = _sizes(cells)
        longest = max(longest, int(sizes.max(initial=0)))
        if longest > LONGEST_LINE:
            raise table.error(before + int(sizes.argmax()) + 1, f"The cell `{column}` {_LONG_CELL}")
    step = LONGEST_LINE // longest
    for start in range(0, len(sizes), step):
        lists = (cells.slice(start, step).to_pylist() for cells in columns.values())
        yield from zip(*lists, strict=True)


def _sizes(cells: pa.Array) -> NDArray[np.int64]:
    """Return each cell's size: the bytes of a text, the items of a list plus their sizes, or 1."""
    kind = cells.type
    if pa.types.is_dictionary(kind):
        sizes = np.append(_sizes(cells.dictionary), 0)
        codes = cells.indices.cast(pa.int64()).fill_null(len(sizes) - 1)
        return sizes[np.asarray(codes, np.int64)]
    if pa.types.is_struct(kind):
        return sum(map(_sizes, cells.flatten()), np.zeros(len(cells), np.int64))
    if pa.types.is_map(kind):
        return _sizes(cells.cast(pa.list_(kind.field(0))))
    if pa.types.is_nested(kind):
        counts = np.asarray(cells.value_lengths().fill_null(0), np.int64)
        items = cells.flatten()
        if pa.types.is_primitive(items.type):
            return counts
        totals, ends = np.append(0, _sizes(items).cumsum()), counts.cumsum()
        return np.asarray(counts + totals[ends] - totals[ends - counts])
    if "string" in str(kind) or "binary" in str(kind):
        lengths = pc.binary_length(getattr(cells, "storage", cells).cast(pa.large_binary()))
        return np.asarray(lengths.fill_null(0), np.int64)
    return np.ones(len(cells), np.int64)
