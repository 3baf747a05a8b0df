"""The command `verify`."""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import groupby
from operator import attrgetter
from typing import TYPE_CHECKING, Annotated

from typer import Option

from catalog.text.words import plural
from data_schema.errors import CatalogError
from queries.cli import options
from queries.cli.destinations import note, write
from queries.cli.format_choice import ROW_FORMATS, choose_format
from queries.cli.output import emit
from queries.cli.reports import say_outdated
from queries.rows import Rows
from queries.rows.fields import Field

if TYPE_CHECKING:
    from builder.verifying import Verification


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
    import builder

    chosen = choose_format(format, output, ROW_FORMATS)
    result = builder.verify(catalog, deep=deep, jobs=jobs, progress=True)
    if chosen not in (None, "table"):
        problems = [asdict(problem) for problem in result.problems]
        fields = tuple(Field(name, "text") for name in ("path", "kind", "detail", "cure"))
        emit(Rows(fields, lambda: iter(problems), len(problems)), format, output)
    elif result:
        write(_whole(result, deep), output)
    else:
        write(_problems(result), output)
    if not result:
        files = len({problem.path for problem in result.problems})
        raise CatalogError(f"The catalog at {result.location} fails in {plural(files, 'file')}.")
    if deep and result.shapes:
        note(f"All {result.shapes:,} shapes are proved a basis, and the one that the rule chooses.")
    say_outdated(result.outdated, result.max_n)


def _whole(result: "Verification", deep: bool) -> Iterator[str]:
    yield f"The catalog for N = 1..{result.max_n} is whole: "
    yield f"{result.files:,} files match the manifest."
    if deep:
        yield f" All {result.rows:,} forms were derived again."
    yield f"\nFingerprint: {result.fingerprint}\n"


def _problems(result: "Verification") -> Iterator[str]:
    for (path, kind, cure), group in groupby(result.problems, attrgetter("path", "kind", "cure")):
        yield f"{kind}: {path}. {cure}\n"
        yield from (f"  {problem.detail}\n" for problem in group if problem.detail)
