"""One piece of work on each of many forms, as one answer whose rows name their `input`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

from catalog.forms import Form
from data_schema.contents import Row
from queries.answers.expansions import INPUT
from queries.reading.forms import Given
from queries.reading.records import errors_at
from queries.rows import Rows
from queries.rows.chains import Chain, chained, script_of, sums_of
from queries.rows.scripts import F, Name, Script, Sum, form_name

if TYPE_CHECKING:
    from queries.rows.slabs import Slab

Work = Callable[[Form], Rows]
Item = TypeVar("Item")

_MOST_NOTES = 10
_FURTHER_NOTES = "The notes on further forms are left out. Give a form alone to see its own."


def of_each(forms: Iterable[Given], work: Work, say: Callable[[str], None]) -> Chain:
    """Return the rows that `work` gives for each form in turn. An error names the form's line.

    Args:
        forms: They are gone through afresh whenever the rows are.
        work: It gives the same fields for any form.
        say: It is told the notes on the first few forms, each once.
    """
    model = work(Form([0]))
    noted: set[int] = set()

    def answers() -> Iterator[tuple[Given, Rows]]:
        for number, given in enumerate(forms):
            with errors_at(given.place):
                answer = work(given.form)
            if answer.notes and number not in noted and len(noted) <= _MOST_NOTES:
                noted.add(number)
                notes = f"{given.place}: {' '.join(answer.notes)}"
                say(notes if len(noted) <= _MOST_NOTES else _FURTHER_NOTES)
            yield given, answer

    def parts() -> Iterator[Rows]:
        return (_with_input(given, answer) for given, answer in answers())

    def sums() -> Iterator[Sum]:
        return (_sum(given, answer) for given, answer in answers())

    def script() -> Script:
        # A program declares its variables first, so it has to know the greatest N.
        widest = max(forms, key=lambda given: given.form.n, default=Given("", Form([0])))
        with errors_at(widest.place):
            like = script_of(work(widest.form))
        title = f"{like.name} lists the given forms in their order, {like.title.partition(', ')[2]}"
        return Script(title, like.variables, like.uses, like.name, sums())

    return chained((INPUT, *model.fields), parts, script if model.script else None, sums)


def _items_at(place: str, items: Callable[[], Iterable[Item]]) -> Iterator[Item]:
    """Yield the items. An error in making them names `place`, such as a line of a file."""
    with errors_at(place):
        yield from items()


def _with_input(given: Given, answer: Rows) -> Rows:
    """Return one form's rows, led by the column `input`. An error in them names its place."""
    cell = {INPUT.name: given.form.entries}

    def rows() -> Iterator[Row]:
        return (cell | row for row in _items_at(given.place, answer.__iter__))

    def blocks() -> Iterator[Slab]:
        assert answer.blocks
        for slab in _items_at(given.place, answer.blocks):
            yield slab._replace(shared=cell | slab.shared)

    return Rows(
        (INPUT, *answer.fields), rows, answer.count, blocks=blocks if answer.blocks else None
    )


def _sum(given: Given, answer: Rows) -> Sum:
    """Return one form's polynomial for an export, with a label that names the form."""
    with errors_at(given.place):
        [total] = sums_of(answer)
    label = form_name(given.form)
    if total.label == F:  # the form's wave function, and not the form itself
        label = Name(f"f_{label.text}", f"f_{{{label.latex}}}")
    return Sum(label, _items_at(given.place, lambda: total.terms), total.common)
