"""The lookups' SQL, with its parameters. Each view holds only the files that are to be read."""

from collections.abc import Sequence
from typing import Any

from catalog.classes import Class
from catalog.text.entries import compact
from data_schema.tables import DEGREES, IRREPS, SHAPES, Column
from queries.lookups.class_selection import ClassSelection
from queries.lookups.irrep_selection import IrrepSelection

Place = tuple[Class, int]
Statement = tuple[str, list[Any]]


def _select(columns: Sequence[Column], source: str, *conditions: Statement) -> Statement:
    """Return a SELECT of the rows that meet all the conditions.

    There is no ORDER BY: a scan keeps the file's order, and a sort would stop it from streaming.
    """
    names = ", ".join(f'"{column.name}"' for column in columns)
    where = " AND ".join(f"({sql})" for sql, _ in conditions) or "true"
    parameters = [value for _, values in conditions for value in values]
    return f"SELECT {names} FROM {source} WHERE {where}", parameters


def _of_degrees(wanted: list[int]) -> Statement:
    """Return the condition that a row has one of these degrees."""
    return f"degree IN ({', '.join('?' * len(wanted)) or 'NULL'})", wanted


def degrees() -> Statement:
    """Return the statement for all the rows of `degrees`."""
    return _select(DEGREES.columns, "degrees")


def classes(columns: Sequence[Column], selection: ClassSelection) -> Statement:
    """Return the statement for these columns of the selected classes."""
    conditions = [_of_degrees(selection.degrees)]
    if selection.height is not None:
        conditions.append(("height = ?", [selection.height]))
    sql, values = _select(columns, "classes JOIN ribbons USING (n, degree, class)", *conditions)
    window = [selection.window.size, selection.window.start]
    return f"{sql} ORDER BY degree, class DESC LIMIT ? OFFSET ?", values + window


def forms(columns: Sequence[Column], first: Place, last: Place) -> Statement:
    """Return the statement for the forms from one (class, position) to another, both included."""
    high, low = compact(first[0]), compact(last[0])
    if high == low:  # spelled so that the statistics of both columns skip row groups
        within = "class = ? AND position BETWEEN ? AND ?", [high, first[1], last[1]]
        return _select(columns, "forms", within)
    conditions: list[Statement] = [("class BETWEEN ? AND ?", [low, high])]
    if first[1] > 0:
        conditions.append(("class < ? OR position >= ?", [high, first[1]]))
    if last[1] < last[0].form_count - 1:
        conditions.append(("class > ? OR position <= ?", [low, last[1]]))
    return _select(columns, "forms", *conditions)


def shapes(start: int, stop: int) -> Statement:
    """Return the statement for the rows start..stop - 1 of one file of `shapes`."""
    within = "file_row_number BETWEEN ? AND ?", [start, stop - 1]
    return _select(SHAPES.stored(), "shapes", within)


def irreps(selection: IrrepSelection) -> Statement:
    """Return the statement for the selected rows of `irreps`."""
    conditions = [_of_degrees(selection.degrees)]
    if selection.class_ is not None:
        conditions.append(("class = ?", [compact(selection.class_)]))
    if selection.irrep is not None:
        conditions.append(("irrep = ?", [list(selection.irrep)]))
    return _select(IRREPS.columns, "irreps", *conditions)
