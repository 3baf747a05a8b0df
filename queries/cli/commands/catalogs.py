"""The commands that make and keep a catalog."""

import logging
import os
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby
from operator import attrgetter
from typing import Annotated, Any

from typer import Argument, Option

import builder
import data_schema
from builder import site
from catalog.errors import InputError
from catalog.text.words import plural
from data_schema.errors import CatalogError, build_command
from data_schema.runtime.paths import user_path
from data_schema.runtime.units import size_text
from data_schema.tables import SHAPES_REACH
from queries.cli import options
from queries.cli.destinations import note, write
from queries.cli.output import ROW_FORMATS, Listing, choose_format, emit_record
from queries.output.formats import labelled
from queries.rows import Rows
from queries.rows.fields import Field, Style


def build(
    max_n: Annotated[
        int | None, Argument(metavar="MAX_N", help="The bound, at most 16. --upgrade needs none.")
    ] = None,
    slim: Annotated[
        bool, Option("--slim", help="Store the form alone, in a tenth of the space.")
    ] = False,
    upgrade: Annotated[
        bool, Option("--upgrade", help="Bring a catalog of format 1 to format 2.")
    ] = False,
    shapes: Annotated[
        bool, Option("--shapes", help="Also store the shapes: d = 2 to N = 6, d = 3 to N = 5.")
    ] = False,
    shapes_to: Annotated[
        int | None, Option(metavar="M", help="As --shapes, but on to N = M, at most 7.")
    ] = None,
    jobs: options.Jobs = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Only print the rows and size.")] = False,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    catalog: options.Location = None,
) -> None:
    """Build, extend or repair the catalog.

    It makes the catalog whole for N = 1..MAX_N and removes nothing. It updates an outdated README,
    views.sql or atlas. After an interruption it resumes at the file where it stopped.

    \b
    Examples:
      cvforms build 9
      cvforms build 13 --slim --dry-run --catalog slim-data
      cvforms build 9 --shapes-to 7 --dry-run
      cvforms build --upgrade
      cvforms build 14 --scheduler tcp://node1:8786 --catalog s3://bucket/cvforms
    """
    # Dask logs a traceback for each failure that our own message goes on to name.
    for part in ("client", "utils", "batched"):
        logging.getLogger(f"distributed.{part}").disabled = True
    if max_n is None:
        if not upgrade:
            raise InputError("Give the bound MAX_N: for example, cvforms build 9.")
        max_n = data_schema.open_source(catalog).manifest().max_n
    wanted: dict[str, Any] = {
        "shapes": shapes,
        "shapes_to": shapes_to,
        "slim": slim,
        "upgrade": upgrade,
    }
    if dry_run:
        needed = builder.estimate(max_n, catalog, **wanted)
        write([f"build {max_n} would add {needed}.\n"], None)
    else:
        _say_report(
            builder.build(max_n, catalog, jobs=jobs, scheduler=scheduler, progress=True, **wanted)
        )


def pull(
    url: Annotated[
        str,
        Argument(metavar="URL", help="A catalog's folder, zip or tar: a path, or a web or S3 URL."),
    ],
    max_n: Annotated[int | None, Option(metavar="M", help="Fetch only N = 1..M.")] = None,
    catalog: options.Location = None,
) -> None:
    """Fetch a copy of a catalog, checking each file.

    It adds what the catalog here lacks and replaces what is damaged. After an interruption it
    resumes at the file where it stopped.

    \b
    Example:
      cvforms pull https://example.org/cvforms-data --max-n 9
    """
    if not url.strip():
        raise InputError("The URL is empty. Give one such as https://example.org/cvforms-data.")
    _say_report(builder.pull(url, catalog, max_n=max_n, progress=True))


def pack(
    file: Annotated[str, Argument(metavar="FILE.zip", help="The zip file to write.")],
    max_n: Annotated[int | None, Option(metavar="M", help="Pack only N = 1..M.")] = None,
    catalog: options.Location = None,
    format: options.Format = None,
    output: options.Output = None,
) -> None:
    """Write the catalog as one zip file, checking each file.

    The zip unzips to a whole catalog, and `pull` reads it by its path or URL. --format and --output
    are for the report: the file, its size, its bound and its fingerprint.

    \b
    Example:
      cvforms pack cvforms-8.zip --max-n 8
    """
    if output and os.path.realpath(user_path(output)) == os.path.realpath(user_path(file)):
        raise InputError(f"--output is for the report, which would replace {file}. Leave it out.")
    chosen = choose_format(format, output, ROW_FORMATS)
    packed = builder.pack(file, catalog, max_n=max_n, progress=True)
    text = {
        "file": packed.file,
        "size": size_text(packed.bytes),
        "bound": f"N = 1..{packed.max_n}",
        "fingerprint": packed.fingerprint,
    }
    fields = (
        Field("file", "text"),
        Field("bytes", "integer"),
        Field("max_n", "integer"),
        Field("fingerprint", "text"),
    )
    emit_record(fields, asdict(packed), labelled(text), chosen, output)
    _say_outdated(packed.outdated, packed.max_n)


