"""From a command's arguments to what they name."""

import os
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from catalog.counting import MAX_COMPUTED_N
from catalog.errors import InputError
from catalog.forms import Form
from data_schema.errors import CatalogError
from data_schema.runtime.paths import user_path
from queries.cli.destinations import note

if TYPE_CHECKING:
    from queries.lookups.base import Lookups
    from queries.reading.forms import Given


def form_of(words: list[str] | None) -> Form:
    """The form that a command's arguments spell."""
    _refuse_options(words)
    words = words or []
    if len(words) > 1 and any(
        re.search(r"\w\W+\w", word) for word in words
    ):  # as in '2 1 1' '1 2 1'
        _refuse_several(words)
    try:
        return Form(" ".join(words))
    except InputError:
        _refuse_several(words)
        raise


def _refuse_several(words: list[str]) -> None:
    """Refuse words that are several forms, and say how to give those."""
    from queries.reading.forms import several_forms

    cure = "Give one at a time, or put one on each line of a file and name it with --file."
    if message := several_forms(words, cure):
        raise InputError(message) from None


def forms_of(file: str, words: list[str] | None) -> Iterable["Given"]:
    """The forms of --file. A file is checked whole at once, and a pipe as it comes."""
    from queries.reading.forms import Replay, read_forms

    _refuse_options(words)
    if words:
        raise InputError("Give a form or --file, but not both.")

    def read() -> Iterator["Given"]:
        given = None
        for given in read_forms(file):
            yield given
        if given is None:
            note(f"There are no forms in {'standard input' if file == '-' else file}.")

    forms = Replay(read())
    if file != "-" and os.path.isfile(user_path(file)):  # noqa: PTH113, as it never raises
        for _ in forms:
            pass
    return forms


def _refuse_options(words: list[str] | None) -> None:
    """Refuse an unknown option among a form's words. The parser lets them by, for entries as -1."""
    for word in words or []:
        if word[:1] == "-" and word.lstrip("-")[:1].isalpha():
            raise InputError(f"No such option: {word}. See --help.")


def lookups_of(location: str | None, compute: bool, reach: int = MAX_COMPUTED_N) -> "Lookups":
    """The catalog, or with --compute its stand-in, which serves this command to N = `reach`."""
    if compute:
        from queries.computed import Computed

        return Computed()
    from queries.opening import open_catalog

    try:
        return open_catalog(location)
    except CatalogError as error:
        if _empty_place(location) is None:
            raise
        raise CatalogError(
            f"{error}\nOr add --compute, which needs none up to N = {reach}."
        ) from None


def lookups_if_built(location: str | None, compute: bool) -> "Lookups":
    """Like `lookups_of`, for rows that are computed where there is no catalog."""
    if not compute and (folder := _empty_place(location)):
        compute = True
        if location:
            note(f"There is no catalog at {folder}, so the shapes are computed.")
    return lookups_of(location, compute)


def _empty_place(location: str | None) -> str | None:
    """The folder that is named, if no catalog is built in it."""
    from data_schema.stores import Folder
    from data_schema.stores.locations import open_source

    source = open_source(location)
    return source.location if isinstance(source, Folder) and not source.find_manifest() else None
