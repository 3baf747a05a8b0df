"""Rows in Python: notebooks, data frames, chosen columns, pickles."""

import pickle
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import builder
import queries
from builder import workers
from catalog import InputError
from queries import computed
from queries.lookups import stored
from tests import oracle
from tests.helpers import ROOT


def test_the_example_notebook_runs_in_a_kernel_without_ipywidgets(tmp_path, monkeypatch):
    (tmp_path / "ipywidgets.py").write_text("raise ModuleNotFoundError('ipywidgets')")
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "docs/tour.ipynb", 4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert {output.output_type for output in outputs} == {"execute_result"}
    assert "<td>[2 3 2 3]</td>" in outputs[1].data["text/html"]
    assert "[2 3 2 3]" in outputs[1].data["text/plain"]
    assert any("image/svg+xml" in output.data for output in outputs)


def test_a_notebook_shows_the_first_rows_of_any_number():
    html = queries.Computed().forms(30)._repr_html_()
    assert html.count("<tr>") == 21 and "265,252,859,812,191,058,636,308,480,000,000 rows" in html
    assert "degrees run from 0 to 6" in queries.Computed().forms(4, degree=9)._repr_html_()


def test_data_frames(built5):
    rows = queries.open_catalog(built5).forms(5)
    assert rows.to_pandas().to_dict("records") == oracle.forms(5)
    assert rows.to_polars()["type"].to_list() == [list(row["type"]) for row in oracle.forms(5)]
    empty = queries.Computed().forms(4, degree=9)
    assert tuple(empty.to_pandas().columns) == tuple(empty.to_polars().columns) == empty.columns
    assert queries.Computed().degrees(30).to_pandas()["form_count"].max() > 2**64
    with pytest.raises(InputError, match="limit of 50,000,000"):
        queries.Computed().forms(20).to_pandas()


@pytest.mark.parametrize("columns", ["form", "n", "sign,class", "tableau, Type,position"])
@pytest.mark.parametrize("source", ["", "--compute"])
@pytest.mark.parametrize("many", [False, True])
def test_chosen_columns_are_those_of_the_whole_answer(look, monkeypatch, columns, source, many):
    for lookups in (stored.Stored, computed.Computed):
        monkeypatch.setattr(lookups, "_ROWS_WORTH_ARRAYS", 0 if many else 10**9)
    line, names = f"forms 5 --reading 21345 {source} --format json", columns.lower().split(",")
    names = [name.strip() for name in names]
    found = look(line, "--columns", columns).json
    assert found == [{name: row[name] for name in names} for row in look(line).json]
    assert list(found[0]) == names


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("degrees 5", "form_count"),
        ("classes 5", "height"),
        ("classes 5 --compute", "height"),
        ("classes 5 --compute", "form_count"),
        ("random 9 --seed 1 --limit 9", "form"),
        ("shapes 3", "forms"),
        ("shapes 2 --expand", "orbitals"),
    ],
)
def test_each_lookup_takes_columns(look, line, name):
    whole = look(line, "--format", "json").json
    assert look(line, "--format", "json", "--columns", name).json == [
        {name: r[name]} for r in whole
    ]
    look(line, "--columns", "nothing").fails(2, "'nothing'", name)


def test_the_work_for_other_columns_is_skipped(monkeypatch):
    monkeypatch.delattr(computed, "rank")
    assert len(list(queries.Computed().random(9, seed=1, limit=3, columns=["form"]))) == 3


def test_columns_go_with_no_export_or_drawing(look):
    look("forms 3 --columns form --format sympy").fails(2, "--columns")
    look("classes 3 --columns class --draw").fails(2, "--columns")
    look("forms 3 --columns form,form").fails(2, "twice")


def test_a_catalog_pickles_after_its_engine_was_used(built5, serve):
    for location in (built5, serve(built5).url):
        catalog = queries.open_catalog(location)
        catalog.engine.connect().close()
        assert pickle.loads(pickle.dumps(catalog)).sql("FROM forms").num_rows == 153


def test_a_path_object_in_sys_path(monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, Path("lib")])
    monkeypatch.setattr(workers, "_ROWS_WORTH_WORKERS", 0)
    assert builder.build(3, "built", jobs=2).max_n == 3


def test_cures_fit_the_caller(built5, cli):
    cli("forms 6 --catalog", built5).fails(1, "cvforms build 6", "--compute")
    with pytest.raises(queries.CatalogError, match=r"builder.build\(6.*queries.Computed"):
        queries.open_catalog(built5).forms(6)
    with pytest.raises(queries.CatalogError, match=r"builder.build"):
        queries.open_catalog("nowhere")


def test_places_that_cannot_be(cli, small):
    cli("info --catalog http://127.0.0.1:99999/x").fails(2, "99999 is no port")
    folder = small.rename(small.with_name("caf\udce9"))
    for line in ("forms 3", "sql 'FROM forms'"):
        cli(line, "--catalog", folder).fails(1, "not UTF-8", "Rename")
