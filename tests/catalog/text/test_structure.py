"""Padding, line breaks, separators and foreign notations are read, or noted, or refused."""

import re
import warnings
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import Class, Form, InputError, Ribbon, Tableau
from catalog.drawing.pictures import ribbon_latex, ribbon_text, to_ascii
from catalog.errors import ReadingWarning
from catalog.text.grammar.numbers import parse_values
from catalog.text.numerals import parse_degrees
from tests import oracle

pytestmark = pytest.mark.filterwarnings("error::catalog.errors.ReadingWarning")


def reading(text):
    return Form.from_tableau("213", reading=text)


@pytest.mark.parametrize(
    "text",
    [
        *("13/2", "1 3; 2", "[1 3; 2]", "13;2", "1,3;2", "1 3 | 2", "|1 3|2|", "1,3/2", "1 3;\n2"),
        *("|1|3|\n|2|", "  1  3\n  2", "1  3\n  2", "1 3\n2 .", ". 1 3\n. 2", "word: 213"),
        *("{{1, 3}, {2}}", "o3 = | 1 3 |\n     | 2 |\n\no3 : YoungTableau", "[[1, 3],\n [2]]"),
        *("((1, 3), (2,))", r"1 3 \\ 2", "[[1, 3], [2, None]]", "(2,1,3)", "[2,\n 1, 3]"),
        *("Permutation([2, 1, 3])", "Out[4]: [[1, 3], [2]]", "2;1;3", "[1 3]\n[2]"),
    ],
)
def test_spellings_of_one_tableau(text):
    assert Form.from_tableau(text) == Form("211")


def layouts(word):
    """The tableau with each box in its place, drawn by the oracle and by us."""
    places = oracle.draw(word)
    left = min(column for _, column in places.values())
    boxes = {places[entry]: entry for entry in word}
    rows = [
        [boxes.get((r, c)) for c in range(left, max(c for row, c in boxes if row == r) + 1)]
        for r in range(max(boxes)[0] + 1)
    ]
    yield from (ribbon_text(boxes), to_ascii(ribbon_text(boxes)), ribbon_latex(boxes))
    yield from (rows, str(rows), "/".join(",".join(str(x or ".") for x in row) for row in rows))
    yield r" \\ ".join(" & ".join(str(x or "") for x in row) for row in rows)
    if any(len(row) > 1 for row in rows):
        for pad in ". ":
            yield "\n".join("".join(f"{x or pad:>4}" for x in row) for row in rows)


@given(st.integers(1, 14).flatmap(lambda n: st.permutations(range(1, n + 1))))
def test_every_drawing_reads_back(word):
    for layout in layouts(word):
        assert list(Tableau(layout)) == word, layout


def test_padding_is_accepted_only_where_it_is_the_ribbons():
    for word in permutations(range(1, 5)):
        rows = Tableau(word).rows
        right = list(layouts(word))[3]
        for moved in range(len(rows) if len(rows) > 1 else 0):
            padded = [[None] * (at == moved) + row for at, row in enumerate(right)]
            with pytest.raises(InputError, match="no ribbon"):
                Tableau(padded)


