import re
import warnings

import flint
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from catalog import InputError, ReadingWarning
from catalog.basis.expressions import parse_polynomial

pytestmark = pytest.mark.filterwarnings("error::catalog.ReadingWarning")
T = sympy.symbols("t1:4")


def read(text, n=3):
    terms = parse_polynomial(text, n).terms()
    return {tuple(map(int, e)): sympy.Rational(int(c.p), int(c.q)) for e, c in terms}


def terms_of(expression):
    return sympy.Poly(expression, *T).as_dict()


@pytest.mark.parametrize(
    "text",
    [
        *("t1**2*t2/2 - 3*t3", "1/2*t1^2*t2 - 3*t3", "(t1^2*t2)/2 - 3 t3", "(1/2)*t_1^2*t_2-3*t_3"),
        *(
            r"\frac{1}{2} t_1^{2} t_2 - 3 t_3",
            r"$\frac{t_{1}^{2} t_{2}}{2}-3\,t_{3}$",
            "0.5t1^2t2-3t3",
        ),
        *("½ t₁²t₂ − 3t₃", "Out[4]= (t[1]^2*t[2])/2 - 3*t[3]", "f = t1^2*t2/2 -\n  3*t3;"),
        "Rational(1, 2)*t1**2*t2 + -3*t3",
        r"\left(t_1 \cdot 2^{-1}\right) t_1 t_2 - 3 \times t_3",
        "Subscript[t, 1]^2 Subscript[t, 2]/2 - 3 Subscript[t, 3]",
        "     1 2\no2 = -t t  - 3t\n     2 1 2     3\n\no2 : R",
        "-(3 t3 - 5.0e-1 t1 [t1 + t3] t2) - t1 t2 t3/2",
        *("1/2*t_1^2*t_\\\n2-3*t_3", "# the first\nt1^2*t2/2 - 3*t3\n  # the last"),
        *("1//2*t[1]^2*t[2] - 3*t[3]", "1/2*t(1)^2*t(2)-3*t(3)", "t²₁t₂/2 - 3𝑡₃"),
        *(r"t^2_1 t_2/2 - 3t^{1}_{3}", r"{t}_{1}^2 \text{t2}/2 - 3\mathit{t}_3"),
        "Subscript[\nt, 1]^2 Subscript[t,\n 2]/2 - 3 Subscript[t, 3]",
        *(f"{label} 1/2*t1^2*t2 - 3*t3" for label in ("%1 =", "(%o3)", "_[1]=", "sage:", ">>>")),
        "In[3]:= Expand[g]\n\nOut[3]= (t1^2*t2)/2 - 3*t3\n\nIn[4]:=",
        "(" * 100 + "t1^2*t2/2 - 3*t3" + ")" * 100,
        "-(" * 100 + "t1^2*t2/2 - 3*t3" + ")^1*1 + 0" * 100,
        "Add(" * 99 + "Mul(t1, t1, t2, 0.5), -3*t3" + ")" * 99,
        r"$\displaystyle f = \frac{1}{2}~t_1^2 t_2 \\ &- 3 t_3$.",
        *("'t1^2*t2/2 - 3*t3'", "```\nt1^2*t2/2 - 3*t3\n```", "t1^2*t2/2 - \\\n  3*t3"),
        "Poly(t1**2*t2/2 - 3*t3, t1, t2, t3, domain='QQ')",
        r"t1^2 t2/2 - 3\,000 t3/1000",
    ],
)
def test_spellings_of_one_polynomial(text):
    assert read(text) == terms_of(T[0] ** 2 * T[1] / 2 - 3 * T[2])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-t1^2", -(T[0] ** 2)),
        ("2^3^2", 512),
        ("t1/2/3", T[0] / 6),
        ("t1 - -t2", T[0] + T[1]),
        ("0^0", 1),
    ],
)
def test_precedence(text, value):
    assert read(text) == terms_of(value)


