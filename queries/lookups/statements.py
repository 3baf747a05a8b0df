"""The lookups' SQL: SQLAlchemy Core statements over the declared tables."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import sqlalchemy as sa
from sqlalchemy.engine.default import DefaultDialect

from catalog.classes import Class
from catalog.text.entries import compact
from data_schema.alchemy import METADATA
from data_schema.tables import IRREPS, SHAPES, Column
from queries.lookups.class_selection import ClassSelection
from queries.lookups.irrep_selection import IrrepSelection

Place = tuple[Class, int]

_degrees, _classes, _ribbons, _forms, _shapes = (
    METADATA.tables[name] for name in ("degrees", "classes", "ribbons", "forms", "shapes")
)


class Statement(NamedTuple):
    sql: str
    parameters: list[Any]


def _compiled(select: Any) -> Statement:
    # These are standard SQL, and DuckDB's dialect takes longer to import than a lookup to run.
    compiled = select.compile(dialect=DefaultDialect(paramstyle="qmark")).construct_expanded_state()
    return Statement(compiled.statement, list(compiled.positional_parameters))


def degrees(n: int) -> Statement:
    return _compiled(sa.select(_degrees).where(_degrees.c.n == n).order_by(_degrees.c.degree))


def classes(columns: Sequence[Column], selection: ClassSelection) -> Statement:
    """These columns of the classes, from the start of the selection's window on."""
    n, wanted, height = selection.n, selection.degrees, selection.height
    sides = [_classes if column.name in _classes.c else _ribbons for column in columns]
    select = (
        sa.select(*(side.c[column.name] for side, column in zip(sides, columns, strict=True)))
        .join_from(_classes, _ribbons, _classes.c["class"] == _ribbons.c["class"])
        .where(_classes.c.n == n, _classes.c.degree.in_(wanted))
        .order_by(_classes.c.degree, _classes.c["class"].desc())
    )
    if (start := selection.start()) is not None:
        degree, class_ = _classes.c.degree, _classes.c["class"]
        select = select.where(
            degree >= start.degree, (degree > start.degree) | (class_ <= compact(start))
        )
    return _compiled(select if height is None else select.where(_ribbons.c.height == height))


def forms(columns: Sequence[Column], n: int, degree: int, first: Place, last: Place) -> Statement:
    """Stored columns from one (class, position) to another, both included.

    There is no ORDER BY: a scan keeps the file's order, and a sort would stop it from streaming.
    """
    class_, position = _forms.c["class"], _forms.c.position
    high, low = compact(first[0]), compact(last[0])
    select = sa.select(*(_forms.c[column.name] for column in columns))
    select = select.where(_forms.c.n == n, _forms.c.degree == degree)
    if high == low:  # spelled so that the statistics of both columns skip row groups
        return _compiled(select.where(class_ == high, position.between(first[1], last[1])))
    select = select.where(class_.between(low, high))
    if first[1] > 0:
        select = select.where((class_ < high) | (position >= first[1]))
    if last[1] < last[0].form_count - 1:
        select = select.where((class_ > low) | (position <= last[1]))
    return _compiled(select)


def shapes(start: int, stop: int) -> Statement:
    """The rows start..stop - 1 of the one file that the view holds, in the file's order."""
    select = sa.select(*(_shapes.c[column.name] for column in SHAPES.stored()))
    return _compiled(select.where(sa.column("file_row_number").between(start, stop - 1)))


def irreps(selection: IrrepSelection) -> Statement:
    """The selected rows of `irreps`, in the file's order as for `forms`."""
    n, wanted, class_, irrep, _ = selection
    table = METADATA.tables[IRREPS.name]
    select = sa.select(table).where(table.c.n == n, table.c.degree.in_(wanted))
    if class_ is not None:
        select = select.where(table.c["class"] == compact(class_))
    if irrep is not None:
        select = select.where(
            table.c.irrep == sa.bindparam("irrep", list(irrep), sa.types.NullType())
        )
    return _compiled(select)
