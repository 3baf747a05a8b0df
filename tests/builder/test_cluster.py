import json
import socket
import subprocess
import sys

import pytest

from builder import cluster
from data_schema.errors import CatalogError
from data_schema.layout import STAGING
from tests.helpers import COMMAND, contents, wait_until

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def dask(tmp_path):
    """A scheduler and two workers, each a process of its own."""
    started = []

    def start(role, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments, *LOOPBACK]
        started.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))

    try:
        file = tmp_path / "scheduler.json"
        start("scheduler", "--port", "0", "--scheduler-file", file)
        wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--no-nanny", "--nthreads", "1", "--local-directory", tmp_path)
        with cluster.distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, started
    finally:
        for process in started:
            process.kill()
            process.wait()


def build_until_midway(address, folder):
    command = [*COMMAND, "build", "10", "--scheduler", address, "--catalog", folder]
    build = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
    wait_until(lambda: any((folder / STAGING).glob("receipts/forms-n=10-*")))
    return build


def test_a_cluster_that_loses_a_worker_gives_the_bytes_of_a_local_build(dask, built10, tmp_path):
    address, (_, victim, _) = dask
    build = build_until_midway(address, tmp_path / "shared")
    victim.kill()
    assert not (tmp_path / "shared/forms/n=10").exists()
    _, messages = build.communicate(timeout=200)
    assert build.returncode == 0, messages
    assert contents(tmp_path / "shared") == contents(built10)


def test_a_slim_catalog_has_the_bytes_of_a_local_build(dask, slim, cli, tmp_path):
    shared = tmp_path / "shared"
    assert cli("build 8 --slim --scheduler", dask[0], "--catalog", shared).status == 0
    assert contents(shared) == contents(slim)


@pytest.mark.slow
def test_shapes_have_the_bytes_of_a_local_build(dask, cli, tmp_path):
    for folder, how in (("shared", f"--scheduler {dask[0]}"), ("local", "--jobs 1")):
        assert cli(f"build 6 --shapes-to 6 {how} --catalog", tmp_path / folder).status == 0
    assert contents(tmp_path / "shared") == contents(tmp_path / "local")


def test_a_dead_scheduler_is_an_error(dask, tmp_path):
    address, started = dask
    build = build_until_midway(address, tmp_path / "shared")
    for process in started:
        process.kill()
    _, messages = build.communicate(timeout=200)
    assert build.returncode == 1 and "The cluster failed" in messages
    assert "Traceback" not in messages


def test_it_says_so_when_all_workers_leave_and_goes_on_with_new_ones(monkeypatch):
    said = []
    monkeypatch.setattr(cluster, "WATCH_SECONDS", 0.02)
    monkeypatch.setattr(cluster, "announce", said.append)
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with (
        cluster.distributed.LocalCluster(n_workers=1, processes=False, **options) as local,
        cluster.connect(local.scheduler_address, progress=True) as run,
    ):
        results = run(abs, range(-20, 0))
        first = next(results)
        assert not said
        local.scale(0)
        wait_until(lambda: said, 20)
        local.scale(1)
        assert sorted([first, *results]) == [(-n, n) for n in range(20, 0, -1)]
        [notice] = said
        assert f"have left. Waiting for workers to join {local.scheduler_address}" in notice


def test_no_scheduler(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        cli("build 3 --scheduler", address).fails(1, "No Dask scheduler")
        cli("build 3 --jobs 2 --scheduler", address).fails(2, "jobs")
    assert not (tmp_path / "cvforms-data").exists()


def test_the_error_of_a_task_is_not_blamed_on_the_cluster(dask, tmp_path):
    with cluster.connect(dask[0], progress=False) as run:
        with pytest.raises(CatalogError, match="Every node must see it"):
            list(run(open, [tmp_path / "elsewhere"]))
        with pytest.raises(ValueError, match="invalid literal"):
            list(run(int, ["x"]))
