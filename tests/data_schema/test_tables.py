"""A table is one declaration, its rows and its check."""

import pytest

import builder
import queries
from builder import audit
from data_schema import dictionary, tables, views
from queries.sql import checked_views

SQUARES = tables.Table(
    name="squares",
    each_row="number up to N",
    keys=(tables.N,),
    columns=(tables.N, tables.Column("last_form", "count", "A square.")),
    count=lambda n: n,
    rows=lambda n: ({"last_form": k * k} for k in range(1, n + 1)),
)


@pytest.fixture
def declared(monkeypatch):
    monkeypatch.setitem(tables.TABLES, SQUARES.name, SQUARES)
    for module in (views, dictionary):
        monkeypatch.setattr(module, "RELATIONS", (*tables.RELATIONS, SQUARES))
    monkeypatch.setattr(checked_views, "OUR_NAMES", [*checked_views.OUR_NAMES, SQUARES.name])
    monkeypatch.setitem(checked_views._VIEWS_OF, SQUARES.name, {SQUARES.name})


def test_a_new_table_is_built_documented_queried_and_checked(declared, monkeypatch, tmp_path):
    builder.build(3, "with")
    found = queries.open_catalog("with").sql("SELECT last_form FROM squares WHERE n = 3")
    assert found["last_form"].to_pylist() == [1, 4, 9]
    assert "A square." in (tmp_path / "with/README.md").read_text()

    def doubles(n):
        return [{"last_form": 2 * k} for k in range(1, n + 1)]

    monkeypatch.setitem(audit.CHECKS, SQUARES.name, audit.check_against(doubles))
    details = [problem.detail for problem in builder.verify("with", deep=True).problems]
    assert details == ["row 0: wrong last_form"] * 3 + ["row 2: wrong last_form"]


def test_a_table_without_a_check_never_passes(declared):
    builder.build(1, "with")
    with pytest.raises(KeyError, match="squares"):
        builder.verify("with")
