"""From the filters of `forms` and `classes` to ranges of rows, by counting alone.

A filter belongs in `select_forms` or `select_classes`, where it narrows the spans. `Stored` and
`Computed` see only the spans, so both answer a new filter as they are.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from catalog.classes import Class, classes_of
from catalog.counting import checked_n, form_counts, mahonian_numbers, ribbon_counts, top_degree
from catalog.errors import InputError, whole_number
from catalog.permutations import inverse
from catalog.ranking import locate, rank
from catalog.tableaux import TYPE_RULE, Tableau, parse_reading, parse_type, tableau_of_type
from catalog.text.entries import Entries, Spelling, parens
from catalog.text.numerals import Degrees, degrees_within, parse_degrees
from queries.rows.selection import Selection, Span, split_range

# A span counts rows within one degree, or within one class.
Group = int | Class


@dataclass(frozen=True)
class FormSelection(Selection[Group]):
    """Some standard forms, and the order in which to read them."""

    # Which entry of the stored form each entry of the output is; None for the paper's reading.
    order: Entries | None


def select_degrees(
    n: int, degree: Degrees | None, class_: Class | None
) -> tuple[list[int], tuple[str, ...]]:
    """Return the degrees asked for that exist, and a note if some do not. A class must have one."""
    top = top_degree(n)
    ranges = [range(top + 1)] if degree is None else parse_degrees(degree)
    degrees = degrees_within(ranges, top)
    if class_ is not None and class_.degree not in degrees:
        raise InputError(
            f"The class {class_} has degree {class_.degree}, not {degree}. Leave the degree out."
        )
    if any(asked.stop > top + 1 for asked in ranges):
        return degrees, (f"For N = {n}, degrees run from 0 to {top}.",)
    return degrees, ()


def select_forms(
    n: int | None,
    degree: Degrees | None = None,
    class_: Spelling | None = None,
    type_: Spelling | None = None,
    reading: Spelling | None = None,
    tableau: Spelling | None = None,
    height: int | None = None,
) -> FormSelection:
    """Return the forms that pass all the filters. Filters that contradict are an error."""
    entries = None if type_ is None else parse_type(type_)
    filling = None if tableau is None else Tableau(tableau)
    named = {} if entries is None else {f"type {parens(entries)}": sorted(entries, reverse=True)}
    named |= {} if filling is None else {f"tableau {parens(filling)}": list(filling.class_)}
    n, chosen = _n_and_class(n, class_, named, "class or type that shows it: for example, forms 8")
    order = None if reading is None else tuple(n - k for k in parse_reading(reading, n))
    degrees, heights, notes = _degrees_and_heights(n, degree, height, chosen)
    if chosen is None:
        counts = [mahonian_numbers(n)] if height is None else form_counts(n)
        return FormSelection(n, "forms", _spans(counts, degrees, heights), notes, order)
    if entries is not None:
        of_type = tableau_of_type(
            entries if order is None else [entries[j] for j in inverse(order)]
        )
        if filling not in (None, of_type):
            raise InputError(f"The {' and the '.join(named)} are of different forms. Give one.")
        if (filling := of_type) is None:
            why = f": {TYPE_RULE}" if order is None else " in this reading order"
            note = f"No standard form has the type {parens(entries)}{why}."
            return FormSelection(n, "forms", (), (note,), order)
    start, size = (0, chosen.form_count) if filling is None else (rank(filling), 1)
    return FormSelection(n, "forms", ((chosen, start, start + size),), (), order)


def select_classes(
    n: int | None, degree: Degrees | None, height: int | None, class_: Spelling | None
) -> Selection[Group]:
    """Return the classes that pass all the filters. Filters that contradict are an error."""
    n, chosen = _n_and_class(n, class_, {}, "class that shows it: for example, classes 8")
    degrees, heights, notes = _degrees_and_heights(n, degree, height, chosen)
    if chosen is None:
        return Selection(n, "classes", _spans(ribbon_counts(n), degrees, heights), notes)
    return Selection(n, "classes", ((chosen, 0, 1),), ())


def _degrees_and_heights(
    n: int, degree: Degrees | None, height: int | None, class_: Class | None
) -> tuple[list[int], range, tuple[str, ...]]:
    """Return the degrees and the heights asked for, and notes on them. A class must have them."""
    degrees, notes = select_degrees(n, degree, class_)
    if height is None:
        return degrees, range(1, n + 1), notes
    height = whole_number(height, "The height, which is the number of rows,", 1)
    if class_ is not None and (own := class_.entries[0] + 1) != height:
        raise InputError(
            f"The class {class_} has height {own}, not {height}. Leave the height out."
        )
    if height > n:
        notes += (f"For N = {n}, heights run from 1 to {n}.",)
    return degrees, range(height, height + 1), notes


def _spans(
    counts: Sequence[Sequence[int]], degrees: list[int], heights: range
) -> tuple[Span[Group], ...]:
    """Return the rows of these heights in each degree, given their counts by height and degree."""

    def at_least(height: int, degree: int) -> int:  # these come first within their degree
        return sum(by_degree[degree] for by_degree in counts[height - 1 :])

    return tuple((d, at_least(heights.stop, d), at_least(heights.start, d)) for d in degrees)


def _n_and_class(
    n: int | None, class_: Spelling | None, named: dict[str, list[int]], other_cure: str
) -> tuple[int, Class | None]:
    """Return N and any class. `named` has the class of any type or tableau, and all must agree."""
    if n is not None:
        n = checked_n(n)
    for name, entries in named.items():
        if n not in (None, len(entries)):
            raise InputError(f"The {name} has {len(entries)} entries, but N = {n}.")
        n = len(entries)
    chosen = None if class_ is None else Class(class_, n)
    for name, entries in named.items():
        if chosen not in (None, own := Class(entries)):
            raise InputError(f"The {name} has the class {own}, not {chosen}.")
        chosen = own
    if chosen is not None:
        return checked_n(chosen.n), chosen
    if n is None:
        raise InputError(f"Give N, or a {other_cure}.")
    return n, None


def form_at(n: int, group: Group, index: int) -> tuple[Class, int]:
    """Return the class and the position of the form that has this index in its group."""
    return (group, index) if isinstance(group, Class) else locate(n, group, index)


def class_at(n: int, group: Group, index: int) -> Class:
    """Return the class that has this index in its group.

    What follows an entry is a class in fewer variables, which begins with that entry or one less.

    >>> [str(class_at(6, 6, index)) for index in range(3)]
    ['(3 2 1 0 0 0)', '(2 2 1 1 0 0)', '(2 1 1 1 1 0)']
    """
    if isinstance(group, Class):
        return group
    counts = ((top, _class_count(n, top, group)) for top in reversed(range(n)))
    top, index, _ = next(split_range(counts, index, index + 1))
    if index == 0:  # this needs no counts for fewer variables, which are slow for a large N
        return next(classes_of(n, group, top + 1))
    entries = [top]
    for left in range(n - 1, 0, -1):
        if index >= (level := _class_count(left, top, group - sum(entries))):
            index, top = index - level, top - 1
        entries.append(top)
    return Class(entries)


def _class_count(n: int, top: int, degree: int) -> int:
    """Return the number of classes in n variables with this first entry and this degree."""
    return ribbon_counts(n)[top][degree] if top < n and 0 <= degree <= top_degree(n) else 0
