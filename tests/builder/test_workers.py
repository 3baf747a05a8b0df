import os
import subprocess
import sys

from builder.workers import processes

WORKER = """
import sys, threading
from builder.workers import serve
def start(thread):
    sys.exit(" ".join(sys.modules))
threading.Thread.start = start
serve()
"""


def test_a_worker_loads_its_native_libraries_before_it_listens():
    loaded = subprocess.run([sys.executable, "-c", WORKER], capture_output=True, text=True).stderr
    assert {"numpy", "pyarrow.parquet"} <= set(loaded.split())


def test_a_worker_has_one_thread_in_any_blas_unless_the_user_says_otherwise(monkeypatch):
    names = [f"{library}_NUM_THREADS" for library in ("OPENBLAS", "MKL", "BLIS", "OMP")]
    limits = dict.fromkeys([*names, "VECLIB_MAXIMUM_THREADS"], "1")
    for name in limits:
        monkeypatch.delenv(name, raising=False)
    run = processes(2, 1 << 30)
    assert dict(run(os.getenv, list(limits))) == limits
    monkeypatch.setenv("MKL_NUM_THREADS", "3")
    assert dict(run(os.getenv, ["MKL_NUM_THREADS"])) == {"MKL_NUM_THREADS": "3"}
