"""Scripts, run over one connection that keeps the user's macros, views, tables and variables."""

import re
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING, Any

from catalog.errors import InputError
from queries.files import Files
from queries.sql.checked_views import EXPLAIN, OUR_NAMES, CheckedViews
from queries.sql.connection import Connection, connect, our_errors, set_up
from queries.sql.dot_commands import SETTINGS, check_dot_command, describing_query, values_query
from queries.sql.guard import check_select, check_syntax
from queries.sql.inspection import InspectedQuery, inspect_query
from queries.sql.parameters import Parameters, check_shared, plain_parameters, share_of
from queries.sql.pipes import PipeCopies
from queries.sql.pivots import with_in_lists
from queries.sql.query import Query, running
from queries.sql.statements import Statement, statements_of
from queries.sql.tokens import identifier

if TYPE_CHECKING:
    import pyarrow as pa

Notes = tuple[str, ...]

# An error then has its position, from which we point into the user's own text.
_SETTINGS = ("SET errors_as_json = true",)
_UNHASHED = "The files were not hashed, so a damaged one could give wrong rows."


def has_answer(statement: Statement) -> bool:
    if statement.verb == "dot":
        return statement.name not in SETTINGS
    return statement.verb in ("query", "explain")


class Session:
    """A connection for users' SQL. Each statement hashes the files that it reads, every time.

    An answer must be read before the next statement runs, since that changes the views.
    """

    def __init__(self, files: Files, *, unchecked: bool = False) -> None:
        self.files, self._unchecked = files, unchecked
        self.definitions: dict[tuple[str, str], InspectedQuery] = {}
        self._database = connect(_SETTINGS)
        self._views = CheckedViews(files, self._database, hashed=not unchecked)
        self._pipes = PipeCopies()

    def checked(
        self, script: str, file: str | None = None, parameters: Parameters = None
    ) -> list[Statement]:
        """Return the statements of a script, once all have passed the guard. None has run."""
        statements = statements_of(script, file)
        with our_errors(users_sql=True):
            placeholders = [self._check(statement) for statement in statements]
        check_shared(parameters, placeholders)
        self._pipes = PipeCopies()
        return statements

    def run(
        self, statement: Statement, parameters: Parameters = None
    ) -> tuple[Query | None, Notes]:
        """Run a checked statement. Return its answer, if it has one, and the notes on it."""
        try:
            with self._errors(statement):
                return self._run(statement, parameters)
        except KeyboardInterrupt:
            self._database.interrupt()
            self._views.forget()  # it may have come between two steps of changing a view
            raise

    def _check(self, statement: Statement) -> set[str]:
        """Refuse a statement that could write or replace what is ours. Return its placeholders."""
        if statement.verb == "dot":
            check_dot_command(statement)
            return set()
        check_syntax(self._database, statement)  # it refuses a view or a macro with no IN list
        if statement.verb in ("create", "drop") and statement.kind != "variable":
            self._check_name(statement)
        if statement.verb == "drop":
            return set()

        def any_value(text: str) -> list[str]:
            check_select(self._database, text)
            return [""]

        try:
            query = with_in_lists(statement.query, any_value)
            check_select(self._database, query)
        except InputError as error:
            raise statement.error(str(error)) from None
        return self._placeholders(query)

    def _check_name(self, statement: Statement) -> None:
        name = statement.name.lower()
        if name in OUR_NAMES:
            cure = "Choose another name." if statement.verb == "create" else "It stays."
            raise statement.error(f"{name} is the catalog's own, and SQL here is read-only. {cure}")
        # Our views and macros would call the user's function in place of DuckDB's.
        built_in = "SELECT 1 FROM duckdb_functions() WHERE internal AND lower(function_name) = ?"
        is_macro = statement.verb == "create" and statement.kind.startswith("macro")
        if is_macro and self._database.execute(built_in, [name]).fetchall():
            raise statement.error(f"DuckDB has a function {name}. Choose another name.")

    def _run(self, statement: Statement, parameters: Parameters) -> tuple[Query | None, Notes]:
        if statement.verb == "drop":
            self._drop(statement)
            return None, ()
        if statement.verb == "dot":
            text = describing_query(statement, self.files.manifest, self.definitions)
            if self.definitions:  # to describe a user's view, DuckDB opens the files below it
                text = self._prepared(statement, text, None).text
            return self._answer(statement, text), ()

        def values_of(text: str) -> list[str]:
            query = self._prepared(statement, text, parameters)
            return [v for (v,) in self._fetched(statement, query, query.text) if v is not None]

        text = with_in_lists(statement.query, values_of)
        if statement.runs_later:
            query = self._inspected(text, parameters)  # its files are hashed when it is used
        else:
            query = self._prepared(statement, text, parameters)
        notes = (*query.notes, *([_UNHASHED] if self._unchecked else []))
        if statement.verb == "query":
            return self._answer(statement, query.text, query), notes
        if statement.verb == "create":
            self._create(statement, query)
            return None, notes
        plans = self._fetched(statement, query, statement.head + query.text)
        return self._answer(statement, values_query(("explain_key", "explain_value"), plans)), notes

    def _inspected(self, text: str, parameters: Parameters) -> InspectedQuery:
        """Return what is found out about a SELECT, with no file of the catalog in the views."""
        check_select(self._database, text)
        self._views.define(text)
        self._views.clear()
        parameters = share_of(parameters, self._placeholders(text))
        return inspect_query(
            self._database, text, parameters, self.files.manifest, self.definitions, self._pipes
        )

    def _prepared(self, statement: Statement, text: str, parameters: Parameters) -> InspectedQuery:
        """Return what `_inspected` does, once the views hold the checked files that it reads."""
        query = self._inspected(text, parameters)
        with self._errors(statement, query, EXPLAIN + query.text):
            self._views.prepare(query)
        return query

    def _fetched(self, statement: Statement, query: InspectedQuery, text: str) -> list[Any]:
        """Run a text that was made from a prepared query, and return all its rows."""
        with (
            self._errors(statement, query, text),
            running(self._cursor, text, query.parameters) as rows,
        ):
            return rows.fetchall()

    def _answer(
        self, statement: Statement, text: str, query: InspectedQuery | None = None
    ) -> Query:
        parameters = query.parameters if query else None
        return Query(text, parameters, self._cursor, lambda: self._errors(statement, query))

    def _create(self, statement: Statement, query: InspectedQuery) -> None:
        kind, name = statement.kind, statement.name.lower()
        if kind == "variable":  # it would belong to one cursor, so a table keeps it for all
            self._database.execute("CREATE SCHEMA IF NOT EXISTS variables")
            text = f"CREATE OR REPLACE TABLE variables.{identifier(name)} AS {query.text}"
        else:
            text = statement.head + query.text.removeprefix("SELECT " if kind == "macro" else "")
        if len(self._database.extract_statements(text)) != 1:
            raise statement.error("This does not read as one statement. Write it more plainly.")
        self._fetched(statement, query, text)
        if " IF NOT EXISTS " not in statement.head or (kind, name) not in self.definitions:
            earlier = {key: other.source for key, other in self.definitions.items()}
            source = query.source._replace(
                names=statement.names, earlier=earlier if kind == "table" else None
            )
            self.definitions[kind, name] = query._replace(source=source)
        if kind == "variable":
            self._set_variables(self._database)

    def _drop(self, statement: Statement) -> None:
        kind, name = statement.kind, statement.name.lower()
        if kind == "macro" and ("macro table", name) in self.definitions:
            kind = kind if (kind, name) in self.definitions else "macro table"
        verb = "RESET" if kind == "variable" else "DROP"
        self._database.execute(f"{verb} {kind} {statement.head}")
        self.definitions.pop((kind, name), None)

    def _placeholders(self, query: str) -> set[str]:
        if not re.search(r"[?$]", query):
            return set()
        return {n.lower() for n in self._database.extract_statements(query)[0].named_parameters}

    def _set_variables(self, connection: Connection) -> None:
        for name in (identifier(name) for kind, name in self.definitions if kind == "variable"):
            connection.execute(f"SET VARIABLE {name} = (FROM variables.{name})")

    @contextmanager
    def _cursor(self) -> Iterator[Connection]:
        """Yield a cursor that has the variables. Leaving the context stops the work on it."""
        with self._database.cursor() as connection:
            try:
                set_up(connection, _SETTINGS)
                self._set_variables(connection)
                yield connection
            finally:
                connection.interrupt()  # after Ctrl-C its threads go on, and closing would wait

    def _errors(
        self, statement: Statement, query: InspectedQuery | None = None, ran: str | None = None
    ) -> AbstractContextManager[None]:
        """Return a context that makes DuckDB's errors ours, and points at their place.

        Their positions count in the text that `ran`, which by default is the query's.
        """

        def where(message: str, position: int | None) -> str:
            place = None
            if query and position is not None:
                text = ran or query.text
                start = len(text.encode()[:position].decode(errors="ignore"))
                # Inside a macro or a view, a position counts in that one's text, not in this.
                is_sure = _first_word(text[start:]) in message.lower() or not query.has_inner_text
                place = statement.place_of(text, start) if is_sure else None
            is_alone = statement.text.strip() == statement.script.strip(" \n\r;")
            return "" if place is None and is_alone else statement.pointer(place or 0)

        cures = query.cures if query else ()
        return our_errors(
            users_sql=True, reword=self._pipes.in_users_words, cures=cures, where=where
        )


def _first_word(text: str) -> str:
    return re.split(r"[^\w]", text.lstrip("'\""))[0].lower() or text[:1]


def script_table(
    files: Files, script: str, parameters: Parameters, *, unchecked: bool
) -> "pa.Table":
    """Run a script that has one answer, and return that answer. Each note is a warning."""
    session, parameters = Session(files, unchecked=unchecked), plain_parameters(parameters)
    statements = session.checked(script, None, parameters)
    for statement in statements:
        if statement.verb == "dot" and statement.name in SETTINGS:
            raise statement.error(f".{statement.name} is for the terminal. Leave it out.")
    if (count := sum(map(has_answer, statements))) != 1:
        raise InputError(
            f"Give one SQL query, such as 'FROM degrees', with any definitions that it needs; "
            f"this text has {count}. Definitions last for one call."
        )
    said: set[str] = set()
    for statement in statements:
        query, notes = session.run(statement, parameters)
        for note in notes:
            if note not in said:
                warnings.warn(note, stacklevel=3)
        said.update(notes)
        if query:
            table = query.arrow()
    return table
