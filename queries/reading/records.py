"""What a caller asks of a user's table, the rows that it gets, and notes on columns left unread."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from catalog.errors import InputError, warn_of_reading
from catalog.text.words import quoted
from data_schema.tables import RELATIONS
from queries.reading.decimals import DecimalMark
from queries.reading.text import BYTE_ORDER_MARK, UNREADABLE

LONGEST_LINE = 4_000_000

# Text without its padding, also for a number. Only JSON and Parquet have lists.
Cell = str | list[Any]
Cells = dict[str, Cell]

# The columns that we write: a catalog's, and what our answers put beside those that are read back.
_OUR_COLUMNS = {
    *(column.name for table in RELATIONS for column in table.columns),
    "amplitude", "bosons", "coefficient", "copy", "index", "input", "monomial_count", "square",
    "vector",
}  # fmt: skip
# Where pandas and R number their rows.
_ROW_NUMBERS = re.compile(r"|unnamed:_0(?:\.\d+)?|__index_level_0__")
_NUMBER = re.compile(
    r"=.+|\([-+\d.,e ]*\.[-+\d.,e ]*\)"  # a formula, or a complex number as a pair
    r"|(?!\d{4}-\d\d-\d\d)"  # a date is none
    r"[-+−(]*+(?:sqrt[(\[])?[.,]?\d(?:[-+−*/^%.,\dde]|sqrt[(\[]|[)\]]|im|[ij]| ?[-+] | i)*+",
    re.IGNORECASE,
)


class Headerless(NamedTuple):
    """How to read a table that has no header.

    `columns` are its columns in order; if there is one, a whole line is its cell. `fits` tells a
    row of data from a title.
    """

    columns: tuple[str, ...]
    fits: Callable[[Cells], bool]


class Alternative(NamedTuple):
    """Two columns of lists that together may take the place of the required ones.

    A row has to fill only one of them. `cure` tells of them, where a table has neither kind.
    """

    columns: tuple[str, str]
    cure: str


@dataclass
class UserTable:
    """A table that is being read: its name for messages, and the columns wanted of it.

    `leading` are the required columns or their alternative, whichever the latest header has.
    """

    name: str
    required: Sequence[str]
    optional: Sequence[str]
    headerless: Headerless | None
    alternative: Alternative | None = None
    unit: str = "Line"
    decimal_mark: DecimalMark = field(default_factory=DecimalMark)

    def __post_init__(self) -> None:
        self.leading = self.required
        self._is_sum = "coefficient" in (*self.required, *self.optional)
        self._unwatched = set(_OUR_COLUMNS)  # these, and the columns that have had their note
        if "form" in self.required:  # each form is taken alone, though the table looks like a sum
            self._unwatched.remove("coefficient")

    def place(self, at: int) -> str:
        return f"{self.unit} {at} of {self.name}"

    def error(self, at: int, message: str) -> InputError:
        return InputError(f"{self.place(at)}: {message}")

    def positions(self, names: Sequence[str], at: int) -> dict[str, int] | None:
        """Return where the wanted columns are among the names; None if one required is missing."""
        keys = [column_key(name) for name in names]
        alternatives = self._alternatives_among(keys)
        if all(column in keys for column in self.required):
            if alternatives:
                assert self.alternative
                required, pair = _listed(self.required), _listed(self.alternative.columns)
                both = f"There are both {required} and `{alternatives[0]}`."
                raise self.error(at, f"{both} Keep either {required}, or {pair}.")
            self.leading = self.required
        elif len(alternatives) == 2:
            self.leading = alternatives
        else:
            return None
        wanted = [column for column in (*self.leading, *self.optional) if column in keys]
        for column in wanted:
            if keys.count(column) > 1:
                raise self.error(at, f"Several columns are named `{column}`. Keep one.")
        return {column: keys.index(column) for column in wanted}

    def missing_alternative(self, names: Sequence[str]) -> str | None:
        """Return the alternative's missing column, if the names have only its other one."""
        keys = [column_key(name) for name in names]
        if self.alternative is None or any(column in keys for column in self.required):
            return None
        lacking = [column for column in self.alternative.columns if column not in keys]
        return lacking[0] if len(lacking) == 1 else None

    def _alternatives_among(self, keys: Sequence[str]) -> list[str]:
        return [key for key in self.alternative.columns if key in keys] if self.alternative else []

    def with_alternative(self, message: str) -> str:
        """Return a message that asks for the required columns, with any alternative added."""
        return f"{message} {self.alternative.cure}" if self.alternative else message

    def watched(self, names: Sequence[str], positions: dict[str, int]) -> list[tuple[int, str]]:
        """Return the places and keys of the other columns, whose cells `note_unread` must see."""
        keys, taken = enumerate(map(column_key, names)), set(positions.values())
        return [(at, key) for at, key in keys if at not in taken and key not in self._unwatched]

    def note_unread(self, cells: Iterable[tuple[int, str, object]]) -> bool:
        """Give any note due for these (column's place, key, cell), and return whether one was.

        A column gets one note, at its first number. If the rows are the terms of a sum, text counts
        too: it may be a sign, or tell two sums apart.
        """
        found = [key for place, key, cell in cells if _counts(place, key, cell, self._is_sum)]
        if not (new := [key for key in dict.fromkeys(found) if key not in self._unwatched]):
            return False
        self._unwatched.update(new)
        names = ", ".join(quoted(key) if key else "one with no name" for key in new[:10])
        more = f" and {len(new) - 10:,} more" if len(new) > 10 else ""
        kind = "" if self._is_sum else " of numbers"
        columns = f"a column{kind} is" if len(new) == 1 else f"columns{kind} are"
        warn_of_reading(f"In {self.name}, {columns} not read: {names}{more}.")
        return True

    def lacks_columns(self, names: Sequence[str]) -> str:
        """Return the message for names among which a required column is missing."""
        keys = [column_key(name) for name in names]
        header = quoted(", ".join(names))
        if lacking := self.missing_alternative(names):
            present = _listed(self._alternatives_among(keys))
            return (
                f"There is {present} but no `{lacking}` in {header}. "
                "Rename a column, or add it, even if its lists are empty."
            )
        missing = _listed([column for column in self.required if column not in keys])
        return self.with_alternative(
            f"No column is named {missing} in {header}. Add or rename one."
        )

    def record(self, at: int, cells: Cells) -> "UserRow":
        """Return a row, from its wanted cells that are not empty. It must have those required."""
        if self.leading is self.required:
            for column in self.required:
                if column not in cells:
                    raise self.error(
                        at, f"The cell `{column}` is empty. Fill it, or delete the row."
                    )
        elif cells.keys().isdisjoint(self.leading):
            raise self.error(
                at, f"The cells {_listed(self.leading)} are empty. Fill one, or delete the row."
            )
        for column, cell in cells.items():
            if UNREADABLE in cell:
                raise self.error(
                    at, f"The cell `{column}` has a byte that is not UTF-8. Save the file as UTF-8."
                )
        return UserRow(self, at, cells)


