"""What is found out about a user's query before it is planned."""

from collections.abc import Mapping
from typing import NamedTuple

from data_schema.macros import MACROS, TABLE_MACROS
from data_schema.manifest import Manifest
from data_schema.tables import FORMS, TABLEAUX
from queries.sql.cautions import code_notes, reach_notes
from queries.sql.connection import Connection
from queries.sql.lineage import Lineage, Source
from queries.sql.named_files import NamedFile, named_files, unhashed_note
from queries.sql.parameters import Parameters
from queries.sql.parse_trees import names_in, nodes_of, plain_limit, tree_of
from queries.sql.pipes import PipeCopies


class InspectedQuery(NamedTuple):
    """A query that can be run many times, for as long as `pipes` is kept."""

    source: Source
    limit: int | None  # its LIMIT, if it only filters the rows of one view in their order
    asked: dict[str, dict[str, int]]  # as `CheckedViews.clear` takes it
    notes: tuple[str, ...]
    cures: tuple[str, ...]  # those of the notes that may explain an error
    pipes: PipeCopies
    files: list[NamedFile]  # those that it names, and those that its definitions do
    has_inner_text: bool  # whether it uses a macro, or something that the user has defined

    @property
    def text(self) -> str:
        return self.source.text

    @property
    def parameters(self) -> Parameters:
        return self.source.parameters


# The user's macros, views, tables and variables, by kind and name.
Definitions = Mapping[tuple[str, str], InspectedQuery]


def inspect_query(
    connection: Connection,
    text: str,
    parameters: Parameters,
    manifest: Manifest,
    own: Definitions,
    pipes: PipeCopies,
) -> InspectedQuery:
    """Copy the pipes that one SELECT reads, and find what its author should be told."""
    nodes = nodes_of(tree_of(connection, text))
    names = names_in(nodes)
    used = {name: query for (_, name), query in own.items() if name in names}
    readers = [name for name, query in used.items() if query.files]
    files = named_files(nodes, parameters, connection, readers)
    text, parameters = pipes.put_in(text, parameters, files)
    if pipes:
        nodes = nodes_of(tree_of(connection, text))
        files = named_files(nodes, parameters, connection, readers)
    files += [file for query in used.values() for file in query.files]
    source = Source(text, parameters, nodes)
    lineage = Lineage(connection, source, {key: query.source for key, query in own.items()})
    cures = code_notes(lineage)
    notes = (*cures, *reach_notes(lineage, manifest), *unhashed_note(files), *pipes.notes)
    limit = None if used else plain_limit(nodes)  # a macro of the user's may hide a subquery
    has_inner_text = bool(used) or any(macro.name in names for macro in MACROS + TABLE_MACROS)
    return InspectedQuery(
        source, limit, _asked(lineage), notes, cures, pipes, files, has_inner_text
    )


def _asked(lineage: Lineage) -> dict[str, dict[str, int]]:
    """Return the whole numbers that a query equates columns with, by table and column."""
    asked: dict[str, dict[str, int]] = {}
    for ours, operator, other, _ in lineage.comparisons:
        view = lineage.views.get(ours.source[0]) if ours.source else None
        if view and operator == "=" and len(other.values) == 1 and isinstance(other.values[0], int):
            table = FORMS.name if view == TABLEAUX.name else view
            asked.setdefault(table, {})[str(ours.column)] = int(other.values[0])
    return asked
