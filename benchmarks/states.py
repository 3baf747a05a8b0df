"""Orthogonal shapes, and the weights and decomposition of large states."""

from collections.abc import Iterator
from itertools import combinations, product
from pathlib import Path
from random import Random

from benchmarks.measuring import CVFORMS, Figure, run


def figures(scratch: Path) -> Iterator[Figure]:
    for n, degrees, most in ((10, "6,6,6", 10), (8, "5,5,5", 60)):
        cost = run(CVFORMS, "shapes", n, "--orthogonal", "--degrees", degrees, "--expand")
        measure = f"expanding the orthogonal shapes of N = {n}, degrees {degrees}"
        yield Figure(measure, cost.seconds, " s", "", at_most=most)

    many = spinless_state(scratch / "six.csv", levels=4)
    large = run(CVFORMS, "weights", scratch / "six.csv")
    measure = "`weights` of N = 6 in 4 × 3 × 2 orbitals"
    yield Figure(measure, large.seconds, " s", f"{many:,} amplitudes", at_most=30)
    yield Figure("its memory", large.megabytes, " MB", "", at_most=2000)

    halves = list(combinations(product(range(3), repeat=3), 2))
    count = _write(scratch / "spin.csv", product(halves, halves), "up,down")
    cost = run(CVFORMS, "weights", scratch / "spin.csv")
    measure = "`weights` of 2 + 2 electrons in 3 × 3 × 3 orbitals"
    yield Figure(measure, cost.seconds, " s", f"{count:,} amplitudes", at_most=20)
    yield Figure("its memory", cost.megabytes, " MB", "", at_most=1000)

    orbitals = [orbital for orbital in product(range(7), repeat=3) if sum(orbital) <= 6]
    count = _write(scratch / "five.csv", zip(_within(sorted(orbitals, key=sum), 5, 9)))
    cost = run(CVFORMS, "decompose", "--state", scratch / "five.csv")
    measure = "`decompose --state` of N = 5, to four quanta above the ground state"
    yield Figure(measure, cost.seconds, " s", f"{count:,} amplitudes", at_most=30)


def spinless_state(path: Path, levels: int) -> int:
    """Write all determinants of N = 6 with so many levels along the first axis, and count them."""
    return _write(path, zip(combinations(product(range(levels), range(3), range(2)), 6)))


def _within(orbitals, n, quanta):
    """The determinants with at most this many quanta, from orbitals that ascend in quanta."""
    if n == 0:
        yield ()
        return
    for at, orbital in enumerate(orbitals):
        if n * sum(orbital) <= quanta:
            for rest in _within(orbitals[at + 1 :], n - 1, quanta - sum(orbital)):
                yield (orbital, *rest)


def _write(path: Path, rows, columns: str = "orbitals") -> int:
    """Each row has a list of orbitals for each of the columns, and gets a seeded amplitude."""
    chance = Random(0)
    lines = [
        ",".join(" ".join("({} {} {})".format(*orbital) for orbital in held) for held in row)
        + f",{chance.gauss(0, 1)}\n"
        for row in rows
    ]
    path.write_text(f"{columns},amplitude\n" + "".join(lines))
    return len(lines)
