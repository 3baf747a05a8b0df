"""A form's two expansions: into monomials, and into row-blocks by the decoding table."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import factorial
from typing import NamedTuple

from catalog import kernels
from catalog.errors import InputError, for_caller
from catalog.forms import Form
from catalog.progress import ProgressCallback
from catalog.row_blocks import Blocks, RowBlock, equal_entries
from catalog.text.entries import Entries, Spelling

# Monomials are streamed, and the N = 11 Vandermonde form has 40 million. The others are held in
# memory: row-blocks to be sorted, and the monomials of a polynomial or a scalar product.
MAX_MONOMIALS = 50_000_000
MAX_HELD_MONOMIALS = 5_000_000
MAX_ROW_BLOCKS = 1_000_000
# Row-blocks with at most so many powers in all are sorted before NumPy would have loaded.
_FEW_POWERS = 200_000
# The ways to end a monomial with this many variables are worked out once and reused.
_ENDING = 4


class Monomial(NamedTuple):
    """One term of a polynomial, as a named pair: c * t_1^e_1 * ... * t_N^e_N.

    Args:
        coefficient: The exact factor c. In a form it is +-1 / (e_1! ... e_N!).
        exponents: The powers e_1, ..., e_N.

    >>> next(expand_monomials("3221"))
    Monomial(coefficient=Fraction(1, 2), exponents=(0, 2, 0, 0))
    """

    coefficient: Fraction
    exponents: Entries


def decimal_digits(bits: int) -> int:
    """Return about how many decimal digits a number of so many bits has: 2^10 is near 10^3."""
    return bits * 3 // 10


def check_size(what: object, count: int, terms: str, limit: int, cure: str | None = None) -> None:
    """Refuse an expansion that is over its limit, before any work."""
    if count > limit:
        digits = decimal_digits(count.bit_length())
        size = f"{count:,}" if digits < 400 else f"over 10^{digits - 1}"
        if cure is None:
            evaluate = for_caller(terminal="`eval`", python="`evaluate`")
            cure = f"Its value at a point ({evaluate}) needs no expansion."
        raise InputError(f"{what} has {size} {terms}, over the limit of {limit:,}. {cure}")


def expand_monomials(form: Spelling) -> Iterator[Monomial]:
    """Yield the terms of a form's polynomial, each as a `Monomial`.

    They come in descending lexicographic order of their exponents. There are
    `Form.monomial_count` of them, and none for a zero form.

    Args:
        form: A `Form`, or anything that spells one.

    Raises:
        InputError: If it is not a form, or has more than 50 million monomials.

    >>> [(str(c), e) for c, e in expand_monomials("2311")]  # t3 - t4
    [('1', (0, 0, 1, 0)), ('-1', (0, 0, 0, 1))]
    """
    reciprocal = lru_cache(maxsize=4096)(lambda divisor: Fraction(1, divisor))
    return (Monomial(reciprocal(divisor), powers) for powers, divisor in signed_terms(Form(form)))


def signed_terms(form: Form, limit: int = MAX_MONOMIALS) -> Iterator[tuple[Entries, int]]:
    """Yield each monomial's exponents, with the product of their factorials times its sign.

    There is one for each way to give every column j its own row r <= n_j. Nothing cancels.
    """
    check_size(form, form.monomial_count, "monomials", limit)
    return iter(()) if form.is_zero else _signed_terms(form.entries)


def row_choices(entries: Entries) -> Callable[[Entries], Iterator[tuple[int, int, Entries]]]:
    """Return the step of a nonzero form's expansion, as a function of the rows still free.

    >>> list(row_choices((2, 1, 1))((0, 1, 2)))  # the first column must take row 2
    [(0, 1, (0, 1))]
    """
    n = len(entries)
    later_entries = [sorted(entries[column + 1 :]) for column in range(n)]

    def choices(free: Entries) -> Iterator[tuple[int, int, Entries]]:
        """Yield the power, the divisor and the rows left, for each row the next column can take."""
        column = n - len(free)
        # The later columns can be served if the k-th row left is at most their k-th least entry.
        # Taking free[at] moves each row after it down one place, which bounds `at` from below.
        at = len(free) - 1
        while at > 0 and free[at] <= later_entries[column][at - 1]:
            at -= 1
        # Each of the `at` free rows that are passed over makes one inversion.
        while at < len(free) and (power := entries[column] - free[at]) >= 0:
            yield power, (-1) ** at * factorial(power), free[:at] + free[at + 1 :]
            at += 1

    return choices


def _signed_terms(entries: Entries) -> Iterator[tuple[Entries, int]]:
    """Yield the terms of a nonzero form, each as (exponents, divisor).

    The determinant is expanded a column at a time, never entering a dead end.

    Row r of column j holds t_j^(n_j - r) / (n_j - r)!, or 0 if r > n_j. So the form is the sum of

        sign(r) * product over j of t_j^(n_j - r_j) / (n_j - r_j)!

    over the permutations r of the rows with every r_j <= n_j. A term is yielded as its exponents
    and its divisor, sign(r) times the factorials. Throughout, `free` lists the rows that no
    column has taken yet, ascending.

    In [2 1 1] only the first column reaches row 2. So r is (2, 0, 1) or (2, 1, 0), and the form
    is t2 - t3.

    >>> list(_signed_terms((2, 1, 1)))
    [((0, 1, 0), 1), ((0, 0, 1), -1)]
    """
    n = len(entries)
    choices = row_choices(entries)

    @lru_cache(maxsize=4096)
    def endings(free: Entries) -> list[tuple[Entries, int]]:
        """Return the terms of the minor that these rows make with the last columns."""
        if not free:
            return [((), 1)]
        return [
            ((power, *tail), divisor * rest)
            for power, divisor, left in choices(free)
            for tail, rest in endings(left)
        ]

    # Depth first. An item is the exponents so far, their divisor and the free rows.
    stack: list[tuple[Entries, int, Entries]] = [((), 1, tuple(range(n)))]
    while stack:
        head, divisor, free = stack.pop()
        if len(free) <= _ENDING:
            yield from [(head + tail, divisor * rest) for tail, rest in endings(free)]
        else:
            longer = [
                ((*head, power), divisor * factor, left) for power, factor, left in choices(free)
            ]
            stack += reversed(longer)  # so that the greatest power is popped first


def expand_row_blocks(form: Spelling) -> list[RowBlock]:
    """Return a form as a sum of signed products of minors, each a `RowBlock`.

    This is Laplace's expansion of the determinant by its groups of columns with equal entries,
    whose variables are `Form.variable_blocks`. The greatest term comes first: the one with the
    fewest powers 0, then the fewest powers 1, and so on. A zero form has no terms.

    Args:
        form: A `Form`, or anything that spells one.

    Raises:
        InputError: If it is not a form, or has more than a million row-blocks.

    >>> [(term.sign, str(term)) for term in expand_row_blocks("3221")]
    [(-1, '|1|1 0|0|'), (1, '|0|2 0|0|')]
    """
    return list(stream_row_blocks(Form(form)))


def expand_shuffles(form: Spelling) -> list[tuple[int, Blocks]]:
    """Return the sign and the shuffle of each term of `expand_row_blocks`, in the same order.

    A shuffle lists the rows of the determinant that each minor takes, counted from 1. The sign is
    that of the shuffle times `Form.sign`, which sorts the columns.

    Args:
        form: A `Form`, or anything that spells one.

    Raises:
        InputError: If it is not a form, or has more than a million row-blocks.

    >>> expand_shuffles("1333")
    [(1, ((1,), (2, 3, 4))), (-1, ((2,), (1, 3, 4)))]
    """
    form = Form(form)
    return [(term.sign, shuffle_of(form, term)) for term in stream_row_blocks(form)]


def shuffle_of(form: Form, term: RowBlock) -> Blocks:
    """Return the rows in which a form's determinant has the powers of one of its row-blocks."""
    pairs = zip(sorted(set(form.entries)), term.blocks, strict=True)
    return tuple(tuple(entry + 1 - power for power in powers) for entry, powers in pairs)


