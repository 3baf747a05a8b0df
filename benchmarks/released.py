"""Today's code against that of the releases, in the same run, so that no gain is lost again."""

import compileall
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import CVFORMS, Figure, ratio
from benchmarks.states import spinless_state

_COMMITS = {"1.0.0": "d148aa0", "1.1.0": "49167d6", "1.2.0": "7d834b4"}
_PACKAGES = ("catalog", "data_schema", "builder", "queries")
# The spread between two medians of the same short command.
_NOISE = 1.05


def figures(scratch: Path) -> Iterator[Figure]:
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
