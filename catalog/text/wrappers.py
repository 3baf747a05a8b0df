r"""What surrounds a pasted list or polynomial. Each wrapper is a rule that holds in one place only.

| wrapper  | its place                                                            |
|----------|----------------------------------------------------------------------|
| comment  | a line of its own that begins with #                                 |
| input    | lines that begin with a prompt, `sage:` or `>>>`, above the answer   |
| prompt   | the start of the text, when there is no answer                       |
| label    | the start of the answer: `o3 =`, `Out[3]=`, `(%o3)`, `%3 =`, `_[3]=` |
| type     | `o3 : R`, below the answer                                           |
| name     | `f =` before the whole                                               |
| pair     | quotes, $ $, \( \) or \[ \] round the whole, or a list's brackets    |
| stop     | one ; , or . after the whole                                         |

A rule is narrower for a list where it could take a part of the value: `> 3` and `n = 3` are not
the degree 3, and `##` is a ribbon. The patterns are compiled when they are first used.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from catalog.errors import InputError
from catalog.text.characters import ELLIPSIS, READ, misplaced

NOT_RATIONAL = "This polynomial's ring is not the rationals. Lift it to ZZ or QQ first."
QUOTE_MARKS = "'\"`‘’“”"
MATH_CLOSER = {"$$": "$$", "$": "$", r"\(": r"\)", r"\[": r"\]"}

_QUOTES = (
    *((mark, mark) for mark in ('"""', "'''", "```", "``", '"', "'", "`", "’", "”")),
    *(("``", "''"), ("`", "'"), ("‘", "’"), ("“", "”")),
)
_CLOSER = {"[": "]", "(": ")", "{": "}", "⟨": "⟩", "<": ">", "|": "|"}
_CONSTRUCTOR = (
    r"(?:np\.|numpy\.)?(array|form|class|tableau|ribbon|list|tuple|vector|permutation|composition"
    r"|partition|skewtableau|word) *(?=[({])|\\text(?:tt)?(?=\{)"
)
_NAME = r"(?a:(?:\\displaystyle\s+)?([A-Za-z](?:\[\d+\]|_\{\w+\}|\w*))\s*(?::=|&?=&?))"

_PROMPT = r" *(?:i\d+ :(?!=)|[Ii]n ?\[\d+\]:=?|\(%i\d+\)|sage:|>>>|gap>|julia>)"
_LABEL = r"(?:(o\d+) =|[Oo]ut ?\[\d+\](?://\w+)?[:=]|\(%o\d+\)|%\d+ =|_\[\d+\]=)"
_TYPE = r" *o\d+ :"
_CAPTION = "tableau, with its row and column coordinates:"
# No program takes these as its input, so they are the first part of the list.
_BARE_ENTRIES = r"[\d ,;]*(?:\d +\d[\d ,;]*|[,;] *)| *[*#]+"
# An input such as f or f.expand(). Any other could be the first part of the polynomial.
_BARE_NAME = r" *[A-Za-z][A-Za-z_.]*(?:\([A-Za-z_]*\))?;?"


class Piece(NamedTuple):
    """Some text, and the index in the user's text of what it stands for."""

    at: int
    text: str


class Answer(NamedTuple):
    """The lines that hold a value, the index of its label's line, and whose label that is."""

    lines: list[Piece]
    label_at: int | None = None
    from_macaulay2: bool = False


def find_answer(text: str, shown: str, *, is_list: bool) -> Answer:
    r"""Return the lines of the value in a text of plain characters, with its label blanked.

    A list comes in lower case. Errors quote `shown`, which is the text as the user wrote it.

    >>> session = "i3 : t\no3 = {2, 1}\no3 : list"
    >>> find_answer(session, session, is_list=True).lines
    [Piece(at=7, text='     {2, 1}')]
    """
    comment = r"[ \t]*#+ +[a-z]{2}" if is_list else r"[ \t]*#(?!\d)"
    lines = [Piece(line.start(), line[0].rstrip()) for line in re.finditer(r"[^\n]+", text)]
    lines = [line for line in lines if line.text and not re.match(comment, line.text)]
    if len(lines) > 1 and re.fullmatch(_PROMPT, lines[-1].text):  # it waits for the next input
        lines.pop()
    lines = _without_input(lines, shown, is_list)
    if is_list and lines and lines[0].text.strip() == _CAPTION:
        del lines[0]
    lines = _without_type(lines, shown, is_list)
    for line in lines:
        if re.match(_PROMPT, line.text):
            raise _unanswered(shown, line)
        if re.match(_TYPE + "(?!=)", line.text):
            fault = "starts a line that is not the type of the answer. Give the value alone."
            raise misplaced(shown, _start(line), fault)
    return _without_label(lines, shown, is_list)


