"""States from and to the vectors of other programs, which list the determinants over M orbitals.

A mode is an orbital, or with spin an orbital of one spin. A determinant is the set of its modes'
places in a list, ascending. That order of its creation operators gives each program's signs, up to
one sign for the whole state. PySCF and ffsim list all the up modes and then all the down ones.
OpenFermion lists the two modes of each orbital side by side.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations, product
from math import comb, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.errors import InputError, warn_of_reading, whole_number
from catalog.permutations import permutation_sign
from catalog.shapes.norms import Orbitals
from catalog.shapes.spins import DOWN, UP, with_spins
from catalog.states.amplitudes import approximate, read_number
from catalog.states.orbitals import read_orbitals
from catalog.states.waves import Wave, WaveSum
from catalog.text.entries import parens
from catalog.text.objects import is_a, items_of
from catalog.text.words import plural
from queries.reading.records import errors_at

MAX_VECTOR = 1 << 27
# By the decimal digits of a vector's type: an eigensolver leaves rounding errors of at most this
# relative size in other N and other S_z.
_STRAY = {3: 1e-2, 6: 1e-4, 15: 1e-10}
_FULL_CI = "A vector of selected CI or of CISD must first be made a full one."
# A determinant, as the places of its modes in the list, ascending.
Places = tuple[int, ...]


def wave_of_ci(vector: object, given: object, particles: object) -> Wave:
    """Return the wave of a CI vector of PySCF or ffsim, over the `given` orbitals."""
    orbitals, nelec, numbers = _distinct(given), _nelec(particles), _array(vector)
    shape, spin = ci_shape(len(orbitals), nelec), nelec[1] > 0
    if numbers.size != prod(shape) or (numbers.ndim > 1 and numbers.shape != shape):
        if is_a(vector, "SCIvector"):
            raise InputError(
                f"This is a selected-CI vector, with {numbers.size:,} of the {prod(shape):,} "
                "determinants. Give pyscf.fci.selected_ci.to_fci(vector, norb, nelec) instead."
            )
        raise InputError(_misfit_message(numbers.shape, len(orbitals), nelec))
    held = enumerate(ci_determinants(len(orbitals), nelec))
    return _wave(held, numbers.ravel(), _ci_modes(orbitals, spin), spin)


def wave_of_occupations(vector: object, given: object, spin: bool, qiskit: bool = False) -> Wave:
    """Return the wave of a vector with an item for each occupation: OpenFermion's or Qiskit's."""
    if is_a(vector, "Statevector") and not qiskit:
        raise InputError("Qiskit's vectors have their own order. Use State.from_qiskit.")
    orbitals, numbers = _distinct(given), _array(vector)
    modes = (_ci_modes if qiskit else _occupation_modes)(orbitals, spin)
    if numbers.ndim > 1:
        raise InputError("This is a matrix. If it holds several roots, give one.")
    if len(numbers) != 2 ** len(modes):
        raise InputError(_length_message(len(numbers), len(orbitals), spin))
    held = _one_sector(numbers, len(modes), spin, qiskit)
    step = -1 if qiskit else 1  # its first mode is the lowest bit
    places = ((at, occupied_places(at, len(modes))[::step]) for at in held)
    return _wave(places, numbers, modes[::step], spin)


def ci_vector(wave: Wave, given: object) -> NDArray[Any]:
    """Return a wave as a flat CI vector of PySCF and ffsim, over the `given` orbitals."""
    orbitals = _distinct(given)
    modes = _ci_modes(orbitals, wave.spin)
    terms = ((ci_index(places, len(orbitals)), x) for places, x in _terms(wave, modes))
    return _vector(prod(ci_shape(len(orbitals), wave.nelec)), terms)


def occupation_vector(wave: Wave, given: object) -> NDArray[Any]:
    """Return a wave as a vector of OpenFermion, over the `given` orbitals."""
    modes = _occupation_modes(_distinct(given), wave.spin)
    terms = ((occupation_index(places, len(modes)), x) for places, x in _terms(wave, modes))
    return _vector(2 ** len(modes), terms)


def _ci_modes(orbitals: Orbitals, spin: bool) -> Orbitals:
    """Return the modes of PySCF and ffsim: all the up ones, and then all the down ones."""
    return with_spins(orbitals, orbitals) if spin else orbitals


def _occupation_modes(orbitals: Orbitals, spin: bool) -> Orbitals:
    """Return the modes of OpenFermion: up and then down for each orbital."""
    return tuple((s, *orbital) for orbital in orbitals for s in (UP, DOWN)) if spin else orbitals


def _distinct(given: object) -> Orbitals:
    """Return the orbitals of a user's list, in which none may come twice."""
    orbitals = read_orbitals(given)
    for place, orbital in enumerate(orbitals):
        if (first := orbitals.index(orbital)) != place:
            raise InputError(
                f"The orbital {parens(orbital)} is both item {first} and item {place} of the list. "
                "Give each once: one list serves both spins."
            )
    return orbitals


