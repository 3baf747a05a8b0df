"""A tableau or a ribbon from any of its spellings. Rows are checked against their ribbon."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import TYPE_CHECKING, Any

from catalog.errors import InputError, warn_of_reading
from catalog.text.cycles import (
    cycle_error,
    cycles_in,
    in_cycle_order,
    one_line,
    parse_permutation,
)
from catalog.text.entries import (
    DIGITS,
    EXAMPLES,
    MAX_ENTRIES,
    Entries,
    Spelling,
    check_name,
    parens,
    parse_entries,
)
from catalog.text.objects import is_a, items_of, plain
from catalog.text.pasting import lines_of, split_items, stray_in, tidy
from catalog.text.words import quoted
from catalog.text.wrappers import unwrap

if TYPE_CHECKING:
    from catalog.text.diagrams import Style

Padded = Sequence[Sequence[int | None]]

_IN_A_DIAGRAM = r"[0-9a-z\s,;&|/()\[\]{}<>⟨⟩.·•_*+=\u2500-\u257f-]|\\(?=[a-z])"


def parse_tableau(spelling: Any) -> Entries:
    r"""Return the entries of a standard ribbon tableau along its ribbon, given so or by rows.

    >>> parse_tableau("[[None, 2], [1, 3]]"), parse_tableau(r"\none & 2 \\ 1 & 3")
    ((1, 3, 2), (1, 3, 2))
    """
    spelling = plain(spelling)
    check_name(spelling, "tableau")
    if isinstance(spelling, str):
        return _from_text(spelling)
    items = items_of(spelling, "the tableau")
    if not items or type(items[0]) is int or items_of(items[0], "each row") is None:
        return parse_permutation(spelling if items is None else items, "tableau")
    rows = [_row_of(item) for item in items]
    if cycles := cycles_in(spelling):
        return _rows_or_cycles(spelling, cycles)
    # A tableau of SageMath knows its shape, so it has no padding left out.
    has_shape = callable(getattr(spelling, "shape", None))
    return _from_rows(rows, "drawn" if has_shape else "listed")


def _row_of(item: object) -> list[int | None]:
    """Return the entries of one row that is given as a list, with None for padding."""
    cells = items_of(item, "each row")
    if not cells:
        raise InputError(f"Each row of a tableau is a list of integers, unlike {item!r}.")
    return [None if cell is None else parse_entries([cell], "tableau")[0] for cell in cells]


def _from_text(text: str) -> Entries:
    """Return the word along the ribbon, from text that has it as a word, as rows or drawn."""
    cycles = cycles_in(text)
    if cycles and len(cycles) > 1:
        return _rows_or_cycles(text, cycles)
    if re.fullmatch(r"[\[(][\d, ]+[\])] ?/ ?[\[(][\d, ]*[\])]", tidy(text)):
        outer = [int(part[:9]) for part in re.findall(r"\d+", tidy(text).partition("/")[0])]
        if any(a >= b for a, b in pairwise(outer)):
            raise InputError(
                f"{quoted(text)} is a skew shape, whose boxes have no entries. "
                f"Write a tableau as {EXAMPLES['tableau']}."
            )
    from catalog.text.diagrams import read_diagram  # its patterns are slow to compile

    diagram = read_diagram(text)
    if diagram is None:
        return _from_word(text)
    rows = [[_entry(cell, text) for cell in row] for row in diagram.rows]
    if diagram.style in ("lines", "indented"):
        return _from_lines(text, rows, diagram.style)
    return _from_rows(rows, diagram.style)


def _entry(cell: str | None, text: str) -> int | None:
    """Return the number in a cell, where a letter is one from 10 up; or None for padding."""
    if cell is None:
        return None
    if not re.fullmatch("0|[1-9][0-9]{0,8}|[a-z]", cell):
        raise InputError(
            f"{quoted(text)} is not a tableau.{stray_in(text, _IN_A_DIAGRAM)} "
            f"Write it as {EXAMPLES['tableau']}."
        )
    return int(cell) if cell.isdigit() else DIGITS.index(cell)


def _from_word(text: str) -> Entries:
    """Return the word along the ribbon, from one list. Warn if it looks like a row or a column."""
    tidied = tidy(text)
    _, separators = split_items(unwrap(tidied))
    if len(separators - {"\n"}) > 1:
        raise InputError(
            f"{quoted(text)} mixes separators, so its rows are unclear. Part rows with /, as in "
            "'1 3 / 2', or use one separator along the ribbon, as in '2 1 3'."
        )
    word = parse_permutation(text, "tableau")
    rises = list(word) == sorted(word)
    if rises and separators & set(";|\n") and tidied[0] != "|":
        warn_of_reading(
            f"{quoted(text)} is read along the ribbon, as one row. "
            f"For one column, write {_slashed([[entry] for entry in word])}."
        )
    elif not rises and re.match(r"\[\s?\[|\{\s?\{", tidied):
        warn_of_reading(
            f"{quoted(text)} is no row of a tableau, since it does not rise. "
            f"It is read along the ribbon, as {parens(word)}."
        )
    return word


def _rows_or_cycles(spelling: object, groups: list[Entries]) -> Entries:
    """Return the word along the ribbon, from groups in round brackets that are its rows.

    Groups that look like the cycles of a permutation are refused, and doubtful ones get a warning.
    """
    text = tidy(str(spelling))
    in_list = text.startswith("[")
    as_cycles, word = one_line(groups), _word(groups)
    if not _is_standard(groups) and in_list and not in_cycle_order(groups):
        return _from_rows(groups, "listed")
    if not _is_standard(groups) or ")(" in text or (in_cycle_order(groups) and not in_list):
        raise cycle_error(spelling, groups, "tableau")
    if as_cycles and as_cycles != word and (in_cycle_order(groups) or not in_list):
        warn_of_reading(
            f"{quoted(text)} is read as the rows of the tableau {parens(word)}. "
            f"If it is cycle notation, write its one-line form, {parens(as_cycles)}."
        )
        return word
    return _from_rows(groups, "listed")


def _from_lines(text: str, padded: Padded, style: Style) -> Entries:
    """Return the word along the ribbon, from bare lines: its rows if they can be, or it wrapped."""
    rows = [tuple(entry for entry in row if entry is not None) for row in padded]
    wrapped = tuple(entry for row in rows for entry in row)
    if style == "lines" and _is_standard(rows):
        young = " It is a ribbon, not the Young tableau with these rows." if _is_young(rows) else ""
        word = parse_permutation(_word(rows), "tableau")
        warn_of_reading(
            f"The lines are read as the rows {_slashed(rows)}, top row first.{young} "
            f"If they are one word along the ribbon, write {parens(wrapped)}."
        )
        return word
    can_be_rows = style == "indented" and all(list(row) == sorted(row) for row in rows)
    if can_be_rows or re.search(r"\d  +\d", text) or not _is_permutation(wrapped):
        return _from_rows(padded, style)
    word = parse_permutation(wrapped, "tableau")
    warn_of_reading(
        f"The lines are not the rows of a ribbon tableau, so they are read as one word along the "
        f"ribbon, {parens(word)}. Its rows are {_slashed(rows_along(word))}."
    )
    return word


def _from_rows(padded: Padded, style: Style) -> Entries:
    """Return the word along the ribbon, from rows, which must be a standard ribbon tableau's.

    The top row comes first. A drawing that fits only upside down is read so, with a warning.
    """
    rows, starts = _strip_padding(padded)
    placed = style != "listed" or any(None in row for row in padded)
    if sorted(_word(rows)) == list(range(len(_word(rows)))):
        raised = [[entry + 1 for entry in row] for row in rows]
        raised_text = _slashed(raised, starts if placed else None)
        raise InputError(
            f"A tableau holds 1..N, but this one has a 0. If it counts from 0, as in Macaulay2, "
            f"write {raised_text}. Padding is a dot or None."
        )
    word = parse_permutation(_word(rows), "tableau")
    fits = not placed or starts == _ribbon_starts(list(map(len, rows)))
    if fits and _is_standard(rows):
        if not placed and _is_young(rows):
            ribbon = _slashed(rows, _ribbon_starts(list(map(len, rows))))
            warn_of_reading(
                f"The rows {_slashed(rows)} also make a Young tableau, whose shape is no ribbon. "
                f"They are read as the ribbon {ribbon}, which is {parens(word)}."
            )
        return word
    upturned = rows[::-1]
    fits_upturned = starts[::-1] == _ribbon_starts(list(map(len, upturned)))
    if style == "drawn" and fits_upturned and _is_standard(upturned):
        warn_of_reading(
            f"The diagram is read in the French convention, with its top row last: it is "
            f"{parens(_word(upturned))}, or {_slashed(upturned, starts[::-1])} with the top first."
        )
        return _word(upturned)
    if not fits:
        raise InputError(
            f"The shape of {_slashed(rows, starts)} is no ribbon. In a ribbon each row starts "
            "above the last box of the row below it, as in '. 1 2 / 3 4'."
        )
    raise InputError(
        f"The rows {_slashed(rows)} are not a standard ribbon tableau. "
        "Give the top row first; entries rise to the right and downwards."
    )


def _strip_padding(padded: Padded) -> tuple[list[Entries], list[int]]:
    """Return the rows that have boxes, and the column in which each starts, counted from 0."""
    places = [[at for at, cell in enumerate(row) if cell is not None] for row in padded]
    filled = [number for number, columns in enumerate(places) if columns]
    if not filled:
        raise InputError(f"The tableau has no entries. Write it as {EXAMPLES['tableau']}.")
    if any(b - a > 1 for run in (filled, *places) for a, b in pairwise(run)):
        raise InputError(
            "This shape has a gap between its boxes, so it is no ribbon. "
            "Put padding only in front of a row, as in '. 1 2 / 3 4'."
        )
    left = min(places[number][0] for number in filled)
    rows = [tuple(cell for cell in padded[number] if cell is not None) for number in filled]
    return rows, [places[number][0] - left for number in filled]


def _ribbon_starts(lengths: Sequence[int]) -> list[int]:
    """Return the column in which each row of a ribbon starts, from their lengths, top first.

    >>> _ribbon_starts([1, 3, 2])
    [3, 1, 0]
    """
    starts = [0]
    for length in reversed(lengths[1:]):
        starts.append(starts[-1] + length - 1)
    return starts[::-1]


def _word(rows: Sequence[Entries]) -> Entries:
    """Return the entries along the ribbon: the rows joined, from the bottom one up."""
    return tuple(entry for row in reversed(rows) for entry in row)


def rows_along(word: Entries) -> list[Entries]:
    """Return the rows of the tableau with this word, top row first: the word's rising runs."""
    falls = [at for at in range(1, len(word)) if word[at - 1] > word[at]]
    return [word[start:stop] for start, stop in pairwise([0, *falls, len(word)])][::-1]


