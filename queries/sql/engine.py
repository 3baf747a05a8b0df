"""A read-only SQLAlchemy engine over a catalog's views."""

import warnings
from functools import partial
from typing import Any, Self

import duckdb
import sqlalchemy as sa

from data_schema.errors import CatalogError
from queries.files import Files
from queries.sql.checked_views import CheckedViews
from queries.sql.connection import connect, our_errors
from queries.sql.guard import check_engine_query
from queries.sql.inspection import inspect_query
from queries.sql.parameters import Parameters, plain_parameters
from queries.sql.pipes import PipeCopies


class _CheckingConnection:
    """A DuckDB connection that checks the files of each query before it runs it.

    It lies below SQLAlchemy's events, because some libraries go round those to the raw connection.
    """

    def __init__(self, files: Files) -> None:
        self._connection, self._manifest = connect(), files.manifest
        self._views = CheckedViews(files, self._connection, shared=True)
        self._views.clear()
        self._pipes: list[PipeCopies] = []  # a relation may read them at any later time

    def __getattr__(self, name: str) -> Any:
        attribute = getattr(self._connection, name)
        if name in ("sql", "query", "from_query"):
            return partial(self._relation, attribute)
        return attribute

    def execute(self, query: str, parameters: Parameters = None) -> Self:
        self._connection.execute(*self._prepare(query, parameters, runs_now=True))
        return self

    def executemany(self, query: str, parameters: Any = None) -> Self:
        """Run it on stand-ins: views that fit one set of parameters need not fit the next."""
        self._views.clear()
        self._connection.executemany(query, parameters)
        return self

    def _relation(self, method: Any, query: str, params: Parameters = None, **options: Any) -> Any:
        """Return DuckDB's relation for a query, which runs later, with its files checked now."""
        query, params = self._prepare(query, params, runs_now=False)
        return method(query, params=params, **options)

    def _prepare(
        self, text: str, parameters: Parameters, *, runs_now: bool
    ) -> tuple[str, Parameters]:
        """Return the query and parameters to run, once the views hold the files that it reads."""
        statements = self._connection.extract_statements(text)
        if [statement.type for statement in statements] != [duckdb.StatementType.SELECT]:
            if statements:
                self._views.clear()
            return text, parameters
        # On a cursor of its own, a failure cannot abort the user's transaction.
        with our_errors(users_sql=True), self._connection.cursor() as aside:
            select = statements[0].query
            query = inspect_query(aside, select, parameters, self._manifest, {}, PipeCopies())
        if query.pipes:
            self._pipes.append(query.pipes)
        for note in query.notes:
            warnings.warn(note, stacklevel=1)
        self._views.prepare(query if runs_now else query._replace(limit=None))
        return query.text, query.parameters


def read_only_engine(files: Files) -> sa.Engine:
    """Return an engine whose connections have the views, and whose statements pass the guard."""
    try:
        from duckdb_sqlalchemy import ConnectionWrapper
    except ModuleNotFoundError as error:
        raise CatalogError(
            "Catalog.engine needs duckdb-sqlalchemy, which is installed only up to Python 3.14, "
            "because it requires DuckDB 1. Use such a Python, or Catalog.sql(query).to_pandas()."
        ) from error
    engine = sa.create_engine(
        "duckdb:///:memory:",
        creator=lambda: ConnectionWrapper(_CheckingConnection(files)),
        poolclass=sa.QueuePool,
    )
    judge = connect()

    @sa.event.listens_for(engine, "before_cursor_execute", retval=True)
    def guard(
        connection: object, cursor: object, statement: str, values: Parameters, *rest: object
    ) -> tuple[str, Parameters]:
        values = plain_parameters(values)
        with our_errors(users_sql=True), judge.cursor() as parser:
            check_engine_query(parser, statement)
        return statement, values

    return engine
