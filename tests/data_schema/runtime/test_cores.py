"""CPU quotas, in a copy of the files that Linux shows."""

import os
import sys

import pytest

from data_schema import runtime


@pytest.fixture
def usable(tmp_path, monkeypatch):
    """The usable cores on a host with 64."""
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: range(64), raising=False)
    monkeypatch.setattr(runtime, "_PROCESS", tmp_path)

    def count(groups, kind, root, files):
        (tmp_path / "cgroup").write_text(groups)
        (tmp_path / "mountinfo").write_text(
            "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
            f"33 22 0:30 {root} {tmp_path}/c\\040g rw shared:9 - {kind} cgroup rw\n"
        )
        for name, text in files.items():
            (tmp_path / "c g" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "c g" / name).write_text(f"{text}\n")
        return runtime.usable_cores()

    return count


@pytest.mark.parametrize(
    ("group", "files", "expected"),
    [
        ("/", {"cpu.max": "200000 100000"}, 2),
        ("/", {"cpu.max": "150000 100000"}, 2),
        ("/", {"cpu.max": "10000 100000"}, 1),
        ("/", {"cpu.max": "max 100000"}, 64),
        ("/", {"cpu.max": "9900000 100000"}, 64),
        ("/a/b", {"a/cpu.max": "150000 50000", "a/b/cpu.max": "max 100000"}, 3),
        ("/a/b", {"a/cpu.max": "800000 100000", "a/b/cpu.max": "400000 100000"}, 4),
        ("/a/b:c", {"a/cpu.max": "500000 100000", "z/cpu.max": "100000 100000"}, 5),
        ("/../outside", {"cpu.max": "100000 100000"}, 64),
        ("/", {"cpu.max": ""}, 64),
    ],
)
def test_version_2(usable, group, files, expected):
    assert usable(f"0::{group}\n", "cgroup2", "/", files) == expected


@pytest.mark.parametrize(
    ("root", "quotas", "expected"),
    [
        ("/docker/abc", {".": 300000}, 3),
        ("/docker/abc", {".": -1}, 64),
        ("/", {".": -1, "docker": 200000, "docker/abc": -1}, 2),
        ("/another", {".": 100000}, 64),
    ],
)
def test_version_1(usable, root, quotas, expected):
    files = {f"{group}/cpu.cfs_quota_us": quota for group, quota in quotas.items()}
    files |= {f"{group}/cpu.cfs_period_us": 100000 for group in quotas}
    groups = "4:cpu,cpuacct:/docker/abc\n3:cpuset:/\n0::/\n"
    assert usable(groups, "cgroup", root, files) == expected


def test_without_proc(usable):
    assert runtime.usable_cores() == 64
