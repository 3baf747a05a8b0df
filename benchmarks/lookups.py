"""Lookups, as whole processes."""

import filecmp
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import pexpect

from benchmarks import baselines
from benchmarks.measuring import CVFORMS, Figure, commands, judged, ratio, run
from catalog import Class, mahonian_numbers

# The largest classes of N = 12 and N = 8, whose files take the longest to hash.
_LARGE, _SMALL = "554433221100", "33221100"


def figures(folder: Path) -> Iterator[Figure]:
    forms = [CVFORMS, "forms", "--catalog", folder]
    large, small = ([*forms, "--class", class_, "--limit", 20] for class_ in (_LARGE, _SMALL))
    imports = [sys.executable, "-c", "import duckdb, typer"]
    query = "SELECT count(*) FROM forms WHERE n = 8 AND degree = 16"
    for measure, ours, theirs, most in (
        ("20 forms of a class, N = 12 against 8", large, small, 1.3),
        ("that of N = 8 against importing duckdb and typer", small, imports, 1.5),
        ("a small query against that import", [CVFORMS, "sql", query, *forms[2:]], imports, 1.8),
        ("`show` against that import", [CVFORMS, "show", "57754565"], imports, 1),
        ("`--help` against that import", [CVFORMS, "--help"], imports, 1),
    ):
        yield ratio(measure, ours, theirs, at_most=most, lead=11)

    yield from _prompt(folder, imports, query)

    for name, suffix in (("CSV", ".csv"), ("JSON Lines", ".jsonl")):
        target = folder.with_suffix(suffix)
        copy = [sys.executable, baselines.__file__, "copy", folder, target]
        measure = f"`forms 10` to {name} against DuckDB's `COPY`"
        yield ratio(measure, [*forms, 10, "--output", target], copy, at_most=3)
        target.unlink()

    scan = "SELECT max(form), max(type), max(tableau) FROM forms WHERE n = 11"
    sql = [CVFORMS, "sql", scan, "--catalog", folder]
    measure = "a scan of N = 11 by `sql`, against `--unchecked`"
    yield ratio(measure, sql, [*sql, "--unchecked"], at_most=1.2)

    zigzag = Class([row for row in range(19, -1, -1) for _ in range(2)])
    jump = [CVFORMS, "forms", "--compute", "--limit", 20, "--offset"]
    drawn, within, across = commands(
        5,
        [CVFORMS, "random", 40, "--degree", 333],
        [*jump, zigzag.form_count // 2, "--class", zigzag],
        [*jump, mahonian_numbers(40)[390] // 2, 40, "--degree", 390],
    )
    yield Figure("`random 40 --degree 333`", drawn, " s", "", at_most=1)
    yield Figure("a jump to the middle of an N = 40 class", within, " s", "", at_most=1)
    yield Figure("a jump to the middle of N = 40, degree 390", across, " s", "")


def _prompt(folder: Path, imports: list[str], query: str) -> Iterator[Figure]:
    settings = {"PROMPT_TOOLKIT_NO_CPR": "1", "XDG_STATE_HOME": str(folder.parent), "TERM": "xterm"}

    def seconds_until(text: str, prompt: pexpect.spawn, started: float) -> float:
        prompt.expect_exact(text)
        return time.perf_counter() - started

    def opened() -> pexpect.spawn:
        prompt = pexpect.spawn(
            CVFORMS, ["sql", "--catalog", str(folder)], env=os.environ | settings
        )
        prompt.delaybeforesend = None
        return prompt

    def appearance() -> tuple[float, float]:
        started = time.perf_counter()
        with opened() as prompt:
            seconds = seconds_until("cvforms>", prompt, started)
        return seconds, run(*imports).seconds

    yield judged("the prompt's first appearance against that import", appearance, at_most=3)
    with opened() as prompt:
        prompt.expect_exact("cvforms>")

        def answer() -> tuple[float, None]:
            prompt.send(f"{query};")
            prompt.expect_exact("16;")  # the line is typed, and the wait begins with Enter
            started = time.perf_counter()
            prompt.send("\r")
            seconds = seconds_until("1 row", prompt, started)
            prompt.expect_exact("cvforms>")
            return seconds, None

        answer()
        yield judged("that query at the prompt, after the first", answer, at_most=0.05, lead=21)


def computed(scratch: Path) -> Iterator[Figure]:
    """Rows that are computed on demand, against the same rows from a catalog."""
    worked_out, stored = scratch / "computed.csv", scratch / "stored.csv"
    here, forms = ["--catalog", scratch / "catalog"], [CVFORMS, "forms", 10, "--output"]
    run(CVFORMS, "build", 10, *here)
    measure = "`forms 10 --compute` against the stored lookup"
    yield ratio(measure, [*forms, worked_out, "--compute"], [*forms, stored, *here], at_most=1.5)
    if not filecmp.cmp(worked_out, stored, shallow=False):
        sys.exit(f"The two sides of {measure} wrote different files.")
