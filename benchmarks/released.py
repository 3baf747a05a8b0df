"""Today's code against that of the releases, in the same run, so that no gain is lost again."""

import compileall
import filecmp
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import CVFORMS, Figure, judged, ratio, run
from benchmarks.slim import SCAN
from benchmarks.states import spinless_state

_COMMITS = {"1.0.0": "d148aa0", "1.1.0": "49167d6", "1.2.0": "7d834b4"}
_PACKAGES = ("catalog", "data_schema", "builder", "queries")
# The spread between two medians of the same short command.
_NOISE = 1.05


def figures(scratch: Path) -> Iterator[Figure]:
    yield from _gains(scratch)

    # Both sides start through `env`.
    spinless_state(scratch / "six.csv", levels=3)
    for release, line, lead in (
        ("1.0.0", ["forms", 4, "--compute"], 21),
        ("1.0.0", ["expand", 2233], 21),
        ("1.0.0", ["random", 8], 21),
        ("1.1.0", ["show", "57754565"], 21),
        ("1.1.0", ["weights", scratch / "six.csv"], 5),
    ):
        words = " ".join(word.name if isinstance(word, Path) else str(word) for word in line)
        today, released = ["env", CVFORMS, *line], [*release_command(scratch, release), *line]
        measure = f"`{words}`, today against release {release}"
        yield ratio(measure, today, released, at_most=_NOISE, lead=lead)


def _gains(scratch: Path) -> Iterator[Figure]:
    """These are so far from their target, and the releases so slow, that a short lead will do."""
    ours, theirs = scratch / "ours.csv", scratch / "theirs.csv"
    listing = ["forms", 20, "--degree", 95, "--compute", "--limit", 500_000]
    drawing = ["random", 20, "--limit", 100_000, "--seed", 1]
    for name, line, only_ours in (
        ("500,000 rows of `forms 20 --degree 95 --compute`", listing, []),
        ("`expand 9999999999`", ["expand", "9" * 10], []),
        ("100,000 draws of `random 20 --columns form`", drawing, ["--columns", "form"]),
        ("`straighten 016778888`", ["straighten", "016778888"], []),
    ):
        today = [CVFORMS, *line, *only_ours, "--output", ours]
        released = [*release_command(scratch, "1.0.0"), *line, "--output", theirs]
        yield ratio(f"{name}, release 1.0.0 against today", released, today, at_least=5, lead=2)
        if not only_ours and not filecmp.cmp(ours, theirs, shallow=False):
            sys.exit(f"The two sides of {name} wrote different files.")

    # The release builds the catalog, and would take a minute to read all of N = 10.
    here, released = ["--catalog", scratch / "slim"], release_command(scratch, "1.1.0")
    run(*released, "build", 10, "--slim", *here)
    query = ["sql", f"{SCAN} AND degree IN (22, 23)", *here]
    yield judged(
        "CPU time of SQL on 501,498 types and tableaux, slim, release 1.1.0 against today",
        lambda: (run(*released, *query).cpu_seconds, run(CVFORMS, *query).cpu_seconds),
        at_least=5,
        lead=3,
    )


def release_command(scratch: Path, release: str) -> list[str]:
    """A command line that runs a release's `cvforms`, unpacked and compiled in `scratch`."""
    commit = _COMMITS[release]
    folder = scratch.resolve() / f"released-{commit}"
    if not folder.exists():
        archive = subprocess.run(
            ["git", "archive", commit, *_PACKAGES],
            cwd=Path(__file__).parent.parent,
            capture_output=True,
        )
        if archive.returncode:
            sys.exit(
                f"Cannot get commit {commit}: {archive.stderr.decode().strip()}\n"
                "Run the benchmarks in a clone that has the whole history."
            )
        folder.mkdir(parents=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        compileall.compile_dir(folder, quiet=1)
    return ["env", f"PYTHONPATH={folder}", CVFORMS]
