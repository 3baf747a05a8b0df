"""The plan: a deterministic list of independent tasks, one file each, and its size."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import factorial

from catalog.errors import InputError, for_caller, whole_number
from data_schema.layout import MAX_N, Part, Partition
from data_schema.runtime.units import size_text
from data_schema.tables import FORMS, MAX_SHAPES_TO, SHAPES, SHAPES_REACH

# Upper estimates, from docs/performance.md.
_BYTES_A_ROW = 2.3
_BYTES_A_SLIM_ROW = 0.3
_BYTES_A_SHAPE = 5
_BYTES_A_FILE = 2500
_FORMS_A_SHAPE = 30


@dataclass(frozen=True)
class Estimate:
    """What a build adds: `rows` of `forms` and `files` exactly, and their `size` in bytes roughly.

    `shapes` counts those that only `shapes_to` adds.

    >>> from cvforms import Estimate
    >>> print(Estimate(rows=409113, files=156, size=1_330_000))
    409,113 forms in 156 files, about 1.3 MB
    """

    rows: int
    files: int
    size: int
    shapes: int = 0

    def __str__(self) -> str:
        shapes = f" and {self.shapes:,} shapes" if self.shapes else ""
        return f"{self.rows:,} forms{shapes} in {self.files:,} files, about {size_text(self.size)}"


def check_bound(max_n: int) -> int:
    """Return the bound as an int, refusing one below 1 or over the limit."""
    max_n = whole_number(max_n, "The bound", 1)
    if max_n > MAX_N:
        rows = factorial(min(max_n, 20))
        computed = for_caller(terminal="`cvforms forms N --compute`", python="`queries.Computed()`")
        over = "over " if max_n > 20 else ""
        raise InputError(
            f"A catalog stops at N = {MAX_N}; N = {max_n} alone has {over}"
            f"{rows:,} forms, about {size_text(rows * _BYTES_A_ROW)}.\n"
            f"Choose a lower bound. {computed} needs no catalog."
        )
    return max_n


def check_shapes_to(shapes_to: int, max_n: int) -> int:
    """Return the bound for the shapes, refusing one over the limit or over the catalog's."""
    shapes_to = whole_number(shapes_to, "The bound for shapes", 1)
    if shapes_to > MAX_SHAPES_TO:
        computed = for_caller(terminal="`cvforms shapes 8`", python="`Computed().shapes`")
        raise InputError(
            f"A catalog's shapes stop at N = {MAX_SHAPES_TO}, not {shapes_to}. "
            f"{computed} computes the low and the high degrees of N = 8."
        )
    if shapes_to > max_n:
        raise InputError(
            f"The shapes of N = {shapes_to} are products of the forms of that N, but the catalog "
            f"would stop at N = {max_n}. Raise its bound to {shapes_to}."
        )
    return shapes_to


def plan(wanted: Iterable[Partition]) -> list[Part]:
    """Cut partitions into tasks. Low N come first, to be published early; then long tasks."""
    parts = (part for partition in wanted for part in partition.parts())
    return sorted(parts, key=lambda part: (part.partition.n, -part.rows, part))


def work_of(parts: Iterable[Part]) -> int:
    """Return about how many rows of `forms` take as long as these files."""
    return sum(p.rows * (_FORMS_A_SHAPE if p.partition.table == SHAPES.name else 1) for p in parts)


def estimate_of(wanted: Iterable[Partition], slim: bool = False) -> Estimate:
    """Return the size of a plan, without making it: N = 16 has over a million tasks."""
    rows = files = shapes = 0
    for partition in wanted:
        files += len(partition.file_rows())
        if partition.declaration is FORMS:
            rows += partition.rows
        elif partition.declaration is SHAPES and partition.n > SHAPES_REACH[partition.keys[1]]:
            shapes += partition.rows
    size = rows * (_BYTES_A_SLIM_ROW if slim else _BYTES_A_ROW) + shapes * _BYTES_A_SHAPE
    return Estimate(rows, files, int(size) + files * _BYTES_A_FILE, shapes)
