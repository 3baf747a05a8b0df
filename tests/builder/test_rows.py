"""Every stored row against the brute-force oracle."""

import json
import random

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import builder
from builder import writing
from builder.audit.irreps import derived_irreps
from catalog import rank
from catalog.listing import form_arrays
from data_schema.layout import Part, Partition
from data_schema.tables import IRREPS
from tests import oracle

CODES = {"class", "form", "type", "tableau", "sorted_form", "complement_class"}


def stored(folder, table, n):
    """A table's rows as plain pyarrow reads them, with the keys from the paths."""
    rows = []
    for resource in json.loads((folder / "datapackage.json").read_text())["resources"]:
        if resource["path"].startswith(f"{table}/n={n}/"):
            keys = dict(piece.split("=") for piece in resource["path"].split("/")[1:-1])
            found = pq.ParquetFile(
                folder / resource["path"], page_checksum_verification=True
            ).read()
            assert not set(keys) & set(found.column_names)
            rows += [{k: int(v) for k, v in keys.items()} | row for row in found.to_pylist()]
    return rows


def as_stored(rows, names):
    def spell(name, value):
        if name in CODES:
            return oracle.text(value)
        return list(value) if isinstance(value, tuple) else value

    return [{name: spell(name, row[name]) for name in names.split()} for row in rows]


FORMS = "n degree class position form type tableau sign"


@pytest.mark.parametrize("n", range(1, 9))
def test_every_stored_row(built, n):
    assert stored(built, "forms", n) == as_stored(oracle.forms(n), FORMS)
    assert stored(built, "degrees", n) == oracle.degrees(n)
    assert stored(built, "classes", n) == as_stored(
        oracle.classes(n),
        "n degree class sorted_form leading_row_block row_block_count form_count complement_class",
    )
    assert stored(built, "ribbons", n) == as_stored(
        oracle.classes(n),
        "n degree class height width composition descents outer_shape inner_shape excess_partition",
    )


@pytest.mark.parametrize(("task", "group", "share"), [(97, 41, 300), (250, 7, 2), (300, 300, 9)])
def test_tasks_and_row_groups_that_cut_through_classes(tmp_path, monkeypatch, task, group, share):
    monkeypatch.setattr("data_schema.layout.FILE_ROWS", task)
    monkeypatch.setattr(writing, "GROUP_ROWS", group)
    monkeypatch.setattr(form_arrays, "_FORMS_PER_BEGINNING", share)
    builder.build(7, tmp_path / "cut")
    second = pq.ParquetFile(tmp_path / "cut/forms/n=7/degree=10/part-00001.parquet").read()
    assert second["position"][0].as_py() > 0
    assert stored(tmp_path / "cut", "forms", 7) == as_stored(oracle.forms(7), FORMS)


@pytest.mark.parametrize("n", range(9, 17))
def test_stretches_of_every_larger_n(n):
    chance = random.Random(n)
    top = n * (n - 1) // 2
    for degree in (4, top // 2, chance.randrange(5, top - 4), top - 4):
        partition = Partition("forms", (n, degree))
        part = Part(partition, 0, chance.randrange(partition.rows - 200), 200)
        rows = pa.Table.from_batches(writing.row_groups(part)).to_pylist()
        assert len({row["form"] for row in rows}) == 200
        for row in rows:
            word = [int(character, 36) for character in row["tableau"]]
            true = oracle.row_of(word) | {"position": rank(word)}
            assert true["degree"] == degree
            assert row.pop("tableau") and [row] == as_stored(
                [true], "class position form type sign"
            )


@pytest.mark.parametrize("n", range(1, 9))
def test_the_irreps_against_listed_young_tableaux(built, n):
    assert stored(built, "irreps", n) == as_stored(
        oracle.irreps(n), "n degree class irrep multiplicity dimension"
    )


@pytest.mark.parametrize(
    "n", [*range(9, 14), *(pytest.param(n, marks=pytest.mark.slow) for n in (14, 15, 16))]
)
def test_the_declared_number_of_irreps_by_both_methods(n):
    assert sum(1 for _ in IRREPS.rows(n)) == sum(1 for _ in derived_irreps(n)) == IRREPS.count(n)
