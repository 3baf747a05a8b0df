"""What a terminal gets: a table of the first rows that fits its width, and the total."""

import textwrap
from itertools import groupby, islice

from catalog.text.words import plural
from data_schema.contents import Row
from queries.output.formats import Aligned
from queries.rows import Rows, first_of
from queries.rows.fields import TEXT_CELLS, Field

# An answer of up to _WHOLE rows is shown whole, and of a longer one the first _FIRST.
_WHOLE, _FIRST = 100, 20


def first_rows(rows: Rows, asked_for: int | None) -> tuple[list[Row], str]:
    """Return the rows to show, and a line with the total. A user's limit is honoured to 10,000."""
    whole = max(_WHOLE, min(asked_for or 0, 10_000))
    shown = list(islice(rows, whole + 1))
    if len(shown) <= whole:
        return shown, plural(len(shown), "row")
    total = f"{first_of(_FIRST, rows)}. For all, use --format or --output."
    return shown[:_FIRST], total


def terminal_table(rows: Rows, width: int, asked_for: int | None = None) -> str:
    """Return the first rows as a table of this width, and their total."""
    shown, total = first_rows(rows, asked_for)
    fields = list(rows.fields)
    above: list[Field] = []
    left_out: list[str] = []
    if rows.heading and _width(fields, shown) > width:
        above = [field for field in fields if field.name in rows.heading]
        fields = [field for field in fields if field not in above]
        while len(fields) > 2 and _width(fields, shown) > width:
            left_out.insert(0, fields.pop().name)

    table = Aligned(fields, shown)
    header = table.header + table.line(["-" * size for size in table.widths])
    sections = [
        heading + header + "".join(table.line(table.cells(row)) for row in group)
        for heading, group in groupby(shown, key=lambda row: _heading(above, row, width))
    ]
    if left_out and shown:
        total += "\n" + textwrap.fill(f"No room for {', '.join(left_out)}: see --format.", width)
    return "\n".join(sections) + total + "\n"


def _width(fields: list[Field], rows: list[Row]) -> int:
    """Return how many characters wide the table of these rows is."""
    return sum(Aligned(fields, rows).widths) + 2 * (len(fields) - 1)


def _heading(fields: list[Field], row: Row, width: int) -> str:
    """Return the lines above a group of rows, with "name = value" for each field they share."""
    lines = [""]
    for field in fields:
        item = f"{field.name} = {TEXT_CELLS[field.style](row[field.name])}"
        if lines[-1] and len(lines[-1]) + len(item) + 3 > width:
            lines.append("")
        lines[-1] += f"   {item}" if lines[-1] else item
    return "".join(f"{line}\n" for line in lines if line)
