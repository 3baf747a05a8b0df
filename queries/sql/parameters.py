"""The values of a query's placeholders, as types that DuckDB takes."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from numbers import Integral, Rational, Real
from typing import Any

import duckdb

from catalog.errors import InputError
from catalog.ribbons import Ribbon
from catalog.text.entries import DIGITS, compact
from catalog.values import Value
from queries.sql.connection import Connection
from queries.sql.parse_trees import Node, nodes_of, select_of

Parameters = Sequence[Any] | Mapping[str, Any] | None


def plain_parameters(parameters: Parameters) -> Parameters:
    """Take any library's numbers and sequences, and a form, class or tableau as its code.

    >>> from cvforms import Form
    >>> plain_parameters([Form("2233"), range(2)])
    ['2233', [0, 1]]
    """
    if parameters is None:
        return None
    if isinstance(parameters, Mapping):
        return {name: _plain(value) for name, value in parameters.items()}
    if isinstance(parameters, str | bytes | Set | Value) or not _is_sequence(parameters):
        raise InputError(f"Give the parameters as a list or a dict: [{parameters!r}].")
    return [_plain(value) for value in parameters]


def check_shared(parameters: Parameters, placeholders: Sequence[Set[str]]) -> None:
    """Refuse values that do not fit a script, given the placeholders of each of its statements."""
    names = set().union(*placeholders)
    # Inside query($1), DuckDB would fill a placeholder with the text of the query.
    if names and not parameters:
        raise InputError("The SQL has a ? or $ placeholder with no value. Write it in.")
    if isinstance(parameters, Mapping):
        given = {str(name).lower() for name in parameters}
        for odd, fault in ((given - names, "placeholder"), (names - given, "value")):
            if odd:
                raise InputError(f"There is no {fault} for ${min(odd)}. Check the parameters.")
    elif parameters and (count := sum(map(bool, placeholders))) != 1:
        raise InputError(
            f"A list of parameters fills the placeholders of one statement, and {count} have any. "
            "Leave it out, or give a dict for $name placeholders."
        )


def share_of(parameters: Parameters, placeholders: Set[str]) -> Parameters:
    """Return those of a script's parameters that a query with these placeholders takes."""
    if isinstance(parameters, Mapping):
        parameters = {k: v for k, v in parameters.items() if str(k).lower() in placeholders}
    return parameters if placeholders else None


def values_for(node: Node, parameters: Parameters) -> dict[str, Any]:
    """Return the values of the placeholders within a node, by their names in lower case."""
    pairs = (
        parameters.items() if isinstance(parameters, Mapping) else enumerate(parameters or (), 1)
    )
    within = nodes_of(json.dumps(node))
    used = {inner["identifier"].lower() for inner in within if inner.get("class") == "PARAMETER"}
    return {str(name).lower(): value for name, value in pairs if str(name).lower() in used}


def worked_out(node: Node, parameters: Parameters, connection: Connection) -> Any:
    """Return an expression's value, or None if it has none, which the query will report."""
    with suppress(duckdb.Error):
        select = select_of(connection, select_list=[node])
        rows = connection.execute(select, values_for(node, parameters)).fetchall()
        return rows[0][0] if rows else None
    return None


def _plain(value: Any) -> Any:
    """Return the value as plain Python that DuckDB takes; a form, class or tableau as its code."""
    if isinstance(value, str | bytes | bytearray | memoryview | bool):
        return value
    if isinstance(value, Value):
        if max(value) >= len(DIGITS):
            raise InputError(f"{value} has an entry over {len(DIGITS) - 1}, so it has no code.")
        return compact(value)
    if isinstance(value, Ribbon):
        return list(value.composition)
    if hasattr(value, "tolist"):  # NumPy's and pandas's
        return _plain(value.tolist())
    if hasattr(value, "as_py"):  # Arrow's
        return _plain(value.as_py())
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Rational):
        if value != (whole := math.floor(value)):
            raise InputError(f"SQL has no exact type for {value}. Give it as two integers.")
        return int(whole)
    if isinstance(value, Real):
        return float(value)
    if hasattr(value, "__index__"):
        return value.__index__()
    if _is_sequence(value):
        return [_plain(item) for item in value]
    return value


def _is_sequence(value: object) -> bool:
    """Return whether a value can be iterated, if only by indexing, as SageMath's vectors are."""
    return isinstance(value, Iterable) or hasattr(value, "__getitem__")
