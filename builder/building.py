"""Build, extend or repair a catalog."""

from contextlib import closing
from functools import partial

from builder.checking import damaged
from builder.plan import Estimate, check_bound, estimate_of, plan, wanted_partitions
from builder.progress import Progress
from builder.publishing import Report, check_space, drafting, inspect
from builder.staging import build_part
from builder.workers import job_count, run_tasks
from data_schema.locations import Location, open_store


def estimate(max_n: int, path: Location = None) -> Estimate:
    """What `build` would add to the catalog at `path`. Nothing is written."""
    max_n = check_bound(max_n)
    return estimate_of(wanted_partitions(inspect(open_store(path)).max_n, max_n))


def build(
    max_n: int, path: Location = None, *, jobs: int | None = None, progress: bool = False
) -> Report:
    """Make the catalog at `path` whole for N = 1..max_n, using `jobs` processes.

    It adds what is missing, rewrites what is damaged and removes nothing. After any interruption
    the next call resumes at the file where this one stopped.
    """
    store, jobs = open_store(path), job_count(jobs)
    needed = estimate(max_n, path)
    check_space(store, needed.size, needed)
    with drafting(store) as draft:
        repairs = damaged(store, draft.manifest, jobs, progress)
        tasks = draft.expect([*repairs, *plan(wanted_partitions(draft.manifest.max_n, max_n))])
        rows = sum(task.rows for task in tasks)
        results = run_tasks(partial(build_part, store), tasks, jobs, rows)
        with closing(results), Progress("Building", rows, shown=progress) as meter:
            for part, record in results:
                draft.add(part, record)
                meter.advance(part.rows)
    return draft.report(len(tasks), repairs)
