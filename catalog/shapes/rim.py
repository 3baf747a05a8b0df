"""The rim, built from the Vandermonde determinant in t by the polarization operators.

Those are E_k = sum_j u_j (d/dt_j)^k, and F_k with v_j in place of u_j, for k = 1..N-1. They commute
and keep the rim, and act on a Slater determinant one orbital at a time. That they reach all of the
rim is proved up to MAX_RIM_N by tests/rim_proof.py.

Here a determinant is of divided powers t^a u^b v^c / (a! b! c!), which keeps the numbers small. An
orbital's *code* has the digits a, b, c in base N.
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, permutations
from math import prod
from typing import NamedTuple

import numpy as np
from flint import fmpz_mat

from catalog.counting import top_degree
from catalog.errors import InputError, whole_number
from catalog.kernels.arrays import Array
from catalog.kernels.elimination import orthogonal_basis, pivots
from catalog.permutations import permutation_sign
from catalog.shapes.blocks import Multidegree, multidegrees
from catalog.shapes.determinants import Determinants, sort_particles
from catalog.shapes.norms import squared_norm
from catalog.shapes.orthogonal import Vector, in_plain_powers

MAX_RIM_N = 7
MAX_RIM_DIM = 3


class _Basis(NamedTuple):
    """Codes with axes (particle, determinant), and coefficients with (member, determinant)."""

    occupied: Array
    members: Array


def check_rim(n: int, dim: int) -> tuple[int, int]:
    """Return N and d as ints, if they are within the limits for the rim."""
    n, dim = whole_number(n, "N", 1), whole_number(dim, "The dimension", 1)
    if n > MAX_RIM_N or dim > MAX_RIM_DIM:
        raise InputError(
            f"N = {n}, d = {dim} is over the limit of N = {MAX_RIM_N} and d = {MAX_RIM_DIM} for "
            "the rim. Choose a lower one."
        )
    return n, dim


def rim_count(n: int, degrees: Multidegree) -> int:
    """Return the dimension of the rim in one multidegree. Swapping two axes does not change it.

    >>> rim_count(3, (1, 1, 1)), rim_count(3, (2, 1, 1))
    (1, 0)
    """
    return len(_basis(n, *sorted(degrees, reverse=True)).members)


def rim_irreps(n: int, dim: int, total: int) -> Iterator[tuple[Multidegree, int, int]]:
    """Yield each irrep of GL(d) in one total degree of the rim: partition, copies and dimension.

    The partitions descend. Both numbers are by Weyl's formulas.

    >>> list(rim_irreps(4, 3, 5))
    [((4, 1), 1, 24)]
    """
    for parts in multidegrees(n, dim, total):
        if list(parts) != sorted(parts, reverse=True):
            continue
        copies = 0
        for order in permutations(range(dim)):
            degrees = tuple(part - i + order[i] for i, part in enumerate(parts))
            if min(degrees) >= 0:
                copies += permutation_sign(order) * rim_count(n, degrees)
        if copies:
            pairs = list(combinations(range(dim), 2))
            size = prod(parts[i] - parts[j] + j - i for i, j in pairs)
            yield tuple(filter(None, parts)), copies, size // prod(j - i for i, j in pairs)


def rim_basis(n: int, degrees: Multidegree) -> tuple[Determinants, list[Vector]]:
    """Return the determinants that the rim holds in a multidegree, and its canonical basis."""
    axes = sorted(range(len(degrees)), key=lambda axis: -degrees[axis])
    occupied, members = _basis(n, *(degrees[axis] for axis in axes))
    # Put the axes back, and then sort each determinant's orbitals, and the determinants.
    box = (n,) * len(degrees)
    quanta = np.array(np.unravel_index(occupied, (n,) * 3))[np.argsort(axes)]
    _, occupied, signs = sort_particles(np.ravel_multi_index(tuple(quanta), box))
    order = np.lexsort(occupied[::-1])
    listed = Determinants(np.array(np.unravel_index(occupied[:, order], box)), bosons=False)
    vectors = in_plain_powers(listed, (members * signs)[:, order].tolist())
    return listed, orthogonal_basis(vectors, list(map(squared_norm, listed.orbitals)))


@cache  # for N = 7, all of them take 60 MB
def _basis(n: int, a: int, b: int = 0, c: int = 0) -> _Basis:
    """Return a basis of the rim in the degrees a >= b >= c.

    It is picked from the F_k of the bases of (a + k, b, c - 1), or for c = 0 from the E_k of those
    of (a + k, b - 1, 0).
    """
    top = top_degree(n)
    if (a, b) == (top, 0):
        return _Basis(np.arange(n, dtype=np.int16)[:, None] * n**2, np.ones((1, 1), np.int32))
    if b == 0 or a + b + c > top:
        return _Basis(np.zeros((n, 0), np.int16), np.zeros((0, 0), np.int32))

    lower, step = ((b, c - 1), 1) if c else ((b - 1, 0), n)
    images = [_polarize(_basis(n, a + k, *lower), k, step) for k in range(1, n)]
    keys, places = np.unique(np.concatenate([some for some, _ in images]), return_inverse=True)
    rows = []
    for some, terms in images:
        own, places = np.split(places, [len(some)])
        rows += [np.bincount(own, member, len(keys)) for member in terms]
    candidates = np.array(rows, float).reshape(len(rows), len(keys))

    # Rows depend on each other just as those of their Gram matrix do. The bound keeps floats exact.
    gram = candidates @ candidates.T
    if gram.max(initial=0) >= 2**52:
        raise AssertionError("a scalar product could pass 53 bits")
    members = candidates[pivots(fmpz_mat(gram.astype(np.int64).tolist()))].astype(np.int32)
    members //= np.gcd.reduce(members, axis=1, keepdims=True)
    held = members.any(axis=0)
    return _Basis(np.array(np.unravel_index(keys[held], (n**3,) * n), np.int16), members[:, held])


def _polarize(basis: _Basis, k: int, step: int) -> tuple[Array, Array]:
    """Return the terms of E_k or F_k of each member. A quantum of u or v adds `step` to a code.

    They are a key for each term's determinant, with its codes as digits, and the coefficients with
    axes (member, term). A determinant may come more than once.
    """
    n = len(basis.occupied)
    particles, sources = np.nonzero(basis.occupied >= k * n**2)
    moved, at = basis.occupied.take(sources, axis=1), (particles, np.arange(len(sources)))
    factors = moved[at] // step % n + 1  # u u^b / b! = (b + 1) u^(b+1) / (b + 1)!
    moved[at] += step - k * n**2
    kept, moved, signs = sort_particles(moved)
    keys = np.ravel_multi_index(tuple(moved), (n**3,) * n)
    return np.asarray(keys), basis.members.take(sources[kept], axis=1) * (factors[kept] * signs)
