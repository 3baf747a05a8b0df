"""What is done with a user's query before it is planned, whichever way it comes in."""

from typing import NamedTuple

from data_schema.manifest import Manifest
from queries.sql.cautions import code_notes, reach_notes
from queries.sql.connection import Connection
from queries.sql.lineage import Lineage
from queries.sql.named_files import named_files, unhashed_note
from queries.sql.parameters import Parameters
from queries.sql.parse_trees import nodes_of, plain_limit, tree_of
from queries.sql.pipes import PipeCopies


class Inspected(NamedTuple):
    """A query that can be run many times, for as long as `pipes` is kept."""

    text: str
    parameters: Parameters
    limit: int | None
    notes: tuple[str, ...]
    cures: tuple[str, ...]  # those of the notes that may explain an error
    pipes: PipeCopies


def inspected(
    connection: Connection, text: str, parameters: Parameters, manifest: Manifest
) -> Inspected:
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
    return Inspected(text, parameters, plain_limit(nodes), notes, cures, pipes)
