"""Bytes as text, however an editor saved them."""

import codecs
import io
from collections.abc import Iterable, Iterator

_MARKS = (  # longest first: the mark of UTF-32 begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
UNREADABLE = "\ufffd"
BYTE_ORDER_MARK = "\ufeff"
# What DOS and some editors leave at the end of a file.
END_MARKS = "\0\x1a"


def encoding_of(start: bytes) -> str:
    """Return the encoding that a file's first four bytes show, by a mark or by their zeros."""
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    if start[:1] == b"\0":
        return "utf-16-be"
    return "utf-16-le" if start[1:2] == b"\0" else "utf-8"


def decoded(chunks: Iterable[bytes], encoding: str) -> Iterator[str]:
    r"""Yield text as its bytes come, with \n for any line end, and UNREADABLE for bad bytes.

    >>> "".join(decoded([b"a\r", b"\nb\rcaf\xe9"], "utf-8")) == "a\nb\ncaf" + UNREADABLE
    True
    """
    characters = codecs.getincrementaldecoder(encoding)(errors="replace")
    decoder = io.IncrementalNewlineDecoder(characters, translate=True)
    for chunk in chunks:
        yield decoder.decode(chunk)
    yield decoder.decode(b"", final=True)


def decode_text(content: bytes) -> str:
    """Return the text of a file, however an editor saved it.

    Bytes of an unknown code page become U+FFFD, which SQL may have only in comments.
    """
    text = "".join(decoded([content], encoding_of(content)))
    return text.lstrip(BYTE_ORDER_MARK).rstrip(END_MARKS)
