"""Rows that SQL cannot find must not pass for rows that do not exist."""

import numpy as np
import pandas
import pytest
import sqlalchemy as sa

import builder
import queries


@pytest.mark.parametrize(
    "condition",
    [
        *("n = 9", "9 = f.n", "N::INT = '9'", "n > 3", "8 < n", "n <= 9", "n BETWEEN 7 AND 9"),
        *("n IN (8, 9)", "n IN [8, 9]", "n = 2 OR n > 8", "n = 9.0"),
        "n >= 8 AND degree IN (SELECT degree FROM degrees WHERE n = 4)",
        *("form = '888888888'", "'000000000' = class"),
        "form IN (SELECT form FROM forms_with_type('010000000'))",
        "form IN (SELECT form FROM forms_with_tableau('123456789'))",
        "class IN (SELECT class FROM irreps WHERE irrep = [5, 4])",
        "class IN (SELECT class FROM ribbons WHERE composition = '[5, 4]')",
    ],
)
def test_an_n_that_is_not_built(look, condition):
    outcome = look("sql", f"SELECT count(*) FROM forms f WHERE {condition}")
    assert outcome.status == 0 and "stops at N = 8" in outcome.err


@pytest.mark.parametrize(
    "query",
    [
        "FROM degrees WHERE n = 8 AND degree = 16",
        "FROM degrees WHERE n < 9 AND n >= 3 AND n <> 12 -- n = 9",
        "FROM degrees WHERE n = 8.0 OR n = NULL",
        "FROM forms WHERE form = '77777777' AND class > ' '",
        "FROM range(20) t(n) WHERE n = 12",
        "SELECT degree, count(*) AS n FROM classes GROUP BY 1 HAVING n > 10",
        "SELECT class, count(*) AS form FROM forms WHERE n = 4 GROUP BY 1 HAVING form = 5",
        "SELECT 1 WHERE kind_of('2233') = 'regular'",
        "FROM degrees WHERE " + "degree + " * 600 + "0 = 0",
    ],
    ids=lambda query: query[:50],
)
def test_no_note_without_cause(look, query):
    outcome = look("sql", query)
    assert (outcome.status, outcome.err) == (0, "")


@pytest.mark.parametrize(
    ("condition", "cure"),
    [
        ("form = '[2 3 2 3]'", "write '2323'"),
        ("class IN ('2100', '(1 1 0 0)')", "write '1100'"),
        ("tableau = 'A987654321'", "write 'a987654321'"),
        ("type = 'what?'", "as in '2233'"),
        ("form IN ('2323', '2233')", "'2233' matches no row: it is regular"),
        ("n = 4 AND kind_of(form) = 'Standard'", "the kinds are zero, irregular"),
        ("n = 4 AND bracket(form) = '[3233]'", "bracket gives '[3 2 3 3]'"),
    ],
)
def test_a_spelling_that_is_not_stored(look, condition, cure):
    assert cure in look("sql", f"FROM forms WHERE {condition}").err


def test_shapes_that_are_never_stored(cli):
    builder.build(2, "cvforms-data", shapes=True)
    either = "sql 'FROM shapes WHERE (dim = 3 AND n = {}) OR (dim = 2 AND n = 6)'"
    assert "holds only" not in cli(either.format(5)).err
    assert "holds only" in cli(either.format(6)).err
    for condition in ("n = 6 AND dim = 3", "n = 6", "n = 7 AND dim = 2", "dim = 4"):
        assert "holds only" in cli("sql", f"FROM shapes WHERE {condition}").err
    for condition in ("n = 6 AND dim = 2", "n = 2", "dim = 3"):
        assert "holds only" not in cli("sql", f"FROM shapes WHERE {condition}").err


@pytest.mark.parametrize(
    ("condition", "parameters", "rows"),
    [
        ("n = 6", None, 0),
        ("degree = ? AND n = ?", [1, 6], 0),
        ("n = $2 AND degree = $1", np.array([1, 6]), 0),
        ("n IN $ns AND degree = 0", {"ns": [5, 6]}, 1),
        ("form = ?", ["555555"], 0),
    ],
)
def test_python_warns(built5, condition, parameters, rows):
    with pytest.warns(UserWarning, match="stops at N = 5"):
        found = queries.open_catalog(built5).sql(f"FROM forms WHERE {condition}", parameters)
    assert len(found) == rows


