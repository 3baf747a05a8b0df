"""The order of the standard forms: rank, unrank and walk in it, in time polynomial in N.

Placing N, N - 1, ... in a ribbon's removable boxes, leftmost first, gives the class's forms in
ascending order. The empty boxes always form disjoint sub-ribbons, so the number of ways to go on
is a multinomial times the counts of those.

Boxes are numbered along the ribbon from 0. A set of boxes is a bit mask, in which `1 << box`
stands for that box, and `empty ^ (1 << box)` fills it.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from math import comb

from catalog.classes import Class, classes_of
from catalog.counting import extend_fillings, filling_counts, mahonian_numbers
from catalog.errors import InputError, whole_number
from catalog.tableaux import Tableau, fill_boxes
from catalog.text.entries import Entries, Spelling


class _Fillings:
    """The tree of partial fillings of one ribbon. A node is the bit mask of its empty boxes.

    At the root all boxes are empty. Each step down puts the greatest entry that is left in a box.
    """

    def __init__(self, box_rows: Entries) -> None:
        # For each box, the neighbours with greater entries: to its right, and below it.
        self.blockers = [0] * len(box_rows)
        for box in range(len(box_rows) - 1):
            if box_rows[box] > box_rows[box + 1]:
                self.blockers[box + 1] |= 1 << box
            else:
                self.blockers[box] |= 1 << (box + 1)
        self.root = (1 << len(box_rows)) - 1
        # counts[first][size]: the fillings of the `size` boxes from box `first` on.
        self.counts = [[1, *filling_counts(box_rows[first:])] for first in range(len(box_rows))]
        self.counts.append([1])  # past the last box
        self.total = self.counts[0][-1]

    def choices(self, empty: int) -> list[int]:
        """Return the boxes that can take the greatest entry left: empty, with no empty blocker."""
        return [
            box
            for box, blocking in enumerate(self.blockers)
            if empty & (1 << box) and not empty & blocking
        ]

    def below(self, empty: int, count: int, box: int) -> int:
        """Return how many of the `count` fillings below a node go on with `box`.

        The m empty boxes form runs, which are filled independently. If f counts the fillings of
        one run, then count = m! * product of f(run) / size(run)!. Filling `box` splits its run
        into a left and a right part and changes no other, so it multiplies the count by

            (size / m) * C(size - 1, left) * f(left part) * f(right part) / f(run).

        The class (1 0 0) has the tableaux (3 1 2) and (2 1 3): one for each box that can hold 3.

        >>> tree = _Fillings((1, 0, 0))
        >>> {box: tree.below(0b111, 2, box) for box in tree.choices(0b111)}
        {0: 1, 2: 1}
        """
        # The run starts after the last filled box before `box`.
        filled_before = ~empty & ((1 << box) - 1)
        first = filled_before.bit_length()
        left = box - first
        # It ends before the next filled box, which is the lowest 0 bit of `empty_after`.
        empty_after = empty >> (box + 1)
        lowest_zero_bit = ~empty_after & (empty_after + 1)
        right = lowest_zero_bit.bit_length() - 1

        size = left + 1 + right
        split = comb(size - 1, left) * self.counts[first][left] * self.counts[box + 1][right]
        return count * size * split // (empty.bit_count() * self.counts[first][size])


_fillings = lru_cache(maxsize=32)(_Fillings)


def rank(tableau: Spelling) -> int:
    """Return the position of a tableau's standard form among those of its class, counted from 0.

    The forms of a class are in ascending lexicographic order of their entries. The earlier ones
    are counted without being listed, so this is fast for a large N too. `unrank` is the inverse.

    Args:
        tableau: A `Tableau`, or anything that spells one. For a form, give `form.tableau`.

    Raises:
        InputError: If it is not a tableau of at most 200 boxes.

    >>> rank("312"), rank("213")  # the forms [1 2 1] and [2 1 1]
    (0, 1)
    >>> rank("48531276")
    170
    """
    tableau = Tableau(tableau)
    tree = _fillings(tableau.class_.entries)
    position, empty, count = 0, tree.root, tree.total
    for box in tableau.placement:
        position += sum(tree.below(empty, count, b) for b in tree.choices(empty) if b < box)
        count = tree.below(empty, count, box)
        empty ^= 1 << box
    return position


def unrank(class_: Spelling, position: int) -> Tableau:
    """Return the tableau of the standard form at a position in its class: the inverse of `rank`.

    Args:
        class_: A `Class`, or anything that spells one, with its trailing zeros.
        position: The place among the class's forms in ascending order, counted from 0.

    Raises:
        InputError: If the class is not one, or the position is not a whole number from 0 to
            `Class.form_count` - 1.

    >>> unrank("44321110", 170)
    Tableau([4, 8, 5, 3, 1, 2, 7, 6])
    """
    class_ = Class(class_)
    if (position := whole_number(position, "A position")) >= class_.form_count:
        raise InputError(f"Positions in {class_} run from 0 to {class_.form_count - 1}.")
    return Tableau(fill_boxes(next(placements(class_, position))))


def placements(class_: Class, position: int = 0) -> Iterator[Entries]:
    """Yield the boxes that hold N, N - 1, ..., 1, for each tableau of a class from `position` on.

    These are the paths from the root of `_Fillings` to its leaves, in lexicographic order. Only
    the first is found by counting; each of the others comes from the one before it.

    The class (1 0 0) has the tableaux (3 1 2) and (2 1 3), with 3 in box 0 and in box 2.

    >>> list(placements(Class("100")))
    [(0, 2, 1), (2, 0, 1)]
    """
    tree = _fillings(class_.entries)
    choices = lru_cache(maxsize=16_384)(tree.choices)

    # Go down to the leaf at `position`, passing over whole subtrees by their counts.
    path: list[int] = []
    empty, count = tree.root, tree.total
    while empty:
        for box in choices(empty):
            below = tree.below(empty, count, box)
            if position < below:
                break
            position -= below
        path.append(box)
        empty, count = empty ^ (1 << box), below

    while True:
        yield tuple(path)
        # Back up, emptying boxes, to the last one that has another choice to its right.
        while True:
            if not path:
                return
            box = path.pop()
            empty |= 1 << box
            options = choices(empty)
            if box != options[-1]:
                break
        # Take that choice, and from there the leftmost one until the ribbon is full.
        box = options[options.index(box) + 1]
        while True:
            path.append(box)
            empty ^= 1 << box
            if not empty:
                break
            box = choices(empty)[0]


def locate(n: int, degree: int, index: int) -> tuple[Class, int]:
    """Return the class and position of the form with this index among all forms of its degree.

    It fixes the class an entry at a time, skipping the forms of all greater classes by their
    count, so it never lists them: N = 50 has 10^12 classes in one degree. So

        index = position + the number of forms in the greater classes of this degree.

    For N = 3 and degree 1, no form has a class that begins (2) or (1 1), and two have one that
    begins (1 0). So index 1 is the second of those.

    >>> locate(3, 1, 1)
    (Class([1, 0, 0]), 1)
    >>> locate(8, 16, 105 + 589 + 170)
    (Class([4, 4, 3, 2, 1, 1, 1, 0]), 170)
    """

    # Both counts grow a ribbon backwards, from its last box. In that direction the entries fall
    # where the ribbon stays in its row.
    @cache
    def endings(boxes: int, row: int, total: int) -> list[int]:
        """Count the tableaux of all classes of this length, first entry and sum.

        Item r counts those with r entries less than the first box's; [] stands for none at all.
        """
        excess = total - row * (row + 1) // 2
        if not (0 <= row < boxes and 0 <= excess <= row * (boxes - row - 1)):
            return []
        if boxes == 1:
            return [1]
        ways = [
            extend_fillings(rest, descent=following == row)
            for following in (row, row - 1)
            if (rest := endings(boxes - 1, following, total - row))
        ]
        if len(ways) == 1:
            return ways[0]
        return [going_right + going_up for going_right, going_up in zip(*ways, strict=True)]

    def forms_beginning(prefix: list[int]) -> int:
        """Count the forms whose class begins with `prefix`."""
        by_rank = endings(n - len(prefix) + 1, prefix[-1], degree - sum(prefix[:-1]))
        for box in range(len(prefix) - 2, -1, -1):
            by_rank = extend_fillings(by_rank, descent=prefix[box] == prefix[box + 1])
        return sum(by_rank)

    assert 0 <= index < mahonian_numbers(n)[degree]
    if index == 0:
        return next(classes_of(n, degree)), 0
    box_rows: list[int] = []
    while len(box_rows) < n:
        row = box_rows[-1] if box_rows else n - 1
        while index >= (skipped := forms_beginning([*box_rows, row])):
            index -= skipped
            row -= 1
        box_rows.append(row)
    return Class(box_rows), index


@lru_cache(maxsize=64)
def standard_forms(n: int, degree: int) -> list[Entries]:
    """Return the entries of the standard forms of one degree, in the catalog's order."""
    return [
        tuple(class_.entries[box] + box for box in boxes)
        for class_ in classes_of(n, degree)
        for boxes in placements(class_, 0)
    ]
