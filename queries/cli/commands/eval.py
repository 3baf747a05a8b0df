"""The command `eval`."""

from functools import partial
from typing import Annotated

from typer import Option

from catalog.errors import InputError
from catalog.text.grammar.points import parse_values
from queries.cli import options
from queries.cli.destinations import write
from queries.cli.form_work import worked_out
from queries.cli.inputs import form_of
from queries.cli.listing import Listing


def eval_(
    at: Annotated[str, Option(metavar="X1,X2,...", help="Integers, fractions or decimals.")],
    form: options.FormWords = None,
    file: options.FormFile = None,
    limit: options.Limit = None,
    offset: options.Offset = 0,
    columns: options.Columns = None,
    count: options.Count = False,
    catalog: options.Unused = None,
    format: options.Format = None,
    output: options.Output = None,
) -> None:
    """Print the exact value of a form at a point.

    With any option but --at, the answer is rows of `input` and `value`.

    \b
    Example:
      cvforms eval 3221 --at 0,1/2,3,-1
    """
    from queries.answers.expansions import value_at, value_text

    listing = Listing(limit, offset, columns, count, format, output)
    if len(form or []) > 1 and len(parse_values(at)) == 1:
        raise InputError("--at got one value. Join the values with commas alone, or quote them.")
    if file is None and format is None and output is None and listing.is_plain:
        write([f"{value_text(form_of(form), at)}\n"], None)
        return
    from queries.answers.many_forms import with_input

    work = partial(value_at, point=parse_values(at))
    rows = worked_out(work, form, file)
    listing.emit(with_input(form_of(form), rows) if file is None else rows)
