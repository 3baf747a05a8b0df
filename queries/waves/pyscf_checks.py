"""Checks on a PySCF object, and on the state that we read against its energy and Hamiltonian.

A CI vector does not say which orbitals it is in. In the wrong ones it has another energy, and is no
eigenvector.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib import import_module
from itertools import product
from math import comb
from typing import Any, NamedTuple

import numpy as np

from catalog.errors import InputError, warn_of_reading
from catalog.kernels.arrays import Array
from catalog.text.objects import is_a
from catalog.text.words import a_type
from queries.waves.vectors import ci_determinants, ci_index

# Orbitals that are rounded to three decimals are orthonormal to about this.
_ORTHONORMAL = 2e-3
# In hartree: between two values of one energy, and the gradient that a converged solver leaves.
_SAME_ENERGY, _STATIONARY = 1e-6, 1e-3
# A vector with this amplitude of other eigenvectors in it is plainly none itself.
_ADMIXTURE = 5e-3
_IF_MODEL = "For a model Hamiltonian, use State.from_ci."
_CURE = (
    "Give the orbitals that it was solved in to RealSpaceState.from_orbitals. A solver does not "
    "keep them, and `natorb`, localizing or another run changes them."
)


class Expansion(NamedTuple):
    """A CI matrix, and pairs for up and down. The orbitals are the core and then the active."""

    orbitals: list[Array]
    cores: tuple[int, int]
    nelec: tuple[int, int]
    vector: Array


def pyscf(name: str) -> Any:
    """Return a module of PySCF, which whoever gives us its objects has loaded."""
    return import_module(f"pyscf.{name}")


def _orthonormalize(pair: list[Array], mol: Any) -> tuple[list[Array], float]:
    """Return each spin's nearest orthonormal orbitals, and how far rounding has moved these."""
    exact, defect = [], 0.0
    for orbitals in pair:
        if len(orbitals) != mol.nao:
            raise InputError(
                f"The orbitals have {len(orbitals)} rows, but the molecule has {mol.nao} basis "
                f"functions. Give the basis, and the `cart`, that they were solved in. {_IF_MODEL}"
            )
        overlaps = orbitals.conj().T @ mol.intor("int1e_ovlp") @ orbitals
        defect = float(abs(overlaps - np.eye(len(overlaps))).max(initial=defect))
        if not defect < _ORTHONORMAL:
            raise InputError(
                f"The orbitals are not orthonormal in this molecule: an overlap is off by "
                f"{defect:.2g}. If they were rounded, give more digits. If its geometry or basis "
                f"has changed, run the solver again. {_IF_MODEL}"
            )
        values, vectors = np.linalg.eigh(overlaps)
        exact.append(orbitals @ (vectors / np.sqrt(values)) @ vectors.conj().T)
    return exact, defect


def convergence_error(solver: object) -> InputError:
    """Return the error for a solver that has no result."""
    return InputError(
        f"This {type(solver).__name__} has not converged. Run its kernel(), with a greater "
        "max_cycle if need be."
    )


def check_molecule(mol: object) -> None:
    """Refuse what is periodic, or no PySCF molecule."""
    if is_a(mol, "Cell"):
        raise InputError("A periodic state is not bound, and has no weights. Give a molecule.")
    if not is_a(mol, "Mole"):
        raise InputError(f"`mol` must be a PySCF molecule, not {a_type(mol)}.")


def check_solver(solver: Any) -> None:
    """Refuse an object that is of another kind, periodic, or was never run."""
    name = type(solver).__name__
    if is_a(solver, "FCIBase"):
        raise InputError(
            f"A {name} alone is not read, since it does not keep its orbitals. Give it after its "
            "SCF object, or give its vector to RealSpaceState.from_orbitals."
        )
    if not is_a(solver, "SCF", "CISD", "CASBase", "UCASBase", "CASCI", "UCASCI"):
        raise InputError(
            f"The wave function of a {name} is not read. Give an SCF object, alone or with the "
            "vector of its full CI, or a CISD, CASCI or CASSCF object."
        )
    check_molecule(solver.mol)
    scf = getattr(solver, "_scf", solver)
    if is_a(scf, "GHF", "DHF", "SpinorSCF") or is_a(getattr(scf, "with_x2c", 0), "SpinorX2CHelper"):
        raise InputError(
            f"The orbitals of this {name} mix the spins. Use RHF, ROHF or UHF, and their sfx2c1e() "
            "for relativity without spin."
        )
    if solver.mo_coeff is None or (is_a(solver, "CISD") and not np.all(solver.converged)):
        raise convergence_error(solver)


