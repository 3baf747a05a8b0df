"""Compare the published files with their records."""

from concurrent.futures import ThreadPoolExecutor

from builder.progress import Progress
from data_schema.layout import Part
from data_schema.manifest import Manifest
from data_schema.stores import Store


def damaged(store: Store, manifest: Manifest, jobs: int, progress: bool) -> dict[Part, str]:
    """Hash every data file, and say of each bad one whether it is "missing" or "changed"."""
    faults = {}
    shown = progress and manifest.size > 1e9
    pool = ThreadPoolExecutor(jobs)  # hashing releases the interpreter lock
    try:
        with Progress("Hashing", manifest.size, in_bytes=True, shown=shown) as meter:
            found = pool.map(store.fault, manifest.files.values())
            for (part, record), fault in zip(manifest.files.items(), found, strict=True):
                meter.advance(record.size)
                if fault:
                    faults[part] = fault
    finally:
        pool.shutdown(cancel_futures=True)
    return faults
