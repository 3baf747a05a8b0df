"""A user's own wave function, its weights and its decomposition."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any

import flint
from numpy.typing import NDArray

from catalog.errors import InputError
from catalog.states.waves import Wave
from catalog.text.words import a_type, plural
from queries.realspace import RealSpaceState
from queries.rows import Rows
from queries.waves.analysis import term_rows, terms_of, weights_of
from queries.waves.files import read_wave, state_rows, write_state
from queries.waves.results import ShapeTerm
from queries.waves.terms import wave_of_terms
from queries.waves.vectors import ci_vector, occupation_vector, wave_of_ci, wave_of_occupations
from queries.waves.weights import Weights


class State:
    """A wave function of N identical particles, as a sum of Slater determinants.

    An orbital is its number of quanta along each axis. Orbitals in another order change the sign,
    and repeated determinants add up. Integers, fractions and text like "sqrt(2)/2" stay exact.
    Floats and complex numbers make the whole state floating-point. It need not be normalized.
    With spin, a determinant has the up orbitals first, and then the down ones.

    Args:
        terms: Each determinant's orbitals with its amplitude, as pairs or as a dict. With spin,
            triples of the up orbitals, the down ones and the amplitude. Or rows with the columns
            of a state file: `Rows`, dicts, or a DataFrame. Or the terms of `expand_slater`, or a
            python-flint polynomial such as `shape_polynomial` gives.
        bosons: Whether the particles are bosons, with permanents for determinants.
        coefficients: Whether the numbers are the factors of det(t^a u^b v^c) in the Bargmann
            polynomial, and not the amplitudes of normalized determinants.

    Raises:
        InputError: A term is malformed, repeats an orbital of fermions within one spin, or differs
            from the first in N, d or S_z; a polynomial lacks the particles' symmetry; or the state
            is zero.

    >>> from cvforms import State, expand_slater, shape_polynomial
    >>> State({"(0 0 0) (1 1 0)": 1, ((1, 0, 0), (0, 1, 0)): "1/2"})
    <State of 2 fermions in 3 dimensions, with 2 determinants>
    >>> State([{"up": "(0 0) (1 0)", "down": "(0 0)", "amplitude": 1}])
    <State of 3 fermions (2 up, 1 down) in 2 dimensions, with 1 determinant>
    >>> State(expand_slater(["211", "121"])) == State(shape_polynomial(["211", "121"]))
    True
    """

    def __init__(
        self,
        terms: Mapping[Any, Any] | Iterable[Any] | flint.fmpq_mpoly,
        *,
        bosons: bool = False,
        coefficients: bool = False,
    ) -> None:
        if isinstance(terms, str | PathLike):
            raise InputError("Give orbitals with their amplitudes. For a file, use State.read.")
        self._wave = wave_of_terms(terms, bool(bosons), coefficients)

    @classmethod
    def _of(cls, wave: Wave) -> State:
        """Return the state that holds this wave."""
        state = cls.__new__(cls)
        state._wave = wave
        return state

    @classmethod
    def read(cls, path: str | PathLike[str], *, bosons: bool = False) -> State:
        """Return the state in a file: `orbitals`, or `up` and `down`, and their numbers.

        Args:
            path: A CSV, JSON, JSON Lines, Parquet or .xlsx file, or "-" for standard input. Its
                numbers are amplitudes or coefficients.
            bosons: Whether the particles are bosons.

        Raises:
            InputError: The file is no such table, or holds no state. The message names the row.

        >>> from cvforms import State
        >>> State({"(0) (1)": 1}).write("state.csv")
        >>> State.read("state.csv").n
        2
        """
        return cls._of(read_wave(path, bool(bosons)))

    def write(self, path: str | PathLike[str]) -> None:
        """Write a state file, with `orbitals`, or `up` and `down`, and `amplitude`.

        Args:
            path: A name that ends in .csv, .json, .jsonl or .parquet. No format marks bosons.

        Raises:
            InputError: It has another ending, or its folder does not exist.

        >>> from cvforms import State
        >>> State({"(1) (0)": "1/2"}).write("state.jsonl")
        >>> from pathlib import Path
        >>> print(Path("state.jsonl").read_text().strip())
        {"orbitals": [[0], [1]], "amplitude": "-1/2"}
        """
        write_state(self._wave, path)

    @classmethod
    def from_ci(cls, vector: object, orbitals: object, n: int | tuple[int, int]) -> State:
        """Return the state of a CI vector of PySCF or ffsim. It has spin if both spins occur.

        The order is that of PySCF's full CI. Another, such as QuSpin's or that of OpenFermion's
        number-restricted vectors, gives wrong weights and no error. CISD needs `to_fcivec` first.

        Args:
            vector: The amplitudes: a matrix whose rows are the up spins, or that matrix flattened.
            orbitals: The quanta of each orbital, in the Hamiltonian's order. Both spins share them.
            n: The pair `nelec`, which is (n_up, n_down), or the number of fermions of one spin.

        Raises:
            InputError: The vector does not fit `n`, is of selected CI, or holds several roots.

        >>> from cvforms import State
        >>> list(State.from_ci([[0, 1], [0, 0]], "(0) (1)", (1, 1)).rows())
        [{'up': ((0,),), 'down': ((1,),), 'amplitude': '1'}]
        """
        return cls._of(wave_of_ci(vector, orbitals, n))

    def to_ci(self, orbitals: object) -> NDArray[Any]:
        """Return the CI vector of PySCF and ffsim, as a flat NumPy array, for the state's `nelec`.

        Args:
            orbitals: The quanta of each orbital, in the order of the Hamiltonian's indices.

        Raises:
            InputError: The list lacks an orbital of the state, or the particles are bosons.

        >>> from cvforms import State
        >>> State({"(0) (2)": 1}).to_ci("(2) (1) (0)").tolist()
        [0.0, -1.0, 0.0]
        """
        return ci_vector(self._wave, orbitals)

    @classmethod
    def from_openfermion(cls, vector: object, orbitals: object, *, spin: bool = False) -> State:
        """Return the state of a vector in OpenFermion's occupation basis.

        Args:
            vector: The 2^M amplitudes, or 4^M with spin, dense or sparse.
            orbitals: The quanta of each of the M orbitals.
            spin: Whether each orbital has two modes, with up at the even index, and not one.

        Raises:
            InputError: The vector has several N or several S_z, or its length does not fit.

        >>> from cvforms import State
        >>> [row["orbitals"] for row in State.from_openfermion([0, 0, 1, 0], "(0) (1)").rows()]
        [((0,),)]
        """
        return cls._of(wave_of_occupations(vector, orbitals, bool(spin)))

    @classmethod
    def from_qiskit(cls, vector: object, orbitals: object, *, spin: bool = False) -> State:
        """Return the state of a Qiskit vector in the Jordan-Wigner mapping: qubit k is orbital k.

        Args:
            vector: A `Statevector` or its 2^M amplitudes, or 4^M with spin.
            orbitals: The quanta of each of the M orbitals.
            spin: Whether M up qubits are followed by M down ones, as in Qiskit Nature and ffsim.

        Raises:
            InputError: The vector has several N or several S_z, or its length does not fit.

        >>> from cvforms import State
        >>> [row["orbitals"] for row in State.from_qiskit([0, 0, 1, 0], "(0) (1)").rows()]
        [((1,),)]
        """
        return cls._of(wave_of_occupations(vector, orbitals, bool(spin), qiskit=True))

    def to_openfermion(self, orbitals: object) -> NDArray[Any]:
        """Return the NumPy array in OpenFermion's basis: 2^M amplitudes, or 4^M with spin.

        Args:
            orbitals: The quanta of each of the M orbitals, for M up to 27, or 13 with spin.

        Raises:
            InputError: The list lacks an orbital of the state, or the particles are bosons.

        >>> from cvforms import State
        >>> State({"(0) (1)": 1}).to_openfermion("(0) (1)").tolist()
        [0.0, 0.0, 0.0, 1.0]
        """
        return occupation_vector(self._wave, orbitals)

    @property
    def n(self) -> int:
        """The number of particles.

        >>> from cvforms import State
        >>> State({"(0 0 0) (1 1 0)": 1}).n
        2
        """
        return self._wave.n

    @property
    def nelec(self) -> tuple[int, int]:
        """The numbers of up and of down particles. A state without spin has (N, 0).

        >>> from cvforms import State
        >>> State([("(0) (1)", "(0)", 1)]).nelec
        (2, 1)
        """
        return self._wave.nelec

    @property
    def dim(self) -> int:
        """The dimension of space.

        >>> from cvforms import State
        >>> State({"(0 0 0) (1 1 0)": 1}).dim
        3
        """
        return self._wave.dim

    @property
    def bosons(self) -> bool:
        """Whether the particles are bosons.

        >>> from cvforms import State
        >>> State({"(0) (0)": 1}, bosons=True).bosons
        True
        """
        return self._wave.bosons

    def rows(self) -> Rows:
        """Return the determinants, ascending. An amplitude is text if it is exact or complex.

        >>> from cvforms import State
        >>> list(State({"(0) (2)": 3}, coefficients=True).rows())
        [{'orbitals': ((0,), (2,)), 'amplitude': '6'}]
        """
        return state_rows(self._wave)

    def weights(self) -> Weights:
        """Return each block's share of the squared norm, greatest first. They add up to 1.

        A block is an irrep for each axis, and a total spin if the state has spin. The weights
        depend on no choice of shapes, and hold in any orthonormal product basis. They are fractions
        if the state is exact, unless its amplitudes bring in unlike square roots. Blocks of weight
        0 are left out.

        Raises:
            InputError: N is over 14, or rearranging the quanta of each axis reaches over 50,000
                determinants from one of the state's, or 2 million from all.

        >>> from cvforms import State
        >>> for block in State({"(0 0 0) (1 1 0)": 1}).weights():
        ...     print(block.irreps, block.weight)
        ((2,), (1, 1), (2,)) 1/2
        ((1, 1), (2,), (2,)) 1/2
        """
        return weights_of(self._wave)

    def decompose(self) -> tuple[ShapeTerm, ...]:
        """Return the Bargmann polynomial as a sum of `orthogonal_shapes`, each times bosons.

        The terms come in the order of the shapes, and then of the bosons. With spin, the least S
        comes first, and a term's shape is lowered to the state's S_z = M by (S-)^(S - M), with no
        normalizing factor.

        Raises:
            InputError: N is over 14, some degrees of the state have over 4,000 determinants, or
                they and all below them have over 50,000.

        >>> from cvforms import State
        >>> for term in State({"(0 0) (1 1)": 1}, coefficients=True).decompose():
        ...     print(term.coefficient, term.bosons, term.degrees)
        1/2 ((0, 0), (1, 0)) (1, 0)
        1/2 ((1, 0), (0, 0)) (0, 1)
        """
        return terms_of(self._wave)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, State):
            return False
        ours, theirs = self._wave, other._wave
        same_kind = (ours.bosons, ours.spin) == (theirs.bosons, theirs.spin)
        return same_kind and ours.amplitudes == theirs.amplitudes

    def __repr__(self) -> str:
        kind, term = ("boson", "permanent") if self.bosons else ("fermion", "determinant")
        spins = " ({} up, {} down)".format(*self.nelec) if self._wave.spin else ""
        return (
            f"<State of {plural(self.n, kind)}{spins} in {plural(self.dim, 'dimension')}, "
            f"with {plural(len(self._wave.amplitudes), term)}>"
        )


def weights(state: State | RealSpaceState | str | PathLike[str]) -> Rows:
    """Return `State.weights` as rows to print or export. An exact weight is text, such as "1/3".

    Args:
        state: A `State`, the path of a state file of fermions, or a `RealSpaceState`.

    Raises:
        InputError: N is over 14, or rearranging the quanta of each axis reaches over 50,000
            determinants from one of the state's, or 2 million from all.

    >>> from cvforms import State, weights
    >>> list(weights(State({"(0 0 0) (1 1 0)": 1})))[0]
    {'irreps': ((2,), (1, 1), (2,)), 'weight': '1/2'}
    """
    if isinstance(state, RealSpaceState):
        return state.weights().rows()
    return weights_of(_wave_of(state)).rows()


def decompose_state(state: State | str | PathLike[str]) -> Rows:
    """Return `State.decompose` as rows to print or export.

    `bosons` lists the powers of e_1 ... e_N for each axis. A rational coefficient is text.

    Args:
        state: A `State`, or the path of a state file of fermions.

    Raises:
        InputError: N is over 14, some degrees of the state have over 4,000 determinants, or they
            and all below them have over 50,000.

    >>> from cvforms import State, decompose_state
    >>> for row in decompose_state(State({"(0 0) (1 1)": 1}, coefficients=True)):
    ...     print(row["coefficient"], row["bosons"], row["degrees"])
    1/2 ((0, 0), (1, 0)) (1, 0)
    1/2 ((1, 0), (0, 0)) (0, 1)
    """
    return term_rows(_wave_of(state))


def _wave_of(state: object) -> Wave:
    """Return the wave of a state, or of the state file at a path."""
    if isinstance(state, RealSpaceState):
        raise InputError("A state in real space has only weights, and no finite sum of shapes.")
    state = State.read(state) if isinstance(state, str | PathLike) else state
    if not isinstance(state, State):
        raise InputError(
            f"Give a State or the path of a file, not {a_type(state)}. "
            "State(...) makes one from terms or rows."
        )
    return state._wave
