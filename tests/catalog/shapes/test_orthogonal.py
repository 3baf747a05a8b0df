"""The orthogonal shapes, against polynomials that are written out."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, groupby, pairwise
from math import comb, factorial, gcd

import pytest
from flint import fmpq, fmpq_mat

from catalog import derivative_ranks, expand_slater, shape_basis, shape_counts
from catalog.shapes.blocks import MAX_BLOCK_N, block_counts, determinant_count, multidegrees
from catalog.shapes.conjectures import spanned_count
from catalog.shapes.determinants import with_degrees
from catalog.symmetry.characters import separator
from catalog.symmetry.irreps import partitions_of
from queries import orthogonal_shapes
from tests import oracle_waves as oracle


def shapes_of(rows):
    """Each label with its terms."""
    labels = groupby(rows, lambda row: (row["degrees"], row.get("irreps"), row["index"]))
    return {k: [(r["orbitals"], int(r["coefficient"])) for r in group] for k, group in labels}


def spelled(terms):
    return {" ".join("".join(map(str, o)) for o in orbitals): c for orbitals, c in terms}


def rank(vectors):
    keys = sorted({key for vector in vectors for key in vector})
    rows = [[Fraction(vector.get(key, 0)) for key in keys] for vector in vectors]
    return fmpq_mat([[fmpq(*x.as_integer_ratio()) for x in row] for row in rows]).rank()


def check_canonical(members):
    """Distinct first determinants in order, and coprime integers with the first positive."""
    assert all(a[0][0] < b[0][0] for a, b in pairwise(members))
    for terms in members:
        assert terms == sorted(terms) and terms[0][1] > 0 and gcd(*(c for _, c in terms)) == 1


CASES = [(n, dim, False, None) for n in (1, 2, 3) for dim in (1, 2, 3)]
CASES += [(n, dim, True, None) for n in (2, 3) for dim in (1, 2, 3)]
CASES += [(4, 2, False, None), (4, 3, True, "0-5"), *((4, 3, False, g) for g in range(3, 7))]
CASES += [pytest.param(4, 3, False, g, marks=pytest.mark.slow) for g in (7, 8, 9)]


@pytest.mark.parametrize(("n", "dim", "bosons", "degree"), CASES)
def test_harmonic_orthogonal_in_their_blocks_and_complete(n, dim, bosons, degree):
    shapes = shapes_of(orthogonal_shapes(n, dim=dim, bosons=bosons, degree=degree, expand=True))
    labels = orthogonal_shapes(n, dim=dim, bosons=bosons, degree=degree)
    assert list(shapes) == [(row["degrees"], row["irreps"], row["index"]) for row in labels]
    assert len(shapes) == (len(labels) if degree else factorial(n) ** (dim - 1))
    written = {label: oracle.polynomial(terms, bosons) for label, terms in shapes.items()}
    for (_, irreps, _), shape in written.items():
        for axis, irrep in enumerate(irreps):
            assert oracle.projected(shape, axis, irrep) == shape
            for k in range(1, n + 1):
                assert not oracle.derivative(shape, [k * (at == axis) for at in range(dim)])
    for _, group in groupby(written, lambda label: label[0]):
        assert not any(oracle.dot(written[a], written[b]) for a, b in combinations(group, 2))
    for _, group in groupby(shapes, lambda label: label[:2]):
        check_canonical([shapes[label] for label in group])
    if not bosons:
        released = [
            {term.orbitals: term.coefficient for term in expand_slater(forms)}
            for forms in shape_basis(n, dim, degree)
        ]
        assert rank(released + list(map(dict, shapes.values()))) == len(released) == len(shapes)


def test_known_shapes():
    mixed, standard = (2, 1), (3, 1)
    for n, degrees, irreps, terms in [
        (3, (1, 1, 1), (mixed,) * 3, {"000 001 110": 1, "000 010 101": 1, "000 011 100": -1}),
        (3, (2, 1, 0), (mixed, mixed, (3,)), {"000 010 200": 1, "000 100 110": 2}),
        (
            4,
            (2, 1, 1),
            (standard,) * 3,
            {"000 001 010 200": 1, "000 001 100 110": 1, "000 010 100 101": -1},
        ),
        (4, (2, 1, 1), ((2, 2), standard, standard), {"000 001 100 110": 1, "000 010 100 101": 1}),
    ]:
        shapes = shapes_of(orthogonal_shapes(n, degrees=degrees, expand=True))
        assert spelled(shapes[degrees, irreps, 0]) == terms


@pytest.mark.parametrize(
    ("n", "degrees", "above", "determinants", "shapes"),
    [
        (6, (4, 4, 4), 5, 1205, 135),
        (8, (5, 5, 5), 4, 1302, 340),
        (10, (6, 6, 6), 3, 280, 147),
        (10, (7, 6, 6), 4, 1217, 495),
    ],
)
def test_known_counts(n, degrees, above, determinants, shapes):
    assert determinant_count(n, degrees, False) == determinants
    assert with_degrees(n, degrees, False).size == determinants
    assert len(list(orthogonal_shapes(n, degrees=degrees))) == shapes
    assert next(iter(orthogonal_shapes(n)))["degree"] == sum(degrees) - above


def test_ten_fermions_expand_into_orthogonal_shapes():
    shapes = shapes_of(orthogonal_shapes(10, degrees=(6, 6, 6), expand=True))
    assert len(shapes) == 147
    for left, right in combinations(map(dict, shapes.values()), 2):
        assert oracle.dot(left, right) == 0


def test_the_numbers_of_blocks():
    for n, expected in zip(range(2, 7), (4, 11, 43, 143, 511), strict=True):
        all_degrees = (g for total in range(3 * comb(n, 2) + 1) for g in multidegrees(n, 3, total))
        counts = Counter()
        for degrees in all_degrees:
            counts.update(dict(block_counts(n, degrees, False)))
        assert (len(counts), counts.total()) == (expected, factorial(n) ** 2)


def test_bosons_by_degree():
    assert shape_counts(3, 2, bosons=True) == (1, 0, 1, 2, 1, 0, 1)
    listed = Counter(row["degree"] for row in orthogonal_shapes(5, bosons=True))
    assert listed == +Counter(dict(enumerate(shape_counts(5, bosons=True))))


def test_labels_stream_and_jump_far_beyond_what_can_be_listed():
    rows = orthogonal_shapes(10)
    assert rows.count() == factorial(10) ** 2
    [last] = orthogonal_shapes(10, offset=rows.count() - 1)
    assert last == {"degree": 135, "degrees": (45,) * 3, "irreps": ((1,) * 10,) * 3, "index": 0}
    assert list(orthogonal_shapes(4, offset=301, limit=40)) == list(orthogonal_shapes(4))[301:341]


def test_the_class_sums_tell_apart_the_irreps_of_every_allowed_n_and_no_more():
    for n in range(1, MAX_BLOCK_N + 1):
        irreps = list(partitions_of(n))
        assert len(set(separator(irreps)[1])) == len(irreps)
    with pytest.raises(AssertionError):
        separator(list(partitions_of(MAX_BLOCK_N + 1)))


@pytest.mark.parametrize("n", [2, 3, 4, 5])
def test_the_derivatives_of_the_triple_product_span_all_shapes(n):
    ranks = derivative_ranks(n)
    assert all(spanned == count for spanned, count in ranks.values())
    assert 1 + sum(spanned for spanned, _ in ranks.values()) == factorial(n) ** 2


def test_that_check_can_fail():
    """In two dimensions, no shape has the Vandermonde form for a derivative."""
    assert spanned_count(3, (3, 0)) == 0
