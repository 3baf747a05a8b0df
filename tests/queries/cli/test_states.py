"""`shapes --orthogonal`, `weights` and `decompose --state` in the terminal."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
import sympy

from tests import oracle_waves as oracle
from tests.helpers import process

THIRDS = [
    {"irreps": [[3], [2, 1], [2, 1]], "weight": "1/3"},
    {"irreps": [[2, 1], [3], [2, 1]], "weight": "1/3"},
    {"irreps": [[2, 1], [2, 1], [2, 1]], "weight": "1/3"},
]


def saved(text, name="state.csv", encoding="utf-8"):
    Path(name).write_text(text, encoding)
    return name


def test_labels_and_counts(cli):
    assert cli("shapes 4 --orthogonal --degrees 2,1,1 --format json").json[1] == {
        "degree": 4,
        "degrees": [2, 1, 1],
        "irreps": [[2, 2], [3, 1], [3, 1]],
        "index": 0,
    }
    assert cli("shapes 8 --orthogonal --degrees 5,5,5 --count").out == "340\n"
    assert cli("shapes 20 --orthogonal --by-degree") == cli("shapes 20 --by-degree")
    counts = cli("shapes 3 --bosons --dim 2 --by-degree --format csv").out
    assert counts.split() == ["degree,shape_count", "0,1", "2,1", "3,2", "4,1", "6,1"]
    counts = cli("shapes 4 --rim --by-degree --format csv").out
    assert counts.split() == ["degree,shape_count", "3,1", "4,15", "5,24", "6,28"]
    assert cli("shapes 5 --orthogonal --dim 1 --degrees 10 --count").out == "1\n"
    assert "No shape" in cli("shapes 3 --orthogonal --degrees 0,0,0").err


@pytest.mark.parametrize("kind", ["--orthogonal", "--bosons", "--rim"])
def test_the_sympy_export_is_the_expansion(cli, kind):
    program = {}
    exec(cli(f"shapes 3 {kind} --degrees 1,1,1 --format sympy").out, program)
    rows = cli(f"shapes 3 {kind} --degrees 1,1,1 --expand --format json").json
    terms = [(list(map(tuple, row["orbitals"])), int(row["coefficient"])) for row in rows]
    written = oracle.polynomial(terms, kind == "--bosons")
    expected = {sum(zip(*key, strict=True), ()): value for key, value in written.items()}
    [shape] = program["shapes"]
    assert sympy.Poly(shape, *program["variables"]).as_dict() == expected
    assert "\\Psi^{(1,1,1)}" in cli(f"shapes 3 {kind} --degrees 1,1,1 --format latex").out


@pytest.mark.parametrize("name", ["s.csv", "s.json", "s.jsonl", "s.parquet", "s.xlsx", "s.txt"])
@pytest.mark.parametrize("bosons", ["", "--bosons"])
def test_an_expanded_shape_is_a_state_file(cli, name, bosons):
    chosen = f"shapes 4 --orthogonal {bosons} --degrees 3,2,2 --offset 2 --limit 1"
    [label] = cli(f"{chosen} --format json").json
    cli(f"{chosen} --expand --output {name}")
    del label["degree"]
    [term] = cli(f"decompose --state {name} {bosons} --format json").json
    assert term == {"coefficient": "1", "bosons": [[0] * 4] * 3, **label}
    cli(f"{chosen} --expand --normalize --columns orbitals,amplitude --output {name}")
    outcome = cli(f"weights {name} {bosons} --format json")
    assert (outcome.json, outcome.err) == ([{"irreps": label["irreps"], "weight": "1"}], "")


@pytest.mark.parametrize(
    "text",
    [
        "orbitals,amplitude\n(0 0 0) (0 0 1) (1 1 0),1\n",
        "My state\n\nAmplitude;Orbitals\n-1;(0 0 1) (0 0 0) (1 1 0)\n",
        'orbitals,amplitude\n"[[0, 0, 0], [0, 0, 1], [1, 1, 0]]",1\n',
        'orbitals,amplitude\n"((0, 0, 0), (0, 0, 1), (1, 1, 0))",1\n',
        "orbitals\tamplitude\tspin\n|000 001 110|\t1/2\tup\n000 110 001\t-1/2\tup\n",
        "(0 0 0) (0 0 1) (1 1 0),1\n",
        "orbitals,amplitude,coefficient\n(0 0 0) (0 0 1) (1 1 0),0.3,sqrt(6)/6\n",
        '{"orbitals": [[0,0,0],[0,0,1],[1,1,0]], "amplitude": 1}\n',
        '{"orbitals": [[0.0,0,0],["0",0,1.0],[1,1,0]], "amplitude": "1"}\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_people_save_them(cli, text, encoding):
    outcome = cli("weights --format json", saved(text, encoding=encoding))
    assert outcome.json == THIRDS and "norm" not in outcome.err


def test_decimals_give_numbers_and_a_norm_is_noted(cli):
    outcome = cli("weights --format json", saved("orbitals;amplitude\n000 001 110;0,5\n"))
    assert [row["weight"] for row in outcome.json] == [1 / 3] * 3
    assert "squared norm was 0.25" in outcome.err
    name = saved("orbitals,coefficient\n000 110,0.5-3i\n000 001,1.0d-1\n")
    rows = cli("decompose --format json --state", name).json
    assert [row["coefficient"] for row in rows] == ["0.25-1.5j", "0.25-1.5j", 0.1]


def test_a_pipe_and_several_shapes(cli):
    shapes = cli("shapes 2 --orthogonal --degree 1 --expand --format jsonl").out
    outcome = process("weights", "-", "--format", "json", input=shapes)
    assert [row["weight"] for row in outcome.json] == ["1/3"] * 3 and "3 shapes" in outcome.err


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("(0 0) (1 0),1\n(1 0) (1 0),1", ["Line 3", "(1 0) is repeated", "--bosons"]),
        ("(0 0) (1 0),1\n(0 0),1", ["Line 3", "N = 1"]),
        ("(0 0) (1 0),1\n(0) (1),1", ["Line 3", "d = 1"]),
        ("(0 0) (1),1", ["Line 2", "number of axes"]),
        ("(0) (1),1\n(0) (2),NaN", ["Line 3", "finite"]),
        ("(0) (1),1e999", ["Line 2", "finite"]),
        ("(0) (1),1/0", ["Line 2", "zero"]),
        ("(0) (1),half", ["Line 2", "not a number"]),
        ("(0) (1),", ["Line 2", "amplitude"]),
        ("(0) (1),0", ["Line 2", "zero"]),
        ("(0) (1),1\n(1) (0),1", ["Lines 2 to 3", "zero"]),
        ("(0 0 0)↑ (0 0 0)↓,1", ["Line 2", "spin"]),
        ("(0 0 0 up) (0 0 0 down),1", ["Line 2", "spin"]),
        ("(0 0 0 0) (0 0 0 1),1", ["Line 2", "spin"]),
        ("(000) (110),1", ["Line 2", "spaces"]),
        ("(0) (-1),1", ["Line 2", "not a list of orbitals"]),
        ("", ["no rows"]),
    ],
)
@pytest.mark.parametrize("command", ["weights", "decompose --state"])
def test_a_bad_row_is_named(cli, command, rows, words):
    cli(command, saved(f"orbitals,amplitude\n{rows}\n")).fails(2, *words)


def test_columns_that_would_be_lost(cli):
    cli("weights", saved("orbitals,amplitude,spin\n(0) (1),1,up down\n")).fails(2, "spin")
    cli("weights", saved("orbitals,amplitude,phase\n(0) (1),1,2\n")).fails(2, "`phase`")


@pytest.mark.parametrize(
    ("line", "word"),
    [
        ("shapes 15 --orthogonal", "N = 14"),
        ("shapes 3 --bosons --dim 4", "d = 3"),
        ("shapes 10 --orthogonal --expand", "4,000"),
        ("shapes 10 --orthogonal --degrees 20,20,20 --format sympy", "4,000"),
        ("shapes 3 --orthogonal --degrees 2,1", "--dim"),
        ("shapes 3 --orthogonal --degrees 2,1,0 --degree 4", "add up to 3"),
        ("shapes 8 --rim", "N = 7"),
        ("shapes 3 --character", "Add --rim"),
        ("shapes 3 --rim --character --degrees 1,1,1", "leave out --degrees"),
        ("shapes 3 --rim --character --format sympy", "export"),
        ("shapes 3 --rim --bosons", "constants"),
        ("decompose t1 --bosons", "--state"),
        ("decompose t1 --state s.csv", "just one"),
        ("decompose --state s.csv --format sympy", "rows"),
        ("weights missing.csv", "Cannot read"),
    ],
)
def test_refusals(cli, line, word):
    cli(line).fails(2, word)


def test_charts(cli):
    name = saved(
        json.dumps(
            [
                {"orbitals": "000 010 100", "amplitude": 3},
                {"orbitals": "000 001 100", "amplitude": 1},
            ]
        )
    )
    first, second = cli("weights --format bars", name).out.splitlines()[2:4]
    assert (first.count("█"), second.count("█")) == (36, 4) and "9/10" in first
    cli("weights --output chart.svg", name)
    bars = [r for r in ElementTree.parse("chart.svg").iter() if r.tag.endswith("rect") and len(r)]
    assert float(bars[0].get("width")) / float(bars[1].get("width")) == pytest.approx(9, 1e-4)
    cli("weights --output chart.png", name)
    assert Path("chart.png").read_bytes()[1:4] == b"PNG"


def test_what_a_file_says_beside_its_state(cli):
    cli("shapes 2 --bosons --degrees 1,1,0 --expand --output bosons.csv")
    cli("weights bosons.csv").fails(2, "Line 2", "--bosons")
    cli("weights bosons.csv --bosons --output bosons.csv").fails(2, "replace the input")
    assert cli("weights bosons.csv --bosons").err.count("\n") == 1  # on the norm alone
    edited = saved("orbitals,amplitude,coefficient\n000 010 200,1,1\n000 100 110,0,2\n")
    assert "different states" in cli("weights", edited).err
    partly = saved("orbitals,amplitude,coefficient\n000 010 200,sqrt(3)/3,1\n000 100 110,1/2,\n")
    cli("weights", partly).fails(2, "Line 3", "another scale")
    scan = saved("g,orbitals,amplitude\n1,000 110,0.6\n2,000 110,0.8\n")
    assert "added up" in cli("weights", scan).err
    assert "N = 1, d = 3" in cli("weights", saved('orbitals,amplitude\n"[0, 1, 2]",1\n')).err
