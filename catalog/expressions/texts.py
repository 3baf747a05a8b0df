"""A polynomial from text."""

import re
from itertools import islice

from catalog.errors import InputError
from catalog.expressions.arithmetic import Polynomial, multiplied_out
from catalog.expressions.meaning import EXAMPLE, Meaning, form_of
from catalog.expressions.naming import naming, ring_names
from catalog.expressions.plans import MAX_TERMS, check_terms
from catalog.progress import ProgressCallback
from catalog.text.grammar.parsing import Parser
from catalog.text.grammar.tokens import Name, name_of
from catalog.text.grammar.trees import Node, NodeError
from catalog.text.grammar.wrappers import unwrapped

MAX_LENGTH = 10_000_000
NOT_RATIONAL = "This polynomial's ring is not the rationals. Lift it to ZZ or QQ first."

_DOMAINS = re.compile(r"domain='?(?:(?:ZZ|QQ|RR)(?:\[[\w,]+\])?|EX)'?")
# A sign that joins two terms, unlike those in -t1, (-2) and 1e-3.
_JOINING_SIGN = re.compile(r"[^\s*/^,(\[{eEdD+-]\s*+[-+]")
# Parsing, planning and multiplying out each count for a third of the work.
_THIRD = 1000


def parse_polynomial(
    text: str,
    n: int | None = None,
    *,
    shown_n: int = 0,
    joined: bool = False,
    progress: ProgressCallback | None = None,
) -> Polynomial:
    r"""The polynomial in t1..tN. N is `n`, or else the least that holds it and is `shown_n`.

    With `joined`, the lines are known to hold one polynomial.

    >>> parse_polynomial(r"\frac{1}{2} t_1^{2} (t2 - 2 [1 1])")
    -t1^3 + 3/2*t1^2*t2
    """
    if len(text) > MAX_LENGTH:
        raise InputError(f"This text is over the limit of {MAX_LENGTH:,} characters.")
    source, name, in_one_pair = unwrapped(text)
    if not source.text.strip():
        raise InputError(f"The polynomial is empty. {EXAMPLE}")
    # Parsing so many terms would take far longer than counting them.
    check_terms(1 + sum(1 for _ in islice(_JOINING_SIGN.finditer(source.text), MAX_TERMS)))

    def tell(stage: int, done: int, total: int = len(source.text)) -> None:
        if progress:
            progress(stage * _THIRD + _THIRD * done // max(total, 1), 3 * _THIRD)

    joined = joined or in_one_pair
    parser = Parser(source, variables=True, joined=joined, progress=lambda *at: tell(0, *at))
    try:
        tree, aliases = _with_its_ring(parser)
        _refuse_an_equation(name, parser.names)
        names = {*aliases.values(), *(parser.names - aliases.keys())}
        found = naming(names, shown_n or (form_of(parser.forms[0]).n if parser.forms else 0), n)
        plan = Meaning(found, aliases, lambda at: tell(1, at)).plan(tree)
    except NodeError as error:
        raise source.fault(error.at, str(error)) from None
    return multiplied_out(plan, found.n, lambda *steps: tell(2, *steps))


def _with_its_ring(parser: Parser) -> tuple[Node, dict[str | Name, Name]]:
    """The text's tree, and the names of the variables that SymPy's Poly lists, if it is one.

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


def _refuse_an_equation(name: str | None, variables: set[Name]) -> None:
    """Refuse `t1 = t2` or `t1 = 5`, where what stands first is a variable and not a label."""
    letters, first = {letter for letter, _ in variables}, name_of(name or "")
    if name in letters or (first and (first[0] in (*letters, "t") or not letters)):
        raise InputError("This is an equation. Give one polynomial, such as left - (right).")
