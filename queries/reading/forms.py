"""The forms in a user's file."""

import pickle
import re
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import closing
from typing import NamedTuple

from catalog.errors import InputError
from catalog.forms import Form
from catalog.text.words import quoted
from queries.reading.records import Cell, Cells, Headerless, UserRow
from queries.reading.tables import read_table

# Digits alone, which a spreadsheet or pandas may have taken for a number.
_NUMBER = re.compile(r"([0-9]+)(?:\.0+)?")
_ROUNDED = re.compile(r"\d[.,]\d+e\+?\d+|\de\+\d+", re.IGNORECASE)
_KEEP_AS_TEXT = "Format the column as text, or write forms in brackets"


class Given(NamedTuple):
    """A form, and where it was read: "Line 3 of forms.csv"."""

    place: str
    form: Form


def read_forms(source: str) -> Iterator[Given]:
    """Yield the forms of a file: one a line, or a table's column `form`."""
    with closing(read_table(source, ["form"], ["n"], Headerless(("form",), _is_form))) as records:
        for record in records:
            try:
                form = _form(record)
            except InputError as error:
                several = several_forms(record.cells["form"], "Give one form a line.")
                raise record.error(several or str(error)) from None
            yield Given(record.place, form)


class Replay:
    """Forms that can be gone through many times, though their source is read once, and lazily.

    Those that have been read are kept in a temporary file, once they outgrow a megabyte.
    """

    def __init__(self, source: Iterator[Given]) -> None:
        self._source = source
        self._kept = tempfile.SpooledTemporaryFile(1 << 20)  # noqa: SIM115
        self._end = 0
        weakref.finalize(self, self._kept.close)

    def __iter__(self) -> Iterator[Given]:
        at = 0
        while True:
            self._kept.seek(at)
            if at < self._end:
                place, entries = pickle.load(self._kept)
                given = Given(place, Form(entries))
            elif (new := next(self._source, None)) is not None:
                given = new
                self._end += self._kept.write(pickle.dumps((new.place, new.form.entries)))
            else:
                return
            at = self._kept.tell()
            yield given


def _is_form(cells: Cells) -> bool:
    try:
        Form(spelling_of(cells["form"]))
    except InputError:
        return False
    return True


def several_forms(cell: Cell, cure: str) -> str | None:
    """Return the message for a text or a list that holds several forms, or None for any other."""
    text = cell if isinstance(cell, str) else " ".join(map(str, cell))
    items = re.findall(r"[\[(][^\[\]()]*[\])]", text)
    if len(items) < 2 and not isinstance(cell, str):
        items = list(map(str, cell))
    if len(items) < 2:
        items = re.split(r"[\s,;]+", text.strip("[](){} "))
    if len(items) > 1 and all(len(item) > 2 and _is_form({"form": item}) for item in items[:100]):
        return f"{quoted(text)} holds several forms, the first being {quoted(items[0])}. {cure}"
    return None


def spelling_of(cell: Cell) -> str | list[int]:
    """Return a cell as text or integers that `Form` takes. A spreadsheet's 2233.0 becomes 2233."""
    if isinstance(cell, str):
        number = _NUMBER.fullmatch(cell)
        return number[1] if number else cell
    if all(type(entry) is int for entry in cell):
        return cell
    numbers = [_NUMBER.fullmatch(str(entry).strip()[:20]) for entry in cell]
    if not all(numbers):
        raise InputError("A form is a list of whole numbers, like [2, 2, 3, 3].")
    return [int(number[1]) for number in numbers if number]


def _form(record: UserRow) -> Form:
    """Return the form in a row. One that a spreadsheet has rounded or shortened is refused."""
    spelling = spelling_of(record.cells["form"])
    if isinstance(spelling, str):
        if _ROUNDED.fullmatch(spelling):
            raise InputError(f"A spreadsheet has rounded a form to {spelling}. {_KEEP_AS_TEXT}.")
        if _NUMBER.fullmatch(spelling):
            _check_leading_zeros(spelling, record.cells.get("n"))
    return Form(spelling)


def _check_leading_zeros(digits: str, stated_n: Cell | None) -> None:
    """Refuse digits that look like a form whose leading 0 a spreadsheet has dropped.

    A form that is not zero has an entry N - 1, so its largest digit shows how long it should be.
    For a zero form, such as 0122, only a column `n` can show the loss.
    """
    n, cause = int(max(digits)) + 1, f"Entry {max(digits)} is above N-1 = {len(digits) - 1}"
    if n != len(digits) + 1:
        stated = re.fullmatch(r"([0-9]{1,3})(?:[.,]0+)?", str(stated_n))
        n = int(stated[1]) if stated else 0
        cause = f"{digits} is too short for n = {n}"
    if n > len(digits) and digits[0] != "0":
        whole = digits.zfill(n)
        raise InputError(
            f"{cause}. Has a spreadsheet dropped the leading 0 of {whole}?\n"
            f"{_KEEP_AS_TEXT}: [{' '.join(whole)}]."
        )
