"""Permutations of 1..N in one-line notation, and how to tell them from cycles."""

import re
from collections.abc import Sequence

from catalog.errors import InputError, warn_of_reading
from catalog.text.entries import (
    EXAMPLES,
    MAX_ENTRIES,
    Entries,
    Spelling,
    joined_hint,
    parens,
    parse_entries,
)
from catalog.text.pasting import tidy
from catalog.text.words import quoted
from catalog.text.wrappers import without_quotes, without_stop

_CYCLE = r"\(\s?\d{1,9}(?:(?:,\s?|\s)\d{1,9})*,?\s?\)"


def one_line(cycles: Sequence[Sequence[int]]) -> Entries | None:
    """Return the permutation with these cycles; None unless they are disjoint and count from 1.

    >>> one_line([(1, 2), (4,)])
    (2, 1, 3, 4)
    """
    moved = [entry for cycle in cycles for entry in cycle]
    if not moved or len(set(moved)) < len(moved) or min(moved) < 1 or max(moved) > MAX_ENTRIES:
        return None
    images = {a: b for cycle in cycles for a, b in zip(cycle, [*cycle[1:], cycle[0]], strict=True)}
    return tuple(images.get(entry, entry) for entry in range(1, max(moved) + 1))


def cycles_in(spelling: object) -> list[Entries] | None:
    """Return the groups in "(1,2)(3)", or in tuples as from SageMath's `to_cycles`; else None."""
    if isinstance(spelling, list) and spelling and all(type(x) is tuple for x in spelling):
        spelling = str([tuple(map(str, cycle)) for cycle in spelling]).replace("'", "")
    if not isinstance(spelling, str) or "\\\\" in spelling:
        return None
    text = tidy(spelling)
    if re.fullmatch(rf"{_CYCLE},", text):  # Python's tuple of one row
        return None
    text = without_quotes(without_stop(text))
    text = re.sub(r"^(?:permutation ?)?\(['\"]?(\([^']*\)(?<!,\)))['\"]?\)$", _if_touching, text)
    if not re.fullmatch(rf"(?:{_CYCLE}\s?)+|\[\s?(?:{_CYCLE},?\s?)+\]", text):
        return None
    groups = [re.findall(r"\d+", group) for group in re.findall(_CYCLE, text)]
    if all(len(group) == 1 and "0" not in group[0] for group in groups) and "," not in text:
        return [tuple(map(int, group[0])) for group in groups]  # (12)(3)
    return [tuple(map(int, group)) for group in groups]


def _if_touching(match: re.Match[str]) -> str:
    """Return the text within the outer brackets if its groups touch, or else the whole match.

    So "((1,2)(3))" is unwrapped, but not the tuple of tuples "((1, 2), (3, 4))".
    """
    return match[1] if ")(" in match[1] else match[0]


def in_cycle_order(cycles: Sequence[Entries]) -> bool:
    """Return whether each cycle starts at its least entry and those rise, as programs print."""
    firsts = [cycle[0] for cycle in cycles]
    return firsts == sorted(map(min, cycles))


def cycle_error(spelling: object, cycles: Sequence[Entries], noun: str) -> InputError:
    """Return the error for cycle notation, with the spelling to use in its place."""
    word = one_line(cycles)
    cure = f"Give its one-line form, {parens(word)}." if word else f"Write it as {EXAMPLES[noun]}."
    return InputError(f"{quoted(str(spelling))} is cycle notation, which is not read. {cure}")


def parse_permutation(spelling: Spelling, noun: str) -> Entries:
    """Read a permutation of 1..N in one-line notation."""
    cycles = cycles_in(spelling)
    if cycles and len(cycles) > 1:
        raise cycle_error(spelling, cycles, noun)
    entries = parse_entries(spelling, noun)
    # Our (1 3 2) and Python's (1, 3, 2) are lists, but SageMath and GAP print a cycle as (1,3,2).
    as_cycle = None
    if cycles and in_cycle_order(cycles) and re.search(r"\d,\d|\[", tidy(str(spelling))):
        as_cycle = one_line(cycles)
    if missing := set(range(1, len(entries) + 1)).difference(entries):
        message = f"A {noun} holds each of 1..{len(entries)} once, but {min(missing)} is missing"
        cure = joined_hint(spelling) or f"Write it as {EXAMPLES[noun]}."
        if as_cycle:
            cure = f"If this is cycle notation, give its one-line form, {parens(as_cycle)}."
        elif sorted(entries) == list(range(len(entries))):
            cure = f"If it counts from 0, write {parens(entry + 1 for entry in entries)}."
        raise InputError(f"{message} from {parens(entries)}. {cure}")
    if as_cycle and as_cycle != entries:
        warn_of_reading(
            f"{quoted(str(spelling))} is read in one-line notation, as {parens(entries)}. "
            f"If it is a cycle, write {parens(as_cycle)}."
        )
    return entries
