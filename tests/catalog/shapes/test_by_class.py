"""The shapes class by class: their counts, their rule, and that they are a basis."""

import hashlib
from collections import Counter
from itertools import count, permutations, product
from math import factorial

import numpy as np
import pytest
from flint import nmod_mat

from catalog import InputError, shape_basis
from catalog.kernels.arrays import regrouped
from catalog.shapes import by_class
from catalog.shapes.blocks import multidegree_counts
from catalog.shapes.by_class import shapes_by_class, triples_of
from catalog.shapes.by_multidegree import PRIME, ValueTable
from catalog.shapes.selection import shape_array
from tests import oracle

# People cite these bases. No release may change one, so these digests are never to be updated.
# A key is N, d, and the total degree or else None for all.
DIGESTS = {
    (6, 3, None): "d78214e6985d",
    (7, 2, None): "dc75dcfc266e",
    (7, 3, 9): "1ebe52ae53e8",
    (7, 3, 14): "426de8924911",
    (7, 3, 54): "53a44b7787de",
    (8, 2, 20): "83a35cc22d17",
    (8, 3, 12): "5a7af8f513ea",
}
LARGEST_OF_7 = "0cfcefa4c85b"


def all_triples(n):
    return dict(item for degrees in multidegree_counts(n, 3) for item in triples_of(n, degrees))


@pytest.mark.parametrize(
    ("n", "triples", "descending", "greatest"),
    [(4, 340, 82, 5), (5, 3172, 634, 33), (6, 28_212, 5144, 311), (7, 240_836, 41_982, 3937)],
)
def test_the_counts_of_triples(n, triples, descending, greatest):
    counts = all_triples(n)
    assert (len(counts), sum(counts.values())) == (triples, factorial(n) ** 2)
    assert sum(list(triple) == sorted(triple, reverse=True) for triple in counts) == descending
    assert max(counts.values()) == greatest


@pytest.mark.parametrize(
    ("n", "lowest", "counts"),
    [(6, 7, [15, 75, 290, 687]), (7, 9, [20, 135, 543, 1645]), (8, 11, [15, 173, 780, 2871])],
)
def test_the_lowest_degrees(n, lowest, counts):
    found = [len(set(shape_basis(n, 3, lowest + above))) for above in range(-1, 4)]
    assert found == [0, *counts]


def by_the_format(classes, wanted):
    """The rule as docs/format.md gives it, on Slater determinants that are written out."""
    pools = [[r["form"] for r in oracle.forms(len(c)) if r["class"] == c] for c in classes]
    text = " ".join(map(oracle.text, classes))
    stream, kept, rows = hashlib.shake_256(text.encode()).digest(1 << 16), [], []
    numbers = (int.from_bytes(stream[at : at + 4]) for at in count(0, 4))
    while len(kept) < wanted:
        shape = tuple(pool[next(numbers) % len(pool)] for pool in pools)
        leading = [
            [
                (e, 1 if c > 0 else -1)
                for e, c in oracle.determinant(form).items()
                if sorted(e) == sorted(class_)
            ]
            for form, class_ in zip(shape, classes, strict=True)
        ]
        row = Counter()
        for terms in product(*leading):
            orbitals = list(zip(*(exponents for exponents, _ in terms), strict=True))
            if len(set(orbitals)) == len(orbitals):
                row[tuple(sorted(orbitals))] += (
                    oracle.parity(orbitals) * np.prod([s for _, s in terms]).item()
                )
        keys = list({key for some in [*rows, row] for key in some})
        matrix = nmod_mat([[some[key] for key in keys] for some in [*rows, row]], 2_097_143)
        if matrix.rank() > len(rows):
            kept.append(shape)
            rows.append(row)
    return kept


@pytest.mark.parametrize(
    ("n", "degrees"),
    [(4, (2, 2, 2)), (4, (3, 4, 3)), (5, (4, 6, 5)), (6, (3, 4, 4)), (6, (7, 6)), (6, (2, 7, 2))],
)
def test_the_rule_is_the_one_in_the_format(n, degrees):
    expected = []
    for triple, wanted in triples_of(n, degrees):
        axes = sorted(range(len(triple)), key=lambda axis: [-entry for entry in triple[axis]])
        for shape in by_the_format([triple[axis] for axis in axes], wanted):
            expected.append([list(shape[axes.index(axis)]) for axis in range(len(axes))])
    assert shapes_by_class(n, degrees).tolist() == sorted(expected) != []


