"""The wave function of a PySCF calculation, as a sum of determinants in atomic units."""

from functools import partial
from math import comb
from typing import Any

import numpy as np

from catalog.errors import InputError, warn_of_reading
from catalog.kernels.arrays import Array
from catalog.states.realspace.functions import DeterminantSum
from catalog.states.realspace.orbits import checked_particles
from catalog.text.objects import is_a
from catalog.text.words import a_type, plural
from queries.waves.pyscf_checks import (
    Expansion,
    check_determinant,
    check_gradient,
    check_molecule,
    check_solver,
    check_vector,
    convergence_error,
    pyscf,
)
from queries.waves.vectors import ci_determinants

MAX_CISD_ORBITALS = 62

Pair = tuple[int, int]


def read_solver(
    solver: Any, ci: Any, nelec: Pair | None, root: int | None
) -> tuple[DeterminantSum, Array]:
    """Return the checked ψ of a solver, and the places of its nuclei."""
    check_solver(solver)
    orbitals, mol = _each_spin(solver.mo_coeff), solver.mol
    if is_a(solver, "CISD"):
        if ci is not None or nelec:
            raise InputError("A CISD object has its own vector. Leave `ci` and `nelec` out.")
        nelec, (amplitudes, energy) = _counts(solver._scf), _one_root(solver.ci, solver.e_tot, root)
        state = _expansion(orbitals, (0, 0), None, nelec, _full_ci(solver, nelec, amplitudes))
        check_vector(mol, state, solver._scf, energy, plain=False)
    elif is_a(solver, "SCF") and ci is None:
        if root:
            raise InputError("An SCF object has one state. For `root`, give a CI solver as `ci`.")
        state = _determinant(solver, orbitals, nelec)
    else:
        state = _solver_expansion(solver, orbitals, ci, nelec, root)
    return _function(mol, state)


def read_vector(
    mol: Any, mo_coeff: Any, ci: Any, nelec: Pair, cores: Pair, ncas: int | None
) -> tuple[DeterminantSum, Array]:
    """Return the checked ψ of a vector in the given orbitals, and the places of the nuclei."""
    check_molecule(mol)
    if (count := sum(nelec) + sum(cores)) != mol.nelectron:
        raise InputError(
            f"The state has {plural(count, 'electron')}, but the molecule has {mol.nelectron}. "
            "`nelec` counts those in the vector, and `ncore` the full orbitals that come before "
            "its own. Give the molecule its `charge` and `ecp`, which a Molden file loses."
        )
    if is_a(ci, "FCIBase"):
        raise InputError("`ci` is a solver. Give its vector, `ci.ci`.")
    orbitals = _each_spin(mo_coeff)
    held = [core + count for core, count in zip(cores, nelec, strict=True)]
    size = orbitals[0].shape[1] if ncas is None else max(cores) + ncas
    if np.isscalar(ci) and np.array_equal(orbitals[0], orbitals[1]) and size == max(held):
        # In an open shell, the spin with fewer electrons fills the first orbitals.
        orbitals, ncas = [c[:, :count] for c, count in zip(orbitals, held, strict=True)], None
    state = _expansion(orbitals, cores, ncas, nelec, ci)
    check_vector(mol, state)
    return _function(mol, state)


def _function(mol: Any, state: Expansion) -> tuple[DeterminantSum, Array]:
    """Return an expansion as a sum of determinants, and the places of the nuclei."""
    up, down = (
        [
            (*range(core), *(core + at for at in held))
            for held in ci_determinants(orbitals.shape[1] - core, (count, 0))
        ]
        for orbitals, core, count in zip(state.orbitals, state.cores, state.nelec, strict=True)
    )
    # A copy, so that a later change of the molecule does not change the state.
    values = partial(_orbitals, mol.copy(), *state.orbitals)
    return DeterminantSum(values, up, down, state.vector), mol.atom_coords()


def _orbitals(mol: Any, of_up: Array, of_down: Array, points: Array) -> tuple[Array, Array]:
    """Return the up and the down orbitals at some points. Pickles name this function."""
    basis = mol.eval_gto("GTOval", points)
    return basis @ of_up, basis @ of_down


def _is_over_complex_orbitals(ci_solver: Any) -> bool:
    """Return whether a solver mixes pairs of π or δ orbitals, which may not change the energy."""
    modules = [kind.__module__ for kind in type(ci_solver).__mro__]
    sigma = 0, 1, 4, 5  # PySCF's numbers for A1g, A2g, A2u and A1u
    return (
        "pyscf.fci.direct_spin1_cyl_sym" in modules and not np.isin(ci_solver.orbsym, sigma).all()
    )


