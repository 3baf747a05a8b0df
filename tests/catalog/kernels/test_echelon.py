import numpy as np
import pytest
from flint import nmod_mat

from catalog.kernels.echelon import PRIME, echelon, matrix_product, reduced
from catalog.kernels.elimination import pivots


@pytest.mark.parametrize(("rows", "rank", "columns"), [(12, 6, 7), (90, 40, 50), (300, 130, 140)])
def test_the_rows_that_are_kept_are_those_of_flint(rows, rank, columns):
    chance = np.random.default_rng(rows)
    mixing = chance.integers(3, size=(rows, rank)) * (chance.random((rows, rank)) < 1.5 / rank)
    matrix = mixing @ chance.integers(PRIME, size=(rank, columns)) % PRIME
    expected = pivots(nmod_mat(matrix.T.tolist(), PRIME))
    assert echelon(reduced(matrix.astype(float))).kept.tolist() == expected
    assert expected != list(range(len(expected)))


def test_a_long_sum_of_the_greatest_residues_is_exact():
    row = np.full((1, 40_321), float(PRIME // 2))
    assert matrix_product(row, row.T).item() % PRIME == 40_321 * (PRIME // 2) ** 2 % PRIME
