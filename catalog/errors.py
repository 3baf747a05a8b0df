"""The error for input that is wrong or over a stated limit, and the warning for ambiguous input."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from inspect import currentframe
from operator import index
from typing import Any, SupportsIndex

_in_terminal = False


class InputError(ValueError):
    """The input is wrong or over a stated limit. The message names the cause and the cure.

    It is a ValueError, so code that catches those catches it too.

    >>> from cvforms import Form
    >>> try:
    ...     Form("311")
    ... except InputError as error:
    ...     print(error)
    Entry 3 is above N-1 = 2. Entries run from 0 to N-1, where N is their number.
    """


def integer(value: Any) -> int:
    """Return an exact whole number of any library as an int. Anything else is a TypeError."""
    try:
        return index(value)
    except (TypeError, ValueError):
        if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < 1000:
            value = Fraction(value)
        if getattr(value, "denominator", None) == 1:
            return index(value.numerator)
        raise TypeError(f"{value!r} is not a whole number") from None


def whole_number(value: SupportsIndex, name: str, least: int = 0) -> int:
    """Return `value` as an int, refusing anything below `least`."""
    try:
        number = integer(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r}.") from None
    if number < least:
        raise InputError(f"{name} must be {least} or more, not {number}.")
    return number


class ReadingWarning(UserWarning):
    """The input could mean two things. The message says which was taken, and spells the other.

    >>> import warnings
    >>> from cvforms import Tableau
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     tableau = Tableau([[1, 2], [3, 4]])
    >>> caught[0].category.__name__
    'ReadingWarning'
    """


def warn_of_reading(message: str) -> None:
    """Give a `ReadingWarning`, at the line of the user's code that led to it."""
    frame, level = currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("catalog.", "queries.")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ReadingWarning, stacklevel=level)


def for_caller(*, terminal: str, python: str) -> str:
    """Return, of two wordings of a cure, the one that its reader can act on.

    >>> for_caller(terminal="Use `eval`.", python="Use `evaluate`.")
    'Use `evaluate`.'
    """
    return terminal if _in_terminal else python


@contextmanager
def in_terminal() -> Iterator[None]:
    """Make cures name commands and flags, and not functions, while the command runs."""
    global _in_terminal
    before, _in_terminal = _in_terminal, True
    try:
        yield
    finally:
        _in_terminal = before
