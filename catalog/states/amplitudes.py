"""The numbers of a state: exact ones, which may hold a square root, and floating-point ones."""

import cmath
import re
from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import lru_cache
from math import isqrt
from numbers import Rational
from typing import TypeVar

from catalog.bargmann import Amplitude
from catalog.errors import InputError, warn_of_reading
from catalog.text.grammar.numbers import MAX_DIGITS, exact_value, is_modular, number_value
from catalog.text.grammar.trees import Node, NodeError, bits_of, check_size, literal, rational
from catalog.text.words import quoted

Number = Amplitude | complex
Key = TypeVar("Key", bound=Hashable)

# What most files hold, and Python reads at once.
_FLOAT = r"\d{1,30}\.\d{0,30}(?:[eE][-+]?\d{1,3})?|\d{1,30}[eE][-+]?\d{1,3}"
_PLAIN = re.compile(rf"-?(?:{_FLOAT})|\(-?(?:{_FLOAT})[-+](?:{_FLOAT}|0)j\)", re.ASCII)
_NOT_FINITE = re.compile(r"[-+]?(?:nan|inf|infinity)", re.IGNORECASE)
_TOO_LONG = 10**MAX_DIGITS
_OVER_THE_LIMIT = f"A number is over the limit of {MAX_DIGITS:,} digits. Give it as a decimal."
UNLIKE_ROOTS = "Unlike square roots add up, so the state is floating-point."
_CURE = "Write it like 3, -1/2, sqrt(2)/2, 0.25, 1e-3 or 0.5+0.1j."
# What floating-point numbers carry, with some bits to spare.
_BITS = 64
_ODD_PRIMES = [p for p in range(3, 100, 2) if all(p % q for q in range(3, p, 2))]


def read_number(value: object) -> Number:
    """Return a number: exact for integers, fractions and their roots, floating for decimals.

    >>> print(read_number("-sqrt(3)/6"), read_number(2), read_number("0.5"), read_number("1-2i"))
    -sqrt(3)/6 2 (0.5+0j) (1-2j)
    """
    if isinstance(value, Amplitude):
        return value
    if isinstance(value, Rational):
        fraction = exact_value(value)
        if max(map(abs, fraction.as_integer_ratio())) >= _TOO_LONG:
            raise InputError(_OVER_THE_LIMIT)
        return exact_number(fraction)
    if is_modular(value):
        raise InputError(f"{value} is a residue, and no amplitude. Lift it to an integer.")
    number = complex(value) if isinstance(value, float | complex) else _from_text(str(value))
    if isinstance(number, complex) and not cmath.isfinite(number):
        raise InputError(f"{quoted(str(value))} is not a finite number. Mend or delete it.")
    return number


def _from_text(text: str) -> Number:
    """Return the number that a text spells. Plain decimals skip the parser, which is slower."""
    if _PLAIN.fullmatch(text) or _NOT_FINITE.fullmatch(text):
        return complex(text)
    return number_value(text, _value, _CURE)


