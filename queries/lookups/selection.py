"""From a lookup's filters to the runs of rows that answer it, by counting alone."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from catalog.classes import Class
from catalog.counting import checked_n, mahonian_numbers, top_degree
from catalog.errors import InputError
from catalog.permutations import inverse
from catalog.ranking import locate, rank
from catalog.tableaux import TYPE_RULE, parse_reading, parse_type, tableau_of_type
from catalog.text.entries import Entries, Spelling, parens
from catalog.text.numerals import Degrees, degrees_within, parse_degrees
from queries.lookups.windows import window_of


class Span(NamedTuple):
    """The forms start..stop - 1 of one class or, without a class, of one degree."""

    degree: int
    class_: Class | None
    start: int
    stop: int

    @property
    def size(self) -> int:
        return self.stop - self.start

    def first(self, n: int) -> tuple[Class, int]:
        """The class and the position of its first form."""
        return (self.class_, self.start) if self.class_ else locate(n, self.degree, self.start)


@dataclass(frozen=True)
class Selection:
    """Some standard forms of one N, in the catalog's order."""

    n: int
    spans: tuple[Span, ...]
    # Which entry of the stored form each entry of the output is; None for the paper's reading.
    order: Entries | None
    notes: tuple[str, ...]

    @property
    def size(self) -> int:
        return sum(span.size for span in self.spans)

    def narrowed(self, offset: int, limit: int | None) -> "Selection":
        """At most `limit` of the rows after the first `offset`."""
        window = window_of(self.size, offset, limit, "forms")
        spans = tuple(
            span._replace(start=span.start + start, stop=span.start + stop)
            for span, start, stop in window.cut((span, span.size) for span in self.spans)
        )
        return replace(self, spans=spans, notes=self.notes + window.notes)


def select_degrees(n: int, degree: Degrees | None) -> tuple[list[int], tuple[str, ...]]:
    """The degrees asked for that exist, and a note if some do not."""
    top = top_degree(n)
    ranges = [range(top + 1)] if degree is None else parse_degrees(degree)
    degrees = degrees_within(ranges, top)
    if any(asked.stop > top + 1 for asked in ranges):
        return degrees, (f"For N = {n}, degrees run from 0 to {top}.",)
    return degrees, ()


def select_forms(
    n: int | None,
    degree: Degrees | None = None,
    class_: Spelling | None = None,
    type_: Spelling | None = None,
    reading: Spelling | None = None,
) -> Selection:
    """The forms that pass all the filters. Filters that contradict each other are an error."""
    entries = None if type_ is None else parse_type(type_)
    n, chosen = _n_and_class(n, class_, entries)
    order = None if reading is None else tuple(n - k for k in parse_reading(reading, n))
    degrees, notes = select_degrees(n, degree)
    if chosen is None:
        spans = tuple(Span(d, None, 0, mahonian_numbers(n)[d]) for d in degrees)
        return Selection(n, spans, order, notes)
    check_degree(chosen, degrees, degree)
    if entries is None:
        return Selection(n, (Span(chosen.degree, chosen, 0, chosen.form_count),), order, ())
    tableau = tableau_of_type(entries if order is None else [entries[j] for j in inverse(order)])
    if tableau is None:
        why = f": {TYPE_RULE}" if order is None else " in this reading order"
        return Selection(n, (), order, (f"No standard form has the type {parens(entries)}{why}.",))
    position = rank(tableau)
    return Selection(n, (Span(chosen.degree, chosen, position, position + 1),), order, ())


def check_degree(class_: Class, degrees: list[int], asked: Degrees | None) -> None:
    """Refuse a class that has none of the degrees that were asked for."""
    if class_.degree not in degrees:
        raise InputError(
            f"The class {class_} has degree {class_.degree}, not {asked}. Leave the degree out."
        )


def _n_and_class(
    n: int | None, class_: Spelling | None, type_: Entries | None
) -> tuple[int, Class | None]:
    """N and the class, if any. A type shows its class and a class its N, and all must agree."""
    if n is not None:
        n = checked_n(n)
    if type_ is not None:
        if n not in (None, len(type_)):
            raise InputError(f"The type {parens(type_)} has {len(type_)} entries, but N = {n}.")
        n = len(type_)
    chosen = None if class_ is None else Class(class_, n)
    if type_ is not None:
        own = Class(sorted(type_, reverse=True))
        if chosen not in (None, own):
            raise InputError(f"The type {parens(type_)} has the class {own}, not {chosen}.")
        chosen = own
    if chosen is not None:
        return checked_n(chosen.n), chosen
    if n is None:
        raise InputError("Give N, or a class or type that shows it: for example, forms 8.")
    return n, None
