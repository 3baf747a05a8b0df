"""The lookups, answered with no catalog: any row can be computed."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from random import Random, SystemRandom
from typing import TYPE_CHECKING

from catalog.classes import Class, classes_of
from catalog.errors import InputError, whole_number
from catalog.listing.sampling import below, random_rises, tableau_of_rises, weighted
from catalog.ranking import placements, rank, unrank
from catalog.text.entries import Entries, Spelling
from catalog.text.numerals import Degrees
from data_schema.contents import Row, class_row, degree_rows, ribbon_row
from data_schema.tables import CLASSES, FORMS, RIBBONS
from queries.lookups.base import FORM_HEADING, Lookups, Names, class_template, form_cells
from queries.lookups.filters import FormSelection, Group, class_at, form_at, select_forms
from queries.rows import Rows, cut
from queries.rows.columns import Columns, wanted_names, with_columns
from queries.rows.fields import fields_of, first
from queries.rows.selection import Selection

if TYPE_CHECKING:
    from queries.rows.slabs import Slab

# Draws with fewer entries than this in all are put out before NumPy would have loaded.
_DRAWN_ENTRIES_WORTH_ARRAYS = 15_000


class Computed(Lookups):
    """The same rows as a catalog's, in the same order, for N up to 50.

    >>> [row["form"] for row in Computed().forms(4, degree=5)]
    [(3, 2, 3, 3), (3, 3, 2, 3), (3, 3, 3, 2)]
    """

    _ROWS_WORTH_ARRAYS = 8_000

    def random(
        self,
        n: int | None = None,
        *,
        degree: Degrees | None = None,
        class_: Spelling | None = None,
        limit: int = 1,
        offset: int = 0,
        seed: int | None = None,
        columns: Columns | None = None,
    ) -> Rows:
        """Return independent, exactly uniform draws from the forms that `forms` would list.

        Args:
            n: The number of variables. It may be left out when a class shows it.
            degree: A degree, a list or range of them, or text such as "3-5" or "1,5".
            class_: A class, in any spelling.
            limit: The number of draws.
            offset: The number of draws to skip first, so as to go on with those of a seed.
            seed: The same seed gives the same draws, in every release. Without one, a note of the
                result gives the seed that was taken.
            columns: The columns to give, as a list or as text such as "a,b". By default all.

        Raises:
            InputError: No form passes the filters, or N is over 50.

        >>> next(iter(Computed().random(10, degree=20, seed=1)))["form"]
        (5, 9, 7, 6, 8, 5, 5, 5, 8, 7)
        """
        selection = select_forms(n, degree, class_)
        total = whole_number(limit, "The limit") + whole_number(offset, "The offset")
        if not selection.spans:
            raise InputError(" ".join(["There is no such form to draw.", *selection.notes]))
        notes = selection.notes
        if seed is None:
            seed = SystemRandom().getrandbits(32)
            notes += (f"To draw these again, give the seed {seed}.",)
        seed = whole_number(seed, "The seed")
        fields = fields_of(FORMS.columns, selection.n)
        names = wanted_names(fields, columns)

        def slabs() -> Iterator[Slab]:
            from queries.lookups.computed_slabs import slabs_of_positions, slabs_of_rises

            if isinstance(group := selection.spans[0][0], Class):
                return slabs_of_positions(group, _draw_positions(group, seed, total), names)
            return slabs_of_rises(selection.n, _draw_rises(selection, seed, total), names)

        rows = Rows(
            fields,
            lambda: _draw_rows(selection, seed, total, names),
            total,
            notes,
            heading=FORM_HEADING,
            blocks=slabs if total * selection.n >= _DRAWN_ENTRIES_WORTH_ARRAYS else None,
        )
        return with_columns(cut(rows, offset, None) if limit else cut(rows, 0, 0), names)

    def _require(self, n: int) -> None:
        """Accept any N: all within the limit can be computed."""

    def _degree_rows(self, n: int) -> Iterator[Row]:
        return degree_rows(n)

    def _class_rows(self, selection: Selection[Group], names: Names) -> Iterator[Row]:
        classes = _classes(selection)
        for table, row_of in ((RIBBONS, ribbon_row), (CLASSES, class_row)):
            if {column.name for column in table.columns}.issuperset(names):
                return map(row_of, classes)
        return (class_row(class_) | ribbon_row(class_) for class_ in classes)

    def _form_rows(self, selection: FormSelection, names: Names) -> Iterator[Row]:
        for group, start, stop in selection.spans:
            rows = _forms_from(*form_at(selection.n, group, start), names, selection.order)
            yield from first(rows, stop - start)

    def _form_slabs(self, selection: FormSelection, names: Names) -> Iterator[Slab]:
        from queries.lookups.computed_slabs import listed_slabs

        return listed_slabs(selection, names)


def _classes(selection: Selection[Group]) -> Iterator[Class]:
    """Yield the selected classes."""
    for group, start, stop in selection.spans:
        class_ = class_at(selection.n, group, start)
        onward = classes_of(selection.n, class_.degree, start=class_)
        yield from (found for _, found in zip(range(start, stop), onward, strict=False))


def _forms_from(class_: Class, start: int, names: Names, order: Entries | None) -> Iterator[Row]:
    """Yield the rows of `forms` from this class and position to the end of their degree."""
    for current in classes_of(class_.n, class_.degree, start=class_):
        template = class_template(current)
        for position, boxes in enumerate(placements(current, start), start):
            yield (
                template | form_cells(current.entries, boxes, names, order) | {"position": position}
            )
        start = 0


def _draw_rows(selection: FormSelection, seed: int, count: int, names: Names) -> Iterator[Row]:
    """Yield `count` random rows of the selection."""
    if isinstance(class_ := selection.spans[0][0], Class):
        template = class_template(class_)
        for position in _draw_positions(class_, seed, count):
            cells = form_cells(class_.entries, unrank(class_, position).placement, names, None)
            yield template | cells | {"position": position}
    else:
        for tableau in map(tableau_of_rises, _draw_rises(selection, seed, count)):
            cells = form_cells(tableau.class_.entries, tableau.placement, names, None)
            position = rank(tableau) if "position" in names else 0
            yield class_template(tableau.class_) | cells | {"position": position}


def _draw_rises(selection: FormSelection, seed: int, count: int) -> Iterator[list[int]]:
    """Yield draws from whole degrees, each as its `random_rises`. Rows and slabs share them."""
    random, sums = Random(seed), list(accumulate(stop for _, _, stop in selection.spans))
    for _ in range(count):
        degree = selection.spans[weighted(sums, random)][0]
        assert isinstance(degree, int)
        yield random_rises(selection.n, degree, random)


def _draw_positions(class_: Class, seed: int, count: int) -> Iterator[int]:
    """Yield draws from one class, each as its position. Rows and slabs share them."""
    random = Random(seed)
    for _ in range(count):
        weighted([class_.form_count], random)  # a seed's draws include the choice of the span
        yield below(class_.form_count, random)
