"""Irreps, and the decomposition of polynomials."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

from benchmarks import baselines
from benchmarks.measuring import CVFORMS, Figure, duration, judged, printed, run


def figures(scratch: Path, peers_python: str) -> Iterator[Figure]:
    ours = [CVFORMS, "irreps", 12, "--compute", "--format", "csv"]
    theirs = [peers_python, baselines.__file__, "sage_irreps"]
    measure = "`irreps 12 --compute` to CSV, against SageMath once it is loaded"
    yield judged(measure, lambda: (run(*ours).seconds, printed(*theirs)), at_most=1)

    harmonic = scratch / "harmonic.txt"
    harmonic.write_text(_harmonic_polynomial())
    for measure, words, most in (
        ("t₁⁶t₂⁴t₃³t₄², N = 6", ["t1^6 t2^4 t3^3 t4^2", "--n", 6], 2),
        ("t₁⁴t₂³t₃²t₄, N = 7", ["t1^4 t2^3 t3^2 t4", "--n", 7], 15),
        ("a harmonic polynomial of over 10,000 terms, N = 8", ["--file", harmonic], 10),
    ):
        line = [CVFORMS, "decompose", *words, "--format", "csv"]
        yield duration(f"`decompose` of {measure}", line, at_most=most)

    table = scratch / "vandermonde.csv"
    run(CVFORMS, "expand", "8^9", "--output", table)
    line = [CVFORMS, "decompose", "--file", table, "--format", "csv"]
    yield duration("`decompose --file` of the 362,880 rows of `expand '8^9'`", line, at_most=10)


def _harmonic_polynomial() -> str:
    """A sum of seeded forms of the middle degree, multiplied out."""
    from catalog import Form, to_flint

    chance, total = Random(8), to_flint("77777777") * 0
    while len(total) < 10_000:
        form = Form([chance.randrange(3, 8) for _ in range(8)])
        if form.degree == 14:
            total += chance.randrange(1, 100) * to_flint(form)
    return str(total)
