"""SQL hashes the files that it reads, and no others, and DuckDB never sees a damaged one."""

import random
import shutil

import duckdb
import pandas
import pytest
import sqlalchemy as sa
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import builder
import queries
from data_schema.runtime import progress
from data_schema.stores import Folder
from queries import files
from queries.sql import checked_views
from tests.helpers import flip_bit

FILE = "forms/n=5/degree=4/part-00000.parquet"


@pytest.fixture
def hashed(monkeypatch):
    """The folders of the files that are opened to be hashed."""
    opened, open_file = [], Folder.open

    def opening(folder, path):
        if path.endswith(".parquet"):
            opened.append(path.rpartition("/")[0])
        return open_file(folder, path)

    monkeypatch.setattr(Folder, "open", opening)
    return opened


@pytest.fixture(scope="module")
def plain(built5):
    """DuckDB on all the files, with nothing of ours in between."""
    with duckdb.connect() as connection:
        connection.execute(f"SET file_search_path = '{built5}'")
        yield connection.execute((built5 / "views.sql").read_text())


CONDITIONS = st.sampled_from(
    [
        *("f.n = 4", "f.n > 3", "f.n * 2 = 8", "f.n IN (2, 5)", "f.degree = 3", "f.degree < f.n"),
        *("f.degree = degree_of('2323')", "f.class = '2100'", "f.form = '2322'", "f.sign = -1"),
        *("f.position = 1", "f.type <> f.class", "f.tableau > f.form", "f.class IS NOT NULL"),
        *("c.n = 4", "c.n + 1 = 6", "c.degree = 3", "c.form_count = 3", "c.row_block_count = 1"),
        "f.n = (SELECT max(n) FROM degrees WHERE degree = 1 AND form_count = 3)",
    ]
)


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.recursive(
        CONDITIONS,
        lambda inner: st.builds("({} {} {})".format, inner, st.sampled_from(["AND", "OR"]), inner),
        max_leaves=4,
    ),
    CONDITIONS,
    st.sampled_from(["JOIN", "LEFT JOIN", "FULL JOIN"]),
)
@pytest.mark.filterwarnings("ignore:This catalog stops at")
def test_any_filter_gives_what_plain_duckdb_gives(built5, plain, first, second, join):
    query = f"""SELECT f.form, c.class FROM forms f {join} classes c USING (n, class)
        WHERE {first} AND {second} ORDER BY ALL"""
    found = queries.open_catalog(built5).sql(query)
    assert [tuple(row.values()) for row in found.to_pylist()] == plain.execute(query).fetchall()


def test_two_columns_of_one_type_are_not_taken_for_one(built5, serve):
    query = "FROM forms WHERE class = '2100' AND form = '2322'"
    for location in (built5, serve(built5).url):
        assert queries.open_catalog(location).sql(query).num_rows == 1


@pytest.mark.parametrize(
    ("query", "folders"),
    [
        ("DESCRIBE forms", []),
        ("FROM tableaux WHERE n = 8 AND degree = 16", ["forms/n=8/degree=16"]),
        ("FROM query_table('forms') WHERE n = 2", ["forms/n=2/degree=0", "forms/n=2/degree=1"]),
        ("FROM degrees WHERE n = 2 OR n + 0 = 3", ["degrees/n=2", "degrees/n=3"]),
        ("SELECT n = 3, degree = 1 FROM forms WHERE n < 2", ["forms/n=1/degree=0"]),
        ("FROM ribbons JOIN classes USING (n, class) WHERE n = 7", ["classes/n=7", "ribbons/n=7"]),
    ],
)
def test_only_what_is_read_is_hashed(built, hashed, query, folders):
    catalog = queries.open_catalog(built)
    catalog.sql(query)
    assert sorted(hashed) == folders
    hashed.clear()
    pandas.read_sql_query(query, catalog.engine)
    assert sorted(hashed) == folders


