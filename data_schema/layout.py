"""The folder layout: which files a catalog has, and what each is called."""

import re
from dataclasses import dataclass

from catalog.counting import mahonian_numbers, top_degree
from catalog.shapes.counting import shape_count
from data_schema.tables import TABLES

MAX_N = 16
# The greatest N of the table `shapes` for each dimension. It is part of the format.
SHAPES_REACH = {2: 6, 3: 5}
MANIFEST = "datapackage.json"
ATLAS = "index.html"
DOCUMENTS = ("README.md", "views.sql", ATLAS)
# Other tools read the table folders by glob, so unpublished files wait outside them.
STAGING = ".cvforms-staging"
# Copies of the documents that someone had edited when a writer replaced them.
KEPT = ".cvforms-kept"
LOCK = ".cvforms.lock"
# What file managers leave behind in any folder that they show.
LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")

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
    def path(self) -> str:
        pairs = zip(TABLES[self.table].keys, self.keys, strict=True)
        return "/".join([self.table, *(f"{column.name}={key}" for column, key in pairs)])

    @property
    def rows(self) -> int:
        """How many rows the formulas give it."""
        if self.table == "forms":
            return mahonian_numbers(self.n)[self.keys[1]]
        if self.table == "shapes":
            return shape_count(*self.keys)
        return top_degree(self.n) + 1 if self.table == "degrees" else 1 << (self.n - 1)


@dataclass(frozen=True, order=True)
class Part:
    """One file's share of a partition: `rows` rows from row `start` on."""

    partition: Partition
    number: int
    start: int
    rows: int

    @property
    def path(self) -> str:
        return f"{self.partition.path}/part-{self.number:05d}.parquet"


def partitions(max_n: int, shapes: bool) -> list[Partition]:
    """The partitions of a whole catalog. It has either no shapes, or all those up to its bound."""
    listed = []
    for n in range(1, max_n + 1):
        listed += [Partition(table, (n,)) for table in ("degrees", "classes", "ribbons")]
        listed += [Partition("forms", (n, degree)) for degree in range(top_degree(n) + 1)]
        dims = (dim for dim, reach in SHAPES_REACH.items() if shapes and n <= reach)
        listed += [Partition("shapes", (n, dim)) for dim in dims]
    return listed


def parse_path(path: str) -> tuple[Partition, int] | None:
    """The partition and file number that a path names; None for any path outside the layout."""
    match = _PATH.fullmatch(path)
    if not match or match[1] not in TABLES:
        return None
    partition = Partition(match[1], tuple(int(key) for key in match.group(2, 3) if key))
    if len(partition.keys) != len(TABLES[partition.table].keys):
        return None
    number = int(match[4])
    return (partition, number) if Part(partition, number, 0, 0).path == path else None
