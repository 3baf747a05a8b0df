"""Each macro gives what Python gives, and NULL where Python gives None or refuses the entries."""

import random
from itertools import combinations, combinations_with_replacement, product

import duckdb
import pyarrow as pa
import pytest

from catalog import Class, Form, InputError, Tableau
from catalog.text.entries import DIGITS, compact
from data_schema.macros import MACROS, macro_statements


def code(entries):
    return None if entries is None else compact(entries)


PYTHON = {
    "entries": list,
    "bracket": lambda e: f"[{' '.join(map(str, e))}]",
    "code_of": compact,
    "kind_of": lambda e: Form(e).kind,
    "sign_of": lambda e: Form(e).sign,
    "complement_of": lambda e: code(Form(e).complement),
    "standard_permutation_of": lambda e: list(Form(e).standard_permutation),
    "monomial_count_of": lambda e: Form(e).monomial_count,
    "inversions_of": lambda e: sum(a > b for a, b in combinations(e, 2)),
    "descents_of": lambda e: [i for i in range(1, len(e)) if e[i - 1] > e[i]],
    "degree_of": lambda e: Form(e).degree,
    "class_of": lambda e: code(Form(e).class_),
    "type_of": lambda e: code(Form(e).type),
    "tableau_of": lambda e: code(Form(e).tableau),
    "form_of_type": lambda e: code(Form.from_tableau(Tableau.from_type(e))),
    "form_of_tableau": lambda e: code(Form.from_tableau(e)),
    "row_block_of": lambda e: str(Class(e).leading_row_block),
    "rows_of": lambda e: list(map(list, Tableau(e).rows)),
}


def drawn(chance, n):
    """A tableau, its form, type and class, and each of those shuffled or changed in one entry."""
    form = Form.from_tableau(chance.sample(range(1, n + 1), n))
    for entries in map(list, (form, form.type, form.class_, form.tableau)):
        yield tuple(entries)
        yield tuple(chance.sample(entries, n))
        at = chance.randrange(n)
        entries[at] = min(max(entries[at] + chance.choice([-2, -1, 1, 2]), 0), len(DIGITS) - 1)
        yield tuple(entries)


@pytest.fixture(scope="module")
def codes():
    """All codes to N = 5 whose entries are at most N, and drawn ones beyond."""
    chance = random.Random(16)
    every = [e for n in range(1, 6) for e in product(range(n + 1), repeat=n)]
    return every + [e for n in [*range(6, 17), 20, 35] for _ in range(8) for e in drawn(chance, n)]


@pytest.fixture(scope="module")
def connection():
    with duckdb.connect() as connection:
        yield connection.execute(";".join(macro_statements()))


def in_python(name, entries):
    try:
        return PYTHON[name](entries)
    except InputError:
        return None


@pytest.mark.parametrize("name", [macro.name for macro in MACROS])
def test_it_agrees_with_python(connection, codes, name):
    connection.register("codes", pa.table({"c": list(map(compact, codes))}))
    found = dict(connection.execute(f"SELECT c, {name}(c) FROM codes").fetchall())
    assert found == {compact(entries): in_python(name, entries) for entries in codes}
    assert sum(value is not None for value in found.values()) > 100


@pytest.mark.parametrize("name", [macro.name for macro in MACROS])
def test_any_argument_serves(connection, name):
    """A column named as a lambda's variable, and a subquery."""
    for entries in [(2, 1, 1, 0), (2, 3, 2, 3), (2, 4, 1, 3)]:
        text, names = f"'{compact(entries)}'", (*"eikxcrpf", "keys", "code")
        calls = ", ".join(f"{name}({argument})" for argument in (*names, f"(SELECT {text})"))
        columns = ", ".join(f"{text} AS {column}" for column in names)
        found = connection.execute(f"SELECT {calls} FROM (SELECT {columns})").fetchone()
        assert found == (in_python(name, entries),) * (len(names) + 1)


@pytest.mark.parametrize("name", [macro.name for macro in MACROS])
def test_null_gives_null(connection, name):
    """DuckDB folds a constant away, so a column's NULL takes another path."""
    calls = f"{name}(NULL), {name}(NULL::VARCHAR), {name}(c)"
    found = connection.execute(f"SELECT {calls} FROM (VALUES ('1'), (NULL)) t(c) ORDER BY c")
    assert found.fetchall()[1] == (None, None, None)


def test_class_of_every_set_of_entries_that_it_sorts_as_a_number(connection):
    chance = random.Random(8)
    sets = [e for n in (6, 7, 8) for e in combinations_with_replacement(range(8), n)]
    forms = [tuple(chance.sample(entries, len(entries))) for entries in sets]
    connection.register("codes", pa.table({"c": list(map(compact, forms))}))
    found = dict(connection.execute("SELECT c, class_of(c) FROM codes").fetchall())
    assert found == {compact(entries): in_python("class_of", entries) for entries in forms}


@pytest.mark.parametrize("name", [macro.name for macro in MACROS if macro.name != "code_of"])
@pytest.mark.parametrize("text", ["[2 1 0]", "", "21 ", "A9"])
def test_a_text_that_is_no_code_is_an_error(connection, name, text):
    with pytest.raises(duckdb.Error, match="one character an entry"):
        connection.execute(f"SELECT {name}(?)", [text]).fetchall()


@pytest.mark.parametrize("text", ["[10]", "(11)", "[2233]", " [ 2 1 1 ] ", "2,1,1", "(2, 1, 1)"])
def test_code_of_reads_what_python_reads(connection, text):
    assert connection.execute("SELECT code_of(?)", [text]).fetchone() == (compact(Form(text)),)


@pytest.mark.parametrize("call", ["code_of('[2 1] [1]')", "form_of_type(repeat('0', 37))"])
def test_what_has_no_code_is_an_error(connection, call):
    with pytest.raises(duckdb.Error, match=r"expected entries|has no code"):
        connection.execute(f"SELECT {call}").fetchall()


@pytest.mark.parametrize("macro", MACROS, ids=lambda macro: macro.name)
def test_its_example_holds(connection, macro):
    assert macro.example.startswith(f"{macro.name}(")
    assert connection.execute(f"SELECT {macro.example}").fetchone() == (True,)


@pytest.mark.parametrize("call", ["bracket(0100)", "bracket([2, 1])", "bracket([211, 222])"])
def test_bracket_takes_no_number(connection, call):
    with pytest.raises(duckdb.Error, match="a code in quotes"):
        connection.execute(f"SELECT {call}").fetchall()


def test_bracket_of_a_list_is_what_shapes_prints(connection):
    found = connection.execute("SELECT bracket(['210', 'a00']), bracket(['0'])")
    assert found.fetchone() == ("[2 1 0] [10 0 0]", "[0]")


@pytest.mark.parametrize("forms", ["NULL", "[]", "['210', NULL]", "[NULL, '210']"])
def test_bracket_of_a_list_that_lacks_a_form_is_null(connection, forms):
    assert connection.execute(f"SELECT bracket({forms}::VARCHAR[])").fetchone() == (None,)


def test_a_count_past_128_bits_is_an_error(connection):
    with pytest.raises(duckdb.Error, match="Overflow"):
        connection.execute("SELECT monomial_count_of(repeat('y', 35))").fetchall()
