"""The rim, and the proof that it is whole, which takes minutes."""

import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import CVFORMS, Figure, duration, ratio, run
from benchmarks.released import release_command


def figures(scratch: Path) -> Iterator[Figure]:
    line = ["shapes", 5, "--rim"]
    released, today = [*release_command(scratch, "1.2.0"), *line], ["env", CVFORMS, *line]
    yield ratio(
        "`shapes 5 --rim`, release 1.2.0 against today", released, today, at_least=5, lead=3
    )
    for n, seconds in ((6, 5), (7, 60)):
        command = [CVFORMS, "shapes", n, "--rim", "--by-degree"]
        yield duration(f"`shapes {n} --rim --by-degree`", command, at_most=seconds)
    yield Figure("its memory", run(*command).megabytes, " MB", "", at_most=2000)

    cost = run("env", "OPENBLAS_NUM_THREADS=1", sys.executable, "-m", "tests.rim_proof", 7)
    yield Figure("the proof for N = 7, on one core", cost.seconds / 60, " min", "", at_most=15)
    yield Figure("its memory", cost.megabytes, " MB", "", at_most=4000)
