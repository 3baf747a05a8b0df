"""Numbers and points: as people type them, as Fortran prints them, or from any library."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from operator import index
from typing import Any, TypeVar

from catalog.errors import InputError, warn_of_reading
from catalog.text.grammar.layouts import MappedText
from catalog.text.grammar.parsing import Parser, complex_number
from catalog.text.grammar.tokens import number_text
from catalog.text.grammar.trees import Node, NodeError, number, rational
from catalog.text.objects import plain, vector_of
from catalog.text.pasting import grouping, split_items, tidy
from catalog.text.words import a_type, quoted
from catalog.text.wrappers import unwrap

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

Point = str | Iterable[int | float | Fraction | str]
MAX_DIGITS = 1000
_FRACTION = re.compile(r"(-?[0-9]{1,18})(?:/([1-9][0-9]{0,17}))?")
# A space within a fraction parts no two values.
_WITHIN_A_FRACTION = re.compile(r"(?<=\d) ?/ ?(?=\d)|\\[dt]?frac ?\{ ?\d+ ?\} ?\{ ?\d+ ?\}")
# Nor does a comma or a space within a call, such as Fraction(1, 2). Two control characters, which
# no tidy text has, stand in for them while it is split.
_CALL = re.compile(r"(?<![a-z\d.\\])[a-z][a-z\d.]*+[(\[](?:[^()\[\]]|[(\[][^()\[\]]*+[)\]])*+[)\]]")
_HIDDEN, _SHOWN = str.maketrans(", \t\n", "\0\1\1\1"), str.maketrans("\0\1", ", ")


def number_value(text: str, value_of: Callable[[Node], Value], cure: str) -> Value:
    """Return what `value_of` makes of a number's tree. An error names the place and the `cure`."""
    if len(text) > MAX_NUMBER_TEXT:
        raise InputError(f"{quoted(text)} is over the limit of {MAX_NUMBER_TEXT:,} characters.")
    source = MappedText(text)
    try:
        try:
            return value_of(_tree(source))
        except NodeError as error:
            raise source.fault(error.at, str(error)) from None
    except InputError as error:
        if re.fullmatch(r"[-+\d\s./eE_]*", text) and re.search(r"\d_\d", text):
            raise InputError(f"{quoted(text)} has an underscore. Write it without.") from None
        raise InputError(f"{quoted(text)} is not a number. {error} {cure}") from None


def _tree(source: MappedText) -> Node:
    """Return the tree of one number, which may be in Fortran's notation or a complex pair."""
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
    """Return the node of the real number in a group of the match. Fortran's 1.5-3 is 1.5e-3."""
    with_exponent = re.sub(r"(?<=\d)(?=[-+])", "e", found[group])
    return number(number_text(with_exponent), found.start(group))


def parse_values(values: Point) -> list[Fraction]:
    """Read integers, fractions and decimals exactly. A float counts as the decimal it prints as.

    >>> [str(value) for value in parse_values("0, 0.1, 3/2, -1")]
    ['0', '1/10', '3/2', '-1']
    """
    values = plain(values)
    if isinstance(values, str):
        return _values_in(values)
    items = vector_of(values, "the values")
    if items is None:
        raise InputError(f"Give the values in order, as a list, not as {a_type(values)}.")
    return list(map(exact_value, items))


def exact_value(number: Any) -> Fraction:
    """Return a real number of any library as a Fraction: exact if rational, or as it prints."""
    if isinstance(number, str):
        return _value(number)
    if is_modular(number):
        raise InputError(f"{number} is a residue, and not rational. Lift it to an integer.")
    try:
        parts = number.numerator, number.denominator  # in SageMath these are methods
        top, bottom = (index(part() if callable(part) else part) for part in parts)
    except (AttributeError, TypeError, ValueError):
        return _value(str(number))
    return Fraction(top, bottom)


def is_modular(given: Any) -> bool:
    """Return whether a number or a polynomial is of residues, though it prints as integers."""
    if type(given) in (int, float, complex, str, Fraction):
        return False
    if type(given).__module__.startswith("flint"):
        return "mod" in type(given).__name__ or type(given).__name__.startswith("fq_")
    if callable(getattr(given, "parent", None)):  # SageMath, and the elements of SymPy's domains
        ring = given.parent()
    else:
        ring = getattr(given, "domain", None)  # SymPy's Poly
    if hasattr(ring, "defining_ideal") and hasattr(ring, "cover_ring"):  # a quotient in SageMath
        return bool(ring.cover_ring() is not ring)
    while getattr(ring, "is_Composite", False):  # polynomials over a domain, in SymPy
        ring = ring.domain
    if getattr(ring, "is_FiniteField", False) is True:
        return True
    is_sage = type(ring).__module__.startswith("sage") and hasattr(ring, "characteristic")
    return is_sage and bool(ring.characteristic())


def _values_in(original: str) -> list[Fraction]:
    """Return the coordinates of the point in a text. Doubtful separators are refused or noted."""
    if re.search(r"\d[¼-¾⅐-⅞]|[¼-¾⅐-⅞]\d", original):
        raise InputError(f"Write the mixed number in {quoted(original)} as one fraction, like 3/2.")
    text = _WITHIN_A_FRACTION.sub(lambda part: part[0].replace(" ", ""), unwrap(tidy(original)))
    text = _CALL.sub(lambda call: call[0].translate(_HIDDEN), text)
    if re.search(r"\d,\d", text) and re.search(r";|\d\s[-+.\d]", text):
        raise InputError(
            f"In {quoted(original)} a comma could be a decimal mark. "
            "Write decimals with a point, and put commas between the values."
        )
    doubt = grouping(original, text, "one point")
    if doubt and re.search(r"\d (\d+[/\u2044]\d|[¼-¾⅐-⅞]|\\[dt]?frac)", text):
        raise InputError(
            f"{quoted(original)} could hold a mixed number. Write it as one fraction, like 3/2, "
            "and put commas between the values."
        )
    typed = {word.lower(): word for word in re.findall("[A-Za-z]+", original)}
    cased = re.sub("[a-z]+", lambda word: typed.get(word[0], word[0]), text)
    point = [_value(token.translate(_SHOWN)) for token in split_items(cased)[0] or [""]]
    uneven_commas = re.search(r"\d,\d", text) and re.search(r",\s", text)
    if doubt is None and (uneven_commas or re.search(r"\d[,\s]0\d", text)):
        doubt = "could have separators within its numbers"
    if doubt:
        warn_of_reading(
            f"{quoted(original)} {doubt}. "
            f"It is read as the one point {', '.join(map(str, point))}; "
            "write decimals with a point, and put commas only between the values."
        )
    return point


@lru_cache(maxsize=1 << 10)  # the coefficients of a long table repeat
def _value(text: str) -> Fraction:
    """Return the exact value of one coordinate's text."""
    if simple := _FRACTION.fullmatch(text):
        return Fraction(int(simple[1]), int(simple[2] or 1))
    cure = "Each value must be rational. Give integers, fractions or decimals: 0,1/2,-1.5."
    return number_value(text, _one_value, cure)


def _one_value(tree: Node) -> Fraction:
    """Return the rational number of a tree. A sum is refused, as it may be two numbers."""
    value = rational(tree, MAX_DIGITS)
    if tree.kind == "sum":  # the separator of 1/2-1 may have been lost
        raise NodeError(tree.parts[1], "A second number begins here.")
    return value
