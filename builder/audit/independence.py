"""Prove that some products of forms are independent, and find the coordinates of others in them.

Only the leading row-blocks count here, and each product is antisymmetrized.

The form [n] has t^e / e! with the sign of n - e, if that is a permutation. Permuting its variables
permutes its entries, at the cost of a sign. So an antisymmetrized product of three forms is the sum
of the products with all their entries in each order. Three linear maps turn it into numbers: one
monomial's coefficient along the first axis, and random sums of coefficients along the other two.
If the Gram matrix of those numbers has an inverse modulo a prime, the products are independent.
If they are also as many as the formula gives, the maps lose nothing of any other product.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import combinations, permutations
from math import ceil, sqrt
from typing import Any

import numpy as np
from flint import nmod_mat

from builder.audit.classes import Array, Numbers

# The rule in docs/format.md names this prime.
_PRIME = 2_097_143
# Residues are at most 2^20 in size, so float64 adds up this many of their products exactly.
_EXACT_TERMS = 1 << 12
_ATTEMPTS = 4
_SMALL_MATRIX = 24
_PRODUCTS_AT_ONCE = 64


def coordinates_in(basis: Array, classes: list[Numbers]) -> Callable[[Array, Array], Array] | None:
    """Return a function that gives some products' coordinates along some members of the basis.

    Products have axes (product, axis, variable). A function proves that the basis is independent.
    None all but proves that it is not.
    """
    for seed in range(_ATTEMPTS):
        numbers_of = _linear_maps(basis, classes, seed)
        numbers = numbers_of(basis)
        if (inverse := _inverse(_product(numbers, numbers.T))) is not None:
            break
    else:
        return None
    duals = _product(inverse, numbers)
    return lambda products, members: _product(numbers_of(products), duals[members].T)


def _linear_maps(basis: Array, classes: list[Numbers], seed: int) -> Callable[[Array], Array]:
    """Return a function that turns products into residues with axes (product, number).

    There are more numbers than the basis has members, if so many can differ.
    """
    count, dim, n = basis.shape
    classes = [*classes, (0,) * n][:3]  # a third factor that is constant changes nothing
    axes = sorted(range(3), key=lambda axis: _density(classes[axis]))

    def factors(products: Array) -> Array:
        constant = np.tile(np.arange(n), (len(products), 3 - dim, 1))
        return np.concatenate([products, constant], axis=1)[:, axes]

    classes, least = [classes[axis] for axis in axes], (count + count // 8 + 4) << 2 * seed
    in_u, in_v = (len(np.unique(codes)) for codes in _codes(factors(basis)).T[1:])
    in_u = min(in_u, ceil(sqrt(least * in_u / in_v)) + 1) + seed
    in_v = min(in_v, ceil(least / in_u)) + seed
    sums_u, sums_v = _sums(classes[1], in_u, 2 * seed), _sums(classes[2], in_v, 2 * seed + 1)

    def numbers_of(products: Array) -> Array:
        found = np.empty((len(products), in_u, in_v))
        for at in range(0, len(products), _PRODUCTS_AT_ONCE):
            some = factors(products[at : at + _PRODUCTS_AT_ONCE])
            terms = [_orders_with_the_class(form) for form in map(tuple, some[:, 0].tolist())]
            orders, signs = (np.array(part) for part in zip(*terms, strict=True))
            # Each has axes (product, order): the row of the form whose entries are in that order.
            u, v = (
                _rows(classes[axis], np.take_along_axis(some[:, axis, None], orders, axis=2))
                for axis in (1, 2)
            )
            found[at : at + len(some)] = _product((sums_u[u] * signs[..., None]).mT, sums_v[v])
        return found.reshape(-1, in_u * in_v)

    return numbers_of


def _signs(rows: Array) -> Array:
    """Return the sign of each list along the last axis, or 0 if it does not permute 0..N - 1."""
    n = rows.shape[-1]
    signs: Array = ((rows >= 0) & (rows < n)).all(axis=-1).astype(np.int8)
    for i, j in combinations(range(n), 2):
        signs *= np.sign(rows[..., j] - rows[..., i])
    return signs


@lru_cache(maxsize=2)
def _orders(n: int) -> Array:
    return np.array(list(permutations(range(n))), np.int8)


@lru_cache(maxsize=1 << 13)
def _orders_with_the_class(form: Numbers) -> tuple[Array, Array]:
    """Return the orders of a form's entries that give the monomial t^class, and its signs."""
    entries, orders = np.array(form, np.int8), _orders(len(form))
    class_ = np.sort(entries) - orders[0]
    signs = _signs(entries[orders] - class_)
    return orders[signs != 0], signs[signs != 0]


