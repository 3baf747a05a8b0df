"""Compare the published files with their records."""

from collections.abc import Callable
from contextlib import closing, suppress

from builder.workers import Runner
from data_schema.errors import CatalogError
from data_schema.layout import MANIFEST, Part, Partition
from data_schema.manifest import Manifest, Record
from data_schema.runtime.progress import Progress
from data_schema.stores import Store
from data_schema.tables import FORMS

[FIRST_FORMS] = Partition(FORMS.name, (1, 0)).parts()


def damaged_files(store: Store, manifest: Manifest, run: Runner, progress: bool) -> dict[Part, str]:
    """Hash every data file, and return "missing" or "changed" for each bad one."""
    faults = {}
    with (
        closing(run(store.fault, list(manifest.files.values()))) as found,
        Progress("Hashing", manifest.size, in_bytes=True, shown=progress, if_long=True) as meter,
    ):
        for record, fault in found:
            faults[record] = fault
            meter.advance(record.size)
    return {part: fault for part, record in manifest.files.items() if (fault := faults[record])}


def check_kind(manifest: Manifest, read: Callable[[str], bytes], location: str) -> None:
    """Refuse a manifest that calls a full catalog slim, or a slim one full.

    The file of N = 1 shows the kind by the names of its columns, unless it is damaged.
    """
    record = manifest.record(FIRST_FORMS)
    with suppress(OSError):
        content = read(record.path)
        if Record.of(record.path, content) == record and (b"tableau" in content) == manifest.slim:
            raise CatalogError(
                f"The manifest of {location} has the wrong kind for its files. "
                f'Set "slim" to {str(not manifest.slim).lower()} in {MANIFEST}.'
            )


def damaged_documents(store: Store, manifest: Manifest) -> dict[str, str]:
    """Return "missing" or "changed" for each bad document, by its path.

    The line endings that git gives a text on Windows are no damage.
    """
    faults = {}
    for record in manifest.documents:
        path, fault = record.path, store.fault(record)
        if fault == "changed" and Record.of(path, with_our_line_ends(store.read(path))) == record:
            continue
        if fault:
            faults[path] = fault
    return faults


def with_our_line_ends(content: bytes) -> bytes:
    return content.replace(b"\r\n", b"\n")
