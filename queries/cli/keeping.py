"""The commands that make and keep a catalog."""

from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from data_schema.units import size_text
from queries.cli import options
from queries.cli.output import ROW_FORMATS, choose_format, emit_record, note, write
from queries.formats import labelled
from queries.rows import Field

if TYPE_CHECKING:
    from builder.publishing import Report


def build(
    max_n: Annotated[int, Argument(metavar="MAX_N", help="The bound, at most 16.")],
    jobs: options.Jobs = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Only print the rows and size.")] = False,
    catalog: options.Location = None,
) -> None:
    """Build, extend or repair the catalog.

    It makes the catalog whole for N = 1..MAX_N and removes nothing. After an interruption it
    resumes at the file where it stopped.

    \b
    Examples:
      cvforms build 9
      cvforms build 13 --dry-run
    """
    import builder

    if dry_run:
        write([f"build {max_n} would add {builder.estimate(max_n, catalog)}.\n"], None)
    else:
        _report(builder.build(max_n, catalog, jobs=jobs, progress=True))


def _report(report: "Report") -> None:
    note(*(f"Repaired {path}" for path in report.repaired))
    written = f"Wrote {report.written:,} file{'s' * (report.written != 1)}"
    note(
        f"{written if report.written else 'Nothing to add'}. "
        f"The catalog at {report.location} is whole for N = 1..{report.max_n}."
    )


def info(
    catalog: options.Location = None, format: options.Format = None, output: options.Output = None
) -> None:
    """Show the bound, size, format and fingerprint.

    The fingerprint names the exact data files: cite it with your results.

    \b
    Example:
      cvforms info
    """
    from data_schema.locations import open_source

    source = open_source(catalog)
    facts = source.manifest().summary(source.location)
    text = {
        "location": facts["location"],
        "bound": f"N = 1..{facts['max_n']}",
        "rows": f"{facts['rows']:,} forms in {facts['classes']:,} classes",
        "size": f"{size_text(facts['bytes'])} in {facts['files']:,} files",
        "format version": facts["format_version"],
        "fingerprint": facts["fingerprint"],
    }
    fields = tuple(Field(k, "text" if isinstance(v, str) else "integer") for k, v in facts.items())
    emit_record(fields, facts, labelled(text), choose_format(format, output, ROW_FORMATS), output)
