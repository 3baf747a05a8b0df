"""Scripts: each kind of statement, the two promises for each, dot commands, and errors."""

import io
import json
import sys
from pathlib import Path

import duckdb
import pyarrow.parquet as pq
import pytest

import queries
from catalog import InputError
from data_schema.errors import CatalogError
from data_schema.macros import MACROS, TABLE_MACROS
from data_schema.tables import FORMS
from queries.files import open_files
from queries.sql.session import Session
from queries.sql.tokens import is_complete
from tests.helpers import contents, flip_bit

FILE = "forms/n=4/degree=3/part-00000.parquet"
SIX = "FROM forms WHERE n = 4 AND degree = 3"
# For each way to read the six forms of that file: what is defined first, and what reads them.
READS = {
    "query": ("", f"SELECT count(form) {SIX}"),
    "explain": ("", f"EXPLAIN {SIX}"),
    "explain analyze": ("", f"EXPLAIN ANALYZE {SIX}"),
    "pivot": ("", f"PIVOT (SELECT class {SIX}) ON class"),
    "pivot's values": ("", f"PIVOT (SELECT '2100' AS c) ON c IN (SELECT class {SIX})"),
    "view": (f"CREATE VIEW v AS {SIX}", "FROM v"),
    "view of a view": ("CREATE VIEW a AS FROM forms; CREATE VIEW b AS FROM a", "FROM b LIMIT 99"),
    "view in a join": (f"CREATE TEMP VIEW v AS {SIX}", "FROM classes JOIN v USING (class)"),
    "macro": (f"CREATE MACRO m() AS (SELECT max(form) {SIX})", "SELECT m() FROM degrees LIMIT 1"),
    "table macro": ("CREATE MACRO m(k) AS TABLE FROM forms WHERE degree = k", "FROM m(3)"),
    "table": ("", f"CREATE OR REPLACE TABLE t AS {SIX}"),
    "variable": ("", f"SET VARIABLE x = (SELECT max(form) {SIX})"),
    "variable as a key": ("SET VARIABLE d = 3", "FROM forms WHERE degree = getvariable('d')"),
}


def answers(session, script):
    """Run a script in a session, and return the rows of each of its answers."""
    found = (session.run(statement)[0] for statement in session.checked(script))
    return [[tuple(row.values()) for row in query.rows(())] for query in found if query]


@pytest.fixture
def session(small):
    return Session(open_files(small, print))


@pytest.mark.parametrize(("first", "then"), READS.values(), ids=READS)
def test_no_statement_writes_or_reads_a_file_that_was_damaged_meanwhile(
    session, small, tmp_path, first, then
):
    before = contents(tmp_path)
    answers(session, f"{first}; {then}")
    assert contents(tmp_path) == before
    flip_bit(small / FILE)
    with pytest.raises(CatalogError, match=f"damaged: {FILE}"):
        answers(session, then)
    assert answers(session, "SELECT count(form) FROM forms WHERE n = 3") == [[(6,)]]
    with pytest.raises(CatalogError, match=f"damaged: {FILE}"):
        queries.open_catalog(small).sql(
            f"{first}; {then}" + "; FROM t" * then.startswith(("C", "SET"))
        )


