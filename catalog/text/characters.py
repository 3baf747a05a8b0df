"""The characters of pasted text: which stand for plain ones, and where invisible ones may be."""

import re
import unicodedata

from catalog.errors import InputError
from catalog.text.words import quoted

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
FRACTIONS = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
# Marks of byte order, of joining and of left-to-right text. None changes what a reader sees.
INVISIBLE = "\ufeff\u200b\u200c\u200d\u200e\u202a\u202c\u202d\u2060\u2066\u2068\u2069"
ELLIPSIS = r"\.\s?\.|…"
# It fills the place of what a rule has read, so that all else stays where the user sees it.
READ = "\0"

_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212"
_LINE_BREAKS = "\r\v\f\x85\u2028\u2029"
_OTHER_TYPEFACES = ("<wide>", "<small>", "<font>")

_LOOK_ALIKES = {
    **dict.fromkeys(_DASHES + "─", "-"),
    **dict.fromkeys("⋅×∗", "*"),
    **dict.fromkeys("\u2044\u2215", "/"),
    **dict.fromkeys("\u2028\u2029", "\n"),
}


def character_at(text: str, at: int) -> str:
    r"""Return a character of a text and its place, for a message.

    >>> character_at("2$233", 1), character_at("1\n2\u00ad", 3)
    ("'$' at character 2", 'U+00AD at line 2, character 2')
    """
    name = repr(text[at]) if text[at].isprintable() else f"U+{ord(text[at]):04X}"
    lines = (text[:at] + "x").splitlines()
    line = f"line {len(lines)}, " if len(text.splitlines()) > 1 else ""
    return f"{name} at {line}character {len(lines[-1])}"


def misplaced(text: str, at: int, reason: str) -> InputError:
    """Return the error for a character. `reason` goes on from its name, and ends with the cure."""
    return InputError(f"In {quoted(text)}, {character_at(text, at)} {reason}")


def visible(text: str) -> str:
    """Return the text without its invisible marks. One within an entry is refused."""
    if text.isascii():
        return text
    if inside := re.search(rf"[\w.]([{INVISIBLE}]+)\.?\w", text):
        raise misplaced(
            text, inside.start(1), "is invisible, and could part two entries. Type the text anew."
        )
    return re.sub(f"[{INVISIBLE}]", "", text)


def folded(text: str) -> str:
    r"""Return the text in lower case, with plain spaces, dashes and typefaces, at the same length.

    >>> folded("\uff12 \u22123 A")
    '2 -3 a'
    """
    if text.isascii() and text.isprintable():
        return text.lower()
    return "".join(_folded(text, at) for at in range(len(text)))


def _folded(text: str, at: int) -> str:
    """Return the plain character for the one at this place. A misleading one is refused."""
    character = text[at]
    category = unicodedata.category(character)
    if character in "\t\n" or character in SUPERSCRIPTS:
        return character
    if character in _LINE_BREAKS:
        return "\n"
    if character in _DASHES:
        return "-"
    if category == "Zs":
        return " "
    if category in ("Cc", "Cf"):
        raise misplaced(text, at, "does not print. Type the text anew.")
    if character in FRACTIONS:
        if any(map(str.isnumeric, text[max(at - 1, 0) : at] + text[at + 1 : at + 2])):
            raise misplaced(text, at, "makes a mixed number. Write it as one fraction, like 3/2.")
    elif category in ("No", "Nl"):
        raise misplaced(text, at, "is no plain digit. Write 0 to 9, or leave it out.")
    elif unicodedata.decomposition(character).startswith(_OTHER_TYPEFACES):
        character = unicodedata.normalize("NFKC", character)
        if len(character) > 1:
            return text[at]
    return character.lower() if character.isascii() else character


def spelled_out(text: str) -> str:
    """Return the text with each exponent, fraction and ellipsis in several plain characters.

    >>> spelled_out("0¹² …")
    '0^{12} ...'
    """
    if text.isascii():
        return text
    text = re.sub(f"[{SUPERSCRIPTS}]+", r"^{\g<0>}", text)
    signs = f"[{SUPERSCRIPTS}{FRACTIONS}‥…]"
    return re.sub(signs, lambda sign: unicodedata.normalize("NFKC", sign[0]), text)


def plain_characters(text: str) -> str:
    """Return an expression with ASCII for each space, sign, and letter or digit in another font.

    Each character keeps its place. Raised, lowered and circled ones mean something else, and stay.

    >>> plain_characters("𝑡₁²\\u00a0\\u2212\\uff11")
    't₁² -1'
    """
    if text.isascii():
        return text
    return text.translate({ord(character): _plain(character) for character in set(text)})


def _plain(character: str) -> str:
    """Return the plain character that a look-alike or another typeface stands for, or itself."""
    if character in _LOOK_ALIKES:
        return _LOOK_ALIKES[character]
    if unicodedata.category(character) == "Zs":
        return " "
    kind, *codes = unicodedata.decomposition(character).split() or [""]
    return chr(int(codes[0], 16)) if kind in ("<font>", "<wide>") else character
