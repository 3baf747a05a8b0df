"""Every expansion against Leibniz's formula, and the paper's own with their signs and order."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, permutations, product
from math import factorial, prod
from random import Random

import pytest

from catalog import (
    Form,
    InputError,
    bargmann_product,
    evaluate,
    expand_hermite,
    expand_monomials,
    expand_row_blocks,
    gram_matrix,
    symmetrized_derivative,
    to_flint,
    to_sympy,
)
from tests import oracle


def seeded_forms(n, count):
    """Nonzero forms of all kinds: a permutation, with each entry raised at random."""
    random = Random(n)
    return [
        tuple(random.randrange(low, n) for low in random.sample(range(n), n)) for _ in range(count)
    ]


SMALL = [form for n in range(1, 5) for form in oracle.all_forms(n)]
SEEDED = [form for n, count in ((5, 12), (6, 8), (7, 4)) for form in seeded_forms(n, count)]


def times(left, right):
    total = Counter()
    for (a, x), (b, y) in product(left.items(), right.items()):
        total[tuple(i + j for i, j in zip(a, b, strict=True))] += x * y
    return oracle.nonzero(total)


def monomial(n, variables, powers):
    placed = dict(zip(variables, powers, strict=True))
    return tuple(placed.get(j, 0) for j in range(1, n + 1))


def alternant(n, variables, powers):
    return {
        monomial(n, variables, [powers[i] for i in order]): oracle.parity(order)
        for order in permutations(range(len(powers)))
    }


def schur(n, variables, partition):
    """The sum over semistandard tableaux."""
    total = Counter()
    for rows in product(*(combinations_with_replacement(variables, size) for size in partition)):
        if all(
            a < b for i in range(1, len(rows)) for a, b in zip(*rows[i - 1 : i + 1], strict=False)
        ):
            counts = Counter(j for row in rows for j in row)
            total[monomial(n, counts.keys(), counts.values())] += 1
    return total


def add_up(n, terms):
    total = Counter()
    for coefficient, factors in terms:
        term = {(0,) * n: coefficient}
        for factor in factors:
            term = times(term, factor)
        for powers, value in term.items():
            total[powers] += value
    return oracle.nonzero(total)


@pytest.mark.parametrize("forms", [SMALL, *([form] for form in SEEDED)], ids=lambda f: str(f[-1]))
def test_all_expansions_agree_with_the_determinant(forms):
    for entries in forms:
        form, n, expected = Form(entries), len(entries), oracle.determinant(entries)
        monomials = list(expand_monomials(form))
        assert monomials == [(expected[e], e) for e in sorted(expected, reverse=True)]
        assert len(monomials) == form.monomial_count

        terms, blocks = expand_row_blocks(form), form.variable_blocks
        assert len(terms) == form.row_block_count
        assert terms[:1] == ([] if form.is_zero else [form.leading_row_block])
        by_minors = (
            (
                Fraction(term.sign, prod(factorial(p) for block in term.blocks for p in block)),
                [alternant(n, *pair) for pair in zip(blocks, term.blocks, strict=True)],
            )
            for term in terms
        )
        assert add_up(n, by_minors) == expected

        by_schur = (
            (t.coefficient, [schur(n, *pair) for pair in zip(blocks, t.partitions, strict=True)])
            for t in terms
        )
        differences = [alternant(n, pair, (1, 0)) for b in blocks for pair in combinations(b, 2)]
        assert add_up(n, [(1, [add_up(n, by_schur), *differences])]) == expected

        point = [Fraction(j * j - 5, j + 1) for j in range(n)]
        assert evaluate(form, point) == oracle.value(expected, point)


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        (
            "224455",
            "+|2 1|2 1|1 0| -|2 1|2 0|2 0| +|2 1|1 0|3 0| -|2 0|3 1|1 0| +|1 0|4 1|1 0| "
            "+|2 0|3 0|2 0| -|2 0|1 0|4 0| -|1 0|4 0|2 0| +|1 0|1 0|5 0|",
        ),
        ("1333", "+|1|2 1 0| -|0|3 1 0|"),
        ("2233", "+|2 1|1 0| -|2 0|2 0| +|1 0|3 0|"),
        ("3221", "-|1|1 0|0| +|0|2 0|0|"),
    ],
)
def test_the_papers_row_block_expansions(form, expected):
    assert " ".join(f"{'-+'[t.sign > 0]}{t}" for t in expand_row_blocks(form)) == expected


def test_the_papers_zero_rule():
    assert Form("0133").zero_rule() == [(-1, Form("3022")), (1, Form("2311"))]
    assert str(to_flint("0133")) == "t3 - t4"


def test_each_step_of_the_zero_rule_is_an_identity():
    steps = [(entries, step) for entries in SMALL for step in Form(entries).zero_rule()]
    assert len(steps) > 100
    for entries, step in steps:
        assert oracle.combination([step]) == oracle.determinant(entries)


@pytest.mark.parametrize(
    ("form", "point", "value"),
    [
        ("57754565", range(1, 9), Fraction(-739, 54)),
        ("2233", "1,2,4,8", Fraction(128, 3)),
        ("3221", "0 0.5 3 -1", Fraction(-55, 8)),
    ],
)
def test_known_values(form, point, value):
    assert evaluate(form, point) == value


def test_the_vandermonde_form_in_a_hundred_variables():
    point = [Fraction(j * j, 3) for j in range(100)]
    pairs = combinations(range(100), 2)
    assert evaluate([99] * 100, point) == prod((point[i] - point[j]) / (j - i) for i, j in pairs)


def test_bargmann_products():
    assert bargmann_product("2233", "2233") == Fraction(11, 3)
    assert bargmann_product("2323", "3322") == Fraction(-7, 6)
    assert bargmann_product("3221", "3221") == 3
    forms = list(oracle.all_forms(3))
    polynomials = [oracle.determinant(form) for form in forms]
    assert gram_matrix(forms) == [
        [sum(c * g.get(e, 0) * prod(map(factorial, e)) for e, c in f.items()) for g in polynomials]
        for f in polynomials
    ]
    with pytest.raises(InputError, match="one N"):
        gram_matrix(["11", "222"])


@pytest.mark.parametrize("form", [(0,), (3, 2, 2, 1), (4, 4, 4, 4, 4), (4, 5, 5, 3, 3, 2)])
def test_hermite_amplitudes(form):
    expected = oracle.determinant(form)
    terms = list(expand_hermite(form))
    assert [powers for _, powers in terms] == sorted(expected, reverse=True)
    for amplitude, powers in terms:
        rational, root = amplitude.parts
        assert rational**2 * root == expected[powers] ** 2 * prod(map(factorial, powers))
        assert rational * expected[powers] > 0
    assert sum(c.square for c, _ in expand_hermite(form, normalize=True)) == 1


def test_conversions():
    for form in [(0,), (0, 0), (1, 0), (4, 5, 5, 3, 3, 2)]:
        expected, point = oracle.determinant(form), range(2, len(form) + 2)
        in_flint = {tuple(e): Fraction(str(c)) for e, c in to_flint(form).to_dict().items()}
        assert in_flint == expected
        values = {f"t{j}": x for j, x in enumerate(point, 1)}
        assert Fraction(str(to_sympy(form).subs(values))) == oracle.value(expected, point)


def test_limits_come_before_any_work():
    with pytest.raises(InputError, match="479,001,600 monomials"):
        expand_monomials([11] * 12)
    with pytest.raises(InputError, match="39,916,800 monomials"):
        to_flint([10] * 11)
    with pytest.raises(InputError, match="row-blocks"):
        expand_row_blocks([*range(15, 30)] * 2)
    with pytest.raises(InputError, match="digits"):
        evaluate([99] * 100, ["1e900"] * 100)


def test_the_symmetrized_derivative_names_what_it_takes():
    with pytest.raises(InputError, match="to_flint"):
        symmetrized_derivative("3333", 1)
