"""A wave function that is known by its values in real space, and its sampled weights."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from catalog.errors import InputError, whole_number
from catalog.kernels.arrays import Array
from catalog.shapes.spins import spin_of
from catalog.states.realspace.chains import read_chains
from catalog.states.realspace.estimates import checked_count, weigh_by_walking, weigh_chains
from catalog.states.realspace.functions import WaveFunction
from catalog.states.realspace.orbits import Particles, checked_particles
from catalog.states.realspace.walkers import start_walkers
from catalog.text.objects import items_of
from catalog.text.words import a_type, plural
from data_schema.runtime.progress import percentage
from queries.waves.pyscf_states import read_solver, read_vector
from queries.waves.results import BlockWeight
from queries.waves.weights import Weights

_UNSETTLED = (
    "The walkers have not settled, so the errors may be too small. Parts of psi may differ much in "
    "size or place, or it cannot be normalized. Give samples of your own."
)


class RealSpaceState:
    """A wave function of up to five electrons that can be evaluated. It need not be normalized.

    Args:
        psi: A function of an array with axes (sample, particle, axis), the up particles first. It
            returns one real or complex value for each sample, and is antisymmetric within each
            spin.
        nelec: The numbers of up and of down particles. A bare N is for fermions without spin.
        dim: The dimension of space, from 1 to 3.
        log: Whether `psi` returns the complex log psi, or two arrays: the sign or phase, and
            log |psi|.
        near: A point, or several, near which the particles are. The search starts there, and by
            default at the origin. Give it for a state whose parts lie far apart.

    Raises:
        InputError: `psi` is no function, or another argument is out of range.

    >>> import numpy as np
    >>> from cvforms import RealSpaceState
    >>> def psi(r):
    ...     return (r[:, 0, 0] - r[:, 1, 0]) * np.exp(-(r**2).sum(axis=(1, 2)))
    >>> RealSpaceState(psi, nelec=(1, 1), dim=2)
    <RealSpaceState of 2 fermions (1 up, 1 down) in 2 dimensions>
    """

    def __init__(
        self,
        psi: Callable[[Array], Any],
        nelec: int | tuple[int, int],
        dim: int = 3,
        log: bool = False,
        *,
        near: ArrayLike | None = None,
    ) -> None:
        if not callable(psi):
            raise InputError(f"psi must be a function, not {a_type(psi)}.")
        self._has_spin = items_of(nelec, "nelec") is not None
        up, down = _pair(nelec if self._has_spin else (nelec, 0))
        particles = checked_particles(up, down, whole_number(dim, "The dimension", 1))
        self._function = WaveFunction(psi, particles, bool(log))
        self._near = _points(near, particles.dim)

    @classmethod
    def from_pyscf(
        cls,
        solver: object,
        ci: object = None,
        *,
        nelec: tuple[int, int] | None = None,
        root: int | None = None,
    ) -> RealSpaceState:
        """Return the wave function of a PySCF calculation, with lengths in bohr.

        Its weights come far sooner than those of a general function, because the orbitals are
        evaluated at only N³ points for each sample. A `ReadingWarning` says if a bare vector is
        plainly no eigenvector in the solver's orbitals.

        Args:
            solver: A converged RHF, ROHF, UHF, CISD, CASCI or CASSCF object.
            ci: With an SCF object, a vector of full CI in its orbitals, or the solver that holds
                it. With a CAS object, the vector to take in place of its own.
            nelec: The numbers of up and down electrons in the vector, if they are not those of the
                molecule or of the active space. A vector itself does not say.
            root: Which of several roots to take, counted from 0.

        Raises:
            InputError: The object is of another kind, periodic or unconverged; it has over five
                electrons; or the vector does not fit it, or lacks the energy that its solver found.

        >>> from cvforms import RealSpaceState
        >>> from pyscf import gto  # doctest: +SKIP
        >>> RealSpaceState.from_pyscf(gto.M(atom="He", verbose=0).RHF().run())  # doctest: +SKIP
        <RealSpaceState of 2 fermions (1 up, 1 down) in 3 dimensions>
        """
        counts = None if nelec is None else _pair(nelec)
        root = None if root is None else whole_number(root, "The root")
        return cls._in_molecule(*read_solver(solver, ci, counts, root))

    @classmethod
    def from_orbitals(
        cls,
        mol: object,
        mo_coeff: ArrayLike,
        ci: ArrayLike,
        nelec: tuple[int, int],
        *,
        ncore: int | tuple[int, int] = 0,
        ncas: int | None = None,
    ) -> RealSpaceState:
        """Return the wave function of a CI vector in the orbitals that it was solved in.

        A `ReadingWarning` says if it is plainly no eigenvector of the molecule's Hamiltonian.

        Args:
            mol: A PySCF molecule.
            mo_coeff: Orthonormal orbitals, with axes (basis function, orbital), or a pair of such
                arrays for the up and the down electrons.
            ci: The vector, in PySCF's order. It is 1 for the determinant of all the orbitals,
                with those that are doubly occupied first.
            nelec: The numbers of up and down electrons in the vector.
            ncore: How many orbitals come first and are always full, or a pair of such numbers.
            ncas: How many of those that follow the vector is over. By default it is all of them.

        Raises:
            InputError: The orbitals or the electrons are not the molecule's, there are over five
                electrons, or the vector does not fit.

        >>> from cvforms import RealSpaceState
        >>> from pyscf import gto  # doctest: +SKIP
        >>> RealSpaceState.from_orbitals(gto.M(atom="He"), [[1.0]], 1, (1, 1))  # doctest: +SKIP
        <RealSpaceState of 2 fermions (1 up, 1 down) in 3 dimensions>
        """
        cores = _pair((ncore, ncore) if items_of(ncore, "ncore") is None else ncore, "ncore")
        ncas = None if ncas is None else whole_number(ncas, "ncas")
        return cls._in_molecule(*read_vector(mol, mo_coeff, ci, _pair(nelec), cores, ncas))

    @classmethod
    def _in_molecule(cls, function: WaveFunction, nuclei: Array) -> RealSpaceState:
        """Return the state of a function whose search starts at the nuclei."""
        state = cls(function.psi, function.particles[:2], near=nuclei)
        state._function = function
        return state

    @property
    def psi(self) -> Callable[[Array], Any]:
        """The function. That of a PySCF state can be multiplied by a Jastrow factor.

        >>> from cvforms import RealSpaceState
        >>> RealSpaceState(abs, 1).psi is abs
        True
        """
        return self._function.psi

    @property
    def nelec(self) -> tuple[int, int]:
        """The numbers of up and of down particles. A state without spin has (N, 0).

        >>> from cvforms import RealSpaceState
        >>> RealSpaceState(abs, 1).nelec
        (1, 0)
        """
        return self._function.particles[:2]

    @property
    def near(self) -> Array:
        """The points where the search starts, which for a PySCF state are the nuclei.

        >>> from cvforms import RealSpaceState
        >>> RealSpaceState(abs, 1, dim=1, near=[-5, 5]).near.tolist()
        [[-5.0], [5.0]]
        """
        return self._near.copy()

    def weights(self, samples: int | ArrayLike = 4000, seed: int = 0) -> Weights:
        """Return each block's share of the squared norm, greatest first, with its error.

        They add up to 1. They do not change if an axis is shifted or stretched, but they do under
        a rotation. Blocks under 1e-10 are left out. A `RuntimeWarning` says if the walkers that
        draw the samples have not settled, or if your own samples do not follow |psi|².

        Args:
            samples: The least number of configurations to draw from |psi|². An error falls as one
                over its root. Or your own draws, with axes (walker, step, particle, axis) or
                (sample, particle, axis).
            seed: The seed of the draws.

        Raises:
            InputError: `psi` is not antisymmetric within each spin, returns the wrong shape, gives
                NaN or only zeros, or shows that it cannot be normalized; or the samples do not fit.

        >>> import numpy as np
        >>> from cvforms import RealSpaceState
        >>> def psi(r):
        ...     xy = r[:, :, 0] * r[:, :, 1]
        ...     return (xy[:, 0] - xy[:, 1]) * np.exp(-(r**2).sum(axis=(1, 2)) / 2)
        >>> blocks = RealSpaceState(psi, 2, dim=2).weights()
        >>> [(round(block.weight, 1), round(block.error, 2)) for block in blocks]
        [(0.5, 0.01), (0.5, 0.01)]
        """
        function, seed = self._function, whole_number(seed, "The seed")
        if isinstance(samples, Number):
            count = checked_count(samples)
            with percentage("Settling the walkers") as progress:
                walkers = start_walkers(function, self._near, seed)
                walkers.settle(progress)
            notes = [] if walkers.are_settled else [_UNSETTLED]
            _warn(notes)
            with percentage("Weighing") as progress:
                found = weigh_by_walking(function, walkers, count, progress)
        else:
            if seed:
                raise InputError("Nothing is drawn if you give the samples. Leave `seed` out.")
            draws = _draws(samples, function.particles)
            with percentage("Checking the samples") as progress:
                chains = read_chains(function, draws, progress)
            _warn(notes := chains.notes)
            with percentage("Weighing") as progress:
                found = weigh_chains(function, chains, progress)
        blocks = (
            BlockWeight(block[1:], weight, spin_of(block[0]) if self._has_spin else None, error)
            for block, (weight, error) in found.items()
        )
        return Weights(blocks, notes)

    def __repr__(self) -> str:
        particles = self._function.particles
        spins = f" ({particles.up} up, {particles.down} down)" if self._has_spin else ""
        return (
            f"<RealSpaceState of {plural(particles.n, 'fermion')}{spins} in "
            f"{plural(particles.dim, 'dimension')}>"
        )


def _pair(given: object, name: str = "nelec") -> tuple[int, int]:
    """Return the numbers of up and of down particles."""
    counts = items_of(given, name) or []
    if len(counts) != 2:
        raise InputError(f"{name} is {given!r}. Give the pair (n_up, n_down).")
    return whole_number(counts[0], name), whole_number(counts[1], name)


def _coordinates(given: object, name: str) -> Array:
    """Return an array of floats, and refuse what is not all finite real numbers."""
    try:
        array = np.asarray(given)
    except ValueError:
        raise InputError(f"The rows of `{name}` differ in length. Give one array.") from None
    if array.dtype.kind not in "iuf" or not np.isfinite(array).all():
        raise InputError(f"`{name}` must be an array of finite real numbers.")
    return array.astype(float, copy=False)


def _points(near: object, dim: int) -> Array:
    """Return the points where the search starts, with axes (point, axis)."""
    points = np.zeros(dim) if near is None else _coordinates(near, "near")
    if points.ndim < 2:
        points = points.reshape((-1, 1) if dim == 1 else (1, -1))
    if points.shape[1:] != (dim,) or not len(points):
        raise InputError(f"`near` must be a point of {plural(dim, 'number')}, or a list of such.")
    return points.copy()


def _draws(samples: object, particles: Particles) -> Array:
    """Return a user's draws with axes (walker, step, particle, axis). Flat ones are one walker."""
    array, (n, dim) = _coordinates(samples, "samples"), (particles.n, particles.dim)
    if array.ndim not in (3, 4) or array.shape[-2:] != (n, dim):
        raise InputError(
            f"The samples have the shape {array.shape}. Give a number, or an array with the shape "
            f"(walkers, steps, {n}, {dim}) or (count, {n}, {dim}), which ends in particle and axis."
        )
    checked_count(array.size // (n * dim))
    return array if array.ndim == 4 else array[None]


def _warn(notes: list[str]) -> None:
    """Give each note as a `RuntimeWarning` at the user's call."""
    for note in notes:
        warnings.warn(note, RuntimeWarning, stacklevel=3)
