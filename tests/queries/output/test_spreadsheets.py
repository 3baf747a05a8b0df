"""Users' text stays text: in a workbook, in CSV and in a terminal."""

import csv
import io
import os
import sys
from pathlib import Path

import openpyxl
import pyarrow.parquet as pq
import pytest

from queries.cli.output import emit_record
from queries.output import workbook
from queries.output.formats import labelled
from queries.rows.fields import Field


@pytest.fixture
def sql(cli, built5):
    return lambda query, options: cli(f"sql --catalog {built5} {options}", query)


def cells(path):
    rows = list(openpyxl.load_workbook(path).active.iter_rows())
    assert {cell.data_type for row in rows for cell in row if cell.value} == {"s"}
    return [[cell.value or "" for cell in row] for row in rows]


@pytest.mark.parametrize("line", ["expand 3221", "show 0133", "degrees 25 --compute", "shapes 2"])
def test_a_workbook_has_the_cells_of_the_csv(cli, line):
    assert cli(f"{line} -o out.xlsx").status == 0
    assert cells("out.xlsx") == list(csv.reader(io.StringIO(cli(f"{line} --format csv").out)))


def test_no_text_becomes_a_formula_in_a_workbook(sql):
    sql("""SELECT '=1+1' AS "=a", '0010' b, '#N/A' c, chr(27) d""", "-o out.xlsx")
    assert cells("out.xlsx") == [["=a", "b", "c", "d"], ["=1+1", "0010", "#N/A", r"\x1b"]]


def test_what_a_workbook_cannot_hold_is_refused(cli, sql, monkeypatch):
    cli("forms 10 --compute -o out.xlsx").fails(2, "3,628,800 rows", "1,048,575")
    Path("large").write_text("9^{10}")
    cli("expand --file large -o out.xlsx").fails(2, "1,048,575")
    sql("SELECT repeat('x', 32768)", "-o out.xlsx").fails(2, "32,767")
    cli("expand 11 --count -o out.xlsx").fails(2, ".txt")
    cli("expand 11 --format csv -o out.xlsx").fails(2, "--format")
    monkeypatch.setattr(workbook, "MAX_ROWS", 5)
    sql("FROM range(6)", "-o out.xlsx").fails(2, "Excel")
    assert sql("FROM range(5)", "-o five.xlsx").status == 0
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    cli("expand 11 -o out.xlsx").fails(1, "extra `xlsx`")
    cli("expand --file five.xlsx").fails(1, "extra `xlsx`")
    assert not Path("out.xlsx").exists()


def test_the_csv_of_sql_runs_no_formula(sql):
    live = ["=1+1", "+a", "-1+2", "@a", "\t=1", "\r=1", "-1/2/3"]
    listed = ", ".join(f"e{text!r}" for text in live)
    outcome = sql(f'SELECT unnest([{listed}]) AS "=x"', "--format csv")
    rows = csv.reader(io.StringIO(outcome.out, newline=""))
    assert list(rows) == [[f"'{text}"] for text in ["=x", *live]]
    assert outcome.err.count("apostrophe") == 1
    outcome = sql("SELECT -1 a, -1.5 b, '-1/2' c, '+1e-3' d, '-inf'::DOUBLE e", "--format csv")
    assert (outcome.out, outcome.err) == ("a,b,c,d,e\n-1,-1.5,-1/2,+1e-3,-inf\n", "")


def test_no_escape_character_gets_through_labels():
    assert labelled({"at": "a\x1b[2J\x9bb"}) == "at  a\\x1b[2J\\x9bb\n"


def test_a_name_that_is_not_utf_8_can_be_written():
    name, spelled = os.fsdecode(b"caf\xe9"), r"caf\udce9"
    for chosen in ("table", "csv", "json", "jsonl", "parquet", "xlsx"):
        emit_record((Field("at", "text"),), {"at": name}, name, chosen, chosen)
    assert all(spelled in Path(text).read_text() for text in ("table", "csv", "json", "jsonl"))
    assert pq.read_table("parquet").to_pylist() == [{"at": spelled}]
    assert cells(io.BytesIO(Path("xlsx").read_bytes()))[1] == [spelled]


def test_too_many_rows_are_refused_before_any_is_written(cli, sql, monkeypatch):
    monkeypatch.setattr(workbook, "_storable", None)
    sql("FROM range(1048576)", "-o out.xlsx").fails(2, "1,048,575")
    sql("FROM range(1000000000000)", "-o out.xlsx").fails(2, "1,048,575")
    Path("many").write_text("7^8\n" * 27)
    cli("expand --file many --as monomials -o out.xlsx").fails(2, "1,048,575")


def test_a_long_workbook_is_whole_and_shows_progress(sql, monkeypatch):
    monkeypatch.setattr(workbook, "_FEW_ROWS", 3)
    monkeypatch.setattr("data_schema.runtime.progress.PATIENCE_SECONDS", 0)
    assert "Writing: 100% of 12 rows" in sql("FROM range(12)", "-o out.xlsx").err
    assert cells("out.xlsx")[1:] == [[str(k)] for k in range(12)]
