"""Formulas, fragments, shuffles and determinants are true, and are read back."""

import json
import re
import subprocess
from fractions import Fraction
from itertools import product
from pathlib import Path

import pyarrow.parquet as pq
import pytest
import sympy

import cvforms
from cvforms import Form, InputError, formula
from tests.helpers import COMMAND, ROOT

T = sympy.symbols("t1:7")
FORMS = ["3221", "2233", "1333", "0133", "2222", "43241", "0"]
SYZYGY = "[2 3 3 3] + [3 2 3 3] + [3 3 2 3] + [3 3 3 2]"


def matrix(entries):
    def cell(row, j):
        power = int(entries[j]) - row
        return T[j] ** power / sympy.factorial(power) if power >= 0 else 0

    return sympy.Matrix(len(entries), len(entries), cell)


def value(text):
    """The polynomial of text in monomials and forms, by SymPy alone."""
    text = re.sub(r"\[([\d ]+)\]", lambda form: f"({matrix(form[1].split()).det('laplace')})", text)
    return sympy.expand(sympy.sympify(text))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("command", ["expand", "straighten"])
def test_a_formula_is_true_and_is_read_back(cli, command, form):
    [line] = cli(f"{command} {form} --format formula").out.splitlines()
    left, right = line.split(" = ")
    assert left == f"[{' '.join(form)}]" and value(left) == value(right)
    expected = [
        {"coefficient": str(row["coefficient"]), "bosons": [0] * len(form), "form": row["form"]}
        for row in cli(f"straighten {form} --format json").json
    ]
    assert cli(f"decompose --n {len(form)} --format json", right).json == expected
    for options in ("--format formula", "--format latex --fragment"):
        cli(f"{command} {form} {options} --output f.txt")
        assert cli("decompose --file f.txt --format json").json == expected


def test_a_decomposition_and_a_long_fragment_are_read_back(cli):
    line = cli("decompose 't1^3/7 - t2 + 5' --n 3 --format formula").out
    assert cvforms.decompose(line) == cvforms.decompose("t1^3/7 - t2 + 5", 3)
    assert line == formula(cvforms.decompose(line)) + "\n"
    cli("expand 555555 --fragment --output f.tex")
    assert cli("decompose --file f.tex --format formula").out == "f = [5 5 5 5 5 5]\n"


def test_a_false_formula_is_refused(cli):
    cli("decompose '[2 1 1] = t1'").fails(2, "two sides")


@pytest.mark.parametrize("form", ["3221", "2233", "43241", "453532"])
def test_the_shuffles_are_a_laplace_expansion(cli, form):
    rows = cli(f"expand {form} --as shuffles --format json").json
    columns = [[j for j, e in enumerate(form) if e == entry] for entry in sorted(set(form))]
    whole, total = matrix(form).subs(zip(T, [2, 3, 7, 19, 53, 101], strict=True)), 0
    for row in rows:
        pairs = zip(row["shuffle"], columns, strict=True)
        total += row["sign"] * sympy.prod(whole[[r - 1 for r in rs], js].det() for rs, js in pairs)
    assert total == whole.det() != 0
    twin = [[row["sign"], row.pop("shuffle")] for row in rows]
    assert json.loads(json.dumps(cvforms.expand_shuffles(form))) == twin
    assert rows == cli(f"expand {form} --as row-blocks --format json").json


def test_shuffles_in_other_formats(cli):
    cli("expand 1333 --as shuffles --output s.parquet")
    assert pq.read_table("s.parquet")["shuffle"].to_pylist() == [[[1], [2, 3, 4]], [[2], [1, 3, 4]]]
    scope = {}
    exec(cli("expand 3221 --as shuffles --format sympy").out, scope)
    assert sympy.expand(scope["f"]) == value("[3 2 2 1]")
    assert r"- (1|2\,3|4)" in cli("expand 3221 --as shuffles --format latex").out


def test_a_schur_formula_holds_its_vandermonde_factors(cli):
    outcome = cli("expand 3221 --as schur --format formula")
    assert outcome.out == "[3 2 2 1] = Delta(t2,t3)*(-s_[1](t4) + s_[1](t2,t3)/2)\n"
    assert outcome.err == ""


def test_a_hermite_formula_has_the_amplitudes(cli):
    text = formula("212", "hermite", normalize=True)
    assert text + "\n" == cli("expand 212 --as hermite --normalize --format formula").out
    powers = re.sub(r"psi_(\d)\(x(\d)\)", r"(t\2^\1/sqrt(\1!))", text.removeprefix("f = "))
    assert value(powers) == sympy.expand(value("[2 1 2]") / sympy.sqrt(3))


@pytest.mark.parametrize("form", ["3221", "224455", "0"])
def test_the_matrix_is_the_definition(cli, form):
    text = cli(f"show {form} --matrix").out
    rows = [re.split("[│|]", line)[1].split() for line in text.splitlines()]
    assert sympy.Matrix(sympy.sympify(rows)) == matrix(form)
    latex = cli(f"show {form} --matrix --format latex").out
    plain = [re.sub(r"[_{}\\]|\[3pt\]", "", line) for line in latex.splitlines()[1:-1]]
    assert [line.replace("&", " ").split() for line in plain] == rows
    assert latex == formula(form, "matrix", latex=True) + "\n"


