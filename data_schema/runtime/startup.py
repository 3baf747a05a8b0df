"""A quicker start for the processes that are ours alone: the command and its workers."""

import gc
import os
import sys

# The thread limit of each library that NumPy may be built on.
_BLAS_LIMITS = (
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "BLIS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


class _NoPandas:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> None:
        if name == "pandas":
            raise ModuleNotFoundError("cvforms does not use pandas", name=name)


def load_less() -> None:
    """Keep DuckDB and pyarrow from importing pandas, and NumPy from starting BLAS threads.

    Where pandas is installed, both import it on first use just to test types, which takes longer
    than a whole lookup. Never call this in a user's process.
    """
    sys.meta_path.insert(0, _NoPandas)
    for variable in _BLAS_LIMITS:
        os.environ.setdefault(variable, "1")
    gc.set_threshold(200_000)  # imports make no garbage, yet would set off many searches for it
