"""The IN lists that a PIVOT leaves out.

DuckDB would find the values by a hidden query, whose files we could not hash first. So we run that
query ourselves, as any other, and write its values in. The columns are in the order of the
values, where DuckDB would sort them as text, with 10 before 2.
"""

from collections.abc import Callable, Iterator
from itertools import takewhile
from typing import NamedTuple

from catalog.errors import InputError
from data_schema.views import literal
from queries.sql.tokens import Token, tokens_of

_PIVOT = ("PIVOT", "PIVOT_WIDER")
_AFTER_ON = ("USING", "GROUP", "ORDER", "LIMIT", "OFFSET", "UNION", "INTERSECT", "EXCEPT")
_BEGINS_QUERY = ("SELECT", "FROM", "WITH", "VALUES")


class _Gap(NamedTuple):
    """A PIVOT's column that lacks its list: its place, its expression, and its values' query."""

    start: int
    end: int
    expression: str
    query: str


def with_in_lists(query: str, values_of: Callable[[str], list[str]]) -> str:
    """Return the query with every list written in. `values_of` runs a query with one column.

    >>> with_in_lists("PIVOT t ON a USING sum(b)", lambda query: ["1", "2"])
    "PIVOT t ON (a) IN ('1', '2') USING sum(b)"
    """
    if "PIVOT" not in query.upper():
        return query
    while gap := min(_gaps(query), key=lambda gap: gap.end, default=None):
        if not (values := dict.fromkeys(values_of(gap.query))):
            raise InputError("The PIVOT has no values to make columns of. Check its filters.")
        listed = f" ({gap.expression}) IN ({', '.join(map(literal, values))})"
        query = query[: gap.start].rstrip(" ") + listed + query[gap.end :]
    return query


def _gaps(text: str) -> Iterator[_Gap]:
    """Yield a gap for each column after ON that has no IN list, or a query in its place."""
    tokens = list(tokens_of(text))
    for at, pivot in enumerate(tokens):
        if pivot.word not in _PIVOT or (at and tokens[at - 1].word in ("AS", ".")):  # a name
            continue
        if not (parts := _parts(tokens[at + 1 :], pivot.depth)):
            continue
        source, columns = parts
        for column in columns:
            own = [token for token in column if token.depth == pivot.depth]
            listed = next((token for token in own if token.word == "IN"), None)
            start, end = column[0].start, column[-1].end
            expression = text[start : listed.start if listed else end]
            if listed is None:
                table = text[source[0].start : source[-1].end]
                query = f"SELECT v::VARCHAR FROM (SELECT DISTINCT ({expression}) AS v FROM {table})"
                query += " ORDER BY v"
            elif next((t.word for t in column if t.start > listed.end and t.word != "("), "") in (
                _BEGINS_QUERY
            ):
                query = f"SELECT #1::VARCHAR FROM {text[listed.end : end]}"
            else:
                continue
            for tables in _with_clauses(text, tokens[:at], pivot.depth):
                query = f"{tables} FROM ({query})"
            yield _Gap(start, end, expression, query)


def _parts(after: list[Token], depth: int) -> tuple[list[Token], list[list[Token]]] | None:
    """Return the tokens of a PIVOT's table and of each of its columns, given those after the word.

    There are none if it has no ON, or is the standard PIVOT (… FOR … IN …), which has its lists.
    """
    inside = list(takewhile(lambda token: token.depth >= depth, after))
    bracket = takewhile(lambda token: token.depth > depth, inside[1:])
    if any((token.word, token.depth) == ("FOR", depth + 1) for token in bracket):
        return None
    on = end = 0
    for end, token in enumerate([*inside, Token("UNION", 0, 0, depth)]):
        # A join in the table has an ON or a USING of its own.
        if token.depth == depth and token.word == "ON":
            on = end
        elif token.depth == depth and token.word in _AFTER_ON and (on or token.word != "USING"):
            break
    columns: list[list[Token]] = [[]]
    for token in inside[on + 1 : end]:
        if (token.word, token.depth) == (",", depth):
            columns.append([])
        else:
            columns[-1].append(token)
    return (inside[:on], [column for column in columns if column]) if on else None


def _with_clauses(text: str, before: list[Token], depth: int) -> Iterator[str]:
    """Yield the WITH tables that a place can see, as clauses, the innermost first.

    `before` has the tokens up to the place, which lies inside `depth` brackets.
    """
    for level in range(depth, -1, -1):
        group = takewhile(lambda token: token.depth >= level, reversed(before))  # noqa: B023
        own = [token for token in group if token.depth == level][::-1]
        end = None
        for first, second, third, following in zip(own, own[1:], own[2:], [*own[3:], None]):  # noqa: B905
            if first.word in ("AS", "MATERIALIZED") and (second.word, third.word) == ("(", ")"):
                end = third.end
                if following is None or following.word != ",":
                    break
        if end and own[0].word == "WITH":
            yield text[own[0].start : end]
