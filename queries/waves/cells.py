"""The numbers of a state as the cells of rows."""

from decimal import Decimal
from fractions import Fraction

from catalog.bargmann import Amplitude
from data_schema.contents import Row
from queries.rows.fields import Field, Style


def number_cell(number: Fraction | Amplitude | complex) -> str | float:
    """A number as a row holds it: a float, or text if it is exact or complex, as JSON needs."""
    if isinstance(number, Fraction):  # Python itself prints no more than 4,300 digits
        top, bottom = map(Decimal, number.as_integer_ratio())
        return str(top) if bottom == 1 else f"{top}/{bottom}"
    if isinstance(number, Amplitude):
        return str(number)
    return number.real if number.imag == 0 else str(number).strip("()")


def number_field(name: str, rows: list[Row]) -> Field:
    """The field for a column of numbers, whose cells are floats, text, or some of each."""
    kinds = {type(row[name]) for row in rows}
    style: Style = "number" if len(kinds) > 1 else "real" if float in kinds else "text"
    return Field(name, style)
