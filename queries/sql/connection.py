"""In-memory DuckDB connections, and their errors as ours."""

import json
import re
import tempfile
import uuid
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

import duckdb

from catalog.errors import InputError
from data_schema.errors import CatalogError
from data_schema.tables import TABLES, Table

Connection = duckdb.DuckDBPyConnection
_T = TypeVar("_T")

TOO_DEEP = "The SQL is nested too deeply. Write it with fewer levels of brackets."
_TYPES_DIFFER = re.compile("Conversion Error|Cannot (compare|mix|deduce)|No function matches")
_USER_ERRORS = (duckdb.ProgrammingError, duckdb.DataError, duckdb.NotSupportedError)


def connect(statements: Iterable[str] = ()) -> Connection:
    """Return a connection that has run these. It loads no extension."""
    connection = duckdb.connect(
        config={
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            "python_enable_replacements": False,
            # By default DuckDB would spill into the working folder.
            "temp_directory": str(Path(tempfile.gettempdir(), f"cvforms-{uuid.uuid4().hex}")),
        }
    )
    set_up(connection, statements)
    return connection


def set_up(connection: Connection, statements: Iterable[str]) -> None:
    """Turn off the progress bar of a connection or a cursor, and run these on it."""
    # In a Jupyter kernel without ipywidgets there is no bar, and DuckDB 2 refuses to set it.
    with suppress(duckdb.InvalidInputException):
        connection.execute("PRAGMA disable_progress_bar")
    for statement in statements:
        connection.execute(statement)


def interruptible(connection: Connection, work: Callable[..., _T], *arguments: Any) -> _T:
    """Return what a call on a connection returns, and stop its query at Ctrl-C.

    The call runs in a thread of its own, because Arrow's reader and DuckDB 2 can miss the signal.
    """
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(work, *arguments)
        try:
            return future.result()
        finally:
            while not future.done():
                connection.interrupt()
                wait([future], 0.05)


def tuple_batches(result: Connection) -> Iterator[list[Any]]:
    """Yield the rows of a result as lists of tuples."""
    return iter(lambda: result.fetchmany(2048), [])


@contextmanager
def our_errors(
    *,
    users_sql: bool = False,
    reword: Callable[[str], str] = str,
    cures: Sequence[str] = (),
    where: Callable[[str, int | None], str] = lambda message, position: "",
) -> Iterator[None]:
    """Turn DuckDB's errors into ours, and its report of Ctrl-C into KeyboardInterrupt.

    An error about types that do not fit gains the first of `cures`. One in users' SQL gains
    what `where` returns for its message and its position, which is in bytes.
    """
    try:
        yield
    except RuntimeError as error:
        if "interrupted" in str(error).lower():
            raise KeyboardInterrupt from None
        if isinstance(error, RecursionError):
            raise InputError(TOO_DEEP) from None
        raise
    except duckdb.Error as error:
        text, position = _cause(str(error))
        message = " ".join(re.split(r"\n\s*\n|\n\s*Candidate functions", reword(text))[0].split())
        for name, table in TABLES.items():
            if f"table with name {name} does not exist" in message.lower():
                raise _not_built(table) from None
        if users_sql and isinstance(error, _USER_ERRORS):
            lines = (message, where(message, position), _cure(message, cures))
            raise InputError("\n".join(filter(None, lines))) from None
        raise CatalogError(
            f"{message}\nIf a file is at fault, `cvforms verify` names it."
        ) from error


def _cure(message: str, cures: Sequence[str]) -> str:
    """Return what to do about an error in users' SQL, or nothing if we cannot tell."""
    if missing := re.search(r'column "(\w+)" not found', message):
        homes = [t.name for t in TABLES.values() for c in t.columns if c.name == missing[1]]
        return f"The column {missing[1]} is in {', '.join(homes)}." if homes else ""
    if "the expression has side effects" in message:  # a macro of ours may call error()
        return "Repeat the expression, or name it in a subquery or a WITH table."
    if cures and _TYPES_DIFFER.search(message):
        return cures[0]
    if re.search(r"regexp_full_match\(\w+\[\]", message):  # how our macros check a code
        return "A macro takes a code, such as '2233'. code_of makes one of a list of entries."
    return ""


def _cause(report: str) -> tuple[str, int | None]:
    """Return the message of DuckDB's report, and its position if the report is JSON and has one."""
    report = report.rpartition("closed pending query result\nError: ")[2]
    try:
        details = json.loads(report[report.index('{"') :])
        message = f"{details['exception_type']} Error: {details['exception_message']}"
    except (ValueError, KeyError):
        return report, None
    return message, int(details["position"]) if "position" in details else None


def _not_built(table: Table) -> CatalogError:
    """Return the error for a table that the catalog lacks, with the command that adds it."""
    name = table.name
    if table.flag:
        cure = f"`cvforms build 1 {table.flag}` adds it, and leaves the bound as it is"
    else:
        cure = "`cvforms build --upgrade` adds it, and changes the fingerprint"
    return CatalogError(
        f"The table {name} is not built. `cvforms {name} N` does without it.\n"
        f"In a catalog of your own, {cure}."
    )
