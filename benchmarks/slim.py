"""Slim catalogs against full ones."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.building import build_11, bytes_a_row
from benchmarks.measuring import CVFORMS, Figure, judged, ratio, run

_SCAN = "SELECT sum(hash(type, tableau)) FROM forms WHERE n = 10"


def figures(scratch: Path) -> Iterator[Figure]:
    slim, full = scratch / "slim-11", scratch / "full-11"

    def builds() -> tuple[float, float]:
        return build_11(full).seconds, build_11(slim, "--slim").seconds

    yield judged("`build 11`, full against slim", builds, at_least=1.8)
    yield Figure("bytes a row, slim, N = 11", bytes_a_row(slim, 11), "", "", at_most=0.35)

    lookup = [CVFORMS, "forms", "--class", "54433221100", "--limit", 20, "--catalog"]
    measure = "20 forms of a class, slim against full"
    yield ratio(measure, [*lookup, slim], [*lookup, full], at_most=1.2, lead=11)

    listing = [CVFORMS, "forms", 10, "--output", scratch / "forms.csv", "--catalog"]
    measure = "`forms 10` to CSV, slim against full"
    yield ratio(measure, [*listing, slim], [*listing, full], at_most=1.5)

    def scan(folder: Path) -> float:
        return run(CVFORMS, "sql", _SCAN, "--catalog", folder).cpu_seconds

    measure = "CPU time of SQL on all types and tableaux of N = 10, slim against full"
    yield judged(measure, lambda: (scan(slim), scan(full)), lead=3)
