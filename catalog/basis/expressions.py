"""A user's polynomial as one of python-flint in t1..tN.

Text becomes a tree in `catalog.text.grammar`. That tree, one of our own results, or an object of a
library that we do not import, becomes a plan here, and `plans` multiplies it out.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain, islice
from typing import Any

from catalog.basis import plans
from catalog.basis.plans import MAX_TERMS, Plan, Polynomial, Term, multiplied_out
from catalog.errors import InputError
from catalog.expansion import Monomial
from catalog.forms import Form
from catalog.polynomials import variable_names
from catalog.progress import ProgressCallback
from catalog.text.grammar.numbers import exact_value, is_modular
from catalog.text.grammar.parsing import MAX_NESTING, Parser
from catalog.text.grammar.polynomials import (
    ELEMENTARY,
    MAX_COEFFICIENT_DIGITS,
    Naming,
    find_expression,
    left_side,
    naming,
    parse_with_ring,
    refuse_equation,
    ring_names,
)
from catalog.text.grammar.tokens import Name, name_of
from catalog.text.grammar.trees import (
    Kind,
    Node,
    NodeError,
    bits_of,
    check_size,
    is_constant,
    rational,
)
from catalog.text.objects import is_a
from catalog.text.words import a_type, quoted
from catalog.text.wrappers import NOT_RATIONAL

_EXAMPLE = "Write it as in t1^2*t2/2 - (t1 + t3)^3."
_ONE = Fraction(1)
_TERMS_A_REPORT = 1024

MAX_LENGTH = 10_000_000
# A sign that joins two terms, unlike those in -t1, (-2) and 1e-3.
_JOINING_SIGN = re.compile(r"[^\s*/^,(\[{eEdD+-]\s*+[-+]")
# Parsing, planning and multiplying out each count for a third of the work.
_THIRD = 1000
_OPERATIONS: dict[str, Kind] = {"is_Add": "sum", "is_Mul": "product", "is_Pow": "power"}


def read_polynomial(given: Any, n: int | None) -> Polynomial:
    """Return text, a form, a number or another library's polynomial as one of python-flint.

    It also takes what `straighten`, `decompose` and `expand_monomials` give.
    """
    if isinstance(given, str):
        return parse_polynomial(given, n)
    if isinstance(given, Form):
        n = naming([], given.n, n).n
        return multiplied_out(plans.form(given, n), n)
    if is_modular(given):
        raise InputError(NOT_RATIONAL)
    if hasattr(given, "context") and hasattr(given, "terms"):  # python-flint
        return _from_ring(given.context().names(), given.terms(), n)
    if hasattr(given, "as_expr") and hasattr(given, "ring"):  # an element of a SymPy ring
        return _from_ring(given.ring.symbols, given.terms(), n)
    if getattr(given, "is_Poly", False):
        if not all(generator.is_Symbol for generator in given.gens):
            raise InputError(f"The generators {given.gens} are not all variables. Give as_expr().")
        return _from_ring(given.gens, given.terms(), n)
    if hasattr(given, "free_symbols"):
        return _from_sympy(given, n)
    if hasattr(given, "parent") and hasattr(given, "monomial_coefficients"):  # SageMath
        if not given.parent().is_commutative():
            raise InputError("These variables do not commute. Give a polynomial ring's element.")
        terms = given.monomial_coefficients().items()
        pairs = ((e if hasattr(e, "__len__") else [e], c) for e, c in terms)
        return _from_ring(given.parent().variable_names(), pairs, n)
    if isinstance(given, Iterable):
        return _from_terms(given, n)
    return parse_polynomial(str(given), n)


def parse_polynomial(
    text: str,
    n: int | None = None,
    *,
    shown_n: int = 0,
    joined: bool = False,
    progress: ProgressCallback | None = None,
) -> Polynomial:
    r"""Return a text's polynomial in t1..tN. N is `n`, or the least from `shown_n` that holds it.

    With `joined`, the lines are known to hold one polynomial. A formula, which has forms on the
    left of an equals sign, must be true.

    >>> parse_polynomial(r"\frac{1}{2} t_1^{2} (t2 - 2 [1 1])")
    -t1^3 + 3/2*t1^2*t2
    """
    if len(text) > MAX_LENGTH:
        raise InputError(f"This text is over the limit of {MAX_LENGTH:,} characters.")
    source, name, in_one_pair = find_expression(text)
    if not source.text.strip():
        raise InputError(f"The polynomial is empty. {_EXAMPLE}")
    # Parsing so many terms would take far longer than counting them.
    plans.check_terms(1 + sum(1 for _ in islice(_JOINING_SIGN.finditer(source.text), MAX_TERMS)))

    def report(stage: int, done: int, total: int = len(source.text)) -> None:
        if progress:
            progress(stage * _THIRD + _THIRD * done // max(total, 1), 3 * _THIRD)

    joined = joined or in_one_pair
    parser = Parser(source, variables=True, joined=joined, progress=lambda *at: report(0, *at))
    try:
        left = left_side(parser)
        tree, aliases = parse_with_ring(parser)
        refuse_equation(name, parser.names)
        names = {*aliases.values(), *(parser.names - aliases.keys())}
        found = naming(names, shown_n or (_form_of(parser.forms[0]).n if parser.forms else 0), n)
        plan = _Planner(found, aliases, lambda at: report(1, at)).plan(tree)
        left_plan = left and _Planner(found).plan(left)
    except NodeError as error:
        raise source.fault(error.at, str(error)) from None
    polynomial = multiplied_out(plan, found.n, lambda *steps: report(2, *steps))
    if left_plan and multiplied_out(left_plan, found.n) != polynomial:
        raise InputError("The two sides of this equation differ. Give one of them.")
    return polynomial


def _from_terms(given: Any, n: int | None) -> Polynomial:
    """Return the sum of a dict from forms to coefficients, of `BasisTerm`s, or of `Monomial`s."""
    if isinstance(given, Mapping) and all(isinstance(form, Form) for form in given):
        return _from_forms([(c, (), form) for form, c in given.items()], 0, n)
    if is_a(given, "Decomposition"):
        return _from_forms(given.terms, given.n, n)
    if isinstance(given, list | tuple | Iterator):
        rest = iter(given)
        try:
            first = next(rest)
        except StopIteration:
            return _from_forms([], 0, n)
        terms = _like(first, chain([first], rest))
        if is_a(first, "BasisTerm"):
            return _from_forms(list(terms), 0, n)
        if isinstance(first, Monomial):
            return _from_ring(variable_names(len(first.exponents)), _monomials(first, terms), n)
    raise InputError(
        "Give a polynomial as text, as one of python-flint, SymPy or SageMath, or as `straighten` "
        f"or `expand_monomials` gives it, not as {a_type(given)}."
    )


def _like(first: Any, terms: Iterable[Any]) -> Iterator[Any]:
    """Yield the terms, and refuse one whose type is not that of the first."""
    for term in terms:
        if type(term) is not type(first):
            raise InputError(f"{term!r} is no {type(first).__name__}, as the first term is.")
        yield term


def _monomials(first: Monomial, terms: Iterable[Monomial]) -> Iterator[Any]:
    """Yield each monomial's (exponents, coefficient). All must have the N of the first."""
    for coefficient, exponents in terms:
        if len(exponents) != len(first.exponents):
            raise InputError(f"The exponents {first.exponents} and {exponents} differ in N.")
        yield exponents, coefficient


