"""What is checked and found out about a user's query before it is planned."""

import json
import re
from typing import NamedTuple

from catalog.errors import InputError, for_caller
from data_schema.manifest import Manifest
from data_schema.tables import FORMS, TABLEAUX
from queries.sql.cautions import code_notes, reach_notes
from queries.sql.connection import Connection
from queries.sql.lineage import Lineage
from queries.sql.named_files import named_files, unhashed_note
from queries.sql.parameters import Parameters
from queries.sql.parse_trees import nodes_of, plain_limit, tree_of
from queries.sql.pipes import PipeCopies


class InspectedQuery(NamedTuple):
    """A query that can be run many times, for as long as `pipes` is kept."""

    text: str
    parameters: Parameters
    limit: int | None
    asked: dict[str, dict[str, int]]  # as `CheckedViews.clear` takes it
    notes: tuple[str, ...]
    cures: tuple[str, ...]  # those of the notes that may explain an error
    pipes: PipeCopies


def inspect_query(
    connection: Connection, text: str, parameters: Parameters, manifest: Manifest
) -> InspectedQuery:
    """Copy the pipes that one SELECT reads, and find what its author should be told."""
    nodes = nodes_of(tree_of(connection, text))
    files, pipes = named_files(nodes, parameters, connection), PipeCopies()
    text, parameters = pipes.put_in(text, parameters, files)
    if pipes:
        nodes = nodes_of(tree_of(connection, text))
        files = named_files(nodes, parameters, connection)
    lineage = Lineage(connection, text, parameters, nodes)
    cures = code_notes(lineage)
    notes = (*cures, *reach_notes(lineage, manifest), *unhashed_note(files), *pipes.notes)
    return InspectedQuery(
        text, parameters, plain_limit(nodes), _asked(lineage), notes, cures, pipes
    )


# A SELECT can call these. The first two write files, and the others run text that we cannot see.
_WRITERS = re.compile(
    r'"function_name":"(enable_logging|enable_profiling|query|json_execute_serialized_sql)"',
    re.IGNORECASE,
)


def check_read_only(connection: Connection, query: str) -> None:
    """Refuse all but one SELECT.

    DuckDB's own read-only mode still lets COPY overwrite files.
    """
    if re.search("[\ud800-\udfff]", query):
        raise InputError("The SQL holds bytes that are not UTF-8. Save it as UTF-8.")
    if control := re.search("[\0\x1b]", query):  # DuckDB would drop all that follows a NUL
        line = query.count("\n", 0, control.start()) + 1
        what = "a NUL character" if control[0] == "\0" else "a terminal's colour code"
        raise InputError(f"The SQL has {what} on line {line}. Save it again as plain text.")
    tree = tree_of(connection, query)
    if tree.startswith('{"error":true'):
        answer = json.loads(tree)
        if answer["error_type"] == "parser":
            line = query[: int(answer.get("position", len(query)))].count("\n") + 1
            curly = " Use straight quotes." if re.search("[‘’“”]", query) else ""
            raise InputError(
                f"The SQL has an error on line {line}: {answer['error_message']}.{curly}"
            )
        saving = for_caller(terminal="use --output", python="write the table that it gives")
        raise InputError(
            "SQL here is read-only: give a SELECT, DESCRIBE or SUMMARIZE "
            f"(a PIVOT needs its IN list). To save rows, {saving}."
        )
    if (count := len(connection.extract_statements(query))) != 1:
        raise InputError(f"Give one SQL query, such as 'FROM degrees'; this text has {count}.")
    if writer := _WRITERS.search(tree):
        raise InputError(f"SQL here is read-only, and {writer[1]}() could write. Leave it out.")
    if "\ufffd" in tree:
        raise InputError("The SQL is not UTF-8, and holds a letter beyond ASCII. Save it as UTF-8.")


def _asked(lineage: Lineage) -> dict[str, dict[str, int]]:
    """Return the whole numbers that a query equates columns with, by table and column."""
    asked: dict[str, dict[str, int]] = {}
    for ours, operator, other, _ in lineage.comparisons:
        view = lineage.views.get(ours.source[0]) if ours.source else None
        if view and operator == "=" and len(other.values) == 1 and isinstance(other.values[0], int):
            table = FORMS.name if view == TABLEAUX.name else view
            asked.setdefault(table, {})[str(ours.column)] = int(other.values[0])
    return asked
