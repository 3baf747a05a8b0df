"""Sampled weights, against the exact ones of states over Hermite functions."""

import pickle
import tracemalloc
from fractions import Fraction
from itertools import combinations, product
from math import factorial, sqrt
from random import Random

import numpy as np
import pytest
from numpy.polynomial.hermite import hermval

import cvforms
from cvforms import InputError, RealSpaceState, State


def seeded(up, down, dim, count=3, number=lambda chance: chance.gauss(0, 1)):
    chance = Random(f"{up} {down} {dim}")
    orbitals = [o for o in product(range(5), repeat=dim) if sum(o) <= (4 if dim == 1 else 2)]
    pairs = list(product(combinations(orbitals, up), combinations(orbitals, down)))
    return [(*pair, number(chance)) for pair in chance.sample(pairs, count)]


def function_of(terms):
    def psi(r):
        held = {o for up, down, _ in terms for o in up + down}
        hermite = [hermval(r, [0] * k + [1]) / sqrt(2**k * factorial(k)) for k in range(5)]
        values = {o: np.prod([hermite[k][..., at] for at, k in enumerate(o)], 0) for o in held}

        def determinant(orbitals, particles):
            rows = [values[o][:, particles] for o in orbitals]
            return np.linalg.det(np.stack(rows, axis=1)) if rows else 1

        total = sum(
            x * determinant(up, slice(len(up))) * determinant(down, slice(len(up), None))
            for up, down, x in terms
        )
        return total * np.exp(-(r**2).sum(axis=(1, 2)) / 2)

    return psi


def pair(r):
    """The determinant of (0 0) and (1 1), with half its weight in each of two blocks."""
    xy = r[:, :, 0] * r[:, :, 1]
    return (xy[:, 0] - xy[:, 1]) * np.exp(-(r**2).sum(axis=(1, 2)) / 2)


HALVES = State({"(0 0) (1 1)": 1})


def deviations(sampled, exact):
    """Each block's deviation from its exact weight, in standard errors."""
    expected = {(block.spin, block.irreps): block.weight for block in exact.weights()}
    assert {(block.spin, block.irreps) for block in sampled} == set(expected)
    assert sum(block.weight for block in sampled) == pytest.approx(1)
    return np.array([(b.weight - expected[b.spin, b.irreps]) / (b.error + 1e-12) for b in sampled])


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("up", "down", "dim"),
    [
        *[(1, 0, 2), (1, 1, 3), (2, 1, 1), (1, 2, 2), (0, 2, 3), (2, 2, 1)],
        *[slow(2, 1, 3), slow(2, 2, 2), slow(3, 1, 3), slow(2, 2, 3), slow(3, 2, 2)],
    ],
)
def test_states_with_spin_have_their_exact_weights(up, down, dim):
    terms = seeded(up, down, dim)
    sampled = RealSpaceState(function_of(terms), (up, down), dim).weights()
    assert abs(deviations(sampled, State(terms))).max() < 4.5


@pytest.mark.parametrize(("n", "dim"), [(2, 3), (3, 2), slow(3, 3), slow(4, 3), slow(5, 2)])
def test_complex_states_without_spin_have_their_exact_weights(n, dim):
    terms = seeded(n, 0, dim, number=lambda chance: chance.gauss(0, 1) + 1j * chance.gauss(0, 1))
    sampled = RealSpaceState(function_of(terms), n, dim).weights(1000)
    assert abs(deviations(sampled, State([(up, x) for up, _, x in terms]))).max() < 4.5


@pytest.mark.parametrize(
    ("up", "down", "dim", "seeds"), [(1, 1, 1, 25), slow(1, 1, 3, 200), slow(2, 1, 2, 200)]
)
def test_the_errors_cover_the_exact_weights(up, down, dim, seeds):
    terms = seeded(up, down, dim)
    state, exact = RealSpaceState(function_of(terms), (up, down), dim), State(terms)
    found = abs(np.array([deviations(state.weights(2000, seed), exact) for seed in range(seeds)]))
    print(f"within one error: {(found < 1).mean():.3f}, within two: {(found < 2).mean():.3f}")
    for reach, share in ((1, 0.683), (2, 0.954)):
        assert abs((found < reach).mean() - share) < 3 * sqrt(share * (1 - share) / seeds)


