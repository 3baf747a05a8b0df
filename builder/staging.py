"""Finished files wait here, each with a receipt, until their N is whole."""

import json
import re
from dataclasses import asdict

from data_schema.layout import STAGING, Part
from data_schema.manifest import Manifest, Record
from data_schema.stores import Store, sha256

# In the footer, the text follows its length in one byte.
_WRITER = re.compile(rb"(?s).parquet-cpp-arrow version \d+\.\d+\.\d+")


def staged_path(path: str) -> str:
    """Return the path at which a file or folder waits to be published."""
    return f"{STAGING}/files/{path}"


def _receipt(part: Part) -> str:
    return f"{STAGING}/receipts/{part.path.replace('/', '-')}.json"


def write_receipt(store: Store, part: Part, record: Record, slim: bool) -> None:
    """Record that a staged file is whole. If the receipt is lost, the file is made again."""
    receipt = {"start": part.start, "rows": part.rows, "slim": slim, "record": asdict(record)}
    store.write_unsynced(_receipt(part), json.dumps(receipt).encode())


def finished_record(store: Store, part: Part, slim: bool) -> Record | None:
    """Return the record of a file that an earlier run finished, or None if none matches it."""
    try:
        receipt = json.loads(store.read(_receipt(part)))
        record = Record(**receipt["record"])
        if (receipt["start"], receipt["rows"], record.path) != (part.start, part.rows, part.path):
            return None
        if receipt.get("slim", False) != slim:
            return None
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return None
    # A run that was killed while publishing has moved the file already.
    at = part.path if store.size(staged_path(part.path)) is None else staged_path(part.path)
    return None if store.fault(record, at=at) else record


def staged_sizes(store: Store) -> dict[str, int]:
    """Return the sizes of the staged files, by the paths that they will be published under."""
    return {
        path.removeprefix(staged_path("")): size for path, size in store.listing(staged_path(""))
    }


def build_part(store: Store, part: Part, slim: bool = False) -> Record:
    """Compute one file, stage it, and return its record. This is the task of a worker."""
    from builder.writing import batches, write_parquet  # only workers need NumPy and pyarrow

    with store.creating(staged_path(part.path)) as stream:
        rows = write_parquet(stream, part.partition.declaration, slim, batches(part, slim))
        if rows != part.rows:
            raise AssertionError(f"{part.path} got {rows} rows where the formula gives {part.rows}")
        size = stream.tell()
        stream.seek(0)
        record = Record(part.path, size, sha256(stream))
    write_receipt(store, part, record, slim)
    return record


def restore_bytes(store: Store, manifest: Manifest, part: Part, rebuilt: Record) -> Record:
    """Give a rebuilt file the published one's bytes if that can be done; return its record.

    So a repair keeps the fingerprint. A Parquet file names the version of the library that wrote
    it. That name is often all that differs between the files of two versions of pyarrow, so the
    names in the catalog's other files are tried.
    """
    published = manifest.files.get(part)
    if published is None or published == rebuilt:
        return rebuilt
    content = store.read(staged_path(part.path))
    for writer in _writers(store, manifest):
        candidate = _with_writer(content, writer)
        if Record.of(part.path, candidate) == published:
            store.write(staged_path(part.path), candidate)
            write_receipt(store, part, published, manifest.slim)
            return published
    return rebuilt


def _writers(store: Store, manifest: Manifest) -> list[bytes]:
    """Return the writers named in the smallest intact file of each N, as builds may differ."""
    seen, names = set(), set()
    for part, record in sorted(manifest.files.items(), key=lambda item: item[1].size):
        if part.partition.n not in seen and store.fault(record) is None:
            seen.add(part.partition.n)
            names.update(_WRITER.findall(store.read(part.path)))
    return sorted(names)


def _with_writer(content: bytes, writer: bytes) -> bytes:
    """Return a Parquet file's bytes with another writer's name.

    A file ends with its footer, the footer's length in four bytes, and PAR1.
    """
    start = len(content) - 8 - int.from_bytes(content[-8:-4], "little")
    footer = _WRITER.sub(lambda match: writer, content[start:-8])
    return content[:start] + footer + len(footer).to_bytes(4, "little") + content[-4:]
