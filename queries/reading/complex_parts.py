"""A state's numbers, each in one column or as a real and an imaginary part in two."""

from itertools import product

from catalog.errors import InputError
from catalog.states.amplitudes import Number, approximate, is_zero, read_number
from queries.reading.records import UserRow

QUANTITIES = ("coefficient", "amplitude")  # the first that is there counts
_PARTS = {"re": "real", "real": "real", "im": "imag", "imag": "imag", "imaginary": "imag"}
_PATTERNS = (
    "{0}_{1}", "{0}.{1}", "{0}-{1}", "{0}{1}", "{0}({1})", "{0}_({1})",
    "{1}_{0}", "{1}.{0}", "{1}-{0}", "{1}{0}", "{1}({0})", "{1}[{0}]",
)  # fmt: skip
# Each column's quantity, which a bare `im` does not name, and its part.
_COLUMNS: dict[str, tuple[str | None, str]] = {
    **{quantity: (quantity, "real") for quantity in QUANTITIES},
    **{f"{word}{end}": (None, part) for word, part in _PARTS.items() for end in ("", "_part")},
    **{
        pattern.format(quantity, word): (quantity, part)
        for pattern, quantity, (word, part) in product(_PATTERNS, QUANTITIES, _PARTS.items())
    },
}
_POLAR = tuple(
    pattern.format(other, word)
    for word in ("phase", "sign", "sgn", "arg")
    for other in (*QUANTITIES, "rad", "radians", "deg", "degrees", "°", "pi", "+/-")
    for pattern in ("{1}", "{0}_{1}", "{1}_{0}", "{1}({0})", "{1}_({0})", "{1}_[{0}]", "{1}/{0}")
)
NUMBER_COLUMNS = tuple(dict.fromkeys((*_COLUMNS, *_POLAR)))
_ONE_CELL = "Give each number in one cell, like -0.5+0.1j"

# The column of the real part or of the whole number, and that of the imaginary part.
Columns = tuple[str, str | None]


def number_columns(names: tuple[str, ...]) -> dict[str, Columns]:
    """Return each quantity's columns among a row's filled cells, the one that counts first.

    >>> number_columns(("orbitals", "re", "im"))
    {'amplitude': ('re', 'im')}
    """
    for name in _POLAR:
        if name in names:
            raise InputError(f"The column `{name}` would be lost. {_ONE_CELL}.")
    given = {name: _COLUMNS[name] for name in names if name in _COLUMNS}
    named = {quantity for quantity, _ in given.values() if quantity} or {"amplitude"}
    parts: dict[tuple[str, str], str] = {}
    for name, (quantity, part) in given.items():
        if quantity is None and len(named) > 1:
            raise InputError(
                f"`{name}` could belong to `amplitude` or to `coefficient`. "
                f"Name it `amplitude_{part}` or `coefficient_{part}`."
            )
        if (other := parts.setdefault((quantity or min(named), part), name)) != name:
            raise InputError(f"`{other}` and `{name}` give the same number. Keep one.")
    for (quantity, _), name in parts.items():
        if (quantity, "real") not in parts:
            raise InputError(f"`{name}` has no real part. Fill in `{quantity}`, even if it is 0.")
    if not parts:
        raise InputError(
            "There is no `amplitude` and no `coefficient`. Check the header's spelling, "
            "and that the cell holds a value and not only a formula."
        )
    return {
        quantity: (parts[quantity, "real"], parts.get((quantity, "imag")))
        for quantity in QUANTITIES
        if (quantity, "real") in parts
    }


def number_in(record: UserRow, columns: Columns) -> Number:
    """Return the number in these columns of a row."""
    real, imaginary = columns
    number = read_number(record.number(real))
    if imaginary is None or is_zero(second := read_number(record.number(imaginary))):
        return number
    x, y = approximate(number), approximate(second)
    if x.imag or y.imag:
        raise InputError(
            f"`{real}` and `{imaginary}` are the parts of one number, so each must be real. "
            f"{_ONE_CELL}, or leave out the j."
        )
    return complex(x.real, y.real)