def _each_spin(mo_coeff: Any) -> list[Array]:
    """Return copies of the up and of the down orbitals, whose numbers may differ."""
    try:
        pair = [np.array(c) for c in (mo_coeff if np.ndim(mo_coeff[0]) == 2 else [mo_coeff] * 2)]
    except (TypeError, ValueError, LookupError):
        pair = []
    if len(pair) != 2 or any(
        c.ndim != 2 or c.dtype.kind not in "iufc" or not np.isfinite(c).all() for c in pair
    ):
        raise InputError(
            "`mo_coeff` must be a matrix of finite numbers with axes (basis function, orbital), or "
            "a pair of such for the up and the down electrons."
        )
    return [c.astype(np.result_type(c, float)) for c in pair]


def _counts(scf: Any) -> Pair:
    """Return an SCF object's numbers of up and down electrons, which its occupations may change."""
    up, down = getattr(scf, "nelec", scf.mol.nelec)
    held = scf.mo_occ
    if held is not None and is_a(scf, "UHF"):
        up, down = (round(float(np.sum(each))) for each in held)
    elif is_a(scf, "ROHF") and np.ndim(held) == 1 and np.isin(held, (0, 1, 2)).all():
        more, fewer = np.count_nonzero(held), np.count_nonzero(np.equal(held, 2))
        up, down = (more, fewer) if up >= down else (fewer, more)
    return int(up), int(down)


def _determinant(scf: Any, orbitals: list[Array], nelec: Pair | None) -> Expansion:
    """Return the determinant of an SCF object. With `nelec`, an ROHF's spins may be turned over."""
    if scf.mo_occ is None:
        raise InputError(f"This {type(scf).__name__} has orbitals but no `mo_occ`. Set that too.")
    counts = _counts(scf)
    if np.ndim(scf.mo_occ[0]):
        held = [np.asarray(each, float) for each in scf.mo_occ]
    else:
        total = np.asarray(scf.mo_occ, float)
        held = [total.clip(0, 1), total - total.clip(0, 1)][:: 1 if counts[0] >= counts[1] else -1]
    # An RHF that spreads a pair over two orbitals has whole occupations, and is no triplet.
    if any(abs(each - (each > 0.5)).max(initial=0) > 1e-8 for each in held) or (
        not is_a(scf, "UHF", "ROHF") and round(held[0].sum() - held[1].sum()) != scf.mol.spin
    ):
        raise InputError(
            "The occupations are fractional, as frac_occ or smearing makes them, so this is an "
            "average of determinants and no wave function. Use CASCI, or give a CI vector."
        )
    if any(len(each) != c.shape[1] for each, c in zip(held, orbitals, strict=True)):
        raise InputError("`mo_occ` and `mo_coeff` differ in their numbers of orbitals. Cut both.")
    orbitals = [c[:, each > 0.5] for each, c in zip(held, orbitals, strict=True)]
    counts = orbitals[0].shape[1], orbitals[1].shape[1]
    is_turned = nelec == counts[::-1] != counts and not is_a(scf, "UHF")
    if nelec not in (None, counts) and not is_turned:
        raise InputError(
            f"This determinant has {counts[0]} up and {counts[1]} down electrons. Leave `nelec` "
            "out, or give the CI vector that it describes."
        )
    state = _expansion(orbitals[:: -1 if is_turned else 1], (0, 0), None, nelec or counts, 1)
    # An ROHF takes the density of the spin that has more electrons first.
    is_down_first = counts[0] < counts[1] and is_a(scf, "ROHF")
    check_determinant(scf, orbitals[:: -1 if is_down_first else 1])
    if is_a(scf, "KohnShamDFT"):
        warn_of_reading("This is the Kohn-Sham determinant, which has no correlation in it.")
    return state


