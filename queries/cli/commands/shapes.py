"""The command `shapes`."""

from typing import Annotated

from typer import Argument, Option

import data_schema
import queries.shapes
from catalog.errors import InputError
from queries.cli import options
from queries.cli.arguments import Joins, Overrides
from queries.cli.commands.lookups import lookups_of
from queries.cli.destinations import note
from queries.cli.output import Listing
from queries.lookups.base import Lookups


def shapes(
    n: Annotated[
        int | None, Argument(metavar="[N]", help="The number of particles, unless --file is given.")
    ] = None,
    dim: Annotated[int, Option(metavar="D", help="The dimension of space.")] = 3,
    degree: Annotated[
        str | None,
        Option(metavar="G", help="A total degree, or several: 4, 3-5 or 3,5."),
        Joins("3,5"),
    ] = None,
    orthogonal: Annotated[
        bool, Option("--orthogonal", help="Give the canonical basis, labelled by irreps.")
    ] = False,
    bosons: Annotated[
        bool, Option("--bosons", help="Give the orthogonal shapes of bosons.")
    ] = False,
    spin: Annotated[
        str | None,
        Option(metavar="S", help="Give the orthogonal shapes of this total spin: 0, 1/2, 1."),
    ] = None,
    rim: Annotated[
        bool,
        Option("--rim", help="Give the shapes that every symmetrized derivative annihilates."),
        Overrides(("--orthogonal",)),
    ] = False,
    character: Annotated[
        bool, Option("--character", help="With --rim: give a row for each irrep of GL(D) in it.")
    ] = False,
    degrees: Annotated[
        str | None,
        Option(metavar="A,B,C", help="A degree for each axis: 4,4,3."),
    ] = None,
    file: Annotated[
        str | None,
        Option(
            "--file",
            metavar="F",
            help="Take the shapes from F, or from standard input for -: "
            "a table with a column `forms`, as `sql` or `shapes` writes it.",
        ),
        Overrides(("--dim",)),
    ] = None,
    expand: Annotated[
        bool, Option("--expand", help="Give each shape as a sum of Slater determinants.")
    ] = False,
    normalize: Annotated[
        bool, Option("--normalize", help="With --expand: scale each shape's amplitudes to norm 1.")
    ] = False,
    by_degree: Annotated[
        bool, Option("--by-degree", help="Give only the number of shapes of each degree.")
    ] = False,
    limit: Annotated[int | None, Option(metavar="L", help="Take at most L shapes.")] = None,
    offset: Annotated[
        int, Option(metavar="K", help="Skip the first K shapes.", show_default=False)
    ] = 0,
    columns: options.Columns = None,
    count: Annotated[
        bool, Option("--count", help="Print only the number of shapes."), options.ONLY_A_NUMBER
    ] = False,
    compute: Annotated[bool, Option("--compute", help="Do not look for a catalog.")] = False,
    catalog: options.Location = None,
    format: options.ExportFormat = None,
    fragment: options.Fragment = False,
    output: options.Output = None,
) -> None:
    """List the generators of fermion wave functions.

    A shape is the antisymmetrized product of D standard forms, not divided by N!. They are read
    from the catalog if it has them, and otherwise computed. Listing reaches all of N = 7, and the
    low and high degrees of N = 8; counting reaches N = 50. The formats from formula on give
    polynomials.

    --orthogonal lists another basis, to N = 14, and expands it where the degrees have at most 4,000
    determinants. --spin does so for electrons, with S_z = S. --rim goes to N = 7.

    --file takes shapes that you have chosen, with `sql` for example, to expand or export them.

    \b
    Examples:
      cvforms shapes 3 --degree 2
      cvforms shapes 3 --degree 2 --expand --normalize --format jsonl
      cvforms shapes 4 --dim 2 --output shapes.py
      cvforms shapes 7 --degrees 4,4,3 --limit 5
      cvforms shapes 20 --by-degree
      cvforms shapes 4 --orthogonal --degrees 2,1,1 --expand
      cvforms shapes 3 --spin 1/2 --degree 2 --expand
      cvforms shapes 6 --rim --character
    """
    listing = Listing(limit, offset, columns, count, format, output, fragment)
    if normalize and (listing.exported or not expand):
        raise InputError("--normalize goes with --expand, in a format of rows such as csv.")
    if by_degree and (expand or listing.exported):
        raise InputError("--by-degree gives numbers: leave out --expand and the export formats.")
    if by_degree and (limit is not None or offset or count):
        raise InputError(
            "--by-degree counts whole degrees: choose them with --degree, "
            "and leave out --limit, --offset and --count."
        )
    if file is not None:
        others = rim or character or orthogonal or bosons or by_degree
        if others or (n, degree, degrees, spin) != (None, None, None, None):
            raise InputError(
                "--file gives the shapes, with their N and d. Leave out N, --degree, --degrees, "
                "--by-degree, --orthogonal, --bosons, --spin, --rim and --character."
            )
        given_shapes = queries.shapes.given.given_shapes
        listing.emit_uncut(given_shapes(file, expand and not count, normalize, limit, offset, note))
        return
    if n is None:
        raise InputError("Give N, the number of particles, or --file: cvforms shapes 3.")
    if rim and bosons:
        raise InputError("The rim of bosons holds only the constants. Leave out --bosons or --rim.")
    if rim and spin is not None:
        raise InputError("The rim is of fermions without spin. Leave out --spin or --rim.")
    if character:
        if not rim:
            raise InputError("--character is that of the rim. Add --rim.")
        if degrees is not None or by_degree or expand or listing.exported:
            raise InputError(
                "--character gives the irreps of whole degrees: choose those with --degree, "
                "and leave out --degrees, --by-degree, --expand and the export formats."
            )
        listing.emit(queries.shapes.filters.rim_character_rows(n, dim, degree))
        return

    # The basis. All but the rim have the same counts by total degree, which reach a higher N.
    only_totals = (by_degree or count) and degrees is None
    basis: queries.shapes.filters.Basis = "default"
    if rim:
        basis = "rim"
    elif (orthogonal or bosons or spin is not None) and not only_totals:
        basis = "orthogonal"
    selection = queries.shapes.filters.select_shapes(
        basis, n, dim, degree, degrees, limit, offset, bosons, spin
    )

    # The view. Labels and expansions both carry the script that an export needs.
    if count:
        listing.emit_count(selection.size, selection.notes)
        return
    if by_degree:
        rows = selection.by_degree()
    elif basis != "default":
        rows = queries.shapes.orthogonal.shape_rows(selection, expand, normalize)
    else:
        rows = _lookups_if_built(catalog, compute).shapes(
            n,
            dim=dim,
            degree=degree,
            degrees=degrees,
            expand=expand,
            normalize=normalize,
            limit=limit,
            offset=offset,
        )
    listing.emit_uncut(rows)


def _lookups_if_built(location: str | None, compute: bool) -> Lookups:
    """Return what `lookups_of` does, but a `Computed` where there is no catalog."""
    if not compute and (folder := data_schema.empty_folder(location)):
        compute = True
        if location:
            note(f"There is no catalog at {folder}, so the shapes are computed.")
    return lookups_of(location, compute)
