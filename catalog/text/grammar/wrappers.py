r"""Find the expression in pasted text. Each wrapper is a rule that holds in one place only.

| wrapper      | its place                                                            |
|--------------|----------------------------------------------------------------------|
| comment      | a line of its own that begins with #                                 |
| label        | the start of the answer: `o3 =`, `Out[3]=`, `(%o3)`, `%3 =`, `_[3]=` |
| question     | a line that begins with a prompt, above a labelled answer            |
| type         | `o3 : R`, below the answer `o3 =`                                    |
| prompt       | the start of the text, when there is no answer: `sage:`, `>>>`       |
| continuation | a \ that ends a line                                                 |
| pair         | quotes, $ $, \( \) or \[ \], round the whole                         |
| name         | `f =` before the whole                                               |
| stop         | one ; , or . after the whole                                         |
"""

import re
from typing import NamedTuple

from catalog.text.grammar.layouts import MappedText, Piece, flattened, is_drawn

_COMMENT = re.compile(r"[ \t]*#(?!\d)")
_LABEL = re.compile(r" *(?:(o\d+) =|Out ?\[\d+\](?://\w+)?[:=]|\(%o\d+\)|%\d+ =|_\[\d+\]=)")
_PROMPT = re.compile(r" *(?:i\d+ :(?!=)|In ?\[\d+\]:=?|\(%i\d+\)|sage:|>>>|gap>|julia>|\? |> )")
# Macaulay2 cuts a string where its line is full, and no line of it is narrower than this.
_FULL_LINE = 40

_QUOTES = (("```", "```"), ("`", "`"), ("'", "'"), ('"', '"'), ("‘", "’"), ("“", "”"))
_MATHEMATICS = (("$$", "$$"), ("$", "$"), ("\\(", "\\)"), ("\\[", "\\]"))
_NAME = re.compile(
    r"(?:\\displaystyle\s+)?([A-Za-z](?:\[\d+\]|_\{\w+\}|\w*))\s*(?::=|&?=&?)", re.ASCII
)
_STOP = re.compile(r"(?:;;|[;,]|(?<!\.)\.)\Z")


class Unwrapped(NamedTuple):
    """An expression, the name that was given to it, and whether its lines are surely one."""

    source: MappedText
    name: str | None
    joined: bool


def unwrapped(text: str) -> Unwrapped:
    r"""The expression of a polynomial, with blanks where its wrappers stood.

    >>> found = unwrapped("In[1]:= g\nOut[1]= $f = t1 - t\\\n2$;")
    >>> found.source.text.strip(), found.name
    ('t1 - t2', 'f')
    """
    whole = MappedText(text)
    lines, label = _answer(whole, _lines(whole.text))
    macaulay2_at = label.start() if label and label[1] else None
    if macaulay2_at is not None and _is_a_cut_string(lines):
        pieces = [Piece(at + _indent(line), line.lstrip()) for at, line in lines]
    elif is_drawn(lines) and not any(map(_is_continued, lines)):
        pieces = flattened(whole, lines, macaulay2_at)
    else:
        pieces = list(map(_with_its_ending, lines))
    return _peeled(MappedText(text, pieces or [Piece(0, "")]))


def _lines(text: str) -> list[Piece]:
    """The lines that are neither empty nor comments."""
    lines = (Piece(line.start(), line[0].rstrip()) for line in re.finditer(r"[^\n]+", text))
    return [line for line in lines if line.text and not _COMMENT.match(line.text)]


