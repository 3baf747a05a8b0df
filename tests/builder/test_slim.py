"""A slim catalog gives the rows of a full one."""

import random
import shutil
import subprocess
import sysconfig

import duckdb
import pyarrow.parquet as pq
import pytest

import builder
import queries
from builder import plan, staging
from catalog import InputError, mahonian_numbers
from data_schema.layout import Partition
from data_schema.stores import Folder
from queries.lookups import stored
from tests import oracle
from tests.helpers import contents, edit_manifest, flip_bit, rewrite

FILE = "forms/n=5/degree=4/part-00000.parquet"
VIEWS = ["degrees", "classes", "ribbons", "forms", "tableaux", "irreps"]


@pytest.fixture
def small_slim(tmp_path):
    builder.build(5, tmp_path / "slim", slim=True)
    return tmp_path / "slim"


def test_it_stores_the_form_alone_and_says_so(slim, built, cli):
    assert pq.read_schema(slim / FILE).names == ["class", "position", "form", "sign"]
    assert cli("info --format json --catalog", slim).json["slim"] is True
    assert cli("info --format json --catalog", built).json["slim"] is False
    assert "*slim*" in (slim / "README.md").read_text()
    assert "*slim*" not in (built / "README.md").read_text()


@pytest.mark.parametrize("by_arrays", [False, True])
def test_every_row_of_every_lookup(slim, built, cli, monkeypatch, by_arrays):
    monkeypatch.setattr(stored.Stored, "_ROWS_WORTH_ARRAYS", 0 if by_arrays else 10**9)
    lines = [f"forms {n} --format csv" for n in range(1, 9)]
    lines += ["forms 5 --reading 25314 --format json", "forms 4 --format sympy", "classes 8"]
    lines += ["forms 6 --columns tableau,type --reading 123456", "forms --type 41034211"]
    for line in lines:
        expected = cli(line, "--catalog", built)
        assert expected.status == 0 and cli(line, "--catalog", slim) == expected


@pytest.mark.parametrize("view", VIEWS)
def test_every_row_of_every_view(slim, built, view):
    ours, theirs = (queries.open_catalog(f).sql(f"FROM {view}") for f in (slim, built))
    assert ours.num_rows > 0 and ours == theirs


def test_views_sql_in_both_duckdbs_from_another_folder(slim, built):
    """The library is DuckDB 1.5, and the shell DuckDB 2."""
    shell = shutil.which("duckdb", path=sysconfig.get_path("scripts"))
    query = """SELECT md5(string_agg(f::VARCHAR || t.rows::VARCHAR, ' ' ORDER BY f.form)), count(*)
        FROM forms f JOIN tableaux t USING (tableau)
        UNION ALL SELECT form, position FROM forms_with_type('41034211')"""
    answers = []
    for folder in (slim, built):
        setup = f"SET file_search_path = '{folder}'; {(folder / 'views.sql').read_text()}"
        with duckdb.connect() as connection:
            rows = connection.execute(setup).execute(query).fetchall()
        answers.append([f"{text},{number}" for text, number in rows])
        printed = subprocess.check_output(
            [shell, "-bail", "-csv", "-noheader", "-c", setup + query]
        )
        answers.append(printed.decode().split())
    assert answers == [answers[0]] * 4
    assert answers[0][0].endswith(",46233") and answers[0][1] == "57754565,170"


def test_the_macros_that_convert(slim):
    wrong = queries.open_catalog(slim).sql(
        """FROM forms
        WHERE n <= 7 AND (form_of_type(type) <> form OR form_of_tableau(tableau) <> form)"""
    )
    assert wrong.num_rows == 0
    row = {k: oracle.text(v) for k, v in oracle.row_of(WORD).items() if isinstance(v, tuple)}
    [found] = (
        queries.open_catalog(slim)
        .sql(
            """SELECT type_of($form) AS type, tableau_of($form) AS tableau,
        class_of($form) AS class, form_of_type($type) AS form""",
            {"form": row["form"], "type": row["type"]},
        )
        .to_pylist()
    )
    assert found == row


WORD = (3, 15, 8, 1, 12, 14, 2, 9, 13, 4, 11, 5, 10, 7, 6)