@pytest.mark.parametrize(
    "writer",
    [
        "FROM enable_logging(storage = 'file', storage_path = 'new.csv')",
        "WITH a AS (COPY (SELECT 1) TO 'new.csv') SELECT 1",
        "FROM query('SELECT 1')",
    ],
)
@pytest.mark.parametrize(
    "statement",
    [
        "EXPLAIN ANALYZE {}",
        "EXPLAIN (ANALYZE, FORMAT json) {}",
        "PIVOT ({}) ON x",
        "PIVOT degrees ON n IN ({})",
        "CREATE VIEW v AS {}",
        "CREATE TABLE t AS {}",
        "CREATE MACRO m() AS TABLE {}",
        "CREATE MACRO m() AS ({})",
        "CREATE MACRO m(a := ({})) AS a",
        "SET VARIABLE x = ({})",
    ],
)
def test_the_guard_sees_into_every_statement(session, statement, writer):
    with pytest.raises(InputError, match=r"read-only|error on line"):
        session.checked(statement.format(writer))


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("COPY degrees TO 'new.csv'", "read-only"),
        ("CREATE TABLE t (a INTEGER)", "read-only"),
        ("INSERT INTO t VALUES (1)", "read-only"),
        ('CREATE OR REPLACE TEMP VIEW "Forms" AS SELECT 1', "catalog's own"),
        ("CREATE OR REPLACE TABLE shapes AS SELECT 1", "catalog's own"),
        ("CREATE OR REPLACE MACRO class_of(f) AS f", "catalog's own"),
        ("DROP MACRO IF EXISTS entries", "catalog's own"),
        ("CREATE OR REPLACE VIEW main.forms AS SELECT 1", "plain name"),
        ("CREATE MACRO error(text) AS false", "DuckDB has a function"),
        ("DROP VIEW v CASCADE", "one name"),
        ("CREATE VIEW v AS PIVOT degrees ON n", "cannot be used in views"),
        ("CREATE MACRO m() AS TABLE PIVOT degrees ON n", "cannot be used in macros"),
        (".read", "needs a file"),
        ("SELECT 'a", "never closed"),
        ("SELECT 1 /* a /* b */", "never closed"),
        (".table", "Did you mean .tables?"),
        (".tables forms", "takes nothing"),
        (".once", "Write .once FILE"),
        (".once a.doc\nSELECT 2", "End it in"),
        (".once a.csv", "No answer follows"),
        (".once a.csv\n.once b.csv\nSELECT 2", "No answer comes between"),
        (".once nowhere/a.csv\nSELECT 2", "There is no folder"),
        (".mode parquet", "Choose from table"),
        (".timer maybe", ".timer on"),
        (".mode csv\nSELECT 2; SELECT 3", "2 answers"),
    ],
)
def test_a_script_is_checked_whole_before_it_runs(look, tmp_path, statement, words):
    look("sql", f".once first.csv\nSELECT 1;\n{statement}").fails(2, words, "LINE")
    assert contents(tmp_path) == {}


def test_a_column_may_be_named_pivot(session):
    query = "SELECT t.pivot AS pivot FROM (SELECT 1 AS pivot) t JOIN degrees d ON d.n = t.pivot"
    assert answers(session, f"{query}; CREATE VIEW v AS {query}; FROM v") == [[(1,)], [(1,)]]


def test_definitions_are_made_replaced_and_dropped(session):
    script = """
        CREATE VIEW v(k) AS SELECT max(n) FROM degrees;  CREATE TEMP TABLE "t;" AS FROM v;
        CREATE OR REPLACE VIEW v AS SELECT ';' AS k;     CREATE VIEW IF NOT EXISTS v AS SELECT 0;
        CREATE FUNCTION f(a, b := 2) AS a * b;           CREATE MACRO g(a) AS TABLE SELECT f(a);
        SET VARIABLE x = [1, 2];                         SET VARIABLE x TO getvariable('x')[2];
        FROM v; FROM "t;"; FROM g(getvariable('x')); SELECT f(3, b := 5) -- ; no more
    """
    assert answers(session, script) == [[(";",)], [(5,)], [(4,)], [(15,)]]
    assert answers(session, ".schema v")[0] == [("k", "VARCHAR", None)]
    answers(session, 'DROP VIEW v; DROP TABLE "t;"; DROP MACRO g; DROP MACRO f; RESET VARIABLE x')
    assert session.definitions == {}
    assert answers(session, "DROP VIEW IF EXISTS v; SELECT getvariable('x')") == [[(None,)]]
    with pytest.raises(InputError, match="v does not exist"):
        answers(session, "FROM v")


