"""Markdown, TSV and `tabular` as other programs read them; `record`; and the terminal."""

import csv
import io
import re
import sys
from html import unescape
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from catalog.text.words import shown_width

TEXTS = [
    *("a|b", r"a\|b", "\\", "*x* **y**", "_x_ a_b_c __y__", "`x`", "~~x~~", "$x$", '"x', "a,b"),
    *("<b>x</b>", "<!--x", "&amp;", "[x](y)", "[1](2)", "![1](y)", "[x]", "a--b", "sqrt(2)"),
    *(r"\input{x}", r"\end{tabular}", "50% & #1", "{x^2", "'x'", "t1^2"),
]
LINES = ["a\tb", "a\nb", "a\r\nb"]


def literal(text):
    return "'" + text.replace("'", "''").replace("\r", "' || chr(13) || '") + "'"


def answer(cli, texts, format_name):
    """Return a table whose first column is named by all the texts, and has each in a row."""
    name = " ".join(texts[:3]).replace('"', '""')
    values = ", ".join(f"({literal(text)}, -1, NULL)" for text in texts)
    return cli(f"sql --format {format_name}", f'FROM (VALUES {values}) t("{name}", n, none)')


def rendered(markdown):
    """Return the HTML of each cell, by row."""
    html = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(markdown)
    return [re.findall(r"<t[dh]\b[^>]*>(.*)</t[dh]>", row) for row in html.split("<tr>")[1:]]


def test_text_stays_text_in_markdown(look):
    _, *rows = table = rendered(answer(look, TEXTS + LINES, "markdown").out)
    assert not any("<" in cell for row in table for cell in row)
    assert table[0] == [" ".join(TEXTS[:3]), "n", "none"]
    expected = [*TEXTS, r"a\tb", r"a\nb", r"a\r\nb"]
    assert [list(map(unescape, row)) for row in rows] == [[text, "-1", ""] for text in expected]


@pytest.mark.parametrize("line", ["forms 4", "shapes 3 --expand", "expand 2233 --as row-blocks"])
def test_markdown_and_tsv_hold_what_csv_does(look, line):
    expected = list(csv.reader(io.StringIO(look(f"{line} --format csv").out)))
    assert rendered(look(f"{line} --format markdown").out) == expected
    assert [row.split("\t") for row in look(f"{line} --format tsv").out.splitlines()] == expected


def test_text_stays_text_in_tsv(look):
    formulas = ["=1+1", "@x", "+x", "\tx"]
    done = answer(look, [*TEXTS, *LINES, *formulas], "tsv")
    _, *rows = csv.reader(io.StringIO(done.out, newline=""), delimiter="\t")
    assert rows == [[text, "-1", ""] for text in [*TEXTS, *LINES, *(f"'{f}" for f in formulas)]]
    assert "apostrophe" in done.err


def test_a_tabular_has_the_papers_notation(look):
    assert look("expand 2233 --as row-blocks --format tabular").out.splitlines() == [
        r"\begin{tabular}{rl} % needs \usepackage{booktabs}",
        r"\toprule",
        r"sign & blocks \\",
        r"\midrule",
        r"$1$ & $|2\,1|1\,0|$ \\",
        r"$-1$ & $|2\,0|2\,0|$ \\",
        r"$1$ & $|1\,0|3\,0|$ \\",
        r"\bottomrule",
        r"\end{tabular}",
    ]
    shown = look("show 2233 --format tabular").out
    assert r"$[2\,2\,3\,3]$ &" in shown and "$t_{1}^{2} t_{2} t_{3}$" in shown
    assert r"$-\sqrt{2}/2$ &" in look("expand 3221 --as hermite --format tabular").out
    assert r"$2.5\times10^{-7}$" in look("sql --format tabular", "SELECT 2.5e-7").out


def test_a_record_has_one_column_a_line(look):
    assert look("forms 2 --columns form,sign --format record").out == (
        "form  [1 0]\nsign  -1\n\nform  [1 1]\nsign  1\n"
    )
    assert answer(look, ["a\nb"], "record").out == "a\\nb  a\\nb\nn     -1\nnone  NULL\n"


