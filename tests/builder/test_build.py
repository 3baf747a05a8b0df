import shutil
from math import factorial

import pytest

import builder
from builder import plan, staging, workers
from data_schema.layout import partitions
from data_schema.stores import Folder
from tests.helpers import contents, edit_manifest


def test_the_plan_covers_each_partition_once_in_bounded_tasks():
    wanted = [partition for partition in partitions(13) if partition.n > 11]
    tasks = plan.plan(wanted)
    assert tasks == plan.plan(reversed(wanted))
    assert max(task.rows for task in tasks) == 2**24
    assert len({task.path for task in tasks}) == len(tasks) == plan.estimate_of(wanted).files
    covered = dict.fromkeys(wanted, 0)
    for task in sorted(tasks):
        assert task.start == covered[task.partition]
        covered[task.partition] += task.rows
    assert sum(rows for p, rows in covered.items() if p.table == "forms") == 14 * factorial(12)


def test_the_bytes_do_not_depend_on_the_jobs(built, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "_ROWS_WORTH_WORKERS", 0)
    builder.build(8, tmp_path / "three", jobs=3)
    assert contents(tmp_path / "three") == contents(built)


def test_a_higher_bound_only_adds_and_a_lower_removes_nothing(small, built):
    def stamps():
        return {path: path.stat().st_mtime_ns for path in small.rglob("*.parquet")}

    before = stamps()
    report = builder.build(8, small)
    assert before.items() <= stamps().items()
    assert report.written == len(stamps()) - len(before)
    assert contents(small) == contents(built)
    lower = builder.build(3, small)
    assert (lower.written, lower.max_n) == (0, 8)
    assert contents(small) == contents(built)


def test_an_n_with_a_short_file_is_not_published(small, built5, monkeypatch):
    from builder import writing

    whole = writing.row_groups
    monkeypatch.setattr(writing, "row_groups", lambda *task: (g.slice(1) for g in whole(*task)))
    with pytest.raises(AssertionError, match="formula"):
        builder.build(6, small)
    published = {k: v for k, v in contents(small).items() if not k.startswith(staging.STAGING)}
    assert published == contents(built5)


@pytest.mark.parametrize("name", ["thesis.tex", "README.md", "forms/tax.pdf", "datapackage.json"])
def test_other_peoples_folders_are_refused(cli, tmp_path, name):
    path = tmp_path / "theirs" / name
    path.parent.mkdir(parents=True)
    path.write_text("{}")
    cli("build 3 --catalog theirs").fails(1, name, "folder")
    assert contents(tmp_path / "theirs") == {name: b"{}"}


def test_a_file_is_no_folder(cli, tmp_path):
    (tmp_path / "file").write_text("mine")
    cli("build 3 --catalog file").fails(1, "folder")
    assert (tmp_path / "file").read_text() == "mine"


def test_dry_run_writes_nothing(cli, tmp_path, small):
    assert "522,956,313 forms" in cli("build 12 --dry-run").out
    assert " TB" in cli("build 16 --dry-run").out
    assert " 720 forms" in cli("build 6 --dry-run --catalog", small).out
    assert not (tmp_path / "cvforms-data").exists()


def test_limits_are_refused_at_once_with_the_estimate(cli, tmp_path, monkeypatch):
    cli("build 17").fails(2, "16", "355,687,428,096,000 forms", "TB")
    cli("build 99999999999").fails(2, "16")
    cli("build 0").fails(2, "1 or more")
    cli("build 3 --jobs 0").fails(2, "jobs")
    usage = shutil.disk_usage(tmp_path)._replace(free=10**9)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage)
    cli("build 13").fails(1, "6,749,977,113 forms", "1.0 GB free")
    assert not list(Folder(str(tmp_path)).listing())


def test_progress_goes_to_standard_error(cli, tmp_path):
    outcome = cli("build 4")
    assert (outcome.status, outcome.out) == (0, "")
    assert "Building: 100% of 94 rows" in outcome.err and "rows/s" in outcome.err
    assert (tmp_path / "cvforms-data/forms/n=4/degree=3/part-00000.parquet").exists()


def test_edited_documents_are_kept_when_they_are_replaced(cli, small):
    assert builder.build(6, small).kept == ()
    (small / "README.md").write_text("My notes")
    edit_manifest(small, lambda package: package.update(id="doi:10.0/mine"))
    before = {(small / name).read_bytes() for name in ("README.md", "datapackage.json")}
    outcome = cli("build 8 --catalog small")
    kept = contents(small / ".cvforms-kept")
    assert set(kept.values()) == before and all(name in outcome.err for name in kept)
    assert builder.verify(small)
