"""Every table and column, declared once. All schemas and the data dictionary derive from here."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from math import factorial
from typing import Any, Literal

import catalog
from catalog.classes import classes_of
from catalog.counting import mahonian_numbers, top_degree
from catalog.text.entries import from_compact
from data_schema.contents import Row, class_row, degree_rows, irrep_rows, ribbon_row
from data_schema.macros import row_block_sql, rows_sql

# A "count" can reach N!. A "code" is a list of entries, stored as text with one character an
# entry. A "form" is a code that prints in brackets, and "forms" is a list of those.
Kind = Literal["integer", "count", "sign", "text", "code", "form", "integers", "forms", "nested"]
CODE_KINDS = ("code", "form")

SQL_TYPES: dict[Kind, str] = {
    "integer": "INTEGER",
    "count": "BIGINT",
    "sign": "TINYINT",
    "text": "VARCHAR",
    "code": "VARCHAR",
    "form": "VARCHAR",
    "integers": "INTEGER[]",
    "forms": "VARCHAR[]",
    "nested": "INTEGER[][]",
}
# The greatest N of the table `shapes` for each dimension, in formats 1 and 2.
SHAPES_REACH = {2: 6, 3: 5}
# The greatest N to which format 3 can extend both.
MAX_SHAPES_TO = 7


@dataclass(frozen=True)
class Column:
    """A quantity with one name everywhere.

    If it is never stored, `sql` returns the expression that derives it, given the greatest N.
    """

    name: str
    kind: Kind
    description: str
    sql: Callable[[int], str] | None = None
    stored: Literal["always", "unless slim", "never"] = "always"


@dataclass(frozen=True, kw_only=True, eq=False)
class Relation:
    """What SQL sees as a view."""

    name: str
    each_row: str
    columns: tuple[Column, ...]

    @property
    def description(self) -> str:
        return f"One row for each {self.each_row}."


@dataclass(frozen=True, kw_only=True, eq=False)
class Table(Relation):
    """A table that lies in files. The values of its `keys` stand in their paths."""

    keys: tuple[Column, ...]
    # For one N, the keys of each partition.
    partition_keys: Callable[[int], Iterable[tuple[int, ...]]] = lambda n: [(n,)]
    # For a partition's keys, the number of its rows by formula.
    count: Callable[..., int]
    # For a partition's keys, its rows. None for a table whose rows are made as arrays.
    rows: Callable[..., Iterable[Row]] | None
    # For a partition's keys, the rows of each of its files, if the format fixes those.
    file_rows: Callable[..., list[int]] | None = None
    # The flag of `build` that adds the table, if a catalog is whole without it.
    flag: str | None = None
    # The first version of the format that has the table.
    since: int = 1

    def stored(self, slim: bool = False) -> tuple[Column, ...]:
        """Return the columns inside the files."""
        kept = ("always",) if slim else ("always", "unless slim")
        return tuple(c for c in self.columns if c not in self.keys and c.stored in kept)


@dataclass(frozen=True, kw_only=True, eq=False)
class View(Relation):
    """Another way to look at a table. It has no files."""

    source: Table


N = Column("n", "integer", "The number of variables, which is the number of boxes.")
DEGREE = Column("degree", "integer", "The total degree of the polynomial.")
CLASS = Column("class", "code", "The row of each box along the ribbon; the top row is 0.")
FORM = Column("form", "form", "The columns of the boxes that hold N, N-1, ..., 1.")
TYPE = Column(
    "type",
    "code",
    "The rows of the boxes that hold N, N-1, ..., 1.",
    stored="unless slim",
)
TABLEAU = Column(
    "tableau",
    "code",
    "The entries along the ribbon, from its lower-left box.",
    stored="unless slim",
)
POSITION = Column("position", "count", "The rank within the class, from 0, forms ascending.")
SIGN = Column("sign", "sign", "The sign of the standard permutation, and of the monomial t^type.")
FORM_COUNT = Column("form_count", "count", "The number of standard forms.")
_BARS = "The class with a bar between equal entries."

DEGREES = Table(
    name="degrees",
    each_row="N and degree",
    keys=(N,),
    columns=(N, DEGREE, Column("class_count", "count", "The number of classes."), FORM_COUNT),
    count=lambda n: top_degree(n) + 1,
    rows=degree_rows,
)
CLASSES = Table(
    name="classes",
    each_row="class",
    keys=(N,),
    columns=(
        N,
        DEGREE,
        CLASS,
        FORM_COUNT,
        Column("leading_row_block", "text", _BARS),
        Column("sorted_form", "form", "The column of each box: the entries of its forms, sorted."),
        Column("row_block_count", "count", "The number of row-blocks in each of its forms."),
        Column("complement_class", "code", "The class of the flipped ribbon."),
    ),
    count=lambda n: 2 ** (n - 1),
    rows=lambda n: map(class_row, classes_of(n)),
)
RIBBONS = Table(
    name="ribbons",
    each_row="ribbon",
    keys=(N,),
    columns=(
        N,
        DEGREE,
        CLASS,
        Column("height", "integer", "The number of rows: l + 1 in the paper."),
        Column("width", "integer", "The number of columns."),
        Column("composition", "integers", "The row lengths, bottom row first."),
        Column("descents", "integers", "The boxes, counted from 1, after which it goes up."),
        Column("outer_shape", "integers", "The outer partition of the skew shape, top row first."),
        Column("inner_shape", "integers", "The inner partition, top row first, without zeros."),
        Column("excess_partition", "integers", "The class without zeros and one of each number."),
    ),
    count=lambda n: 2 ** (n - 1),
    rows=lambda n: map(ribbon_row, classes_of(n)),
)
FORMS = Table(
    name="forms",
    each_row="standard form",
    keys=(N, DEGREE),
    columns=(
        *(N, DEGREE, CLASS, POSITION, FORM, TYPE, TABLEAU, SIGN),
        Column("leading_row_block", "text", _BARS, partial(row_block_sql, '"class"'), "never"),
    ),
    partition_keys=lambda n: [(n, degree) for degree in range(top_degree(n) + 1)],
    count=lambda n, degree: mahonian_numbers(n)[degree],
    rows=None,
)
TABLEAUX = View(
    name="tableaux",
    each_row="standard tableau",
    columns=(
        *(N, DEGREE, CLASS, FORM, TABLEAU),
        Column(
            "rows",
            "nested",
            "The entries of each row, top row first.",
            partial(rows_sql, "tableau"),
            "never",
        ),
    ),
    source=FORMS,
)

# The rows of `irreps` for N = 1, 2, ... No formula gives them, and they are part of the format.
_IRREP_ROWS = (
    *(1, 2, 4, 10, 26, 74, 212, 630),
    *(1842, 5460, 15818, 46042, 130794, 371870, 1035228, 2877250),
)
IRREP = Column("irrep", "integers", "A partition of N; [N] is the trivial representation.")
MULTIPLICITY = Column("multiplicity", "count", "How often the irrep occurs; never 0.")
DIMENSION = Column("dimension", "count", "The dimension of the irrep.")
IRREPS = Table(
    name="irreps",
    each_row="irreducible representation of S_N in each class",
    keys=(N,),
    columns=(N, DEGREE, CLASS, IRREP, MULTIPLICITY, DIMENSION),
    count=lambda n: _IRREP_ROWS[n - 1],
    rows=lambda n: irrep_rows(classes_of(n)),
    since=2,
)


def _shapes_a_file(n: int, dim: int) -> list[int]:
    """Return each file's rows: one file in the reach of format 2, and past it one a degree."""
    if n <= SHAPES_REACH[dim]:
        return [SHAPES.count(n, dim)]
    return [count for count in catalog.shape_counts(n, dim) if count]


