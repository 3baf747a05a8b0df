"""Every character is read by a rule that holds in its place, or the text is refused."""

import re
import unicodedata
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import Class, Form, InputError, Ribbon, Tableau, decompose
from catalog.errors import ReadingWarning
from catalog.symmetry.irreps import parse_irrep
from catalog.text.cycles import parse_permutation
from catalog.text.entries import parse_entries
from catalog.text.grammar.numbers import parse_values
from catalog.text.numerals import parse_degrees

pytestmark = pytest.mark.filterwarnings("error::catalog.errors.ReadingWarning")

YTABLEAU = r"\begin{ytableau} 1 & 3 \\ 2 \end{ytableau}"
DRAWING = "    +---+---+\n  0 | 1 | 3 |\n    +---+---+\n  1 | 2 |\n    +---+\n      1   2"
SAGE_LATEX = r"""{\def\lr#1{\multicolumn{1}{|@{\hspace{.6ex}}c@{\hspace{.6ex}}|}{\raisebox{-.3ex}{$#1$}}}
\raisebox{-.6ex}{$\begin{array}[b]{*{2}c}\cline{1-2}
\lr{1}&\lr{3}\\\cline{1-2}
\lr{2}\\\cline{1-1}
\end{array}$}
}"""  # noqa: E501


def irrep(text):
    return parse_irrep(text, 4)


def permutation(text):
    return parse_permutation(text, "permutation")


