"""An expression as a stream of tokens. Each character is in a token, or in the gap before one."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.text.characters import SUPERSCRIPTS
from catalog.text.grammar.layouts import MappedText

# A variable's letter and number. Magma's $.1 has the letter "$.".
Name = tuple[str, int]

_RAISED, _LOWERED = SUPERSCRIPTS, "₀₁₂₃₄₅₆₇₈₉"
_TO_ASCII = str.maketrans(f"{_RAISED}{_LOWERED}⁻", "01234567890123456789-")

# White space, characters of no width, and LaTeX's spaces. LaTeX's \\ breaks a line, and the next
# may begin with its alignment mark.
_GAP = r"""(?:(?:\\\\|\n)(?:[ \t]*+&)?|[\s\u200b-\u200f\u202a-\u202e\u2060\u2062\ufeff]
    |\\[,;:!\ ]|\\(?:q?quad|displaystyle|allowbreak)(?![A-Za-z]))*+"""
_LEFT, _RIGHT = r"(?:\\(?:left|[bB]igg?l?)\ ?)", r"(?:\\(?:right|[bB]igg?r?)\ ?)"
_FONT = r"\\(?:text(?:it|rm)?|math(?:it|rm))"
_LETTER = rf"(?:[A-Za-z]|\{{[A-Za-z]\}}|{_FONT}\{{[A-Za-z]\}})"
_SUBSCRIPT = rf"(?:_\d+|_\{{\ ?\d+\ ?\}}|[{_LOWERED}]+)"
_DIGITS = r"(?:\d{1,3}(?:\\,\d{3})+(?!\d)|\d+)"
_DECIMAL = rf"(?:{_DIGITS}(?:\.(?!\.)\d*)?|\.\d+)"
# With no sign, the exponent of 2e1 would also be the variable e1. The parser decides.
_EXPONENT = r"(?:[eEdD][-+]?\d+|\*\^[-+]?\d+)"
# Mathematica marks the precision of a decimal: 0.5` or 0.5`15.95.
_MARKED = r"\d+\.\d*`{1,2}(?:\d+\.\d*)?"

_TOKEN = re.compile(
    rf"""(?P<gap>{_GAP})(?:
    (?P<ellipsis>\.\.+|[…⋯]|\\[lc]?dots|<<\d+>>)
    |(?P<raised_point>(?<!\^)\d++·\d++(?![\^{_RAISED}⁻]))
    |(?P<number>(?:{_MARKED}|{_DECIMAL}){_EXPONENT}?
        |(?:Float|Decimal|mpf)\('[-+]?{_DECIMAL}(?:[eE][-+]?\d+)?'(?:,\ precision=\d+)?\))
    |(?P<form>cvform[(\[][\[{{][\d,\ ]+[\]}}][)\]]|{_LEFT}?\[(?:[\d,\s^]|\\[,;\ ])++{_RIGHT}?\])
    |(?P<symbol>\*\*|//|[-+*/^,·]|\\(?:cdot|times)(?![A-Za-z]))
    |(?P<call>(?:(?:np|numpy|math|sympy|sp)\.)?(?:[A-Za-z]{{2}}[a-zA-Z_]*\d*(?:\((?:\*(?=\[))?|\[)|[RS]\()
        (?<!Subscript\[)(?<!Symbol\()(?:(?<=Apply\[)Plus,)?)
    |(?P<raised_variable>{_LETTER}(?:\^\d+|\^\{{\d+\}}|[{_RAISED}]+){_SUBSCRIPT})
    |(?P<variable>{_LETTER}{_SUBSCRIPT}|[A-Za-z](?:\d+|\[\d+\]|\(\d+\))|\$\.\d+
        |{_FONT}\{{[A-Za-z]\d+\}}|Subscript\[\s*[A-Za-z],\s*\d+\s*\]|Symbol\('[A-Za-z]_?\d+'\))
    |(?P<opening>{_LEFT}?(?:[(\[]|\\\{{)|\{{)
    |(?P<closing>{_RIGHT}?(?:[)\]]|\\\}})|\}})
    |(?P<fraction>\\[dt]?frac(?![A-Za-z]))
    |(?P<root>\\sqrt(?=\{{)|√)
    |(?P<superscript>⁻?[{_RAISED}]+)
    |(?P<vulgar>[¼-¾⅐-⅞])
    |(?P<keyword>(?:domain|modulus)=(?:'[^'\n]*'|\w+))
    |(?P<word>\\?[A-Za-z_]+)
    |(?P<end>\Z)
    |(?P<other>.)
    )""",
    re.VERBOSE | re.ASCII | re.DOTALL,
)
_SYMBOLS = {"**": "^", "·": "*", r"\cdot": "*", r"\times": "*"}
_NAME = re.compile(rf"([A-Za-z]|\$\.)(\d+|{_SUBSCRIPT}|\[\d+\]|\(\d+\))", re.ASCII)
_DRESS = re.compile(rf"\A(?:{_FONT}|Subscript|Symbol)")


class Token(NamedTuple):
    """A symbol or a bracket is its own `kind`. `gap` is the space between it and the one before."""

    kind: str
    text: str
    at: int
    gap: str


def tokens(source: MappedText, start: int = 0) -> Iterator[Token]:
    r"""Yield the tokens from an index on. The last has the kind "end".

    >>> [token.kind for token in tokens(MappedText(r"2\,t_1**3 \cdot \left(x"))]
    ['number', 'variable', '^', 'number', '*', '(', 'word', 'end']
    """
    for match in _TOKEN.finditer(source.text, start):
        kind = str(match.lastgroup)
        text, at = match[kind], match.start(kind)
        if kind == "symbol":
            kind = _SYMBOLS.get(text, text)
        elif kind in ("opening", "closing"):
            kind = text[-1]
        elif kind == "ellipsis":
            raise source.fault(at, "The text is cut short here. Give all of it.")
        elif kind == "raised_point":
            raise source.fault(at, "This could be a decimal or a product. Write it with . or *.")
        yield Token(kind, text, at, match["gap"])


def number_text(token: str) -> str:
    r"""Return a token of a number as Python would spell it.

    >>> [number_text(text) for text in (r"1\,728", "1.5`15.9*^-7", "1.0D+3", "Float('0.5')")]
    ['1728', '1.5e-7', '1.0e+3', '0.5']
    """
    if token.isdigit():
        return token
    if token.endswith(")"):
        token = token.split("'")[1]
    mantissa, _, exponent = token.lower().replace("*^", "e").replace("d", "e").partition("e")
    digits = mantissa.partition("`")[0].replace("\\,", "")
    return f"{digits}e{exponent}" if exponent else digits


def ascii_digits(token: str) -> str:
    """Return raised or lowered digits as ordinary ones."""
    return token.translate(_TO_ASCII)


def variable_parts(token: str) -> tuple[str, list[str]]:
    r"""Return a variable's letter, and its runs of digits: any power, then its number.

    >>> variable_parts(r"\text{t}^{2}_{10}"), variable_parts("Subscript[x, 0]")
    (('t', ['2', '10']), ('x', ['0']))
    """
    bare = _DRESS.sub("", token)
    runs = re.findall(rf"[0-9]+|[{_RAISED}]+|[{_LOWERED}]+", bare)
    return re.findall(r"[A-Za-z]|\$\.", bare)[0], list(map(ascii_digits, runs))


def name_of(symbol: str) -> Name | None:
    """Return the letter and number of a variable named like t1, x_0 or t[3]; or else None."""
    if len(symbol) > 12 or not _NAME.fullmatch(symbol):
        return None
    letter, [number] = variable_parts(symbol)
    return letter, int(number)
