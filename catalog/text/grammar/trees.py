"""What the parser makes of an expression, and the exact value of one that is a rational number."""

from fractions import Fraction
from typing import Any, Literal, NamedTuple

from catalog.text.words import quoted

Kind = Literal[
    "number",
    "rational",
    "imaginary",
    "variable",
    "word",
    "form",
    "sum",
    "product",
    "inverse",
    "power",
    "root",
]

# Python reads no more digits at once.
MAX_NUMBER_LENGTH = 4000


class Node(NamedTuple):
    """A part of an expression, which begins at the index `at` of its source.

    | kind      | value                         | parts                  |
    |-----------|-------------------------------|------------------------|
    | number    | its text, as Python spells it |                        |
    | rational  | a Fraction, from no text      |                        |
    | imaginary | the word for the unit         |                        |
    | variable  | its letter and its number     |                        |
    | word      | its text                      |                        |
    | form      | its entries, as text          |                        |
    | sum       |                               | the terms              |
    | product   |                               | the factors            |
    | inverse   |                               | the divisor            |
    | power     |                               | the base, the exponent |
    | root      |                               | the square             |
    """

    kind: Kind
    at: int
    value: Any = None
    parts: tuple["Node", ...] = ()


class NodeError(Exception):
    """A node has no meaning where it stands. Whoever holds the source says where that is."""

    def __init__(self, node: Node, message: str) -> None:
        super().__init__(message)
        self.at = node.at


def number(text: str, at: int) -> Node:
    return Node("number", at, text)


def combined(kind: Kind, parts: list[Node], at: int) -> Node:
    """Return the node of a sum or a product. That of one part is the part itself."""
    return parts[0] if len(parts) == 1 else Node(kind, at, None, tuple(parts))


def quotient(top: Node, bottom: Node) -> Node:
    return Node("product", top.at, None, (top, Node("inverse", bottom.at, None, (bottom,))))


def is_constant(node: Node) -> bool:
    """Return whether a tree holds no variable and no form."""
    pending = [node]
    while pending:
        node = pending.pop()
        if node.kind in ("variable", "word", "form"):
            return False
        pending += node.parts
    return True


def rational(node: Node, most_digits: int) -> Fraction:
    """Return a tree's exact value. No step may have over `most_digits` digits, top or bottom."""
    if node.kind == "number":
        return literal(node, most_digits)
    if node.kind == "rational":
        return Fraction(node.value)
    if node.kind in ("sum", "product"):
        total = Fraction(node.kind == "product")
        for part in node.parts:
            value = rational(part, most_digits)
            total = total * value if node.kind == "product" else total + value
            check_size(node, bits_of(total), most_digits)
        return total
    if node.kind == "inverse":
        return _raised(node, rational(node.parts[0], most_digits), -1, most_digits)
    if node.kind == "power":
        base, exponent = rational(node.parts[0], most_digits), rational(node.parts[1], most_digits)
        if exponent.denominator != 1:
            raise NodeError(node.parts[1], f"A power must be a whole number, not {exponent}.")
        return _raised(node, base, int(exponent), most_digits)
    what = {"root": "'sqrt'", "variable": "A variable", "form": "A form"}.get(node.kind)
    raise NodeError(node, f"{what or quoted(node.value)} is no part of a rational number.")


def literal(node: Node, most_digits: int) -> Fraction:
    """Return the exact value of a node of the kind "number"."""
    text = node.value
    if len(text) < 19 and text.isdigit():
        return Fraction(int(text))
    digits, _, power = text.partition("e")
    longest = min(most_digits, MAX_NUMBER_LENGTH)
    if len(digits) > longest or len(power) > 6 or abs(int(power or 0)) > most_digits:
        raise NodeError(node, f"This is over the limit of {longest:,} digits a number.")
    return Fraction(text)


def bits_of(number: Fraction) -> int:
    """Return the base-2 logarithm, rounded up, of the greater of numerator and denominator."""
    return (max(abs(number.numerator), number.denominator) - 1).bit_length()


def check_size(node: Node, bits: int, most_digits: int) -> None:
    if bits * 3 // 10 > most_digits:
        raise NodeError(
            node, f"This could pass the limit of {most_digits:,} digits. Scale it down."
        )


def _raised(node: Node, base: Fraction, exponent: int, most_digits: int) -> Fraction:
    """Return base^exponent. Dividing by zero, and too many digits, are refused."""
    if base == 0 and exponent < 0:
        raise NodeError(node, "This divides by zero.")
    check_size(node, bits_of(base) * abs(exponent), most_digits)
    return base**exponent
