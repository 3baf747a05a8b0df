"""What is computed as arrays, against the same row by row and against the oracle."""

import json
import random
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest

from catalog import Class, Form, expand_monomials, mahonian_numbers
from catalog.listing import form_arrays, monomial_arrays
from queries import Computed, computed
from queries.answers import expansions
from queries.lookups import computed_slabs
from queries.output import render as rendering
from queries.output.formats import FORMATS
from queries.output.render import render
from queries.rows import Rows
from queries.rows.fields import Field
from queries.rows.slabs import Coded, Slab
from tests import oracle

ZIGZAG = Class([row for row in range(14, -1, -1) for _ in range(2)])
SIZES = [1, 2, 3, 8, 9, 11, 16, 17, 20, 21, 32, 33, 50]


@pytest.fixture(autouse=True)
def _arrays_in_small_pieces(monkeypatch):
    """Every answer has slabs, and a short one crosses all the boundaries that a long one does."""
    for module, name, value in [
        (Computed, "_ROWS_WORTH_ARRAYS", 0),
        (computed, "_DRAWN_ENTRIES_WORTH_ARRAYS", 0),
        (expansions, "_MONOMIALS_WORTH_ARRAYS", 0),
        (expansions, "_MONOMIALS_WORTH_A_SLAB", 0),
        (computed_slabs, "_GROUP_ROWS", 97),
        (computed_slabs, "_SLAB_ROWS", 41),
        (form_arrays, "_FORMS_PER_BEGINNING", 7),
        (form_arrays, "_CACHED_BEGINNINGS", 3),
        (monomial_arrays, "_BATCH_TERMS", 30),
        (rendering, "_SAMPLE_ROWS", 5),
    ]:
        monkeypatch.setattr(module, name, value)


def check_against_rows(rows):
    listed = list(rows)
    plain = replace(rows, _rows=lambda: iter(listed), blocks=None)
    assert rows.blocks
    for name in FORMATS:
        assert b"".join(render(rows, name)) == b"".join(render(plain, name))
    assert rows.arrow() == plain.arrow()


def as_json(rows):
    assert rows.blocks
    return json.loads(b"".join(render(rows, "json")))


@pytest.mark.parametrize("n", range(1, 8))
def test_all_forms_against_the_oracle(n):
    assert as_json(Computed().forms(n)) == json.loads(json.dumps(oracle.forms(n)))


@pytest.mark.parametrize("n", SIZES)
def test_stretches_of_forms(n):
    chance = random.Random(n)
    total, reading = sum(mahonian_numbers(n)), chance.sample(range(1, n + 1), n)
    check_against_rows(Computed().forms(n, limit=120))
    check_against_rows(Computed().forms(n, offset=max(total - 120, 0), reading=reading))
    middle = Computed().forms(n, offset=chance.randrange(total), limit=120)
    check_against_rows(middle)
    for row in as_json(middle)[::30]:
        assert row | {"position": None} == json.loads(json.dumps(oracle.row_of(row["tableau"])))


@pytest.mark.parametrize("position", [10**8, 2**32, 10**18, 2**63, 10**19, 2**64, 3 * 10**22])
def test_positions_that_outgrow_a_column_or_a_machine_word(position):
    check_against_rows(Computed().forms(class_=ZIGZAG, offset=position - 20, limit=50))


@pytest.mark.parametrize("columns", ["n", "position", "sign,class", "tableau,type", "degree,form"])
def test_chosen_columns(columns):
    check_against_rows(Computed().forms(12, limit=150, reading="21436587a9cb", columns=columns))
    check_against_rows(Computed().random(12, limit=50, seed=1, columns=columns))
    check_against_rows(Computed().random(class_="3322110", limit=50, seed=1, columns=columns))


@pytest.mark.parametrize("n", SIZES)
def test_draws(n):
    limit = 50 if n <= 21 else 8
    anywhere = Computed().random(n, limit=limit, seed=n)
    check_against_rows(anywhere)
    last = as_json(anywhere)[-1]
    assert last | {"position": None} == json.loads(json.dumps(oracle.row_of(last["tableau"])))
    check_against_rows(Computed().random(n, degree=[0, 2, last["degree"]], limit=limit, seed=n))
    check_against_rows(Computed().random(class_=last["class"], limit=limit, seed=n))