def check_gradient(solver: Any, gradient: Array, defect: float = 0) -> None:
    """Refuse a run that stopped early, which a checkpoint file does not say."""
    if (size := np.linalg.norm(gradient)) < _STATIONARY + 30 * defect:
        return
    if solver.e_tot:
        raise InputError(
            f"{convergence_error(solver)} Its orbitals have a gradient of {size:.2g}. If they are "
            "from a checkpoint file, set the object up as it was, with its functional, X2C or "
            "solvent."
        )
    warn_of_reading(
        f"These orbitals do not solve this {type(solver).__name__}: their gradient is {size:.2g}. "
        "They are read as they stand, which is right for those of another method, or of a Molden "
        "file that has lost its pseudopotential."
    )


def check_determinant(scf: Any, orbitals: list[Array]) -> None:
    """Refuse an SCF determinant that has not converged, and warn if it has another energy."""
    exact, defect = _orthonormalize(orbitals, scf.mol)
    # PySCF leaves the solvent out for one electron.
    trial = scf.undo_solvent() if is_a(scf, "HF1e") and hasattr(scf, "with_solvent") else scf.copy()
    trial.scf_summary, trial.verbose = {}, 0
    density = np.array([c @ c.conj().T for c in exact])
    if not is_a(scf, "UHF", "ROHF"):
        density = density.sum(axis=0)
    if not scf.converged:
        # The commutator of the Fock matrix with the density needs no virtual orbitals.
        fock, overlap = trial.get_fock(dm=density), scf.mol.intor("int1e_ovlp")
        if fock.ndim < density.ndim:
            density = density.sum(axis=0)
        values, vectors = np.linalg.eigh(overlap)
        basis = vectors[:, values > 1e-6] / np.sqrt(values[values > 1e-6])
        half = basis.T @ fock @ density @ overlap @ basis
        check_gradient(scf, (half - half.conj().swapaxes(-1, -2)) / 2, defect)
    elif scf.e_tot and not _is_same(energy := trial.energy_tot(density), scf.e_tot, defect):
        warn_of_reading(
            f"The determinant of `mo_coeff` and `mo_occ` has the energy {energy:.6f}, but this "
            f"{type(scf).__name__} found {scf.e_tot:.6f}. It is read as it now stands. For the "
            "state that was found, run the solver again."
        )


def check_vector(
    mol: Any, state: Expansion, source: Any = None, energy: float | None = None, plain: bool = True
) -> None:
    """Refuse a vector that lacks its solver's `energy`. With none, warn if it is no eigenvector.

    An energy that is not `plain` has terms that the Hamiltonian lacks, such as a spin penalty. It
    can then only speak for the vector.
    """
    exact, defect = _orthonormalize(state.orbitals, mol)
    # PySCF has no integrals over complex orbitals. A lone determinant is always an eigenvector.
    if any(c.imag.any() for c in exact) or (state.vector.size == 1 and energy is None):
        return
    state = state._replace(orbitals=[c.real for c in exact])
    vector = state.vector / abs(state.vector).max()
    vector /= np.linalg.norm(vector)
    energies, is_eigenvector = [], False
    for act, nuclear, core in _hamiltonians(mol, source, state):
        image = act(vector)
        active = np.vdot(vector, image).real
        energies.append(active + core + nuclear)
        # A solver that is given no `ecore` leaves the constants out.
        if energy is not None and any(
            _is_same(active + constant, energy, defect)
            for constant in (core + nuclear, core, nuclear, 0)
        ):
            return
        residual = image - active * vector
        shifted = act(residual) - active * residual
        # A truncated CI is an eigenvector among its own determinants, and the others lie higher.
        may_be_truncated = np.vdot(residual, shifted).real > 0
        counted = residual[vector != 0] if may_be_truncated else residual
        is_eigenvector |= bool(np.linalg.norm(counted) < _STATIONARY)
        if (energy is None or not plain) and (
            is_eigenvector or _admixture(residual, shifted) < _ADMIXTURE
        ):
            return
    if energy is None:
        warn_of_reading(
            "In these orbitals the CI vector is no eigenvector of the molecule's Hamiltonian, and "
            f"has the energy {energies[0]:.6f}. It is read as it stands, which is right if that "
            f"was meant. If not, check `nelec` and the orbitals. {_CURE}"
        )
        return
    found = (
        f"In these orbitals the CI vector has the energy {energies[0]:.6f}, but its solver found "
        f"{energy:.6f}."
    )
    if not is_eigenvector:
        raise InputError(f"{found} So it is for other orbitals, or another Hamiltonian. {_CURE}")
    warn_of_reading(f"{found} It is an eigenvector, and is read as it stands. {_CURE}")


def _admixture(residual: Array, image: Array) -> float:
    """Return the least amplitude of other eigenvectors, |r|² / |(H - E) r|, from r and that image.

    Those within a hartree count for less, since a slight change of H mixes them.
    """
    length = np.linalg.norm(residual)
    return float(length**2 / max(np.linalg.norm(image), length))


