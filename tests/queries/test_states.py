"""Weights and decompositions, against polynomials that are written out."""

import cmath
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, product
from math import factorial, sqrt
from random import Random

import numpy as np
import pytest

from catalog import InputError, ReadingWarning
from queries import State, decompose_state, orthogonal_shapes, weights
from tests import oracle_waves as oracle


def seeded(n, dim, bosons, count, above, number=None):
    """Determinants of low degrees, each with a coefficient."""
    chance = Random(f"{n} {dim} {bosons}")
    orbitals = [o for o in product(range(n + above), repeat=dim) if sum(o) <= {1: 9}.get(dim, 3)]
    choose = combinations_with_replacement if bosons else combinations
    by_degree = sorted(choose(orbitals, n), key=lambda held: sum(map(sum, held)))
    ground = sum(map(sum, by_degree[0]))
    low = [held for held in by_degree if sum(map(sum, held)) <= ground + above]
    number = number or (lambda chance: Fraction(chance.randint(1, 30), chance.choice([-7, 1, 2])))
    chosen = chance.sample(low, min(count, len(low)))
    return [(tuple(chance.sample(held, n)), number(chance)) for held in chosen]


def weights_of(state):
    return {row["irreps"]: Fraction(row["weight"]) for row in weights(state)}


@cache
def shape(n, bosons, degrees, irreps, index):
    rows = expanded(n, bosons, degrees)
    terms = [r for r in rows if (r["irreps"], r["index"]) == (irreps, index)]
    return oracle.polynomial([(r["orbitals"], int(r["coefficient"])) for r in terms], bosons)


@cache
def expanded(n, bosons, degrees):
    return list(orthogonal_shapes(n, dim=len(degrees), bosons=bosons, degrees=degrees, expand=True))


def put_together(state, number=Fraction):
    total = Counter()
    for row in decompose_state(state):
        term = shape(state.n, state.bosons, row["degrees"], row["irreps"], row["index"])
        for axis, powers in enumerate(row["bosons"]):
            for k in (k for k, power in enumerate(powers, 1) for _ in range(power)):
                term = oracle.times_elementary(term, axis, k)
        coefficient = number(row["coefficient"])
        total.update({key: coefficient * value for key, value in term.items()})
    return oracle.cleaned(total)


CASES = [(n, dim, bosons) for n in (1, 2, 3, 4) for dim in (1, 2, 3) for bosons in (False, True)]


@pytest.mark.parametrize(("n", "dim", "bosons"), [*CASES, (5, 2, False), (5, 3, False)])
def test_seeded_states_are_put_together_again(n, dim, bosons):
    terms = seeded(n, dim, bosons, 12 if n < 5 else 4, 3)
    state = State(terms, bosons=bosons, coefficients=True)
    assert put_together(state) == oracle.polynomial(terms, bosons)


@pytest.mark.parametrize(("n", "dim", "bosons"), [*CASES, (5, 2, False)])
def test_weights_are_those_of_the_projectors(n, dim, bosons):
    terms = seeded(n, dim, bosons, 12 if n < 5 else 2, 3 if n < 5 else 1)
    found = weights_of(State(terms, bosons=bosons, coefficients=True))
    assert found == oracle.weights(oracle.polynomial(terms, bosons))
    assert sum(found.values()) == 1 and list(found.values()) == sorted(found.values())[::-1]


@pytest.mark.parametrize("bosons", [False, True])
def test_complex_states(bosons):
    terms = seeded(3, 3, bosons, 25, 3, lambda chance: cmath.rect(chance.random(), chance.random()))
    state, written = (
        State(terms, bosons=bosons, coefficients=True),
        oracle.polynomial(terms, bosons),
    )
    expected = {block: w.real for block, w in oracle.weights(written).items() if abs(w) > 1e-20}
    assert {row["irreps"]: row["weight"] for row in weights(state)} == pytest.approx(expected)
    together = {k: v for k, v in put_together(state, complex).items() if abs(v) > 1e-12}
    assert together == pytest.approx(written, abs=1e-12)


