"""State files and rows with `up` and `down`, in every format and as people save them."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from catalog import InputError, ReadingWarning
from queries import State
from queries.output.render import render
from queries.output.terminal import terminal_table
from queries.output.workbook import write_workbook
from tests.queries.reading.test_tables import pipe

pytestmark = pytest.mark.filterwarnings("error")
A, B, C = "(0 0) (1 0)", "(0 0) (0 1)", "(0 0)"
MIXED = State([(A, C, 1), (B, "(1 0)", "-1/2")])
ALL_UP, ALL_DOWN = State([(A, "", 1)]), State([("", A, 1)])
STATES = pytest.mark.parametrize("state", [MIXED, ALL_UP, ALL_DOWN], ids=["mixed", "up", "down"])


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(text, **options):
    Path("state").write_text(text, encoding="utf-8")
    return State.read("state", **options)


@STATES
@pytest.mark.parametrize("suffix", ["csv", "json", "jsonl", "parquet"])
def test_a_written_state_reads_back(state, suffix):
    state.write(f"state.{suffix}")
    assert State.read(f"state.{suffix}") == state


@STATES
def test_tables_and_workbooks_read_back(state):
    assert read(b"".join(render(state.rows(), "table")).decode()) == state
    assert read(terminal_table(state.rows(), 100)) == state
    with Path("state.xlsx").open("wb") as stream:
        write_workbook(state.rows(), stream)
    assert State.read("state.xlsx") == state


@STATES
def test_rows_and_frames_read_back(state):
    state.write("state.csv")
    state.write("state.parquet")
    assert State(state.rows()) == State(list(state.rows())) == state
    for library in (pd, pl):
        assert State(library.read_csv("state.csv")) == state
        assert State(library.read_parquet("state.parquet")) == state
    assert State(pd.read_csv("state.csv", dtype="string")) == state
    assert read(pd.DataFrame(list(state.rows())).to_csv()) == state


@STATES
def test_standard_input(state, monkeypatch):
    pipe(monkeypatch, b"".join(render(state.rows(), "csv")))
    assert State.read("-") == state


@pytest.mark.parametrize("spin", ["1/2", "3/2"])
@pytest.mark.parametrize("kind", ["table", "csv", "tsv", "md", "json", "jsonl", "parquet", "xlsx"])
def test_an_expanded_shape_reads_back(cli, spin, kind):
    command = f"shapes 3 --spin {spin} --expand --degree 3 --limit 1"
    rows = json.loads(cli(f"{command} --format json").out)
    if kind == "table":
        state = read(cli(f"{command} --format table").out)
    else:
        cli(f"{command} --output shape.{kind}")
        state = State.read(f"shape.{kind}")
    assert state == State([(row["up"], row["down"], row["amplitude"]) for row in rows])
    assert [(str(block.spin), block.weight) for block in state.weights()] == [(spin, 1)]


@pytest.mark.parametrize(
    "text",
    [
        f"up,down,amplitude\n{A},,1",
        f"A title\n\n Amplitude ;UP;Down\n1;{A};\n;;\n",
        f"down\tup\tamplitude\n\t{A}\t1\ndown\tup\tamplitude\n",
        f"| up | down | amplitude |\n|---|---|---|\n| {A} | | 1 |",
        f"up  down  amplitude\n{A}  NULL  1",
        *(f"up,down,amplitude\n{A},{no},1" for no in ("[]", "( )", "NaN", "NA", "None", "-")),
        *(f'{{"up": "{A}", "down": {no}, "amplitude": 1}}' for no in ("[]", "null", "NaN", '""')),
        f'{{"up": "{A}", "amplitude": 1, "square": 1}}',
    ],
)
def test_an_empty_list_in_a_file(text):
    assert read(text) == ALL_UP


@pytest.mark.parametrize("empty", [None, "", (), [], np.nan, pd.NA, np.empty((0, 2), int)], ids=str)
def test_an_empty_list_in_memory(empty):
    assert State([{"up": empty, "down": A, "amplitude": 1}]) == ALL_DOWN
    assert State([(empty, A, 1)]) == State([{"down": A, "amplitude": 1}]) == ALL_DOWN


@pytest.mark.parametrize("empty", [[], None, np.nan], ids=str)
def test_a_parquet_column_with_no_type(empty):
    pq.write_table(pa.table({"up": [A], "down": [empty], "amplitude": [1]}), "state")
    assert State.read("state") == ALL_UP


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"orbitals,up,amplitude\n{A},{A},1", "Line 1 .*both `orbitals` and `up`. Keep either"),
        (f"A title\nup,amplitude\n{A},1", "Line 2 .*`up` but no `down`"),
        (f"up;dn;amplitude\n{A};{C};1", "Line 1 .*`up` but no `down`.* Rename"),
        (f'{{"up": "{A}", "dn": "{C}", "amplitude": 1}}', "`up` but no `down`"),
        (f"alpha,beta,amplitude\n{A},{C},1", "Line 1 .*name two columns `up` and `down`"),
        (f"up,down,amplitude\n{A},{C},1\n{C},{A},1", "Line 3 .*1 up and 2 down"),
        (f"up,down,amplitude\n{A},{C},1\n{A},,1", "Line 3 .*N = 2"),
        (f"up,down,amplitude\n{C},{C} {C},1", "Line 2 .*repeated in `down`"),
        (f"up,down,amplitude\n{C},(0),1", "Line 2 .*number of axes"),
        (f"up,down,amplitude\n{C},#N/A,1", "Line 2 .*In `down`: .* not a list"),
        (f"up,down,amplitude\n{C}↑,{C}↓,1", "In `up`: The column gives the spin"),
        ("up,down,amplitude\n,,1", "Line 2 .*`up` and `down` are empty"),
        ("up,down,amplitude\n[],[],1", "Line 2 .*no orbitals"),
        (f"up  down  amplitude\n{A}        1", r"Line 2 .*Write \(\)"),
        (
            f'{{"up": "{A}", "amplitude": 1}}\n{{"orbitals": "{B}", "amplitude": 1}}',
            "Line 2 .*Some",
        ),
        (f"up,down,amplitude,Sz\n{A},{C},1,-1/2", "Line 2 .*S_z = 1/2"),
        (f"up,down,amplitude,spins\n{A},{C},1,udu", "`spins` is"),
        (f"up,down,amplitude,spin\n{A},{C},1,1", "total spin 1/2 or 3/2"),
        (f"up,down,amplitude,spin\n{A},,1,0", "total spin 1\\."),
        (f"up,down,amplitude,spin,degrees,irreps\n{C},{C},1,1,(0 0),(2) (2)", "no block.* spin 1"),
        (f"up,down,amplitude,degrees,irreps\n{A},,1,(1 0),(2) (2)", "no block.* spin 1"),
        (f"orbitals,amplitude,spin\n{A},1,ud", "`up` and `down`"),
        (f"{A},(0 1),1", "name two columns"),
        (f"{A}, (0 1),  1", "name two columns"),
        ("0\t1\t2,5", "name two columns"),
    ],
)
def test_a_refusal_names_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_bosons_have_no_spin():
    with pytest.raises(InputError, match=r"Line 2 .*Leave bosons=True out"):
        read(f"up,down,amplitude\n{A},{C},1", bosons=True)


@pytest.mark.parametrize("library", [pd, pl])
def test_a_frame_needs_both_columns(library):
    with pytest.raises(InputError, match="`up` but no `down`"):
        State(library.DataFrame({"up": [A], "amplitude": [1]}))


@pytest.mark.parametrize("cell", ["1/2", "+0.5", "0,5", "½", "1/2 1/2 -1/2", ""])
def test_an_sz_that_agrees(cell):
    assert read(f"up;down;amplitude;ms\n{A};{C};1;{cell}") == State([(A, C, 1)])


def test_the_spin_tells_shapes_apart():
    rows = f"0,(1 0),{C},(1 0),1\n1,(1 0),(1 0),{C},1"
    with pytest.warns(ReadingWarning, match="2 shapes"):
        read(f"spin,degrees,up,down,amplitude\n{rows}")


def test_a_title_or_a_parameter_is_no_spin():
    with pytest.warns(ReadingWarning, match="not read: 'alpha'"):
        assert read(f"spin,up\norbitals,amplitude,alpha\n{A},1,x") == State({A: 1})
