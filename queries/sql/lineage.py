"""What a query compares with what, found by following each column through its parse tree.

A column is followed through aliases, subqueries, joins, lists and lambdas. So `f` is known to be a
form in `unnest(forms) t(f)`, and `type` is known not to be one in `count(*) AS type`. What cannot
be followed is unknown, and no note is ever given about that.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import count
from typing import Any, NamedTuple

import duckdb

from data_schema.macros import MACROS, TABLE_MACROS
from data_schema.tables import FORMS, RELATIONS, SQL_TYPES
from queries.sql.connection import Connection
from queries.sql.parameters import Parameters, values_for, worked_out
from queries.sql.parse_trees import (
    Node,
    arguments_of,
    cast_type_of,
    constant_of,
    in_list_of,
    names_in,
    select_of,
)

SAMPLED_ROWS = 100
# Views that each use the one before twice would take time without end.
_MOST_DEFINITIONS = 100

_VIEWS = {relation.name: relation for relation in RELATIONS}
_VIEWS |= {macro.name: FORMS for macro in TABLE_MACROS}
_MACRO_COLUMNS = {macro.name: macro.column for macro in MACROS if macro.column}
_TAKE_CODES = {macro.name for macro in MACROS + TABLE_MACROS} - {"code_of"}
_OPERATORS = {
    "COMPARE_EQUAL": "=",
    "COMPARE_NOT_DISTINCT_FROM": "=",
    "COMPARE_NOTEQUAL": "<>",
    "COMPARE_DISTINCT_FROM": "<>",
    "COMPARE_LESSTHAN": "<",
    "COMPARE_LESSTHANOREQUALTO": "<=",
    "COMPARE_GREATERTHAN": ">",
    "COMPARE_GREATERTHANOREQUALTO": ">=",
}
# Functions and operators, by what they do with their first argument.
_GIVES_SAME = re.compile(r"min|max|first|last|mode|arg_?(min|max)|(min|max)_by|lag|lead|\w+_value")
_GIVES_PART = re.compile(
    r"left|right|substr|substring|reverse|filter"
    r"|(list|array)_(sort|reverse|reverse_sort|distinct|slice|filter)"
)
_GIVES_ITEM = re.compile(r"unnest|(list|array)_(extract|element|min|max|first|last)")
_SEEKS_ITEM = re.compile(r"contains|(list|array)_(contains|has|position|indexof)")
_SEEKS_ITEMS = re.compile(r"(list|array)_(has_any|has_all|intersect)|&&|@>|<@")
_SEEKS_TEXT = re.compile(r"!?~~\*?|contains|starts_with|ends_with|prefix|suffix|\^@|strpos|instr")


@dataclass(frozen=True)
class Term:
    """What is known of an expression: the column of ours that it is, or values that it takes."""

    column: str | None = None
    is_list: bool = False
    # Each use of a table in a query has a number. These are those that the column came through.
    source: tuple[int, ...] = ()
    values: tuple[Any, ...] = ()
    # The user's column that the values were read from, unless the query gives them.
    read_from: str | None = None
    # Whether they are numbers that the query has turned into text.
    as_text: bool = False
    # Whether it is some of the column's characters or items, or all of them in another order.
    is_part: bool = False
    fields: tuple["Term", ...] = ()  # of a tuple

    def item(self) -> "Term":
        """Return what is known of the items of this list."""
        items = tuple(item for value in self.values if isinstance(value, list) for item in value)
        return replace(self, is_list=False, is_part=False, values=items) if self.is_list else Term()


class Number(int):
    """A whole number in a query, which prints as it was typed, with any leading zeros."""

    typed = ""

    def __str__(self) -> str:
        return self.typed


class Comparison(NamedTuple):
    """A column of ours on the left of an operator: =, <>, <, <=, >, >= or LIKE.

    IN counts as =. A macro's argument is compared by ARGUMENT with a column that holds codes.

    Comparisons that are joined by AND have the same `branch`. Any other part of the query, such as
    one side of an OR, has the branch that it lies in and a number of its own.
    """

    ours: Term
    operator: str
    other: Term
    branch: tuple[int, ...]

    def holds_with(self, inner: "Comparison") -> bool:
        """Return whether this must hold of the same row, wherever `inner` counts."""
        one_row = all(a == b for a, b in zip(self.ours.source, inner.ours.source, strict=False))
        in_scope = inner.branch[: len(self.branch)] == self.branch
        return bool(self.ours.source and inner.ours.source) and one_row and in_scope

    def may_hold_with(self, other: "Comparison") -> bool:
        """Return whether one of the two lies within the other's branch, unlike an OR's sides."""
        return all(a == b for a, b in zip(self.branch, other.branch, strict=False))


class Source(NamedTuple):
    """A SELECT with the nodes of its parse tree: the user's query, or one of their definitions."""

    text: str
    parameters: Parameters
    nodes: list[Node]
    # The parameters of a macro, or the names that a view or a table gives its columns.
    names: tuple[str, ...] = ()
    # For a table, the definitions as they were when it was made.
    earlier: "Mapping[tuple[str, str], Source] | None" = None