@pytest.mark.parametrize("seed", range(3))
def test_the_error_covers_samples_that_are_too_rare_to_be_met(seed):
    """A stretched bond along a diagonal, whose Gaussians overlap by √t along each axis."""
    length, t = 5, np.exp(-(5**2) / 2)

    def psi(r):
        here, there = (np.exp(-((r - at) ** 2).sum(axis=2) / 2).T for at in (0, length))
        return here[0] * there[1] + there[0] * here[1]

    weights = RealSpaceState(psi, (1, 1), near=[[0] * 3, [length] * 3]).weights(1000, seed)
    (even,) = (block for block in weights if block.irreps == ((2,),) * 3)
    assert abs(even.weight - (1 + t) ** 3 / (4 + 4 * t**3)) < even.error < 1e-3


@pytest.mark.parametrize(
    ("centre", "width"),
    [(50, 1), (0, 1e-9), (0, 1e6), ((3, -200), (1e-2, 1e3))],
    ids=["far", "small", "large", "uneven"],
)
def test_a_state_is_found_at_any_place_and_scale(centre, width):
    state = RealSpaceState(lambda r: pair((r - centre) / width), 2, dim=2)
    assert abs(deviations(state.weights(), HALVES)).max() < 4


def test_a_state_that_no_search_meets_is_found_near_a_given_point():
    def psi(r):
        return pair(r - 1e7)

    with pytest.raises(InputError, match="`near`"):
        RealSpaceState(psi, 2, dim=2).weights()
    assert abs(deviations(RealSpaceState(psi, 2, 2, near=[1e7, 1e7]).weights(), HALVES)).max() < 4


@pytest.mark.parametrize("width", [15, 100])
@pytest.mark.parametrize("diffuse", [slice(1), slice(2)], ids=["one", "both"])
def test_a_compact_and_a_diffuse_part_get_their_true_shares(width, diffuse):
    """The second part is odd along x, and even along y and z. Half of one particle's is triplet."""

    def psi(r):
        wide = r.copy()
        wide[:, diffuse] /= width
        odd = wide[:, 0, 0] * np.sqrt(2) if diffuse.stop == 1 else wide[:, 0, 0] - wide[:, 1, 0]
        second = odd * np.exp(-(wide**2).sum(axis=(1, 2)) / 2) / width ** (1.5 * diffuse.stop)
        return np.exp(-(r**2).sum(axis=(1, 2)) / 2) + second

    triplets = [block for block in RealSpaceState(psi, (1, 1)).weights() if block.spin == 1]
    error = sum(block.error for block in triplets)
    assert abs(sum(block.weight for block in triplets) - diffuse.stop / 4) < 4 * error < 0.1


@pytest.mark.filterwarnings("error")
def test_a_particle_that_psi_does_not_use():
    def psi(r):
        return (r[:, 0, 0] - r[:, 1, 0]) * np.exp(-(r[:, :2] ** 2).sum(axis=(1, 2)))

    with pytest.raises(InputError, match=r"run away.*`nelec`"):
        RealSpaceState(psi, (2, 1)).weights(500)


def test_complex_logarithms_of_determinants_that_underflow_far_away():
    def psi(r):
        z = r[..., :1] + 1j * r[..., 1:]
        return np.linalg.slogdet(z ** np.arange(3) * np.exp(-(abs(z) ** 2) / 2))

    greatest = RealSpaceState(psi, 3, dim=2, log=True).weights()[0]
    assert abs(greatest.weight - 3 / 4) < 4 * greatest.error


def test_distant_parts_get_their_true_shares():
    """A singlet in one well, and a triplet with a quarter of its norm in another."""

    def psi(r):
        x, y = r[:, 0, 0], r[:, 1, 0]
        return np.exp(-(x**2 + y**2) / 2) + (x - y) / 2 * np.exp(-((x - 6) ** 2 + (y - 6) ** 2) / 2)

    singlet, triplet = RealSpaceState(psi, (1, 1), 1, near=[0, 6]).weights()
    assert (singlet.spin, triplet.spin) == (0, 1) and abs(triplet.weight - 0.2) < 4 * triplet.error


@pytest.mark.parametrize("dim", [2, 3])
def test_a_distant_part_is_found_with_no_hint(dim):
    def psi(r):
        wells = (np.exp(-np.linalg.norm(r - centre, axis=2)) for centre in (0, 20))
        return sum(wells).prod(axis=1)

    hinted = RealSpaceState(psi, (1, 1), dim, near=[[0] * dim, [20] * dim]).weights()[0]
    found = RealSpaceState(psi, (1, 1), dim).weights()[0]
    assert hinted.weight < 0.8 and abs(found.weight - hinted.weight) < 6 * hinted.error


def test_logarithms_reach_past_floating_point():
    def psi(r):
        values = pair(r)
        return np.sign(values), np.log(abs(values)) + 5000

    assert abs(deviations(RealSpaceState(psi, 2, 2, log=True).weights(), HALVES)).max() < 4


