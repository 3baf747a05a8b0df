from fractions import Fraction
from math import factorial
from pathlib import Path

import pyarrow.parquet as pq
import pytest
import sympy

from catalog import InputError, shape_polynomial
from catalog.shapes.expansion import product_size
from queries import Computed
from queries.shapes.default import check_expandable
from queries.shapes.filters import select_shapes


def test_rows_with_no_catalog(cli, tmp_path):
    assert cli("shapes 2 --format json").json == [
        {"degree": 1, "degrees": [1, 0, 0], "forms": [[1, 1], [1, 0], [1, 0]]},
        {"degree": 1, "degrees": [0, 1, 0], "forms": [[1, 0], [1, 1], [1, 0]]},
        {"degree": 1, "degrees": [0, 0, 1], "forms": [[1, 0], [1, 0], [1, 1]]},
        {"degree": 3, "degrees": [1, 1, 1], "forms": [[1, 1], [1, 1], [1, 1]]},
    ]
    assert cli("shapes 2 --dim 2 --format csv").out.splitlines()[1] == "1,(1 0),[1 1] [1 0]"
    cli("shapes 3 --output shapes.parquet")
    rows = pq.read_table(tmp_path / "shapes.parquet").to_pylist()
    assert rows == cli("shapes 3 --format json").json


def test_a_window_over_several_degrees(look):
    rows = [row for row in look("shapes 3 --format json").json if row["degree"] in (2, 4, 5)]
    options = "shapes 3 --degree 2,4-5 --offset 2 --limit 9"
    assert look(f"{options} --format json").json == rows[2:11]
    assert look(f"{options} --count").out == "9\n"


def test_counts_go_beyond_the_listing(cli):
    assert cli("shapes 20 --count").out == f"{factorial(20) ** 2}\n"
    assert cli("shapes 4 --degree 5 --count").out == "27\n"
    counts = cli("shapes 20 --by-degree --format json").json
    assert counts[0] == {"degree": 45, "shape_count": 1}
    assert sum(row["shape_count"] for row in counts) == factorial(20) ** 2
    assert cli("shapes 20 --by-degree --output counts.parquet").status == 0


def test_a_degree_without_shapes_is_an_empty_answer_with_a_note(cli):
    outcome = cli("shapes 3 --degree 8 --format json")
    assert outcome.json == [] and "least degree is 2" in outcome.err


def test_slater_determinants(cli):
    rows = cli("shapes 2 --degree 3 --expand --normalize --format json").json
    assert [(row["amplitude"], row["coefficient"], row["orbitals"]) for row in rows] == [
        ("-1/2", "-2", [[0, 0, 0], [1, 1, 1]]),
        ("1/2", "2", [[0, 0, 1], [1, 1, 0]]),
        ("1/2", "2", [[0, 1, 0], [1, 0, 1]]),
        ("-1/2", "-2", [[0, 1, 1], [1, 0, 0]]),
    ]
    assert sum(Fraction(row["square"]) for row in rows) == 1


@pytest.mark.parametrize("options", ["1", "2 --expand", "3 --degree 2-4", "3 --dim 2"])
def test_the_sympy_export_runs(cli, options):
    names = {}
    exec(cli(f"shapes {options} --format sympy").out, names)
    rows = cli(f"shapes {options.replace('--expand', '')} --format json").json
    expected = [sympy.sympify(str(shape_polynomial(row["forms"]))) for row in rows]
    assert names["shapes"] == expected


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("9", "N = 8"),
        ("20 --degree 45", "--by-degree"),
        ("0", "1 or more"),
        ("3 --dim 0", "dimension"),
        ("5 --degree 17-22 --expand", "--limit"),
        ("5 --degree 24-30 --limit 90 --format sage", "at least"),
        ("12 --dim 1 --expand", "479,001,600"),
        ("12 --dim 1 --expand", "one shape alone"),
        ("3 --normalize", "--expand"),
        ("3 --expand --normalize --format sympy", "--normalize"),
        ("3 --by-degree --expand", "--by-degree"),
        ("3 --by-degree --limit 5", "whole degrees"),
        ("3 --by-degree --offset 1", "whole degrees"),
        ("3 --by-degree --count", "whole degrees"),
    ],
)
def test_refusals(cli, options, words):
    cli(f"shapes {options}").fails(2, words)


def test_a_named_catalog_that_is_missing_gets_a_note(cli):
    plain, named = cli("shapes 2"), cli("shapes 2 --catalog typo")
    assert (named.out, plain.err) == (plain.out, "") and "no catalog" in named.err


def test_too_large_an_expansion_is_refused_by_counting():
    with pytest.raises(InputError, match="at least 278,574,364 monomials"):
        check_expandable(select_shapes("default", 5, 3, None, None, None, 0))


