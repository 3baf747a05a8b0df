"""The lookups, answered from a catalog's files. Each opens only the files that it needs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import groupby, takewhile
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from catalog.classes import Class, classes_of
from catalog.counting import overlaps
from catalog.errors import for_caller
from catalog.permutations import inverse, sorting_order
from catalog.ranking import locate
from catalog.text.entries import Entries, from_compact
from data_schema.contents import Row
from data_schema.errors import CatalogError, build_command
from data_schema.layout import MAX_N, Part, Partition
from data_schema.tables import (
    CLASS,
    CLASSES,
    DEGREES,
    FORM,
    FORMS,
    IRREPS,
    POSITION,
    RIBBONS,
    SHAPES,
    TABLES,
    Column,
    decode,
)
from data_schema.views import scan
from queries.files import Files
from queries.lookups import statements
from queries.lookups.base import CLASS_COLUMNS, Lookups, Names, class_template
from queries.lookups.class_selection import ClassSelection
from queries.lookups.irrep_selection import IrrepSelection
from queries.lookups.selection import Selection
from queries.lookups.shape_selection import ShapeSelection
from queries.sql.connection import Connection, connect, our_errors

if TYPE_CHECKING:
    from catalog.kernels.arrays import Bytes
    from queries.rows.slabs import Slab

# Fewer rows than this are put out before NumPy and pyarrow would have loaded.
_ROWS_WORTH_ARRAYS = 20_000
_SLAB_ROWS = 1 << 13


class _Query(NamedTuple):
    """Some rows of one file. The statement is made only when its turn comes."""

    part: Part
    rows: int
    statement: Callable[[], statements.Statement]


def _as_tuples(result: Connection) -> Iterator[list[Any]]:
    return iter(lambda: result.fetchmany(2048), [])


def _as_arrow(result: Connection) -> Any:
    return result.to_arrow_reader(_SLAB_ROWS)


def _check_count(path: str, rows: int, expected: int) -> None:
    """Raise CatalogError unless a file gave as many rows as the formula does."""
    if rows != expected:
        raise CatalogError(
            f"{path} gave {rows:,} rows where there must be {expected:,}. "
            "Run `cvforms verify --deep`."
        )


class Stored(Lookups):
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
        return self._read_small(
            [Partition(DEGREES.name, (n,))], statements.degrees(), DEGREES.columns
        )

    def _class_rows(self, selection: ClassSelection, names: Names) -> Iterator[Row]:
        partitions = [Partition(table.name, (selection.n,)) for table in (CLASSES, RIBBONS)]
        columns = [column for column in CLASS_COLUMNS if column.name in names]
        statement = statements.classes(columns, selection)
        return self._read_small(partitions, statement, columns, selection.window.size)

    def _irrep_rows(self, selection: IrrepSelection) -> Iterator[Row]:
        if not self._manifest.has(IRREPS):
            return super()._irrep_rows(selection)
        partition = Partition(IRREPS.name, (selection.n,))
        return self._read_small([partition], statements.irreps(selection), IRREPS.columns)

    def _shape_rows(self, selection: ShapeSelection) -> Iterator[Row]:
        if not self._shape_parts(selection):
            return super()._shape_rows(selection)
        batches = self._scan(self._shape_queries(selection), _as_tuples)
        return (decode(SHAPES.stored(), values) for batch in batches for values in batch)

    def _shape_arrays(self, selection: ShapeSelection) -> Iterator[Bytes]:
        from queries.lookups.stored_slabs import shapes_of

        if not self._shape_parts(selection):
            return super()._shape_arrays(selection)
        batches = self._scan(self._shape_queries(selection), _as_arrow)
        return (shapes_of(batch, selection.n) for batch in batches)

    def _shape_parts(self, selection: ShapeSelection) -> list[Part]:
        """The files of the selection's N and d. There are none if those shapes are not stored."""
        return self._manifest.parts(Partition(SHAPES.name, (selection.n, selection.dim)))

    def _shape_queries(self, selection: ShapeSelection) -> list[_Query]:
        """A query for each range of selected shapes in each file."""
        parts, size = self._shape_parts(selection), attrgetter("rows")
        return [
            _Query(part, stop - start, partial(statements.shapes, start, stop))
            for rows in selection.rows()
            for part, start, stop in overlaps(parts, size, rows.start, len(rows))
        ]

    def _read_small(
        self,
        partitions: list[Partition],
        statement: statements.Statement,
        columns: Sequence[Column],
        expected: int | None = None,
    ) -> Iterator[Row]:
        """Yield a statement's rows, and check their number if a formula gives it.

        Each table is counted first, since a reader may stop early, and no formula counts irreps.
        """
        parts = [part for partition in partitions for part in self._manifest.parts(partition)]
        views = self._views(parts)
        with our_errors(), connect(views) as connection:
            for partition in partitions:
                count = connection.execute(f"SELECT count(*) FROM {partition.table}").fetchall()
                _check_count(partition.path, count[0][0], partition.rows)
            rows = 0
            for batch in _as_tuples(connection.execute(*statement)):
                rows += len(batch)
                yield from (decode(columns, values) for values in batch)
        if expected is not None:
            _check_count(" with ".join(p.path for p in partitions), rows, expected)

    def _views(self, parts: list[Part]) -> list[str]:
        """Views that hold the stored columns of these files alone, each checked by its hash."""
        return [
            f"CREATE OR REPLACE VIEW {name} AS "
            + scan(TABLES[name], map(self._files.path, group), numbered=name == SHAPES.name)
            for name, group in groupby(parts, key=lambda part: part.partition.table)
        ]

    def _form_rows(self, selection: Selection, names: Names) -> Iterator[Row]:
        columns = self._to_read(names)
        batches = self._scan(self._form_queries(selection, columns), _as_tuples)
        found = (values for batch in batches for values in batch)
        for class_, group in groupby(found, key=lambda values: values[0]):
            template = class_template(Class(from_compact(class_)))
            for values in group:
                row = template | decode(columns[1:], values[1:])
                yield row | _type_and_tableau(row["form"]) if self._derived(names) else row

    def _derived(self, names: Names) -> list[Column]:
        """The columns among these that a full catalog stores, and this one does not."""
        stored = FORMS.stored(self._manifest.slim)
        return [c for c in FORMS.stored() if c.name in names and c not in stored]

    def _to_read(self, names: Names) -> list[Column]:
        """The stored columns that are needed for these names.

        The class and the position tell where each class begins, and the form gives the derived.
        """
        needed = [CLASS, POSITION, FORM] if self._derived(names) else [CLASS, POSITION]
        return [c for c in FORMS.stored(self._manifest.slim) if c.name in names or c in needed]

    def _form_slabs(
        self, selection: Selection, names: Names
    ) -> Callable[[], Iterator[Slab]] | None:
        def slabs() -> Iterator[Slab]:
            from queries.lookups.stored_slabs import slabs_of

            batches = self._scan(self._form_queries(selection, self._to_read(names)), _as_arrow)
            return slabs_of(batches, selection, self._derived(names))

        return slabs if selection.size >= _ROWS_WORTH_ARRAYS else None

    def _scan(self, queries: list[_Query], fetch: Callable[[Connection], Any]) -> Iterator[Any]:
        """Batches of the rows of these queries, a file at a time, with their number checked."""
        self._files.check_present(query.part for query in queries)
        with our_errors(), ThreadPoolExecutor(1) as thread:
            connecting = thread.submit(connect)  # it takes as long as hashing a large file
            for part, expected, statement in queries:
                views = self._views([part])
                connection, rows = connecting.result().execute(";".join(views)), 0
                for batch in fetch(connection.execute(*statement())):
                    rows += len(batch)
                    yield batch
                _check_count(part.path, rows, expected)

    def _form_queries(self, selection: Selection, columns: list[Column]) -> list[_Query]:
        """A query for each file that holds selected forms."""

        def statement(degree: int, start: int, stop: int) -> statements.Statement:
            ends = (locate(selection.n, degree, at) for at in (start, stop - 1))
            return statements.forms(columns, *ends)

        return [
            _Query(part, stop - start, partial(statement, part.partition.keys[1], start, stop))
            for part, start, stop in self._pieces(selection)
        ]

    def _pieces(self, selection: Selection) -> Iterator[tuple[Part, int, int]]:
        """Each file that holds selected rows, with their range among the forms of the degree."""
        for span in selection.spans:
            before = 0
            if span.class_ is not None:
                earlier = takewhile(span.class_.__ne__, classes_of(selection.n, span.degree))
                before = sum(class_.form_count for class_ in earlier)
            for part in self._manifest.parts(Partition(FORMS.name, (selection.n, span.degree))):
                start = max(before + span.start, part.start)
                stop = min(before + span.stop, part.start + part.rows)
                if start < stop:
                    yield part, start, stop


def _type_and_tableau(form: Entries) -> Row:
    """The type and tableau of a standard form. Entry j has the box of its rank, holding N - j."""
    order = sorting_order(form)
    return {
        "type": tuple([entry - box for entry, box in zip(form, inverse(order), strict=True)]),
        "tableau": tuple([len(form) - j for j in order]),
    }
