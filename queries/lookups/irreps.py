"""The filters of `irreps`, and the rows that pass them. No formula counts those rows."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.classes import Class, classes_of
from catalog.counting import checked_n, ribbon_counts
from catalog.errors import InputError
from catalog.symmetry.characters import fake_degrees
from catalog.symmetry.irreps import dimension, parse_irrep, partitions_of
from catalog.symmetry.multiplicities import check_class_irreps
from catalog.text.entries import Entries, Spelling
from catalog.text.numerals import Degrees
from data_schema.contents import Row, irrep_rows
from data_schema.runtime.progress import Progress
from queries.lookups.filters import select_degrees


class IrrepFilters(NamedTuple):
    """Some degrees of one N, and perhaps one class and one irrep."""

    n: int
    degrees: list[int]
    class_: Class | None
    irrep: Entries | None
    notes: tuple[str, ...]


def parse_irrep_filters(
    n: int | None,
    degree: Degrees | None,
    class_: Spelling | None,
    irrep: Spelling | None,
    *,
    all_irreps: bool = False,
) -> IrrepFilters:
    """Return the checked filters, with only the degrees in which the irrep occurs.

    With `all_irreps`, an N that has too many irreps to go through is refused.
    """
    chosen = None if class_ is None else Class(class_, n)
    if chosen is not None:
        n = chosen.n
    if n is None:
        raise InputError("Give N, or a class that shows it: for example, irreps 5.")
    n = checked_n(n)
    if all_irreps:
        check_class_irreps(n)
    degrees, notes = select_degrees(n, degree, chosen)
    if chosen is not None:
        degrees = [chosen.degree]
    if irrep is None:
        return IrrepFilters(n, degrees, chosen, None, notes)
    partition = parse_irrep(irrep, n)
    occurs = [d for d, multiplicity in enumerate(fake_degrees(partition)) if multiplicity]
    if degrees and set(degrees).isdisjoint(occurs):
        notes += (
            f"That irrep is not in that degree. Its least is {occurs[0]}, and its greatest "
            f"{occurs[-1]}.",
        )
    return IrrepFilters(n, sorted(set(degrees).intersection(occurs)), chosen, partition, notes)


def rows_by_class(filters: IrrepFilters) -> Iterator[Row]:
    """Compute a row for each irrep of each class that passes the filters."""
    n, degrees, class_, irrep, _ = filters
    classes = [class_] if class_ else _classes_with_progress(n, degrees)
    rows = irrep_rows(classes)
    return rows if irrep is None else (row for row in rows if row["irrep"] == irrep)


def _classes_with_progress(n: int, degrees: list[int]) -> Iterator[Class]:
    """Yield the classes of these degrees, and show progress if that takes long."""
    total = sum(counts[degree] for counts in ribbon_counts(n) for degree in degrees)
    with Progress("Counting irreps", total, unit="classes", if_long=True) as meter:
        for class_ in classes_of(n, degrees):
            yield class_
            meter.advance(1)


def rows_by_degree(filters: IrrepFilters) -> Iterator[Row]:
    """Yield a row for each irrep of each degree that passes the filters."""
    n, degrees, _, chosen, _ = filters
    series = {irrep: fake_degrees(irrep) for irrep in ([chosen] if chosen else partitions_of(n))}
    for degree in degrees:
        for irrep, multiplicities in series.items():
            if multiplicities[degree]:
                yield {
                    "n": n,
                    "degree": degree,
                    "irrep": irrep,
                    "multiplicity": multiplicities[degree],
                    "dimension": dimension(irrep),
                }
