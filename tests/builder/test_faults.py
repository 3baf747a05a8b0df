"""Each fault leaves what was published whole and no process behind, and the next build resumes."""

import ctypes
import errno
import os
import resource
import shutil
import signal
import subprocess
from itertools import count
from pathlib import Path

import psutil
import pytest

import builder
from builder.staging import staged_path
from data_schema import manifest
from data_schema.layout import MANIFEST, STAGING
from data_schema.stores import Folder
from queries import open_catalog
from tests.data_schema.test_format_3 import FINGERPRINT, FIXTURE
from tests.helpers import COMMAND, contents, edit_manifest, flip_bit, process, rehash, wait_until


@pytest.fixture
def midway(tmp_path):
    """A build of N = 10 and its workers, frozen with some files of N = 10 finished."""
    command = [*COMMAND, "build", "10", "--jobs", "2"]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as build:
        try:
            receipts = tmp_path / "cvforms-data" / STAGING / "receipts"
            wait_until(lambda: len(list(receipts.glob("forms-n=10-*"))) >= 4)
            # From Python 3.14 on, a pool of threads starts a process that tracks its semaphores.
            children = psutil.Process(build.pid).children(recursive=True)
            workers = [c for c in children if "resource_tracker" not in " ".join(c.cmdline())]
            for worker in workers:
                worker.suspend()
            assert len(workers) == 2
            yield build, workers, receipts
        finally:
            build.kill()
            thaw(workers)


def thaw(workers):
    for worker in workers:
        if alive(worker):
            worker.resume()


def alive(worker):
    try:
        return worker.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("fault", ["kill", "interrupt", "dead worker"])
def test_a_build_resumes_to_the_same_bytes(midway, tmp_path, built10, fault):
    build, workers, receipts = midway
    folder = tmp_path / "cvforms-data"
    wait_until(lambda: open_catalog(folder).max_n == 9)
    if fault == "kill":
        build.kill()
        thaw(workers)
    elif fault == "interrupt":
        os.killpg(build.pid, signal.SIGINT)
    else:
        workers[0].kill()
    _, messages = build.communicate(timeout=60)
    assert build.returncode == {"kill": -9, "interrupt": 130, "dead worker": 1}[fault]
    assert "Traceback" not in messages and ("worker" in messages) == (fault == "dead worker")
    wait_until(lambda: not any(map(alive, workers)), 10)

    assert builder.verify(folder) and not (folder / "forms/n=10").exists()
    finished = [r.stem.replace("-", "/", 3) for r in receipts.glob("forms-n=10-*")]
    stamps = [(folder / staged_path(path)).stat().st_mtime_ns for path in finished]
    assert 0 < builder.build(10, folder).written <= 50 - len(finished)
    assert [(folder / path).stat().st_mtime_ns for path in finished] == stamps
    assert contents(folder) == contents(built10)


def test_readers_go_on_and_a_second_builder_is_told(midway, cli, built10, tmp_path):
    build, workers, _ = midway
    wait_until(lambda: open_catalog().max_n == 9)
    early = open_catalog()
    cli("build 10").fails(1, "Another build")
    assert cli("sql 'SELECT max(n) AS n FROM forms' --format json").json == [{"n": 9}]
    cli("forms 10").fails(1, "not built")
    thaw(workers)
    while build.poll() is None:
        assert len(list(open_catalog().forms(class_="44321110"))) == 315
    assert len(list(early.forms(9, degree=3))) == 111
    assert contents(tmp_path / "cvforms-data") == contents(built10)


def test_a_stop_at_each_rename_is_safe(tmp_path, monkeypatch, cli):
    builder.build(2, "start")
    builder.build(3, "whole")
    move = Path.replace
    for stop in count():
        folder, calls = shutil.copytree("start", tmp_path / str(stop)), count()

        def moving(*arguments, stop=stop, calls=calls):
            if next(calls) == stop:
                raise KeyboardInterrupt
            move(*arguments)

        with monkeypatch.context() as patch:
            patch.setattr(Path, "replace", moving)
            try:
                builder.build(3, folder)
                break
            except KeyboardInterrupt:
                pass
        assert open_catalog(folder).sql("FROM forms").num_rows == 3
        said = cli("build 3 --catalog", folder).err
        assert "Nothing to add" not in said and contents(folder) == contents("whole")
    assert stop > 20 and said.startswith("Published 8 files that a stopped run had written. The")


def test_a_full_disk(small, built):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))

    process("build", 8, "--catalog", small, preexec_fn=little_room).fails(1, "Free some space")
    assert builder.verify(small)
    builder.build(8, small)
    assert contents(small) == contents(built)


def test_a_disk_that_fills_at_the_last_write(small, built5, monkeypatch, cli):
    write = Folder.write

    def writing(store, path, content):
        if path.endswith("datapackage.json"):
            raise OSError(errno.ENOSPC, "No space left on device")
        write(store, path, content)

    monkeypatch.setattr(Folder, "write", writing)
    cli("build 6 --catalog", small).fails(1, "No space left")
    assert {k: v for k, v in contents(small).items() if STAGING not in k} == contents(built5)


