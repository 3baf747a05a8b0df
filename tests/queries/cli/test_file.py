"""--file: what cvforms writes, it reads."""

import io
import json
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pyarrow.parquet as pq
import pytest
import sympy

from tests.helpers import COMMAND

MIXED = {"211": [2, 1, 1], "2233": [2, 2, 3, 3], "111": [1, 1, 1], "0133": [0, 1, 3, 3]}
WORKS = ["straighten", "expand", *(f"expand --as {a}" for a in ("schur", "hermite", "row-blocks"))]


@pytest.fixture(autouse=True)
def mixed():
    Path("mixed").write_text("\n".join(MIXED))


def feed(monkeypatch, text):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))


@pytest.mark.parametrize("suffix", ["txt", "csv", "tsv", "md", "json", "jsonl", "parquet", "xlsx"])
@pytest.mark.parametrize("writer", ["forms 4", "sql 'FROM forms WHERE n = 4'"])
def test_our_output_is_our_input(cli, built5, writer, suffix):
    cli(f"{writer} --catalog {built5} -o out.{suffix}")
    shutil.move(f"out.{suffix}", "out")
    read = [row["input"] for row in cli("show --file out --format json").json]
    assert sorted(read) == sorted(r["form"] for r in cli("forms 4 --compute --format json").json)


@pytest.mark.parametrize("suffix", ["csv", "tsv", "md", "json", "jsonl", "parquet", "xlsx"])
def test_the_record_of_show_is_read(cli, suffix):
    cli(f"show 3221 -o one.{suffix}")
    assert cli(f"eval --file one.{suffix} --at 0,1/2,3,-1 --format json").json == [
        {"input": [3, 2, 2, 1], "value": "-55/8"}
    ]


@pytest.mark.parametrize("work", WORKS)
def test_the_rows_are_those_of_each_form(cli, work):
    expected = [
        {"input": form} | row
        for text, form in MIXED.items()
        for row in cli(f"{work} {text} --format json").json
    ]
    outcome = cli(f"{work} --file mixed --format json")
    assert outcome.json == expected
    assert outcome.err.count("Line 3 of mixed: [1 1 1] is zero") == 1
    assert len(cli(f"{work} --file mixed").out.splitlines()) == len(expected) + 1
    cli(f"{work} --file mixed -o out.parquet")
    assert pq.read_table("out.parquet").to_pylist() == expected


@pytest.mark.parametrize("work", WORKS)
def test_an_export_lists_the_polynomials(cli, work):
    cli(f"{work} --file mixed -o all.py")
    listed = runpy.run_path("all.py")["f"]
    for text, polynomial in zip(MIXED, listed, strict=True):
        cli(f"{work} {text} -o one.py")
        assert sympy.expand(polynomial - runpy.run_path("one.py")["f"]) == 0


def test_a_terminal_counts_a_pipe_that_it_has_begun(cli, monkeypatch):
    feed(monkeypatch, "3333\n" * 50)
    assert cli("expand --file - --count").out == "1200\n"
    feed(monkeypatch, "3333\n" * 50)
    assert len(cli("expand --file -").out.splitlines()) == 1201
    feed(monkeypatch, "3333\n" * 50)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert "The first 20 of 1,200 rows" in cli("expand --file -").out


def test_a_form_is_answered_before_the_pipe_ends():
    command = [*COMMAND, "eval", "--file", "-", "--at", "5,2", "--format", "jsonl"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        child.stdin.write(b"form\n11\n")
        child.stdin.flush()
        assert json.loads(child.stdout.readline()) == {"input": [1, 1], "value": "3"}
    assert child.returncode == 0


def test_show_and_eval(cli):
    assert cli("show --file mixed").out == "\n".join(cli(f"show {text}").out for text in MIXED)
    assert cli("eval 11 --at 5,2 --format csv").out == "input,value\n[1 1],3\n"
    Path("one").write_text("211")
    assert cli("show --file one --format svg").out == cli("show 211 --format svg").out


def test_no_forms_give_no_rows(cli, monkeypatch):
    feed(monkeypatch, "")
    outcome = cli("expand --file - --format csv")
    assert (outcome.status, outcome.out) == (0, "input,coefficient,exponents\n")
    assert "no forms" in outcome.err


def test_refusals(cli):
    Path("bad").write_text("2233\n" * 3 + "2234\n")
    Path("large").write_text("58^{30} 59^{30}\n")
    cli("expand --file bad --format csv").fails(2, "Line 4 of bad")
    cli("expand --file large").fails(2, "Line 1 of large", "limit")
    cli("straighten --file large").fails(2, "Line 1 of large")
    cli("eval --file mixed --at 1,2,3").fails(2, "Line 2 of mixed", "4 values")
    cli("expand 211 --file mixed").fails(2, "not both")
    cli("show --file mixed --class 210").fails(2, "--class")
    cli("show --file mixed --format svg").fails(2, "one form")
    cli("show --file absent").fails(2, "Cannot read absent")
    cli("show --file .").fails(2, "Cannot read .")


def test_the_notes_on_ten_forms_are_said_and_then_that_there_are_more(cli):
    Path("zeros").write_text("0011\n" * 13)
    *notes, last = cli("expand --file zeros --output out.xlsx").err.splitlines()
    assert len(set(notes)) == len(notes) == 10 and all("is zero" in note for note in notes)
    assert last.startswith("The notes on further forms are left out.")
