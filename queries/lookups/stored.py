"""The lookups, answered from a catalog's files. Each opens only the files that it needs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import accumulate, groupby, takewhile
from operator import attrgetter, itemgetter
from typing import TYPE_CHECKING, Any

from catalog.classes import Class, classes_of
from catalog.counting import class_count, overlaps, top_degree
from catalog.errors import for_caller
from catalog.permutations import inverse, sorting_order
from catalog.ranking import locate
from catalog.text.entries import compact, from_compact
from data_schema.contents import Row
from data_schema.errors import CatalogError, build_command
from data_schema.layout import MAX_N, Part, Partition
from data_schema.tables import (
    CLASSES,
    DEGREES,
    FORMS,
    IRREPS,
    RIBBONS,
    SHAPES,
    Column,
    Table,
    decode,
)
from data_schema.views import literal, scan
from queries.files import Files
from queries.lookups.base import CLASS_COLUMNS, Lookups, Names, class_template, form_cells
from queries.lookups.filters import FormSelection, Group
from queries.rows.selection import Selection, Span
from queries.sql.connection import Connection, connect, our_errors, tuple_batches

if TYPE_CHECKING:
    from queries.lookups.irreps import IrrepFilters
    from queries.rows.slabs import Slab
    from queries.shapes.default import ShapeReader

# Runs a query, and yields its rows in batches.
Fetch = Callable[[Connection, str], Iterable[Any]]

_SLAB_ROWS = 1 << 13


class Stored(Lookups):
    """The lookups on files. Each file is checked by its hash, and its rows by their number."""

    _ROWS_WORTH_ARRAYS = 20_000

    def __init__(self, files: Files) -> None:
        self._location, self._files, self._manifest = files.location, files, files.manifest

    def _require(self, n: int) -> None:
        if n > self._manifest.max_n:
            cure = for_caller(terminal="add --compute", python="use `queries.Computed()`")
            if n <= MAX_N and "://" not in self._location:
                cure = f"extend it with {build_command(n)}, or {cure}"
            raise CatalogError(
                f"N = {n} is not built: the catalog at {self._location} stops at "
                f"N = {self._manifest.max_n}.\n{cure[0].upper()}{cure[1:]} to do without it."
            )

    def _degree_rows(self, n: int) -> Iterator[Row]:
        return self._read_small([DEGREES], n, DEGREES.columns, _select(DEGREES.columns, "degrees"))

    def _class_rows(self, selection: Selection[Group], names: Names) -> Iterator[Row]:
        columns = [column for column in CLASS_COLUMNS if column.name in names]
        joined = "classes JOIN ribbons USING (n, degree, class)"
        select = _select(columns, joined, _numbered(_class_ranges(selection)))
        query = f"{select} ORDER BY file_row_number"
        return self._read_small([CLASSES, RIBBONS], selection.n, columns, query, selection.size)

    def _irrep_rows(self, filters: IrrepFilters) -> Iterator[Row]:
        if not self._manifest.has(IRREPS):
            return super()._irrep_rows(filters)
        conditions = [f"degree IN ({', '.join(map(str, filters.degrees)) or 'NULL'})"]
        if filters.class_ is not None:
            conditions.append(f"class = {literal(compact(filters.class_))}")
        if filters.irrep is not None:
            conditions.append(f"irrep = {list(filters.irrep)}")
        query = _select(IRREPS.columns, "irreps", *conditions)
        return self._read_small([IRREPS], filters.n, IRREPS.columns, query)

    def _form_rows(self, selection: FormSelection, names: Names) -> Iterator[Row]:
        derived = self._not_stored(names)
        if selection.order is not None:
            derived += tuple(name for name in ("form", "type", "sign") if name in names)
        columns = _columns_to_read(names, derived)
        batches = self._scan_forms(selection, columns, _as_tuples)
        found = (values for batch in batches for values in batch)
        for class_, group in groupby(found, key=itemgetter(0)):
            template = class_template(Class(from_compact(class_)))
            for values in group:
                row = template | decode(columns[1:], values[1:])
                if derived:  # each entry of a standard form stands in the box of its rank
                    boxes = inverse(sorting_order(row["form"]))
                    row |= form_cells(row["class"], boxes, derived, selection.order)
                yield row

    def _form_slabs(self, selection: FormSelection, names: Names) -> Iterator[Slab]:
        from queries.lookups.stored_slabs import slabs_of

        derived = self._not_stored(names)
        batches = self._scan_forms(selection, _columns_to_read(names, derived), _as_arrow)
        return slabs_of(batches, selection, derived)

    def _stored_shapes(self, n: int, dim: int) -> ShapeReader | None:
        partition = Partition(SHAPES.name, (n, dim))
        return partial(self._scan_shapes, partition) if self._manifest.parts(partition) else None

    def _not_stored(self, names: Names) -> Names:
        """Return those of these columns of `forms` that only a catalog that is not slim stores."""
        stored = FORMS.stored(self._manifest.slim)
        return tuple(c.name for c in FORMS.stored() if c.name in names and c not in stored)

    def _scan_forms(
        self, selection: FormSelection, columns: list[Column], fetch: Fetch
    ) -> Iterator[Any]:
        """Yield these columns of the selected forms, in the batches that `fetch` makes."""
        spans: list[Span[Part]] = []
        for group, start, stop in selection.spans:
            degree, before = _place_in_degree(group, attrgetter("form_count"))
            partition = Partition(FORMS.name, (selection.n, degree))
            spans += self._in_files(partition, before + start, before + stop)
        return self._scan(spans, partial(_forms_query, columns), fetch)

    def _scan_shapes(self, partition: Partition, ranges: list[range], arrow: bool) -> Iterator[Any]:
        """Yield these rows of a partition of `shapes`, as Arrow batches or as lists of tuples."""

        def query(part: Part, start: int, stop: int) -> str:
            return _select(SHAPES.stored(), "shapes", _numbered([range(start, stop)]))

        spans = [
            span for rows in ranges for span in self._in_files(partition, rows.start, rows.stop)
        ]
        return self._scan(spans, query, _as_arrow if arrow else _as_tuples)

    def _in_files(self, partition: Partition, start: int, stop: int) -> Iterator[Span[Part]]:
        """Yield each file that holds some of a partition's rows start..stop - 1, with its share."""
        return overlaps(self._manifest.parts(partition), attrgetter("rows"), start, stop - start)

    def _scan(
        self, spans: list[Span[Part]], query: Callable[[Part, int, int], str], fetch: Fetch
    ) -> Iterator[Any]:
        """Yield batches of these rows of a large table, file by file, and check their number."""
        self._files.check_present(part for part, _, _ in spans)
        with our_errors(), ThreadPoolExecutor(1) as thread:
            connecting = thread.submit(connect)  # it takes as long as hashing a large file
            for part, start, stop in spans:
                view = self._view(part.partition.declaration, [part])
                connection, rows = connecting.result().execute(view), 0
                for batch in fetch(connection, query(part, start, stop)):
                    rows += len(batch)
                    yield batch
                _check_count(part.path, rows, stop - start)

    def _read_small(
        self,
        tables: list[Table],
        n: int,
        columns: Sequence[Column],
        query: str,
        expected: int | None = None,
    ) -> Iterator[Row]:
        """Yield the rows of a query on small tables, and check their number if it is known.

        Each table is counted first, since a reader may stop early, and no formula counts irreps.
        """
        partitions = [Partition(table.name, (n,)) for table in tables]
        views = [self._view(p.declaration, self._manifest.parts(p)) for p in partitions]
        with our_errors(), connect(views) as connection:
            for partition in partitions:
                count = connection.execute(f"SELECT count(*) FROM {partition.table}").fetchall()
                _check_count(partition.path, count[0][0], partition.rows)
            rows = 0
            for batch in _as_tuples(connection, query):
                rows += len(batch)
                yield from (decode(columns, values) for values in batch)
        if expected is not None:
            _check_count(" with ".join(p.path for p in partitions), rows, expected)

    def _view(self, table: Table, parts: list[Part]) -> str:
        """Return the SQL for a view of these files alone, once each is checked by its hash."""
        numbered = any(table is other for other in (CLASSES, FORMS, SHAPES))
        select = scan(table, map(self._files.path, parts), numbered=numbered)
        return f"CREATE OR REPLACE VIEW {table.name} AS {select}"


