"""The manifest: a Frictionless Data Package that lists every file with its size and hash."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any

from data_schema.errors import CatalogError
from data_schema.layout import (
    FORMAT_VERSION,
    MANIFEST,
    MAX_N,
    PLAIN_FORMAT,
    Part,
    Partition,
    keys_of,
    parse_path,
    partitions,
    tables_of,
)
from data_schema.tables import CLASSES, FORMS, IRREPS, MAX_SHAPES_TO, SHAPES, SHAPES_REACH, Table

# A manifest to N = 13 is smaller than this, and takes some 10 ms to read whole.
_LARGE_BYTES = 1 << 18
# The numbers of their files bear out what a manifest says of its bound, format and shapes.
_COUNTED_TABLES = (CLASSES.name, IRREPS.name, SHAPES.name)
_HASH = re.compile("sha256:([0-9a-f]{64})")
_OUTSIDE = "the path {!r} is outside the catalog's layout"
PAPER = "Evaluation and spanning sets of confluent Vandermonde forms"


@dataclass(frozen=True, order=True)
class Record:
    """What a file must hold."""

    path: str
    size: int
    sha256: str

    @classmethod
    def of(cls, path: str, content: bytes) -> "Record":
        return cls(path, len(content), hashlib.sha256(content).hexdigest())


@dataclass(frozen=True)
class Manifest:
    """A whole catalog for N = 1..max_n: its data files, and the documents that describe them."""

    max_n: int
    files: dict[Part, Record]
    documents: tuple[Record, ...] = ()
    version: int = 1
    # Whether the columns that a slim catalog derives are left out of the files.
    slim: bool = False
    # In format 3, the N to which `shapes` is whole in every dimension. Otherwise it is 0.
    extended_to: int = 0

    def holding(self, max_n: int, files: dict[Part, Record]) -> "Manifest":
        """Return a manifest of this kind for other files, with no documents.

        Its shapes set its format.
        """
        keys = [part.partition.keys for part in files if part.partition.table == SHAPES.name]
        if (shapes_to := max((n for n, dim in keys if dim == 3), default=0)) > SHAPES_REACH[3]:
            return Manifest(max_n, files, (), FORMAT_VERSION, self.slim, shapes_to)
        return Manifest(max_n, files, (), min(self.version, PLAIN_FORMAT), self.slim)

    @property
    def shapes_to(self) -> int:
        """The N to which the shapes are stored for d = 2 and d = 3 alike; 0 if there are none."""
        return self.extended_to or (min(self.max_n, SHAPES_REACH[3]) if self.has(SHAPES) else 0)

    @cached_property
    def partitions(self) -> dict[Partition, list[Part]]:
        """The files of each partition, all in the catalog's order."""
        grouped: dict[Partition, list[Part]] = {}
        for part in sorted(self.files):
            grouped.setdefault(part.partition, []).append(part)
        return grouped

    @cached_property
    def tables(self) -> dict[str, list[Part]]:
        """The files of each table."""
        grouped: dict[str, list[Part]] = {}
        for partition, parts in self.partitions.items():
            grouped.setdefault(partition.table, []).extend(parts)
        return grouped

    def parts(self, partition: Partition) -> list[Part]:
        """Return the files of one partition, in order. There are none if the catalog lacks it."""
        return self.partitions.get(partition, [])

    def record(self, part: Part) -> Record:
        return self.files[part]

    def has(self, table: Table) -> bool:
        return table.name in self.tables

    @property
    def optional_tables(self) -> list[Table]:
        """Those that a flag of `build` has added."""
        return [table for table in tables_of(self.version) if table.flag and self.has(table)]

    def lacking(self, max_n: int, optional: Iterable[Table], shapes_to: int = 0) -> list[Partition]:
        """Return the partitions to add, to reach these bounds and have these tables."""
        tables = [*optional, *self.optional_tables]
        whole = partitions(max(max_n, self.max_n), tables, self.version, shapes_to)
        return [partition for partition in whole if partition not in self.partitions]

    @property
    def size(self) -> int:
        return sum(record.size for record in self.files.values())

    def row_count(self, table: Table) -> int:
        return sum(part.rows for part in self.tables.get(table.name, []))

    @cached_property
    def fingerprint(self) -> str:
        """The SHA-256 of what `sha256sum` prints for the data files, sorted by path."""
        lines = (f"{record.sha256}  {record.path}\n" for record in sorted(self.files.values()))
        return hashlib.sha256("".join(lines).encode()).hexdigest()

    def summary(self, location: str) -> dict[str, Any]:
        """Return the facts that `info` reports."""
        return {
            "location": location,
            "format_version": self.version,
            "max_n": self.max_n,
            "rows": self.row_count(FORMS),
            "classes": self.row_count(CLASSES),
            "shapes": self.row_count(SHAPES),
            "files": len(self.files),
            "bytes": self.size,
            "fingerprint": self.fingerprint,
            "slim": self.slim,
            "shapes_to": self.shapes_to,
        }

    def dumps(self) -> bytes:
        """Return the text of the manifest, one line a file."""
        head: dict[str, Any] = {
            "name": "cvforms-catalog",
            "title": f"Standard confluent Vandermonde forms for N = 1..{self.max_n}",
            "licenses": [
                {"name": "CC0-1.0", "path": "https://creativecommons.org/publicdomain/zero/1.0/"}
            ],
            "sources": [{"title": f"D. K. Sunko, {PAPER}"}],
            "format_version": self.version,
            "max_n": self.max_n,
        }
        if self.version > 1:
            head["slim"] = self.slim
        if self.version > PLAIN_FORMAT:
            head["shapes_to"] = self.extended_to
        resources = [
            {
                "name": _name(part.path),
                "format": "parquet",
                "rows": part.rows,
                **_describe(self.files[part]),
            }
            for part in sorted(self.files)
        ]
        lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in head.items()]
        lines.append(_listing("documents", map(_describe, self.documents)))
        lines.append(_listing("resources", resources))
        return ("{\n" + ",\n".join(lines) + "\n}\n").encode()

    @classmethod
    def loads(cls, content: bytes, location: str) -> "Manifest":
        """Read a manifest, refusing one that is malformed, incomplete or from a newer format."""
        if len(content) > _LARGE_BYTES and (large := _LargeManifest.of(content, location)):
            return large
        return _read_whole(content, location)

    def required(self) -> list[Partition]:
        """Return the partitions that a catalog of this bound, format and kind must have."""
        optional = [SHAPES] if self.extended_to else self.optional_tables
        return partitions(self.max_n, optional, self.version, self.extended_to)

    def check_counts(self) -> None:
        """Raise ValueError unless the files hold exactly the rows that the formulas give."""
        required = self.required()
        for partition in required:
            _check_rows(partition, [part.rows for part in self.partitions.get(partition, [])])
        if others := self.partitions.keys() - required:
            raise ValueError(f"{min(others).path} is no part of a catalog up to N = {self.max_n}")


