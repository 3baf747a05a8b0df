"""One number as a tree: the grammar of polynomials, and what Fortran prints."""

import re
from collections.abc import Callable
from typing import TypeVar

from catalog.errors import InputError
from catalog.text.grammar.calls import complex_number
from catalog.text.grammar.parsing import Parser
from catalog.text.grammar.source import Source
from catalog.text.grammar.tokens import number_text
from catalog.text.grammar.trees import Node, NodeError, number
from catalog.text.words import quoted

Value = TypeVar("Value")

MAX_NUMBER_TEXT = 10_000

# Fortran leaves out the E of an exponent of three digits: 0.100000-103.
_BARE_EXPONENT = r"[-+]?\d?\.\d+[-+][1-9]\d\d"
_REAL = rf"{_BARE_EXPONENT}|[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_FORTRAN = re.compile(rf"\s*({_BARE_EXPONENT})\s*", re.ASCII)
_PAIR = re.compile(rf"\s*\(\s*({_REAL})\s*,\s*({_REAL})\s*\)\s*", re.ASCII)
# A decimal comma, or a separator of thousands, in brackets.
_ONE_IN_BRACKETS = re.compile(r"\s*\(\s*[-+]?\d+,(?:\d+|\d{3}\.\d*)\s*\)\s*", re.ASCII)
# No program prints a number so, but a date, a range or a value with its error looks like it.
_NO_ARITHMETIC = re.compile(
    r"\s*[-+]?[\d.]+(?:(?:\s*[-+]\s*[\d.]+)+|(?:/\d+){2,}|\s*\+/?-\s*[\d.]+)\s*|\s*\+-.*", re.ASCII
)


def number_value(text: str, value_of: Callable[[Node], Value], cure: str) -> Value:
    """What `value_of` makes of the tree of a number. An error names the place and the `cure`."""
    if len(text) > MAX_NUMBER_TEXT:
        raise InputError(f"{quoted(text)} is over the limit of {MAX_NUMBER_TEXT:,} characters.")
    source = Source(text)
    try:
        try:
            return value_of(_tree(source))
        except NodeError as error:
            raise source.fault(error.at, str(error)) from None
    except InputError as error:
        if re.fullmatch(r"[-+\d\s./eE_]*", text) and re.search(r"\d_\d", text):
            raise InputError(f"{quoted(text)} has an underscore. Write it without.") from None
        raise InputError(f"{quoted(text)} is not a number. {error} {cure}") from None


def _tree(source: Source) -> Node:
    """The tree of one number, which may be in Fortran's notation, or a pair (real, imaginary)."""
    text = source.text
    if found := _FORTRAN.fullmatch(text):
        return _real(found, 1)
    if _ONE_IN_BRACKETS.fullmatch(text):
        raise source.fault(text.index(","), "This could be one number or two.")
    if found := _PAIR.fullmatch(text):
        return complex_number(_real(found, 1), _real(found, 2))
    if _NO_ARITHMETIC.fullmatch(text):
        raise source.fault(0, "This could be a date, a range, or a value with its error.")
    return Parser(source, variables=False).whole()


def _real(found: re.Match[str], group: int) -> Node:
    """The node of the real number in a group of the match. Fortran's 1.5-3 is 1.5e-3."""
    with_exponent = re.sub(r"(?<=\d)(?=[-+])", "e", found[group])
    return number(number_text(with_exponent), found.start(group))