@pytest.mark.parametrize("kind", [np.complex128, np.complex64])
def test_one_complex_logarithm(kind):
    terms = seeded(2, 0, 2, number=lambda chance: chance.gauss(0, 1) + 1j * chance.gauss(0, 1))
    psi = function_of(terms)
    state = RealSpaceState(lambda r: np.log(psi(r)).astype(kind), 2, 2, log=True)
    assert abs(deviations(state.weights(1000), State([(up, x) for up, _, x in terms]))).max() < 4


def test_a_rotation_changes_the_weights():
    turn = np.array([[1, 1], [-1, 1]]) / sqrt(2)
    turned = State({"(0 0) (2 0)": 1, "(0 0) (0 2)": -1})
    sampled = RealSpaceState(lambda r: pair(r @ turn), 2, 2).weights()
    assert abs(deviations(sampled, turned)).max() < 4
    along_x = RealSpaceState(function_of([(((0, 0), (1, 0)), (), 1)]), 2, 2)
    assert len(along_x.weights()) == 1
    assert len(RealSpaceState(lambda r: along_x.psi(r @ turn), 2, 2).weights()) == 2


def test_it_is_seeded_and_its_errors_fall():
    state = RealSpaceState(pair, 2, 2)
    first = state.weights(1000)
    assert first == state.weights(1e3, seed=0) != state.weights(1000, seed=1)
    assert 3 < first[0].error / state.weights(16_000)[0].error < 5


def test_own_samples_that_repeat_do_not_shrink_the_error():
    """Under |pair|², a draw of two Gaussians is kept with a chance that goes as the square."""
    chance = np.random.default_rng(0)
    tried = chance.normal(0, sqrt(0.5), (600_000, 2, 2))
    squares = (tried[:, 0].prod(axis=1) - tried[:, 1].prod(axis=1)) ** 2
    draws = tried[chance.uniform(0, 60, len(tried)) < squares]
    state = RealSpaceState(pair, 2, 2)
    once, repeated = state.weights(draws), state.weights(draws.repeat(8, axis=0))
    assert abs(deviations(once, HALVES)).max() < 4
    assert repeated[0].error == pytest.approx(once[0].error, rel=0.25)


def exponentials(r):
    return np.exp(-np.linalg.norm(r, axis=2).sum(axis=1))


def exact_draws(count, seed=0):
    """Independent draws from the square of `exponentials`."""
    chance = np.random.default_rng(seed)
    ways = chance.normal(size=(count, 2, 3))
    return ways / np.linalg.norm(ways, axis=2, keepdims=True) * chance.gamma(3, 0.5, (count, 2, 1))


def walks(walkers, steps, length=0.15, seed=0):
    """Slow Metropolis walks from such draws, with axes (walker, step, particle, axis)."""
    chance, path = np.random.default_rng([seed, 1]), [exact_draws(walkers, seed)]
    while len(path) < steps:
        tried = path[-1] + chance.normal(0, length, path[-1].shape)
        taken = chance.random(walkers) < (exponentials(tried) / exponentials(path[-1])) ** 2
        path.append(np.where(taken[:, None, None], tried, path[-1]))
    return np.stack(path, axis=1)


ATOM = RealSpaceState(exponentials, (1, 1))


@pytest.mark.parametrize(
    ("walkers", "steps"), [(10, 1), (1, 10), (2000, 1), (500, 2), (12, 300), (1, 4000), (3, 1000)]
)
def test_sound_samples_get_no_warning(walkers, steps):
    weights = ATOM.weights(walks(walkers, steps, length=0.6))
    assert not weights.notes and abs(weights[0].weight - 0.9805) < 4 * weights[0].error


@pytest.mark.parametrize(
    "spoil",
    [
        lambda r: r * 0.529177,
        lambda r: r * 1e-10,
        lambda r: r * 2,
        lambda r: r * 1.15,
        lambda r: r + np.array([0, 0, 0.3]),
        lambda r: r[[0] * len(r)],
    ],
    ids=["angstrom", "metres", "not squared", "wider", "shifted", "stuck"],
)
def test_samples_of_another_density_are_reported(spoil):
    with pytest.warns(RuntimeWarning, match="do not follow.*bohr") as caught:
        weights = ATOM.weights(spoil(exact_draws(2000)))
    assert "do not follow" in weights.table() and caught[0].filename == __file__


def test_psi_may_fail_far_from_the_users_samples():
    def psi(r):
        return np.where(abs(r).max(axis=(1, 2)) < 8, exponentials(r), np.nan)

    assert RealSpaceState(psi, (1, 1)).weights(exact_draws(500)) == ATOM.weights(exact_draws(500))


