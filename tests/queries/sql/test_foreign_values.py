"""Values and files that come from elsewhere."""

from fractions import Fraction

import flint
import numpy as np
import pandas
import pyarrow as pa
import pytest
import sqlalchemy as sa
import sympy

import queries
from catalog import Class, Form, InputError, Ribbon, Tableau


@pytest.mark.parametrize(
    ("condition", "value", "rows"),
    [
        ("n = :x", sympy.Integer(4), 24),
        ("n = :x", flint.fmpz(4), 24),
        ("n = :x", np.int64(4), 24),
        ("n = :x", Fraction(4), 24),
        ("n = :x", pa.scalar(4), 24),
        ("form = struct_extract(:x, 'f')", {"f": Form("3233")}, 1),
        ("n < :x", sympy.Float(2.5), 3),
        ("n IN :x", pandas.Series([1, 2]), 3),
        ("n IN :x", (sympy.Integer(1), np.uint8(3)), 7),
        ("form = :x", Form("3233"), 1),
        ("class = :x", Class("2110"), 5),
        ("tableau = :x", Tableau("132"), 1),
        ("class IN (SELECT class FROM ribbons WHERE composition = :x)", Ribbon("22"), 5),
    ],
)
def test_parameters_bind_by_protocol(built5, condition, value, rows):
    catalog, query = queries.open_catalog(built5), f"FROM forms WHERE {condition}"
    assert catalog.sql(query.replace(":x", "?"), [value]).num_rows == rows
    assert len(pandas.read_sql(sa.text(query), catalog.engine, params={"x": value})) == rows


def test_what_cannot_bind_is_refused(built5):
    sql = queries.open_catalog(built5).sql
    with pytest.raises(InputError, match="two integers"):
        sql("SELECT ?", [Fraction(1, 3)])
    with pytest.raises(InputError, match="has no code"):
        sql("SELECT ?", [Form(range(37))])
    with pytest.raises(InputError, match="not UTF-8"):
        sql("SELECT 'caf\udce9'")
    with pytest.raises(InputError, match="as a list"):
        sql("FROM forms WHERE form = ?", Form("10"))


@pytest.mark.parametrize("name", ["f.csv", "f.jsonl", "f.parquet"])
def test_a_join_with_our_own_output(look, name):
    look("forms 4 --output", name)
    naive = look("sql --format csv", f"FROM forms JOIN '{name}' x USING (form)")
    assert "code_of" in naive.err and len(naive.out.splitlines()) <= 1
    joined = look("sql --format json", f"FROM forms f JOIN '{name}' x ON f.form = code_of(x.form)")
    assert (len(joined.json), joined.err) == (24, "")


@pytest.mark.parametrize(
    "query",
    [
        "FROM forms NATURAL JOIN read_csv('f.csv')",
        "FROM classes WHERE class IN (SELECT class FROM 'f.csv')",
        "FROM forms f, (VALUES ('[3 2 3 3]')) v(x) WHERE f.form = x",
    ],
)
def test_other_joins_get_the_note(look, query):
    look("forms 4 --output f.csv")
    assert "code_of" in look("sql", query).err


def test_a_file_of_codes_gets_no_note(look):
    look("sql --output f.parquet", "FROM forms WHERE n = 4")
    outcome = look("sql --format json", "FROM forms JOIN 'f.parquet' USING (form)")
    assert (len(outcome.json), outcome.err) == (24, "")


def test_code_of(built5):
    assert queries.open_catalog(built5).sql("SELECT code_of([10])")[0].to_pylist() == ["a"]
    sql = queries.open_catalog(built5).sql
    found = sql("SELECT code_of('(10 9 0)'), code_of([3, 2]), code_of('a90'), code_of(NULL)")
    assert [column[0].as_py() for column in found.columns] == ["a90", "32", "a90", None]
    for text in ("[1 2] [3]", "1.5 2", "[36 1]", "-1 2"):
        with pytest.raises(InputError, match="expected entries"):
            sql("SELECT code_of(?)", [text])


@pytest.mark.parametrize("depth", [100, 400, 2000])
def test_deep_nesting_is_refused(look, depth):
    outcome = look("sql", f"SELECT {'[' * depth}1{']' * depth}")
    outcome.fails(2)
    assert "nested" in outcome.err or "depth" in outcome.err


def test_no_escape_character_reaches_the_terminal(look):
    outcome = look("sql", "SELECT error(chr(27) || '[2J')")
    outcome.fails(2, r"\x1b[2J")
