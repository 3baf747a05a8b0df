"""The one renderer: any rows, in any text format, as a stream of bytes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING

from data_schema.contents import Row
from queries.output.formats import FORMATS, Format, encoded
from queries.rows import Rows
from queries.rows.chains import parts_of
from queries.rows.fields import batched

if TYPE_CHECKING:
    from queries.rows.slabs import Slab

_SAMPLE_ROWS = 1000


class _Part:
    """A part of an answer that is being read: as slabs if it has them, and otherwise as rows."""

    def __init__(self, rows: Rows) -> None:
        self._slabs: Iterator[Slab] | None = rows.blocks() if rows.blocks else None
        self._rows: Iterator[Row] = iter(() if rows.blocks else rows)

    def peek(self, count: int) -> list[Row]:
        """Return its first rows. They are kept, so that none is worked out twice."""
        if self._slabs is None:
            rows = list(islice(self._rows, count))
            self._rows = chain(rows, self._rows)
            return rows
        rows, taken = [], []
        while len(rows) < count and (slab := next(self._slabs, None)):
            taken.append(slab)
            rows += map(slab.row, range(min(slab.size, count - len(rows))))
        self._slabs = chain(taken, self._slabs)
        return rows

    def chunks(self, spelling: Format) -> Iterator[bytes | bytearray]:
        """Return all its rows as bytes in this format, many lines at a time."""
        if self._slabs is not None:
            from queries.output.render_slabs import render_slabs

            return render_slabs(self._slabs, spelling)
        return (
            encoded("".join([spelling.line(spelling.cells(row)) for row in batch]))
            for batch in batched(self._rows, _SAMPLE_ROWS)
        )


def render(rows: Rows, format_name: str) -> Iterator[bytes | bytearray]:
    """Yield the text. None comes before the first rows, so that an early error prints no data."""
    kind = FORMATS[format_name]
    parts: Iterator[_Part] = map(_Part, parts_of(rows))
    sample: list[Row] = []
    if kind.needs_sample:
        sample, parts = _take_sample(parts)
    spelling = kind(rows.fields, sample)
    chunks = chain.from_iterable(part.chunks(spelling) for part in parts)
    yield encoded(spelling.header) + next(chunks, b"").removeprefix(spelling.lead.encode())
    yield from chunks
    yield spelling.footer.encode()


def _take_sample(parts: Iterator[_Part]) -> tuple[list[Row], Iterator[_Part]]:
    """Return the first rows, which set a table's widths, and the parts with those still in them."""
    sample: list[Row] = []
    begun = []
    for part in parts:
        if taken := part.peek(_SAMPLE_ROWS - len(sample)):
            sample += taken
            begun.append(part)
        if len(sample) == _SAMPLE_ROWS:
            break
    return sample, chain(begun, parts)