@pytest.mark.parametrize(
    ("text", "note"), [("x0 - x2", "x0, x1"), ("x1 - x3", "x1, x2"), ("t_0 - t_2", "t0")]
)
def test_other_names_get_a_note(text, note):
    with pytest.warns(ReadingWarning, match=f"{note}.* are read as t1"):
        assert read(text, None) == terms_of(T[0] - T[2])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(t1+t2+t3)^999999999", "degree 999,999,999"),
        ("((2^999)^999)^999", "digits"),
        ("(" + "+".join(f"t{j}" for j in range(1, 21)) + ")^30", "1,000,000 terms"),
        ("(" * 101 + "t1" + ")" * 101, "100 levels"),
        ("t1" + "^1" * 200, "100 levels"),
        ("t1+" * 3_400_000 + "t1", "characters"),
        ("t21", "limit of 20"),
        ("[11 11 11 11 11 11 11 11 11 11 11 11]", "terms"),
        ("9" * 5000, "digits"),
        ("eval(t1)", "no part"),
        ("", "empty"),
        ("t1 +", "ends where"),
        ("(t1", "'\\)'"),
        ("t1)", "an operator"),
        ("t1 2", "an operator"),
        ("1e3", "a number or a product"),
        ("1,5 t1", "an operator"),
        ("1½ t1", "mixed number"),
        ("t1/t2", "Only a number"),
        ("t1/(1-1)", "by zero"),
        ("t1^-1", "whole number"),
        ("t1^(1/2)", "whole number"),
        ("t1^t2", "must be a number"),
        ("x + y", "has no number"),
        ("t1 + x2", "one letter"),
        ("sqrt(2) t1", "'sqrt'"),
        ("[2 2 1] t4", "3 entries, but N = 4"),
        ("t1 + t2\nt3", "one polynomial at a time"),
        ("  2\nt1\n---- + t2\n 2", "one line"),
        ("2    3\nt1 + t2", "do not line up"),
        ("(t1 - t2)*(t1 - t3)*(t2 - t3)*t1\n" + "-" * 32 + "\nt1", "line 2, character 1.* ratio"),
        ("     t1 + t2\no1 = " + "-" * 32 + "\n     t1", "one line"),
        ("t2 ---- t3", "dashes"),
        ("  2\nt1  +\n    2\n  t2", "wrapped over several lines"),
        *((f"t1^2 - 2*t1*t2{cut}", "character 15.* cut short") for cut in ("...", "…", "..")),
        ("t1 + <<5>> + t2", "cut short"),
        ("t1 + t2\\", "cut short"),
        ("t1^2 $- t2", r"character 6, '\$- t2': '\$' has no meaning"),
        *((f"t1 {stray} t2", "character 4") for stray in ("&", "~", "# ", r"\right", "//", "-- ")),
        ("$t1$ + $t2$", "character 1"),
        ("sage: t1 - t2\n-t2 + t1", "line 2.* answer alone"),
        (">>> t1*t2 + t\n3", "answer alone"),
        ("o1 = t1\no2 = t2", "second answer"),
        ("t3 -\nOut[1]= t1", "no part of the answer"),
        ("o1 = t1 - t2\n\no1 : ZZ/5[t1..t2]", "not the rationals"),
        ("Poly(t1 - t2, t1, t2, modulus=5)", "not the rationals"),
        ("Poly(x - t2, x, domain='ZZ[t2]')", "each variable"),
        ("t1 + t2\no1 = ", "no part of the answer"),
        ("t1 = 5", "equation"),
        ("0.512(3) t1", "uncertainty"),
        (r"2\frac{1}{2} t1", "mixed number"),
        ("0·5 t1", "decimal or a product"),
        ("t1/2(1 + 2)", "divide too"),
        ("[3^4]", "a form or a power"),
        ("Integer(1/2)", "arguments"),
        ("2^t1", "A power must be a number"),
        ("e0 + t1", "no e0"),
        ("[1 1] ) = t1", "an operator"),
        ("      2\no1 = t  +\n      1\n     " + "-" * 40, "cut short"),
        *(("t①", "no meaning"), ("t1₂", "no meaning"), ("1\u200b2", "an operator")),
        ("+".join(["(t1+t2+t3+t4+t5+t6)^37"] * 200), "500,000,000 steps"),
        ("+".join(f"t1^{j % 200}/{10**9 + j}" for j in range(3000)), "one denominator"),
    ],
    ids=lambda text: text[:25],
)
def test_faults_are_named(text, words):
    with pytest.raises(InputError, match=words):
        parse_polynomial(text)


