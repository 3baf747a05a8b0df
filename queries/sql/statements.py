"""A script cut into statements, each with its kind and the SELECT inside it."""

import re
from dataclasses import dataclass, replace
from itertools import groupby, pairwise, takewhile
from pathlib import Path
from typing import Literal

from catalog.errors import InputError, for_caller
from data_schema.runtime.paths import user_path
from queries.reading.text import decode_text
from queries.sql.tokens import (
    UNCLOSED,
    Token,
    caret_lines,
    identifier,
    line_number,
    tokens_of,
    unquoted,
)

Verb = Literal["query", "explain", "create", "drop", "dot"]
Kind = Literal["view", "table", "macro", "macro table", "variable"]

# Each is matched against a statement's words, with a space after each word.
_CREATE = re.compile(
    r"CREATE (OR REPLACE )?(?:TEMP |TEMPORARY )?(MACRO|FUNCTION|VIEW|TABLE) (IF NOT EXISTS )?"
    r"|SET VARIABLE "
)
_DROP = re.compile(r"DROP (MACRO TABLE|MACRO|FUNCTION|VIEW|TABLE) (IF EXISTS )?|RESET VARIABLE ")
_EXPLAIN = re.compile(r"EXPLAIN (ANALY[SZ]E |\( (ANALY[SZ]E |FORMAT \w+ |, )+\) )?")
_KINDS: dict[str | None, Kind] = {
    "VIEW": "view",
    "TABLE": "table",
    "MACRO": "macro",
    "FUNCTION": "macro",
    "MACRO TABLE": "macro table",
    None: "variable",
}


@dataclass(frozen=True)
class Statement:
    """One statement, which lies from `start` to `end` in a script that came from `file`."""

    script: str
    start: int
    end: int
    file: str | None
    verb: Verb = "query"
    # The SELECT that the guard judges. For an expression, it is a SELECT of that.
    query: str = ""
    # What is run in front of the query; of a DROP, all that follows the kind.
    head: str = ""
    # What is created or dropped. Of a dot command, `name` is the command and `query` its argument.
    kind: Kind = "view"
    name: str = ""
    # The parameters of a macro, or the names that a view or a table gives its columns.
    names: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return self.script[self.start : self.end]

    @property
    def runs_later(self) -> bool:
        """Whether it makes a view or a macro, whose query runs only when that is used."""
        return self.verb == "create" and self.kind not in ("table", "variable")

    def line(self, place: int = 0) -> str:
        """Return words such as "2 of a.sql", for the line of a place in the statement."""
        number = line_number(self.script, self.start + place)
        return f"{number} of {self.file}" if self.file else str(number)

    def pointer(self, place: int = 0) -> str:
        """Return the user's line, and below it a caret at a place in the statement."""
        return caret_lines(self.script, self.start + place, f"LINE {self.line(place)}: ")

    def error(self, message: str, place: int = 0) -> InputError:
        return InputError(f"{message}\n{self.pointer(place)}")

    def place_of(self, ran: str, place: int) -> int | None:
        """Return where the user typed the token that starts at a place in `ran`, or None.

        `ran` is a text that was made from this statement.
        """
        word = next((token.word for token in tokens_of(ran) if token.start == place), None)
        text = self.text

        def likeness(start: int) -> int:
            before = _common_length(text[:start][::-1], ran[:place][::-1])
            return before + _common_length(text[start:], ran[place:])

        return max((t.start for t in tokens_of(text) if t.word == word), key=likeness, default=None)


def _common_length(one: str, other: str) -> int:
    """Return the number of characters that two texts begin with alike."""
    return len(list(takewhile(bool, map(str.__eq__, one, other))))


def statements_of(
    script: str, file: str | None = None, reading: tuple[Path, ...] = ()
) -> list[Statement]:
    """Return the statements of a script, with those of its file in place of each `.read`."""
    check_characters(script)
    statements = []
    for is_end, group in groupby(tokens_of(script), lambda token: token.word == ";"):
        if is_end:
            continue
        tokens = list(group)
        statement = _classified(Statement(script, tokens[0].start, tokens[-1].end, file), tokens)
        if (statement.verb, statement.name) != ("dot", "read"):
            statements.append(statement)
        elif not statement.query:
            raise statement.error(".read needs a file: .read queries.sql.")
        elif (path := user_path(statement.query).resolve()) in reading:
            raise statement.error(f"{statement.query} reads itself. Leave this .read out.")
        else:
            text = read_script(statement.query)
            statements += statements_of(text, statement.query, (*reading, path))
    return statements


