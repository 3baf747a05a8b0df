"""Lists of entries as text: the one parser for what people type or paste, and our spellings."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import pairwise

from catalog.errors import InputError, integer, warn_of_reading
from catalog.text.characters import SUPERSCRIPTS
from catalog.text.objects import is_a, plain, vector_of
from catalog.text.pasting import grouping, names_of, split_items, stray_in, tidy
from catalog.text.words import quoted
from catalog.text.wrappers import unwrap

Entries = tuple[int, ...]
Spelling = str | Iterable[int]

MAX_ENTRIES = 200
DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"
EXAMPLES = {
    "form": "2233 or '[2 2 3 3]'",
    "class": "44321110 or '4^2 3 2 1^3 0'",
    "type": "41034211 or '(4 1 0 3 4 2 1 1)'",
    "tableau": "48531276 (along the ribbon) or '6 / 1 2 7 / 3 / 5 / 4 8' (rows, top first)",
    "reading order": "4321 or '4 3 2 1'",
    "composition": "21131 or '2 1 1 3 1'",
    "list of powers": "'(2 0 1)'",
    "list of degrees": "2,1,1",
    "partition": "3,1,1 or '3 1^2'",
    "permutation": "2134 or '2 1 3 4' (the images of 1, 2, ...)",
}

_EXPONENT = r"\^(?:\{(\d{1,9})\}|(\d))"
_COMPACT_ENTRY = rf"([0-9a-z])(?:{_EXPONENT})?"
_SPACED_ENTRY = rf"(0|[1-9][0-9]{{0,8}}|[a-z])(?:{_EXPONENT})?"
_IN_A_LIST = rf"[0-9a-z\s,;&|{SUPERSCRIPTS}]|\^ *(?:\{{\d+\}}|\d)"
_PLAIN_ENTRY = {str(entry): entry for entry in range(100)}.__getitem__
# What a list that is named so can stand for.
_NAMED = {
    "form": ("form",),
    "class": ("class", "type"),
    "type": ("type",),
    "tableau": ("tableau", "reading order"),
    "skewtableau": ("tableau",),
    "permutation": ("tableau", "reading order", "permutation"),
    "ribbon": ("composition",),
    "composition": ("composition",),
    "partition": ("class", "type", "partition"),
}


def check_name(spelling: object, noun: str) -> None:
    """Refuse a list that says it is something else, like "Class([1, 0])" for a form."""
    if isinstance(spelling, str):
        names = names_of(spelling)
    elif noun in ("tableau", "composition") and is_a(spelling, "Partition"):
        names = ["partition"]
    elif noun == "tableau" and is_a(spelling, "Composition"):
        names = ["composition"]
    else:
        return
    for name in names:
        if name in _NAMED and noun not in _NAMED[name]:
            raise InputError(
                f"{quoted(str(spelling))} is a {name}, not a {noun}. "
                f"Write a {noun} as {EXAMPLES[noun]}."
            )


def parse_entries(spelling: Spelling, noun: str) -> Entries:
    r"""Read the entries of a `noun` (a key of EXAMPLES) from text or from integers.

    Text without separators has one character an entry, with a for 10, b for 11 and so on.
    An exponent repeats its entry, and is one digit unless it is in braces.

    >>> parse_entries(r"$[2\,2\,3\,3]$", "form")
    (2, 2, 3, 3)
    >>> parse_entries("4^2321^30", "class")
    (4, 4, 3, 2, 1, 1, 1, 0)
    """
    if type(spelling) is str and (quick := _plain_entries(spelling)):
        return quick
    if type(spelling) is dict and noun in spelling:  # a row of a lookup
        spelling = spelling[noun]
    if type(spelling) in (list, tuple) and {*map(type, spelling)} == {int}:
        entries: Entries = tuple(spelling)  # type: ignore[arg-type]
    else:
        spelling = plain(spelling)
        check_name(spelling, noun)
        if isinstance(spelling, str):
            return _from_text(spelling, noun)
        entries = _from_numbers(spelling, noun)
    _check_length(len(entries), noun)
    if min(entries) < 0:
        raise _negative(min(entries), noun)
    return entries


def _plain_entries(text: str) -> Entries:
    """Return the entries of "(1 0 2)", "[1, 0, 2]" or "102" quickly, and () for other text."""
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1]
    if "," in text:
        items: Sequence[str] = text.split(", " if " " in text else ",")
    else:
        items = text.split(" ") if " " in text else text
    try:
        return tuple(map(_PLAIN_ENTRY, items)) if len(items) <= MAX_ENTRIES else ()
    except KeyError:
        return ()


def _from_numbers(spelling: object, noun: str) -> Entries:
    """Return the entries of a list, an array or any other sequence of integers."""
    items = vector_of(spelling, f"the {noun}")
    if items is not None:
        with suppress(TypeError):
            return tuple(map(integer, items))
    shown = " ".join(repr(spelling).split())
    raise InputError(f"Give the {noun} as text or as a list of integers, not {shown}.")


def _check_length(length: int, noun: str) -> None:
    if length == 0:
        raise InputError(f"The {noun} is empty. Write it as {EXAMPLES[noun]}.")
    if length > MAX_ENTRIES:
        raise InputError(f"This {noun} has {length:,} entries; the limit is N = {MAX_ENTRIES}.")


def _negative(entry: object, noun: str) -> InputError:
    """Return the error for a negative entry."""
    return InputError(f"Entry {entry} is negative; a {noun} has no negative entry.")


def _from_text(original: str, noun: str) -> Entries:
    """Return the entries that a text spells, with a warning if it could be several values."""
    text = re.sub(r" ?\^ ?", "^", unwrap(tidy(original)))
    runs = _runs(original, text, noun)
    _check_length(sum(repeats for _, repeats in runs), noun)
    entries = tuple(entry for entry, repeats in runs for _ in range(repeats))
    if split := re.search(r"(\w)\^(1\d)(?!\^)", text):  # nobody writes an exponent of 1
        warn_of_reading(
            f"{quoted(original)} is read as {parens(entries)}, since an exponent is one digit. "
            f"For more, write {split[1]}^{{{split[2]}}}."
        )
    if noun == "class" and _is_leading_row_block(text, entries):
        return entries
    doubt = grouping(original, text, f"one {noun}")
    if doubt is None and re.search(r"\S *\t *\t *\S", original):
        doubt = "has an empty cell between tabs"
    if doubt:
        lengths = {len(split_items(unwrap(line))[0]) for line in text.split("\n")}
        if noun == "form" and "\n" in text and len(lengths) == 1 and max(entries) < min(lengths):
            raise InputError(f"{quoted(original)} has a form on each line. Give one at a time.")
        spelled = brackets(entries) if noun == "form" else parens(entries)
        warn_of_reading(
            f"{quoted(original)} {doubt}. It is read as the one {noun} {spelled}; "
            "if it is several, give one at a time."
        )
    return entries


def _is_leading_row_block(text: str, entries: Entries) -> bool:
    """Return whether bars stand just between equal entries, as in a class's leading row-block."""
    marks = re.findall(r"\s?\|\s?|,\s?|\s", text)
    barred = [mark.strip() == "|" for mark in marks]
    return any(barred) and barred == [a == b for a, b in pairwise(entries)]