DIM = Column("dim", "integer", "The dimension of space: 2 or 3.")
SHAPES: Table = Table(
    name="shapes",
    each_row="generator of N-fermion wave functions, if the catalog was built with shapes",
    keys=(N, DIM),
    columns=(
        *(N, DIM, DEGREE),
        Column("degrees", "integers", "The degree in each dimension."),
        Column("forms", "forms", "The standard forms whose product is antisymmetrized."),
    ),
    partition_keys=lambda n: [(n, dim) for dim, reach in SHAPES_REACH.items() if n <= reach],
    count=lambda n, dim: factorial(n) ** (dim - 1),
    rows=None,
    file_rows=_shapes_a_file,
    flag="--shapes",
)

# All that SQL can name, in the order of the data dictionary.
RELATIONS: tuple[Table | View, ...] = (DEGREES, CLASSES, RIBBONS, FORMS, TABLEAUX, IRREPS, SHAPES)
TABLES = {table.name: table for table in RELATIONS if isinstance(table, Table)}


def decode(columns: Sequence[Column], values: Sequence[Any]) -> Row:
    """Return a stored row as Python values, with tuples for lists."""
    row = {}
    for column, value in zip(columns, values, strict=True):
        if column.kind in CODE_KINDS:
            value = from_compact(value)
        elif column.kind == "forms":
            value = tuple(map(from_compact, value))
        elif column.kind == "integers":
            value = tuple(value)
        row[column.name] = value
    return row
