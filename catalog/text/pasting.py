"""Pasted text as a plain list: what encloses it, and how its items are parted.

Nothing is deleted for looking like decoration. The rules of `characters`, `prompts` and markup
each read a piece in its own place, and what none of them reads stays for a reader to refuse.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from catalog.errors import InputError
from catalog.text.characters import character_at, folded, misplaced, spelled_out, visible
from catalog.text.prompts import answer_in
from catalog.text.words import quoted

_CLOSER = {"[": "]", "(": ")", "{": "}", "⟨": "⟩", "<": ">", "|": "|"}
_QUOTES = (
    *((mark, mark) for mark in ('"""', "'''", "```", "``", '"', "'", "`", "’", "”")),
    *(("``", "''"), ("`", "'"), ("‘", "’"), ("“", "”")),
)
_NAME = (
    r"(?:np\.|numpy\.)?(array|form|class|tableau|ribbon|list|tuple|vector|permutation|composition"
    r"|partition|skewtableau|word) *(?=[({])|\\text(?:tt)?(?=\{)"
)
_ELLIPSIS = r"\.\s?\.|…"

# It fills the place of what a rule has read, so that all else stays where the user sees it.
READ = "\0"
_SPACE = r"\\[,;: ]|\\(?:q?quad|thinspace)(?![a-z])|\\hspace\{ ?\d*\.?\d+ ?[a-z]{2} ?\}"
_BRACKETS = {r"\{": "{", r"\}": "}", r"\lbrack": "[", r"\rbrack": "]", "{[}": "[", "{]}": "]"}
_BRACKET = "|".join(map(re.escape, _BRACKETS))
_MATH_CLOSER = {"$": "$", "$$": "$$", r"\(": r"\)", r"\[": r"\]"}
_QUOTE_MARKS = "'\"`‘’“”"
_THIN = r"(?:\\,|\\thinspace ?|~|[\u00a0\u2007\u2009\u202f])"
_THIN_LIST = rf"(?<![\w.^])([\d.]+)(?:{_THIN}[\d.]+)+"
_GROUPED_DIGITS = r"[1-9]\d{0,2}(?: \d{3}){1,6}(?:\.[\d ]*)?|\d*\.\d{3}(?: \d{3})* \d{1,3}\.?"


class Rule(NamedTuple):
    """A piece of markup, a pattern for it in its place, what it is read as, and its refusal."""

    piece: str
    in_place: str
    meaning: Callable[[str], str]
    refusal: str


RULES = {
    "line break": Rule(r"\\\\", "", lambda piece: piece, ""),
    "bracket": Rule(_BRACKET, "", _BRACKETS.__getitem__, ""),
    "space": Rule(_SPACE, "", lambda _: " ", ""),
    "size of a bracket": Rule(
        r"\\(?:left|right|bigg?[lr]?)(?![a-z])",
        rf"\\[a-z]+ *(?:[()\[\]|<>⟨⟩]|{_BRACKET})",
        lambda _: "",
        "starts a command that needs a bracket after it. Add the bracket, or leave it out.",
    ),
    "tie": Rule(
        "~",
        r"(?<=[^\s$])~+\s*[^\s$~]|(?<=\s)~+\s+\S",
        lambda _: " ",
        "is a space only between entries. Leave it out.",
    ),
    "empty group": Rule(r"(?<=[\w,])\{ \}(?=[-\w])", "", lambda _: " ", ""),
    "negative space": Rule(
        r"\\!",
        r"(?<![\w.,])\\!|\\!(?![\w.])|(?<=,)\\!(?!\d{3})",
        lambda _: "",
        "starts a negative space, which could join two numbers. Write a space or nothing.",
    ),
    "NumPy scalar": Rule(
        r"np\.(?:u?int|float)\d+\([\w.+-]+\)",
        r"(?<![\w.)])[^)]*\)(?!\.?\w)",
        lambda piece: piece[piece.index("(") + 1 : -1],
        "starts a NumPy number that touches another entry. Put a comma between them.",
    ),
}
_MATH = r"\$\$?|\\[()\[\]]"
_PIECES = "|".join(f"({piece})" for piece in [*(rule.piece for rule in RULES.values()), _MATH])


