"""The columns of a table that nobody asked for. One that holds numbers gets a note."""

import re
from collections.abc import Iterable
from functools import cache

from catalog.errors import warn_of_reading
from catalog.text.words import quoted

# What our answers put beside the columns that can be read back, apart from a catalog's own.
_ANSWERS = (
    "amplitude", "bosons", "coefficient", "copy", "index", "input", "monomial_count", "square",
    "vector",
)  # fmt: skip
# Where pandas and R number their rows.
_ROW_NUMBERS = re.compile(r"|unnamed:_0(?:\.\d+)?|__index_level_0__")
_NUMBER = re.compile(
    r"=.+|\([-+\d.,e ]*\.[-+\d.,e ]*\)"  # a formula, or a complex number as a pair
    r"|(?!\d{4}-\d\d-\d\d)"  # a date is none
    r"[-+−(]*+(?:sqrt[(\[])?[.,]?\d(?:[-+−*/^%.,\dde]|sqrt[(\[]|[)\]]|im|[ij]| ?[-+] | i)*+",
    re.IGNORECASE,
)


class Unread:
    """Gives one note for each such column of a table, at its first number.

    If the rows are the terms of a sum, text counts too: it may be a sign, or tell two sums apart.
    """

    def __init__(self, table: str, is_sum: bool) -> None:
        self._table, self._is_sum = table, is_sum
        self._noted: set[str] = set()

    def watches(self, key: str) -> bool:
        """Whether a column with this key could still get a note. Our own columns never do."""
        return key not in self._noted and not is_ours(key)

    def look(self, cells: Iterable[tuple[int, str, object]]) -> bool:
        """Whether a note was given for these cells, each with its column's place and key."""
        found = [key for place, key, cell in cells if _counts(place, key, cell, self._is_sum)]
        if not (new := [key for key in dict.fromkeys(found) if key not in self._noted]):
            return False
        self._noted.update(new)
        names = ", ".join(quoted(key) if key else "one with no name" for key in new[:10])
        more = f" and {len(new) - 10:,} more" if len(new) > 10 else ""
        kind = "" if self._is_sum else " of numbers"
        columns = f"a column{kind} is" if len(new) == 1 else f"columns{kind} are"
        warn_of_reading(f"In {self._table}, {columns} not read: {names}{more}.")
        return True


def is_ours(key: str) -> bool:
    """Whether cvforms itself writes a column with this key."""
    return key in _our_columns()


def _counts(place: int, key: str, cell: object, any_text: bool) -> bool:
    """Tell whether a cell holds a number or `any_text`, but no row number of pandas or R."""
    if cell is None:
        return False
    text = str(cell).strip()
    if text.isdigit() and _ROW_NUMBERS.fullmatch(key) and (place == 0 or key):
        return False
    if any_text:
        return bool(text)
    return not isinstance(cell, list | tuple | dict) and _NUMBER.fullmatch(text) is not None


@cache
def _our_columns() -> frozenset[str]:
    """The names of the columns that cvforms itself writes."""
    from data_schema.tables import RELATIONS

    return frozenset(_ANSWERS).union(column.name for table in RELATIONS for column in table.columns)
