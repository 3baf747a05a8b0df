import shutil
import sys
from itertools import permutations
from math import comb

import pytest
import sqlalchemy

import builder
import queries
from catalog import Class, ReadingWarning
from data_schema.alchemy import METADATA
from queries.lookups import stored
from tests import oracle
from tests.helpers import rehash, rewrite


@pytest.fixture(params=["stored", "computed"])
def source(request, built):
    return queries.open_catalog(built) if request.param == "stored" else queries.Computed()


@pytest.mark.parametrize("n", range(1, 8))
def test_whole_tables(source, n):
    assert list(source.forms(n)) == oracle.forms(n)
    assert list(source.classes(n)) == oracle.classes(n)
    assert list(source.degrees(n)) == oracle.degrees(n)
    assert len(source.forms(n)) == len(oracle.forms(n))


def test_filters(source):
    for row in oracle.classes(5):
        expected = [form for form in oracle.forms(5) if form["class"] == row["class"]]
        assert list(source.forms(class_=row["class"])) == expected
    for row in oracle.forms(5)[::7]:
        assert list(source.forms(type=row["type"])) == [row]
    for height in range(1, 9):
        found = source.classes(7, degree="4-12,15", height=height)
        degrees = {*range(4, 13), 15}
        expected = [
            c for c in oracle.classes(7) if c["height"] == height and c["degree"] in degrees
        ]
        assert (list(found), found.count()) == (expected, len(expected))


@pytest.mark.parametrize("n", [1, 2, 6])
def test_forms_of_a_height(source, n):
    for height in range(1, n + 2):
        expected = [row for row in oracle.forms(n) if row["class"][0] + 1 == height]
        found = source.forms(n, height=height)
        assert (list(found), found.count()) == (expected, len(expected))
        some = source.forms(n, height=height, degree="0,4-7", offset=2, limit=70)
        assert list(some) == [row for row in expected if row["degree"] in (0, 4, 5, 6, 7)][2:72]


def test_many_forms_of_a_height_come_as_arrays(look, source):
    expected = [list(row["form"]) for row in oracle.forms(8) if row["class"][0] == 3]
    assert source.forms(8, height=4).arrow()["form"].to_pylist() == expected
    assert look("forms 8 --height 4 --count").out == f"{len(expected)}\n"


@pytest.mark.parametrize(("n", "height"), [(20, 5), (35, 18)])
def test_the_forms_of_a_height_are_counted_by_eulerian_numbers(n, height):
    eulerian = sum((-1) ** j * comb(n + 1, j) * (height - j) ** n for j in range(height))
    rows = queries.Computed().forms(n, height=height)
    assert rows.count() == eulerian
    assert {rows[at]["class"][0] for at in (0, eulerian // 3, -1)} == {height - 1}


def test_a_tableau_selects_its_form(source):
    for row in oracle.forms(5)[::11]:
        assert list(source.forms(tableau=row["tableau"])) == [row]
        read = oracle.row_of(row["tableau"], (2, 4, 1, 5, 3))
        [found] = source.forms(tableau=row["tableau"], type=read["type"], reading="24153")
        assert (found["form"], found["position"]) == (read["form"], row["position"])


def test_a_class_selects_its_row_by_any_name(source):
    for row in oracle.classes(5):
        shape = f"({oracle.text(row['outer_shape'])})/({oracle.text(row['inner_shape'])})"
        assert list(source.classes(class_=row["class"], height=row["height"])) == [row]
        assert list(source.classes(5, class_=shape)) == [row]


@pytest.mark.parametrize("command", ["forms", "classes", "irreps", "random --seed 1", "show"])
def test_every_command_takes_the_papers_skew_shape(look, command):
    by_shape = look(f"{command} --class (44222)/(3111)")
    assert (by_shape.status, by_shape.out) == (0, look(f"{command} --class 44321110").out)


def test_a_skew_shape_whose_digits_could_be_one_part():
    assert Class("$(32)/(1)$") == Class("1100")
    assert (Class("[32] / [1]"), Class("[32] / [1]", 4)) == (Class("0", 31), Class("1100"))
    assert Class("(332)/(21)") == Class("22110")
    assert Class("(4422)/(311)") == Class("3321110")
    assert Class("(13 12)/(11)") == Class("1^{12} 0 0")
    assert (Class("(21)/()", 3), Class("(21)/()", 21)) == (Class("100"), Class("0", 21))
    assert Class("(10)/()") == Class("[12] / [2]") == Class("0", 10)
    with pytest.warns(ReadingWarning, match="one row of 21"):
        assert Class("(21)/()").n == 21


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("forms 9 --class (44222)/(3111)", "8 boxes, but N = 9"),
        ("classes --class (33)/(1)", "no ribbon"),
        ("classes --class 2110 --height 2", "has height 3, not 2"),
        ("classes --class 2110 --degree 3", "has degree 4, not 3"),
        ("classes --height 2", "Give N"),
        ("forms 4 --height 0", "height"),
        ("forms 4 --tableau 213", "3 entries, but N = 4"),
        ("forms --tableau 213 --class 110", "has the class (1 0 0), not (1 1 0)"),
        ("forms --tableau 213 --type 100", "different forms"),
    ],
)
def test_filters_that_contradict(look, line, words):
    look(line).fails(2, words)


