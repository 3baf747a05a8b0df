"""Stored rows of `forms` as slabs."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
import pyarrow as pa

from catalog.classes import Class
from catalog.listing.tableau_arrays import derived_codes
from catalog.text.entries import from_compact
from data_schema.arrow import codes_to_matrix, entry_matrix
from data_schema.tables import CLASS, CODE_KINDS, FORM, FORMS
from queries.lookups.base import class_template
from queries.lookups.computed_slabs import in_reading_order
from queries.lookups.filters import FormSelection
from queries.rows.slabs import Slab, Values


def slabs_of(
    batches: Iterable[pa.RecordBatch], selection: FormSelection, derived: Sequence[str] = ()
) -> Iterator[Slab]:
    """Yield slabs of one class each from batches of stored rows, in the selection's reading order.

    The columns in `derived` are not in the batches, and are worked out from the form.
    """
    for batch in batches:
        arrays = {}
        for column in FORMS.stored():
            if column is CLASS or column.name not in batch.column_names:
                continue
            if column.kind in CODE_KINDS:
                arrays[column.name] = entry_matrix(codes_to_matrix(batch[column.name], selection.n))
            else:
                arrays[column.name] = batch[column.name].to_numpy()
        if derived:
            arrays |= derived_codes(arrays[FORM.name], derived)
        arrays = in_reading_order(arrays, selection.order)
        starts = np.flatnonzero(arrays["position"] == 0).tolist()
        for start, stop in pairwise(sorted({0, *starts, batch.num_rows})):
            shared = class_template(Class(from_compact(batch["class"][start].as_py())))
            own: dict[str, Values] = {name: array[start:stop] for name, array in arrays.items()}
            yield Slab(stop - start, shared, own)
