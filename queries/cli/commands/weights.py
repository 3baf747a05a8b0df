"""The command `weights`."""

import shutil
import sys
from typing import Annotated, Literal

from typer import Argument, Option

import queries
from catalog.errors import InputError
from queries.cli import options
from queries.cli.destinations import note, printable, refuse_own_input, write
from queries.cli.output import ROW_FORMATS, Listing, choose_format
from queries.output.formats import PICTURE_FORMATS
from queries.plotting import picture
from queries.waves.bars import bar_chart, bar_table


def weights(
    file: Annotated[
        str | None, Argument(metavar="[FILE]", help="A state file, or - for standard input.")
    ] = None,
    state: Annotated[
        str | None, Option("--state", metavar="F", help="The state file, named as for `decompose`.")
    ] = None,
    bosons: Annotated[bool, Option("--bosons", help="The particles are bosons.")] = False,
    limit: options.Limit = None,
    offset: options.Offset = 0,
    columns: options.Columns = None,
    count: options.Count = False,
    catalog: options.Unused = None,
    format: Annotated[
        Literal[options.RowFormat, "bars", "svg", "png", "pdf"] | None,
        options.format_option(
            "; or a chart: bars, as a terminal gets, svg, or with --output, png or pdf."
        ),
    ] = None,
    output: options.Output = None,
) -> None:
    """Give a wave function's weight in each block.

    A state file has a row for each Slater determinant, with `orbitals`, as in (0 0 0) (1 1 0), and
    `amplitude` or `coefficient`. With spin it has `up` and `down` in place of `orbitals`. A block
    is an irrep for each axis, and any total spin. The state is normalized first.

    \b
    Examples:
      cvforms shapes 3 --degree 4 --limit 1 --expand --output state.csv
      cvforms weights state.csv
      cvforms weights state.csv --output weights.svg
    """
    listing = Listing(limit, offset, columns, count, format, output)
    source = state if file is None else file
    if source is None or None not in (file, state):
        raise InputError("Give one state file, as FILE or with --state: cvforms weights state.csv.")
    chosen = None if count else choose_format(format, output, ROW_FORMATS + PICTURE_FORMATS)
    if chosen in ("bars", *PICTURE_FORMATS) and columns is not None:
        raise InputError("A chart has no columns. Leave --columns out.")
    refuse_own_input(source, output)
    rows = listing.cut(queries.weights(queries.State.read(source, bosons=bosons)))
    width = shutil.get_terminal_size().columns
    if chosen is None and not count and columns is None and sys.stdout.isatty():
        chosen = "bars" if max(map(len, bar_table(rows, width).split("\n"))) <= width else None
    if chosen not in ("bars", *PICTURE_FORMATS):
        listing.emit_uncut(rows)
        return
    if chosen == "bars":
        write([printable(bar_table(rows, width), output)], output)
    else:
        write([picture(bar_chart(rows), str(chosen))], output)
    note(*rows.notes)
