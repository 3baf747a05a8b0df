"""From the filters of `shapes` to ranges of shapes, by counting alone, in each basis.

A filter belongs in `select_shapes`, where it narrows the spans.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from typing import Literal

from catalog import shapes
from catalog.counting import top_degree
from catalog.errors import InputError, for_caller, whole_number
from catalog.shapes.blocks import check_blocks, counts_of_degree, multidegrees, shape_count_of
from catalog.shapes.counting import (
    Spin,
    check_listable,
    check_sizes,
    check_spin,
    shape_count,
    shape_counts,
)
from catalog.text.entries import Entries, Spelling, parens, parse_entries
from catalog.text.numerals import Degrees, degrees_within, parse_degrees
from data_schema.runtime.progress import Progress, percentage
from queries.rows import Rows
from queries.rows.fields import Field, Style
from queries.rows.selection import Selection, Span, split_range

# All but the rim have the same counts by total degree, so "default" also serves to count those.
Basis = Literal["default", "orthogonal", "rim"]
# A span counts shapes within one multidegree, within one total degree or, for None, within all.
# The wider groups are split only when their shapes are listed, since counting the parts takes long.
Group = Entries | int | None


@dataclass(frozen=True)
class ShapeSelection(Selection[Group]):
    """Some shapes of one basis."""

    basis: Basis
    dim: int
    bosons: bool
    down: int | None  # the number of down particles, for shapes with spin

    @property
    def spin(self) -> bool:
        """Whether the particles have spin."""
        return self.down is not None

    def along_all_axes(self, degrees: Entries) -> Entries:
        """Return the degrees along space, after that along the axis of spin if there is one."""
        return degrees if self.down is None else (self.down, *degrees)

    def total_counts(self) -> tuple[int, ...]:
        """Return the number of shapes of each total degree, whether selected or not."""
        return _counts(self.n, self.dim, self.bosons, self.down)

    def count_of(self, degrees: Entries) -> int:
        """Return the number of shapes of one multidegree, whether selected or not."""
        return shape_count_of(self.n, (self.down or 0, *degrees), self.bosons, spin=True)

    def multidegree_spans(self) -> Iterator[Span[Entries]]:
        """Yield each multidegree that has selected shapes, with their range within it."""
        for group, start, stop in self._narrower_spans():
            if isinstance(group, tuple):
                yield group, start, stop
            elif self.basis == "default":
                yield from split_range(counts_of_degree(self.n, self.dim, group), start, stop)
            else:
                listed = multidegrees(self.n, self.dim, group)
                yield from split_range(((d, self.count_of(d)) for d in listed), start, stop)

    def ranges(self) -> list[range]:
        """Return shapes of the default basis as ranges of rows, in the list of all degrees."""
        before, ranges = [0, *accumulate(self.total_counts())], []
        for total, start, stop in self._narrower_spans():
            assert isinstance(total, int)
            ranges.append(range(before[total] + start, before[total] + stop))
        return ranges

    def by_degree(self) -> Rows:
        """Return the number of selected shapes of each total degree that has any."""
        counts: Counter[int] = Counter()
        for group, start, stop in self._narrower_spans():
            counts[sum(group) if isinstance(group, tuple) else group] += stop - start
        rows = [{"degree": degree, "shape_count": count} for degree, count in counts.items()]
        bound = self.size
        if self.basis == "default":
            bound = shape_count(self.n, self.dim, self.down or 0)
        style: Style = "huge" if bound >= 2**63 else "integer"
        fields = (Field("degree", "integer"), Field("shape_count", style))
        return Rows(fields, lambda: iter(rows), len(rows), self.notes)

    def _narrower_spans(self) -> Iterator[Span[Entries | int]]:
        """Yield the spans, with one that is within all shapes split by total degree."""
        for group, start, stop in self.spans:
            if group is None:
                yield from split_range(enumerate(self.total_counts()), start, stop)
            else:
                yield group, start, stop


def select_shapes(
    basis: Basis,
    n: int,
    dim: int,
    degree: Degrees | None,
    degrees: Spelling | None,
    limit: int | None,
    offset: int,
    bosons: bool = False,
    spin: Spin | None = None,
) -> ShapeSelection:
    """Return the shapes that pass the filters. Counting reaches far beyond what can be listed."""
    if basis == "rim":
        return _select_rim(n, dim, degree, degrees, limit, offset)
    n, dim = check_sizes(n, dim)
    empty = ShapeSelection(n, "shapes", (), (), basis, dim, bosons, check_spin(n, spin, bosons))
    if basis == "orthogonal":
        check_blocks(n, dim)
    spans: Iterable[Span[Group]]
    if degrees is not None and basis == "default":
        check_listable(n, dim)
        spans = _part_of_total(n, _parse_multidegree(degrees, dim, degree))
    elif degrees is not None:
        wanted = _parse_multidegree(degrees, dim, degree)
        spans = [(wanted, 0, empty.count_of(wanted))]
    elif degree is not None:
        spans = [(total, 0, empty.total_counts()[total]) for total in _totals(n, dim, degree)]
    else:
        spans = [(None, 0, shape_count(n, dim, empty.down or 0))]
    selection = replace(empty, spans=tuple(spans))
    if selection.size == 0:
        selection = replace(empty, notes=(_why_none(empty, degrees is not None),))
    return selection.narrow(offset, limit)


def _select_rim(
    n: int,
    dim: int,
    degree: Degrees | None,
    degrees: Spelling | None,
    limit: int | None,
    offset: int,
) -> ShapeSelection:
    """Return the members of the rim that pass the filters. No formula counts them."""
    n, dim = shapes.rim.check_rim(n, dim)
    empty = ShapeSelection(n, "shapes", (), (), "rim", dim, False, None)
    empty.narrow(offset, limit)  # a wrong offset or limit is refused before the work
    if degrees is not None:
        wanted = [_parse_multidegree(degrees, dim, degree)]
    else:
        wanted = [some for total in _totals(n, dim, degree) for some in multidegrees(n, dim, total)]
    spans, found = [], 0
    with Progress("Finding the rim", len(wanted), unit="", if_long=True) as meter:
        for some in wanted:
            count = shapes.rim.rim_count(n, some)
            spans.append((some, 0, count))
            found += count
            if limit is not None and found >= offset + max(limit, 1):
                break
            meter.advance(1)
    if not found:
        return replace(
            empty, notes=(f"No shape of the rim has those degrees, for N = {n}, d = {dim}.",)
        )
    return replace(empty, spans=tuple(spans)).narrow(offset, limit)


def rim_character_rows(n: int, dim: int, degree: Degrees | None) -> Rows:
    """Return a row for each irrep of GL(d) in these total degrees of the rim."""
    selection = _select_rim(n, dim, degree, None, None, 0)
    names = "degree", "schur", "multiplicity", "dimension"
    rows = [
        dict(zip(names, (row["degree"], *irrep), strict=True))
        for row in selection.by_degree()
        for irrep in shapes.rim.rim_irreps(selection.n, selection.dim, row["degree"])
    ]
    fields = tuple(Field(name, "code" if name == "schur" else "integer") for name in names)
    return Rows(fields, lambda: iter(rows), len(rows), selection.notes)


def _totals(n: int, dim: int, degree: Degrees | None) -> list[int]:
    """Return the total degrees that are asked for, up to the greatest that there can be."""
    top = dim * top_degree(n)
    return degrees_within(parse_degrees(range(top + 1) if degree is None else degree), top)


def _part_of_total(n: int, wanted: Entries) -> Iterator[Span[Group]]:
    """Yield the default shapes of a multidegree, if it has any, as a span of its total degree."""
    before = 0
    for degrees, count in counts_of_degree(n, len(wanted), sum(wanted)):
        if degrees == wanted:
            yield sum(wanted), before, before + count
        before += count


def _why_none(selection: ShapeSelection, by_multidegree: bool) -> str:
    """Return the note for filters that no shape passes."""
    sizes = f"N = {selection.n}, d = {selection.dim}"
    if selection.down is not None:
        sizes += f", S = {Fraction(selection.n, 2) - selection.down}"
    if by_multidegree:
        return f"No shape has those degrees, for {sizes}."
    present = [total for total, count in enumerate(selection.total_counts()) if count]
    return (
        f"No shape has that degree. For {sizes} the least degree is {present[0]} and the greatest "
        f"{present[-1]}."
    )


@lru_cache(maxsize=4)
def _counts(n: int, dim: int, bosons: bool, down: int | None) -> tuple[int, ...]:
    """Return the number of shapes of each total degree, and show progress if that takes long."""
    spin = None if down is None else Fraction(n, 2) - down
    with percentage("Counting shapes") as progress:
        return shape_counts(n, dim, bosons=bosons, spin=spin, progress=progress)


def _parse_multidegree(spelling: Spelling, dim: int, degree: Degrees | None) -> Entries:
    """Return one degree for each axis. They must agree with any total that is asked for."""
    if dim == 1 and str(spelling).strip().isdecimal():  # 10 is one degree, and not two
        degrees: Entries = (whole_number(int(str(spelling)[:18]), "A degree"),)
    else:
        degrees = parse_entries(spelling, "list of degrees")
    if len(degrees) != dim:
        option = for_caller(terminal="--dim", python="dim")
        raise InputError(
            f"The degrees {parens(degrees)} are for d = {len(degrees)}, but d is {dim}. "
            f"Give one degree for each axis, with commas between them, or set {option}."
        )
    if degree is not None and not any(sum(degrees) in some for some in parse_degrees(degree)):
        raise InputError(
            f"The degrees {parens(degrees)} add up to {sum(degrees)}, which is not the degree "
            "that is asked for. Give one of the two."
        )
    return degrees
