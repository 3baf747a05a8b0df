"""The folder layout: which files a catalog has, and what each is called."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import accumulate

from data_schema.tables import SHAPES, SHAPES_REACH, TABLES, Table

FORMAT_VERSION = 3
# A catalog has this format unless it holds shapes that only the next one can, so that older
# releases go on opening it.
PLAIN_FORMAT = 2
MAX_N = 16
# The rows of each file of `forms`, except the last of a partition.
FILE_ROWS = 1 << 24
MANIFEST = "datapackage.json"
ATLAS = "index.html"
DOCUMENTS = ("README.md", "views.sql", ATLAS)
# Other tools read the table folders by glob, so unpublished files wait outside them.
STAGING = ".cvforms-staging"
# Copies of the documents that someone had edited when a writer replaced them.
KEPT = ".cvforms-kept"
LOCK = ".cvforms.lock"
# It keeps git from changing line endings. Hosts add lines of their own, so it has no hash.
GIT_ATTRIBUTES = ".gitattributes"
GIT_ATTRIBUTES_TEXT = b"# Each file is checked by its hash.\n* -text\n"

_PATH = re.compile(r"([a-z]+)/n=(\d{1,2})/(?:[a-z]+=(\d{1,3})/)?part-(\d{5,6})\.parquet")


@dataclass(frozen=True, order=True)
class Partition:
    """A folder of files: one table for one N and, where the table has a second key, one value."""

    table: str
    keys: tuple[int, ...]

    @property
    def n(self) -> int:
        return self.keys[0]

    @property
    def declaration(self) -> Table:
        return TABLES[self.table]

    @property
    def path(self) -> str:
        path = self.table
        for column, key in zip(self.declaration.keys, self.keys, strict=True):
            path += f"/{column.name}={key}"
        return path

    @property
    def rows(self) -> int:
        """How many rows the formulas give it."""
        return self.declaration.count(*self.keys)

    def file_path(self, number: int) -> str:
        return f"{self.path}/part-{number:05d}.parquet"

    def file_rows(self) -> list[int]:
        """Return the rows of each file. A table that is made row by row is small, and not cut."""
        table = self.declaration
        if table.file_rows:
            return table.file_rows(*self.keys)
        whole, rest = (0, self.rows) if table.rows else divmod(self.rows, FILE_ROWS)
        return [FILE_ROWS] * whole + [rest] * (rest > 0)

    def parts(self) -> list["Part"]:
        """Return its files, as the format cuts them."""
        sizes = self.file_rows()
        ranges = zip(accumulate([0, *sizes]), sizes, strict=False)
        return [Part(self, number, start, rows) for number, (start, rows) in enumerate(ranges)]


@dataclass(frozen=True, order=True)
class Part:
    """One file's share of a partition: `rows` rows from row `start` on."""

    partition: Partition
    number: int
    start: int
    rows: int

    @property
    def path(self) -> str:
        return self.partition.file_path(self.number)


def tables_of(version: int) -> list[Table]:
    """Return the tables that a catalog of this format can have."""
    return [table for table in TABLES.values() if table.since <= version]


def is_litter(path: str) -> bool:
    """Return whether a file manager or an archiver left this file, as they do in any folder."""
    *folders, name = path.split("/")
    return (
        name.lower() in (".ds_store", "thumbs.db", "ehthumbs.db", "desktop.ini", ".directory")
        or name.startswith("._")
        or "__MACOSX" in folders
    )


def partitions(
    max_n: int, optional: Collection[Table] = (), version: int = FORMAT_VERSION, shapes_to: int = 0
) -> list[Partition]:
    """Return the partitions of a whole catalog. It has all of an optional table, or none.

    `shapes_to` extends the table `shapes` to that N, in every dimension.
    """
    tables = [t for t in tables_of(version) if t.flag is None or t in optional]
    return [
        Partition(table.name, keys)
        for n in range(1, max_n + 1)
        for table in tables
        for keys in keys_of(table, n, shapes_to)
    ]


def keys_of(table: Table, n: int, shapes_to: int) -> Iterable[tuple[int, ...]]:
    """Return the keys of a table's partitions for one N."""
    if table is SHAPES and n <= shapes_to:
        return [(n, dim) for dim in SHAPES_REACH]
    return table.partition_keys(n)


def parse_path(path: str) -> tuple[Partition, int] | None:
    """Return the partition and file number that a path names, or None outside the layout."""
    match = _PATH.fullmatch(path)
    if not match or match[1] not in TABLES:
        return None
    table, n, key, number = match.groups()
    partition = Partition(table, (int(n), int(key)) if key else (int(n),))
    if len(partition.keys) != len(partition.declaration.keys):
        return None
    return (partition, int(number)) if partition.file_path(int(number)) == path else None
