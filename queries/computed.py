"""The lookups, answered with no catalog: any row can be computed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from random import Random, SystemRandom
from typing import TYPE_CHECKING

from catalog.classes import classes_of
from catalog.errors import InputError, whole_number
from catalog.listing.sampling import tableau_of_rises
from catalog.permutations import inverse, permutation_sign
from catalog.ranking import placements, rank, unrank
from catalog.text.entries import Entries, Spelling
from catalog.text.numerals import Degrees
from data_schema.contents import Row, class_row, degree_rows, ribbon_row
from data_schema.tables import CLASSES, FORMS, RIBBONS
from queries.lookups.base import FORM_HEADING, Lookups, Names, class_template
from queries.lookups.class_selection import ClassSelection
from queries.lookups.columns import Columns, wanted_names, with_columns
from queries.lookups.draws import drawn_positions, drawn_rises
from queries.lookups.selection import Selection, Span, select_forms
from queries.rows import Rows, cut
from queries.rows.fields import fields_of, first

if TYPE_CHECKING:
    from queries.rows.slabs import Slab

# Fewer rows than this are put out before NumPy would have loaded, and so are draws that have fewer
# entries than this in all.
_ROWS_WORTH_ARRAYS = 8_000
_DRAWN_ENTRIES_WORTH_ARRAYS = 15_000


class Computed(Lookups):
    """The same rows as a catalog's, in the same order, for N up to 50.

    >>> [row["form"] for row in Computed().forms(4, degree=5)]
    [(3, 2, 3, 3), (3, 3, 2, 3), (3, 3, 3, 2)]
    """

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
        """Independent, exactly uniform draws from the forms that `forms` would list.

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
            from queries.lookups.computed_slabs import drawn_slabs

            return drawn_slabs(selection, Random(seed), total, names)

        rows = Rows(
            fields,
            lambda: first(_draws(selection, Random(seed), names), total),
            total,
            notes,
            heading=FORM_HEADING,
            blocks=slabs if total * selection.n >= _DRAWN_ENTRIES_WORTH_ARRAYS else None,
        )
        return with_columns(cut(rows, offset, None) if limit else cut(rows, 0, 0), names)

    def _require(self, n: int) -> None:
        """Every N within the limit can be computed."""

    def _degree_rows(self, n: int) -> Iterator[Row]:
        return degree_rows(n)

    def _class_rows(self, selection: ClassSelection, names: Names) -> Iterator[Row]:
        classes = classes_of(
            selection.n, selection.degrees, selection.height, start=selection.start()
        )
        for table, row_of in ((RIBBONS, ribbon_row), (CLASSES, class_row)):
            if {column.name for column in table.columns}.issuperset(names):
                return map(row_of, classes)
        return (class_row(class_) | ribbon_row(class_) for class_ in classes)

    def _form_rows(self, selection: Selection, names: Names) -> Iterator[Row]:
        for span in selection.spans:
            yield from first(_onward(selection.n, span, names), span.size)

    def _form_slabs(
        self, selection: Selection, names: Names
    ) -> Callable[[], Iterator[Slab]] | None:
        def slabs() -> Iterator[Slab]:
            from queries.lookups.computed_slabs import listed_slabs

            return listed_slabs(selection, names)

        return slabs if selection.size >= _ROWS_WORTH_ARRAYS else None


def _onward(n: int, span: Span, names: Names) -> Iterator[Row]:
    """The rows from the start of a span to the end of its degree."""
    class_, start = span.first(n)
    for current in classes_of(n, span.degree, start=class_):
        template = class_template(current)
        for position, boxes in enumerate(placements(current, start), start):
            yield _row(template, position, boxes, names)
        start = 0


def _draws(selection: Selection, random: Random, names: Names) -> Iterator[Row]:
    """Endless random rows from the selection."""
    if class_ := selection.spans[0].class_:
        template = class_template(class_)
        for position in drawn_positions(selection, random):
            yield _row(template, position, unrank(class_, position).placement, names)
    else:
        for tableau in map(tableau_of_rises, drawn_rises(selection, random)):
            position = rank(tableau) if "position" in names else 0
            yield _row(class_template(tableau.class_), position, tableau.placement, names)


def _row(template: Row, position: int, boxes: Entries, names: Names) -> Row:
    """The row of the tableau that holds N, N - 1, ..., 1 in these boxes."""
    row, box_rows = template | {"position": position}, template["class"]
    if "form" in names:
        row["form"] = tuple([box_rows[box] + box for box in boxes])
    if "type" in names:
        row["type"] = tuple([box_rows[box] for box in boxes])
    if "tableau" in names:
        row["tableau"] = tuple([len(boxes) - step for step in inverse(boxes)])
    if "sign" in names:
        row["sign"] = permutation_sign(boxes)
    return row
