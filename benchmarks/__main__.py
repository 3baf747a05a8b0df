"""Print every figure as a Markdown table. The exit status is 1 if a target is missed."""

import argparse
import compileall
import sys
import tempfile
from itertools import chain
from pathlib import Path

from benchmarks import building, evaluation, lookups

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("sage_python", help="a Python that can import SageMath's combinatorics")
sage_python = parser.parse_args().sage_python

# pip compiles what it installs, the baselines included, but leaves an editable checkout alone.
for package in ("catalog", "data_schema", "builder", "queries"):
    compileall.compile_dir(Path(__file__).parent.parent / package, quiet=1)

print("| measure | figure | target | from |\n|---|---|---|---|")
missed = False
with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch, "catalog")
    # SymPy comes last: a child's peak memory counts that of the process that starts it.
    for figure in chain(
        building.figures(folder, sage_python), lookups.figures(folder), evaluation.figures(folder)
    ):
        print(figure, flush=True)
        missed |= not figure.met
sys.exit(missed)
