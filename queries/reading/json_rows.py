"""JSON as it comes: an array of rows, a single row, or one row a line."""

import json
import re
from collections.abc import Iterator

from queries.reading.records import LONGEST_LINE, NamedRows, UserRow, UserTable, typed_cells
from queries.reading.text import BYTE_ORDER_MARK, END_MARKS

# Neither [2, 2, 3, 3] nor {2, 2, 3, 3} starts so: those are lines of plain text.
_START = re.compile(r"""\[\s*[\[\]{"]|\{\s*["'}]""")
# Comments, and the fence of a Markdown block.
_REMARKS = re.compile(r"(?:\s*(?://.*|```\w*[ \t]*$))*", re.MULTILINE)
# Files that were joined end to end have a byte-order mark between two values.
_NOT_SPACE = re.compile(rf"[^\s{BYTE_ORDER_MARK}]")
# Decimals keep their digits. An object becomes a tuple of pairs, so that a repeated key shows.
_DECODER = json.JSONDecoder(parse_float=str, parse_constant=str, object_pairs_hook=tuple)


def is_json(start: str) -> bool | None:
    """Return whether a text that starts so is JSON; None if more of it is needed to tell."""
    rest = _REMARKS.sub("", start.lstrip(BYTE_ORDER_MARK), count=1).strip()
    if rest in ("", "[", "{", "/", "`", "``"):
        return None
    return _START.match(rest) is not None


def json_records(table: UserTable, chunks: Iterator[str]) -> Iterator[UserRow]:
    rows = NamedRows(table)
    for at, item in _items(_Scanner(table, chunks)):
        if isinstance(item, tuple):
            values = rows.wanted(at, [key for key, _ in item], [value for _, value in item])
        elif table.headerless and len(table.headerless.columns) == 1:
            values = {table.headerless.columns[0]: item}
        else:
            keys_wanted = " and ".join(f"`{column}`" for column in table.required)
            raise table.error(
                at, table.with_alternative(f"Give each row as a JSON object with {keys_wanted}.")
            )
        yield table.record(at, typed_cells(table, at, values))


class _Scanner:
    """Reads JSON values from text that comes in chunks, and holds little more than one value."""

    def __init__(self, table: UserTable, chunks: Iterator[str]) -> None:
        self.table, self.line = table, 1
        self._chunks, self._text, self._at = chunks, "", 0

    def peek(self) -> str:
        """Return the next character that is in no space and no remark, or "" at the end."""
        while (character := self._next_character()) in ("/", "`"):
            while self._text.find("\n", self._at) < 0 and self._read_more():
                pass
            line = self._text[self._at :].partition("\n")[0]
            if not _REMARKS.fullmatch(line):
                break
            self._move(self._at + len(line))
        return character

    def _next_character(self) -> str:
        """Return the next character that is not white space, or "" at the end. It stays unread."""
        while not (found := _NOT_SPACE.search(self._text, self._at)):
            self._move(len(self._text))
            if not self._read_more():
                return ""
        self._move(found.start())
        return found[0]

    def take(self, character: str) -> bool:
        """Pass over this character, if it is the next."""
        if self.peek() != character:
            return False
        self._at += 1
        return True

    def value(self) -> tuple[int, object]:
        """Return the line on which the next value starts, and that value."""
        self.peek()
        line = self.line
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                # No token spans lines, so a fault in a whole line is not mended by more text.
                if self._text.find("\n", error.pos) < 0 and self._read_more():
                    continue
                self._move(error.pos)
                raise self.invalid(error.msg) from None
            except (RecursionError, ValueError):
                raise self.invalid("nested too deeply, or a number is too long") from None
            if end == len(self._text) and isinstance(value, int) and self._read_more():
                continue  # more digits may follow
            self._move(end)
            return line, value

    def invalid(self, why: str) -> Exception:
        return self.table.error(
            self.line, f"It is not valid JSON ({why}). Mend it, or write the file again."
        )

    def _move(self, to: int) -> None:
        """Go forward to a place in the text, counting the lines that are passed."""
        self.line += self._text.count("\n", self._at, to)
        self._at = to

    def _read_more(self) -> bool:
        """Append a chunk and drop the text already passed. Return False if there is none."""
        if len(self._text) - self._at > LONGEST_LINE:
            raise self.invalid(f"no row ends within {LONGEST_LINE:,} characters")
        chunk = next(self._chunks, None)
        if chunk is None:
            return False
        self._text, self._at = self._text[self._at :] + chunk, 0
        return True


def _items(scanner: _Scanner) -> Iterator[tuple[int, object]]:
    """Yield each row with its line number: the items of an outer array, and lone values."""
    while scanner.peek() not in ("", *END_MARKS):
        if not scanner.take("["):
            yield scanner.value()
            scanner.take(",")
            continue
        while not scanner.take("]"):
            yield scanner.value()
            if not scanner.take(",") and scanner.peek() != "]":
                raise scanner.invalid("a comma or the closing ] is missing")
    while any(map(scanner.take, END_MARKS)):
        pass
    if scanner.peek():
        raise scanner.invalid("text follows a control character that marks the end of a file")
