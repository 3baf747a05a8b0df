"""States from and to the vectors of other programs, without those programs."""

from math import comb

import numpy as np
import pytest

from catalog import InputError, ReadingWarning
from queries import State

ORBITALS = [(1, 0), (0, 0), (0, 2), (0, 1), (1, 1)]


def test_vectors_go_there_and_back():
    vector = np.random.default_rng(3).normal(size=10)
    state = State.from_ci(vector.reshape(10, 1), ORBITALS, (3, 0))
    assert state.to_ci(ORBITALS).tolist() == vector.tolist()
    assert State.from_openfermion(state.to_openfermion(ORBITALS), ORBITALS) == state
    assert State.from_ci(state.to_ci(ORBITALS[::-1]), ORBITALS[::-1], 3) == state
    with pytest.warns(ReadingWarning, match="left out"):
        noisy = state.to_openfermion(ORBITALS) + 1e-15 * (np.bitwise_count(np.arange(32)) != 3)
        assert State.from_openfermion(noisy, ORBITALS) == state


@pytest.mark.parametrize("nelec", [(1, 1), (2, 1), (1, 3), (2, 2), (5, 2), (1, 5), (5, 5)])
def test_vectors_with_spin_go_there_and_back(nelec):
    shape = [comb(5, n) for n in nelec]
    matrix = np.random.default_rng(3).normal(size=(*shape, 2)) @ [1, 1j]
    state = State.from_ci(matrix, ORBITALS, nelec)
    assert state.nelec == nelec
    assert state.to_ci(ORBITALS).tolist() == matrix.ravel().tolist()
    for same in (matrix.ravel(), matrix.reshape(-1, 1), np.asfortranarray(matrix), [matrix]):
        assert State.from_ci(same, ORBITALS, nelec) == state
    other = ORBITALS[::-1]
    assert State.from_ci(state.to_ci(other), other, nelec) == state
    assert State.from_openfermion(state.to_openfermion(other), other, spin=True) == state


def test_one_spin_gives_a_state_without_spin():
    for n in (2, (2, 0), (0, 2), [2]):
        assert State.from_ci([0, 1, 0], "0 1 2", n) == State({"0 2": 1})


def test_a_state_with_spin_may_have_one_spin_only():
    for state in (State([("0 2", "", 1.0)]), State([("", "0 2", 1.0)])):
        assert state.to_ci("0 1 2").tolist() == [0, 1, 0]
        assert State.from_openfermion(state.to_openfermion("0 1 2"), "0 1 2", spin=True) == state


def test_rows_are_up_and_a_down_mode_before_an_up_one_changes_the_sign():
    state = State([("1", "0", 1)])
    assert State.from_ci([[0, 0], [1, 0]], "0 1", (1, 1)) == state
    assert state.to_openfermion("0 1")[0b0110] == -1
    assert state.to_openfermion("1 0")[0b1001] == 1


def test_rounding_in_another_spin_projection_is_left_out():
    with pytest.warns(ReadingWarning, match="S_z not 1/2"):
        assert State.from_openfermion([0, 1e-14, 1, 0], "0", spin=True) == State([("0", "", 1.0)])


