"""Lists of Slater determinants as arrays: of a multidegree or of a product, and their operators.

An array of *quanta* has the axes (axis of space, particle, determinant). For bosons, read permanent
for determinant throughout: no swap costs a sign, and an orbital may be repeated. With
`spin`, the first axis is that of `spins`.

An operator is an exact matrix. A wave function is a row of coefficients, so row i of the matrix is
the image of determinant i.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from itertools import chain, combinations, count
from math import prod
from operator import sub

import numpy as np
from flint import fmpz_mat

from catalog.expansion import signed_terms
from catalog.forms import Form
from catalog.kernels.arrays import Array
from catalog.permutations import Permutation
from catalog.shapes.blocks import Multidegree
from catalog.shapes.norms import Orbital, Orbitals
from catalog.shapes.spins import DOWN
from catalog.symmetry.characters import cycles_of

# This many determinants are looked up at once, so that their arrays stay in the cache.
_AT_ONCE = 1 << 14


class Determinants:
    """Distinct determinants, each with its orbitals ascending. Their order is kept."""

    def __init__(self, quanta: Array, bosons: bool, spin: bool = False) -> None:
        self.quanta, self.bosons, self.spin = quanta.astype(np.int32), bosons, spin
        self.dim, self.n, self.size = quanta.shape
        self._box = (quanta.max(axis=(1, 2), initial=0) + 1).tolist()
        # A determinant's key is the sum of its orbitals' marks, so it does not need them sorted.
        for seed in count():
            chance = np.random.default_rng(seed)
            self._marks = chance.integers(2**64, size=prod(self._box), dtype=np.uint64)
            keys = self._marks[self._codes(self.quanta)].sum(axis=0)
            self._keys, self._places = np.unique(keys, return_index=True)
            if len(self._keys) == self.size:
                break

    @cached_property
    def orbitals(self) -> list[Orbitals]:
        return [tuple(map(tuple, one)) for one in self.quanta.T.tolist()]

    def find(self, quanta: Array) -> tuple[Array, Array]:
        """Return where each determinant is in the list, and the sign of sorting its orbitals.

        The sign is 0 if two fermions share an orbital. Every other one must be in the list.

        >>> listed = Determinants(np.array([[(0,), (3,)], [(1,), (2,)]]).T, bosons=False)
        >>> places, signs = listed.find(np.array([[(2,), (1,)], [(0,), (3,)]]).T)
        >>> places.tolist(), signs.tolist()
        ([1, 0], [-1, 1])
        """
        codes = self._codes(quanta)
        places = np.zeros(codes.shape[1], np.int32)
        signs = np.ones_like(places) if self.bosons else _sorting_signs(codes)
        allowed = np.flatnonzero(signs)
        keys = self._marks[codes[:, allowed]].sum(axis=0)
        found = np.searchsorted(self._keys, keys).clip(max=self.size - 1)
        if not np.array_equal(self._keys[found], keys):
            raise AssertionError("an operator led out of the list of determinants")
        places[allowed] = self._places[found]
        return places, signs

    def permuted(self, axis: int, orders: Sequence[Permutation]) -> tuple[Array, Array]:
        """Return the determinants' places and signs after each permutation of one axis's quanta.

        They are as `find` gives them, with axes (permutation, determinant).
        """
        places = np.empty((len(orders), self.size), np.int32)
        signs = np.empty((len(orders), self.size), np.int8)
        step = _AT_ONCE // self.size + 1
        for at in range(0, len(orders), step):
            batch = np.array(orders[at : at + step])
            moved = np.tile(self.quanta, len(batch))
            moved[axis] = self.quanta[axis][batch.T].reshape(self.n, -1)
            found = (array.reshape(len(batch), -1) for array in self.find(moved))
            places[at : at + step], signs[at : at + step] = found
        return places, signs

    def _codes(self, quanta: Array) -> Array:
        """Return each orbital as one number, with axes (particle, determinant), keeping order."""
        codes: Array = quanta[0]
        for along, length in zip(quanta[1:], self._box[1:], strict=True):
            codes = codes * length + along
        return codes


def with_degrees(n: int, degrees: Multidegree, bosons: bool, spin: bool = False) -> Determinants:
    """Return all determinants of these degrees, in lexicographic order.

    >>> with_degrees(2, (1, 1), bosons=False).orbitals
    [((0, 0), (1, 1)), ((0, 1), (1, 0))]
    """
    orbitals = _AscendingOrbitals(n, degrees, bosons, spin)
    listed = np.array(list(orbitals.lists(n, orbitals.codes.size - 1, 0)), int).reshape(-1, n)
    return Determinants(np.array(np.unravel_index(listed.T, orbitals.box)), bosons, spin)


class _AscendingOrbitals:
    """The search for ascending lists of orbitals with given degrees, which meets no dead end.

    An orbital's *code* is its place among all orbitals within those degrees, in lexicographic
    order. Codes add as quanta do, so the quanta that are left to give out have a code too.
    """

    def __init__(self, n: int, degrees: Multidegree, bosons: bool, spin: bool) -> None:
        self.box = tuple(degree + 1 for degree in degrees)
        self.codes = np.arange(prod(self.box)).reshape(self.box)
        self._gap = 0 if bosons else 1  # the least step from one orbital's code to the next
        # Item [k][quanta] is the greatest code that can begin a list of k orbitals with so many
        # quanta in all, or -1 if there is no such list. One orbital alone must take them all.
        self._greatest_first = {1: self.codes.copy()}
        if spin:  # no orbital is past DOWN, and so none before the last is either
            self._greatest_first[1][DOWN + 1 :] = -1
        for k in range(2, n):
            greatest = [self._firsts(k, quanta).max(initial=-1) for quanta in np.ndindex(self.box)]
            self._greatest_first[k] = np.reshape(greatest, self.box)

    def lists(self, k: int, remaining: int, least: int) -> Iterator[tuple[int, ...]]:
        """Yield each ascending list of k codes that add up to `remaining`, none below `least`."""
        if k == 1:
            yield (remaining,)
            return
        firsts = self._firsts(k, tuple(map(int, np.unravel_index(remaining, self.box))))
        for code in firsts[firsts >= least].tolist():
            for rest in self.lists(k - 1, remaining - code, code + self._gap):
                yield code, *rest

    def _firsts(self, k: int, quanta: Multidegree) -> Array:
        """Return the codes that can begin a list of k orbitals with these quanta, ascending.

        Orbital x can if k - 1 later orbitals can hold the other quanta, that is if

            greatest_first[k - 1][quanta - x] >= code[x] + gap.
        """
        within = tuple(slice(most + 1) for most in quanta)
        codes = self.codes[within]
        greatest_second = np.flip(self._greatest_first[k - 1][within])  # item x is for quanta - x
        found: Array = codes[greatest_second >= codes + self._gap]
        return found


def class_sum(listed: Determinants, axis: int, factors: dict[int, int]) -> fmpz_mat:
    """Return the sum of the cycles of each length, times its factor, on one axis's variables."""
    matrix = np.zeros((listed.size, listed.size), np.int32)
    for length, factor in factors.items():
        places, signs = listed.permuted(axis, cycles_of(listed.n, length))
        np.add.at(matrix, (np.arange(listed.size), places), signs.astype(np.int32) * factor)
    return _to_flint(matrix)


