"""--limit, --offset, --columns, --count and the formats mean the same in every command."""

from pathlib import Path

import openpyxl
import pyarrow.parquet as pq
import pytest
from typer.main import get_command

from queries import computed
from queries.answers import expansions
from queries.cli.program import app_with

COMMANDS = get_command(app_with()).commands
NO_LISTS = {"build", "pull", "pack", "verify", "info", "plot"}
LISTS = [
    "degrees 5",
    "classes 6",
    "classes 6 --compute",
    "forms 4",
    "random 6 --seed 1 --limit 9",
    "irreps 4",
    "irreps 4 --by-degree",
    "irreps 4 --irrep 3,1 --degree 2 --basis",
    "shapes 3",
    "shapes 3 --orthogonal",
    "shapes 3 --rim",
    "shapes 5 --rim --character",
    "expand 3333",
    "expand 3333 --as hermite",
    "expand --file forms.txt",
    "straighten --file forms.txt",
    "eval --file forms.txt --at 1,2,4,8",
    "show --file forms.txt",
    "decompose t1^3*t2 --n 3",
    "decompose --state state.csv",
    "weights state.csv",
    "sql 'SELECT degree AS \"The Degree\", form_count FROM degrees WHERE n = 5 ORDER BY 1'",
]


@pytest.fixture(autouse=True)
def files():
    Path("forms.txt").write_text("2233\n0000\n3221\n1333\n3333\n2323\n")
    Path("state.csv").write_text("orbitals,amplitude\n(0 0 0) (1 1 0) (2 0 1),1\n")


def test_each_command_is_walked_or_lists_nothing():
    assert {line.split()[0] for line in LISTS} == COMMANDS.keys() - NO_LISTS


@pytest.mark.parametrize("line", LISTS)
def test_the_options_take_a_part_of_the_whole_answer(look, line):
    whole = look(f"{line} --format json").json
    part, name = f"{line} --offset 1 --limit 3", next(iter(whole[0]))
    assert len(whole) > 4
    assert look(f"{part} --format json").json == whole[1:4]
    assert look(f"{line} --limit 0 --format json").json == []
    assert look(f"{line} --count").json == len(whole)
    assert look(f"{part} --count").json == 3
    column = [{name: row[name]} for row in whole[1:4]]
    assert look(f"{part} --format json --columns", name).json == column
    assert look(f"{part} --format parquet -o part --columns", name).status == 0
    assert pq.read_table("part").to_pylist() == column
    look(f"{line} --offset -1").fails(2, "offset")


@pytest.mark.parametrize(
    "line", ["expand 3333", "expand --file forms.txt", "random 6 --seed 1 --limit 20"]
)
def test_slabs_are_cut_as_rows_are(cli, monkeypatch, line):
    whole = cli(f"{line} --format json").json
    monkeypatch.setattr(expansions, "_MONOMIALS_WORTH_ARRAYS", 0)
    monkeypatch.setattr(expansions, "_MONOMIALS_WORTH_A_SLAB", 1)
    monkeypatch.setattr(computed, "_DRAWN_ENTRIES_WORTH_ARRAYS", 0)
    assert cli(f"{line} --offset 5 --limit 11 --format json").json == whole[5:16]


@pytest.mark.parametrize(
    "line",
    [
        "expand 3333",
        "expand --file forms.txt",
        "straighten 2233",
        "decompose t1^2 --n 3",
        "irreps 4 --irrep 3,1 --degree 2 --basis",
    ],
)
@pytest.mark.parametrize("option", ["--limit 1", "--offset 1"])
def test_some_terms_do_not_pass_for_the_polynomial(cli, line, option):
    cli(f"{line} {option} --format sympy").fails(2, "whole polynomial")


def test_forms_after_the_limit_are_not_worked_on(cli):
    Path("forms.txt").write_text("10\n210\n")
    assert cli("eval --file forms.txt --at 1,2 --format json").status == 2
    assert len(cli("eval --file forms.txt --at 1,2 --limit 1 --format json").json) == 1


def test_pages_drawings_and_charts_are_cut_too(cli):
    assert cli("show --file forms.txt --offset 2 --limit 1").out == cli("show 3221").out
    drawn = cli("classes 4 --compute --draw --offset 7").out
    assert drawn == cli("classes 4 --compute --draw --degree 6").out
    assert cli("weights state.csv --limit 2 --format bars").out.endswith("\n2 rows\n")
    cli("weights state.csv --columns weight --format svg").fails(2, "--columns")
    cli("show 3221 --limit 1").fails(2, "--file")


@pytest.mark.parametrize("line", ["degrees 3", "classes 3", "forms 3", "expand 3333"])
def test_an_offset_past_the_end_gets_a_note(look, line):
    outcome = look(f"{line} --offset 24 --format json")
    assert outcome.json == [] and "past the last" in outcome.err


def test_weights_takes_its_file_in_either_way(cli):
    rows = cli("weights --state state.csv --format json").json
    assert rows == cli("weights state.csv --format json").json
    cli("weights").fails(2, "--state")
    cli("weights state.csv --state state.csv").fails(2, "one state file")


@pytest.mark.parametrize("name", sorted(COMMANDS.keys() - {"build", "pull", "plot"}))
def test_help_names_every_format(name):
    [option] = [p for p in COMMANDS[name].params if "--format" in p.opts]
    assert {"parquet", "xlsx"} <= set(option.type.choices)
    assert [choice for choice in option.type.choices if choice not in option.help] == []


def test_a_binary_format_needs_a_file_that_it_fits(cli):
    cli("expand 10 --format parquet").fails(2, "--output")
    cli("expand 10 --format xlsx --output rows.csv").fails(2, "does not go with")
    assert cli("expand 3333 --limit 2 --format xlsx --output rows.xlsx").status == 0
    assert openpyxl.load_workbook("rows.xlsx").active.max_row == 3