@pytest.mark.parametrize(
    ("read", "text", "words"),
    [
        (Form, "2$2 3 3", "'$' at character 2 has no partner"),
        (Form, "2$233", "'$' at character 2 has no partner"),
        (Form, r"\(2233$", "character 1 has no partner"),
        (parse_values, "$1$.5", "'$' at character 3 stands within an entry"),
        (parse_values, "1$2$", "'$' at character 2 stands within an entry"),
        (parse_values, "$5, $6", "'$' at character 5 stands within an entry"),
        (parse_values, r"2\,500, 3\,500", "character 2 could part the digits"),
        (parse_values, r"1\,000", "character 2 could part the digits"),
        (parse_values, r"3.141\,592", "character 6 could part the digits"),
        (parse_degrees, "2\u202f500", "U+202F at character 2 could part the digits"),
        (parse_values, r"1\!5", "negative space"),
        (parse_values, r"1,\!500", "negative space"),
        (parse_values, "1, ~0.5", "'~' at character 4 is a space only between entries"),
        (Form, "2 2 3 3\\right", "character 8 starts a command that needs a bracket"),
        (Form, r"2 2\big 3 3", "needs a bracket"),
        (Form, r"2 2 \hspace{1 1} 3 3", "character 5 has no meaning"),
        (Form, "2₁0", "'₁' at character 2 is no plain digit"),
        (Form, "②②③③", "'②' at character 1 is no plain digit"),
        (parse_values, "101₂, 3", "'₂' at character 4"),
        (parse_values, ["1①"], "character 2"),
        (Form, "1ª123456789", "'ª' at character 2 has no meaning"),
        (parse_values, "1\u200b2, 3", "U+200B at character 2 is invisible"),
        (parse_values, "1, \u00ad2", "U+00AD at character 4 does not print"),
        (Form, "\u202e2110", "U+202E at character 1 does not print"),
        (parse_values, "np.int64(1)np.int64(2)", "touches another entry"),
        (parse_values, "1np.float64(0.5)", "character 2 starts a NumPy number"),
        (Form, "1\n>>> 2\n1", "'>' at line 2, character 1 starts an input line"),
        (Form, "1 1\nsage: 2 2", "line 2, character 1 starts an input line"),
        (Form, ">>> 3 3\n1 1", "starts an input line"),
        (Form, "sage: [2, 2]\nsage: [3, 3]", "starts an input line"),
        (parse_degrees, ">>> 3-5", "starts an input line"),
        *((parse_degrees, text, "not a degree") for text in ("> 3", "n = 3", "max = 3", "d <= 3")),
        (Tableau, "'(1,2)(3)';;", "cycle notation"),
        (Ribbon, "gap>  #\n##", "starts an input line"),
        (Form, "class = [1, 0, 0]", "is a class"),
        (Class, "type = (1 0 1)", "is a type"),
        (Tableau, "T = 2\n1 3", "not a tableau"),
        *((Tableau, text, "cycle notation") for text in ("(1,2)(3);", "gap> p := (1,2)(3);;")),
        (Form, "1 1\no3 : 2 2", "not the type of the answer"),
        (parse_values, "Out[1]: 1\nOut[2]: 2", "line 2, character 1 starts a label"),
        (parse_values, "      2\no1 = 3", "starts a label"),
        (parse_values, f"1\n{' ' * 12}2\no1 : Matrix ZZ\n3", "not the type"),
        (Form, "2, 1, 1, . . .", "not a form"),
        (Form, "2, 1, 1, ...,", "character 10 shows that it is cut short"),
        (Form, "2,1,1,,", "missing"),
        (parse_degrees, "1, 2, . . .", "not a degree"),
        (Tableau, "[(1, 3), (2,)]...", "not a tableau"),
        (irrep, "(3,1)'", "no meaning"),
        (Form, "2233'", '"\'" at character 5 has no meaning'),
        (Form, "[2 2 # 3]", "'#' at character 6 has no meaning"),
        (Form, "list(Class([1, 0, 0]))", "is a class"),
        (Ribbon, "-[10]", "'-' at character 1"),
        (Ribbon, "Partition([10])", "is a partition"),
        (Tableau, "1 3 / 2?", "'?' at character 8 has no meaning"),
        (Tableau, YTABLEAU + "^T", "'^t' stands after it"),
        (Tableau, YTABLEAU + ", ...", "stands after it"),
        (Tableau, "-" + YTABLEAU, "'-' stands before it"),
        (Tableau, YTABLEAU.replace("2", r"\none[2]"), "not a tableau"),
        (Tableau, YTABLEAU.replace("3", r"3\hline"), "not a tableau"),
        (Tableau, YTABLEAU.replace("3", "3*(4)"), "not a tableau"),
        (Tableau, DRAWING.replace("      1   2", "      4"), "not a whole diagram"),
        (Tableau, DRAWING.replace("  1 |", "4 5\n  1 |"), "not a whole diagram"),
    ],
)
def test_what_no_rule_reads_is_refused(read, text, words):
    with pytest.raises(InputError, match=re.escape(words)):
        read(text)


def test_a_tilde_between_degrees_gets_a_note():
    with pytest.warns(ReadingWarning, match="could mark a range"):
        assert parse_degrees("3~5") == [range(3, 4), range(5, 6)]


@pytest.mark.parametrize(
    "text",
    [
        *("$$2233$$", r"\[2\,2\,3\,3\]", "$2$ & $2$ & $3$ & $3$", "[$2~2~3~3$].", "2$^2$ 3$^2$"),
        *(r"$\left[\!2,\!2,\!3,\!3\!\right]$,", "{[}2{ }2{ }3{ }3{]}", "``2233''", '"""2233"""'),
        *("\u202a2233\u202c", "\ufeff>>> f\n2233\n>>> ", "𝟐𝟐𝟑𝟑", "2\u200b 2 3 3", '"2233".'),
        r"\text{\texttt{[2,{ }2,{ }3,{ }3]}}",
        "sage: f = [2, 2, 3, 3]\nsage: f\n[2, 2, 3, 3]",
        "In [1]: f\r\nOut[1]: [2, 2, 3, 3]\r\n",
        "i1 : m\n\no1 = | 2 2 3 3 |\n\n              1       4\no1 : Matrix ZZ  <-- ZZ",
    ],
)
def test_each_wrapper_holds_in_its_place(text):
    assert Form(text).entries == (2, 2, 3, 3)


