"""Charts as the content of picture files."""

from io import BytesIO

from catalog.drawing.charts import FONT_SIZE, HEIGHT, INK, WIDTH, Chart, chart_svg, mahonian_chart
from catalog.errors import InputError
from data_schema.errors import missing_extra
from queries.output.formats import PICTURE_FORMATS

_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


def plot(n: int, format: str = "svg") -> bytes:
    """Draw the Mahonian numbers as bars, stacked by class and coloured by ribbon height.

    Args:
        n: The number of variables, at most 16.
        format: "svg", or "png" or "pdf", which need the extra `plot`.

    Raises:
        InputError: N is over 16, or the format is none of those.
        CatalogError: The extra is not installed.

    >>> from cvforms import plot
    >>> plot(4)[:4]
    b'<svg'
    """
    return picture(mahonian_chart(n), format)


def picture(chart: Chart, format: str) -> bytes:
    """Return a chart as the content of an SVG, PNG or PDF file."""
    if format not in PICTURE_FORMATS:
        raise InputError(f"A chart is drawn as svg, png or pdf, not as {format!r}.")
    return chart_svg(chart).encode() if format == "svg" else _by_matplotlib(chart, format)


def _by_matplotlib(chart: Chart, format: str) -> bytes:
    """Return the content of a PNG or PDF file, with the boxes and labels of the chart's SVG."""
    try:
        from matplotlib.collections import PolyCollection
        from matplotlib.figure import Figure
    except ImportError as error:
        raise missing_extra(f"Unlike SVG, {format.upper()}", "plot") from error

    figure = Figure((WIDTH / 72, HEIGHT / 72))  # a point for each of the chart's pixels
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(HEIGHT, 0))
    axes.set_axis_off()
    corners = [[(x, y), (x + w, y), (x + w, y + h), (x, y + h)] for x, y, w, h, *_ in chart.boxes]
    colours = [box.colour for box in chart.boxes]
    axes.add_collection(
        PolyCollection(corners, facecolors=colours, linewidths=0, antialiaseds=False)
    )
    for x, y, text, anchor, angle in chart.labels:
        style = {"ha": _ALIGNMENTS[anchor], "rotation": angle, "rotation_mode": "anchor"}
        axes.text(x, y, text, style, size=FONT_SIZE, color=INK)
    content = BytesIO()
    figure.savefig(content, format=format, dpi=144, metadata={"Title": chart.title})
    return content.getvalue()