class _LargeManifest(Manifest):
    """A manifest that parses the entries of a partition only when that partition is asked for.

    N = 16 has over a million files, and a lookup needs a few. The whole text is parsed and checked
    once anything asks for `files`, or when the search for a partition fails.
    """

    _content: bytes
    _location: str
    _found: dict[Partition, dict[Part, Record]]

    @classmethod
    def of(cls, content: bytes, location: str) -> "_LargeManifest | None":
        """Return the manifest with no file's entry parsed, or None if the rest is not valid."""
        try:
            head = _without_files(_parse_without_resources(content), location)
        except (ValueError, RecursionError):
            return None
        # __init__ would set the field `files`, which would then hide the property below.
        manifest = cls.__new__(cls)
        vars(manifest).update(vars(head), _content=content, _location=location, _found={})
        del vars(manifest)["files"]
        required = manifest.required()
        for name, count in manifest._listed.items():
            if count != sum(len(p.file_rows()) for p in required if p.table == name):
                return None
        return manifest

    @cached_property
    def files(self) -> dict[Part, Record]:
        return _read_whole(self._content, self._location).files

    @cached_property
    def _listed(self) -> dict[str, int]:
        """The number of paths in the folders of some tables. Pickles of release 1.2 lack it."""
        return {name: self._content.count(f'"{name}/n='.encode()) for name in _COUNTED_TABLES}

    def parts(self, partition: Partition) -> list[Part]:
        return list(self._files_of(partition))

    def record(self, part: Part) -> Record:
        return self._files_of(part.partition)[part]

    def has(self, table: Table) -> bool:
        if table.flag is None:
            return table.since <= self.version
        return self._listed[table.name] > 0

    def _files_of(self, partition: Partition) -> dict[Part, Record]:
        """Return one partition's files: from a search, or else from the whole text."""
        if partition not in self._found:
            try:
                self._found[partition] = self._search(partition)
            except (ValueError, RecursionError):
                listed = self.partitions.get(partition, [])
                self._found[partition] = {part: self.files[part] for part in listed}
        return self._found[partition]

    def _search(self, partition: Partition) -> dict[Part, Record]:
        """Return one partition's files, or raise ValueError if the entries found are not all.

        A formula gives the partition's number of files, so the search can stop at its last file.
        """
        table = partition.declaration
        if not self.has(table) or partition.n > self.max_n:
            return {}
        if partition.keys not in keys_of(table, partition.n, self.extended_to):
            return {}
        parts = partition.parts()
        entries = _entries_in(self._content, partition.path)
        if list(files := _files(islice(entries, len(parts)))) != parts:
            raise ValueError("these are not the partition's entries")
        return files