class SCIvector(np.ndarray):
    """Named as PySCF's class for selected CI."""


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: State.from_ci(np.ones((10, 5)), ORBITALS, 3), r"as \(2, 1\)\. If .* roots"),
        (lambda: State.from_ci(np.ones(50), ORBITALS, 3), r"as \(2, 1\) or \(1, 2\)"),
        (lambda: State.from_ci(np.ones(50), ORBITALS, (2, 2)), r"as \(3, 1\) or \(1, 3\)"),
        (lambda: State.from_ci(np.ones((5, 10)), ORBITALS, (2, 1)), r"Transpose .* \(1, 2\)"),
        (lambda: State.from_ci(np.ones((2, 25)), ORBITALS, (2, 1)), "10 x 5 .* 2 x 25 .* Check"),
        (lambda: State.from_ci([np.ones((10, 5))] * 2, ORBITALS, (2, 1)), "several roots"),
        (lambda: State.from_ci(np.ones((50, 3)), ORBITALS, (2, 1)), "several roots"),
        (lambda: State.from_ci(np.ones((4, 3)).view(SCIvector), ORBITALS, (2, 1)), "to_fci"),
        (lambda: State.from_ci(np.ones(5), ORBITALS, (6, 1)), "cannot share"),
        (lambda: State.from_ci(np.ones(5), ORBITALS, (1, 1, 1)), "not 3 numbers"),
        (lambda: State.from_ci(np.ones(5), ORBITALS, (2, -1)), "0 or more"),
        (lambda: State.from_ci([1], ORBITALS, (0, 0)), "1 or more"),
        (lambda: State.from_openfermion(np.ones(32), ORBITALS, spin=True), "leave spin=True out"),
        (lambda: State.from_openfermion(np.ones(50), ORBITALS, spin=True), "1,024 occupations"),
        (lambda: State.from_openfermion(np.ones((4, 2)), "0", spin=True), "several roots"),
        (lambda: State.from_openfermion([0, 1, 0, 0.5], "0", spin=True), "Item 3 .* N = 2"),
        (lambda: State.from_openfermion([1, 0, 0, 0], "0", spin=True), "vacuum"),
        (lambda: State.from_openfermion([0, 0, 0, 0], "0", spin=True), "zero"),
        (
            lambda: State.from_openfermion([0, 1, 0.5, 0], "0", spin=True),
            r"Item 2 .* S_z = 1/2, .* S_z = -1/2\. .*jw_sz_indices\(-0.5, 2, 1\)",
        ),
        (lambda: State([("0", "3", 1)]).to_ci("0 1 2"), r"orbital \(3\)"),
        (lambda: State([("0", "0", 1)]).to_openfermion(range(14)), "limit"),
        (lambda: State.from_ci(np.ones(9), ORBITALS, 3), "10 determinants"),
        (lambda: State.from_ci([1, np.nan, 0], "0 1 2", 2), "Item 1 .* not a finite"),
        (lambda: State.from_ci([0, 0, 0], "0 1 2", 2), "zero"),
        (lambda: State.from_ci([1, 0, 0], "0 1 0", 2), "item 0 and item 2"),
        (lambda: State.from_openfermion(np.ones(1024), ORBITALS), "give spin=True"),
        (lambda: State.from_openfermion([0, 1, 0, 0.5], "0 1"), "Item 3 .* N = 2"),
        (lambda: State.from_openfermion([1, 0, 0, 0], "0 1"), "vacuum"),
        (lambda: State({"0 3": 1}).to_ci("0 1 2"), r"\(3\)"),
        (lambda: State({"0 0": 1}, bosons=True).to_ci("0 1"), "fermions"),
        (lambda: State({"0 1": 1}).to_openfermion(range(40)), "limit"),
        (lambda: State.from_ci((1.5, np.ones((10, 1))), ORBITALS, 3), "the second"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize("kind", [np.float32, np.complex64])
def test_the_rounding_of_single_precision_is_no_part_of_the_state(kind):
    exact = State({"(0 0) (1 1)": "1/sqrt(2)", "(0 1) (1 0)": "1/sqrt(2)"})
    noise = np.random.default_rng(0).normal(size=32)
    noisy = exact.to_openfermion(ORBITALS) + 3e-8 * noise
    with pytest.warns(ReadingWarning, match="under 0.0001"):
        state = State.from_openfermion(noisy.astype(kind), ORBITALS)
    for same in (state, State.from_ci(state.to_ci(ORBITALS).astype(kind), ORBITALS, 2)):
        [block] = same.weights()
        assert (block.irreps, same.weights().notes) == (exact.weights()[0].irreps, ())
    for vector in (noisy, (noisy + 1e-3 * noise).astype(kind)):
        with pytest.raises(InputError, match="counts as rounding"):
            State.from_openfermion(vector, ORBITALS)


def test_single_precision_adds_no_terms_to_a_decomposition():
    exact = State({"(0 0) (1 1)": "1/sqrt(2)", "(0 1) (1 0)": "1/sqrt(2)"})
    vector = exact.to_ci(ORBITALS).astype(np.float32)
    at = np.flatnonzero(vector)[0]
    vector[at] = np.nextafter(vector[at], 1)
    assert len(State.from_ci(vector, ORBITALS, 2).decompose()) == len(exact.decompose()) == 1


@pytest.mark.parametrize("nelec", [(2, 1), (1, 3), (2, 2)])
def test_qiskit_s_spins_come_in_two_halves(nelec):
    matrix = np.random.default_rng(3).normal(size=[comb(5, n) for n in nelec])
    up, down = (np.flatnonzero(np.bitwise_count(np.arange(32)) == n) for n in nelec)
    vector = np.zeros(4**5)
    vector[up[:, None] + 32 * down] = matrix
    state = State.from_qiskit(vector, ORBITALS, spin=True)
    assert state == State.from_ci(matrix, ORBITALS, nelec)
    with pytest.raises(InputError, match=r"two halves.*from_qiskit"):
        State.from_openfermion(vector, ORBITALS, spin=True)
    with pytest.raises(InputError, match=r"alternate.*from_openfermion"):
        State.from_qiskit(state.to_openfermion(ORBITALS), ORBITALS, spin=True)
    with pytest.raises(InputError, match="from_qiskit"):
        State.from_ci(vector, ORBITALS, nelec)