@pytest.mark.parametrize(
    ("query", "most"),
    [
        ("FROM forms LIMIT 3", 3),
        ("SELECT form FROM tableaux WHERE n = 5 AND degree > 0 LIMIT 4 OFFSET 2", 3),
        ("FROM forms WHERE form = '44444' LIMIT 2", 25),
        ("SELECT count(*) FROM forms LIMIT 1", 25),
        ("SELECT form FROM forms ORDER BY form DESC LIMIT 1", 25),
        ("SELECT count(*) OVER () FROM forms LIMIT 1", 25),
        ("SELECT max(form) FROM forms GROUP BY sign ORDER BY ALL LIMIT 1", 25),
        ("SELECT count(*) FROM forms GROUP BY degree >= 0 LIMIT 1", 25),
        ("SELECT degree >= 0, count(*) FROM forms GROUP BY ALL LIMIT 1", 25),
    ],
)
def test_a_limit_stops_the_hashing_where_it_can(built5, plain, hashed, monkeypatch, query, most):
    monkeypatch.setattr(checked_views, "_BYTES_WORTH_A_TRIAL", 0)
    found = queries.open_catalog(built5).sql(query)
    assert [tuple(row.values()) for row in found.to_pylist()] == plain.execute(query).fetchall()
    assert len(hashed) == most


def three_ways_in(cli, folder):
    catalog = queries.open_catalog(folder)
    engine = catalog.engine

    def command(query):
        outcome = cli("sql --format jsonl --catalog", folder, query)
        if outcome.status == 1 and outcome.out == "":
            raise queries.CatalogError(outcome.err)
        return outcome.out

    return [
        command,
        lambda query: catalog.sql(query).to_pylist(),
        lambda query: pandas.read_sql_query(query, engine).to_dict(),
    ]


def flip_bits(cli, folder, n, trials):
    """Each way in gets each flip, and must name the file. Afterwards all answer as before."""
    query = f"SELECT sum(hash(form, type, tableau, sign))::VARCHAR AS h FROM forms WHERE n = {n}"
    ways, chance = three_ways_in(cli, folder), random.Random(n)
    before = [ask(query) for ask in ways]
    paths = sorted(folder.glob(f"forms/n={n}/*/*"))
    for _ in range(trials):
        [path] = chance.choices(paths, [path.stat().st_size for path in paths])
        whole = path.read_bytes()
        content = bytearray(whole)
        content[chance.randrange(len(content))] ^= 1 << chance.randrange(8)
        path.write_bytes(content)
        for ask in ways:
            with pytest.raises(queries.CatalogError, match=path.relative_to(folder).as_posix()):
                ask(query)
        path.write_bytes(whole)
    assert [ask(query) for ask in ways] == before


def test_flipped_bits(cli, built, tmp_path):
    flip_bits(cli, shutil.copytree(built, tmp_path / "copy"), 8, 10)


@pytest.mark.slow
@pytest.mark.parametrize("n", [8, 11])
def test_300_flipped_bits(cli, tmp_path, n):
    builder.build(n, tmp_path / "large")
    flip_bits(cli, tmp_path / "large", n, 300)


def test_an_open_connection_and_a_raw_one_check_each_query(small):
    engine, query = queries.open_catalog(small).engine, "SELECT count(*) FROM forms WHERE n = 5"
    with engine.connect() as connection:
        cursor = connection.connection.cursor()
        assert connection.scalar(sa.text(query)) == 120
        cursor.execute(query)
        assert cursor.fetchall() == [(120,)]
        flip_bit(small / FILE)
        with pytest.raises(queries.CatalogError, match=FILE):
            connection.scalar(sa.text(query))
        with pytest.raises(queries.CatalogError, match=FILE):
            cursor.execute(query)
        assert connection.scalar(sa.text(f"{query} AND degree = 3")) == 15


LIMITED = "SELECT form FROM forms WHERE n >= ? AND n <= 5 LIMIT 3"


@pytest.fixture
def raw(built5, monkeypatch):
    """A raw connection, on which a LIMIT stops the hashing as it does in a large catalog."""
    monkeypatch.setattr(checked_views, "_BYTES_WORTH_A_TRIAL", 0)
    connection = queries.open_catalog(built5).engine.raw_connection()
    yield connection
    connection.close()