@pytest.mark.parametrize(
    ("name", "suffix"), [("markdown", "md"), ("tsv", "tsv"), ("tabular", "tex")]
)
def test_a_suffix_and_a_dot_command_choose_the_format(look, name, suffix):
    expected = look(f"sql --format {name}", "FROM degrees").out
    assert expected.count("\n") > 90
    assert look("sql", f".mode {name}\nFROM degrees").out == expected
    look("sql", f".once once.{suffix}\nFROM degrees")
    look(f"sql --output output.{suffix}", "FROM degrees")
    assert Path(f"once.{suffix}").read_text() == Path(f"output.{suffix}").read_text() == expected


@pytest.mark.parametrize("name", ["markdown", "tsv"])
def test_forms_are_read_back_from_among_any_text(look, name):
    rows = ", ".join(f"({literal(text)}, '211')" for text in TEXTS + LINES)
    look(f"sql --format {name} --output t", f"FROM (VALUES {rows}) t(remark, form)")
    found = look("eval --file t --at 1,3,7 --format json").json
    assert found == [{"input": [2, 1, 1], "value": "-4"}] * len(TEXTS + LINES)


def test_latex_in_a_markdown_cell_keeps_its_backslashes(cli):
    Path("t.md").write_text("| form |\n|---|\n| $[2\\,1\\,1]$ |\n| \\[1 2 1\\] |\n")
    assert [row["form"] for row in cli("show --file t.md --format json").json] == [
        [2, 1, 1],
        [1, 2, 1],
    ]


@pytest.mark.parametrize("name", ["record", "tabular"])
@pytest.mark.parametrize(
    ("writer", "reader"),
    [("forms 3 --columns form", "expand"), ("shapes 2", "shapes"), ("expand 212", "decompose")],
)
def test_a_format_that_is_not_read_says_so(look, name, writer, reader):
    look(f"{writer} --format {name} --output t")
    look(f"{reader} --file t").fails(2, "is not read", "--format csv")


@pytest.fixture(params=[80, 40])
def width(request, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(request.param))
    return request.param


def on_terminal(cli, monkeypatch, *line):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    done = cli(*line)
    assert done.status == 0, done.err
    return done.out


@pytest.mark.parametrize(
    "line",
    [
        *("degrees 8", "classes 8", "forms 8", "irreps 6", "irreps 5 --by-degree"),
        *("degrees 50 --compute", "classes 50 --compute", "forms 50 --limit 3 --compute"),
        *("random 30 --seed 1", "irreps 4 --irrep 3,1 --degree 2 --basis"),
        *("expand 57754565", "expand 57754565 --as row-blocks", "expand 3333 --as hermite"),
        *("straighten 1333", "decompose '7^200*t1^2 - t2'"),
        *("shapes 4 --degree 9", "shapes 3 --expand --normalize", "shapes 3 --orthogonal --expand"),
        f"weights --state {Path(__file__).parents[3] / 'docs/trap.csv'}",
        *("sql 'FROM forms'", "sql 'FROM classes JOIN ribbons USING (n, degree, class)'"),
        *("sql .tables", "sql .macros", "sql '.schema forms'", "sql 'SUMMARIZE degrees'"),
        """sql "SELECT repeat('x', 5000), repeat('漢', 90), range(300), 1e300::DOUBLE" """,
    ],
)
def test_every_table_fits_the_terminal(look, monkeypatch, width, line):
    lines = on_terminal(look, monkeypatch, line).splitlines()
    assert len(lines) > 2 and max(map(shown_width, lines)) <= width


@pytest.mark.parametrize("line", ["classes 8", "sql 'FROM classes, ribbons LIMIT 3'"])
def test_the_hint_names_what_is_left_out_and_how_to_see_it(look, monkeypatch, width, line):
    words = " ".join(on_terminal(look, monkeypatch, line).split())
    assert re.search("No room for .*excess_partition: use --columns or --format record", words)


def test_a_tabular_of_many_columns_gets_a_note(cli):
    line = "classes 4 --compute --format tabular"
    assert "15 columns may be too wide for a page. Choose some with --columns." in cli(line).err
    assert not cli(f"{line} --columns class,height").err
