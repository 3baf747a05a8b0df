"""Every number and character of a state is read, refused or noted."""

import re
from pathlib import Path
from random import Random

import numpy as np
import pandas as pd
import pytest

from catalog import InputError, ReadingWarning
from catalog.states.orbitals import read_orbitals
from queries import State, decompose_state, weights
from tests.queries.reading.test_strict_tables import WRITERS
from tests.queries.reading.test_tables import pipe, saved

pytestmark = pytest.mark.filterwarnings("error")
A, B = "(0 0) (1 0)", "(0 0) (0 1)"


def shares(state):
    return [row["weight"] for row in weights(state)]


@pytest.mark.parametrize("kind", [*WRITERS, "memory"])
@pytest.mark.parametrize(
    "names",
    [
        "amplitude amplitude_imag",
        "re im",
        "Real Imag",
        "coefficient coefficient_imag",
        "coefficient im",
        "Re(amplitude) Im(amplitude)",
        "amplitude.real amplitude.imag",
    ],
)
def test_an_imaginary_part_in_its_own_column(kind, names):
    real, imaginary = names.split()
    frame = pd.DataFrame({"orbitals": [A, B], real: [0.6, 0], imaginary: [0, 0.8]})
    if kind != "memory":
        WRITERS[kind](frame)
    state = State(frame) if kind == "memory" else State.read("in")
    assert state == State({A: 0.6, B: 0.8j}, coefficients="coefficient" in real)
    assert shares(state) == pytest.approx([0.64, 0.36])


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"amplitude": 1, "coefficient": 1, "im": 1}, "could belong"),
        ({"coefficient": 1, "amplitude_imag": 1}, "no real part"),
        ({"amplitude": 1, "re": 1}, "same number"),
        ({"amplitude": 1j, "im": 1}, "must be real"),
    ],
)
def test_parts_that_make_no_number(cells, message):
    with pytest.raises(InputError, match=f"Row 1 .*{message}"):
        State([{"orbitals": A, **cells}])


def test_rows_in_memory_note_a_column_that_is_not_read():
    with pytest.warns(ReadingWarning, match="not read: 'amp2'"):
        State([{"orbitals": A, "amplitude": 1, "amp2": 0.5}])


@pytest.mark.parametrize(("cell", "number"), [("(1,2e-17)", 1 + 2e-17j), ("(0.6,0.8)", 0.6 + 0.8j)])
def test_a_pair_is_a_complex_number(cell, number):
    assert State.read(saved(f"orbitals\tamplitude\n{A}\t{cell}\n")) == State({A: number})


@pytest.mark.parametrize("n", [2, 6])
def test_our_parquet_that_pandas_saved_as_csv(n):
    state = State({tuple((k, 10 * k, 0) for k in range(n)): 0.5})
    state.write("state.parquet")
    pd.read_parquet("state.parquet").to_csv("in")
    assert "array(" in Path("in").read_text()
    assert State.read("in") == state


def test_the_largest_complex_numbers():
    huge = 1.5e308 + 1.5e308j
    state = State.read(saved(f"orbitals,amplitude\n{A},1.5e308+1.5e308j\n{B},1.5e308\n"))
    assert shares(state) == pytest.approx([2 / 3, 1 / 3])
    assert len(decompose_state(state)) == 2
    assert State.from_openfermion([0, huge, 0, 0], "0 1") == State({"1": huge})
    both = State([{"orbitals": "(0)", "amplitude": huge, "coefficient": huge}])
    assert both == State({"0": huge})
    [row] = decompose_state(State({"0": np.finfo(float).max}))
    assert row["coefficient"] == np.finfo(float).max


def test_normalized_amplitudes_beside_coefficients_need_no_note(cli):
    shape = "shapes 3 --degree 3 --limit 1 --expand"
    cli(f"{shape} --normalize --output normalized.csv")
    cli(f"{shape} --output plain.csv")
    normalized, plain = cli("weights normalized.csv"), cli("weights plain.csv")
    assert (normalized.out, normalized.err) == (plain.out, "") and "squared norm" in plain.err
    assert State.read("normalized.csv") == State.read("plain.csv")


def test_decimals_that_cancel_are_zero():
    cancelling = [(A, 0.1), (A, 0.2), (A, -0.3)]
    for terms in (cancelling, [(key, 1j * x) for key, x in cancelling]):
        with pytest.raises(InputError, match="The state is zero"):
            State(terms)
    assert State([*cancelling, (B, 1e-30)]) == State({B: 1e-30})
    assert State([(A, 1e20), (A, -1e20), (A, 1.0)]) == State({A: 1.0})
    assert State([(A, 1.0), (A, 2.0**-48 - 1)]) == State({A: 2.0**-48})


def test_a_selected_ci_vector_is_named():
    vector = np.ones((4, 1)).view(type("SCIvector", (np.ndarray,), {}))
    with pytest.raises(InputError, match=r"selected-CI vector, with 4 of the 10 .*to_fci"):
        State.from_ci(vector, range(5), (3, 0))


def test_an_error_in_a_pipe_names_standard_input(monkeypatch):
    pipe(monkeypatch, b"orbitals,amplitude\n(0) (1),x\n")
    with pytest.raises(InputError, match="Line 2 of standard input"):
        State.read("-")