@lru_cache(maxsize=256)
def _density(class_: Numbers) -> int:
    """Count the orders that give the monomial t^class, which is the same for all its forms."""
    return len(_orders_with_the_class(tuple(k + box for box, k in enumerate(class_)))[1])


def _codes(forms: Array) -> Array:
    """Return each list along the last axis as a number in base N."""
    n = forms.shape[-1]
    codes: Array = forms @ n ** np.arange(n)[::-1]
    return codes


@lru_cache(maxsize=128)
def _rearrangements(class_: Numbers) -> tuple[Array, Array]:
    """Return the ascending codes of the class's rearranged forms, and their coefficients.

    The coefficients have axes (rearranged form, rearrangement of the class).
    """
    orders = _orders(len(class_))
    forms = np.unique((np.array(class_, np.int8) + orders[0])[orders], axis=0)
    exponents = np.unique(np.array(class_, np.int8)[orders], axis=0)
    return _codes(forms), _signs(forms[:, None] - exponents)


def _rows(class_: Numbers, forms: Array) -> Array:
    return np.searchsorted(_rearrangements(class_)[0], _codes(forms))


def _sums(class_: Numbers, count: int, seed: int) -> Array:
    """Return random sums of coefficients, with axes (rearranged form, sum)."""
    return _all_sums(class_, 1 << (count - 1).bit_length(), seed)[:, :count]


@lru_cache(maxsize=512)
def _all_sums(class_: Numbers, count: int, seed: int) -> Array:
    coefficients = _rearrangements(class_)[1]
    chance = np.random.default_rng(seed)
    weights = chance.integers(_PRIME, size=(coefficients.shape[1], count))
    return _residues(coefficients @ weights.astype(float))


def _residues(numbers: Array) -> Array:
    residues: Array = numbers - _PRIME * np.rint(numbers / _PRIME)
    return residues


def _product(left: Array, right: Array) -> Array:
    """Return the residues of left @ right, exactly, however many terms the sums have."""
    total: Any = 0
    for at in range(0, left.shape[-1], _EXACT_TERMS):
        terms = slice(at, at + _EXACT_TERMS)
        total = _residues(total + left[..., terms] @ right[..., terms, :])
    return np.asarray(total)


def _inverse(matrix: Array) -> Array | None:
    """Return the inverse of the symmetric [[A, B], [Bᵀ, D]], if A and D - Bᵀ A⁻¹ B have one."""
    if len(matrix) <= _SMALL_MATRIX:
        small = nmod_mat(matrix.astype(int).tolist(), _PRIME)
        if small.det() == 0:
            return None
        return _residues(np.fromiter(map(int, small.inv().entries()), float).reshape(matrix.shape))
    half = len(matrix) // 2
    a, b, d = matrix[:half, :half], matrix[:half, half:], matrix[half:, half:]
    if (first := _inverse(a)) is None:
        return None
    solved = _product(first, b)
    if (last := _inverse(_residues(d - _product(b.T, solved)))) is None:
        return None
    corner = -_product(solved, last)
    return np.block([[_residues(first - _product(corner, solved.T)), corner], [corner.T, last]])
