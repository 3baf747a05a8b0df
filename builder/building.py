"""Build, extend or repair a catalog."""

from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial

from builder.plan import Estimate, check_bound, check_shapes_to, estimate_of, plan, work_of
from builder.publishing import (
    Report,
    Staged,
    Supplier,
    check_space,
    published_manifest,
    update_catalog,
)
from builder.staging import build_part, restore_bytes
from builder.workers import Runner, job_count, processes, threads
from catalog.errors import InputError, for_caller
from data_schema.layout import PLAIN_FORMAT, Part, Partition
from data_schema.manifest import Manifest
from data_schema.runtime.progress import Progress
from data_schema.stores import Store
from data_schema.stores.locations import Location, open_store
from data_schema.tables import SHAPES, SHAPES_REACH


def estimate(
    max_n: int,
    path: Location = None,
    *,
    shapes: bool = False,
    slim: bool = False,
    upgrade: bool = False,
    shapes_to: int | None = None,
) -> Estimate:
    """Return what `build` would add to a catalog. Nothing is written.

    Args:
        max_n: The bound, from 1 to 16.
        path: A folder or an s3:// URL. By default $CVFORMS_CATALOG, then ./cvforms-data.
        shapes: Whether to count the table `shapes` too.
        slim: As for `build`.
        upgrade: As for `build`.
        shapes_to: As for `build`.

    Raises:
        InputError: The bound is out of range.
        CatalogError: The folder holds other files, and no catalog.

    >>> from cvforms import estimate
    >>> estimate(9, "not-built-yet").rows
    409113
    """
    max_n = check_bound(max_n)
    return _Build(open_store(path), max_n, shapes, shapes_to, slim, upgrade).estimate()


def build(
    max_n: int,
    path: Location = None,
    *,
    shapes: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
    slim: bool = False,
    upgrade: bool = False,
    shapes_to: int | None = None,
) -> Report:
    """Make the catalog at `path` whole for N = 1..max_n.

    It adds what is missing, rewrites what is damaged, updates outdated documents and removes
    nothing. After any interruption the next call resumes at the file where this one stopped.

    Args:
        max_n: The bound, from 1 to 16.
        path: A folder or an s3:// URL. By default $CVFORMS_CATALOG, then ./cvforms-data.
        shapes: Whether to add the table `shapes`, which later builds keep whole.
        jobs: The number of processes. By default there is one for each core.
        scheduler: The address of a Dask scheduler, whose workers take the place of `jobs`.
        progress: Whether to show progress on standard error.
        slim: Whether a new catalog is to store the form alone, and derive the type and the
            tableau when they are read. A catalog keeps its kind, so later builds need not say it.
        upgrade: Whether to bring a catalog of format 1 to format 2. That adds the table
            `irreps`, and so changes the fingerprint.
        shapes_to: Store the shapes for every N up to this, which is at most 7. It implies
            `shapes`, and so all to N = 5. From 6 on the catalog has format 3, which releases before
            1.2 cannot open.

    Raises:
        InputError: The bound is out of range, or both `jobs` and `scheduler` are given, or
            `slim` is asked of a catalog that is full.
        CatalogError: The place is busy, too small, or holds other files.

    >>> from cvforms import build
    >>> build(3, "my-catalog").max_n
    3
    """
    if jobs is not None and scheduler is not None:
        raise InputError("A cluster sets its own number of workers: give jobs or a scheduler.")
    store, jobs = open_store(path), job_count(jobs)
    work = _Build(store, check_bound(max_n), shapes, shapes_to, slim, upgrade, jobs, progress)
    needed = work.estimate()
    check_space(store, needed.size, needed)
    if scheduler is None:
        return update_catalog(store, work, threads(jobs), progress)
    from builder.cluster import connect  # it needs an extra

    with connect(scheduler, progress) as cluster:
        return update_catalog(store, replace(work, cluster=cluster), cluster, progress)


@dataclass(frozen=True)
class _Build(Supplier):
    """The supplier that computes its files. Its fields are the arguments of `build`."""

    store: Store
    max_n: int
    shapes: bool
    shapes_to: int | None
    slim: bool
    upgrade: bool
    jobs: int = 1
    progress: bool = False
    cluster: Runner | None = None

    def estimate(self) -> Estimate:
        manifest = self.target(published_manifest(self.store))
        return estimate_of(self._new_partitions(manifest), manifest.slim)

    def target(self, published: Manifest) -> Manifest:
        """Keep a catalog's kind, and its format until it is upgraded."""
        if published.max_n == 0:
            return Manifest(0, {}, (), PLAIN_FORMAT, self.slim)
        if self.slim and not published.slim:
            raise InputError(
                f"The catalog at {self.store.location} is full, and a catalog is slim or full "
                "throughout. Build the slim one in a new folder."
            )
        if not self.upgrade or published.version >= PLAIN_FORMAT:
            return published
        return Manifest(published.max_n, published.files, published.documents, PLAIN_FORMAT)

    def lacking(self, manifest: Manifest) -> list[Part]:
        return plan(self._new_partitions(manifest))

    def obstacle(self, part: Part) -> None:
        return None

    def stage(self, manifest: Manifest, parts: list[Part]) -> Staged:
        run = self.cluster or processes(self.jobs, work_of(parts))
        with (
            closing(run(partial(build_part, self.store, slim=manifest.slim), parts)) as results,
            Progress("Building", sum(part.rows for part in parts), shown=self.progress) as meter,
        ):
            for part, record in results:
                yield part, restore_bytes(self.store, manifest, part, record)
                meter.advance(part.rows)

    def _new_partitions(self, manifest: Manifest) -> list[Partition]:
        if self.shapes_to is None:
            return manifest.lacking(self.max_n, [SHAPES] if self.shapes else [])
        shapes_to = check_shapes_to(self.shapes_to, max(self.max_n, manifest.max_n))
        if manifest.version < PLAIN_FORMAT and shapes_to > SHAPES_REACH[3]:
            cure = for_caller(terminal="--upgrade", python="upgrade=True")
            raise InputError(f"A catalog of format 1 cannot hold those shapes. Add {cure}.")
        return manifest.lacking(self.max_n, [SHAPES], shapes_to)
