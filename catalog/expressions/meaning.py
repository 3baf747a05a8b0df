"""What a tree means as a polynomial: the plan for multiplying it out."""

from collections.abc import Callable, Mapping
from fractions import Fraction

from catalog.errors import InputError
from catalog.expressions import plans
from catalog.expressions.naming import ELEMENTARY, Naming
from catalog.expressions.plans import MAX_COEFFICIENT_DIGITS, Monomial, Plan
from catalog.forms import Form
from catalog.text.grammar.rationals import bits_of, check_size, rational
from catalog.text.grammar.tokens import Name
from catalog.text.grammar.trees import Node, NodeError, is_constant
from catalog.text.words import quoted

EXAMPLE = "Write it as in t1^2*t2/2 - (t1 + t3)^3."
_ONE = Fraction(1)
_TERMS_A_REPORT = 1024


class Meaning:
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
        """The plan of a sum. Its terms that are monomials, which is usual, are taken together."""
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

    def _term(self, term: Node) -> tuple[Monomial, list[Plan]]:
        """A product's numbers and powers of variables as one monomial, and its other factors."""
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
        """The variable that a node stands for, as (letter, number), or None if it is none."""
        if node.kind == "variable":
            name: Name = self._aliases.get(node.value, node.value)
            return name
        return self._aliases.get(node.value) if node.kind == "word" else None

    def _form(self, node: Node) -> Plan:
        """The plan of a form. Whatever else is left is no part of a polynomial."""
        if node.kind == "form":
            return plans.form(form_of(node), self._n)
        if node.kind == "inverse":
            raise NodeError(node, "Only a number can divide, or else this is no polynomial.")
        if node.kind in ("number", "rational"):
            raise NodeError(node, "A power must be a number, or else this is no polynomial.")
        if node.kind == "word" and len(node.value) == 1:
            raise NodeError(node, f"The variable {node.value} has no number. Name them t1, t2, ...")
        what = quoted(node.value or "sqrt")
        raise NodeError(
            node, f"{what} is no part of a polynomial with rational coefficients. {EXAMPLE}"
        )


def form_of(node: Node) -> Form:
    try:
        return Form(node.value)
    except InputError as error:
        raise NodeError(node, f"Numbers in square brackets are a form. {error}") from None


def _exponent(node: Node) -> int:
    """The value of an exponent, which must be a whole number from 0 up."""
    if node.kind == "number" and len(node.value) < 4 and node.value.isdigit():
        return int(node.value)
    if not is_constant(node):
        raise NodeError(node, "A power must be a number, or else this is no polynomial.")
    power = rational(node, MAX_COEFFICIENT_DIGITS)
    if power < 0 or power.denominator != 1:
        raise NodeError(node, "A power must be a whole number from 0 up.")
    return int(power)
