"""The weights of PySCF's own wave functions."""

import pickle
from fractions import Fraction
from importlib import import_module
from math import hypot

import numpy as np
import pytest

from cvforms import RealSpaceState
from tests import pages

pytestmark = pytest.mark.peer
TRIVIAL, MIXED, SIGN = (3,), (2, 1), (1, 1, 1)


def pyscf(name):
    return import_module(f"pyscf.{name}")


def molecule(atom, basis="cc-pvdz", **options):
    return pyscf("gto").M(atom=atom, basis=basis, verbose=0, **options)


def full_ci(hf):
    energy, vector = pyscf("fci").FCI(hf.run()).kernel()
    return energy, RealSpaceState.from_pyscf(hf, vector)


def by_block(weights):
    return {(block.spin, *block.irreps): block for block in weights}


def assert_agree(ours, theirs):
    ours, theirs = by_block(ours), by_block(theirs)
    large = [key for key, block in ours.items() if block.weight > 1e-3]
    assert large
    for key in large:
        error = hypot(ours[key].error, theirs[key].error)
        assert abs(ours[key].weight - theirs[key].weight) < 4.5 * error


def test_helium():
    energy, state = full_ci(molecule("He").RHF())
    first, *others = state.weights()
    assert energy == pytest.approx(-2.887595, abs=1e-6) and state.nelec == (1, 1)
    assert (first.spin, first.irreps) == (0, ((2,), (2,), (2,)))
    assert first.weight == pytest.approx(0.962, abs=0.004)
    assert [block.weight for block in others] == pytest.approx([0.013] * 3, abs=0.002)


def test_the_lithium_quartet():
    hf = molecule("Li", spin=3, symmetry="D2h").ROHF()
    hf.irrep_nelec = {"Ag": (2, 0), "B1u": (1, 0)}
    energy, state = full_ci(hf)
    weights = state.weights(20_000)
    assert energy == pytest.approx(-5.255718, abs=1e-6) and len(weights) == 11
    assert {block.spin for block in weights} == {Fraction(3, 2)}
    expected = {
        (TRIVIAL, MIXED, MIXED): 0.294,
        (MIXED, TRIVIAL, MIXED): 0.294,
        (TRIVIAL, TRIVIAL, SIGN): 0.271,
        (MIXED, MIXED, MIXED): 0.081,
        (MIXED, MIXED, SIGN): 0.053,
    }
    assert {b.irreps: b.weight for b in weights[:5]} == pytest.approx(expected, abs=0.006)
    assert weights[5].weight < 0.004


@pytest.mark.parametrize(
    ("solver", "spin"),
    [
        (lambda: molecule("Li", spin=1).ROHF().run(), 0.5),
        (lambda: molecule("H", spin=-1).ROHF().run(), 0.5),
        (lambda: molecule("Li", spin=1, cart=True).ROHF().run().CASCI(5, 3).run(), 0.5),
        (lambda: molecule("Be").RHF().run().CASSCF(4, 2).run(), 0),
        (lambda: molecule("Be", spin=2).ROHF().run().CASCI(5, (3, 1)).run(), 1),
        (lambda: molecule("Li 0 0 0; H 0 0 1.6").RHF().x2c().run(), 0),
    ],
)
def test_a_restricted_state_has_one_spin(solver, spin):
    """A wrong order or sign of the determinants would mix the spins."""
    weights = RealSpaceState.from_pyscf(solver()).weights(200)
    assert sum(block.weight for block in weights if block.spin == spin) > 1 - 1e-7


def stretched():
    """H₃, whose unrestricted determinant is far from a doublet."""
    hf = molecule("H 0 0 0; H 0 0 1.6; H 0 0.5 3.2", "6-31g", spin=1).UHF().run()
    assert hf.spin_square()[0] > 1
    return hf


def test_an_unrestricted_determinant_has_pyscfs_mean_of_the_squared_spin():
    hf = stretched()
    weights = RealSpaceState.from_pyscf(hf).weights(10_000)
    mean = sum(block.spin * (block.spin + 1) * block.weight for block in weights)
    assert mean == pytest.approx(hf.spin_square()[0], abs=0.03)


def test_full_ci_does_not_depend_on_the_orbitals():
    unrestricted = stretched()
    restricted = unrestricted.mol.ROHF().run()
    cas = pyscf("mcscf").UCASCI(unrestricted, 6, 3).run()
    r = np.random.default_rng(0).normal((0, 0, 3), 2, (50, 3, 3))
    expected = full_ci(restricted)[1].psi(r)
    for state in (full_ci(unrestricted)[1], RealSpaceState.from_pyscf(cas)):
        assert abs(state.psi(r)) == pytest.approx(abs(expected), abs=1e-3 * abs(expected).max())


def test_the_quick_path_agrees_with_the_general_one():
    state = RealSpaceState.from_pyscf(molecule("Li", spin=1).ROHF().run().CASCI(5, 3).run())
    assert_agree(state.weights(2000), RealSpaceState(state.psi, state.nelec).weights(2000, seed=1))


def test_a_shift_changes_nothing():
    here, there = (full_ci(molecule(f"He {at} 0 0").RHF())[1].weights() for at in (0, 500))
    assert_agree(here, there)


def test_distant_atoms_are_kept_by_a_new_state_and_by_a_pickle():
    apart = molecule("H 0 0 0; H 12 12 12", "sto-3g", unit="bohr", symmetry=True)
    state = RealSpaceState.from_pyscf(apart.RHF().run())
    assert state.weights()[0].weight < 0.7
    for near in (state.near, None):
        assert_agree(state.weights(), RealSpaceState(state.psi, state.nelec, near=near).weights())
    assert pickle.loads(pickle.dumps(state)).weights(100) == state.weights(100)


def test_the_error_covers_a_stretched_bond():
    """Integrating ψ against ψ with z exchanged gives the even block 0.250022."""
    _, state = full_ci(molecule([("H", [0] * 3), ("H", [14 / 3**0.5] * 3)], unit="bohr").RHF())
    even = by_block(state.weights())[0, (2,), (2,), (2,)]
    assert abs(even.weight - 0.250022) < 2 * even.error < 1e-3


def test_pyqmcs_samples_fit_our_reading_of_the_same_determinant():
    pyq, hf = import_module("pyqmc.api"), molecule("Li", spin=1).ROHF().run()
    np.random.seed(0)
    wf, configs, steps = pyq.generate_slater(hf.mol, hf)[0], pyq.initial_guess(hf.mol, 200), []
    for _ in range(20):
        _, configs = pyq.vmc(wf, configs, nblocks=1)
        steps.append(configs.configs.copy())
    state, samples = RealSpaceState.from_pyscf(hf), np.stack(steps[10:], axis=1)
    weights = state.weights(samples)
    assert not weights.notes
    assert_agree(weights, state.weights(2000))
    for wrong in (samples * 0.529177, samples[:, :, ::-1]):  # ångströms; the down electron first
        with pytest.warns(RuntimeWarning, match="do not follow"):
            state.weights(wrong)


@pytest.mark.parametrize(
    "page", [page for page in pages.PAGES if pages.session(page)[1]], ids=lambda page: page.name
)
def test_the_manuals_examples(page, built9, tmp_path):
    (tmp_path / "cvforms-data").symlink_to(built9)
    assert pages.failures("".join(pages.session(page)), page.name) == 0
