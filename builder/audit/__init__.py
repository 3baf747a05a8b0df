"""Is a file right, whatever its hash says?

The rules for classes, forms and shapes are written out again in this package. It must take nothing
from `catalog` or from the enumerator, or a fault there would pass its own check.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from builder.audit.classes import Row, derived_classes, derived_degrees
from builder.audit.forms import Edge, FormsAudit, follows
from data_schema.arrow import arrow_schema
from data_schema.layout import Part, Partition
from data_schema.stores import Store
from data_schema.tables import TABLES

NAMED_ROWS = 10
_BATCH_ROWS = 1 << 15


class Finding(NamedTuple):
    """A file's faults and, for forms, its first and last rows."""

    faults: list[str]
    first: Edge | None = None
    last: Edge | None = None


def audit(store: Store, deep: bool, part: Part) -> Finding:
    """Check a file's footer and, if `deep`, its rows. Rows are numbered from 0."""
    table = TABLES[part.partition.table]
    with store.open(part.path) as stream:
        try:
            file = pq.ParquetFile(stream, page_checksum_verification=True)
            found, declared = file.schema_arrow, arrow_schema(table)
            if (found.names, found.types) != (declared.names, declared.types):
                return Finding([f"its columns are not those of {table.name}"])
            if file.metadata.num_rows != part.rows:
                return Finding([f"it has {file.metadata.num_rows:,} rows, not {part.rows:,}"])
            if not deep:
                return Finding([])
            if table.name != "forms":
                faults = list(_differences(part.partition, file.read().to_pylist()))
                return Finding(_named(faults, len(faults)))
            forms = FormsAudit(part.partition.n, part.partition.keys[1], NAMED_ROWS)
            file = pq.ParquetFile(
                stream, page_checksum_verification=True, read_dictionary=["class"]
            )
            for batch in file.iter_batches(_BATCH_ROWS, use_threads=False):
                forms.check(batch)
            return Finding(_named(forms.faults, forms.failed), forms.first, forms.last)
        except (pa.ArrowException, OSError, UnicodeError) as error:
            return Finding([f"it cannot be read as Parquet: {' '.join(str(error).split())}"])


def _differences(partition: Partition, stored: list[Row]) -> Iterator[str]:
    """Name each row of a small table that is not the derived one."""
    if partition.table == "shapes":
        from builder.audit.shapes import derived_shapes

        derived = derived_shapes(*partition.keys)
    else:
        derived = (derived_degrees if partition.table == "degrees" else derived_classes)(
            partition.n
        )
    for number, (row, expected) in enumerate(zip(stored, derived, strict=True)):
        if wrong := [name for name, value in row.items() if value != expected[name]]:
            yield f"row {number}: wrong {', '.join(wrong)}"


def _named(faults: Iterable[str], count: int) -> list[str]:
    more = [f"{count - NAMED_ROWS:,} more rows fail"] if count > NAMED_ROWS else []
    return [*list(faults)[:NAMED_ROWS], *more]


def joints(findings: Mapping[Part, Finding]) -> Iterator[tuple[Part, str]]:
    """Check that each partition starts at position 0, and that each file goes on from the last."""
    ends = {(part.partition, part.number): finding.last for part, finding in findings.items()}
    for part, (_, first, _) in findings.items():
        if first and part.number == 0 and first.position != 0:
            yield part, f"row 0 has position {first.position}, not 0"
        last = ends.get((part.partition, part.number - 1))
        if first and last and not follows(last, first):
            yield part, "row 0 does not follow the last row of the file before"