def elementary(lower: Determinants, higher: Determinants, axis: int, k: int) -> fmpz_mat:
    """Return the matrix that multiplies by e_k of one axis: a quantum for each of k particles.

    On the axis of spin it gives none to a particle that is down, so that e_1 is S-.
    """
    matrix = np.zeros((lower.size, higher.size), np.int32)
    for particles in combinations(range(lower.n), k):
        moved = lower.quanta.copy()
        moved[axis, particles] += 1
        kept = np.arange(lower.size)
        if lower.spin:
            kept = kept[moved[0].max(axis=0) <= DOWN]
        places, signs = higher.find(moved[:, :, kept])
        matrix[kept, places] += signs
    return _to_flint(matrix)


def derivatives(
    determinants: Sequence[Orbitals], bosons: bool, all_orders: Sequence[Multidegree]
) -> fmpz_mat:
    """Return a matrix of symmetrized derivatives, with a column for each determinant reached.

    Each takes its orders from one particle. It acts on the coefficients of divided powers t^a / a!,
    where no factor comes down.

    >>> derivatives([((0,), (3,)), ((1,), (2,))], False, [(1,), (2,)]).tolist()
    [[1, 1], [1, -1]]
    """

    @cache
    def lowered(orbital: Orbital) -> list[Orbital]:
        lower = (tuple(map(sub, orbital, orders)) for orders in all_orders)
        return [quanta for quanta in lower if min(quanta) >= 0]

    columns: dict[Orbitals, int] = {}
    entries: Counter[tuple[int, int]] = Counter()
    for row, orbitals in enumerate(determinants):
        for particle, orbital in enumerate(orbitals):
            for lower in lowered(orbital):
                place = bisect_left(orbitals, lower)
                if bosons or orbitals[place] != lower:
                    image = (
                        *orbitals[:place],
                        lower,
                        *orbitals[place:particle],
                        *orbitals[particle + 1 :],
                    )
                    column = columns.setdefault(image, len(columns))
                    entries[row, column] += 1 if bosons else (-1) ** (particle - place)
    matrix = fmpz_mat(len(determinants), len(columns))
    for at, value in entries.items():
        matrix[at] = value
    return matrix