def _without_input(lines: list[Piece], shown: str, is_list: bool) -> list[Piece]:
    """Return the lines below the input, or the input without its prompt if that is the value."""
    prompt = _PROMPT if is_list else rf"{_PROMPT}| *[?>] "
    typed = []
    for line in lines:
        if not (found := re.match(prompt, line.text)):
            break
        typed.append(line.text[found.end() :])
    below = lines[len(typed) :]
    if not typed or any(re.match(f" *{_LABEL}", line.text) for line in below):
        return below
    if is_list:
        if below and not any(re.fullmatch(_BARE_ENTRIES, text[:200]) for text in typed):
            return below
        is_value = not below and not re.search(r"\d *[-^]", typed[0])  # 3-5 is no range there
    else:
        if below and re.fullmatch(_BARE_NAME, typed[-1]):
            return below
        is_value = not below or lines[0].text[-1] in "+-*/(\\"
    if is_value and len(typed) == 1:
        return _with_blanks(lines, 0, len(lines[0].text) - len(typed[0]))
    if below and not is_list:
        fault = "follows a line with a prompt. Give the answer alone, without the question."
        raise misplaced(shown, _start(below[0]), fault)
    raise _unanswered(shown, lines[0])


def _without_type(lines: list[Piece], shown: str, is_list: bool) -> list[Piece]:
    """Return the lines above Macaulay2's "o3 : Matrix", and above the exponents of that type."""
    if len(lines) < 2 or not re.match(_TYPE + (" [a-z]" if is_list else ""), lines[-1].text):
        return lines
    above, type_line = lines[-2].text, lines[-1].text
    if not is_list:  # digits above its type are the subscripts of its variables
        if re.search(r"ZZ ?/|GF\b", type_line):
            raise InputError(NOT_RATIONAL)
        return lines[:-1]
    has_exponents = re.fullmatch(r" {12}[\d ]+", above) and all(
        re.fullmatch("[a-z] ?", type_line[power.start() - 1 : power.start() + 1])
        for power in re.finditer(r"\d+", above)
    )
    return lines[: -2 if has_exponents else -1]


def _without_label(lines: list[Piece], shown: str, is_list: bool) -> Answer:
    """Return the answer with its one label blank. Above a list's, only a drawing's top may be."""
    pattern = re.compile(rf"(?<!\w){_LABEL}" if is_list else f"^ *{_LABEL}")
    labels = [(row, x) for row, line in enumerate(lines) for x in pattern.finditer(line.text)]
    if not labels:
        return Answer(lines)
    row, label = labels[-1]
    if len(labels) > 1:
        fault = "starts a label of a second answer. Give one at a time."
        raise misplaced(shown, lines[labels[1][0]].at + labels[1][1].start(), fault)
    only_a_top = all(re.match(r" *[|+│┌├]", line.text) for line in lines[:row])
    if is_list and (label.string[: label.start()].strip() or not only_a_top):
        fault = "starts a label that is not at the start. Give one value, written on one line."
        raise misplaced(shown, lines[row].at + label.start(), fault)
    return Answer(_with_blanks(lines, row, label.end()), lines[row].at, bool(label[1]))


def _with_blanks(lines: list[Piece], row: int, width: int) -> list[Piece]:
    """Return the lines with spaces for the first `width` characters of one, so that none moves."""
    at, text = lines[row]
    blanked = [Piece(at, " " * width + text[width:])] if text[width:] else []
    return lines[:row] + blanked + lines[row + 1 :]


def _start(line: Piece) -> int:
    """Return the index in the user's text of a line's first character that is no space."""
    return line.at + len(line.text) - len(line.text.lstrip())


def _unanswered(shown: str, line: Piece) -> InputError:
    """Return the error for an input line that can be neither passed over nor read."""
    fault = "starts an input line that no one answer follows. Give the value alone."
    return misplaced(shown, _start(line), fault)