def _check_count(path: str, rows: int, expected: int) -> None:
    """Raise CatalogError unless a file gave as many rows as the formula does."""
    if rows != expected:
        raise CatalogError(
            f"{path} gave {rows:,} rows where there must be {expected:,}. "
            "Run `cvforms verify --deep`."
        )


def _as_tuples(connection: Connection, query: str) -> Iterator[list[Any]]:
    return tuple_batches(connection.execute(query))


def _as_arrow(connection: Connection, query: str) -> Any:
    # DuckDB 2 streams Arrow only from a relation, and DuckDB 1 only if that has no parameters.
    return connection.sql(query).to_arrow_reader(_SLAB_ROWS)


def _columns_to_read(names: Names, derived: Names) -> list[Column]:
    """Return the stored columns of `forms` that these names need.

    The class and the position tell where each class begins, and the form gives the derived.
    """
    needed = {"class", "position"} | (set(names) - set(derived)) | ({"form"} if derived else set())
    return [column for column in FORMS.stored() if column.name in needed]


def _place_in_degree(group: Group, rows_of: Callable[[Class], int]) -> tuple[int, int]:
    """Return a group's degree, and how many rows of that degree come before the group."""
    if not isinstance(group, Class):
        return group, 0
    earlier = takewhile(group.__ne__, classes_of(group.n, group.degree))
    return group.degree, sum(map(rows_of, earlier))