@pytest.mark.filterwarnings("error:This catalog")
def test_the_engine_warns(built5):
    engine = queries.open_catalog(built5).engine
    query = sa.text("FROM forms WHERE degree = :d AND n = :n")
    assert len(pandas.read_sql(query, engine, params={"d": 9, "n": 5})) == 4
    with pytest.warns(UserWarning, match="stops at N = 5"):
        assert pandas.read_sql(query, engine, params={"d": 1, "n": 6}).empty


@pytest.fixture(scope="module")
def with_shapes(tmp_path_factory):
    return builder.build(4, tmp_path_factory.mktemp("shapes"), shapes=True).location


@pytest.fixture
def ask(cli, with_shapes, tmp_path):
    (tmp_path / "numbers.csv").write_text("type,form\n100,3233\n")
    (tmp_path / "mine.csv").write_text("n,type,form,mark\n4,0100,3233,7\n")
    return lambda query: cli(f"sql --format csv --catalog {with_shapes}", query)


QUOTES = "goes in quotes: '0100'. Without them, the number 100 matches 100, 0100, 00100"
SPELLING = "so write '211'"


@pytest.mark.parametrize(
    ("query", "note"),
    [
        ("FROM forms WHERE type = 0100", QUOTES),
        ("FROM forms WHERE 0100 <> type", QUOTES),
        ("FROM forms WHERE type IN (0100, 10)", QUOTES),
        ("FROM forms WHERE type NOT IN ('10', 0100)", QUOTES),
        ("SELECT CASE type WHEN 0100 THEN 1 END FROM forms", QUOTES),
        ("SELECT count(*) FILTER (type = 0100) FROM forms", QUOTES),
        ("FROM (SELECT type AS t FROM forms) WHERE t = 0100 -- é", QUOTES),
        ("WITH é(t) AS (SELECT type FROM forms) FROM é WHERE t = 0100", QUOTES),
        ("FROM forms JOIN (VALUES (0100)) v(type) USING (type)", QUOTES),
        ("SELECT type FROM forms INTERSECT SELECT 0100", QUOTES),
        ("SELECT type_of('1211') = 0100", QUOTES),
        (
            "FROM forms WHERE type = 0100::VARCHAR",
            "'0100'. Without them, the number 100 matches 100.",
        ),
        ("FROM forms JOIN 'numbers.csv' USING (type)", "'type' holds numbers"),
        ("FROM 'numbers.csv' x JOIN forms f ON f.type = code_of(x.type)", "'type' holds numbers"),
        ("FROM shapes WHERE forms[1] = '[2 1 1]'", SPELLING),
        ("FROM shapes WHERE list_contains(forms, '[2 1 1]')", SPELLING),
        ("FROM shapes WHERE forms.list_contains('[2 1 1]')", SPELLING),
        ("FROM shapes WHERE '[2 1 1]' IN forms OR '211' = ANY(forms)", SPELLING),
        ("FROM shapes WHERE '[2 1 1]' = ANY(forms)", SPELLING),
        ("FROM shapes WHERE forms = ['211', '[2 1 1]']", SPELLING),
        ("FROM shapes WHERE list_has_any(forms, ['[2 1 1]'])", SPELLING),
        ("FROM shapes, unnest(forms) u(f) WHERE f = '[2 1 1]'", SPELLING),
        ("SELECT list_filter(forms, lambda f: f = '[2 1 1]') FROM shapes", SPELLING),
        ("FROM shapes WHERE class_of(forms[1]) = '(1 0 0)'", "so write '100'"),
        ("FROM forms WHERE form > '[2 1 1]'", SPELLING),
        ("SELECT min(form) AS least FROM forms HAVING least = '[2 1 1]'", SPELLING),
        ("FROM forms_with_type('010') WHERE form = '[2 1 1]'", SPELLING),
        ("FROM forms WHERE form LIKE '[2 1%'", "as in '2233'"),
        ("FROM forms WHERE n = 4 AND class = '110'", "it has 3 entries, and the query keeps n = 4"),
        ("FROM (FROM forms WHERE n IN (2, 4)) WHERE form = '211'", "keeps n = 2 or 4"),
        ("FROM shapes WHERE n = 4 AND (dim = 2 OR forms[1] = '211')", "it has 3 entries"),
        ("FROM classes WHERE class = '0110'", "is a type; its class is 1100"),
        ("FROM forms WHERE tableau = '1124'", "'1124' matches no row"),
        ("FROM forms WHERE form = '2244'", "above N-1"),
        ("FROM forms WHERE bracket(type) = '(0 1 0)'", "bracket gives '[0 1 0]'"),
        ("SELECT 1 WHERE bracket(['210', '222']) = '[210][222]'", "gives '[2 1 0] [2 2 2]'"),
        ("FROM classes WHERE leading_row_block = '|1 0 0|'", "written as '|1 0|0|'"),
        ("FROM irreps WHERE irrep = [1, 3]", "as in [3, 1]"),
        ("FROM irreps WHERE n = 4 AND irrep = [2, 1]", "it adds up to 3"),
        ("FROM irreps WHERE irrep = '[1,1,2]'", "as in [2, 1, 1]"),
        ("FROM ribbons WHERE descents = [2, 1]", "as in [1, 2]"),
        ("FROM ribbons WHERE inner_shape = [1, 0]", "as in [1]"),
        ("FROM ribbons WHERE outer_shape = [2, 3]", "as in [3, 2]"),
        ("FROM forms WHERE form LIKE '32*'", "wildcards of LIKE are %"),
        ("FROM shapes WHERE list_sort(forms) = ['211', '[2 1 1]']", SPELLING),
        ("FROM shapes WHERE forms = [forms[1], '[2 1 1]']", SPELLING),
        ("SELECT 1 WHERE bracket(['210', '222']) = '210 222'", "gives '[2 1 0] [2 2 2]'"),
        ("PIVOT forms ON type IN (0100) USING count(*) GROUP BY n", "goes in quotes: '0100'"),
        ("PIVOT forms ON form IN ('[2 1 1]') USING count(*) GROUP BY n", SPELLING),
        ("PIVOT forms ON n IN (4, 5) USING count(*) GROUP BY degree", "stops at N = 4"),
        ("PIVOT (FROM shapes WHERE n = 3) ON degree USING count(*) GROUP BY n", "never names dim"),
        ("FROM forms WHERE n = 4 AND form = code_of('[2 1 1]')", "it has 3 entries"),
        ("FROM forms WHERE n = 4 AND class = class_of('211')", "it has 3 entries"),
        ("FROM forms WHERE (n, form) IN ((3, '222'), (3, '[2 1 1]'))", SPELLING),
        ("FROM forms WHERE left(form, 2) = '3 2'", "as in '2233'"),
        ("FROM forms WHERE form IN (SELECT bracket(form) FROM forms)", "no stored code"),
        ("FROM classes WHERE sorted_form = '3210'", "ascends"),
        ("SELECT count(*) FROM shapes WHERE n = 3", "never names dim"),
        ("FROM shapes WHERE dim = 3 AND degree = (SELECT min(degree) FROM shapes)", "names dim"),
        ("SELECT a.dim FROM shapes a JOIN shapes b USING (n, degree)", "never names dim"),
        ("WITH s AS (SELECT n, dim FROM shapes) SELECT count(*) FROM s", "never names dim"),
        ("SELECT degree FROM (FROM shapes) WHERE forms[1] = '211'", "never names dim"),
    ],
)
def test_a_code_is_followed_wherever_it_goes(ask, query, note):
    outcome = ask(query)
    assert outcome.status == 0 and note in outcome.err and outcome.err.count("\n") == 1


