"""Notes on a query whose comparisons cannot mean what their writer meant.

SQL answers such a query without complaint, with no rows or with the wrong ones. A note never
refuses a query, because the writer may know better.
"""

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from operator import eq, ge, gt, le, lt, ne
from typing import Any, get_args

from catalog.classes import Class
from catalog.errors import InputError
from catalog.forms import Form, Kind
from catalog.tableaux import Tableau, parse_type
from catalog.text.entries import DIGITS, Entries, brackets, compact, from_compact, parse_entries
from catalog.text.words import quoted
from data_schema.manifest import Manifest
from data_schema.tables import SHAPES, SHAPES_REACH
from queries.sql.lineage import Comparison, Lineage, is_number

# The columns that hold codes, each with what refuses entries that it cannot hold.
_CODES: dict[str | None, Callable[[Entries], object]] = {
    **dict.fromkeys(("form", "forms", "sorted_form"), Form),
    **dict.fromkeys(("class", "complement_class"), Class),
    "type": parse_type,
    "tableau": Tableau,
}
# The columns that hold lists of integers, each with whether such a list adds up to N.
_LISTS: dict[str | None, bool] = {
    **dict.fromkeys(("irrep", "composition"), True),
    **dict.fromkeys(("degrees", "descents", "excess_partition"), False),
    **dict.fromkeys(("outer_shape", "inner_shape"), False),
}
_PARTITIONS = ("irrep", "excess_partition", "outer_shape", "inner_shape")
_HOLDS = {"=": eq, "<>": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
_RULE = "in SQL each entry is one character"
_CODE = re.compile("[0-9a-z]*")
_BRACKET = r"\[(0|\d\d?( \d\d?)+)\]"
_CODE_OF = "The macro code_of turns [3 2 3 3] into '3233': join ON f.form = code_of(x.form)."


def code_notes(lineage: Lineage) -> tuple[str, ...]:
    """Return a note on the first value that does not fit, for each comparison that has one."""
    on_n = [c for c in lineage.comparisons if c.ours.column == "n" and _integers(c)]
    notes = []
    for comparison in lineage.comparisons:
        bounds = [bound for bound in on_n if bound.holds_with(comparison)]
        found = (_note(comparison, value, bounds) for value in _values(comparison))
        notes.append(next(filter(None, found), None))
        if comparison.ours.column in _CODES and comparison.other.column == "bracket":
            notes.append("What bracket gives is for people, and is no stored code. Leave it out.")
    return tuple(dict.fromkeys(filter(None, notes)))[:3]


def reach_notes(lineage: Lineage, manifest: Manifest) -> Iterator[str]:
    """Yield the notes on a query that asks for more than is built, or mixes shapes' dimensions."""
    ours = [c for c in lineage.comparisons if c.ours.source]
    if lineage.views and _highest_asked(ours) > manifest.max_n:
        yield f"This catalog stops at N = {manifest.max_n}; higher N are not built."
    if SHAPES.name not in lineage.views.values():
        return
    reaches = {dim: max(n, manifest.shapes_to) for dim, n in SHAPES_REACH.items()}
    on_dim = [c for c in ours if (c.ours.column, c.operator) == ("dim", "=")]
    asked = [(dim, list(filter(c.may_hold_with, ours))) for c in on_dim for dim in _integers(c)]
    asked = asked or [(dim, ours) for dim in reaches]
    if any(max(_highest_asked(beside), 1) > reaches.get(dim, 0) for dim, beside in asked):
        reach = " and ".join(f"d = {dim} up to N = {n}" for dim, n in reaches.items())
        yield f"The table shapes holds only {reach}; `cvforms shapes` counts the others."
    # The lists `degrees` and `forms` have an item for each dimension, and so tell them apart too.
    apart = {number for number, column in lineage.used if column in ("dim", "degrees", "forms")}
    asked_n = [n for c in ours if (c.ours.column, c.operator) == ("n", "=") for n in _integers(c)]
    has_both = min(asked_n, default=1) <= min(reaches.values())
    if has_both and any(v == SHAPES.name and at not in apart for at, v in lineage.views.items()):
        yield (
            "This query reads shapes and never names dim, so it takes d = 2 and d = 3 together. "
            "Filter on dim, or group by it."
        )


def _values(comparison: Comparison) -> tuple[Any, ...]:
    """Return the values that a column is compared with. For a list of forms, those are forms."""
    whole_list = comparison.ours.is_list and comparison.ours.column in _CODES
    return (comparison.other.item() if whole_list else comparison.other).values


def _sizes(comparison: Comparison) -> Iterator[int]:
    """Yield the N of each code, irrep or composition that a column is compared with."""
    ours = comparison.ours
    for value in _values(comparison):
        if ours.column in _CODES and isinstance(value, str) and _CODE.fullmatch(value):
            yield len(value)
        elif _LISTS.get(ours.column) and _compares_whole_lists(comparison):
            yield sum(_integer_list(value) or ())


def _compares_whole_lists(comparison: Comparison) -> bool:
    return comparison.ours.is_list and not (comparison.ours.is_part or comparison.other.is_part)


def _integer_list(value: Any) -> list[int] | None:
    """Return the list of integers that a value is, or that DuckDB casts it to; or None."""
    if isinstance(value, str) and re.fullmatch(r"\s*\[\s*(\d+\s*(,\s*\d+\s*)*)?\]\s*", value):
        return list(map(int, re.findall(r"\d{1,40}", value)))
    return value if isinstance(value, list) and all(isinstance(v, int) for v in value) else None


def _integers(comparison: Comparison) -> list[int]:
    """Return the whole numbers that a column is compared with, in quotes or not."""
    found = (re.fullmatch(r"([0-9]{1,9})(\.0+)?", str(v)) for v in comparison.other.values)
    return [int(number[1]) for number in found if number]


def _highest_asked(comparisons: list[Comparison]) -> float:
    """Return the highest N that these ask of any table: by `n`, or by the size of a value."""
    sizes = [n for c in comparisons if c.operator in ("=", "ARGUMENT") for n in _sizes(c)]
    on_n = [c for c in comparisons if c.ours.column == "n"]
    tables = {c.ours.source[0] for c in on_n}
    tops = [_highest_n([c for c in on_n if c.ours.source[0] == table]) for table in tables]
    return max([0, *sizes, *tops])


def _highest_n(on_n: list[Comparison]) -> float:
    """Return the highest N that these ask for: 0 if they ask for none, infinity if n has no top."""
    bounds = [(c.operator, n) for c in on_n if c.operator in _HOLDS for n in _integers(c)]
    bounds = [(operator, n) for operator, n in bounds if operator != "<>"]
    if bounds and all(operator in (">", ">=") for operator, _ in bounds):
        return float("inf")
    return max((n + {"<": -1, ">": 1}.get(operator, 0) for operator, n in bounds), default=0)


def _note(comparison: Comparison, value: Any, bounds: list[Comparison]) -> str | None:
    """Return the note on one value that a column is compared with, if it needs one."""
    column, is_exact = comparison.ours.column, comparison.operator in ("=", "<>")
    if (comparison.ours.is_part and not comparison.ours.is_list) or comparison.operator == "LIKE":
        return _pattern_note(value) if column in _CODES and isinstance(value, str) else None
    if comparison.operator == "ARGUMENT" and comparison.other.is_list:
        return None
    if column in _CODES and is_number(value):
        return _number_note(comparison, value)
    if column in _CODES and isinstance(value, list):
        return _spelling_note(comparison, str(value))
    if column in _CODES and isinstance(value, str) and value:
        if not _CODE.fullmatch(value):
            return _spelling_note(comparison, value)
        if is_exact and not comparison.other.read_from:
            return _size_note(value, "has {} entries", len(value), bounds) or _misfit(column, value)
    elif column in _LISTS and _compares_whole_lists(comparison) and is_exact:
        return _list_note(column, value, bounds)
    elif isinstance(value, str) and is_exact:
        return _text_note(column, value)
    return None


def _pattern_note(text: str) -> str | None:
    """Return the note on a text that is sought within a code."""
    if re.search(r"[\[\](), ]", text):
        return f"{quoted(text)} matches no row: {_RULE}, as in '2233'."
    if re.search("[*?]", text):
        return f"{quoted(text)} matches no row: the wildcards of LIKE are % and _."
    return None


def _number_note(comparison: Comparison, number: Any) -> str | None:
    """Return the note on a code that is compared with a number, which has no leading zeros."""
    other, digits = comparison.other, str(number)
    if other.as_text:
        is_type = comparison.ours.column == "type" and comparison.operator != "ARGUMENT"
        may_have_lost_zeros = other.read_from and is_type
        if not may_have_lost_zeros and digits == repr(number):
            return None
    matches = ", ".join(f"{'0' * zeros}{number!r}" for zeros in range(1 if other.as_text else 3))
    effect = f"the number {number!r} matches {matches}" + ("" if other.as_text else " and so on")
    if comparison.operator not in ("=", "<>"):
        effect = f"{digits} is the number {number!r}"
    if other.read_from:
        return (
            f"The column {quoted(other.read_from)} holds numbers, but a code is text: {effect}. "
            "Read it as text, with any leading zeros: read_csv(FILE, all_varchar = true)."
        )
    return f"A code is text, and goes in quotes: '{digits}'. Without them, {effect}."


def _spelling_note(comparison: Comparison, text: str) -> str | None:
    """Return the note on a text that is no code, with the right spelling if there is one."""
    entries = _entries(text)
    if comparison.other.read_from:
        return f"{quoted(text)} matches no stored code. {_CODE_OF}" if entries else None
    if entries and max(entries) < len(DIGITS):
        note = f"{quoted(text)} is no stored code: {_RULE}, so write '{compact(entries)}'."
        return f"{note} {_CODE_OF}" if comparison.other.source else note
    is_exact = comparison.operator in ("=", "<>")
    return f"{quoted(text)} matches no row: {_RULE}, as in '2233'." if is_exact else None


def _misfit(column: str | None, code: str) -> str | None:
    """Return the note on a code that no row can have in this column, such as a type for a class."""
    try:
        _CODES[column](from_compact(code))
    except InputError as error:
        return f"{quoted(code)} matches no row. {error}"
    if column in ("form", "forms") and (kind := Form(from_compact(code)).kind) != "standard":
        return f"{quoted(code)} matches no row: it is {kind}, and only standard forms are listed."
    is_sorted = column != "sorted_form" or list(code) == sorted(code)
    return None if is_sorted else f"{quoted(code)} matches no row: a sorted form ascends."


def _size_note(value: object, size: str, n: int, bounds: Sequence[Comparison]) -> str | None:
    """Return the note on a value that belongs to another N than the query keeps."""
    for bound in bounds:
        if not any(_HOLDS.get(bound.operator, ne)(n, other) for other in _integers(bound)):
            kept = f"n {bound.operator} {' or '.join(map(str, _integers(bound)[:5]))}"
            return f"{value!r} matches no row: it {size.format(n)}, and the query keeps {kept}."
    return None


def _list_note(column: str | None, value: Any, bounds: list[Comparison]) -> str | None:
    """Return the note on a value that is compared with a list of integers, such as `irrep`."""
    parts = _integer_list(value)
    if parts is None and isinstance(value, str):
        written = list(_entries(value) or (3, 1))
        return f"In SQL, {column} is a list: write {written}, with no quotes, for {quoted(value)}."
    if parts is None:
        return None
    if column in _PARTITIONS and (partition := sorted(filter(None, parts), reverse=True)) != parts:
        return f"{parts} matches no row: {column} descends and has no zeros, as in {partition}."
    if column == "descents" and parts != sorted(parts):
        return f"{parts} matches no row: descents ascend, as in {sorted(parts)}."
    return _size_note(parts, "adds up to {}", sum(parts), bounds) if _LISTS[column] else None


def _text_note(column: str | None, text: str) -> str | None:
    """Return the note on a text that is not spelled as `bracket`, a kind or a row-block is."""
    if column == "bracket" and not re.fullmatch(rf"{_BRACKET}( {_BRACKET})*", text):
        has_codes = re.fullmatch(r"\w{3,}( \w{3,})+", text)
        groups = re.findall(r"[\[(][^][()]*[])]", text) or (text.split() if has_codes else [text])
        written = " ".join(brackets(_entries(group) or (2, 1, 1)) for group in groups)
        return f"{quoted(text)} matches no row: bracket gives '{written}'."
    if column == "kind" and text not in get_args(Kind):
        return f"{quoted(text)} matches no row: the kinds are {', '.join(get_args(Kind))}."
    if column == "leading_row_block":
        entries, written = tuple(map(int, re.findall("[0-9]{1,9}", text))), "|2 1|1 0|"
        with suppress(InputError):
            written = str(Class(entries).leading_row_block)
        if text != written:
            return f"{quoted(text)} matches no row: a leading row-block is written as '{written}'."
    return None


def _entries(text: str) -> Entries:
    """Return the entries that a text spells as the lookups would read it, or () if it has none."""
    for noun in ("form", "class"):
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            return parse_entries(text, noun)
    return ()
