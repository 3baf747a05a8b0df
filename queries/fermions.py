"""The canonical shapes and the rim. They are computed, and need no catalog."""

from catalog.shapes.counting import Spin
from catalog.text.entries import Spelling
from catalog.text.numerals import Degrees
from queries.rows import Rows
from queries.rows.columns import Columns, with_columns
from queries.shapes.filters import rim_character_rows, select_shapes
from queries.shapes.orthogonal import shape_rows


def orthogonal_shapes(
    n: int,
    *,
    dim: int = 3,
    bosons: bool = False,
    spin: Spin | None = None,
    degree: Degrees | None = None,
    degrees: Spelling | None = None,
    expand: bool = False,
    normalize: bool = False,
    limit: int | None = None,
    offset: int = 0,
    columns: Columns | None = None,
) -> Rows:
    """Return the canonical, orthogonal basis of the shapes, which generate all wave functions.

    A shape's label is its degrees, an irrep for each axis, and an index. They come by total degree,
    then by degrees and by irreps descending.

    Args:
        n: The number of particles, from 1 to 14.
        dim: The dimension of space, from 1 to 3.
        bosons: Whether the particles are bosons, with permanents for determinants.
        spin: The total spin S of fermions that have spin 1/2, such as 0 or "1/2". The rows then
            have `spin`, and expansions have `up` and `down`, for S_z = S.
        degree: A total degree, a list or range of them, or text such as "3-5".
        degrees: One degree for each axis.
        expand: Whether to give a row for each Slater determinant of each shape.
        normalize: Whether to scale the amplitudes of each expanded shape to norm 1.
        limit: The most shapes to give.
        offset: The number of shapes to skip.
        columns: The columns to give, as a list or as text such as "a,b". By default all.

    Raises:
        InputError: An argument is out of range, the particles cannot have that spin, or degrees
            that are to be expanded have over 4,000 determinants.

    >>> for row in orthogonal_shapes(3, degrees=[2, 1, 0], expand=True):
    ...     print(row["irreps"], row["coefficient"], row["orbitals"])
    ((2, 1), (2, 1), (3,)) 1 ((0, 0, 0), (0, 1, 0), (2, 0, 0))
    ((2, 1), (2, 1), (3,)) 2 ((0, 0, 0), (1, 0, 0), (1, 1, 0))
    """
    selection = select_shapes(
        "orthogonal", n, dim, degree, degrees, limit, offset, bool(bosons), spin
    )
    return with_columns(shape_rows(selection, expand, normalize), columns)


def rim_shapes(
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
    """Return an orthogonal basis of the rim: shapes that each symmetrized derivative annihilates.

    Args:
        n: The number of fermions, from 1 to 7.
        dim: The dimension of space, from 1 to 3.
        degree: A total degree, a list or range of them, or text such as "3-5".
        degrees: One degree for each axis.
        expand: Whether to give a row for each Slater determinant of each member.
        normalize: Whether to scale the amplitudes of each expanded member to norm 1.
        limit: The most members to give.
        offset: The number of members to skip.
        columns: The columns to give, as a list or as text such as "a,b". By default all.

    Raises:
        InputError: An argument is out of range.

    >>> [len(rim_shapes(n)) for n in (2, 3, 4)]
    [3, 13, 68]
    """
    selection = select_shapes("rim", n, dim, degree, degrees, limit, offset)
    return with_columns(shape_rows(selection, expand, normalize), columns)


def rim_character(
    n: int, dim: int = 3, *, degree: Degrees | None = None, columns: Columns | None = None
) -> Rows:
    """Return the rim as a sum of irreps of GL(d), the linear maps of the axes.

    A row has the `degree`, the irrep's partition `schur`, its `multiplicity`, and the `dimension`
    of one copy. They come by degree, and then by partition descending.

    Args:
        n: The number of fermions, from 1 to 7.
        dim: The dimension of space, from 1 to 3.
        degree: A total degree, a list or range of them, or text such as "3-5".
        columns: The columns to give, as a list or as text such as "a,b". By default all.

    Raises:
        InputError: An argument is out of range.

    >>> [(row["schur"], row["dimension"]) for row in rim_character(4)]
    [((1, 1, 1), 1), ((3, 1), 15), ((4, 1), 24), ((6,), 28)]
    """
    return with_columns(rim_character_rows(n, dim, degree), columns)