@pytest.mark.parametrize(
    "query",
    [
        "FROM forms WHERE type = '0100' AND n = 4 AND form[1] = 1 AND form LIKE '1%'",
        "FROM forms WHERE type::BIGINT = 100 OR length(form) = 3 OR entries(form)[1] = 2",
        "FROM forms WHERE n = 4 OR class = '110'",
        "FROM forms WHERE (n = 4 AND class = '1100') OR (n = 3 AND class = '110')",
        "FROM forms WHERE n IN (3, 4) AND class = '110' AND form < '3'",
        "FROM classes a, classes b WHERE a.n = 4 AND b.class = '110'",
        "WITH c AS (FROM classes) FROM c a, c b WHERE a.n = 4 AND b.class = '110'",
        "FROM classes a LEFT JOIN ribbons b ON a.n = 4 WHERE a.class = '110'",
        "FROM (SELECT count(*) AS type, 12 AS n FROM forms) WHERE type = 33 AND n = 12",
        "WITH forms AS (SELECT 1 AS form, 12 AS n) FROM forms WHERE form = 1 AND n = 12",
        "FROM forms f JOIN 'mine.csv' x USING (n, type) WHERE x.form = 3233 AND mark = 7",
        "FROM forms f JOIN 'numbers.csv' x ON f.form = code_of(x.form)",
        "FROM forms JOIN read_csv('numbers.csv', all_varchar = true) USING (type)",
        "FROM forms WHERE form = '2323' OR bracket(form) = '[2 1 1]' OR form = code_of('[2 1 1]')",
        "SELECT 1 WHERE bracket(['210', '222']) = '[2 1 0] [2 2 2]'",
        "FROM irreps WHERE n = 4 AND irrep IN ([3, 1], '[2, 2]') AND irrep[1] = 3",
        "FROM classes WHERE leading_row_block = '|1 0|0|'",
        "FROM shapes WHERE n = 3",
        "DESCRIBE shapes",
        "FROM forms WHERE n = 4 AND form[1:2] = '32' AND coalesce(class, 'all') <> 'all'",
        "SELECT count(*) FROM shapes WHERE forms[3] = '222'",
        "SELECT max(c) FROM (SELECT dim, count(*) AS c FROM shapes GROUP BY 1)",
        "SELECT dim FROM shapes WHERE n = 2 UNION SELECT dim FROM shapes",
        "SELECT count(*) FROM shapes WHERE degrees = [1, 1, 1] OR forms = ['211', '211']",
        "SELECT dim, count(*) FROM shapes GROUP BY ALL",
        "WITH RECURSIVE r(n) AS (SELECT 1 UNION SELECT n + 1 FROM r WHERE n < 9) FROM r, degrees",
        "PIVOT shapes ON dim IN (2, 3) USING count(*) GROUP BY n",
        "PIVOT shapes ON degree USING count(*) GROUP BY n, dim",
        "PIVOT shapes ON degrees USING count(*) GROUP BY n",
        "PIVOT irreps ON irrep USING count(*) GROUP BY n",
        "PIVOT (FROM forms WHERE n = 3) ON class, degree USING count(*) GROUP BY n",
        "UNPIVOT degrees ON form_count, class_count",
        "FROM irreps WHERE n = 4 AND irrep = [n - 1, 1]",
        "FROM irreps WHERE list_reverse(irrep) = [1, 3] OR irrep = list_reverse([1, 3])",
        "FROM irreps WHERE n = 4 AND list_distinct(irrep) = [2]",
        "FROM ribbons WHERE n = 4 AND composition[:2] = [1, 1] AND inner_shape = []",
        "FROM irreps WHERE n = 4 AND irrep = (SELECT list(x) FROM (VALUES (3), (1)) t(x))",
    ],
)
def test_a_correct_query_gets_no_note(ask, query):
    outcome = ask(query)
    assert (outcome.status, outcome.err) == (0, "")


