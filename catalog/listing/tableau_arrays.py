"""Unrelated tableaux of one N as arrays: what `Tableau`, `sampling` and `ranking` do, in bulk."""

from collections.abc import Collection, Sequence
from functools import cached_property
from math import comb, factorial

import numpy as np

from catalog.classes import Class
from catalog.kernels.arrays import Array, Bytes


class Tableaux:
    """Some tableaux. Axis 0 of every array runs over them, and axis 1 over boxes or entries.

    >>> some = Tableaux(np.array([[3, 1, 2], [2, 1, 3]], np.uint8))
    >>> some.forms().tolist(), some.signs().tolist(), some.positions().tolist()
    ([[1, 2, 1], [2, 1, 1]], [-1, 1], [0, 1])
    """

    def __init__(self, words: Bytes) -> None:
        self.words = words  # the entries along the ribbon
        self.size, self.n = words.shape

    @classmethod
    def from_rises(cls, rises: Sequence[Sequence[int]]) -> "Tableaux":
        """Return the tableaux that `tableau_of_rises` gives for each list.

        In a word with k descents, putting the greatest entry at the end raises the major index by
        0, at the descents from right to left by 1, ..., k, and at the start and the ascents from
        left to right by k + 1, k + 2, ...

        >>> Tableaux.from_rises([[1, 0], [0, 1]]).words.tolist()
        [[3, 1, 2], [2, 1, 3]]
        """
        size, n = len(rises), len(rises[0]) + 1
        by_entry = np.frombuffer(b"".join(map(bytes, rises)), np.uint8).reshape(size, n - 1).T[::-1]
        words = np.ones((1, size), np.uint8)  # here the axes are (place, tableau)
        for m, rise in enumerate(by_entry, 2):
            places = np.arange(m, dtype=np.uint8)[:, None]
            descent = np.zeros((m, size), bool)
            descent[1:-1] = words[:-1] > words[1:]
            so_far = _running_sums(descent.astype(np.uint8))
            rise_at = so_far[-1] + 1 - so_far + places * ~descent
            rise_at[-1] = 0
            place = ((rise_at == rise) * places).max(axis=0)
            longer = (places == place) * np.uint8(m)
            longer[:-1] += words * (places[:-1] < place)
            longer[1:] += words * (places[1:] > place)
            words = longer
        return cls(words.T)

    @classmethod
    def from_positions(cls, class_: Class, positions: Sequence[int]) -> "Tableaux":
        """Return the tableaux that `unrank` gives for each position.

        >>> Tableaux.from_positions(Class("100"), [1, 0]).words.tolist()
        [[2, 1, 3], [3, 1, 2]]
        """
        size, n = len(positions), class_.n
        trees = _Trees(np.array([class_.entries]), size)
        left, words = np.array(positions, trees.integers), np.zeros((size, n), np.uint8)
        for entry in range(n, 0, -1):
            # Pass over the choices from left to right, while `left` is not within their subtree.
            choices, chosen = trees.choices(), np.zeros(size, int)
            going_on = np.arange(size)
            while len(going_on):
                chosen[going_on] = boxes = choices[going_on].argmax(axis=1)
                choices[going_on, boxes] = False
                below = trees.below(going_on, boxes)
                passed = left[going_on] >= below
                going_on = going_on[passed]
                left[going_on] -= below[passed]
            words[np.arange(size), chosen] = entry
            trees.fill(chosen)
        return cls(words)

    @cached_property
    def classes(self) -> Bytes:
        """A box's row is the number of descents from that box on."""
        descents = np.zeros((self.n, self.size), np.uint8)
        descents[:-1] = self.words.T[:-1] > self.words.T[1:]
        return _running_sums(descents[::-1])[::-1].T

    @cached_property
    def boxes(self) -> Bytes:
        """The boxes that hold N, N - 1, ..., 1."""
        boxes = np.empty((self.size, self.n), np.uint8)
        np.put_along_axis(boxes, self.n - self.words, np.arange(self.n, dtype=np.uint8), axis=1)
        return boxes

    def types(self) -> Bytes:
        """Return the rows of the boxes that hold N, N - 1, ..., 1."""
        return np.take_along_axis(self.classes, self.boxes, axis=1)

    def forms(self) -> Bytes:
        """Return the columns of those boxes, which are the entries of the standard forms."""
        return self.types() + self.boxes

    def signs(self) -> Array:
        """Return the sign of each standard form."""
        boxes, odd = np.ascontiguousarray(self.boxes.T), np.zeros(self.size, bool)
        for step in range(1, self.n):
            odd ^= np.logical_xor.reduce(boxes[:step] > boxes[step])
        return np.where(odd, -1, 1).astype(np.int8)

    def positions(self) -> Array:
        """Return each tableau's `rank`: the fillings that branch off to the left of its own."""
        trees = _Trees(self.classes, self.size)
        positions = np.zeros(self.size, trees.integers)
        for boxes in self.boxes.T.astype(int):
            which, others = np.nonzero(trees.choices() & (np.arange(self.n) < boxes[:, None]))
            np.add.at(positions, which, trees.below(which, others))
            trees.fill(boxes)
        return positions


def _running_sums(array: Array) -> Array:
    """Return the running sums along axis 0, made in place. For few long rows `cumsum` is slower."""
    for at in range(1, len(array)):
        array[at] += array[at - 1]
    return array