def verify(
    deep: Annotated[
        bool, Option("--deep", help="Also check every row by its rule, and the order.")
    ] = False,
    jobs: options.Jobs = None,
    catalog: options.Location = None,
    format: options.Format = None,
    output: options.Output = None,
) -> None:
    """Check a catalog against its manifest.

    It checks every file's hash and row count, and the counts against the formulas. It names each
    missing, changed, stray or wrong file with its cure, and then exits with status 1.

    \b
    Example:
      cvforms verify --deep
    """
    chosen = choose_format(format, output, ROW_FORMATS)
    result = builder.verify(catalog, deep=deep, jobs=jobs, progress=True)
    if chosen not in (None, "table"):
        problems = [asdict(problem) for problem in result.problems]
        fields = tuple(Field(name, "text") for name in ("path", "kind", "detail", "cure"))
        Listing(format=chosen, output=output).emit(
            Rows(fields, lambda: iter(problems), len(problems))
        )
    elif result:
        write(_success_text(result, deep), output)
    else:
        write(_problems_text(result), output)
    if not result:
        files = len({problem.path for problem in result.problems})
        raise CatalogError(f"The catalog at {result.location} fails in {plural(files, 'file')}.")
    if deep and result.shapes:
        note(f"All {result.shapes:,} shapes are proved a basis, and the one that the rule chooses.")
    _say_outdated(result.outdated, result.max_n)


def _success_text(result: "builder.Verification", deep: bool) -> Iterator[str]:
    yield f"The catalog for N = 1..{result.max_n} is whole: "
    yield f"{result.files:,} files match the manifest."
    if deep:
        yield f" All {result.rows:,} forms were derived again."
    yield f"\nFingerprint: {result.fingerprint}\n"


def _problems_text(result: "builder.Verification") -> Iterator[str]:
    for (path, kind, cure), group in groupby(result.problems, attrgetter("path", "kind", "cure")):
        yield f"{kind}: {path}. {cure}\n"
        yield from (f"  {problem.detail}\n" for problem in group if problem.detail)


def info(
    catalog: options.Location = None, format: options.Format = None, output: options.Output = None
) -> None:
    """Show the bound, size, kind, format and fingerprint.

    The fingerprint names the exact data files: cite it with your results.

    \b
    Example:
      cvforms info
    """
    source = data_schema.open_source(catalog)
    manifest = source.manifest()
    facts = manifest.summary(source.location)
    text = {
        "location": facts["location"],
        "bound": f"N = 1..{facts['max_n']}",
        "rows": f"{facts['rows']:,} forms in {facts['classes']:,} classes",
        "shapes": f"{facts['shapes']:,}" if facts["shapes"] else "not built",
        **({"shapes to": f"N = {facts['shapes_to']}"} if facts["shapes_to"] else {}),
        "size": f"{size_text(facts['bytes'])} in {facts['files']:,} files",
        "kind": "slim: type and tableau are derived" if facts["slim"] else "full",
        "format version": facts["format_version"],
        "fingerprint": facts["fingerprint"],
    }
    styles: dict[type, Style] = {str: "text", int: "integer", bool: "boolean"}
    fields = tuple(Field(name, styles[type(value)]) for name, value in facts.items())
    emit_record(fields, facts, labelled(text), choose_format(format, output, ROW_FORMATS), output)
    _say_outdated(site.documents.outdated_documents(manifest), manifest.max_n)


def _say_report(report: "builder.Report") -> None:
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


def _say_outdated(paths: Sequence[str], max_n: int) -> None:
    """Name the documents that this release would write otherwise, if there are any."""
    if paths:
        note(
            f"Outdated, or from another release: {', '.join(paths)}. "
            f"{build_command(max_n)} on this catalog rewrites them, and keeps the fingerprint."
        )
