"""States from Bargmann polynomials, such as those of `shape_polynomial` and `rim`."""

from fractions import Fraction
from typing import Any

from catalog.errors import InputError
from catalog.polynomials import variable_names
from catalog.shapes.norms import Orbitals, repeats
from catalog.states.amplitudes import read_number
from catalog.states.orbitals import read_orbitals
from catalog.states.waves import Wave, WaveSum
from catalog.text.grammar.points import exact_value


def wave_of_polynomial(polynomial: Any, bosons: bool) -> Wave:
    """The state of a python-flint polynomial in t1..tN, then u1..uN and v1..vN.

    Each determinant has one monomial whose orbitals ascend, and that gives its coefficient.
    """
    n = _particles(polynomial.context().names())
    monomials = {
        tuple(tuple(map(int, powers[j::n])) for j in range(n)): exact_value(coefficient)
        for powers, coefficient in polynomial.terms()
    }
    _check_exchanges(monomials, bosons)
    total = WaveSum(bosons)
    for orbitals, coefficient in monomials.items():
        if list(orbitals) == sorted(orbitals):
            total.add(read_orbitals(orbitals), read_number(coefficient / repeats(orbitals)), True)
    return total.total()


def _particles(names: tuple[str, ...]) -> int:
    """N, from the names of a ring's variables."""
    n = sum(name.startswith("t") for name in names)
    if not n or list(names) not in (list(variable_names(n, dim)) for dim in (1, 2, 3)):
        raise InputError(
            f"The variables are {', '.join(names)}. A state's are t1..tN, then u1..uN and v1..vN."
        )
    return n


def _check_exchanges(monomials: dict[Orbitals, Fraction], bosons: bool) -> None:
    """Refuse a polynomial that is not antisymmetric in the particles, or for bosons symmetric."""
    sign, kind = (1, "symmetric") if bosons else (-1, "antisymmetric")
    for held, coefficient in monomials.items():
        for j in range(1, len(held)):
            exchanged = (*held[: j - 1], held[j], held[j - 1], *held[j + 1 :])
            if monomials.get(exchanged) != sign * coefficient:
                raise InputError(
                    f"The polynomial is not {kind} in particles {j} and {j + 1}, so it is no "
                    f"state of {'bosons' if bosons else 'fermions'}."
                )