def _class_ranges(selection: Selection[Group]) -> list[range]:
    """Return the selected rows of the file of `classes`, as few ranges."""
    n = selection.n
    degree_starts = [0, *accumulate(class_count(n, degree) for degree in range(top_degree(n)))]
    ranges: list[range] = []
    for group, start, stop in selection.spans:
        degree, before = _place_in_degree(group, lambda _: 1)
        rows = range(start + before + degree_starts[degree], stop + before + degree_starts[degree])
        if ranges and ranges[-1].stop == rows.start:
            rows = range(ranges.pop().start, rows.stop)
        ranges.append(rows)
    return ranges


def _select(columns: Sequence[Column], source: str, *conditions: str) -> str:
    """Return a SELECT of the rows that meet all the conditions.

    There is no ORDER BY: a scan keeps the file's order, and a sort would stop it from streaming.
    """
    names = ", ".join(f'"{column.name}"' for column in columns)
    where = " AND ".join(f"({condition})" for condition in conditions) or "true"
    return f"SELECT {names} FROM {source} WHERE {where}"


def _numbered(ranges: list[range]) -> str:
    """Return the condition that a row's number in its file is in one of these ranges."""
    return " OR ".join(f"file_row_number BETWEEN {r[0]} AND {r[-1]}" for r in ranges) or "false"


def _forms_query(columns: Sequence[Column], part: Part, start: int, stop: int) -> str:
    """Return the query for the rows start..stop - 1 of a file of `forms`.

    Their numbers skip the other row groups. With the class and the position, a file that holds
    other rows gives too few, and is refused.
    """
    n, degree = part.partition.keys
    first_class, first = locate(n, degree, part.start + start)
    last_class, last = locate(n, degree, part.start + stop - 1)
    high, low = literal(compact(first_class)), literal(compact(last_class))
    conditions = [_numbered([range(start, stop)]), f"class BETWEEN {low} AND {high}"]
    if first > 0:
        conditions.append(f"class < {high} OR position >= {first}")
    if last < last_class.form_count - 1:
        conditions.append(f"class > {low} OR position <= {last}")
    return _select(columns, "forms", *conditions)