@pytest.mark.parametrize(
    "ask",
    [
        lambda raw: raw.table("forms"),
        lambda raw: raw.view("tableaux"),
        lambda raw: raw.table_function("query_table", ["forms"]),
        lambda raw: raw.duplicate().execute("FROM forms"),
        lambda raw: raw.duplicate().execute(LIMITED, [5]),
        lambda raw: raw.executemany(LIMITED, [[5]]),
        lambda raw: raw.driver_connection.table("forms"),
    ],
)
def test_views_cut_for_a_limit_serve_no_other_query(raw, hashed, ask):
    assert len(raw.execute(LIMITED, [1]).fetchall()) == 3 and len(hashed) == 3
    with pytest.raises(duckdb.Error, match="Run the query with execute"):
        ask(raw).fetchall()


def test_a_relation_is_not_cut_short_by_a_later_limit(raw):
    everything = raw.sql("FROM forms")
    raw.execute(LIMITED, [1]).fetchall()
    with pytest.raises(duckdb.Error, match="Run the query with execute"):
        everything.fetchall()


def test_a_raw_connection_gives_whole_answers_after_a_limit(raw):
    assert len(raw.execute(LIMITED, [1]).execute("FROM forms").fetchall()) == 153
    for name in ("sql", "query", "from_query"):
        assert len(getattr(raw, name)("FROM forms LIMIT 3").fetchall()) == 3
        assert len(getattr(raw, name)("FROM forms").fetchall()) == 153
    raw.execute("CREATE VIEW backwards AS SELECT form FROM forms ORDER BY form DESC")
    assert raw.execute("FROM backwards LIMIT 1").fetchall() == [("44444",)]


@pytest.mark.parametrize("query", ["FROM forms LIMIT 3;\n", "; FROM forms LIMIT 3 -- it's"])
def test_a_limit_stops_the_hashing_in_the_engine(raw, hashed, query):
    assert len(raw.execute(query).fetchall()) == len(hashed) == 3


@pytest.mark.parametrize(
    "source",
    [
        f"'small/{FILE}'",
        f'read_parquet("small/{FILE}")',
        f"parquet_scan(['small/{FILE}'])",
        f"read_parquet('small/' || '{FILE}')",
        "'small/*/n=5/degree=4/*.parquet'",
        "read_parquet('small/forms/n=5')",
        "'link.parquet'",
    ],
)
def test_a_catalogs_file_read_by_its_path_gets_a_note(cli, small, tmp_path, source):
    (tmp_path / "link.parquet").symlink_to(small / FILE)
    query, catalog = f"SELECT count(*) FROM {source}", queries.open_catalog(small)
    outcome = cli("sql --catalog small", query)
    assert outcome.status == 0 and "not hashed" in outcome.err and "view forms" in outcome.err
    with pytest.warns(UserWarning, match="not hashed"):
        catalog.sql(query)
    with pytest.warns(UserWarning, match="not hashed"):
        pandas.read_sql_query(query, catalog.engine)


def test_a_path_as_a_parameter_gets_the_note_and_a_users_file_does_not(cli, small):
    with pytest.warns(UserWarning, match="not hashed"):
        queries.open_catalog(small).sql("SELECT ?, * FROM read_parquet(?)", [1, f"small/{FILE}"])
    cli("forms 3 --compute --output mine.parquet")
    outcome = cli("sql --catalog small", f"SELECT 'small/{FILE}' FROM 'mine.parquet'")
    assert (outcome.status, outcome.err) == (0, "")


def test_unchecked_hashes_nothing_and_says_so(cli, built5, hashed):
    outcome = cli("sql --unchecked --format json --catalog", built5, "FROM forms WHERE n = 3")
    assert len(outcome.json) == 6 and "not hashed" in outcome.err
    with pytest.warns(UserWarning, match="not hashed"):
        queries.open_catalog(built5).sql("FROM forms", unchecked=True)
    assert hashed == []


def test_long_hashing_shows_progress(cli, built5, monkeypatch):
    monkeypatch.setattr(files, "_BYTES_WORTH_THREADS", 0)
    assert cli("sql --catalog", built5, "FROM forms").err == ""
    monkeypatch.setattr(progress, "PATIENCE_SECONDS", 0)
    assert "Hashing: 100%" in cli("sql --catalog", built5, "FROM forms").err
