"""The wheel, in an environment that has the libraries and cannot see the checkout."""

import re
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

import cvforms
from tests.helpers import ROOT

LOOKUP = """\
import cvforms

report: cvforms.Report = cvforms.build(4, "data")
[row] = cvforms.open_catalog("data").forms(4, degree=6)
form: cvforms.Form = cvforms.Form(row["form"])
block: cvforms.BlockWeight = cvforms.State(cvforms.expand_slater([form])).weights()[0]
print(form, block.weight, cvforms.__version__.count("."))
"""
WRONG = """\
cvforms.build("four")
text: str = block.weight
cvforms.Forn
"""


@pytest.fixture(autouse=True)
def _no_checkout_on_the_path(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)


def run(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, ROOT)
    venv.create(folder / "venv", symlinks=sys.platform != "win32")
    paths = sysconfig.get_paths("venv", {"base": folder / "venv", "platbase": folder / "venv"})
    site = Path(paths["purelib"])
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    packages = {path.name for path in site.iterdir() if "dist-info" not in path.name}
    assert packages == {"builder", "catalog", "cvforms", "data_schema", "queries"}
    # The .pth files of a folder that is added so are not read, and one of those names the checkout.
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    return Path(paths["scripts"]) / "python"


def test_the_wheel_builds_and_answers_outside_the_checkout(python):
    assert (
        str(ROOT) not in run(python, "-c", "import sys; print(*sys.path, sep='\\n')").splitlines()
    )
    assert run(python, "-c", LOOKUP) == "[3 3 3 3] 1 2\n"
    run(python, "-m", "cvforms", "build", "4")
    assert run(python, "-m", "cvforms", "forms", "4", "--format", "csv").count("\n") == 25


def test_mypy_sees_every_name_and_rejects_a_wrong_use(python):
    right = LOOKUP + "".join(f"cvforms.{name}\n" for name in cvforms.__all__)
    Path("user.py").write_text(right + WRONG)
    line = [sys.executable, "-m", "mypy", "--strict", "--python-executable", python, "user.py"]
    report = subprocess.run(line, capture_output=True, text=True).stdout
    errors = re.findall(r"^user.py:(\d+): error", report, re.MULTILINE)
    assert [int(at) - right.count("\n") for at in errors] == [1, 2, 3], report
    assert re.findall(r"\[([a-z-]+)\]$", report, re.M) == ["arg-type", "assignment", "attr-defined"]
