"""The SQL macros, for `views.sql` and for our own connections alike.

Each gives what Python gives. Where Python gives None, or refuses the entries as no form, class,
type or tableau, the macro gives NULL. A text that is no code at all is an error.

DuckDB pastes a macro's argument into its body. So no argument stands inside a lambda, where a
subquery is refused and a column could be taken for one of the lambda's own names.
"""

from collections.abc import Iterable
from typing import NamedTuple

from catalog.text.entries import DIGITS

_ENTRY = "([12]?[0-9]|3[0-5])"  # one that has a character
_TOP = len(DIGITS) - 1


class Macro(NamedTuple):
    """A macro. If it returns a value of one of our columns, `column` is that column's name.

    The `example` is an equation that holds, or for a table macro a query.
    """

    signature: str
    description: str
    example: str
    body: str
    column: str | None = None

    @property
    def name(self) -> str:
        return self.signature.partition("(")[0]


def row_block_sql(code: str, max_n: int) -> str:
    """Return the SQL for the leading row-block of a class, which it does not check.

    It has plain string functions only: DuckDB runs those once a class, and a lambda once a row.
    """
    runs = "|".join(f"{digit}+" for digit in DIGITS[:max_n])
    spaced = f"rtrim(regexp_replace({code}, '{runs}', '\\0 ', 'g'))"
    text = f"regexp_replace({spaced}, '\\B', '|', 'g')"
    for entry in range(10, max_n):
        text = f"replace({text}, '{DIGITS[entry]}', '{entry}')"
    return f"'|' || {text} || '|'"


def rows_sql(code: str, max_n: int) -> str:
    """Return the SQL for the rows of a tableau, which it does not check.

    A row is a longest rising run. The pattern also matches once, emptily, at the end.
    """
    return f"""list_transform(
    list_reverse(regexp_extract_all({code}, '{"?".join(DIGITS[1 : max_n + 1])}?')[:-2]),
    lambda r: list_transform(string_split(r, ''), lambda c: strpos('{DIGITS}', c) - 1)
  )::INTEGER[][]"""


def _let(name: str, value: str, body: str) -> str:
    """Return SQL that computes `value` once, and then `body`, in which `name` stands for it."""
    return f"list_transform([{value}], lambda {name}:\n    {body}\n  )[1]"


def _code(numbers: str, entry: str) -> str:
    """Return the SQL of a code whose entry i is an expression in i and x, item i of `numbers`."""
    characters = f"list_transform({numbers},\n      lambda x, i: '{DIGITS}'[{entry} + 1])"
    return f"list_aggregate({characters}, 'string_agg', '')"


def _with_keys(body: str, code: str = "form") -> str:
    """Return `body`, in which `keys` is the sorted list of 64 times each entry, plus its place.

    So a key is an entry with the place that it came from, and equal entries keep their order.
    """
    keys = f"list_sort(list_transform(entries({code}), lambda e, i: e * 64 + i))"
    return _let("keys", keys, body)


def _inversions(numbers: str, part: str = "") -> str:
    """Return the SQL for the number of inversions of a list, or of this `part` of its items."""
    return f"""list_sum(list_transform({numbers}, lambda x, i:
      len(list_filter({numbers}[:i], lambda k: k{part} > x{part}))))"""


def _short_class(form: str) -> str:
    """Return the SQL for the class of a form of up to 8 entries, each below 8.

    It sorts the digits of a hexadecimal number, which is quicker than sorting a list. A digit d
    becomes a row of 8 - d ones, and the rows are added up. To do that twice is to sort the digits.
    Meanwhile a ninth digit in front of them carries N.
    """
    shifts = ["p * 4 & 60", *(f"p >> {4 * k - 2} & 60" for k in range(1, 8))]  # 4 times each digit
    rows = " + ".join(f"({0x11111111} >> ({shift}))" for shift in shifts)
    numbers = f"[('0x' || {form})::BIGINT + (length({form}) << 32)]"
    for _ in range(2):
        numbers = f"list_transform({numbers}, lambda p:\n      (p & {15 << 32}) + {rows})"
    n, pad = "(p >> 32)", "(32 - (p >> 32) * 4)"
    # The last entry is N - 1, and no step up to it has any bit but the lowest.
    regular = f"p & 15 = {n} - 1 AND (p - (p >> 4)) & ({0xEEEEEEE} >> {pad}) = 0"
    code = f"right(hex(p - ({0x01234567} >> {pad})), {n})"
    return f"list_transform({numbers}, lambda p:\n      CASE WHEN {regular} THEN {code} END)[1]"