@pytest.mark.parametrize("call", ["forms_with_type('41034211')", "forms_with_tableau('48531276')"])
def test_one_type_or_tableau_reads_one_file(slim, built, serve, call):
    for folder in (slim, built):
        server = serve(folder)
        found = queries.open_catalog(server.url).sql(f"SELECT form FROM {call}").to_pylist()
        assert (found, server.fetched()) == ([{"form": "57754565"}], ["forms/n=8/degree=16"])
        with duckdb.connect() as plain:
            plain.execute(
                f"SET file_search_path = '{folder}'; {(folder / 'views.sql').read_text()}"
            )
            assert (
                "Total Files Read: 1 "
                in plain.execute(f"EXPLAIN ANALYZE FROM {call}").fetchone()[1]
            )


@pytest.mark.parametrize("column", ["type", "tableau"])
def test_an_argument_with_the_name_of_a_column(built5, column):
    given = f"(SELECT {column} FROM forms WHERE n = 3)"
    found = queries.open_catalog(built5).sql(
        f"SELECT form FROM {given}, forms_with_{column}({column})"
    )
    assert sorted(found["form"].to_pylist()) == sorted(
        oracle.text(r["form"]) for r in oracle.forms(3)
    )


@pytest.mark.parametrize("call", ["type('01')", "type('202')", "tableau('113')", "tableau('24')"])
def test_what_is_no_type_or_tableau_finds_nothing(slim, call):
    assert queries.open_catalog(slim).sql(f"FROM forms_with_{call}").num_rows == 0


@pytest.mark.slow
def test_seeded_ranges_at_n_11(tmp_path):
    builder.build(11, tmp_path / "slim", slim=True)
    builder.build(11, tmp_path / "full")
    both, chance = (
        [queries.open_catalog(tmp_path / name) for name in ("slim", "full")],
        random.Random(11),
    )
    for _ in range(40):
        degree, limit = chance.randrange(56), chance.choice([50, 30_000])
        offset = chance.randrange(mahonian_numbers(11)[degree])
        ours, theirs = (c.forms(11, degree=degree, offset=offset, limit=limit) for c in both)
        assert ours.arrow() == theirs.arrow() and len(ours) > 0
        query = f"FROM forms WHERE n = 11 AND degree = {degree} AND position BETWEEN 500 AND 520"
        assert both[0].sql(query) == both[1].sql(query)


def test_it_keeps_its_kind_and_resumes_repairs_and_pulls(small_slim, slim, small, serve, cli):
    # A file of the other kind, which a killed build has left, must not be taken.
    [part] = plan.plan([Partition("forms", (6, 3))])
    staging.build_part(Folder(str(small_slim)), part, slim=False)
    flip_bit(small_slim / FILE)
    assert builder.build(8, small_slim).repaired == (FILE,)
    assert contents(small_slim) == contents(slim)
    builder.pull(serve(slim).url, "copy")
    assert contents("copy") == contents(slim)
    before = contents(small)
    with pytest.raises(InputError, match="slim or full throughout"):
        builder.build(6, small, slim=True)
    cli("pull", slim, "--catalog", small).fails(1, "is full", "is slim", "new folder")
    assert contents(small) == before
    assert builder.estimate(12, small_slim).size < builder.estimate(12, small).size / 7


def test_a_manifest_of_the_wrong_kind_is_refused(small, small_slim, cli):
    for folder, cure in ((small, '"slim" to false'), (small_slim, '"slim" to true')):
        edit_manifest(folder, lambda manifest: manifest.update(slim=not manifest["slim"]))
        for line in ("build 5 --catalog", "pack all.zip --catalog", f"pull --catalog {folder}-2"):
            outcome = cli(line, folder)
            assert outcome.status == 1 and cure in outcome.err


def test_a_wrong_size_alone_is_mended_with_the_same_fingerprint(small):
    edit_manifest(small, lambda manifest: manifest["resources"][0].update(bytes=7))
    report = builder.build(5, small)
    assert (len(report.repaired), report.changed) == (1, ())


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"form": "44422"}, "row 3 (form '44422')"),
        ({"form": "22334"}, "wrong form"),
        ({"form": "2é3"}, "row 3 "),
        ({"form": None}, "row 3 "),
        ({"sign": 0}, "wrong sign"),
        ({"class": "11110"}, "wrong class"),
    ],
)
def test_deep_names_a_wrong_row(small_slim, change, words):
    assert builder.verify(small_slim, deep=True)
    rewrite(small_slim, FILE, lambda rows: rows[3].update(change))
    assert words in builder.verify(small_slim, deep=True).problems[0].detail