@pytest.mark.parametrize(
    ("read", "text", "result", "words"),
    [
        (Tableau, "[[1,2],[3,4]]", Tableau("3412"), "Young tableau"),
        (Tableau, ((1, 2), (3, 4)), Tableau("3412"), "Young tableau"),
        (Tableau, "12/34", Tableau("3412"), "'. 1 2 / 3 4'"),
        (Tableau, "1 3\n2", Tableau("213"), "write (1 3 2)"),
        (Tableau, "13\r\n2", Tableau("213"), "write (1 3 2)"),
        (Tableau, "1\t3\n2", Tableau("213"), "write (1 3 2)"),
        (Tableau, "4 8 5 3\n1 2 7 6", Tableau("48531276"), "one word"),
        (Tableau, "4 8 5 3\n   1 2 7 6", Tableau("48531276"), "one word"),
        (Tableau, "(4 8 5 3\n1 2 7 6)", Tableau("48531276"), "several lines"),
        (Tableau, "  2\n  1  3", Tableau("213"), "French"),
        (Tableau, "1;2;3", Tableau("123"), "'1 / 2 / 3'"),
        (Tableau, "(1,3,2)", Tableau("132"), "cycle, write (3 1 2)"),
        (Tableau, "[(1, 2, 3)]", Tableau("123"), "(2 3 1)"),
        (Tableau, "[(1, 2), (3,)]", Tableau("312"), "(2 1 3)"),
        (Tableau, [(1, 2), (3,)], Tableau("312"), "(2 1 3)"),
        (Tableau, "(6) (1 2 7) (3) (5) (4 8)", Tableau("48531276"), "cycle"),
        (Tableau, "[[2, 1, 3]]", Tableau("213"), "does not rise"),
        (reading, "(1,2,3)", Form("112"), "(2 3 1)"),
        (Ribbon, "[12]", Ribbon([1, 2]), "'[12,]'"),
        (Ribbon, "(12)", Ribbon([1, 2]), "'[12,]'"),
        (Ribbon, r"\text{\texttt{[12]}}", Ribbon([1, 2]), "'[12,]'"),
        (Form, "2 2\n3 3", Form("2233"), "one form [2 2 3 3]"),
        (Form, "2,2,\n3,3", Form("2233"), "several lines"),
        (Form, "2,2 3,3", Form("2233"), "mixes separators"),
        (Form, r"2 & 2 \\ 3 & 3", Form("2233"), "several lines"),
        (Class, "2 1\n1 0", Class("2110"), "one class"),
        (parse_degrees, "1,3 2", [range(1, 2), range(3, 4), range(2, 3)], "1,3,2"),
        (parse_degrees, "1,200", [range(1, 2), range(200, 201)], "1200"),
        (parse_values, "1 2\n3 4", [1, 2, 3, 4], "one point"),
        (parse_values, "0,5, 1,5", [0, 5, 1, 5], "within its numbers"),
        (parse_values, "1 000 2", [1, 0, 2], "within its numbers"),
    ],
)
def test_of_two_readings_one_is_taken_and_named(read, text, result, words):
    with pytest.warns(ReadingWarning, match=re.escape(words)) as caught:
        assert read(text) == result
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("read", "text", "words"),
    [
        (Tableau, "[[None,1,2],[3,4,5]]", "no ribbon"),
        (Tableau, "[[None,1],[2]]", "no ribbon"),
        (Tableau, r"\begin{ytableau} 1 & 2 \\ 3 & 4 \end{ytableau}", "no ribbon"),
        (Tableau, r"\begin{ytableau} 2 & 1 \end{ytableau}", "not a standard"),
        (Tableau, r"& 1 \\ 2", "no ribbon"),
        (Tableau, "  1\n2", "no ribbon"),
        (Tableau, "1 3\n  2", "no ribbon"),
        (Tableau, ".1/2", "no ribbon"),
        (Tableau, "  1  2\n  3  4", "no ribbon"),
        (Tableau, "| 1 2 |\n| 3 4 |", "no ribbon"),
        (Tableau, "[[1, None, 3], [2]]", "gap"),
        (Tableau, "[[1], [None], [2]]", "gap"),
        (Tableau, "1//2", "unclear"),
        (Tableau, "1,3 2", "mixes separators"),
        (Tableau, "o3 = | 0 2 |\n     | 1 |", "'1 3 / 2'"),
        (Tableau, "[3, 3, 2] / [2, 1]", "skew shape"),
        (Tableau, "Partition{2, 1}", "is a partition"),
        *((Tableau, text, "(2 1 3)") for text in ("(1,2)(3)", "(1 2) (3)", "(12)(3)", "(3)(1,2)")),
        (Tableau, "((1,2)(3))", "(2 1 3)"),
        (Tableau, "(1,3)", "(3 2 1)"),
        (reading, "(1,2)(3)", "(2 1 3)"),
        (reading, "1 3; 2", "rows"),
        (Tableau.from_type, "|1 0|0|", "rows"),
        (Tableau.from_type, Form("210"), "not a type"),
        (Form, "2 2; 3 3", "rows"),
        (Form, "| 2 2 |\n| 3 3 |", "rows"),
        (Form, "|2 1|1 0|", "rows"),
        (Form, [[2, 2], [3, 3]], "2 rows"),
        (Form, "2 1 1\n1 2 1", "a form on each line"),
        (Form, "2 & & 1 & 1", "missing"),
        (Form, "2, 1, 1, ...", "not a form"),
        (Form, "Class([1, 0, 0])", "is a class"),
        (Class, "|2|1 0|", "rows"),
        (Ribbon, "[2, 2] / []", "no ribbon"),
        (Ribbon, "[2, 1] / [1]", "no ribbon"),
        (Ribbon, "*\n**", "no ribbon"),
        (Ribbon, "Partition{2, 1}", "is a partition"),
        (Ribbon, b"12", "list of integers"),
        (parse_degrees, "1, 2, …", "not a degree"),
        (parse_degrees, "1 2; 3 4", "rows"),
        (parse_values, "1 2; 3 4", "rows"),
        (parse_values, "0, 1 1/2, 3", "mixed number"),
        (parse_values, r"2\frac{1}{2}", "mixed number"),
        (parse_values, ["1½"], "mixed number"),
        (parse_values, "1, 2, ...", "not a number"),
        (parse_values, "1/2-1", "A second number"),
        (parse_values, 3, "as a list"),
        (Tableau, [[1], []], "Each row"),
        (Tableau, "[(3,), (1, 2)]", "not a standard ribbon tableau"),
        (Tableau, "(1,2)(2,3)", "cycle notation"),
        (Tableau, "| 1 |\n|  |", "not a whole diagram"),
        (parse_values, "      1\no8 = {-, 3}\n      2", "written on one line"),
    ],
)
def test_what_cannot_be_meant_is_refused(read, text, words):
    with pytest.raises(InputError, match=re.escape(words)):
        read(text)