def _is_same(energy: float, other: float, defect: float) -> bool:
    """Return whether energies agree. Rounding the orbitals moves one in the second order."""
    return bool(abs(energy - other) < _SAME_ENERGY + 100 * defect**2 * max(1, abs(other)))


def _hamiltonians(
    mol: Any, source: Any, state: Expansion
) -> Iterator[tuple[Callable[[Array], Array], float, float]]:
    """Yield each H that the vector may be for: its action, and the nuclei's and the core's energy.

    The source's own comes first. But PySCF's FCI drops density fitting, and one that is made from
    the molecule drops X2C and outer charges too.
    """
    bare = pyscf("scf.hf").SCF(mol)
    source = source or bare
    ones = [
        (np.broadcast_to(s.get_hcore(), (2, mol.nao, mol.nao)), s.energy_nuc())
        for s in (source, bare)
    ]
    if np.array_equal(ones[0][0], ones[1][0]):
        ones.pop()
    twos = [source, bare] if getattr(source, "with_df", None) else [getattr(source, "_scf", source)]
    cores = [c[:, :count] for c, count in zip(state.orbitals, state.cores, strict=True)]
    up, down = (c[:, count:] for c, count in zip(state.orbitals, state.cores, strict=True))
    densities = np.array([c @ c.T for c in cores])
    for (hcore, nuclear), two in product(ones, twos):
        fock = hcore
        if densities.any():
            coulomb, exchange = two.get_jk(mol, densities)
            fock = fock + coulomb.sum(axis=0) - exchange
        singles = up.T @ fock[0] @ up, down.T @ fock[1] @ down
        mixed = _repulsion(two, up, down)
        alike = [mixed if np.array_equal(up, down) else _repulsion(two, c, c) for c in (up, down)]
        act = partial(_image, state.nelec, singles, alike, mixed)
        yield act, nuclear, float(np.sum(densities * (hcore + fock)) / 2)


def _repulsion(source: Any, first: Array, second: Array) -> Array:
    """Return the integrals (pq|rs) as the source makes them, with p and q of the `first`."""
    orbitals = first, first, second, second
    shape = [c.shape[1] for c in orbitals]
    if not all(shape):
        return np.zeros(shape)
    fitting: Any = getattr(source, "with_df", None)
    if hasattr(fitting, "ao2mo"):
        return np.reshape(fitting.ao2mo(orbitals, compact=False), shape)
    held = getattr(source, "_scf", source)._eri
    given = source.mol if held is None else held
    return np.reshape(pyscf("ao2mo").general(given, orbitals, compact=False), shape)


def _image(
    nelec: tuple[int, int],
    singles: Sequence[Array],
    alike: Sequence[Array],
    mixed: Array,
    vector: Array,
) -> Array:
    """Return H times a CI matrix, where H = Σ h(pq) p† q + ½ Σ (pq|rs) p† r† s q.

    For so few electrons, taking two away leaves far less to do than PySCF's own product has.
    """
    image = np.zeros_like(vector)
    for spin in np.flatnonzero(nelec).tolist():
        space = len(singles[spin]), nelec[spin]
        lowered = _annihilate(vector.T if spin else vector, *space)
        total = np.einsum("pq,kqj->kpj", singles[spin], lowered, optimize=True)
        if nelec[spin] > 1:
            fewer = space[0], space[1] - 1
            twice = _annihilate(lowered, *fewer)
            pairs = np.einsum("pqrs,lsqj->lrpj", alike[spin], twice, optimize=True)
            total += _create(pairs, *fewer) / 2
        if spin == 0 and nelec[1]:
            other = len(singles[1]), nelec[1]
            twice = _annihilate(lowered.T, *other)
            total += _create(np.einsum("pqrs,lsqk->lrpk", mixed, twice, optimize=True), *other).T
        image += _create(total, *space).T if spin else _create(total, *space)
    return image


def _annihilate(array: Array, size: int, count: int) -> Array:
    """Return axes (smaller set, orbital taken, ...), from axes (set of `count` orbitals, ...)."""
    result = np.zeros((comb(size, count - 1), size, *array.shape[1:]), array.dtype)
    for sign, places in _removals(size, count):
        result[places] = sign * array
    return result


def _create(array: Array, size: int, count: int) -> Any:
    """Return the adjoint of `_annihilate`, applied to an array."""
    return sum(sign * array[places] for sign, places in _removals(size, count))


def _removals(size: int, count: int) -> Iterator[tuple[int, tuple[list[int], list[int]]]]:
    """Yield for each j the sign of taking each set's jth orbital, what is left, and that one."""
    sets = list(ci_determinants(size, (count, 0)))
    for j in range(count):
        yield (-1) ** j, ([ci_index(s[:j] + s[j + 1 :], size) for s in sets], [s[j] for s in sets])