def list_name(text: str) -> re.Match[str] | None:
    """Return the match of a `name =` before a list, with the groups (all of it, the name), or None.

    A list without brackets must be on one line and named by one letter: `max = 4` says more than 4.
    """
    named = re.match(rf"[\s{READ}{QUOTE_MARKS}]*({_NAME})[\s{READ}]*", text)
    if not named or named[2] == "n":
        return None
    value = text[named.end() :].rstrip()
    in_brackets = value.startswith(("[", "(", "{"))
    return named if in_brackets or (len(named[2]) == 1 and "\n" not in value) else None


def _within(text: str, pairs: Iterable[tuple[str, str]], *, nested: bool = False) -> str | None:
    """Return the text within a pair of marks, or None. Only `nested` lets the closer be in it."""
    for opener, closer in pairs:
        if text.startswith(opener) and text.endswith(closer, len(opener)):
            inner = text[len(opener) : -len(closer)]
            if nested or closer not in inner:
                return inner
    return None


def without_quotes(text: str) -> str:
    """Return the text within a pair of quotes. A lone one stays: (3 1)' is not (3 1)."""
    inner = _within(text.strip(), _QUOTES)
    return (text if inner is None else inner).strip()


def without_stop(text: str, *, is_list: bool = True) -> str:
    """Return the text without the mark that ends a sentence, a tuple or a statement.

    An ellipsis stays. GAP's ;; is one mark, except in a list that has other semicolons or rows.
    """
    if text.endswith(";;") and not (is_list and re.search(r"(?<!\\);|\n", text[:-2])):
        return text[:-2].rstrip()
    if text.endswith((".", ",", ";")) and not re.search(ELLIPSIS, text[-3:]):
        return text[:-1].rstrip()
    return text


def _within_brackets(text: str) -> str | None:
    """Return the text within brackets that enclose it all, unlike those of "[1 2] [3]", or None."""
    if len(text) < 2 or _CLOSER.get(text[0]) != text[-1]:
        return None
    inner = text[1:-1]
    if text[0] != "|" and inner.find(text[-1]) < inner.find(text[0]):
        return None
    return inner


def _layers(text: str) -> Iterator[tuple[str | None, str]]:
    """Yield the name on each wrapper of a list and the text within it, from the outside in."""
    while True:
        text = without_stop(text.strip())
        yield None, text
        name = re.match(_CONSTRUCTOR, text)
        if (inner := _within_brackets(text[name.end() if name else 0 :])) is not None:
            yield name[1] if name else None, inner
        elif text.startswith("word: "):
            inner = text.removeprefix("word: ")
        elif (inner := without_quotes(text)) == text:
            return
        text = inner


def names_on_brackets(text: str) -> list[str]:
    """Return the names on the brackets that enclose a tidy list.

    >>> names_on_brackets("list(class([1, 0]))")
    ['list', 'class']
    """
    return [name for name, _ in _layers(text) if name]


def unwrap(text: str) -> str:
    """Return a tidy list without its brackets and quotes, each with a name before or a stop after.

    >>> unwrap("form([2, 1,])."), unwrap("[2 1]'")
    ('2, 1', "[2 1]'")
    """
    *_, (_, innermost) = _layers(text)
    return innermost


def unwrap_polynomial(text: str) -> tuple[str, str | None, bool]:
    """Return a polynomial with blanks for its wrappers, its name, and whether it is in math mode.

    Each wrapper is taken off at most once. Brackets stay, since they are part of the grammar.

    >>> unwrap_polynomial("$f = t1 - t2$;")
    ('     t1 - t2', 'f', True)
    """
    start, name, left = 0, None, {"stop", "name", "quotes", "math"}
    while True:
        start, text = start + len(text) - len(text.lstrip()), text.strip()
        if "stop" in left and (inner := without_stop(text, is_list=False)) != text:
            used, text = "stop", inner
        elif "name" in left and (named := re.match(_NAME, text)):
            used, name, start, text = "name", named[1], start + named.end(), text[named.end() :]
        elif "quotes" in left and (quote := _within(text, _QUOTES, nested=True)) is not None:
            used, start, text = "quotes", start + (len(text) - len(quote)) // 2, quote
        elif "math" in left and (math := _within(text, MATH_CLOSER.items())) is not None:
            used, start, text = "math", start + (len(text) - len(math)) // 2, math
        else:
            break
        left.remove(used)
    in_math = "math" not in left
    return " " * start + (text.replace("~", " ") if in_math else text), name, in_math
