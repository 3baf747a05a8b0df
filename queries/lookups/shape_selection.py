"""From the filters of `shapes` to the shapes that pass them, by counting alone."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate

from catalog.counting import top_degree
from catalog.errors import InputError, for_caller, whole_number
from catalog.shapes.blocks import counts_of_degree
from catalog.shapes.counting import (
    Spin,
    check_listable,
    check_sizes,
    check_spin,
    shape_count,
    shape_counts,
)
from catalog.shapes.selection import ShapeRange, multidegree_ranges
from catalog.text.entries import Entries, Spelling, parens, parse_entries
from catalog.text.numerals import Degrees, degrees_within, parse_degrees
from data_schema.runtime.progress import percentage
from queries.lookups.windows import Window, window_of
from queries.rows import Rows
from queries.rows.fields import Field, Style


@dataclass(frozen=True)
class ShapeSelection:
    """A window on the shapes with these total degrees; None stands for all degrees."""

    n: int
    dim: int
    degrees: list[int] | None
    window: Window
    notes: tuple[str, ...]
    bosons: bool = False
    down: int | None = None  # the number of down particles, for shapes with spin

    @property
    def size(self) -> int:
        return self.window.size

    def narrowed(self, offset: int, limit: int | None) -> "ShapeSelection":
        window = self.window.narrowed(offset, limit, "shapes")
        return replace(self, window=window, notes=self.notes + window.notes)

    def spans(self) -> Iterator[tuple[int, int, int]]:
        """Each degree that has selected shapes, with their range within it."""
        counts = _counts(self.n, self.dim, self.bosons, self.down)
        degrees = range(len(counts)) if self.degrees is None else self.degrees
        return self.window.cut((degree, counts[degree]) for degree in degrees)

    def rows(self) -> list[range]:
        """The selected shapes as ranges of rows, in the list of those of all degrees."""
        before = [0, *accumulate(_counts(self.n, self.dim, self.bosons, self.down))]
        return [range(before[g] + start, before[g] + stop) for g, start, stop in self.spans()]

    def multidegree_ranges(self) -> Iterator[ShapeRange]:
        """Each multidegree that has selected shapes, with their range within it."""
        return (part for rows in self.rows() for part in multidegree_ranges(self.n, self.dim, rows))

    def by_degree(self) -> Rows:
        """The number of shapes of each degree that has any."""
        counts = {degree: stop - start for degree, start, stop in self.spans()}
        return count_rows(counts, shape_count(self.n, self.dim, self.down or 0), self.notes)


@lru_cache(maxsize=4)
def _counts(n: int, dim: int, bosons: bool, down: int | None) -> tuple[int, ...]:
    spin = None if down is None else Fraction(n, 2) - down
    with percentage("Counting shapes") as tell:
        return shape_counts(n, dim, bosons=bosons, spin=spin, progress=tell)


def select_shapes(
    n: int,
    dim: int,
    degree: Degrees | None,
    limit: int | None,
    offset: int,
    bosons: bool = False,
    spin: Spin | None = None,
) -> ShapeSelection:
    """The shapes that pass the filters. Counting reaches far beyond those that can be listed."""
    n, dim = check_sizes(n, dim)
    down = check_spin(n, spin, bosons)
    degrees, total, notes = None, shape_count(n, dim, down or 0), []
    if degree is not None:
        ranges, counts = parse_degrees(degree), _counts(n, dim, bosons, down)
        degrees = degrees_within(ranges, dim * top_degree(n))
        total = sum(counts[g] for g in degrees)
        if total == 0:
            present = [g for g, count in enumerate(counts) if count]
            notes.append(
                f"No shape has that degree. For {sizes_text(n, dim, down)} the least degree is "
                f"{present[0]} and the greatest {present[-1]}."
            )
    window = window_of(total, offset, limit, "shapes")
    return ShapeSelection(n, dim, degrees, window, (*notes, *window.notes), bosons, down)


def sizes_text(n: int, dim: int, down: int | None) -> str:
    """N, d and any spin, as a message gives them.

    >>> sizes_text(3, 2, down=1)
    'N = 3, d = 2, S = 1/2'
    """
    return f"N = {n}, d = {dim}" + ("" if down is None else f", S = {Fraction(n, 2) - down}")


def count_rows(counts: dict[int, int], bound: int, notes: tuple[str, ...]) -> Rows:
    rows = [{"degree": degree, "shape_count": count} for degree, count in counts.items()]
    style: Style = "huge" if bound >= 2**63 else "integer"
    fields = (Field("degree", "integer"), Field("shape_count", style))
    return Rows(fields, lambda: iter(rows), len(rows), notes)


def select_default(
    n: int,
    dim: int,
    degree: Degrees | None,
    degrees: Spelling | None,
    limit: int | None,
    offset: int,
) -> ShapeSelection:
    """The shapes of the default basis. Those of one multidegree are a part of their total's."""
    if degrees is None:
        return select_shapes(n, dim, degree, limit, offset)
    n, dim = check_sizes(n, dim)
    check_listable(n, dim)
    wanted, before = one_multidegree(degrees, dim, degree), 0
    for listed, count in counts_of_degree(n, dim, sum(wanted)):
        if listed == wanted:
            whole = ShapeSelection(n, dim, [sum(wanted)], Window(before, before + count, ()), ())
            return whole.narrowed(offset, limit)
        before += count
    none = f"No shape has those degrees, for N = {n}, d = {dim}."
    return ShapeSelection(n, dim, [], window_of(0, offset, limit, "shapes"), (none,))


def one_multidegree(spelling: Spelling, dim: int, degree: Degrees | None) -> Entries:
    """One degree for each axis, which must agree with any total that is asked for."""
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
