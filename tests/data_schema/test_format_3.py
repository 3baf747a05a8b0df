"""Release 1.2.0 built this fixture. Never build it again: it must open as it is."""

import json
import shutil

import pyarrow.parquet as pq
import pytest

import builder
import queries
from data_schema import manifest
from tests.helpers import ROOT, contents, edit_manifest, flip_bit

FIXTURE = ROOT / "tests/fixtures/format-3"
FINGERPRINT = "225367a9e4671560edceb4fa20d2ac1c1cd8b13c1fa0ed0b247524182c3f8384"
DEGREE_8 = "shapes/n=6/dim=3/part-00001.parquet"


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(FIXTURE, tmp_path / "old")


def facts(folder):
    info = queries.open_catalog(folder).info()
    return info["format_version"], info["max_n"], info["shapes_to"]


def test_it_verifies(old):
    found = builder.verify(old, deep=True)
    assert (found.problems, found.fingerprint, facts(old)) == ((), FINGERPRINT, (3, 6, 6))


@pytest.mark.parametrize("large", [False, True])
def test_lookups_give_the_computed_shapes(old, large, monkeypatch):
    if large:
        monkeypatch.setattr(manifest, "_LARGE_BYTES", 0)
    stored, computed = queries.open_catalog(old), queries.Computed()
    for filters in (
        {"limit": 100},
        {"degrees": "3,4,4", "offset": 7, "limit": 9},
        {"degree": "8,40-45", "offset": 70},
        {"offset": 300_000, "limit": 30},
        {"dim": 2, "degree": 12},
    ):
        assert list(stored.shapes(6, **filters)) == list(computed.shapes(6, **filters)) != []


@pytest.mark.parametrize("format_name", ["table", "csv", "json", "jsonl", "parquet"])
def test_many_shapes_come_out_as_few_do(old, cli, format_name, monkeypatch, tmp_path):
    line = f"shapes 6 --degree 13-14 --offset 11 --format {format_name} --output out"
    found = []
    for least, source in ((10**9, "--compute"), (0, "--compute"), (0, f"--catalog {old}")):
        monkeypatch.setattr("queries.shapes.default._SHAPES_WORTH_SLABS", least)
        assert cli(f"{line} {source}").status == 0
        out = tmp_path / "out"
        found.append(pq.read_table(out) if format_name == "parquet" else out.read_bytes())
    assert found[0] == found[1] == found[2] and len(found[0]) > 10_000


def test_a_lookup_reads_only_the_files_of_its_degrees(old, cli):
    flip_bit(old / DEGREE_8)
    assert cli("shapes 6 --degree 7,9 --catalog", old).status == 0
    cli("shapes 6 --degree 8 --catalog", old).fails(1, DEGREE_8)
    cli("sql 'SELECT max(forms) FROM shapes WHERE n = 6' --catalog", old).fails(1, DEGREE_8)
    assert builder.build(1, old).repaired == (DEGREE_8,) and builder.verify(old)


def test_sql_has_every_shape(old):
    query = "SELECT dim, count(DISTINCT forms) AS k FROM shapes WHERE n = 6 GROUP BY 1 ORDER BY 1"
    assert queries.open_catalog(old).sql(query)["k"].to_pylist() == [720, 518_400]


def test_it_keeps_its_shapes_and_has_format_2_without_them(old):
    builder.pack("whole.zip", old)
    assert builder.pull("whole.zip", "copy").fingerprint == FINGERPRINT
    builder.build(7, "copy")
    assert facts("copy") == (3, 7, 6)
    builder.pack("five.zip", old, max_n=5)
    builder.pull("five.zip", "packed")
    builder.pull(old, "pulled", max_n=5)
    assert facts("packed") == facts("pulled") == (2, 5, 5)
    assert "shapes_to" not in json.loads(contents("packed")["datapackage.json"])
    assert builder.pull(old, "pulled").fingerprint == FINGERPRINT


@pytest.mark.parametrize(
    "change",
    [{"shapes_to": 5}, {"shapes_to": 7}, {"format_version": 2}, {"shapes_to": None}],
    ids=str,
)
def test_a_manifest_that_misstates_its_shapes_is_refused(old, cli, change):
    edit_manifest(old, lambda package: package.update(change))
    cli("info --catalog", old).fails(1, "not a valid cvforms manifest")


def test_format_1_must_be_upgraded_first(cli):
    shutil.copytree(ROOT / "tests/fixtures/format-1", "cvforms-data")
    cli("build 6 --shapes-to 6").fails(2, "--upgrade")
    assert "518,400 shapes" in cli("build 6 --shapes-to 6 --upgrade --dry-run").out
