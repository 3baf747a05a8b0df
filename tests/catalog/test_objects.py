from collections import Counter
from dataclasses import FrozenInstanceError
from itertools import permutations
from math import factorial

import pytest

from catalog import (
    Class,
    Form,
    InputError,
    Ribbon,
    Tableau,
    classes_of,
    mahonian_numbers,
    rank,
    ribbon_counts,
)
from catalog.text.entries import compact
from tests import oracle


def test_the_papers_tableau():
    tableau = Tableau("48531276")
    form = Form.from_tableau(tableau)
    assert tableau.rows == ((6,), (1, 2, 7), (3,), (5,), (4, 8))
    assert (str(form), form.type, form.degree) == (
        "[5 7 7 5 4 5 6 5]",
        (4, 1, 0, 3, 4, 2, 1, 1),
        16,
    )
    assert (form.class_, form.sign, rank(tableau)) == (Class("44321110"), -1, 170)
    assert (form.row_block_count, form.monomial_count) == (50, 2400)
    assert str(form.leading_row_block) == "|4|4 3 2 1|1|1 0|"
    ribbon = tableau.ribbon
    assert (ribbon.outer_shape, ribbon.inner_shape) == ((4, 4, 2, 2, 2), (3, 1, 1, 1))
    assert (ribbon.composition, ribbon.excess_partition) == ((2, 1, 1, 3, 1), (4, 1, 1))
    assert ribbon.class_.sorted_form == (4, 5, 5, 5, 5, 6, 7, 7)


def test_the_papers_flip():
    flipped = Tableau("48531276").flip()
    assert flipped.rows == ((2, 3), (7,), (1, 4, 6, 8), (5,))
    assert Form("57754565").complement == Form.from_tableau(flipped) == Form("66534763")
    assert (flipped.class_, flipped.class_.degree) == (Class("32222100"), 12)
    ribbon = flipped.ribbon
    assert (ribbon.outer_shape, ribbon.inner_shape) == ((5, 4, 4, 1), (3, 3))
    assert ribbon.excess_partition == (2, 2, 2)
    assert ribbon == Ribbon("21131").flip()
    assert Ribbon([1]).flip() == Ribbon([1])


def test_the_papers_class_lists():
    counts = [105, 589, 315, 315, 1385, 181, 245, 315]
    high, low = list(classes_of(8, 16)), list(classes_of(8, 12))
    assert " ".join(map(compact, high)) == (
        "54321100 44322100 44321110 43332100 43322110 43222210 33332110 33322210"
    )
    assert " ".join(map(compact, low)) == (
        "43221000 43211100 33321000 33221100 33211110 32222100 32221110 22222110"
    )
    assert [c.form_count for c in high] == counts == [c.form_count for c in reversed(low)]
    assert mahonian_numbers(8)[16] == mahonian_numbers(8)[12] == sum(counts) == 3450
    assert [row[16] for row in ribbon_counts(8)] == [0, 0, 0, 2, 5, 1, 0, 0]
    assert [row[12] for row in ribbon_counts(8)] == [0, 0, 1, 5, 2, 0, 0, 0]
    assert ribbon_counts(8)[7][28] == 1


def test_the_papers_types():
    form = Form("455332")
    assert form.standard_permutation == (4, 5, 6, 2, 3, 1)
    assert (form.type, form.class_) == ((1, 1, 0, 2, 1, 2), Class("221110"))
    forms = ["2233", "2323", "2332", "3223", "3232", "3322", "1333", "224455", "233455"]
    types = ["2110", "2110", "2101", "1210", "1201", "1021", "1210", "212110", "221110"]
    assert [compact(Form(form).type) for form in forms] == types
    assert Form("224455").smoothed == Form("233455")
    assert Form("453532").variable_blocks == ((6,), (3, 5), (1,), (2, 4))
    assert Form("63754366").class_ == Class("32222100")
    assert str(Form("63754366").leading_row_block) == "|3 2|2|2|2 1 0|0|"


def test_the_papers_six_forms_of_degree_3():
    forms = map(Form, oracle.all_forms(4))
    found = {compact(form) for form in forms if form.kind == "standard" and form.degree == 3}
    assert found == {"3222", "2322", "2232", "3321", "3231", "3213"}
    assert mahonian_numbers(4) == (1, 3, 5, 6, 5, 3, 1)
    assert Form("2233").kind == "regular"  # the vector that the injection misses


