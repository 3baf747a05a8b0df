"""Pieces of messages."""

import unicodedata


def plural(count: int, one: str, many: str | None = None) -> str:
    """Return a count with its noun.

    >>> plural(1, "row"), plural(1200, "class", "classes")
    ('1 row', '1,200 classes')
    """
    if count == 1:
        return f"1 {one}"
    return f"{count:,} {many or one + 's'}"


def a_type(value: object) -> str:
    """Return the name of a value's type, with its article.

    >>> a_type(1), a_type([])
    ('an int', 'a list')
    """
    name = type(value).__name__
    return f"{'an' if name[0].lower() in 'aeio' else 'a'} {name}"


def quoted(text: str) -> str:
    """Return a user's text in quotes, cut short for a one-line message."""
    if len(text) > 60:
        text = text[:57] + "..."
    return repr(text)


def printable_text(text: str) -> str:
    r"""Return text that cannot steer a terminal: all unprintables but line breaks are escaped.

    >>> print(printable_text("a\x1b[2Jb"))
    a\x1b[2Jb
    """
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)


def shown_width(text: str) -> int:
    """Return the number of columns that a terminal gives to a line of text, once it is printable.

    >>> shown_width("č形")
    3
    """
    if text.isascii() and text.isprintable():
        return len(text)
    spacing = (c for c in printable_text(text) if not unicodedata.combining(c))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)
