r"""From tokens to a tree.

sum     = product {(+ | -) product}
product = factor {(* | /) factor | factor with no sign that begins with no digit}
factor  = {+ | -} atom [^ factor | superscript]
atom    = number | variable | form | (sum) | \frac{sum}{sum} | \sqrt{sum} | call

A call is one of the few that programs print: SymPy's srepr, Mathematica's FullForm, our exports.
"""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager

from catalog.errors import InputError, warn_of_reading
from catalog.progress import ProgressCallback
from catalog.text.grammar.layouts import MappedText
from catalog.text.grammar.tokens import (
    Name,
    Token,
    ascii_digits,
    number_text,
    tokens,
    variable_parts,
)
from catalog.text.grammar.trees import Node, combined, is_constant, number, quotient
from catalog.text.words import quoted

MAX_NESTING = 100
MAX_FACTORS = 10_000

_CLOSER = {"(": ")", "[": "]", "{": "}"}
_BEGINS_A_FACTOR = frozenset(
    ("variable", "raised_variable", "word", "form", "call", "fraction", "root", "vulgar", *_CLOSER)
)
_IMAGINARY_UNITS = ("i", "I", "j", "J", "im", "ii")
_PLAIN_FRACTION = re.compile(r"[¼-¾⅐-⅞]|\\[dt]?frac\s*\{\s*\d+\s*\}\s*\{\s*\d+\s*\}")
_UNCERTAINTY = re.compile(r"\(\d+\)")
# The token of a form has letters only in `cvform` and in LaTeX's commands.
_FORM_MARKUP = re.compile(r"\\[,; ]|[^\d,]")
_FACTORS_A_REPORT = 4096

# These take one list of terms. `Add(*` is Python's way to spread one.
_SUMS_OF_A_LIST = ("Add(*", "balanced_sum(", "addUp(", "Apply[Plus,")
_CASTS = re.compile(r"Integer|Rational|QQ|R|S|Fraction|fmp[qz]|np\.(u?int|float|complex)\d+")
_QUOTIENTS = ("Rational", "QQ", "Fraction", "fmpq")


