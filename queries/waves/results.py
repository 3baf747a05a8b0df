"""The results of an analysis, and their numbers as cells. Pickles name this module."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from catalog.bargmann import Amplitude
from data_schema.contents import Row
from queries.rows.fields import Field, Style


@dataclass(frozen=True)
class BlockWeight:
    """A state's share of its squared norm in one block. `State.weights` gives these.

    Args:
        irreps: The block: a partition of N for each axis.
        weight: The share, as a `Fraction` where it is exact, and otherwise as a float.
        spin: The total spin S, or None for a state without spin.
        error: One standard error of a sampled weight, or None if it is not sampled.

    >>> import cvforms
    >>> [block] = cvforms.State({"(0 0) (1 0)": 1}).weights()
    >>> block.irreps, block.weight
    (((1, 1), (2,)), Fraction(1, 1))
    """

    irreps: tuple[tuple[int, ...], ...]
    weight: Fraction | float
    spin: Fraction | None = None
    error: float | None = None


@dataclass(frozen=True)
class ShapeTerm:
    """A number times bosons times one of the `orthogonal_shapes`. `State.decompose` gives these.

    Args:
        coefficient: The number: a `Fraction` where it is exact and rational, otherwise a float,
            or a complex number if it has an imaginary part.
        bosons: The powers of e_1 ... e_N, for each axis.
        degrees: The shape's degree along each axis.
        irreps: The shape's block: a partition of N for each axis.
        index: The shape's place among those with these degrees and irreps.
        spin: The shape's total spin S, or None for a state without spin.

    >>> import cvforms
    >>> [term] = cvforms.State({"(0) (2)": 3}, coefficients=True).decompose()
    >>> term.coefficient, term.bosons, term.degrees
    (Fraction(3, 1), ((1, 0),), (1,))
    """

    coefficient: Fraction | float | complex
    bosons: tuple[tuple[int, ...], ...]
    degrees: tuple[int, ...]
    irreps: tuple[tuple[int, ...], ...]
    index: int
    spin: Fraction | None = None


def number_cell(number: Fraction | Amplitude | complex) -> str | float:
    """Return a number as a cell: a float, or text if it is exact or complex, as JSON needs."""
    if isinstance(number, Fraction):  # Python itself prints no more than 4,300 digits
        top, bottom = map(Decimal, number.as_integer_ratio())
        return str(top) if bottom == 1 else f"{top}/{bottom}"
    if isinstance(number, Amplitude):
        return str(number)
    return number.real if number.imag == 0 else str(number).strip("()")


def number_field(name: str, rows: list[Row]) -> Field:
    """Return the field for a column of numbers, whose cells are floats, text, or some of each."""
    kinds = {type(row[name]) for row in rows}
    style: Style = "number" if len(kinds) > 1 else "real" if float in kinds else "text"
    return Field(name, style)
