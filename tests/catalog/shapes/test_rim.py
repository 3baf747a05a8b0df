"""The rim: its members are annihilated, and tests/rim_proof.py shows that there are no more."""

from bisect import bisect
from collections import Counter
from fractions import Fraction
from functools import cache, partial
from itertools import (
    combinations,
    combinations_with_replacement,
    groupby,
    pairwise,
    permutations,
    product,
)
from math import comb, factorial
from operator import mul
from random import Random

import pytest

import catalog.shapes.rim as construction
from catalog import InputError, derivative_ranks, rim
from queries import rim_character, rim_shapes
from tests import oracle_waves as oracle
from tests import rim_proof
from tests.catalog.shapes.test_orthogonal import check_canonical, shapes_of

slow = pytest.mark.slow


@pytest.fixture
def nothing_built():
    construction._basis.cache_clear()
    yield
    construction._basis.cache_clear()


@pytest.mark.parametrize(("n", "dim"), list(product((1, 2, 3, 4), (1, 2, 3))))
def test_every_derivative_annihilates_the_rim(n, dim):
    members = shapes_of(rim_shapes(n, dim=dim, expand=True))
    written = {label: oracle.polynomial(terms) for label, terms in members.items()}
    assert len(members) == [(1, 1, 1, 1), (1, 2, 5, 14), (1, 3, 13, 68)][dim - 1][n - 1]
    for (degrees, _, _), member in written.items():
        all_orders = product(*(range(degree + 1) for degree in degrees))
        assert not any(oracle.derivative(member, orders) for orders in all_orders if any(orders))
    for _, group in groupby(members, lambda label: label[0]):
        labels = list(group)
        check_canonical([members[label] for label in labels])
        assert not any(oracle.dot(written[a], written[b]) for a, b in combinations(labels, 2))
    if dim == 3:
        released = (p.monoms()[0] for p in rim(n))
        degrees = Counter(tuple(sum(m[a * n : a * n + n]) for a in range(3)) for m in released)
        assert Counter(label[0] for label in members) == degrees


def applied(terms, images):
    """A sum over the particles, on determinants. `images` gives an orbital's (factor, orbital)."""
    total = Counter()
    for orbitals, coefficient in terms:
        for at, orbital in enumerate(orbitals):
            others = orbitals[:at] + orbitals[at + 1 :]
            for factor, image in images(orbital):
                if factor and image not in others:
                    place = bisect(others, image)
                    key = (*others[:place], image, *others[place:])
                    total[key] += (-1) ** abs(at - place) * factor * coefficient
    return oracle.cleaned(total)


@cache
def all_derivatives(orbital):
    """No two lead to one multidegree, so their sum is zero only if each is."""
    all_orders = product(*(range(quanta + 1) for quanta in orbital))
    return [oracle.orbital_derivative(orbital, orders) for orders in all_orders if any(orders)]


