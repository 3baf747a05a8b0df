"""From a command's arguments to what they name."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from catalog.errors import InputError
from catalog.forms import Form
from catalog.tableaux import Tableau
from data_schema.runtime.paths import user_path
from queries import answers, reading
from queries.cli.destinations import note
from queries.rows import Rows

if TYPE_CHECKING:
    from queries.reading.forms import Given


def words_of(
    words: list[str] | None, type_: str | None, tableau: str | None, file: str | None
) -> list[str] | None:
    """Return the words of a form: those typed, or the entries of what --type or --tableau names."""
    if type_ is None and tableau is None:
        return words
    _refuse_options(words)
    if words or [type_, tableau, file].count(None) != 2:
        raise InputError(
            "Give just one of a form, --type, --tableau and --file, in quotes if it has spaces."
        )
    return [str(Form.from_tableau(Tableau.from_type(str(type_)) if tableau is None else tableau))]


def form_of(words: list[str] | None) -> Form:
    """Return the form that a command's arguments spell."""
    _refuse_options(words)
    words = words or []
    if len(words) > 1 and any(re.search(r"\w\W+\w", word) for word in words):  # '2 1 1' '1 2 1'
        _refuse_several(words)
    try:
        return Form(" ".join(words))
    except InputError:
        _refuse_several(words)
        raise


def _refuse_several(words: list[str]) -> None:
    """Refuse words that are several forms, and say how to give those."""
    cure = "Give one at a time, or put one on each line of a file and name it with --file."
    if message := reading.forms.several_forms(words, cure):
        raise InputError(message) from None


def forms_of(file: str, words: list[str] | None) -> Iterable["Given"]:
    """Return the forms of --file. A file is checked whole at once, and a pipe as it comes."""
    _refuse_options(words)
    if words:
        raise InputError("Give a form or --file, but not both.")

    def read() -> Iterator["Given"]:
        given = None
        for given in reading.forms.read_forms(file):
            yield given
        if given is None:
            note(f"There are no forms in {'standard input' if file == '-' else file}.")

    forms = reading.forms.Replay(read())
    if file != "-" and os.path.isfile(user_path(file)):  # noqa: PTH113, as it never raises
        for _ in forms:
            pass
    return forms


def _refuse_options(words: list[str] | None) -> None:
    """Refuse an unknown option among a form's words. The parser lets them by, for entries as -1."""
    for word in map(str.lstrip, words or []):
        if word[:1] == "-" and word.lstrip("-")[:1].isalpha():
            raise InputError(f"No such option: {word}. See --help.")


def worked_out(work: Callable[[Form], Rows], words: list[str] | None, file: str | None) -> Rows:
    """Return the rows for the form that was typed, or for each form of --file."""
    if file is None:
        return work(form_of(words))
    return answers.many_forms.of_each(forms_of(file, words), work, note)