def test_monomials_against_the_oracle():
    chance = random.Random(0)
    larger = ([chance.randrange(2, 6) for _ in range(6)] for _ in range(30))
    for form in [*(form for n in range(1, 5) for form in oracle.all_forms(n)), *larger]:
        found = as_json(expansions.monomials(Form(form)))
        terms = [(tuple(row["exponents"]), Fraction(row["coefficient"])) for row in found]
        assert terms == sorted(oracle.determinant(form).items(), reverse=True)


@pytest.mark.parametrize("n", [7, 12, 70, 200])
def test_monomials_of_long_forms(n):
    chance = random.Random(n)
    for _ in range(3):
        raised = chance.sample(range(n), 5)
        entries = [min(i + (i in raised) * chance.randint(1, 2), n - 1) for i in range(n)]
        check_against_rows(expansions.monomials(Form(chance.sample(entries, n))))


@pytest.mark.parametrize(
    "entries", [[*range(25, 0, -1), 25], [*range(1, 50, 2)] * 2, [10] * 11], ids=len
)
def test_the_start_of_a_long_expansion(entries):
    """The first has divisors of over 64 bits, and the minors of the second are all different."""
    slabs = expansions.monomials(Form(entries)).blocks()
    rows = (slab.row(i) for slab in slabs for i in range(slab.size))
    found = [(Fraction(row["coefficient"]), tuple(row["exponents"])) for row in islice(rows, 200)]
    assert found == list(islice(expand_monomials(entries), 200))


def test_a_file_of_forms_with_and_without_slabs(cli, monkeypatch):
    Path("forms.txt").write_text("2233\n0000\n44444\n3221\n10\n555444\n0\n")

    def outputs(least):
        monkeypatch.setattr(expansions, "_MONOMIALS_WORTH_A_SLAB", least)
        texts = [cli("expand --file forms.txt --format", name) for name in FORMATS]
        assert cli("expand --file forms.txt --output terms.parquet").status == 0
        return texts, pq.read_table("terms.parquet")

    assert outputs(0) == outputs(50) == outputs(10**9)


def test_an_expansion_over_the_limit_prints_nothing(cli):
    cli("expand 11^{12} --format csv").fails(2, "over the limit")


def test_any_numbers_and_text_in_any_column():
    chance = np.random.default_rng(0)
    arrays = {
        "a": np.array([1, 2, 3, 4, 5, -(2**63), 2**63 - 1, -7, 0, 10**10]),
        "b": Coded(["x", 'a "b", c', "√2", "wider than its column"], np.arange(10) // 3),
        "c": (chance.integers(0, 256, (10, 3)) >> np.arange(10)[::-1, None]).astype(np.uint8),
        "d": range(95, 105),
    }
    slab, styles = Slab(10, {"e": "é"}, arrays), ["integer", "text", "form", "huge", "text"]
    fields = tuple(map(Field, "abcde", styles))
    for turn in range(5):
        turned = fields[turn:] + fields[:turn]
        rows = Rows(turned, lambda: map(slab.row, range(10)), 10, blocks=lambda: iter([slab]))
        check_against_rows(rows)


def test_iteration_gives_plain_values():
    for rows in (Computed().forms(5), Computed().random(5, limit=9, seed=0)):
        for value in (value for row in rows for value in row.values()):
            assert type(value) in (int, str) or {type(value), *map(type, value)} == {tuple, int}


def test_small_answers_load_no_numpy_and_long_ones_no_arrow():
    script = """if True:
        import sys, queries.cli
        for lines in (
            ["forms 4 --compute", "expand 57754565", "random 8 --limit 99"],
            ["forms 8 --compute", "expand 77777777", "random 8 --limit 2000"],
        ):
            assert not any(queries.cli.run([*line.split(), "--output", "o.csv"]) for line in lines)
            print(*{"numpy", "pyarrow"}.intersection(sys.modules))
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "\nnumpy\n"