def _runs(original: str, text: str, noun: str) -> list[tuple[int, int]]:
    """Return the pairs (entry, repeats) in unwrapped text: 2^3 1 gives (2, 3) and (1, 1)."""
    tokens, _ = split_items(text.replace("|\n|", "|"))
    unreadable = f"{quoted(original)} is not a {noun}."
    example = f"Write it as {EXAMPLES[noun]}."
    for token in tokens:
        if re.fullmatch(r"-\d+", token):
            raise _negative(token, noun)
    if "" in tokens:
        missing = " An entry is missing between its separators."
        raise InputError(unreadable + (stray_in(original, _IN_A_LIST) or missing))
    # 10^{11} is the Vandermonde form; read a character at a time it would be a zero form.
    power = re.fullmatch(r"([1-9]\d\d?)\^\{(\d+)\}", text)
    if noun == "form" and power and power[2] == str(int(power[1]) + 1):
        return [(int(power[1]), int(power[2]))]
    if len(tokens) == 1:
        if not re.fullmatch(f"(?:{_COMPACT_ENTRY})+", tokens[0]):
            raise InputError(f"{unreadable}{stray_in(original, _IN_A_LIST)} {example}")
        found = re.findall(_COMPACT_ENTRY, tokens[0])
    else:
        found = []
        for token in tokens:
            if match := re.fullmatch(_SPACED_ENTRY, token):
                found.append(match.groups())
            elif long := re.fullmatch(r"(\w+)\^(\d\d+)", token):
                cure = f"{long[1]}^{{{long[2]}}}"
                raise InputError(f"An exponent of several digits needs braces: write {cure}.")
            else:
                stray = stray_in(original, _IN_A_LIST)
                raise InputError(f"{unreadable}{stray} {joined_hint(original) or example}")
    runs = [
        (int(entry) if entry.isdigit() else DIGITS.index(entry), int(braced or bare or 1))
        for entry, braced, bare in found
    ]
    letters = [DIGITS.index(entry) for entry, _, _ in found if entry.isalpha()]
    if max(letters, default=0) > sum(repeats for _, repeats in runs):
        raise InputError(f"{unreadable} {example}")  # a word, not entries from 10 up
    return runs


def joined_hint(spelling: Spelling) -> str:
    """Return a hint of 2233 for "22 33", whose space was probably not meant; or else ""."""
    if not isinstance(spelling, str):
        return ""
    tokens = re.findall(r"[^\s,;]+", unwrap(tidy(spelling)))
    joined = "".join(tokens)
    plausible = joined.isascii() and joined.isdigit() and int(max(joined)) <= len(joined) <= 10
    meant = [token for token in tokens if len(token) > 1] == ["10"]  # as in "3,3,3,10"
    parted = 1 < len(tokens) < len(joined)
    return f"Did you mean {joined}?" if plausible and parted and not meant else ""


def compact(entries: Iterable[int]) -> str:
    """Return the stored spelling, which has one character an entry.

    >>> compact([10, 9, 0])
    'a90'
    """
    return "".join([DIGITS[entry] for entry in entries])


def from_compact(text: str) -> Entries:
    """Return the entries of a stored spelling, which must be well formed."""
    return tuple(map(DIGITS.index, text))


def brackets(entries: Iterable[object]) -> str:
    """Return the paper's spelling of a form: [5 7 7]."""
    return "[" + " ".join(map(str, entries)) + "]"


def parens(entries: Iterable[object]) -> str:
    """Return the paper's spelling of a class, type or permutation: (4 1 0)."""
    return "(" + " ".join(map(str, entries)) + ")"


def bars(blocks: Iterable[Sequence[object]]) -> str:
    """Return the paper's spelling of a row-block: |2 1|1 0|."""
    return "|" + "|".join(" ".join(map(str, block)) for block in blocks) + "|"


def latex_form(entries: Iterable[int]) -> str:
    r"""Return a form in LaTeX: [5\;7\;7]."""
    return "[" + r"\;".join(map(str, entries)) + "]"


def shortest(entries: Sequence[int]) -> str:
    """Return a spelling to type on a command line: 577, or with commas if an entry reaches 10."""
    return compact(entries) if max(entries) < 10 else ",".join(map(str, entries))
