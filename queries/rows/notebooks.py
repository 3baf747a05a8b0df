"""The first rows of an answer, as a notebook or IPython shows them."""

from collections.abc import Sequence
from html import escape

from data_schema.contents import Row
from queries.rows.fields import TEXT_CELLS, Field


def html_table(fields: Sequence[Field], shown: list[Row], total: str, notes: Sequence[str]) -> str:
    lines = ['<table style="white-space: nowrap">']
    lines.append(_line("th", [field.name for field in fields]))
    lines += [_line("td", cells_of(fields, row)) for row in shown]
    lines.append("</table>")
    lines += [f"<p>{escape(text)}</p>" for text in (total, *notes)]
    return "\n".join(lines)


def text_table(fields: Sequence[Field], shown: list[Row], total: str, notes: Sequence[str]) -> str:
    """Return a table for IPython and SageMath in a terminal."""
    lines = [[field.name for field in fields], *(cells_of(fields, row) for row in shown)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    table = ["  ".join(map(str.ljust, cells, widths)).rstrip() for cells in lines]
    return "\n".join([*table, total, *notes])


def cells_of(fields: Sequence[Field], row: Row) -> list[str]:
    return ["" if row[name] is None else TEXT_CELLS[style](row[name]) for name, style in fields]


def _line(tag: str, cells: list[str]) -> str:
    """Return one row of an HTML table, whose cells have this tag."""
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
