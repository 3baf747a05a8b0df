"""Weights with bars, for a terminal or a picture."""

from fractions import Fraction

from catalog.drawing.charts import Chart
from catalog.drawing.weights import Bar, block_name, text_bar, weight_chart, with_error
from data_schema.contents import Row
from queries.output.formats import Aligned
from queries.output.terminal import first_rows
from queries.rows import Rows
from queries.rows.fields import Field

_LONGEST_FRACTION = 15


def bar_table(weights: Rows, width: int) -> str:
    """The first weights, rounded if they are long, each with a bar that fills the line at 1."""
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


def bar_chart(weights: Rows) -> Chart:
    def bar(row: Row) -> Bar:
        name = block_name(row["irreps"], row.get("spin"))
        return Bar(name, float(Fraction(row["weight"])), row.get("error"))

    return weight_chart(list(map(bar, weights)))


def short_weight(row: Row) -> str:
    """A weight with its error, or as its exact fraction if that is short, or to six digits."""
    weight = row["weight"]
    if "error" in row:
        return with_error(weight, row["error"])
    if isinstance(weight, str) and len(weight) <= _LONGEST_FRACTION:
        return weight
    return f"{float(Fraction(weight)):.6g}"
