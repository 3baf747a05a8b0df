import os
import pickle
import shlex
import shutil
import signal
import subprocess
from contextlib import ExitStack, suppress
from functools import partial
from types import SimpleNamespace

import pytest
from filelock import FileLock
from hypothesis import settings

import builder
from builder import audit, workers
from catalog.shapes import by_multidegree
from queries.cli import run
from tests.helpers import Outcome
from tests.server import Server

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
# A shell's background job ignores Ctrl-C, and the commands that tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def _workers_save_their_coverage(monkeypatch):
    """A build kills its workers when it is done, and a killed process saves nothing."""

    class Patient(subprocess.Popen):
        def kill(self):
            with suppress(subprocess.TimeoutExpired):
                self.wait(3)
            super().kill()

    if "COVERAGE_PROCESS_CONFIG" in os.environ:
        patched = SimpleNamespace(**vars(subprocess) | {"Popen": Patient})
        monkeypatch.setattr(workers, "subprocess", patched)


def _shared_folder(tmp_path_factory):
    """The folder of this run, which all of pytest's workers see."""
    own = tmp_path_factory.getbasetemp()
    return own.parent if "PYTEST_XDIST_WORKER" in os.environ else own


def _build(tmp_path_factory, max_n, slim=False):
    """Build once in a run. Each worker gets a copy, since two cannot both hold a catalog's lock."""
    folder = _shared_folder(tmp_path_factory) / f"built-{max_n}{'-slim' * slim}"
    with FileLock(f"{folder}.lock"):
        if not (done := folder.with_suffix(".done")).exists():
            builder.build(max_n, folder, slim=slim)
            done.touch()
    return shutil.copytree(folder, tmp_path_factory.mktemp(f"built{max_n}"), dirs_exist_ok=True)


@pytest.fixture(scope="module")
def shapes_chosen_once(tmp_path_factory):
    """Let the builder and the audit each choose the 14,400 shapes of N = 5 only once in a run."""
    folder = _shared_folder(tmp_path_factory)

    def remembered(function, n, *arguments):
        if n < 5:
            return function(n, *arguments)
        path = folder / f"{function.__name__}{n, *arguments}"
        with FileLock(f"{path}.lock"):
            if not path.exists():
                path.write_bytes(pickle.dumps(function(n, *arguments)))
        return pickle.loads(path.read_bytes())

    with pytest.MonkeyPatch.context() as patch:
        for module, name in [(by_multidegree, "chosen_shapes"), (audit, "derived_shapes")]:
            patch.setattr(module, name, partial(remembered, getattr(module, name)))
        yield


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """A catalog up to N = 8. Do not change it."""
    return _build(tmp_path_factory, 8)


@pytest.fixture(scope="session")
def slim(tmp_path_factory):
    """A slim catalog up to N = 8. Do not change it."""
    return _build(tmp_path_factory, 8, slim=True)


@pytest.fixture(scope="session")
def built5(tmp_path_factory):
    """A catalog up to N = 5. Do not change it."""
    return _build(tmp_path_factory, 5)


@pytest.fixture(scope="session")
def built9(tmp_path_factory):
    """A catalog up to N = 9, as `make catalog` builds. Do not change it."""
    return _build(tmp_path_factory, 9)


@pytest.fixture(scope="session")
def built10(tmp_path_factory):
    """A catalog up to N = 10, which takes long enough to be interrupted. Do not change it."""
    return _build(tmp_path_factory, 10)


@pytest.fixture
def small(built5, tmp_path):
    """A catalog up to N = 5 that a test may damage."""
    return shutil.copytree(built5, tmp_path / "small")


@pytest.fixture
def cli(capsys):
    """Run the command in this process. The first argument is split as a shell would."""

    def invoke(line, *arguments):
        capsys.readouterr()
        status = run([*shlex.split(line), *map(str, arguments)])
        return Outcome(status, *capsys.readouterr())

    return invoke


@pytest.fixture
def look(cli, built, monkeypatch):
    """`cli`, with the catalog up to N = 8 as its default."""
    monkeypatch.setenv("CVFORMS_CATALOG", str(built))
    return cli


@pytest.fixture
def serve():
    """Start a web server on loopback for a folder."""
    with ExitStack() as servers:
        yield lambda folder, **options: servers.enter_context(Server(folder, **options))