def test_a_cost_is_refused_before_any_work(monkeypatch):
    monkeypatch.setattr("catalog.basis.expressions.multiplied_out", None)
    with pytest.raises(InputError, match="steps"):
        parse_polynomial("+".join(["(t1+t2+t3+t4+t5+t6)^14*(t1+t2+t3+t4+t5+t6)^15"] * 4))


def test_a_product_whose_terms_cancel_is_not_refused_by_its_bound():
    differences = [f"(t{i}-t{j})" for i in range(1, 9) for j in range(i + 1, 9)]
    assert len(parse_polynomial("*".join(differences))) == 40_320


def test_the_variables_of_magma():
    with pytest.warns(ReadingWarning, match=r"\$.1, \$.2, ... are read as t1"):
        assert read("$.1^2 - $.2^2") == terms_of(T[0] ** 2 - T[1] ** 2)


def test_a_poly_shows_its_variables():
    assert parse_polynomial("Poly(t1 - t2, t1, t2, t3, domain='ZZ')").context().nvars() == 3
    with pytest.warns(ReadingWarning, match="y, x, z are read as t1, t2"):
        assert read("Poly(x - 2*y, y, x, z, domain='ZZ')", None) == terms_of(T[1] - 2 * T[0])


def test_lines_that_could_be_two_polynomials_are_joined_with_a_note():
    with pytest.warns(ReadingWarning, match="Line 2 begins with a sign"):
        assert read("t1 - t2\n-t1 + t3") == terms_of(T[2] - T[1])


def test_a_rule_joins_the_pieces_of_a_labelled_answer():
    text = "      2\no2 = t  +\n      1\n     " + "-" * 40 + "\n     3t\n       2\n\no2 : R"
    assert read(text) == terms_of(T[0] ** 2 + 3 * T[1])


def test_a_letter_of_an_exponent_can_be_a_variable():
    with pytest.warns(ReadingWarning, match="d1, d2"):
        assert read("2d1 - 1.5d+1 d2") == terms_of(2 * T[0] - 15 * T[1])


def test_progress_rises_to_its_total():
    calls = []
    parse_polynomial("+".join(["t1"] * 3000) + "+(t1+t2)^3", progress=lambda *c: calls.append(c))
    assert len(calls) > 5 and calls == sorted(calls) and calls[-1][0] == calls[-1][1]


def test_too_few_variables():
    with pytest.raises(InputError, match="needs 3 variables, but N = 2"):
        parse_polynomial("t3", 2)


EXPRESSIONS = st.recursive(
    st.sampled_from(T) | st.fractions(-20, 20, max_denominator=9).map(sympy.Rational),
    lambda inner: (
        st.builds(sympy.Add, inner, inner)
        | st.builds(sympy.Mul, inner, inner)
        | st.builds(sympy.Pow, inner, st.integers(0, 3))
    ),
    max_leaves=8,
)


@given(EXPRESSIONS)
def test_all_that_sympy_prints_reads_back(expression):
    for spell in (str, sympy.srepr, sympy.latex, sympy.mathematica_code):
        assert read(spell(expression)) == terms_of(expression)
    as_poly = sympy.Poly(expression, *T)
    assert read(str(as_poly), None) == read(sympy.srepr(as_poly), None) == terms_of(expression)


@given(EXPRESSIONS, st.booleans())
def test_what_sympy_draws_reads_back_or_is_refused(expression, unicode):
    expression = expression.expand()
    try:
        found = read(sympy.pretty(expression, use_unicode=unicode, num_columns=40))
    except InputError as error:
        assert "Print it on one line" in str(error)
    else:
        assert found == terms_of(expression)


TERMS = st.dictionaries(
    st.tuples(*[st.integers(0, 12)] * 3), st.fractions(max_denominator=10**6).filter(bool)
)


