"""Slater determinants as the columns and cells of rows."""

from catalog.errors import InputError
from catalog.shapes.expansion import SlaterTerm
from catalog.shapes.norms import Orbitals
from catalog.shapes.spins import by_spin
from data_schema.contents import Row
from queries.rows.fields import Field


def orbital_fields(spin: bool) -> tuple[Field, ...]:
    """Return the columns that hold a determinant."""
    return tuple(Field(name, "codes") for name in (("up", "down") if spin else ("orbitals",)))


def orbital_cells(orbitals: Orbitals, spin: bool) -> Row:
    """Return a determinant's values in the columns of `orbital_fields`."""
    if not spin:
        return {"orbitals": orbitals}
    up, down = by_spin(orbitals)
    return {"up": up, "down": down}


def term_fields(spin: bool = False) -> tuple[Field, ...]:
    """Return the columns that hold a term of an expanded shape."""
    numbers = (Field(name, "text") for name in ("amplitude", "coefficient", "square"))
    return *orbital_fields(spin), *numbers


def term_cells(term: SlaterTerm, spin: bool = False) -> Row:
    """Return a term's values in the columns of `term_fields`."""
    return orbital_cells(term.orbitals, spin) | {
        "amplitude": str(term.amplitude),
        "coefficient": str(term.coefficient),
        "square": str(term.amplitude.square),
    }


def check_normalize(expand: bool, normalize: bool) -> None:
    """Refuse to normalize shapes that are not expanded."""
    if normalize and not expand:
        raise InputError("normalize scales the amplitudes, so it goes with expand=True.")
