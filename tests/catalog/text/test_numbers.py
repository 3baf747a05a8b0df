"""Amplitudes and values, as programs print them."""

import warnings
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from catalog import InputError, ReadingWarning, evaluate
from catalog.bargmann import Amplitude
from catalog.states.amplitudes import approximate, by_root, read_number
from catalog.text.grammar.numbers import exact_value, parse_values

pytestmark = pytest.mark.filterwarnings("error::catalog.ReadingWarning")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *((text, 1.5e-7) for text in ("1.5*^-7", "1.5`15.95*^-7", "1.5D-07", "+.15E-6")),
        *((f"0.5 + 0.1{unit}", 0.5 + 0.1j) for unit in (" I", "im", "j", "*I", "i", "*im")),
        *(("np.float64(0.5)", 0.5), ("np.complex128(0.5-1j)", 0.5 - 1j), ("Decimal('0.5')", 0.5)),
        *(("0.100000-103", 1e-104), ("-.25+100", -0.25e100), ("(0.1-103, 1.0)", 1e-104 + 1j)),
        *(("(0.6,0.8)", 0.6 + 0.8j), ("(1,2e-17)", 1 + 2e-17j), ("( 0.6 , -0.8 )", 0.6 - 0.8j)),
        *(("Complex[0.5, -2]", 0.5 - 2j), ("1/2 + I/2", 0.5 + 0.5j), ("sqrt(-4)", 2j), ("j", 1j)),
    ],
)
def test_floating_point_spellings(text, value):
    assert read_number(text) == value and isinstance(read_number(text), complex)


@pytest.mark.parametrize(
    ("text", "sign", "square"),
    [
        *((text, -1, "1/2") for text in ("-(1/Sqrt[2])", "−√2/2", "-2^(-1/2)", "-SQRT(1/2)")),
        *((text, 1, "1/8") for text in ("1/(2*Sqrt[2])", r"\frac{\sqrt{2}}{4}", "1/4*sqrt(2)")),
        *(("1//2", 1, "1/4"), ("Fraction(-1, 2)", -1, "1/4"), ("2sqrt(2) - sqrt(2)", 1, "2")),
        *(("np.int64(-3)", -1, "9"), ("(-2)^3", -1, "64"), ("10^-2", 1, "1/10000")),
    ],
)
def test_exact_spellings(text, sign, square):
    assert read_number(text) == Amplitude(sign, Fraction(square))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *((text, "one number or two") for text in ("(1,2)", "(1,234.5)")),
        *(
            (text, "a date, a range")
            for text in ("2026-12-21", "1/2/2026", "1-2", "0.5 +- 0.1", "+-1")
        ),
        *(("0.512(3)", "uncertainty"), ("1 1/2", "an operator"), ("1½", "mixed number")),
        *(("1/2im", "divide too"), ("1/2sqrt(2)", "divide too"), ("0.333...", "cut short")),
        *(
            ("1/0", "by zero"),
            ("2^(1/3)", "square roots"),
            ("9^9^9", "limit"),
            ("9" * 1001, "limit"),
        ),
        *(
            ("50%", "character 3"),
            ("1_000", "underscore"),
            ("t1", "no part"),
            ("1\n-2.5j", "line"),
        ),
        *(("nan", "finite"), ("1e999", "finite"), ("1e200*1e200*2", "finite"), ("", "ends where")),
    ],
    ids=lambda text: text[:20],
)
def test_faults_are_named(text, words):
    with pytest.raises(InputError, match=words):
        read_number(text)


def test_unlike_roots_get_a_note():
    with pytest.warns(ReadingWarning, match="floating-point"):
        assert read_number("(1 + Sqrt[5])/2") == pytest.approx(1.618033988749895)


@given(st.complex_numbers(allow_nan=False, allow_infinity=False))
def test_what_python_and_numpy_print_reads_back(number):
    for given_ in (number, number.real, np.complex128(number), np.float64(number.imag)):
        assert read_number(repr(given_)) == read_number(str(given_)) == given_


@given(st.fractions(max_denominator=999), st.fractions(0, 99, max_denominator=30))
def test_what_sympy_prints_reads_back(factor, square):
    number = sympy.Rational(factor) * sympy.sqrt(sympy.Rational(square))
    for spell in (str, sympy.srepr, sympy.latex, sympy.mathematica_code):
        found = read_number(spell(number))
        assert found.square == factor**2 * square and found.sign * number >= 0
    assert exact_value(str(flint.fmpq(*factor.as_integer_ratio()))) == factor


@pytest.mark.parametrize("text", ["-1.25e-3", "1/(2*Sqrt[2])", "(0.6,0.8)", "0.5 + 0.1im"])
def test_a_stray_character_is_refused(text):
    for stray in "$~&#%@!?;:|<>=\\'\"_\0\ufffd§°①…":
        for at in range(len(text) + 1):
            if (stray, text[at : at + 1]) != ("\\", " "):  # LaTeX's space
                with pytest.raises(InputError):
                    read_number(text[:at] + stray + text[at:])


PIECES = [*"()[]{}+-*/^,. 0129eIj√½", "sqrt(", "1e308", "99", r"\frac", "Complex[", "**", "*^"]


@given(st.lists(st.sampled_from(PIECES)).map("".join))
def test_any_text_is_read_or_refused(text):
    try:
        with warnings.catch_warnings(action="ignore"):
            assert np.isfinite(approximate(read_number(text)))
    except InputError as error:
        assert "\n" not in str(error)


@pytest.mark.parametrize("residue", [flint.nmod(4, 5), sympy.GF(5)(4)])
def test_a_residue_is_no_value(residue):
    with pytest.raises(InputError, match="residue"):
        evaluate("11", [1, residue])
    with pytest.raises(InputError, match="residue"):
        read_number(residue)


@pytest.mark.parametrize(
    "text",
    [
        "[Fraction(1, 2), 1, -3]",
        "Fraction(1,2) 1 Fraction(-3,1)",
        "(Rational(1, 2), Integer(1), -Integer(3))",
        "{Rational[1, 2], 1, -3}",
        "[Decimal('0.5'), np.float64(1.0), fmpq(-6, 2)]",
        "S(1)/2; QQ(1, 1); -3E0",
    ],
)
def test_a_point_may_hold_calls(text):
    assert parse_values(text) == [Fraction(1, 2), 1, -3]


def test_a_value_of_a_point_is_quoted_as_it_was_typed():
    with pytest.raises(InputError, match=r"^'Ratio\(1, 2\)' is not a number"):
        parse_values("[Ratio(1, 2), 1]")


def test_roots_are_grouped_without_comparing_every_pair(monkeypatch):
    from catalog.states import amplitudes

    free = [k for k in range(1, 500) if max(sympy.factorint(k).values(), default=1) == 1]
    factors = [Fraction(1), Fraction(-3, 35), Fraction(97**2, 6)]
    numbers = [((k, x), read_number(f"{x}*sqrt({k})")) for x in factors for k in free]
    compared, exact_root = [], amplitudes.exact_root
    monkeypatch.setattr(amplitudes, "exact_root", lambda x: compared.append(x) or exact_root(x))
    assert by_root(numbers) == {k: {(k, x): x for x in factors} for k in free}
    assert len(compared) <= len(numbers)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("(1+2j),1", "'j' is no part of a rational.*must be rational"), ("1_000,1", "underscore")],
)
def test_a_point_is_refused_for_its_true_fault(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_values(text)