@pytest.mark.parametrize(
    "text", [SYZYGY, "-[2 3 3 3]/2 + 3*[1 3 3 3]", "2*([1 2 2] - [1 1 2]/3) + [0 1 2]", "0*[1 1]"]
)
def test_a_combination_is_straightened(cli, text):
    left, right = cli("straighten --format formula", text).out.split(" = ")
    assert value(text) == value(left) == value(right)
    found = cvforms.straighten(text)
    assert list(found.items()) == [(t.form, t.coefficient) for t in cvforms.decompose(text)]
    rows = cli("straighten --format json", text).json
    assert {Form(row["form"]): Fraction(row["coefficient"]) for row in rows} == found
    assert cvforms.straighten(found) == found


def test_a_huge_coefficient_stays_exact(cli):
    cli("straighten '10^30*[1 2 2]' --output f.parquet")
    assert pq.read_table("f.parquet")["coefficient"].to_pylist() == [str(-(10**30))] * 2


@pytest.mark.parametrize("line", [f"straighten '{SYZYGY}'", f"decompose '{SYZYGY}'", "expand 2222"])
def test_a_zero_says_so(cli, line):
    assert "is zero" in cli(line, "--format", "csv").err
    assert cli(line, "--format", "formula").out.endswith(" = 0\n")


@pytest.mark.parametrize(
    ("line", "word"),
    [
        ("straighten '2333 + 3233'", "square brackets"),
        ("straighten '[1 1]*[1 0]'", "number times a form"),
        ("straighten '[1 1] + t1'", "number times a form"),
        ("straighten '[1 1] + [2 2 2]'", "differ in N"),
        ("straighten '[1 1] + [1 0]' --file f.txt", "not both"),
        ("straighten -x", "No such option"),
        ("expand 211 --type 010", "just one"),
        ("expand --tableau 213 --file f.txt", "just one"),
        ("expand 211 --fragment", "--format latex"),
        ("expand 211 --format formula --limit 1", "whole polynomial"),
        ("expand 211 --format formula --output f.xlsx", "does not go"),
        ("show 211 --fragment", "--format latex"),
        ("show 211 --matrix --format csv", "no rows"),
    ],
)
def test_bad_input_is_refused(cli, line, word):
    cli(line).fails(2, word)


@pytest.mark.parametrize(
    "arguments",
    [("211", "rows"), ("[1 1] + [1 0]", "schur"), (cvforms.Computed().degrees(3),), ("2444",)],
)
def test_the_function_refuses_bad_input(arguments):
    with pytest.raises(InputError):
        formula(*arguments)


def test_a_type_or_a_tableau_stands_for_its_form(cli):
    commands = ["expand --as row-blocks", "straighten", "eval --at 1,2,4,8,9,11,17,30"]
    for command, name in product(commands, ["--type 41034211", "--tableau 6/127/3/5/48"]):
        assert cli(f"{command} {name}").out == cli(f"{command} 57754565").out != ""


def test_shapes_of_a_file_are_formulas(cli):
    Path("shapes.csv").write_text("forms\n[1 1] [1 0]\n[1 1] [1 1]\n")
    outcome = cli("shapes --file shapes.csv --format formula")
    assert outcome.out == "A([1 1][1 0]) = 2*t2 - 2*t1\nA([1 1][1 1]) = 0\n"
    assert outcome.err.count("antisymmetrizes to zero") == 1
    listed = cli("shapes 3 --dim 2 --compute --format formula").out
    assert listed == formula(cvforms.Computed().shapes(3, dim=2)) + "\n"


def test_a_pipe_is_answered_form_by_form():
    line = [*COMMAND, "expand", "--file", "-", "--format", "formula"]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(b"[2 1 1]\n[1 2 1]\n")
        process.stdin.flush()
        assert process.stdout.readline() == b"[2 1 1] = t2 - t3\n"


def test_each_command_beside_the_paper_runs(cli, built, monkeypatch):
    monkeypatch.setenv("CVFORMS_CATALOG", str(built))
    table = re.findall(r"^\|.*", (ROOT / "docs/paper.md").read_text(), re.MULTILINE)
    lines = re.findall(r"`([a-z]+ [^`]*\d[^`]*)`", "\n".join(table))
    assert len(lines) > 25
    assert [line for line in lines if cli(line).status] == []


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("forms 3 --degree 1 --compute", "[1 2 1]\n[2 1 1]\n"),
        ("shapes 2 --dim 1 --orthogonal", "Psi(1; [1,1],0) = det((0) (1))\n"),
        ("shapes 2 --dim 1 --bosons", "Psi(0; [2],0) = perm((0) (0))\n"),
        ("shapes 2 --dim 1 --spin 0", "Psi(0; [2],0) = det((0); (0))\n"),
    ],
)
def test_a_formula_has_forms_determinants_and_permanents_unexpanded(cli, line, text):
    assert cli(f"{line} --format formula").out == text


def test_a_combination_stands_before_the_equals_sign_in_latex():
    found = formula("[1 2 2]/2 + [2 1 2]/2", latex=True)
    left, right = found.split(" =\n")
    assert left == r"$\displaystyle \frac{1}{2} [1\;2\;2] + \frac{1}{2} [2\;1\;2]"
    assert right == r"- \frac{1}{2} [2\;2\;1]$"
