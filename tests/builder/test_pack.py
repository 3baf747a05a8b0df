"""Writing a catalog as one zip."""

import json
import os
import shutil
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest

import builder
from data_schema.layout import LOCK
from data_schema.runtime import progress
from tests.helpers import ROOT, contents, edit_manifest, flip_bit

FILE = "forms/n=5/degree=4/part-00000.parquet"
FORMAT_1 = ROOT / "tests/fixtures/format-1"


def unzipped(file):
    with zipfile.ZipFile(file) as archive:
        archive.extractall(folder := f"{file}.d")
    assert builder.verify(folder)
    return contents(folder)


def names(folder="."):
    return sorted(path.name for path in Path(folder).iterdir())


def published(folder):
    return {path: content for path, content in contents(folder).items() if path != LOCK}


def test_the_zip_is_the_catalog(cli, built5, monkeypatch):
    monkeypatch.setattr(progress, "PATIENCE_SECONDS", 0)
    outcome = cli("pack a.zip --format json --catalog", built5)
    assert "Packing: 100%" in outcome.err
    assert outcome.json == {
        "file": os.path.realpath("a.zip"),
        "bytes": Path("a.zip").stat().st_size,
        "max_n": 5,
        "fingerprint": builder.verify(built5).fingerprint,
    }
    assert unzipped("a.zip") == published(built5)
    with zipfile.ZipFile("a.zip") as archive:
        for entry in archive.infolist():
            stored = entry.compress_type == zipfile.ZIP_STORED
            assert stored == entry.filename.endswith(".parquet")
            assert entry.date_time == (1980, 1, 1, 0, 0, 0)
    assert cli("pack a.zip -o report.csv --catalog", built5).out == ""
    assert Path("report.csv").read_text().startswith("file,bytes,max_n,fingerprint\n")


@pytest.mark.parametrize("options", [{}, {"slim": True}, {"shapes": True}])
def test_a_lower_bound_gives_what_a_build_to_it_gives(options):
    builder.build(4, "four", **options)
    report = builder.build(3, "three", **options)
    assert builder.pack("a.zip", "four", max_n=3).fingerprint == report.fingerprint
    assert unzipped("a.zip") == published("three")
    assert builder.pull("a.zip", "copy").fingerprint == report.fingerprint


def test_format_1_stays_as_it_is():
    builder.pack("a.zip", FORMAT_1)
    assert unzipped("a.zip") == published(FORMAT_1)
    builder.pack("b.zip", FORMAT_1, max_n=2)
    files = unzipped("b.zip")
    assert json.loads(files["datapackage.json"])["format_version"] == 1
    assert ".gitattributes" not in files


def test_every_copy_gives_the_same_bytes(built5, small, serve):
    (small / "notes.txt").write_text("stray")
    (small / "README.md").write_bytes((built5 / "README.md").read_bytes().replace(b"\n", b"\r\n"))
    os.utime(small / FILE, (1e9, 1e9))
    server = serve(built5, fault=lambda path, first: "drop" if first and FILE in path else None)
    packed = [builder.pack(f"{k}.zip", s) for k, s in enumerate([built5, small, server.url])]
    assert len({Path(each.file).read_bytes() for each in packed}) == 1


def test_a_doi_is_kept_and_a_changed_document_is_made_anew(cli, small, built5):
    edit_manifest(small, lambda package: package.update(id="doi:10.0/x"))
    builder.pack("a.zip", small)
    assert b"doi:10.0/x" in unzipped("a.zip")["datapackage.json"]
    (small / "views.sql").write_text("changed")
    assert "views.sql is missing or changed" in cli("pack b.zip --catalog", small).err
    assert unzipped("b.zip") == published(built5)


def test_zip64(built5, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(zipfile, "ZIP64_LIMIT", 1000)
        builder.pack("a.zip", built5)
    assert b"PK\x06\x06" in Path("a.zip").read_bytes()[-200:]
    assert unzipped("a.zip") == published(built5)
    assert builder.pull("a.zip").max_n == 5


@pytest.mark.parametrize("damage", [flip_bit, Path.unlink])
def test_damage_leaves_the_old_file(cli, small, serve, damage):
    Path("a.zip").write_text("old")
    damage(small / FILE)
    cli("pack a.zip --catalog", small).fails(1, FILE, "build 5")
    cli("pack a.zip --catalog", serve(small).url).fails(1, FILE, "Nothing was packed")
    assert Path("a.zip").read_text() == "old"
    assert names() == ["a.zip", "small"]


def test_refusals(cli, small, monkeypatch):
    monkeypatch.setenv("CVFORMS_CATALOG", str(small))
    Path("link").symlink_to(small / "forms")
    Path("folder.zip").mkdir()
    cli("pack small/forms/n=1/a.zip").fails(2, "would change the catalog")
    cli("pack link/a.zip").fails(2, "would change the catalog")
    cli("pack a.tar").fails(2, ".zip")
    cli("pack folder.zip").fails(2, "folder")
    cli("pack s3://bucket/a.zip").fails(2, "URL")
    cli("pack nowhere/a.zip").fails(1, "Cannot write")
    cli("pack a.zip --max-n 6").fails(1, "stops at N = 5")
    cli("pack a.zip --max-n 0").fails(2, "1 or more")
    cli("pack a.zip --format json -o ./a.zip").fails(2, "report")
    cli("pack a.zip -o report.unknown").fails(2, "format")
    assert "stray" in cli("pack small/a.zip").err
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=1000))
    cli("pack a.zip").fails(1, "1.0 kB free")
    assert names() == ["folder.zip", "link", "small"]


@pytest.mark.parametrize("path", [FILE, "views.sql"])
def test_a_file_that_cannot_be_read_is_named(cli, built5, monkeypatch, path):
    def guarded(folder, name):
        if name == path:
            raise PermissionError("Permission denied")
        return folder.path(name).open("rb")

    monkeypatch.setattr("data_schema.stores.Folder.open", guarded)
    cli("pack a.zip --catalog", built5).fails(1, f"Cannot read {path}", "your access")
    assert names() == []
