"""A state's weights and its decomposition, with the notes that their reader needs."""

from cmath import isfinite
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from catalog.shapes.blocks import Block
from catalog.shapes.spins import spin_of
from catalog.states.decomposition import decompose_wave
from catalog.states.orbitals import NO_INDEX
from catalog.states.waves import Wave
from catalog.states.weighing import block_weights
from data_schema.runtime.progress import percentage
from queries.rows import Rows
from queries.rows.fields import Field
from queries.waves.results import BlockWeight, ShapeTerm, number_cell, number_field
from queries.waves.weights import Weights

# A floating-point norm within this of 1 counts as 1, in double and in single precision.
_NORM_TOLERANCE = 1e-12, 1e-5


def weights_of(wave: Wave) -> Weights:
    """Return a wave's weights with their notes, showing progress."""
    with percentage("Weighing") as progress:
        weights = block_weights(wave, progress)
    blocks = [BlockWeight(b[wave.spin :], weight, _spin(wave, b)) for b, weight in weights.items()]
    notes, square = [], wave.squared_norm
    short = wave.is_exact and max(square.as_integer_ratio()) < 10**30
    tolerance = 0 if short else _NORM_TOLERANCE[wave.single]
    if not wave.given_normalized and abs(square - 1) > tolerance:
        text = str(square) if short else f"{Decimal(square.numerator) / square.denominator:.13g}"
        notes.append(f"The squared norm was {text}, not 1, so the state was normalized.")
    if wave.dim == 1 or _looks_like_indices(wave):
        notes.append(_reading_note(wave))
    if wave.is_exact and isinstance(blocks[0].weight, float):
        notes.append("The amplitudes bring in unlike square roots, so the weights are decimals.")
    return Weights(blocks, notes)


def _spin(wave: Wave, block: Block) -> Fraction | None:
    """Return the total spin of one of this wave's blocks, or None if it has no spin."""
    return spin_of(block[0]) if wave.spin else None


def terms_of(wave: Wave) -> tuple[ShapeTerm, ...]:
    """Return a wave's decomposition into shapes and bosons, showing progress."""
    with percentage("Decomposing") as progress:
        terms = decompose_wave(wave, progress)
    space = slice(wave.spin, None)
    return tuple(
        ShapeTerm(
            _round(x), bosons[space], degrees[space], irreps[space], index, _spin(wave, irreps)
        )
        for x, (degrees, irreps, index, bosons) in terms
    )


def term_rows(wave: Wave) -> Rows:
    """Return a wave's decomposition as rows, with its notes."""
    rows = [
        {
            "coefficient": number_cell(term.coefficient),
            "bosons": term.bosons,
            **({"spin": str(term.spin)} if wave.spin else {}),
            "degrees": term.degrees,
            "irreps": term.irreps,
            "index": term.index,
        }
        for term in terms_of(wave)
    ]
    fields = (
        number_field("coefficient", rows),
        Field("bosons", "codes"),
        *[Field("spin", "text")] * wave.spin,
        Field("degrees", "code"),
        Field("irreps", "codes"),
        Field("index", "integer"),
    )
    notes = [_reading_note(wave)] if _looks_like_indices(wave) else []
    if wave.is_exact and fields[0].style != "text":
        notes.append("The amplitudes bring in roots, so irrational coefficients are decimals.")
    return Rows(fields, lambda: iter(rows), len(rows), tuple(notes))


def _looks_like_indices(wave: Wave) -> bool:
    """Return whether each orbital is more likely a whole list of indices or of occupations.

    Such lists give one particle, or one for each spin. Indices ascend, as in [0 1], and occupations
    are like [1 1 0]. A true state of two particles nearly always has some other orbital.
    """
    if wave.n != 2 or wave.dim == 1:
        return wave.n == 1
    orbitals = {orbital[wave.spin :] for key in wave.amplitudes for orbital in key}
    if all(a < b for orbital in orbitals for a, b in pairwise(orbital)):
        return True
    are_bits = all(max(orbital) == 1 for orbital in orbitals)
    counts = {tuple(sum(orbital[1:]) for orbital in key) for key in wave.amplitudes}
    return wave.nelec == (1, 1) and are_bits and len(counts) == 1 and max(counts.pop()) > 1


def _reading_note(wave: Wave) -> str:
    """Return a note of N and d, for a state that may be misread indices or occupations."""
    each = " for each spin" if wave.spin else ""
    blocks = f", which has only one block{each}" if 1 in (wave.n, wave.dim) else ""
    return f"This is read as N = {wave.n}, d = {wave.dim}{blocks}. {NO_INDEX}"


def _round(number: Fraction | complex) -> Fraction | float | complex:
    """Return a fraction as it is, and any other number to 15 digits, as a float if it is real.

    The square roots of the norms spoil the digits after those.
    """
    if isinstance(number, Fraction):
        return number
    rounded = complex(float(f"{number.real:.15g}"), float(f"{number.imag:.15g}"))
    kept = rounded if isfinite(rounded) else number
    return kept if kept.imag else kept.real