def _bracket(code: str) -> str:
    """Return the SQL for the paper's spelling of one code."""
    return f"'[' || list_aggregate(entries({code}), 'string_agg', ' ') || ']'"


def _short(code: str, most: int, body: str) -> str:
    """Return `body`, but an error where the answer would have an entry that has no character."""
    return f"""CASE WHEN length({code}) > {most}
    THEN error('the answer has no code, as N is over {most}')
    ELSE {body}
  END"""


def _one_row(form: str) -> str:
    """Return the body of a table macro that finds one form.

    The columns go by other names meanwhile, or an argument named `type` would mean the view's own.
    """
    return rf"""TABLE SELECT COLUMNS('found_(.*)') AS '\1' FROM (
    FROM (SELECT COLUMNS('(.*)') AS 'found_\1' FROM forms)
    WHERE found_n = len(entries(code)) AND found_degree = degree_of({form})
      AND found_class = class_of({form}) AND found_form = {form}
  )"""


# The sorted entries of a form that is not zero end at N - 1, and are at least 0, 1, 2, ...
_ENDS_AT_TOP = "keys[-1] // 64 = len(keys) - 1"
_NONZERO = f"{_ENDS_AT_TOP} AND len(list_filter(keys, lambda k, i: k // 64 < i - 1)) = 0"
# In a standard form or type, each entry but the least occurs somewhere before the next lower one.
# That is just when no two neighbouring keys are 64 or more apart.
_CHAINED = "len(list_filter(keys, lambda k, i: keys[i + 1] - k >= 64)) = 0"
_PLACES = "list_transform(keys, lambda k: k % 64)"
_IS_PERMUTATION = "list_sort(entries(code)) = range(1, length(code) + 1)"
_IS_FORM = "keys[-1] // 64 < len(keys)"
_IS_STANDARD = f"{_ENDS_AT_TOP} AND {_CHAINED}"
_IS_CLASS = "len(list_filter(e, lambda k, i: k - coalesce(e[i + 1], 0) NOT IN (0, 1))) = 0"

