"""A user's choice among the columns of an answer."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from catalog.errors import InputError
from catalog.text.words import quoted
from queries.rows import Rows, batch_reader, cut
from queries.rows.fields import Field

if TYPE_CHECKING:
    import pyarrow as pa

Columns = str | Iterable[str]


def chosen_fields(fields: Sequence[Field], columns: Columns | None) -> tuple[Field, ...]:
    """Return the fields that `columns` names, in its order; None stands for all."""
    if columns is None:
        return tuple(fields)
    offered = {field.name.lower(): field for field in fields}
    names = [str(name).lower() for name in _listed(columns, offered)]
    cure = f"Choose from {', '.join(field.name for field in fields)}."
    if not names:
        raise InputError(f"No column is named. {cure}")
    for name in names:
        if name not in offered:
            raise InputError(f"There is no column {quoted(name)}. {cure}")
        if names.count(name) > 1:
            raise InputError(f"The column {name} is named twice. Name it once.")
    return tuple(offered[name] for name in names)


def _listed(columns: Columns, offered: Container[str]) -> Iterable[str]:
    """Return the names in a list or in text. A space parts two, except in a name that SQL gave."""
    if not isinstance(columns, str):
        return columns
    parts = [part.strip() for part in columns.lower().split(",")]
    return [name for part in parts for name in ([part] if part in offered else part.split())]


def with_columns(rows: Rows, columns: Columns | None) -> Rows:
    """Return the same rows with only these columns. The others need not have been made."""
    if columns is None:
        return rows
    fields = chosen_fields(rows.fields, columns)
    names = [field.name for field in fields]
    if fields == rows.fields:
        return rows

    def jump(offset: int, limit: int | None) -> Rows:
        return with_columns(cut(rows, offset, limit), names)

    return replace(
        rows,
        fields=fields,
        _rows=lambda: ({name: row[name] for name in names} for row in rows),
        heading=rows.heading if set(names) - set(rows.heading) else (),
        reader=(lambda: _reader_of(rows, names)) if rows.reader else None,
        script=None,
        _jump=jump if rows._jump else None,
    )


def _reader_of(rows: Rows, names: list[str]) -> pa.RecordBatchReader:
    """Return the rows as a stream of Arrow batches, with only these columns."""
    import pyarrow as pa

    whole = batch_reader(rows)
    schema = pa.schema([whole.schema.field(name) for name in names])
    return pa.RecordBatchReader.from_batches(schema, (batch.select(names) for batch in whole))


def wanted_names(fields: Sequence[Field], columns: Columns | None) -> tuple[str, ...]:
    """Return the names of the fields that `columns` chooses."""
    return tuple(field.name for field in chosen_fields(fields, columns))
