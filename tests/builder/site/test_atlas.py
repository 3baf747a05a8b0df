"""The atlas as people use it, in headless Chromium: from a file, and from a server on loopback."""

import re
from collections import Counter
from pathlib import Path

import pytest
from playwright.sync_api import expect

import builder
import queries
from builder.site import documents
from data_schema.tables import RELATIONS
from tests.builder.site.pages import search, show, view

FORM, CLASS = "Form [5 7 7 5 4 5 6 5] standard", "Class (4 4 3 2 1 1 1 0)"
PHONE = {"viewport": {"width": 320, "height": 640}, "is_mobile": True, "has_touch": True}


def heading(page):
    return expect(page.locator("#view h1"))


def paste(page, text):
    page.fill("#search-text", "")
    page.keyboard.insert_text(text)
    page.keyboard.press("Enter")


@pytest.mark.parametrize("from_web", [False, True], ids=["file", "web"])
def test_from_a_pasted_form_to_its_page_and_back_to_its_class(visit, built, serve, from_web):
    page = visit(address=f"{serve(built).url}/index.html" if from_web else None)
    paste(page, r"$[5\,7\,7\,5\,4\,5\,6\,5]$")
    heading(page).to_have_text(FORM)
    expect(page.locator("#cite")).to_contain_text("Your browser computed this page")
    cited = page.inner_text("#cite .snippet code")
    page.click(".facts a:has-text('(4 4 3 2 1 1 1 0)')")
    heading(page).to_have_text(CLASS)
    marked = page.locator("tr[aria-current]")
    expect(marked).to_contain_text("170[5 7 7 5 4 5 6 5]")
    expect(marked).to_be_in_viewport()

    page.go_back()
    heading(page).to_have_text(FORM)
    expect(page.locator("#search-text")).to_have_value(r"$[5\,7\,7\,5\,4\,5\,6\,5]$")
    page.go_forward()
    expect(marked).to_be_in_viewport()
    page.goto(cited if from_web else f"{built.as_uri()}/{cited}")
    page.reload()
    heading(page).to_have_text(FORM)
    page.click(".facts a:has-text('[6 6 5 3 4 7 6 3]')")
    expect(page).to_have_title(re.compile(r"^Form \[6 6 5 3 4 7 6 3\]"))


def test_a_pasted_drawing_keeps_its_lines_and_other_readings_are_linked(atlas, cli):
    drawing = re.search(r"Tableau, with.*?\n\n", cli("show 57754565").out, re.DOTALL)[0]
    paste(atlas, drawing)
    heading(atlas).to_have_text(FORM)
    for other, title in (("type", "[2 3 2 3] standard"), ("zero form", "[2 1 1 0] zero")):
        paste(atlas, "2110")
        atlas.click(f"#notice a:has-text('{other}')")
        heading(atlas).to_have_text(f"Form {title}")


def test_paging(atlas):
    show(atlas, "class=44321110")
    positions = expect(atlas.locator("#positions"))
    steps = {"next": "25 to 49", "last": "300 to 314", "previous": "275 to 299", "first": "0 to 24"}
    for button, shown in steps.items():
        atlas.click(f"#{button}")
        positions.to_have_text(f"Positions {shown}, of 315 forms")
        expect(atlas.locator(f"#{button}")).to_be_focused()
    atlas.select_option("#limit", "100")
    positions.to_contain_text("0 to 99")
    for wrong in ("315", "-1", "1,5", "1e2", ""):
        atlas.fill("#position", wrong)
        atlas.press("#position", "Enter")
        assert atlas.inner_text("#position-fault") == "Give a whole number from 0 to 314."
    atlas.fill("#position", "314")
    atlas.press("#position", "Enter")
    positions.to_contain_text("300 to 314")
    expect(atlas.locator("#cite")).to_contain_text("class=44321110&position=314&limit=100")
    atlas.go_back()
    positions.to_contain_text("0 to 99")


@pytest.mark.parametrize(
    ("fragment", "text"),
    [
        ("", "Degree 14: 3,836 forms in 8 classes"),
        ("n=4", "Degree 3: 6 forms in 2 classes"),
        ("n=8&degree=16", "Degree 16: 3,450 forms in 8 classes"),
        ("degree=0", "N = 8: 40,320 forms in 128 classes"),
        ("n=8&degree=16&class=44321110", CLASS),
        ("n=8&degree=3&class=44321110", "but its class has degree 16"),
        ("class=44321110", CLASS),
        ("class=A9876543210", "Class (10 9 8 7 6 5 4 3 2 1 0)"),
        ("coverage", "To cite these exact files"),
        ("dictionary", "One row for each standard form."),
    ],
)
def test_the_links_of_the_first_release_keep_working(atlas, fragment, text):
    show(atlas, fragment)
    assert text in atlas.inner_text("main")


@pytest.mark.parametrize(
    ("fragment", "reason"),
    [
        ("n=9", "N = 9 is not built: this catalog holds N = 1..8."),
        ("n=17", "The page computes up to N = 16."),
        ("n=0", "“0” is not one of them"),
        ("n=4&degree=7", "degrees run from 0 to 6"),
        ("class=2110&offset=5", "positions run from 0 to 4"),
        ("class=2110&position=9007199254740993", "“9007199254740993” is not one of them"),
        ("class=2110&position=1&offset=1", "both position and offset"),
        ("class=2110&limit=0", "from 1 to 1,000"),
        ("n=3&class=2110", "It has 4 entries, but N = 3."),
        ("form=", "It has no entries."),
        ("form=%E0%A4%A", "not a list of entries"),
        ("form=211&class=100", "both form and class"),
        ("form=211&form=121", "“form” twice"),
        ("from=211", "“from” in the link means nothing here"),
    ],
)
def test_a_bad_link_says_why(atlas, fragment, reason):
    page = view(atlas, fragment)
    assert reason in page["notice"] + page["text"]