def _answer(whole: MappedText, lines: list[Piece]) -> tuple[list[Piece], re.Match[str] | None]:
    """The lines that hold the expression, with its label or prompt blanked; and the label."""
    if len(lines) > 1 and _PROMPT.fullmatch(lines[-1].text):  # it waits for the next question
        lines = lines[:-1]
    labels = [label for line in lines if (label := _LABEL.match(whole.text, line.at))]
    if not labels:
        return _after_a_prompt(whole, lines), None
    if len(labels) > 1:
        raise whole.fault(labels[1].start(), "This is a second answer. Give one at a time.")

    [label], kept = labels, []
    for line in lines:
        if line.at == label.start():
            kept.append(_blanked(line, len(label[0])))
        elif line.at < label.start() and _PROMPT.match(line.text):
            if kept:
                raise whole.fault(kept[0].at, "This is no part of the answer below. Take it out.")
        elif not (
            label[1] and line is lines[-1] and line.text.lstrip().startswith(f"{label[1]} :")
        ):
            kept.append(line)
        elif re.search(r"ZZ ?/|GF\b", line.text):
            raise whole.fault(line.at, "This ring is not the rationals. Lift it to ZZ or QQ first.")
    kept = [line for line in kept if line.text.strip()]
    if kept and kept[0].at < label.start() and not is_drawn(kept):
        raise whole.fault(kept[0].at, "This is no part of the answer below. Take it out.")
    return kept, label


def _after_a_prompt(whole: MappedText, lines: list[Piece]) -> list[Piece]:
    """The lines with a leading prompt blanked, so that the question is the expression.

    A question with an unlabelled answer after it is refused, since there would be two.
    """
    prompt = _PROMPT.match(lines[0].text) if lines else None
    if prompt is None:
        return lines
    if len(lines) > 1 and lines[0].text[-1] not in "+-*/(\\":
        fault = "This follows a line with a prompt. Give the answer alone, without the question."
        raise whole.fault(lines[1].at, fault)
    lines = [_blanked(lines[0], prompt.end()), *lines[1:]]
    return [line for line in lines if line.text.strip()]


def _blanked(line: Piece, width: int) -> Piece:
    """The line with spaces for its first `width` characters, so that nothing moves."""
    return Piece(line.at, " " * width + line.text[width:])


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _is_a_cut_string(lines: list[Piece]) -> bool:
    """Whether all lines but the last are full, with one indent and no space after it."""
    return (
        len({_indent(text) for _, text in lines}) == 1
        and all(len(text) >= _FULL_LINE for _, text in lines[:-1])
        and not any(" " in text.lstrip() or "--" in text for _, text in lines)
    )


def _is_continued(line: Piece) -> bool:
    """Whether a line ends in a backslash that continues it. Two are LaTeX's line break instead."""
    return (len(line.text) - len(line.text.rstrip("\\"))) % 2 == 1


def _with_its_ending(line: Piece) -> Piece:
    """The line with a newline, or if it is continued, without its backslash."""
    return Piece(line.at, line.text[:-1] if _is_continued(line) else line.text + "\n")


def _peeled(source: MappedText) -> Unwrapped:
    """The expression without the stop, name, quotes and marks of mathematics at its ends.

    Each is taken off at most once. The name, and whether it was LaTeX, come back with it.
    """
    text, name, left = source.text, None, {"stop", "name", "quotes", "mathematics"}
    if text and not text.endswith("\n") and source.original.rstrip().endswith("\\"):
        raise source.fault(len(text), "The text is cut short: this continues no line.")
    start, end = 0, len(text)
    while True:
        start, end = start + _indent(text[start:end]), start + len(text[start:end].rstrip())
        if "stop" in left and (stop := _STOP.search(text, max(start, end - 2), end)):
            used, end = "stop", stop.start()
        elif "name" in left and (named := _NAME.match(text, start, end)):
            used, name, start = "name", named[1], named.end()
        elif "quotes" in left and (width := _pair_width(text[start:end], _QUOTES)):
            used, start, end = "quotes", start + width, end - width
        elif "mathematics" in left and (width := _pair_width(text[start:end], _MATHEMATICS)):
            used, start, end = "mathematics", start + width, end - width
        else:
            break
        left.remove(used)
    inner, is_latex = text[start:end], "mathematics" not in left
    source.text = " " * start + (inner.replace("~", " ") if is_latex else inner)
    return Unwrapped(source, name, is_latex)


def _pair_width(text: str, pairs: tuple[tuple[str, str], ...]) -> int:
    """The width of a mark that opens the text and closes it, or 0. A $ inside would pair too."""
    for opening, closing in pairs:
        width = len(opening)
        if len(text) >= 2 * width and text.startswith(opening) and text.endswith(closing):
            return 0 if opening[0] == "$" and "$" in text[width:-width] else width
    return 0