class _Trees:
    """A walk down each of many trees of partial fillings, which `ranking` describes.

    Args:
        classes: The class of each walk, or one for them all.
        size: The number of walks.
    """

    def __init__(self, classes: Array, size: int) -> None:
        self.n = self.empty_count = n = classes.shape[1]
        # No count passes N!. From N = 21 on they are Python's integers.
        self.integers = np.dtype(np.int64 if factorial(n) < 1 << 63 else object)
        pascal = [[comb(m, k) for k in range(n + 1)] for m in range(n + 1)]
        self.binomials = np.array(pascal, self.integers)
        self.goes_up = classes[:, :-1] > classes[:, 1:]
        self.ribbon = np.arange(size) % len(classes)
        self.counts = self._filling_counts()
        self.empty = np.ones((size, n), bool)
        self.filled = np.zeros(size, np.int64)  # the other boxes, as a bit mask
        self.count = self.counts[0, n, self.ribbon]  # of the ways to go on

    def _filling_counts(self) -> Array:
        """Return the number f(a, b) of fillings of the boxes a..b - 1, with axes (a, b, ribbon).

        The greatest entry lies in some box c with no box to its right or below, so

            f(a, b) = sum over those c of C(b - a - 1, c - a) * f(a, c) * f(c + 1, b).
        """
        n, ribbons = self.n, len(self.goes_up)
        # `ending` is f, or 0 where box b cannot be that c; `starting` likewise for box a - 1.
        counts = np.zeros((n + 1, n + 1, ribbons), self.integers)
        ending, starting = counts.copy(), counts.copy()
        up = np.pad(self.goes_up.T, ((1, 1), (0, 0)))  # item b is for the step into box b
        for size in range(n + 1):
            a = np.arange(n + 1 - size)
            found = np.full((len(a), ribbons), int(size == 0), self.integers)
            for left in range(size):
                pairs = ending[a, a + left] * starting[a + left + 1, a + size]
                found += self.binomials[size - 1, left] * pairs
            counts[a, a + size] = found
            ending[a, a + size] = np.where(up[a + size] & (size > 0), 0, found)
            starting[a, a + size] = np.where(up[a] | (size == 0), found, 0)
        return counts

    def choices(self) -> Array:
        """Return whether each box is empty, with no empty box to the right or below."""
        choices: Array = self.empty.copy()
        choices[:, :-1] &= self.goes_up | ~self.empty[:, 1:]
        choices[:, 1:] &= ~(self.goes_up & self.empty[:, :-1])
        return choices

    def below(self, which: Array, box: Array) -> Array:
        """Return how many of the fillings of each of these walks go on with its `box`.

        Of the m empty boxes, let a..b - 1 be the run around it. The other runs have

            rest = count / (C(m, b - a) * f(a, b))

        fillings, and the answer is

            rest * C(m - 1, b - a - 1) * C(b - a - 1, box - a) * f(a, box) * f(box + 1, b).
        """
        filled, ribbon, m = self.filled[which], self.ribbon[which], self.empty_count
        a = np.frexp(filled & ((1 << box) - 1))[1].astype(int)  # the bit length
        after = (filled | (1 << self.n)) >> box
        b = box + np.bitwise_count((after & -after) - 1)  # the lowest bit that is set
        f, c = self.counts, self.binomials
        rest = self.count[which] // (c[m, b - a] * f[a, b, ribbon])
        split = c[b - a - 1, box - a] * f[a, box, ribbon] * f[box + 1, b, ribbon]
        below: Array = rest * c[m - 1, b - a - 1] * split
        return below

    def fill(self, boxes: Array) -> None:
        """Take each walk a step down, with the greatest entry left in its box."""
        everyone = np.arange(len(boxes))
        self.count = self.below(everyone, boxes)
        self.empty[everyone, boxes] = False
        self.filled |= 1 << boxes
        self.empty_count -= 1


def derived_codes(forms: Bytes, names: Collection[str]) -> dict[str, Bytes]:
    """Return the "type" or "tableau" of standard forms, or both. All have the axes (form, entry).

    An entry's box is its rank within its form, with ties from left to right. Then
    type[j] = form[j] - box[j], and tableau[box[j]] = N - j.

    >>> derived_codes(np.array([[2, 1, 2]], np.uint8), ["type", "tableau"])
    {'type': array([[1, 1, 0]], dtype=uint8), 'tableau': array([[2, 3, 1]], dtype=uint8)}
    """
    entries, n = np.ascontiguousarray(forms.T), forms.shape[1]
    boxes, codes = np.empty_like(entries), {}
    for j, entry in enumerate(entries):
        boxes[j] = (entries[:j] <= entry).sum(axis=0, dtype=np.uint8)
        boxes[j] += (entries[j + 1 :] < entry).sum(axis=0, dtype=np.uint8)
    if "type" in names:
        codes["type"] = forms - boxes.T
    if "tableau" in names:
        tableaux, starts = np.empty(forms.size, np.uint8), np.arange(0, forms.size, n)
        for j in range(n):
            tableaux[starts + boxes[j]] = n - j
        codes["tableau"] = tableaux.reshape(forms.shape)
    return codes
