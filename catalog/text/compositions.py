"""A ribbon's row lengths: from a list of them, a skew shape, or a picture in stars."""

import re
from itertools import zip_longest

from catalog.errors import InputError, warn_of_reading
from catalog.text.entries import (
    MAX_ENTRIES,
    Entries,
    Spelling,
    check_name,
    parens,
    parse_entries,
)
from catalog.text.objects import is_a, items_of, plain
from catalog.text.pasting import lines_of, tidy, unwrap
from catalog.text.tableau_rows import ribbon_starts
from catalog.text.words import quoted


def parse_composition(spelling: Spelling) -> Entries:
    r"""The lengths of a ribbon's rows, bottom row first.

    >>> [parse_composition(text) for text in ("221", "[3, 3, 2] / [2, 1]", "  *\n **\n**")]
    [(2, 2, 1), (2, 2, 1), (2, 2, 1)]
    """
    spelling = plain(spelling)
    if is_a(spelling, "SkewPartition"):
        outer, inner = (list(map(int, part)) for part in items_of(spelling, "the shape") or [])
        return _from_skew(outer, inner, str(spelling))
    if not isinstance(spelling, str):
        return parse_entries(spelling, "composition")
    check_name(spelling, "composition")
    text, lines = tidy(spelling), lines_of(spelling)
    if lines and all(re.fullmatch(r" *(?:\*+|#+)", line) for line in lines):
        ends = [len(line) for line in lines]
        return _from_skew(ends, [len(line) - len(line.lstrip()) for line in lines], spelling)
    if text.count("/") == 1:
        outer, inner = (_partition(part) for part in text.split("/"))
        return _from_skew(outer, inner, spelling)
    lone = re.search(r"[\[({]\s?([1-9]\d\d?)(,?)\s?[\])}]", text)
    if lone and unwrap(text) == lone[1] and not re.search("['\"]", text):
        length = int(lone[1])
        if lone[2] or "0" in lone[1]:  # no row is empty, so this is one number
            return (length,)
        if length <= MAX_ENTRIES:
            warn_of_reading(
                f"{quoted(spelling)} is read a digit a row, as {parens(lone[1])}. "
                f"For one row of {length} boxes, write '[{length},]', or the list [{length}]."
            )
    return parse_entries(spelling, "composition")


def _partition(text: str) -> list[int]:
    """The parts in one side of a skew shape such as [3, 2] / [1]. It may have none."""
    if not unwrap(text):
        return []
    if lone := re.fullmatch(r"\s?[\[(](\d\d\d?)[\])]\s?", text):
        return [int(lone[1])]  # as SageMath and `show` print a single part
    return list(parse_entries(text, "composition"))


def _from_skew(outer: list[int], inner: list[int], text: str) -> Entries:
    """The row lengths of the skew shape outer / inner, bottom row first, if it is a ribbon.

    Each row runs from its part of `inner` to its part of `outer`.
    """
    rows = list(zip_longest(inner, outer, fillvalue=0))
    while rows and rows[0][0] == rows[0][1]:
        del rows[0]
    while rows and rows[-1][0] == rows[-1][1]:
        del rows[-1]
    lengths = [end - start for start, end in rows]
    starts = [start - rows[-1][0] for start, _ in rows]
    if min(lengths, default=0) < 1 or starts != ribbon_starts(lengths):
        raise InputError(
            f"The shape {quoted(text)} is no ribbon. In a ribbon each row starts above the last "
            "box of the row below it, as in [3, 2] / [1]."
        )
    return tuple(reversed(lengths))