def test_a_read_only_folder(small, built5):
    def as_any_user():
        if os.geteuid() == 0:  # give up root's right to ignore permissions
            assert ctypes.CDLL(None).prctl(24, 1) == 0  # PR_CAPBSET_DROP, CAP_DAC_OVERRIDE

    folders = [small, *(path for path in small.rglob("*") if path.is_dir())]
    try:
        for folder in folders:
            folder.chmod(0o555)
        options = {"preexec_fn": as_any_user, "cwd": small}
        process("build", 6, "--catalog", ".", **options).fails(1, "Permission denied")
        assert process("verify", "--catalog", ".", **options).status == 0
        assert process("sql", "FROM forms", "--catalog", ".", **options).status == 0
    finally:
        for folder in folders:
            folder.chmod(0o755)
    assert contents(small) == contents(built5)


def file(partition, number=0):
    return f"{partition}/part-{number:05d}.parquet"


# Two files of each table, and last some pairs that have equally many rows.
PAIRS = [
    *((file(f"{t}/n=5"), file(f"{t}/n=6")) for t in ("degrees", "classes", "ribbons", "irreps")),
    (file("forms/n=6/degree=3"), file("forms/n=6/degree=4")),
    (file("shapes/n=6/dim=3", 2), file("shapes/n=6/dim=3", 3)),
    (file("shapes/n=4/dim=2"), file("shapes/n=4/dim=3")),
    (file("classes/n=6"), file("ribbons/n=6")),
    (file("forms/n=6/degree=3"), file("forms/n=6/degree=12")),
    (file("shapes/n=1/dim=2"), file("degrees/n=1")),
]


@pytest.fixture
def third(tmp_path):
    """A catalog of format 3."""
    return shutil.copytree(FIXTURE, tmp_path / "third")


def swap(folder, pair, *keys):
    """Give two entries of the manifest each other's values."""

    def change(package):
        first, second = (entry for entry in package["resources"] if entry["path"] in pair)
        for key in keys:
            first[key], second[key] = second[key], first[key]

    edit_manifest(folder, change)


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize(
    ("pair", "keys"),
    [(pair, "path") for pair in PAIRS]
    + [(pair, keys) for pair in PAIRS[:7] for keys in ("rows", "path name")],
)
def test_swapped_entries_are_refused_by_every_reader(third, cli, monkeypatch, pair, keys, large):
    if large:
        monkeypatch.setattr(manifest, "_LARGE_BYTES", 0)
    swap(third, pair, *keys.split())
    table = pair[0].partition("/")[0]
    for line in ("info", "verify", "build 6", "pack all.zip", f"sql 'FROM {table}'"):
        cli(line, "--catalog", third).fails(1, "not a valid cvforms manifest")
    cli("pull third --catalog copy").fails(1, "not a valid cvforms manifest")
    assert not Path("all.zip").exists() and not Path("copy", MANIFEST).exists()


@pytest.mark.parametrize("large", [False, True])
def test_a_lookup_does_not_believe_counts_that_add_up(third, cli, monkeypatch, large):
    if large:
        monkeypatch.setattr(manifest, "_LARGE_BYTES", 0)
    swap(third, PAIRS[5], "rows")
    cli("shapes 6 --degrees 1,1,8 --catalog third").fails(1, "687 rows where the formula gives 290")
    monkeypatch.setattr("data_schema.layout.FILE_ROWS", 4)
    builder.build(4, "cut")
    swap(Path("cut"), [file("forms/n=4/degree=3", number) for number in (0, 1)], "rows")
    cli("forms 4 --degree 3 --catalog cut").fails(1, "2 rows where the formula gives 4")


@pytest.mark.parametrize(
    "change",
    [
        lambda package: package.update(max_n=7),
        lambda package: package.update(format_version=2),
        lambda package: package.update(format_version=1),
        lambda package: package["resources"].pop(),
    ],
)
def test_the_head_of_a_large_manifest_is_not_believed(third, cli, monkeypatch, change):
    monkeypatch.setattr(manifest, "_LARGE_BYTES", 0)
    edit_manifest(third, change)
    cli("forms 3 --catalog third").fails(1, "not a valid cvforms manifest")


@pytest.mark.parametrize("pair", PAIRS)
def test_swapped_hashes_are_found_and_mended(third, cli, pair):
    swap(third, pair, "hash", "bytes")
    assert {problem.path for problem in builder.verify(third).problems} == set(pair)
    assert cli("pull third --catalog copy").status == 1
    assert set(builder.pull(FIXTURE, third).repaired) == set(pair)
    assert builder.verify(third).fingerprint == FINGERPRINT


@pytest.mark.parametrize("pair", [pair for pair in PAIRS if "degree=12" not in pair[1]])
def test_swapped_files_are_found_though_their_hashes_fit(third, pair):
    first, second = (third / path for path in pair)
    held = first.read_bytes()
    first.write_bytes(second.read_bytes())
    second.write_bytes(held)
    for kind in ("changed", "wrong"):
        found = {(problem.path, problem.kind) for problem in builder.verify(third).problems}
        assert found == {(path, kind) for path in pair}
        for path in pair:
            rehash(third, path)


@pytest.mark.parametrize("damage", [flip_bit, Path.unlink, lambda path: os.truncate(path, 99)])
def test_damage_in_every_table_of_format_3_is_repaired(third, damage):
    paths = {path for path, _ in PAIRS}
    for path in paths:
        damage(third / path)
    assert {problem.path for problem in builder.verify(third).problems} == paths
    report = builder.build(6, third)
    assert (set(report.repaired), report.fingerprint) == (paths, FINGERPRINT)
    assert builder.verify(third)