@pytest.mark.parametrize(
    "given", ["(1np.int64(2))", "(0 0] (1 0)", "(0,,1) (1,,0)", "|0 1", "0,,1", [True, False]]
)
def test_orbitals_with_something_left_over(given):
    with pytest.raises(InputError):
        read_orbitals(given)


SPELLINGS = [
    "(0 1 2) (3 4 5)",
    "[[0, 1, 2], [3, 4, 5]]",
    "{{0,1,2};{3,4,5}}",
    "|012 345>",
    "012,345",
    "((np.int64(0), np.int64(1), np.int64(2)), (3, 4, 5))",
    "[array([0, 1, 2], dtype=int32)\n array([3, 4, 5])]",
]
MEANT = ((0, 1, 2), (3, 4, 5))


def rule_for(before, stray, after, read):
    """The name of the rule by which a text with one more character is still orbitals."""
    if stray in "0123456789":
        digits = "".join(str(q) for orbital in read for q in orbital)
        return "a digit joins a number" if sorted(digits) == sorted("012345" + stray) else None
    if read != MEANT:
        return None
    if stray.isspace():
        return "space pads"
    if stray == "u" and after.startswith("int"):
        return "NumPy's types may be unsigned"
    if stray in ",;" and re.search(r"[\d)\]}]\s*$", before):
        return "one separator may follow an item"
    return None


@pytest.mark.parametrize("text", SPELLINGS)
def test_a_stray_character_in_orbitals_is_refused_or_explained(text):
    assert read_orbitals(text) == MEANT
    chance = Random(text)
    strays = [*map(chr, range(128)), *"\ufeff\u200b\xa0−²٣⟩"]
    for at in range(len(text) + 1):
        for stray in [*"\"',;|()[]0 \ufeff", *chance.sample(strays, 40)]:
            before, after = text[:at], text[at:]
            try:
                read = read_orbitals(before + stray + after)
            except InputError:
                continue
            assert rule_for(before, stray, after, read), repr(before + stray + after)


@pytest.mark.parametrize("cell", ["(0.25)", "(1)", "( .5 )", "(1/4)", "(2.5E-01)"])
@pytest.mark.parametrize("column", ["amplitude", "amplitude_imag"])
def test_the_brackets_of_accounting_are_refused_in_a_cell(cell, column):
    with pytest.raises(InputError, match=r"Row 1 .* accounting .* Write -"):
        State([{"orbitals": A, "amplitude": 1, column: cell}])


@pytest.mark.parametrize("cell", ["(-0.25)", "(0.25+0j)", "(1/2)*sqrt(2)", "-(0.25)"])
def test_other_brackets_are_read(cell):
    assert State([{"orbitals": A, "amplitude": cell}]) == State({A: cell})


@pytest.mark.parametrize(
    ("rows", "noted"),
    [
        ([("[0 1]", "[0 1]")], True),
        ([("[0, 1, 2]", "[1, 2, 3]"), ("[0, 1, 3]", "[0, 1, 2]")], True),
        ([("[0 1]", "")], True),
        ([("[[0, 1], [0, 2]]",)], True),
        ([("[1 1 0]", "[1 0 0]"), ("[1 0 1]", "[0 1 0]")], True),
        ([("(0 1)", "(0 1)"), ("(0 0)", "(0 0)")], False),
        ([("(1 0 0)", "(0 1 0)")], False),
        ([("(0 1) (0 2)", "(0 1)")], False),
        ([("(1 0) (0 1)",)], False),
    ],
)
def test_lists_of_indices_or_occupations_get_a_note(rows, noted):
    state = State([(*row, 1) for row in rows])
    for answer in (weights(state), decompose_state(state)):
        assert any("not an index" in note for note in answer.notes) == noted


@pytest.mark.parametrize("row", [("[0 1]", "[0]"), ("[0 1 2 3]", "[0 1 2 3]")])
def test_lists_of_indices_that_are_no_orbitals_are_refused_as_such(row):
    with pytest.raises(InputError, match="not an index"):
        State([(*row, 1)])


def test_many_unlike_roots_give_what_their_decimals_give():
    terms = {f"({k} 0) ({20 - k} 1)": 10**200 + k for k in range(21)}
    exact = State({key: f"{10**100}/sqrt({k})*sqrt({k % 100 + 2})" for key, k in terms.items()})
    close = State({key: (k % 100 + 2) ** 0.5 for key, k in terms.items()})
    assert shares(exact) == pytest.approx(shares(close))
    assert (
        weights(exact).notes[0]
        == "The squared norm was 252.0000000000, not 1, so the state was normalized."
    )
    ours, theirs = ([term.coefficient for term in state.decompose()] for state in (exact, close))
    assert ours == pytest.approx(theirs, rel=1e-9, abs=0)


@pytest.mark.parametrize("name", ["sgn", "Phase (rad)", "phase [deg]", "arg(amplitude)"])
def test_a_sign_or_phase_under_another_name_is_refused(name):
    with pytest.raises(InputError, match="would be lost"):
        State.read(saved(f"orbitals,amplitude,{name}\n{A},1,-\n"))


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("cells", [["S0", "S1"], [True, False]])
def test_a_column_of_text_is_named(kind, cells):
    WRITERS[kind](pd.DataFrame({"orbitals": [A, B], "amplitude": [3, 4], "state": cells}))
    with pytest.warns(ReadingWarning, match="not read: 'state'"):
        State.read("in")
