"""A polynomial that is drawn, with powers above the line and subscripts below, as in Macaulay2."""

import re

from catalog.errors import InputError
from catalog.text.grammar.source import Piece, Source

_DIGITS = re.compile(r"[0-9 ]+")
_RULE = re.compile(r" *-{2,}[- ]*")
# A fraction bar within a line, or SymPy's mark at the end of a line that it has wrapped.
_DRAWN_MARK = re.compile(r"(?<!\S)--+(?!\S)|[↪>]$")
# Macaulay2 parts the pieces of a long answer with a rule as wide as its line.
_LONG_RULE = re.compile(r" +-{30,}")
_ONE_LINE = (
    "Print it on one line: with toString in Macaulay2, InputForm in Mathematica, "
    "string in Maxima, or print in SymPy."
)


def is_drawn(lines: list[Piece]) -> bool:
    """Whether some line is a fraction bar, or digits that belong above or below another line."""
    texts = [line.text for line in lines]
    if len(texts) < 2:
        return False
    for before, text, after in zip(["", *texts], texts, [*texts[1:], "+"], strict=False):
        is_operand = before[-1] in "+-*/=^,([{" if before else text[0] != " "
        is_operand = is_operand and after.lstrip()[0] in "+-*/)]}" and " " not in text.strip()
        if _DRAWN_MARK.search(text) or (_DIGITS.fullmatch(text) and not is_operand):
            return True
    return False


def flattened(whole: Source, lines: list[Piece], label_at: int | None) -> list[Piece]:
    """The drawing on one line. `label_at` is where Macaulay2's label stood, if there was one.

    Only below that label does a rule of dashes join two pieces. Anywhere else it divides.
    """
    drawings: list[list[Piece]] = [[]]
    for line in lines:
        if label_at is not None and line.at > label_at and _LONG_RULE.fullmatch(line.text):
            drawings.append([])
        else:
            drawings[-1].append(line)
    if not drawings[-1] or not all(drawings):
        raise whole.fault(lines[-1].at, "The answer is cut short here. Give all of it.")
    return [piece for drawing in drawings for piece in _one_line(whole, drawing)]


def _one_line(whole: Source, lines: list[Piece]) -> list[Piece]:
    """A drawing of up to three lines, rewritten as pieces of one line with ^, _ and /.

    The middle line has the letters, and the digits above and below it are scripts or fractions.
    """
    middles = [row for row, line in enumerate(lines) if not _DIGITS.fullmatch(line.text)] or [0]
    row = middles[0]
    if len(middles) > 1 or row > 1 or len(lines) > row + 2:
        raise _not_read(whole, lines)
    width = max(len(line.text) for line in lines) + 1
    texts = ["", *(line.text for line in lines), ""]
    above, middle, below = (text.ljust(width) for text in texts[row : row + 3])

    pieces = []
    for run in re.finditer(r"-+|[^ -]+| +", middle):
        at, text = lines[row].at + run.start(), run[0]
        top, bottom = above[run.start() : run.end()], below[run.start() : run.end()]
        if not (top + bottom).strip():
            pieces.append(Piece(at, text))
        elif text[0] == "-" and top.strip().isdigit() and bottom.strip().isdigit():
            pieces.append(Piece(at, f"({top.strip()}/{bottom.strip()})"))
        elif _are_scripts(run, top, bottom):
            subscript = f"_{bottom.strip()}" if bottom.strip() else ""
            pieces.append(
                Piece(at, f"{subscript}^{top.strip()} " if top.strip() else f"{subscript} ")
            )
        else:
            raise whole.fault(at, f"The lines of this polynomial do not line up. {_ONE_LINE}")
    return pieces


def _are_scripts(run: re.Match[str], top: str, bottom: str) -> bool:
    """Whether a gap in the middle line follows a factor, and the digits by it touch that factor."""
    before = run.string[run.start() - 1 : run.start()]
    follows_a_factor = run[0][0] == " " and (before.isalnum() or before == ")")
    return follows_a_factor and all(re.fullmatch(r"\d* *", digits) for digits in (top, bottom))


def _not_read(whole: Source, lines: list[Piece]) -> InputError:
    """The error for a drawn polynomial that cannot be put on one line."""
    for line in lines:
        if _RULE.fullmatch(line.text):
            at = line.at + line.text.index("-")
            return whole.fault(at, f"This line of dashes draws a ratio. {_ONE_LINE}")
    fault = "This polynomial is drawn, with fractions or wrapped over several lines."
    return whole.fault(lines[0].at, f"{fault} {_ONE_LINE}")
