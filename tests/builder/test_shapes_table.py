import shutil
import subprocess

import pyarrow.parquet as pq
import pytest

import builder
import queries
from builder import staging
from tests.helpers import COMMAND, ROOT, contents, edit_manifest, flip_bit, rewrite, wait_until

FILE = "shapes/n=4/dim=3/part-00000.parquet"


@pytest.fixture(scope="module")
def shaped(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shaped")
    builder.build(4, folder, shapes=True)
    return folder


@pytest.fixture
def copy(shaped, tmp_path):
    return shutil.copytree(shaped, tmp_path / "copy")


def test_every_stored_shape_is_chosen_again_by_the_audit_and_joins_to_forms(
    cli, shapes_chosen_once
):
    assert cli("build 7 --shapes --jobs 1").status == cli("verify --deep --jobs 1").status == 0
    catalog = queries.open_catalog()
    found = catalog.sql(
        """SELECT n, dim, count(*) // dim AS shapes, bool_and(forms.degree = part) AS agree
        FROM (SELECT n, dim, unnest(forms) AS form, unnest(degrees) AS part FROM shapes)
        JOIN forms USING (n, form) GROUP BY n, dim ORDER BY dim, n"""
    )
    assert found["shapes"].to_pylist() == [1, 2, 6, 24, 120, 720, 1, 4, 36, 576, 14400]
    assert all(found["agree"].to_pylist())
    assert catalog.info()["shapes"] == sum(found["shapes"].to_pylist())


def test_stored_and_computed_shapes_agree(shaped):
    for n, dim in [(1, 3), (3, 3), (4, 2), (4, 3), (3, 4), (5, 2)]:
        stored = queries.open_catalog(shaped).shapes(n, dim=dim)
        assert list(stored) == list(queries.Computed().shapes(n, dim=dim))


def test_the_lookup_reads_the_table_and_build_repairs_it(cli, copy, shaped):
    flip_bit(copy / FILE)
    cli("shapes 4 --catalog", copy).fails(1, FILE)
    assert cli("shapes 4 --compute --catalog", copy).status == 0
    assert f"changed: {FILE}" in cli("verify --catalog", copy).out
    builder.build(1, copy)
    assert contents(copy) == contents(shaped)


def test_deep_names_a_shape_that_is_not_the_chosen_one(copy):
    rewrite(copy, FILE, lambda rows: rows[40].update(forms=rows[41]["forms"]))
    [problem] = builder.verify(copy, deep=True).problems
    assert (problem.path, problem.detail) == (FILE, "row 40: wrong forms")


@pytest.mark.parametrize("steps", [[(4, False), (1, True)], [(2, True), (4, False)]])
def test_a_catalog_has_no_shapes_or_all_up_to_its_bound(shaped, tmp_path, steps):
    for max_n, shapes in steps:
        builder.build(max_n, tmp_path / "c", shapes=shapes)
    assert contents(tmp_path / "c") == contents(shaped)


def test_shapes_are_published_together(cli, monkeypatch, shaped, tmp_path):
    def fail_last(store, part, **kind):
        if part.path == FILE:
            raise KeyboardInterrupt
        return staging.build_part(store, part, **kind)

    builder.build(4)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(builder.building, "build_part", fail_last)
        builder.build(4, shapes=True)
    cli("sql 'FROM shapes'").fails(1, "not built", "--shapes")
    assert builder.verify() and builder.build(4, shapes=True).written == 2
    assert contents(tmp_path / "cvforms-data") == contents(shaped)


def test_a_manifest_with_only_some_shapes_is_refused(cli, copy):
    edit_manifest(copy, lambda manifest: manifest["resources"].pop())
    cli("info --catalog", copy).fails(1, "shapes/n=4/dim=3")


def test_pull_brings_shapes_and_computes_those_that_the_source_lacks(
    shaped, built, serve, tmp_path
):
    server = serve(shaped)
    builder.pull(server.url, tmp_path / "whole")
    builder.pull(server.url, tmp_path / "mixed", max_n=2)
    builder.pull(built, tmp_path / "mixed", max_n=4)
    assert contents(tmp_path / "whole") == contents(tmp_path / "mixed") == contents(shaped)
    remote = queries.open_catalog(server.url)
    assert remote.sql("FROM shapes WHERE n = 3 AND dim = 2").num_rows == 6
    assert list(remote.shapes(3)) == list(queries.Computed().shapes(3))


def test_a_killed_build_of_more_shapes_resumes_to_the_same_rows(tmp_path):
    """The fixture was built in one go, and by another number of workers."""
    line = [*COMMAND, "build", "6", "--slim", "--shapes-to", "6", "--jobs", "3"]
    receipts = tmp_path / "cvforms-data/.cvforms-staging/receipts"
    with subprocess.Popen(line, stderr=subprocess.DEVNULL) as process:
        wait_until(lambda: len(list(receipts.glob("shapes-n=6-dim=3-*.json"))) >= 2)
        process.kill()
    assert queries.open_catalog().info()["format_version"] == 2
    finished = len(list(receipts.glob("shapes-n=6-dim=3-*.json")))
    assert builder.build(6, shapes_to=6).written <= 60 - finished
    fixture = ROOT / "tests/fixtures/format-3"
    for path in fixture.glob("shapes/*/*/*"):
        ours = tmp_path / "cvforms-data" / path.relative_to(fixture)
        assert pq.ParquetFile(ours).read() == pq.ParquetFile(path).read()
    assert builder.verify() and queries.open_catalog().info()["shapes_to"] == 6


def test_shapes_to_within_the_old_reach_is_the_old_table(shaped, tmp_path):
    builder.build(4, tmp_path / "c", shapes_to=3)
    assert contents(tmp_path / "c") == contents(shaped)


def test_bounds_for_shapes_are_refused_at_once(cli, tmp_path):
    cli("build 9 --shapes-to 8").fails(2, "stop at N = 7", "shapes 8")
    cli("build 5 --shapes-to 6").fails(2, "Raise its bound to 6")
    cli("build 5 --shapes-to 0").fails(2, "1 or more")
    assert not (tmp_path / "cvforms-data").exists()
    assert "25,925,040 shapes" in cli("build 7 --shapes-to 7 --dry-run").out
