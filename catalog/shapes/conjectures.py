"""The derivatives of D_N, which the paper conjectures to span the shapes.

Up to N = 5, `derivative_ranks` tests that a multidegree at a time. A symmetrized derivative takes
shapes to shapes, and the rank of its values at points, modulo a prime, is at most its true rank.
Swapping two axes changes no dimension, so only degrees that descend are worked out.

Up to N = 4, `derivative_span` and `rim` give polynomials. Every derivative of D_N is a sum of
products of three standard forms. So it is kept as a small array of integers with an axis for each
factor, and all ranks are exact.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from math import prod

import numpy as np
from flint import fmpq_mpoly, fmpz_mat, nmod_mat

from catalog.counting import top_degree
from catalog.errors import InputError, whole_number
from catalog.expansion import signed_terms
from catalog.forms import Form
from catalog.kernels.arrays import Array
from catalog.kernels.elimination import pivots
from catalog.polynomials import flint_polynomial
from catalog.ranking import standard_forms
from catalog.shapes.blocks import Multidegree, Shape, multidegree_counts
from catalog.shapes.by_multidegree import PRIME, chosen_shapes, value_table
from catalog.straightening import straighten
from catalog.text.entries import Entries

MAX_RANKS_N = 5
MAX_PRODUCT_N = 5
MAX_SPAN_N = 4


def derivative_ranks(n: int) -> dict[Multidegree, tuple[int, int]]:
    """Test the paper's first conjecture, that the derivatives of D_N span all the shapes.

    For each list of degrees below the highest, it returns two numbers: a proven lower bound on the
    dimension that the derivatives of higher shapes span, and the number of shapes. Where the two
    are equal throughout, the conjecture holds, by induction from D_N down.

    Args:
        n: The number of fermions N, from 1 to 5. They are in three dimensions.

    Raises:
        InputError: If `n` is not a whole number in that range.

    >>> derivative_ranks(2)
    {(1, 0, 0): (1, 1), (0, 1, 0): (1, 1), (0, 0, 1): (1, 1)}
    """
    n = _check_n(n, MAX_RANKS_N, "`derivative_ranks`. Choose a lower one.")
    return {
        degrees: (spanned_count(n, _descending(degrees)), count)
        for degrees, count in multidegree_counts(n, 3).items()
        if degrees != (top_degree(n),) * 3
    }


def _descending(degrees: Multidegree) -> Multidegree:
    return tuple(sorted(degrees, reverse=True))


def _derivative_values(shapes: list[Shape], orders: Multidegree, points: int) -> list[list[int]]:
    """Return the values of a symmetrized derivative of each shape, at so many points.

    A derivative in t_j lowers entry j of the form in t. So it is a sum over j of products.
    """
    entries = np.array(shapes)
    _, dim, n = entries.shape
    total = np.zeros((len(shapes), points), np.int64)
    for variable in range(n):
        lowered = entries.copy()
        lowered[:, :, variable] -= orders
        nonzero = (lowered >= 0).all(axis=(1, 2))
        if nonzero.any():
            total[nonzero] += value_table(n, dim).at(lowered[nonzero].tolist(), points)
    return list((total % PRIME).tolist())


def _mixed_orders(n: int, dim: int) -> list[Multidegree]:
    """Return the orders (a, b, ...) of the symmetrized derivatives to test, low ones first.

    Those of at most N in all generate the rest, and those along one axis annihilate every shape.
    """
    mixed = (orders for orders in product(range(n), repeat=dim) if max(orders) < sum(orders) <= n)
    return sorted(mixed, key=sum)


@lru_cache(maxsize=1024)
def _shapes(n: int, degrees: Multidegree) -> list[Shape]:
    """Return a basis of the shapes of one multidegree, which is empty if it has none.

    It is chosen for the degrees in descending order, and its axes are then put back.
    """
    ordered = _descending(degrees)
    if ordered not in multidegree_counts(n, len(degrees)):
        return []
    if degrees == ordered:
        return chosen_shapes(n, degrees)
    axes = sorted(range(len(degrees)), key=lambda axis: -degrees[axis])
    return [tuple(shape[axes.index(a)] for a in range(len(axes))) for shape in _shapes(n, ordered)]


@lru_cache(maxsize=1024)
def spanned_count(n: int, degrees: Multidegree) -> int:
    """Return the rank of the derivatives of higher shapes, in a multidegree that has shapes."""
    wanted = multidegree_counts(n, len(degrees))[degrees]
    independent: list[list[int]] = []
    for orders in _mixed_orders(n, len(degrees)):
        if higher := _shapes(n, tuple(a + b for a, b in zip(degrees, orders, strict=True))):
            # The one point more than is needed would show a rank above that of the formula.
            images = independent + _derivative_values(higher, orders, wanted + 1)
            independent = [images[at] for at in pivots(nmod_mat(images, PRIME).transpose())]
            if len(independent) >= wanted:
                break
    return len(independent)


def triple_product(n: int) -> fmpq_mpoly:
    """Return D_N, the product of the Vandermonde forms [N-1 ... N-1] in t, in u and in v.

    It is a wave function of N fermions in three dimensions, and up to a factor it is the shape of
    greatest degree. It comes as a python-flint polynomial, with N!^3 monomials.

    Args:
        n: The number of fermions N, from 1 to 5.

    Raises:
        InputError: If `n` is not a whole number in that range.

    >>> len(triple_product(3))
    216
    """
    n = _check_n(n, MAX_PRODUCT_N, "the N!^3 monomials of D_N. `to_flint` gives one factor.")
    return prod(_factor((n - 1,) * n, axis) for axis in range(3))


def derivative_span(n: int) -> list[fmpq_mpoly]:
    """Return a basis of all that repeated `symmetrized_derivative`s make of `triple_product`.

    Each member is D_N or such a derivative of it, as a python-flint polynomial, and the lowest
    degree comes first. They span all N!^2 shapes in three dimensions, as the paper conjectures.

    Args:
        n: The number of fermions N, from 1 to 4.

    Raises:
        InputError: If `n` is not a whole number in that range.

    >>> derivative_span(2)[:3]
    [2*t1 - 2*t2, 2*u1 - 2*u2, 2*v1 - 2*v2]
    """
    n = _check_n(n, MAX_SPAN_N, "`derivative_span`. `shape_basis` goes further.")
    return [_polynomial(n, degrees, x) for degrees, basis in _span(n) for x in basis]


def rim(n: int) -> list[fmpq_mpoly]:
    """Return a basis of the part of `derivative_span` that all symmetrized derivatives send to 0.

    These are the shapes from which no derivative leads further down, as python-flint polynomials,
    lowest degree first. The paper conjectures that they are just the shapes of the two lowest
    degrees. That holds for N = 2 and N = 3, and fails for N = 4.

    Args:
        n: The number of fermions N, from 1 to 4.

    Raises:
        InputError: If `n` is not a whole number in that range.

    >>> [int(polynomial.total_degree()) for polynomial in rim(2)]
    [1, 1, 1]
    """
    n, found = _check_n(n, MAX_SPAN_N, "`rim`. `rim_shapes` goes further."), []
    for degrees, basis in _span(n):
        images = [image.reshape(len(basis), -1) for _, image in _derivatives(n, degrees, basis)]
        columns = np.hstack([np.zeros((len(basis), 1), int), *images])
        kernel, nullity = fmpz_mat(columns.T.tolist()).nullspace()
        for weights in kernel.transpose().tolist()[:nullity]:
            member = np.tensordot(np.array(list(map(int, weights)), object), basis, 1)
            found.append(_polynomial(n, degrees, member // np.gcd.reduce(member.ravel())))
    return found


def _check_n(n: int, most: int, what_and_cure: str) -> int:
    """Return N as an int, if it is within a limit."""
    if (n := whole_number(n, "N", 1)) > most:
        raise InputError(f"N = {n} is over the limit of {most} for {what_and_cure}")
    return n


@lru_cache(maxsize=1)
def _span(n: int) -> list[tuple[Multidegree, Array]]:
    """Return each multidegree that the derivatives of D_N reach, lowest first, with a basis.

    A basis has the axes that `_derivatives` names. It is picked from the derivatives of the bases
    above it.
    """
    top, found = top_degree(n), []
    reached: dict[Multidegree, list[Array]] = {(top,) * 3: [np.ones((1, 1, 1, 1), np.int64)]}
    for degrees in sorted(product(range(top + 1), repeat=3), key=lambda degrees: -sum(degrees)):
        if degrees in reached:
            arrays = np.concatenate(reached.pop(degrees))
            basis = arrays[pivots(fmpz_mat(arrays.reshape(len(arrays), -1).T.tolist()))]
            found.append((degrees, basis))
            for lower, image in _derivatives(n, degrees, basis):
                reached.setdefault(lower, []).append(image)
    return found[::-1]


def _derivatives(n: int, degrees: Multidegree, basis: Array) -> Iterator[tuple[Multidegree, Array]]:
    """Yield the multidegree and image of each symmetrized derivative that is not 0 on the basis.

    The basis and each image have axes (member, form in t, form in u, form in v), over the standard
    forms of their degrees. If T[j], U[j] and V[j] differentiate in t_j, u_j and v_j, then

        image[m,x,y,z] = sum over j, p, q, r of T[j,x,p] U[j,y,q] V[j,z,r] basis[m,p,q,r].

    D_3 is the one product of degrees (3, 3, 3). In the basis [2 1 2], [2 2 1], the derivatives of
    [2 2 2] are (-1, -1), (1, 0) and (0, 1). The orders (1, 1, 0) add up their outer squares:

    >>> images = dict(_derivatives(3, (3, 3, 3), np.ones((1, 1, 1, 1), np.int64)))
    >>> images[2, 2, 3][0, :, :, 0].tolist()
    [[2, 1], [1, 2]]
    """
    largest = int(abs(basis).max())
    for orders in product(*(range(min(n - 1, degree) + 1) for degree in degrees)):
        if not any(orders):
            continue
        steps = list(zip(degrees, orders, strict=True))
        in_t, in_u, in_v = (_partials(n, degree, order) for degree, order in steps)
        growth = n * prod(int(abs(matrices).sum(axis=2).max()) for matrices in (in_t, in_u, in_v))
        if largest * growth >= 2**63:
            raise AssertionError("a coefficient could pass 64 bits")
        # Differentiate in u and v, which gives axes (j, m, p, y, z).
        inner = in_u[:, None, None] @ basis @ in_v.mT[:, None, None]
        # Merge y and z, so that a matrix product differentiates in t. Then sum over j.
        merged = inner.reshape(*inner.shape[:3], -1)
        image = (in_t[:, None] @ merged).sum(axis=0)
        if image.any():
            lower = tuple(degree - order for degree, order in steps)
            yield lower, image.reshape(len(basis), -1, *inner.shape[3:])


@lru_cache(maxsize=64)
def _partials(n: int, degree: int, order: int) -> Array:
    """Return the derivatives of a degree's standard forms, with axes (variable, result, source)."""
    sources, targets = standard_forms(n, degree), standard_forms(n, degree - order)
    matrices = np.zeros((n, len(targets), len(sources)), np.int64)
    for variable, (column, source) in product(range(n), enumerate(sources)):
        if derivative := Form(source).derivative(variable + 1, order):
            for form, coefficient in straighten(derivative).items():
                matrices[variable, targets.index(form.entries), column] = coefficient
    return matrices


def _polynomial(n: int, degrees: Multidegree, coefficients: Array) -> fmpq_mpoly:
    """Return the polynomial sum over p, q, r of coefficients[p,q,r] F_p(t) G_q(u) H_r(v).

    F, G and H are the standard forms of the three degrees. An array with fewer axes stands for the
    last factors alone.
    """
    axis = 3 - coefficients.ndim
    forms = standard_forms(n, degrees[axis])
    inner = [int(c) if axis == 2 else _polynomial(n, degrees, c) for c in coefficients]
    return sum(_factor(form, axis) * c for form, c in zip(forms, inner, strict=True))


@lru_cache(maxsize=128)
def _factor(form: Entries, axis: int) -> fmpq_mpoly:
    """Return a form as a polynomial in t, u or v, for axis 0, 1 or 2."""
    before, after = (0,) * len(form) * axis, (0,) * len(form) * (2 - axis)
    terms = ((before + powers + after, 1, divisor) for powers, divisor in signed_terms(Form(form)))
    return flint_polynomial(terms, len(form), 3)
