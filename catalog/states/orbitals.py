"""Orbitals as people write them."""

import re
from functools import lru_cache
from numbers import Real

from catalog.errors import InputError, integer, warn_of_reading
from catalog.shapes.norms import Orbital, Orbitals
from catalog.shapes.spins import by_spin, with_spins
from catalog.text.entries import parens
from catalog.text.objects import is_a, items_of, plain
from catalog.text.words import quoted

MAX_QUANTA = 99
SPIN = (
    "This state has spin. Give the orbitals of each spin apart, in the columns `up` and `down`, "
    "in place of `orbitals`."
)
NO_INDEX = "An orbital is its quanta along the axes, and not an index or an occupation."

_CURE = "Write each orbital as its quanta along the axes: (0 0 0) (1 1 0)."
_IF_SPIN = f"If one is a spin: {SPIN}"
_NO_MARKS = f"The column gives the spin, so an orbital has no mark of it. {_CURE}"
_NUMBER = r"(?:\d++|np\.u?int(?:8|16|32|64)\(\d++\))"  # the second is how NumPy prints its own
_BETWEEN = r"(?:\s*+,\s*+|\s++)"
_QUANTA = rf"\s*+{_NUMBER}(?:{_BETWEEN}{_NUMBER})*+\s*+,?\s*+"
_ARRAY = rf"array\(\[{_QUANTA}\](?:,\s*+dtype=u?int(?:8|16|32|64))?\)"
_GROUP = re.compile(rf"\({_QUANTA}\)|\[{_QUANTA}\]|\{{{_QUANTA}\}}|{_ARRAY}", re.ASCII)
_GROUPS = re.compile(rf"(?:(?:{_GROUP.pattern})\s*+[,;]?\s*+)++", re.ASCII)
_WORDS = re.compile(rf"(\| *+)?(\d++(?:{_BETWEEN}\d++)*+)(?(1) *+[|>⟩])", re.ASCII)
# How people, JSON, SQL, pandas, NumPy and R write that there is nothing, without case or spaces.
_NOTHING = re.compile(
    r"|\(\)|\[\]|\{\}|\|[|>⟩]|[-–—∅]|none|null|nan|na|<na>|array\(\[\](?:,[\w=(,)]*)?\)"
)
_SPIN_MARK = re.compile(r"[↑↓αβ]|1/2|0\.5|[\d)\s]([ab]|up|down|dn|alpha|beta)\b", re.IGNORECASE)


def read_orbitals(given: object) -> Orbitals:
    """Return orbitals in the order given, from text or from a list of lists.

    >>> read_orbitals("(0 0 0) (1 1 0)") == read_orbitals("|000 110|") == ((0, 0, 0), (1, 1, 0))
    True
    """
    return _alike(_from_anything(given))


def read_spin_orbitals(up: object, down: object) -> Orbitals:
    """Return the up and then the down orbitals, each after its spin. One list may be empty.

    >>> read_spin_orbitals("(0 0) (1 0)", "")
    ((0, 0, 0), (0, 1, 0))
    """
    ups, downs = read_one_spin(up, "up"), read_one_spin(down, "down")
    _alike(ups + downs)
    return with_spins(ups, downs)


def read_one_spin(given: object, column: str) -> Orbitals:
    """Return the orbitals in `up` or in `down`, which may be none. An error names the column.

    >>> read_one_spin("(0 0) (1 0)", "up"), read_one_spin(float("nan"), "down")
    (((0, 0), (1, 0)), ())
    """
    try:
        if isinstance(given, str) and (orbitals := _from_groups(given)):
            return orbitals
        return () if is_nothing(given := plain(given)) else _from_anything(given)
    except InputError as error:
        message = str(error).replace(_IF_SPIN, _CURE).replace(SPIN, _NO_MARKS)
        raise InputError(f"In `{column}`: {message}") from None


def is_nothing(given: object) -> bool:
    """Return whether this is a missing value, or a text for one or for an empty list."""
    if given is None or isinstance(given, str | Real) or is_a(given, "NAType"):
        return _NOTHING.fullmatch("".join(str(given).lower().split())) is not None
    return False


def orbitals_text(orbitals: Orbitals, spin: bool = False) -> str:
    """Return orbitals as a message shows them.

    >>> orbitals_text(((0, 2), (1, 2), (1, 3)), spin=True)
    'up (2), down (2) (3)'
    """
    if spin:
        up, down = (orbitals_text(some) or "none" for some in by_spin(orbitals))
        return f"up {up}, down {down}"
    return " ".join(map(parens, orbitals))


