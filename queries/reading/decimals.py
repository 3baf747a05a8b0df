"""Decimal commas, told apart from the separators of thousands."""

import re

from catalog.errors import InputError
from catalog.text.words import quoted

_MARKED = re.compile(r"\d*(?:[.,]\d+)+")
_LIKE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL_COMMA = re.compile(r"(?<![^\d(\[+-]),(?=\d)")
_REAL = r"\s*+[-+]?(?:\d++\.?\d*+|\.\d++)(?:(?:[edq]|\*\^)[-+]?\d++|[-+]\d{3})?\s*+"
# (1,2) is how Fortran and C++ print a complex number, and Rational(1,2) is SymPy's half.
_PAIR = re.compile(rf"(?<!sqrt)[(\[{{]({_REAL},{_REAL})[)\]}}]", re.IGNORECASE)
# How a spreadsheet's accounting style shows a negative number.
_ACCOUNTING = re.compile(r"[(（]\s*+([\d./]++(?:[eE][-+]?\d++)?)\s*+[)）]")
_WHOLE_NUMBERS = re.compile(r"\s*[-+]?\d+\s*,\s*[-+]?\d+\s*")


class DecimalMark:
    """The decimal mark of one table, as far as its numbers have shown it.

    1,234 could be over a thousand, so it is read only after a number like 0,5. The same holds for
    1.234 among decimal commas, and in a table with semicolons, which suggest them.
    """

    def __init__(self) -> None:
        self.comma_is_likely = False
        self._shown: set[str] = set()

    def with_point(self, text: str) -> str:
        """Return the text of a number, with a point for each decimal comma.

        The comma of a pair, like (0.6,0.8), is none. Nor is one that no digit follows.

        Raises:
            InputError: If a mark could also part thousands or two numbers, or if brackets could
                stand for a minus sign.

        >>> DecimalMark().with_point("0,5-1,25j")
        '0.5-1.25j'
        """
        if inner := _ACCOUNTING.fullmatch(text):
            raise InputError(
                f"{quoted(text)} is ambiguous: in a spreadsheet's accounting style, brackets mean "
                f"a negative number. Write -{inner[1]} or {inner[1]}."
            )
        if "," not in text and "." not in text:
            return text
        if "," in text and (pair := _PAIR.search(text)):
            self._check_pair(text, pair[1])
            return text
        for number in _MARKED.findall(text):
            self._check(number)
        return _DECIMAL_COMMA.sub(".", text) if "," in text else text

    def _check_pair(self, text: str, pair: str) -> None:
        """Refuse a bracket like (1,2), unless it is plainly two numbers and not one decimal.

        A point inside shows that it is two. So does an exponent, unless the table may have decimal
        commas.
        """
        if "." in pair or text.lower().startswith("complex"):
            return
        if _WHOLE_NUMBERS.fullmatch(pair) or self._known_mark() != ".":
            raise InputError(
                f"{quoted(text)} could be one number or two. "
                "Write a decimal as 1.5, a fraction as 1/5 and a complex number as 1+5j."
            )

    def _check(self, number: str) -> None:
        """Refuse a number whose mark could part thousands, and remember a mark that cannot."""
        if number.count(",") + number.count(".") > 1:
            raise InputError(
                f"{quoted(number)} has several marks. "
                "Write it with a decimal point and no separator of thousands."
            )
        mark = "," if "," in number else "."
        if not _LIKE_THOUSANDS.fullmatch(number):
            self._shown.add(mark)
        elif self._known_mark() != mark:
            whole, decimal = number.replace(mark, ""), number.replace(",", ".")
            raise InputError(f"{number} is ambiguous. Write {whole} or {decimal}0.")

    def _known_mark(self) -> str | None:
        """Return the table's decimal mark as far as it has been read, or None if in doubt."""
        if len(self._shown) == 1:
            return next(iter(self._shown))
        return None if self._shown or self.comma_is_likely else "."
