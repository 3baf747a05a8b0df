"""One piece of work on each of many forms, as one answer whose rows name their `input`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

from catalog.forms import Form
from catalog.text.entries import latex_form
from queries.reading.forms import Given
from queries.reading.records import blaming
from queries.rows import Rows
from queries.rows.chains import Chain, chained
from queries.rows.fields import Field
from queries.rows.scripts import Script, Sum

if TYPE_CHECKING:
    from queries.rows.slabs import Slab

Work = Callable[[Form], Rows]
Item = TypeVar("Item")

_INPUT = Field("input", "form")
_MOST_NOTES = 10


def with_input(form: Form, rows: Rows) -> Rows:
    """The same rows, led by the column `input`."""
    given = {_INPUT.name: form.entries}

    def slabs() -> Iterator[Slab]:
        assert rows.blocks
        return (slab._replace(shared=given | slab.shared) for slab in rows.blocks())

    return Rows(
        (_INPUT, *rows.fields),
        lambda: (given | row for row in rows),
        rows.count,
        rows.notes,
        blocks=slabs if rows.blocks else None,
    )


def of_each(forms: Iterable[Given], work: Work, say: Callable[[str], None]) -> Chain:
    """The rows that `work` gives for each form in turn. An error names the form's line.

    Args:
        forms: They are gone through afresh whenever the rows are.
        work: It gives the same fields for any form.
        say: It is told the notes on the first few forms, each once.
    """
    model = work(Form([0]))
    notes = _Notes(say)

    def answers() -> Iterator[tuple[Given, Rows]]:
        for number, given in enumerate(forms):
            with blaming(given.place):
                answer = work(given.form)
            notes.add(number, given.place, answer.notes)
            yield given, answer

    def parts() -> Iterator[Rows]:
        return (_blamed_rows(g.place, with_input(g.form, answer)) for g, answer in answers())

    def script() -> Script:
        # A program declares its variables first, so it has to know the greatest N.
        widest = max(forms, key=lambda given: given.form.n, default=Given("", Form([0])))
        with blaming(widest.place):
            like = _script_of(work(widest.form))
        title = f"{like.name} lists the given forms in their order, {like.title.partition(', ')[2]}"
        sums = (_sum(given, answer) for given, answer in answers())
        return Script(title, like.variables, like.uses, like.name, sums)

    return chained((_INPUT, *model.fields), parts, script if model.script else None)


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


def _blamed(place: str, items: Callable[[], Iterable[Item]]) -> Iterator[Item]:
    """The same items. An error in making them names `place`, such as a line of a file."""
    with blaming(place):
        yield from items()


def _blamed_rows(place: str, rows: Rows) -> Rows:
    """The same rows. An error in making them names `place`."""
    slabs = rows.blocks
    return Rows(
        rows.fields,
        lambda: _blamed(place, rows.__iter__),
        rows.count,
        blocks=(lambda: _blamed(place, slabs)) if slabs else None,
    )


def _script_of(rows: Rows) -> Script:
    assert rows.script
    return rows.script()


def _sum(given: Given, answer: Rows) -> Sum:
    """One form's polynomial for an export, with a label that names the form."""
    with blaming(given.place):
        script = _script_of(answer)
    total = script.value
    assert isinstance(total, Sum)
    label = latex_form(given.form)
    if total.label != label:  # the form's wave function, and not the form itself
        label = f"{total.label}_{{{label}}}"
    return Sum(label, _blamed(given.place, lambda: total.terms), total.common)
