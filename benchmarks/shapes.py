"""The shapes class by class. It builds all of N = 7, which takes minutes."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import CVFORMS, Figure, duration, ratio, run


def figures(scratch: Path) -> Iterator[Figure]:
    line = [CVFORMS, "shapes", 8, "--degree", "11-12", "--compute"]
    yield duration("`shapes 8 --degree 11-12 --compute`", line, at_most=30)

    folder = scratch / "shapes"
    cost = run(CVFORMS, "build", 7, "--shapes-to", 7, "--catalog", folder)
    basis = f"{cost.cpu_seconds / 60:.1f} min of CPU time"
    yield Figure("`build 7 --shapes-to 7`", cost.seconds / 60, " min", basis, at_most=60)
    yield Figure("its largest process", cost.megabytes, " MB", "", at_most=2000)
    stored = ["--limit", 20, "--catalog", folder]
    yield ratio(
        "20 stored shapes from the middle of N = 7, against 20 stored forms",
        [CVFORMS, "shapes", 7, "--offset", 12_700_800, *stored],
        [CVFORMS, "forms", 7, "--offset", 2520, *stored],
        at_most=1.5,
        lead=7,
    )
    yield class_of(folder)


def class_of(folder: Path) -> Figure:
    """Count the shapes of N = 6 in each triple of classes, with the macro and with joins."""
    calls = ", ".join(f"class_of(forms[{k}])" for k in (1, 2, 3))
    joins = " ".join(
        f"JOIN forms f{k} ON f{k}.n = 6 AND f{k}.form = s.forms[{k}]" for k in (1, 2, 3)
    )
    rest = "WHERE s.n = 6 AND dim = 3 GROUP BY ALL"
    sql = [CVFORMS, "sql", "--catalog", folder, "--format", "csv"]
    return ratio(
        "`class_of` on the factors of all shapes of N = 6, against three joins",
        [*sql, f"SELECT {calls}, count(*) FROM shapes s {rest}"],
        [*sql, f"SELECT f1.class, f2.class, f3.class, count(*) FROM shapes s {joins} {rest}"],
        at_most=5,
    )