def test_the_error_is_that_of_the_walkers_in_any_order():
    draws = walks(100, 40)
    by_walker, by_step = ATOM.weights(draws)[0], draws.swapaxes(0, 1)
    orbits = [np.where(np.array(s, bool), draws[:, :, ::-1], draws) for s in np.ndindex(2, 2, 2)]
    values = np.array([exponentials(r.reshape(-1, 2, 3)).reshape(100, 40) for r in orbits])
    means = (values.mean(axis=0) ** 2 / (values**2).mean(axis=0)).mean(axis=1)
    assert (by_walker.weight, by_walker.error) == pytest.approx(
        (means.mean(), means.std(ddof=1) / 10)
    )
    assert ATOM.weights(draws.reshape(-1, 2, 3))[0].error == pytest.approx(by_walker.error, rel=0.3)
    for samples in (by_step, by_step.reshape(-1, 2, 3)):
        with pytest.warns(RuntimeWarning, match="100 walkers, ordered by step"):
            assert ATOM.weights(samples)[0].error == pytest.approx(by_walker.error)


def test_a_walk_that_is_too_short_is_reported():
    with pytest.warns(RuntimeWarning) as caught:
        ATOM.weights(walks(1, 1000, length=0.05))
    assert "few are independent" in str(caught[0].message)


def test_memory_does_not_grow_with_the_samples():
    state, peaks = RealSpaceState(pair, 2, 2), []
    for samples in (1000, 20_000):
        tracemalloc.start()
        state.weights(samples)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


def test_walkers_that_do_not_settle_are_reported():
    """They lie in a curved valley, which is too narrow to walk along."""

    def valley(r):
        x, y = r[:, 0].T
        return np.ones(len(r)), -(x**2) - 1e8 * (y - x**2) ** 2

    with pytest.warns(RuntimeWarning, match="not settled"):
        weights = RealSpaceState(valley, 1, 2, log=True).weights(100)
    assert "not settled" in weights._repr_html_() and weights.rows().notes == weights.notes


def test_results_show_themselves():
    weights = RealSpaceState(pair, (1, 1), 2).weights()
    assert weights[0].spin == Fraction(1) and pickle.loads(pickle.dumps(weights)) == weights
    shown = f"{weights[0].weight:.4f} ± {weights[0].error:.4f}"
    assert shown in weights.table() and f"<td>{shown}</td>" in weights._repr_html_()
    assert weights.table(1).endswith("first 1 of 2 rows")
    chart = weights.plot().decode()
    assert shown in chart and chart.count('fill="#e8590c"') == 6 and chart in weights._repr_html_()
    assert "#e8590c" not in HALVES.weights().plot().decode()
    assert weights.plot("png").startswith(b"\x89PNG")


def test_the_released_functions_take_it():
    state = RealSpaceState(pair, (1, 1), 2)
    rows = cvforms.weights(state)
    assert rows.columns == ("spin", "irreps", "weight", "error")
    assert [row["weight"] for row in rows] == [block.weight for block in state.weights()]
    with pytest.raises(InputError, match="only weights"):
        cvforms.decompose_state(state)


def gaussian(r):
    return np.exp(-(r**2).sum(axis=(1, 2)))


def apart(r):
    return r[:, 0, 0] - r[:, 1, 0]


@pytest.mark.parametrize(
    ("psi", "words"),
    [
        (gaussian, "not antisymmetric"),
        (lambda r: pair(r) + 0.01 * gaussian(r), "not antisymmetric"),
        (lambda r: abs(pair(r)), "not antisymmetric"),
        (lambda r: pair(r)[:, None], "shape"),
        (lambda r: pair(r).sum(), "shape"),
        (lambda r: None, "not numbers"),
        (lambda r: (np.sign(pair(r)), np.log(abs(pair(r)))), "log=True"),
        (lambda r: pair(r) * np.sqrt(r[:, 0, 0]), "NaN at"),
        (lambda r: pair(r) / 0, "infinite"),
        (lambda r: 0 * pair(r), "0 wherever"),
        (apart, "normalized"),
        (lambda r: np.sin(apart(r)), "normalized"),
        (lambda r: apart(r) / gaussian(r), "normalized"),
        (lambda r: apart(r) * np.exp(-((r[:, 0] - r[:, 1]) ** 2).sum(axis=1)), "normalized"),
        (lambda r: apart(r) / (1 + (r**2).sum(axis=(1, 2))), "normalized"),
        (lambda r: pair(r) / (r**2).sum(axis=(1, 2)) ** 4, "normalized"),
    ],
)
def test_a_bad_function_is_refused(psi, words):
    with pytest.raises(InputError, match=words):
        RealSpaceState(psi, 2, dim=2).weights(10**7)


