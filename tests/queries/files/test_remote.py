"""Lookups and SQL on a catalog at a URL."""

import pandas
import pytest

from catalog import InputError
from queries import open_catalog
from tests.helpers import flip_bit


def test_a_lookup_fetches_what_it_needs_once(look, serve, built, tmp_path):
    server, line = serve(built), "forms --class 44321110"
    expected = look(line).out
    assert look(line, "--catalog", server.url).out == expected
    assert server.fetched() == ["forms/n=8/degree=16"]
    assert look(line, "--catalog", server.url).out == expected
    assert look("info --catalog", server.url).status == 0
    assert server.fetched() == []
    flip_bit(next((tmp_path / "cache").rglob("*.parquet")))
    assert look(line, "--catalog", server.url).out == expected
    assert server.fetched() == ["forms/n=8/degree=16"]
    look("forms 9 --catalog", server.url).fails(1, "not built", "--compute")


def test_a_cache_that_cannot_be_written_is_named(cli, serve, built5, tmp_path):
    (tmp_path / "cache").write_text("a file")
    cli("forms 3 --catalog", serve(built5).url).fails(1, "cache", "CVFORMS_CACHE")


def test_a_damaged_remote_file_gives_no_row(cli, serve, small):
    flip_bit(small / "forms/n=5/degree=4/part-00000.parquet")
    cli("forms 5 --degree 4 --catalog", serve(small).url).fails(1, "hash")


@pytest.mark.parametrize(
    ("query", "folders"),
    [
        ("DESCRIBE forms", []),
        ("SELECT bracket('2233');", []),
        ("SELECT count(*) FROM forms WHERE n = 9", []),
        ("-- one\nFROM degrees WHERE n = 3; -- two", ["degrees/n=3"]),
        ("FROM tableaux WHERE n = 8 AND degree = 1 AND class > '0'", ["forms/n=8/degree=1"]),
        (
            "FROM forms WHERE n = 8 AND degree = degree_of('57754565') AND form = '57754565'",
            ["forms/n=8/degree=16"],
        ),
        (
            "SELECT count(*) FROM forms WHERE n IN (2, 8) AND (degree = 0 OR degree = 28)",
            ["forms/n=2/degree=0", "forms/n=8/degree=0", "forms/n=8/degree=28"],
        ),
        (
            "SELECT sum(height) FROM classes JOIN ribbons USING (n, class) WHERE n = 4",
            ["classes/n=4", "ribbons/n=4"],
        ),
        ("SELECT max(n), min(degree) FROM degrees", [f"degrees/n={n}" for n in range(1, 9)]),
        (
            "SELECT count(*) FROM classes WHERE class IS NULL",
            [f"classes/n={n}" for n in range(1, 9)],
        ),
    ],
)
def test_sql_fetches_the_partitions_in_its_plan(look, serve, built, query, folders):
    server = serve(built)
    assert look("sql --format json --catalog", server.url, "--", query).json == (
        look("sql --format json --", query).json
    )
    assert server.fetched() == folders


def test_sql_asks_before_a_large_fetch(cli, serve, built5, monkeypatch):
    monkeypatch.setattr("queries.files.FETCH_LIMIT", 5000)
    server, line = serve(built5), "sql 'SELECT count(*) AS c FROM forms' --format json --catalog"
    cli(line, server.url).fails(2, " kB", "--yes")
    assert server.fetched() == []
    assert cli(line, server.url, "--yes").json == cli(line, server.url).json == [{"c": 153}]


def test_python(serve, built5):
    url = serve(built5).url
    catalog = open_catalog(url, fetch_limit=5000)
    assert catalog.sql("FROM forms WHERE n = ? AND degree = ?", [5, 4]).num_rows == 20
    with pytest.raises(InputError, match="fetch_limit"):
        catalog.sql("FROM forms")
    assert len(pandas.read_sql("SELECT * FROM forms", open_catalog(url).engine)) == 153