def _nelec(particles: Any) -> tuple[int, int]:
    """Return the numbers of up and of down fermions. If all have one spin, they count as up."""
    counts = [whole_number(n, "N") for n in items_of(particles, "N") or [particles]]
    if sum(map(bool, counts)) <= 1:
        return whole_number(sum(counts), "N", 1), 0
    if len(counts) > 2:
        raise InputError(f"Give N or the pair (n_up, n_down), not {len(counts)} numbers.")
    return counts[0], counts[1]


def _array(vector: Any) -> NDArray[Any]:
    """Return dense or sparse numbers as an array. A row or a column gets just one axis."""
    try:
        numbers = np.asarray(vector.toarray() if hasattr(vector, "toarray") else vector)
    except ValueError:
        raise InputError(
            "This is not a vector. Of a solver's (energy, vector), give the second."
        ) from None
    return np.atleast_1d(numbers.squeeze())


def _digits(numbers: NDArray[Any]) -> int:
    """Return the decimal digits that these numbers carry, which is at most those of a float."""
    return min(np.finfo(numbers.dtype).precision, 15) if numbers.dtype.kind in "fc" else 15


def _misfit_message(found: tuple[int, ...], orbitals: int, nelec: tuple[int, int]) -> str:
    """Return the error message for an array of this shape, which is no CI vector of `nelec`."""
    (up, down), shape = nelec, ci_shape(orbitals, nelec)
    who = f"{up} up and {down} down fermions" if down else f"{plural(up, 'fermion')} of one spin"
    matrix = f", in a {_shape_text(shape)} matrix" if down and prod(shape) else ""
    here = (
        f"the vector has {plural(found[0], 'item')}"
        if len(found) == 1
        else f"this is a {_shape_text(found)} {'matrix' if len(found) == 2 else 'array'}"
    )
    cause = (
        f"For {who} in {plural(orbitals, 'orbital')} there are {prod(shape):,} determinants"
        f"{matrix}, but {here}."
    )
    if max(nelec) > orbitals:
        cause += " Fermions of one spin cannot share an orbital."
    if found == shape[::-1]:
        return f"{cause} Its rows must be the up spins. Transpose it, or give ({down}, {up})."
    cures = []
    if splits := " or ".join(map(str, _splits(found, orbitals, up + down))):
        cures.append(f"That fits other numbers of each spin: give (n_up, n_down) as {splits}.")
    if found in ((2**orbitals,), (4**orbitals,)):
        cures.append("With an item for each occupation, use from_openfermion or from_qiskit.")
    if len(found) > 2 or (len(found) == 2 and prod(shape) in found):
        cures.append("If it holds several roots, give one.")
    return " ".join([cause, *(cures or ["Check (n_up, n_down) and the orbitals.", _FULL_CI])])


def _splits(found: tuple[int, ...], orbitals: int, n: int) -> list[tuple[int, int]]:
    """Return each (n_up, n_down) of N fermions whose CI matrix or flat vector has this shape."""
    pairs = [(up, n - up) for up in range(min(n, orbitals), -1, -1) if n - up <= orbitals]
    shapes = {pair: ci_shape(orbitals, pair) for pair in pairs}
    return [pair for pair, shape in shapes.items() if found in (shape, (prod(shape),))]


