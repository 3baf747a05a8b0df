"""The order and the signs of determinants, against PySCF, ffsim and OpenFermion themselves."""

import re
from collections import Counter
from functools import cache
from importlib import import_module
from itertools import combinations, permutations
from math import comb

import numpy as np
import pytest

from catalog import InputError
from queries import State, weights
from tests import oracle_waves as oracle
from tests.helpers import ROOT

pytestmark = pytest.mark.peer
ORBITALS = [(1, 0, 0), (0, 0, 0), (0, 2, 1), (0, 0, 1), (2, 0, 0), (0, 1, 0)]
M = len(ORBITALS)


def seeded(n, kind=float):
    """A Hermitian matrix between the orbitals, and a vector of norm 1."""
    chance = np.random.default_rng(n)
    real, imaginary = chance.normal(size=(2, M * M + comb(M, n)))
    numbers = real + 1j * imaginary if kind is complex else real
    matrix, vector = numbers[: M * M].reshape(M, M), numbers[M * M :]
    return matrix + matrix.conj().T, vector / np.linalg.norm(vector)


def expectation(state, matrix):
    """Of the sum of the matrix over the particles, with no creation operator and no sign rule."""
    terms = [(row["orbitals"], complex(row["amplitude"])) for row in state.rows()]
    wave, image = oracle.polynomial(terms), Counter()
    for key, value in wave.items():
        for at, old in enumerate(key):
            for new, element in zip(ORBITALS, matrix[:, ORBITALS.index(old)], strict=True):
                image[(*key[:at], new, *key[at + 1 :])] += element * value
    overlap = sum(value.conjugate() * image[key] for key, value in wave.items())
    return overlap / sum(abs(value) ** 2 for value in wave.values())


@pytest.mark.parametrize("n", [2, 3, 4])
def test_pyscf(n):
    from pyscf.fci import direct_spin1

    matrix, vector = seeded(n)
    for nelec, shape in (((n, 0), (-1, 1)), ((0, n), (1, -1))):
        state = State.from_ci(vector.reshape(shape), ORBITALS, nelec)
        density = direct_spin1.make_rdm1(state.to_ci(ORBITALS), M, nelec)
        assert expectation(state, matrix) == pytest.approx((density * matrix).sum())
        assert state.to_ci(ORBITALS).tolist() == vector.tolist()


@pytest.mark.parametrize("n", [2, 3, 4])
def test_ffsim(n):
    import ffsim

    matrix, vector = seeded(n, complex)
    terms = {(ffsim.cre_a(p), ffsim.des_a(q)): complex(matrix[p, q]) for p, q in np.ndindex(M, M)}
    operator = ffsim.linear_operator(ffsim.FermionOperator(terms), M, (n, 0))
    state = State.from_ci(vector, ORBITALS, n)
    assert expectation(state, matrix) == pytest.approx(np.vdot(vector, operator @ vector))
    occupied = ffsim.slater_determinant(M, [0, 2, 5])
    expected = State({(ORBITALS[0], ORBITALS[2], ORBITALS[5]): 1.0})
    assert State.from_ci(occupied, ORBITALS, 3) == expected


@pytest.mark.parametrize("n", [2, 3, 4])
def test_openfermion(n):
    import openfermion

    matrix, amplitudes = seeded(n, complex)
    terms = (openfermion.FermionOperator(f"{p}^ {q}", matrix[p, q]) for p, q in np.ndindex(M, M))
    operator = openfermion.get_sparse_operator(sum(terms, openfermion.FermionOperator()), M)
    vector = np.zeros(2**M, complex)
    vector[openfermion.jw_number_indices(n, M)] = amplitudes
    state = State.from_openfermion(vector, ORBITALS)
    assert expectation(state, matrix) == pytest.approx(openfermion.expectation(operator, vector))
    assert state.to_openfermion(ORBITALS).tolist() == vector.tolist()


both_spins = pytest.mark.parametrize("nelec", [(1, 1), (2, 1), (1, 2), (2, 2), (3, 1), (1, 3)])
SHUFFLE = [3, 0, 5, 1, 4, 2]
SHUFFLED = [ORBITALS[place] for place in SHUFFLE]


def hamiltonian():
    """Real integrals h[p, q] and (pq|rs) between the ORBITALS."""
    matrices = np.random.default_rng(0).normal(size=(4, M, M))
    one, *factors = matrices + matrices.transpose(0, 2, 1)
    return one, np.einsum("kpq,krs->pqrs", factors, factors)


def seeded_with_spin(nelec, kind):
    """A CI matrix of norm 1."""
    real, imaginary = np.random.default_rng(nelec).normal(size=(2, *(comb(M, n) for n in nelec)))
    matrix = real + 1j * imaginary if kind is complex else real
    return matrix / np.linalg.norm(matrix)


