"""The guard, which lets nothing run that could write a file.

DuckDB's own read-only mode still lets COPY overwrite files.
"""

import json
import re

from catalog.errors import InputError
from queries.sql.connection import Connection
from queries.sql.parse_trees import tree_of
from queries.sql.statements import Statement, check_characters, read_only_message

# A SELECT can call these. The first two write files, and the others run text that we cannot see.
_WRITERS = re.compile(
    r'"function_name":"(enable_logging|enable_profiling|query|json_execute_serialized_sql)"',
    re.IGNORECASE,
)
# In DuckDB 2, a WITH table may be a COPY, an INSERT or the like.
_NOT_A_SELECT = re.compile(r'"type":"(?!(SELECT|SET_OPERATION|CTE|RECURSIVE_CTE)_NODE)\w+_NODE"')


def check_syntax(connection: Connection, statement: Statement) -> None:
    """Refuse a statement that DuckDB cannot parse, and point at the place."""
    text = statement.text
    if not (error := _parser_error(tree_of(connection, text))):
        return
    # DuckDB 1 counts the place in characters, and DuckDB 2 in bytes. In ASCII they agree.
    in_ascii = re.sub(r"[^\0-\x7f]", lambda other: " " if other[0].isspace() else "x", text)
    position = (_parser_error(tree_of(connection, in_ascii)) or error).get("position", 0)
    place = min(int(position), len(text))
    cause = " ".join(error["error_message"].split("\n\n")[0].split()).rstrip(".")
    curly = " Use straight quotes." if re.search("[‘’“”]", text) else ""
    raise statement.error(
        f"The SQL has an error on line {statement.line(place)}: {cause}.{curly}", place
    )


def check_select(connection: Connection, query: str, refusal: str | None = None) -> None:
    """Refuse all but one SELECT that calls nothing that writes."""
    tree = tree_of(connection, query)
    if tree.startswith('{"error":true') or _NOT_A_SELECT.search(tree):
        raise InputError(refusal or read_only_message())
    if (count := len(connection.extract_statements(query))) != 1:
        raise InputError(f"Give one SQL query, such as 'FROM degrees'; this text has {count}.")
    if writer := _WRITERS.search(tree):
        raise InputError(f"SQL here is read-only, and {writer[1]}() could write. Leave it out.")
    if "\ufffd" in tree:
        raise InputError("The SQL is not UTF-8, and holds a letter beyond ASCII. Save it as UTF-8.")


def check_engine_query(connection: Connection, query: str) -> None:
    """Refuse all but one SELECT, which is what the SQLAlchemy engine takes."""
    check_characters(query)
    check_syntax(connection, Statement(query, 0, len(query), None))
    refusal = (
        "The engine is read-only: give a SELECT, DESCRIBE or SUMMARIZE (a PIVOT needs its IN "
        "list). `Catalog.sql` takes scripts too."
    )
    check_select(connection, query, refusal)


def _parser_error(tree: str) -> dict[str, str] | None:
    error = json.loads(tree) if tree.startswith('{"error":true') else {}
    return error if error.get("error_type") == "parser" else None
