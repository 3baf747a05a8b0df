"""The command `irreps`."""

from typing import Annotated

from typer import Option

from catalog.errors import InputError
from catalog.symmetry.multiplicities import MAX_CLASS_IRREPS_N
from queries import answers
from queries.cli import options
from queries.cli.commands.lookups import lookups_of
from queries.cli.output import Listing


def irreps(
    n: options.OptionalN = None,
    degree: options.Degree = None,
    class_: options.Class = None,
    irrep: Annotated[
        str | None, Option(metavar="P", help="A partition of N: 3,1,1. N alone is the trivial one.")
    ] = None,
    by_degree: Annotated[
        bool, Option("--by-degree", help="Add up the classes of each degree. It needs no catalog.")
    ] = False,
    basis: Annotated[
        bool,
        Option("--basis", help="Give each copy of one irrep in one degree, in standard forms."),
    ] = False,
    limit: options.Limit = None,
    offset: options.Offset = 0,
    columns: options.Columns = None,
    count: options.Count = False,
    compute: Annotated[
        bool, Option("--compute", help="Compute the rows with no catalog, for N <= 30.")
    ] = False,
    catalog: options.Location = None,
    format: options.ExportFormat = None,
    fragment: options.Fragment = False,
    output: options.Output = None,
) -> None:
    """List the irreps of S_N in each class.

    --by-degree reaches N = 30, or N = 50 with one --irrep. --basis reaches N = 8, and only it has
    the formats from formula on.

    \b
    Examples:
      cvforms irreps --class 44321110
      cvforms irreps 50 --by-degree --irrep 48,2 --degree 10-12
      cvforms irreps 4 --irrep 2,2 --degree 2 --basis
    """
    listing = Listing(limit, offset, columns, count, format, output, fragment)
    if basis and (by_degree or class_ is not None):
        raise InputError("--basis gives whole copies: leave out --by-degree and --class.")
    if listing.exported and not basis:
        raise InputError("Only --basis gives polynomials. Add it, or choose a format such as csv.")
    if basis:
        rows = answers.irrep_bases.basis_rows(n, degree, irrep)
    elif by_degree:
        if class_ is not None or n is None:
            raise InputError("--by-degree adds up the classes: give N, and leave out --class.")
        rows = lookups_of(catalog, True).irreps_by_degree(n, degree=degree, irrep=irrep)
    else:
        rows = lookups_of(catalog, compute, MAX_CLASS_IRREPS_N).irreps(
            n, degree=degree, class_=class_, irrep=irrep
        )
    listing.emit(rows)
