"""Derive each row of `forms` from its tableau, and check it against the row before.

If all rows are right, in strict order, and as many as the Mahonian number, then each standard
form is there once. Codes are compared as numbers in base 16.
"""

from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from data_schema.arrow import codes_to_matrix

Array = NDArray[Any]

_ENTRY = bytes(b"0123456789abcdefg".find(character) % 256 for character in range(256))


class Edge(NamedTuple):
    """What decides a row's place: numbers for one row, or arrays for many."""

    class_: Any
    form: Any
    position: Any


def follows(before: Edge, row: Edge) -> Any:
    onward = (row.form > before.form) & (row.position == before.position + 1)
    same, lesser = row.class_ == before.class_, row.class_ < before.class_
    return (same & onward) | (lesser & (row.position == 0))


class FormsAudit:
    """The check of one file, fed a batch at a time."""

    def __init__(self, n: int, degree: int, named: int) -> None:
        self._n, self._degree, self._named, self._seen = n, degree, named, 0
        self.faults: list[str] = []
        self.failed = 0
        self.first: Edge | None = None
        self.last: Edge | None = None

    def check(self, batch: pa.RecordBatch) -> None:
        n = self._n
        word, form, type_ = (_entries(batch[name], n) for name in ("tableau", "form", "type"))
        # Walk the ribbon back from its last box, going down a row at each descent.
        rows = np.zeros_like(word)
        for box in range(n - 2, -1, -1):
            rows[box] = rows[box + 1] + (word[box] > word[box + 1])
        # The box that holds k gives the digit of weight 16^(k - 1) in the type and the form.
        held, derived_type, derived_form = np.zeros((3, batch.num_rows), np.uint64)
        for box in range(n):
            weight = np.uint64(1) << ((word[box] - np.uint8(1)) * np.uint8(4))
            held |= weight
            derived_type += weight * rows[box]
            derived_form += weight * (rows[box] + np.uint8(box))
        odd = np.zeros(batch.num_rows, bool)
        for j in range(n):
            for i in range(j):
                odd ^= form[i] > form[j]

        classes = batch["class"]
        known = _entries(pa.concat_arrays([classes.dictionary, pa.array([""])]), n)
        index = classes.indices.fill_null(len(classes.dictionary)).to_numpy()
        place = Edge(
            _number(known)[index], _number(form), batch["position"].fill_null(-1).to_numpy()
        )
        wrong = {
            "its tableau is no permutation": (held != int("1" * n, 16)) | (word.max(axis=0) > n),
            "its tableau has another degree": rows.sum(axis=0, dtype=np.uint8) != self._degree,
            "wrong class": (place.class_ != _number(rows)) | (known.max(axis=0) >= n)[index],
            "wrong form": (place.form != derived_form) | (form.max(axis=0) >= n),
            "wrong type": (_number(type_) != derived_type) | (type_.max(axis=0) >= n),
            "wrong sign": batch["sign"].fill_null(0).to_numpy() != 1 - 2 * odd.view(np.int8),
            "its form or position does not follow the row before": self._misplaced(place),
        }
        failing = np.flatnonzero(np.logical_or.reduce(list(wrong.values())))
        for row in failing[: self._named - len(self.faults)]:
            reasons = ", ".join(reason for reason, found in wrong.items() if found[row])
            tableau = batch["tableau"][row].as_py()
            self.faults.append(f"row {self._seen + row} (tableau {tableau!r}): {reasons}")
        self.failed += len(failing)
        self._seen += batch.num_rows

    def _misplaced(self, place: Edge) -> Array:
        first, last = (Edge(*(int(column[at]) for column in place)) for at in (0, -1))
        inner = follows(Edge(*(c[:-1] for c in place)), Edge(*(c[1:] for c in place)))
        placed = np.concatenate([[self.last is None or follows(self.last, first)], inner])
        self.first, self.last = self.first or first, last
        return ~placed


def _entries(codes: pa.Array, n: int) -> Array:
    """One array for each of the n places. What is no entry at all becomes 255."""
    try:
        characters = codes_to_matrix(codes, n)
    except ValueError:
        sized = pc.equal(pc.binary_length(codes), n).fill_null(False)
        characters = codes_to_matrix(pc.if_else(sized, codes, "?" * n), n)
    return np.frombuffer(characters.T.tobytes().translate(_ENTRY), np.uint8).reshape(n, -1)


def _number(entries: Array) -> Array:
    number = np.zeros(entries.shape[1], np.uint64)
    for digits in entries:
        number <<= np.uint64(4)
        number |= digits
    return number
