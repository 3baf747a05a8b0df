"""Publishing: staged files enter the table folders and the manifest, a whole N at a time."""

import errno
import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from builder.hashing import check_kind, document_fault, with_our_line_ends
from builder.site.documents import documents, outdated_documents
from builder.staging import finished, staged, waiting
from catalog.errors import for_caller
from data_schema.errors import CatalogError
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


def inspect(store: Store) -> Manifest:
    """What is published in a place that is to be written to. Other people's folders are refused."""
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
            f"Name a new or empty folder {_naming()}."
        )
    return Manifest(0, {}, version=PLAIN_FORMAT)


def _naming() -> str:
    return for_caller(terminal="with --catalog", python="as the path")


def check_space(store: Store, size: int, what: object) -> None:
    """Refuse at once to write `size` bytes, less those already staged, where they cannot fit."""
    free = store.free_space()
    if free is not None and size - sum(waiting(store).values()) > free:
        raise CatalogError(
            f"This adds {what}, but the disk of {store.location} has {size_text(free)} free.\n"
            f"Choose a lower bound, free some space, or name another disk {_naming()}."
        )


@contextmanager
def drafting(
    store: Store, aim: Callable[[Manifest], Manifest], progress: bool
) -> Iterator["Draft"]:
    """Hold a catalog for writing. However this ends, what was published stays whole.

    `aim` gives the published manifest the format and the kind that the new files will have.
    """
    try:
        with store.lock() as confirm_lock:
            published = inspect(store)
            draft = Draft(store, published, aim(published), confirm_lock, progress)
            yield draft
            draft.finish()
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        cure = "Free some space" if full else "Check that it is a folder that you may write to"
        raise CatalogError(
            f"Cannot write to {store.location}: {reason(error)}.\n"
            f"{cure}, then run the command again: it resumes where it stopped."
        ) from error


class Draft:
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
        self.mended: list[str] = []
        self.kept: list[str] = []
        self.changed: list[str] = []
        self._outdated = outdated_documents(published) if published.max_n else ()
        self._first_documents = published.documents
        self._resumed = 0
        self._ready: dict[int, dict[Part, Record]] = {}
        self._expected: Counter[int] = Counter()

    def expect(self, parts: list[Part]) -> list[Part]:
        """Name all the files to come, and learn which of them no earlier run has finished."""
        self._expected = Counter(map(self._step, parts))
        remaining = []
        for part in parts:
            if record := finished(self.store, part, self.manifest.slim):
                self.add(part, record)
                self._resumed += 1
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

    def finish(self) -> None:
        """Mend and update the documents, and clear the staging folder unless files wait there."""
        published = {part.path for part in self.manifest.files} | {MANIFEST, *DOCUMENTS}
        self.mended = [d.path for d in self.manifest.documents if document_fault(self.store, d)]
        if self.mended or (self._outdated and self.manifest.documents == self._first_documents):
            self._publish(self.manifest.max_n, {})
        if published.issuperset(waiting(self.store)):
            self.store.clear_staging()

    def report(self, written: int, repaired: Iterable[Part]) -> Report:
        return Report(
            self.store.location,
            self.manifest.max_n,
            self.manifest.fingerprint,
            written + len(self.mended),
            repaired=(*(part.path for part in repaired), *self.mended),
            kept=tuple(self.kept),
            changed=tuple(self.changed),
            updated=self._outdated,
            resumed=self._resumed,
            shapes_to=self.manifest.shapes_to,
        )

    def _step(self, part: Part) -> int:
        """The bound that a file is published with. A new table's lower N all come at once."""
        return max(part.partition.n, self.manifest.max_n)

    def _publish(self, max_n: int, new: dict[Part, Record]) -> None:
        manifest = self.manifest.holding(max_n, self.manifest.files | new)
        texts = documents(manifest)
        manifest = replace(manifest, documents=tuple(Record.of(*item) for item in texts.items()))
        manifest.check_counts()
        texts[MANIFEST] = manifest.dumps()
        for path, text in texts.items():
            self._keep_if_edited(path, text)
            self.store.write(staged(path), text)
        if manifest.version > 1 and self.store.size(GIT_ATTRIBUTES) is None:
            self.store.write(GIT_ATTRIBUTES, GIT_ATTRIBUTES_TEXT)
        # All that is slow or can run out of space is done: only renames follow, the manifest last.
        self._confirm_lock()
        self._move(new)
        for path in texts:
            self.store.move(staged(path), path)
        self.manifest = self._published = manifest

    def _keep_if_edited(self, path: str, replacement: bytes) -> None:
        """People add notes to the README, views to views.sql and a DOI to the manifest."""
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
        present = waiting(self.store)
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
            alone = _inside(folder, present) == len(paths)
            if not (alone and self.store.move_folder(staged(folder), folder)):
                single += [(staged(path), path) for path in paths]
        with Progress(
            "Publishing", len(single), unit="files", shown=self._progress, if_long=True
        ) as meter:
            self.store.move_all(single, meter.advance)


def _inside(folder: str, paths: Iterable[str]) -> int:
    return sum(path.startswith(f"{folder}/") for path in paths)