def _to_flint(sparse: Array) -> fmpz_mat:
    """Return a NumPy matrix that is mostly zeros as a python-flint matrix of integers."""
    matrix = fmpz_mat(*sparse.shape)
    rows, columns = np.nonzero(sparse)
    values = sparse[rows, columns].tolist()
    for row, column, value in zip(rows.tolist(), columns.tolist(), values, strict=True):
        matrix[row, column] = value
    return matrix


def antisymmetrize(factors: list[Form]) -> tuple[list[Orbitals], list[int]]:
    """Return the determinants of an antisymmetrized product of forms, ascending, and their weights.

    In divided powers t^a / a! the product's monomials are +-1. A monomial puts each particle in
    an orbital, and antisymmetrizing it gives the determinant of those orbitals. So

        weight = sum over the monomials with these orbitals of
                 (the monomial's sign) * (the sign of the permutation that sorts its orbitals).

    For N = 3, [2 1 1] [1 2 1] is (t2 - t3)(u3 - u1). Its monomial t3 u3 leaves two particles in
    the orbital (0, 0), and drops out. Each of the other three adds -1 to the same determinant.

    >>> antisymmetrize([Form("211"), Form("121")])
    ([((0, 0), (0, 1), (1, 0))], [-3])
    """
    if any(form.is_zero for form in factors):
        return [], []
    orbitals, occupied, signs = _multiply_out(factors)
    kept, occupied, sorting_signs = sort_particles(occupied)
    if len(kept) == 0:
        return [], []
    occupied, weights = _collect(occupied, signs[kept] * sorting_signs)
    determinants = [tuple([orbitals[at] for at in numbers]) for numbers in occupied.T.tolist()]
    return determinants, weights.tolist()


def _multiply_out(factors: list[Form]) -> tuple[list[Orbital], Array, Array]:
    """Return the product's monomials: the orbitals that occur, `occupied`, and the signs.

    The orbitals ascend. `occupied` has axes (particle, monomial), and holds places in that list.
    """
    n = factors[0].n
    orbitals: list[Orbital] = [()]
    occupied, signs = np.zeros((n, 1), np.int32), np.ones(1, np.int8)
    for form in factors:
        exponents, form_signs = _monomials(form)
        # Each factor adds an exponent to every orbital, coded as (old place) * n + exponent.
        # Before they are merged, the axes are (particle, monomial so far, monomial of the form).
        codes = (occupied[:, :, None] * n + exponents[:, None, :]).reshape(n, -1)
        # Number the codes that occur from 0 again, so that they stay small.
        met = np.flatnonzero(np.bincount(codes.ravel()))
        place_of_code = np.zeros(met[-1] + 1, np.int32)
        place_of_code[met] = np.arange(len(met))
        orbitals = [(*orbitals[code // n], code % n) for code in met.tolist()]
        occupied = place_of_code[codes]
        signs = np.outer(signs, form_signs).ravel()
    return orbitals, occupied, signs


def _sorting_signs(occupied: Array) -> Array:
    """Return the sign of sorting each column, or 0 if it has two equal orbitals."""
    signs = np.ones(occupied.shape[1], np.int8)
    for earlier, later in combinations(occupied, 2):
        signs *= np.sign(later - earlier)
    return signs


def sort_particles(occupied: Array) -> tuple[Array, Array, Array]:
    """Return which columns have no two equal orbitals, those sorted, and the signs of sorting."""
    signs = _sorting_signs(occupied)
    kept = np.flatnonzero(signs)
    return kept, np.sort(occupied[:, kept], axis=0), signs[kept]


def _collect(occupied: Array, signs: Array) -> tuple[Array, Array]:
    """Return the distinct determinants, ascending, and the sums of their signs, where not 0."""
    order = np.lexsort(occupied[::-1])  # its last key counts most
    occupied = occupied[:, order]
    differs_from_previous = np.diff(occupied, prepend=-1).any(axis=0)
    starts = np.flatnonzero(differs_from_previous)
    weights = np.add.reduceat(signs[order], starts, dtype=np.int64)
    nonzero = weights != 0
    return occupied[:, starts[nonzero]], weights[nonzero]


@lru_cache(maxsize=1024)
def _monomials(form: Form) -> tuple[Array, Array]:
    """Return a form's exponents, with axes (variable, monomial), and the sign of each monomial."""
    terms = ((*powers, 1 if divisor > 0 else -1) for powers, divisor in signed_terms(form))
    table = np.fromiter(chain.from_iterable(terms), np.int8).reshape(-1, form.n + 1).T
    return table[:-1], table[-1]