class _Named(NamedTuple):
    table: str
    name: str
    term: Term


@dataclass(frozen=True)
class _Scope:
    """The columns and WITH tables that a name can mean, the nearest first."""

    columns: Sequence[_Named] = ()
    tables: Mapping[str, list[_Named]] = field(default_factory=dict)
    branch: tuple[int, ...] = ()

    def plus(self, columns: Sequence[_Named]) -> "_Scope":
        return replace(self, columns=[*columns, *self.columns])


class Lineage:
    """The comparisons of one SELECT, and of those of the user's `own` definitions that it uses.

    `views` has the name of each view that it reads, by the number of that use. `used` has the
    columns of ours that it computes with or has in its answer, each with that number. A list does
    not count if only its first two items are used.
    """

    def __init__(
        self, connection: Connection, source: Source, own: Mapping[tuple[str, str], Source]
    ) -> None:
        self._connection, self._source, self._own = connection, source, own
        self._numbers, self._followed = count(), count()
        self.comparisons: list[Comparison] = []
        self.views: dict[int, str] = {}
        self.used: set[tuple[int, str | None]] = set()
        if not names_in(source.nodes).isdisjoint([*_VIEWS, *_TAKE_CODES, *(n for _, n in own)]):
            with suppress(RecursionError):
                self._use(self._whole(source, _Scope()))

    def _whole(self, source: Source, scope: _Scope) -> list[_Named]:
        """Return the columns of a whole SELECT."""
        if "statements" not in source.nodes[-1] or next(self._followed) > _MOST_DEFINITIONS:
            return []
        outer = self._source, self._own
        self._source, self._own = source, self._own if source.earlier is None else source.earlier
        columns = self._query(source.nodes[-1]["statements"][0]["node"], scope)
        self._source, self._own = outer
        return columns

    def _macro(self, macro: Source, call: Node, terms: list[Term], scope: _Scope) -> list[_Named]:
        """Return the columns of a user's macro, whose call has arguments with these terms."""
        given = call["arguments" if "arguments" in call else "children"]
        named = [argument.get("name") or argument.get("alias") for argument in given]
        bound = zip(named, macro.names, terms, strict=False)
        arguments = [_Named("", (name or own).lower(), term) for name, own, term in bound]
        return self._whole(macro, _Scope(arguments, branch=scope.branch))

    def _defined(self, definition: Source, table: Node, scope: _Scope) -> list[_Named]:
        """Return the columns of a user's view or table: followed to ours, or else sampled."""
        views = len(self.views)
        columns = _renamed(self._whole(definition, _Scope(branch=scope.branch)), definition.names)
        return columns if len(self.views) > views else self._sampled(table)

    def _query(self, node: Node, scope: _Scope) -> list[_Named]:
        for entry in node.get("cte_map", {}).get("map", ()):
            definition = entry["value"]
            query = definition.get("query_node") or definition["query"]["node"]
            columns = _renamed(self._query(query, scope), definition["aliases"])
            scope = replace(scope, tables={**scope.tables, entry["key"].lower(): columns})
        if node["type"] == "SELECT_NODE":
            return self._select(node, scope)
        first, *others = node.get("children") or [node["left"], node["right"]]
        columns = self._query(first, self._aside(scope))
        if "cte_name" in node:  # a recursive table reads its own first rows
            own = _renamed(columns, node["aliases"])
            scope = replace(scope, tables={**scope.tables, node["cte_name"].lower(): own})
        for other in others:
            theirs = self._query(other, self._aside(scope))
            self._use(theirs)
            if node.get("setop_type") != "UNION_BY_NAME":
                for left, right in zip(columns, theirs, strict=False):
                    self._compare(left.term, "<>", right.term, scope)
        return columns

    def _select(self, node: Node, scope: _Scope) -> list[_Named]:
        """Return the columns of a SELECT, after going through each of its clauses."""
        available = self._table(node["from_table"], scope)
        scope, columns = scope.plus(available), list[_Named]()
        for item in node["select_list"]:
            if item["class"] == "STAR" and not item.get("columns"):
                columns += _starred(item, available)
                self._term(item, self._aside(scope))
                continue
            name = item["alias"] or item.get("column_names", [""])[-1]
            term = self._term(item, self._aside(scope), used=item["class"] != "COLUMN_REF")
            columns.append(_Named("", name.lower(), term))
            scope = replace(scope, columns=[*scope.columns, columns[-1]])
        for clause, part in node.items():
            if clause not in ("from_table", "select_list", "cte_map"):
                for expression in _expressions(part):
                    # In HAVING, an alias comes before a column of that name.
                    self._term(expression, scope.plus(columns) if clause == "having" else scope)
        is_distinct = any(m["type"] == "DISTINCT_MODIFIER" for m in node["modifiers"])
        if is_distinct or node["group_sets"] or node["aggregate_handling"] == "FORCE_AGGREGATES":
            self._use(columns)
        return columns

    def _table(self, node: Node, scope: _Scope) -> list[_Named]:
        """Return the columns of what stands after FROM."""
        if node["type"] == "JOIN":
            return self._join(node, scope)
        function = node.get("function") or {}
        name = str(node.get("table_name") or function.get("function_name", "")).lower()
        arguments = [self._term(argument, scope) for argument in arguments_of(function)]
        alias, number = (node.get("alias") or name).lower(), next(self._numbers)
        if name in _TAKE_CODES and arguments:
            self._compare(Term("type", source=(number,)), "ARGUMENT", arguments[0], scope)
        if node["type"] == "SUBQUERY":
            columns = self._query(node["subquery"]["node"], scope)
        elif node["type"] == "SHOW_REF" and node.get("query"):
            columns = self._query(node["query"], scope)
        elif node["type"] == "PIVOT":
            columns = self._pivot(node, scope)
        elif node["type"] == "EXPRESSION_LIST":
            rows = [[self._term(cell, scope) for cell in row] for row in node["values"]]
            terms = map(_any_of, zip(*rows, strict=False))
            columns = [_Named("", f"col{at}", term) for at, term in enumerate(terms)]
        elif name in scope.tables:
            columns = scope.tables[name]
        elif function and (macro := self._own.get(("macro table", name))):
            columns = self._macro(macro, function, arguments, scope)
        elif not function and (
            own := self._own.get(("view", name)) or self._own.get(("table", name))
        ):
            columns = self._defined(own, node, scope)
        elif name in _VIEWS:
            self.views[number] = _VIEWS[name].name
            columns = [
                _Named("", c.name, Term(c.name, is_list=SQL_TYPES[c.kind].endswith("]")))
                for c in _VIEWS[name].columns
            ]
        elif name == "unnest" and arguments:
            columns = [_Named("", name, arguments[0].item())]
        else:
            columns = self._sampled(node) if name else []
        return [
            _Named(alias, name, replace(term, source=(*term.source, number)))
            for _, name, term in _renamed(columns, node.get("column_name_alias", ()))
        ]

    def _join(self, node: Node, scope: _Scope) -> list[_Named]:
        """Return the columns of both sides of a join, after comparing those that it matches."""
        left = self._table(node["left"], scope)
        right = self._table(node["right"], scope.plus(left))
        if node["join_type"] != "INNER":
            scope = self._aside(scope)
        if node.get("condition"):
            self._term(node["condition"], scope.plus(left + right))
        matched = {name.lower() for name in node["using_columns"]}
        for a, b in ((a, b) for a in left for b in right if a.name == b.name):
            if a.name in matched or node["ref_type"] == "NATURAL":
                self._compare(a.term, "=", b.term, scope)
                self._use([a, b])
        # A name that both sides have means our column, if either is one.
        return left + right if any(c.term.column for c in left) else right + left

    def _pivot(self, node: Node, scope: _Scope) -> list[_Named]:
        """Return the columns that a PIVOT groups by, after comparing each ON with its list."""
        columns = self._table(node["source"], scope)
        inner = self._aside(scope.plus(columns))
        for pivot in node["pivots"]:
            listed = [self._term(n, inner) for n in in_list_of(pivot, self._source.text)]
            on = [self._term(expression, inner) for expression in pivot["pivot_expressions"]]
            if len(on) == 1:
                self._compare(on[0], "=", _any_of(listed), inner)
        for aggregate in node["aggregates"]:
            self._term(aggregate, inner)
        groups = [c for c in columns if c.name in map(str.lower, node["groups"])]
        self._use(groups or columns)
        return groups

    def _sampled(self, table: Node) -> list[_Named]:
        """Return the columns of a table that is not ours, with the values of its first rows."""
        with suppress(duckdb.Error):
            query = f"{select_of(self._connection, from_table=table)} LIMIT {SAMPLED_ROWS}"
            result = self._connection.execute(query, values_for(table, self._source.parameters))
            names, rows = [column[0] for column in result.description], result.fetchall()
            return [
                _Named("", name.lower(), replace(_constant(*values), read_from=name))
                for name, values in zip(names, zip(*rows, strict=True), strict=False)
            ]
        return []

    def _term(self, node: Node, scope: _Scope, *, used: bool = True) -> Term:
        """Return what is known of an expression, and keep the comparisons within it."""
        kind = node["class"]
        if kind == "COLUMN_REF":
            *table, name = map(str.lower, node["column_names"])
            named = (c for c in scope.columns if c.name == name and table[-1:] in ([], [c.table]))
            found = next(named, _Named("", name, Term()))
            self._use([found] if used else [])
            return found.term
        if kind == "CONSTANT":
            return _constant(self._as_typed(node))
        if kind == "PARAMETER":
            return _constant(*values_for(node, self._source.parameters).values())
        if kind == "CAST":
            return _cast(self._term(node["child"], scope), cast_type_of(node))
        if kind == "SUBQUERY":
            columns = self._query(node["subquery"]["node"], self._aside(scope))
            first = columns[0].term if columns else Term()
            if node.get("child"):
                operator = _OPERATORS.get(node["comparison_type"], "=")
                self._compare(self._term(node["child"], scope), operator, first, scope)
            return first if node["subquery_type"] == "SCALAR" else Term()
        if kind == "CONJUNCTION":
            for child in node["children"]:
                self._term(child, scope if node["type"].endswith("AND") else self._aside(scope))
        elif kind == "COMPARISON":
            left, right = self._term(node["left"], scope), self._term(node["right"], scope)
            self._compare(left, _OPERATORS.get(node["type"], "<>"), right, scope)
        elif kind == "BETWEEN":
            subject = self._term(node["input"], scope)
            self._compare(subject, ">=", self._term(node["lower"], scope), scope)
            self._compare(subject, "<=", self._term(node["upper"], scope), scope)
        elif kind in ("FUNCTION", "OPERATOR", "WINDOW"):
            return self._call(node, scope)
        else:
            for child in _expressions(list(node.values())):
                self._term(child, self._aside(scope))
        return Term()

    def _call(self, node: Node, scope: _Scope) -> Term:
        """Return what is known of the value of a function or an operator."""
        name, nodes = str(node.get("function_name") or node["type"]).lower(), arguments_of(node)
        if node.get("schema") and any(c.name == node["schema"] for c in scope.columns):  # x.f(y)
            nodes.insert(0, {"class": "COLUMN_REF", "column_names": [node["schema"]]})
        inner, terms = self._aside(scope), list[Term]()
        for argument in nodes:
            if argument["class"] == "LAMBDA" and terms:
                variable = _first_variable(argument)
                bound = inner.plus([_Named("", variable, terms[0].item())])
                terms.append(self._term(argument["expr"], bound))
            else:
                by_item = _GIVES_ITEM.fullmatch(name) or _SEEKS_ITEM.fullmatch(name)
                used = not by_item or constant_of(nodes[-1]) == 3
                terms.append(self._term(argument, inner, used=used))
        others = [part for key, part in node.items() if key not in ("children", "arguments")]
        for expression in _expressions(others):
            self._term(expression, self._aside(scope))
        first, second, *_ = *terms, Term(), Term()

        if macro := self._own.get(("macro", name)):
            return next((column.term for column in self._macro(macro, node, terms, scope)), Term())
        if name == "getvariable":
            return _constant(*self._value(node, first))
        if name in _TAKE_CODES:
            self._compare(Term("type"), "ARGUMENT", first, scope)
        if name in ("compare_in", "compare_not_in"):
            self._compare(first, "=" if name == "compare_in" else "<>", _any_of(terms[1:]), scope)
        elif first.is_list and _SEEKS_ITEM.fullmatch(name):
            self._compare(first.item(), "=", second, scope)
        elif _SEEKS_ITEMS.fullmatch(name):
            self._compare(first.item(), "=", second.item(), scope)
        elif _SEEKS_TEXT.fullmatch(name):
            self._compare(first, "LIKE", second, scope)
        elif name in ("list_value", "array_value", "array_constructor", "list", "array_agg"):
            items = _any_of(terms)
            is_part = any(len(term.values) != 1 or term.source for term in terms)
            return replace(items, is_list=True, is_part=is_part, values=(list(items.values),))
        elif name in ("list_transform", "list_apply", "array_transform", "apply"):
            return Term(second.column, is_list=True, source=second.source)
        elif name in _MACRO_COLUMNS:
            return Term(_MACRO_COLUMNS[name], source=first.source, values=self._value(node, first))
        elif name == "code_of":
            numbers = tuple(value for value in first.values if is_number(value))
            values = numbers or self._value(node, first)
            return replace(first, is_list=False, values=values, as_text=True)
        elif name == "row":
            return Term(fields=tuple(terms))
        elif _GIVES_PART.fullmatch(name):
            return replace(first if first.is_list else Term(first.column), is_part=True)
        elif _GIVES_ITEM.fullmatch(name):
            return first.item()
        elif _GIVES_SAME.fullmatch(name):
            return first
        return Term()

    def _value(self, call: Node, argument: Term) -> tuple[Any, ...]:
        """Return the value of a macro whose argument is a constant, alone in a tuple; or ()."""
        if not argument.values or argument.source:
            return ()
        return _constant(worked_out(call, self._source.parameters, self._connection)).values

    def _use(self, columns: Sequence[_Named]) -> None:
        self.used.update((term.source[0], term.column) for _, _, term in columns if term.source)

    def _compare(self, left: Term, operator: str, right: Term, scope: _Scope) -> None:
        """Keep a comparison, once for each side that is a column of ours."""
        for one, other in zip(left.fields, right.fields, strict=False):
            self._compare(one, operator, other, scope)
        if left.column:
            self.comparisons.append(Comparison(left, operator, right, scope.branch))
        if right.column and operator in _OPERATORS.values():
            mirrored = operator.translate(str.maketrans("<>", "><")).replace("><", "<>")
            self.comparisons.append(Comparison(right, mirrored, left, scope.branch))

    def _aside(self, scope: _Scope) -> _Scope:
        """Return the scope of a part whose comparisons need not hold outside it."""
        return replace(scope, branch=(*scope.branch, next(self._numbers)))

    def _as_typed(self, constant: Node) -> float | str | None:
        """Return a constant's value, and for a whole number also the digits that were typed."""
        value, text = constant_of(constant), self._source.text.encode()
        start = min(constant["query_location"], len(text))
        if value is None and (whole := re.match(rb"(\d{1,9})\.0+\b", text[start:])):
            return float(whole[1])
        if isinstance(value, int) and (digits := re.match(rb"\d+", text[start:])):
            value = Number(value)
            value.typed = digits[0].decode()
        return value


