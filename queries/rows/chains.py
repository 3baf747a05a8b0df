"""Rows that come in parts, each of which can be put out before the next is known."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, groupby
from typing import TYPE_CHECKING

from catalog.counting import overlaps
from queries.rows import Rows, cut
from queries.rows.fields import Field

if TYPE_CHECKING:
    from queries.rows.scripts import Script, Sum
    from queries.rows.slabs import Slab


@dataclass(frozen=True, repr=False, kw_only=True)
class Chain(Rows):
    """The rows of several `Rows` with the same fields, one after another."""

    parts: Callable[[], Iterator[Rows]]
    # The sums of the script, which can begin before the last part is known.
    sums: Callable[[], Iterator[Sum]] | None = None


def chained(
    fields: tuple[Field, ...],
    parts: Callable[[], Iterator[Rows]],
    script: Callable[[], Script] | None = None,
    sums: Callable[[], Iterator[Sum]] | None = None,
) -> Chain:
    """Return the rows of all the parts. An offset passes over whole parts by their counts."""

    def slabs() -> Iterator[Slab]:
        from queries.rows.slabs import slabs_of_rows

        for has_slabs, group in groupby(parts(), key=lambda part: part.blocks is not None):
            if has_slabs:
                yield from (slab for part in group if part.blocks for slab in part.blocks())
            else:
                yield from slabs_of_rows([f.name for f in fields], chain.from_iterable(group))

    def jump(offset: int, limit: int | None) -> Chain:
        def kept() -> Iterator[Rows]:
            for part, start, stop in overlaps(parts(), Rows.count, offset, limit):
                yield cut(part, start, stop - start)

        return chained(fields, kept)

    return Chain(
        fields,
        lambda: (row for part in parts() for row in part),
        lambda: sum(part.count() for part in parts()),
        blocks=slabs,
        script=script,
        _jump=jump,
        parts=parts,
        sums=sums,
    )


def parts_of(rows: Rows) -> Iterator[Rows]:
    return rows.parts() if isinstance(rows, Chain) else iter([rows])


def script_of(rows: Rows) -> Script:
    assert rows.script
    return rows.script()


def sums_of(rows: Rows) -> Iterable[Sum]:
    """Return the polynomials of rows that have a script."""
    return rows.sums() if isinstance(rows, Chain) and rows.sums else script_of(rows).sums
