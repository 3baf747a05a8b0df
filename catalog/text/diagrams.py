"""Rows of boxes as they are typed or drawn, with the padding that places each row."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from catalog.errors import InputError
from catalog.text.pasting import lines_of, split_items, squeezed
from catalog.text.words import quoted
from catalog.text.wrappers import unwrap

# The text in each place of a row, from the left. None is padding: a place without a box.
Cells = list[str | None]
Style = Literal["listed", "lines", "indented", "drawn"]

_PADDING = re.compile(r"\\?none|null|[.·•_*-]|\{\}|")
_RULE = re.compile(r"[\s|:]*[-+=─━┌┐└┘├┤┬┴┼╭╮╰╯][-+=─━┌┐└┘├┤┬┴┼╭╮╰╯\s|:]{2,}")
_ENVIRONMENT = re.compile(
    r"(?P<before>.*?)\\begin\{(?P<name>ytableau|array|[pb]?matrix)\}(?P<body>.*?)"
    r"\\end\{(?P=name)\}(?P<after>.*)",
    re.DOTALL,
)
_BETWEEN_BRACKETS = r"(?<=[\])}])\s?[,;]?\s?(?=[\[({])"
# SageMath defines a macro for its boxes in front of the array.
_SAGE_MACRO = r"\\def\\lr#1\{\\multicolumn\{1\}\{[|@{} c]*\}\{\\raisebox\{-\.3ex\}\{#1\}\}\}"
_BEFORE_DIAGRAM = (
    rf"(?:[\s({{\[]|{_SAGE_MACRO}|\\raisebox\{{-\.6ex\}}|\\ytableausetup\{{[^{{}}]*\}}"
    r"|\\begin\{[a-z]+\*?\}|\\(?:displaystyle|centering|small)\b|\\?[a-z]+(?:_\{?\w+\}?)? *:?=)*"
)
_AFTER_DIAGRAM = r"(?:[\s)}\],;]|\.(?!\s?\.)|\\end\{[a-z]+\*?\})*"
_COLUMNS = r"^(?:\[[tbc]\])?\{(?:[lcr| ]|\*\{\d+\}|[@p]\{[^{}]*\}|\{[lcr| ]+\})*\}"
_LINES_ABOVE_ROW = r"^(?:\s*\\(?:cline\{\d+-\d+\}|hline(?![a-z])))+"
_STYLE_OF_CELL = r"^\s*(?:\\lr(?=\{)|\*\([a-z]\w*\))"


@dataclass(frozen=True)
class Diagram:
    """Rows in the order in which they were given.

    The style says how much their layout means. "listed" rows are placed only if they are padded.
    "lines" are bare lines of entries, which may also be one list that was wrapped. In "indented"
    and "drawn" rows every box is in its place.
    """

    rows: list[Cells]
    style: Style


def read_diagram(original: str) -> Diagram | None:
    r"""Return the rows in a text, or None if it is a single list.

    >>> read_diagram(". 2 / 1 3")
    Diagram(rows=[[None, '2'], ['1', '3']], style='listed')
    >>> read_diagram("  2\n1 3")
    Diagram(rows=[[None, '2'], ['1', '3']], style='indented')
    """
    lines = [re.sub("[│┃]", "|", line) for line in lines_of(original)]
    source = "\n".join(lines)
    if match := _ENVIRONMENT.fullmatch(squeezed(source)):
        return _latex(match, original)
    if any(map(_RULE.fullmatch, lines)) or (len(lines) > 1 and all(map(_is_barred, lines))):
        return _boxed(lines, original)
    whole = squeezed(source.replace("\\\\", "/"))
    text = unwrap(whole)
    if "/" in text or re.search(_BETWEEN_BRACKETS, text):
        return _listed(re.split(f"/|{_BETWEEN_BRACKETS}", text.removesuffix("/")), original)
    items, separators = split_items(text)
    if len(lines) > 1 and whole.rstrip(".")[-1:] not in ")]}>" and not re.search("[;|]\n", text):
        return _lines(lines, original)
    for mark in ";|":
        if mark in separators and (len(separators) > 1 or _has_compact_row(items)):
            return _listed(text.split(mark), original)
    if any(item and _PADDING.fullmatch(item) for item in items):
        return _listed([text], original)
    return None


def _is_barred(line: str) -> bool:
    return line.lstrip().startswith("|")


def _has_compact_row(items: list[str]) -> bool:
    """Return whether an item like the 13 of "13;2" is too great to be one entry."""
    return any(re.fullmatch("[1-9]{2,35}", item) and int(item) > len(items) for item in items)


def _cell(text: str) -> str | None:
    """Return the text of a cell, or None if it is padding."""
    return None if _PADDING.fullmatch(text) else text


def _listed(texts: list[str], original: str) -> Diagram:
    """Return the diagram whose rows are these texts, each a list of entries."""
    rows = []
    for text in texts:
        items, separators = split_items(unwrap(re.sub(r"(\\none) (?=[\d\\])", r"\1&", text)))
        if len(separators) > 1 or not items:
            raise InputError(
                f"The rows of {quoted(original)} are unclear. "
                "Part the entries with spaces and the rows with /, as in '1 3 / 2'."
            )
        rows.append(items)
    # Where entries are spaced or reach 10, "12" alone in its row is one entry, not two.
    if all(len(row) == 1 and "0" not in row[0] and "none" not in row[0] for row in rows):
        rows = [list(row[0]) for row in rows]
    return Diagram([list(map(_cell, row)) for row in rows], "listed")


def _latex(match: re.Match[str], original: str) -> Diagram:
    """Return the diagram in a LaTeX environment. Other text around it is refused."""
    for side, pattern in (("before", _BEFORE_DIAGRAM), ("after", _AFTER_DIAGRAM)):
        if rest := re.sub(f"^{pattern}", "", match[side]):
            raise InputError(
                f"{quoted(original)} holds more than a diagram: {quoted(rest)} stands {side} it. "
                "Give one alone."
            )
    source = match["body"]
    if match["name"] == "array":
        source = re.sub(_COLUMNS, "", source)
    rows: list[Cells] = []
    for line in source.split("\\\\"):
        line = re.sub(
            r"\\none(?=\s*[\d\\{*]|\s+[a-z])", r"\\none&", re.sub(_LINES_ABOVE_ROW, "", line)
        )
        rows.append([_cell(unwrap(re.sub(_STYLE_OF_CELL, "", cell))) for cell in line.split("&")])
    return Diagram(rows, "drawn")


def _boxed(lines: list[str], original: str) -> Diagram:
    """Return the diagram in lines that draw boxes between bars.

    Our own drawings have row numbers to the left and column numbers below, which are dropped.
    """
    lines = [line for line in lines if not _RULE.fullmatch(line)]
    labels = [line.partition("|")[0].strip() for line in lines if "|" in line]
    if labels and labels == [str(row) for row in range(len(labels))]:
        if _numbers_the_columns(lines[-1], lines[:-1]):
            lines.pop()
        lines = [re.sub(r"^[^|]*(?=\|)", lambda label: " " * len(label[0]), x) for x in lines]
    if not lines or not all(_is_barred(line) and line.endswith("|") for line in lines):
        raise InputError(f"{quoted(original)} is not a whole diagram with an entry in each box.")
    if all(line.count("|") == 2 for line in lines):  # bars around whole rows, as in Macaulay2
        return Diagram(_aligned([line.replace("|", " ") for line in lines], original), "drawn")
    edges = _edges(lines)
    rows = []
    for line in lines:
        indent: Cells = [None for at in edges if at < line.index("|")]
        rows.append(indent + [_cell(cell.strip()) for cell in line.split("|")[1:-1]])
    return Diagram(rows, "drawn")


def _edges(lines: list[str]) -> set[int]:
    """Return the places along a line at which any of the lines has a bar."""
    return {at for line in lines for at, character in enumerate(line) if character == "|"}


def _numbers_the_columns(line: str, rows: list[str]) -> bool:
    """Return whether a line counts the columns of the rows above it."""
    if not re.fullmatch(r"(?:\s+\d{1,3})+", line):
        return False
    numbers = list(map(int, line.split()))
    return numbers == list(range(numbers[0], numbers[0] + len(_edges(rows)) - 1))


def _lines(lines: list[str], original: str) -> Diagram:
    """Return the diagram with one row on each line, in the style that its spacing suggests."""
    lines[-1] = re.sub(r"(?<=\d)\.$", "", lines[-1])
    if any(re.search(r"\S *\t", line) for line in lines):  # cells from a spreadsheet
        rows = [[_cell(cell.strip()) for cell in line.split("\t")] for line in lines]
        return Diagram(rows, "drawn" if any(None in row for row in rows) else "lines")
    listed = _listed(
        [re.sub(r"(?<![^\s])\.(?=\s|$)", "_", squeezed(x)) for x in lines], original
    ).rows
    if any(None in row for row in listed):
        return Diagram(listed, "drawn")
    if len({len(line) - len(line.lstrip()) for line in lines}) > 1:
        return Diagram(_indent(listed, lines, original), "indented")
    if any(re.search(r"\d  +\d", line) for line in lines):  # set in columns, as SageMath does
        return Diagram(listed, "drawn")
    return Diagram(listed, "lines")


def _indent(rows: list[Cells], lines: list[str], original: str) -> list[Cells]:
    """Return the rows of indented lines, each padded in front as far as it is indented."""
    if all(len(row) == len(line.strip()) for row, line in zip(rows, lines, strict=True)):
        lines = [" ".join(line) for line in lines]  # a character for each box
    elif re.match(r"\d+  \d", lines[0]) and all(re.match(r"  \d| \d\d", x) for x in lines[1:]):
        first, _, rest = lines[0].partition(" ")
        lines = [f"{first:>3} {rest}", *lines[1:]]  # SageMath's, with its first spaces trimmed
    return _aligned([re.sub("[,;&|]", " ", line) for line in lines], original)


def _aligned(lines: list[str], original: str) -> list[Cells]:
    """Return the lines' items as rows, padded in front so that what is aligned shares a column.

    Each row is placed by the item that its first one stands above, or below.
    """
    found = [list(re.finditer(r"\S+", line.expandtabs())) for line in lines]
    if not all(found):
        raise InputError(f"{quoted(original)} is not a whole diagram with an entry in each box.")
    starts = [0]
    for upper, lower in pairwise(found):
        if (place := _place_of(upper[0], lower)) is not None:
            starts.append(starts[-1] - place)
        elif (place := _place_of(lower[0], upper)) is not None:
            starts.append(starts[-1] + place)
        else:
            starts.append(starts[-1] - len(lower))  # they share no column
    rows = []
    for start, items in zip(starts, found, strict=True):
        indent: Cells = [None] * (start - min(starts))
        rows.append(indent + [_cell(item[0]) for item in items])
    return rows


def _place_of(item: re.Match[str], row: list[re.Match[str]]) -> int | None:
    """Return the place in `row` of the first item that is above or below this one, or None."""
    for place, other in enumerate(row):
        if item.start() < other.end() and other.start() < item.end():
            return place
    return None
