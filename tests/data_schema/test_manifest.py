import hashlib
import json
import pickle

import frictionless
import pytest

import builder
from data_schema import manifest
from data_schema.layout import partitions
from data_schema.tables import SHAPES
from tests.helpers import contents, edit_manifest


def test_it_lists_every_file_with_its_size_and_hash(built):
    package = json.loads((built / "datapackage.json").read_text())
    files = contents(built)
    for entry in package["resources"] + package["documents"]:
        content = files.pop(entry["path"])
        assert entry["bytes"] == len(content)
        assert entry["hash"] == "sha256:" + hashlib.sha256(content).hexdigest()
    assert set(files) == {"datapackage.json", ".cvforms.lock", ".gitattributes"}
    assert (package["format_version"], package["max_n"]) == (2, 8)
    assert package["licenses"][0]["name"] == "CC0-1.0"


def test_it_is_a_valid_data_package(built5):
    package = json.loads((built5 / "datapackage.json").read_text())
    assert frictionless.Package.validate_descriptor(package).valid
    package["resources"][0]["name"] = "Not A Name"
    assert not frictionless.Package.validate_descriptor(package).valid


def test_the_fingerprint_is_what_the_format_says(cli, built5):
    files = sorted(item for item in contents(built5).items() if item[0].endswith(".parquet"))
    listing = "".join(f"{hashlib.sha256(content).hexdigest()}  {path}\n" for path, content in files)
    assert hashlib.sha256(listing.encode()).hexdigest() in cli("info --catalog", built5).out


@pytest.mark.parametrize("command", ["info", "forms 3", "build 6"])
def test_a_newer_format_gets_a_clear_message(cli, small, command):
    edit_manifest(small, lambda package: package.update(format_version=4, resources="changed"))
    cli(f"{command} --catalog", small).fails(1, "format version 4", "Upgrade")


def resource(**changes):
    return lambda package: package["resources"][-1].update(changes)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (resource(path="../outside.parquet"), "outside the catalog"),
        (resource(path="/etc/outside.parquet"), "outside the catalog"),
        (resource(path="ribbons/n=5/../../../part-00000.parquet"), "outside the catalog"),
        (resource(path="ribbons/n=05/part-00000.parquet"), "outside the catalog"),
        (resource(path="ribbons/n=5/part-00001.parquet", name="renamed"), "numbered"),
        (resource(path=["a", "b"]), "'path'"),
        (resource(rows=15), "formula gives 16"),
        (resource(bytes="12"), "'bytes'"),
        (resource(bytes=0), "below 1"),
        (resource(hash="md5:00"), "SHA-256"),
        (lambda package: package["documents"][0].update(path="../README.md"), "outside"),
        (lambda package: package["resources"].pop(), "0 rows"),
        (lambda package: package["resources"].append(package["resources"][0]), "numbered"),
        (lambda package: package.update(max_n=6), "n=6"),
        (lambda package: package.update(max_n=4), "n=5"),
        (lambda package: package.update(max_n=10**9), "max_n"),
        (lambda package: package.clear(), "format_version"),
    ],
)
def test_a_malformed_manifest_is_refused(cli, small, change, words):
    edit_manifest(small, change)
    before = contents(small)
    cli("forms 3 --catalog", small).fails(1, words)
    cli("build 6 --catalog", small).fails(1, words)
    assert contents(small) == before


@pytest.mark.parametrize(
    "content", [b"", b"[]", b'{"format_version": 1', b"\xff\x00\xfe", b"[" * 9999]
)
def test_a_manifest_that_is_no_json_object_is_refused(cli, small, content):
    (small / "datapackage.json").write_bytes(content)
    cli("info --catalog", small).fails(1, "not a valid")


@pytest.mark.parametrize("rewritten", [None, "on one line", "backwards", "with a note"])
def test_a_large_manifest_is_read_in_parts_to_the_same_effect(small, monkeypatch, rewritten):
    changes = {
        "on one line": lambda package: None,
        "backwards": lambda package: package["resources"].reverse(),
        "with a note": lambda package: package["resources"][9].update(note="} [1] {"),
    }
    if rewritten:
        edit_manifest(small, changes[rewritten])
    content = (small / "datapackage.json").read_bytes()
    whole = manifest.Manifest.loads(content, "here")
    monkeypatch.setattr(manifest, "_LARGE_BYTES", 0)
    large = manifest.Manifest.loads(content, "here")
    for partition in partitions(6, [SHAPES]):
        if partition.n <= 5:
            assert large.parts(partition) == whole.parts(partition)
    assert all(large.record(part) == record for part, record in whole.files.items())
    assert ("files" in vars(large)) == (rewritten == "with a note")
    assert large.summary("here") == whole.summary("here")
    assert pickle.loads(pickle.dumps(large)).files == whole.files
    vars(large).pop("_listed", None)  # as in a pickle of release 1.2.0
    assert pickle.loads(pickle.dumps(large)).has(SHAPES) == whole.has(SHAPES)
    assert builder.build(6, small).max_n == 6 and builder.verify(small)


def test_a_fault_in_a_large_manifest_is_found_where_it_matters(small, monkeypatch, cli):
    monkeypatch.setattr(manifest, "_LARGE_BYTES", 0)
    path = "forms/n=5/degree=4/part-00000.parquet"
    edit_manifest(small, lambda m: [r.update(rows=19) for r in m["resources"] if r["path"] == path])
    assert cli("forms 4 --catalog small").status == 0
    for line in ("forms 5 --degree 4", "sql 'FROM forms WHERE n = 5'", "verify"):
        cli(line, "--catalog", small).fails(1, "19 rows")
