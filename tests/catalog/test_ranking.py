"""Rank, unrank and sampling, far beyond any catalog."""

from collections import Counter
from itertools import islice, pairwise
from math import factorial, sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import Class, Form, InputError, Tableau, mahonian_numbers, rank, unrank
from catalog.listing import sampling
from queries import Computed
from tests import oracle

words = st.integers(1, 50).flatmap(lambda n: st.permutations(range(1, n + 1)))


@given(words)
def test_unrank_inverts_rank(word):
    assert unrank(oracle.row_of(word)["class"], rank(word)) == Tableau(word)


@given(words, st.data())
def test_rank_inverts_unrank_and_keeps_the_order(word, data):
    class_ = Class(oracle.row_of(word)["class"])
    positions = sorted(data.draw(st.sets(st.integers(0, class_.form_count - 1), max_size=3)))
    tableaux = [unrank(class_, position) for position in positions]
    assert [rank(tableau) for tableau in tableaux] == positions
    assert all(a < b for a, b in pairwise(map(Form.from_tableau, tableaux)))


def test_a_position_must_exist():
    with pytest.raises(InputError, match="0 to 314"):
        unrank("44321110", 315)


def test_a_jump_lands_where_walking_does():
    lookups, middle = Computed(), mahonian_numbers(30)[200] // 2
    [row] = lookups.forms(30, degree=200, offset=middle, limit=1)
    start = middle - row["position"] - 2  # two rows before that class begins
    walked = list(lookups.forms(30, degree=200, offset=start, limit=4))
    assert walked == [next(iter(lookups.forms(30, degree=200, offset=start + k))) for k in range(4)]
    assert [r["position"] for r in walked[2:]] == [0, 1] and walked[2]["class"] == row["class"]
    assert walked[1]["position"] == Class(walked[1]["class"]).form_count - 1
    for found in [row, *walked]:
        assert found == oracle.row_of(found["tableau"]) | {"position": rank(found["tableau"])}


def test_counts_are_exact(cli):
    assert cli("forms 50 --count --compute").out == f"{factorial(50)}\n"
    assert cli("classes 50 --count --compute").out == f"{2**49}\n"
    cli("forms 51 --count --compute").fails(2, "50")


def surprise(filters):
    """Pearson's statistic for 150 draws a form, in standard deviations above its mean."""
    population = [row["form"] for row in Computed().forms(**filters)]
    draws = Computed().random(**filters, limit=150 * len(population), seed=1)
    counts = Counter(row["form"] for row in draws)
    assert set(counts) <= set(population)
    statistic = sum((counts[form] - 150) ** 2 / 150 for form in population)
    return (statistic - len(population) + 1) / sqrt(2 * len(population) - 2)


FILTERS = [{"n": 4}, {"n": 6, "degree": 5}, {"n": 5, "degree": "1,4"}, {"class_": "221100"}]


@pytest.mark.parametrize("filters", FILTERS, ids=str)
def test_draws_are_uniform(filters):
    assert surprise(filters) < 3


@pytest.mark.parametrize("filters", FILTERS, ids=str)
def test_that_test_catches_the_bias_of_a_remainder(filters, monkeypatch):
    def biased(bound, random):
        return random.getrandbits(bound.bit_length()) % bound

    monkeypatch.setattr(sampling, "below", biased)
    monkeypatch.setattr("queries.computed.below", biased)
    assert surprise(filters) > 6


def test_draws_are_seeded_rows_of_forms(cli):
    line = "random 40 --degree 333 --limit 3 --format json"
    assert cli(line, "--seed", 7).json == cli(line, "--seed", 7).json != cli(line, "--seed", 8).json
    unseeded = cli(line)
    assert cli(line, "--seed", unseeded.err.split()[-1].rstrip(".")).json == unseeded.json
    assert {row["degree"] for row in unseeded.json} == {333}
    assert all(row in oracle.forms(6) for row in islice(Computed().random(6, limit=99, seed=0), 50))