@pytest.mark.parametrize(
    ("n", "dim", "degree", "limit", "offset"),
    [(4, 3, None, None, 0), (4, 3, "7,9-11", 50, 31), (5, 2, None, 7, 100), (3, 4, 5, None, 3)],
)
def test_counting_refuses_nothing_that_fits(monkeypatch, n, dim, degree, limit, offset):
    rows = Computed().shapes(n, dim=dim, degree=degree, limit=limit, offset=offset)
    size = sum(product_size(row["forms"]) for row in rows)
    selection = select_shapes("default", n, dim, degree, None, limit, offset)
    monkeypatch.setattr("queries.shapes.default.MAX_MONOMIALS", size)
    check_expandable(selection)
    monkeypatch.setattr("queries.shapes.default.MAX_MONOMIALS", size // 2)
    with pytest.raises(InputError, match="at least"):
        check_expandable(selection)


def test_too_large_an_expansion_is_refused_before_any_shape_is_chosen(cli, monkeypatch):
    monkeypatch.delattr("queries.shapes.default.shape_array")
    cli("shapes 5 --expand").fails(2, "limit of 50,000,000")


def saved(*cells):
    Path("s.csv").write_text("forms\n" + "".join(f'"{cell}"\n' for cell in cells))
    return "shapes --file s.csv"


@pytest.mark.parametrize("suffix", ["csv", "tsv", "md", "json", "jsonl", "parquet", "xlsx", "txt"])
def test_a_file_gives_back_the_shapes_that_sql_or_shapes_wrote(cli, suffix):
    cli("build 3 --shapes --catalog here")
    for n, dim in [(1, 3), (2, 2), (3, 3), (3, 1), (11, 1)]:
        sizes = f"shapes {n} --dim {dim}"
        writers = [sizes, f"{sizes} --expand"] if n < 11 else [sizes]
        if dim > 1:
            writers.append(f"sql --catalog here 'FROM shapes WHERE n = {n} AND dim = {dim}'")
        for at, writer in enumerate(writers):
            cli(f"{writer} --output {n}{dim}{at}.{suffix}")
            assert cli(f"shapes --file {n}{dim}{at}.{suffix}") == cli(sizes), writer


@pytest.mark.parametrize(
    "view",
    ["--expand --normalize", "--format latex", "--offset 2 --limit 3 --expand", "--expand --count"],
)
def test_a_file_is_expanded_and_exported_as_the_basis_is(cli, view):
    cli("shapes 3 --degree 3 --output s.csv")
    assert cli(f"shapes --file s.csv {view}") == cli(f"shapes 3 --degree 3 {view}")


@pytest.mark.parametrize(
    "cell",
    [
        "211 121",
        "[2 1 1][1 2 1]",
        "((2, 1, 1), (1, 2, 1))",
        "['211' '121']",
        "{211,121}",
        "['[2 1 1]', '[1 2 1]']",
        "[array([2, 1, 1], dtype=uint8)\n array([1, 2, 1], dtype=uint8)]",
    ],
)
def test_a_shape_as_other_programs_write_it(cli, cell):
    [row] = cli(f"{saved(cell)} --format json").json
    assert row == {"degree": 2, "degrees": [1, 1], "forms": [[2, 1, 1], [1, 2, 1]]}


def test_a_product_that_is_zero_says_so(cli):
    line = saved("[1 1] [1 0]", "[1 1] [1 1]")
    note = "Line 3 of s.csv: [1 1] [1 1] antisymmetrizes to zero.\n"
    rows, script, program = cli(f"{line} --expand --format json"), cli(f"{line} --format sympy"), {}
    assert rows.err == script.err == note
    assert [row["forms"] for row in rows.json] == [[[1, 1], [1, 0]]]
    exec(script.out, program)
    assert program["shapes"] == [sympy.sympify("2*t2 - 2*t1"), 0]


def test_entries_in_json_may_be_text_or_have_a_point(cli):
    Path("s.json").write_text('[{"forms": [["2", "1", "1"], [1.0, 2.0, 1.0]]}]')
    assert cli("shapes --file s.json") == cli(saved("211 121"))


@pytest.mark.parametrize(
    ("cells", "options", "words"),
    [
        (["211 121", "211 121 210"], "", "Line 3 of s.csv: This shape has N = 3, d = 3"),
        (["211 11"], "", "one N"),
        (["[]"], "", "one N"),
        (["211 011"], "", "[0 1 1] is zero"),
        (["[2 1 1] + [1 2 1]"], "", "'+'"),
        (["-[2 1 1] [1 2 1]"], "", "not a form"),
        (["211 121", "211 131"], "--limit 1", "Line 3"),
        (["555555 555555 555555"], "--expand", "over the limit"),
        ([], "--format sympy", "no shapes in s.csv"),
        (["211 121"], "3", "Leave out N"),
        (["211 121"], "--rim", "--rim"),
    ],
)
def test_a_file_that_is_refused(cli, cells, options, words):
    outcome = cli(f"{saved(*cells)} {options}")
    assert (outcome.status, outcome.out) == (2, "") and words in outcome.err


def test_a_file_over_the_limit_can_be_taken_in_parts(cli, monkeypatch):
    monkeypatch.setattr("queries.shapes.given.MAX_GIVEN_SHAPES", 2)
    line = saved(*["211 121"] * 3)
    assert "limit of 2" in cli(line).err
    assert cli(f"{line} --offset 1 --count").out == "2\n"
