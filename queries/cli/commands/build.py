"""The command `build`."""

from typing import Annotated, Any

from typer import Argument, Option

from catalog.errors import InputError
from queries.cli import options
from queries.cli.destinations import write
from queries.cli.reports import say_report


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
    import logging

    import builder
    from data_schema.stores.locations import open_source

    # Dask logs a traceback for each failure that our own message goes on to name.
    for part in ("client", "utils", "batched"):
        logging.getLogger(f"distributed.{part}").disabled = True
    if max_n is None:
        if not upgrade:
            raise InputError("Give the bound MAX_N: for example, cvforms build 9.")
        max_n = open_source(catalog).manifest().max_n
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
        say_report(
            builder.build(max_n, catalog, jobs=jobs, scheduler=scheduler, progress=True, **wanted)
        )
