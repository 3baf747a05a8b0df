"""SQL text cut into tokens, and the place of an error in it.

DuckDB gives a parse tree of a SELECT only, so the other statements are told apart by their tokens.
No promise rests on these: DuckDB's own parser judges every text before it runs.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.text.words import shown_width

UNCLOSED = "unclosed"

_TOKEN = re.compile(
    r"""(?P<space>[\s\ufeff\u200b-\u200d\u2060]+|--[^\n\r]*)
    | (?P<comment>/\*)
    | [eE]'(?:[^'\\]|\\.|'')*+' | '(?:[^']|'')*+' | "(?:[^"]|"")*+"
    | (?P<tag>\$(?:[^\W\d]\w*)?\$).*?(?P=tag)
    | (?P<unclosed>(?:[eE]?'|"|\$(?:[^\W\d]\w*)?\$).*)
    | [$?]?\w[\w$]* | .""",
    re.VERBOSE | re.DOTALL,
)
_DOT_COMMAND = re.compile(r"""\.(?!\d)(?:'[^'\n\r]*'|"[^"\n\r]*"|[^;\n\r])*""")
_COMMENT_MARK = re.compile(r"/\*|\*/")
_EXCERPT = 68


class Token(NamedTuple):
    """A word, a sign, quoted text or a whole dot command, inside `depth` brackets.

    `word` is its text in capitals; or UNCLOSED, for a quote or a comment that has no end.
    """

    word: str
    start: int
    end: int
    depth: int


def tokens_of(text: str) -> Iterator[Token]:
    """Yield the tokens of a text. A dot command is followed by an empty semicolon.

    >>> [token.word for token in tokens_of(".mode csv\\nselect ';' /* ; */; -- ;")]
    ['.MODE CSV', ';', 'SELECT', "';'", ';']
    """
    place, depth, at_start = 0, 0, True
    while match := _TOKEN.match(text, place):
        start, place, word = match.start(), match.end(), match[0].upper()
        if match["comment"] and (end := _end_of_comment(text, start)):
            place = end
        elif match["comment"] or match["unclosed"]:
            yield Token(UNCLOSED, start, len(text), depth)
            return
        elif at_start and (command := _DOT_COMMAND.match(text, start)):
            place = command.end()
            yield Token(command[0].upper(), start, place, 0)
            yield Token(";", place, place, 0)
        elif not match["space"]:
            depth -= word in (")", "]", "}")
            yield Token(word, start, place, depth)
            at_start = word == ";"
            depth = 0 if at_start else depth + (word in ("(", "[", "{"))


def _end_of_comment(text: str, start: int) -> int | None:
    """Return the place after the comment that opens at `start`, or None. Comments nest."""
    depth = 0
    for mark in _COMMENT_MARK.finditer(text, start):
        depth += 1 if mark[0] == "/*" else -1
        if not depth:
            return mark.end()
    return None


def is_complete(text: str) -> bool:
    """Return whether every statement of a text has its end."""
    return [token.word for token in tokens_of(text)][-1:] in ([], [";"])


def identifier(name: str) -> str:
    """Return a name in double quotes, as SQL takes it."""
    return '"' + name.replace('"', '""') + '"'


def unquoted(text: str) -> str:
    """Return a name or a string without its quotes, if it has any."""
    if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"":
        return text[1:-1].replace(text[0] * 2, text[0])
    return text


def line_number(text: str, place: int) -> int:
    return len(re.findall(r"\r\n?|\n", text[:place])) + 1


def caret_lines(text: str, place: int, label: str) -> str:
    """Return the line of a place after a label, and a caret below. A long line is cut to fit.

    >>> print(caret_lines("FROM forms\\nWHERE klass = '0'", 17, "LINE 2: "))
    LINE 2: WHERE klass = '0'
                  ^
    """
    before = re.split(r"[\r\n]", text[:place])[-1].replace("\t", " ")
    after = re.split(r"[\r\n]", text[place:])[0].replace("\t", " ")
    room = max(_EXCERPT + len("LINE 1: ") - len(label), 30)
    if len(before) > (most := max(room // 2, room - len(after))):
        before = "..." + before[3 - most :]
    if len(after) > (most := room - len(before)):
        after = after[: most - 3] + "..."
    return f"{label}{before}{after}\n{' ' * shown_width(label + before)}^"
