"""The markup of LaTeX and NumPy. Each rule holds in one place, and is refused in any other."""

import re
from collections.abc import Callable
from typing import NamedTuple

from catalog.text.characters import misplaced

# It fills the place of what a rule has read, so that all else stays where the user sees it.
READ = "\0"

_SPACE = r"\\[,;: ]|\\(?:q?quad|thinspace)(?![a-z])|\\hspace\{ ?\d*\.?\d+ ?[a-z]{2} ?\}"
_BRACKETS = {r"\{": "{", r"\}": "}", r"\lbrack": "[", r"\rbrack": "]", "{[}": "[", "{]}": "]"}
_BRACKET = "|".join(map(re.escape, _BRACKETS))
_MATH_CLOSER = {"$": "$", "$$": "$$", r"\(": r"\)", r"\[": r"\]"}
_QUOTES = "'\"`‘’“”"

_THIN = r"(?:\\,|\\thinspace ?|~|[\u00a0\u2007\u2009\u202f])"
_THIN_LIST = rf"(?<![\w.^])([\d.]+)(?:{_THIN}[\d.]+)+"
_GROUPED_DIGITS = r"[1-9]\d{0,2}(?: \d{3}){1,6}(?:\.[\d ]*)?|\d*\.\d{3}(?: \d{3})* \d{1,3}\.?"


class Rule(NamedTuple):
    """A piece of markup, a pattern for it in its place, what it is read as, and its refusal."""

    piece: str
    in_place: str
    meaning: Callable[[str], str]
    refusal: str


RULES = {
    "line break": Rule(r"\\\\", "", lambda piece: piece, ""),
    "bracket": Rule(_BRACKET, "", _BRACKETS.__getitem__, ""),
    "space": Rule(_SPACE, "", lambda _: " ", ""),
    "size of a bracket": Rule(
        r"\\(?:left|right|bigg?[lr]?)(?![a-z])",
        rf"\\[a-z]+ *(?:[()\[\]|<>⟨⟩]|{_BRACKET})",
        lambda _: "",
        "starts a command that needs a bracket after it. Add the bracket, or leave it out.",
    ),
    "tie": Rule(
        "~",
        r"(?<=[^\s$])~+\s*[^\s$~]|(?<=\s)~+\s+\S",
        lambda _: " ",
        "is a space only between entries. Leave it out.",
    ),
    "empty group": Rule(r"(?<=[\w,])\{ \}(?=[-\w])", "", lambda _: " ", ""),
    "negative space": Rule(
        r"\\!",
        r"(?<![\w.,])\\!|\\!(?![\w.])|(?<=,)\\!(?!\d{3})",
        lambda _: "",
        "starts a negative space, which could join two numbers. Write a space or nothing.",
    ),
    "NumPy scalar": Rule(
        r"np\.(?:u?int|float)\d+\([\w.+-]+\)",
        r"(?<![\w.)])[^)]*\)(?!\.?\w)",
        lambda piece: piece[piece.index("(") + 1 : -1],
        "starts a NumPy number that touches another entry. Put a comma between them.",
    ),
}
_MATH = r"\$\$?|\\[()\[\]]"
_PIECES = "|".join(f"({piece})" for piece in [*(rule.piece for rule in RULES.values()), _MATH])


def without_markup(text: str, shown: str) -> str:
    r"""Folded text of the same length, with its markup read. Errors quote `shown`.

    >>> source = r"$\left[2\,1\right]$"
    >>> without_markup(source, source).replace(READ, "")
    '[2 1]'
    """
    _check_grouped_digits(text, shown)
    if not any(mark in text for mark in ("\\", "$", "~", "{", "np.")):
        return text
    rules = list(RULES.values())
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
    opens = re.compile(rf"(?<![^\s{READ},;&|/(\[{{=}}{_QUOTES}])|(?<={READ}-)|(?<=--)|{READ}+\^")
    closes = re.compile(rf"{READ}*(?:[\s,;&|/)\]}}{_QUOTES}]|\\\\|\.(?!\w)|-+{READ}|$)")
    for number in range(0, len(marks), 2):
        opener, *closer = marks[number : number + 2]
        if not closer or closer[0][0] != _MATH_CLOSER.get(opener[0]):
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
