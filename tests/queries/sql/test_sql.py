import io
import shutil
import signal
import subprocess
import sys

import numpy as np
import pandas
import psutil
import pyarrow.parquet as pq
import pytest
import sqlalchemy as sa

import queries
from catalog import Form, InputError
from data_schema.tables import RELATIONS, SHAPES, SQL_TYPES
from tests import oracle
from tests.helpers import COMMAND, contents, wait_until


def test_each_view_is_as_declared(built):
    catalog = queries.open_catalog(built)
    for name, columns in ((r.name, r.columns) for r in RELATIONS if r is not SHAPES):
        found = catalog.sql(f"SELECT column_name, column_type FROM (DESCRIBE {name})").to_pylist()
        declared = [(column.name, SQL_TYPES[column.kind]) for column in columns]
        assert [tuple(row.values()) for row in found] == declared


def test_the_computed_columns(built):
    catalog = queries.open_catalog(built)
    forms = catalog.sql("FROM forms WHERE n = ?", [6]).to_pylist()
    tableaux = catalog.sql("FROM tableaux WHERE n = $n", {"n": 6}).to_pylist()
    for form, tableau, true in zip(forms, tableaux, oracle.forms(6), strict=True):
        assert (form["degree"], form["leading_row_block"]) == (
            true["degree"],
            true["leading_row_block"],
        )
        places = oracle.draw(true["tableau"])
        lines = range(true["class"][0] + 1)
        assert tableau["rows"] == [sorted(w for w in places if places[w][0] == k) for k in lines]


def test_the_macros(built5):
    catalog = queries.open_catalog(built5)
    forms = [Form(entries) for entries in oracle.all_forms(4)] + [Form("6666876a98a")]
    found = catalog.sql(
        "SELECT entries(f), bracket(f), degree_of(f), class_of(f) FROM unnest(?) AS t(f)",
        [[oracle.text(form) for form in forms]],
    )
    assert [tuple(row.values()) for row in found.to_pylist()] == [
        (list(form), str(form), form.degree, form.class_ and oracle.text(form.class_))
        for form in forms
    ]
    wide = catalog.sql("SELECT row_block_of('baa98765432100') a, rows_of('g123456789abcdef') b")
    assert wide.to_pylist() == [
        {"a": "|11 10|10 9 8 7 6 5 4 3 2 1 0|0|", "b": [list(range(1, 16)), [16]]}
    ]
    with pytest.warns(match="write .2233"), pytest.raises(InputError, match="one character an"):
        catalog.sql("SELECT entries('[2 2 3 3]')")


def test_a_query_for_one_form_reads_one_file(built):
    from queries.sql.connection import connect

    with connect() as connection:
        connection.execute(f"SET file_search_path = '{built}'; {(built / 'views.sql').read_text()}")
        query = "FROM forms WHERE n = 8 AND degree = degree_of('57754565') AND form = '57754565'"
        assert (
            "Total Files Read: 1 " in connection.execute(f"EXPLAIN ANALYZE {query}").fetchone()[1]
        )


@pytest.mark.parametrize(
    "query",
    [
        "COPY (SELECT 1) TO 'small/datapackage.json'",
        "SELECT 1; COPY (SELECT 1) TO 'new.csv'",
        "WITH a AS (COPY (SELECT 1) TO 'new.csv') SELECT 1",
        "EXPLAIN ANALYZE COPY (SELECT 1) TO 'new.csv'",
        "EXPORT DATABASE 'new'",
        "ATTACH 'new.duckdb'",
        "DROP VIEW forms",
        "SET threads = 1",
        "FROM enable_logging(storage = 'file', storage_path = 'new.csv')",
        "FROM system.main.\"Enable_Profiling\"(save_location = 'new.json', format = 'json')",
        "FROM query('FROM enable_' || 'logging(storage_path = ''new.csv'')')",
    ],
)
def test_users_sql_cannot_write(cli, small, tmp_path, query):
    before = contents(tmp_path)
    cli("sql --catalog small", query).fails(2)
    catalog = queries.open_catalog(small)
    with pytest.raises(InputError):
        catalog.sql(query)
    with pytest.raises(InputError), catalog.engine.connect() as connection:
        connection.exec_driver_sql(query)
    assert contents(tmp_path) == before


def test_the_engine_serves_pandas_and_reflection(built):
    engine = queries.open_catalog(built).engine
    assert pandas.read_sql("FROM degrees WHERE n = 3", engine).form_count.tolist() == [1, 2, 2, 1]
    assert len(pandas.read_sql("classes", engine)) == 255
    forms = sa.Table("forms", sa.MetaData(), autoload_with=engine)
    with engine.connect() as connection:
        result = connection.execute(sa.select(forms.c.form).where(forms.c.n == 8))
        head = result.fetchmany(10)
        assert connection.scalar(sa.select(sa.func.count()).select_from(forms)) == 46233
        assert len(head) + len(result.fetchall()) == 40320


