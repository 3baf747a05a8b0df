"""The shapes of a user's file as rows: listed, expanded, and as a script."""

from collections.abc import Callable, Iterator

from catalog.counting import top_degree
from catalog.errors import InputError
from catalog.shapes.blocks import Shape
from catalog.text.entries import brackets
from data_schema.contents import Row
from data_schema.tables import SHAPES
from queries.reading.shapes import read_shapes
from queries.reading.tables import source_name
from queries.rows import Rows, offset_notes
from queries.rows.fields import fields_of
from queries.rows.scripts import Script
from queries.shapes.default import expanded, script_of

MAX_GIVEN_SHAPES = 1_000_000


def given_shapes(
    source: str,
    expand: bool,
    normalize: bool,
    limit: int | None,
    offset: int,
    say: Callable[[str], None],
) -> Rows:
    """Return the shapes of a file, which is checked whole first, in the rows of the default basis.

    `say` is told once of each product that an expansion or an export finds to be zero.
    """
    shapes: list[Shape] = []
    places: dict[Shape, str] = {}
    total = 0
    for total, (place, shape) in enumerate(read_shapes(source), 1):
        if total > offset and len(shapes) != limit:
            shapes.append(shape)
            places.setdefault(shape, place)
        if len(shapes) > MAX_GIVEN_SHAPES:
            raise InputError(
                f"{source_name(source)} is over the limit of {MAX_GIVEN_SHAPES:,} shapes. "
                "Take fewer at a time, with --limit and --offset."
            )

    def rows() -> Iterator[Row]:
        for shape in shapes:
            degrees = tuple(sum(form) - top_degree(len(form)) for form in shape)
            yield {"degree": sum(degrees), "degrees": degrees, "forms": shape}

    def on_zero(shape: Shape) -> None:
        if place := places.pop(shape, None):
            say(f"{place}: {' '.join(map(brackets, shape))} antisymmetrizes to zero.")

    def script() -> Script:
        if not shapes:
            raise InputError(f"There is nothing to export. {' '.join(notes)}".strip())
        return script_of(listed, len(shapes[0][0]), len(shapes[0]), on_zero)

    notes = offset_notes(total, offset, "shapes")
    if total == 0:
        notes = (f"There are no shapes in {source_name(source)}.",)
    listed = Rows(fields_of(SHAPES.stored(), 1), rows, len(shapes), notes, script=script)
    return expanded(listed, normalize, on_zero) if expand else listed
