"""Derive each row of `forms` from its tableau, and check it against the row before.

If all rows are right, in strict order, and as many as the Mahonian number, then each standard
form is there once. Codes are compared as numbers in base 16.
"""

from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from builder.audit.classes import Array
from data_schema.arrow import codes_to_matrix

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


class _Batch:
    """Some stored rows beside what their tableaux give. A code has the axes (place, row)."""

    def __init__(self, batch: pa.RecordBatch, n: int, degree: int) -> None:
        self.n, self.degree = n, degree
        self.form = _entries(batch["form"], n)
        if "tableau" in batch.column_names:
            self.tableau, self.type = _entries(batch["tableau"], n), _entries(batch["type"], n)
        else:  # a slim file: its form must be the one that this tableau gives back
            self.tableau, self.type = _tableau_and_type(self.form)
        self.sign = batch["sign"].fill_null(0).to_numpy()
        # The classes come as a dictionary. One more item stands for NULL.
        classes = batch["class"]
        known = _entries(pa.concat_arrays([classes.dictionary, pa.array([""])]), n)
        index = classes.indices.fill_null(len(classes.dictionary)).to_numpy()
        self.class_unreadable = (known.max(axis=0) >= n)[index]
        position = batch["position"].fill_null(-1).to_numpy()
        self.place = Edge(_number(known)[index], _number(self.form), position)

        # Walk the ribbon back from its last box, going down a row at each descent.
        self.box_rows = np.zeros_like(self.tableau)
        for box in range(n - 2, -1, -1):
            descends = self.tableau[box] > self.tableau[box + 1]
            self.box_rows[box] = self.box_rows[box + 1] + descends.view(np.uint8)
        # The box that holds k gives the digit of weight 16^(k - 1) in the type and the form.
        self.held, self.true_type, self.true_form = np.zeros((3, batch.num_rows), np.uint64)
        for box in range(n):
            weight = np.uint64(1) << ((self.tableau[box] - np.uint8(1)) * np.uint8(4))
            self.held |= weight
            self.true_type += weight * self.box_rows[box]
            self.true_form += weight * (self.box_rows[box] + np.uint8(box))

    def faults(self) -> dict[str, Array]:
        """Return what to say of each invariant, with the marks of the rows that break it."""
        n, place = self.n, self.place
        repeats = self.held != int("1" * n, 16)
        degrees = self.box_rows.sum(axis=0, dtype=np.uint8)
        odd = np.zeros(len(self.sign), bool)
        for i, j in combinations(range(n), 2):
            odd ^= self.form[i] > self.form[j]
        return {
            "its tableau is no permutation": repeats | (self.tableau.max(axis=0) > n),
            "its tableau has another degree": degrees != self.degree,
            "wrong class": (place.class_ != _number(self.box_rows)) | self.class_unreadable,
            "wrong form": (place.form != self.true_form) | (self.form.max(axis=0) >= n),
            "wrong type": (_number(self.type) != self.true_type) | (self.type.max(axis=0) >= n),
            "wrong sign": self.sign != np.where(odd, np.int8(-1), np.int8(1)),
        }


def _tableau_and_type(form: Array) -> tuple[Array, Array]:
    """Return the tableaux and the types of some forms.

    Entry j of a form lies in the box that its rank names, and that box holds N - j.
    """
    n, count = form.shape
    boxes = np.zeros_like(form)
    for i, j in combinations(range(n), 2):
        inverted = (form[i] > form[j]).view(np.uint8)
        boxes[i] += inverted
        boxes[j] += 1 - inverted
    tableau = np.zeros_like(form)
    for j in range(n):
        tableau[boxes[j], np.arange(count)] = n - j
    return tableau, form - boxes


class FormsAudit:
    """The check of one file, fed a batch at a time. It names at most `named` rows."""

    def __init__(self, n: int, degree: int, named: int) -> None:
        self._n, self._degree, self._named, self._seen = n, degree, named, 0
        self.faults: list[str] = []
        self.failed = 0
        self.first: Edge | None = None
        self.last: Edge | None = None

    def check(self, stored: pa.RecordBatch) -> None:
        batch = _Batch(stored, self._n, self._degree)
        wrong = batch.faults()
        wrong["its form or position does not follow the row before"] = self._misplaced(batch.place)
        failing = np.flatnonzero(np.logical_or.reduce(list(wrong.values())))
        for row in failing[: self._named - len(self.faults)]:
            reasons = ", ".join(reason for reason, found in wrong.items() if found[row])
            name = "tableau" if "tableau" in stored.column_names else "form"
            code = stored[name][row].as_py()
            self.faults.append(f"row {self._seen + row} ({name} {code!r}): {reasons}")
        self.failed += len(failing)
        self._seen += stored.num_rows

    def _misplaced(self, place: Edge) -> Array:
        first, last = (Edge(*(int(column[at]) for column in place)) for at in (0, -1))
        inner = follows(Edge(*(c[:-1] for c in place)), Edge(*(c[1:] for c in place)))
        placed = np.concatenate([[self.last is None or follows(self.last, first)], inner])
        self.first, self.last = self.first or first, last
        return ~placed


def _entries(codes: pa.Array, n: int) -> Array:
    """Return an array of entries for each of the n places. What is no entry becomes 255."""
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
