"""The declared tables as Arrow schemas, and stored codes as byte matrices."""

from functools import lru_cache

import numpy as np
import pyarrow as pa

from catalog.kernels.arrays import Bytes
from catalog.text.entries import DIGITS
from data_schema.tables import Kind, Table

# The entry that each character stands for, and 255 for a character that is none.
_ENTRIES = np.array([DIGITS.find(chr(byte)) for byte in range(256)]).astype(np.uint8)

ARROW_TYPES: dict[Kind, pa.DataType] = {
    "integer": pa.int32(),
    "count": pa.int64(),
    "sign": pa.int8(),
    "text": pa.string(),
    "code": pa.string(),
    "form": pa.string(),
    "integers": pa.list_(pa.int32()),
    "forms": pa.list_(pa.string()),
    "nested": pa.list_(pa.list_(pa.int32())),
}


def arrow_schema(table: Table, slim: bool) -> pa.Schema:
    """Return the schema of a table's files."""
    return pa.schema(
        [pa.field(c.name, ARROW_TYPES[c.kind], nullable=False) for c in table.stored(slim)]
    )


def codes_from_matrix(matrix: Bytes) -> pa.Array:
    """Wrap a matrix of characters as one string a row, without a copy."""
    rows, n = matrix.shape
    return pa.Array.from_buffers(pa.string(), rows, [None, _offsets(rows, n), pa.py_buffer(matrix)])


@lru_cache(maxsize=2)
def _offsets(rows: int, n: int) -> pa.Buffer:
    return pa.py_buffer(np.arange(0, (rows + 1) * n, n, dtype=np.int32))


def codes_to_matrix(codes: pa.Array, n: int) -> Bytes:
    """View strings of `n` characters as a matrix. Any other length is a ValueError."""
    _, offset_buffer, characters = codes.buffers()
    offsets = np.frombuffer(offset_buffer, np.int32, len(codes) + 1, 4 * codes.offset)
    if codes.null_count or (np.diff(offsets) != n).any():
        raise ValueError(f"a code does not have {n} characters")
    return np.frombuffer(characters, np.uint8, len(codes) * n, int(offsets[0])).reshape(-1, n)


def entry_matrix(characters: Bytes) -> Bytes:
    """Return the entries that a matrix of characters stands for."""
    entries = characters - np.uint8(ord("0"))
    if entries.size and entries.max() > 9:
        entries = _ENTRIES.take(characters)
    return entries
