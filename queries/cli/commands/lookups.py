"""The commands that look up degrees, classes and forms."""

import sys
from itertools import chain
from typing import Annotated

from typer import Option

import data_schema
import queries
from catalog import drawing
from catalog.counting import MAX_COMPUTED_N
from catalog.errors import InputError
from catalog.ribbons import Ribbon
from catalog.text.entries import parens
from catalog.text.words import plural
from data_schema.contents import Row
from data_schema.errors import CatalogError
from queries.cli import options
from queries.cli.destinations import note, printable, write
from queries.cli.output import Listing, choose_format
from queries.lookups.base import Lookups
from queries.output.formats import PICTURE_FORMATS
from queries.output.terminal import first_rows
from queries.rows import Rows

Height = Annotated[int | None, Option(metavar="H", help="The ribbon's number of rows.")]


def degrees(
    n: options.N,
    limit: options.Limit = None,
    offset: options.Offset = 0,
    columns: options.Columns = None,
    count: options.Count = False,
    compute: options.Compute = False,
    catalog: options.Location = None,
    format: options.Format = None,
    output: options.Output = None,
) -> None:
    """List the Mahonian numbers, with class counts.

    \b
    Example:
      cvforms degrees 4
    """
    listing = Listing(limit, offset, columns, count, format, output)
    listing.emit(lookups_of(catalog, compute).degrees(n))


def classes(
    n: options.OptionalN = None,
    degree: options.Degree = None,
    height: Height = None,
    class_: options.Class = None,
    draw: Annotated[bool, Option("--draw", help="Draw each ribbon in boxes.")] = False,
    limit: options.Limit = None,
    offset: options.Offset = 0,
    columns: options.Columns = None,
    count: options.Count = False,
    compute: options.Compute = False,
    catalog: options.Location = None,
    format: options.Format = None,
    output: options.Output = None,
) -> None:
    """List classes with their ribbons.

    \b
    Examples:
      cvforms classes 8 --degree 16
      cvforms classes 8 --degree 16 --height 4 --draw
      cvforms classes --class '(44222)/(3111)'
      cvforms classes 30 --degree 200 --count --compute
    """
    if draw and columns is not None:
        raise InputError("--draw gives pictures, so it does not go with --columns.")
    listing = Listing(limit, offset, columns, count, format, output)
    rows = lookups_of(catalog, compute).classes(
        n, degree=degree, height=height, class_=class_, columns=columns
    )
    if draw and not count:
        _emit_ribbons(listing.cut(rows), format, output, limit)
    else:
        listing.emit(rows)


def forms(
    n: options.OptionalN = None,
    degree: options.Degree = None,
    class_: options.Class = None,
    type_: options.Type = None,
    tableau: Annotated[
        str | None, Option(metavar="T", help="A tableau: 48531276 or 6/127/3/5/48.")
    ] = None,
    height: Height = None,
    reading: Annotated[
        str | None,
        Option(
            metavar="PERM",
            help="Read the boxes that hold PERM(1), PERM(2), ... Default: N, ..., 1. "
            "The type is read in that order too. Rows keep their order and position.",
        ),
    ] = None,
    limit: options.Limit = None,
    offset: options.Offset = 0,
    columns: options.Columns = None,
    count: options.Count = False,
    compute: options.Compute = False,
    catalog: options.Location = None,
    format: options.ExportFormat = None,
    fragment: options.Fragment = False,
    output: options.Output = None,
) -> None:
    """List standard forms, by degree, height, class, type or tableau.

    \b
    Examples:
      cvforms forms 8 --degree 16 --class 44321110
      cvforms forms --type 41034211 --format json
      cvforms forms 4 --degree 3-5 --reading 1234 --output basis.csv
      cvforms forms 20 --height 5 --count --compute
      cvforms forms 20 --degree 95 --offset 1000000000000 --limit 3 --compute
    """
    listing = Listing(limit, offset, columns, count, format, output, fragment)
    rows = lookups_of(catalog, compute).forms(
        n,
        degree=degree,
        class_=class_,
        type=type_,
        tableau=tableau,
        height=height,
        reading=reading,
        columns=columns,
    )
    listing.emit(rows)


def random(
    n: options.OptionalN = None,
    degree: options.Degree = None,
    class_: options.Class = None,
    limit: Annotated[int, Option(metavar="L", help="Draw L forms, independently.")] = 1,
    seed: Annotated[
        int | None, Option(metavar="S", help="The same S gives the same draws.")
    ] = None,
    offset: options.Offset = 0,
    columns: options.Columns = None,
    count: options.Count = False,
    catalog: options.Unused = None,
    format: options.Format = None,
    output: options.Output = None,
) -> None:
    """Draw standard forms uniformly, for N <= 50.

    \b
    Example:
      cvforms random 40 --degree 333 --seed 1 --format jsonl
    """
    listing = Listing(limit, offset, columns, count, format, output)
    rows = queries.Computed().random(
        n, degree=degree, class_=class_, limit=limit, offset=offset, seed=seed, columns=columns
    )
    listing.emit_uncut(rows)


def plot(
    n: options.N,
    output: Annotated[
        str, Option("--output", "-o", metavar="FILE", help="A .svg, .png or .pdf file; - for SVG.")
    ],
    compute: Annotated[bool, Option("--compute", hidden=True)] = True,
    catalog: options.Unused = None,
) -> None:
    """Draw the Mahonian numbers, refined by class.

    The bars are stacked by class and coloured by ribbon height. It needs no catalog, and the limit
    is N = 16. PNG and PDF need the extra `plot`.

    \b
    Example:
      cvforms plot 8 --output mahonian.svg
    """
    write([queries.plot(n, choose_format(None, output, PICTURE_FORMATS) or "svg")], output)


def _emit_ribbons(rows: Rows, format: str | None, output: str | None, limit: int | None) -> None:
    """Put out rows of `classes` as their ribbons, each under a caption."""
    chosen = choose_format(format, output, ["table"])
    if chosen not in (None, "table"):
        raise InputError(f"--draw gives text, so it does not go with --format {chosen}.")

    def picture(row: Row) -> str:
        forms = plural(row["form_count"], "form")
        caption = f"class {parens(row['class'])}, degree {row['degree']}, {forms}"
        ribbon = drawing.pictures.ribbon_text(dict.fromkeys(Ribbon(row["composition"]).boxes, ""))
        text = f"{caption}\nleading row-block {row['leading_row_block']}\n{ribbon}\n"
        return printable(text, output)

    if chosen is None and sys.stdout.isatty():
        shown, total = first_rows(rows, limit)
        write(chain(map(picture, shown), [f"{total}\n"]), output)
    else:
        write(map(picture, rows), output)
    note(*rows.notes)


def lookups_of(location: str | None, compute: bool, reach: int = MAX_COMPUTED_N) -> Lookups:
    """Return the catalog, or with --compute a `Computed`, which serves to N = `reach`."""
    if compute:
        return queries.Computed()
    try:
        return queries.open_catalog(location)
    except CatalogError as error:
        if data_schema.empty_folder(location) is None:
            raise
        raise CatalogError(
            f"{error}\nOr add --compute, which needs none up to N = {reach}."
        ) from None
