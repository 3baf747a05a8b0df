import hashlib
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import permutations, product
from math import factorial, prod

import pytest
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

from catalog import (
    Form,
    InputError,
    derivative_span,
    expand_slater,
    rim,
    shape_basis,
    shape_counts,
    shape_polynomial,
    symmetrized_derivative,
    triple_product,
)
from tests import oracle

COUNTS = {
    (2, 3): {1: 3, 3: 1},
    (3, 3): {2: 3, 3: 10, 4: 6, 5: 6, 6: 7, 7: 3, 9: 1},
    (4, 3): dict(enumerate([1, 15, 27, 62, 63, 87, 80, 87, 57, 47, 21, 18, 7, 3], 3)) | {18: 1},
    (3, 2): {2: 1, 3: 4, 4: 1},
    (4, 2): dict(enumerate([3, 4, 10, 4, 3], 4)),
    (7, 1): {21: 1},
    (1, 3): {0: 1},
}
# People cite these bases. No release may change one, so these digests are never to be updated.
DIGESTS = {
    (3, 3): "0c80b6985015",
    (4, 3): "195c85942a0f",
    (5, 3): "2a11fabdbaa0",
    (4, 2): "35d9fd93bdfb",
    (5, 2): "32630e91b33d",
    (6, 2): "93a8fbf18f29",
    (2, 14): "8d19d7d19b71",
    (3, 6): "4ccea8d02352",
    (4, 4): "14131bf9cf5e",
}


def terms(polynomial):
    return {tuple(map(int, e)): Fraction(int(c.p), int(c.q)) for e, c in polynomial.terms()}


def by_multidegree(polynomials, n):
    groups = defaultdict(list)
    for polynomial in polynomials:
        leading = polynomial.monomial(0)
        groups[tuple(sum(leading[at : at + n]) for at in range(0, len(leading), n))].append(
            polynomial
        )
    return groups


def coefficients(polynomials):
    rows = [dict(polynomial.terms()) for polynomial in polynomials]
    monomials = list({monomial for row in rows for monomial in row})
    return [[row.get(monomial, fmpq(0)) for monomial in monomials] for row in rows]


def rank(polynomials, n):
    """Over the rationals, from the coefficients: the selection evaluates modulo a prime."""
    return sum(fmpq_mat(coefficients(g)).rank() for g in by_multidegree(polynomials, n).values())


def all_derivatives(polynomial, n):
    orders = [abc for abc in product(range(n), repeat=3) if any(abc)]
    return [symmetrized_derivative(polynomial, *abc) for abc in orders]


def test_the_papers_four_generators():
    t1, t2, u1, u2, v1, v2 = triple_product(2).context().gens()
    psi = [t1 - t2, u1 - u2, v1 - v2, (t1 - t2) * (u1 - u2) * (v1 - v2)]
    assert [shape_polynomial(shape) for shape in shape_basis(2)] == [2 * p for p in psi]
    assert triple_product(2) == psi[3]
    assert symmetrized_derivative(psi[3], 1, 1, 0) == 2 * psi[2]
    assert rim(2) == psi[:3]


@pytest.mark.parametrize(("n", "dim"), COUNTS)
def test_counts_by_degree(n, dim):
    assert {g: count for g, count in enumerate(shape_counts(n, dim)) if count} == COUNTS[n, dim]
    listed = Counter(sum(Form(form).degree for form in shape) for shape in shape_basis(n, dim))
    assert listed == COUNTS[n, dim]


def test_counts_reach_n_20_and_start_at_the_closed_shell():
    counts = shape_counts(20)
    assert sum(counts) == factorial(20) ** 2 and min(counts) == 0
    assert counts[:46] == (0,) * 45 + (1,)  # shells of 1, 3, 6 and 10 orbitals
    assert counts[-3:] == (3, 0, 1)
    plane = shape_counts(20, 2)
    assert plane == plane[::-1] and sum(plane) == factorial(20)


@pytest.mark.parametrize(("n", "dim"), DIGESTS)
def test_each_basis_is_whole_standard_ordered_and_the_same_as_ever(n, dim, shapes_chosen_once):
    shapes = list(shape_basis(n, dim))
    degree_of = {row["form"]: row["degree"] for row in oracle.forms(n)}
    degrees = [[degree_of[form] for form in shape] for shape in shapes]
    keys = [(sum(g), [-x for x in g], shape) for g, shape in zip(degrees, shapes, strict=True)]
    assert keys == sorted(keys) and len(set(shapes)) == factorial(n) ** (dim - 1)
    assert Counter(map(sum, degrees)) == Counter(dict(enumerate(shape_counts(n, dim))))
    assert hashlib.sha256(repr(shapes).encode()).hexdigest()[:12] == DIGESTS[n, dim]


@st.composite
def products(draw):
    n = draw(st.integers(1, 4))
    nonzero = [form for form in oracle.all_forms(n) if oracle.determinant(form)]
    return draw(st.lists(st.sampled_from(nonzero), min_size=1, max_size=3))