def _read_in_place(shown: str) -> str:
    """The text in plain characters, with prompts and markup blanked so that nothing moves."""
    return without_markup(answer_in(folded(shown), shown), shown)


def lines_of(text: str) -> list[str]:
    r"""The lines of the answer in a text, in plain lower case, and indented as they were.

    >>> lines_of("o3 = | 1 3 |\n     | 2 |\n\no3 : YoungTableau")
    ['     | 1 3 |', '     | 2 |']
    """
    lines = spelled_out(_read_in_place(visible(text)).replace(READ, "")).split("\n")
    return [line.rstrip() for line in lines if line.strip()]


def tidy(text: str) -> str:
    r"""The answer in a text, in plain lower case, with single spaces and without its quotes.

    >>> tidy(r"Out[1]: '$[2\,\,1]$'")
    '[2 1]'
    """
    return squeezed("\n".join(lines_of(text)).replace("\\\\", "\n"))


def squeezed(text: str) -> str:
    """Text without its quotes, and with each run of white space as its strongest character."""
    return _unquoted(re.sub(r"\s+", _strongest_space, text))


def _strongest_space(run: re.Match[str]) -> str:
    """The character that stands for a run of white space: a newline, else a tab, else a space."""
    return next((space for space in "\n\t" if space in run[0]), " ")


def _unquoted(text: str) -> str:
    """The text within a pair of quotes. A lone one stays: (3 1)' is not (3 1)."""
    text = text.strip()
    for opener, closer in _QUOTES:
        if text.startswith(opener) and text[len(opener) :].endswith(closer):
            inner = text[len(opener) : -len(closer)]
            if closer not in inner:
                return inner.strip()
    return text


def _without_stop(text: str) -> str:
    """The text without the one mark that ends a sentence or a tuple. An ellipsis stays."""
    if text.endswith((".", ",", ";")) and not re.search(_ELLIPSIS, text[-3:]):
        return text[:-1].rstrip()
    return text


def _inside(text: str) -> str | None:
    """The text within brackets that enclose it all, unlike those of "[1 2] [3]"."""
    if len(text) < 2 or _CLOSER.get(text[0]) != text[-1]:
        return None
    inner = text[1:-1]
    if text[0] != "|" and inner.find(text[-1]) < inner.find(text[0]):
        return None
    return inner


def _layers(text: str) -> Iterator[tuple[str | None, str]]:
    """From the outside in, the name on each wrapper and the text within it."""
    while True:
        text = _without_stop(text.strip())
        yield None, text
        name = re.match(_NAME, text)
        if (inner := _inside(text[name.end() if name else 0 :])) is not None:
            yield name[1] if name else None, inner
        elif text.startswith("word: "):
            inner = text.removeprefix("word: ")
        elif (inner := _unquoted(text)) == text:
            return
        text = inner


def names_on(text: str) -> list[str]:
    """The names on the brackets that enclose tidy text.

    >>> names_on("list(class([1, 0]))")
    ['list', 'class']
    """
    return [name for name, _ in _layers(text) if name]


def unwrap(text: str) -> str:
    """The text within its pairs of brackets and quotes, each with a name before or a stop after.

    >>> unwrap("form([2, 1,])."), unwrap("[2 1]'")
    ('2, 1', "[2 1]'")
    """
    *_, (_, innermost) = _layers(text)
    return innermost


def stray_in(original: str, readable: str) -> str:
    """A sentence on the first character within the wrappers that a pattern leaves, or "".

    >>> stray_in("[2 # 1]", "[0-9 ]")
    " The '#' at character 4 has no meaning there."
    """
    shown = visible(original)
    whole = _read_in_place(shown).replace(READ, " ")
    text = unwrap(whole)
    read = re.match(rf"(?:\\\\|{readable})*", text)
    if not read or read.end() == len(text):
        return ""
    at = whole.find(text) + read.end()
    if re.match(_ELLIPSIS, whole[at:]):
        return f" The {character_at(shown, at)} shows that it is cut short: give every entry."
    return f" The {character_at(shown, at)} has no meaning there."