class Parser:
    """Reads one source. `names` and `forms` collect the variables and the forms that it meets.

    With `variables`, 2e1 is refused, since e1 is one. With `joined`, the lines are known to be one
    expression. `progress` is told of the characters that are read, and their total.
    """

    def __init__(
        self,
        source: MappedText,
        *,
        variables: bool,
        joined: bool = False,
        progress: ProgressCallback | None = None,
    ) -> None:
        self.source = source
        self.names: set[Name] = set()
        self.forms: list[Node] = []
        self._variables, self._joined, self._progress = variables, joined, progress
        self._open = {"brackets": 0, "powers": 0}
        self._known: dict[str, tuple[Name, str | None]] = {}
        self._noted, self._factors = False, 0
        self._tokens = tokens(source)
        self._last = self.next = next(self._tokens)

    def whole(self) -> Node:
        """Return the tree of all that is left."""
        tree = self.sum()
        self.expect("end", "an operator")
        return tree

    def advance(self) -> Token:
        """Take the next token."""
        self._last = token = self.next
        if token.kind != "end":
            self.next = next(self._tokens)
        return token

    def take(self, kind: str) -> bool:
        """Take the next token if it is of this kind."""
        return self.next.kind == kind and bool(self.advance())

    def expect(self, kind: str, wanted: str | None = None) -> None:
        if not self.take(kind):
            raise self.unexpected(wanted or repr(kind))

    def unexpected(self, wanted: str) -> InputError:
        """Return the error for the next token, where something else should stand."""
        kind, text, at, gap = self.next
        if kind == "end":
            return self.source.fault(at - len(gap), f"The text ends where {wanted} should follow.")
        if kind == "other":
            return self.source.fault(at, f"{quoted(text)} has no meaning here. Take it out.")
        if self._starts_a_line() and kind == "number":
            return self._not_joined()
        return self.source.fault(at, f"Expected {wanted}.")

    def sum(self) -> Node:
        at, terms = self.next.at, [self._product()]
        while self.next.kind in ("+", "-"):
            if self.next.gap and self._starts_a_line():
                self._note_the_join()
            terms.append(self._product())
        return combined("sum", terms, at)

    def _product(self) -> Node:
        """Return the tree of the next product: factors joined by * or /, or side by side."""
        at, factors = self.next.at, self._factor()
        while len(factors) <= MAX_FACTORS:
            kind = self.next.kind
            if kind == "*":
                self.advance()
                factors += self._factor()
            elif kind == "/" or (kind == "//" and self._is_julia_fraction()):
                self.advance()
                *sign, divisor = self._factor()
                factors += [*sign, Node("inverse", divisor.at, None, (divisor,))]
            elif kind in _BEGINS_A_FACTOR:
                self._check_side_by_side(factors[-1])
                touches_a_divisor = factors[-1].kind == "inverse" and not self.next.gap
                factors += self._factor()
                if touches_a_divisor and is_constant(factors[-1]):
                    cure = "Put * before it, or the divisor in brackets."
                    raise self.source.fault(factors[-1].at, f"Does this divide too? {cure}")
            else:
                return combined("product", factors, at)
        fault = f"This product is over the limit of {MAX_FACTORS:,} factors. Write it with powers."
        raise self.source.fault(at, fault)

    def _factor(self) -> list[Node]:
        """Return the next factor with its exponent, in a list, after a -1 if it is negated."""
        at, negative = self.next.at, False
        self._factors += 1
        if self._progress and self._factors % _FACTORS_A_REPORT == 0:
            self._progress(at, len(self.source.text))
        while self.next.kind in ("+", "-"):
            if self.source.text.startswith(("---", "-- "), self.next.at):
                raise self.source.fault(self.next.at, "A line of dashes is no sign. Take it out.")
            negative ^= self.advance().kind == "-"
        power = self._atom()
        if self.next.kind == "superscript":
            token = self.advance()
            exponent = number(ascii_digits(token.text), token.at)
            power = Node("power", power.at, None, (power, exponent))
        elif self.take("^"):
            with self._inside("powers"):
                exponent = combined("product", self._factor(), power.at)
            power = Node("power", power.at, None, (power, exponent))
        return [number("-1", at), power] if negative else [power]

    def _atom(self) -> Node:
        """Return the tree of the next number, variable, form, call, fraction, root or bracket."""
        kind, text, at, _ = self.next
        if kind == "number":
            return self._number()
        if kind not in _BEGINS_A_FACTOR:
            raise self.unexpected("a number, a variable or a bracket")
        self.advance()
        if kind in ("variable", "raised_variable"):
            return self._variable(text, at)
        if kind in _CLOSER:
            with self._inside("brackets"):
                inside = self.sum()
            self.expect(_CLOSER[kind])
            return inside
        if kind == "call":
            with self._inside("brackets"):
                return self._call(text, at)
        if kind == "fraction":
            return quotient(self._braced(), self._braced())
        if kind == "root":
            with self._inside("powers"):
                return Node("root", at, None, (self._atom(),))
        if kind == "vulgar":
            top, bottom = unicodedata.normalize("NFKC", text).split("\u2044")  # ¾ is 3 and 4
            return quotient(number(top, at), number(bottom, at))
        if kind == "form":
            return self._form(text, at)
        return Node("imaginary" if text in _IMAGINARY_UNITS else "word", at, text)

    def _number(self) -> Node:
        """Return the node of the next number. In a polynomial 2e1 is refused: e1 is a variable."""
        _, text, at, gap = self.next
        if self._variables and not text.isdigit():
            if re.search(r"[\d.][eE]\d+$", text):
                cure = "Write a product with *, and a number as 1.0e+3."
                raise self.source.fault(at, f"This could be a number or a product. {cure}")
            if variable := re.search(r"[dD]\d+$", text):  # 2d1 is 2 times d1
                text = text[: variable.start()]
                self.next = Token("number", text, at, gap)
                self._tokens = tokens(self.source, at + len(text))
        self.advance()
        return number(number_text(text), at)

    def _variable(self, text: str, at: int) -> Node:
        """Return the node of a variable, or of its power if the token has one. Note its name."""
        if text not in self._known:
            letter, (*power, digits) = variable_parts(text)
            if len(digits) > 4 or (digits[0] == "0" and len(digits) > 1):
                raise self.source.fault(at, "This is no variable's number. Name them t1, t2, ...")
            self._known[text] = (letter, int(digits)), power[0] if power else None
            self.names.add(self._known[text][0])
        name, exponent = self._known[text]
        variable = Node("variable", at, name)
        return Node("power", at, None, (variable, number(exponent, at))) if exponent else variable

    def _form(self, text: str, at: int) -> Node:
        """Return the node of a form in square brackets, and note it in `forms`."""
        if "^" in text:
            cure = "Write a form entry by entry, and a power in round brackets."
            raise self.source.fault(at, f"This could be a form or a power. {cure}")
        self.forms.append(Node("form", at, _FORM_MARKUP.sub(" ", text)))
        return self.forms[-1]

    def _braced(self) -> Node:
        """Return the tree of the next sum in braces, as LaTeX writes an argument."""
        self.expect("{")
        with self._inside("brackets"):
            inside = self.sum()
        self.expect("}")
        return inside

    def _call(self, opening: str, at: int) -> Node:
        """Return the tree of a call such as Rational(1, 2), whose name and bracket are read."""
        closer = ")" if "(" in opening else "]"
        if opening in _SUMS_OF_A_LIST:
            kind, text, start, _ = self.next
            numbers = _listed_numbers(text, start) if kind == "form" else None
            if numbers is None and kind not in ("[", "{") and "".join(text.split()) != "[]":
                raise self.unexpected("a list")
            self.advance()
            terms = numbers or ([] if kind == "form" else self._items(_CLOSER[kind]))
            self.expect(closer)
            return combined("sum", terms or [number("0", at)], at)
        if (name := _function_name(opening)) is None:
            function = f"The function {quoted(opening.rstrip('([*'))}"
            raise self.source.fault(at, f"{function} is no part of a polynomial or a number.")
        if (tree := _call_tree(name, self._items(closer), at)) is None:
            raise self.source.fault(at, f"{name} does not take these arguments.")
        if tree.kind == "variable":
            self.names.add(tree.value)
        return tree

    def _items(self, closer: str) -> list[Node]:
        """Return the trees of the sums that commas part, and take the closing bracket."""
        items = []
        while not self.take(closer):
            items.append(self.sum())
            if self.next.kind != closer:
                self.expect(",", f"a comma or {closer!r}")
        return items

    @contextmanager
    def _inside(self, what: str) -> Iterator[None]:
        """Go one level deeper in brackets or in powers. Too deep a level is refused."""
        if self._open[what] == MAX_NESTING:
            fault = f"This is nested over the limit of {MAX_NESTING} levels. Multiply it out."
            raise self.source.fault(self._last.at, fault)
        self._open[what] += 1
        yield
        self._open[what] -= 1

    def _is_julia_fraction(self) -> bool:
        """Return whether the next // is Julia's fraction, 1//2, and no comment or rounding."""
        following = self.source.text[self.next.at + 2 : self.next.at + 3]
        return self._last.text.isdigit() and not self.next.gap and following.isdigit()

    def _check_side_by_side(self, before: Node) -> None:
        """Refuse a factor with no operator before it, where that may mean something else."""
        if self.next.gap and self._starts_a_line():
            raise self._not_joined()
        if before.kind != "number":
            return
        text, at = self.source.text, self.next.at
        if _PLAIN_FRACTION.match(text, at):
            raise self.source.fault(before.at, "Write a mixed number as one fraction, like 3/2.")
        if _UNCERTAINTY.match(text, at):
            raise self.source.fault(
                at, "This could be an uncertainty. Take it out, or put * first."
            )

    def _starts_a_line(self) -> bool:
        """Return whether the next token could begin a second expression, on a new line."""
        return "\n" in self.next.gap and not self._joined and self._open["brackets"] == 0

    def _not_joined(self) -> InputError:
        """Return the error for a line that no operator joins to the one before."""
        fault = "No operator joins this line to the one before. Give one polynomial at a time."
        return self.source.fault(self.next.at, fault)

    def _note_the_join(self) -> None:
        """Warn once that a line with a leading sign is joined on. In a number it is refused."""
        if not self._variables:
            raise self.source.fault(self.next.at, "This is a second line. Give one number.")
        if not self._noted:
            self._noted = True
            warn_of_reading(
                f"Line {self.source.line(self.next.at)} begins with a sign, so it is joined to the "
                "line before: all is read as one polynomial."
            )


