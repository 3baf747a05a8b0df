from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import Class, Form, InputError, ReadingWarning, Tableau
from catalog.text.entries import brackets, compact, parens, parse_entries, shortest
from catalog.text.grammar.numbers import parse_values
from catalog.text.numerals import parse_degrees


@pytest.mark.parametrize(
    "text",
    [
        *("2 2 3 3", "[2233]", " 2233 ", "[2, 2, 3, 3]", r"$[2\,2\,3\,3]$", "2;2;3;3"),
        *("[2\u20092\u00a03\u202f3]", "\ufeff2233\u200b", "２２３３", "2\t2\t3\t3\r\n"),
        *(
            r"\left[2~2\quad 3\ 3\right]",
            r"\([2\;\;2\;\;3\;\;3]\)",
            r"\{2,2,3,3\}",
            "2 & 2 & 3 & 3",
        ),
        *(r"\Bigl[2\hspace{1pt}2\,3\,3\Bigr]", r"\lbrack 2 2 3 3\rbrack", "{[}2 2 3 3{]}"),
        "(np.int64(2), np.int64(2), np.int64(3), np.uint8(3))",
        *("'2233'", "“[2 2 3 3]”", "[2 2 3 3].", "(2, 2, 3, 3,)", "array([2, 2, 3, 3])"),
        *("Form([2, 2, 3, 3])", "2^2 3^2", "2²3²", "2^{2}3^{2}", "[[2, 2, 3, 3]]"),
    ],
)
def test_spellings_of_one_form(text):
    assert Form(text).entries == (2, 2, 3, 3)


@pytest.mark.parametrize("text", ["6666876A98A", "{6,6,6,6,8,7,6,10,9,8,10}", "6^4 8 7 6 a 9 8 a"])
def test_entries_from_ten_up(text):
    assert Form(text).entries == (6, 6, 6, 6, 8, 7, 6, 10, 9, 8, 10)


@pytest.mark.parametrize(
    "text",
    ["(4 4 3 2 1 1 1 0)", "4^2 3 2 1^3 0", "4^2321^30", "4²321³0", "|4|4 3 2 1|1|1 0|", "4432111"],
)
def test_spellings_of_one_class(text):
    assert Class(text, 8).entries == (4, 4, 3, 2, 1, 1, 1, 0)


def test_an_exponent_that_may_have_two_digits_gets_a_note():
    with pytest.warns(ReadingWarning, match=r"read as \(2 1 0\).* write 1\^\{10\}"):
        assert Class("21^10").entries == (2, 1, 0)


@pytest.mark.parametrize(
    "text",
    [
        "6 / 1 2 7 / 3 / 5 / 4 8",
        "6/127/3/5/48",
        "[[6], [1, 2, 7], [3], [5], [4, 8]]",
        "((6,), (1, 2, 7), (3,), (5,), (4, 8))",
        "[[None, None, None, 6], [None, 1, 2, 7], [None, 3], [None, 5], [4, 8]]",
        r"\begin{ytableau} \none & \none & \none & 6 \\ \none & 1 & 2 & 7 \\ \none & 3 \\"
        r" \none & 5 \\ 4 & 8 \\ \end{ytableau}",
    ],
)
def test_a_tableau_by_its_rows(text):
    assert Tableau(text) == Tableau("48531276")


def test_a_lone_power_is_the_vandermonde_form_but_a_class_keeps_one_character_an_entry():
    assert Form("10^{11}").entries == (10,) * 11
    assert Form("[99¹⁰⁰]").entries == (99,) * 100
    assert Class("10^{11}").entries == (1,) + (0,) * 11


def test_rows_with_entries_of_two_digits():
    assert Tableau("/".join(map(str, range(1, 13)))).entries == tuple(range(12, 0, -1))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2 2 4 4", "Entry 4 is above N-1 = 3"),
        ("22 33", "Entry 22 .* 2233"),
        ("01 33", "Did you mean 0133"),
        ("2 -1 3 3", "-1 is negative"),
        ("2 −1 3 3", "-1 is negative"),
        ("", "2233"),
        ("[]", "2233"),
        ("banana", "not a form.*2233"),
        ("[2 2 3 3", "not a form"),
        ("[2 2] [3 3]", "not a form"),
        ("-[3 2 1 1]", "not a form"),
        ("2.2.3.3", "not a form"),
        ("2,,2,2", "missing"),
        ("2 1^10 0", r"1\^\{10\}"),
        ("1^{999999999}", "limit"),
        ("9" * 5000 + " 1", "not a form"),
    ],
)
def test_faults_are_named(text, words):
    with pytest.raises(InputError, match=words):
        Form(text)


@given(st.integers(2, 30).flatmap(lambda n: st.lists(st.integers(0, n), min_size=n, max_size=n)))
def test_all_that_we_print_reads_back(entries):
    for spell in (brackets, parens, compact, shortest, str):
        assert parse_entries(spell(entries), "form") == tuple(entries)


@given(st.text() | st.text("0123 ,^{}[]()/\\-.ae٣²½"))
def test_any_text_is_read_or_refused(text):
    for read in (Form, Class, Tableau, parse_degrees, parse_values):
        try:
            assert len(read(text)) > 0
        except InputError as error:
            assert "\n" not in str(error)


@pytest.mark.parametrize(
    "degrees",
    ["3-5", "3..5", "3–5", "3 - 5", "3 to 5", "3,4, 5", "[3, 4-5]", range(3, 6), [3, 4, 5]],
)
def test_degrees(degrees):
    assert [d for part in parse_degrees(degrees) for d in part] == [3, 4, 5]


@pytest.mark.parametrize("degrees", ["5..3", "-1", "", "3:5", "3..", "3-", "1.5", "x", -1, 1.5])
def test_bad_degrees(degrees):
    with pytest.raises(InputError):
        parse_degrees(degrees)


@pytest.mark.parametrize(
    "values",
    [
        *("0, 1/2, 3, −1", "0 0.5 3 -1", "[0,.5,+3.,-1e0]", r"0, \frac{1}{2}, 3, -1"),
        *("0; ½; 3; -1", "0, 1 / 2, 3, -1", [0, 0.5, "3", Fraction(-1)]),
    ],
)
def test_values(values):
    assert parse_values(values) == [0, Fraction(1, 2), 3, -1]


@pytest.mark.parametrize(
    "values", ["0,5 1,5", "0,5;1", "1½", "1/0", "pi", "nan", "1e99999", "1,,2"]
)
def test_bad_values(values):
    with pytest.raises(InputError):
        parse_values(values)


@pytest.mark.parametrize(
    ("read", "given"),
    [(Form, Class("2100")), (Form, Tableau("132")), (Class, Form("2100")), (Tableau, Form("0"))],
)
def test_a_value_of_another_kind_is_refused(read, given):
    with pytest.raises(InputError, match=f"is not a {read.__name__}"):
        read(given)


def test_a_tableau_from_nested_rows():
    tableau = Tableau("48531276")
    assert Tableau(tableau.rows) == tableau
    assert Tableau([[None, 2], [1, 3]]) == Tableau("132") and Tableau([[1, 2]]) == Tableau("12")
    with pytest.raises(InputError, match="top row first"):
        Tableau(tableau.rows[::-1])


def test_an_entry_of_ten_is_not_taken_for_two():
    with pytest.raises(InputError, match="Entries run from"):
        Form("3,3,3,10")


@pytest.mark.parametrize("unordered", [{0, 1}, {1: 0, 0: 1}])
def test_what_has_no_order_is_refused(unordered):
    for read in (Form, parse_values):
        with pytest.raises(InputError, match="in order"):
            read(unordered)