def read_script(file: str) -> str:
    try:
        return decode_text(user_path(file).read_bytes())
    except OSError as error:
        raise InputError(f"Cannot read {file}: {error.strerror}. Check its path.") from error


def check_characters(text: str) -> None:
    """Refuse SQL that DuckDB would not read whole."""
    if re.search("[\ud800-\udfff]", text):
        raise InputError("The SQL holds bytes that are not UTF-8. Save it as UTF-8.")
    if control := re.search("[\0\x1b]", text):  # DuckDB would drop all that follows a NUL
        line = line_number(text, control.start())
        what = "a NUL character" if control[0] == "\0" else "a terminal's colour code"
        raise InputError(f"The SQL has {what} on line {line}. Save it again as plain text.")


def read_only_message() -> str:
    saving = for_caller(terminal="use --output or .once", python="write the table that it gives")
    return (
        "SQL here is read-only. It takes queries, EXPLAIN, SET VARIABLE, and CREATE … AS or DROP "
        f"of a macro, view or table of your own. To save rows, {saving}."
    )


def _classified(plain: Statement, tokens: list[Token]) -> Statement:
    """Return the statement with its verb and its parts. What is none of the others is a query."""
    if tokens[-1].word == UNCLOSED:
        place = tokens[-1].start - plain.start
        raise plain.error(
            f"The SQL has an error on line {plain.line(place)}: this is never closed.", place
        )
    if command := re.fullmatch(r"\.(\S*)\s*(.*?)\s*(?:\s--\s.*)?", plain.text):
        return replace(plain, verb="dot", name=command[1].lower(), query=unquoted(command[2]))
    words = "".join(f"{token.word.replace(' ', '_')} " for token in tokens)
    match = _CREATE.match(words) or _DROP.match(words) or _EXPLAIN.match(words)
    if not match or not (rest := tokens[match[0].count(" ") :]):
        return replace(plain, query=plain.text)
    if match.re is _EXPLAIN:
        query = plain.script[rest[0].start : plain.end]
        return replace(plain, verb="explain", head=match[0], query=query)
    name = unquoted(plain.script[rest[0].start : rest[0].end])
    if [token.word for token in rest[1:2]] == ["."]:
        place = rest[0].start - plain.start
        raise plain.error("Give a plain name, with no schema in front of it.", place)
    if match.re is _CREATE:
        return _definition(replace(plain, kind=_KINDS[match[2]], name=name), match, rest[1:])
    if rest[1:]:
        raise plain.error("Drop one name, with nothing after it.", rest[1].start - plain.start)
    head = f"{match[2] or ''}{identifier(name)}"
    return replace(plain, verb="drop", kind=_KINDS[match[1]], name=name, head=head)


def _definition(named: Statement, match: re.Match[str], rest: list[Token]) -> Statement:
    """Return a CREATE or a SET VARIABLE with its parts, given the tokens after its name.

    TEMP is left out of the head: a temporary thing would be hidden from our cursors.
    """
    script, kind = named.script, named.kind
    links = ("=", "TO") if kind == "variable" else ("AS",)
    at = next((i for i, t in enumerate(rest) if t.word in links and not t.depth), len(rest))
    listed, body = rest[:at], rest[at + 1 :]
    if kind == "macro" and [token.word for token in body[:1]] == ["TABLE"]:
        kind, body = "macro table", body[1:]
    # Before the AS, one list in brackets may stand, and the guard does not see into it.
    outer = [token.word for token in listed if not token.depth]
    if (
        not body
        or outer not in ([], ["(", ")"])
        or any(t.word in ("SELECT", "FROM") for t in listed)
    ):
        return replace(named, query=named.text)
    query = script[body[0].start : named.end]
    if kind == "variable":
        return replace(named, verb="create", query=f"SELECT ({query})")
    names = tuple(
        unquoted(script[token.start : token.end]).lower()
        for before, token in pairwise(listed)
        if before.word in ("(", ",") and token.depth == 1
    )
    head = (
        f"CREATE {match[1] or ''}{match[2]} {match[3] or ''}{identifier(named.name)}"
        + (script[listed[0].start : listed[-1].end] if listed else "")
        + (" AS TABLE " if kind == "macro table" else " AS ")
    )
    query = f"SELECT {query}" if kind == "macro" else query
    return replace(named, verb="create", kind=kind, head=head, query=query, names=names)
