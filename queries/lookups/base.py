"""The lookups. Their arguments, order and columns are the same whatever supplies the rows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from catalog.classes import Class
from catalog.counting import checked_n, top_degree
from catalog.permutations import permutation_sign
from catalog.polynomials import variable_names
from catalog.tableaux import fill_boxes, read_boxes
from catalog.text.entries import Entries, Spelling
from catalog.text.numerals import Degrees
from data_schema.contents import Row
from data_schema.tables import CLASS, CLASSES, DEGREES, FORMS, IRREPS, RIBBONS
from queries.lookups.filters import FormSelection, Group, select_classes, select_forms
from queries.rows import Rows, cut
from queries.rows.columns import Columns, wanted_names, with_columns
from queries.rows.fields import Field, fields_of
from queries.rows.selection import Selection

if TYPE_CHECKING:
    from queries.lookups.irreps import IrrepFilters
    from queries.rows.scripts import Script
    from queries.rows.slabs import Slab
    from queries.shapes.default import ShapeReader

Names = tuple[str, ...]

CLASS_COLUMNS = CLASSES.columns + tuple(c for c in RIBBONS.columns if c not in CLASSES.columns)
_GREATEST_N_COUNTED_AT_ONCE = 13
FORM_HEADING = ("n", "degree", "class", "leading_row_block")


class Lookups(ABC):
    """What `Catalog` and `Computed` share."""

    # Fewer forms than this are put out before the libraries for slabs would have loaded.
    _ROWS_WORTH_ARRAYS: int

    def degrees(
        self, n: int, *, limit: int | None = None, offset: int = 0, columns: Columns | None = None
    ) -> Rows:
        """Return each degree's number of classes and of standard forms (the Mahonian number).

        Args:
            n: The number of variables.
            limit: The most rows to give.
            offset: The number of rows to skip.
            columns: The columns to give, as a list or as text such as "a,b". By default all.

        Raises:
            InputError: N is not from 1 to 50.
            CatalogError: The catalog stops below this N, or a file is damaged.

        >>> from cvforms import Computed
        >>> [row["form_count"] for row in Computed().degrees(4)]
        [1, 3, 5, 6, 5, 3, 1]
        """
        n = checked_n(n)
        self._require(n)
        rows = Rows(fields_of(DEGREES.columns, n), lambda: self._degree_rows(n), top_degree(n) + 1)
        return with_columns(cut(rows, offset, limit), columns)

    def classes(
        self,
        n: int | None = None,
        *,
        degree: Degrees | None = None,
        height: int | None = None,
        class_: Spelling | None = None,
        limit: int | None = None,
        offset: int = 0,
        columns: Columns | None = None,
    ) -> Rows:
        """Return classes with their ribbons, by degree and then descending.

        Args:
            n: The number of variables. It may be None when a class shows it.
            degree: A degree, a list or range of them, or text such as "3-5" or "1,5".
            height: The number of rows of the ribbon.
            class_: A class, in any spelling.
            limit: The most rows to give.
            offset: The number of rows to skip.
            columns: The columns to give, as a list or as text such as "a,b". By default all.

        Raises:
            InputError: An argument is malformed, two contradict each other, or N is over 50.
            CatalogError: The catalog stops below this N, or a file is damaged.

        >>> from cvforms import Computed
        >>> [(row["class"], row["form_count"]) for row in Computed().classes(4, degree=3)]
        [((2, 1, 0, 0), 3), ((1, 1, 1, 0), 3)]
        """
        chosen = select_classes(n, degree, height, class_).narrow(offset, limit)
        self._require(chosen.n)
        names = wanted_names(fields_of(CLASS_COLUMNS, chosen.n), columns)
        return with_columns(self._selected_classes(chosen, names), names)

    def _selected_classes(self, chosen: Selection[Group], names: Names) -> Rows:
        """Return a row for each selected class. Columns not in `names` may be missing."""
        return Rows(
            fields_of(CLASS_COLUMNS, chosen.n),
            lambda: self._class_rows(chosen, names),
            chosen.size,
            chosen.notes,
            heading=("n", "degree"),
            _jump=lambda *part: self._selected_classes(chosen.narrow(*part), names),
        )

    def forms(
        self,
        n: int | None = None,
        *,
        degree: Degrees | None = None,
        class_: Spelling | None = None,
        type: Spelling | None = None,
        tableau: Spelling | None = None,
        height: int | None = None,
        reading: Spelling | None = None,
        limit: int | None = None,
        offset: int = 0,
        columns: Columns | None = None,
    ) -> Rows:
        """Return standard forms, by degree, then class descending, then form ascending.

        Args:
            n: The number of variables. It may be left out when a class, type or tableau shows it.
            degree: A degree, a list or range of them, or text such as "3-5" or "1,5".
            class_: A class, in any spelling.
            type: A type, in any spelling. At most one form has it.
            tableau: A tableau, in any spelling. One form has it.
            height: The number of rows of the ribbon.
            reading: The order in which a tableau's boxes are read; by default N, ..., 1. Each
                tableau keeps its place and its position, and its sign is still that of t^type.
            limit: The most rows to give.
            offset: The number of rows to skip.
            columns: The columns to give, as a list or as text such as "a,b". By default all.

        Raises:
            InputError: An argument is malformed, two contradict each other, or N is over 50.
            CatalogError: The catalog stops below this N, or a file is damaged.

        >>> from cvforms import Computed
        >>> [row["form"] for row in Computed().forms(class_="2210")]
        [(3, 2, 3, 3), (3, 3, 2, 3), (3, 3, 3, 2)]
        """
        selection = select_forms(n, degree, class_, type, reading, tableau, height)
        selection = selection.narrow(offset, limit)
        self._require(selection.n)
        names = wanted_names(fields_of(FORMS.columns, selection.n), columns)
        return with_columns(self._selected_forms(selection, names), names)

    def _selected_forms(self, selection: FormSelection, names: Names) -> Rows:
        """Return a row for each selected form. Columns not in `names` may be None."""
        rows = partial(self._form_rows, selection, names)
        slabs = partial(self._form_slabs, selection, names)
        return Rows(
            fields_of(FORMS.columns, selection.n),
            rows,
            selection.size,
            selection.notes,
            heading=FORM_HEADING,
            blocks=slabs if selection.size >= self._ROWS_WORTH_ARRAYS else None,
            script=lambda: _forms_script(selection.n, rows()),
            _jump=lambda *part: self._selected_forms(selection.narrow(*part), names),
        )

    def irreps(
        self,
        n: int | None = None,
        *,
        degree: Degrees | None = None,
        class_: Spelling | None = None,
        irrep: Spelling | None = None,
        limit: int | None = None,
        offset: int = 0,
        columns: Columns | None = None,
    ) -> Rows:
        """Return the irreducible representations of S_N in each class, with their multiplicities.

        They come in the order of the classes, and then descending. A catalog of format 1 has no
        such table, so there they are computed.

        Args:
            n: The number of variables. It may be left out when a class shows it.
            degree: A degree, a list or range of them, or text such as "3-5" or "1,5".
            class_: A class, in any spelling.
            irrep: A partition of N. [N] is the trivial representation.
            limit: The most rows to give.
            offset: The number of rows to skip.
            columns: The columns to give, as a list or as text such as "a,b". By default all.

        Raises:
            InputError: An argument is malformed, two contradict each other, or N is over 30.
            CatalogError: The catalog stops below this N, or a file is damaged.

        >>> from cvforms import Computed
        >>> [row["irrep"] for row in Computed().irreps(class_="21100")]
        [(3, 2), (3, 1, 1), (2, 2, 1)]
        """
        from queries.lookups.irreps import parse_irrep_filters

        chosen = parse_irrep_filters(n, degree, class_, irrep, all_irreps=True)
        self._require(chosen.n)
        fields = fields_of(IRREPS.columns, chosen.n)
        rows = _irreps_as_rows(fields, lambda: self._irrep_rows(chosen), chosen)
        return with_columns(cut(rows, offset, limit), columns)

    def irreps_by_degree(
        self,
        n: int,
        *,
        degree: Degrees | None = None,
        irrep: Spelling | None = None,
        limit: int | None = None,
        offset: int = 0,
        columns: Columns | None = None,
    ) -> Rows:
        """Return how often each irrep occurs in each degree: its *fake degrees*, by formula.

        Args:
            n: The number of variables.
            degree: A degree, a list or range of them, or text such as "3-5" or "1,5".
            irrep: A partition of N.
            limit: The most rows to give.
            offset: The number of rows to skip.
            columns: The columns to give, as a list or as text such as "a,b". By default all.

        Raises:
            InputError: An argument is malformed, or N is over 30, or with an irrep over 50.

        >>> from cvforms import Computed
        >>> [row["degree"] for row in Computed().irreps_by_degree(4, irrep=[2, 2])]
        [2, 4]
        """
        from queries.lookups.irreps import parse_irrep_filters, rows_by_degree

        chosen = parse_irrep_filters(n, degree, None, irrep, all_irreps=irrep is None)
        fields = fields_of([c for c in IRREPS.columns if c is not CLASS], chosen.n)
        rows = _irreps_as_rows(fields, lambda: rows_by_degree(chosen), chosen)
        return with_columns(cut(rows, offset, limit), columns)

    def shapes(
        self,
        n: int,
        *,
        dim: int = 3,
        degree: Degrees | None = None,
        degrees: Spelling | None = None,
        expand: bool = False,
        normalize: bool = False,
        limit: int | None = None,
        offset: int = 0,
        columns: Columns | None = None,
    ) -> Rows:
        """Return the generators of N-fermion wave functions. Any that are not stored are computed.

        Args:
            n: The number of fermions.
            dim: The dimension of space.
            degree: A total degree, a list or range of them, or text such as "3-5".
            degrees: One degree for each axis.
            expand: Whether to give a row for each Slater determinant of each shape.
            normalize: Whether to scale the amplitudes of each expanded shape to norm 1.
            limit: The most shapes to give.
            offset: The number of shapes to skip.
            columns: The columns to give, as a list or as text such as "a,b". By default all.

        Raises:
            InputError: N is over 8; a triple of classes that is asked for has over 4,000 shapes;
                d is over 3 and there are over 14,400; or an expansion takes over 50 million
                monomials.

        >>> from cvforms import Computed
        >>> [row["degrees"] for row in Computed().shapes(2)]
        [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)]
        """
        from queries.shapes.default import shape_rows

        stored = self._stored_shapes
        rows = shape_rows(stored, n, dim, degree, degrees, expand, normalize, limit, offset)
        return with_columns(rows, columns)

    @abstractmethod
    def _require(self, n: int) -> None:
        """Raise CatalogError if there are no rows to be had for this N."""

    @abstractmethod
    def _degree_rows(self, n: int) -> Iterator[Row]:
        """Yield the rows of `degrees` for this N."""

    @abstractmethod
    def _class_rows(self, selection: Selection[Group], names: Names) -> Iterator[Row]:
        """Yield the selected classes. Columns not in `names` may be missing."""

    @abstractmethod
    def _form_rows(self, selection: FormSelection, names: Names) -> Iterator[Row]:
        """Yield the selected forms, in their reading order. Columns not in `names` may be None."""

    @abstractmethod
    def _form_slabs(self, selection: FormSelection, names: Names) -> Iterator[Slab]:
        """Yield the same rows as slabs."""

    def _irrep_rows(self, filters: IrrepFilters) -> Iterator[Row]:
        """Yield the rows of `irreps` that pass the filters."""
        from queries.lookups.irreps import rows_by_class

        return rows_by_class(filters)

    def _stored_shapes(self, n: int, dim: int) -> ShapeReader | None:
        """Return what reads the shapes of this N and d, or None if they must be computed."""
        return None


def class_template(class_: Class) -> Row:
    """Return a row of `forms`, with all that its class decides filled in."""
    return dict.fromkeys(column.name for column in FORMS.columns) | {
        "n": class_.n,
        "degree": class_.degree,
        "class": class_.entries,
        "leading_row_block": str(class_.leading_row_block),
    }


def form_cells(box_rows: Entries, boxes: Entries, names: Names, order: Entries | None) -> Row:
    """Return what `names` asks of the tableau that holds N, N - 1, ..., 1 in these boxes.

    Its form, type and sign follow the reading order.
    """
    cells: Row = {"tableau": fill_boxes(boxes)} if "tableau" in names else {}
    read = boxes if order is None else [boxes[j] for j in order]
    if "form" in names or "type" in names:
        cells["form"], cells["type"] = read_boxes(box_rows, read)
    if "sign" in names:
        cells["sign"] = permutation_sign(read)
    return cells


def _forms_script(n: int, rows: Iterator[Row]) -> Script:
    """Return the rows' forms as a list of determinants, to export."""
    from queries.rows.scripts import Script, Sum, form_factor

    listed = (Sum(None, (), [form_factor(row["form"])]) for row in rows)
    return Script("Standard forms", variable_names(n), ("cvform",), "forms", listed)


def _irreps_as_rows(
    fields: tuple[Field, ...], rows: Callable[[], Iterator[Row]], filters: IrrepFilters
) -> Rows:
    """Return `Rows` of irreps, which are counted by making them: no formula gives their number."""
    return Rows(
        fields,
        rows,
        lambda: sum(1 for _ in rows()),
        filters.notes,
        heading=("n", "degree"),
        slow_count=filters.n > _GREATEST_N_COUNTED_AT_ONCE and filters.class_ is None,
    )
