"""A polynomial as people type it: its tree, which of its variables is t1, and their number."""

import re
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from catalog.errors import InputError, for_caller, warn_of_reading, whole_number
from catalog.text.characters import INVISIBLE
from catalog.text.grammar.layouts import MappedText, one_text
from catalog.text.grammar.parsing import Parser
from catalog.text.grammar.tokens import Name, name_of
from catalog.text.grammar.trees import Node, NodeError, is_constant, rational
from catalog.text.wrappers import NOT_RATIONAL, find_answer, unwrap_polynomial

# e1, e2, ... are the elementary symmetric polynomials.
ELEMENTARY = "e"
MAX_VARIABLES = 20
MAX_COEFFICIENT_DIGITS = 10_000

_DOMAINS = re.compile(r"domain='?(?:(?:ZZ|QQ|RR)(?:\[[\w,]+\])?|EX)'?")


class Naming(NamedTuple):
    """There are `n` variables, and the user's number for t1 is `first`."""

    n: int
    first: int


def find_expression(text: str) -> tuple[MappedText, str | None, bool]:
    r"""Return the expression in pasted text, its name, and whether its lines are surely one.

    >>> source, name, _ = find_expression("In[1]:= g\nOut[1]= $f = t1 - t\\\n2$;")
    >>> source.text.strip(), name
    ('t1 - t2', 'f')
    """
    whole = MappedText(text.lstrip(INVISIBLE))
    source = one_text(whole, find_answer(whole.text, whole.original, is_list=False))
    source.text, name, in_math = unwrap_polynomial(source.text)
    return source, name, in_math


def naming(names: Collection[Name], shown_n: int, n: int | None) -> Naming:
    """Return N and the number of t1, from the variables and any N that a form or a ring shows.

    >>> naming([("t", 1), ("t", 3)], 0, None)
    Naming(n=3, first=1)
    """
    letters = sorted({letter for letter, _ in names} - {ELEMENTARY})
    if len(letters) > 1:
        raise InputError(
            f"This has variables named {letters[0]} and {letters[1]}. "
            "Use one letter for all, as in t1, t2, t3. "
            "A wave function along several axes is a state: see `cvforms decompose --help`."
        )
    numbers = [number for letter, number in names if letter != ELEMENTARY]
    first = 0 if 0 in numbers else 1
    if letters and (letters[0], first) != ("t", 1):
        letter = letters[0]
        warn_of_reading(f"{letter}{first}, {letter}{first + 1}, ... are read as t1, t2, ...")
    orders = [number for letter, number in names if letter == ELEMENTARY]
    if orders and not letters and not shown_n:
        warn_of_reading("e1, e2, ... are read as the elementary symmetric polynomials.")
    least = max([shown_n, *orders, *(number - first + 1 for number in numbers)])
    if n is None:
        n = max(least, 1)
    elif (n := whole_number(n, "N", 1)) < least:
        option = for_caller(terminal="--n", python="n")
        raise InputError(
            f"This needs {least} variables, but N = {n}. Raise {option}, or leave it out."
        )
    if n > MAX_VARIABLES:
        raise InputError(f"N = {n:,} is over the limit of {MAX_VARIABLES} variables.")
    return Naming(n, first)


def ring_names(symbols: Sequence[str]) -> list[Name]:
    """Return the letter and number of a ring's variables. With no numbers, their order counts.

    >>> ring_names(["t3", "t_1"])
    [('t', 3), ('t', 1)]
    """
    numbered = [name for name in map(name_of, symbols) if name and name[0] != ELEMENTARY]
    if len(set(numbered)) == len(symbols):
        return numbered
    warn_of_reading(f"{', '.join(symbols)} are read as t1, t2, ..., in this order.")
    return [("t", number) for number in range(1, len(symbols) + 1)]


def parse_with_ring(parser: Parser) -> tuple[Node, dict[str | Name, Name]]:
    """Return the text's tree, and the names of the variables that SymPy's Poly lists, if any.

    For Poly(tree, x, y, domain='ZZ') they map x and y to our names. Other text has none.
    """
    if parser.next.text not in ("Poly(", "PurePoly("):
        return parser.whole(), {}
    parser.advance()
    tree, variables = parser.sum(), []
    while parser.take(","):
        if parser.next.kind == "keyword":
            if not _DOMAINS.fullmatch(parser.next.text):
                raise parser.source.fault(parser.next.at, NOT_RATIONAL)
            parser.advance()
            break
        variables.append(parser.sum())
        if variables[-1].kind not in ("variable", "word"):
            raise NodeError(variables[-1], "Expected a variable of the Poly.")
    parser.expect(")")
    parser.expect("end", "the end of the text")
    given = [node.value for node in variables]
    symbols = [name if isinstance(name, str) else f"{name[0]}{name[1]}" for name in given]
    is_numbered = not any(isinstance(name, str) for name in given)
    if len(set(given)) < len(given) or not (is_numbered or parser.names <= set(given)):
        raise NodeError(tree, "List each variable of the Poly once, after the polynomial.")
    return tree, dict(zip(given, ring_names(symbols), strict=True))


def left_side(parser: Parser) -> Node | None:
    """Take the forms and the equals sign that begin a formula, and return their tree, if any."""
    before, equals, _ = parser.source.text.partition("=")
    if not equals or "]" not in before or re.search(r"(?<![\\a-z])[a-z]", before, re.IGNORECASE):
        return None
    tree = parser.sum()
    if parser.next.text != "=":
        raise parser.unexpected("an operator")
    parser.advance()
    return tree


def parse_combination(text: str) -> list[tuple[Fraction, str]]:
    """Return the coefficient and the entries of each form in a linear combination.

    >>> [(str(c), entries.strip()) for c, entries in parse_combination("[1 1] - 3*([1 0]/2)")]
    [('1', '1 1'), ('-3/2', '1 0')]
    """
    source, _, in_one_pair = find_expression(text)
    try:
        return list(_multiples(Parser(source, variables=True, joined=in_one_pair).whole(), ()))
    except NodeError as error:
        raise source.fault(error.at, str(error)) from None


def _multiples(node: Node, numbers: tuple[Node, ...]) -> Iterator[tuple[Fraction, str]]:
    """Yield the terms of a linear combination of forms, times the product of `numbers`."""
    others = [part for part in node.parts if not is_constant(part)]
    if node.kind == "form":
        yield rational(Node("product", node.at, None, numbers), MAX_COEFFICIENT_DIGITS), node.value
    elif node.kind == "sum":
        for part in node.parts:
            yield from _multiples(part, numbers)
    elif node.kind == "product" and len(others) == 1:
        yield from _multiples(others[0], (*numbers, *filter(is_constant, node.parts)))
    else:
        cure = "Put each form in square brackets. `decompose` takes any polynomial."
        raise NodeError(node, f"This is not a number times a form. {cure}")


def refuse_equation(name: str | None, variables: set[Name]) -> None:
    """Refuse `t1 = t2` or `t1 = 5`, where what stands first is a variable and not a label."""
    letters, first = {letter for letter, _ in variables}, name_of(name or "")
    if name in letters or (first and (first[0] in (*letters, "t") or not letters)):
        raise InputError("This is an equation. Give one polynomial, such as left - (right).")