@pytest.mark.parametrize(
    "wrapped",
    [
        *("Out[1]= @", "In[1]:= f\nOut[1]//InputForm= @", "(%i1) f;\n(%o1) @", "%1 = @", "_[1]=@"),
        *("sage: @", "gap> @;;", "julia> f\n@", "\ufeff>>> f\n@\n>>> ", "@\n\no1 : R"),
        *("f = @", "$f := @$.", "Out[1]: f = @", "# the first\n@", '"""@"""', "``@''"),
    ],
)
def test_a_list_and_a_polynomial_have_the_same_wrappers(wrapped):
    assert Form(wrapped.replace("@", "[2, 2, 3, 3]")).entries == (2, 2, 3, 3)
    assert decompose(wrapped.replace("@", "-t1^2 + t2")) == decompose("-t1^2 + t2")


def test_a_named_cycle_gets_its_note():
    with pytest.warns(ReadingWarning, match="If it is a cycle"):
        assert permutation("p = [(1, 3, 2)];") == (1, 3, 2)


@pytest.mark.parametrize(
    "text",
    [
        *(SAGE_LATEX, f"$T = {YTABLEAU}$.", rf"\ytableausetup{{centertableaux}} \[{YTABLEAU}\]"),
        YTABLEAU.replace("3", "*(red) 3"),
        r"\left(\begin{array}{|c|c|}\hline 1 & 3 \\ \hline 2 \\ \hline\end{array}\right)",
        f"Tableau, with its row and column coordinates:\n{DRAWING}",
        "     +-+-+\no2 = |1|3|\n     +-+-+\n     |2| |\n     +-+-+",
    ],
)
def test_what_may_stand_round_a_diagram(text):
    assert Tableau(text) == Tableau("213")


def test_thin_spaces_still_part_entries_of_three_digits():
    assert Form(r"\,".join(["100"] * 101)).entries == (100,) * 101


VALID = [
    *((Form, text) for text in ("2233", "[2, 2, 3, 3]", r"$\left[2\,2\,3\,3\right]$")),
    *((Form, text) for text in ("Out[1]: (2, 2, 3, 3)", "(np.int64(1), np.int64(1))")),
    *((Class, text) for text in ("4^2 3 2 1^3 0", "4²321³0", "|2 1|1 0|")),
    (Tableau.from_type, "(4 1 0 3 4 2 1 1)"),
    *((Tableau, text) for text in ("6/127/3/5/48", "[[1, 3], [2]]", YTABLEAU, DRAWING)),
    *((Ribbon, text) for text in ("221", "[10]", "[3, 3, 2] / [2, 1]", " *\n**")),
    (permutation, "(2 1 3)"),
    (parse_degrees, "1, 13-15"),
    (parse_values, "10, 1/2, 1.5"),
]
# Where a stray character may leave the value as it was: patterns for the text before and after it.
HARMLESS = {
    "white space": (r"\s", ".*", ".*"),
    "a stop at the end of a list": ("[.,;]", r".*", r"\s*(\\right)?[\])}|$/&\\].*|"),
    "another separator": ("[,;&|]", r".*(\s|\\,)|.*(?=\0(\s|\\,))", ".*"),
    "a tie between entries": ("~", ".+", r".*\S.*"),
    "an invisible mark beside an entry": ("[\u200b\ufeff]", r"|.*\W|.*(?=\0(\W|$))", ".*"),
    "the end of the last row": ("/", ".*", r"\]?"),
    "a longer rule of a drawing": ("[-+=|:]", r"(.*\n)?[ +-]*", r"[ +-]*\n.*"),
    "a bracket round a diagram": (r"[()\[\]{}]", r"|.*\\end\{ytableau\}?", r"\}?|\\begin.*"),
    "the number of a label or of a type": (r"\d", r".*(Out\[|np\.int)\d*", r"\d*[\](].*"),
    "a sign or a zero of a number": ("[+0]", r"|.*[ /-]|.*\.\d+", r"\d.*|"),
    "a space of LaTeX": (r"\\", ".*", "[ ,].*"),
    "a repeated entry": (r"\^", r"(.*\W)?2(\\,)?", r"(\\,)?2.*"),
    "an escaped brace, or a space after a row": (r"\\", ".*", r"([{}]|\\\\? ).*"),
    "a mark between rows": ("/", r".*\], ?", r" ?\[.*"),
    "an empty cell at the end of a row": ("[&|]", r".*\d", r"\]\]"),
    "the dash of LaTeX in a range": ("-", r".*\d-?", r"-?\d+"),
    "a mark after the digits of a number": ("[.`]", r".*\d", r"[,/].*|"),
    "the fraction of OSCAR": ("/", r".*\d/?", r"/?\d.*"),
    "the power one": ("¹", r".*\d", ".*"),
}
STRAYS = "$~\\#%@!?'\"`“”^_*=:+-/.,;&|<>()[]{} \n\t07x₁①ª¹½…\u200b\ufeff\u00ad\u202e\0"