def _is_permutation(word: Entries) -> bool:
    return sorted(word) == list(range(1, len(word) + 1))


def _is_standard(rows: list[Entries]) -> bool:
    """Return whether these are the rows of a standard ribbon tableau, top row first."""
    return _is_permutation(_word(rows)) and rows_along(_word(rows)) == rows


def _is_young(rows: list[Entries]) -> bool:
    """Return whether rising rows, flush left, make a standard tableau that is not their ribbon."""
    return any(len(row) > 1 for row in rows[1:]) and all(
        len(upper) >= len(lower) and all(a < b for a, b in zip(upper, lower, strict=False))
        for upper, lower in pairwise(rows)
    )


def _slashed(rows: Sequence[Sequence[int]], starts: Sequence[int] | None = None) -> str:
    """Return the rows as a message quotes them, '. 1 2 / 3 4', with `starts` dots before each."""
    indents = zip(starts or [0] * len(rows), rows, strict=True)
    return "'" + " / ".join(". " * start + " ".join(map(str, row)) for start, row in indents) + "'"


def parse_composition(spelling: Spelling, n: int | None = None) -> Entries:
    r"""Return the lengths of a ribbon's rows, bottom first, from a list, skew shape or picture.

    The number of boxes `n` is not checked. It only chooses between two readings of a skew shape.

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
        return _from_skew_text(spelling, n)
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


def _from_skew_text(text: str, n: int | None) -> Entries:
    """Return the row lengths of a skew shape, in which (21) may be one part or, in the paper, two.

    Each digit is a part wherever that makes a ribbon, except in the spellings of one row: (21)/()
    from `show`, and [32] / [1] from SageMath. Those are read by digit only if that gives `n` boxes.

    >>> _from_skew_text("(32)/(1)", None), _from_skew_text("(21)/()", 21)
    ((2, 2), (21,))
    """
    sides = tidy(text).split("/")
    digits = [list(parse_entries(side, "composition")) if unwrap(side) else [] for side in sides]
    outer, inner = map(_whole_parts, sides, digits)
    if any(a < b for parts in digits for a, b in pairwise(parts)):  # (1 2) is no partition
        return _from_skew(outer, inner, text)
    like_the_paper = len(outer) == 1 and "[" not in text and 0 not in digits[0]
    if like_the_paper and inner:  # one row needs no inner shape
        return _from_skew(digits[0], digits[1], text)
    try:
        by_digit = _from_skew(digits[0], digits[1], text)
    except InputError:
        return _from_skew(outer, inner, text)
    could_be_one_row = len(outer) == 1 and outer[0] <= MAX_ENTRIES
    if not could_be_one_row or n == sum(by_digit):
        return by_digit
    if like_the_paper and n is None and len(by_digit) > 1:
        warn_of_reading(
            f"{quoted(text)} is read as one row of {outer[0]} boxes. "
            f"For several rows, write {parens(digits[0])}/()."
        )
    return _from_skew(outer, inner, text)


def _whole_parts(side: str, digits: list[int]) -> list[int]:
    """Return the parts in one side of a skew shape, with a lone (21) as one, not as its digits."""
    lone = re.fullmatch(r"\s?[\[(](\d\d\d?)[\])]\s?", side)
    return [int(lone[1])] if lone else digits


def _from_skew(outer: list[int], inner: list[int], text: str) -> Entries:
    """Return the row lengths of outer / inner, bottom row first. It must be a ribbon.

    Each row runs from its part of `inner` to its part of `outer`.
    """
    rows = list(zip_longest(inner, outer, fillvalue=0))
    while rows and rows[0][0] == rows[0][1]:
        del rows[0]
    while rows and rows[-1][0] == rows[-1][1]:
        del rows[-1]
    lengths = [end - start for start, end in rows]
    starts = [start - rows[-1][0] for start, _ in rows]
    if min(lengths, default=0) < 1 or starts != _ribbon_starts(lengths):
        raise InputError(
            f"The shape {quoted(text)} is no ribbon. In a ribbon each row starts above the last "
            "box of the row below it, as in [3, 2] / [1]."
        )
    return tuple(reversed(lengths))
