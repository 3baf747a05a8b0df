"""Classes, and the classes of one degree by the paper's height lemma."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from catalog.counting import checked_n, filling_counts, top_degree
from catalog.errors import InputError, whole_number
from catalog.row_blocks import RowBlock, count_row_blocks, staircase
from catalog.text.entries import (
    MAX_ENTRIES,
    Entries,
    Spelling,
    joined_hint,
    parens,
    parse_entries,
    shortest,
)
from catalog.text.numerals import Degrees, degrees_within, parse_degrees
from catalog.text.objects import is_a
from catalog.text.tableaux import parse_composition
from catalog.values import Value


class Class(Value):
    """A list that falls to 0 in steps of 0 or 1. It labels a family of standard forms.

    The forms of a class have the same entries in different orders, so they are one polynomial
    with its variables permuted, up to sign. The class lists the exponents of a monomial that each
    contains, greatest first; see `Form.type`.

    A class also lists the row of each box of a `Ribbon`, from the lower left to the upper right,
    where the top row is row 0. There are 2^(N-1) classes.

    Args:
        entries: The list, as integers or as text like "44321110" or "4^2 3 2 1^3 0"; or the
            ribbon's skew shape, like "(44222)/(3111)".
        n: The number of variables N. If it is given, trailing zeros may be left out.

    Raises:
        InputError: If the entries cannot be read, are not such a list or are more than `n`, if
            they are given as a `Form` or a `Tableau`, or if N is not from 1 to 200.

    >>> c = Class("4432111", n=8)
    >>> c.degree, c.sorted_form, c.form_count
    (16, (4, 5, 5, 5, 5, 6, 7, 7), 315)
    """

    def __init__(self, entries: Spelling, n: int | None = None) -> None:
        self._refuse_other_kinds(entries)
        if n is not None and (n := whole_number(n, "N", 1)) > MAX_ENTRIES:
            raise InputError(f"N = {n} is over the limit of N = {MAX_ENTRIES} for a class.")
        try:
            box_rows = parse_entries(entries, "class")
        except InputError:
            is_skew_text = isinstance(entries, str) and entries.count("/") == 1
            if not (is_skew_text or is_a(entries, "SkewPartition")):
                raise
            box_rows = _rows_of_skew_shape(entries, n)
        if n is not None:
            if len(box_rows) > n:
                raise InputError(
                    f"The class {parens(box_rows)} has {len(box_rows)} entries, but N = {n}."
                )
            box_rows += (0,) * (n - len(box_rows))
        if fault := class_fault(box_rows):
            ordered = sorted(box_rows, reverse=True)
            if not class_fault(ordered):
                raise InputError(f"{parens(box_rows)} is a type; its class is {shortest(ordered)}.")
            raise InputError(
                f"{parens(box_rows)} is not a class: {fault}. {joined_hint(entries)}".strip()
            )
        super().__init__(box_rows)

    @property
    def degree(self) -> int:
        """The sum of the entries, which is the total degree of every form of this class.

        >>> Class("2110").degree
        4
        """
        return sum(self.entries)

    @property
    def sorted_form(self) -> Entries:
        """The entries that all forms of this class share, in nondecreasing order.

        They are the class plus (0, 1, ..., N - 1), which is also the column of each box.

        >>> Class("100").sorted_form
        (1, 1, 2)
        """
        return tuple(row + i for i, row in enumerate(self.entries))

    @property
    def leading_row_block(self) -> RowBlock:
        """The greatest `RowBlock` of this class's forms, with the sign +1.

        Its powers are the entries of the class, with a new minor starting between equal entries.

        >>> print(Class("44321110").leading_row_block)
        |4|4 3 2 1|1|1 0|
        """
        return RowBlock(1, staircase(self.sorted_form))

    @property
    def row_block_count(self) -> int:
        """How many products of minors `expand_row_blocks` gives for each form of this class.

        >>> Class("44321110").row_block_count
        50
        """
        return count_row_blocks(self.sorted_form)

    @cached_property
    def form_count(self) -> int:
        """How many standard forms this class has: one for each `Tableau` that fills its ribbon.

        Over all classes these counts add up to N!.

        >>> [Class(entries).form_count for entries in ("000", "100", "110", "210")]
        [1, 2, 2, 1]
        """
        *_, count = filling_counts(self.entries)
        return count

    @property
    def complement(self) -> "Class":
        """The class of the flipped ribbon, which goes up where this one goes right, and conversely.

        The two classes have equally many forms, and their degrees add up to N(N - 1)/2.

        >>> print(Class("44321110").complement)
        (3 2 2 2 2 1 0 0)
        """
        return _unchecked_class([self.n - 1 - column for column in self.sorted_form])


def _rows_of_skew_shape(shape: Spelling, n: int | None) -> Entries:
    """Return the class of a skew shape, which must have `n` boxes if that is given."""
    lengths = parse_composition(shape, n)
    if (boxes := sum(lengths)) > MAX_ENTRIES or n not in (None, boxes):
        wanted = f"N = {n}" if n else f"the limit is N = {MAX_ENTRIES}"
        raise InputError(f"This skew shape has {boxes:,} boxes, but {wanted}.")
    return rows_of_boxes(lengths)


def rows_of_boxes(lengths: Entries) -> Entries:
    """Return the row of each box of a ribbon, from the lengths of its rows, bottom row first."""
    return tuple(len(lengths) - at for at, size in enumerate(lengths, 1) for _ in range(size))


def _unchecked_class(box_rows: Sequence[int]) -> Class:
    """Return the class with these entries, unchecked. Reading them would take longer."""
    class_ = Class.__new__(Class)
    Value.__init__(class_, tuple(box_rows))
    return class_


def class_fault(rows: Sequence[int]) -> str | None:
    """Return why a list of entries, each the row of one box, is not a class; None if it is one."""
    for row, following in pairwise(rows):
        if following > row:
            return f"it rises from {row} to {following}"
        if row - following > 1:
            return f"the step from {row} to {following} is more than 1"
    if rows[-1] != 0:
        return "it must end in 0 (trailing zeros may be left out only when N is given)"
    return None


def classes_of(
    n: int,
    degree: Degrees | None = None,
    height: int | None = None,
    *,
    start: Spelling | None = None,
) -> Iterator[Class]:
    """Yield the classes in `n` variables, by rising degree and then in descending order.

    See `Class`. The classes of one degree and height are made directly from their
    `Ribbon.excess_partition`, so a few can be listed even where N is large.

    Args:
        n: The number of variables N, from 1 to 50.
        degree: Keep these degrees only: a number, several numbers, or text like "3-5" or "1,5".
        height: Keep only the classes whose ribbon has this many rows: the first entry plus 1.
        start: Leave out the classes that come before this one.

    Raises:
        InputError: If `n` is out of range, a degree is negative or cannot be read, the height is
            below 1, or `start` is not a class in `n` variables.

    >>> [str(c) for c in classes_of(4, degree=3)]
    ['(2 1 0 0)', '(1 1 1 0)']
    """
    n = checked_n(n, "listing classes")
    top = top_degree(n)
    wanted = [range(top + 1)] if degree is None else parse_degrees(degree)
    height = None if height is None else whole_number(height, "The height", 1)
    first = None if start is None else Class(start, n)
    return _classes(n, degrees_within(wanted, top), height, first)


def _classes(
    n: int, degrees: list[int], height: int | None, start: Class | None
) -> Iterator[Class]:
    """Yield the classes by degree, then by falling height, then by falling excess partition.

    A ribbon whose bottom row is row l has a first box in each of the rows l, ..., 1, 0. The rows
    of its other n - l - 1 boxes are any partition of the excess, degree - l(l + 1)/2, into parts
    from 0 to l. For N = 3 and degree 2, l = 2 has a negative excess and l = 0 has no room for it.
    That leaves l = 1, where (1 0) is merged with the partition (1).

    >>> list(_classes(3, [2], None, None))
    [Class([1, 1, 0])]
    """
    for degree in degrees:
        if start is not None and degree < start.degree:
            continue
        for bottom in range(n - 1, -1, -1):
            if height is not None and height != bottom + 1:
                continue
            excess = degree - bottom * (bottom + 1) // 2
            parts = _greatest_partition(excess, bottom, n - bottom - 1)
            if start is not None and degree == start.degree:
                if bottom > start.entries[0]:
                    continue
                if bottom == start.entries[0]:
                    parts = excess_parts(start)
            while parts is not None:
                yield _unchecked_class(sorted([*parts, *range(bottom + 1)], reverse=True))
                parts = _next_partition(parts)


def excess_parts(class_: Class) -> list[int]:
    """Return the rows of the boxes that do not start a row, zeros included."""
    return [row for before, row in pairwise(class_.entries) if row == before]


def _greatest_partition(total: int, largest: int, slots: int) -> list[int] | None:
    """Return the greatest partition of `total` in `slots` parts from 0 to `largest`, or None."""
    if not 0 <= total <= largest * slots:
        return None
    return [min(largest, max(0, total - largest * slot)) for slot in range(slots)]


def _next_partition(parts: list[int]) -> list[int] | None:
    """Return the next lesser partition of the same number into as many slots, or None."""
    tail = 0
    for place in range(len(parts) - 1, -1, -1):
        lowered = parts[place] - 1
        rest = _greatest_partition(tail + 1, lowered, len(parts) - place - 1)
        if rest is not None:
            return [*parts[:place], lowered, *rest]
        tail += parts[place]
    return None
