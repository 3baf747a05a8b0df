"""Is a file right, whatever its hash says?

The rules for classes, forms and shapes are written out again in this package. It must take nothing
from `catalog` or from the enumerator, or a fault there would pass its own check.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import IO, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from builder.audit.classes import Row, derived_classes, derived_degrees
from builder.audit.forms import Edge, FormsAudit, follows
from builder.audit.irreps import derived_irreps
from builder.audit.shapes import derived_shapes
from builder.audit.triples import faults_of_shapes
from data_schema.arrow import arrow_schema
from data_schema.layout import Part
from data_schema.stores import Store
from data_schema.tables import SHAPES_REACH

NAMED_ROWS = 10
_BATCH_ROWS = 1 << 15


class Finding(NamedTuple):
    """A file's faults and, for forms, its first and last rows."""

    faults: list[str]
    first: Edge | None = None
    last: Edge | None = None


Check = Callable[[IO[bytes], Part], Finding]


def audit(store: Store, deep: bool, part: Part, slim: bool = False) -> Finding:
    """Check a file's footer and, if `deep`, its rows. Rows are numbered from 0."""
    check_rows = CHECKS[part.partition.table]
    with store.open(part.path) as stream:
        try:
            if fault := _footer_fault(stream, part, slim):
                return Finding([fault])
            return check_rows(stream, part) if deep else Finding([])
        except (pa.ArrowException, OSError, UnicodeError) as error:
            return Finding([f"it cannot be read as Parquet: {' '.join(str(error).split())}"])


def faults_between_files(findings: Mapping[Part, Finding]) -> Iterator[tuple[Part, str]]:
    """Check that each partition starts at position 0, and that each file goes on from the last."""
    ends = {(part.partition, part.number): finding.last for part, finding in findings.items()}
    for part, (_, first, _) in findings.items():
        if first and part.number == 0 and first.position != 0:
            yield part, f"row 0 has position {first.position}, not 0"
        last = ends.get((part.partition, part.number - 1))
        if first and last and not follows(last, first):
            yield part, "row 0 does not follow the last row of the file before"


def _footer_fault(stream: IO[bytes], part: Part, slim: bool) -> str | None:
    file = pq.ParquetFile(stream)
    found, declared = file.schema_arrow, arrow_schema(part.partition.declaration, slim)
    if (found.names, found.types) != (declared.names, declared.types):
        return f"its columns are not those of {part.partition.table}"
    if file.metadata.num_rows != part.rows:
        return f"it has {file.metadata.num_rows:,} rows, not {part.rows:,}"
    return None


def _check_forms(stream: IO[bytes], part: Part) -> Finding:
    n, degree = part.partition.keys
    forms = FormsAudit(n, degree, NAMED_ROWS)
    file = pq.ParquetFile(stream, page_checksum_verification=True, read_dictionary=["class"])
    for batch in file.iter_batches(_BATCH_ROWS, use_threads=False):
        forms.check(batch)
    return Finding(_first_faults(forms.faults, forms.failed), forms.first, forms.last)


def check_against(derive: Callable[..., Iterable[Row]]) -> Check:
    """Return the check of a small table, whose rows `derive` makes from a partition's keys."""

    def check(stream: IO[bytes], part: Part) -> Finding:
        batches = pq.ParquetFile(stream, page_checksum_verification=True).iter_batches(_BATCH_ROWS)
        stored = (row for batch in batches for row in batch.to_pylist())
        derived, faults = derive(*part.partition.keys), []
        for number, (row, true) in enumerate(zip(stored, derived, strict=True)):
            if wrong := [name for name, value in row.items() if value != true[name]]:
                faults.append(f"row {number}: wrong {', '.join(wrong)}")
        return Finding(_first_faults(faults, len(faults)))

    return check


def _check_shapes(stream: IO[bytes], part: Part) -> Finding:
    """Check that the shapes are the rule's: a few by choosing again, and many triple by triple."""
    n, dim = part.partition.keys
    if n <= SHAPES_REACH[dim]:
        return check_against(derived_shapes)(stream, part)
    table = pq.ParquetFile(stream, page_checksum_verification=True).read(use_threads=False)
    faults = list(faults_of_shapes(table, n, dim, part.number))
    return Finding(_first_faults(faults, len(faults)))


def _first_faults(faults: list[str], count: int) -> list[str]:
    if count <= NAMED_ROWS:
        return faults
    return [*faults[:NAMED_ROWS], f"{count - NAMED_ROWS:,} more rows fail"]


# The check of each table's rows. A table that has none is an error, and never passes unchecked.
CHECKS: dict[str, Check] = {
    "degrees": check_against(derived_degrees),
    "classes": check_against(derived_classes),
    "ribbons": check_against(derived_classes),
    "forms": _check_forms,
    "irreps": check_against(derived_irreps),
    "shapes": _check_shapes,
}
