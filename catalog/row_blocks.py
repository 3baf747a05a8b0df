"""Row-blocks: the terms of a form's Laplace expansion by blocks of equal entries."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from math import comb, factorial, prod

from catalog.text.entries import Entries, bars

Blocks = tuple[Entries, ...]


@dataclass(frozen=True, slots=True)
class RowBlock:
    """A signed product of minors det(t^p / p!): one term of `expand_row_blocks`.

    Each minor has a column for each variable t of one of the form's `Form.variable_blocks`, and a
    row for each of its powers p. In t1 and t2, |2 0| is t1^2/2 - t2^2/2. A row-block prints
    without its sign, as in the paper.

    It equals `coefficient` times the Schur functions of `partitions`, times the product of
    t_i - t_j over the pairs i < j within each block of variables.

    Args:
        sign: +1 or -1.
        blocks: For each minor, its powers in falling order.

    >>> print(RowBlock(1, ((2, 1), (1, 0), (3, 0))))
    |2 1|1 0|3 0|
    """

    sign: int
    blocks: Blocks

    @property
    def coefficient(self) -> Fraction:
        """The number that multiplies the Schur functions: the sign over the product of all p!.

        >>> RowBlock(-1, ((2, 1), (3, 0))).coefficient
        Fraction(-1, 12)
        """
        return Fraction(int(self.sign), prod(factorial(p) for block in self.blocks for p in block))

    @property
    def partitions(self) -> Blocks:
        """For each minor, the partition that labels its Schur function, without zeros.

        It is the powers less (..., 2, 1, 0). The Schur function is the symmetric polynomial that
        is left when det(t^p) is divided by the product of the differences t_i - t_j.

        >>> RowBlock(1, ((2, 1), (1, 0), (3, 0))).partitions
        ((1, 1), (), (2,))
        """
        return tuple(
            tuple(part for i, p in enumerate(block, 1) if (part := int(p) - len(block) + i))
            for block in self.blocks
        )

    def __str__(self) -> str:
        return bars(self.blocks)


def equal_entries(entries: Iterable[int]) -> list[tuple[int, int]]:
    """Return each distinct entry, ascending, with the number of times it occurs."""
    return [(entry, len(list(run))) for entry, run in groupby(sorted(entries))]


def staircase(entries: Iterable[int]) -> Blocks:
    """Return the powers that the staircase marks in the decoding table of a nonzero form."""
    blocks, used = [], 0
    for entry, size in equal_entries(entries):
        blocks.append(tuple(entry - row for row in range(used, used + size)))
        used += size
    return tuple(blocks)


def count_row_blocks(entries: Iterable[int]) -> int:
    """Return the number of row-blocks, by the paper's product of binomials; 0 for a zero form."""
    count, used = 1, 0
    for entry, size in equal_entries(entries):
        count *= comb(max(entry + 1 - used, 0), size)
        used += size
    return count
