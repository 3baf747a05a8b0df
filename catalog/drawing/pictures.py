"""Ribbons, tableaux, determinants and decoding tables as text, SVG and LaTeX."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

from catalog.text.entries import Entries, brackets, latex_form

Cell = tuple[int, int]
# A ribbon's boxes by (row, column), each with its entry or "".
Boxes = Mapping[Cell, object]

# The character at a cell's corner, by whether a line leaves it (up, down, left, right).
_CORNERS = {
    (False, False, False, False): " ",
    (False, False, False, True): "─",
    (False, False, True, False): "─",
    (False, False, True, True): "─",
    (False, True, False, False): "│",
    (False, True, False, True): "┌",
    (False, True, True, False): "┐",
    (False, True, True, True): "┬",
    (True, False, False, False): "│",
    (True, False, False, True): "└",
    (True, False, True, False): "┘",
    (True, False, True, True): "┴",
    (True, True, False, False): "│",
    (True, True, False, True): "├",
    (True, True, True, False): "┤",
    (True, True, True, True): "┼",
}
_ASCII = str.maketrans("│─┘┐┤└┌├┴┬┼▏▎▍▌▋▊▉█", "|-+++++++++...#####")
_SIDE = 32


def to_ascii(text: str) -> str:
    """Return a picture in ASCII, for terminals that cannot print box characters."""
    return text.translate(_ASCII)


def _grid(cells: Mapping[Cell, object], above: set[Cell], before: set[Cell]) -> str:
    """Return the cells as text, with a line above each in `above` and left of each in `before`.

    A cell is (row, column), with rows running down. It draws its upper-left corner and its top
    edge on one line of text, the rule, and its left edge and its content on the next. So a bottom
    or right edge belongs to the neighbour. A rule with no horizontal line is left out.

    >>> cells = {(0, 0): 1, (0, 1): 2, (0, 2): 3}
    >>> print(_grid(cells, above={(1, 0), (1, 1), (1, 2)}, before={(0, 1)}), end="")
      1 │ 2   3
    ────┴───────
    """
    everything = {*cells, *above, *before}
    rows, columns = (range(min(axis), max(axis) + 1) for axis in zip(*everything, strict=True))
    width = max(len(str(value)) for value in [" ", *cells.values()]) + 2
    lines = []
    for r in rows:
        rule = text = ""
        for c in columns:
            # The lines that leave this cell's upper-left corner.
            up, down = (r - 1, c) in before, (r, c) in before
            left, right = (r, c - 1) in above, (r, c) in above
            top_edge = "─" if right else " "
            left_edge = "│" if down else " "
            rule += _CORNERS[up, down, left, right] + top_edge * width
            text += left_edge + f"{cells.get((r, c), '')} ".rjust(width)
        if "─" in rule:
            lines.append(rule)
        lines.append(text)
    return "".join(f"{line.rstrip()}\n" for line in lines if line.strip())


def _coordinates(boxes: Boxes) -> dict[Cell, int]:
    """Return the cells that label a ribbon: row numbers to its left, column numbers below it."""
    bottom, left = next(iter(boxes))
    return {(r, left - 1): r for r, _ in boxes} | {(bottom + 1, c): c for _, c in boxes}


def ribbon_text(boxes: Boxes) -> str:
    """Return a ribbon's boxes and their coordinates, drawn as text.

    >>> print(ribbon_text({(1, 1): 3, (0, 1): 1, (0, 2): 2}), end="")
        ┌───┬───┐
      0 │ 1 │ 2 │
        ├───┼───┘
      1 │ 3 │
        └───┘
          1   2
    """
    above = {(r + down, c) for r, c in boxes for down in (0, 1)}
    before = {(r, c + right) for r, c in boxes for right in (0, 1)}
    return _grid({**boxes, **_coordinates(boxes)}, above, before)


def decoding_text(variable_blocks: Sequence[Sequence[int]], table: Sequence[Sequence[int]]) -> str:
    """Return the decoding table as text, below its variables, with the staircase under the type."""
    variables = [j for block in variable_blocks for j in block]
    cells: dict[Cell, object] = {(0, c): f"t{j}" for c, j in enumerate(variables)}
    above, before = {(1, c) for c in range(len(variables))}, set()
    starts = list(accumulate(map(len, variable_blocks), initial=0))
    for r, powers in enumerate(table, 1):
        cells |= {(r, c): power for c, power in enumerate(powers)}
        above |= {(r + 1, c) for c in range(starts[r - 1], starts[r])}
        if r > 1:
            before |= {(0, starts[r - 1]), (r, starts[r - 1])}
    return _grid(cells, above, before)


def determinant_text(form: Entries) -> str:
    """Return a form and its determinant, as text.

    >>> print(determinant_text((2, 1, 1)), end="")
              │ t1^2/2!  t2  t3 │
    [2 1 1] = │ t1       1   1  │
              │ 1        0   0  │
    """
    rows, label = _determinant(form, "t%d", "%s^%d/%d!"), f"{brackets(form)} = "
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join(
        (label if r == (len(rows) - 1) // 2 else " " * len(label))
        + f"│ {'  '.join(map(str.ljust, row, widths))} │\n"
        for r, row in enumerate(rows)
    )


def determinant_latex(form: Entries) -> str:
    """Return a form and its determinant, as an equation that needs no LaTeX package."""
    rows = " \\\\[3pt]\n".join(map(" & ".join, _determinant(form, "t_{%d}", "%s^{%d}/%d!")))
    opening = f"\\left|\\begin{{array}}{{{'c' * len(form)}}}"
    return f"$\\displaystyle {latex_form(form)} = {opening}\n{rows}\n\\end{{array}}\\right|$\n"


def _determinant(form: Entries, variable: str, power: str) -> list[list[str]]:
    """Return the rows of a form's determinant, spelled by these templates."""

    def cell(j: int, p: int) -> str:
        return power % (variable % j, p, p) if p > 1 else {1: variable % j, 0: "1"}.get(p, "0")

    return [[cell(j, entry - r) for j, entry in enumerate(form, 1)] for r in range(len(form))]


