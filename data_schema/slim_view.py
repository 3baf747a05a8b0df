"""The SQL that gives the forms of a slim catalog their type and tableau, with no lists.

A list lambda costs DuckDB a microsecond or more a row, and an integer operation a few nanoseconds.
A standard form has at most 16 entries, each below 16, so it is read as one hexadecimal number, and
a row of 16 counters is another. Entries are counted from the right, so the zeros that pad a short
form come last and change nothing: one expression serves every N up to a bound.

Sort the form, keeping equal entries in their order. The *rank* of entry k is how many then follow
it: the greater entries, and the equal ones to its right. Its entry in the type is
entry + rank - (N - 1), and the tableau has k + 1 as its digit number `rank`.
"""

from collections.abc import Iterable

_TOP = 16**15


def with_type_and_tableau(select: str, max_n: int) -> str:
    """Return `select`, whose forms have N <= `max_n`, with the columns type and tableau added.

    It has working columns too. Each step is a subquery, since DuckDB would compute an alias of the
    same SELECT again at each use.
    """
    ks = range(max_n)
    steps = (
        ["('0x' || form)::UBIGINT AS packed"],
        [f"((packed >> {4 * k}) & 15) * 4 AS shift{k}" for k in ks],
        # A 1 in the counter of the entry's value, and a 1 in each counter below it.
        [
            f"{_shift(_TOP, f'shift{k}')} AS at{k}, {_shift(_TOP // 15, f'shift{k}')} AS below{k}"
            for k in ks
        ],
        [f"{_sum(f'below{k}' for k in ks)} AS greater"],
        [f"{_rank(k)} AS rank{k}" for k in ks],
        [f'{_type(max_n)} AS "type"', f"{_tableau(max_n)} AS tableau"],
    )
    for columns in steps:
        select = "SELECT *,\n    " + ",\n    ".join(columns) + f"\n  FROM ({select})"
    return select


def _rank(k: int) -> str:
    """Return SQL for the rank of entry k. The counters leave it out, so that none reaches 16."""
    counters = _sum([f"greater - below{k}", *(f"at{right}" for right in range(k))])
    return f"(({counters}) >> shift{k}) & 15"


def _type(max_n: int) -> str:
    """Return SQL for the type, in an order of operations that keeps each digit within 0..15."""
    ranks = _sum(f"rank{k} * {16**k}" for k in range(max_n))
    return _code(f"{ranks} - ((n - 1)::UBIGINT * {16**max_n // 15} - packed)")


def _tableau(max_n: int) -> str:
    """Return SQL for the tableau. A digit cannot hold 16, so that is computed as 0."""
    code = _code(_sum(_shift((k + 1) % 16 * _TOP, f"rank{k} * 4") for k in range(max_n)))
    return f"replace({code}, '0', 'g')" if max_n == 16 else code


def _shift(number: int, bits: str) -> str:
    """Return SQL for number / 16^15 * 2^bits. DuckDB shifts right quicker than left."""
    return f"({number}::UBIGINT >> (60 - {bits}))"


def _sum(terms: Iterable[str]) -> str:
    return " + ".join(terms)


def _code(number: str) -> str:
    """Return SQL for the last N hexadecimal digits of a number."""
    return f"right(printf('%016x', {number}), n)"
