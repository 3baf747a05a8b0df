"""The text that is parsed, and the way back from a place in it to what the user wrote."""

import unicodedata
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from catalog.errors import InputError
from catalog.text.words import quoted

_LOOK_ALIKES = {
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212─", "-"),
    **dict.fromkeys("⋅×∗", "*"),
    **dict.fromkeys("\u2044\u2215", "/"),
    **dict.fromkeys("\u2028\u2029", "\n"),
}


class Piece(NamedTuple):
    """Some text, and the index in the user's text of what it stands for."""

    at: int
    text: str


class Source:
    """`text` is the pieces joined; by default it is all that the user wrote, in plain characters.

    >>> print(Source("a\\n bc", [Piece(0, "a"), Piece(3, "bc")]).fault(2, "Mend it."))
    At line 2, character 3, 'c': Mend it.
    """

    def __init__(self, original: str, pieces: Sequence[Piece] | None = None) -> None:
        self.original = original
        self._pieces = pieces or [Piece(0, plain_characters(original))]
        self.text = "".join(piece.text for piece in self._pieces)

    def line(self, at: int) -> int:
        """The number of the user's line that holds this index of `text`."""
        return self.original.count("\n", 0, self._origin(at)) + 1

    def fault(self, at: int, message: str) -> InputError:
        """The error for the character at this index of `text`."""
        origin = self._origin(at)
        place = f"character {origin - self.original.rfind(chr(10), 0, origin):,}"
        if "\n" in self.original.rstrip():
            place = f"line {self.line(at):,}, {place}"
        if rest := self.original[origin : origin + 20].partition("\n")[0].rstrip():
            place += f", {quoted(rest)}"
        return InputError(f"At {place}: {message}")

    def _origin(self, at: int) -> int:
        """The place in the original text of this place in the joined pieces."""
        starts = [0, *accumulate(len(piece.text) for piece in self._pieces[:-1])]
        place = bisect_right(starts, at) - 1
        return self._pieces[place].at + at - starts[place]


def plain_characters(text: str) -> str:
    """The text with ASCII for each space, dash, and letter or digit in another font.

    Each character keeps its place. Raised, lowered and circled ones mean something else, and stay.

    >>> plain_characters("𝑡₁²\\u00a0\\u2212\\uff11")
    't₁² -1'
    """
    if text.isascii():
        return text
    return text.translate({ord(character): _plain(character) for character in set(text)})


def _plain(character: str) -> str:
    """The plain character that a look-alike or another typeface stands for, or else itself."""
    if character in _LOOK_ALIKES:
        return _LOOK_ALIKES[character]
    if unicodedata.category(character) == "Zs":
        return " "
    kind, *codes = unicodedata.decomposition(character).split() or [""]
    return chr(int(codes[0], 16)) if kind in ("<font>", "<wide>") else character
