import errno
import fcntl
import os
import shutil
import threading
from pathlib import Path

import pytest

import builder
from data_schema.layout import LOCK
from data_schema.stores import locks
from data_schema.stores.locations import open_store
from tests.helpers import contents


def refuse_flock(monkeypatch, code=errno.ENOSYS):
    def flock(*arguments):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(fcntl, "flock", flock)
    monkeypatch.setattr(locks, "BEAT_SECONDS", 0.1)


@pytest.mark.parametrize("code", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_without_flock_there_is_still_one_writer(cli, small, built5, monkeypatch, code):
    refuse_flock(monkeypatch, code)
    with open_store(small).lock() as confirm:
        cli("build 5 --catalog", small).fails(1, "Another build")
        confirm()
    outcome = cli("build 5 --catalog", small)
    assert outcome.status == 0 and "Taking over" not in outcome.err
    assert contents(small) == contents(built5)


@pytest.mark.parametrize("flock_there", [False, True])
def test_the_mark_of_a_killed_writer_is_passed(cli, built5, monkeypatch, flock_there):
    with monkeypatch.context() as patch:
        refuse_flock(patch)
        with open_store("running").lock():
            shutil.copytree("running", "copy")  # all that a kill would leave
    assert Path("copy", LOCK).read_bytes()
    if not flock_there:
        refuse_flock(monkeypatch)
    outcome = cli("build 5 --catalog copy")
    assert ("Taking over" in outcome.err) != flock_there
    assert contents("copy") == contents(built5)


def test_of_writers_that_start_together_one_wins(monkeypatch):
    refuse_flock(monkeypatch)
    monkeypatch.setattr(locks, "BEAT_SECONDS", 1)
    together, winners = threading.Barrier(4, timeout=20), []

    def write():
        together.wait()
        try:
            with open_store("shared").lock():
                winners.append(threading.get_ident())
                together.wait()
        except builder.CatalogError:
            together.wait()

    writers = [threading.Thread(target=write) for _ in range(4)]
    for writer in writers:
        writer.start()
    for writer in writers:
        writer.join()
    assert len(winners) == 1


def test_a_writer_that_lost_its_lease_does_not_publish(small, monkeypatch):
    refuse_flock(monkeypatch)
    monkeypatch.setattr(locks, "BEAT_SECONDS", 1)
    with open_store(small).lock() as confirm:
        (small / LOCK).write_text("another writer")
        with pytest.raises(builder.CatalogError, match="taken over"):
            confirm()
    assert (small / LOCK).read_text() == "another writer"


def forbid_writing(monkeypatch, code):
    """Modes do not bind root, who may be running the tests."""
    real = os.open

    def guarded(path, flags, *arguments, **options):
        if str(path).endswith(LOCK) and flags & (os.O_RDWR | os.O_WRONLY):
            raise OSError(code, os.strerror(code))
        return real(path, flags, *arguments, **options)

    monkeypatch.setattr(os, "open", guarded)


def test_a_read_only_lock_file(cli, small, monkeypatch):
    forbid_writing(monkeypatch, errno.EACCES)
    with open_store(small).lock():
        cli("build 5 --catalog", small).fails(1, "Another build")
    assert builder.build(5, small).max_n == 5
    refuse_flock(monkeypatch)
    cli("build 5 --catalog", small).fails(1, str(small / LOCK), "delete it")


def test_a_read_only_disk(cli, small, monkeypatch):
    forbid_writing(monkeypatch, errno.EROFS)
    cli("build 6 --catalog", small).fails(1, "Read-only file system")
    assert cli("forms 3 --catalog", small).status == 0


def test_a_link_in_place_of_the_lock_file(cli, small, tmp_path):
    (tmp_path / "notes").write_text("mine")
    (small / LOCK).unlink()
    (small / LOCK).symlink_to(tmp_path / "notes")
    cli("build 5 --catalog", small).fails(1, LOCK, "delete it")
    assert (tmp_path / "notes").read_text() == "mine"


def test_moving_many_files(tmp_path):
    store, steps = open_store(tmp_path), []
    store.write("a", b"1")
    store.write("b", b"2")
    store.move_all([("a", "x/a"), ("b", "y/b")], steps.append)
    assert (contents(tmp_path), steps) == ({"x/a": b"1", "y/b": b"2"}, [1, 1])
