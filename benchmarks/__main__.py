"""Print figures as a Markdown table. The exit status is 1 if a target is missed."""

import argparse
import compileall
import subprocess
import sys
import tempfile
from itertools import chain
from pathlib import Path

from benchmarks import (
    algebra,
    building,
    evaluation,
    large_catalogs,
    lookups,
    real_space,
    released,
    rim,
    shapes,
    slim,
    states,
    symmetry,
)

# Each takes a scratch folder and the peers' Python.
GROUPS = {
    "build": lambda scratch, peers: building.ratios(scratch / "catalog", peers),
    "full": lambda scratch, peers: chain(
        building.figures(scratch / "catalog"), lookups.figures(scratch / "catalog")
    ),
    "computed": lambda scratch, peers: lookups.computed(scratch),
    "slim": lambda scratch, peers: slim.figures(scratch),
    "large": lambda scratch, peers: large_catalogs.figures(scratch),
    "algebra": lambda scratch, peers: algebra.figures(),
    "symmetry": symmetry.figures,
    "shapes": lambda scratch, peers: shapes.figures(scratch),
    "rim": lambda scratch, peers: rim.figures(scratch),
    "states": lambda scratch, peers: states.figures(scratch),
    "real-space": real_space.figures,
    "evaluation": lambda scratch, peers: evaluation.figures(scratch / "catalog"),
    "released": lambda scratch, peers: released.figures(scratch),
}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("peers_python", help="a Python that can import SageMath and PySCF")
parser.add_argument("groups", nargs="*", help=f"some of {', '.join(GROUPS)}; by default all")
parser.add_argument("--alone", choices=GROUPS, help=argparse.SUPPRESS)
arguments = parser.parse_args()

if arguments.alone:
    with tempfile.TemporaryDirectory() as scratch:
        missed = False
        for figure in GROUPS[arguments.alone](Path(scratch), arguments.peers_python):
            print(figure, flush=True)
            missed |= not figure.met
    sys.exit(missed)

# pip compiles what it installs, the baselines included, but leaves an editable checkout alone.
for package in ("catalog", "data_schema", "builder", "queries", "cvforms"):
    compileall.compile_dir(Path(__file__).parent.parent / package, quiet=1)

print("| measure | figure | target | from |\n|---|---|---|---|", flush=True)
# Each group has a process of its own, because a child's peak memory counts its parent's.
alone = [sys.executable, "-m", "benchmarks", arguments.peers_python, "--alone"]
statuses = [subprocess.call([*alone, group]) for group in arguments.groups or GROUPS]
sys.exit(any(statuses))