def _solver_expansion(
    solver: Any, orbitals: list[Array], ci: Any, nelec: Pair | None, root: int | None
) -> Expansion:
    """Return the checked vector of a CAS object, or that which is given with it or with an SCF."""
    is_cas = not is_a(solver, "SCF")
    maker: Any = getattr(solver, "fcisolver", None)
    counts, energies = solver.nelecas if is_cas else _counts(solver), None
    if is_a(ci, "FCIBase"):
        if ci.ci is None or not np.all(ci.converged):
            raise convergence_error(ci)
        maker, ci, counts, energies = ci, ci.ci, ci.nelec, getattr(ci, "e_states", ci.eci)
    elif ci is None:
        # An unrestricted CASCI leaves the verdict to its CI solver.
        if not np.all(getattr(solver, "converged", solver.fcisolver.converged)):
            solver = _reload(solver)
        maker, ci, energies = solver.fcisolver, solver.ci, getattr(solver, "e_states", solver.e_tot)
    ci, energy = _one_root(ci, energies, root)
    # A state average may have a solver for each spin.
    if root is not None and (mixed := getattr(maker, "fcisolvers", None)):
        maker = [each for each in mixed for _ in range(each.nroots)][root]
        counts = np.sum(counts) - getattr(maker, "charge", 0) if maker.spin is not None else counts
    cores = tuple(np.broadcast_to(solver.ncore, 2).tolist()) if is_cas else (0, 0)
    size = int(solver.ncas) if is_cas else None
    state = _expansion(orbitals, cores, size, nelec or _solved_for(maker, counts), ci)
    if _is_over_complex_orbitals(maker):
        raise InputError(
            "The vector of direct_spin1_cyl_sym is over complex orbitals, which are not those of "
            "`mo_coeff`. Solve with direct_spin1_symm."
        )
    has_more = hasattr(maker, "ss_penalty") or (is_cas and hasattr(solver, "with_solvent"))
    check_vector(solver.mol, state, solver, energy, plain=not has_more)
    return state


def _reload(cas: Any) -> Any:
    """Return a copy of a CAS object from a checkpoint file, with its vector, if it had converged.

    The file seldom has the vector. One that is solved again must have the saved energy and density.
    """
    is_casscf = hasattr(cas, "gen_g_hop")
    if not cas.e_tot or not (is_casscf or cas.fcisolver.ci is None):
        raise convergence_error(cas)
    cas, space = cas.copy(), (cas.ncas, tuple(cas.nelecas))
    cas.fcisolver = maker = cas.fcisolver.copy()
    if cas.ci is None:
        singles, constant = cas.get_h1eff()
        energy, cas.ci = maker.kernel(singles, cas.get_h2eff(), *space, ecore=constant)
        if abs(energy - cas.e_tot) > 1e-5 or not _has_density(cas):
            raise InputError(
                f"This {type(cas).__name__} has no CI vector, and solving in its orbitals gives "
                "another state than was saved. Set up its fcisolver as it was, or run it with "
                "chk_ci = True."
            )
    if is_casscf:
        make = maker.make_rdm12s if is_a(cas, "UCASSCF") else maker.make_rdm12
        gradient = cas.gen_g_hop(cas.mo_coeff, 1, *make(cas.ci, *space), cas.ao2mo(cas.mo_coeff))[0]
        check_gradient(cas, gradient / 2)
    return cas


def _has_density(cas: Any) -> bool:
    """Return whether the active density is the saved one, which tells equal energies apart."""
    if np.ndim(cas.mo_coeff) == 3 or getattr(cas, "casdm1", None) is None:
        return True
    density = cas.fcisolver.make_rdm1(cas.ci, cas.ncas, tuple(cas.nelecas))
    # With `natorb`, the saved density is in earlier orbitals, but the occupations are not.
    natural = np.diag(cas.mo_occ[cas.ncore : cas.ncore + cas.ncas])
    return any(abs(density - saved).max() < 1e-3 for saved in (cas.casdm1, natural))


def _one_root(ci: Any, energies: Any, root: int | None) -> tuple[Any, float | None]:
    """Return one vector of one or several, and its energy if that is known."""
    if isinstance(ci, np.ndarray) and ci.ndim == 3:  # as a checkpoint file holds several
        ci = list(ci)
    is_list = isinstance(ci, list | tuple) and any(isinstance(item, np.ndarray) for item in ci)
    if is_list and len(ci) == 2 and (np.ndim(ci[0]) == 0 or isinstance(ci[1], list)):
        raise InputError("`ci` is an energy and a vector, as kernel() returns. Give the second.")
    roots = ci if is_list else [ci]
    if root is None and len(roots) > 1:
        raise InputError(f"There are several roots. Choose one, as root=0 to {len(roots) - 1}.")
    if (root or 0) >= len(roots):
        raise InputError(
            f"root={root} is not among the {plural(len(roots), 'root')}, counted from 0. Solve "
            "with a greater `nroots`, and give the vectors as a list."
        )
    known = np.ravel(energies)
    return roots[root or 0], (known[root or 0] or None) if len(known) == len(roots) else None