def stream_row_blocks(form: Form, progress: ProgressCallback | None = None) -> Iterator[RowBlock]:
    """Yield the terms of `expand_row_blocks`. `progress` follows the sorting before them."""
    check_size(form, form.row_block_count, "row-blocks", MAX_ROW_BLOCKS)
    if (sign := form.sign) is None:
        return iter(())
    if form.row_block_count * form.n <= _FEW_POWERS:
        terms = _few_row_blocks(form)
    else:
        terms = kernels.laplace.sorted_terms(equal_entries(form), progress)
    return (RowBlock(sign * turn, blocks) for turn, blocks in terms)


def _few_row_blocks(form: Form) -> Iterator[tuple[int, Blocks]]:
    """Yield the sign and the powers of each term of the form with these entries, ascending."""

    @lru_cache(maxsize=4096)
    def picks(entry: int, size: int, free: Entries) -> list[tuple[int, Entries, Entries]]:
        """Return the sign, powers and columns left of each pick from a decoding table's row."""
        return [
            (
                (-1) ** (sum(places) - size * (size - 1) // 2),
                tuple(entry - free[at] for at in places),
                tuple(row for at, row in enumerate(free) if at not in places),
            )
            for places in combinations(range(bisect_right(free, entry)), size)
        ]

    terms: list[tuple[int, Blocks, Entries]] = [(1, (), tuple(range(form.n)))]
    for entry, size in equal_entries(form):
        terms = [
            (sign * turn, (*blocks, powers), left)
            for sign, blocks, free in terms
            for turn, powers, left in picks(entry, size, free)
        ]
    terms.sort(key=_row_block_order, reverse=True)
    return ((sign, blocks) for sign, blocks, _ in terms)


def _row_block_order(term: tuple[int, Blocks, Entries]) -> tuple[bytes, Blocks]:
    """Return the key that sorts row-blocks: their sorted powers, then their powers as they stand.

    A term with fewer 0s is greater, then one with fewer 1s, and so on.
    """
    _, blocks, _ = term
    return bytes(sorted(power for block in blocks for power in block)), blocks
