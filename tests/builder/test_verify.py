import shutil

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import builder
from tests.helpers import contents, flip_bit, rehash, rewrite

FILE = "forms/n=5/degree=4/part-00000.parquet"
DAMAGE = {
    "flip": (flip_bit, "changed"),
    "truncate": (lambda path: path.write_bytes(path.read_bytes()[:-9]), "changed"),
    "delete": (lambda path: path.unlink(), "missing"),
}


def details(folder, **options):
    return [problem.detail for problem in builder.verify(folder, **options).problems]


def test_a_whole_catalog_passes(cli, built10):
    outcome = cli("verify --deep --catalog", built10)
    assert outcome.status == 0 and "4,037,913 forms" in outcome.out
    assert cli("info --format json --catalog", built10).json["fingerprint"] in outcome.out
    assert cli("verify --format json --catalog", built10).json == []


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("path", [FILE, "classes/n=3/part-00000.parquet", "views.sql"])
def test_damage_is_named_and_build_repairs_it(cli, small, built5, path, damage):
    harm, kind = DAMAGE[damage]
    harm(small / path)
    outcome = cli("verify --catalog", small)
    assert (outcome.status, outcome.out) == (1, f"{kind}: {path}. Run `cvforms build 5`.\n")
    assert f"Repaired {path}" in cli("build 5 --catalog", small).err
    if path == "views.sql" and kind == "changed":  # which cannot be told from an edit
        shutil.rmtree(small / ".cvforms-kept")
    assert contents(small) == contents(built5)


@pytest.mark.parametrize("damage", DAMAGE)
def test_no_row_is_printed_from_a_damaged_file(cli, small, damage):
    DAMAGE[damage][0](small / FILE)
    cli("forms 5 --degree 4 --catalog", small).fails(1, FILE, "build 5")
    cli("sql 'FROM forms' --catalog", small).fails(1, FILE)
    assert cli("forms 5 --degree 3 --catalog", small).status == 0


def test_stray_files_are_named_and_kept(small):
    strays = [
        "forms/n=5/degree=4/copy.parquet",
        "forms/n=6/degree=0/part-00000.parquet",
        "notes.txt",
    ]
    for path in [*strays, ".git/HEAD", "forms/.DS_Store"]:
        (small / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(small / FILE, small / path)
    builder.build(5, small)
    problems = builder.verify(small).problems
    assert [(p.path, p.kind) for p in problems] == [(path, "stray") for path in strays]
    assert "build 6" in problems[1].cure


def test_the_footer_is_checked_without_deep(small):
    rewrite(small, FILE, list.pop)
    assert details(small) == ["it has 19 rows, not 20"]
    pq.write_table(pa.table({"form": range(20)}), small / FILE)
    rehash(small, FILE)
    assert "columns" in details(small)[0]
    (small / FILE).write_text("not Parquet")
    rehash(small, FILE)
    assert "cannot be read" in details(small)[0]


@pytest.mark.parametrize(
    ("folder", "words"),
    [
        ("shapes/n=3/dim=3", "`cvforms build 5 --shapes`"),
        ("shapes/n=6/dim=3", "`cvforms build 6 --shapes-to 6`"),
        ("forms/n=3", "Move it out"),
    ],
)
def test_a_stray_file_names_the_build_that_it_is_from(small, folder, words):
    (small / folder).mkdir(parents=True, exist_ok=True)
    shutil.copy(small / FILE, small / folder)
    [problem] = builder.verify(small).problems
    assert problem.kind == "stray" and words in problem.cure


def test_too_many_jobs_are_refused(cli, built5):
    cli("verify --jobs 1025 --catalog", built5).fails(2, "limit of 1024")
