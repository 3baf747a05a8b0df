"""Build, extend or repair a catalog."""

from contextlib import ExitStack, closing
from functools import partial

from builder.hashing import damaged_files
from builder.plan import Estimate, check_bound, check_shapes_to, estimate_of, plan, work_of
from builder.publishing import Report, check_space, drafting, inspect
from builder.staging import build_part, restored
from builder.workers import job_count, processes, threads
from catalog.errors import InputError, for_caller
from data_schema.layout import PLAIN_FORMAT, Partition
from data_schema.manifest import Manifest
from data_schema.runtime.progress import Progress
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
    """What `build` would add to a catalog. Nothing is written.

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
    store = open_store(path)
    aimed = _aimed(store.location, slim, upgrade, inspect(store))
    return estimate_of(_lacking(aimed, max_n, shapes, shapes_to), aimed.slim)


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
    needed = estimate(max_n, path, shapes=shapes, slim=slim, upgrade=upgrade, shapes_to=shapes_to)
    check_space(store, needed.size, needed)
    with ExitStack() as stack:
        cluster = None
        if scheduler is not None:
            from builder.cluster import connected

            cluster = stack.enter_context(connected(scheduler, progress))
        aim = partial(_aimed, store.location, slim, upgrade)
        draft = stack.enter_context(drafting(store, aim, progress))
        repairs = damaged_files(store, draft.manifest, cluster or threads(jobs), progress)
        lacking = _lacking(draft.manifest, max_n, shapes, shapes_to)
        tasks = draft.expect([*repairs, *plan(lacking)])
        rows = sum(part.rows for part in tasks)
        task = partial(build_part, store, slim=draft.manifest.slim)
        results = (cluster or processes(jobs, work_of(tasks)))(task, tasks)
        with closing(results), Progress("Building", rows, shown=progress) as meter:
            for part, record in results:
                draft.add(part, restored(store, draft.manifest, part, record))
                meter.advance(part.rows)
    return draft.report(len(tasks), repairs)


def _lacking(
    manifest: Manifest, max_n: int, shapes: bool, shapes_to: int | None
) -> list[Partition]:
    """The partitions that a build with these arguments adds."""
    if shapes_to is None:
        return manifest.lacking(max_n, [SHAPES] if shapes else [])
    shapes_to = check_shapes_to(shapes_to, max(max_n, manifest.max_n))
    if manifest.version < PLAIN_FORMAT and shapes_to > SHAPES_REACH[3]:
        cure = for_caller(terminal="--upgrade", python="upgrade=True")
        raise InputError(f"A catalog of format 1 cannot hold those shapes. Add {cure}.")
    return manifest.lacking(max_n, [SHAPES], shapes_to)


def _aimed(location: str, slim: bool, upgrade: bool, published: Manifest) -> Manifest:
    """A catalog keeps its kind, and its format until it is upgraded."""
    if published.max_n == 0:
        return Manifest(0, {}, (), PLAIN_FORMAT, slim)
    if slim and not published.slim:
        raise InputError(
            f"The catalog at {location} is full, and a catalog is slim or full throughout. "
            "Build the slim one in a new folder."
        )
    if not upgrade or published.version >= PLAIN_FORMAT:
        return published
    return Manifest(published.max_n, published.files, published.documents, PLAIN_FORMAT)
