"""The monomials of a form as arrays, in the order of `signed_terms`.

The first columns of the determinant take their rows one by one, until the minor that is left has
few terms. Those depend only on the rows that are still free, so a minor is worked out as
arrays, kept, and copied behind every beginning that leaves it.
"""

from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from math import factorial, prod
from typing import NamedTuple

import numpy as np

from catalog.expansion import MAX_MONOMIALS, check_size, row_choices
from catalog.forms import Form
from catalog.kernels.arrays import Array, Bytes, gathered, set_bits
from catalog.permutations import permutation_sign
from catalog.text.entries import Entries

# A minor has at most this many terms, and a batch of the answer at least as many.
_BATCH_TERMS = 1 << 13
_KEPT_MINORS = 512


class Terms(NamedTuple):
    """Term i has the exponents powers[:, i] and the coefficient 1 / divisors[which[i]]."""

    powers: Bytes
    divisors: list[int]
    which: Array


class _Product(NamedTuple):
    """A monomial in the first variables, as its powers and its divisor, times a minor."""

    head: Entries
    divisor: int
    minor: Terms


def term_arrays(form: Form) -> Iterator[Terms]:
    """Yield the terms of a form, a batch at a time.

    >>> (terms,) = term_arrays(Form("211"))  # t2 - t3
    >>> terms.powers.T.tolist(), [terms.divisors[i] for i in terms.which]
    ([[0, 1, 0], [0, 0, 1]], [1, -1])
    """
    check_size(form, form.monomial_count, "monomials", MAX_MONOMIALS)
    if form.is_zero:
        return
    columns, entries = _without_constant_columns(form.entries)
    sign = permutation_sign(form.entries) * permutation_sign(entries)
    products = _products(entries, sign)
    for batch in gathered(products, lambda product: len(product.minor.which), _BATCH_TERMS):
        terms = _concatenate(batch)
        powers = np.zeros((form.n, len(terms.which)), np.uint8)
        powers[columns] = terms.powers
        yield terms._replace(powers=powers)


def _without_constant_columns(entries: Entries) -> tuple[list[int], Entries]:
    """Return the columns whose variables occur, and the form that they make: the same, up to sign.

    If k columns have entries below k, they use up the rows below k. If then just one has the entry
    k, it takes row k, with the power 0. A form within the limit has at most 50 other columns.

    >>> _without_constant_columns((2, 0, 3, 2))
    ([0, 3], (1, 1))
    """
    ordered = [-1, *sorted(entries)]
    constant = [k for k in range(len(entries)) if ordered[k : k + 2] == [k - 1, k]]
    columns = [j for j, entry in enumerate(entries) if entry not in constant]
    return columns, tuple(entries[j] - sum(k < entries[j] for k in constant) for j in columns)


def _products(entries: Entries, sign: int) -> Iterator[_Product]:
    """Yield products with small minors, which add up to a nonzero form times a sign."""
    choices = row_choices(entries)

    @lru_cache(maxsize=_KEPT_MINORS)
    def small_minor(free: Entries) -> Terms | None:
        last = entries[len(entries) - len(free) :]
        # By rising entries, each column can take the rows it reaches, less those taken before.
        count = prod(bisect_right(free, entry) - taken for taken, entry in enumerate(sorted(last)))
        return _minor(last, free) if count <= _BATCH_TERMS else None

    stack: list[tuple[Entries, int, Entries]] = [((), sign, tuple(range(len(entries))))]
    while stack:
        head, divisor, free = stack.pop()
        if minor := small_minor(free):
            yield _Product(head, divisor, minor)
        else:
            longer = [((*head, p), divisor * d, left) for p, d, left in choices(free)]
            stack += reversed(longer)  # so that the greatest power is popped first


def _minor(entries: Entries, rows: Entries) -> Terms:
    """Return the terms of the minor that these columns make with these rows.

    All terms grow together, a column at a time. Each step keeps only its own powers and each term's
    parent, and the exponents are read off backwards at the end.

    >>> powers, divisors, which = _minor((2, 2), (0, 2))  # t1^2/2 - t2^2/2
    >>> powers.T.tolist(), [divisors[i] for i in which]
    ([[2, 0], [0, 2]], [2, -2])
    """
    free = np.array([sum(1 << row for row in rows)])  # for each partial term, as a bit mask
    divisors, which = [1], np.zeros(1, np.uint16)
    steps = []
    for column, entry in enumerate(entries):
        parent, row = set_bits(_open_rows(free, entry, entries[column + 1 :]), entry + 1)
        free, bit, power = free[parent], 1 << row, entry - row
        # Each free row that is passed over makes one inversion.
        odd = np.bitwise_count(free & (bit - 1)) & 1
        factors = [sign * factorial(p) for p in range(entry + 1) for sign in (1, -1)]
        divisors, which = _multiply(divisors, which[parent], factors, 2 * power + odd)
        free ^= bit
        steps.append((parent, power.astype(np.uint8)))

    powers, ancestor = np.empty((len(entries), len(free)), np.uint8), np.arange(len(free))
    for column, (parent, power) in reversed(list(enumerate(steps))):
        powers[column], ancestor = power[ancestor], parent[ancestor]
    return Terms(powers, divisors, which)


def _open_rows(free: Array, entry: int, later: Entries) -> Array:
    """Return the mask of the free rows that a column reaches, and that later columns can spare.

    If k later columns have entries up to e, and just k rows up to e are free, they need them all.
    """
    needed_by = {e: k for k, e in enumerate(sorted(later), 1) if e < entry}
    rows: Array = free & ((2 << entry) - 1)
    for e, k in needed_by.items():
        up_to_e = (2 << e) - 1
        rows[np.bitwise_count(free & up_to_e) == k] &= ~up_to_e
    return rows


def _multiply(
    left: list[int], which_left: Array, right: list[int], which_right: Array
) -> tuple[list[int], Array]:
    """Return the products left[which_left[i]] * right[which_right[i]], as values and an index.

    The values may pass 64 bits, but they are few, and each is worked out once.
    """
    pairs = which_left.astype(int) * len(right) + which_right
    counts = np.bincount(pairs)
    present = np.flatnonzero(counts)
    places: dict[int, int] = {}
    products = (left[pair // len(right)] * right[pair % len(right)] for pair in present.tolist())
    place_of = np.zeros(len(counts), np.uint16)
    place_of[present] = [places.setdefault(product, len(places)) for product in products]
    return list(places), place_of[pairs]


def _concatenate(products: list[_Product]) -> Terms:
    """Return the terms of some products, multiplied out, in turn. They are fewer than 2^16."""
    size = sum(len(product.minor.which) for product in products)
    width = len(products[0].head) + len(products[0].minor.powers)
    powers, which = np.empty((width, size), np.uint8), np.empty(size, np.uint16)
    places: dict[int, int] = {}  # of the divisors
    done = 0
    for head, divisor, minor in products:
        own = slice(done, done + len(minor.which))
        powers[: len(head), own] = np.array(head, np.uint8)[:, None]
        powers[len(head) :, own] = minor.powers
        moved = [places.setdefault(divisor * rest, len(places)) for rest in minor.divisors]
        which[own] = np.array(moved, np.uint16).take(minor.which)
        done = own.stop
    return Terms(powers, list(places), which)