def whole_rank(values, n, degrees):
    """The rank of the whole products, with every row-block, as the other rule evaluates them."""
    shapes = shapes_by_class(n, degrees).tolist()
    assert len(shapes) == multidegree_counts(n, len(degrees))[degrees]
    rows = [row for shape in shapes for row in values.at([shape], len(shapes))]
    return nmod_mat(rows, PRIME).rank()


@pytest.mark.parametrize(("n", "dim"), [(3, 3), (4, 2), (4, 3), (5, 2), (5, 3)])
def test_the_rule_gives_a_basis_for_a_small_n_too(n, dim):
    counts = multidegree_counts(n, dim)
    values = ValueTable(n, dim, max(counts.values()))
    assert {degrees: whole_rank(values, n, degrees) for degrees in counts} == counts


def test_whole_products_of_6_have_full_rank():
    chosen = [(4, 4, 3), (3, 6, 3), (7, 2, 6), (12, 11, 12), (13, 8, 4), (15, 7, 7)]
    counts = [multidegree_counts(6, 3)[degrees] for degrees in chosen]
    values = ValueTable(6, 3, max(counts))
    assert [whole_rank(values, 6, degrees) for degrees in chosen] == counts and max(counts) > 100


def digest(data):
    return hashlib.sha256(bytes(data)).hexdigest()[:12]


@pytest.mark.parametrize(("n", "dim", "degree"), DIGESTS)
def test_each_basis_is_the_same_as_ever(n, dim, degree):
    entries = (entry for shape in shape_basis(n, dim, degree) for form in shape for entry in form)
    assert digest(entries) == DIGESTS[n, dim, degree]


def test_the_largest_triple_of_7_is_the_same_as_ever():
    positions = by_class.chosen_positions(((3, 3, 2, 2, 1, 1, 0),) * 3, 3937)
    assert digest(positions.astype("<i2").tobytes()) == LARGEST_OF_7


def test_the_choice_does_not_depend_on_the_points(monkeypatch):
    """The first attempts get too few points, and the last has others than usual."""
    triple, values = ((2, 2, 1, 1, 0), (2, 1, 1, 0, 0), (2, 1, 1, 0, 0)), by_class.TripleValues
    wanted = all_triples(5)[triple]
    expected = by_class.chosen_positions(triple, wanted).tolist()
    monkeypatch.setattr(
        by_class, "TripleValues", lambda t, points, seed: values(t, points // 4, seed + 5)
    )
    assert by_class._solve_triple.__wrapped__(triple, wanted).tolist() == expected


@pytest.mark.parametrize("wrong", [4, 6])
def test_a_rank_that_is_not_the_formulas_is_never_passed(wrong):
    with pytest.raises(AssertionError, match="has rank 5"):
        by_class.chosen_positions(((1, 1, 0, 0),) * 3, wrong)


def test_the_axes_can_be_exchanged():
    for order in permutations(range(3)):
        moved = shape_array(6, (4, 3, 2))[:, order].tolist()
        assert sorted(moved) == shape_array(6, tuple((4, 3, 2)[at] for at in order)).tolist()


def test_the_middle_of_8_is_refused_before_any_work(monkeypatch):
    monkeypatch.setattr(by_class, "TripleValues", None)
    with pytest.raises(InputError, match=r"(?s)4,042 shapes.*11-22,62-84"):
        shape_basis(8)
    with pytest.raises(InputError, match="stops at N = 8"):
        shape_basis(9, 2)


def test_regrouping_keeps_every_row():
    arrays = np.split(np.arange(23), [2, 2, 15, 20])
    assert [len(group) for group in regrouped(arrays, 5)] == [5, 5, 5, 5, 3]
    assert np.concatenate(list(regrouped(arrays, 5))).tolist() == list(range(23))