@pytest.mark.parametrize(("n", "degrees"), [(6, (3, 3, 3)), (7, (4, 4, 3)), (10, (6, 5, 5))])
def test_a_sum_of_normalized_shapes_weighs_its_blocks_by_their_squares(n, degrees):
    """For N = 6 and from 8 on, some irreps are told apart only by the 3-cycles."""
    rows = expanded(n, False, degrees)
    squares = Counter()
    for row in rows:
        squares[row["irreps"]] += Fraction(row["square"])
    state = State([(row["orbitals"], row["coefficient"]) for row in rows], coefficients=True)
    assert weights_of(state) == {block: x / squares.total() for block, x in squares.items()}


def test_known_weights():
    trivial, mixed, standard = (3,), (2, 1), (3, 1)
    blocks = [(trivial, mixed, mixed), (mixed, trivial, mixed), (mixed, mixed, mixed)]
    assert weights_of(State({"000 001 110": 1})) == dict.fromkeys(blocks, Fraction(1, 3))
    blocks = [(standard,) * 3, (standard, (2, 2), standard)]
    assert weights_of(State({"000 001 010 110": 1})) == dict.fromkeys(blocks, Fraction(1, 2))


def test_known_decompositions():
    def terms(orbitals):
        rows = decompose_state(State({orbitals: 1}, coefficients=True))
        return {(row["coefficient"], sum(row["bosons"], ()), row["degrees"]) for row in rows}

    assert terms("000 110") == {
        ("1/2", (1, 0, 0, 0, 0, 0), (0, 1, 0)),
        ("1/2", (0, 0, 1, 0, 0, 0), (1, 0, 0)),
    }
    assert terms("000 010 200") == {("2/3", (1, *[0] * 8), (1, 1, 0)), ("1/3", (0,) * 9, (2, 1, 0))}


def test_a_result_is_text_just_where_it_is_rational():
    rows = decompose_state(State({"(0) (1)": 1, "(0) (2)": 1}))
    assert [row["coefficient"] for row in rows] == [pytest.approx(sqrt(0.5)), "1/2"]
    assert "roots" in rows.notes[0] and rows.arrow()["coefficient"][1].as_py() == "1/2"
    [row] = decompose_state(State({"(0) (1)": "211*sqrt(2)"}))
    assert row["coefficient"] == "211"
    unlike = weights(State({"000 001 110": 1, "000 010 101": "sqrt(2)"}))
    same = weights(State({"000 001 110": 1.0, "000 010 101": sqrt(2)}))
    assert [r["weight"] for r in unlike] == pytest.approx([r["weight"] for r in same])
    assert "square roots" in unlike.notes[1]


def test_rounding_makes_no_row():
    state = State({"000 010 200": 1 / sqrt(3), "000 100 110": sqrt(2 / 3)})
    assert len(decompose_state(state)) == len(weights(state)) == 1 and not weights(state).notes
    tiny = State({"000 010 100": 1.0, "000 001 100": 1e-10})
    assert [row["weight"] for row in weights(tiny)] == pytest.approx([1, 1e-20], rel=1e-6, abs=0)


@pytest.mark.parametrize("scale", [1e-300, 1e300, 10**400, Fraction(1, 10**400)])
def test_weights_do_not_depend_on_the_scale(scale):
    rows = weights(State({"000 001 110": scale}))
    assert [float(Fraction(row["weight"])) for row in rows] == [1 / 3] * 3
    assert "normalized" in rows.notes[0]


def test_rows_and_frames_are_states():
    rows = orthogonal_shapes(3, degrees=(2, 1, 0), expand=True)
    state = State({"000 010 200": 1, "000 100 110": 2}, coefficients=True)
    for given in (rows, rows.to_pandas(), rows.to_polars(), state.rows()):
        assert State(given) == state


def test_a_weight_may_be_longer_than_python_prints():
    rows = weights(State({"(0 0) (0 1)": 10**999 + 1, "(0 0) (1 0)": Fraction(1, 10**999)}))
    assert max(len(row["weight"]) for row in rows) > 7000


