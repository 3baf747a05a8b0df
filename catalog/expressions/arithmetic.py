"""Carry a plan out in python-flint."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from typing import Any

import flint

from catalog.expansion import signed_terms
from catalog.expressions.plans import Monomial, Plan, check_terms, product_size, room
from catalog.polynomials import flint_polynomial, variable_names
from catalog.progress import ProgressCallback

Polynomial = Any


def multiplied_out(plan: Plan, n: int, progress: ProgressCallback | None = None) -> Polynomial:
    """The polynomial of a plan, in t1..tN. `progress` is told of the steps and their total."""
    ring = flint.fmpq_mpoly_ctx.get(variable_names(n), "lex")
    return _Arithmetic(ring, plan.size.steps, progress).value(plan, 0)


class _Arithmetic:
    def __init__(self, ring: Any, steps: int, progress: ProgressCallback | None) -> None:
        self._ring, self._steps, self._progress = ring, steps, progress

    def value(self, plan: Plan, before: int) -> Polynomial:
        """The plan's polynomial. `before` is the number of steps that were done before it."""
        operation, operands, size = plan
        n = self._ring.nvars()
        if operation == "monomials":
            value = self._sum_of(operands)
        elif operation == "form":
            terms = signed_terms(operands)
            value = flint_polynomial(((powers, 1, divisor) for powers, divisor in terms), n)
        elif operation == "elementary":
            subsets = combinations(range(n), operands)
            value = self._ring.from_dict({tuple(int(j in s) for j in range(n)): 1 for s in subsets})
        elif operation == "sum":
            left, right = operands
            value = self.value(left, before) + self.value(right, before + left.size.steps)
            check_terms(len(value))
        elif operation == "power":
            value = self.value(operands[0], before) ** operands[1]
        else:
            value, so_far = self.value(operands[0], before), operands[0].size
            for factor in operands[1:]:
                other = self.value(factor, before + so_far.steps)
                so_far = product_size(so_far, factor.size)
                check_terms(min(len(value) * len(other), room(so_far)))
                value *= other
        if self._progress:
            self._progress(before + size.steps, self._steps)
        return value

    def _sum_of(self, terms: Iterable[Monomial]) -> Polynomial:
        """The polynomial that these monomials add up to."""
        total: dict[tuple[int, ...], Fraction] = {}
        for powers, coefficient in terms:
            total[powers] = total[powers] + coefficient if powers in total else coefficient
        return self._ring.from_dict(
            {powers: flint.fmpq(c.numerator, c.denominator) for powers, c in total.items()}
        )