def _shape_text(shape: tuple[int, ...]) -> str:
    """Return an array's shape as a message shows it."""
    return " x ".join(f"{length:,}" for length in shape)


def _length_message(length: int, orbitals: int, spin: bool) -> str:
    """Return the error message for a vector that has not one item for each occupation."""
    if length == 4**orbitals:
        return "The vector has two modes for each orbital. If they are its spins, give spin=True."
    if length == 2**orbitals:
        return (
            "The vector has one mode for each orbital, and spin=True needs two. List each orbital "
            "of space once, or leave spin=True out."
        )
    size, each = (4**orbitals, "two modes") if spin else (2**orbitals, "mode")
    return (
        f"{orbitals} orbitals have {size:,} occupations, but the vector has {length:,} items. "
        f"Give one orbital for each {each}, and the full vector, not that of one N."
    )


def _one_sector(numbers: NDArray[Any], modes: int, spin: bool, qiskit: bool) -> list[int]:
    """Return the nonzero items with the N and S_z of the largest. Any other must be rounding."""
    values = numbers.astype(complex)
    sizes = np.maximum(abs(values.real), abs(values.imag))  # the modulus could overflow
    if not np.isfinite(sizes).all():
        raise InputError(
            f"Item {np.isfinite(sizes).argmin()} of the vector is not a finite number."
        )
    held, largest = np.flatnonzero(sizes), int(sizes.argmax())
    n, stray = largest.bit_count(), _STRAY[_digits(numbers)]
    cure = "Project the vector onto one N. If it is of qubits, the mapping must be Jordan-Wigner."
    held = _alike(held, sizes, stray, "N", np.bitwise_count(held), 1, cure)
    if len(held) and held[0] == 0:
        raise InputError("Item 0 of the vector is the vacuum. A state has one N, of 1 or more.")
    if spin:
        alternate, half = (
            occupation_index(tuple(places), modes)
            for places in (range(DOWN, modes, 2), range(modes // 2))
        )
        downs, others = (half, alternate) if qiskit else (alternate, half)
        sz = n / 2 - (largest & downs).bit_count()
        how = f": set it to 0 outside openfermion.jw_sz_indices({sz:g}, {modes}, {n})"
        cure = (
            "An eigensolver mixes the members of a multiplet, which all have the same weights. "
            f"Project the vector onto one S_z{'' if qiskit else how}."
        )
        if len(np.unique(np.bitwise_count(held[sizes[held] > stray * sizes.max()] & others))) == 1:
            order = "alternate, as OpenFermion's" if qiskit else "come in two halves, as Qiskit's"
            twin = "from_openfermion" if qiskit else "from_qiskit"
            cure = f"It has one S_z if its spins {order} do: then use State.{twin}.\nIf not: {cure}"
        twice = n - 2 * np.bitwise_count(held & downs).astype(int)
        held = _alike(held, sizes, stray, "S_z", twice, 2, cure)
    return list(held.tolist())


def _alike(
    held: NDArray[Any],
    sizes: NDArray[Any],
    stray: float,
    name: str,
    values: NDArray[Any],
    over: int,
    cure: str,
) -> NDArray[Any]:
    """Return the items of `held` whose quantum number, `values` / `over`, is the largest item's."""
    if len(np.unique(values)) <= 1:
        return held
    shares = sizes[held] / sizes.max()
    same = values == values[shares.argmax()]
    worst = np.where(same, -1, shares).argmax()
    kept, other = (Fraction(int(values[at]), over) for at in (shares.argmax(), worst))
    if shares[worst] > stray:
        raise InputError(
            f"Item {held[worst]} of the vector has {name} = {other}, where the largest has "
            f"{name} = {kept}. It is {shares[worst]:.1g} of that, and only up to {stray:g} counts "
            f"as rounding. {cure}"
        )
    warn_of_reading(
        f"Amplitudes under {stray:g} of the largest, with {name} not {kept}, are left out."
    )
    return np.extract(same, held)


def _wave(
    held: Iterable[tuple[int, Places]], numbers: NDArray[Any], modes: Orbitals, spin: bool
) -> Wave:
    """Return the wave of a vector. `held` pairs an item's index with its places in `modes`."""
    total = WaveSum(bosons=False, spin=spin)
    for at, places in held:
        if (number := numbers.item(at)) != 0:
            with errors_at(f"Item {at} of the vector"):
                total.add(tuple([modes[place] for place in places]), read_number(number), False)
    return total.total()._replace(single=_digits(numbers) < 15)


def _terms(wave: Wave, modes: Orbitals) -> Iterable[tuple[Places, complex]]:
    """Yield each determinant as ascending places in the list, with its amplitude in that order."""
    if wave.bosons:
        raise InputError("These vectors are for fermions. Write a state of bosons to a file.")
    place_of = {mode: place for place, mode in enumerate(modes)}
    for held, amplitude in wave.amplitudes.items():
        if missing := [mode[wave.spin :] for mode in held if mode not in place_of]:
            raise InputError(f"The state has the orbital {parens(missing[0])}. Add it to the list.")
        places = [place_of[mode] for mode in held]
        yield tuple(sorted(places)), permutation_sign(places) * approximate(amplitude)


def _vector(size: int, terms: Iterable[tuple[int, complex]]) -> NDArray[Any]:
    """Return a dense vector from (index, amplitude) pairs. It is real if all amplitudes are."""
    if size > MAX_VECTOR:
        raise InputError(
            f"The vector would have {size:,} items, over the limit of {MAX_VECTOR:,}. "
            "Give fewer orbitals."
        )
    places, amplitudes = map(np.array, zip(*terms, strict=True))
    if not amplitudes.imag.any():
        amplitudes = amplitudes.real
    vector = np.zeros(size, amplitudes.dtype)
    vector[places] = amplitudes
    return vector


def ci_shape(orbitals: int, nelec: tuple[int, int]) -> tuple[int, int]:
    """Return the CI matrix's numbers of rows, which are for the up spins, and of columns."""
    return comb(orbitals, nelec[0]), comb(orbitals, nelec[1])


def ci_determinants(orbitals: int, nelec: tuple[int, int]) -> Iterator[Places]:
    """Yield the determinants as PySCF and ffsim list them: by up places, then by down ones.

    Those of one spin ascend by the binary number that has a bit for each place.

    >>> list(ci_determinants(4, (2, 0)))
    [(0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (2, 3)]
    >>> list(ci_determinants(2, (1, 1)))
    [(0, 2), (0, 3), (1, 2), (1, 3)]
    """
    ups = _strings(range(orbitals), nelec[0])
    downs = _strings(range(orbitals, 2 * orbitals), nelec[1])
    return (up + down for up, down in product(ups, downs))


def ci_index(places: Places, orbitals: int) -> int:
    """Return a determinant's index among the `ci_determinants`.

    >>> ci_index((1, 3), 4), ci_index((1, 3), 2)
    (4, 3)
    """
    up = [place for place in places if place < orbitals]
    down = [place - orbitals for place in places[len(up) :]]
    return _string_index(up) * comb(orbitals, len(down)) + _string_index(down)


def _strings(places: range, n: int) -> list[Places]:
    """Return the choices of n places, ascending as binary numbers."""
    return [chosen[::-1] for chosen in combinations(places[::-1], n)][::-1]


def _string_index(places: list[int]) -> int:
    """Return the index of a choice of places among the `_strings`."""
    return sum(comb(place, k) for k, place in enumerate(places, 1))


def occupation_index(places: Places, modes: int) -> int:
    """Return a determinant's index in OpenFermion's basis: the first mode is the highest bit.

    >>> bin(occupation_index((0, 1), 4))
    '0b1100'
    """
    return sum(1 << (modes - 1 - place) for place in places)


def occupied_places(index: int, modes: int) -> Places:
    """Return the determinant that has this index in OpenFermion's basis."""
    return tuple(place for place in range(modes) if index >> (modes - 1 - place) & 1)
