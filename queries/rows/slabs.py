"""Many rows as arrays, for output that would be slow row by row."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from data_schema.contents import Row
from queries.rows.fields import batched


class Coded(NamedTuple):
    """A column of any Python values: row i has values[which[i]]."""

    values: Sequence[Any]
    which: NDArray[Any]

    @classmethod
    def listing(cls, values: Sequence[Any]) -> "Coded":
        """Return the column that has one of these values in each row, in their order."""
        return cls(values, np.arange(len(values)))


# An array has integers, with axis 0 over the rows. Further axes run over the entries of a
# list, or a list of lists, which are bytes. A range has consecutive integers of any size.
Values = NDArray[Any] | range | Coded


class Slab(NamedTuple):
    """Consecutive rows, at least one: the values that they share, and the columns that vary."""

    size: int
    shared: Row
    arrays: dict[str, Values]

    def row(self, index: int) -> Row:
        return self.shared | {name: _item(values, index) for name, values in self.arrays.items()}

    def part(self, start: int, stop: int) -> "Slab":
        """Return the slab of the rows from `start` up to `stop`."""
        arrays = {
            name: Coded(v.values, v.which[start:stop]) if isinstance(v, Coded) else v[start:stop]
            for name, v in self.arrays.items()
        }
        return Slab(stop - start, self.shared, arrays)


def slabs_of_rows(names: Sequence[str], rows: Iterable[Row]) -> Iterator[Slab]:
    """Yield these columns of rows as slabs, for a reader that takes nothing else."""
    for batch in batched(rows, 1 << 14):
        columns = {name: [row[name] for row in batch] for name in names}
        yield Slab(len(batch), {}, {name: Coded.listing(v) for name, v in columns.items()})


def _item(values: Values, index: int) -> Any:
    """Return the Python value that a column has in one row."""
    if isinstance(values, Coded):
        return values.values[values.which[index]]
    return values[index] if isinstance(values, range) else values[index].tolist()
