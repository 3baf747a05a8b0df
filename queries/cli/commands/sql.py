"""The command `sql`."""

import re
import sys
from typing import Annotated

from typer import Argument, Option, confirm

from catalog.errors import InputError
from data_schema.runtime.paths import user_path
from data_schema.runtime.units import size_text
from queries.cli import options
from queries.cli.destinations import note, refuse_own_input
from queries.cli.output import Listing
from queries.files import FETCH_LIMIT, open_files
from queries.reading.text import decode_text


def sql(
    query: Annotated[
        str | None, Argument(metavar="[QUERY]", help="One query, or - for standard input.")
    ] = None,
    file: Annotated[
        str | None, Option("--file", metavar="F", help="Read the query from F.")
    ] = None,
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
    """Run read-only SQL over the catalog's views.

    The views are degrees, classes, ribbons, forms, tableaux, irreps and, if built, shapes. Every
    file that the query reads is hashed first, so a filter on n and degree saves time.

    \b
    Examples:
      cvforms sql "SELECT class, form_count FROM classes WHERE n = 8 AND degree = 16"
      cvforms sql "DESCRIBE forms"
    """
    from queries.sql.query import Query

    def consent(size: int) -> None:
        amount = f"This query needs {size_text(size)} that is not in the cache."
        if size > FETCH_LIMIT and not yes:
            asked = sys.stdin.isatty() and sys.stderr.isatty()
            if not (asked and confirm(f"{amount} Fetch it?", err=True)):
                raise InputError(f"{amount} Narrow it by n and degree, or add --yes.")
        elif size:
            note(f"Fetching {size_text(size)}.")

    listing = Listing(limit, offset, columns, count, format, output)
    refuse_own_input(file, output)
    text = _query_text(query, file)
    listing.emit(Query(open_files(catalog, consent), text, unchecked=unchecked).rows())


def _query_text(query: str | None, file: str | None) -> str:
    if (query is None) == (file is None):
        raise InputError('Give a query or --file, one of the two: cvforms sql "FROM degrees".')
    if "-" in (query, file):
        return decode_text(sys.stdin.buffer.read())
    if file is None:
        if re.fullmatch(r"\S+\.sql", str(query)):
            raise InputError(f"That looks like a file. Use --file {query}.")
        return decode_text(str(query).encode(errors="surrogateescape"))
    try:
        return decode_text(user_path(file).read_bytes())
    except OSError as error:
        raise InputError(f"Cannot read {file}: {error.strerror}. Check --file.") from error
