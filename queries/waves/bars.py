"""A state's weights as a bar chart: in text for a terminal, and as a picture."""

from fractions import Fraction
from math import floor, log10
from typing import NamedTuple

from catalog.drawing.charts import HEIGHT, WIDTH, Box, Chart, Label
from catalog.text.entries import parens
from data_schema.contents import Row
from queries.output.formats import Aligned
from queries.output.terminal import first_rows
from queries.rows import Rows
from queries.rows.fields import Field

_LONGEST_FRACTION = 15
_EIGHTHS = " ▏▎▍▌▋▊▉█"
_TITLE = "The state's weight in each block, which has an irrep for each axis"
# An error below this is that of floating point, and not of sampling.
_ROUNDING = 1e-13
_MOST_BARS = 16
_TOP, _BOTTOM, _RIGHT = 56, 444, 810
_CHARACTER_WIDTH = 6.5
_ERROR = "#e8590c"


def bar_table(weights: Rows, width: int) -> str:
    """Return a table of the first weights, rounded if long, with bars that fill the line at 1."""
    shown, total = first_rows(weights, None)
    rows = [row | {"weight": short_weight(row)} for row in shown]
    table = Aligned(
        [Field(f.name, "text") if f.name == "weight" else f for f in weights.fields], rows
    )
    margin = sum(size + 2 for size in table.widths)
    lines = [table.header, table.line(["-" * size for size in table.widths])]
    for row, exact in zip(rows, shown, strict=True):
        bar = text_bar(float(Fraction(exact["weight"])), min(max(width - margin, 10), 40))
        lines.append((table.line(table.cells(row)).rstrip().ljust(margin) + bar).rstrip() + "\n")
    return "".join(lines) + total + "\n"


def short_weight(row: Row) -> str:
    """Return a weight with its error, or as its fraction if that is short, or to six digits."""
    weight = row["weight"]
    if "error" in row:
        return with_error(weight, row["error"])
    if isinstance(weight, str) and len(weight) <= _LONGEST_FRACTION:
        return weight
    return f"{float(Fraction(weight)):.6g}"


class Bar(NamedTuple):
    name: str
    weight: float
    error: float | None = None


def with_error(weight: float, error: float | None) -> str:
    """Return a weight and its error as text: the error to two digits, the weight to that place.

    >>> with_error(0.29812, 0.00334), with_error(2.5e-7, 3.1e-8), with_error(1.0, 0.0)
    ('0.2981 ± 0.0033', '0.000000250 ± 0.000000031', '1 ± 0')
    """
    if error is None:
        return f"{weight:.4g}"
    if error < _ROUNDING:
        return f"{weight:.10g} ± 0"
    places = 1 - floor(log10(error))
    return f"{weight:.{places}f} ± {error:.{places}f}"


def _block_name(row: Row) -> str:
    """Return a row's block as a chart names it.

    >>> _block_name({"irreps": [(2, 1), (3,)], "spin": "1/2"})
    'S = 1/2, (2 1) (3)'
    """
    return (f"S = {row['spin']}, " if "spin" in row else "") + " ".join(map(parens, row["irreps"]))


def text_bar(weight: float, width: int) -> str:
    """Return a bar that fills the width at weight 1.

    >>> text_bar(0.35, 10)
    '███▌'
    """
    whole, eighths = divmod(round(8 * width * weight), 8)
    return (_EIGHTHS[-1] * whole + _EIGHTHS[eighths]).rstrip()


def bar_chart(weights: Rows) -> Chart:
    """Return a chart with a bar for each of the greatest weights, and one for the rest."""
    bars = [
        Bar(_block_name(row), float(Fraction(row["weight"])), row.get("error")) for row in weights
    ]
    if len(bars) > _MOST_BARS:
        rest = bars[_MOST_BARS - 1 :]
        others = Bar(f"{len(rest):,} other blocks", sum(bar.weight for bar in rest))
        bars = [*bars[: _MOST_BARS - 1], others]
    left = 30 + _CHARACTER_WIDTH * max(len(bar.name) for bar in bars)
    is_sampled = bars[0].error is not None
    length, pitch = _RIGHT - left - 60 * is_sampled, (_BOTTOM - _TOP) / len(bars)
    thickness = min(0.7 * pitch, 40)
    caption = "weight, with one standard error" if is_sampled else "weight"
    boxes = [Box(0, 0, WIDTH, HEIGHT, "#ffffff")]
    labels = [Label(WIDTH / 2, 30, _TITLE), Label(left + length / 2, _BOTTOM + 42, caption)]
    for tick in (0, 0.25, 0.5, 0.75, 1):
        boxes.append(Box(left + tick * length, _TOP, 1, _BOTTOM - _TOP, "#dde2e7"))
        labels.append(Label(left + tick * length, _BOTTOM + 20, f"{tick:g}"))
    for at, (name, weight, error) in enumerate(bars):
        middle, size = _TOP + (at + 0.5) * pitch, weight * length
        boxes.append(Box(left, middle - thickness / 2, size, thickness, "#2b5aa8", name))
        labels.append(Label(left - 8, middle + 5, name, "end"))
        reach = (error or 0) * length
        if error is not None:
            boxes += _error_bar(left + size, middle, reach, thickness / 2)
        text = with_error(weight, error)
        labels.append(Label(left + size + reach + 8, middle + 5, text, "start"))
    return Chart(_TITLE, boxes, labels)


def _error_bar(x: float, y: float, reach: float, height: float) -> list[Box]:
    """Return a line from x - reach to x + reach, with a cap of this height at each end."""
    caps = [Box(end - 0.6, y - height / 2, 1.2, height, _ERROR) for end in (x - reach, x + reach)]
    return [Box(x - reach, y - 0.6, 2 * reach, 1.2, _ERROR), *caps]
