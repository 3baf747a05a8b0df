"""The answer to a user's query, as rows or as Arrow."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any

import duckdb

from catalog.errors import InputError
from data_schema.contents import Row
from data_schema.runtime.progress import elapsed_time
from data_schema.views import literal
from queries.rows import Rows
from queries.rows.fields import Field
from queries.sql.connection import Connection, interruptible
from queries.sql.parameters import Parameters
from queries.sql.tokens import identifier

if TYPE_CHECKING:
    import pyarrow as pa

Cursors = Callable[[], AbstractContextManager[Connection]]

MAX_NESTING = 30
# Arrow would garble these, or hand over what Parquet cannot hold.
_NOT_IN_PARQUET = re.compile(r"\b(?:BIGNUM|BIT|INTERVAL|UHUGEINT|UNION)\b")


def _nesting(sql_type: str) -> int:
    """Return the greatest depth to which lists and structs lie inside each other in a SQL type.

    >>> _nesting("STRUCT(a INTEGER[], b INTEGER[][])[]")
    4
    """
    open_depths = [0]  # for each open bracket, the deepest type inside it so far
    depth = 0
    for character in re.sub(r'"[^"]*"|\'[^\']*\'', "", sql_type):
        if character == "(":
            open_depths.append(0)
        elif character == ",":
            open_depths[-1], depth = max(open_depths[-1], depth), 0
        elif character == ")":
            depth = max(open_depths.pop(), depth) + 1
        elif character == "[":
            depth += 1
    return depth


@contextmanager
def running(cursor: Cursors, text: str, parameters: Parameters) -> Iterator[Connection]:
    """Yield a cursor with a statement's result."""
    with cursor() as connection:
        with elapsed_time("Running"):
            interruptible(connection, connection.execute, text, parameters)
        yield connection


class Query:
    """The answer to one SELECT, whose views are ready. It runs anew each time that it is read.

    `cursor` gives a cursor to run it on, and `errors` makes DuckDB's errors ours.
    """

    def __init__(
        self,
        text: str,
        parameters: Parameters,
        cursor: Cursors,
        errors: Callable[[], AbstractContextManager[None]],
    ) -> None:
        self._text, self._parameters = text, parameters
        self._cursor, self._our_errors = cursor, errors

    def arrow(self) -> pa.Table:
        started = running(self._cursor, self._text, self._parameters)
        with self._our_errors(), started as result, warnings.catch_warnings():
            # DuckDB 2 advises a relation, but in DuckDB 1 those with parameters differ.
            warnings.filterwarnings("ignore", "Arrow output on a DB-API result")
            return interruptible(result, result.to_arrow_table)

    def rows(self, notes: tuple[str, ...]) -> Rows:
        """Return the result as a stream, with values as SQL gives them."""
        if max(map(_nesting, self._types.values())) > MAX_NESTING:
            raise InputError(
                f"A value of this query is nested over the limit of {MAX_NESTING} levels. "
                "Flatten it, or cast it to VARCHAR."
            )
        fields = tuple(Field(name, "sql") for name in self._types)
        return Rows(fields, self._iterate, self._count, notes, reader=self._reader)

    def _execute(self, outer: str = "FROM query($1)") -> AbstractContextManager[Connection]:
        """Run `outer`, in which query($1) stands for the user's query, as `running` does."""
        # As a table function, the query also gets distinct names for its columns.
        return running(self._cursor, outer, [self._text])

    @cached_property
    def _types(self) -> dict[str, str]:
        """The SQL type of each column of the result, by its name."""
        with self._our_errors(), self._execute("DESCRIBE FROM query($1)") as result:
            return {name: type_ for name, type_, *_ in result.fetchall()}

    def _iterate(self) -> Iterator[Row]:
        with self._streaming(), self._execute() as result:
            while batch := interruptible(result, result.fetchmany, 2048):
                yield from (dict(zip(self._types, values, strict=True)) for values in batch)

    def _count(self) -> int:
        with self._our_errors(), self._execute("SELECT count(*) FROM query($1)") as result:
            return int(result.fetchall()[0][0])

    def _reader(self) -> pa.RecordBatchReader:
        """Return the result as a stream of Arrow batches. What Parquet cannot hold becomes text."""
        import pyarrow as pa

        columns = []
        for place, (name, type_) in enumerate(self._types.items(), 1):
            cast = "::VARCHAR" if _NOT_IN_PARQUET.search(type_) else ""
            if type_ == '"NULL"':  # DuckDB 2's type for a bare NULL, which in DuckDB 1 is INTEGER
                cast = "::INTEGER"
            columns.append(f"#{place}{cast} AS {identifier(name)}")
        # DuckDB 2 streams Arrow only from a relation, and DuckDB 1 only if that has no parameters.
        outer = f"SELECT {', '.join(columns)} FROM query({literal(self._text)})"

        def stream() -> Iterator[Any]:
            with self._streaming(), self._cursor() as cursor:
                with elapsed_time("Running"):
                    reader = interruptible(cursor, cursor.sql(outer).to_arrow_reader, 1 << 17)
                yield reader.schema
                while (batch := interruptible(cursor, next, reader, None)) is not None:
                    yield batch

        batches = stream()
        return pa.RecordBatchReader.from_batches(next(batches), batches)

    @contextmanager
    def _streaming(self) -> Iterator[None]:
        """Let a stream be read, and raise a failure midway with its cause.

        DuckDB now and then reports only that the failing thread interrupted the others, and Arrow
        passes any error on as an OSError. The same query, not streamed, raises the real one.
        """
        with self._our_errors():
            try:
                yield
            except (duckdb.InterruptException, OSError):
                with self._execute("SELECT max(hash(COLUMNS(*))) FROM query($1)") as result:
                    result.fetchall()
                raise