def ribbon_latex(boxes: Boxes) -> str:
    """Return a ribbon as a `ytableau` environment, for the LaTeX package of that name."""
    bottom, left = next(iter(boxes))
    lines = []
    for r in range(bottom + 1):
        columns = range(left, max(c for row, c in boxes if row == r) + 1)
        lines.append(" & ".join(str(boxes.get((r, c), r"\none")) or "{}" for c in columns))
    return "\\begin{ytableau}\n" + " \\\\\n".join(lines) + "\n\\end{ytableau}\n"


def ribbon_svg(boxes: Boxes) -> str:
    """Return a ribbon's boxes and coordinates as SVG. It reads on light and dark pages alike."""
    bottom, left = next(iter(boxes))
    width, height = _SIDE * (len(boxes) - left + 1) + 2, _SIDE * (bottom + 2) + 2
    elements = []
    for (r, c), label in {**boxes, **_coordinates(boxes)}.items():
        x, y = _SIDE * (c - left + 1), _SIDE * r + 1
        if (r, c) in boxes:
            size = f'width="{_SIDE}" height="{_SIDE}"'
            elements.append(f'<rect x="{x}" y="{y}" {size} fill="#eef3fb" stroke="#33475b"/>')
        ink = 'fill="#111"' if (r, c) in boxes else 'fill="#7a8591" font-size="12"'
        if label != "":
            elements.append(f'<text x="{x + _SIDE // 2}" y="{y + 21}" {ink}>{label}</text>')
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="16" '
        f'text-anchor="middle" role="img">\n<title>A ribbon of {len(boxes)} boxes</title>\n'
        + "\n".join(elements)
        + "\n</svg>\n"
    )
