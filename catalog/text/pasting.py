"""Pasted text as a plain list: the markup of LaTeX and NumPy in it, and how its items are parted.

Nothing is deleted for looking like decoration. The rules here and in `characters` and `wrappers`
each read a piece in its own place, and what none of them reads stays for a reader to refuse.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from catalog.errors import InputError
from catalog.text.characters import (
    ELLIPSIS,
    READ,
    character_at,
    folded,
    misplaced,
    spelled_out,
    visible,
)
from catalog.text.words import quoted
from catalog.text.wrappers import (
    MATH_CLOSER,
    QUOTE_MARKS,
    find_answer,
    list_name,
    names_on_brackets,
    unwrap,
    without_quotes,
)

_SPACE = r"\\[,;: ]|\\(?:q?quad|thinspace)(?![a-z])|\\hspace\{ ?\d*\.?\d+ ?[a-z]{2} ?\}"
_BRACKETS = {r"\{": "{", r"\}": "}", r"\lbrack": "[", r"\rbrack": "]", "{[}": "[", "{]}": "]"}
_BRACKET = "|".join(map(re.escape, _BRACKETS))
_THIN = r"(?:\\,|\\thinspace ?|~|[\u00a0\u2007\u2009\u202f])"
_THIN_LIST = rf"(?<![\w.^])([\d.]+)(?:{_THIN}[\d.]+)+"
_GROUPED_DIGITS = r"[1-9]\d{0,2}(?: \d{3}){1,6}(?:\.[\d ]*)?|\d*\.\d{3}(?: \d{3})* \d{1,3}\.?"


class _Rule(NamedTuple):
    """A piece of markup, a pattern for it in its place, what it is read as, and its refusal."""

    piece: str
    in_place: str
    meaning: Callable[[str], str]
    refusal: str


_RULES = {
    "line break": _Rule(r"\\\\", "", lambda piece: piece, ""),
    "bracket": _Rule(_BRACKET, "", _BRACKETS.__getitem__, ""),
    "space": _Rule(_SPACE, "", lambda _: " ", ""),
    "size of a bracket": _Rule(
        r"\\(?:left|right|bigg?[lr]?)(?![a-z])",
        rf"\\[a-z]+ *(?:[()\[\]|<>⟨⟩]|{_BRACKET})",
        lambda _: "",
        "starts a command that needs a bracket after it. Add the bracket, or leave it out.",
    ),
    "tie": _Rule(
        "~",
        r"(?<=[^\s$])~+\s*[^\s$~]|(?<=\s)~+\s+\S",
        lambda _: " ",
        "is a space only between entries. Leave it out.",
    ),
    "empty group": _Rule(r"(?<=[\w,])\{ \}(?=[-\w])", "", lambda _: " ", ""),
    "negative space": _Rule(
        r"\\!",
        r"(?<![\w.,])\\!|\\!(?![\w.])|(?<=,)\\!(?!\d{3})",
        lambda _: "",
        "starts a negative space, which could join two numbers. Write a space or nothing.",
    ),
    "NumPy scalar": _Rule(
        r"np\.(?:u?int|float)\d+\([\w.+-]+\)",
        r"(?<![\w.)])[^)]*\)(?!\.?\w)",
        lambda piece: piece[piece.index("(") + 1 : -1],
        "starts a NumPy number that touches another entry. Put a comma between them.",
    ),
}
_MATH = r"\$\$?|\\[()\[\]]"
_PIECES = "|".join(f"({piece})" for piece in [*(rule.piece for rule in _RULES.values()), _MATH])


def _answer_in_place(shown: str) -> str:
    """Return the text in plain lower case, with its markup read and all but the answer blank."""
    text = folded(shown)
    if any(mark in text for mark in ":=>%#"):
        kept = dict(find_answer(text, shown, is_list=True).lines)
        text = re.sub(r"[^\n]+", lambda line: kept.get(line.start(), "").ljust(len(line[0])), text)
    return _without_markup(text, shown)


def _read_in_place(shown: str) -> str:
    """Return the answer in a text with its name blank too. Nothing in it has moved."""
    text = _answer_in_place(shown)
    if "=" in text and (named := list_name(text)):
        return text[: named.start(1)] + " " * len(named[1]) + text[named.end(1) :]
    return text


def names_of(text: str) -> list[str]:
    """Return the names that a pasted list is given, before an = or on its brackets.

    >>> names_of("c = list(Class([1, 0]))")
    ['c', 'list', 'class']
    """
    named = list_name(_answer_in_place(visible(text))) if "=" in text else None
    return ([named[2]] if named else []) + names_on_brackets(tidy(text))


def lines_of(text: str) -> list[str]:
    r"""Return the lines of the answer in a text, in plain lower case, indented as they were.

    >>> lines_of("o3 = | 1 3 |\n     | 2 |\n\no3 : YoungTableau")
    ['     | 1 3 |', '     | 2 |']
    """
    lines = spelled_out(_read_in_place(visible(text)).replace(READ, "")).split("\n")
    return [line.rstrip() for line in lines if line.strip()]


def tidy(text: str) -> str:
    r"""Return the answer in a text, in plain lower case, with single spaces and no quotes.

    >>> tidy(r"Out[1]: '$[2\,\,1]$'")
    '[2 1]'
    """
    return squeezed("\n".join(lines_of(text)).replace("\\\\", "\n"))


def squeezed(text: str) -> str:
    """Return text without its quotes, with each run of white space as its strongest character."""
    return without_quotes(re.sub(r"\s+", _strongest_space, text))


def _strongest_space(run: re.Match[str]) -> str:
    """Return a newline if a run of white space has one, else a tab if it has one, else a space."""
    return next((space for space in "\n\t" if space in run[0]), " ")


def stray_in(original: str, readable: str) -> str:
    """Return a sentence on the first character of the value that `readable` leaves, or "".

    >>> stray_in("[2 # 1]", "[0-9 ]")
    " The '#' at character 4 has no meaning there."
    """
    shown = visible(original)
    whole = _read_in_place(shown).replace(READ, " ")
    text = unwrap(whole)
    read = re.match(rf"(?:\\\\|{readable})*", text)
    if not read or read.end() == len(text):
        return ""
    at = whole.find(text) + read.end()
    if re.match(ELLIPSIS, whole[at:]):
        return f" The {character_at(shown, at)} shows that it is cut short: give every entry."
    return f" The {character_at(shown, at)} has no meaning there."


def split_items(text: str) -> tuple[list[str], set[str]]:
    r"""Return the items of unwrapped text, and the separators between them.

    White space beside a mark belongs to the mark. An item is "" where two marks meet.

    >>> items, separators = split_items("1 3;\n2")
    >>> items, sorted(separators)
    (['1', '3', '2'], [' ', ';'])
    """
    if not text:
        return [], set()
    pieces = re.split(r"(\s?[,;&|]\s?|\s)", text)
    return pieces[::2], {mark.strip() or mark for mark in pieces[1::2]}


def grouping(original: str, text: str, what: str) -> str | None:
    r"""Return any sign that unwrapped text is several lists, or None. One with rows is refused.

    >>> grouping("2,2 3,3", "2,2 3,3", "one form"), grouping("2\n1", "2\n1", "one form")
    ('mixes separators', None)
    """
    _, separators = split_items(text)
    within_lines = separators - {"\n"}
    barred_lines = re.search(r"\|\n\|", text)
    if barred_lines or (len(within_lines) > 1 and within_lines & set(";|")):
        raise InputError(
            f"{quoted(original)} has rows or groups, so it is not {what}. "
            "Give one list, with the same separator throughout."
        )
    if len(separators) > 1:
        return "runs over several lines" if "\n" in separators else "mixes separators"
    # Python wraps a long list after a comma, but then the list is in brackets.
    if "\n" in text and separators != {"\n"} and tidy(original)[-1] not in ")]}":
        return "runs over several lines"
    tie = re.fullmatch(r"[^~$\\]*?\b(\d{1,18}) ?[~～] ?(\d{1,18})[^~$\\]*", original)
    if tie and int(tie[1]) < int(tie[2]):
        return "has a ~, which could mark a range"
    return None


def _without_markup(text: str, shown: str) -> str:
    r"""Return folded text with its markup read, at the same length. Errors quote `shown`.

    >>> source = r"$\left[2\,1\right]$"
    >>> _without_markup(source, source).replace(READ, "")
    '[2 1]'
    """
    _check_grouped_digits(text, shown)
    if not any(mark in text for mark in ("\\", "$", "~", "{", "np.")):
        return text
    rules = list(_RULES.values())
    math: list[re.Match[str]] = []

    def read(piece: re.Match[str]) -> str:
        number = (piece.lastindex or 1) - 1
        if number == len(rules):
            math.append(piece)
            return READ * len(piece[0])
        rule = rules[number]
        if not re.compile(rule.in_place).match(text, piece.start()):
            raise misplaced(shown, piece.start(), rule.refusal)
        return rule.meaning(piece[0]).ljust(len(piece[0]), READ)

    result = re.sub(_PIECES, read, text)
    _check_math(math, result, shown)
    return result


def _check_math(marks: list[re.Match[str]], text: str, shown: str) -> None:
    """Refuse marks of math mode that are not in pairs, round the whole text or whole entries."""
    opens = re.compile(
        rf"(?<![^\s{READ},;&|/(\[{{=}}{QUOTE_MARKS}])|(?<={READ}-)|(?<=--)|{READ}+\^"
    )
    closes = re.compile(rf"{READ}*(?:[\s,;&|/)\]}}{QUOTE_MARKS}]|\\\\|\.(?!\w)|-+{READ}|$)")
    for number in range(0, len(marks), 2):
        opener, *closer = marks[number : number + 2]
        if not closer or closer[0][0] != MATH_CLOSER.get(opener[0]):
            at, fault = opener.start(), "has no partner"
        elif not opens.match(text, opener.start()):
            at, fault = opener.start(), "stands within an entry"
        elif not closes.match(text, closer[0].end()):
            at, fault = closer[0].start(), "stands within an entry"
        else:
            continue
        raise misplaced(shown, at, f"{fault}. Put a pair round the whole, or leave it out.")


def _check_grouped_digits(text: str, shown: str) -> None:
    """Refuse a thin space before three digits, which is how print parts a number's thousands."""
    for run in re.finditer(_THIN_LIST, shown):
        in_answer = text[run.start()] != " "
        if in_answer and re.fullmatch(_GROUPED_DIGITS, re.sub(_THIN, " ", run[0])):
            raise misplaced(
                shown,
                run.end(1),
                "could part the digits of one number. Leave it out, or write a comma and a space.",
            )
