"""Shapes, weights and decompositions with spin, against polynomials that are written out.

The oracle's orbitals begin with their spin: 0 for up, 1 for down.
"""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import factorial, gcd
from random import Random

import pytest
import sympy

from cvforms import InputError, State, orthogonal_shapes, shape_counts, weights
from tests import oracle_waves as oracle

HALF, THIRD, QUARTER = Fraction(1, 2), Fraction(1, 3), Fraction(1, 4)


def written(terms):
    """The polynomial of (up, down, coefficient) triples."""
    return oracle.polynomial(
        ([(0, *o) for o in up] + [(1, *o) for o in down], x) for up, down, x in terms
    )


def lowered(polynomial):
    image = oracle.times_elementary(polynomial, 0, 1)
    return {key: x for key, x in image.items() if all(orbital[0] < 2 for orbital in key)}


def spin_of(irrep):
    return Fraction(2 * irrep[0] - sum(irrep), 2)


def seeded(up, down, dim, count):
    chance = Random(f"{up} {down} {dim}")
    orbitals = [o for o in product(range(6), repeat=dim) if sum(o) <= (5 if dim == 1 else 2)]
    pairs = list(product(combinations(orbitals, up), combinations(orbitals, down)))
    quanta = {pair: sum(map(sum, pair[0] + pair[1])) for pair in pairs}
    most = min(quanta.values()) + 3
    low = [pair for pair in pairs if quanta[pair] <= most]
    return [
        (chance.sample(ups, up), chance.sample(downs, down), Fraction(chance.randint(1, 30), 7))
        for ups, downs in chance.sample(low, min(count, len(low)))
    ]


@cache
def shapes(n, spin, degrees):
    """Each shape's terms, by its irreps and index."""
    found = {}
    for row in orthogonal_shapes(n, dim=len(degrees), spin=spin, degrees=degrees, expand=True):
        term = row["up"], row["down"], int(row["coefficient"])
        found.setdefault((row["irreps"], row["index"]), []).append(term)
    return found


@pytest.mark.parametrize(
    ("dim", "n", "spin", "total", "blocks", "first"),
    [
        (3, 2, 0, 4, 4, [1, 0, 3]),
        (3, 3, "1/2", 72, 19, [0, 3, 6, 9, 18, 18, 9, 6, 3]),
        (3, 4, 0, 1152, 63, [0, 0, 6, 8, 33, 48, 101, 120, 180, 160, 180, 120, 101, 48, 33, 8, 6]),
        (3, 4, 1, 1728, 86, [0, 0, 3, 18, 39, 87]),
        (3, 5, 0.5, 72_000, 275, [0, 0, 0, 8, 39, 114]),
        (2, 4, 0, 48, 9, [0, 0, 3, 2, 8, 6, 10, 6, 8, 2, 3]),
    ],
)
def test_known_counts(dim, n, spin, total, blocks, first):
    counts, labels = shape_counts(n, dim, spin=spin), list(orthogonal_shapes(n, dim=dim, spin=spin))
    assert (sum(counts), list(counts[: len(first)])) == (total, first)
    assert Counter(row["degree"] for row in labels) == Counter(dict(enumerate(counts)))
    assert len({row["irreps"] for row in labels}) == blocks


def test_counts_reach_far_past_the_labels(cli):
    singlets = factorial(40) // (factorial(20) * factorial(21))
    assert int(cli("shapes 40 --spin 0 --count").out) == singlets * factorial(40) ** 2
    assert sum(shape_counts(20, 2, spin=9)) == 19 * factorial(20)


@pytest.mark.parametrize(
    ("n", "spin", "degrees", "block", "terms"),
    [
        (
            *(2, 0, (1, 1, 0), ((1, 1), (1, 1), (2,))),
            [("000", "110", 1), ("010", "100", -1), ("100", "010", -1), ("110", "000", 1)],
        ),
        (
            *(3, HALF, (1, 1, 0), ((2, 1), (2, 1), (3,))),
            [("000 010", "100", 1), ("000 100", "010", 1), ("000 110", "000", -1)],
        ),
        (3, HALF, (2, 0, 0), ((2, 1), (3,), (3,)), [("000 100", "100", 2), ("000 200", "000", -1)]),
    ],
)
def test_known_shapes(n, spin, degrees, block, terms):
    def orbitals(text):
        return tuple(tuple(map(int, word)) for word in text.split())

    expected = [(orbitals(up), orbitals(down), x) for up, down, x in terms]
    assert shapes(n, spin, degrees) == {(block, 0): expected}


