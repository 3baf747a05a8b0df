"""Degrees as people type them: one, a range, or a list of either."""

import re
from collections.abc import Iterable
from typing import Any

from catalog.errors import InputError, warn_of_reading, whole_number
from catalog.text.objects import plain, vector_of
from catalog.text.pasting import grouping, split_items, stray_in, tidy
from catalog.text.words import quoted
from catalog.text.wrappers import unwrap

Degrees = int | str | Iterable[int]


_READABLE = r"[-\d\s,;]|\.{2,3}(?= ?\d)|to"
_RANGE = re.compile(r"(\d{1,18})(?:(?:-{1,2}|\.{2,3})(\d{1,18}))?")


def parse_degrees(degrees: Degrees) -> list[range]:
    """Read one degree, a range with both ends included, or a list of either.

    >>> parse_degrees("1, 3-5")
    [range(1, 2), range(3, 6)]
    """
    if isinstance(degrees, range) and degrees.step == 1 and degrees.start >= 0:
        return [degrees]
    degrees = plain(degrees)
    if not isinstance(degrees, str):
        items = vector_of(degrees, "the degrees", ordered=False)
        listed: list[Any] = [degrees] if items is None else items
        return [range(d, d + 1) for d in (whole_number(d, "A degree") for d in listed)]
    text = re.sub(r" ?(-+|\.{2,3}) ?", r"\1", unwrap(tidy(degrees)).replace(" to ", "-"))
    if re.search(r"\d[,\s]0\d\d(?!\d)", text):
        raise InputError(f"In {quoted(degrees)}, leave out the separator of thousands.")
    ranges = []
    for part in re.split(r"\s?[,;]\s?|\s", text):
        match = _RANGE.fullmatch(part)
        if not match:
            raise InputError(
                f"{quoted(degrees)} is not a degree.{stray_in(degrees, _READABLE)} "
                "Degrees start at 0: write 4, 3-5 or 1,5."
            )
        low, high = int(match[1]), int(match[2] or match[1])
        if low > high:
            raise InputError(f"The range {part} runs backwards. Write {high}-{low}.")
        ranges.append(range(low, high + 1))
    if doubt := grouping(degrees, text, "one list of degrees"):
        listing = ",".join(split_items(text)[0])
        warn_of_reading(f"{quoted(degrees)} {doubt}. It is read as the degrees {listing}.")
    elif re.fullmatch(r"1[, ]\d{3}", text):
        warn_of_reading(
            f"{quoted(degrees)} is read as two degrees, 1 and {text[2:]}. "
            f"For one, write 1{text[2:]}."
        )
    return ranges


def degrees_within(ranges: list[range], top: int) -> list[int]:
    """Return the degrees from 0 to `top` that lie in any of the ranges, ascending.

    >>> degrees_within(parse_degrees("5-99, 1, 1"), 6)
    [1, 5, 6]
    """
    return sorted({degree for part in ranges for degree in part[: max(top + 1 - part.start, 0)]})
