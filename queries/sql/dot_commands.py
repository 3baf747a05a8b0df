"""The dot commands, and the answers of those that describe the catalog."""

from collections.abc import Sequence
from difflib import get_close_matches

from catalog.errors import InputError
from data_schema.macros import MACROS, TABLE_MACROS
from data_schema.manifest import Manifest
from data_schema.tables import SQL_TYPES, Table, View
from data_schema.views import literal, relations_of
from queries.sql.inspection import Definitions
from queries.sql.statements import Statement
from queries.sql.tokens import identifier

# Each command with its argument, which is optional if it stands in brackets, and what it does.
DOT_COMMANDS = {
    "help": ("", "List these commands."),
    "tables": ("", "List the views, with their meanings and their numbers of rows."),
    "schema": ("[VIEW]", "List a view's columns, with their types and meanings."),
    "macros": ("[NAME]", "List the macros, each with its meaning and an example."),
    "mode": ("[FORMAT]", "Set the format of the answers, or list the formats."),
    "once": ("FILE", "Write the next answer to a file, in the format of its suffix."),
    "read": ("FILE", "Run the SQL in a file."),
    "timer": ("on|off", "Say how long each statement takes."),
    "quit": ("", "Leave. So do .exit and Ctrl-D."),
}
# These steer the terminal, and have no answer.
SETTINGS = ("mode", "once", "timer", "quit", "exit")


def check_dot_command(statement: Statement) -> None:
    """Refuse an unknown command, and one with too many or too few arguments."""
    name = "quit" if statement.name == "exit" else statement.name
    if name not in DOT_COMMANDS:
        meant = get_close_matches("once" if name == "output" else name, DOT_COMMANDS, 1)
        close = "".join(f" Did you mean .{command}?" for command in meant)
        raise statement.error(f"There is no command .{name}.{close} See .help.")
    argument = DOT_COMMANDS[name][0]
    if statement.query and not argument:
        raise statement.error(f".{name} takes nothing after it.")
    if not statement.query and argument[:1] not in ("", "["):
        raise statement.error(f"Write .{name} {argument}.")


def describing_query(statement: Statement, manifest: Manifest, own: Definitions) -> str:
    """Return the SELECT that answers .help, .tables, .schema or .macros. It reads no data file."""
    name = statement.query.lower()
    if statement.name == "help":
        rows = [(f".{c} {argument}".strip(), does) for c, (argument, does) in DOT_COMMANDS.items()]
        return values_query(("command", "meaning"), rows)
    if statement.name == "macros":
        return _macros(name, own)
    relations = {relation.name: relation for relation in relations_of(manifest)}
    users = {name: kind for kind, name in own if kind in ("view", "table")}
    if statement.name == "tables":
        ours = [(r.name, _row_count(r, manifest), r.description) for r in relations.values()]
        theirs = [(name, None, f"Your own {kind}.") for name, kind in users.items()]
        return values_query(("name", "rows", "meaning"), [*ours, *theirs])
    if name in users:
        return (
            'SELECT column_name AS "column", column_type AS type, NULL::VARCHAR AS meaning '
            f"FROM (DESCRIBE {identifier(name)})"
        )
    if name and name not in relations:
        known = ", ".join([*relations, *users])
        raise InputError(f"This catalog has no view {statement.query}. It has {known}.")
    columns = [
        (relation.name, column.name, SQL_TYPES[column.kind], column.description)
        for relation in ([relations[name]] if name else relations.values())
        for column in relation.columns
    ]
    first = 1 if name else 0
    return values_query(("view", "column", "type", "meaning")[first:], [c[first:] for c in columns])


def values_query(columns: Sequence[str], rows: Sequence[Sequence[str | int | None]]) -> str:
    """Return a SELECT that gives these rows."""

    def cell(value: str | int | None) -> str:
        if isinstance(value, int):
            return f"{value}::BIGINT"
        return "NULL" if value is None else literal(value)

    listed = ", ".join(f"({', '.join(map(cell, row))})" for row in rows)
    return f"FROM (VALUES {listed}) AS t({', '.join(map(identifier, columns))})"


def _row_count(relation: Table | View, manifest: Manifest) -> int:
    return manifest.row_count(relation.source if isinstance(relation, View) else relation)


def _macros(name: str, own: Definitions) -> str:
    rows: list[tuple[str, str, str | None]] = [
        (macro.signature, macro.description, macro.example) for macro in (*MACROS, *TABLE_MACROS)
    ]
    rows += [
        (f"{macro}({', '.join(definition.source.names)})", "Your own macro.", None)
        for (kind, macro), definition in own.items()
        if kind.startswith("macro")
    ]
    if not (rows := [row for row in rows if name in ("", row[0].partition("(")[0])]):
        raise InputError(f"There is no macro {name}. .macros lists them all.")
    return values_query(("macro", "meaning", "example"), rows)
