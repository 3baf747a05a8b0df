"""Forms as exact polynomials and values, by python-flint, which is loaded on first use."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import factorial, perm, prod
from typing import TYPE_CHECKING

from catalog import kernels
from catalog.errors import InputError, whole_number
from catalog.expansion import MAX_HELD_MONOMIALS, decimal_digits, signed_terms
from catalog.forms import Form
from catalog.progress import ProgressCallback
from catalog.text.entries import Entries, Spelling
from catalog.text.words import a_type

if TYPE_CHECKING:
    import flint
    import sympy

    from catalog.text.grammar.numbers import Point

MAX_VALUE_DIGITS = 1_000_000
# Up to this N, a determinant of any size takes flint a few seconds at most, in one call.
_SMALL_N = 12


def variable_names(n: int, sets: int = 1) -> list[str]:
    """Return t1..tN, then u1..uN, v1..vN and so on: one set for each dimension of space."""
    letters = "tuvwxyzabcdghjkmpqrs"[:sets]
    return [f"{letter}{j}" for letter in letters for j in range(1, n + 1)]


def flint_polynomial(
    terms: Iterable[tuple[Entries, int, int]], n: int, sets: int = 1
) -> flint.fmpq_mpoly:
    """Return the polynomial with these distinct (exponents, numerator, denominator) terms."""
    import flint

    ring = flint.fmpq_mpoly_ctx.get(variable_names(n, sets), "lex")
    return ring.from_dict({powers: flint.fmpq(top, bottom) for powers, top, bottom in terms})


def to_flint(form: Spelling) -> flint.fmpq_mpoly:
    """Return a form multiplied out, as a rational python-flint polynomial in t1..tN.

    Args:
        form: A `Form`, or anything that spells one.

    Raises:
        InputError: If it is not a form, or has more than 5 million monomials.

    >>> to_flint("3221")
    1/2*t2^2 - t2*t4 - 1/2*t3^2 + t3*t4
    """
    form = Form(form)
    terms = signed_terms(form, MAX_HELD_MONOMIALS)
    return flint_polynomial(((powers, 1, divisor) for powers, divisor in terms), form.n)


def to_sympy(form: Spelling) -> sympy.Expr:
    """Return a form multiplied out, as a SymPy expression in the symbols t1..tN.

    Args:
        form: A `Form`, or anything that spells one.

    Raises:
        ImportError: If SymPy is missing. It comes with the extra `sympy`.
        InputError: If it is not a form, or has more than 5 million monomials.

    >>> to_sympy("211")
    t2 - t3
    """
    try:
        import sympy
    except ImportError as error:
        raise ImportError(
            "to_sympy needs SymPy: install cvforms with the extra [sympy]."
        ) from error
    form = Form(form)
    terms = {p: sympy.Rational(1, d) for p, d in signed_terms(form, MAX_HELD_MONOMIALS)}
    return sympy.Poly.from_dict(terms, *sympy.symbols(variable_names(form.n))).as_expr()


def symmetrized_derivative(polynomial: flint.fmpq_mpoly, *orders: int) -> flint.fmpq_mpoly:
    """Return the sum of the derivatives in each particle's variables: the paper's nabla.

    With one order a, this is the sum over j of (d/dt_j)^a, which annihilates every form if a > 0.
    With three, it is the sum over j of (d/dt_j)^a (d/du_j)^b (d/dv_j)^c.

    Args:
        polynomial: A python-flint polynomial in t1..tN, then u1..uN and so on, such as
            `to_flint`, `shape_polynomial` and `triple_product` give.
        *orders: How many times to differentiate, 0 or more, for each set of variables.

    Raises:
        InputError: If the polynomial is of another type, or there is not one whole number, 0 or
            more, for each set of variables.

    >>> symmetrized_derivative(to_flint("3221"), 2)
    0
    >>> from cvforms import triple_product
    >>> symmetrized_derivative(triple_product(2), 1, 1, 0)
    2*v1 - 2*v2
    """
    import flint

    if not isinstance(polynomial, flint.fmpq_mpoly | flint.fmpz_mpoly):
        raise InputError(
            f"Give a python-flint polynomial, not {a_type(polynomial)}: "
            "`to_flint` makes one of a form."
        )
    ring = polynomial.context()
    sets = len({name.rstrip("0123456789") for name in ring.names()})
    if len(orders) != sets or ring.nvars() % sets:
        raise InputError(f"Give one order for each set of variables: here {sets}.")
    orders = tuple(whole_number(order, "An order") for order in orders)
    n, total = ring.nvars() // sets, ring.constant(0)
    if sum(orders) > polynomial.total_degree():
        return total
    for particle in range(n):
        term = polynomial
        for axis, order in enumerate(orders):
            for _ in range(order):
                term = term.derivative(axis * n + particle)
        total += term
    return total


def evaluate(form: Spelling, at: Point, *, progress: ProgressCallback | None = None) -> Fraction:
    """Return the exact value of a form at a point, taken as a determinant: nothing is expanded.

    Args:
        form: A `Form`, or anything that spells one.
        at: The values of t_1, ..., t_N: integers, fractions or decimals, in a list or as text.
            A float counts as the decimal that it prints as.
        progress: It is called now and then with the work done and the most that there can be.

    Raises:
        InputError: If the form or a value cannot be read, there are not N values, a value in text
            has more than 1,000 digits, or the determinant could have more than a million.

    >>> evaluate("3221", "0, 1/2, 3, -1")
    Fraction(-55, 8)
    """
    value = flint_value(form, at, progress)
    return Fraction(int(value.p), int(value.q))


def flint_value(form: Spelling, at: Point, progress: ProgressCallback | None = None) -> flint.fmpq:
    """Return the value of `evaluate` as flint's fraction, which prints a million digits at once."""
    import flint

    from catalog.text.grammar.numbers import parse_values

    form, point = Form(form), parse_values(at)
    if len(point) != form.n:
        raise InputError(f"{form} needs {form.n} values, one for each variable; got {len(point)}.")
    if form.is_zero:
        return flint.fmpq()
    columns = list(zip(form, point, strict=True))
    bits = sum(k * max(x.numerator.bit_length(), x.denominator.bit_length()) for k, x in columns)
    if (digits := decimal_digits(bits)) > MAX_VALUE_DIGITS:
        raise InputError(
            f"This determinant could have {digits:,} digits, over the limit of "
            f"{MAX_VALUE_DIGITS:,}. Give values with fewer digits."
        )
    if form.n > _SMALL_N:
        return kernels.determinants.value(columns, progress)
    # Scaling each column by n_j! q^n_j, where its value is p/q, makes the matrix integral.
    matrix = [
        [
            perm(k, r) * x.numerator ** (k - r) * x.denominator**r if r <= k else 0
            for k, x in columns
        ]
        for r in range(form.n)
    ]
    scale = prod(factorial(k) * x.denominator**k for k, x in columns)
    return flint.fmpq(flint.fmpz_mat(matrix).det(), scale)
