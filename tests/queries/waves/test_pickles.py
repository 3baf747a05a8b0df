"""States that release 1.2.0 pickled, each with its weights. The fixture is never made again."""

import pickle

import numpy as np
import pytest

from queries import RealSpaceState, State
from tests.helpers import ROOT


def psi(r):
    xy = r[:, :, 0] * r[:, :, 1]
    return (xy[:, 0] - xy[:, 1]) * np.exp(-(r**2).sum(axis=(1, 2)) / 2)


def log_psi(r):
    return np.sign(psi(r)), np.log(abs(psi(r)))


def orbitals(points):
    """The orbitals of the pickled sum of determinants, which is how a PySCF state is held."""
    values = np.stack([np.ones(len(points)), points[:, 0]], axis=1)
    return [values * np.exp(-(points**2).sum(axis=1, keepdims=True) / 2)] * 2


def states():
    return {
        "rational": State({"000 110": "1/2", "010 100": 3}),
        "roots": State({"000 110": "sqrt(2)", "010 100": "sqrt(3)"}),
        "float": State({"000 110": 0.5, "010 100": 0.25}),
        "complex": State({"000 110": 0.5j, "010 100": 0.25 + 1j}),
        "bosons": State({"000 110": 1, "010 010": 2}, bosons=True),
        "spin": State([("000 100", "010", 1)]),
        "function": RealSpaceState(psi, 2, dim=2),
        "logarithm": RealSpaceState(log_psi, (1, 1), dim=2, log=True),
    }


def arguments(state):
    return [] if isinstance(state, State) else [500]


@pytest.mark.parametrize("name", [*states(), "determinants"])
def test_a_pickled_state_gives_the_weights_that_were_pickled_with_it(name):
    state, old = pickle.loads((ROOT / "tests/fixtures/states-1.2.0.pickle").read_bytes())[name]
    new = state.weights(*arguments(state))
    assert old.table().startswith(("irreps", "spin")) and len(new) == len(old)
    weights = {(block.spin, block.irreps): block.weight for block in new}
    for block in old:
        within = 5 * (block.error or 0) + 1e-12
        assert weights[block.spin, block.irreps] == pytest.approx(block.weight, abs=within)
    if isinstance(state, State):
        assert state == states()[name] and state.decompose() == states()[name].decompose()
