"""Copy a catalog from a web server, a bucket, a folder or an archive."""

from contextlib import closing
from typing import TYPE_CHECKING

from builder.hashing import FIRST_FORMS, check_kind, damaged_files
from builder.origins import origin
from builder.plan import plan
from builder.publishing import Report, check_space, drafting, inspect
from builder.runners.workers import job_count, threads
from builder.staging import build_part, staged, write_receipt
from catalog.errors import whole_number
from data_schema.errors import CatalogError, build_command
from data_schema.layout import PLAIN_FORMAT, Part
from data_schema.manifest import Manifest, Record
from data_schema.runtime.progress import Progress
from data_schema.runtime.units import size_text
from data_schema.stores import Source, Store
from data_schema.stores.download import CONNECTIONS, download
from data_schema.stores.locations import Location, locate, open_store
from data_schema.tables import SHAPES_REACH

if TYPE_CHECKING:
    from data_schema.stores.archives import Archive


def pull(
    url: Location, path: Location = None, *, max_n: int | None = None, progress: bool = False
) -> Report:
    """Make the catalog at `path` whole up to `max_n`, with files from the catalog at `url`.

    Like `build`, it adds what is missing, replaces what is damaged, removes nothing and resumes.
    Only data files are fetched: the README, the views and the atlas are written here.

    Args:
        url: The source: a catalog's folder, or a zip or tar of it, by its path or by an http://,
            https:// or s3:// URL.
        path: A folder or an s3:// URL. By default $CVFORMS_CATALOG, then ./cvforms-data.
        max_n: The greatest N to fetch. By default it is the source's bound.
        progress: Whether to show progress on standard error.

    Raises:
        CatalogError: The source is missing, damaged or too small, or the copy cannot be written.

    >>> from cvforms import build, pull
    >>> pull(build(4, "theirs").location, "mine", max_n=3).max_n
    3
    """
    place, store = locate(url), open_store(path)
    bound = None if max_n is None else whole_number(max_n, "The bound", 1)
    with origin(place, store, progress) as (source, offered):
        return _pull(source, offered, store, bound, progress)


def _pull(
    source: "Source | Archive", offered: Manifest, store: Store, bound: int | None, progress: bool
) -> Report:
    if bound is not None and bound > offered.max_n:
        raise CatalogError(
            f"The catalog at {source.location} stops at N = {offered.max_n}. "
            f"Pull that, then extend it with {build_command(bound)}."
        )

    shapes_to = min(offered.extended_to, bound or offered.max_n)

    def aimed(own: Manifest) -> Manifest:
        """A new copy is of the source's format and kind. Any other keeps its own."""
        if own.max_n == 0:
            return offered.holding(0, {})
        if own.slim != offered.slim:
            kinds = ("slim", "full") if own.slim else ("full", "slim")
            raise CatalogError(
                f"The catalog at {store.location} is {kinds[0]}, and the one at {source.location} "
                f"is {kinds[1]}. A catalog is of one kind throughout: pull into a new folder."
            )
        if own.version < PLAIN_FORMAT and shapes_to > SHAPES_REACH[3]:
            raise CatalogError(
                f"The catalog at {store.location} has format 1, which cannot hold the shapes of "
                f"{source.location}. Run `cvforms build --upgrade`, or pull into a new folder."
            )
        return own

    def lacking(own: Manifest) -> list[Part]:
        """What the source lacks of our tables is computed here."""
        wanted = own.lacking(bound or offered.max_n, offered.optional_tables, shapes_to)
        return [part for p in wanted for part in offered.partitions.get(p) or plan([p])]

    def size_of(parts: list[Part]) -> int:
        return sum(offered.files[part].size for part in parts if part in offered.files)

    size = size_of(lacking(aimed(inspect(store))))
    check_space(store, size, size_text(size))
    with drafting(store, aimed, progress) as draft:
        faults = damaged_files(store, draft.manifest, threads(job_count(None)), progress)
        repairs = [part for part in faults if part in offered.files]
        parts = draft.expect([*repairs, *lacking(draft.manifest)])
        connections = CONNECTIONS
        if not isinstance(source, Source):
            # One reader that never steps back inflates a compressed tar only once.
            offsets = {p: source.offset(offered.files[p]) for p in parts if p in offered.files}
            parts.sort(key=lambda part: offsets.get(part, 0))
            connections = 1

        def fetch(part: Part) -> Record:
            if (record := offered.files.get(part)) is None:
                return build_part(store, part, offered.slim)
            with store.creating(staged(part.path)) as stream:
                if isinstance(source, Source):
                    download(source, record, stream, meter.advance)
                else:
                    source.copy(record, stream, meter.advance)
            if part == FIRST_FORMS:
                check_kind(offered, lambda path: store.read(staged(path)), source.location)
            write_receipt(store, part, record, offered.slim)
            return record

        with (
            Progress("Pulling", size_of(parts), in_bytes=True, shown=progress) as meter,
            closing(threads(connections)(fetch, parts)) as results,
        ):
            for part, record in results:
                draft.add(part, record)
    if left := [part for part in faults if part not in offered.files]:
        raise CatalogError(
            f"{left[0].path} is {faults[left[0]]}, and {source.location} does not have it. "
            f"{build_command(draft.manifest.max_n)} repairs it."
        )
    return draft.report(len(parts), repairs)
