"""Every table and column, declared once. All schemas and the data dictionary derive from here."""

from dataclasses import dataclass
from typing import Literal

# "code" is a list of entries stored as text, one character an entry; "count" can reach N!.
Kind = Literal["integer", "count", "sign", "text", "code", "integers", "codes", "nested"]

SQL_TYPES: dict[Kind, str] = {
    "integer": "INTEGER",
    "count": "BIGINT",
    "sign": "TINYINT",
    "text": "VARCHAR",
    "code": "VARCHAR",
    "integers": "INTEGER[]",
    "codes": "VARCHAR[]",
    "nested": "INTEGER[][]",
}


@dataclass(frozen=True)
class Column:
    """A quantity with one name everywhere. A column with `sql` is computed by its view."""

    name: str
    kind: Kind
    description: str
    sql: str | None = None


@dataclass(frozen=True)
class Table:
    """A table whose `keys` stand in its files' paths, or a view of the table `source`."""

    name: str
    row: str
    keys: tuple[Column, ...]
    columns: tuple[Column, ...]
    source: str | None = None

    @property
    def stored(self) -> tuple[Column, ...]:
        """The columns inside the files."""
        return tuple(c for c in self.columns if c not in self.keys and c.sql is None)


N = Column("n", "integer", "The number of variables, which is the number of boxes.")
DEGREE = Column("degree", "integer", "The total degree of the polynomial.")
CLASS = Column("class", "code", "The row of each box along the ribbon; the top row is 0.")
FORM = Column("form", "code", "The columns of the boxes that hold N, N-1, ..., 1.")
TYPE = Column("type", "code", "The rows of the boxes that hold N, N-1, ..., 1.")
TABLEAU = Column("tableau", "code", "The entries along the ribbon, from its lower-left box.")
POSITION = Column("position", "count", "The rank within the class, from 0, forms ascending.")
SIGN = Column("sign", "sign", "The sign of the standard permutation, and of the monomial t^type.")
FORM_COUNT = Column("form_count", "count", "The number of standard forms.")
_BARS = "The class with a bar between equal entries."

DEGREES = Table(
    "degrees",
    "N and degree",
    (N,),
    (N, DEGREE, Column("class_count", "count", "The number of classes."), FORM_COUNT),
)
CLASSES = Table(
    "classes",
    "class",
    (N,),
    (
        N,
        DEGREE,
        CLASS,
        FORM_COUNT,
        Column("leading_row_block", "text", _BARS),
        Column("sorted_form", "code", "The column of each box: the entries of its forms, sorted."),
        Column("row_block_count", "count", "The number of row-blocks in each of its forms."),
        Column("complement_class", "code", "The class of the flipped ribbon."),
    ),
)
RIBBONS = Table(
    "ribbons",
    "ribbon",
    (N,),
    (
        N,
        DEGREE,
        CLASS,
        Column("height", "integer", "The number of rows: l + 1 in the paper."),
        Column("width", "integer", "The number of columns."),
        Column("composition", "integers", "The row lengths, bottom row first."),
        Column("descents", "integers", "The boxes, counted from 1, after which it goes up."),
        Column("outer_shape", "integers", "The outer partition of the skew shape, top row first."),
        Column("inner_shape", "integers", "The inner partition, top row first, without zeros."),
        Column("excess_partition", "integers", "The partition of the paper's height lemma."),
    ),
)
FORMS = Table(
    "forms",
    "standard form",
    (N, DEGREE),
    (
        *(N, DEGREE, CLASS, POSITION, FORM, TYPE, TABLEAU, SIGN),
        Column("leading_row_block", "text", _BARS, sql='row_block_of("class")'),
    ),
)
TABLEAUX = Table(
    "tableaux",
    "standard tableau",
    (),
    (
        *(N, DEGREE, CLASS, FORM, TABLEAU),
        Column("rows", "nested", "The entries of each row, top row first.", sql="rows_of(tableau)"),
    ),
    source="forms",
)

DIM = Column("dim", "integer", "The dimension of space: 2 for N up to 6, and 3 for N up to 5.")
SHAPES = Table(
    "shapes",
    "generator of N-fermion wave functions, if the catalog was built with --shapes",
    (N, DIM),
    (
        *(N, DIM, DEGREE),
        Column("degrees", "integers", "The degree in each dimension."),
        Column("forms", "codes", "The standard forms whose product is antisymmetrized."),
    ),
)

TABLES = {table.name: table for table in (DEGREES, CLASSES, RIBBONS, FORMS, TABLEAUX, SHAPES)}
