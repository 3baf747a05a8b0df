"""`verify --deep` finds wrong rows in files whose hashes are right."""

import shutil

import pyarrow.parquet as pq
import pytest

import builder
from builder.audit import audit
from builder.staging import build_part, staged_path
from data_schema.layout import Part, Partition
from data_schema.stores import Folder
from tests.helpers import contents, rehash, rewrite

FILE = "forms/n=5/degree=4/part-00000.parquet"


def details(folder, **options):
    return [problem.detail for problem in builder.verify(folder, **options).problems]


@pytest.mark.parametrize(
    ("column", "value", "words"),
    [
        ("class", "11110", "wrong class"),
        ("class", "2110", "wrong class"),
        ("class", None, "wrong class"),
        ("position", 9, "does not follow"),
        ("position", None, "does not follow"),
        ("form", "43322", "wrong form"),
        ("form", "", "wrong form"),
        ("type", "00112", "wrong type"),
        ("type", "2110é", "wrong type"),
        ("tableau", "12344", "no permutation"),
        ("tableau", "01234", "no permutation"),
        ("tableau", None, "no permutation"),
        ("tableau", "12345", "another degree"),
        ("sign", 0, "wrong sign"),
    ],
)
def test_deep_names_a_wrong_row_in_a_correctly_hashed_file(small, built5, column, value, words):
    rewrite(small, FILE, lambda rows: rows[3].update({column: value}))
    assert builder.verify(small)
    problem = builder.verify(small, deep=True).problems[0]
    assert (problem.path, problem.kind) == (FILE, "wrong")
    assert problem.detail.startswith("row 3 ") and words in problem.detail
    (small / FILE).unlink()  # the cure
    builder.build(5, small)
    assert contents(small) == contents(built5)


def swap_keeping_positions(rows):
    rows[1], rows[2] = rows[2] | {"position": 1}, rows[1] | {"position": 2}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (swap_keeping_positions, "row 2 "),
        (lambda rows: rows.__setitem__(2, rows[1] | {"position": 2}), "row 2 "),
        (lambda rows: rows.sort(key=lambda row: row["class"]), "does not follow"),
        (
            lambda rows: [r.update(position=r["position"] + 1) for r in rows[:16]],
            "position 1, not 0",
        ),
        (lambda rows: [r.update(sign=-r["sign"]) for r in rows], "10 more rows"),
    ],
)
def test_deep_checks_order_and_uniqueness(small, change, words):
    rewrite(small, FILE, change)
    assert words in " ".join(details(small, deep=True))


def test_deep_checks_the_joint_between_files(tmp_path, monkeypatch):
    monkeypatch.setattr("data_schema.layout.FILE_ROWS", 5)
    builder.build(5, tmp_path / "cut")
    assert builder.verify(tmp_path / "cut", deep=True)
    second = FILE.replace("00000", "00001")
    shutil.copy(tmp_path / "cut" / FILE, tmp_path / "cut" / second)
    rehash(tmp_path / "cut", second)
    assert "file before" in details(tmp_path / "cut", deep=True)[0]


@pytest.mark.parametrize("table", ["degrees", "classes", "ribbons", "irreps"])
def test_deep_checks_every_column_of_the_small_tables(small, built5, table):
    path = f"{table}/n=5/part-00000.parquet"
    for column in pq.read_schema(small / path).names:
        shutil.copy(built5 / path, small / path)
        rewrite(small, path, lambda rows, c=column: rows[0].update({c: rows[3][c] * 2 or [9]}))
        assert details(small, deep=True) == [f"row 0: wrong {column}"]


@pytest.mark.parametrize(
    ("n", "degree", "start"), [(13, 39, 10**8), (16, 60, 10**11), (16, 119, 0)]
)
def test_the_audit_and_the_enumerator_agree_up_to_the_limit(tmp_path, n, degree, start):
    partition = Partition("forms", (n, degree))
    part = Part(partition, 0, start, min(70_000, partition.rows))
    build_part(Folder(str(tmp_path)), part)
    finding = audit(Folder(str(tmp_path / staged_path(""))), True, part)
    assert finding.faults == [] and finding.first != finding.last