@pytest.mark.parametrize(
    ("n", "spin", "degrees"),
    [(3, HALF, (2, 2, 1)), (4, 0, (2, 1, 1)), (4, 1, (2, 2, 0)), (4, 0, (3, 3)), (4, 1, (4,))],
)
def test_the_shapes_are_the_canonical_ones(n, spin, degrees):
    found = shapes(n, spin, degrees)
    polynomials = {label: written(terms) for label, terms in found.items()}
    assert len(found) == len(orthogonal_shapes(n, dim=len(degrees), spin=spin, degrees=degrees)) > 0
    for (block, index), polynomial in polynomials.items():
        for axis, k in product(range(len(degrees) + 1), range(1, n + 1)):  # S+ is the first
            orders = [k * (at == axis) for at in range(len(degrees) + 1)]
            assert not oracle.derivative(polynomial, orders)
        [(of_spin, *of_space)] = oracle.weights(polynomial)
        assert (spin_of(of_spin), tuple(of_space)) == (spin, block)
        terms = found[block, index]
        assert terms == sorted(terms) and terms[0][2] > 0 and gcd(*(x for *_, x in terms)) == 1
        assert index == 0 or found[block, index - 1][0][:2] < terms[0][:2]
    assert not any(oracle.dot(*pair) for pair in combinations(polynomials.values(), 2))


@pytest.mark.parametrize(("n", "dim"), [(1, 3), (2, 3), (3, 3), (4, 2)])
def test_the_greatest_spin_gives_the_spinless_results(n, dim):
    rows = list(orthogonal_shapes(n, dim=dim, spin=Fraction(n, 2), expand=True))
    assert {(row.pop("spin"), row.pop("down")) for row in rows} == {(str(Fraction(n, 2)), ())}
    renamed = [{"orbitals": row.pop("up"), **row} for row in rows]
    assert renamed == list(orthogonal_shapes(n, dim=dim, expand=True))

    terms = seeded(n, 0, dim, 10)
    with_spin, without = State(terms), State([(up, x) for up, _, x in terms])
    for ours, theirs in zip(
        with_spin.weights() + with_spin.decompose(),
        without.weights() + without.decompose(),
        strict=True,
    ):
        assert vars(ours) == vars(theirs) | {"spin": Fraction(n, 2)} and theirs.spin is None
    assert with_spin != without and with_spin.nelec == without.nelec == (n, 0)


def weights_of(state):
    return {(block.spin, *block.irreps): block.weight for block in state.weights()}


def test_known_weights():
    even, odd, mixed = (2,), (1, 1), (2, 1)
    blocks = [
        (0, even, even, even),
        (0, odd, odd, even),
        (1, even, odd, even),
        (1, odd, even, even),
    ]
    assert weights_of(State([("000", "110", 1)])) == dict.fromkeys(blocks, QUARTER)
    blocks = [(HALF, mixed, (3,), (3,)), *((s, mixed, mixed, (3,)) for s in (HALF, 3 * HALF))]
    assert weights_of(State([("000 100", "010", 1)])) == dict.fromkeys(blocks, THIRD)
    blocks = [(s, (3, 1), (3, 1), (4,)) for s in (0, 1)]
    assert weights_of(State([("000 100", "000 010", 1)])) == dict.fromkeys(blocks, HALF)


def case(up, down, dim):
    return pytest.param(up, down, dim, marks=[pytest.mark.slow] * ((up + down) * dim >= 10))


CASES = [case(up, n - up, dim) for n in (1, 2, 3, 4) for up in range(n + 1) for dim in (1, 2, 3)]


@pytest.mark.parametrize(("up", "down", "dim"), CASES)
def test_weights_are_those_of_the_projectors(up, down, dim):
    terms = seeded(up, down, dim, 10 if up + down < 4 else 4)
    found, polynomial = weights_of(State(terms, coefficients=True)), written(terms)
    expected = oracle.weights(polynomial)
    assert found == {(spin_of(block[0]), *block[1:]): x for block, x in expected.items()}

    # S² = S+ S- + Sz (Sz - 1)
    m, lower = Fraction(up - down, 2), lowered(polynomial)
    mean = Fraction(oracle.dot(lower, lower), oracle.dot(polynomial, polynomial)) + m * (m - 1)
    assert sum(s * (s + 1) * x for (s, *_), x in found.items()) == mean