def test_an_axis_that_psi_ignores_is_named():
    with pytest.raises(InputError, match=r"along z.*`dim`"):
        RealSpaceState(lambda r: pair(r[:, :, :2]), 2).weights()


def test_each_spin_must_be_antisymmetric():
    with pytest.raises(InputError, match="particles 1 and 2"):
        RealSpaceState(lambda r: pair(r[:, :2]) * gaussian(r[:, 2:]), (1, 2), 2).weights()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: RealSpaceState(1.0, 2), "function"),
        (lambda: RealSpaceState(pair, (3, 3)), "limit of N = 5"),
        (lambda: RealSpaceState(pair, (0, 0)), "no particles"),
        (lambda: RealSpaceState(pair, (1, 1, 1)), "pair"),
        (lambda: RealSpaceState(pair, (2, -1)), "0 or more"),
        (lambda: RealSpaceState(pair, 2, dim=4), "d = 3"),
        (lambda: RealSpaceState(pair, 2, near=[0, 0]), "3 numbers"),
        (lambda: RealSpaceState(pair, 2, 2, log=True).weights(), "two arrays"),
        (lambda: RealSpaceState(lambda r: (pair(r),) * 2, 2, 2, log=True).weights(), "sign"),
        (lambda: RealSpaceState(pair, 2, 2).weights(1), "10 or more"),
        (lambda: RealSpaceState(pair, 2, 2).weights(10**9), "limit"),
        (lambda: RealSpaceState(pair, 2, 2).weights(100.5), "whole number"),
        (lambda: RealSpaceState(pair, 2, 2).weights("many"), "real numbers"),
        (lambda: RealSpaceState(pair, 2, 2).weights(np.ones((50, 4))), r"\(count, 2, 2\)"),
        (lambda: RealSpaceState(pair, 2, 2).weights(np.ones((50, 2, 2))), "0 at sample 0"),
        (lambda: RealSpaceState(pair, 2, 2).weights(np.ones((5, 9, 2, 2))), "step 0 of walker 0"),
        (lambda: RealSpaceState(pair, 2, 2).weights(np.ones((3, 3, 2, 2))), "10 or more"),
        (lambda: RealSpaceState(pair, 2, 2).weights(np.ones((2, 5, 9, 2, 2))), "walkers, steps"),
        (lambda: RealSpaceState(lambda r: pair(r) + 0j, 2, 2, log=True).weights(), "antisym"),
        (lambda: RealSpaceState(pair, 2, 2).weights(np.ones((50, 2, 2)), seed=3), "seed"),
        (lambda: RealSpaceState.from_pyscf(np.ones(3)), "SCF object"),
    ],
)
def test_bad_arguments(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_shuffled_walks_are_reported():
    draws = np.random.default_rng(0).permutation(walks(100, 25, length=0.6).reshape(-1, 2, 3))
    for samples in (draws, draws.reshape(100, 25, 2, 3)):
        with pytest.warns(RuntimeWarning, match="shuffled"):
            ATOM.weights(samples)


def test_repeats_that_rounding_makes_are_not_reported():
    state = RealSpaceState(lambda r: np.exp(-(r**2).sum(axis=(1, 2)) / 4), (1, 1), dim=1)
    assert not state.weights(np.random.default_rng(0).normal(size=(4000, 2, 1)).round(2)).notes


def test_samples_that_lack_the_correlation_are_mostly_reported():
    def hylleraas(r):
        apart = np.linalg.norm(r[:, 0] - r[:, 1], axis=1)
        return np.exp(-1.849 * np.linalg.norm(r, axis=2).sum(axis=1)) * (1 + 0.366 * apart)

    chance, state = np.random.default_rng(1), RealSpaceState(hylleraas, (1, 1))
    r = chance.normal(size=(6, 2000, 2, 3))
    r *= chance.gamma(3, 1 / 3.375, (6, 2000, 2, 1)) / np.linalg.norm(r, axis=3, keepdims=True)
    with pytest.warns(RuntimeWarning, match="do not follow") as caught:
        for samples in r:
            state.weights(samples)
    assert len(caught) >= 3  # about three runs in four are caught


def test_an_angle_of_zero_is_named():
    state = RealSpaceState(lambda r: (np.zeros(len(r)), -(r**2).sum(axis=(1, 2))), 1, log=True)
    with pytest.raises(InputError, match="for an angle") as caught:
        state.weights()
    assert "log=True" not in str(caught.value)
