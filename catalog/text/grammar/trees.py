"""What the parser makes of an expression."""

from typing import Any, Literal, NamedTuple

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
    """A sum or a product. That of one part is the part itself."""
    return parts[0] if len(parts) == 1 else Node(kind, at, None, tuple(parts))


def quotient(top: Node, bottom: Node) -> Node:
    return Node("product", top.at, None, (top, Node("inverse", bottom.at, None, (bottom,))))


def is_constant(node: Node) -> bool:
    """Whether it holds no variable and no form."""
    pending = [node]
    while pending:
        node = pending.pop()
        if node.kind in ("variable", "word", "form"):
            return False
        pending += node.parts
    return True