def energy(state):
    """The mean of `hamiltonian` in the state as a tensor with an axis for each particle."""
    (one, two), n = hamiltonian(), state.n
    terms = [
        (
            [(ORBITALS.index(o), s) for s, name in enumerate(("up", "down")) for o in row[name]],
            complex(row["amplitude"]),
        )
        for row in state.rows()
    ]
    wave = np.zeros((M, 2) * n, complex)
    for held, amplitude in terms:
        for order in permutations(range(n)):
            sign = (-1) ** sum(a > b for a, b in combinations(order, 2))
            wave[sum((held[at] for at in order), ())] = sign * amplitude
    pair = wave.reshape(M, 2, M, 2, -1) / np.linalg.norm(wave)
    density = np.einsum("paRbx,qaSbx->pqRS", pair.conj(), pair)
    return n * np.einsum("pqrr,pq", density, one) + comb(n, 2) * (density * two).sum()


def spin_square(state):
    return sum(block.spin * (block.spin + 1) * block.weight for block in state.weights())


def in_both_orders():
    """Each list of orbitals, with the integrals in its order."""
    one, two = hamiltonian()
    yield ORBITALS, one, two
    yield SHUFFLED, one[np.ix_(SHUFFLE, SHUFFLE)], two[np.ix_(*[SHUFFLE] * 4)]


@both_spins
def test_pyscf_with_spin(nelec):
    from pyscf import fci

    matrix = seeded_with_spin(nelec, float)
    state = State.from_ci(matrix, ORBITALS, nelec)
    assert state.to_ci(ORBITALS).tolist() == matrix.ravel().tolist()
    for orbitals, one, two in in_both_orders():
        vector = state.to_ci(orbitals)
        assert State.from_ci(vector, orbitals, nelec) == state
        assert fci.direct_spin1.energy(one, two, vector, M, nelec) == pytest.approx(energy(state))
        assert fci.spin_op.spin_square0(vector, M, nelec)[0] == pytest.approx(spin_square(state))


@both_spins
def test_ffsim_with_spin(nelec):
    import ffsim

    given = seeded_with_spin(nelec, complex).ravel()
    state = State.from_ci(given, ORBITALS, nelec)
    assert state.to_ci(ORBITALS).tolist() == given.tolist()
    for orbitals, one, two in in_both_orders():
        vector = state.to_ci(orbitals)
        operator = ffsim.linear_operator(ffsim.MolecularHamiltonian(one, two), M, nelec)
        assert np.vdot(vector, operator @ vector) == pytest.approx(energy(state))
        assert ffsim.spin_square(vector, M, nelec) == pytest.approx(spin_square(state))
    up, down = [0, 2, 5][: nelec[0]], [1, 2, 4][: nelec[1]]
    expected = State([([ORBITALS[p] for p in up], [ORBITALS[p] for p in down], 1.0)])
    assert State.from_ci(ffsim.slater_determinant(M, (up, down)), ORBITALS, nelec) == expected


@cache
def openfermion_operators():
    """S^2, and the Hamiltonian for each list of orbitals."""
    import openfermion

    hamiltonians = []
    for orbitals, one, two in in_both_orders():
        modes = openfermion.chem.molecular_data.spinorb_from_spatial(one, two.transpose(0, 2, 3, 1))
        operator = openfermion.InteractionOperator(0, modes[0], modes[1] / 2)
        hamiltonians.append((orbitals, openfermion.get_sparse_operator(operator)))
    return openfermion.get_sparse_operator(openfermion.s_squared_operator(M)), hamiltonians


@both_spins
def test_openfermion_with_spin(nelec):
    import openfermion

    given = np.zeros(4**M, complex)
    sector = openfermion.jw_sz_indices((nelec[0] - nelec[1]) / 2, 2 * M, sum(nelec))
    given[sector] = seeded_with_spin(nelec, complex).ravel()
    state = State.from_openfermion(given, ORBITALS, spin=True)
    assert state.nelec == nelec and state.to_openfermion(ORBITALS).tolist() == given.tolist()
    square, hamiltonians = openfermion_operators()
    for orbitals, operator in hamiltonians:
        vector = state.to_openfermion(orbitals)
        assert openfermion.expectation(operator, vector) == pytest.approx(energy(state))
        assert openfermion.expectation(square, vector) == pytest.approx(spin_square(state))