@given(TERMS, st.sampled_from(["lex", "degrevlex"]))
def test_all_that_flint_prints_reads_back(terms, order):
    ring = flint.fmpq_mpoly_ctx.get(["t1", "t2", "t3"], order)
    polynomial = ring.from_dict({e: flint.fmpq(*c.as_integer_ratio()) for e, c in terms.items()})
    assert read(str(polynomial)) == read(repr(polynomial)) == terms


VALID = [
    *("t1**2*t2/2 - 30*t3", r"$\frac{1}{2} t_{1}^{2} t_2 - 3\,t_3$", "f = 0.25 (t1 + t2)^3;"),
    *("Out[4]= (t[1]^2*t[2])/2 - 3*t[3]", "Poly(t1 - t2, t1, t2, t3, domain='ZZ')", "t₁² − ½t₂"),
    *("Add(Symbol('t1'), Rational(1, 2))", "[2 2 1]*t1 -\n  t2*e2", r"\left(t_1 + 1\right) t_2"),
]
# None of these is a digit, a letter, a bracket, an operator or a space.
STRAYS = "$~&#%@!?;:|<>=\\'\"`_,\0\x1b\ufffd§°′①…→«»"
# The text up to a stray character, where a rule of the grammar reads it.
RULES = {
    "stop": r"(?s).*[;,]",
    "comment": r"(?s)(.*\n)? *#",
    "subscript": r"(?s).*[te]_",
    "LaTeX's space, or a continuation": r"(?s).*\\",
    "a tie within a pair of $": r"\$.*~",
    "the precision of Mathematica": r".*\.\d+`",
    "the separator of a form's entries": r"\[[\d ]*,",
    "a name": r"(f|Out\[4\])[_ ]*[:_&]|f =&",
    "the alignment mark that begins a line": r"(?s).*\n *&",
    "the last comma of a call": r".*(\(1, 2\)?|'ZZ'),",
}


@pytest.mark.parametrize("text", VALID)
def test_a_stray_character_is_refused_or_read_by_a_named_rule(text):
    right = read(text)
    for stray in STRAYS:
        for at in range(len(text) + 1):
            changed = text[:at] + stray + text[at:]
            try:
                with warnings.catch_warnings(action="ignore"):
                    found = read(changed)
            except InputError:
                continue
            rules = [name for name, rule in RULES.items() if re.fullmatch(rule, changed[: at + 1])]
            if "stop" in rules and text[at:].strip("$;"):
                rules.remove("stop")
            assert rules, changed
            # A comment takes a line away, and LaTeX's space a comma.
            assert found == right or rules == ["comment"] or stray + text[at] == "\\,", changed


PIECES = [*"()[]{}+-*/^_,. \n0123e²½", "t1", "x_0", "**", r"\frac", "[1 1]", "Add(*[", "Pow(", "99"]


@given(st.text() | st.lists(st.sampled_from(PIECES)).map("".join))
def test_any_text_is_read_or_refused(text):
    try:
        with warnings.catch_warnings(action="ignore"):
            assert parse_polynomial(text).total_degree() <= 200
    except InputError as error:
        assert "\n" not in str(error)


def test_too_many_terms_are_refused_before_they_are_parsed(monkeypatch):
    for module in ("plans", "expressions"):
        monkeypatch.setattr(f"catalog.basis.{module}.MAX_TERMS", 3)
    assert parse_polynomial("-t1 + -1.0e-1*t2 - 2^(-1)*t3") == parse_polynomial("-t1-t2/10-t3/2")
    for text in ("t1+t1+t1+t1 ?", "(t1 - t1) - (t1 - t1) ?"):
        with pytest.raises(InputError, match="limit of 3 terms"):
            parse_polynomial(text)


def test_too_many_factors_are_refused_where_the_limit_is_passed():
    with pytest.raises(InputError, match="limit of 10,000 factors"):
        parse_polynomial("t1*" * 10_001 + "?")


def test_a_string_that_macaulay2_cut_within_a_variable_is_joined():
    assert read("o1 = " + "t1+" * 12 + "t\n     2") == terms_of(12 * T[0] + T[1])


def test_elementary_polynomials_alone_are_noted():
    with pytest.warns(ReadingWarning, match="elementary symmetric"):
        assert read("e3") == terms_of(T[0] * T[1] * T[2])