def _from_anything(given: object) -> Orbitals:
    """Return the orbitals in a text or in a list."""
    given = plain(given)
    return _from_text(given.strip()) if isinstance(given, str) else _from_lists(given)


def _alike(orbitals: Orbitals) -> Orbitals:
    """Return the orbitals, and refuse them if there are none or their numbers of axes differ."""
    if not orbitals:
        raise InputError(f"There are no orbitals. {_CURE}")
    if len(set(map(len, orbitals))) > 1:
        raise InputError(f"The orbitals differ in their number of axes. {NO_INDEX} {_CURE}")
    return orbitals


def _from_text(text: str) -> Orbitals:
    """Return the orbitals in groups such as (0 0 1), or words such as 001 with a digit an axis."""
    if orbitals := _from_groups(text):
        return orbitals
    if found := _WORDS.fullmatch(text):
        words = re.findall(r"\d+", found[2])
        if set(map(len, words)) == {2}:
            warn_of_reading(
                "An orbital of two digits is read as two axes. For one axis write (10) (11)."
            )
        return tuple(_check_orbital(tuple(map(int, word))) for word in words)
    if _SPIN_MARK.search(text):
        raise InputError(SPIN)
    raise InputError(f"{quoted(text)} is not a list of orbitals. {_CURE}")


@lru_cache(maxsize=4096)  # with spin, each list comes again beside every list of the other spin
def _from_groups(text: str) -> Orbitals:
    """Return the orbitals in a text of bracketed groups, and none for any other text."""
    for inner in (text, text[1:-1].strip() if text[:1] + text[-1:] in ("()", "[]", "{}") else ""):
        if _GROUPS.fullmatch(inner):
            return tuple(map(_from_group, _GROUP.findall(inner)))
    return ()


@lru_cache(maxsize=4096)
def _from_group(group: str) -> Orbital:
    """Return the orbital that one bracketed group of numbers spells."""
    words = re.findall(r"\b\d+", group)  # not the 32 of int32
    if any(len(word) > 2 or re.match(r"0\d", word) for word in words):
        raise InputError(
            f"{quoted(group)} lacks spaces, or is over the limit of {MAX_QUANTA} quanta. {_CURE}"
        )
    return _check_orbital(tuple(map(int, words)))


def _from_lists(given: object) -> Orbitals:
    """Return the orbitals of a list or an array, one for each item."""
    items = items_of(given, "the orbitals")
    if items is None:
        raise InputError(f"{quoted(str(given))} is not a list of orbitals. {_CURE}")
    return tuple(map(_from_item, items))


def _from_item(item: object) -> Orbital:
    """Return the orbital that one item stands for. A bare number is one in one dimension."""
    if isinstance(item, str):
        orbital, *others = _from_text(item.strip())
        if others:
            raise InputError(f"{quoted(item)} is more than one orbital. {_CURE}")
        return orbital
    quanta = items_of(item, "an orbital")
    try:
        return _check_orbital(tuple(map(_quanta, [item] if quanta is None else quanta)))
    except TypeError:
        if _SPIN_MARK.search(str(item).replace("'", " ")):
            raise InputError(SPIN) from None
        raise InputError(f"{quoted(str(item))} is not an orbital. {_CURE}") from None


def _quanta(number: object) -> int:
    """Return a whole number, also where JSON or an array of floats has made it 2.0 or "2"."""
    if isinstance(number, bool):
        raise TypeError(number)
    if isinstance(number, str | float) and re.fullmatch(r"-?\d{1,9}(\.0*)?", str(number).strip()):
        return int(float(number))
    return integer(number)


def _check_orbital(orbital: Orbital) -> Orbital:
    """Return the orbital, if it has one to three axes and its quanta are within the limit."""
    if not 1 <= len(orbital) <= 3:
        cure = _IF_SPIN if len(orbital) == 4 else _CURE
        raise InputError(
            f"The orbital {parens(orbital)} needs one, two or three numbers. {NO_INDEX} {cure}"
        )
    if min(orbital) < 0 or max(orbital) > MAX_QUANTA:
        raise InputError(
            f"In the orbital {parens(orbital)}, quanta must be from 0 to the limit, {MAX_QUANTA}."
        )
    return orbital
