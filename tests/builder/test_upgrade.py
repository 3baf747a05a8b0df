"""An older catalog keeps its data and its format until it is upgraded, but gets new documents."""

import json
import shutil
from itertools import count
from pathlib import Path

import pytest

import builder
import queries
from builder import staging
from builder.site import documents
from tests.data_schema.test_format_1 import FINGERPRINT
from tests.helpers import ROOT, contents, flip_bit, rehash, rewrite

FIXTURE = ROOT / "tests/fixtures/format-1"
FILE = "forms/n=3/degree=1/part-00000.parquet"


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(FIXTURE, tmp_path / "old")


def data_files(folder):
    return {path: content for path, content in contents(folder).items() if ".parquet" in path}


def test_a_repair_keeps_the_format_and_the_fingerprint(old):
    for path in list(old.rglob("*.parquet"))[1:]:
        path.unlink()
    [intact] = old.rglob("*.parquet")
    report = builder.build(3, old)
    assert intact.exists() and len(report.repaired) == 21
    assert (report.fingerprint, report.changed) == (FINGERPRINT, ())
    assert queries.open_catalog(old).info()["format_version"] == 1
    assert not (old / "irreps").exists()


def test_a_repair_keeps_it_under_another_version_of_pyarrow(old):
    for path in old.rglob("*.parquet"):
        writer = b"parquet-cpp-arrow version 9.0.0"
        path.write_bytes(staging._with_writer(path.read_bytes(), bytes([len(writer)]) + writer))
        rehash(old, path.relative_to(old).as_posix())
    before = builder.verify(old, deep=True)
    flip_bit(old / FILE)
    assert before and builder.build(3, old).fingerprint == before.fingerprint != FINGERPRINT


def test_a_repair_that_cannot_keep_it_says_so(old, cli):
    rewrite(old, FILE, lambda rows: None)
    (old / FILE).unlink()
    assert "fingerprint has changed" in cli("build 3 --catalog old").err


def test_extending_and_pulling_keep_the_format(old, built5, shapes_chosen_once):
    builder.build(4, old)
    builder.pull(built5, old)
    assert queries.open_catalog(old).info()["format_version"] == 1
    assert builder.verify(old, deep=True) and not (old / "irreps").exists()
    builder.build(1, "new")
    builder.pull(old, "new")
    assert queries.open_catalog("new").sql("FROM irreps WHERE n = 5").num_rows == 26


def test_the_upgrade_adds_irreps_and_rewrites_nothing(old, cli):
    cli("sql 'FROM irreps' --catalog old").fails(1, "--upgrade")
    assert "3 files" in cli("build --upgrade --dry-run --catalog old").out
    stamps = {path: path.stat().st_mtime_ns for path in old.rglob("*.parquet")}
    assert "Wrote 3 files" in cli("build --upgrade --catalog old").err
    assert stamps == {path: path.stat().st_mtime_ns for path in stamps}
    opened = queries.open_catalog(old)
    assert (opened.info()["format_version"], opened.sql("FROM irreps").num_rows) == (2, 7)
    assert builder.verify(old, deep=True) and not (old / ".cvforms-kept").exists()
    assert "Nothing to add" in cli("build --upgrade --catalog old").err
    cli("build --catalog old").fails(2, "MAX_N")


def test_an_upgrade_that_is_stopped_at_each_rename(tmp_path, monkeypatch):
    builder.build(3, shutil.copytree(FIXTURE, "whole"), upgrade=True)
    rename = Path.replace
    for stop in count():
        folder, calls = shutil.copytree(FIXTURE, tmp_path / str(stop)), count()

        def renaming(*arguments, stop=stop, calls=calls):
            if next(calls) == stop:
                raise KeyboardInterrupt
            rename(*arguments)

        with monkeypatch.context() as patch:
            patch.setattr(Path, "replace", renaming)
            try:
                builder.build(3, folder, upgrade=True)
                break
            except KeyboardInterrupt:
                pass
        assert queries.open_catalog(folder).info()["fingerprint"] == FINGERPRINT
        assert len(list(queries.open_catalog(folder).forms(3))) == 6
        strays = [p.cure for p in builder.verify(folder).problems if p.kind == "stray"]
        assert all("--upgrade" in cure for cure in strays)
        builder.build(3, folder, upgrade=True)
        assert contents(folder) == contents("whole")
    assert stop > 15 and data_files(FIXTURE).items() <= data_files("whole").items()


@pytest.mark.parametrize("name", ["format-1", "format-2-full", "format-2-slim", "format-3"])
def test_a_build_updates_the_documents_and_nothing_else(name, cli, monkeypatch):
    views_sql = documents.views_sql
    monkeypatch.setattr(documents, "views_sql", lambda manifest: views_sql(manifest) + "-- new\n")
    old = shutil.copytree(FIXTURE.with_name(name), Path("old"))
    before, facts = contents(old), cli("info --format json --catalog old").json
    for line in ("verify", "info", "pack old.zip", "verify --format json"):
        outcome = cli(line, "--catalog", old)
        assert outcome.status == 0 and "Outdated" in outcome.err and "views.sql" in outcome.err
    assert contents(old) == before

    said = cli("build 1 --catalog old").err
    assert "Brought up to date" in said and "Nothing to add" not in said and "Repaired" not in said
    assert (old / "views.sql").read_text("utf-8").endswith("-- new\n")
    assert cli("info --format json --catalog old").json == facts
    manifests = [json.loads(files["datapackage.json"]) for files in (before, contents(old))]
    assert manifests[0] | {"documents": []} == manifests[1] | {"documents": []}
    assert cli("verify --catalog old").err == cli("info --catalog old").err == ""
    assert "Nothing to add" in cli("build 1 --catalog old").err
    assert not (old / ".cvforms-kept").exists()


def test_the_commands_say_how_far_the_shapes_go_and_what_is_proved(cli):
    assert "shapes" not in cli("build 1").err.rpartition("whole")[2]
    assert "shapes" not in cli("verify --deep").err
    assert "Its shapes go to N = 1." in cli("build 1 --shapes").err
    assert "Its shapes go to N = 3." in cli("build 3 --shapes-to 2").err
    assert "All 50 shapes are proved a basis, and the one that" in cli("verify --deep").err
    assert "shapes" not in cli("verify").err
    cli("build 3 --shapes-to 6").fails(2, "stop at N = 3")
