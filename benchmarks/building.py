"""Building and verifying.

A machine's second core comes and goes. So a ratio against a peer is of CPU time, with one core on
each side, and the gain from the other cores is a figure of its own.
"""

import shutil
from collections.abc import Iterator, Sequence
from math import factorial
from pathlib import Path
from statistics import median

from benchmarks import baselines
from benchmarks.measuring import CVFORMS, Cost, Figure, against, commands, printed, run

_ROWS = sum(map(factorial, range(1, 12)))
_ROUNDS = 5


def bytes_a_row(folder: Path, n: int) -> float:
    return sum(f.stat().st_size for f in folder.glob(f"forms/n={n}/*/*")) / factorial(n)


def build_11(folder: Path, *flags: object) -> Cost:
    shutil.rmtree(folder, ignore_errors=True)
    return run(CVFORMS, "build", 11, *flags, "--catalog", folder)


def ratios(folder: Path, sage_python: str) -> Iterator[Figure]:
    """In each round SageMath runs between the slim build and the full one."""
    slim, sage, one_core, all_cores = [], [], [], []
    for _ in range(_ROUNDS):
        slim.append(build_11(folder, "--jobs", 1, "--slim"))
        sage.append(printed(sage_python, baselines.__file__, "sage"))
        one_core.append(build_11(folder, "--jobs", 1))
        all_cores.append(build_11(folder))
    for flag, costs, least in (("", one_core, 60), (" --slim", slim, 150)):
        rates = [_ROWS / cost.cpu_seconds for cost in costs]
        sides = f"{median(rates):,.0f} against {median(sage):,.0f} rows/s"
        measure = f"`build 11{flag}` against SageMath, on one core"
        yield _median_ratio(measure, rates, sage, sides)._replace(at_least=least)

    alone, together = ([cost.seconds for cost in costs] for costs in (one_core, all_cores))
    seconds = median(together)
    measure = "`build 11` on one core against all"
    yield _median_ratio(measure, alone, together, against(median(alone), seconds))
    rate = _ROWS / seconds / 1e6
    yield Figure("its million rows/s on all cores", rate, "", f"{seconds:.1f} s", at_least=3)


def _median_ratio(
    measure: str, tops: Sequence[float], bottoms: Sequence[float], sides: str
) -> Figure:
    values = [top / bottom for top, bottom in zip(tops, bottoms, strict=True)]
    basis = f"{sides}; {len(values)} rounds, from {min(values):.3g} to {max(values):.3g}"
    return Figure(measure, median(values), "×", basis)


def figures(folder: Path) -> Iterator[Figure]:
    """This leaves a catalog up to N = 12 for the lookups."""
    here, memory = ("--catalog", folder), build_11(folder).megabytes
    yield Figure("bytes a row, N = 11", bytes_a_row(folder, 11), "", "", at_most=2.3)

    plain, deep = commands(3, [CVFORMS, "verify", *here], [CVFORMS, "verify", "--deep", *here])
    yield Figure("`verify`, N ≤ 11", plain, " s", "")
    yield Figure("`verify --deep`, N ≤ 11", deep, " s", "")

    shutil.rmtree(folder)
    large = run(CVFORMS, "build", 12, *here)
    yield Figure("`build 12`", large.seconds, " s", "")
    yield Figure("bytes a row, N = 12", bytes_a_row(folder, 12), "", "", at_most=2.3)
    basis = f"{large.megabytes:.0f} against {memory:.0f} MB a process"
    yield Figure(
        "peak memory, N = 12 against 11", large.megabytes / memory, "×", basis, at_most=1.2
    )