@pytest.mark.parametrize("reading", [(1, 2, 3, 4), (2, 4, 3, 1), (3, 1, 2, 4), (4, 3, 2, 1)])
def test_reading_orders(source, reading):
    rows = list(source.forms(4, reading=reading))
    for row, default in zip(rows, oracle.forms(4), strict=True):
        true = oracle.row_of(default["tableau"], reading)
        assert row == true | {"position": default["position"], "sign": row["sign"]}
        assert row["sign"] * oracle.determinant(row["form"])[row["type"]] > 0
    for row in rows[::5]:
        assert list(source.forms(type=row["type"], reading=reading)) == [row]


def test_windows_across_files_and_classes(tmp_path, monkeypatch):
    monkeypatch.setattr("data_schema.layout.FILE_ROWS", 23)
    monkeypatch.setattr(stored.Stored, "_ROWS_WORTH_ARRAYS", 30)
    builder.build(6, tmp_path / "cut")
    everything = oracle.forms(6)
    one_class = [row for row in everything if row["class"] == (3, 2, 2, 1, 1, 0)]
    for source in (queries.open_catalog(tmp_path / "cut"), queries.Computed()):
        for offset, limit in [(0, 0), (0, 1), (37, 5), (300, 130), (333, 1), (700, 99), (720, 3)]:
            rows = source.forms(6, offset=offset, limit=limit)
            assert list(rows) == everything[offset : offset + limit]
            assert rows.arrow()["form"].to_pylist() == [list(row["form"]) for row in rows]
        for offset, limit in permutations([0, 9, 40, 61], 2):
            rows = source.forms(class_="322110", offset=offset, limit=limit)
            assert list(rows) == one_class[offset : offset + limit]


def test_a_lookup_opens_only_what_it_needs(small):
    for folder in small.glob("*/n=*"):
        if folder != small / "forms/n=5":
            shutil.rmtree(folder)
    shutil.rmtree(small / "forms/n=5/degree=3")
    assert len(list(queries.open_catalog(small).forms(5, degree=4))) == 20


@pytest.mark.parametrize("table", ["degrees", "classes", "ribbons", "irreps"])
def test_swapped_files_give_no_row_even_with_fitting_hashes(small, table):
    paths = [f"{table}/n={n}/part-00000.parquet" for n in (4, 5)]
    contents = [(small / path).read_bytes() for path in paths]
    for path, content in zip(paths, reversed(contents), strict=True):
        (small / path).write_bytes(content)
        rehash(small, path)
    lookup = getattr(queries.open_catalog(small), table.replace("ribbons", "classes"))
    for n in (4, 5):
        with pytest.raises(queries.CatalogError, match=f"{table}/n={n} gave .* there must be"):
            next(iter(lookup(n, limit=1)))


