"""The SQL for a slim catalog's type and tableau, against the oracle, for every N."""

import random
import re
import shutil
import subprocess
import sysconfig

import duckdb
import pytest
import sqlalchemy as sa

import builder
import queries
from catalog.text.entries import compact
from data_schema.layout import MAX_N
from data_schema.slim_view import with_type_and_tableau
from tests import oracle
from tests.helpers import ROOT, contents


def seeded_rows(max_n):
    """Rows of every N to this one. A word with few or many descents fills the counters."""
    chance, rows = random.Random(max_n), []
    for n in range(1, max_n + 1):
        rising = list(range(1, n + 1))
        words = [chance.sample(rising, n) for _ in range(100 if n == max_n else 5)]
        words += [w[k:] + w[:k] for w in (rising, rising[::-1]) for k in range(n)]
        for row in map(oracle.row_of, map(tuple, words)):
            rows.append(tuple(compact(row[name]) for name in ("form", "type", "tableau")))
    return rows


def query_for(rows, max_n):
    forms = f"SELECT length(form)::INTEGER AS n, form FROM unnest({[r[0] for r in rows]}) t(form)"
    return f"SELECT form, type, tableau FROM ({with_type_and_tableau(forms, max_n)})"


@pytest.mark.parametrize("max_n", range(1, MAX_N + 1))
def test_every_n_under_every_bound(max_n):
    rows = seeded_rows(max_n)
    with duckdb.connect() as connection:
        assert connection.execute(query_for(rows, max_n)).fetchall() == rows


def test_the_greatest_bound_in_the_shell():
    shell, rows = shutil.which("duckdb", path=sysconfig.get_path("scripts")), seeded_rows(MAX_N)
    printed = subprocess.check_output(
        [shell, "-bail", "-csv", "-noheader", "-c", query_for(rows, MAX_N)], text=True
    )
    assert printed.split() == [",".join(row) for row in rows]


@pytest.fixture(params=["format-2-slim", "format-3"])
def old(request, tmp_path):
    return shutil.copytree(ROOT / "tests/fixtures" / request.param, tmp_path / "old")


def test_an_old_catalog_gets_the_rows_of_its_own_views_without_lists(old):
    catalog, query = queries.open_catalog(old), "SELECT n, form, type, tableau FROM forms"
    with duckdb.connect() as plain:
        plain.execute(f"SET file_search_path = '{old}'; {(old / 'views.sql').read_text()}")
        assert catalog.sql("FROM forms") == plain.execute("FROM forms").to_arrow_table()
        expected = plain.execute(query).fetchall()
    with catalog.engine.connect() as connection:
        assert connection.execute(sa.text(query)).fetchall() == expected
        definition = "SELECT sql FROM duckdb_views() WHERE view_name = 'forms'"
        assert "type_of" not in connection.execute(sa.text(definition)).scalar_one()


def test_old_views_are_no_fault_and_no_edit(old):
    before, bound = contents(old), queries.open_catalog(old).info()["max_n"]
    assert b'type_of(form) AS "type"' in before["views.sql"]
    assert builder.verify(old).problems == ()
    builder.pack("old.zip", old)
    assert contents(old).items() >= before.items()
    report = builder.build(bound, shutil.copytree(old, "same"))
    assert (report.written, report.repaired, report.kept) == (0, (), ())
    assert "views.sql" in report.updated
    builder.pull("old.zip", "copy")
    assert builder.build(bound + 1, old).kept == ()
    for folder in ("same", "copy", old):
        assert builder.verify(folder) and b"AS packed" in contents(folder)["views.sql"]


def test_filters_reach_the_files(slim):
    query = "SELECT type, tableau FROM forms WHERE n = 8 AND degree = 16 AND class = '44321110'"
    with duckdb.connect() as plain:
        plain.execute(f"SET file_search_path = '{slim}'; {(slim / 'views.sql').read_text()}")
        [(_, plan)] = plain.execute(f"EXPLAIN (ANALYZE, FORMAT json) {query}").fetchall()
    assert '"Total Files Read": "1"' in plan and re.search('"Filters": .*class.*44321110', plan)