@pytest.mark.parametrize(
    ("n", "degrees"),
    [
        *((5, degrees) for degrees in [*permutations((4, 2, 1)), (3, 3, 3), (2, 6)]),
        *((6, degrees) for degrees in [(3, 3, 3), (2, 5, 3), (4, 4, 3), (5, 5, 5), (4, 8)]),
        *((7, degrees) for degrees in [(3, 4, 4), (1, 14, 2)]),
        *(pytest.param(7, (g // 3, (g + 1) // 3, (g + 2) // 3), marks=slow) for g in range(9, 22)),
    ],
    ids=str,
)
def test_larger_members_are_annihilated_and_orthogonal(n, degrees):
    rows = rim_shapes(n, dim=len(degrees), degrees=degrees, expand=True)
    members = list(shapes_of(rows).values())
    assert len(members) == len(rim_shapes(n, dim=len(degrees), degrees=degrees)) > 0
    check_canonical(members)
    for terms in members:
        assert {tuple(map(sum, zip(*orbitals, strict=True))) for orbitals, _ in terms} == {degrees}
        assert not applied(terms, all_derivatives)
    assert not any(oracle.dot(a, b) for a, b in combinations(map(dict, members), 2))
    assert len(members[0]) == 1 or applied(members[0][1:], all_derivatives)


@pytest.mark.parametrize(
    ("n", "dim", "least", "counts"),
    [
        (5, 3, 5, [6, 37, 87, 123, 80, 66]),
        (6, 3, 7, [15, 75, 245, 417, 570, 514, 363, 195, 136]),
        (7, 3, 9, [20, 135, 483, 1145, 2055, 2730, 2991, 2556, 2076, 1306, 816, 399, 253]),
        (6, 2, 8, [1, 10, 15, 28, 27, 22, 13, 16]),
        (7, 2, 11, [4, 15, 36, 52, 70, 66, 66, 45, 34, 19, 22]),
    ],
)
def test_counts_by_degree(n, dim, least, counts):
    found = Counter(row["degree"] for row in rim_shapes(n, dim=dim))
    assert found == dict(enumerate(counts, least))
    catalan = comb(2 * n, n) // (n + 1)
    tamari_intervals = 2 * comb(4 * n + 1, n - 1) // (n * (n + 1))
    assert found.total() == (catalan if dim == 2 else tamari_intervals)


def gaps(n):
    """By how much the proof's bound passes what is built, where it does."""
    bounds = {degrees: bound for degrees, _, bound in rim_proof.upper_bounds(n)}
    assert sorted(map(sum, bounds)) == list(range(comb(n, 2) + 1))
    assert all(max(degrees) - min(degrees) <= 1 for degrees in bounds)
    return oracle.cleaned({g: bound - len(rim_shapes(n, degrees=g)) for g, bound in bounds.items()})


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 6, pytest.param(7, marks=slow)])
def test_the_rim_is_whole(n):
    assert gaps(n) == {}


def moved(to, source, quanta):
    """What t d/du and its like make of an orbital."""
    image = tuple(x + (axis == to) - (axis == source) for axis, x in enumerate(quanta))
    return [(quanta[source], image)]


def is_closed(n, total):
    """Whether moving a quantum to an earlier axis keeps a random member within what is built.

    Such moves make all of the rim from its most even multidegree, and the proof relies on that.
    """
    chance, bases = Random(total), {}
    for degrees in combinations_with_replacement(range(total, -1, -1), 3):
        if sum(degrees) == total:
            found = construction.rim_count(n, degrees) and construction.rim_basis(n, degrees)
            bases[degrees] = (found[0].orbitals, found[1]) if found else ([], [])
    for degrees, (listed, members) in bases.items():
        weights = [chance.randrange(1, 10**9) for _ in members]
        member = [sum(map(mul, weights, column)) for column in zip(*members, strict=True)]
        for axes in combinations(range(3), 2):
            if (target := moved(*axes, degrees)[0][1]) in bases:
                image = applied(zip(listed, member, strict=True), partial(moved, *axes))
                keys, basis = bases[target]
                norms = [oracle.norm(key) for key in keys]
                dual = [image.get(key, 0) * norm for key, norm in zip(keys, norms, strict=True)]
                shares = (
                    Fraction(sum(map(mul, b, dual)) ** 2, sum(map(mul, map(mul, b, b), norms)))
                    for b in basis
                )
                if sum(shares) != oracle.dot(image, image):
                    return False
    return True


@pytest.mark.parametrize("n", [4, 5, 6, pytest.param(7, marks=slow)])
def test_what_is_built_is_closed_under_linear_maps_of_the_axes(n):
    assert all(is_closed(n, total) for total in range(comb(n, 2) + 1))


@pytest.mark.parametrize("left_out", [1, 2, 3, 4])
def test_the_proof_fails_without_an_operator(left_out, monkeypatch, nothing_built):
    polarize = construction._polarize

    def all_but_one(basis, k, step):
        keys, terms = polarize(basis, k, step)
        return keys, terms * (k != left_out)

    monkeypatch.setattr(construction, "_polarize", all_but_one)
    if left_out < 4:
        assert min(gaps(5).values()) > 0
    else:  # the others still fill the most even multidegrees, but not (6, 1, 0)
        assert not is_closed(5, 7)


def test_the_proof_counts_all_shapes():
    counts = rim_proof.shape_counts(4, list(product(range(7), repeat=3)))
    assert sum(counts.values()) == factorial(4) ** 2
    assert rim_proof.shape_counts(7, [(5, 5, 4), (7, 7, 7)]) == {(5, 5, 4): 353, (7, 7, 7): 8638}


def schur(partition, dim):
    """The monomials of a Schur function, from its Gelfand-Tsetlin patterns."""
    if len(partition) > dim:
        return Counter()
    if dim == 0:
        return Counter({(): 1})
    parts, found = (*partition, *[0] * (dim - len(partition))), Counter()
    for inner in product(*(range(low, high + 1) for high, low in pairwise(parts))):
        for powers, count in schur(inner, dim - 1).items():
            found[(*powers, sum(parts) - sum(inner))] += count
    return found


@pytest.mark.parametrize(("n", "dim"), [*product(range(1, 7), (1, 2, 3)), (7, 2)])
def test_the_schur_functions_add_up_to_the_multidegrees(n, dim):
    total, rows = Counter(), list(rim_character(n, dim))
    for row in rows:
        monomials = schur(row["schur"], dim)
        assert (row["degree"], row["dimension"]) == (sum(row["schur"]), monomials.total())
        assert row["multiplicity"] > 0
        total.update({degrees: count * row["multiplicity"] for degrees, count in monomials.items()})
    assert total == Counter(row["degrees"] for row in rim_shapes(n, dim=dim))
    assert rows == sorted(rows, key=lambda row: (-row["degree"], row["schur"]), reverse=True)


def test_known_characters():
    five = [(3, 1, 1), (4, 2), (4, 1, 1), (6, 1), (5, 1, 1), (4, 3), (7, 1), (6, 2), (8, 1), (10,)]
    assert [row["schur"] for row in rim_character(5)] == five
    six = {row["schur"]: row["multiplicity"] for row in rim_character(6)}
    assert sum(six.values()) == 32
    assert {parts: copies for parts, copies in six.items() if copies > 1} == {(8, 1, 1): 2}


@pytest.mark.parametrize("choice", [{"degrees": (1, 17, 2)}, {"degree": 21, "limit": 3}])
def test_a_lookup_builds_only_what_it_needs(choice, nothing_built):
    assert list(rim_shapes(7, **choice))
    assert construction._basis.cache_info().currsize < 40  # of about 400


def test_limits():
    for call, words in [
        (lambda: rim_shapes(8), "limit of N = 7"),
        (lambda: rim_character(3, 4), "d = 3"),
        (lambda: derivative_ranks(6), "limit of 5"),
    ]:
        with pytest.raises(InputError, match=words):
            call()
