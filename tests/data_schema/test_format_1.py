"""The fixture was built by the first release. Never build it again: it must open as it is."""

import hashlib
import json
import shutil

import pyarrow.parquet as pq
import pytest

import builder
import queries
from tests import oracle
from tests.helpers import ROOT

FINGERPRINT = "96269e24854aa6ed0250fccc968231a5bd270a8454e98006959e2a4126552703"


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(ROOT / "tests/fixtures/format-1", tmp_path / "old")


def test_it_verifies_and_answers(old):
    assert builder.verify(old, deep=True).problems == ()
    catalog = queries.open_catalog(old)
    assert (catalog.info()["format_version"], catalog.info()["fingerprint"]) == (1, FINGERPRINT)
    assert list(catalog.forms(3)) == oracle.forms(3)
    for lookup in ("degrees", "classes", "shapes"):
        assert list(getattr(catalog, lookup)(3)) == list(getattr(queries.Computed(), lookup)(3))
    assert catalog.sql("FROM tableaux JOIN ribbons USING (n, class)").num_rows == 9


def test_it_can_be_pulled_and_extended(old, serve):
    assert builder.pull(serve(old).url, "copy").fingerprint == FINGERPRINT
    assert builder.build(4, old).repaired == ()
    assert builder.verify(old, deep=True)


def test_a_reader_needs_only_the_page_on_the_format(old):
    resources = json.loads((old / "datapackage.json").read_text())["resources"]
    paths = sorted(resource["path"] for resource in resources)
    lines = [f"{hashlib.sha256((old / path).read_bytes()).hexdigest()}  {path}\n" for path in paths]
    assert hashlib.sha256("".join(lines).encode()).hexdigest() == FINGERPRINT
    files = (pq.ParquetFile(old / path) for path in paths if path.startswith("forms/n=3/"))
    forms = [form for file in files for form in file.read()["form"].to_pylist()]
    assert forms == [oracle.text(row["form"]) for row in oracle.forms(3)]
