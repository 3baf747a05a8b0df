import csv
import dataclasses
import io
import json
import os
import subprocess
import sys

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import queries
from builder.writing import row_groups
from data_schema.layout import Part, Partition
from queries.lookups.filters import select_forms
from queries.lookups.stored_slabs import slabs_of
from queries.output.formats import FORMATS
from queries.output.render import render
from tests import oracle
from tests.helpers import COMMAND, contents, process


def test_the_formats_hold_the_same_rows(look):
    expected = json.loads(json.dumps(oracle.forms(8)))
    assert look("forms 8 --format json").json == expected
    assert list(map(json.loads, look("forms 8 --format jsonl").out.splitlines())) == expected
    assert look("forms 8 --output all.parquet").status == 0
    assert pq.read_table("all.parquet").to_pylist() == expected
    rows = list(csv.DictReader(io.StringIO(look("forms 8 --format csv").out)))
    assert [row["form"] for row in rows] == [str(row["form"]).replace(",", "") for row in expected]
    assert rows[0]["class"] == "(0 0 0 0 0 0 0 0)"
    assert len(look("forms 8").out.splitlines()) == 1 + 40320


@pytest.mark.parametrize("format_name", FORMATS)
@pytest.mark.parametrize(
    ("n", "degree", "start", "reading"),
    [
        (7, 9, 3, None),
        (10, 6, 0, "2134567a98"),
        (12, 4, 0, None),
        (12, 62, 0, None),
        (16, 60, 10**11, None),
    ],
)
def test_arrays_render_to_the_same_bytes_as_rows(format_name, n, degree, start, reading):
    size = min(1500, Partition("forms", (n, degree)).rows - start)
    rows = queries.Computed().forms(n, degree=degree, offset=start, limit=size, reading=reading)
    table = pa.Table.from_batches(row_groups(Part(Partition("forms", (n, degree)), 0, start, size)))
    selection = select_forms(n, reading=reading)
    fast = dataclasses.replace(rows, blocks=lambda: slabs_of(table.to_batches(400), selection))
    assert rows.blocks is None
    assert b"".join(render(fast, format_name)) == b"".join(render(rows, format_name))
    assert fast.arrow() == rows.arrow()


@pytest.mark.parametrize("name", ["csv", "json", "jsonl"])
def test_a_file_takes_its_format_from_its_suffix(look, tmp_path, name):
    assert look(f"classes 5 --output out.{name}").out == ""
    assert (tmp_path / f"out.{name}").read_text() == look(f"classes 5 --format {name}").out


def test_sql_to_parquet(look):
    look("sql --output out.parquet", "SELECT form, sign FROM forms WHERE n = 2")
    assert pq.read_table("out.parquet").to_pylist() == [
        {"form": "10", "sign": -1},
        {"form": "11", "sign": 1},
    ]


def test_a_failed_answer_leaves_the_old_file(cli, small, tmp_path):
    (tmp_path / "out.csv").write_text("precious")
    before = contents(tmp_path)
    late_failure = (
        "SELECT CASE WHEN range < 500000 THEN 1 ELSE error('late') END FROM range(600000)"
    )
    for name in ["out.csv"] * 3 + ["out.parquet"] * 3:
        cli("sql --catalog small --output", name, late_failure).fails(2, "Input Error: late")
    cli("forms 3 --catalog small --output out.xls").fails(2, ".csv")
    cli("forms 3 --catalog small --output no/out.csv").fails(1, "--output")
    cli("forms 3 --catalog small --output small/datapackage.json").fails(2, "catalog")
    assert contents(tmp_path) == before


@pytest.mark.parametrize("line", ["forms 8 --degree 16", "forms 8", "classes 8"])
def test_a_terminal_gets_the_first_rows_and_the_total(look, monkeypatch, line):
    total = int(look(f"{line} --count").out)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    lines = look(line).out.splitlines()
    assert max(map(len, lines)) <= 80
    assert len(lines) < 70
    assert any(f"first 20 of {total:,} rows" in text for text in lines)


@pytest.mark.parametrize("line", ["forms 8", "forms 40 --compute"])
def test_a_closed_pipe_ends_the_command_quietly(built, line):
    command = [*COMMAND, *line.split(), "--catalog", str(built)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as running:
        assert b"position" in running.stdout.readline()
        running.stdout.close()
        assert (running.stderr.read(), running.wait(60)) == (b"", 0)


def test_help_version_and_completion(cli):
    assert cli("--version").out.startswith("cvforms 1.")
    commands = [line.split()[0] for line in cli("--help").out.split("Commands:\n")[1].splitlines()]
    assert "forms" in commands
    for command in commands:
        assert f"  cvforms {command}" in cli(f"{command} --help").out
    typed = {"_CVFORMS_COMPLETE": "complete_bash", "COMP_WORDS": "cvforms cla", "COMP_CWORD": "1"}
    assert process(env=os.environ | typed).out.split() == ["classes"]


@pytest.mark.parametrize("line", ["forms 4", "expand 2233", "shapes 2"])
def test_a_count_is_never_written_as_parquet(look, tmp_path, line):
    (tmp_path / "rows.parquet").write_text("mine")
    look(f"{line} --count --output rows.parquet").fails(2, ".txt")
    assert (tmp_path / "rows.parquet").read_text() == "mine"


def test_a_replaced_file_keeps_its_mode(look, tmp_path):
    (tmp_path / "rows.csv").touch(0o600)
    look("forms 3 --output rows.csv")
    facts = (tmp_path / "rows.csv").stat()
    assert facts.st_size > 0 and facts.st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("line", "status"), [("info --catalog", 1), ("degrees 3 --output", 1), ("sql --file", 2)]
)
def test_a_tilde_that_names_no_user_is_part_of_the_path(look, line, status):
    look(line, "~no-such-user/x.csv").fails(status, "~no-such-user/x.csv")
