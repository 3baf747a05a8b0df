"""What the atlas computes, against the stored rows, and beyond them against --compute."""

import json
import random
import shlex
import shutil
from fractions import Fraction
from itertools import groupby, product

import duckdb
import pytest
import sympy

import builder
import queries
from builder.site.documents import documents
from catalog import Class, Form, expand_monomials, unrank
from catalog.text.entries import brackets, compact, parens
from data_schema.manifest import Manifest
from tests import oracle
from tests.builder.site.pages import form_cells, irrep_cells, saved, show, sign_text, view, views
from tests.helpers import ROOT

CODES = ("class", "form", "type", "tableau", "sorted_form", "complement_class")
LARGEST = "7766554433221100"  # of all classes: it has 19,391,512,145 forms


def card(row):
    count, complement = f"{row['form_count']:,}", parens(row["complement_class"])
    boxes = zip(row["class"], row["sorted_form"], strict=True)
    return [
        [parens(row["class"]), count, row["leading_row_block"], complement],
        [*map(list, boxes)],
    ]


def test_every_card_is_a_stored_class_with_its_ribbon(atlas, built):
    catalog = queries.open_catalog(built)
    for n in range(1, 9):
        shown = views(atlas, (f"n={n}&degree={d}" for d in range(n * (n - 1) // 2 + 1)))
        assert [c for page in shown for c in page["cards"]] == list(map(card, catalog.classes(n)))


def test_classes_up_to_n_16(atlas, atlas12):
    assert atlas12.stat().st_size < 200_000
    for n, degrees in ((12, range(67)), (16, [60])):
        listed = f"{list(degrees)}.flatMap((degree) => classesByDegree({n})[degree])"
        rows = queries.Computed().classes(n, degree=degrees)
        expected = [[list(row["class"]), row["form_count"]] for row in rows]
        assert (
            json.loads(atlas.evaluate(f"JSON.stringify({listed}.map(Object.values))")) == expected
        )


def test_every_class_up_to_n_8_has_its_stored_facts_irreps_and_forms(atlas, built):
    catalog = queries.open_catalog(built)
    for n in range(1, 9):
        classes, limit = list(catalog.classes(n)), 100 if n < 7 else 3
        forms = groupby(catalog.forms(n), lambda row: row["class"])
        irreps = groupby(catalog.irreps(n), lambda row: row["class"])
        shown = views(atlas, (f"class={compact(row['class'])}&limit={limit}" for row in classes))
        for page, row, (_, its_forms), (_, its_irreps) in zip(
            shown, classes, forms, irreps, strict=True
        ):
            assert page["forms"] == [form_cells(form) for form in list(its_forms)[:limit]]
            assert page["irreps"] == list(map(irrep_cells, its_irreps))
            assert page["facts"] == {
                "N": str(n),
                "degree": str(row["degree"]),
                "standard forms": f"{row['form_count']:,}",
                "ribbon": parens(row["composition"]),
                "sorted form": brackets(row["sorted_form"]),
                "leading row-block": row["leading_row_block"],
                "row-blocks": f"{row['row_block_count']:,}",
                "complement": parens(row["complement_class"]),
            }


def test_every_stored_form_of_n_8_is_unranked_and_ranked(atlas, look):
    script = """() => csvText("forms", classesByDegree(8).flat().flatMap(({ rows, count }) => {
      const fillings = new Fillings(rows);
      const tableaux = range(count).map((position) => fillings.tableauAt(BigInt(position)));
      return tableaux.map((tableau) => fillings.recordAt(fillings.positionOf(tableau)));
    }))"""
    assert atlas.evaluate(script).splitlines() == look("forms 8 --format csv").out.splitlines()


def test_a_form_has_its_row_and_its_filled_tableau(atlas, built):
    catalog = queries.open_catalog(built)
    rows = [row for n in range(1, 5) for row in catalog.forms(n)]
    rows += random.Random(1).sample(list(catalog.forms(8, degree="13-15")), 40)
    rows += [row for n in (11, 16) for row in queries.Computed().random(n, limit=20, seed=n)]
    shown = views(atlas, (f"form={compact(row['form'])}" for row in rows))
    for page, row in zip(shown, rows, strict=True):
        assert page["facts"] == {
            "N": str(row["n"]),
            "degree": str(row["degree"]),
            "class": parens(row["class"]),
            "position": f"{row['position']:,}",
            "type": parens(row["type"]),
            "tableau": parens(row["tableau"]),
            "sign": sign_text(row["sign"]),
            "leading row-block": row["leading_row_block"],
            "complement": str(Form(row["form"]).complement),
        }
        assert page["entries"] == {
            str(k): list(at) for k, at in oracle.draw(row["tableau"]).items()
        }
    for noun in ("type", "tableau"):
        others = views(atlas, (f"{noun}={compact(row[noun])}" for row in rows[::4]))
        assert [page["heading"] for page in others] == [page["heading"] for page in shown[::4]]


def test_n_16_at_any_position_is_what_compute_gives(atlas, cli):
    draw, computed = random.Random(16), queries.Computed()
    classes = [compact(row["class"]) for row in computed.random(16, limit=5, seed=2)]
    for code in (LARGEST, "0" * 16, "fedcba9876543210", *classes):
        count = Class(code).form_count
        for offset in (0, draw.randrange(count), count - 1):
            page = view(atlas, f"class={code}&offset={offset}&limit=5")
            rows = computed.forms(class_=code, offset=offset, limit=5)
            assert page["forms"] == list(map(form_cells, rows))
        assert page["irreps"] == list(map(irrep_cells, computed.irreps(class_=code)))
        assert "N = 16 is not built" in page["notice"] and page["sql"] == []

    show(atlas, f"class={LARGEST}")
    atlas.fill("#position", "12,345,678,901")
    atlas.press("#position", "Enter")
    form = Form.from_tableau(unrank(LARGEST, 12_345_678_901))
    assert atlas.inner_text("tr[aria-current] a") == str(form)
    for section in ("forms", "irreps"):
        command = atlas.text_content(f"#{section} [data-kind=Command] code")
        assert command.endswith("--compute")
        printed = cli(command.removeprefix("cvforms"), "--format", "csv").out
        assert saved(atlas, section) == printed.encode()


def test_every_form_of_n_4_and_others_have_their_kind_and_the_polynomial_of_expand(atlas, cli):
    forms = [*map(Form, product(range(4), repeat=4)), Form("44444"), Form("0"), Form("224455")]
    forms += [Form([*range(13), 15, 15, 15]), Form([15, *range(12), 14, 15, 13])]
    variables = sympy.symbols("t1:17")
    shown = views(atlas, (f"form={compact(form)}" for form in forms))
    for at, (page, form) in enumerate(zip(shown, forms, strict=True)):
        assert page["heading"] == f"Form {form} {form.kind}"
        if form.kind != "standard":
            assert "cvforms show" in page["text"] and "cvforms straighten" in page["text"]
        if form.is_zero:
            assert page["polynomial"] is None and "This form is zero" in page["text"]
            continue
        facts = [page["facts"][name] for name in ("degree", "type", "sign")]
        assert facts == [str(form.degree), parens(form.type), sign_text(form.sign)]
        terms = list(expand_monomials(form))
        assert [typeset(term, form.n) for term in page["terms"]] == terms
        if at % 8 == 0 or form.n != 4:
            plain = sympy.Poly(page["polynomial"], *variables[: form.n])
            assert plain.as_dict() == {powers: coefficient for coefficient, powers in terms}
    for command in {c for at in (0, 31, 175, 255, -1) for c in shown[at]["commands"]}:
        assert "--catalog" in command or cli(command.removeprefix("cvforms")).status == 0


def typeset(term, n):
    operator, divisor, scripts = term
    powers = {int(variable): int(power or 1) for power, variable in scripts}
    exponents = tuple(powers.get(j, 0) for j in range(1, n + 1))
    return Fraction({"+": 1, "−": -1}[operator], int(divisor)), exponents


def test_a_long_polynomial_is_counted_and_not_shown(atlas):
    long, endless = views(atlas, ["form=57754565", "form=" + "f" * 16])
    assert long["polynomial"] is None and "2,400 terms" in long["text"]
    assert "cvforms expand 57754565" in long["commands"]
    assert "20,922,789,888,000 terms" in endless["text"] and "cvforms eval" in endless["text"]


@pytest.mark.parametrize(
    ("fragment", "section", "command"),
    [
        ("class=44321110&position=170", "forms", "forms --class 44321110 --offset 150 --limit 25"),
        ("class=44321110&offset=300", "forms", "forms --class 44321110 --offset 300"),
        ("form=57754565", "forms", "forms --type 41034211"),
        ("class=44321110", "irreps", "irreps --class 44321110"),
        ("n=8&degree=16", "classes", "classes 8 --degree 16"),
        ("n=1", "classes", "classes 1"),
        ("n=13&degree=57", "classes", "classes 13 --degree 57 --compute"),
    ],
)
def test_the_saved_csv_is_that_of_the_command(atlas, look, fragment, section, command):
    show(atlas, fragment)
    assert saved(atlas, section) == look(command, "--format", "csv").out.encode()


@pytest.fixture(params=["full", "slim", "format-1"])
def folder(request, tmp_path):
    """A catalog with today's atlas. That of format 1 keeps the views.sql of its release."""
    if request.param != "format-1":
        return request.getfixturevalue("built" if request.param == "full" else "slim")
    old = shutil.copytree(ROOT / "tests/fixtures/format-1", tmp_path / "old")
    manifest = Manifest.loads((old / "datapackage.json").read_bytes(), str(old))
    (old / "index.html").write_bytes(documents(manifest)["index.html"])
    return old


def test_the_command_and_the_sql_give_the_rows_shown(visit, folder, cli, monkeypatch):
    page, is_old = visit(address=(folder / "index.html").as_uri()), folder.name == "old"
    monkeypatch.chdir(folder)
    connection = duckdb.connect(config={"autoinstall_known_extensions": False})
    connection.execute((folder / "views.sql").read_text())
    code, form, offset, degree = ("110", "221", 1, 2) if is_old else ("44321110", "57754565", 98, 3)
    n, computed = len(code), queries.Computed()
    its_forms = list(computed.forms(class_=code))
    expected = {
        f"n={n}&degree={degree}": [
            computed.classes(n, degree=degree),
            computed.forms(n, degree=degree),
        ],
        f"class={code}&offset={offset}": [computed.irreps(class_=code), its_forms[offset:][:25]],
        f"form={form}": [[row for row in its_forms if compact(row["form"]) == form]],
    }
    for fragment, tables in expected.items():
        shown, tables = view(page, fragment), [json.loads(json.dumps(list(t))) for t in tables]
        commands = [c.removeprefix("cvforms") for c in shown["commands"] if "--catalog ." in c]
        assert [cli(command, "--format", "json").json for command in commands] == tables
        stored = [rows for rows in tables if not (is_old and "irrep" in rows[0])]
        for sql, rows in zip(shown["sql"], stored, strict=True):
            coded = [{key: as_stored(key, cell) for key, cell in row.items()} for row in rows]
            assert connection.execute(sql).to_arrow_table().to_pylist() == coded
            assert cli("sql --catalog . --format json", sql).json == coded


def as_stored(key, cell):
    return compact(cell) if key in CODES else cell


def test_on_a_web_server_the_command_names_the_catalogs_address(visit, serve, cli, tmp_path):
    builder.build(3, tmp_path / "web/it's (a) copy")
    address = f"{serve(tmp_path / 'web').url}/it's%20(a)%20copy/"
    page = visit("#form=221", address, permissions=["clipboard-read", "clipboard-write"])
    page.click("#forms [data-kind=Command] button")
    page.wait_for_selector("text=Copied")
    program, *words = shlex.split(page.evaluate("navigator.clipboard.readText()"))
    [row] = cli("", *words, "--format", "json").json
    assert (program, row["form"]) == ("cvforms", [2, 2, 1])
    assert page.inner_text("#cite .snippet code") == f"{address}#form=221"
