"""The result of a lookup: rows that are produced as they are read."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from itertools import islice
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from catalog.counting import overlaps
from catalog.errors import InputError, whole_number
from catalog.text.words import plural
from data_schema.contents import Row
from queries.rows.fields import Field
from queries.rows.notebooks import html_table, text_table

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow as pa

    from queries.rows.scripts import Script
    from queries.rows.slabs import Slab

MAX_FRAME_ROWS = 50_000_000
_SHOWN_ROWS = 20
_REVERSED_AT_ONCE = 4096


@dataclass(frozen=True, repr=False)
class Rows:
    """What a lookup returns. Iterate for one dict a row.

    Classes, forms, types and tableaux are tuples of integers. Nothing is read until it is asked
    for, and each iteration starts afresh. `len` gives the number of rows, and `notes` says why an
    answer is empty or shorter than was asked for. In a notebook it shows as a table.
    Only lookups make a `Rows`.

    An index gives one row, and a slice gives `Rows`. Forms, classes and the labels of shapes jump
    there by counting, as `offset` does. Other rows are read up to there, so iterate over those.

    >>> from cvforms import Computed
    >>> rows = Computed().forms(3, degree=1)
    >>> len(rows), [row["form"] for row in rows]
    (2, [(1, 2, 1), (2, 1, 1)])
    >>> Computed().forms(20)[10**12]["degree"], len(Computed().forms(20)[-5:])
    (26, 5)
    """

    fields: tuple[Field, ...]
    _rows: Callable[[], Iterator[Row]]
    _count: int | Callable[[], int]
    notes: tuple[str, ...] = ()
    # The columns that a narrow terminal may show once, above the rows that share them.
    heading: tuple[str, ...] = ()
    # The same rows as slabs of arrays, where they are many. The field's name is released.
    blocks: Callable[[], Iterator[Slab]] | None = None
    # The same rows as Arrow, where they are in Arrow already.
    reader: Callable[[], pa.RecordBatchReader] | None = None
    # The same answer as polynomials, where it has the export formats.
    script: Callable[[], Script] | None = None
    # Whether counting means making every row, so that a first look must do without the total.
    slow_count: bool = False
    # Gives the rows for an offset and a limit, where those before need not be read.
    _jump: Callable[[int, int | None], Rows] | None = None

    @property
    def columns(self) -> tuple[str, ...]:
        """The keys of each row.

        >>> from cvforms import Computed
        >>> Computed().degrees(3).columns
        ('n', 'degree', 'class_count', 'form_count')
        """
        return tuple(field.name for field in self.fields)

    def count(self) -> int:
        """Return the exact number of rows, which unlike `len` may pass 2^63.

        >>> from cvforms import Computed
        >>> Computed().forms(21).count()
        51090942171709440000
        """
        return self._count() if callable(self._count) else self._count

    def arrow(self) -> pa.Table:
        """Return all the rows as an Arrow table. From N = 21 on, counts and positions are text.

        >>> from cvforms import Computed
        >>> Computed().degrees(3).arrow()["form_count"].to_pylist()
        [1, 2, 2, 1]
        """
        return batch_reader(self).read_all()

    def to_pandas(self) -> pandas.DataFrame:
        """Return the rows as a pandas DataFrame. Entries are tuples, so they group and join.

        Raises:
            InputError: There are over 50 million rows.
            ImportError: pandas is not installed.

        >>> from cvforms import Computed
        >>> Computed().forms(3).to_pandas().groupby("class").size().to_dict()
        {(0, 0, 0): 1, (1, 0, 0): 2, (1, 1, 0): 2, (2, 1, 0): 1}
        """
        pandas = self._library_for_frame("pandas")
        columns: dict[str, list[object]] = {name: [] for name in self.columns}
        for row in self:
            for name, values in columns.items():
                values.append(row[name])
        return pandas.DataFrame(columns)

    def to_polars(self) -> polars.DataFrame:
        """Return the rows as a Polars DataFrame, with the types of `arrow`.

        Raises:
            InputError: There are over 50 million rows.
            ImportError: Polars is not installed.

        >>> from cvforms import Computed
        >>> Computed().forms(3).to_polars()["form"][0].to_list()
        [2, 1, 0]
        """
        return self._library_for_frame("polars").from_arrow(self.arrow())

    def _library_for_frame(self, name: str) -> Any:
        if (count := self.count()) > MAX_FRAME_ROWS:
            raise InputError(
                f"{count:,} rows is over the limit of {MAX_FRAME_ROWS:,} for a DataFrame. "
                "Take fewer, with degree or limit, or iterate over them."
            )
        try:
            return import_module(name)
        except ImportError as error:
            raise ImportError(f"to_{name} needs {name}: run pip install {name}.") from error

    def _repr_html_(self) -> str:
        return html_table(self.fields, *first_look(self), self.notes)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(text_table(self.fields, *first_look(self), self.notes))

    def __iter__(self) -> Iterator[Row]:
        return self._rows()

    @overload
    def __getitem__(self, key: SupportsIndex) -> Row: ...

    @overload
    def __getitem__(self, key: slice) -> Rows: ...

    def __getitem__(self, key: SupportsIndex | slice) -> Row | Rows:
        if isinstance(key, slice):
            if key.step not in (None, 1):
                raise InputError("A slice of rows takes no step. Use itertools.islice, or a list.")
            start = 0 if key.start is None else max(self._place(key.start), 0)
            limit = None if key.stop is None else max(self._place(key.stop) - start, 0)
            return cut(self, start, limit)
        place = self._place(key)
        if place < 0 or (row := next(iter(cut(self, place, 1)), None)) is None:
            raise IndexError(f"There is no row {key}.")
        return row

    def _place(self, index: SupportsIndex) -> int:
        """Return the index as counted from the first row. Only a negative one needs the total."""
        if not isinstance(index, SupportsIndex):
            raise TypeError(
                f"Rows take an integer or a slice, and not {index!r}. "
                "For a column, use [row[name] for row in rows]."
            )
        place = operator.index(index)
        return place + self.count() if place < 0 else place

    def __reversed__(self) -> Iterator[Row]:
        """Yield the rows from last to first. Python would otherwise index each one in turn."""
        if self._jump is None:
            yield from reversed(list(iter(self)))
            return
        for stop in range(self.count(), 0, -_REVERSED_AT_ONCE):
            yield from reversed(list(self[max(stop - _REVERSED_AT_ONCE, 0) : stop]))

    def __len__(self) -> int:
        return self.count()

    def __bool__(self) -> bool:
        return next(iter(self), None) is not None

    def __repr__(self) -> str:
        if self.slow_count:
            return f"<rows of {', '.join(self.columns)}>"
        return f"<{self.count():,} rows of {', '.join(self.columns)}>"


def cut(rows: Rows, offset: int, limit: int | None) -> Rows:
    """Return at most `limit` of the rows after the first `offset`.

    Rows that are terms of a sum lose their script, since some terms are not the polynomial.
    """
    offset = whole_number(offset, "The offset")
    limit = None if limit is None else whole_number(limit, "The limit")
    if offset == 0 and limit is None:
        return rows
    return rows._jump(offset, limit) if rows._jump else _cut_by_reading(rows, offset, limit)


def _cut_by_reading(rows: Rows, offset: int, limit: int | None) -> Rows:
    """Cut rows that cannot jump: those before the offset are made and dropped."""

    def kept() -> Iterator[Row]:
        return (row for row, _, _ in overlaps(rows, lambda _: 1, offset, limit))

    def count() -> int:
        if rows.slow_count and limit is not None:
            return sum(1 for _ in kept())
        left = max(rows.count() - offset, 0)
        return left if limit is None else min(left, limit)

    def slabs() -> Iterator[Slab]:
        assert rows.blocks
        pieces = overlaps(rows.blocks(), lambda slab: slab.size, offset, limit)
        return (slab.part(start, stop) for slab, start, stop in pieces)

    def reader() -> pa.RecordBatchReader:
        whole = batch_reader(rows)
        batches = (batch[start:stop] for batch, start, stop in overlaps(whole, len, offset, limit))
        return whole.from_batches(whole.schema, batches)

    total = known_count(rows)
    return Rows(
        rows.fields,
        kept,
        count if total is None else count(),
        rows.notes + offset_notes(total or 0, offset, "rows"),
        rows.heading,
        blocks=slabs if rows.blocks else None,
        reader=reader if rows.reader else None,
        slow_count=rows.slow_count,
    )


def offset_notes(total: int, offset: int, noun: str) -> tuple[str, ...]:
    """Return a note if the offset leaves nothing of an answer that has rows."""
    return (f"The offset is past the last of the {total:,} {noun}.",) if 0 < total <= offset else ()


def known_count(rows: Rows) -> int | None:
    """Return the number of rows if it takes no work to find, and otherwise None."""
    return None if callable(rows._count) else rows._count


def first_look(rows: Rows, whole: int = _SHOWN_ROWS, cure: str = "") -> tuple[list[Row], str]:
    """Return up to `whole` rows or else the first few, and a line with the total.

    If rows are left out, that line ends in `cure`.
    """
    shown = list(islice(rows, whole + 1))
    if len(shown) <= whole:
        return shown, plural(len(shown), "row")
    total = "" if rows.slow_count else f" of {rows.count():,}"
    return shown[:_SHOWN_ROWS], f"The first {_SHOWN_ROWS}{total} rows{cure}"


def batch_reader(rows: Rows) -> pa.RecordBatchReader:
    """Stream rows as Arrow, by the quickest way that they offer."""
    from queries.rows.arrow import read_slabs
    from queries.rows.slabs import slabs_of_rows

    if rows.reader:
        return rows.reader()
    slabs = rows.blocks() if rows.blocks else slabs_of_rows(rows.columns, rows)
    return read_slabs(rows.fields, slabs)
