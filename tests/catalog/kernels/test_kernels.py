"""Large Gram matrices, values, norms and row-blocks, against their definitions."""

from fractions import Fraction
from itertools import combinations, combinations_with_replacement, islice
from math import factorial, prod
from random import Random

import flint
import numpy as np
import pytest

from catalog import Form, bargmann, evaluate, expand_hermite, expansion, gram_matrix
from catalog.kernels import determinants, laplace, overlaps
from catalog.kernels.primes import primes_below
from catalog.progress import Stages
from tests import oracle


def raised(n, random, most):
    """A nonzero form: a permutation, with each entry raised by up to `most`."""
    return [min(low + random.randint(0, most), n - 1) for low in random.sample(range(n), n)]


def overlap(f, g):
    return sum(c * g.get(e, 0) * prod(map(factorial, e)) for e, c in f.items())


def test_gram_matrices_in_arrays(monkeypatch):
    monkeypatch.setattr(bargmann, "_FEW_PRODUCTS", -1)
    random = Random(0)
    mixed = [tuple(raised(5, random, 3)) for _ in range(30)]
    for forms in (list(oracle.all_forms(3)), mixed + mixed[:2], [(0, 0)] * 3, [(0,)] * 3):
        polynomials = [oracle.determinant(form) for form in forms]
        assert gram_matrix(forms) == [[overlap(f, g) for g in polynomials] for f in polynomials]


def test_a_gram_matrix_whose_sums_take_several_digits(monkeypatch):
    monkeypatch.setattr(bargmann, "_FEW_PRODUCTS", -1)
    monkeypatch.setattr(overlaps, "_EXACT_BITS", 10)
    forms = [(2, 3, 4, 4, 4), (4, 3, 2, 4, 4), (3, 3, 3, 4, 4), (4, 4, 4, 4, 4)]
    polynomials = [oracle.determinant(form) for form in forms]
    assert gram_matrix(forms) == [[overlap(f, g) for g in polynomials] for f in polynomials]


def test_overlaps_with_long_weights():
    a, b, c = 3**90, 2**53 - 1, 2**64 + 1
    found = overlaps.overlaps([np.array([0, 3, 4]), np.array([2, 5])], [a, b, c], Stages(1, None))
    assert found.tolist() == [[a + b + c, -b - c], [-b - c, b + c]]


def determinant(form, point):
    columns = [
        (k, flint.fmpq(x.numerator, x.denominator)) for k, x in zip(form, point, strict=True)
    ]
    rows = [
        [x ** (k - r) / factorial(k - r) if r <= k else 0 for k, x in columns]
        for r in range(len(form))
    ]
    return flint.fmpq_mat(rows).det()


@pytest.mark.parametrize("long_bits", [-1, 10**9])
def test_values_by_primes(long_bits, monkeypatch):
    monkeypatch.setattr(determinants, "_LONG_BITS", long_bits)
    random, prime = Random(1), next(primes_below(determinants._PRIMES_BELOW))
    for _ in range(60):
        n = random.randint(1, 16)
        form = raised(n, random, random.choice([1, 3, n, 9 * n]))
        top, bottom = (random.choice([1, 9, 10**12]) for _ in range(2))
        point = [Fraction(random.randint(-top, top), random.randint(1, bottom)) for _ in form]
        if random.random() < 0.3:  # the first prime divides a value, or a difference
            point[0] = random.choice([Fraction(prime), Fraction(1, prime), point[-1] + prime])
        assert determinants.value(list(zip(form, point, strict=True))) == determinant(form, point)


def test_values_in_two_hundred_variables():
    assert evaluate("199^{200}", range(200)) == 1
    assert evaluate("199^{200}", [0, *range(199)]) == 0
    # A derivative of the Vandermonde form is that form times a sum of reciprocals.
    point, told = [Fraction(j, 2) for j in range(60)], []
    whole = prod((point[i] - point[j]) / (j - i) for i, j in combinations(range(60), 2))
    found = evaluate("58 59^{59}", point, progress=lambda done, most: told.append(done / most))
    assert found == whole * sum(1 / (point[0] - x) for x in point[1:])
    assert told == sorted(told) and told[0] < told[-1] == 1


def test_norms():
    random = Random(2)
    for form in [raised(n, random, 4) for n in range(1, 7) for _ in range(5)]:
        polynomial = oracle.determinant(form)
        assert bargmann._squared_norm(Form(form)) == overlap(polynomial, polynomial)
    # All 11! monomials of the Vandermonde form are alike.
    assert next(expand_hermite("10^{11}", normalize=True)).coefficient.square * factorial(11) == 1


def test_row_blocks_in_arrays(monkeypatch):
    random = Random(3)
    forms = [f for n in range(1, 6) for f in combinations_with_replacement(range(n), n)]
    forms += [raised(8, random, 3) for _ in range(20)] + [[*range(190), *range(191, 200), 199]]
    forms += [[3, *[198] * 197, 199, 199]]
    expected = [expansion.expand_row_blocks(form) for form in forms]
    monkeypatch.setattr(expansion, "_FEW_POWERS", 0)
    monkeypatch.setattr(laplace, "_CHUNK", 7)
    assert [expansion.expand_row_blocks(form) for form in forms] == expected


def test_the_first_of_very_many_row_blocks():
    form = Form([*range(1, 20), *range(19, 200)])
    terms = list(islice(expansion.stream_row_blocks(form), 300))
    assert terms[0] == form.leading_row_block
    powers = [[p for block in term.blocks for p in block] for term in terms]
    keys = [(sorted(term), term) for term in powers]
    assert keys == sorted(keys, reverse=True) and len(set(terms)) == 300
    for term, flat in zip(terms[::30], powers[::30], strict=True):
        rows = [entry - power for entry, power in zip(form, flat, strict=True)]
        assert (sorted(rows), oracle.parity(rows)) == (list(range(200)), term.sign)
