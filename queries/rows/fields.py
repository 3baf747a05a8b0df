"""The columns of output, and how their values are spelled for people."""

import json
import math
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from itertools import islice
from typing import Any, Literal, NamedTuple

from catalog.text.entries import bars, brackets, parens
from data_schema.contents import Row
from data_schema.tables import Column, Kind

# "huge" may pass 64 bits. "form" prints in brackets and "code" in parentheses, as in the paper.
# "number" is text where it is exact or complex, and otherwise a float; "real" is always a float.
# "sql" is any value that a query can give.
Style = Literal[
    "boolean", "integer", "huge", "real", "number", "text",
    "form", "code", "forms", "codes", "blocks", "shuffle", "sql",
]  # fmt: skip
Cell = Callable[[Any], str]

_STYLES: dict[Kind, Style] = {
    "integer": "integer",
    "count": "integer",
    "sign": "integer",
    "text": "text",
    "code": "code",
    "form": "form",
    "integers": "code",
    "forms": "forms",
    "nested": "codes",
}
_GREATEST_N_IN_64_BITS = 20  # 21! is over 2^63


class Field(NamedTuple):
    """A column of output."""

    name: str
    style: Style


def fields_of(columns: Iterable[Column], n: int) -> tuple[Field, ...]:
    """Return the fields by which declared columns are put out for this N."""
    styles = dict(_STYLES)
    if n > _GREATEST_N_IN_64_BITS:
        styles["count"] = "huge"
    return tuple(Field(column.name, styles[column.kind]) for column in columns)


def _sql_text(value: Any) -> str:
    """Return any value of a query as text, with lists in brackets and structs as JSON."""
    if isinstance(value, list | tuple):
        return "[" + ", ".join("NULL" if v is None else _sql_text(v) for v in value) + "]"
    if isinstance(value, dict):
        return sql_json(value)
    if isinstance(value, Decimal):
        return f"{value:f}"
    return str(value).lower() if isinstance(value, bool) else str(value)


def sql_json(value: Any) -> str:
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(sql_json, value)) + "]"
    if isinstance(value, dict):
        return (
            "{" + ", ".join(f"{json.dumps(str(k))}: {sql_json(v)}" for k, v in value.items()) + "}"
        )
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(str(value))  # JSON has no number for these
    return json.dumps(value, default=str)


TEXT_CELLS: dict[Style, Cell] = {
    "boolean": json.dumps,
    "integer": str,
    "huge": str,
    "real": str,
    "number": str,
    "text": str,
    "form": brackets,
    "code": parens,
    "forms": lambda forms: " ".join(map(brackets, forms)),
    "codes": lambda codes: " ".join(map(parens, codes)),
    "blocks": bars,
    "shuffle": lambda blocks: f"({bars(blocks)[1:-1]})",
    "sql": _sql_text,
}


def batched(rows: Iterable[Row], size: int) -> Iterator[list[Row]]:
    remaining = iter(rows)
    while batch := list(islice(remaining, size)):
        yield batch


def first(rows: Iterable[Row], count: int) -> Iterator[Row]:
    """Yield the first rows, as `islice` does, for a count of any size."""
    return (row for _, row in zip(range(count), rows, strict=False))
