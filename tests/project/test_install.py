import os
import subprocess
import sys
import zipfile

from tests.helpers import COMMAND, ROOT


def test_the_wheel_builds_and_answers_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    packages = {path.name for path in (tmp_path / "site").iterdir() if "dist-info" not in path.name}
    assert packages == {"builder", "catalog", "data_schema", "queries"}

    def run(*command):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        return subprocess.run(command, env=environment, check=True, capture_output=True).stdout

    assert b"site" in run(sys.executable, "-c", "import builder; print(builder.__file__)")
    run(*COMMAND, "build", "4")
    assert run(*COMMAND, "forms", "4", "--format", "csv").count(b"\n") == 25
