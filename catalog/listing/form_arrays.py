"""Consecutive standard forms as arrays, with no Python object for a form.

Placing N, N - 1, ... in a ribbon's removable boxes, leftmost first, gives its forms in ascending
order. How a filling can end depends only on which boxes are still empty. So the forms are a join
of a small table of beginnings with a small table of endings, both grown for several classes at
once.

For N = 3 the class (1 0 0) has the boxes 0, 1, 2 in the columns 1, 1, 2. Entry 3 can go in box 0
or box 2, so with endings of two entries the beginnings are [1 . .] and [2 . .]. The first leaves
the boxes {1, 2}, with the one ending [. 2 1]. The second leaves {0, 1}, with [. 1 1]. A dot is a
zero byte, so XOR joins them to [1 2 1] and [2 1 1].
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import mul
from typing import NamedTuple

import numpy as np

from catalog.classes import Class, classes_of
from catalog.kernels.arrays import Array, Bytes, mask_type, set_bits
from catalog.ranking import placements

CODES = ("form", "type", "tableau")
# Beginnings grow until there is one for this many forms. Both tables are then a few percent of
# the forms.
_FORMS_PER_BEGINNING = 300
# The forms of this many beginnings, some 200 kB, stay in the processor's cache as they are joined.
_CACHED_BEGINNINGS = 128
_NUMBERS = bytes(range(256))


class Run(NamedTuple):
    """The forms of one class at the positions start..stop - 1."""

    class_: Class
    start: int
    stop: int

    @property
    def size(self) -> int:
        return self.stop - self.start


def grouped_runs(class_: Class, position: int, count: int, group: int) -> Iterator[list[Run]]:
    """Yield the `count` forms of one degree from this one on, in groups of `group` forms.

    >>> [[(str(c), *ends) for c, *ends in runs] for runs in grouped_runs(Class("2100"), 1, 4, 3)]
    [[('(2 1 0 0)', 1, 3), ('(1 1 1 0)', 0, 1)], [('(1 1 1 0)', 1, 2)]]
    """
    classes = classes_of(class_.n, class_.degree, start=class_)
    class_ = next(classes)
    for done in range(0, count, group):
        runs, wanted = [], min(group, count - done)
        while wanted:
            if position == class_.form_count:
                class_, position = next(classes), 0
            taken = min(wanted, class_.form_count - position)
            runs.append(Run(class_, position, position + taken))
            position += taken
            wanted -= taken
        yield runs


def form_arrays(
    runs: Sequence[Run], codes: Sequence[str], alphabet: bytes = _NUMBERS
) -> dict[str, Array]:
    """Return the signs of some runs' forms, and for each of `codes` a matrix with a row per form.

    Args:
        runs: Only the first may start, and only the last stop, inside its class.
        codes: Some of `CODES`.
        alphabet: The byte that stands for each entry. By default it is the entry itself.

    >>> found = form_arrays([Run(Class("100"), 0, 2)], ["form", "tableau"])
    >>> {name: array.tolist() for name, array in found.items()}
    {'form': [[1, 2, 1], [2, 1, 1]], 'tableau': [[3, 1, 2], [2, 1, 3]], 'sign': [-1, 1]}
    """
    ribbons = _Ribbons(runs, codes, alphabet)
    n, count = ribbons.n, sum(run.size for run in runs)

    heads = ribbons.begin(np.arange(len(runs)), np.full(len(runs), (1 << n) - 1, ribbons.mask))
    step = 0
    while step < n and len(heads.empty) * _FORMS_PER_BEGINNING < count:
        heads = ribbons.place(heads, step)
        step += 1

    state, examples = _states(heads, n)
    tails = ribbons.begin(heads.ribbon[examples], heads.empty[examples])
    for later_step in range(step, n):
        tails = ribbons.place(tails, later_step)
    bounds = np.searchsorted(tails.origin, np.arange(len(examples) + 1))

    # One allocation for all the codes is reused from call to call, where several are paged in anew.
    matrices = np.empty((len(codes), count, n), np.uint8)
    for at, matrix in zip(ribbons.starts.values(), matrices, strict=True):
        _join(heads.text[:, at : at + n], tails.text[:, at : at + n], state, bounds, matrix)
    # As bytes, 1 is 0x01 and -1 is 0xFF, so 0xFE flips one into the other.
    signs = np.repeat(heads.parity * 0xFE, np.diff(bounds)[state])
    signs ^= np.frombuffer(b"".join(_endings(tails.parity * 0xFE + 1, bounds, state)), np.uint8)
    assert len(signs) == count
    return dict(zip(codes, matrices, strict=True)) | {"sign": signs.view(np.int8)}


class _PartialFillings(NamedTuple):
    """Partial fillings, in ascending order. Axis 0 of each array runs over them."""

    ribbon: Array  # which of the runs
    empty: Array  # the mask of empty boxes
    origin: Array  # which of the first fillings this one grew from
    parity: Array  # of the inversions of the standard permutation so far
    text: Bytes  # the codes side by side, with 0 where an entry is not yet known


class _Ribbons:
    """The classes of some runs, as arrays, and the boxes of their first and last tableau."""

    def __init__(self, runs: Sequence[Run], codes: Sequence[str], alphabet: bytes) -> None:
        self.n = n = runs[0].class_.n
        self.first = next(placements(runs[0].class_, runs[0].start))
        self.last = next(placements(runs[-1].class_, runs[-1].stop - 1))
        self.starts = {name: n * at for at, name in enumerate(codes)}  # in a filling's text
        self.alphabet = np.frombuffer(alphabet, np.uint8)
        self.mask = mask_type(n)
        # Item N * ribbon + box is the byte for that box's row, or its column.
        box_rows = np.array([run.class_.entries for run in runs])
        self.row_byte = self.alphabet[box_rows].ravel()
        self.column_byte = self.alphabet[box_rows + np.arange(n)].ravel()
        # Bit i is set where the ribbon goes up from box i to box i + 1.
        goes_up = box_rows[:, :-1] > box_rows[:, 1:]
        self.descents = (goes_up << np.arange(n - 1)).sum(axis=1).astype(self.mask)

    def begin(self, ribbon: Array, empty: Array) -> _PartialFillings:
        """Return fillings with nothing written yet, one for each ribbon and mask of empty boxes."""
        size = len(ribbon)
        blank = np.zeros((size, self.n * len(self.starts)), np.uint8)
        return _PartialFillings(ribbon, empty, np.arange(size), np.zeros(size, np.uint8), blank)

    def choices(self, fillings: _PartialFillings, step: int) -> Array:
        """Return the mask of empty boxes with no empty box to the right or below.

        The first filling leads to the first tableau of the runs, so it has no choice to the left
        of that one's. Likewise the last has none to the right of the last tableau's.
        """
        empty, descents = fillings.empty, self.descents[fillings.ribbon]
        empty_to_the_right = (empty >> 1) & ~descents
        empty_below = (empty & descents) << 1
        mask: Array = empty & ~(empty_to_the_right | empty_below)
        mask[0] &= (1 << self.n) - (1 << self.first[step])
        mask[-1] &= (2 << self.last[step]) - 1
        return mask

    def place(self, fillings: _PartialFillings, step: int) -> _PartialFillings:
        """Return the fillings one step longer: each with N - step in each box it can choose."""
        parent, box = set_bits(self.choices(fillings, step), self.n)
        ribbon, empty = fillings.ribbon[parent], fillings.empty[parent]
        bit = 1 << box.astype(self.mask)

        # The form gets the box's column, the type its row, and the tableau the entry.
        text = fillings.text.take(parent, axis=0)
        cell = ribbon * self.n + box
        if "form" in self.starts:
            text[:, self.starts["form"] + step] = self.column_byte[cell]
        if "type" in self.starts:
            text[:, self.starts["type"] + step] = self.row_byte[cell]
        if "tableau" in self.starts:
            tableaux = np.arange(self.starts["tableau"], text.size, text.shape[1])
            text.ravel()[tableaux + box] = self.alphabet[self.n - step]

        # Each empty box before this one is filled later, and makes an inversion with it.
        inversions = np.bitwise_count(empty & (bit - 1))
        parity = fillings.parity[parent] ^ (inversions & 1)
        return _PartialFillings(ribbon, empty ^ bit, fillings.origin[parent], parity, text)


def _states(heads: _PartialFillings, n: int) -> tuple[Array, Array]:
    """Return the number of each beginning's state, and for each state the place of one in it.

    A state is a ribbon with a set of empty boxes. The first and the last beginning may have only
    some of their endings, so they get the first and the last state to themselves.
    """
    beyond = (int(heads.ribbon[-1]) + 1) << n
    keys = (heads.ribbon << n) | heads.empty.astype(np.int64)
    keys[0], keys[-1] = -1, beyond  # NumPy refuses it if the keys need over 64 bits
    states, state = np.unique(keys, return_inverse=True)
    examples = np.empty(len(states), int)
    examples[state] = np.arange(len(keys))
    return state, examples


def _join(heads: Bytes, tails: Bytes, state: Array, bounds: Array, joined: Bytes) -> None:
    """Write the whole codes into `joined`: each beginning, with each of its endings in turn.

    All three arrays have axes (filling, entry). Beginning i gives the rows

        heads[i] XOR tails[j], for j from bounds[state[i]] to bounds[state[i] + 1] - 1.

    As strings, all of a beginning's endings are copied at once, where NumPy would copy row by row.
    """
    beginnings = np.ascontiguousarray(heads).view(f"V{heads.shape[1]}").ravel().tolist()
    counts, endings = np.diff(bounds)[state].tolist(), _endings(tails, bounds, state)
    rest = joined.ravel()
    for at in range(0, len(state), _CACHED_BEGINNINGS):
        some = slice(at, at + _CACHED_BEGINNINGS)
        left = np.frombuffer(b"".join(map(mul, beginnings[some], counts[some])), np.uint8)
        right = np.frombuffer(b"".join(endings[some]), np.uint8)
        np.bitwise_xor(left, right, out=rest[: len(left)])
        rest = rest[len(left) :]


def _endings(tails: Bytes, bounds: Array, state: Array) -> list[bytes]:
    """Return for each beginning the rows of `tails` that can end it, as one string of bytes."""
    text, cuts = np.ascontiguousarray(tails).tobytes(), (bounds * tails[0].size).tolist()
    by_state = np.array([text[start:stop] for start, stop in pairwise(cuts)], object)
    endings: list[bytes] = by_state[state].tolist()
    return endings
