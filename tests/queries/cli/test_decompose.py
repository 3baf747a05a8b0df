import io
import sys

import pytest
import sympy

from data_schema.runtime import progress


def test_rows_and_the_verdict(cli):
    outcome = cli("decompose 't1^2' --n 3 --format json")
    assert outcome.json[4] == {"coefficient": "2/3", "bosons": [0, 1, 0], "form": [2, 1, 0]}
    assert outcome.err == "For N = 3 the polynomial is not harmonic.\n"
    outcome = cli("decompose -x0+x1 --format json")
    assert outcome.json == [{"coefficient": "-1", "bosons": [0, 0], "form": [1, 1]}]
    assert "x0, x1, ... are read as t1" in outcome.err and "is harmonic" in outcome.err


@pytest.mark.parametrize(
    "suffix",
    [
        "txt",
        "csv",
        "tsv",
        "md",
        "json",
        "jsonl",
        "parquet",
        "xlsx",
        "py",
        "sage",
        "wl",
        "m2",
        "tex",
    ],
)
@pytest.mark.parametrize("form", ["21334", "3210", "0123", "2222"])
def test_the_files_of_expand_and_straighten(cli, suffix, form):
    expected = cli(f"straighten {form} --format json").json
    for command in ("expand", "straighten"):
        cli(f"{command} {form} --output f.{suffix}")
        outcome = cli(f"decompose --file f.{suffix} --format json")
        if (form, suffix) == ("2222", "jsonl"):  # no rows make an empty file
            outcome.fails(2, "empty")
            continue
        rows = outcome.json
        assert [(int(r["coefficient"]), r["form"]) for r in rows] == [
            tuple(r.values()) for r in expected
        ]


@pytest.mark.parametrize("suffix", ["csv", "py", "m2", "wl", "tex"])
def test_its_own_files(cli, suffix):
    line = "decompose 't1^4*t2 - t3/7' --format json"
    cli(line.replace("--format json", f"--output f.{suffix}"))
    assert cli(f"decompose --file f.{suffix} --format json").json == cli(line).json


def test_standard_input(cli, monkeypatch):
    for text in ("t1 - t2\n".encode("utf-16"), cli("expand 11").out.encode()):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text)))
        assert [row["form"] for row in cli("decompose --file - --format json").json] == [[1, 1]]


@pytest.mark.parametrize("kind", ["hermite", "row-blocks", "schur"])
@pytest.mark.parametrize("suffix", ["csv", "py"])
def test_other_expansions_are_not_taken_for_monomials(cli, kind, suffix):
    cli(f"expand 11 --as {kind} --output f.{suffix}")
    cli(f"decompose --file f.{suffix}").fails(2)


def test_several_polynomials_are_not_added_up(cli, tmp_path):
    (tmp_path / "forms.txt").write_text("221\n212\n")
    cli("expand --file forms.txt --output f.csv")
    cli("decompose --file f.csv").fails(2, "Line 6", "second polynomial")
    (tmp_path / "f.csv").write_text("coefficient,exponents\n1,(1 0)\n1,(1 0 0)\n")
    cli("decompose --file f.csv").fails(2, "Line 3", "one N")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("coefficient,bosons\n1,(1 0)\n", "needs `exponents` or `form`"),
        ('{"coefficient": [1], "exponents": [1, 0]}', "holds a list"),
        ('[["coefficient", 1]]', "as a JSON object"),
    ],
)
def test_a_row_that_is_no_term_is_named(cli, tmp_path, table, words):
    (tmp_path / "f").write_text(table)
    cli("decompose --file f").fails(2, " of f: ", words)


def test_the_export_is_the_identity(cli):
    program = {}
    exec(cli("decompose '[2 2 3 3]*t1 - t4^2/3' --format sympy").out, program)
    given = program["cvform"]([2, 2, 3, 3]) * program["t1"] - program["t4"] ** 2 / 3
    assert sympy.expand(program["f"] - given) == 0 != sympy.expand(given)


def test_long_work_shows_progress(cli, monkeypatch):
    monkeypatch.setattr(progress, "PATIENCE_SECONDS", 0)
    assert "Decomposing: 100%" in cli("decompose t1*t3").err


def test_a_number_that_may_be_a_form_gets_a_note(cli):
    assert "write '[2233]'" in cli("decompose 2233 --n 4").err
    assert "as a number" not in cli("decompose 2233 --n 3").err


def test_errors(cli):
    cli("decompose").fails(2, "just one")
    cli("decompose 't1 = t2'").fails(2, "equation")
    cli("decompose 'I*t1'").fails(2, "rational")
    assert cli("decompose '1e-05*t1'") == cli("decompose t1/100000")
    cli("shapes 2 --degree 3 --expand --output state.csv")
    cli("decompose --file state.csv").fails(2, "--state")
    cli("decompose state.csv").fails(2, "--state")
    cli("decompose t1 + t2").fails(2, "Quote")
    cli("decompose --file nowhere").fails(2, "nowhere")
    cli("decompose '(t1+t2+t3)^999999999'").fails(2, "limit of 200")


def test_a_comment_does_not_make_a_table_or_an_export(cli, tmp_path):
    (tmp_path / "f.txt").write_text("# f = the coefficient of my orbitals\nt1 - t2\n")
    assert cli("decompose --file f.txt") == cli("decompose t1-t2")


def test_a_line_that_was_added_to_an_export_is_not_passed_over(cli, tmp_path):
    cli("expand 221 --output f.py")
    text = (tmp_path / "f.py").read_text()
    (tmp_path / "f.py").write_text(text.replace("\nf = ", "\nt1 = 0\nf = "))
    cli("decompose --file f.py").fails(2, "line", "t1 = 0")
    (tmp_path / "f.py").write_text(text + "f = 2\n")
    cli("decompose --file f.py").fails(2, "line 12, character 3")


def test_an_error_in_a_pipe_names_standard_input(cli, monkeypatch):
    table = b"coefficient,exponents\nhalf,(1 0)\n"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(table)))
    cli("decompose --file -").fails(2, "Line 2 of standard input")


@pytest.mark.parametrize("column", ["coefficient_imag", "sign"])
def test_a_part_of_a_coefficient_is_not_dropped(cli, tmp_path, column):
    (tmp_path / "f.csv").write_text(f"coefficient,exponents,{column}\n1,(1 0),-1\n")
    cli("decompose --file f.csv").fails(2, column, "would be lost")
