"""Reading what the atlas shows, and spelling what it should."""

import json
from urllib.parse import quote

from catalog.text.entries import brackets, parens

# For each address, the view as it is built for the screen.
_VIEWS = """(fragments) => fragments.map((fragment) => {
  const { content, notices } = viewOf(fragment), view = html("div", {}, content);
  const all = (selector, within = view) => [...within.querySelectorAll(selector)];
  const texts = (selector, within) => all(selector, within).map((found) => found.textContent);
  const facts = (within) => Object.fromEntries(
    all("dt", within).map((dt) => [dt.textContent, dt.nextSibling.firstChild.textContent]));
  // The row and column that are printed beside and below a point of a picture.
  const place = (picture, x, y) => {
    const axes = all(".axis", picture), at = (axis, key) => Number(axis.getAttribute(key));
    const found = [axes.find((a) => at(a, "y") === y), axes.find((a) => at(a, "x") === x)];
    return found.map((axis) => Number(axis.textContent));
  };
  const boxes = (picture) => all("rect", picture).map(({ x, y, width }) => {
    const half = width.baseVal.value / 2;
    return place(picture, x.baseVal.value + half, y.baseVal.value + half);
  });
  return {
    heading: texts("h1")[0],
    text: view.textContent,
    notice: html("div", {}, notices).textContent,
    facts: facts(view),
    forms: all("#forms tbody tr").map((row) => texts("td", row)),
    irreps: all("#irreps tbody tr").map((row) => texts("td", row).slice(1)),
    cards: all("article").map((card) => [texts("h3, dd", card), boxes(card)]),
    entries: Object.fromEntries(all(".entry").map((entry) => [entry.textContent,
      place(entry.parentNode, Number(entry.getAttribute("x")), Number(entry.getAttribute("y")))])),
    commands: texts("[data-kind=Command] code"),
    sql: texts("[data-kind=SQL] code"),
    polynomial: texts("[data-kind=Text] code")[0] ?? null,
    terms: all(".term").map((term) => [
      texts(".operator", term)[0] ?? "+",
      texts(".fraction :last-child", term)[0] ?? "1",
      all(".scripts", term).map((scripts) => texts("span", scripts)),
    ]),
  };
})"""


def views(page, fragments):
    """Many views in one call, without showing them."""
    as_json = f"(fragments) => JSON.stringify(({_VIEWS})(fragments))"
    return json.loads(page.evaluate(as_json, list(fragments)))


def view(page, fragment):
    return views(page, [fragment])[0]


def search(text):
    return f"q={quote(text)}"


def show(page, fragment):
    page.evaluate("go", fragment)


def saved(page, section):
    """The bytes of the CSV file that a section's button saves."""
    with page.expect_download() as download:
        page.click(f"#{section} .save")
    return download.value.path().read_bytes()


def sign_text(sign):
    return {1: "+1", -1: "−1"}[sign]


def form_cells(row):
    spelled = [brackets(row["form"]), parens(row["type"]), parens(row["tableau"])]
    return [f"{row['position']:,}", *spelled, sign_text(row["sign"])]


def irrep_cells(row):
    return [parens(row["irrep"]), f"{row['multiplicity']:,}", f"{row['dimension']:,}"]