class UserRow(NamedTuple):
    """A row of a user's table, with its line or row number. `cells` leaves out the empty ones."""

    table: UserTable
    at: int
    cells: Cells

    @property
    def place(self) -> str:
        """Its place, for messages: "Line 3 of forms.csv"."""
        return self.table.place(self.at)

    def error(self, message: str) -> InputError:
        return self.table.error(self.at, message)

    def number(self, column: str) -> str:
        """Return a numeric cell as text with a decimal point. An ambiguous one is refused."""
        cell = self.cells[column]
        if not isinstance(cell, str):
            raise InputError(f"The cell `{column}` holds a list. Give one number.")
        return self.table.decimal_mark.with_point(cell)


@contextmanager
def errors_at(place: str) -> Iterator[None]:
    """Name the place of the input in any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _listed(columns: Sequence[str]) -> str:
    return " and ".join(f"`{column}`" for column in columns)


def column_key(name: str) -> str:
    """Return a column's name in lower case, without padding, and with _ for its spaces.

    >>> column_key(" Leading Row Block ")
    'leading_row_block'
    """
    bare = name.lstrip(f"# {BYTE_ORDER_MARK}").strip().strip("\"'")
    return "_".join(bare.casefold().split())


class NamedRows:
    """Rows that each name their own columns, as JSON objects and dicts do."""

    def __init__(self, table: UserTable) -> None:
        self._table = table
        self._names: Sequence[str] | None = None
        self._positions: dict[str, int] = {}
        self._watched: list[tuple[int, str]] = []

    def wanted(self, at: int, names: Sequence[str], values: Sequence[object]) -> dict[str, object]:
        """Return the values of a row's wanted columns."""
        table = self._table
        if names != self._names:
            if (positions := table.positions(names, at) or self._but_one(at, names)) is None:
                raise table.error(at, table.lacks_columns(names))
            self._names, self._positions = names, positions
            self._watched = table.watched(names, positions)
        if self._watched and table.note_unread((p, key, values[p]) for p, key in self._watched):
            self._watched = table.watched(names, self._positions)
        return {column: values[place] for column, place in self._positions.items()}

    def _but_one(self, at: int, names: Sequence[str]) -> dict[str, int] | None:
        """Return the positions in a row that leaves out one column of the alternative, or None.

        Any key that we do not know could be that column under another name.
        """
        table = self._table
        if (lacking := table.missing_alternative(names)) is None:
            return None
        positions = table.positions([*names, lacking], at) or {}
        if not all(key in positions or key in _OUR_COLUMNS for key in map(column_key, names)):
            return None
        return {column: place for column, place in positions.items() if column != lacking}


def typed_cells(table: UserTable, at: int, values: dict[str, object]) -> Cells:
    """Return the cells for values of JSON or Parquet, without the empty ones."""
    cells: Cells = {}
    for column, value in values.items():
        if isinstance(value, list):
            cells[column] = value
        elif isinstance(value, dict | tuple | bytes):
            raise table.error(
                at,
                f"Give `{column}` as text, a number or a list. "
                "From pandas, write JSON with orient='records'.",
            )
        elif value is not None and (text := str(value).strip()):
            cells[column] = text
    return cells


def _counts(place: int, key: str, cell: object, any_text: bool) -> bool:
    """Return whether a cell holds a number or `any_text`, but no row number of pandas or R."""
    if cell is None:
        return False
    text = str(cell).strip()
    if text.isdigit() and _ROW_NUMBERS.fullmatch(key) and (place == 0 or key):
        return False
    if any_text:
        return bool(text)
    return not isinstance(cell, list | tuple | dict) and _NUMBER.fullmatch(text) is not None
