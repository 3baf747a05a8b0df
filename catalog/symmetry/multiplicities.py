"""How often each irrep occurs in a class.

The multiplicity of an irrep is the number of standard Young tableaux of that shape with the class's
descents: k + 1 lies in a lower row than k just where the ribbon goes up after box k. So the
tableaux are grown an entry at a time, and counted by their shape and the row of their last entry.

For N = 3 the class (1 0 0) goes up after box 1, and not after box 2. So 2 goes below 1, and 3 in no
lower row than 2. That leaves one tableau, of shape [2 1].

Many classes are counted at once. Each has a lane of 64 bits in one long integer, so that one
addition serves them all. A count is at most the irrep's dimension, which fits for N up to 30.
"""

import struct
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, islice

from catalog.classes import Class
from catalog.errors import InputError, for_caller
from catalog.symmetry.irreps import Irrep

MAX_CLASS_IRREPS_N = 30

_LANE = 8  # bytes
# The counts of one step, for a batch of classes, take about this many lanes at most.
_LANES_AT_ONCE = 1 << 22


def check_class_irreps(n: int) -> None:
    """Refuse an N that has too many irreps to go through."""
    if n > MAX_CLASS_IRREPS_N:
        option = for_caller(
            terminal="--by-degree with one --irrep", python="`irreps_by_degree` with one irrep"
        )
        raise InputError(
            f"N = {n} is over the limit of N = {MAX_CLASS_IRREPS_N} for going through all irreps. "
            f"{option} reaches N = 50."
        )


def multiplicities(classes: Iterable[Class]) -> Iterator[tuple[Class, list[tuple[Irrep, int]]]]:
    """Yield each class of one N with the irreps that occur, descending, and their multiplicities.

    >>> [found for _, found in multiplicities([Class("100"), Class("210")])]
    [[((2, 1), 1)], [((1, 1, 1), 1)]]
    """
    remaining, size = iter(classes), 64  # the first rows come soon
    while batch := list(islice(remaining, size)):
        totals = _count_tableaux(batch)
        irreps = sorted(totals, reverse=True)
        layout = struct.Struct(f"<{len(batch)}Q")
        lanes = [layout.unpack(totals[irrep].to_bytes(layout.size, "little")) for irrep in irreps]
        for class_, counts in zip(batch, zip(*lanes, strict=True), strict=True):
            yield class_, list(compress(zip(irreps, counts, strict=True), counts))
        size = min(4 * size, _LANES_AT_ONCE // (class_.n * len(irreps)) + 1)


def _count_tableaux(classes: Sequence[Class]) -> dict[Irrep, int]:
    """Return each shape's number of tableaux with each class's descents, a class to a lane."""
    full, empty = b"\xff" * _LANE, bytes(_LANE)
    one_each = int.from_bytes((1).to_bytes(_LANE, "little") * len(classes), "little")
    by_last_row: dict[Irrep, dict[int, int]] = {(1,): {0: one_each}}
    for box in range(classes[0].n - 1):
        goes_up = (c.entries[box] > c.entries[box + 1] for c in classes)
        descents = int.from_bytes(b"".join([full if up else empty for up in goes_up]), "little")
        by_last_row = _add_entry(by_last_row, descents)
    return {shape: sum(counts.values()) for shape, counts in by_last_row.items()}


def _add_entry(
    by_last_row: dict[Irrep, dict[int, int]], descents: int
) -> dict[Irrep, dict[int, int]]:
    """Return the counts of the tableaux with one entry more, by shape and by the last entry's row.

    In the lanes that are set in `descents` the new entry goes in a lower row than the last one, and
    in the other lanes it does not.
    """
    grown: dict[Irrep, dict[int, int]] = defaultdict(dict)
    ascents = ~descents
    for shape, counts in by_last_row.items():
        last_is_above, total = 0, sum(counts.values())
        for row, length in enumerate((*shape, 0)):
            if row == 0 or shape[row - 1] > length:
                count = (last_is_above & descents) | ((total - last_is_above) & ascents)
                if count:
                    grown[(*shape[:row], length + 1, *shape[row + 1 :])][row] = count
            if row in counts:
                last_is_above += counts[row]
    return grown
