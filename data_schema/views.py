"""The SQL views, for `views.sql` and for our own connections alike."""

import re
from collections.abc import Iterable, Mapping

from data_schema.macros import MACROS, TABLE_MACROS, macro_statements
from data_schema.manifest import Manifest
from data_schema.slim_view import with_type_and_tableau
from data_schema.tables import FORMS, RELATIONS, TABLES, Table, View


def literal(text: str) -> str:
    """Return text as an SQL string, for the places where DuckDB takes no parameter."""
    return "'" + text.replace("'", "''") + "'"


def scan(table: Table, paths: Iterable[str], *, numbered: bool = False) -> str:
    """Return a SELECT of the keys and the stored columns of some of a table's files.

    DuckDB takes every path for a glob, and any parent folder such as n=9 for a partition key.
    So the paths are escaped, and the keys are read from their ends. A filter on a key still skips
    files, and one scan plans far faster than a union of partitions. If `numbered`, the column
    file_row_number counts each file's rows, and a filter on it skips row groups.
    """
    pattern = "".join(rf"{key.name}=(\d+)." for key in table.keys) + r"part-\d+\.parquet$"
    keys = ", ".join(
        f"regexp_extract(filename, '{pattern}', {group})::INTEGER AS {key.name}"
        for group, key in enumerate(table.keys, 1)
    )
    files = ",\n    ".join(literal(re.sub(r"([\[*?])", r"[\1]", path)) for path in paths)
    options = "hive_partitioning = false, filename = true" + ", file_row_number = true" * numbered
    return (
        f"SELECT {keys}, * EXCLUDE (filename)\n  FROM read_parquet([\n    {files}\n  ], {options})"
    )


def view_statements(selects: Mapping[str, str], slim: bool, max_n: int) -> dict[str, str]:
    """Return the statement of each view, by name. `selects` has the SELECT that reads each table.

    No row may have an N above `max_n`. The lower it is, the quicker the derived columns are.
    """
    statements = {}
    for relation in RELATIONS:
        table = relation.source if isinstance(relation, View) else relation
        if table.name not in selects:
            continue
        if isinstance(relation, View):
            source = table.name
        else:
            select = selects[table.name]
            if slim and table is FORMS:
                select = with_type_and_tableau(select, max_n)
            source = f"(\n  {select}\n)"
        columns = ", ".join(
            f'{c.sql(max_n)} AS "{c.name}"' if c.sql else f'"{c.name}"' for c in relation.columns
        )
        statements[relation.name] = (
            f"CREATE OR REPLACE VIEW {relation.name} AS\nSELECT {columns}\nFROM {source}"
        )
    return statements


def comment_statements(manifest: Manifest) -> list[str]:
    """Return the statements that give each view, column and macro its meaning."""
    meanings = {}
    for relation in relations_of(manifest):
        meanings[f"VIEW {relation.name}"] = relation.description
        meanings |= {f'COLUMN {relation.name}."{c.name}"': c.description for c in relation.columns}
    for kind, macros in (("MACRO", MACROS), ("MACRO TABLE", TABLE_MACROS)):
        meanings |= {f"{kind} {m.name}": f"{m.description} Example: {m.example}" for m in macros}
    return [f"COMMENT ON {name} IS {literal(text)}" for name, text in meanings.items()]


def relations_of(manifest: Manifest) -> list[Table | View]:
    """Return the tables and views that a catalog has."""
    return [r for r in RELATIONS if manifest.has(r.source if isinstance(r, View) else r)]


def views_sql(manifest: Manifest) -> str:
    """Return the text of `views.sql`."""
    selects = {
        name: scan(TABLES[name], (part.path for part in parts))
        for name, parts in manifest.tables.items()
    }
    # Temporary, so as to leave no relative paths behind in a reader's own database file.
    statements = [
        statement.replace("OR REPLACE", "OR REPLACE TEMP", 1)
        for statement in (
            *macro_statements(),
            *view_statements(selects, manifest.slim, manifest.max_n).values(),
            *macro_statements(TABLE_MACROS),
        )
    ]
    heading = (
        "-- Start DuckDB 1.3 or later in this folder and run:  .read views.sql\n"
        "-- From any other folder, first run:  SET file_search_path = '/path/to/this/folder';\n"
    )
    statements.append(";\n".join(comment_statements(manifest)))
    return heading + "".join(f"\n{statement};\n" for statement in statements)
