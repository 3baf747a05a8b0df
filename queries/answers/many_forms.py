"""One piece of work on each of many forms, as one answer whose rows name their `input`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from catalog.forms import Form
from queries.answers.expansions import INPUT, with_input
from queries.reading.forms import Given
from queries.reading.records import errors_at
from queries.rows import Rows
from queries.rows.chains import Chain, chained
from queries.rows.scripts import F, Name, Script, Sum, form_name

Work = Callable[[Form], Rows]
Item = TypeVar("Item")

_MOST_NOTES = 10


def of_each(forms: Iterable[Given], work: Work, say: Callable[[str], None]) -> Chain:
    """Return the rows that `work` gives for each form in turn. An error names the form's line.

    Args:
        forms: They are gone through afresh whenever the rows are.
        work: It gives the same fields for any form.
        say: It is told the notes on the first few forms, each once.
    """
    model = work(Form([0]))
    notes = _Notes(say)

    def answers() -> Iterator[tuple[Given, Rows]]:
        for number, given in enumerate(forms):
            with errors_at(given.place):
                answer = work(given.form)
            notes.add(number, given.place, answer.notes)
            yield given, answer

    def parts() -> Iterator[Rows]:
        return (_rows_at(g.place, with_input(g.form, answer)) for g, answer in answers())

    def sums() -> Iterator[Sum]:
        return (_sum(given, answer) for given, answer in answers())

    def script() -> Script:
        # A program declares its variables first, so it has to know the greatest N.
        widest = max(forms, key=lambda given: given.form.n, default=Given("", Form([0])))
        with errors_at(widest.place):
            like = _script_of(work(widest.form))
        title = f"{like.name} lists the given forms in their order, {like.title.partition(', ')[2]}"
        return Script(title, like.variables, like.uses, like.name, sums())

    return chained((INPUT, *model.fields), parts, script if model.script else None, sums)


class _Notes:
    """Says the notes on the first few forms, once each however often the forms are read."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self._say, self._last, self._said = say, -1, 0

    def add(self, number: int, place: str, notes: tuple[str, ...]) -> None:
        if not notes or number <= self._last:
            return
        self._last = number
        self._said += 1
        if self._said <= _MOST_NOTES:
            self._say(f"{place}: {' '.join(notes)}")
        elif self._said == _MOST_NOTES + 1:
            self._say("The notes on further forms are left out. Give a form alone to see its own.")


def _items_at(place: str, items: Callable[[], Iterable[Item]]) -> Iterator[Item]:
    """Yield the items. An error in making them names `place`, such as a line of a file."""
    with errors_at(place):
        yield from items()


def _rows_at(place: str, rows: Rows) -> Rows:
    """Return the same rows. An error in making them names `place`."""
    slabs = rows.blocks
    return Rows(
        rows.fields,
        lambda: _items_at(place, rows.__iter__),
        rows.count,
        blocks=(lambda: _items_at(place, slabs)) if slabs else None,
    )


def _script_of(rows: Rows) -> Script:
    assert rows.script
    return rows.script()


def _sum(given: Given, answer: Rows) -> Sum:
    """Return one form's polynomial for an export, with a label that names the form."""
    with errors_at(given.place):
        script = _script_of(answer)
    total = script.value
    assert isinstance(total, Sum)
    label = form_name(given.form)
    if total.label == F:  # the form's wave function, and not the form itself
        label = Name(f"f_{label.text}", f"f_{{{label.latex}}}")
    return Sum(label, _items_at(given.place, lambda: total.terms), total.common)