@pytest.mark.parametrize(
    ("read", "text", "result"),
    [
        (Tableau, r"2 \\ 1 & 3", Tableau("132")),
        (Tableau, r"\none 2 \\ 1 & 3", Tableau("132")),
        (Tableau, "[(2,), (1, 3)]", Tableau("132")),
        (Ribbon, "[12,]", Ribbon([12])),
        (Ribbon, "[10]", Ribbon([10])),
        (Ribbon, "[2233]", Ribbon([2, 2, 3, 3])),
        (Ribbon, "(4 4 2)/(3 1)", Ribbon([2, 3, 1])),
        (Ribbon, "(2 1)/()", Ribbon([1, 2])),
        (Ribbon, "(12)/(1)", Ribbon([11])),
        (Ribbon, "(12)/(2)", Ribbon([10])),
        (Ribbon, "(22)/(12)", Ribbon([10])),
        (Form, "[2, 2,\n 3, 3]", Form("2233")),
        (Form, "2\n2\n3\n3\n", Form("2233")),
        (Form, "| 2 | 2 | 3 | 3 |", Form("2233")),
        (Class, "Partition{1, 1, 0}", Class("110")),
        (parse_values, r"1 \\ 2", [1, 2]),
    ],
)
def test_what_has_one_reading_needs_no_note(read, text, result):
    assert read(text) == result


@given(st.lists(st.sampled_from([*"1230 \n\t.,;|/&()[]*", "None", r"\\", "+-+", "  "])))
def test_any_layout_is_read_or_refused(pieces):
    for read in (Tableau, Ribbon, Form, Class, reading, parse_degrees, parse_values):
        with warnings.catch_warnings(action="ignore"):
            try:
                read("".join(pieces))
            except InputError as error:
                assert "\n" not in str(error)


def test_the_command_says_how_it_read(cli):
    outcome = cli("show --format json --tableau", "1 3\n2")
    assert outcome.json["form"] == [2, 1, 1] and "(1 3 2)" in outcome.err
    cli("show --tableau '(1,2)(3)'").fails(2, "cycle notation", "(2 1 3)")


def test_an_empty_cell_between_tabs_is_noted():
    with pytest.warns(ReadingWarning, match="empty cell"):
        assert Form("2\t\t1\t1") == Form("211")
