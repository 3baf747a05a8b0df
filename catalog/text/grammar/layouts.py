"""The text that is parsed, which is put together from pieces of what the user wrote.

A polynomial may be drawn, with powers above the line and subscripts below, as in Macaulay2.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from catalog.errors import InputError
from catalog.text.characters import plain_characters
from catalog.text.words import quoted
from catalog.text.wrappers import Answer, Piece

_DIGITS = re.compile(r"[0-9 ]+")
_RULE = re.compile(r" *-{2,}[- ]*")
# A fraction bar within a line, or SymPy's mark at the end of a line that it has wrapped.
_DRAWN_MARK = re.compile(r"(?<!\S)--+(?!\S)|[↪>]$")
# Macaulay2 parts the pieces of a long answer with a rule as wide as its line.
_LONG_RULE = re.compile(r" +-{30,}")
# Macaulay2 cuts a string where its line is full, and no line of it is narrower than this.
_FULL_LINE = 40
_ONE_LINE = (
    "Print it on one line: with toString in Macaulay2, InputForm in Mathematica, "
    "string in Maxima, or print in SymPy."
)


class MappedText:
    """Text to parse, which can name a place in the `original` that the user wrote.

    `text` is the pieces joined; by default it is all of the original, in plain characters.

    >>> print(MappedText("a\\n bc", [Piece(0, "a"), Piece(3, "bc")]).fault(2, "Mend it."))
    At line 2, character 3, 'c': Mend it.
    """

    def __init__(self, original: str, pieces: Sequence[Piece] | None = None) -> None:
        self.original = original
        self._pieces = pieces or [Piece(0, plain_characters(original))]
        self.text = "".join(piece.text for piece in self._pieces)

    def line(self, at: int) -> int:
        """Return the number of the user's line that holds this index of `text`."""
        return self.original.count("\n", 0, self._origin(at)) + 1

    def fault(self, at: int, message: str) -> InputError:
        """Return the error for the character at this index of `text`."""
        origin = self._origin(at)
        place = f"character {origin - self.original.rfind(chr(10), 0, origin):,}"
        if "\n" in self.original.rstrip():
            place = f"line {self.line(at):,}, {place}"
        if rest := self.original[origin : origin + 20].partition("\n")[0].rstrip():
            place += f", {quoted(rest)}"
        return InputError(f"At {place}: {message}")

    def _origin(self, at: int) -> int:
        """Return the index in the user's text of this index of `text`."""
        starts = [0, *accumulate(len(piece.text) for piece in self._pieces[:-1])]
        place = bisect_right(starts, at) - 1
        return self._pieces[place].at + at - starts[place]


def one_text(whole: MappedText, answer: Answer) -> MappedText:
    """Return an answer's lines as one text: flat if drawn, and joined if cut or continued."""
    lines, label_at, from_macaulay2 = answer
    drawn = _is_drawn(lines)
    if lines and lines[0].at < (label_at or 0) and not drawn:
        raise whole.fault(lines[0].at, "This is no part of the answer below. Take it out.")
    if from_macaulay2 and _is_a_cut_string(lines):
        pieces = [Piece(at + _indent(line), line.lstrip()) for at, line in lines]
    elif drawn and not any(map(_is_continued, lines)):
        pieces = _flatten(whole, lines, label_at if from_macaulay2 else None)
    elif lines and _is_continued(lines[-1]):
        at = lines[-1].at + len(lines[-1].text) - 1
        raise whole.fault(at, "The text is cut short: this continues no line.")
    else:
        pieces = list(map(_with_its_ending, lines))
    return MappedText(whole.original, pieces or [Piece(0, "")])


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _is_a_cut_string(lines: list[Piece]) -> bool:
    """Return whether all lines but the last are full, with one indent and no space after it."""
    return (
        len({_indent(text) for _, text in lines}) == 1
        and all(len(text) >= _FULL_LINE for _, text in lines[:-1])
        and not any(" " in text.lstrip() or "--" in text for _, text in lines)
    )


def _is_continued(line: Piece) -> bool:
    """Return whether a line ends in a backslash that continues it. Two are LaTeX's line break."""
    return (len(line.text) - len(line.text.rstrip("\\"))) % 2 == 1


def _with_its_ending(line: Piece) -> Piece:
    """Return the line with a newline, or if it is continued, without its backslash."""
    return Piece(line.at, line.text[:-1] if _is_continued(line) else line.text + "\n")


def _is_drawn(lines: list[Piece]) -> bool:
    """Return whether a line is a fraction bar, or digits that belong above or below another."""
    texts = [line.text for line in lines]
    if len(texts) < 2:
        return False
    for before, text, after in zip(["", *texts], texts, [*texts[1:], "+"], strict=False):
        is_operand = before[-1] in "+-*/=^,([{" if before else text[0] != " "
        is_operand = is_operand and after.lstrip()[0] in "+-*/)]}" and " " not in text.strip()
        if _DRAWN_MARK.search(text) or (_DIGITS.fullmatch(text) and not is_operand):
            return True
    return False


def _flatten(whole: MappedText, lines: list[Piece], label_at: int | None) -> list[Piece]:
    """Return a drawing as pieces of one line. `label_at` is where any label of Macaulay2 stood.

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


def _one_line(whole: MappedText, lines: list[Piece]) -> list[Piece]:
    """Return a drawing of up to three lines as pieces of one line, with ^, _ and /.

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
    """Return whether a gap in the middle line follows a factor, which the digits by it touch."""
    before = run.string[run.start() - 1 : run.start()]
    follows_a_factor = run[0][0] == " " and (before.isalnum() or before == ")")
    return follows_a_factor and all(re.fullmatch(r"\d* *", digits) for digits in (top, bottom))


def _not_read(whole: MappedText, lines: list[Piece]) -> InputError:
    """Return the error for a drawn polynomial that cannot be put on one line."""
    for line in lines:
        if _RULE.fullmatch(line.text):
            at = line.at + line.text.index("-")
            return whole.fault(at, f"This line of dashes draws a ratio. {_ONE_LINE}")
    fault = "This polynomial is drawn, with fractions or wrapped over several lines."
    return whole.fault(lines[0].at, f"{fault} {_ONE_LINE}")
