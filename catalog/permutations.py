"""Permutations of 0..n - 1, each written as the tuple of its images."""

from collections.abc import Sequence

Permutation = tuple[int, ...]


def sorting_order(entries: Sequence[int]) -> Permutation:
    """Return the places of the entries, least entry first, with ties from left to right.

    >>> sorting_order([5, 3, 5, 4])
    (1, 3, 0, 2)
    """
    return tuple(sorted(range(len(entries)), key=entries.__getitem__))


def inverse(permutation: Sequence[int]) -> Permutation:
    """Return the permutation that undoes this one: the place at which each of 0, 1, ... stands.

    >>> inverse((1, 3, 0, 2))
    (2, 0, 3, 1)
    """
    return sorting_order(permutation)


def permutation_sign(entries: Sequence[int]) -> int:
    """Return +1 if an even number of swaps sorts the entries, else -1. Ties keep their order.

    >>> permutation_sign((1, 0, 2)), permutation_sign((2, 2, 0))
    (-1, 1)
    """
    target = list(sorting_order(entries))
    sign = 1
    for place in range(len(target)):
        while target[place] != place:
            other = target[place]
            target[place], target[other] = target[other], other
            sign = -sign
    return sign
