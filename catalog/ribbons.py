"""Ribbons, and their bijection with classes."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby

from catalog import drawing
from catalog.classes import Class, excess_parts, rows_of_boxes
from catalog.errors import InputError
from catalog.text.entries import MAX_ENTRIES, Entries, Spelling, parens
from catalog.text.tableaux import parse_composition
from catalog.values import Value


@dataclass(frozen=True, init=False, repr=False)
class Ribbon:
    """A chain of N boxes in which each is to the right of the one before it, or above it.

    In other words, it is a connected skew Young diagram with no 2 by 2 square. Each ribbon stands
    for one `Class`, and its fillings (see `Tableau`) for the standard forms of that class.

    Args:
        composition: The lengths of the rows, bottom row first, as integers or as text like
            "21131". They are kept as the tuple `composition`. A skew shape such as
            "[3, 2] / [1]" is read too.

    Raises:
        InputError: If the lengths cannot be read, one is below 1 or they add up to more than 200,
            or if they are given as a `Form`, a `Class` or a `Tableau`.

    >>> ribbon = Ribbon("21131")
    >>> ribbon.composition, ribbon.n, ribbon.class_
    ((2, 1, 1, 3, 1), 8, Class([4, 4, 3, 2, 1, 1, 1, 0]))
    """

    composition: Entries

    def __init__(self, composition: Spelling) -> None:
        if isinstance(composition, Value):
            raise InputError(
                f"{composition!r} is not a list of row lengths. "
                "Use Ribbon.from_class(class_) or tableau.ribbon."
            )
        lengths = parse_composition(composition)
        if 0 in lengths:
            raise InputError(f"{parens(lengths)} is not a ribbon: every row needs a box.")
        if sum(lengths) > MAX_ENTRIES:
            raise InputError(
                f"This ribbon has {sum(lengths):,} boxes; the limit is N = {MAX_ENTRIES}."
            )
        object.__setattr__(self, "composition", lengths)

    @classmethod
    def from_class(cls, class_: Spelling) -> "Ribbon":
        """Return the ribbon whose boxes lie in the rows that a class lists. The top row is row 0.

        Args:
            class_: A `Class`, or anything that spells one, with its trailing zeros.

        Raises:
            InputError: If it is not a class.

        >>> Ribbon.from_class("44321110")
        Ribbon([2, 1, 1, 3, 1])
        """
        box_rows = class_ if isinstance(class_, Class) else Class(class_)
        return cls([len(list(run)) for _, run in groupby(box_rows)])

    @cached_property
    def class_(self) -> Class:
        """The row of each box from the lower left on, as a `Class`. The top row is row 0.

        >>> Ribbon("21").class_
        Class([1, 1, 0])
        """
        return Class(rows_of_boxes(self.composition))

    @property
    def n(self) -> int:
        """N, the number of boxes, which is the number of variables in the ribbon's forms.

        >>> Ribbon("21131").n
        8
        """
        return sum(self.composition)

    @property
    def height(self) -> int:
        """The number of rows, which is l + 1 in the paper.

        >>> Ribbon("21131").height
        5
        """
        return len(self.composition)

    @property
    def width(self) -> int:
        """The number of columns that hold a box. Width and height add up to N + 1.

        >>> Ribbon("21131").width
        4
        """
        return self.n - self.height + 1

    @property
    def boxes(self) -> tuple[tuple[int, int], ...]:
        """Each box as (row, column), from the lower left to the upper right.

        Rows are numbered downwards and columns to the right, so that the last box is (0, N - 1).

        >>> Ribbon("21").boxes
        ((1, 1), (1, 2), (0, 2))
        """
        return tuple(zip(self.class_, self.class_.sorted_form, strict=True))

    @property
    def descents(self) -> Entries:
        """The boxes, counted from 1 at the lower left, after which the ribbon goes up.

        There the entries of each of its tableaux fall. The descents add up to the forms' degree.

        >>> Ribbon("21131").descents
        (2, 3, 4, 7)
        """
        return tuple(accumulate(self.composition[:-1]))

    @property
    def outer_shape(self) -> Entries:
        """The row lengths, top row first, of the least Young diagram that holds the ribbon.

        Cutting the `inner_shape` from its upper left corner leaves the ribbon.

        >>> Ribbon("21131").outer_shape
        (4, 4, 2, 2, 2)
        """
        # Each row starts in the column where the row below it ends.
        _, *ends = accumulate((size - 1 for size in self.composition), initial=1)
        return tuple(reversed(ends))

    @property
    def inner_shape(self) -> Entries:
        """The Young diagram to cut from the `outer_shape` so that the ribbon is left.

        It lists how far each row is indented, top row first, without zeros.

        >>> Ribbon("21131").inner_shape
        (3, 1, 1, 1)
        """
        return tuple(end - 1 for end in self.outer_shape[1:] if end > 1)

    @property
    def excess_partition(self) -> Entries:
        """The row numbers of the boxes that do not start a row, falling, without zeros.

        The boxes that start the rows l, ..., 1, 0 give the degree l(l + 1)/2, and this partition
        adds up to the rest of it. With N and the height, it determines the ribbon.

        >>> Ribbon("21131").excess_partition
        (4, 1, 1)
        """
        return tuple(row for row in excess_parts(self.class_) if row != 0)

    def flip(self) -> "Ribbon":
        """Return the mirror image in which steps to the right and steps up change places.

        The mirror is the diagonal from the lower left to the upper right, so rows become columns.
        For N = 1 it is the same ribbon.

        >>> Ribbon("3").flip(), Ribbon("21131").flip()
        (Ribbon([1, 1, 1]), Ribbon([1, 4, 1, 2]))
        """
        return Ribbon.from_class(self.class_.complement)

    def _repr_svg_(self) -> str:
        return drawing.pictures.ribbon_svg(dict.fromkeys(self.boxes, ""))

    def __repr__(self) -> str:
        return f"Ribbon({list(self.composition)})"