def _read_whole(content: bytes, location: str) -> Manifest:
    """Return the manifest with every entry parsed, and its rows checked against the formulas."""
    try:
        package = json.loads(content)
        head = _without_files(package, location)
        manifest = replace(head, files=_files(_field(package, "resources", list)))
        manifest.check_counts()
    except (ValueError, RecursionError) as error:
        raise CatalogError(
            f"{MANIFEST} in {location} is not a valid cvforms manifest: {error}.\n"
            "Restore it from the catalog's source, or build into a new folder."
        ) from None
    return manifest


def _without_files(package: Any, location: str) -> Manifest:
    """Return a manifest with all that the parsed JSON says, except its data files."""
    version = _number(package, "format_version")
    if version > FORMAT_VERSION:
        raise CatalogError(
            f"The catalog at {location} has format version {version}, and this cvforms "
            f"reads up to version {FORMAT_VERSION}. Upgrade cvforms to open it."
        )
    documents = tuple(map(_record, _field(package, "documents", list)))
    for document in documents:
        if not re.fullmatch(r"\w+\.(md|sql|html)", document.path):
            raise ValueError(_OUTSIDE.format(document.path))
    if (max_n := _number(package, "max_n")) > MAX_N:
        raise ValueError(f"max_n is over {MAX_N}")
    slim = version > 1 and _field(package, "slim", bool)
    shapes_to = _number(package, "shapes_to") if version > PLAIN_FORMAT else 0
    if shapes_to and not SHAPES_REACH[3] < shapes_to <= min(max_n, MAX_SHAPES_TO):
        raise ValueError(
            f"shapes_to is not from {SHAPES_REACH[3] + 1} to {MAX_SHAPES_TO}, or is over max_n"
        )
    return Manifest(max_n, {}, documents, version, slim, shapes_to)