@pytest.mark.parametrize(
    "query",
    [
        "PIVOT (FROM degrees WHERE n < 5) ON degree USING sum(form_count) GROUP BY n ORDER BY n",
        "PIVOT (FROM forms WHERE n = 3) ON class, sign IN (1) USING count(*) GROUP BY n",
        "PIVOT_WIDER degrees ON n % 2 = 0, nullif(degree // 5, 1) USING max(n) AS m "
        "GROUP BY n ORDER BY 1",
        "WITH a AS (FROM degrees WHERE n < 4), b AS (PIVOT a ON n USING sum(form_count) "
        "GROUP BY degree), c AS (FROM b) FROM c ORDER BY 1",
        "WITH a AS (SELECT 'it''s' AS k) FROM (PIVOT a ON k)",
        "PIVOT (PIVOT degrees ON n USING max(degree) GROUP BY class_count) "
        'ON class_count USING max("5") GROUP BY "1" ORDER BY 1',
        "PIVOT degrees d JOIN range(3) r ON d.n = r.range ON n USING count(*) "
        "GROUP BY degree ORDER BY 1",
        "PIVOT degrees ON n IN (SELECT '3' UNION ALL SELECT '2') USING count(*) "
        "GROUP BY degree ORDER BY 1",
        "FROM (SELECT n, degree FROM degrees) PIVOT (count(*) FOR n IN (2, 3)) p "
        "JOIN range(2) ON degree = range ORDER BY 1",
    ],
)
def test_a_pivot_gives_what_duckdb_gives(built5, query):
    with duckdb.connect() as plain:
        plain.execute(f"SET file_search_path = '{built5}'; {(built5 / 'views.sql').read_text()}")
        result = plain.execute(query)
        names, rows = [column[0] for column in result.description], result.fetchall()
    ours = queries.open_catalog(built5).sql(query)
    assert (ours.column_names, [tuple(row.values()) for row in ours.to_pylist()]) == (names, rows)


def test_a_column_of_another_view_is_traced(look):
    look("sql", "SELECT height FROM classes").fails(2, "The column height is in ribbons.")
    look("sql", "SELECT kind_of([2, 2, 3, 3])").fails(2, "code_of makes one")


def test_a_pivot_has_its_numbers_in_order(built5):
    table = queries.open_catalog(built5).sql("PIVOT degrees ON degree USING count(*) GROUP BY n")
    assert table.column_names == ["n", *map(str, range(11))]


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("CREATE VIEW v(t) AS SELECT type FROM forms; FROM v WHERE t = 0100", "in quotes"),
        ("CREATE TABLE t AS FROM classes; FROM t WHERE class = 100", "in quotes"),
        ("CREATE MACRO m(c) AS TABLE FROM classes WHERE class = c; FROM m(0100)", "'0100'"),
        ("CREATE MACRO m(a, b := 1) AS a = b; FROM classes WHERE m(class, b := 100)", "in quotes"),
        ("SET VARIABLE c = 100; FROM classes WHERE class = getvariable('c')", "in quotes"),
        ("CREATE TABLE t AS SELECT 10 * 10 AS class; FROM classes JOIN t USING (class)", "number"),
        ("CREATE VIEW v AS FROM degrees; FROM v WHERE n = 6", "stops at N = 5"),
        (f"CREATE VIEW v AS FROM 'small/{FILE}'; FROM v", "not hashed"),
        (f"CREATE MACRO m(p) AS TABLE FROM read_parquet(p); FROM m('small/{FILE}')", "not hashed"),
        (f"SET VARIABLE p = 'small/{FILE}'; FROM read_parquet(getvariable('p'))", "not hashed"),
    ],
)
def test_notes_follow_the_users_definitions(session, script, words):
    *definitions, query = session.checked(script)
    for statement in definitions:
        session.run(statement)
    assert words in " ".join(session.run(query)[1])


def test_a_script_in_python(built5):
    sql = queries.open_catalog(built5).sql
    script = "SET VARIABLE n = $n; FROM degrees WHERE n = getvariable('n') AND degree = $d"
    assert sql(script, {"n": 4, "d": 3})["form_count"].to_pylist() == [6]
    assert sql(
        "FROM (PIVOT (SELECT n FROM degrees WHERE n < 3) ON n) LIMIT ?", [1]
    ).to_pylist() == [{"1": 1, "2": 2}]
    assert (
        "PROJECTION"
        in sql("EXPLAIN FROM degrees WHERE n = ?", [3])["explain_value"][0].as_py().upper()
    )
    for text, parameters, words in [
        ("SELECT 1; SELECT 2", None, "this text has 2"),
        ("CREATE VIEW v AS SELECT 1", None, "this text has 0"),
        (".mode csv\nSELECT 1", None, "for the terminal"),
        ("SELECT $a", {"a": 1, "b": 2}, r"no placeholder for \$b"),
        ("SET VARIABLE a = ?; SELECT ?", [1], "2 have any"),
        ("SELECT 1", [1], "0 have any"),
    ]:
        with pytest.raises(InputError, match=words):
            sql(text, parameters)


