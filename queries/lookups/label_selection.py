"""From the filters of `shapes --orthogonal` and `--rim` to the labels that pass them."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from catalog.counting import top_degree
from catalog.shapes.blocks import block_counts, check_blocks, multidegrees, shape_count_of
from catalog.shapes.counting import Spin, check_sizes, check_spin
from catalog.shapes.selection import ShapeRange
from catalog.shapes.spins import spin_of
from catalog.text.entries import Entries, Spelling
from catalog.text.numerals import Degrees, degrees_within, parse_degrees
from data_schema.contents import Row
from data_schema.runtime.progress import Progress
from queries.lookups.shape_selection import count_rows, one_multidegree, select_shapes, sizes_text
from queries.lookups.windows import Window, window_of
from queries.rows import Rows
from queries.rows.fields import Field


@dataclass(frozen=True)
class LabelSelection:
    """Some orthogonal shapes, or some members of the rim, which have no irreps."""

    n: int
    dim: int
    bosons: bool
    is_rim: bool
    # Gives the ranges that make up any window on the shapes that pass the filters.
    ranges_in: Callable[[Window], Iterator[ShapeRange]]
    window: Window
    notes: tuple[str, ...]
    down: int | None = None  # the number of down particles, for shapes with spin

    @property
    def spin(self) -> bool:
        return self.down is not None

    def along_all_axes(self, degrees: Entries) -> Entries:
        """The degrees along space, after that along the axis of spin if there is one."""
        return degrees if self.down is None else (self.down, *degrees)

    @property
    def size(self) -> int:
        return self.window.size

    def spans(self) -> Iterator[ShapeRange]:
        return self.ranges_in(self.window)

    def narrowed(self, offset: int, limit: int | None) -> "LabelSelection":
        window = self.window.narrowed(offset, limit, "shapes")
        return replace(self, window=window, notes=self.notes + window.notes)

    @property
    def fields(self) -> tuple[Field, ...]:
        irreps = () if self.is_rim else (Field("irreps", "codes"),)
        degrees = Field("degree", "integer"), Field("degrees", "code")
        spin = (Field("spin", "text"),) if self.spin else ()
        return *spin, *degrees, *irreps, Field("index", "integer")

    def labels(self, span: ShapeRange) -> Iterator[Row]:
        degrees, start, stop = span
        shared = {"degree": sum(degrees), "degrees": degrees}
        if self.is_rim:
            yield from (shared | {"index": index} for index in range(start, stop))
            return
        blocks = block_counts(self.n, self.along_all_axes(degrees), self.bosons, self.spin)
        for block, first, last in Window(start, stop, ()).cut(blocks):
            spin = {"spin": str(spin_of(block[0]))} if self.spin else {}
            label = spin | shared | {"irreps": block[self.spin :]}
            yield from (label | {"index": index} for index in range(first, last))

    def rows(self) -> Rows:
        def labels() -> Iterator[Row]:
            return (label for span in self.spans() for label in self.labels(span))

        return Rows(self.fields, labels, self.size, self.notes)

    def by_degree(self) -> Rows:
        counts: Counter[int] = Counter()
        for degrees, start, stop in self.spans():
            counts[sum(degrees)] += stop - start
        return count_rows(counts, self.size, self.notes)


def select_orthogonal(
    n: int,
    dim: int,
    bosons: bool,
    degree: Degrees | None,
    degrees: Spelling | None,
    limit: int | None,
    offset: int,
    spin: Spin | None = None,
) -> LabelSelection:
    n, dim = check_sizes(n, dim)
    down = check_spin(n, spin, bosons)
    check_blocks(n, dim)

    def counted(some: Entries) -> tuple[Entries, int]:
        return some, shape_count_of(n, (down or 0, *some), bosons, spin=True)

    if degrees is not None:
        counts = [counted(one_multidegree(degrees, dim, degree))]
        return _of_counts(n, dim, bosons, False, counts, limit, offset, down)
    chosen = select_shapes(n, dim, degree, limit, offset, bosons, spin)

    def ranges_in(window: Window) -> Iterator[ShapeRange]:
        for total, start, stop in replace(chosen, window=window).spans():
            yield from Window(start, stop, ()).cut(map(counted, multidegrees(n, dim, total)))

    return LabelSelection(n, dim, bosons, False, ranges_in, chosen.window, chosen.notes, down)


def select_rim(
    n: int,
    dim: int,
    degree: Degrees | None,
    degrees: Spelling | None,
    limit: int | None,
    offset: int,
) -> LabelSelection:
    """The members of the rim that pass the filters. No formula counts them: each is worked out."""
    from catalog.shapes.conjectures import check_rim, rim_count  # it loads NumPy

    n, dim = check_rim(n, dim)
    window_of(0, offset, limit, "shapes")  # a wrong one is refused before the work
    if degrees is not None:
        wanted = [one_multidegree(degrees, dim, degree)]
    else:
        top = dim * top_degree(n)
        totals = degrees_within(parse_degrees(range(top + 1) if degree is None else degree), top)
        wanted = [some for total in totals for some in multidegrees(n, dim, total)]
    counts = []
    with Progress("Finding the rim", len(wanted), unit="", if_long=True) as meter:
        for some in wanted:
            counts.append((some, rim_count(n, some)))
            meter.advance(1)
    return _of_counts(n, dim, False, True, counts, limit, offset)


def _of_counts(
    n: int,
    dim: int,
    bosons: bool,
    is_rim: bool,
    counts: list[tuple[Entries, int]],
    limit: int | None,
    offset: int,
    down: int | None = None,
) -> LabelSelection:
    """A selection from the shapes of some multidegrees, which come with their counts."""
    total = sum(count for _, count in counts)
    window = window_of(total, offset, limit, "shapes")
    shape = "shape of the rim" if is_rim else "shape"
    none = f"No {shape} has those degrees, for {sizes_text(n, dim, down)}."
    notes = window.notes if total else (none,)
    return LabelSelection(
        n, dim, bosons, is_rim, lambda part: part.cut(counts), window, notes, down
    )