def _function_name(opening: str) -> str | None:
    """Return the function that a token such as `Rational(` calls, or None if it is unknown."""
    name = re.sub(r"^(math|sympy|sp)\.|^np\.(?=sqrt)", "", opening[:-1].replace("numpy.", "np."))
    if name.lower() in ("sqrt", "complex"):
        return name.lower()
    known = ("Add", "Plus", "Mul", "Times", "Pow", "Power", "elementary")
    return name if name in known or _CASTS.fullmatch(name) else None


def _call_tree(name: str, arguments: list[Node], at: int) -> Node | None:
    """Return the tree of a call, or None if the function does not take these arguments."""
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


def _listed_numbers(form: str, at: int) -> list[Node] | None:
    """Return the items of a list of whole numbers, which looks like a form; or else None."""
    items = [item.strip() for item in form[1:-1].split(",")]
    return [number(item, at) for item in items] if all(map(str.isdigit, items)) else None


def _keeps_its_value(cast: str, argument: Node) -> bool:
    """Return whether a cast leaves its argument as it is. One to integers could round it."""
    if not re.search("[Ii]nt|fmpz", cast):
        return True
    parts = argument.parts if argument.kind == "product" else (argument,)
    return all(part.kind == "number" and part.value.lstrip("-").isdigit() for part in parts)