def _from_forms(terms: Sequence[Any], shown_n: int, n: int | None) -> Polynomial:
    """Return the sum of (coefficient, powers of e_1 ... e_N, form) triples. `shown_n` is N or 0."""
    n = naming([], max([shown_n, *(form.n for _, _, form in terms)]), n).n
    products = [
        plans.basis_term(((0,) * n, exact_value(coefficient)), bosons, form, n)
        for coefficient, bosons, form in terms
    ]
    return multiplied_out(plans.total(products) if products else plans.monomials([]), n)


def _from_ring(symbols: Sequence[object], terms: Iterable[Any], n: int | None) -> Polynomial:
    """Return the sum of (exponents, coefficient) pairs. The ring's variables show N."""
    names = ring_names(list(map(str, symbols)))
    found = naming(names, 0, n)
    places, listed = [number - found.first for _, number in names], []
    for exponents, coefficient in terms:
        powers = [0] * found.n
        for place, power in zip(places, exponents, strict=True):
            if power < 0 or power != int(power):
                raise InputError("This has a negative or broken power, so it is no polynomial.")
            powers[place] = int(power)
        listed.append((tuple(powers), exact_value(coefficient)))
        plans.check_terms(len(listed))
    return multiplied_out(plans.monomials(listed), found.n)


def _from_sympy(expression: Any, n: int | None) -> Polynomial:
    """Return the polynomial of a SymPy expression, multiplied out within the limits for text."""
    names = {symbol: _name(symbol) for symbol in expression.free_symbols}
    if len(set(names.values())) < len(names):
        raise InputError("Two different symbols have the same letter and number. Use just one.")
    found = naming(names.values(), 0, n)
    try:
        plan = _Planner(found).plan(_tree(expression, names, 0))
    except NodeError as error:
        raise InputError(str(error)) from None
    return multiplied_out(plan, found.n)


def _name(symbol: Any) -> Name:
    """Return the letter and the number of a SymPy symbol."""
    if (name := name_of(str(symbol))) is None:
        raise InputError(
            f"The variable {symbol} has no number. Name them t1, t2, ..., or give a Poly, "
            "whose variables have an order."
        )
    if not symbol.is_commutative:
        raise InputError(f"The variable {symbol} does not commute. Give ordinary symbols.")
    return name