def test_values_come_as_sql_returns_them(look):
    query = """SELECT min(form) AS f, sum(sign) AS s, 0.10 AS d, [1, NULL] AS l, {'k': true} AS o,
        'a,"b"' AS "x,%s", NULL AS e, 'nan'::DOUBLE AS z FROM forms WHERE n = 1; -- done"""
    assert look("sql --format json", query).json == [
        {
            "f": "0",
            "s": 1,
            "d": 0.1,
            "l": [1, None],
            "o": {"k": True},
            "x,%s": 'a,"b"',
            "e": None,
            "z": "nan",
        }
    ]
    assert look("sql --format csv", query).out == (
        'f,s,d,l,o,"x,%s",e,z\n0,1,0.10,"[1, NULL]","{""k"": true}","a,""b""",,nan\n'
    )


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_sql_files_as_editors_save_them(look, tmp_path, encoding, newline):
    text = f"-- Bijenička{newline}SELECT count(*) AS č{newline}FROM degrees WHERE n = 4;{newline}"
    (tmp_path / "q.sql").write_bytes(text.encode(encoding))
    assert look("sql --file q.sql --format json").json == [{"č": 7}]


def test_an_unknown_code_page_passes_in_comments_only(look, tmp_path):
    (tmp_path / "a.sql").write_bytes("SELECT 1 AS a -- café".encode("cp1252"))
    (tmp_path / "b.sql").write_bytes("SELECT 'café' AS a".encode("cp1252"))
    assert look("sql --file a.sql --format json").json == [{"a": 1}]
    look("sql --file b.sql").fails(2, "UTF-8")


def test_standard_input(look, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"SELECT 5 AS a")))
    assert look("sql - --format json").json == [{"a": 5}]


def test_parameters(built5, look):
    sql = queries.open_catalog(built5).sql
    assert len(sql("FROM forms WHERE n = ? AND degree = ?", [np.int64(5), 9])) == 4
    with pytest.raises(InputError, match=r"\[5\]"):
        sql("FROM forms WHERE n = ?", 5)
    for query in ("SELECT ?", "FROM forms WHERE form = $1", "FROM forms WHERE form = $form"):
        look("sql", query).fails(2, "placeholder")


def test_what_parquet_cannot_hold_is_written_as_text(look):
    query = f"""SELECT '{2**128 - 1}'::UHUGEINT AS "a""b", 7::BIGNUM AS c, INTERVAL 1 DAY AS d,
        range AS e, -range AS e FROM range(3) ORDER BY range DESC"""
    look("sql --output out.parquet", query)
    rows = pq.read_table("out.parquet").to_pylist()
    assert rows[0] == {'a"b': str(2**128 - 1), "c": "7", "d": "1 day", "e": 2, "e_1": -2}


def test_a_query_may_begin_with_a_comment(look):
    assert look("sql --format json", "-- a = 1\nSELECT 1 AS a").json == [{"a": 1}]


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("SELECT 1\nFORM x y", "line 2"),
        ("SELECT klass FROM forms", "class"),
        ("-- no", "one SQL query"),
        ("FROM read_csv(unnest([]))", "UNNEST"),
        ("SELECT class_of(form) AS k, k FROM forms", "Repeat the expression"),
        ("PIVOT (FROM degrees WHERE n = 0) ON degree", "no values"),
        (".macros klass_of", "no macro klass_of"),
    ],
)
def test_errors(look, query, words):
    look("sql --", query).fails(2, words)


@pytest.mark.parametrize("name", ["a[1]", "n=9/degree=2/x", "it's", "st*r?", "ü ç", "a{b,c}", "~x"])
def test_a_moved_catalog_works_under_any_name(small, built, tmp_path, name):
    for decoy in ("a1", "starx", "ab"):
        shutil.copytree(small, tmp_path / decoy)
        shutil.copy(
            built / "forms/n=6/degree=3/part-00000.parquet", tmp_path / decoy / "forms/n=4/degree=3"
        )
    catalog = queries.open_catalog(shutil.copytree(small, tmp_path / name))
    assert list(catalog.forms(4)) == oracle.forms(4)
    found = catalog.sql("SELECT count(*) AS c FROM forms WHERE n = 4 AND degree = 3")
    assert found.to_pylist() == [{"c": 6}]


@pytest.mark.parametrize("name", ["out.csv", "out.parquet"])
@pytest.mark.parametrize(
    "query",
    [
        "SELECT sum(hash(range)) FROM range(1e13::BIGINT)",
        "FROM range(1e13::BIGINT) WHERE range < 200000 OR hash(range) = 1",
    ],
)
def test_ctrl_c_ends_a_long_query_and_leaves_no_file(built5, tmp_path, query, name):
    arguments = ["sql", query, "--catalog", built5, "--output", name]
    with psutil.Popen([*COMMAND, *arguments], stderr=subprocess.PIPE) as command:
        try:
            wait_until(lambda: command.cpu_times().user > 2)
            command.send_signal(signal.SIGINT)
            assert (command.communicate(timeout=60)[1], command.returncode) == (b"", 130)
        finally:
            if command.poll() is None:
                command.kill()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("stray", "words"), [("\0", "NUL"), ("\x1b[0m", "colour code")])
def test_a_control_character_is_named_and_never_cuts_the_query_short(look, tmp_path, stray, words):
    (tmp_path / "q.sql").write_text(f"FROM degrees\n{stray}WHERE n = 1")
    look("sql --file q.sql").fails(2, words, "line 2")
