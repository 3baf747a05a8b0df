"""Which of a user's variables is t1, and how many there are."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from catalog.errors import InputError, for_caller, warn_of_reading, whole_number
from catalog.text.grammar.tokens import Name, name_of

# e1, e2, ... are the elementary symmetric polynomials.
ELEMENTARY = "e"
MAX_VARIABLES = 20


class Naming(NamedTuple):
    """There are `n` variables, and the user's number for t1 is `first`."""

    n: int
    first: int


def naming(names: Collection[Name], shown_n: int, n: int | None) -> Naming:
    """Given each name as a letter and a number, and the N that a form or a ring shows, if any.

    >>> naming([("t", 1), ("t", 3)], 0, None)
    Naming(n=3, first=1)
    """
    letters = sorted({letter for letter, _ in names} - {ELEMENTARY})
    if len(letters) > 1:
        raise InputError(
            f"This has variables named {letters[0]} and {letters[1]}. "
            "Use one letter for all, as in t1, t2, t3."
        )
    numbers = [number for letter, number in names if letter != ELEMENTARY]
    first = 0 if 0 in numbers else 1
    if letters and (letters[0], first) != ("t", 1):
        letter = letters[0]
        warn_of_reading(f"{letter}{first}, {letter}{first + 1}, ... are read as t1, t2, ...")
    orders = [number for letter, number in names if letter == ELEMENTARY]
    if orders and not letters and not shown_n:
        warn_of_reading("e1, e2, ... are read as the elementary symmetric polynomials.")
    least = max([shown_n, *orders, *(number - first + 1 for number in numbers)])
    if n is None:
        n = max(least, 1)
    elif (n := whole_number(n, "N", 1)) < least:
        option = for_caller(terminal="--n", python="n")
        raise InputError(
            f"This needs {least} variables, but N = {n}. Raise {option}, or leave it out."
        )
    if n > MAX_VARIABLES:
        raise InputError(f"N = {n:,} is over the limit of {MAX_VARIABLES} variables.")
    return Naming(n, first)


def ring_names(symbols: Sequence[str]) -> list[Name]:
    """The letter and the number of each of a ring's variables. With no numbers, their order counts.

    >>> ring_names(["t3", "t_1"])
    [('t', 3), ('t', 1)]
    """
    numbered = [name for name in map(name_of, symbols) if name and name[0] != ELEMENTARY]
    if len(set(numbered)) == len(symbols):
        return numbered
    warn_of_reading(f"{', '.join(symbols)} are read as t1, t2, ..., in this order.")
    return [("t", number) for number in range(1, len(symbols) + 1)]