@both_spins
def test_qiskit(nelec):
    import ffsim
    from qiskit.quantum_info import Statevector

    vector = seeded_with_spin(nelec, complex).ravel()
    given = Statevector(ffsim.qiskit.ffsim_vec_to_qiskit_vec(vector, M, nelec))
    state = State.from_qiskit(given, ORBITALS, spin=True)
    assert state == State.from_ci(vector, ORBITALS, nelec)
    hamiltonian_ = ffsim.MolecularHamiltonian(*hamiltonian())
    operator = ffsim.qiskit.jordan_wigner(ffsim.fermion_operator(hamiltonian_))
    assert given.expectation_value(operator) == pytest.approx(energy(state))
    for other in (given, given.data):
        with pytest.raises(InputError, match="from_qiskit"):
            State.from_openfermion(other, ORBITALS, spin=True)


def test_pyscf_s_other_vectors_are_refused_with_a_cure_that_works():
    from pyscf import fci

    problem = (*hamiltonian(), M, (2, 1))
    with pytest.raises(InputError, match="several roots"):
        State.from_ci(fci.direct_spin1.FCI().kernel(*problem, nroots=2)[1], ORBITALS, (2, 1))
    strings = np.array([0b11, 0b101, 0b10100]), np.array([0b1, 0b1000])
    least, selected = fci.selected_ci.kernel_fixed_space(fci.SCI(), *problem, strings)
    with pytest.raises(InputError, match="to_fci"):
        State.from_ci(selected, ORBITALS, (2, 1))
    full = fci.selected_ci.to_fci(selected, M, (2, 1))
    assert energy(State.from_ci(full, ORBITALS, (2, 1))) == pytest.approx(least)


def test_an_unrestricted_vector_is_put_in_the_common_orbitals_as_the_manual_says():
    from pyscf import fci

    (one, two), nelec = hamiltonian(), (2, 1)
    a, b = np.linalg.qr(np.random.default_rng(1).normal(size=(2, M, M))).Q
    ones = [c.T @ one @ c for c in (a, b)]
    twos = [
        np.einsum("pqrs,pi,qj,rk,sl->ijkl", two, c, c, d, d, optimize=True)
        for c, d in ((a, a), (a, b), (b, b))
    ]
    least, matrix = fci.direct_uhf.kernel(ones, twos, M, nelec)
    common = fci.addons.transform_ci(matrix, nelec, (a.T, b.T))
    assert energy(State.from_ci(common, ORBITALS, nelec)) == pytest.approx(least)


def test_a_harmonic_interaction_leaves_one_block_and_a_gaussian_spreads_over_eight():
    from docs import trap

    first = next(iter(weights(trap.ground_state(0.2 * trap.harmonic()))))
    assert first == {"irreps": ((2, 1), (2, 1), (3,)), "weight": pytest.approx(1, abs=1e-10)}
    trap.main()
    made, committed = (list(weights(path)) for path in ("trap.csv", ROOT / "docs/trap.csv"))
    assert len(made) == 8
    assert {row["irreps"]: row["weight"] for row in made} == pytest.approx(
        {row["irreps"]: row["weight"] for row in committed}, rel=1e-4
    )


@pytest.fixture
def dot(monkeypatch):
    """The tutorial's script, which imports its neighbour."""
    monkeypatch.syspath_prepend(ROOT / "docs")
    return import_module("docs.dot")


def test_two_electrons_in_a_dot_approach_the_exact_energy(dot):
    assert dot.coulomb(6)[0, 0, 0, 0] == pytest.approx(np.sqrt(np.pi / 2), rel=1e-12)
    energies = [dot.lowest((1, 1), dot.EVEN_EVEN, 1, shells)[0] for shells in (6, 8)]
    assert energies == pytest.approx([3.0136, 3.0092], abs=1e-4)


@pytest.mark.parametrize(("n", "strength"), [(2, 6), (3, 4), (3, 6), (4, 1)])
def test_the_dot_s_sectors_hold_the_ground_state(dot, n, strength):
    followed = [dot.lowest(*s, strength)[0] for s in dot.SECTORS.values() if sum(s[0]) == n]
    every = [dot.lowest((n - n // 2, n // 2), parity, strength)[0] for parity in range(4)]
    assert min(followed) == pytest.approx(min(every))


def test_the_dot_s_page_shows_what_its_script_finds(dot, capsys):
    dot.main()
    printed, page = capsys.readouterr().out, (ROOT / "docs/dot.md").read_text()
    found = re.findall(r"g = [146]: E = (\S+), S = \S+, weight (\S+)", printed)
    assert len(found) == 12
    assert all(f"{float(e):.3f} | {float(weight):.3f}" in page for e, weight in found)
    assert f"g = {float(printed.split()[-1][:-1]):.2f}" in page
    made, committed = (
        {(row["spin"], row["irreps"]): row["weight"] for row in list(weights(path))[:5]}
        for path in ("dot.csv", ROOT / "docs/dot.csv")
    )
    assert made == pytest.approx(committed, rel=1e-3)