def _full_ci(cisd: Any, nelec: Pair, amplitudes: Array) -> Any:
    """Return the vector of full CI that CISD's amplitudes stand for."""
    checked_particles(*nelec, 3)
    frozen = [np.flatnonzero(~mask).tolist() for mask in np.atleast_2d(cisd.get_frozen_mask())]
    size = np.shape(cisd.mo_coeff)[-1]
    if size > MAX_CISD_ORBITALS:
        raise InputError(
            f"PySCF turns CISD into determinants for up to {MAX_CISD_ORBITALS} orbitals, and this "
            f"has {size}. Use a smaller basis, or CASCI."
        )
    if is_a(cisd, "UCISD"):
        return pyscf("ci.ucisd").to_fcivec(amplitudes, size, nelec, frozen)
    return pyscf("ci.cisd").to_fcivec(amplitudes, size, nelec, frozen[0])


def _solved_for(ci_solver: Any, nelec: Any) -> Pair:
    """Return the numbers of up and down electrons. A CI solver's `spin`, 2 S_z, comes first."""
    total, spin = int(np.sum(nelec)), getattr(ci_solver, "spin", None)
    if spin is None and np.ndim(nelec):
        return int(nelec[0]), int(nelec[1])
    down = (total - (spin or 0)) // 2
    return total - down, down


def _expansion(
    orbitals: list[Array], cores: Any, size: int | None, nelec: Pair, ci: Any
) -> Expansion:
    """Return a vector as a matrix, over the `size` orbitals that follow the `cores`, or all."""
    checked_particles(cores[0] + nelec[0], cores[1] + nelec[1], 3)
    sizes = [
        c.shape[1] - core if size is None else size for c, core in zip(orbitals, cores, strict=True)
    ]
    for c, core, active, count in zip(orbitals, cores, sizes, nelec, strict=True):
        if active < count or c.shape[1] < core + active:
            raise InputError(
                f"{plural(c.shape[1], 'orbital')} of one spin cannot hold a core of {core} and "
                f"{plural(count, 'electron')} in {max(active, 0)} more. Check `nelec`."
            )
    used = [c[:, : core + n] for c, core, n in zip(orbitals, cores, sizes, strict=True)]
    return Expansion(used, cores, nelec, _matrix(ci, sizes, nelec))


def _matrix(ci: Any, sizes: list[int], nelec: Pair) -> Array:
    """Return a vector as the CI matrix of `nelec` in so many up and down orbitals, if it fits."""
    shape = comb(sizes[0], nelec[0]), comb(sizes[1], nelec[1])
    if is_a(ci, "SCIvector"):
        raise InputError("This is a selected-CI vector. Give its pyscf.fci.selected_ci.to_fci.")
    if hasattr(ci, "mo_coeff"):
        raise InputError(
            f"`ci` is {a_type(ci)}, which has its own orbitals. Give it alone, as "
            "from_pyscf(solver)."
        )
    try:
        vector = np.array(ci)
    except ValueError:
        vector = np.array(None)
    if vector.dtype.kind not in "iufc":
        raise InputError("The CI vector must be one array of numbers.")
    if not vector.ndim and shape != (1, 1):
        raise InputError(
            f"`ci` is the number {ci}, and not a vector. For one of several roots, give `root` to "
            "from_pyscf. For one determinant, give from_orbitals only the occupied orbitals."
        )
    fitting = shape, (shape[0] * shape[1],)
    if vector.shape not in fitting and vector.shape[1:] in fitting:
        raise InputError(f"`ci` seems to hold {len(vector)} roots. Give one of them, as ci[0].")
    if vector.ndim and vector.shape not in fitting:
        total = sum(nelec)
        lengths = [comb(sizes[0], up) * comb(sizes[1], total - up) for up in range(total + 1)]
        cure = (
            "If it is the amplitudes of CISD, give the CISD object alone to from_pyscf."
            if vector.ndim == 1 and vector.size not in lengths
            else "If it is for other numbers of up and down electrons, give those as `nelec`."
        )
        raise InputError(
            f"{nelec[0]} up and {nelec[1]} down electrons in {sizes[0]} orbitals need a matrix "
            f"with the shape {shape}, but the CI vector has the shape {vector.shape}. {cure} If it "
            "is for some of the orbitals, give its CAS object, or `ncore` and `ncas` to "
            "from_orbitals."
        )
    if not np.isfinite(vector).all() or not vector.any():
        raise InputError("The CI vector is zero, or not finite. Give that of a converged solver.")
    return vector.astype(np.result_type(vector, float)).reshape(shape)
