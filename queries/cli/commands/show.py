"""The command `show`."""

import shutil
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from catalog.classes import Class, class_fault
from catalog.counting import overlaps
from catalog.drawing.pictures import determinant_latex, determinant_text, ribbon_latex, ribbon_svg
from catalog.errors import InputError
from catalog.forms import Form
from catalog.text.entries import shortest
from queries import answers, reading
from queries.cli import options
from queries.cli.destinations import note, printable, write
from queries.cli.inputs import form_of, forms_of, words_of
from queries.cli.output import ROW_FORMATS, Listing, choose_format, emit_record
from queries.describing import FIELDS, boxes_of, describe, description
from queries.rows import Rows

if TYPE_CHECKING:
    from queries.reading.forms import Given

_FORMATS = (*ROW_FORMATS, "latex", "svg")


def show(
    form: options.FormWords = None,
    type_: options.Type = None,
    tableau: options.Tableau = None,
    class_: options.Class = None,
    matrix: Annotated[
        bool, Option("--matrix", help="Show only the form's determinant, as text or LaTeX.")
    ] = False,
    file: options.FormFile = None,
    limit: options.Limit = None,
    offset: options.Offset = 0,
    columns: options.Columns = None,
    count: options.Count = False,
    catalog: options.Unused = None,
    format: Annotated[
        Literal[options.RowFormat, "latex", "svg"] | None,
        options.format_option("; or latex or svg."),
    ] = None,
    fragment: Annotated[bool, Option("--fragment", hidden=True)] = False,
    output: options.Output = None,
) -> None:
    """Show everything about one form, with pictures.

    A type or a tableau stands for its standard form, and a class for its sorted form. --limit,
    --offset, --columns and --count go with --file. The LaTeX is a fragment, to paste into a paper;
    a ribbon needs the package ytableau.

    \b
    Examples:
      cvforms show 57754565
      cvforms show 224455 --matrix
      cvforms show --class 44321110 --output ribbon.svg
      cvforms show --tableau 48531276 --format latex
    """
    if fragment and choose_format(format, output, _FORMATS) != "latex":
        raise InputError("--fragment goes with --format latex.")
    if matrix and (
        count
        or columns is not None
        or choose_format(format, output, _FORMATS) not in (None, "table", "latex")
    ):
        raise InputError("--matrix gives text, or LaTeX with --format latex. It has no rows.")
    if file is not None:
        if (type_, tableau, class_) != (None, None, None):
            raise InputError("--file gives forms. Leave out --type, --tableau and --class.")
        _show_each(
            forms_of(file, form), Listing(limit, offset, columns, count, format, output), matrix
        )
        return
    if limit is not None or offset or columns is not None or count:
        raise InputError("--limit, --offset, --columns and --count go with --file.")
    if sum(given is not None for given in (form or None, type_, tableau, class_)) > 1:
        raise InputError(
            "Give just one of a form, --type, --tableau and --class, in quotes if it has spaces."
        )
    form = words_of(form, type_, tableau, None)
    shown = form_of(form) if class_ is None else Form(Class(class_).sorted_form)
    if shown.is_zero and not class_fault(shown.entries):
        note(f"This is read as a form. For the class, use --class {shortest(shown.entries)}.")

    chosen = choose_format(format, output, _FORMATS)
    if matrix or chosen in ("latex", "svg"):
        write([_page(shown, chosen, output, matrix)], output)
    else:
        emit_record(FIELDS, describe(shown), _page(shown, None, output), chosen, output)


def _show_each(forms: Iterable["Given"], listing: Listing, matrix: bool) -> None:
    def record(form: Form) -> Rows:
        return Rows(FIELDS, lambda: iter([describe(form)]), 1)

    def kept() -> Iterator["Given"]:
        return (
            given for given, _, _ in overlaps(forms, lambda _: 1, listing.offset, listing.limit)
        )

    def pages() -> Iterator[str]:
        for number, (place, form) in enumerate(kept()):
            with reading.records.errors_at(place):
                page = f"% {form}\n" if chosen == "latex" else ""
                page += _page(form, chosen, listing.output, matrix)
            yield f"\n{page}" if number else page

    chosen = None if listing.count else choose_format(listing.format, listing.output, _FORMATS)
    if chosen == "svg" and listing.columns is not None:
        raise InputError("A drawing has no columns. Leave --columns out.")
    if chosen == "svg" and len(list(islice(kept(), 2))) != 1:
        raise InputError("An SVG file draws one form. Give one, or use --format latex for many.")
    if chosen in (None, "table", "latex", "svg") and listing.columns is None and not listing.count:
        write(pages(), listing.output, promptly=True)
    else:
        listing.emit(answers.many_forms.of_each(forms, record, note))


def _page(form: Form, format_name: str | None, output: str | None, matrix: bool = False) -> str:
    """Return a form's determinant, its ribbon in LaTeX or SVG, or else its description."""
    if matrix and format_name == "latex":
        return determinant_latex(form.entries)
    if matrix:
        return printable(determinant_text(form.entries), output)
    if format_name not in ("latex", "svg"):
        return printable(description(form, shutil.get_terminal_size().columns), output)
    if boxes := boxes_of(form):
        return ribbon_latex(boxes) if format_name == "latex" else ribbon_svg(boxes)
    cure = f"Its smoothed form {form.smoothed} has one." if form.smoothed else ""
    raise InputError(f"{form} is {form.kind}, so it has no ribbon to draw. {cure}".strip())
