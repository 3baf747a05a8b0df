"""A killed writer's hidden file is removed by the next writer, and a live one's never is."""

import errno
import fcntl
import os
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

import builder
import queries
from data_schema.runtime.paths import remove_abandoned, replacing, temporary_name
from tests.helpers import process

DAY = 24 * 3600
PAUSED_PACK = """
import sys, builder, builder.packing as packing
copy = packing._copy
def pause(*arguments):
    packing._copy = copy
    print(flush=True)
    sys.stdin.read()
    copy(*arguments)
packing._copy = pause
builder.pack("first.zip", sys.argv[1])
"""


def hidden():
    return list(Path().glob(".cvforms-*"))


def leave(name, age, content=b"half"):
    (path := Path(name)).write_bytes(content)
    os.utime(path, (path.stat().st_mtime - age,) * 2)
    return path


@contextmanager
def paused_pack(catalog):
    command = [sys.executable, "-c", PAUSED_PACK, catalog]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as packer:
        packer.stdout.readline()
        assert len(hidden()) == 1
        yield packer


@pytest.mark.parametrize(
    "write",
    [
        lambda catalog: builder.pack("second.zip", catalog),
        lambda _: process("expand", "3221", "--output", "a.csv"),
        lambda _: queries.State({"(1) (0)": 1}).write("a.csv"),
    ],
    ids=["pack", "--output", "State.write"],
)
def test_the_next_writer_removes_what_a_killed_pack_left(built5, write):
    with paused_pack(built5) as packer:
        packer.kill()
    assert len(hidden()) == 1
    write(built5)
    assert hidden() == []


def test_a_live_pack_keeps_its_file_however_old(built5):
    with paused_pack(built5) as packer:
        os.utime(hidden()[0], (0, 0))
        builder.pack("second.zip", built5)
    assert packer.returncode == 0
    assert Path("first.zip").read_bytes() == Path("second.zip").read_bytes()


def test_a_file_is_guarded_until_it_is_renamed(monkeypatch):
    rename = Path.replace
    monkeypatch.setattr(Path, "replace", lambda *paths: remove_abandoned(Path()) or rename(*paths))
    with replacing(Path("a")) as stream:
        stream.write(b"whole")
    assert Path("a").read_bytes() == b"whole"


@pytest.mark.parametrize("doubt", ["another machine", "no locks"])
def test_where_no_lock_can_tell_a_file_stays_for_a_week(monkeypatch, doubt):
    def no_locks(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    recent, _ = leave(temporary_name(), 6 * DAY), leave(temporary_name(), 8 * DAY)
    if doubt == "no locks":
        monkeypatch.setattr(fcntl, "flock", no_locks)
    else:
        monkeypatch.setattr(socket, "gethostname", lambda: "some other node")
    queries.State({"(1) (0)": 1}).write("a.csv")
    assert hidden() == [recent]


def test_a_file_that_is_just_made_stays_and_so_do_other_files():
    kept = {leave(temporary_name(), 0, b""), leave(".cvforms-notes.tmp", 99 * DAY)}
    (link := Path(temporary_name())).symlink_to(".cvforms-notes.tmp")
    leave(temporary_name(), 120, b"")
    remove_abandoned(Path())
    assert set(hidden()) == {*kept, link}
