"""Publishing: staged files enter the table folders and the manifest, a whole N at a time.

`build` and `pull` are both `update_catalog`, each with its own `Supplier` of files.
"""

import errno
import json
from collections import Counter
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from typing import Protocol

from builder.hashing import check_kind, damaged_documents, damaged_files, with_our_line_ends
from builder.site.documents import outdated_documents, with_new_documents
from builder.staging import finished_record, staged_path, staged_sizes
from builder.workers import Runner
from catalog.errors import for_caller
from data_schema.errors import CatalogError, build_command
from data_schema.layout import (
    DOCUMENTS,
    GIT_ATTRIBUTES,
    GIT_ATTRIBUTES_TEXT,
    KEPT,
    LOCK,
    MANIFEST,
    PLAIN_FORMAT,
    STAGING,
    Part,
    is_litter,
    parse_path,
)
from data_schema.manifest import Manifest, Record
from data_schema.runtime.progress import Progress
from data_schema.runtime.units import size_text
from data_schema.stores import Store, reason

Staged = Generator[tuple[Part, Record], None, None]


@dataclass(frozen=True)
class Report:
    """How a build or a pull ended.

    It has the catalog's `location`, `max_n` and `fingerprint`, the number of files `written`, and
    the paths of those that were `repaired`. `kept` names the copies that were made of edited
    documents before they were replaced. `changed` names the repaired files that have the right rows
    in other bytes than before, which changes the fingerprint. `updated` names the documents that
    another release had written otherwise. `resumed` counts the files that a stopped run had
    written, and this one published. `shapes_to` is the N to which the shapes go, or 0.

    >>> from cvforms import build
    >>> build(2, "my-catalog").repaired
    ()
    """

    location: str
    max_n: int
    fingerprint: str
    written: int
    repaired: tuple[str, ...]
    kept: tuple[str, ...]
    changed: tuple[str, ...] = ()
    updated: tuple[str, ...] = ()
    resumed: int = 0
    shapes_to: int = 0


def published_manifest(store: Store) -> Manifest:
    """Return the manifest of a place to write to, empty if it is new. Refuse others' folders."""
    if manifest := store.find_manifest():
        check_kind(manifest, store.read, store.location)
        return manifest
    ours, foreign = False, None
    for path, _ in store.listing():
        if parse_path(path) or path.startswith((f"{STAGING}/", f"{KEPT}/")):
            ours = True
        elif path in DOCUMENTS:
            foreign = path
        elif path not in (LOCK, GIT_ATTRIBUTES) and not is_litter(path):
            ours, foreign = False, path
            break
    if foreign and not ours:
        raise CatalogError(
            f"{store.location} is not a catalog, and it holds other files, such as {foreign!r}. "
            f"Name a new or empty folder {_how_to_name()}."
        )
    return Manifest(0, {}, version=PLAIN_FORMAT)


def _how_to_name() -> str:
    return for_caller(terminal="with --catalog", python="as the path")


def check_space(store: Store, size: int, what: object) -> None:
    """Refuse at once to write `size` bytes, less those already staged, where they cannot fit."""
    free = store.free_space()
    if free is not None and size - sum(staged_sizes(store).values()) > free:
        raise CatalogError(
            f"This adds {what}, but the disk of {store.location} has {size_text(free)} free.\n"
            f"Choose a lower bound, free some space, or name another disk {_how_to_name()}."
        )


class Supplier(Protocol):
    """What says which files a catalog is to get, and makes them."""

    def target(self, published: Manifest) -> Manifest:
        """Return the published manifest with the format and the kind that new files will have."""

    def lacking(self, manifest: Manifest) -> list[Part]:
        """Return the files to add to a catalog."""

    def obstacle(self, part: Part) -> str | None:
        """Return why a damaged file cannot be replaced, or None if it can."""

    def stage(self, manifest: Manifest, parts: list[Part]) -> Staged:
        """Stage these files, and yield each with its record. Closing it stops the work."""


def update_catalog(store: Store, supplier: Supplier, hashers: Runner, progress: bool) -> Report:
    """Add what a catalog lacks and replace what is damaged, resuming any earlier run.

    However this ends, what was published stays whole.
    """
    try:
        with store.lock() as confirm_lock:
            published = published_manifest(store)
            draft = _Draft(store, published, supplier.target(published), confirm_lock, progress)
            faults = damaged_files(store, draft.manifest, hashers, progress)
            repairs = [part for part in faults if not supplier.obstacle(part)]
            wanted = [*repairs, *supplier.lacking(draft.manifest)]
            parts = draft.resume(wanted)
            with closing(supplier.stage(draft.manifest, parts)) as results:
                for part, record in results:
                    draft.add(part, record)
            repaired_documents = draft.finish()
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        cure = "Free some space" if full else "Check that it is a folder that you may write to"
        raise CatalogError(
            f"Cannot write to {store.location}: {reason(error)}.\n"
            f"{cure}, then run the command again: it resumes where it stopped."
        ) from error
    for part, fault in faults.items():
        if obstacle := supplier.obstacle(part):
            raise CatalogError(
                f"{part.path} is {fault}, and {obstacle}. "
                f"{build_command(draft.manifest.max_n)} repairs it."
            )
    return Report(
        store.location,
        draft.manifest.max_n,
        draft.manifest.fingerprint,
        written=len(parts) + len(repaired_documents),
        repaired=(*(part.path for part in repairs), *repaired_documents),
        kept=tuple(draft.kept),
        changed=tuple(draft.changed),
        updated=draft.outdated,
        resumed=len(wanted) - len(parts),
        shapes_to=draft.manifest.shapes_to,
    )


