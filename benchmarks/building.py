"""Building and verifying."""

import os
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from functools import partial
from math import factorial
from pathlib import Path
from statistics import median

from benchmarks import baselines
from benchmarks.measuring import CVFORMS, Cost, Figure, commands, judged, run

_ROWS = sum(map(factorial, range(1, 12)))


def bytes_a_row(folder: Path, n: int) -> float:
    return sum(f.stat().st_size for f in folder.glob(f"forms/n={n}/*/*")) / factorial(n)


def build_11(folder: Path, *flags: object) -> Cost:
    shutil.rmtree(folder, ignore_errors=True)
    return run(CVFORMS, "build", 11, *flags, "--catalog", folder)


def ratios(folder: Path, sage_python: str) -> Iterator[Figure]:
    for flags, least in (((), 60), (("--slim",), 150)):
        yield judged(
            f"`{' '.join(('build 11', *flags))}` against SageMath, on one core",
            partial(_rates, folder, flags, sage_python),
            at_least=least,
            lead=3,
            basis=lambda ours, theirs: f"{ours:,.0f} against {theirs:,.0f} rows/s",
        )
    seconds = median(build_11(folder).seconds for _ in range(3))
    rate = _ROWS / seconds / 1e6
    yield Figure("`build 11`, in million rows/s", rate, "", f"{seconds:.1f} s", at_least=3)


def _rates(folder: Path, flags: Sequence[str], sage_python: str) -> tuple[float, float]:
    """The rows that a build and SageMath each make in a second of CPU time.

    A core's speed can halve from one second to the next. So the two run at once, on the same core.
    """
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    line = [sage_python, baselines.__file__, "sage"]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as sage:
        sage.stdout.readline()
        cost = build_11(folder, "--jobs", 1, *flags)
        theirs = float(sage.communicate()[0])
    os.sched_setaffinity(0, cores)
    return _ROWS / cost.cpu_seconds, theirs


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
