"""What a terminal gets: a table of the first rows that fits its width, and the total."""

import textwrap
from itertools import groupby, zip_longest

from catalog.text.words import printable_text, shown_width
from data_schema.contents import Row
from queries.output.formats import Aligned
from queries.rows import Rows, first_look
from queries.rows.fields import TEXT_CELLS, Field

# An answer of up to this many rows is shown whole.
_WHOLE = 100
_NARROWEST_TEXT, _MOST_LINES, _CUT = 20, 12, "..."
# How to see all the rows, and all the columns: on the command line, and at the prompt of `sql`.
_CURES = {
    False: ("--format or --output", "--columns or --format record"),
    True: (".mode csv or .once FILE", ".mode record, or ask for fewer columns"),
}


def first_rows(
    rows: Rows, asked_for: int | None, for_all: str = "--format or --output"
) -> tuple[list[Row], str]:
    """Return the rows to show, and a line with the total. A user's limit is honoured to 10,000."""
    whole = max(_WHOLE, min(asked_for or 0, 10_000))
    return first_look(rows, whole, f". For all, use {for_all}.")


def terminal_table(
    rows: Rows, width: int, asked_for: int | None = None, *, at_prompt: bool = False
) -> str:
    """Return the first rows as a table of this width, and their total.

    To fit, it sets shared columns above the rows, wraps text, and then leaves the last columns out.
    """
    for_all, for_wide = _CURES[at_prompt]
    shown, total = first_rows(rows, asked_for, for_all)
    fields = list(rows.fields)
    above: list[Field] = []
    if _width(Aligned(fields, shown).widths) > width:
        above = [field for field in fields if field.name in rows.heading]
        fields = [field for field in fields if field not in above]
    widths = _fitted_widths(Aligned(fields, shown), shown, width)
    table, left_out = Aligned(fields[: len(widths)], shown), fields[len(widths) :]

    header = _lines(table, widths, table.names) + _lines(table, widths, ["-" * w for w in widths])
    sections = [
        heading + header + "".join(_lines(table, widths, table.cells(row)) for row in group)
        for heading, group in groupby(shown, key=lambda row: _heading(above, row, width))
    ]
    remarks = [total]
    if left_out and shown:
        names = ", ".join(printable_text(field.name) for field in left_out)
        remarks.append(f"No room for {names}: use {for_wide}.")
    cells = (pair for row in shown for pair in zip(table.cells(row), widths, strict=True))
    if any(len(_wrapped(cell, room)) > _MOST_LINES for cell, room in cells):
        remarks.append(f"A cell that ends in {_CUT} is cut short: use {for_all}.")
    wrapped = (textwrap.fill(remark, width, break_on_hyphens=False) for remark in remarks)
    return "\n".join(sections) + "".join(f"{remark}\n" for remark in wrapped)


def _width(widths: list[int]) -> int:
    return sum(widths) + 2 * (len(widths) - 1)


def _fitted_widths(table: Aligned, rows: list[Row], width: int) -> list[int]:
    """Return the widths of as many of the first columns as there is room for, and at least two."""
    wanted, widths = [], []
    for field, cells in zip(
        table.fields, zip(table.names, *map(table.cells, rows), strict=True), strict=True
    ):
        wanted.append(max(1, *map(shown_width, cells)))
        longest_word = max(shown_width(word) for cell in cells for word in cell.split(" "))
        least = max(_NARROWEST_TEXT, min(longest_word, 2 * _NARROWEST_TEXT))
        widths.append(min(wanted[-1], least) if field.style in ("sql", "text") else wanted[-1])
    while len(widths) > 2 and _width(widths) > width:
        widths.pop()
    while _width(widths) > width and max(widths) > 2:
        widths[widths.index(max(widths))] -= 1
    # Spare room goes to the narrowest column that is still wrapped.
    while _width(widths) < width and (short := [i for i, w in enumerate(widths) if w < wanted[i]]):
        widths[min(short, key=widths.__getitem__)] += 1
    return widths


def _wrapped(cell: str, width: int) -> list[str]:
    """Return the lines of a cell; of a very long one, only more than are shown."""
    if shown_width(cell := cell[: (_MOST_LINES + 2) * (width + 1)]) <= width:
        return [cell]
    room = width if shown_width(cell) <= len(cell) else max(width // 2, 1)  # for wide characters
    return textwrap.wrap(cell, room, break_on_hyphens=False) or [""]


def _lines(table: Aligned, widths: list[int], cells: list[str]) -> str:
    """Return the lines of one row, with each cell wrapped to its width."""
    columns = []
    for cell, width in zip(cells, widths, strict=True):
        lines = _wrapped(cell, width)
        columns.append([*lines[: _MOST_LINES - 1], _CUT] if len(lines) > _MOST_LINES else lines)
    text = ""
    for parts in zip_longest(*columns, fillvalue=""):
        padded = []
        for part, width, flush_right in zip(parts, widths, table.flush_right, strict=True):
            padding = " " * (width - shown_width(part))
            padded.append(padding + part if flush_right else part + padding)
        text += "  ".join(padded).rstrip(" ") + "\n"
    return text


def _heading(fields: list[Field], row: Row, width: int) -> str:
    """Return the lines above a group of rows, with "name = value" for each field they share."""
    lines = [""]
    for field in fields:
        item = f"{field.name} = {TEXT_CELLS[field.style](row[field.name])}"
        if lines[-1] and len(lines[-1]) + len(item) + 3 > width:
            lines.append("")
        lines[-1] += f"   {item}" if lines[-1] else item
    wrapped = (textwrap.fill(line, width, subsequent_indent="  ") for line in lines if line)
    return "".join(f"{line}\n" for line in wrapped)