def _value(node: Node) -> Number:
    """Return the number that a tree stands for. It is exact until a decimal or an i comes in."""
    if node.kind == "number":
        is_whole = node.value.lstrip("-").isdigit()
        return exact_number(literal(node, MAX_DIGITS)) if is_whole else complex(float(node.value))
    if node.kind == "imaginary":
        return 1j
    if node.kind == "inverse":
        return _power(node, _value(node.parts[0]), Fraction(-1))
    if node.kind == "root":
        return _power(node, _value(node.parts[0]), Fraction(1, 2))
    if node.kind == "power":
        return _power(node, _value(node.parts[0]), rational(node.parts[1], MAX_DIGITS))
    if node.kind not in ("sum", "product"):
        raise NodeError(node, "This is no part of a number.")
    result = _value(node.parts[0])
    for part in node.parts[1:]:
        result = (_plus if node.kind == "sum" else _times)(result, _value(part))
        if isinstance(result, Amplitude):
            check_size(part, bits_of(result.square) // 4, MAX_DIGITS)
    return result


def _plus(left: Number, right: Number) -> Number:
    """Return the sum, with a warning if two exact numbers give a floating-point one."""
    total = add_numbers(left, right)
    if type(left) is type(right) and type(total) is not type(left):
        warn_of_reading(UNLIKE_ROOTS)
    return total


def _times(left: Number, right: Number) -> Number:
    """Return the product, which is exact if both numbers are."""
    if isinstance(right, Amplitude):
        return times_root(left, right.sign, right.square)
    if isinstance(left, Amplitude):
        return times_root(right, left.sign, left.square)
    return left * right


def _power(node: Node, base: Number, exponent: Fraction) -> Number:
    """Return the base to a whole or half power. The root of a negative number is imaginary."""
    if exponent.denominator > 2:
        raise NodeError(node, "Only square roots are read. Give this as a decimal.")
    if is_zero(base) and exponent < 0:
        raise NodeError(node, "This divides by zero.")
    if isinstance(base, Amplitude):
        check_size(node, bits_of(base.square) // 2 * int(abs(exponent)), MAX_DIGITS)
        if exponent.denominator == 1:
            return Amplitude(base.sign if exponent % 2 else 1, base.square ** int(exponent))
        size = exact_root(base.square)
        if size is not None and (base.sign > 0 or size == 0):
            return Amplitude(1, size**exponent.numerator)
        if base.sign > 0:
            warn_of_reading("A root of a root is not kept exact, so the state is floating-point.")
    near = approximate(base) + 0j  # an imaginary part of -0.0 would turn the root over
    try:
        return (cmath.sqrt(near) if exponent.denominator == 2 else near) ** exponent.numerator
    except (OverflowError, ZeroDivisionError):
        raise NodeError(node, "This is too large for floating point.") from None


def exact_number(fraction: Fraction) -> Amplitude:
    """Return a rational number as an `Amplitude`."""
    return Amplitude(-1 if fraction < 0 else 1, fraction * fraction)


def is_zero(number: Number) -> bool:
    """Return whether an exact or floating-point number is 0."""
    return number.square == 0 if isinstance(number, Amplitude) else number == 0


def times_root(number: Number, sign: int, square: Fraction | int = 1) -> Number:
    """Return the number times sign * sqrt(square)."""
    if isinstance(number, Amplitude):
        return Amplitude(number.sign * sign, number.square * square)
    if square == 1:
        return sign * number
    if not cmath.isfinite(number):
        return number
    factor = sign * near_root(Fraction(square))
    return complex(
        to_float(Fraction(number.real) * factor), to_float(Fraction(number.imag) * factor)
    )


def add_numbers(left: Number, right: Number) -> Number:
    """Return the sum, which is exact if it is again a single root.

    >>> print(add_numbers(read_number("sqrt(2)"), read_number("-1/sqrt(2)")))
    sqrt(2)/2
    """
    if isinstance(left, Amplitude) and isinstance(right, Amplitude):
        product = exact_root(left.square * right.square)
        if product is not None:
            square = left.square + right.square + 2 * left.sign * right.sign * product
            return Amplitude((left if left.square >= right.square else right).sign, square)
    total = approximate(left) + approximate(right)
    if not cmath.isfinite(total):
        raise InputError("The sum is too large for floating point. Scale the state down.")
    return total


def approximate(number: Number) -> complex:
    """Return the number in floating point."""
    if isinstance(number, Amplitude):
        return complex(to_float(number.sign * near_root(number.square)))
    return number


def to_float(number: Fraction) -> float:
    """Return a fraction as a float, and refuse one that is too large."""
    try:
        return float(number)
    except OverflowError:
        raise InputError(
            "A number is too large for floating point. Scale the state down, or give every number "
            "as an integer or a fraction."
        ) from None


def exact_root(square: Fraction) -> Fraction | None:
    """Return the square root if it is rational, and otherwise None."""
    product = square.numerator * square.denominator
    root = isqrt(product)
    return Fraction(root, square.denominator) if root * root == product else None


def near_root(square: Fraction, bits: int = _BITS) -> Fraction:
    """Return the square root, good to this many bits however large or small it is."""
    root = isqrt(square.numerator * square.denominator << 2 * bits)
    return Fraction(root, square.denominator << bits)


def round_to_bits(number: Fraction, bits: int = 2 * _BITS) -> Fraction:
    """Return the number rounded to about this many bits, with a power of 2 below the line."""
    unit = Fraction(2) ** (number.numerator.bit_length() - number.denominator.bit_length() - bits)
    return round(number / unit) * unit


@lru_cache(maxsize=4096)
def _residues(whole: int) -> tuple[int, ...]:
    """Return a key that two positive numbers share if their ratio is a square, and seldom else.

    It has Legendre's symbol for each small prime, once that prime's square is divided out.
    """
    symbols = []
    for prime in _ODD_PRIMES:
        while whole and whole % (prime * prime) == 0:
            whole //= prime * prime
        symbols.append(pow(whole, prime // 2, prime))
    return tuple(symbols)


def by_root(numbers: Iterable[tuple[Key, Amplitude]]) -> dict[Fraction, dict[Key, Fraction]]:
    """Return exact numbers as rational multiples of as few square roots as will do.

    No sum of those roots with rational factors is zero, unless every factor is.

    >>> numbers = [read_number(text) for text in ("sqrt(2)", "3", "-sqrt(8)")]
    >>> by_root(zip("abc", numbers))[2]
    {'a': Fraction(1, 1), 'c': Fraction(-2, 1)}
    """
    groups: dict[Fraction, dict[Key, Fraction]] = {Fraction(1): {}}
    roots = {_residues(1): [Fraction(1)]}
    for key, number in numbers:
        alike = roots.setdefault(_residues(number.square.numerator * number.square.denominator), [])
        for root in alike:
            if (factor := exact_root(number.square / root)) is not None:
                groups[root][key] = number.sign * factor
                break
        else:
            alike.append(number.square)
            groups[number.square] = {key: Fraction(number.sign)}
    return {root: group for root, group in groups.items() if group}
