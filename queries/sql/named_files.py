"""The files that a query names by their paths, beside the views."""

import glob
import os
import re
from collections.abc import Container, Iterator
from contextlib import suppress
from typing import NamedTuple

from data_schema.tables import TABLES
from queries.sql.connection import Connection
from queries.sql.parameters import Parameters, worked_out
from queries.sql.parse_trees import Node, arguments_of, constant_of

_READER = re.compile(r"read_\w+|parquet_scan|sniff_csv|query_table", re.IGNORECASE)
_CATALOG_FILE = re.compile(rf"\b({'|'.join(TABLES)})([/\\]\w+=\d+)+[/\\]part-\d+\.parquet$")


class NamedFile(NamedTuple):
    """A path or a pattern, and the node of the parse tree that gives it."""

    path: str
    node: Node

    def matches(self) -> Iterator[str]:
        """Yield the files that DuckDB would open for it."""
        path = os.path.expanduser(self.path.removeprefix("file://"))  # noqa: PTH111
        if os.path.isdir(path):  # noqa: PTH112, as it never raises
            path = f"{glob.escape(path)}/**"
        found = False
        with suppress(ValueError):  # a NUL
            for match in glob.iglob(path, recursive=True):  # noqa: PTH207
                found = True
                yield match
        if not found:
            yield path


def named_files(
    nodes: list[Node], parameters: Parameters, connection: Connection, readers: Container[str]
) -> list[NamedFile]:
    """Return each file that stands as a table, or as the first argument of a reading function.

    `readers` are the user's macros that read files. Any of their arguments may name one.
    """
    files = []
    for node in nodes:
        if node.get("type") == "BASE_TABLE":
            names = (node.get(key) for key in ("catalog_name", "schema_name", "table_name"))
            if "." in (path := ".".join(filter(None, names))):
                files.append(NamedFile(path, node))
        elif _READER.fullmatch(node.get("function_name", "")):
            for argument in arguments_of(node)[:1]:
                files += _files_in(argument, parameters, connection)
        elif node.get("function_name", "").lower() in readers:
            for argument in arguments_of(node):
                files += _files_in(argument, parameters, connection)
    return files


def unhashed_note(files: list[NamedFile]) -> tuple[str, ...]:
    """Return a note if one of these belongs to a catalog: this one, another or the cache."""
    for file in files:
        for path in file.matches():
            with suppress(ValueError):
                if found := _CATALOG_FILE.search(os.path.realpath(path)):
                    return (
                        f"{file.path} is read by its path and was not hashed, so a damaged file "
                        f"could give wrong rows. The view {found[1]} checks what it reads.",
                    )
    return ()


def _files_in(node: Node, parameters: Parameters, connection: Connection) -> list[NamedFile]:
    """Return the files that an argument names: a path, a list of paths, or an expression."""
    if node.get("function_name") == "list_value":
        items = arguments_of(node)
        return [file for item in items for file in _files_in(item, parameters, connection)]
    if node["class"] == "COLUMN_REF":  # a name in double quotes serves as a path
        return [NamedFile(".".join(node["column_names"]), node)]
    is_constant = node["class"] == "CONSTANT"
    value = constant_of(node) if is_constant else worked_out(node, parameters, connection)
    paths = value if isinstance(value, list) else [value]
    return [NamedFile(path, node) for path in paths if isinstance(path, str)]
