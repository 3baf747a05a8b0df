"""What our processes need of their machine: here a quick start, and the number of cores."""

import gc
import math
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

# The thread limit of each library that NumPy may be built on.
_BLAS_LIMITS = (
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "BLIS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
_PROCESS = Path("/proc/self")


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


def usable_cores() -> int:
    """Count the cores that this process may run on, or fewer if it has a CPU quota."""
    if sys.platform != "linux":
        return os.cpu_count() or 1
    cores = len(os.sched_getaffinity(0))
    try:
        quotas = [_quota(group) for group in _control_groups()]
    except (OSError, ValueError):  # there is no /proc, or a sandbox imitates it
        return cores
    return min([cores, *(quota for quota in quotas if quota is not None)])


def _control_groups() -> Iterator[Path]:
    """Yield the folders of this process's groups and their parents, whose quotas all bind it."""
    own = {}
    for line in _lines("cgroup"):  # "3:cpu,cpuacct:/a/b" in version 1, "0::/a/b" in version 2
        _, controllers, path = line.split(":", 2)
        if not controllers:
            own["cgroup2"] = PurePosixPath(path)
        elif "cpu" in controllers.split(","):
            own["cgroup"] = PurePosixPath(path)
    for line in _lines("mountinfo"):  # "33 32 0:30 ROOT FOLDER rw - KIND cgroup rw,cpu"
        mount, _, system = line.partition(" - ")
        kind = system.partition(" ")[0]
        if kind not in own:
            continue
        # A container is shown only the part of the tree from its own group down.
        root, folder = map(_unescape, mount.split(" ")[3:5])
        if own[kind].is_relative_to(root) and ".." not in own[kind].parts:
            group = own[kind].relative_to(root)
            yield from (Path(folder, path) for path in (group, *group.parents))


def _lines(name: str) -> list[str]:
    return os.fsdecode((_PROCESS / name).read_bytes()).splitlines()


def _unescape(field: str) -> str:
    """Return a field of the list of mounts as text: it spells a space or a backslash in octal."""
    return re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), field)


def _quota(group: Path) -> int | None:
    """Return a group's CPU quota in cores, rounded up: 150 ms per 100 ms gives 2."""
    try:
        if (group / "cpu.max").exists():
            time, period = (group / "cpu.max").read_text().split()
        else:
            time = (group / "cpu.cfs_quota_us").read_text()
            period = (group / "cpu.cfs_period_us").read_text()
    except OSError:
        return None
    if time == "max" or int(time) <= 0 or int(period) <= 0:
        return None
    return math.ceil(int(time) / int(period))
