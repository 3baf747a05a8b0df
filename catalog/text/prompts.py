"""What a session prints round an answer: input lines above it, its label, and its type below."""

import re
from itertools import accumulate

from catalog.text.characters import misplaced

_PROMPT = r" *(?:i\d+ :|sage:|>>>|in ?\[\d+\]:)"
_LABEL = r"o\d+ = |out ?\[\d+\]:"
_TYPE = r" *o\d+ :"
_CAPTION = "tableau, with its row and column coordinates:"
# No program takes these as its input, so they are the first part of the list.
_BARE_ENTRIES = r"[\d ,;]*(?:\d +\d[\d ,;]*|[,;] *)"


def answer_in(text: str, shown: str) -> str:
    r"""Folded text in which all but the answer is blank. Errors quote `shown`.

    >>> session = "i3 : t\no3 = {2, 1}\no3 : list"
    >>> answer_in(session, session).split("\n")
    ['      ', '     {2, 1}', '         ']
    """
    if not any(mark in text for mark in ":=>"):
        return text
    lines = text.split("\n")
    starts = list(accumulate((len(line) + 1 for line in lines), initial=0))
    filled = [number for number, line in enumerate(lines) if line.strip()]
    answer = _without_type(lines, _without_input(lines, filled))
    for number in answer:
        line = lines[number]
        at = starts[number] + len(line) - len(line.lstrip())
        if re.match(_PROMPT, line):
            raise misplaced(
                shown, at, "starts an input line that no one answer follows. Give the value alone."
            )
        if re.match(_TYPE, line):
            raise misplaced(
                shown, at, "starts a line that is not the type of the answer. Give the value alone."
            )
    kept = set(answer)
    text = "\n".join(line if n in kept else " " * len(line) for n, line in enumerate(lines))
    return _without_label(text, shown)


def _without_input(lines: list[str], filled: list[int]) -> list[int]:
    """The numbers of the lines after the input and our caption, and before a waiting prompt."""
    if len(filled) > 1 and re.fullmatch(_PROMPT, lines[filled[-1]].rstrip()):
        filled = filled[:-1]
    for first, number in enumerate(filled):
        prompt = re.match(_PROMPT, lines[number])
        if not prompt:
            return filled[first + (lines[number].strip() == _CAPTION) :]
        if re.fullmatch(_BARE_ENTRIES, lines[number][prompt.end() :][:200]):
            return filled[first:]
    return filled


def _without_type(lines: list[str], filled: list[int]) -> list[int]:
    """The numbers of the lines above Macaulay2's "o3 : Matrix" and its exponents."""
    if len(filled) < 2 or not re.match(_TYPE + " [a-z]", type_line := lines[filled[-1]]):
        return filled
    above = lines[filled[-2]]
    has_exponents = re.fullmatch(r" {12}[\d ]+", above) and all(
        re.fullmatch("[a-z] ?", type_line[power.start() - 1 : power.start() + 1])
        for power in re.finditer(r"\d+", above)
    )
    return filled[: -2 if has_exponents else -1]


def _without_label(text: str, shown: str) -> str:
    """The text with its one label blank. Only the top of a drawing may stand above a label."""
    for count, label in enumerate(re.finditer(rf"\b(?:{_LABEL})", text)):
        *above, left = text[: label.start()].split("\n")
        if count or left.strip() or not all(re.match(r" *(?:[|+│┌├]|$)", line) for line in above):
            raise misplaced(
                shown,
                label.start(),
                "starts a label that is not at the start. Give one value, written on one line.",
            )
        text = text[: label.start()] + " " * len(label[0]) + text[label.end() :]
    return text
