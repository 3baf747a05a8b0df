"""A wave function as the amplitudes of its Slater determinants."""

from collections import Counter
from fractions import Fraction
from math import fsum
from typing import NamedTuple

from catalog.bargmann import Amplitude
from catalog.errors import InputError, for_caller, warn_of_reading
from catalog.permutations import permutation_sign
from catalog.shapes.norms import Orbital, Orbitals, squared_norm
from catalog.states.amplitudes import (
    UNLIKE_ROOTS,
    Number,
    add_numbers,
    approximate,
    is_zero,
    round_to_bits,
    times_root,
)
from catalog.states.orbitals import orbitals_text
from catalog.text.entries import parens

# Twice the greatest relative error of one rounding.
_EPSILON = 2.0**-52
_LONG_BITS = 10_000


def largest_part(number: complex) -> float:
    """Return the greater size of the two parts, which unlike `abs` cannot overflow."""
    return max(abs(number.real), abs(number.imag))


def _down(orbitals: Orbitals) -> int:
    """Count the down orbitals among these, which have spin."""
    return sum([orbital[0] for orbital in orbitals])


class Wave(NamedTuple):
    """A wave function, as the amplitude of each determinant.

    The orbitals of each key ascend. No amplitude is zero, and all or none are exact.

    With `given_normalized`, the source stated the state with norm 1 too, beside these numbers.
    With `spin`, each orbital has the axis of spin in front of its `dim` axes of space.
    With `single`, the amplitudes came in single precision or less.
    """

    n: int
    dim: int
    bosons: bool
    amplitudes: dict[Orbitals, Number]
    given_normalized: bool = False
    spin: bool = False
    single: bool = False

    @property
    def nelec(self) -> tuple[int, int]:
        """The numbers of up and of down particles. Without spin, all count as up."""
        down = _down(next(iter(self.amplitudes))) if self.spin else 0
        return self.n - down, down

    @property
    def is_exact(self) -> bool:
        return isinstance(next(iter(self.amplitudes.values())), Amplitude)

    @property
    def squared_norm(self) -> Fraction:
        """The sum of the squares. It is rounded for floats, or if it grows very long."""
        numbers = self.amplitudes.values()
        if self.is_exact:
            total = Fraction()
            for square in (x.square for x in numbers if isinstance(x, Amplitude)):
                total += square
                if total.denominator.bit_length() > _LONG_BITS:
                    total = round_to_bits(total)
            return total
        floats = list(map(approximate, numbers))
        largest = max(map(largest_part, floats))
        squares = ((part / largest) ** 2 for x in floats for part in (x.real, x.imag))
        return Fraction(largest) ** 2 * Fraction(fsum(squares))


def _float_sum(old: float, new: float, error: float) -> tuple[float, float]:
    """Return old + new, and a bound on its rounding error, given that bound for `old`.

    A sum that is within its bound counts as zero.

    >>> _float_sum(0.1 + 0.2, -0.3, 0)
    (0.0, 0.0)
    """
    error += _EPSILON * abs(old) + _EPSILON * abs(new)
    return (old + new, error) if abs(old + new) > error else (0.0, 0.0)


class WaveSum:
    """Adds up terms, whose orbitals may come in any order."""

    def __init__(self, bosons: bool, spin: bool = False) -> None:
        if bosons and spin:
            option = for_caller(terminal="--bosons", python="bosons=True")
            raise InputError(f"`up` and `down` are the spins of fermions. Leave {option} out.")
        self._bosons, self._spin = bosons, spin
        self._amplitudes: dict[Orbitals, Number] = {}
        self._errors: dict[Orbitals, tuple[float, float]] = {}
        self._first: Orbitals = ()
        self._all_exact = True
        self.repeated = False

    def add(self, orbitals: Orbitals, number: Number, is_coefficient: bool) -> None:
        """Add a number times the determinant of these orbitals.

        The number is an amplitude. With `is_coefficient` it is instead the factor of the
        determinant of monomials, whose norm is not 1.
        """
        self._check(orbitals)
        key = tuple(sorted(orbitals))
        sign = (
            1 if self._bosons or key == orbitals else permutation_sign([*map(key.index, orbitals)])
        )
        self._all_exact &= isinstance(number, Amplitude)
        number = times_root(number, sign, squared_norm(key) if is_coefficient else 1)
        if key in self._amplitudes:
            self.repeated = True
            number = self._sum(key, number)
        self._amplitudes[key] = number

    def total(self) -> Wave:
        """Return the sum of the terms as a wave, and refuse one that is zero."""
        amplitudes = {key: x for key, x in sorted(self._amplitudes.items()) if not is_zero(x)}
        if not amplitudes:
            raise InputError("The state is zero: its amplitudes are 0 or cancel. Give another.")
        if not all(isinstance(x, Amplitude) for x in self._amplitudes.values()):
            amplitudes = {key: approximate(x) for key, x in amplitudes.items()}
            if self._all_exact:
                warn_of_reading(UNLIKE_ROOTS)
        n, dim = len(self._first), len(self._first[0]) - self._spin
        return Wave(n, dim, self._bosons, amplitudes, spin=self._spin)

    def _sum(self, key: Orbitals, number: Number) -> Number:
        """Return a determinant's amplitude plus a number. A part that is only rounding is zero."""
        total = add_numbers(self._amplitudes[key], number)
        if isinstance(total, Amplitude):
            return total
        old, new = approximate(self._amplitudes[key]), approximate(number)
        errors = self._errors.get(key, (0.0, 0.0))
        real, real_error = _float_sum(old.real, new.real, errors[0])
        imaginary, imaginary_error = _float_sum(old.imag, new.imag, errors[1])
        self._errors[key] = real_error, imaginary_error
        return complex(real, imaginary)

    def _check(self, orbitals: Orbitals) -> None:
        """Refuse orbitals that do not fit the first term's, or a fermion's repeated one."""
        self._first = first = self._first or orbitals
        for name, here, there in (
            ("N", len(orbitals), len(first)),
            ("d", len(orbitals[0]) - self._spin, len(first[0]) - self._spin),
        ):
            if here != there:
                raise InputError(
                    f"{orbitals_text(orbitals, self._spin)} has {name} = {here}, but the state "
                    f"began with {name} = {there}. A state has one N and one d."
                )
        if self._spin and (here := _down(orbitals)) != (there := _down(first)):
            raise InputError(
                f"{orbitals_text(orbitals, True)} has {len(first) - here} up and {here} down, but "
                f"the state began with {len(first) - there} and {there}. A state has one S_z: "
                "give each part as a state of its own."
            )
        if not self._bosons and len(set(orbitals)) < len(orbitals):
            [(twice, _)] = Counter(orbitals).most_common(1)
            raise InputError(self._repeat_message(twice))

    def _repeat_message(self, orbital: Orbital) -> str:
        """Return the error message for an orbital that two fermions share."""
        cause = "Fermions of one spin cannot share an orbital."
        if self._spin:
            column = "down" if orbital[0] else "up"
            return f"The orbital {parens(orbital[1:])} is repeated in `{column}`. {cause}"
        option = for_caller(terminal="--bosons", python="bosons=True")
        return (
            f"The orbital {parens(orbital)} is repeated. {cause} For both spins, give `up` and "
            f"`down` in place of `orbitals`. For bosons, give {option}."
        )
