"""`import cvforms`: its names, and what they load."""

import inspect
import re
import subprocess
import sys
from dataclasses import is_dataclass
from importlib import import_module
from pathlib import Path

import pytest

import builder
import catalog
import cvforms
import queries
from tests.helpers import process

PACKAGES = [builder, catalog, queries]
each_package = pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.__name__)


def test_it_offers_the_names_of_the_three_packages_as_the_same_objects():
    names = {name for package in PACKAGES for name in package.__all__}
    assert set(cvforms.__all__) == names
    assert set(dir(cvforms)) == {*names, "__version__"}
    for package in PACKAGES:
        for name in package.__all__:
            assert getattr(cvforms, name) is getattr(package, name), name


@each_package
def test_type_checkers_see_the_names_that_python_does(package):
    stub = Path(package.__file__).with_suffix(".pyi").read_text()
    assert sorted(re.findall(r"(?: as |^(?=\w+ =))(\w+)", stub, re.M)) == sorted(package.__all__)


def result_types(item):
    """Our own classes that are named by the results of a function, or of a class's members."""
    if inspect.isclass(item):
        members = [m for name, m in inspect.getmembers(item) if not name.startswith("_")]
        functions = [getattr(m, "fget", None) or getattr(m, "func", m) for m in members]
        is_record = is_dataclass(item) or issubclass(item, tuple)
        fields = inspect.get_annotations(item) if is_record and item is not cvforms.Rows else {}
        hints = [(item.__module__, hint) for hint in fields.values()]
    else:
        functions, hints = [item], []
    for function in map(inspect.unwrap, functions):
        if inspect.isfunction(function) or inspect.ismethod(function):
            hints.append((function.__module__, function.__annotations__.get("return")))
    for module, hint in hints:
        for name in re.findall(r"\w+", str(hint)):
            found = getattr(import_module(module), name, None)
            if inspect.isclass(found) and re.match("builder|catalog|queries", found.__module__):
                yield found


def test_the_type_of_each_public_result_is_public():
    public = [getattr(cvforms, name) for name in cvforms.__all__]
    results = {kind for item in public for kind in result_types(item)}
    assert {cvforms.Amplitude, cvforms.Problem, cvforms.ShapeTerm, cvforms.Packed} <= results
    assert [kind for kind in results if kind not in public] == []


@pytest.mark.parametrize("package", [cvforms, *PACKAGES], ids=lambda package: package.__name__)
def test_an_unknown_name_is_an_attribute_error(package):
    with pytest.raises(AttributeError, match=f"{package.__name__}.*attribute '?Forn"):
        _ = package.Forn


def test_a_form_loads_no_heavy_library():
    script = "import sys, cvforms as c; dir(c), c.Form('211').tableau, c.BlockWeight\n"
    loaded = subprocess.check_output([sys.executable, "-c", script + "print(*sys.modules)"])
    modules = set(loaded.decode().split())
    assert "catalog.forms" in modules
    assert not modules & {"duckdb", "flint", "numpy", "pyarrow", "sqlalchemy", "typer"}


@pytest.mark.parametrize("arguments", [["--version"], ["--help"], ["show", "211"], ["show", "9"]])
def test_the_module_is_the_command(arguments):
    line = [sys.executable, "-m", "cvforms", *arguments]
    done, expected = subprocess.run(line, capture_output=True, text=True), process(*arguments)
    assert (done.returncode, done.stdout) == (expected.status, expected.out)
    assert done.stderr == expected.err


def test_the_version_is_that_of_the_command(cli):
    assert cli("--version").out.split()[-1] == cvforms.__version__


@pytest.mark.parametrize(
    "file", ["queries.py", "catalog.py", "builder.py", "data_schema.py", "catalog/__init__.py"]
)
def test_a_user_s_module_that_hides_one_of_ours_is_named_and_not_run(tmp_path, monkeypatch, file):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text("raise SystemExit('it ran')")
    hiding = Path(file).parts[0]
    monkeypatch.syspath_prepend(tmp_path)
    for name in ("cvforms", hiding.removesuffix(".py")):
        monkeypatch.delitem(sys.modules, name, raising=False)
    with pytest.raises(ImportError, match=f"Rename it, say to my_{hiding}") as refusal:
        import_module("cvforms")
    assert str(tmp_path / hiding) in str(refusal.value)


def test_a_folder_of_data_hides_nothing(tmp_path):
    (tmp_path / "catalog").mkdir()
    subprocess.run([sys.executable, "-c", "from cvforms import Form"], cwd=tmp_path, check=True)
