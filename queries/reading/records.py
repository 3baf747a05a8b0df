"""What a caller asks of a user's table, and the rows that it gets."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from catalog.errors import InputError
from catalog.text.words import quoted
from queries.reading.decimals import DecimalMark
from queries.reading.text import BYTE_ORDER_MARK, UNREADABLE
from queries.reading.unread import Unread, is_ours

LONGEST_LINE = 4_000_000

# Text without its padding, also for a number. Only JSON and Parquet have lists.
Cell = str | list[Any]
Cells = dict[str, Cell]


class Headerless(NamedTuple):
    """How to read a table that has no header.

    `columns` are its columns in order; if there is one, a whole line is its cell. `fits` tells a
    row of data from a title.
    """

    columns: tuple[str, ...]
    fits: Callable[[Cells], bool]


class StandIns(NamedTuple):
    """Two columns of lists that together may take the place of the required ones.

    A row has to fill only one of them. `cure` tells of them, where a table has neither kind.
    """

    columns: tuple[str, str]
    cure: str


@dataclass
class UserTable:
    """A table that is being read: its name for messages, and the columns wanted of it.

    `leading` are the required columns or their stand-ins, whichever the latest header has.
    """

    name: str
    required: Sequence[str]
    optional: Sequence[str]
    headerless: Headerless | None
    stand_ins: StandIns | None = None
    unit: str = "Line"
    decimal_mark: DecimalMark = field(default_factory=DecimalMark)

    def __post_init__(self) -> None:
        self.unread = Unread(self.name, "coefficient" in (*self.required, *self.optional))
        self.leading = self.required

    def place(self, at: int) -> str:
        return f"{self.unit} {at} of {self.name}"

    def error(self, at: int, message: str) -> InputError:
        return InputError(f"{self.place(at)}: {message}")

    def positions(self, names: Sequence[str], at: int) -> dict[str, int] | None:
        """Where the wanted columns are among these names; None if a required one is missing."""
        keys = [column_key(name) for name in names]
        standing_in = self._stand_ins_among(keys)
        if all(column in keys for column in self.required):
            if standing_in:
                raise self.error(at, self._both_kinds(standing_in[0]))
            self.leading = self.required
        elif len(standing_in) == 2:
            self.leading = standing_in
        else:
            return None
        wanted = [column for column in (*self.leading, *self.optional) if column in keys]
        for column in wanted:
            if keys.count(column) > 1:
                raise self.error(at, f"Several columns are named `{column}`. Keep one.")
        return {column: keys.index(column) for column in wanted}

    def lacking_stand_in(self, names: Sequence[str]) -> str | None:
        """The other stand-in, if these names have just one of the two and no required column."""
        keys = [column_key(name) for name in names]
        if self.stand_ins is None or any(column in keys for column in self.required):
            return None
        lacking = [column for column in self.stand_ins.columns if column not in keys]
        return lacking[0] if len(lacking) == 1 else None

    def _stand_ins_among(self, keys: Sequence[str]) -> list[str]:
        return [key for key in self.stand_ins.columns if key in keys] if self.stand_ins else []

    def _both_kinds(self, stand_in: str) -> str:
        """The message for a table with the required columns and a stand-in too."""
        assert self.stand_ins
        required, pair = _listed(self.required), _listed(self.stand_ins.columns)
        return f"There are both {required} and `{stand_in}`. Keep either {required}, or {pair}."

    def cured(self, message: str) -> str:
        """A message that asks for the required columns, and then tells of any stand-ins."""
        return f"{message} {self.stand_ins.cure}" if self.stand_ins else message

    def watched(self, names: Sequence[str], positions: dict[str, int]) -> list[tuple[int, str]]:
        """The places and keys of the other columns, whose cells `unread` has to look at."""
        keys, taken = enumerate(map(column_key, names)), set(positions.values())
        return [(at, key) for at, key in keys if at not in taken and self.unread.watches(key)]

    def lacks_columns(self, names: Sequence[str]) -> str:
        """The message for names among which a required column is missing."""
        keys = [column_key(name) for name in names]
        header = quoted(", ".join(names))
        if lacking := self.lacking_stand_in(names):
            return (
                f"There is {_listed(self._stand_ins_among(keys))} but no `{lacking}` in {header}. "
                "Rename a column, or add it, even if its lists are empty."
            )
        missing = _listed([column for column in self.required if column not in keys])
        return self.cured(f"No column is named {missing} in {header}. Add or rename one.")

    def record(self, at: int, cells: Cells) -> "Record":
        """A row, from its wanted cells that are not empty."""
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
        return Record(self, at, cells)


class Record(NamedTuple):
    """A row of a user's table, with its line or row number. `cells` leaves out the empty ones."""

    table: UserTable
    at: int
    cells: Cells

    @property
    def place(self) -> str:
        """For messages: "Line 3 of forms.csv"."""
        return self.table.place(self.at)

    def error(self, message: str) -> InputError:
        return self.table.error(self.at, message)

    def number(self, column: str) -> str:
        """A numeric cell as text with a decimal point. An ambiguous one is refused."""
        cell = self.cells[column]
        if not isinstance(cell, str):
            raise self.error(f"The cell `{column}` holds a list. Give one number.")
        try:
            return self.table.decimal_mark.with_point(cell)
        except InputError as error:
            raise self.error(str(error)) from None


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Name the place of the input in any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _listed(columns: Sequence[str]) -> str:
    return " and ".join(f"`{column}`" for column in columns)


def column_key(name: str) -> str:
    """A column's name, whatever its letter case and padding.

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
        """The values of a row's wanted columns."""
        table = self._table
        if names != self._names:
            if (positions := table.positions(names, at) or self._but_one(at, names)) is None:
                raise table.error(at, table.lacks_columns(names))
            self._names, self._positions = names, positions
            self._watched = table.watched(names, positions)
        if self._watched and table.unread.look((p, key, values[p]) for p, key in self._watched):
            self._watched = table.watched(names, self._positions)
        return {column: values[place] for column, place in self._positions.items()}

    def _but_one(self, at: int, names: Sequence[str]) -> dict[str, int] | None:
        """The positions in a row that leaves out an empty stand-in; None if it may be misspelled.

        Any key that we do not know could be that stand-in under another name.
        """
        table = self._table
        if (lacking := table.lacking_stand_in(names)) is None:
            return None
        positions = table.positions([*names, lacking], at) or {}
        if not all(key in positions or is_ours(key) for key in map(column_key, names)):
            return None
        return {column: place for column, place in positions.items() if column != lacking}


def typed_cells(table: UserTable, at: int, values: dict[str, object]) -> Cells:
    """The cells for values of JSON or Parquet."""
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
