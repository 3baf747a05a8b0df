"""Primes, and the Chinese remainder theorem, by which work modulo primes gives exact integers."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from typing import Any

from flint import fmpz


def primes_below(limit: int) -> Iterator[int]:
    """Yield the primes below a limit, greatest first.

    >>> list(primes_below(12))
    [11, 7, 5, 3, 2]
    """
    while limit > 2:
        limit = _previous_prime(limit)
        yield limit


def enough_primes(bound: int, below: int) -> list[int]:
    """Return the greatest primes below a limit, as few as give a product over `bound`.

    >>> enough_primes(77, below=12)
    [11, 7, 5]
    """
    primes, modulus, supply = [], 1, primes_below(below)
    while modulus <= bound:
        primes.append(next(supply))
        modulus *= primes[-1]
    return primes


def chinese_remainder(known: Any, modulus: Any, residue: Any, prime: int) -> Any:
    """Return the least x >= 0 that is `known` modulo `modulus`, and `residue` modulo a new prime.

    `known` is from 0 to modulus - 1, and x is that plus a multiple of `modulus`. The numbers are
    Python's or python-flint's integers. `known` and `residue` may be arrays of Python's.

    >>> chinese_remainder(2, 3, 3, 5)
    8
    """
    multiple = (residue - known % prime) * pow(int(modulus % prime), -1, prime) % prime
    return known + multiple * modulus


@lru_cache(maxsize=4096)
def _previous_prime(number: int) -> int:
    return next(p for p in count(number - 1, -1) if fmpz(p).is_prime())
