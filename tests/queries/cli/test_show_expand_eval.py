"""The commands about one form, and their exports."""

import pytest
import sympy

from tests import oracle


def test_show_the_papers_example(cli):
    shown = cli("show 57754565 --format json").json
    assert shown.items() >= {
        "form": [5, 7, 7, 5, 4, 5, 6, 5],
        "n": 8,
        "degree": 16,
        "kind": "standard",
        "type": [4, 1, 0, 3, 4, 2, 1, 1],
        "class": [4, 4, 3, 2, 1, 1, 1, 0],
        "tableau": [4, 8, 5, 3, 1, 2, 7, 6],
        "sign": -1,
        "position": 170,
        "complement": [6, 6, 5, 3, 4, 7, 6, 3],
        "leading_row_block": "|4|4 3 2 1|1|1 0|",
        "variable_blocks": [[5], [1, 4, 6, 8], [7], [2, 3]],
        "characteristic_monomial": "t1^4 t2 t4^3 t5^4 t6^2 t7 t8",
        "derivative_orders": [2, 0, 0, 2, 3, 2, 1, 2],
        "row_block_count": 50,
        "monomial_count": 2400,
    }.items()  # fmt: skip
    for other in ("--type 41034211", "--tableau 48531276", "--tableau 6/127/3/5/48"):
        assert cli(f"show {other} --format json").json == shown
    assert cli("show --class 44321110 --format json").json["form"] == [4, 5, 5, 5, 5, 6, 7, 7]


def test_show_says_why_a_form_is_not_standard(cli):
    zero = cli("show 2 2 2 2 --format json").json
    assert [zero[key] for key in ("kind", "degree", "type", "class")] == ["zero", None, None, None]
    assert "no entry is N-1 = 3" in cli("show 2222").out
    assert "3 entries are at most 1" in cli("show 1113").out
    assert "[2 3 3 4 5 5]" in cli("show 224455").out
    assert "= -[3 0 2 2]" in cli("show 0133").out
    assert cli("show 2233 --format json").json["position"] is None


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("show", ["2233"]),
        ("show banana", ["not a form", "2233"]),
        ("show 2 -1 3 3", ["-1", "negative"]),
        ("show 22 33", ["22", "2233"]),
        ("show 2233 --colour", ["--colour"]),
        ("show 2233 --class 2110", ["one of"]),
        ("show 224455 --format latex", ["[2 3 3 4 5 5]"]),
        ("eval 3221 --at 1,2,3", ["4 values"]),
        ("expand bbbbbbbbbbbb", ["479,001,600", "50,000,000"]),
        ("expand bbbbbbbbbbbb --format sympy", ["479,001,600"]),
        ("expand 2233 --normalize", ["hermite"]),
        ("expand 2222 --as hermite --normalize", ["zero"]),
        ("expand 2233 --output f.doc", [".sage"]),
    ],
)
def test_bad_input(cli, line, words):
    cli(line).fails(2, *words)


def test_rows(cli):
    assert cli("expand 3221 --format json").json[2] == {
        "coefficient": "-1/2",
        "exponents": [0, 0, 2, 0],
    }
    blocks = cli("expand 224455 --as row-blocks --format json").json
    assert blocks[1] == {"sign": -1, "blocks": [[2, 1], [2, 0], [2, 0]]}
    schur = cli("expand 224455 --as schur --format json").json[2]
    assert (schur["coefficient"], schur["partitions"]) == ("1/12", [[1, 1], [], [2]])
    assert cli("straighten 2233 --format json").json[0] == {"coefficient": -1, "form": [2, 3, 2, 3]}
    assert cli("expand 2222 --format json").json == []
    assert cli("expand 57754565 --count").out == "2400\n"
    assert cli("eval 3221 --at", "0, 1/2, 3, −1").out == "-55/8\n"
    assert cli("eval 11 --at -1,2").out == "-3\n"


def run(program):
    assert program.status == 0, program.err
    names = {}
    exec(program.out, names)
    return names


def polynomial(form):
    ts = sympy.symbols(f"t1:{len(form) + 1}")
    terms = oracle.determinant(form).items()
    return sympy.Add(*(c * sympy.prod(map(pow, ts, powers)) for powers, c in terms))


FORMS = [(0,), (1, 0), (0, 0), (3, 2, 2, 1), (2, 2, 3, 3), (3, 3, 1, 3), (4, 2, 4, 2, 3)]


@pytest.mark.parametrize("form", FORMS, ids=str)
@pytest.mark.parametrize(
    "command", ["expand", "expand --as row-blocks", "expand --as schur", "straighten"]
)
def test_the_sympy_export_runs_and_is_exact(cli, command, form):
    value = run(cli(f"{command} --format sympy", *form))["f"]
    assert isinstance(value, sympy.Expr) and not value.atoms(sympy.Float)
    assert sympy.expand(value) == polynomial(form)


def test_the_hermite_export_has_norm_one(cli):
    names = run(cli("expand 11 --as hermite --normalize --format sympy"))
    limits = [(x, -sympy.oo, sympy.oo) for x in names["variables"]]
    assert sympy.integrate(sympy.expand(names["f"] ** 2), *limits) == 1
    assert names["f"].subs({names["x1"]: 1, names["x2"]: 0}) > 0


def test_the_forms_export_is_the_basis(look):
    listed = run(look("forms 4 --format sympy"))["forms"]
    assert listed == [polynomial(row["form"]) for row in oracle.forms(4)]
    assert run(look("forms 4 --degree 7 --format sympy"))["forms"] == []


@pytest.mark.parametrize(
    ("suffix", "declaration", "half"),
    [
        ("tex", "$t_{4}$", r"- \frac{1}{2} t_{3}^{2}"),
        ("sage", "[t1, t2, t3, t4] = R.gens()", "QQ(-1)/2*t3**2"),
        ("wl", "Clear[t1, t2, t3, t4]", "-1/2*t3^2"),
        ("m2", "QQ[t1, t2, t3, t4]", "(-1/2)*t3^2"),
    ],
)
def test_other_exports_declare_their_variables_and_keep_halves(
    cli, tmp_path, suffix, declaration, half
):
    assert cli(f"expand 3221 --output f.{suffix}").status == 0
    text = (tmp_path / f"f.{suffix}").read_text()
    assert declaration in text and half in text


@pytest.mark.parametrize(
    "line",
    [
        "eval 3221 --at 0 0.5 3 -1",
        "eval 3221 --at 1, 2, 3, 4",
        "show --class 2 1 0 0",
        "forms --class 2 1 0 0 --compute",
    ],
)
def test_a_value_that_the_shell_split_gets_the_cure(cli, line):
    cli(line).fails(2, "uote")


def test_a_class_shown_as_a_form_gets_a_note(cli):
    outcome = cli("show 44321110 --format json")
    assert outcome.json["kind"] == "zero" and "--class 44321110" in outcome.err
    assert cli("show 3210").err == cli("show 0033").err == ""


@pytest.mark.parametrize(
    "words",
    [["2233", "2323"], ["2233,0123"], ["[2 1 1]", "[1 2 1]"], ["2 1 1", "1 2 1"], ["2,1,1", "121"]],
)
@pytest.mark.parametrize("command", ["show", "expand", "straighten"])
def test_several_forms_are_refused_with_the_way_to_give_them(cli, command, words):
    cli(command, *words).fails(2, "several forms", "--file")


def test_a_point_as_python_prints_it(cli):
    assert cli("eval 3221 --at", "[Fraction(1, 2), 1, 2, 3]") == cli("eval 3221 --at 1/2,1,2,3")
