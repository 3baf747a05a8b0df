"""What others take for the same work. Each runs as `python baselines.py NAME ARGUMENTS`."""

import sys
import time
from select import select


def sage() -> None:
    """Print an empty line once SageMath is loaded, and list the tableaux of N = 8 again and again.

    When standard input closes, print how many it listed in a second of CPU time.
    """
    import sage.all__sagemath_graphs  # noqa: F401
    from sage.all__sagemath_combinat import Compositions, StandardSkewTableaux

    ribbons, count = [*Compositions(8)], 0
    print(flush=True)
    started = time.process_time()
    while not select([sys.stdin], [], [], 0)[0]:
        count += sum(1 for c in ribbons for _ in StandardSkewTableaux(c.to_skew_partition()))
    assert count % 40320 == 0
    print(count / (time.process_time() - started))


def sage_irreps() -> None:
    """Print the seconds that SageMath takes for the Schur expansions of the ribbons of N = 12."""
    import sage.all__sagemath_graphs
    import sage.all__sagemath_modules  # noqa: F401
    from sage.all__sagemath_combinat import QQ, Compositions, SymmetricFunctions

    schur, started = SymmetricFunctions(QQ).schur(), time.perf_counter()
    assert sum(len(schur(c.to_skew_partition())) for c in Compositions(12)) == 46042
    print(time.perf_counter() - started)


def copy(folder: str, target: str) -> None:
    """DuckDB's own COPY of the columns of `forms 10`, with the codes left as they are stored."""
    import os
    from pathlib import Path

    import duckdb

    os.chdir(folder)
    duckdb.execute(Path("views.sql").read_text())
    duckdb.execute("COPY (FROM forms WHERE n = 10) TO '{}'".format(target.replace("'", "''")))


if __name__ == "__main__":
    {"sage": sage, "sage_irreps": sage_irreps, "copy": copy}[sys.argv[1]](*sys.argv[2:])
