"""The standard forms of one degree, in the catalog's order."""

from functools import lru_cache

from catalog.classes import classes_of
from catalog.ranking import placements
from catalog.text.entries import Entries


@lru_cache(maxsize=64)
def standard_forms(n: int, degree: int) -> list[Entries]:
    """The standard forms of one degree, in the catalog's order."""
    return [
        tuple(class_.entries[box] + box for box in boxes)
        for class_ in classes_of(n, degree)
        for boxes in placements(class_, 0)
    ]