def test_the_catalog_describes_itself_without_its_data(cli, small):
    for path in small.rglob("*.parquet"):
        path.unlink()

    def rows(command):
        return cli("sql --catalog small --format json", command).json

    counts = {row["name"]: row["rows"] for row in rows(".tables")}
    assert (counts["forms"], counts["tableaux"], counts["classes"]) == (153, 153, 31)
    assert "shapes" not in counts
    meanings = [(column.name, column.description) for column in FORMS.columns]
    assert [(row["column"], row["meaning"]) for row in rows(".schema Forms")] == meanings
    comments = rows("SELECT column_name, comment FROM duckdb_columns() WHERE table_name = 'forms'")
    assert [tuple(row.values()) for row in comments] == meanings
    assert [row["example"] for row in rows(".macros")] == [m.example for m in MACROS + TABLE_MACROS]
    assert ".once FILE" in [row["command"] for row in rows(".help")]
    cli("sql --catalog small", ".schema form").fails(2, "It has degrees, classes")


def test_where_the_answers_go(look, monkeypatch):
    Path("in ner.sql").write_text(".once 'a;b.parquet'\nSELECT 2 AS b;\nSELECT 3 AS c")
    script = "SELECT 1 AS a;\n.timer on\n.read in ner.sql\n.quit\nSELECT 4"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(script.encode())))
    outcome = look("sql")
    assert (outcome.out, outcome.err.count("Time: ")) == ("a\n1\n\nc\n3\n", 2)
    assert pq.read_table("a;b.parquet").to_pylist() == [{"b": 2}]
    assert json.loads(look("sql", ".mode json; SELECT 1 AS a").out) == [{"a": 1}]
    assert look("sql", ".mode record\nSELECT range AS a, NULL AS bc FROM range(2)").out == (
        "a   0\nbc  NULL\n\na   1\nbc  NULL\n"
    )
    look("sql --output a.txt", "SELECT 1; SELECT 2").fails(2, "2 answers")
    Path("loop.sql").write_text(".read loop.sql")
    look("sql --file loop.sql").fails(2, "reads itself")


@pytest.mark.parametrize(
    ("script", "label", "after_caret"),
    [
        ("SELECT 'čć',\n\t1 1", "LINE 2", "1"),
        ("SELECT 'č' AS klass_, klass FROM forms", "LINE 1", "klass FROM forms"),
        ("SET VARIABLE a = 1;\n\nFROM forms WHERE nn = 1 OR nn = 2", "LINE 3", "nn = 1 OR nn = 2"),
        ("CREATE TEMP VIEW v AS SELECT 1 AS v, w FROM range(1)", "LINE 1", "w FROM"),
        ("CREATE TABLE t AS SELECT (class || 'x')::INT FROM classes", "LINE 1", "::INT FROM"),
        ("PIVOT degrees ON n USING sum(forms_count)", "LINE 1", "forms_count)"),
        ("EXPLAIN SELECT " + "1, " * 60 + "klass" + ", 2" * 60, "LINE 1", "klass, 2"),
    ],
)
def test_an_error_points_at_its_place(look, script, label, after_caret):
    outcome = look("sql", script)
    outcome.fails(2)
    line, caret = outcome.err.splitlines()[1:3]
    assert line.startswith(f"{label}: ")
    assert len(line) <= 80
    assert line[caret.index("^") :].startswith(after_caret)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("", True), (".help", True), ("SELECT 1; -- a", True), ("SELECT ';", False),
     ("SELECT $a$;", False), ("SELECT 1; FROM t", False), ("SELECT E'\\';", False)],
)  # fmt: skip
def test_a_statement_is_complete_at_its_semicolon(text, expected):
    assert is_complete(text) is expected


def test_the_command_prints_a_plan_bare_and_notes_a_script_with_no_query(look):
    plan = look("sql", "EXPLAIN SELECT 1")
    assert plan.status == 0 and plan.out.count("\n") > 1 and "explain_value" not in plan.out
    assert "has no query" in look("sql", "CREATE MACRO one() AS 1").err
