"""Views that hold just the files that one query reads, each checked by its hash.

DuckDB must never open a damaged file, so its plan has to tell which files a query needs before it
sees any. At first each table is a *stand-in*: a SELECT with the table's columns that fails if it is
run. One that survives in the plan is split by its next key, n and then degree, so that the
optimizer can drop the pieces that the query's filters rule out. A piece that survives with all its
keys is replaced by its checked files. This goes on until the plan has no stand-in. Planning takes
long where there are many, so a key that the query seems to ask for is first split from the rest.

The stand-ins that were dropped stay in the views. So a mistake here can give an error, but neither
a short answer nor a row from an unchecked file. The exception is a view that is cut to the files
that fill a LIMIT. On a connection that others can reach, it fails for any query but its own.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from data_schema.layout import Part, Partition, keys_of
from data_schema.macros import MACROS, TABLE_MACROS, macro_statements
from data_schema.tables import FORMS, RELATIONS, SQL_TYPES, TABLES, Table, View
from data_schema.views import comment_statements, literal, scan, view_statements
from queries.files import Files
from queries.sql.connection import Connection, tuple_batches
from queries.sql.inspection import InspectedQuery

OUR_NAMES = [named.name for named in (*RELATIONS, *MACROS, *TABLE_MACROS)]
_VIEWS_OF = {
    name: {name, *(r.name for r in RELATIONS if isinstance(r, View) and r.source is table)}
    for name, table in TABLES.items()
}
EXPLAIN = "EXPLAIN (FORMAT json) "
_MARK = "not checked: "
# A query with one of these can see views and macros that it does not name.
_SEES_ALL = re.compile(r"duckdb_|information_schema|pg_|pragma|query_table|show|sqlite_")
_AGGREGATES = re.compile("AGGREGATE|GROUP_BY|WINDOW")
# Below this it is quicker to hash all that a LIMIT could reach than to find where it stops.
_BYTES_WORTH_A_TRIAL = 100_000_000


class _Piece(NamedTuple):
    """The partitions of a table whose keys begin with `keys`, and whose next key is not `but`."""

    table: str
    keys: tuple[int, ...]
    but: int | None = None

    @property
    def label(self) -> str:
        return "/".join(
            [self.table, *map(str, self.keys), *(["rest"] if self.but is not None else [])]
        )


class CheckedViews:
    """The views of one connection, which is `shared` if a user can run queries on it directly."""

    def __init__(
        self, files: Files, connection: Connection, *, hashed: bool = True, shared: bool = False
    ) -> None:
        self._files, self._connection, self._hashed = files, connection, hashed
        self._manifest, self._shared = files.manifest, shared
        self._locks: dict[str, str] = {}
        self._stand_ins: dict[str, list[_Piece]] = {}
        self._paths: dict[str, dict[Part, str]] = {}
        self._defined: set[str] = set()
        self._in_doubt = False

    def define(self, text: str = "") -> None:
        """Create the macros and views that a text may use, or all. Each takes a millisecond."""
        names = set(re.findall(r"\w+", text.lower()))
        if self._in_doubt or names.isdisjoint(OUR_NAMES) or _SEES_ALL.search(text.lower()):
            names = set(OUR_NAMES)
        table_macros = [macro for macro in TABLE_MACROS if macro.name in names - self._defined]
        if table_macros or not names.isdisjoint(macro.name for macro in MACROS):
            names |= {macro.name for macro in MACROS}  # they call each other
        if table_macros or "tableaux" in names:
            names.add(FORMS.name)
        new = names.intersection(OUR_NAMES) - self._defined
        self._defined |= new
        self._execute(macro_statements(macro for macro in MACROS if macro.name in new))
        for name, table in TABLES.items():
            if self._manifest.has(table) and new & _VIEWS_OF[name]:
                self._reset(name, [_Piece(name, ())])
        self._execute(macro_statements(table_macros))
        self._in_doubt = False

    def forget(self) -> None:
        """Take nothing for defined, so that the next call of `define` creates everything anew."""
        self._defined.clear()
        self._in_doubt = True

    def clear(self, asked: Mapping[str, Mapping[str, int]] | None = None) -> None:
        """Leave stand-ins alone, which are enough to describe a table.

        `asked` has the values that a query seems to ask for, by table and key. It only saves time.
        """
        if self._shared:  # the user may have dropped or replaced anything
            self.forget()
            self.define()
        for name in self._stand_ins:
            pieces = self._split_off(_Piece(name, ()), (asked or {}).get(name, {}))
            if self._paths[name] or pieces != self._stand_ins[name]:
                self._reset(name, pieces)

    def prepare(self, query: InspectedQuery) -> None:
        """Make the views fit for one SELECT."""
        self.clear(query.asked)
        self._take_files(query)
        if not self._shared and _SEES_ALL.search(query.text.lower()):  # a new view has no comments
            self._execute(comment_statements(self._manifest))

    def _take_files(self, query: InspectedQuery) -> None:
        """Put checked files in place of stand-ins, until the query's plan has no stand-in."""
        explain = EXPLAIN + query.text.lstrip(" ;")
        while True:
            plan = str(self._connection.execute(explain, query.parameters).fetchall())
            if not (pieces := self._surviving(plan)):
                return
            whole = [piece for piece in pieces if len(piece.keys) == len(TABLES[piece.table].keys)]
            if len(whole) < len(pieces):
                self._split([piece for piece in pieces if piece not in whole])
                continue
            parts = [
                part for piece in whole for part in self._manifest.parts(Partition(*piece[:2]))
            ]
            large = self._files.size(parts) > _BYTES_WORTH_A_TRIAL
            if large and query.limit is not None and not _AGGREGATES.search(plan):
                self._take_enough(parts, query, query.limit)
                return
            for piece in whole:
                self._stand_ins[piece.table].remove(piece)
            self._take(parts)

    def _execute(self, statements: list[str]) -> None:
        if statements:
            self._connection.execute(";".join(statements))

    def _reset(self, name: str, pieces: list[_Piece]) -> None:
        """Make a table's view the stand-ins of these pieces, with no file."""
        self._stand_ins[name], self._paths[name] = pieces, {}
        self._locks.pop(name, None)
        self._create(name)

    def _split_off(self, piece: _Piece, asked: Mapping[str, int]) -> list[_Piece]:
        """Return pieces that make up this one: that which has the asked keys, and the rests."""
        for key in TABLES[piece.table].keys[len(piece.keys) :][:1]:
            inner = _Piece(piece.table, (*piece.keys, asked.get(key.name, -1)))
            if key.name in asked and inner in self._inside(piece):
                return [*self._split_off(inner, asked), piece._replace(but=inner.keys[-1])]
        return [piece]

    def _surviving(self, plan: str) -> list[_Piece]:
        """Return the pieces whose stand-ins are still in the plan: the query may read those."""
        labels = set(re.findall(rf"{_MARK}([\w/]+)", plan))
        return [p for pieces in self._stand_ins.values() for p in pieces if p.label in labels]

    def _split(self, pieces: list[_Piece]) -> None:
        """Replace the stand-in of each piece by one for each value of its next key."""
        for piece in pieces:
            self._stand_ins[piece.table].remove(piece)
            self._stand_ins[piece.table] += sorted(self._inside(piece))
        for table in {piece.table for piece in pieces}:
            self._create(table)

    def _inside(self, piece: _Piece) -> set[_Piece]:
        """Return the pieces within this one that have one more key."""
        depth = len(piece.keys)
        return {
            _Piece(piece.table, keys[: depth + 1])
            for n in piece.keys[:1] or range(1, self._manifest.max_n + 1)
            for keys in keys_of(TABLES[piece.table], n, self._manifest.extended_to)
            if keys[:depth] == piece.keys and keys[depth] != piece.but
        }

    def _take(self, parts: Sequence[Part]) -> None:
        """Check these files, and add them to the views of their tables."""
        for part, path in zip(parts, self._files.paths(parts, hashed=self._hashed), strict=True):
            self._paths[part.partition.table][part] = path
        for table in {part.partition.table for part in parts}:
            self._create(table)

    def _lock(self, table: str, query: str) -> None:
        """Make a table's view fail for all but this query on this connection.

        The view is about to be cut to the files that fill a LIMIT, and would give any other query
        too few rows.
        """
        [(connection_id,)] = self._connection.execute("SELECT current_connection_id()").fetchall()
        own = f"current_query() = {literal(query)} AND current_connection_id() = {connection_id}"
        self._locks[table] = _stand_in(TABLES[table], self._manifest.slim, _Piece(table, ()), own)

    def _take_enough(self, parts: list[Part], query: InspectedQuery, limit: int) -> None:
        """Add one table's files to its view, twice as many each time, until they fill the LIMIT."""
        parts, taken, table = sorted(parts), 0, parts[0].partition.table
        if self._shared:
            self._lock(table, query.text)
        self._stand_ins[table] = []
        while taken < len(parts):
            self._take(parts[taken : 2 * taken + 1])
            taken = 2 * taken + 1
            result = self._connection.execute(query.text, query.parameters)
            if sum(map(len, tuple_batches(result))) >= limit:
                return

    def _create(self, name: str) -> None:
        """Define a table's view anew, as its checked files followed by its stand-ins."""
        table, paths, slim = TABLES[name], self._paths[name], self._manifest.slim
        branches = [_stand_in(table, slim, piece) for piece in self._stand_ins[name]]
        if paths:
            branches.insert(0, scan(table, [paths[part] for part in sorted(paths)]))
        if name in self._locks:
            branches.append(self._locks[name])
        max_n = max((part.partition.n for part in paths), default=1)  # a stand-in has no rows
        views = view_statements({name: " UNION ALL ".join(branches)}, slim, max_n)
        self._execute([sql for view, sql in views.items() if view in self._defined])


