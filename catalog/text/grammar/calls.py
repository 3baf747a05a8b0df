"""The few functions that programs print: SymPy's srepr, Mathematica's FullForm, and our exports."""

import re

from catalog.text.grammar.trees import Node, combined, number, quotient

# These take one list of terms. `Add(*` is Python's way to spread one.
SUMS_OF_A_LIST = ("Add(*", "balanced_sum(", "addUp(", "Apply[Plus,")
_CASTS = re.compile(r"Integer|Rational|QQ|R|S|Fraction|fmp[qz]|np\.(u?int|float|complex)\d+")
_QUOTIENTS = ("Rational", "QQ", "Fraction", "fmpq")


def function_name(opening: str) -> str | None:
    """The function that a token such as `Rational(` calls, or None if it is none of ours."""
    name = re.sub(r"^(math|sympy|sp)\.|^np\.(?=sqrt)", "", opening[:-1].replace("numpy.", "np."))
    if name.lower() in ("sqrt", "complex"):
        return name.lower()
    known = ("Add", "Plus", "Mul", "Times", "Pow", "Power", "elementary")
    return name if name in known or _CASTS.fullmatch(name) else None


def applied(name: str, arguments: list[Node], at: int) -> Node | None:
    """What a call stands for, or None if the function does not take these arguments."""
    match name, arguments:
        case "Add" | "Plus", [_, *_]:
            return combined("sum", arguments, at)
        case "Mul" | "Times", [_, *_]:
            return combined("product", arguments, at)
        case "Pow" | "Power", [base, exponent]:
            return Node("power", at, None, (base, exponent))
        case "sqrt", [square]:
            return Node("root", at, None, (square,))
        case "complex", [real, imaginary]:
            return complex_number(real, imaginary)
        case "elementary", [Node("number", _, order)] if order.isdigit() and len(order) < 5:
            return Node("variable", at, ("e", int(order)))
        case _, [top, bottom] if name in _QUOTIENTS:
            return quotient(top, bottom)
        case _, [argument] if _CASTS.fullmatch(name) and _keeps_its_value(name, argument):
            return argument
    return None


def complex_number(real: Node, imaginary: Node) -> Node:
    unit = Node("imaginary", imaginary.at, "i")
    return combined("sum", [real, combined("product", [imaginary, unit], imaginary.at)], real.at)


def listed_numbers(form: str, at: int) -> list[Node] | None:
    """The items of a list of whole numbers, which looks like a form. None if it is no such list."""
    items = [item.strip() for item in form[1:-1].split(",")]
    return [number(item, at) for item in items] if all(map(str.isdigit, items)) else None


def _keeps_its_value(cast: str, argument: Node) -> bool:
    """Whether a cast leaves its argument as it is. One to integers would round any other number."""
    if not re.search("[Ii]nt|fmpz", cast):
        return True
    parts = argument.parts if argument.kind == "product" else (argument,)
    return all(part.kind == "number" and part.value.lstrip("-").isdigit() for part in parts)