@given(products())
def test_the_polynomial_is_the_antisymmetrized_product(forms):
    expected = Counter()
    for chosen in product(*(oracle.determinant(form).items() for form in forms)):
        value = prod(coefficient for _, coefficient in chosen)
        for order in permutations(range(len(forms[0]))):
            powers = tuple(exponents[j] for exponents, _ in chosen for j in order)
            expected[powers] += oracle.parity(order) * value
    assert terms(shape_polynomial(forms)) == oracle.nonzero(expected)


@pytest.mark.parametrize(("n", "dim"), [(2, 3), (3, 3), (3, 2), (4, 2), (3, 4)])
def test_shapes_are_antisymmetric_and_of_full_rank(n, dim):
    polynomials = [shape_polynomial(shape) for shape in shape_basis(n, dim)]
    assert rank(polynomials, n) == factorial(n) ** (dim - 1)
    for polynomial, j in product(polynomials, range(n - 1)):
        swapped = list(polynomial.context().gens())
        for at in range(j, n * dim, n):
            swapped[at : at + 2] = swapped[at + 1], swapped[at]
        assert polynomial.compose(*swapped) == -polynomial


def test_amplitudes_carry_the_bargmann_norm_and_the_coefficients():
    for shape in shape_basis(3):
        polynomial, slater = terms(shape_polynomial(shape)), expand_slater(shape)
        norm = sum(c * c * prod(map(factorial, powers)) for powers, c in polynomial.items())
        assert sum(term.amplitude.square for term in slater) == norm
        for term, unit in zip(slater, expand_slater(shape, normalize=True), strict=True):
            assert unit.amplitude.square == term.amplitude.square / norm
            assert unit.amplitude.sign == term.amplitude.sign == (1 if term.coefficient > 0 else -1)
            assert list(term.orbitals) == sorted(set(term.orbitals))
            assert polynomial[sum(zip(*term.orbitals, strict=True), ())] == term.coefficient


def test_a_product_that_vanishes_has_no_determinants():
    assert expand_slater(["11", "11"], normalize=True) == expand_slater(["00", "11"]) == []
    assert expand_slater(["10", "10"]) == []


@pytest.mark.parametrize("n", [1, 2, 3, pytest.param(4, marks=pytest.mark.slow)])
def test_the_derivatives_of_the_triple_product_span_the_shapes(n):
    shapes = [shape_polynomial(shape) for shape in shape_basis(n)]
    span = derivative_span(n)
    assert rank(span, n) == len(span) == rank(shapes, n) == rank(shapes + span, n) == len(shapes)

    # The same again, with nothing but polynomials.
    found, reached = [], by_multidegree([triple_product(n)], n)
    while reached:
        group = reached.pop(max(reached, key=sum))
        reduced, size = fmpq_mat(coefficients(group)).transpose().rref()
        for row in reduced.tolist()[:size]:
            found.append(group[row.index(1)])
            for degrees, lower in by_multidegree(
                filter(None, all_derivatives(found[-1], n)), n
            ).items():
                reached[degrees] += lower
    assert len(found) == rank(found + shapes, n) == factorial(n) ** 2


@pytest.mark.parametrize("n", [1, 2, 3, pytest.param(4, marks=pytest.mark.slow)])
def test_the_rim_is_all_that_the_derivatives_annihilate(n):
    members, shapes = rim(n), [shape_polynomial(shape) for shape in shape_basis(n)]
    assert not any(any(all_derivatives(member, n)) for member in members)
    assert rank(shapes + members, n) == len(shapes)
    # The derivatives of one shape differ in multidegree, so their sum is zero only if each is.
    groups = by_multidegree(shapes, n).values()
    images = ([sum(all_derivatives(shape, n), 0 * shape) for shape in group] for group in groups)
    moved = sum(fmpq_mat(coefficients(group)).rank() for group in images if any(group))
    assert rank(members, n) == len(members) == len(shapes) - moved


def test_the_two_conjectures():
    assert [len(derivative_span(n)) for n in (2, 3, 4)] == [4, 36, 576]
    rims = [Counter(int(member.total_degree()) for member in rim(n)) for n in (2, 3, 4)]
    assert rims == [{1: 3}, {2: 3, 3: 10}, {3: 1, 4: 15, 5: 24, 6: 28}]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: shape_basis(9), "N = 8"),
        (lambda: shape_basis(6, 4), "373,248,000 shapes"),
        (lambda: shape_basis(2, 0), "1 or more"),
        (lambda: shape_counts(2, 21), "d = 20"),
        (lambda: shape_counts(50, 4), "4,900"),
        (lambda: expand_slater(["11", "222"]), "one N"),
        (lambda: expand_slater([]), "one N"),
        (lambda: expand_slater(["555555"] * 3), "373,248,000"),
        (lambda: triple_product(6), "limit of 5"),
        (lambda: rim(5), "limit of 4"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(InputError, match=words):
        call()
