"""The front matter of a catalog's README, by which Hugging Face shows one table at a time."""

import json
import shutil

import pytest
import yaml

import builder
from tests.helpers import ROOT, contents

ALWAYS = {"degrees", "classes", "ribbons", "forms"}


def check_front_matter(folder, tables):
    before, text, _ = (folder / "README.md").read_text().split("---\n", 2)
    card, package = yaml.safe_load(text), json.loads((folder / "datapackage.json").read_text())
    assert before == "" and card["license"] == package["licenses"][0]["name"].lower()
    assert sorted(config["config_name"] for config in card["configs"]) == sorted(tables)
    assert [config["config_name"] for config in card["configs"] if "default" in config] == ["forms"]
    paths = [resource["path"] for resource in package["resources"]]
    for config in card["configs"]:
        listed = {folder / path for path in paths if path.split("/")[0] == config["config_name"]}
        assert set(folder.glob(config["data_files"])) == listed


@pytest.mark.parametrize(
    ("options", "more"),
    [({}, {"irreps"}), ({"slim": True}, {"irreps"}), ({"shapes": True}, {"irreps", "shapes"})],
)
def test_each_table_has_a_config_that_matches_its_files(tmp_path, options, more):
    folder = tmp_path / "new"
    builder.build(3, folder, **options)
    (folder / "forms/n=3/degree=1/._part-00000.parquet").write_text("left by a file manager")
    check_front_matter(folder, ALWAYS | more)


@pytest.mark.parametrize(("name", "more"), [("format-1", set()), ("format-2-full", {"irreps"})])
def test_a_released_catalog_gets_it_from_any_build(tmp_path, name, more):
    folder = shutil.copytree(ROOT / "tests/fixtures" / name, tmp_path / "old")
    before = contents(folder)
    max_n = json.loads(before["datapackage.json"])["max_n"]
    assert builder.verify(folder) and contents(folder) == before
    report, after = builder.build(max_n, folder), contents(folder)
    assert (report.written, set(report.updated)) == (0, {"README.md", "index.html", "views.sql"})
    changed = {path for path in before if after[path] != before[path]}
    assert changed == {*report.updated, "datapackage.json"}
    check_front_matter(folder, ALWAYS | more | {"shapes"})
    builder.build(max_n + 1, folder)
    check_front_matter(folder, ALWAYS | more | {"shapes"})
