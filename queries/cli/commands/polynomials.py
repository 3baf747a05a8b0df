"""The commands that work on a form or a polynomial."""

import re
from functools import partial
from typing import Annotated

from typer import Argument, Option

import queries
from catalog.errors import InputError
from catalog.straightening import combination_of
from catalog.text import grammar
from queries import answers
from queries.answers import expansions
from queries.cli import options
from queries.cli.destinations import refuse_own_input, write
from queries.cli.inputs import form_of, words_of, worked_out
from queries.cli.output import EXPORTS, ROW_FORMATS, Listing, choose_format


def expand(
    form: options.FormWords = None,
    type_: options.Type = None,
    tableau: options.Tableau = None,
    as_: Annotated[
        expansions.Terms,
        Option("--as", metavar="TERMS", help="monomials, row-blocks, shuffles, schur or hermite."),
    ] = "monomials",
    normalize: Annotated[
        bool, Option("--normalize", help="With --as hermite: scale to norm 1.")
    ] = False,
    file: options.FormFile = None,
    limit: options.Limit = None,
    offset: options.Offset = 0,
    columns: options.Columns = None,
    count: options.Count = False,
    catalog: options.Unused = None,
    format: options.ExportFormat = None,
    fragment: options.Fragment = False,
    output: options.Output = None,
) -> None:
    """Expand any form exactly.

    The limits are 50 million monomials and 1 million row-blocks.

    \b
    Examples:
      cvforms expand 224455 --as row-blocks --format formula
      cvforms expand 3221 --as hermite --normalize
      cvforms expand 57754565 --output form.sage
    """
    listing = Listing(limit, offset, columns, count, format, output, fragment)
    if normalize and as_ != "hermite":
        raise InputError("--normalize goes with --as hermite.")
    form = words_of(form, type_, tableau, file)
    listing.emit(worked_out(expansions.expansion(as_, normalize, listing.as_formula), form, file))


def eval_(
    at: Annotated[str, Option(metavar="X1,X2,...", help="Integers, fractions or decimals.")],
    form: options.FormWords = None,
    type_: options.Type = None,
    tableau: options.Tableau = None,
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
    listing = Listing(limit, offset, columns, count, format, output)
    form = words_of(form, type_, tableau, file)
    if len(form or []) > 1 and len(grammar.numbers.parse_values(at)) == 1:
        raise InputError("--at got one value. Join the values with commas alone, or quote them.")
    if file is None and format is None and output is None and listing.is_plain:
        write([f"{expansions.value_text(form_of(form), at)}\n"], None)
        return
    point = grammar.numbers.parse_values(at)
    work = partial(expansions.value_at, point=point, with_input=file is None)
    listing.emit(worked_out(work, form, file))


def straighten(
    form: options.FormWords = None,
    type_: options.Type = None,
    tableau: options.Tableau = None,
    file: options.FormFile = None,
    limit: options.Limit = None,
    offset: options.Offset = 0,
    columns: options.Columns = None,
    count: options.Count = False,
    catalog: options.Unused = None,
    format: options.ExportFormat = None,
    fragment: options.Fragment = False,
    output: options.Output = None,
) -> None:
    """Write a form, or a sum, in the standard basis.

    The coefficients of a form are integers. Any form up to N = 11 is taken, and a larger one if
    its cost is within a budget. In a linear combination, put each form in square brackets.

    \b
    Examples:
      cvforms straighten 2233
      cvforms straighten '[1 2 2] + [2 1 2] + [2 2 1]' --format formula
    """
    listing = Listing(limit, offset, columns, count, format, output, fragment)
    form = words_of(form, type_, tableau, file)
    if file is None and (terms := combination_of(" ".join(form or []))):
        listing.emit(expansions.straightened(terms, noted=not listing.as_formula))
    else:
        listing.emit(worked_out(expansions.straightened, form, file))


def decompose(
    polynomial: Annotated[
        str | None, Argument(metavar="[POLYNOMIAL]", help="In quotes: 't1^2*t2 - [2 2 1]/2'.")
    ] = None,
    n: Annotated[
        int | None,
        Option("--n", metavar="N", help="The number of variables. Default: the highest number."),
    ] = None,
    file: Annotated[
        str | None,
        Option(
            "--file",
            metavar="F",
            help="Read it from F, or from standard input for -: text, or what `expand` writes.",
        ),
    ] = None,
    state: Annotated[
        str | None,
        Option("--state", metavar="F", help="Write the wave function of a state file in shapes."),
    ] = None,
    bosons: Annotated[
        bool, Option("--bosons", help="With --state: the particles are bosons.")
    ] = False,
    limit: options.Limit = None,
    offset: options.Offset = 0,
    columns: options.Columns = None,
    count: options.Count = False,
    catalog: options.Unused = None,
    format: options.ExportFormat = None,
    fragment: options.Fragment = False,
    output: options.Output = None,
) -> None:
    """Write a polynomial in forms, or a wave function in shapes.

    Each row is a coefficient, times powers of the elementary symmetric polynomials e1 ... eN (the
    bosons), times a standard form. A note says whether the polynomial is harmonic.

    With --state each axis has its bosons, and the form gives way to a shape of `shapes
    --orthogonal`. That has no export formats. See `weights --help` for the file.

    \b
    Examples:
      cvforms decompose 't1^2' --n 3
      cvforms decompose '[2 2 3 3]*t1' --format sympy
    """
    if [polynomial, file, state].count(None) != 2:
        raise InputError(
            "Give a polynomial, --file or --state, and just one: cvforms decompose 't1^2*t2'."
        )
    if polynomial is not None and re.search(r"\.(csv|jsonl?|parquet|xlsx|txt)$", polynomial):
        raise InputError(
            "Give a file with --file for a polynomial, or --state for a wave function."
        )
    refuse_own_input(file or state, output)
    listing = Listing(limit, offset, columns, count, format, output, fragment)
    if not count:  # a wrong name is refused before the work
        choose_format(format, output, ROW_FORMATS + EXPORTS)
    if state is None:
        if bosons:
            raise InputError("--bosons goes with --state. A polynomial has no statistics.")
        listing.emit(answers.decompositions.decomposition_rows(polynomial, file, n))
    elif listing.exported:
        raise InputError("--state gives rows. `shapes --orthogonal` exports the shapes in them.")
    else:
        wave = queries.State.read(state, bosons=bosons)
        if n not in (None, wave.n):
            raise InputError(f"The state has N = {wave.n}, and not {n}. Leave --n out.")
        listing.emit(queries.decompose_state(wave))
