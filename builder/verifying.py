"""Check a catalog: its files against the manifest and, on request, every row."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial

from builder.audit import audit, faults_between_files
from builder.hashing import damaged_documents, damaged_files
from builder.plan import work_of
from builder.site.documents import outdated_documents
from builder.workers import job_count, processes, threads
from data_schema.layout import MANIFEST, MAX_N, Part, is_litter, parse_path
from data_schema.manifest import Manifest
from data_schema.runtime.progress import Progress
from data_schema.stores import Store
from data_schema.stores.locations import Location, open_store
from data_schema.tables import FORMS, SHAPES, SHAPES_REACH, TABLES


@dataclass(frozen=True, order=True)
class Problem:
    """A file that is "missing", "changed", "stray" or, though it matches its hash, "wrong".

    It has the file's `path`, one of those words as its `kind`, any `detail`, and the `cure`.

    >>> from cvforms import Problem
    >>> Problem("views.sql", "missing", "", "Run `cvforms build 3`.").kind
    'missing'
    """

    path: str
    kind: str
    detail: str
    cure: str


@dataclass(frozen=True)
class Verification:
    """What `verify` found. It is true if there are no `problems`.

    It also has the catalog's `location`, `max_n` and `fingerprint`, and its numbers of `files`,
    of `rows` in `forms` and of `shapes`. `outdated` names the documents that this release would
    write otherwise, which is no problem: `build` updates them.

    >>> from cvforms import build, verify
    >>> verify(build(3, "my-catalog").location).rows
    9
    """

    location: str
    max_n: int
    fingerprint: str
    files: int
    rows: int
    problems: tuple[Problem, ...]
    shapes: int = 0
    outdated: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return not self.problems


def verify(
    path: Location = None, *, deep: bool = False, jobs: int | None = None, progress: bool = False
) -> Verification:
    """Check each file's size, hash, columns and row count, and the counts against the formulas.

    Nothing is written.

    Args:
        path: A folder or an s3:// URL. By default $CVFORMS_CATALOG, then ./cvforms-data.
        deep: Whether also to check every row, with code that the builder does not share, and the
            order, which shows that no row is repeated or left out. The shapes are proved to be a
            basis, and the one that their rule chooses.
        jobs: The number of workers. By default there is one for each core.
        progress: Whether to show progress on standard error.

    Raises:
        CatalogError: There is no valid manifest. Any other fault is listed in the result.

    >>> from cvforms import build, verify
    >>> verify(build(3, "my-catalog").location, deep=True).problems
    ()
    """
    store, jobs = open_store(path), job_count(jobs)
    manifest = store.manifest()  # which is refused unless its counts are those of the formulas
    found = damaged_files(store, manifest, threads(jobs), progress)
    faults = {part.path: fault for part, fault in found.items()}
    faults |= damaged_documents(store, manifest)
    rebuild = f"`cvforms build {manifest.max_n}`"
    records = {record.path: record for record in (*manifest.files.values(), *manifest.documents)}
    problems = [
        Problem(path, fault, "", store.diagnose(records[path]) or f"Run {rebuild}.")
        for path, fault in faults.items()
    ]
    problems += _strays(store, manifest, {MANIFEST, *records})

    intact = [part for part in manifest.files if part not in found]
    for part, detail in _audit_files(store, intact, manifest.slim, deep, jobs, progress):
        problems.append(Problem(part.path, "wrong", detail, f"Delete it and run {rebuild}."))
    return Verification(
        store.location,
        manifest.max_n,
        manifest.fingerprint,
        len(manifest.files),
        manifest.row_count(FORMS),
        tuple(sorted(problems, key=lambda problem: problem.path)),
        manifest.row_count(SHAPES),
        outdated_documents(manifest),
    )


def _strays(store: Store, manifest: Manifest, listed: set[str]) -> Iterator[Problem]:
    for path, _ in store.listing():
        if path in listed or path.startswith(".") or is_litter(path):
            continue
        risk = "other tools may read it as data" if path.split("/")[0] in TABLES else ""
        yield Problem(path, "stray", risk, _cure_for_stray(path, manifest))


def _cure_for_stray(path: str, manifest: Manifest) -> str:
    if place := parse_path(path):
        partition, _ = place
        if partition.table == SHAPES.name and partition.n > SHAPES_REACH.get(
            partition.keys[1], MAX_N
        ):
            bound = max(partition.n, manifest.max_n)
            return f"Finish with `cvforms build {bound} --shapes-to {partition.n}`, or delete it."
        if partition.n > manifest.max_n:
            return f"Finish with `cvforms build {partition.n}`, or delete it."
        if partition.declaration.since > manifest.version:
            return "Finish with `cvforms build --upgrade`, or delete it."
        if (flag := partition.declaration.flag) and partition.table not in manifest.tables:
            return f"Finish with `cvforms build {manifest.max_n} {flag}`, or delete it."
    return "Move it out of the catalog."


def _audit_files(
    store: Store, parts: list[Part], slim: bool, deep: bool, jobs: int, progress: bool
) -> Iterator[tuple[Part, str]]:
    parts = sorted(parts, key=lambda part: -part.rows)
    rows = sum(part.rows for part in parts)
    run = processes(jobs, work_of(parts)) if deep else threads(jobs)
    findings = {}
    with (
        closing(run(partial(audit, store, deep, slim=slim), parts)) as results,
        Progress("Deriving", rows, shown=progress and deep) as meter,
    ):
        for part, finding in results:
            findings[part] = finding
            yield from ((part, detail) for detail in finding.faults)
            meter.advance(part.rows)
    yield from faults_between_files(findings)
