"""What the commands that keep a catalog say when they end."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from catalog.text.words import plural
from data_schema.errors import build_command
from data_schema.tables import SHAPES_REACH
from queries.cli.destinations import note

if TYPE_CHECKING:
    from builder.publishing import Report


def say_report(report: "Report") -> None:
    note(*(f"Repaired {path}" for path in report.repaired))
    note(*(f"Replaced a changed document, and kept it as {path}" for path in report.kept))
    if report.changed:
        note(
            "The repair has the right rows in other bytes, as from another version of pyarrow, so "
            "the fingerprint has changed. For the old one, pull a new copy from the source."
        )
    if report.updated:
        note(f"Brought up to date: {', '.join(report.updated)}.")
    done = []
    if report.resumed:
        done.append(f"Published {plural(report.resumed, 'file')} that a stopped run had written.")
    if report.written:
        done.append(f"Wrote {plural(report.written, 'file')}.")
    if not (done or report.updated):
        done.append("Nothing to add.")
    done.append(f"The catalog at {report.location} is whole for N = 1..{report.max_n}.")
    note(" ".join(done))
    if report.shapes_to:
        plane = min(report.max_n, SHAPES_REACH[2])
        further = f", and to N = {plane} for d = 2" if plane > report.shapes_to else ""
        note(f"Its shapes go to N = {report.shapes_to}{further}.")


def say_outdated(paths: Sequence[str], max_n: int) -> None:
    """Name the documents that this release would write otherwise, if there are any."""
    if paths:
        note(
            f"Outdated, or from another release: {', '.join(paths)}. "
            f"{build_command(max_n)} on this catalog rewrites them, and keeps the fingerprint."
        )