def _check_rows(partition: Partition, listed: list[int]) -> None:
    """Raise ValueError unless these are the rows of the partition's files."""
    if listed == partition.file_rows():
        return
    if sum(listed) != partition.rows:
        raise ValueError(
            f"{partition.path} lists {sum(listed):,} rows "
            f"where the formula gives {partition.rows:,}"
        )
    pairs = zip(partition.parts(), listed, strict=False)
    part, rows = next((part, rows) for part, rows in pairs if part.rows != rows)
    raise ValueError(f"{part.path} lists {rows:,} rows where the formula gives {part.rows:,}")


def _name(path: str) -> str:
    """Return the name that a data file has as a resource of the Data Package."""
    return path.removesuffix(".parquet").replace("/", "-").replace("=", "")


def _describe(record: Record) -> dict[str, Any]:
    """Return a file's path, size and hash, under the keys that a Data Package gives them."""
    return {"path": record.path, "bytes": record.size, "hash": f"sha256:{record.sha256}"}


def _listing(key: str, items: Iterable[dict[str, Any]]) -> str:
    """Return the JSON text of a key and its list, with one item a line."""
    return f'  "{key}": [\n' + ",\n".join(f"    {json.dumps(item)}" for item in items) + "\n  ]"


def _field(item: Any, key: str, kind: type) -> Any:
    """Return the value of a key in a JSON object, which must be of exactly this type."""
    if not isinstance(item, dict) or type(item.get(key)) is not kind:
        raise ValueError(f"{key!r} is missing or of the wrong type")
    return item[key]


def _number(item: Any, key: str) -> int:
    """Return the value of a key in a JSON object, which must be a positive integer."""
    number: int = _field(item, key, int)
    if number < 1:
        raise ValueError(f"{key!r} is below 1")
    return number


def _record(item: Any) -> Record:
    digest = _HASH.fullmatch(_field(item, "hash", str))
    if not digest:
        raise ValueError("a hash is not a SHA-256")
    return Record(_field(item, "path", str), _number(item, "bytes"), digest[1])


def _files(resources: Iterable[Any]) -> dict[Part, Record]:
    """Return the files that these entries list. Each starts where the one before it ends."""
    listed: dict[Partition, list[tuple[int, int, Record]]] = {}
    for item in resources:
        record = _record(item)
        if (place := parse_path(record.path)) is None:
            raise ValueError(_OUTSIDE.format(record.path))
        # A publisher may rename a resource, but not after another file.
        name = str(item.get("name"))
        if name != _name(record.path) and re.fullmatch(r"[a-z]+-n\d.*-part-\d+", name):
            raise ValueError(f"the entry named {name} has the path {record.path}")
        partition, number = place
        listed.setdefault(partition, []).append((number, _number(item, "rows"), record))
    files = {}
    for partition, entries in sorted(listed.items()):
        start = 0
        for expected, (number, rows, record) in enumerate(sorted(entries)):
            if number != expected:
                raise ValueError(f"the files of {partition.path} are not numbered 0, 1, 2, ...")
            files[Part(partition, number, start, rows)] = record
            start += rows
    return files


# The list of `resources` has an entry such as {"path": "forms/n=3/degree=1/...", "rows": 2, ...}
# for each data file. A search counts on there being no bracket or brace inside an entry, as in
# those that we write. Where there is one, what it cuts out is not JSON, and raises ValueError.


def _parse_without_resources(text: bytes) -> Any:
    """Return the manifest as parsed JSON, with its list of resources left empty."""
    opening = re.search(rb'"resources"\s*:\s*\[', text)
    if not opening:
        raise ValueError("there is no list of resources")
    closing = text.index(b"]", opening.end())
    return json.loads(text[: opening.end()] + text[closing:])


def _entries_in(text: bytes, folder: str) -> Iterator[Any]:
    """Yield the parsed entries of a folder's files. Each is searched for only when needed."""
    path_start = f'"{folder}/'.encode()
    entry_end = 0
    while (path := text.find(path_start, entry_end)) >= 0:
        entry_start = text.rindex(b"{", 0, path)
        entry_end = text.index(b"}", path) + 1
        yield json.loads(text[entry_start:entry_end])
