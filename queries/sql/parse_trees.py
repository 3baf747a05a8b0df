"""What DuckDB's parse tree of a query shows."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from data_schema.tables import RELATIONS
from queries.sql.connection import Connection

Node = dict[str, Any]

VIEW_NAMES = frozenset(relation.name for relation in RELATIONS)
_VOLATILE = ("random", "uuid", "uuidv4", "uuidv7", "gen_random_uuid")


def tree_of(connection: Connection, query: str) -> str:
    """Return the parse tree of a SELECT as JSON, or the parser's error as JSON."""
    [(tree,)] = connection.execute("SELECT json_serialize_sql($1::VARCHAR)", [query]).fetchall()
    return str(tree)


def nodes_of(tree: str) -> list[Node]:
    """Return every node of a tree that is given as JSON, the innermost first."""
    nodes: list[Node] = []

    def collect(node: Node) -> Node:
        nodes.append(node)
        return node

    with suppress(RecursionError):
        json.loads(tree, object_hook=collect)
    return nodes


def names_in(nodes: list[Node]) -> set[str]:
    """Return the names of the tables and functions among these nodes, in lower case."""
    return {str(node.get("table_name") or node.get("function_name")).lower() for node in nodes}


def arguments_of(call: Node) -> list[Node]:
    """Return the arguments of a function. DuckDB 1 has them as children."""
    if "arguments" in call:
        return [argument["expression"] for argument in call["arguments"]]
    return list(call.get("children", ()))


def constant_of(node: Node) -> int | str | None:
    """Return the integer or text that a node spells out, or None. DuckDB 2 keeps it as typed."""
    if node.get("class") != "CONSTANT":
        return None
    if "literal" in node:
        kind, text = node["literal"]["kind"], node["literal"].get("text", "")
        if kind == "INTEGER" and text.lstrip("-").isdecimal():
            return int(text)
        return text if kind == "STRING" else None
    value = node["value"].get("value")
    is_plain = isinstance(value, int | str) and node["value"]["type"]["id"] != "DECIMAL"
    return value if is_plain else None


def cast_type_of(cast: Node) -> str:
    """Return the name of a cast's type in capitals, or for a list that of its items."""
    if "type_expr" in cast:  # DuckDB 2
        type_ = cast["type_expr"]
        while type_["type_name"].lower() in ("list", "array"):
            type_ = type_["children"][0]
        return str(type_["type_name"]).upper()
    type_ = cast["cast_type"]
    while type_["id"] in ("LIST", "ARRAY"):
        type_ = type_["type_info"]["child_type"]
    return str(type_["id"])


def in_list_of(pivot: Node, query: str) -> Iterator[Node]:
    """Yield the expressions in the IN list of a PIVOT's column.

    DuckDB 1 keeps only their values, so a number is sought in the query, for its leading zeros.
    """
    for entry in pivot["entries"]:
        if entry.get("star_expr"):
            yield entry["star_expr"]
        for value in entry["values"]:
            number = value.get("value")
            zeros = isinstance(number, int) and re.search(rb"\b0+%d\b" % number, query.encode())
            place = zeros.start() if zeros else len(query.encode())
            yield {"class": "CONSTANT", "value": value, "query_location": place}


def select_of(connection: Connection, **clauses: object) -> str:
    """Return the text of `SELECT *`, with these clauses of a parse tree put in."""
    tree = json.loads(tree_of(connection, "SELECT *"))
    tree["statements"][0]["node"].update(clauses)
    query = "SELECT json_deserialize_sql($1::JSON)"
    [(text,)] = connection.execute(query, [json.dumps(tree)]).fetchall()
    return str(text)


def plain_limit(nodes: list[Node]) -> int | None:
    """Return the LIMIT of a query that filters one view, and neither sorts nor groups; else None.

    Such a query may still aggregate all its rows into one. Only its plan shows that.
    """
    selects = [node for node in nodes if str(node.get("type")).endswith("_NODE")]
    if len(selects) != 1 or "statements" not in nodes[-1]:
        return None
    [select] = selects
    source, modifiers = select.get("from_table", {}), select["modifiers"]
    if source.get("type") != "BASE_TABLE" or [m["type"] for m in modifiers] != ["LIMIT_MODIFIER"]:
        return None
    if source["table_name"].lower() not in VIEW_NAMES:  # a view of the user's own might sort
        return None
    clauses = ("group_expressions", "group_sets", "having", "qualify", "sample")
    if source.get("sample") or any(select.get(clause) for clause in clauses):
        return None
    if select.get("aggregate_handling") != "STANDARD_HANDLING":
        return None
    has_window = any(node.get("class") == "WINDOW" for node in nodes)
    if has_window or names_in(nodes).intersection(_VOLATILE):
        return None
    if modifiers[0].get("limit_type", "ROW_COUNT") != "ROW_COUNT":  # a percentage, in DuckDB 2
        return None
    value = constant_of(modifiers[0]["limit"] or {})
    return value if isinstance(value, int) else None
