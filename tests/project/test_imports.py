"""`make test` has import-linter hold the contracts. These show that each of them can fail."""

import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.helpers import ROOT

PACKAGES = ["catalog", "data_schema", "builder", "queries", "cvforms"]
BREACHES = {
    "The packages import one way": ("catalog/errors.py", "data_schema.errors"),
    "The layers of queries": ("queries/rows/fields.py", "queries.rows"),
    "The layers of builder": ("builder/staging.py", "builder.building"),
    "No modules or sub-packages import each other": ("catalog/classes.py", "catalog.forms"),
    "The audit shares no mathematics": ("builder/audit/__init__.py", "catalog.counting"),
    "The mathematics touches no file": ("catalog/counting.py", "pathlib"),
    "Only the command uses typer": ("builder/plan.py", "typer"),
}


def broken_contracts():
    linter = shutil.which("lint-imports", path=sysconfig.get_path("scripts"))
    done = subprocess.run(
        [linter, "--no-cache"], env=os.environ | {"COLUMNS": "200"}, capture_output=True, text=True
    )
    return re.findall(r"^(.*) BROKEN", done.stdout, re.MULTILINE)


def test_each_contract_fails_when_it_is_broken():
    shutil.copy(ROOT / ".importlinter", ".")
    for package in PACKAGES:
        shutil.copytree(ROOT / package, package, ignore=shutil.ignore_patterns("__pycache__"))
    assert broken_contracts() == []
    assert len(BREACHES) == Path(".importlinter").read_text().count(":contract:")
    for contract, (path, module) in BREACHES.items():
        original = Path(path).read_text()
        Path(path).write_text(f"{original}\nimport {module}\n")
        assert any(name.startswith(contract) for name in broken_contracts()), contract
        Path(path).write_text(original)


def test_no_folder_has_over_16_modules():
    folders = {path.parent for top in [*PACKAGES, "tests"] for path in (ROOT / top).rglob("*.py")}
    assert len(folders) > 20
    large = [folder.name for folder in folders if len(list(folder.glob("*.py"))) > 16]
    assert large == ["commands"]  # which has a module for each command


def test_the_oracles_share_no_code_with_what_they_check():
    oracles = list((ROOT / "tests").glob("oracle*.py"))
    assert oracles
    for node in (node for path in oracles for node in ast.walk(ast.parse(path.read_text()))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            modules = [getattr(node, "module", None) or alias.name for alias in node.names]
            assert not {module.partition(".")[0] for module in modules} & set(PACKAGES)


@pytest.mark.parametrize("arguments", [["--help"], ["show", "57754565"]])
def test_quick_commands_load_no_heavy_library(arguments):
    script = f"import sys, queries.cli; queries.cli.run({arguments}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()[-1]
    assert "typer" in loaded.split()
    assert not {"duckdb", "flint", "numpy", "pyarrow", "sqlalchemy"}.intersection(loaded.split())
