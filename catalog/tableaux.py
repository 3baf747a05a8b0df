"""Standard ribbon tableaux: one for each permutation."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from catalog import drawing
from catalog.classes import Class, class_fault
from catalog.errors import InputError
from catalog.permutations import sorting_order
from catalog.ribbons import Ribbon
from catalog.text.cycles import parse_permutation
from catalog.text.entries import (
    Entries,
    Spelling,
    joined_hint,
    parens,
    parse_entries,
)
from catalog.text.tableaux import parse_tableau, rows_along
from catalog.values import Value


class Tableau(Value):
    """A `Ribbon` filled with 1..N so that the entries rise to the right and downwards.

    Read along the ribbon from its lower-left box, the entries are a permutation, which rises
    where the ribbon goes right and falls where it goes up. So there is one tableau for each of
    the N! permutations, and each stands for one standard form; see `read`.

    Args:
        entries: The permutation, as integers or as text like "48531276". Or else the rows, top
            row first, as lists or as text like "6 / 1 2 7 / 3 / 5 / 4 8". Padding such as None, and
            the layout of a drawing, must fit the ribbon. Where the input could mean two things, a
            `ReadingWarning` says which was taken.

    Raises:
        InputError: If the entries cannot be read, are not each of 1..N once or are more than 200,
            if the rows do not make such a filling, or if a `Form` or a `Class` is given.

    >>> Tableau("6 / 1 2 7 / 3 / 5 / 4 8")
    Tableau([4, 8, 5, 3, 1, 2, 7, 6])
    """

    def __init__(self, entries: Spelling | Sequence[Sequence[int | None]]) -> None:
        self._refuse_other_kinds(entries)
        super().__init__(parse_tableau(entries))

    @classmethod
    def from_type(cls, type_: Spelling) -> "Tableau":
        """Return the tableau whose entries N, N - 1, ..., 1 lie in the rows that a type lists.

        Args:
            type_: Those rows, where the top row is row 0. This is the `Form.type` of the tableau's
                form, as integers or as text.

        Raises:
            InputError: If it is not a class in some order, or if no standard form has it. In a
                standard type each k > 0 occurs somewhere before a k - 1.

        >>> Tableau.from_type("41034211")
        Tableau([4, 8, 5, 3, 1, 2, 7, 6])
        """
        type_entries = parse_type(type_)
        tableau = tableau_of_type(type_entries)
        if tableau is None:
            raise InputError(f"No standard form has the type {parens(type_entries)}: {TYPE_RULE}.")
        return tableau

    @cached_property
    def class_(self) -> Class:
        """The row of each box along the ribbon, as a `Class`. The top row is row 0.

        A box's row is the number of times that the entries fall from that box on.

        >>> print(Tableau("48531276").class_)
        (4 4 3 2 1 1 1 0)
        """
        row, box_rows = 0, [0]
        for following, entry in pairwise(reversed(self.entries)):
            if entry > following:
                row += 1
            box_rows.append(row)
        return Class(box_rows[::-1])

    @property
    def ribbon(self) -> Ribbon:
        """The boxes without their entries: a `Ribbon` with a row for each rising run of entries.

        >>> Tableau("48531276").ribbon  # 4 8, 5, 3, 1 2 7, 6
        Ribbon([2, 1, 1, 3, 1])
        """
        return Ribbon.from_class(self.class_)

    @property
    def rows(self) -> tuple[Entries, ...]:
        """The entries of each row of boxes from left to right, top row first.

        >>> Tableau("48531276").rows
        ((6,), (1, 2, 7), (3,), (5,), (4, 8))
        """
        return tuple(rows_along(self.entries))

    @property
    def placement(self) -> Entries:
        """The boxes, counted along the ribbon from 0, that hold N, N - 1, ..., 1.

        >>> Tableau("213").placement
        (2, 0, 1)
        """
        return sorting_order(self.entries)[::-1]

    def read(self, reading: Spelling | None = None) -> tuple[Entries, Entries]:
        """Return the columns and the rows of the boxes that hold N, N - 1, ..., 1, as two tuples.

        The columns are the entries of the tableau's standard `Form`, and the rows are its type.
        The box at the upper right is in row 0 and column N - 1.

        Args:
            reading: A permutation of 1..N to look up in place of N, N - 1, ..., 1. Each order,
                applied to all tableaux, gives a basis of its own.

        Raises:
            InputError: If the reading is not a permutation of 1..N.

        >>> Tableau("48531276").read()
        ((5, 7, 7, 5, 4, 5, 6, 5), (4, 1, 0, 3, 4, 2, 1, 1))
        """
        boxes = [self.entries.index(entry) for entry in parse_reading(reading, self.n)]
        return read_boxes(self.class_.entries, boxes)

    def flip(self) -> "Tableau":
        """Return the tableau in which each entry k becomes N + 1 - k.

        Rises and falls change places, so its ribbon is the mirror image, `Ribbon.flip`.

        >>> print(Tableau("48531276").flip())
        (5 1 4 6 8 7 2 3)
        """
        return Tableau([self.n + 1 - entry for entry in self.entries])

    def _repr_svg_(self) -> str:
        return drawing.pictures.ribbon_svg(dict(zip(self.ribbon.boxes, self.entries, strict=True)))


TYPE_RULE = "in a standard type each k > 0 occurs somewhere before a k - 1"


def parse_reading(reading: Spelling | None, n: int) -> Entries:
    """Return a reading order for `n` boxes. None gives the paper's backward order."""
    if reading is None:
        return tuple(range(n, 0, -1))
    order = parse_permutation(reading, "reading order")
    if len(order) != n:
        raise InputError(
            f"The reading order {parens(order)} has {len(order)} entries, but N = {n}."
        )
    return order


def parse_type(type_: Spelling) -> Entries:
    """Return the entries of a type, which must be those of a class, in any order."""
    if isinstance(type_, Value) and not isinstance(type_, Class):
        raise InputError(f"{type_!r} is not a type. A form has its type in form.type.")
    entries = parse_entries(type_, "type")
    if class_fault(sorted(entries, reverse=True)):
        gap = min(set(range(len(entries) + 1)).difference(entries))
        message = f"{parens(entries)} is not a type: it has a {max(entries)} but no {gap}."
        raise InputError(f"{message} {joined_hint(type_)}".strip())
    return entries


def tableau_of_type(rows: Sequence[int]) -> Tableau | None:
    """Return the standard tableau with N, N - 1, ..., 1 in these rows; None if there is none."""
    # The ribbon runs from the bottom row to the top one, and the entries rise within each row.
    bottom_first = sorting_order([-row for row in reversed(rows)])
    tableau = Tableau([place + 1 for place in bottom_first])
    return tableau if list(tableau.class_) == sorted(rows, reverse=True) else None


def read_boxes(box_rows: Entries, boxes: Sequence[int]) -> tuple[Entries, Entries]:
    """Return the columns and the rows of these boxes of a class's ribbon: a form and its type."""
    return tuple([box_rows[box] + box for box in boxes]), tuple([box_rows[box] for box in boxes])


def fill_boxes(boxes: Entries) -> Entries:
    """Return the entries of the tableau that holds N, N - 1, ..., 1 in these boxes."""
    return tuple([len(boxes) - step for step in sorting_order(boxes)])