@pytest.mark.parametrize(("up", "down", "dim"), [*CASES, case(3, 2, 2), case(1, 4, 2)])
def test_decompositions_add_up_to_their_states(up, down, dim):
    terms, total = seeded(up, down, dim, 6), Counter()
    for term in State(terms, coefficients=True).decompose():
        part = written(shapes(up + down, term.spin, term.degrees)[term.irreps, term.index])
        for _ in range(int(term.spin - Fraction(up - down, 2))):
            part = lowered(part)
        for axis, powers in enumerate(term.bosons, 1):
            for k in (k for k, power in enumerate(powers, 1) for _ in range(power)):
                part = oracle.times_elementary(part, axis, k)
        total.update({key: term.coefficient * x for key, x in part.items()})
    assert oracle.cleaned(total) == written(terms)


def test_floating_point_gives_the_exact_weights():
    terms = seeded(2, 2, 3, 30)
    exact = weights_of(State(terms))
    rounded = weights_of(State([(up, down, x * (0.6 + 0.8j)) for up, down, x in terms]))
    assert rounded == pytest.approx({block: float(x) for block, x in exact.items()}, abs=1e-14)


def test_rows_and_charts_name_the_spin(cli, tmp_path):
    state = State([("000 100", "010", 1)])
    state.write("state.csv")
    assert list(weights(state))[-1] == {
        "spin": "1/2",
        "irreps": ((2, 1), (2, 1), (3,)),
        "weight": "1/3",
    }
    bars = cli("weights state.csv --format bars").out.splitlines()
    assert (
        bars[0].split() == ["spin", "irreps", "weight"]
        and bars[2].startswith("3/2")
        and "█" in bars[2]
    )
    assert ">S = 3/2, (2 1) (2 1) (3)<" in cli("weights state.csv --format svg").out
    keys = ["coefficient", "bosons", "spin", "degrees", "irreps", "index"]
    assert list(cli("decompose --state state.csv --format json").json[0]) == keys


def test_an_export_is_the_polynomial_with_a_variable_for_spin(cli):
    names = {}
    exec(cli("shapes 3 --spin 1/2 --dim 2 --degrees 1,1 --format sympy").out, names)
    [terms] = shapes(3, HALF, (1, 1)).values()
    expected = {sum(zip(*key, strict=True), ()): x for key, x in written(terms).items()}
    assert [sympy.Poly(p, *names["variables"]).as_dict() for p in names["shapes"]] == [expected]
    assert (
        r"|(0,0)\,(1,1);\allowbreak\,(0,0)|"
        in cli("shapes 3 --spin 1/2 --dim 2 --format latex").out
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("3 --spin 1", "one of 1/2, 3/2"),
        ("4 --spin 3 --count", "one of 0, 1, 2"),
        ("30 --spin=-1 --by-degree", "one of 0, 1, 2, ..., 15"),
        ("3 --spin 1/2,3/2", "not one total spin"),
        ("3 --spin up", "not one total spin"),
        ("3 --spin 1/2 --spin 3/2", "--spin"),
        ("2 --spin 0 --bosons", "--spin or --bosons"),
        ("2 --spin 0 --bosons --count", "--spin or --bosons"),
        ("2 --spin 0 --rim", "--spin or --rim"),
        ("16 --spin 0", "N = 14"),
        ("6 --spin 0 --degrees 5,5,5 --expand", "limit of 4,000"),
    ],
)
def test_bad_options(cli, options, words):
    cli(f"shapes {options}").fails(2, words)


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ([("000 000", "100", 1)], "repeated in `up`"),
        ([("000", "100 100", 1)], "repeated in `down`"),
        ([("000 100", "000", 1), ("000", "000 100", 1)], "1 up and 2 down"),
        ([("000", "100", 1), ("000 100", 1)], "triple"),
        ([("000", "(1 0)", 1)], "number of axes"),
        ([("", "", 1)], "no orbitals"),
    ],
)
def test_bad_terms(terms, words):
    with pytest.raises(InputError, match=words):
        State(terms)


def test_a_state_over_the_limits_is_refused():
    state = State([("000 111 222", "333 444 555", 1)])
    with pytest.raises(InputError, match=r"down \(3 3 3\).*10,368,000 determinants"):
        state.weights()
    with pytest.raises(InputError, match=r"degrees \(15 15 15\)"):
        state.decompose()