def _stand_in(table: Table, slim: bool, piece: _Piece, unless: str | None = None) -> str:
    """Return a SELECT with the table's columns that fails if it is run, unless `unless` holds.

    The optimizer knows the piece's keys and nothing else, so only a filter on those can drop it.
    Each other column has a random source of its own. With one source for all, the optimizer would
    find class = '10' AND form = '11' to be a contradiction, and drop rows that exist.
    """
    known = [f"{key} AS {c.name}" for c, key in zip(table.keys, piece.keys, strict=False)]
    others = (*table.keys[len(piece.keys) :], *table.stored(slim))
    typed = [f'"{c.name}"::{SQL_TYPES[c.kind]} AS "{c.name}"' for c in others]
    unknown = [f'random()::VARCHAR AS "{c.name}"' for c in others]
    failure = f"error('{_MARK}{piece.label}. Run the query with execute.')"
    if unless:
        failure = f"(CASE WHEN {unless} THEN false ELSE {failure} END)"
    source = f"(SELECT {', '.join(unknown)} FROM range(2) WHERE {failure}::BOOLEAN)"
    select = f"SELECT {', '.join(known + typed)} FROM {source}"
    if piece.but is None:
        return select
    return f"SELECT * FROM ({select}) WHERE {others[0].name} <> {piece.but}"
