"""Polynomials that come as objects: our own results, or those of a library that is not imported."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from catalog.errors import InputError
from catalog.expansion import Monomial
from catalog.expressions import plans
from catalog.expressions.arithmetic import Polynomial, multiplied_out
from catalog.expressions.meaning import Meaning
from catalog.expressions.naming import naming, ring_names
from catalog.expressions.texts import NOT_RATIONAL, parse_polynomial
from catalog.forms import Form
from catalog.polynomials import variable_names
from catalog.text.grammar.parsing import MAX_NESTING
from catalog.text.grammar.points import exact_value, is_modular
from catalog.text.grammar.tokens import Name, name_of
from catalog.text.grammar.trees import Kind, Node, NodeError
from catalog.text.objects import is_a

_OPERATIONS: dict[str, Kind] = {"is_Add": "sum", "is_Mul": "product", "is_Pow": "power"}


def read_polynomial(given: Any, n: int | None) -> Polynomial:
    """The python-flint polynomial of text, a form, a number, or another library's polynomial.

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


def _from_terms(given: Any, n: int | None) -> Polynomial:
    """The sum of a dict from forms to coefficients, of `BasisTerm`s, or of `Monomial`s."""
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
        f"or `expand_monomials` gives it, not as a {type(given).__name__}."
    )


def _like(first: Any, terms: Iterable[Any]) -> Iterator[Any]:
    """The terms, each of which must have the type of the first."""
    for term in terms:
        if type(term) is not type(first):
            raise InputError(f"{term!r} is no {type(first).__name__}, as the first term is.")
        yield term


def _monomials(first: Monomial, terms: Iterable[Monomial]) -> Iterator[Any]:
    """The (exponents, coefficient) pairs of monomials, which must have the N of the first."""
    for coefficient, exponents in terms:
        if len(exponents) != len(first.exponents):
            raise InputError(f"The exponents {first.exponents} and {exponents} differ in N.")
        yield exponents, coefficient


def _from_forms(terms: Sequence[Any], shown_n: int, n: int | None) -> Polynomial:
    """The sum of (coefficient, powers of e_1 ... e_N, form) triples. `shown_n` is N, or else 0."""
    n = naming([], max([shown_n, *(form.n for _, _, form in terms)]), n).n
    products = []
    for coefficient, bosons, form in terms:
        number = plans.monomials([((0,) * n, exact_value(coefficient))])
        powers = [plans.power(plans.elementary(k, n), p) for k, p in enumerate(bosons, 1) if p]
        products.append(plans.product([number, *powers, plans.form(form, n)]))
    return multiplied_out(plans.total(products) if products else plans.monomials([]), n)


def _from_ring(symbols: Sequence[object], terms: Iterable[Any], n: int | None) -> Polynomial:
    """The sum of (exponents, coefficient) pairs. The ring's variables show N."""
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
    """The polynomial of a SymPy expression, multiplied out within the same limits as text."""
    names = {symbol: _name(symbol) for symbol in expression.free_symbols}
    if len(set(names.values())) < len(names):
        raise InputError("Two different symbols have the same letter and number. Use just one.")
    found = naming(names.values(), 0, n)
    try:
        plan = Meaning(found).plan(_tree(expression, names, 0))
    except NodeError as error:
        raise InputError(str(error)) from None
    return multiplied_out(plan, found.n)


def _name(symbol: Any) -> Name:
    """The letter and the number of a SymPy symbol."""
    if (name := name_of(str(symbol))) is None:
        raise InputError(
            f"The variable {symbol} has no number. Name them t1, t2, ..., or give a Poly, "
            "whose variables have an order."
        )
    if not symbol.is_commutative:
        raise InputError(f"The variable {symbol} does not commute. Give ordinary symbols.")
    return name


def _tree(node: Any, names: dict[Any, Name], depth: int) -> Node:
    """A SymPy expression as the tree that our parser would make of it."""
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
