from itertools import combinations

import numpy as np
import pytest

from catalog.states.realspace.functions import DeterminantSum, WaveFunction


@pytest.mark.parametrize(("up", "down"), [(1, 1), (3, 0), (0, 2), (2, 1), (2, 2)])
def test_the_quick_path_gives_the_values_of_the_general_one(up, down):
    rng = np.random.default_rng(up)
    waves = rng.normal(size=(2, 3, 4))
    sets = [list(combinations(range(4), count)) for count in (up, down)]
    coefficients = rng.normal(size=list(map(len, sets)))

    def orbitals(points):
        return np.cos(points @ waves[0]), np.cos(points @ waves[1])

    def psi(r):
        ups, downs = orbitals(r[:, :up])[0], orbitals(r[:, up:])[1]
        ups = np.stack([np.linalg.det(ups[..., list(held)]) for held in sets[0]], axis=1)
        downs = np.stack([np.linalg.det(downs[..., list(held)]) for held in sets[1]], axis=1)
        return np.einsum("si,ij,sj->s", ups, coefficients, downs)

    quick, r = DeterminantSum(orbitals, *sets, coefficients), rng.normal(size=(3, up + down, 3))
    assert quick.psi(r) == pytest.approx(psi(r))
    values = quick.on_orbits(r)
    expected = WaveFunction(psi, quick.particles, log=False).on_orbits(r)
    assert values / abs(values).max(axis=1, keepdims=True) == pytest.approx(expected)
