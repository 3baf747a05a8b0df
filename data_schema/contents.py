"""The rows of the small tables as Python values."""

from collections.abc import Iterable, Iterator
from typing import Any

import catalog
from catalog import symmetry
from catalog.classes import Class
from catalog.counting import class_count, mahonian_numbers

Row = dict[str, Any]


def degree_rows(n: int) -> Iterator[Row]:
    """Yield the rows of `degrees` for one N."""
    for degree, forms in enumerate(mahonian_numbers(n)):
        yield {"n": n, "degree": degree, "class_count": class_count(n, degree), "form_count": forms}


def class_row(class_: Class) -> Row:
    """Return a class's row of `classes`."""
    return {
        "n": class_.n,
        "degree": class_.degree,
        "class": class_.entries,
        "form_count": class_.form_count,
        "leading_row_block": str(class_.leading_row_block),
        "sorted_form": class_.sorted_form,
        "row_block_count": class_.row_block_count,
        "complement_class": class_.complement.entries,
    }


def ribbon_row(class_: Class) -> Row:
    """Return a class's row of `ribbons`."""
    ribbon = catalog.Ribbon.from_class(class_)
    return {
        "n": class_.n,
        "degree": class_.degree,
        "class": class_.entries,
        "height": ribbon.height,
        "width": ribbon.width,
        "composition": ribbon.composition,
        "descents": ribbon.descents,
        "outer_shape": ribbon.outer_shape,
        "inner_shape": ribbon.inner_shape,
        "excess_partition": ribbon.excess_partition,
    }


def irrep_rows(classes: Iterable[Class]) -> Iterator[Row]:
    """Yield the rows of `irreps` for some classes of one N."""
    for class_, found in symmetry.multiplicities.multiplicities(classes):
        n, degree, entries = class_.n, class_.degree, class_.entries
        for irrep, multiplicity in found:
            yield {
                "n": n,
                "degree": degree,
                "class": entries,
                "irrep": irrep,
                "multiplicity": multiplicity,
                "dimension": symmetry.irreps.dimension(irrep),
            }
