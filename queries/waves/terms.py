"""States from what Python holds: pairs, triples, dicts, rows and polynomials."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from catalog.errors import InputError
from catalog.polynomials import variable_names
from catalog.shapes.norms import Orbitals, repeats
from catalog.states.amplitudes import read_number
from catalog.states.orbitals import read_orbitals, read_spin_orbitals
from catalog.states.waves import Wave, WaveSum
from catalog.text.grammar.numbers import exact_value
from catalog.text.objects import is_a
from queries.reading.records import errors_at
from queries.waves.files import wave_of_rows


def wave_of_terms(terms: Any, bosons: bool, coefficients: bool) -> Wave:
    """Return the wave of anything that `State` takes."""
    if is_a(terms, "fmpq_mpoly", "fmpz_mpoly"):
        return wave_of_polynomial(terms, bosons)
    listed = _items(terms)
    if listed and all(isinstance(term, Mapping) for term in listed):
        if coefficients:
            raise InputError("Rows name their own column. Leave `coefficients` out.")
        return wave_of_rows(listed, bosons, hasattr(terms, "columns"))
    spin = bool(listed) and _is_triple(listed[0])
    total = WaveSum(bosons, spin)
    for at, term in enumerate(listed, 1):
        with errors_at(f"Term {at}"):
            orbitals, number = _triple(term) if spin else _pair(term, bosons, coefficients)
            total.add(orbitals, read_number(number), coefficients)
    return total.total()


def _items(terms: Any) -> list[Any]:
    """Return the rows of a DataFrame, the pairs of a dict, or the items of anything else."""
    if is_a(terms, "DataFrame"):
        terms = terms.to_dicts() if hasattr(terms, "to_dicts") else terms.to_dict("records")
    if not isinstance(terms, Iterable):
        raise InputError(f"Give orbitals with their amplitudes, not {terms!r}.")
    return [*iter(terms.items() if hasattr(terms, "items") else terms)]


def _is_triple(term: Any) -> bool:
    """Return whether a term has the form (up, down, amplitude)."""
    return isinstance(term, tuple | list) and len(term) == 3 and not is_a(term, "SlaterTerm")


def _triple(term: Any) -> tuple[Orbitals, object]:
    """Return one term's orbitals with their spins, and its number."""
    if not _is_triple(term):
        raise InputError("Give it as a triple, like the first: up, down, and their amplitude.")
    return read_spin_orbitals(term[0], term[1]), term[2]


def _pair(term: Any, bosons: bool, coefficients: bool) -> tuple[Orbitals, object]:
    """Return one term's orbitals and its number, from a pair or from a `SlaterTerm`."""
    if is_a(term, "SlaterTerm"):
        if bosons:
            raise InputError("A Slater determinant is of fermions. Leave `bosons` out.")
        return read_orbitals(term.orbitals), term.coefficient if coefficients else term.amplitude
    if not isinstance(term, tuple | list) or len(term) != 2:
        raise InputError("Give it as a pair: the orbitals, and their amplitude.")
    return read_orbitals(term[0]), term[1]


def wave_of_polynomial(polynomial: Any, bosons: bool) -> Wave:
    """Return the wave of a python-flint polynomial in t1..tN, then u1..uN and v1..vN.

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
    """Return N, from the names of a ring's variables."""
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