MACROS = (
    Macro(
        "entries(code)",
        "The entries of a class, form, type or tableau, as a list of integers.",
        "entries('a33') = [10, 3, 3]",
        f"""CASE WHEN regexp_full_match(code, '[0-9a-z]+')
    THEN list_transform(string_split(code, ''), lambda c: strpos('{DIGITS}', c) - 1)
    ELSE error('expected one character an entry, as in ''57754565'', not ' || code
      || '. The macro code_of converts [5 7 7 5 4 5 6 5].')
  END::INTEGER[]""",
    ),
    Macro(
        "bracket(code)",
        "The paper's spelling of a code, or of each in a list such as the forms of a shape.",
        "bracket(['211', '222']) = '[2 1 1] [2 2 2]'",
        # A cast to text would let a number by, which has lost its leading zeros.
        f"""CASE WHEN typeof(code) LIKE 'VARCHAR[%'
    THEN list_reduce(list_transform(nullif(code::VARCHAR[], []), lambda f: {_bracket("f")}),
      lambda x, f: x || ' ' || f)
    WHEN code IS NULL OR regexp_matches(typeof(code), '^(VARCHAR|ENUM|JSON)')
    THEN {_bracket("code::VARCHAR")}
    ELSE error('expected a code in quotes, or a list of those, not ' || code::VARCHAR)
  END""",
        "bracket",
    ),
    Macro(
        "code_of(spelled)",
        "The stored code of [3 2 3 3], (3 2 3 3) or a list of integers, as the lookups write them.",
        "code_of('[3 2 3 3]') = '3233'",
        rf"""CASE WHEN regexp_full_match(spelled::VARCHAR, ' *[\[(]? *[0-9a-z]+ *[\])]? *')
      AND typeof(spelled) NOT LIKE '%INT%]'
    THEN trim(spelled::VARCHAR, ' []()')
    WHEN regexp_full_match(spelled::VARCHAR, ' *[\[(]? *{_ENTRY}((, *| +){_ENTRY})* *[\])]? *')
    THEN {_code("regexp_extract_all(spelled::VARCHAR, '[0-9]+')", "x::INTEGER")}
    ELSE error('expected entries such as ''[3 2 3 3]'', not ' || spelled::VARCHAR)
  END""",
    ),
    Macro(
        "kind_of(form)",
        "The kind of a form: zero, irregular, regular or standard.",
        "kind_of('2233') = 'regular'",
        _with_keys(f"""CASE WHEN keys IS NULL OR NOT {_IS_FORM} THEN NULL
    WHEN NOT ({_NONZERO}) THEN 'zero'
    WHEN {_CHAINED} THEN 'standard'
    WHEN len(list_filter(keys, lambda k, i: keys[i + 1] // 64 - k // 64 > 1)) = 0 THEN 'regular'
    ELSE 'irregular' END"""),
        "kind",
    ),
    Macro(
        "degree_of(form)",
        "The degree of a form; NULL for a zero form.",
        "degree_of('2233') = 4",
        _with_keys(f"""CASE WHEN {_NONZERO}
    THEN list_sum(list_transform(keys, lambda k, i: k // 64 - i + 1)) END::INTEGER"""),
        "degree",
    ),
    Macro(
        "class_of(form)",
        "The class of a form; NULL unless it is regular.",
        "class_of('2233') = '2110'",
        f"CASE WHEN regexp_full_match(form, '[0-7]{{1,8}}') THEN {_short_class('form')}\n  ELSE "
        + _let(
            "e",
            "list_sort(entries(form))",
            f"""CASE WHEN e[-1] = len(e) - 1 AND list_unique(e) = len(e) - e[1]
    THEN {_code("e", "x - i + 1")} END""",
        )
        + " END",
        "class",
    ),
    Macro(
        "type_of(form)",
        "The type of a form; NULL for a zero form.",
        "type_of('3221') = '0101'",
        _with_keys(f"""CASE WHEN {_NONZERO}
    THEN {_code(f"list_grade_up({_PLACES})", "keys[x] // 64 - x + 1")} END"""),
        "type",
    ),
    Macro(
        "tableau_of(form)",
        "The tableau of a form; NULL unless it is standard.",
        "tableau_of('3221') = '1324'",
        _short(
            "form",
            _TOP,
            _with_keys(f"""CASE WHEN {_IS_STANDARD}
    THEN {_code("keys", "len(keys) + 1 - x % 64")} END"""),
        ),
        "tableau",
    ),
    Macro(
        "sign_of(form)",
        "The sign of a form's standard permutation; NULL for a zero form.",
        "sign_of('3221') = -1",
        _with_keys(f"""CASE WHEN {_NONZERO}
    THEN 1 - 2 * ({_inversions("keys", " % 64")} % 2) END::TINYINT"""),
        "sign",
    ),
    Macro(
        "complement_of(form)",
        "The form of the flipped tableau; NULL unless the form is standard.",
        "complement_of('222') = '210'",
        _with_keys(f"""CASE WHEN {_IS_STANDARD}
    THEN {_code(f"list_reverse(list_grade_up({_PLACES}))", "len(keys) - keys[x] // 64 + x - 2")}
    END"""),
        "form",
    ),
    Macro(
        "standard_permutation_of(form)",
        "The ranks 1..N of a form's entries, least first, with ties from left to right.",
        "standard_permutation_of('3221') = [4, 2, 3, 1]",
        _with_keys(f"CASE WHEN {_IS_FORM} THEN list_grade_up({_PLACES}) END::INTEGER[]"),
    ),
    Macro(
        "monomial_count_of(form)",
        "The number of monomials of a form. From 2^127 on, it is an error.",
        "monomial_count_of('2233') = 12",
        _with_keys(f"""CASE WHEN {_NONZERO}
    THEN list_reduce(list_transform(keys, lambda k, i: (k // 64 - i + 2)::HUGEINT),
      lambda x, k: x * k)
    WHEN {_IS_FORM} THEN 0 END"""),
    ),
    Macro(
        "inversions_of(code)",
        "The number of pairs of entries in which the greater comes first.",
        "inversions_of('2413') = 3",
        _let("e", "entries(code)", f"{_inversions('e')}::INTEGER"),
    ),
    Macro(
        "descents_of(code)",
        "The places, counted from 1, whose entry is greater than the next.",
        "descents_of('2413') = [2]",
        _let(
            "e",
            "entries(code)",
            "list_filter(range(1, len(e)), lambda i: e[i] > e[i + 1])::INTEGER[]",
        ),
        "descents",
    ),
    Macro(
        "form_of_type(code)",
        "The standard form that has this type; NULL if there is none.",
        "form_of_type('0101') = '3221'",
        _short(
            "code",
            _TOP + 1,
            _with_keys(
                f"""CASE WHEN keys[1] < 64 AND {_CHAINED}
    THEN {_code(f"list_grade_up({_PLACES})", "keys[x] // 64 + len(keys) - x")} END""",
                "code",
            ),
        ),
        "form",
    ),
    Macro(
        "form_of_tableau(code)",
        "The form of a tableau; NULL unless the code is a permutation of 1..N.",
        "form_of_tableau('1324') = '3221'",
        # Box x lies x - 1 columns right of column 0, and one more for each descent after it.
        f"CASE WHEN {_IS_PERMUTATION} THEN "
        + _let(
            "e",
            "entries(code)",
            _code(
                "list_grade_up(e, 'DESC')",
                "x - 1 + len(list_filter(range(x, len(e)), lambda k: e[k] > e[k + 1]))",
            ),
        )
        + " END",
        "form",
    ),
    Macro(
        "row_block_of(code)",
        "The leading row-block of a class; NULL unless the code is one.",
        "row_block_of('2110') = '|2 1|1 0|'",
        f"CASE WHEN {_let('e', 'entries(code)', f'e[-1] = 0 AND {_IS_CLASS}')}\n"
        f"    THEN {row_block_sql('code', _TOP + 1)} END",
        "leading_row_block",
    ),
    Macro(
        "rows_of(code)",
        "The rows of a tableau, top row first; NULL unless the code is a permutation of 1..N.",
        "rows_of('1324') = [[2, 4], [1, 3]]",
        f"CASE WHEN {_IS_PERMUTATION} THEN {rows_sql('code', _TOP)} END",
    ),
)
# They read the view `forms`, so they are made after it.
TABLE_MACROS = (
    Macro(
        "forms_with_type(code)",
        "As a table, the row of `forms` with this type. It reads one degree's files.",
        "FROM forms_with_type('0101')",
        _one_row("form_of_type(code)"),
    ),
    Macro(
        "forms_with_tableau(code)",
        "As a table, the row of `forms` with this tableau. It reads one degree's files.",
        "FROM forms_with_tableau('1324')",
        _one_row("form_of_tableau(code)"),
    ),
)


def macro_statements(macros: Iterable[Macro] = MACROS) -> list[str]:
    """Return the statements that create these macros."""
    return [f"CREATE OR REPLACE MACRO {m.signature} AS\n  {m.body}" for m in macros]
