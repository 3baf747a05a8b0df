import ast
import subprocess
import sys

import pytest

from tests.helpers import ROOT

MAY_IMPORT = {
    "catalog": {"catalog"},
    "data_schema": {"catalog", "data_schema"},
    "builder": {"catalog", "data_schema", "builder"},
    "queries": {"catalog", "data_schema", "queries"},
}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def packages(path):
    return {module.partition(".")[0] for module in imported(path)}


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_run_one_way(package):
    for path in (ROOT / package).rglob("*.py"):
        front_end = path.is_relative_to(ROOT / "queries/cli")
        allowed = set(MAY_IMPORT) if front_end else MAY_IMPORT[package]
        assert packages(path) & set(MAY_IMPORT) <= allowed, path
        assert front_end or not any(m.startswith(("queries.cli", "typer")) for m in imported(path))


def test_the_mathematics_touches_no_file():
    for path in (ROOT / "catalog").rglob("*.py"):
        assert not packages(path) & {"io", "os", "pathlib", "shutil", "socket", "sys"}, path


def test_the_checkers_share_no_code_with_what_they_check():
    assert not packages(ROOT / "tests/oracle.py") & set(MAY_IMPORT)
    for path in (ROOT / "builder/audit").glob("[a-z]*.py"):
        ours = {module for module in imported(path) if module.partition(".")[0] in MAY_IMPORT}
        assert ours <= {"data_schema.arrow.codes_to_matrix"}, path


@pytest.mark.parametrize("arguments", [["--help"], ["show", "57754565"]])
def test_quick_commands_load_no_heavy_library(arguments):
    script = f"import sys, queries.cli; queries.cli.run({arguments}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()[-1]
    assert "typer" in loaded.split()
    assert not {"duckdb", "flint", "numpy", "pyarrow", "sqlalchemy"}.intersection(loaded.split())
