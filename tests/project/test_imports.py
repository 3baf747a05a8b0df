"""`make test` has import-linter hold the contracts. These show that each of them can fail."""

import ast
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.helpers import ROOT

PACKAGES = ["catalog", "data_schema", "builder", "queries", "cvforms"]
HEAVY = {"duckdb", "flint", "jinja2", "numpy", "prompt_toolkit", "pyarrow", "sqlalchemy"}
BREACHES = {
    "The packages import one way": ("catalog/errors.py", "data_schema.errors"),
    "The layers of queries": ("queries/rows/fields.py", "queries.output"),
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


def test_the_oracles_share_no_code_with_what_they_check():
    oracles = list((ROOT / "tests").glob("oracle*.py"))
    assert oracles
    for node in (node for path in oracles for node in ast.walk(ast.parse(path.read_text()))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            modules = [getattr(node, "module", None) or alias.name for alias in node.names]
            assert not {module.partition(".")[0] for module in modules} & set(PACKAGES)


@pytest.mark.parametrize(
    ("line", "needed"),
    [
        ("--help", ""),
        ("show 57754565", ""),
        ("expand 3221", ""),
        ("eval 3221 --at 1,2,3,4", "flint"),
        ("straighten 2333", ""),
        ("forms 4 --compute", ""),
        ("random 8", ""),
        ("shapes 9 --by-degree", ""),
        ("info", "jinja2"),
        ("forms 4 --degree 3", "duckdb"),
        ("classes 4", "duckdb"),
        ("irreps 4", "duckdb"),
        ("sql 'FROM degrees'", "duckdb"),
    ],
)
def test_a_quick_command_loads_no_heavy_library_that_it_does_not_need(built5, line, needed):
    script = "import sys, queries.cli as c; c.load_less(); print(c.run(sys.argv[1:]), *sys.modules)"
    command = [sys.executable, "-c", script, *shlex.split(line)]
    printed = subprocess.check_output(command, env=os.environ | {"CVFORMS_CATALOG": str(built5)})
    status, *loaded = printed.decode().splitlines()[-1].split()
    assert status == "0" and "typer" in loaded
    assert HEAVY.intersection(loaded) <= set(needed.split())
    if line.startswith(("forms", "classes", "sql")):
        unneeded = ("catalog.shapes.", "catalog.symmetry.", "catalog.drawing.")
        assert {name for name in loaded if name.startswith(unneeded)} <= {"catalog.shapes.counting"}
