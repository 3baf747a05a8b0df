"""What each release showed. 1.0.0 is commit d148aa0. A later one may only add keys and options."""

import csv
import inspect
import io
import json
import pickle
import shutil

import pytest

import builder
import queries
from tests import oracle
from tests.helpers import ROOT
from tests.released import observing
from tests.released.record import RELEASES, digest, recorded

OUTPUTS = {k: v for release in RELEASES for k, v in recorded(release, "outputs").items()}
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


@pytest.fixture(scope="module")
def with_shapes(built, tmp_path_factory, shapes_chosen_once):
    folder = shutil.copytree(built, tmp_path_factory.mktemp("released") / "catalog")
    builder.build(8, folder, shapes=True)
    return folder


@pytest.fixture
def format_1():
    return shutil.copytree(ROOT / "tests/fixtures/format-1", "format-1")


def facts(line, text):
    """The keys and values of one record, or else its lines."""
    if line.endswith(("--format json", "--format jsonl")):
        return list(json.loads(text).items())
    if line.endswith("--format csv"):
        [row] = csv.DictReader(io.StringIO(text))
        return list(row.items())
    return text.splitlines()


@pytest.mark.parametrize("line", OUTPUTS)
def test_each_command_prints_what_it_did(line, cli, with_shapes, request, monkeypatch):
    if "format-1" in line:
        request.getfixturevalue("format_1")
    monkeypatch.setenv("CVFORMS_CATALOG", str(with_shapes))
    observing.copy_state_files()
    (status, released), outcome = OUTPUTS[line], cli(line)
    assert outcome.status == status, outcome.err
    text = observing.output_of(line, outcome.out)
    if released.startswith("sha256:"):
        assert digest(text) == released
    elif line.startswith(("show", "info")) and text != released:  # records, which may gain keys
        remaining = iter(facts(line, text))
        assert [fact for fact in facts(line, released) if fact not in remaining] == []
    else:
        assert text == released


@each_release
def test_each_command_has_its_flags_and_defaults(release):
    now = observing.options()
    for command, flags in recorded(release, "options").items():
        assert flags.items() <= now[command].items(), command


@each_release
def test_each_view_has_its_columns(release, with_shapes):
    now = observing.sql_names(queries.open_catalog(with_shapes))
    for view, columns in recorded(release, "sql").items():
        assert list(now[view].items())[: len(columns)] == list(columns.items()), view


@each_release
def test_a_class_keeps_its_module_and_a_function_imports_from_its_old_one(release):
    homes = {k: v["home"] for k, v in recorded(release, "signatures").items() if "home" in v}
    assert homes
    for name, home in homes.items():
        item = observing.public(name)
        assert observing.public(f"{home}.{name.rpartition('.')[2]}") is item, name
        if inspect.isclass(item):  # pickles hold its module
            assert item.__module__ == home, name


@each_release
def test_each_name_keeps_its_parameters(release):
    now = observing.signatures()
    for name, released in recorded(release, "signatures").items():
        old, new = released["parameters"], now[name]["parameters"]
        assert (old is None) == (new is None), name
        if old is not None:
            # A required parameter may gain a default, since every call already gives it.
            given = {parameter[0] for parameter in old if parameter[2] is None}
            new = [[*each[:2], None] if each[0] in given else each for each in new]
            positional = [parameter for parameter in old if parameter[1] != "KEYWORD_ONLY"]
            assert new[: len(positional)] == positional, name
            assert [parameter for parameter in old if parameter not in new] == [], name
            required = [parameter for parameter in new if parameter[2] is None]
            assert [parameter for parameter in required if parameter not in old] == [], name


@each_release
def test_pickled_values_load(release):
    released, now = pickle.loads((release / "values.pickle").read_bytes()), observing.values()
    assert released.keys() <= now.keys()
    assert len(released.pop("Computed").forms(3)) == 6
    for name, value in released.items():
        assert type(value) is type(now[name])
        assert value.args == now[name].args if isinstance(value, Exception) else value == now[name]
    assert released["Form"].complement == now["Form"].complement


@each_release
def test_a_pickled_catalog_answers(release, format_1):
    opened = pickle.loads((release / "catalog.pickle").read_bytes())
    assert list(opened.forms(3)) == oracle.forms(3)
    assert opened.sql("FROM forms").num_rows == 9