class _Draft:
    """A catalog that is being extended or repaired."""

    def __init__(
        self,
        store: Store,
        published: Manifest,
        manifest: Manifest,
        confirm_lock: Callable[[], None],
        progress: bool,
    ) -> None:
        self.store = store
        self._confirm_lock, self._progress = confirm_lock, progress
        self._published = published
        self.manifest = manifest
        self.kept: list[str] = []
        self.changed: list[str] = []
        self.outdated = outdated_documents(published) if published.max_n else ()
        self._first_documents = published.documents
        self._ready: dict[int, dict[Part, Record]] = {}
        self._expected: Counter[int] = Counter()

    def resume(self, parts: list[Part]) -> list[Part]:
        """Expect these files, take those that an earlier run finished, and return the others."""
        self._expected = Counter(map(self._step, parts))
        remaining = []
        for part in parts:
            if record := finished_record(self.store, part, self.manifest.slim):
                self.add(part, record)
            else:
                remaining.append(part)
        return remaining

    def add(self, part: Part, record: Record) -> None:
        """Take a staged file, and publish each N that it completes."""
        self._ready.setdefault(self._step(part), {})[part] = record
        if self.manifest.files.get(part, record).sha256 != record.sha256:
            self.changed.append(part.path)
        while self._expected:
            n = min(self._expected)
            if len(self._ready.get(n, {})) < self._expected[n]:
                break
            del self._expected[n]
            self._publish(n, self._ready.pop(n))

    def finish(self) -> list[str]:
        """Repair and update the documents, and return the paths of those that were damaged.

        The staging folder is cleared unless files wait there.
        """
        published = {part.path for part in self.manifest.files} | {MANIFEST, *DOCUMENTS}
        damaged = list(damaged_documents(self.store, self.manifest))
        if damaged or (self.outdated and self.manifest.documents == self._first_documents):
            self._publish(self.manifest.max_n, {})
        if published.issuperset(staged_sizes(self.store)):
            self.store.clear_staging()
        return damaged

    def _step(self, part: Part) -> int:
        """Return the bound to publish a file with. A new table's lower N all come at once."""
        return max(part.partition.n, self.manifest.max_n)

    def _publish(self, max_n: int, new: dict[Part, Record]) -> None:
        manifest, texts = with_new_documents(self.manifest, max_n, self.manifest.files | new)
        manifest.check_counts()
        texts[MANIFEST] = manifest.dumps()
        for path, text in texts.items():
            self._keep_if_edited(path, text)
            self.store.write(staged_path(path), text)
        if manifest.version > 1 and self.store.size(GIT_ATTRIBUTES) is None:
            self.store.write(GIT_ATTRIBUTES, GIT_ATTRIBUTES_TEXT)
        # All that is slow or can run out of space is done: only renames follow, the manifest last.
        self._confirm_lock()
        self._move(new)
        for path in texts:
            self.store.move(staged_path(path), path)
        self.manifest = self._published = manifest

    def _keep_if_edited(self, path: str, replacement: bytes) -> None:
        """Keep a copy of a document or a manifest that someone has edited.

        People add notes to the README, views to views.sql and a DOI to the manifest.
        """
        if self.store.size(path) is None:
            return
        content = self.store.read(path)
        record = Record.of(path, content)
        if path == MANIFEST:
            edited = json.loads(content) != json.loads(self._published.dumps())
        else:
            edited = Record.of(path, with_our_line_ends(content)) not in self._published.documents
        if edited and content != replacement:
            self.kept.append(f"{KEPT}/{record.sha256[:8]}-{path}")
            self.store.write(self.kept[-1], content)

    def _move(self, new: dict[Part, Record]) -> None:
        present = staged_sizes(self.store)
        folders: dict[str, list[str]] = {}
        for part, record in new.items():
            if present.get(part.path) == record.size:
                folders.setdefault("/".join(part.path.split("/")[:2]), []).append(part.path)
            elif self.store.fault(record):
                raise CatalogError(
                    f"{part.path} was written but has not arrived in {self.store.location}. "
                    "Every worker must see that same folder; then run the command again."
                )
        single = []
        for folder, paths in folders.items():
            alone = sum(path.startswith(f"{folder}/") for path in present) == len(paths)
            if not (alone and self.store.move_folder(staged_path(folder), folder)):
                single += [(staged_path(path), path) for path in paths]
        with Progress(
            "Publishing", len(single), unit="files", shown=self._progress, if_long=True
        ) as meter:
            self.store.move_all(single, meter.advance)