def _tree(node: Any, names: dict[Any, Name], depth: int) -> Node:
    """Return a SymPy expression as the tree that our parser would make of it."""
    if depth > MAX_NESTING:
        raise InputError(f"This is nested over the limit of {MAX_NESTING} levels. Expand it.")
    if node in names:
        return Node("variable", 0, names[node])
    if node.is_Rational or node.is_Float:
        return Node("rational", 0, exact_value(node))
    for mark, kind in _OPERATIONS.items():
        if getattr(node, mark):
            return Node(kind, 0, None, tuple(_tree(part, names, depth + 1) for part in node.args))
    raise InputError(f"{node} is no part of a polynomial with rational coefficients.")


class _Planner:
    """Makes plans from trees. `aliases` gives the names of a ring's variables, such as x and y.

    `progress` is told now and then of the place in the source that has been reached.
    """

    def __init__(
        self,
        naming: Naming,
        aliases: Mapping[str | Name, Name] | None = None,
        progress: Callable[[int], None] | None = None,
    ) -> None:
        self._n, self._first = naming
        self._aliases, self._progress = aliases or {}, progress

    def plan(self, tree: Node) -> Plan:
        """Return the plan of a sum. Its terms that are monomials, as most are, go together."""
        monomials, products = [], []
        for count, term in enumerate(tree.parts if tree.kind == "sum" else [tree], 1):
            monomial, factors = self._term(term)
            if not factors:
                monomials.append(monomial)
                plans.check_terms(len(monomials))
            elif monomial == ((0,) * self._n, _ONE):
                products.append(plans.product(factors))
            else:
                products.append(plans.product([plans.monomials([monomial]), *factors]))
            if self._progress and count % _TERMS_A_REPORT == 0:
                self._progress(term.at)
        return plans.total([plans.monomials(monomials), *products] if monomials else products)

    def _term(self, term: Node) -> tuple[Term, list[Plan]]:
        """Return a product's numbers and variables as one monomial, and plans for the rest."""
        powers, coefficient, others = [0] * self._n, _ONE, []
        for factor in term.parts if term.kind == "product" else [term]:
            base, exponent = factor.parts if factor.kind == "power" else (factor, None)
            name = self._name(base)
            if name and name[0] != ELEMENTARY:
                powers[name[1] - self._first] += 1 if exponent is None else _exponent(exponent)
            elif is_constant(factor):
                coefficient *= rational(factor, MAX_COEFFICIENT_DIGITS)
                check_size(factor, bits_of(coefficient), MAX_COEFFICIENT_DIGITS)
            else:
                if name:
                    plan = plans.elementary(name[1], self._n)
                elif base.kind in ("sum", "product", "power"):
                    plan = self.plan(base)
                else:
                    plan = self._form(base)
                others.append(plan if exponent is None else plans.power(plan, _exponent(exponent)))
        return (tuple(powers), coefficient), others

    def _name(self, node: Node) -> Name | None:
        """Return the variable that a node stands for, as (letter, number), or None."""
        if node.kind == "variable":
            name: Name = self._aliases.get(node.value, node.value)
            return name
        return self._aliases.get(node.value) if node.kind == "word" else None

    def _form(self, node: Node) -> Plan:
        """Return the plan of a form. Any other node is refused, as no part of a polynomial."""
        if node.kind == "form":
            return plans.form(_form_of(node), self._n)
        if node.kind == "inverse":
            raise NodeError(node, "Only a number can divide, or else this is no polynomial.")
        if node.kind in ("number", "rational"):
            raise NodeError(node, "A power must be a number, or else this is no polynomial.")
        if node.kind == "word" and len(node.value) == 1:
            raise NodeError(node, f"The variable {node.value} has no number. Name them t1, t2, ...")
        what = quoted(node.value or "sqrt")
        raise NodeError(
            node, f"{what} is no part of a polynomial with rational coefficients. {_EXAMPLE}"
        )


def _form_of(node: Node) -> Form:
    try:
        return Form(node.value)
    except InputError as error:
        raise NodeError(node, f"Numbers in square brackets are a form. {error}") from None


def _exponent(node: Node) -> int:
    """Return the value of an exponent, which must be a whole number from 0 up."""
    if node.kind == "number" and len(node.value) < 4 and node.value.isdigit():
        return int(node.value)
    if not is_constant(node):
        raise NodeError(node, "A power must be a number, or else this is no polynomial.")
    power = rational(node, MAX_COEFFICIENT_DIGITS)
    if power < 0 or power.denominator != 1:
        raise NodeError(node, "A power must be a whole number from 0 up.")
    return int(power)