def test_paging_beyond_the_catalog_stays_at_the_table(atlas):
    paste(atlas, "7^2 6^2 5^2 4^2 3^2 2^2 1^2 0^2")
    atlas.click("#last")
    expect(atlas.locator("#positions")).to_contain_text("19,391,512,125 to 19,391,512,144")
    atlas.click("#previous")
    expect(atlas.locator("#positions")).to_contain_text("19,391,512,100 to")
    expect(atlas.locator("#previous")).to_be_focused()
    expect(atlas.locator("#previous")).to_be_in_viewport()


def test_what_is_typed_stays_text(atlas):
    text = "<img src=x><b>2</b>'\"&amp;"
    for fragment in (search(text), *(key + search(text)[1:] for key in ("class", "n")), "<b>2</b>"):
        show(atlas, fragment)
        assert "<b>2</b>" in atlas.inner_text("main")
        assert atlas.locator("main img, main b").count() == 0


def test_by_keyboard_alone(visit):
    page = visit()

    def tab_to(selector, *keys):
        for _ in range(40):
            if page.evaluate("(s) => document.activeElement.matches(s)", selector):
                break
            page.keyboard.press("Tab")
        expect(page.locator(selector).first).to_be_focused()
        for key in keys:
            page.keyboard.press(key)

    tab_to("#size-4", "Enter")
    expect(page.locator("#chart-title")).to_contain_text("N = 4: 24 forms in 8 classes")
    tab_to("#chart", "End", "ArrowRight", "ArrowLeft", "Tab", "ArrowUp")
    expect(page.locator("#degree-title")).to_have_text("Degree 4: 5 forms in 1 class")
    tab_to("article h3 a", "Enter")
    expect(page).to_have_url(re.compile("#n=4&degree=4&class=2110$"))
    heading(page).to_have_text("Class (2 1 1 0)")
    heading(page).to_be_focused()
    tab_to("#forms td a", "Enter")
    heading(page).to_have_text("Form [2 3 2 3] standard")
    tab_to("#next-form", "Enter")
    heading(page).to_have_text("Form [2 3 3 2] standard")
    expect(page.locator("#next-form")).to_be_focused()


def test_on_a_phone_in_the_dark(visit, atlas12):
    page = visit("#n=12", atlas12.as_uri(), color_scheme="dark", **PHONE)
    page.tap(".column[data-degree='11']")
    expect(page.locator("#degree-title")).to_contain_text("Degree 11:")
    for fragment in (
        *("n=12&degree=11", "class=7766554433221100&offset=19391512100", "form=44444"),
        *("form=" + "f" * 16, "class=" + "0" * 16, search("9" * 300), "q=39^{40}", "dictionary"),
    ):
        show(page, fragment)
        assert page.evaluate("document.documentElement.scrollWidth") == 320, fragment
    ink, paper = page.evaluate(
        "(s => [s.color, s.backgroundColor])(getComputedStyle(document.body))"
    )
    assert (
        min(map(int, re.findall(r"\d+", ink))) > 200 > 50 > max(map(int, re.findall(r"\d+", paper)))
    )


def test_the_coverage_and_dictionary_need_no_script(visit, built):
    page = visit(java_script_enabled=False)
    assert "8\t29\t128\t128\t40,320\t630" in page.inner_text("#coverage")
    assert queries.open_catalog(built).info()["fingerprint"] in page.inner_text("#coverage")
    text = page.inner_text("#dictionary")
    assert all(column.description in text for t in RELATIONS for column in t.columns)


def test_the_shapes_are_counted_by_degree_where_they_are_stored(visit, tmp_path):
    assert visit().locator("#shapes, [href='#shapes']").count() == 0
    builder.build(3, folder := tmp_path / "with", shapes=True)
    page = visit(address=(folder / "index.html").as_uri())
    page.click("header >> text=Shapes")
    data = queries.open_catalog(folder)
    for dim in (2, 3):
        table = page.locator(f"[aria-label='Shapes for d = {dim}']")
        table.wait_for()
        names, _, *rows = (line.split("\t") for line in table.inner_text().splitlines())
        assert names == ["degree", "N = 1", "N = 2", "N = 3"]
        shown = {(n, int(row[0])): int(row[n] or 0) for row in rows for n in (1, 2, 3)}
        stored = data.sql("SELECT n, degree FROM shapes WHERE dim = ?", [dim]).to_pylist()
        assert Counter(shown) == Counter((row["n"], row["degree"]) for row in stored)


def test_every_script_is_joined_and_none_writes_markup_or_hides_anothers_name(built):
    page = (built / "index.html").read_text("utf-8")
    paths = list(Path(documents.__file__).parent.glob("scripts/*/*.js"))
    scripts = [path.read_text("utf-8") for path in paths]
    assert len(scripts) == sum(map(len, documents.SCRIPTS.values()))
    assert all(script in page for script in scripts)
    assert not re.search("innerHTML|outerHTML|insertAdjacentHTML", page)
    names = re.findall(r"^(?:function|const|let|class) (\w+)", "".join(scripts), re.MULTILINE)
    assert len(names) == len(set(names)) > 100
