"""The shapes in a user's file: products of forms, one for each axis."""

import re
from collections.abc import Iterator
from contextlib import closing
from functools import lru_cache

from catalog.errors import InputError
from catalog.forms import Form
from catalog.shapes.blocks import Shape
from catalog.shapes.counting import check_sizes
from catalog.text.entries import Entries
from queries.reading.forms import spelling_of
from queries.reading.records import Cell, errors_at
from queries.reading.tables import read_table

_GROUP = re.compile(r"[\[(][^\[\]()]*[\])]")
# A NumPy array as pandas writes it, a form in brackets, or any other word.
_FACTOR = re.compile(rf"array\((\[[^\[\]]*\])(?:,\s*dtype=\w+)?\)|({_GROUP.pattern}|[^\s,;'\"]+)")
_CURE = "Write a shape as one form for each axis: [2 1 1] [1 2 1] [2 1 0]."


def read_shapes(source: str) -> Iterator[tuple[str, Shape]]:
    """Yield the place and the shape of each row of a table's column `forms`. All have one N and d.

    An expansion has a row for each determinant, and those of one shape count once.
    """
    previous: Shape = ()
    with closing(read_table(source, ["forms"], ["orbitals"])) as records:
        for record in records:
            with errors_at(record.place):
                shape = tuple(map(_entries, _factors(record.cells["forms"])))
                _check_alike(shape, previous)
            if shape != previous or "orbitals" not in record.cells:
                yield record.place, shape
            previous = shape


def _factors(cell: Cell) -> list[str]:
    """Return the text of each form in a cell.

    >>> _factors("[2 1 1] [1 2 1]"), _factors("[211, 121]"), _factors([2, 1, 1])
    (['[2 1 1]', '[1 2 1]'], ['211', '121'], ['[2, 1, 1]'])
    """
    if cell and all(isinstance(item, list) for item in cell):
        return [str(spelling_of(item)) for item in cell]
    text = str(cell)
    first = _GROUP.match(text)
    if first is None or first.end() == len(text):
        if _is_one_form(text):
            return [text]
        if text[0] + text[-1] in ("[]", "()", "{}"):
            text = text[1:-1]
    return [array or other for array, other in _FACTOR.findall(text)]


def _is_one_form(text: str) -> bool:
    """Return whether a text spells a single form. [0, 0, 0] is three forms of N = 1."""
    try:
        return any(Form(text).entries)
    except InputError:
        return False


@lru_cache(maxsize=1 << 16)
def _entries(factor: str) -> Entries:
    """Return the entries of a form that is not zero."""
    if (form := Form(factor)).is_zero:
        raise InputError(f"The form {form} is zero, and so is its product. Delete the row.")
    return form.entries


def _check_alike(shape: Shape, previous: Shape) -> None:
    """Refuse forms of several N, or an N or a d other than that of the previous shape, if any."""
    if len(set(map(len, shape))) != 1:
        raise InputError(f"The cell `forms` must hold forms of one N. {_CURE}")
    n, dim = check_sizes(len(shape[0]), len(shape))
    if previous and (n, dim) != (len(previous[0]), len(previous)):
        raise InputError(
            f"This shape has N = {n}, d = {dim}, but those before it have N = {len(previous[0])}, "
            f"d = {len(previous)}. Give one N and one d at a time: in SQL, choose `n` and `dim`."
        )