def is_number(value: object) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def _constant(*values: Any) -> Term:
    known = tuple(value for value in values if value is not None)
    return Term(is_list=any(isinstance(value, list) for value in known), values=known)


def _any_of(terms: Sequence[Term]) -> Term:
    """Return the term for a value that is one of these."""
    values = tuple(value for term in terms for value in term.values)
    fields = tuple(map(_any_of, zip(*(term.fields for term in terms), strict=False)))
    return replace(terms[0], values=values, fields=fields) if terms else Term()


def _cast(term: Term, type_: str) -> Term:
    """Return what is known of a term after a cast. A code that is cast to a number is no code."""
    if type_ in ("VARCHAR", "TEXT", "STRING"):
        return Term() if term.column and term.is_list else replace(term, as_text=True)
    if term.column:
        return term if term.column in ("n", "dim") else Term()
    return _constant(*(int(v) for v in term.values if re.fullmatch("[0-9]{1,40}", str(v))))


def _renamed(columns: list[_Named], names: Sequence[str]) -> list[_Named]:
    """Return the columns, of which the first ones take these names."""
    first = [c._replace(name=name.lower()) for c, name in zip(columns, names, strict=False)]
    return first + columns[len(first) :]


def _starred(star: Node, columns: list[_Named]) -> Iterator[_Named]:
    """Yield the columns that a * stands for."""
    excluded = {str(name).lower() for name in star["exclude_list"]}
    replaced = {entry["key"].lower() for entry in star["replace_list"]}
    renames = {e["key"]["column"].lower(): e["value"].lower() for e in star.get("rename_list", ())}
    for table, name, term in columns:
        if star["relation_name"].lower() in ("", table) and name not in excluded:
            yield _Named("", renames.get(name, name), Term() if name in replaced else term)


def _expressions(part: object) -> Iterator[Node]:
    """Yield the outermost expressions within a part of a parse tree."""
    if isinstance(part, dict) and "class" in part:
        yield part
    elif isinstance(part, dict | list):
        for inner in part.values() if isinstance(part, dict) else part:
            yield from _expressions(inner)


def _first_variable(function: Node) -> str:
    """Return the name of a lambda's first variable, which stands for an item of its list."""
    first, *_ = arguments_of(function["lhs"]) or [function["lhs"]]
    return str(first.get("column_names", [""])[0]).lower()