def split_items(text: str) -> tuple[list[str], set[str]]:
    r"""The items of unwrapped text, and the separators between them.

    White space beside a mark belongs to the mark. An item is "" where two marks meet.

    >>> items, separators = split_items("1 3;\n2")
    >>> items, sorted(separators)
    (['1', '3', '2'], [' ', ';'])
    """
    if not text:
        return [], set()
    pieces = re.split(r"(\s?[,;&|]\s?|\s)", text)
    return pieces[::2], {mark.strip() or mark for mark in pieces[1::2]}


def grouping(original: str, text: str, what: str) -> str | None:
    r"""Refuse unwrapped text that has rows. Name any weaker sign that it is more than one list.

    >>> grouping("2,2 3,3", "2,2 3,3", "one form"), grouping("2\n1", "2\n1", "one form")
    ('mixes separators', None)
    """
    _, separators = split_items(text)
    within_lines = separators - {"\n"}
    barred_lines = re.search(r"\|\n\|", text)
    if barred_lines or (len(within_lines) > 1 and within_lines & set(";|")):
        raise InputError(
            f"{quoted(original)} has rows or groups, so it is not {what}. "
            "Give one list, with the same separator throughout."
        )
    if len(separators) > 1:
        return "runs over several lines" if "\n" in separators else "mixes separators"
    # Python wraps a long list after a comma, but then the list is in brackets.
    if "\n" in text and separators != {"\n"} and tidy(original)[-1] not in ")]}":
        return "runs over several lines"
    tie = re.fullmatch(r"[^~$\\]*?\b(\d{1,18}) ?[~～] ?(\d{1,18})[^~$\\]*", original)
    if tie and int(tie[1]) < int(tie[2]):
        return "has a ~, which could mark a range"
    return None


def without_markup(text: str, shown: str) -> str:
    r"""Folded text of the same length, with its markup read. Errors quote `shown`.

    >>> source = r"$\left[2\,1\right]$"
    >>> without_markup(source, source).replace(READ, "")
    '[2 1]'
    """
    _check_grouped_digits(text, shown)
    if not any(mark in text for mark in ("\\", "$", "~", "{", "np.")):
        return text
    rules = list(RULES.values())
    math: list[re.Match[str]] = []

    def read(piece: re.Match[str]) -> str:
        number = (piece.lastindex or 1) - 1
        if number == len(rules):
            math.append(piece)
            return READ * len(piece[0])
        rule = rules[number]
        if not re.compile(rule.in_place).match(text, piece.start()):
            raise misplaced(shown, piece.start(), rule.refusal)
        return rule.meaning(piece[0]).ljust(len(piece[0]), READ)

    result = re.sub(_PIECES, read, text)
    _check_math(math, result, shown)
    return result


def _check_math(marks: list[re.Match[str]], text: str, shown: str) -> None:
    """Refuse marks of math mode that are not in pairs, round the whole text or whole entries."""
    opens = re.compile(
        rf"(?<![^\s{READ},;&|/(\[{{=}}{_QUOTE_MARKS}])|(?<={READ}-)|(?<=--)|{READ}+\^"
    )
    closes = re.compile(rf"{READ}*(?:[\s,;&|/)\]}}{_QUOTE_MARKS}]|\\\\|\.(?!\w)|-+{READ}|$)")
    for number in range(0, len(marks), 2):
        opener, *closer = marks[number : number + 2]
        if not closer or closer[0][0] != _MATH_CLOSER.get(opener[0]):
            at, fault = opener.start(), "has no partner"
        elif not opens.match(text, opener.start()):
            at, fault = opener.start(), "stands within an entry"
        elif not closes.match(text, closer[0].end()):
            at, fault = closer[0].start(), "stands within an entry"
        else:
            continue
        raise misplaced(shown, at, f"{fault}. Put a pair round the whole, or leave it out.")


def _check_grouped_digits(text: str, shown: str) -> None:
    """Refuse a thin space before three digits, which is how print parts a number's thousands."""
    for run in re.finditer(_THIN_LIST, shown):
        in_answer = text[run.start()] != " "
        if in_answer and re.fullmatch(_GROUPED_DIGITS, re.sub(_THIN, " ", run[0])):
            raise misplaced(
                shown,
                run.end(1),
                "could part the digits of one number. Leave it out, or write a comma and a space.",
            )
