"""What the tests and the examples in docstrings share."""

import gc
import os

import pytest

from data_schema.stores import download

# Each core has a pytest worker already. NumPy reads this when it is first imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000)  # at 700, a fifth of the collection of the tests is a search for garbage


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch, tmp_path):
    """No test sees the user's catalog, cache or working folder."""
    monkeypatch.delenv("CVFORMS_CATALOG", raising=False)
    monkeypatch.setenv("CVFORMS_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("CVFORMS_TRACEBACK", "1")
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setattr(download, "PAUSES", (0, 0, 0))
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True, scope="session")
def _no_needless_work():
    gc.freeze()  # the modules and the collected tests are no garbage
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)  # or each subprocess compiles anew
        patch.setattr(os, "fsync", os.fstat)  # no test cuts the power; a closed file still fails
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """Under CI a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"Skipped under CI: {report.longrepr[2]}"
    return report


def pytest_terminal_summary(terminalreporter):
    """One line for each reason to skip."""
    for reason in {report.longrepr[2] for report in terminalreporter.stats.get("skipped", [])}:
        terminalreporter.write_line(reason, yellow=True)