@pytest.mark.parametrize(
    ("n", "nonzero", "regular"),
    [(1, 1, 1), (2, 3, 3), (3, 16, 13), (4, 125, 75), (5, 1296, 541), (6, 16807, 4683)],
)
def test_the_four_kinds(n, nonzero, regular):
    kinds = Counter(Form(entries).kind for entries in oracle.all_forms(n))
    assert kinds["standard"] == factorial(n)
    assert kinds["standard"] + kinds["regular"] == regular
    assert kinds["zero"] == n**n - nonzero


@pytest.mark.parametrize("n", range(1, 7))
def test_every_map_against_the_oracle_both_ways(n):
    for row in oracle.forms(n):
        form, tableau = Form(row["form"]), Tableau(row["tableau"])
        assert Form.from_tableau(tableau) == form
        assert form.tableau == Tableau.from_type(row["type"]) == tableau
        assert (form.type, form.sign, form.degree) == (row["type"], row["sign"], row["degree"])
        assert form.class_ == tableau.class_ == tableau.ribbon.class_ == Class(row["class"])
        assert form.complement.complement == form
        assert form.complement.class_ == form.class_.complement


def test_reading_orders():
    for reading in permutations(range(1, 5)):
        for word in permutations(range(1, 5)):
            row = oracle.row_of(word, reading)
            assert Tableau(word).read(reading) == (row["form"], row["type"])


@pytest.mark.parametrize("n", range(1, 13))
def test_the_formulas_count_what_the_height_lemma_lists(n):
    classes = list(classes_of(n))
    assert len(set(classes)) == len(classes) == 2 ** (n - 1)
    ribbons = Counter((c.entries[0], c.degree) for c in classes)
    for top, counts in enumerate(ribbon_counts(n)):
        assert list(counts) == [ribbons[top, d] for d in range(len(counts))]
    for degree, count in enumerate(mahonian_numbers(n)):
        assert sum(c.form_count for c in classes if c.degree == degree) == count


def test_classes_resume_from_any_class():
    classes = list(classes_of(7))
    for at, class_ in enumerate(classes):
        assert list(classes_of(7, start=class_)) == classes[at:]


def test_one_degree_of_a_large_n_is_listed_without_the_others():
    assert [c.entries[:4] for c in classes_of(50, 3)] == [(2, 1, 0, 0), (1, 1, 1, 0)]


def test_values_are_immutable_and_distinct():
    for value in (Form("10"), Class("10"), Tableau("21")):
        with pytest.raises(FrozenInstanceError):
            value.entries = (0, 0)
        assert eval(repr(value)) == value
    assert Form("10") != Class("10")
    assert len({Form("10"), Form([1, 0]), Form("11")}) == 2


@pytest.mark.parametrize(
    ("make", "given", "words"),
    [
        (Class, "33222220", "from 2 to 0 is more than 1"),
        (Class, "41034211", "is a type; its class is 44321110"),
        (Class, "4432111", "must end in 0"),
        (Class, "0303", "rises"),
        (Tableau, "1223", "4 is missing"),
        (Tableau, "2 3 / 1", "not a standard ribbon tableau"),
        (Tableau.from_type, "01", "No standard form"),
        (Tableau.from_type, "202", "no 1"),
        (Ribbon, "102", "needs a box"),
        (Form, [0.0], "integers"),
        (Form, 2233, "integers"),
        (Form, [1, -1], "-1"),
        (Form, [], "empty"),
    ],
)
def test_invalid_values_are_refused(make, given, words):
    with pytest.raises(InputError, match=words):
        make(given)


def test_classes_of_several_degrees():
    expected = [class_ for class_ in classes_of(4) if class_.degree in (3, 4)]
    for degrees in ("3-4", [4, 3], range(3, 5)):
        assert list(classes_of(4, degrees)) == expected
    assert list(classes_of(4, "3-4", start="111")) == expected[1:]
    with pytest.raises(InputError, match="height"):
        classes_of(4, height="2")


def test_a_tableau_is_not_read_as_row_lengths():
    with pytest.raises(InputError, match="from_class"):
        Ribbon(Tableau("132"))


def test_a_form_has_no_derivative_in_a_variable_beyond_n():
    with pytest.raises(InputError, match="not 4"):
        Form("211").derivative(4)