def outcome(read, text):
    """What is read in silence, or None."""
    with warnings.catch_warnings(action="error"):
        try:
            return read(text)
        except (InputError, ReadingWarning):
            return None


def is_harmless(before, stray, after):
    return any(
        re.fullmatch(character, stray)
        and re.match(rf"(?s)(?:{left})\0(?:{right})\Z", f"{before}\0{after}")
        for character, left, right in HARMLESS.values()
    )


@pytest.mark.parametrize(("read", "text"), VALID)
def test_no_stray_character_is_passed_over(read, text):
    value = read(text)
    passed_over = [
        text[:at] + stray + text[at:]
        for at in range(len(text) + 1)
        for stray in STRAYS
        if outcome(read, text[:at] + stray + text[at:]) == value
        and not is_harmless(text[:at], stray, text[at:])
    ]
    assert passed_over == []


def has_no_rule(character):
    """Whether a character is no space, digit, dash, mark, sign of a drawing or plain look-alike."""
    kind, like = unicodedata.category(character), unicodedata.decomposition(character)
    return not (
        character.isspace()
        or kind in ("Nd", "Pd", "Cf")
        or like.startswith(("<wide>", "<small>", "<font>", "<fraction>"))
        or character in "⁰¹²³⁴⁵⁶⁷⁸⁹−·•×√⁄∕‥…─━│┃┌┐└┘├┤┬┴┼╭╮╰╯"
    )


FOREIGN = st.sampled_from("$#%@?₁①ªⅡ") | st.characters(min_codepoint=128).filter(has_no_rule)


@given(FOREIGN, st.data())
def test_a_character_that_no_rule_reads_is_refused_anywhere(stray, data):
    for read, text in VALID:
        at = data.draw(st.integers(0, len(text)))
        with pytest.raises(InputError):
            read(text[:at] + stray + text[at:])


@given(st.lists(st.integers(0, 9), min_size=2, max_size=9), FOREIGN, st.data())
def test_the_refusal_gives_the_place(entries, stray, data):
    text = " ".join(map(str, entries))
    at = data.draw(st.integers(0, len(text)))
    with pytest.raises(InputError, match=f"at character {at + 2} "):
        parse_entries(f"[{text[:at]}{stray}{text[at:]}]", "form")


@given(
    st.lists(st.sampled_from(["0", "1", "10", "07", "100", "", " "]), max_size=5),
    st.sampled_from(["", " ", ",", ", "]),
    st.sampled_from(["{}", "({})", "[{}]", "({}]"]),
)
def test_a_plain_cell_is_read_as_any_other_text(items, separator, brackets):
    def read(text):
        return parse_entries(text, "form")

    cell = brackets.format(separator.join(items))
    assert outcome(read, cell) == outcome(read, f"'{cell}'")
