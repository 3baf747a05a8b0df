"""The steps that multiply a polynomial out in python-flint.

A plan bounds the result and the cost of each step, so that too much work is refused before any is
done.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations, compress
from math import comb, factorial, lcm
from typing import Any, Literal, NamedTuple

from catalog.errors import InputError
from catalog.expansion import decimal_digits, signed_terms
from catalog.forms import Form
from catalog.polynomials import flint_polynomial
from catalog.progress import ProgressCallback
from catalog.text.entries import Entries
from catalog.text.grammar.polynomials import MAX_COEFFICIENT_DIGITS

MAX_DEGREE = 200
MAX_TERMS = 1_000_000
# A step multiplies two terms, or writes one machine word of a result.
MAX_STEPS = 500_000_000

# A monomial that is made in Python takes as long as so many steps in python-flint.
_STEPS_IN_PYTHON = 100
_CURE = "Decompose it in parts, or take lower powers."

Polynomial = Any
Term = tuple[Entries, Fraction]


class Size(NamedTuple):
    """Bounds on a polynomial, and on the `steps` that make it.

    Its degrees lie from `low` to `high`. Times `denominator` its coefficients are whole, and their
    absolute values add up to at most 2^`bits`.
    """

    low: int
    high: int
    variables: frozenset[int]
    terms: int
    denominator: int
    bits: int
    steps: int


class Plan(NamedTuple):
    """`operands` are monomials, a form, the k of e_k, plans, or a plan with its exponent."""

    operation: Literal["monomials", "form", "elementary", "sum", "product", "power"]
    operands: Any
    size: Size


def monomials(terms: Sequence[Term]) -> Plan:
    """Return the plan for a sum of (exponents, coefficient) pairs. Like terms add up."""
    degrees = {sum(powers) for powers, _ in terms} or {0}
    columns = list(map(any, zip(*(powers for powers, _ in terms), strict=True)))
    greatest = max(
        (abs(c.numerator) // c.denominator + (c.denominator > 1) for _, c in terms), default=0
    )
    size = Size(
        low=min(degrees),
        high=max(degrees),
        variables=frozenset(compress(range(len(columns)), columns)),
        terms=len(terms),
        denominator=_common({c.denominator for _, c in terms}),
        bits=_log2(greatest * len(terms)),
        steps=0,
    )
    check_terms(size.terms)
    return Plan("monomials", terms, _written(size))


def form(given: Form, n: int) -> Plan:
    if given.n != n:
        raise InputError(f"{given} has {given.n} entries, but N = {n}.")
    degree, terms = given.degree or 0, given.monomial_count
    check_terms(terms)
    steps = _STEPS_IN_PYTHON * terms
    size = Size(degree, degree, frozenset(range(n)), terms, factorial(degree), _log2(terms), steps)
    return Plan("form", given, _written(size))


def elementary(k: int, n: int) -> Plan:
    if not 1 <= k <= n:
        raise InputError(f"For N = {n} there are e1 to e{n}, and no e{k}.")
    terms = comb(n, k)
    size = Size(k, k, frozenset(range(n)), terms, 1, _log2(terms), _STEPS_IN_PYTHON * terms)
    return Plan("elementary", k, _written(size))


def basis_term(monomial: Term, bosons: Entries, given: Form | None, n: int) -> Plan:
    """Return the plan for a monomial times powers of e_1 ... e_N times a form, if there is one."""
    powers = [power(elementary(k, n), exponent) for k, exponent in enumerate(bosons, 1) if exponent]
    forms = [] if given is None else [form(given, n)]
    return product([monomials([monomial]), *powers, *forms])


def total(plans: Sequence[Plan]) -> Plan:
    """Return the plan for a sum, by halves: a term at a time would copy the total each time."""
    if len(plans) == 1:
        return plans[0]
    left, right = total(plans[: len(plans) // 2]), total(plans[len(plans) // 2 :])
    a, b = left.size, right.size
    size = Size(
        low=min(a.low, b.low),
        high=max(a.high, b.high),
        variables=a.variables | b.variables,
        terms=a.terms + b.terms,
        denominator=_common([a.denominator, b.denominator]),
        bits=max(a.bits, b.bits) + 1,
        steps=a.steps + b.steps,
    )
    return Plan("sum", (left, right), _written(size))


def product(plans: Sequence[Plan]) -> Plan:
    """Return the plan for a product, from left to right."""
    if len(plans) == 1:
        return plans[0]
    return Plan("product", plans, reduce(product_size, (plan.size for plan in plans)))


def product_size(a: Size, b: Size) -> Size:
    size = Size(
        low=a.low + b.low,
        high=a.high + b.high,
        variables=a.variables | b.variables,
        terms=a.terms * b.terms,
        denominator=a.denominator * b.denominator,
        bits=a.bits + b.bits,
        steps=a.steps + b.steps + a.terms * b.terms,
    )
    return _written(size)


def power(base: Plan, k: int) -> Plan:
    a = base.size
    _check_degree(k * a.high)
    _check_digits(k * (a.bits + _log2(a.denominator)))
    terms = comb(a.terms + k - 1, k) if a.terms > 1 else 1
    size = Size(k * a.low, k * a.high, a.variables, terms, a.denominator**k, k * a.bits, a.steps)
    terms = min(terms, room(size))
    check_terms(terms)
    return Plan("power", (base, k), _written(size._replace(steps=a.steps + terms * a.terms)))


def room(size: Size) -> int:
    """Return how many monomials there are of these degrees, in these variables."""
    count = len(size.variables)
    return comb(size.high + count, count) - (comb(size.low - 1 + count, count) if size.low else 0)


def check_terms(terms: int) -> None:
    if terms > MAX_TERMS:
        raise InputError(f"This could have over the limit of {MAX_TERMS:,} terms. {_CURE}")


def _written(size: Size) -> Size:
    """Return the size with the steps that write the result. One over a limit is refused.

    The bound on the terms of a sum or a product can be far too high, as in a product of
    differences, where most cancel. So it is cut off here, and `multiplied_out` counts the terms.
    """
    _check_degree(size.high)
    bits = size.bits + _log2(size.denominator)
    _check_digits(bits)
    terms = min(size.terms, room(size), MAX_TERMS)
    steps = size.steps + terms * (1 + bits // 64)
    if steps > MAX_STEPS:
        raise InputError(
            f"Multiplying this out could take over the limit of {MAX_STEPS:,} steps. {_CURE}"
        )
    return size._replace(terms=terms, steps=steps)


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        shown = f"{degree:,}" if degree < 10**18 else "beyond 10^18"
        raise InputError(f"This has degree {shown}, over the limit of {MAX_DEGREE}. {_CURE}")


def _check_digits(bits: int) -> None:
    if decimal_digits(bits) > MAX_COEFFICIENT_DIGITS:
        raise InputError(
            f"The coefficients, over one denominator, could pass the limit of "
            f"{MAX_COEFFICIENT_DIGITS:,} digits. {_CURE}"
        )


def _common(denominators: Iterable[int]) -> int:
    """Return the least common multiple of the denominators. Too many digits are refused."""
    common = 1
    for denominator in denominators:
        common = lcm(common, denominator)
        _check_digits(_log2(common))
    return common


def _log2(number: int) -> int:
    """Return the logarithm to base 2, rounded up: 0 for 1, so that powers of 1 cost nothing."""
    return max(number - 1, 0).bit_length()


def multiplied_out(plan: Plan, n: int, progress: ProgressCallback | None = None) -> Polynomial:
    """Return the polynomial of a plan, in t1..tN. `progress` gets the steps and their total."""

    def value_of(part: Plan, before: int) -> Polynomial:
        """Return the polynomial of a part. `before` is the number of steps done before it."""
        operation, operands, size = part
        if operation == "monomials":
            value = _sum_of(operands, n)
        elif operation == "form":
            terms = signed_terms(operands)
            value = flint_polynomial(((powers, 1, divisor) for powers, divisor in terms), n)
        elif operation == "elementary":
            subsets = combinations(range(n), operands)
            exponents = (tuple(int(j in subset) for j in range(n)) for subset in subsets)
            value = flint_polynomial(((powers, 1, 1) for powers in exponents), n)
        elif operation == "sum":
            left, right = operands
            value = value_of(left, before) + value_of(right, before + left.size.steps)
            check_terms(len(value))
        elif operation == "power":
            value = value_of(operands[0], before) ** operands[1]
        else:
            value, so_far = value_of(operands[0], before), operands[0].size
            for factor in operands[1:]:
                other = value_of(factor, before + so_far.steps)
                so_far = product_size(so_far, factor.size)
                check_terms(min(len(value) * len(other), room(so_far)))
                value *= other
        if progress:
            progress(before + size.steps, plan.size.steps)
        return value

    return value_of(plan, 0)


def _sum_of(terms: Iterable[Term], n: int) -> Polynomial:
    """Return the polynomial that these monomials add up to."""
    total: dict[Entries, Fraction] = {}
    for powers, coefficient in terms:
        total[powers] = total[powers] + coefficient if powers in total else coefficient
    return flint_polynomial(((e, c.numerator, c.denominator) for e, c in total.items()), n)
