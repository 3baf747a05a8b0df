"""The canonical shapes: in each multidegree and block, one orthogonal basis.

The shapes of a multidegree are the combinations of its determinants that the symmetrized
derivatives along each single axis send to zero. Class sums split those into blocks. Along the axis
of spin that derivative is S+, so shapes with spin have S_z = S.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import factorial, prod

from flint import fmpz_mat

from catalog.bargmann import Amplitude
from catalog.kernels.elimination import coprime, left_kernel, orthogonal_basis, pivots
from catalog.progress import ProgressCallback, no_progress, tallied
from catalog.shapes.blocks import Block, block_counts
from catalog.shapes.determinants import Determinants, class_sum, derivatives
from catalog.shapes.expansion import SlaterTerm
from catalog.shapes.norms import Orbitals, quanta_factorials, squared_norm
from catalog.symmetry.characters import separator

# The coefficients of a wave function, for a list of determinants.
Vector = list[int]
# The coefficients that are not zero, for determinants of divided powers t^a / a!.
Combination = dict[Orbitals, int]


def orthogonal_shapes(
    listed: Determinants, progress: ProgressCallback = no_progress
) -> dict[Block, list[Vector]]:
    """Return the shapes of each block, over all determinants of one multidegree.

    >>> from catalog.shapes.determinants import with_degrees
    >>> listed = with_degrees(3, (2, 1, 0), bosons=False)
    >>> orthogonal_shapes(listed)[(2, 1), (2, 1), (3,)], len(listed.orbitals)
    ([[1, 2]], 2)
    """
    degrees = tuple(listed.quanta[:, :, 0].sum(axis=1).tolist())
    counts = dict(block_counts(listed.n, degrees, listed.bosons, listed.spin))
    if not counts:
        return {}
    # Each stage counts the shapes that it has dealt with.
    advance = tallied(progress, (listed.dim + 2) * sum(counts.values()))
    members = _harmonic(listed.orbitals, listed.bosons, listed.dim - 1)
    vectors = ([member.get(orbitals, 0) for orbitals in listed.orbitals] for member in members)
    spaces: dict[Block, list[Vector]] = {(): in_plain_powers(listed, vectors)}
    advance(len(members))
    for axis in range(listed.dim):
        wider, spaces = spaces, {}
        for block, space in _split(listed, axis, wider, counts):
            spaces[block] = space
            advance(len(space))
    if {block: len(space) for block, space in spaces.items()} != counts:
        raise AssertionError(f"the blocks of {degrees} do not have the sizes of the formula")
    metric, shapes = list(map(squared_norm, listed.orbitals)), {}
    for block, count in counts.items():
        shapes[block] = orthogonal_basis(spaces[block], metric)
        advance(count)
    return shapes


def _harmonic(determinants: list[Orbitals], bosons: bool, axis: int) -> list[Combination]:
    """Return a basis of the combinations that the symmetrized derivatives along 0..axis send to 0.

    Derivatives along the earlier axes do not change this axis's quanta. So they are solved first,
    separately for each set of those quanta, which keeps the matrices small.
    """
    if axis < 0:
        return [{orbitals: 1} for orbitals in determinants]
    parts: dict[tuple[int, ...], list[Orbitals]] = defaultdict(list)
    for orbitals in determinants:
        parts[tuple(sorted(orbital[axis] for orbital in orbitals))].append(orbitals)
    members = [member for part in parts.values() for member in _harmonic(part, bosons, axis - 1)]
    n, dim = len(determinants[0]), len(determinants[0][0])
    all_orders = [(0,) * axis + (k,) + (0,) * (dim - axis - 1) for k in range(1, n + 1)]
    basis = fmpz_mat(len(members), len(determinants))
    column = {orbitals: at for at, orbitals in enumerate(determinants)}
    for row, member in enumerate(members):
        for orbitals, x in member.items():
            basis[row, column[orbitals]] = x
    kernel = left_kernel(basis * derivatives(determinants, bosons, all_orders))
    rows = map(coprime, (fmpz_mat(kernel) * basis).tolist()) if kernel else ()
    return [{key: x for key, x in zip(determinants, row, strict=True) if x} for row in rows]


def in_plain_powers(listed: Determinants, vectors: Iterable[Vector]) -> list[Vector]:
    """Return the coefficients for powers t^a in place of t^a / a!, as coprime integers."""
    common = prod(map(factorial, listed.quanta[:, :, 0].sum(axis=1).tolist()))
    factors = [common // quanta_factorials(orbitals) for orbitals in listed.orbitals]
    return [coprime([x * f for x, f in zip(vector, factors, strict=True)]) for vector in vectors]


def _split(
    listed: Determinants, axis: int, spaces: dict[Block, list[Vector]], blocks: Iterable[Block]
) -> Iterator[tuple[Block, list[Vector]]]:
    """Yield each space's subspaces for the irreps of one more axis, as (longer block, basis).

    `spaces` is keyed by the irreps of the earlier axes, and `blocks` are those that occur. The
    subspaces are the eigenspaces of a class sum.
    """
    irreps = sorted({block[axis] for block in blocks})
    factors, values = separator(irreps)
    operator, eigenvalues = class_sum(listed, axis, factors), dict(zip(irreps, values, strict=True))
    for earlier, space in spaces.items():
        # A member of the space is determined by its entries in the pivot columns.
        basis = fmpz_mat(space)
        columns = pivots(basis)
        before, after = _columns(basis, columns), basis * _columns(operator, columns)
        for irrep in {block[axis] for block in blocks if block[:axis] == earlier}:
            members = fmpz_mat(left_kernel(after - eigenvalues[irrep] * before)) * basis
            yield (*earlier, irrep), [coprime(row) for row in members.tolist()]


def _columns(matrix: fmpz_mat, columns: Sequence[int]) -> fmpz_mat:
    """Return the matrix of these columns alone."""
    return fmpz_mat([[matrix[row, at] for at in columns] for row in range(matrix.nrows())])


def slater_terms(listed: Determinants, vector: Vector, normalize: bool) -> list[SlaterTerm]:
    """Return the determinants that a wave function holds, with coefficients and amplitudes."""
    held = [
        (x, x * x * squared_norm(orbitals), orbitals)
        for x, orbitals in zip(vector, listed.orbitals, strict=True)
        if x
    ]
    norm = sum(square for _, square, _ in held) if normalize else 1
    return [
        SlaterTerm(Fraction(x), Amplitude(1 if x > 0 else -1, Fraction(square, norm)), orbitals)
        for x, square, orbitals in held
    ]
