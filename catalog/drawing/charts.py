"""The Mahonian numbers as bars, stacked by class and coloured by ribbon height."""

from collections.abc import Iterator
from itertools import count, groupby
from math import factorial
from typing import Literal, NamedTuple

from catalog.classes import classes_of
from catalog.counting import mahonian_numbers
from catalog.errors import InputError, whole_number

# A chart has a block for each of the 2^(N-1) classes.
MAX_CHART_N = 16
# Item h - 1 is for ribbons of h rows, whatever the N. Neighbours differ in lightness too.
HEIGHT_COLOURS = (
    *("#7b52ab", "#5fb8e6", "#1b7f5c", "#f0b429", "#c9463d", "#9db4f5", "#2b5aa8", "#9ccc5a"),
    *("#a63d8c", "#f59a6b", "#13808f", "#d9c98c", "#8a5a2b", "#f2a7c8", "#5c6b7a", "#7fd6c2"),
)
WIDTH, HEIGHT = 900, 500
FONT_SIZE = 13
INK = "#1d2630"

_LEFT, _RIGHT, _TOP, _BOTTOM = 90, 800, 56, 444
# A line between thinner blocks would hide their colour.
_PARTED = 2.5


class Box(NamedTuple):
    """A filled rectangle, in pixels from the upper left."""

    x: float
    y: float
    width: float
    height: float
    colour: str
    title: str = ""


class Label(NamedTuple):
    x: float
    y: float
    text: str
    anchor: Literal["start", "middle", "end"] = "middle"
    angle: int = 0


class Chart(NamedTuple):
    title: str
    boxes: list[Box]
    labels: list[Label]


def mahonian_chart(n: int) -> Chart:
    """Return the chart for one N. A bar reads downwards in the catalog's order of classes."""
    if (n := whole_number(n, "N", 1)) > MAX_CHART_N:
        raise InputError(
            f"N = {n} is over the limit of N = {MAX_CHART_N} for a chart, which has a block for "
            "each class. `cvforms degrees N --compute` lists the numbers up to N = 50."
        )
    totals = mahonian_numbers(n)
    step = _round_step(max(totals) / 6)
    ticks = range(0, max(totals) + step, step)
    scale, pitch = (_BOTTOM - _TOP) / ticks[-1], (_RIGHT - _LEFT) / len(totals)
    title = f"Standard forms for N = {n}: {factorial(n):,} in all, by degree and class"
    unit, word = _unit(step)

    boxes = [Box(0, 0, WIDTH, HEIGHT, "#ffffff")]
    labels = [
        Label((_LEFT + _RIGHT) / 2, 30, title),
        Label((_LEFT + _RIGHT) / 2, _BOTTOM + 42, "degree"),
        Label(24, (_TOP + _BOTTOM) / 2, f"standard forms{word}", angle=90),
        Label(_RIGHT + 20, _TOP - 12, "ribbon", "start"),
        Label(_RIGHT + 20, _TOP + 4, "height", "start"),
    ]
    for tick in ticks:
        boxes.append(Box(_LEFT, _BOTTOM - tick * scale, _RIGHT - _LEFT, 1, "#dde2e7"))
        labels.append(Label(_LEFT - 8, _BOTTOM - tick * scale + 5, f"{tick // unit:,}", "end"))
    for degree in range(0, len(totals), _round_step(len(totals) / 16)):
        labels.append(Label(_LEFT + (degree + 0.5) * pitch, _BOTTOM + 20, str(degree)))
    for row, height in enumerate(range(n, 0, -1)):
        boxes.append(Box(_RIGHT + 20, _TOP + 14 + 22 * row, 16, 16, HEIGHT_COLOURS[height - 1]))
        labels.append(Label(_RIGHT + 44, _TOP + 27 + 22 * row, str(height), "start"))
    return Chart(title, [*boxes, *_bars(n, pitch, scale)], labels)


def _bars(n: int, pitch: float, scale: float) -> Iterator[Box]:
    """Yield the chart's rectangles: a bar for each degree, with a segment for each class.

    `pitch` is the width of a degree, and `scale` the height of one form. A white line parts two
    segments if either is tall enough.
    """
    for degree, classes in groupby(classes_of(n), key=lambda class_: class_.degree):
        x, width = _LEFT + (degree + 0.1) * pitch, 0.8 * pitch
        left, above, lines = mahonian_numbers(n)[degree], 0, []
        for class_ in classes:
            y, size = _BOTTOM - left * scale, class_.form_count
            title = f"degree {degree}, class {class_}: {size:,}"
            yield Box(x, y, width, size * scale, HEIGHT_COLOURS[class_.entries[0]], title)
            if above and max(above, size) * scale >= _PARTED:
                lines.append(Box(x, y - 0.35, width, 0.7, "#ffffff"))
            left, above = left - size, size
        yield from lines


def _round_step(least: float) -> int:
    """Return the first of 1, 2, 5, 10, 20, ... that is at least `least`."""
    steps: Iterator[int] = (digit * 10**power for power in count() for digit in (1, 2, 5))
    return next(step for step in steps if step >= least)


def _unit(step: int) -> tuple[int, str]:
    """Return what to divide the ticks by, and the words that say so on the axis."""
    if step >= 10**9:
        return 10**9, ", in billions"
    if step >= 10**6:
        return 10**6, ", in millions"
    return 1, ""


def chart_svg(chart: Chart) -> str:
    """Return a chart as SVG, in which each class's block names itself under the pointer."""
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="{FONT_SIZE}" '
        f'fill="{INK}" role="img">',
        f"<title>{chart.title}</title>",
    ]
    for x, y, width, height, colour, title in chart.boxes:
        rect = f'<rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" fill="{colour}"'
        # Smoothed edges would let the page show through between blocks thinner than a pixel.
        named = f' shape-rendering="crispEdges"><title>{title}</title></rect>'
        lines.append(rect + (named if title else "/>"))
    for x, y, text, anchor, angle in chart.labels:
        turn = f' transform="rotate({-angle} {x:g} {y:g})"' if angle else ""
        lines.append(f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}"{turn}>{text}</text>')
    return "\n".join([*lines, "</svg>\n"])