def test_order_and_repeats():
    assert State([("100 000", 1), ("000 100", 3)]) == State({"000 100": 2})
    assert State([("100 000", 1), ("000 100", 3)], bosons=True) == State(
        {"000 100": 4}, bosons=True
    )
    assert State([("(0) (1)", "sqrt(8)"), ("(1) (0)", "sqrt(2)")]) == State({(0, 1): "2/sqrt(2)"})
    with pytest.warns(ReadingWarning, match="floating-point"):
        assert State([("0 1", 1), ("0 1", "sqrt(2)")]) == State({"0 1": 1 + sqrt(2)})


@pytest.mark.parametrize("suffix", ["csv", "json", "jsonl", "parquet"])
@pytest.mark.parametrize("numbers", [("1/3", "-sqrt(2)/211"), (0.1, -1e-17), (1j, 2.0)])
def test_a_written_state_reads_back(suffix, numbers):
    state = State(zip([[(0, 12), (1, 0)], np.array([[3, 1], [0, 0]])], numbers, strict=True))
    state.write(f"state.{suffix}")
    assert State.read(f"state.{suffix}") == state


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: State({"0 1": 1}).write("state.txt"), r"\.csv"),
        (lambda: State({"0 1": 1}).write("no/state.csv"), "no folder"),
        (lambda: State(None), "not None"),
        (lambda: State({"0 1": "3*"}), "not a number"),
        (lambda: State({"0 1": 10**2200}), "1,000 digits"),
        (lambda: State([("0 1", 1e308)] * 2), "too large"),
        (lambda: State([{"orbitals": "0 1", "amplitude": 1, "phase": 2}]), "Row 1 .*`phase`"),
        (lambda: State([{"orbitals": "0 1", "amplitude": 1, "spin": "ud"}]), "spin"),
        (lambda: State([{"orbitals": "0 1", "amplitude": 1, "Sz": 0}]), "spin"),
        (lambda: State("state.csv"), "State.read"),
        (lambda: State([((0, "up"), (0, "down"))]), "Term 1"),
        (lambda: State({((0, "up"), (0, "down")): 1}), "spin"),
        (lambda: State({(99,) * 3: 1e300}, bosons=True, coefficients=True), "too large"),
        (lambda: weights(State({tuple(range(15)): 1})), "N = 14"),
        (
            lambda: weights(State({tuple((a, a, a) for a in range(10)): 1})),
            f"{factorial(10) ** 2:,}",
        ),
        (lambda: decompose_state(State({"000 555 999": 1})), "limit of 4,000"),
        (lambda: decompose_state(State({((60, 60, 60),): 1})), "limit of 50,000"),
        (lambda: decompose_state(State({(1, 99): 1})), "limit of 99 an axis"),
        (lambda: State({5: 1}), "'5' is not a list of orbitals"),
        (lambda: State({("(0 0) (1 0)", "(0 1)"): 1}), "more than one orbital"),
        (lambda: State({(-1, 0): 1}), "from 0 to the limit"),
        (lambda: State({"0 1": "1e200^2"}), "too large for floating point"),
        (lambda: State([1]), "as a pair"),
        (lambda: State([{"orbitals": "0 1", "amplitude": 1}], coefficients=True), "own column"),
        (lambda: State.from_openfermion([0, 1, np.nan, 0], "0 1"), "Item 2 .* not a finite"),
        (
            lambda: weights(State({"0 1": Fraction(1, 3**1500), "0 2": Fraction(1, 2**2000)})),
            "common denominator",
        ),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_doubtful_reading_is_warned_of():
    with pytest.warns(ReadingWarning, match="two axes"):
        assert State({"00 10": 1}) == State({("(0 0)", "(1 0)"): 1})
    with pytest.warns(ReadingWarning, match="root of a root"):
        [row] = State({"0 1": "sqrt(sqrt(2))"}).rows()
    assert row["amplitude"] == pytest.approx(2**0.25)


def test_a_chart_adds_up_the_blocks_that_it_has_no_room_for():
    found = State({"000 111 222 333": 1}).weights()
    rest = sum(block.weight for block in found[15:])
    chart = found.plot().decode()
    assert f">{len(found) - 15} other blocks<" in chart and f">{float(rest):.4g}<" in chart