def test_a_class_without_its_ribbon_is_not_dropped(small):
    rewrite(small, "ribbons/n=4/part-00000.parquet", lambda rows: rows[2].update(rows[1]))
    with pytest.raises(queries.CatalogError, match="gave 0 rows where there must be 1"):
        list(queries.open_catalog(small).classes(4, degree=2))


def test_the_engine_without_its_dialect_names_the_cure(built5, monkeypatch):
    monkeypatch.setitem(sys.modules, "duckdb_sqlalchemy", None)
    with pytest.raises(queries.CatalogError, match=r"up to Python 3\.14.*Catalog\.sql"):
        queries.open_catalog(built5).engine.connect()


def test_the_sqlalchemy_tables_fit_the_engine(built5):
    forms = METADATA.tables["forms"]
    with queries.open_catalog(built5).engine.connect() as link:
        rows = link.execute(sqlalchemy.select(forms).where(forms.c.n == 3)).all()
    assert [row.form for row in rows] == [oracle.text(row["form"]) for row in oracle.forms(3)]


def test_the_headline_lookups(look):
    rows = look("forms 8 --degree 16 --class 44321110 --format json").json
    assert len(rows) == 315
    assert [oracle.text(rows[i]["form"]) for i in (0, 170, 314)] == [
        "54557657",
        "57754565",
        "77655554",
    ]
    counts = [row["form_count"] for row in look("classes 8 --degree 16 --format json").json]
    assert counts == [105, 589, 315, 315, 1385, 181, 245, 315]
    info = look("info --format json").json
    assert (info["max_n"], info["rows"], info["format_version"]) == (8, 46233, 2)


@pytest.mark.parametrize(
    ("line", "count"),
    [
        ("--class '(4 4 3 2 1 1 1 0)'", 315),
        ("--class 4^2321^30", 315),
        ("8 --class 4432111", 315),
        ("--class 0000", 1),
        ("4 --degree 3–5", 14),
        ("4 --degree 1,5", 6),
        ("4 --degree 0-999999999999", 24),
        ("--type 41034211", 1),
        ("--type 01", 0),
    ],
)
def test_counts(look, line, count):
    assert look(f"forms {line} --count").out == f"{count}\n"
    assert len(look(f"forms {line} --format json").json) == count


def test_an_empty_answer_is_complete_and_says_why(look):
    outcome = look("forms 4 --degree 7 --format json")
    assert outcome.json == []
    assert "from 0 to 6" in outcome.err


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("forms --class 33222220", 2, "from 2 to 0"),
        ("forms --class 41034211", 2, "44321110"),
        ("forms 8 --degree 12 --class 44321110", 2, "degree 16"),
        ("forms 4 --degree 5..3", 2, "backwards"),
        ("forms 4 --class 44321110", 2, "N = 4"),
        ("forms --type 2110 --class 1110", 2, "class (2 1 1 0)"),
        ("forms 4 --reading 123", 2, "N = 4"),
        ("forms 4 --limit -1", 2, "limit"),
        ("forms", 2, "Give N"),
        ("forms 0", 2, "1 or more"),
        ("forms four", 2, "--help"),
        ("forms 4 --format xml", 2, "csv"),
        ("forms 51 --compute", 2, "limit"),
        ("forms 9", 1, "build 9"),
        ("forms 9 --count", 1, "--compute"),
        ("classes 20", 1, "--compute"),
        ("degrees 9", 1, "not built"),
        ("forms 3 --catalog nowhere", 1, "cvforms build"),
    ],
)
def test_errors(look, line, status, words):
    look(line).fails(status, words)


def test_no_filter_is_dropped_or_misread(look):
    look("forms 4 --degree 3 --degree=5").fails(2, "--degree 3,5")
    look("forms --class 2100 --class 1110").fails(2, "once")
    look("forms 50 --degree 1,000 --count --compute").fails(2, "thousands")
