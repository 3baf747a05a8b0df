"""The command `sql`."""

import re
import sys
from typing import Annotated

from typer import Argument, Option, confirm

import queries.sql
from catalog.errors import InputError
from data_schema.runtime.units import size_text
from queries.cli import options
from queries.cli.destinations import note
from queries.cli.output import Listing
from queries.reading.text import decode_text


def sql(
    query: Annotated[
        str | None, Argument(metavar="[QUERY]", help="SQL, or - for standard input.")
    ] = None,
    file: Annotated[str | None, Option("--file", metavar="F", help="Read the SQL from F.")] = None,
    yes: Annotated[
        bool, Option("--yes", "-y", help="From a URL, fetch over 100 MB without asking.")
    ] = False,
    unchecked: Annotated[
        bool, Option("--unchecked", help="Do not hash the files that the query reads.")
    ] = False,
    limit: options.Limit = None,
    offset: options.Offset = 0,
    columns: options.Columns = None,
    count: options.Count = False,
    catalog: options.Location = None,
    format: options.Format = None,
    output: options.Output = None,
) -> None:
    """Run read-only SQL over the catalog's views, or open a prompt.

    The views are degrees, classes, ribbons, forms, tableaux, irreps and, if built, shapes. Every
    file that the query reads is hashed first, so a filter on n and degree saves time. A script may
    define macros, views, tables and variables of its own, which last until the command ends.

    \b
    Examples:
      cvforms sql
      cvforms sql "SELECT class, form_count FROM classes WHERE n = 8 AND degree = 16"
      cvforms sql ".schema forms"
    """
    from queries.cli.shell import Shell
    from queries.files import FETCH_LIMIT, open_files

    def consent(size: int) -> None:
        amount = f"This query needs {size_text(size)} that is not in the cache."
        if size > FETCH_LIMIT and not yes:
            asked = sys.stdin.isatty() and sys.stderr.isatty()
            if not (asked and confirm(f"{amount} Fetch it?", err=True)):
                raise InputError(f"{amount} Narrow it by n and degree, or add --yes.")
        elif size:
            note(f"Fetching {size_text(size)}.")

    at_prompt = query is None and file is None and sys.stdin.isatty()
    listing = Listing(limit, offset, columns, count, format, output, at_prompt=at_prompt)
    if at_prompt and (output or not listing.is_plain):
        raise InputError(
            "At the prompt, write LIMIT or count(*) in the SQL, and save with .once FILE. "
            'Or give the query here: cvforms sql "FROM degrees".'
        )
    script = None if at_prompt else _script(query, file)
    session = queries.sql.session.Session(open_files(catalog, consent), unchecked=unchecked)
    shell = Shell(session, listing)
    if script is None:
        from queries.cli.prompt import run_prompt

        run_prompt(shell)
    else:
        shell.run(script, None if file == "-" else file)


def _script(query: str | None, file: str | None) -> str:
    """Return the SQL on the command line, in a file, or else on standard input."""
    if query is not None and file is not None:
        raise InputError('Give a query or --file, one of the two: cvforms sql "FROM degrees".')
    if file not in (None, "-"):
        return queries.sql.statements.read_script(str(file))
    if query in (None, "-"):
        return decode_text(sys.stdin.buffer.read())
    if re.fullmatch(r"\S+\.sql", str(query)):
        raise InputError(f"That looks like a file. Use --file {query}.")
    return decode_text(str(query).encode(errors="surrogateescape"))
