"""The SQL macros and views, for `views.sql` and for our own connections alike."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from catalog.notation import DIGITS
from data_schema.layout import Partition
from data_schema.manifest import Manifest
from data_schema.tables import TABLES, Column, Table


class Macro(NamedTuple):
    signature: str
    description: str
    body: str


def _rows(form: str) -> str:
    return f"list_transform(list_sort(entries({form})), lambda e, i: e - i + 1)"


MACROS = (
    Macro(
        "entries(code)",
        "The entries of a class, form, type or tableau, as a list of integers.",
        f"""CASE WHEN regexp_full_match(code, '[0-9a-z]+')
    THEN list_transform(string_split(code, ''), lambda c: strpos('{DIGITS}', c) - 1)
    ELSE error('expected one character an entry, as in ''57754565'', not ' || code)
  END::INTEGER[]""",
    ),
    Macro(
        "bracket(code)",
        "The paper's spelling: [5 7 7 5 4 5 6 5].",
        "'[' || array_to_string(entries(code), ' ') || ']'",
    ),
    Macro(
        "degree_of(form)",
        "The degree of a form; NULL for a zero form.",
        f"""CASE WHEN list_min({_rows("form")}) >= 0 AND list_max(entries(form)) < length(form)
    THEN list_sum(entries(form)) - length(form) * (length(form) - 1) // 2
  END::INTEGER""",
    ),
    Macro(
        "class_of(form)",
        "The class of a form; NULL unless it is regular.",
        f"""CASE WHEN degree_of(form) IS NOT NULL
      AND len(list_distinct(entries(form))) = length(form) - list_min(entries(form))
    THEN array_to_string(list_transform({_rows("form")}, lambda k: '{DIGITS}'[k + 1]), '')
  END""",
    ),
    Macro(
        "row_block_of(code)",
        "The leading row-block of a class.",
        f"""array_to_string(list_transform(string_split(code, ''), lambda c, i:
    CASE WHEN i = 1 OR c = code[i - 1] THEN '|' ELSE ' ' END || (strpos('{DIGITS}', c) - 1)), '')
  || '|'""",
    ),
    Macro(
        "rows_of(code)",
        "The rows of a tableau, top row first.",
        """list_transform(list_reverse(string_split(array_to_string(list_transform(
    string_split(code, ''), lambda c, i: CASE WHEN i > 1 AND c < code[i - 1] THEN '/' || c ELSE c END
  ), ''), '/')), lambda r: entries(r))""",
    ),
)


def macro_statements() -> list[str]:
    return [f"CREATE OR REPLACE TEMP MACRO {m.signature} AS\n  {m.body}" for m in MACROS]


def literal(text: str) -> str:
    """Text as an SQL string, for the places where DuckDB takes no parameter."""
    return "'" + text.replace("'", "''") + "'"


def scan(partition: Partition, paths: Iterable[str]) -> str:
    """A SELECT of a partition's keys and stored columns.

    DuckDB takes every path for a glob, and any parent folder such as n=9 for a partition key.
    So the paths are escaped and the keys are constants, which also lets it skip the partition.
    """
    files = ", ".join(literal(re.sub(r"([\[*?])", r"[\1]", path)) for path in paths)
    return (
        f"SELECT {constants(partition)}, * FROM read_parquet([{files}], hive_partitioning = false)"
    )


def constants(partition: Partition) -> str:
    """A partition's keys as a select list."""
    keys = zip(TABLES[partition.table].keys, partition.keys, strict=True)
    return ", ".join(f"{key} AS {column.name}" for column, key in keys)


def view_statement(table: Table, source: str, columns: Iterable[Column]) -> str:
    listed = ", ".join(f'{c.sql} AS "{c.name}"' if c.sql else f'"{c.name}"' for c in columns)
    return f"CREATE OR REPLACE TEMP VIEW {table.name} AS\nSELECT {listed} FROM {source}"


def view_statements(manifest: Manifest, select: Callable[[Partition], str]) -> list[str]:
    """Every view that the catalog has files for, given the SELECT that reads each partition."""
    statements = []
    for table in TABLES.values():
        selects = [select(p) for p in manifest.partitions if p.table == table.name]
        if table.source or selects:
            source = table.source or "(\n  " + "\n  UNION ALL ".join(selects) + "\n)"
            statements.append(view_statement(table, source, table.columns))
    return statements


def views_sql(manifest: Manifest) -> str:
    """The text of `views.sql`."""
    views = view_statements(manifest, lambda p: scan(p, (f.path for f in manifest.partitions[p])))
    heading = "-- Start DuckDB in this folder and run:  .read views.sql\n\n"
    return heading + "".join(f"{statement};\n\n" for statement in macro_statements() + views)