@pytest.mark.parametrize(
    ("query", "cure"),
    [
        ("FROM forms WHERE type < 0100", "goes in quotes: '0100'"),
        ("FROM forms_with_type(0100)", "goes in quotes: '0100'"),
        ("SELECT form_of_type(type) FROM 'numbers.csv'", "'type' holds numbers"),
        ("FROM forms_with_type('[0 1 0 0]')", "code_of"),
        ("FROM forms WHERE type IN (SELECT unnest([0100]))", QUOTES),
        ("FROM forms WHERE form IN (SELECT form FROM read_csv('mine.csv'))", "holds numbers"),
        ("FROM forms WHERE type BETWEEN 0100 AND 0200", "goes in quotes: '0100'"),
        ("FROM shapes WHERE list_contains(forms, 211)", "in quotes: '211'"),
        ("FROM irreps WHERE irrep = '(3 1)'", "write [3, 1]"),
        ("FROM forms WHERE form = [2, 1, 1]", SPELLING),
    ],
)
def test_an_error_about_types_names_the_cure(ask, query, cure):
    ask(query).fails(2, cure)


def test_a_number_that_meets_a_code_with_a_letter(cli, built10):
    query = "SELECT n FROM forms WHERE n = 10 AND degree = 0 AND tableau = 4321"
    cli(f"sql --catalog {built10}", query).fails(2, "Conversion Error", "in quotes: '4321'")


@pytest.mark.parametrize("value", [100, 100.0, np.int64(100)])
def test_a_number_as_a_parameter(with_shapes, value):
    with pytest.warns(UserWarning, match="A code is text"):
        found = queries.open_catalog(with_shapes).sql("FROM forms WHERE type = ?", [value])
    assert found["type"].to_pylist() == ["100", "0100"]
