"""Rows as they are stored, where a list of entries is text with one character an entry."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from catalog.text.entries import compact, from_compact
from data_schema.contents import Row
from data_schema.tables import CODE_KINDS, Column

# A table of irreps repeats each class, and each irrep, many times.
_compact = lru_cache(maxsize=1024)(compact)


def encode(column: Column, row: Mapping[str, Any]) -> Any:
    """A row's value in one column, as it is stored."""
    value = row[column.name]
    if column.kind in CODE_KINDS:
        return _compact(tuple(value))
    return value


def decode(columns: Sequence[Column], values: Sequence[Any]) -> Row:
    """A stored row as Python values, with tuples for lists."""
    row = {}
    for column, value in zip(columns, values, strict=True):
        if column.kind in CODE_KINDS:
            value = from_compact(value)
        elif column.kind == "forms":
            value = tuple(map(from_compact, value))
        elif column.kind == "integers":
            value = tuple(value)
        row[column.name] = value
    return row
