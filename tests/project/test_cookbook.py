"""The cookbook's query for the overlap of two bases, against the polynomials themselves."""

import random
from collections import Counter
from fractions import Fraction
from itertools import permutations
from math import factorial, perm

import pytest
from flint import fmpz_mat

import queries
from tests import oracle
from tests.helpers import ROOT
from tests.pages import blocks


def mean_overlap(n):
    """Read every tableau in every order, and tell the polynomials apart at one large point."""
    chance = random.Random(n)
    point = [chance.getrandbits(64) for _ in range(n)]
    readings = Counter()
    for row in oracle.forms(n):
        readings.update(permutations(map(int, row["form"])))
    bases_with = Counter()
    for form, count in readings.items():
        # Column k is the paper's, times the factorial of its entry. A class shares those factors.
        matrix = [
            [perm(entry, row) * t ** max(entry - row, 0) for row in range(n)]
            for entry, t in zip(form, point, strict=True)
        ]
        bases_with[abs(fmpz_mat(matrix).det())] += count
    return Fraction(sum(count**2 for count in bases_with.values()), factorial(n) ** 2)


@pytest.mark.parametrize("n", [3, 4, 5, 6, pytest.param(7, marks=pytest.mark.slow)])
def test_the_mean_overlap_of_two_bases(built, n):
    [query] = [text for _, text in blocks(ROOT / "docs/cookbook.md") if "AS mean" in text]
    means = {row["n"]: row["mean"] for row in queries.open_catalog(built).sql(query).to_pylist()}
    assert Fraction(means[n]) == mean_overlap(n)
