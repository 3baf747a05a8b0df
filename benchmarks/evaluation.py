"""Expanding, evaluating, and choosing shapes."""

from collections.abc import Iterator
from functools import partial
from math import factorial
from pathlib import Path

from benchmarks.measuring import CVFORMS, Figure, against, run, side_by_side
from catalog import Form, expand_monomials


def _sympy(form: Form) -> None:
    """Its fastest way: `DomainMatrix.det` and those of `Matrix` are 5 to 80 times slower."""
    from sympy import QQ, symbols
    from sympy.polys.matrices import DomainMatrix

    ring = QQ[symbols(f"t1:{form.n + 1}")]
    columns = list(zip(ring.gens, form, strict=True))
    rows = [
        [t ** (k - r) / factorial(k - r) if r <= k else ring.zero for t, k in columns]
        for r in range(form.n)
    ]
    assert len(DomainMatrix(rows, (form.n, form.n), ring).charpoly()[-1]) == form.monomial_count


def _expand(form: Form) -> None:
    assert len(list(expand_monomials(form))) == form.monomial_count


def figures(folder: Path) -> Iterator[Figure]:
    target = folder.with_suffix(".csv")
    streamed = run(CVFORMS, "expand", "9" * 10, "--output", target)
    target.unlink()
    basis = f"{streamed.seconds:.0f} s"
    yield Figure(
        "the N = 10 Vandermonde form to CSV", streamed.megabytes, " MB", basis, at_most=500
    )
    value = run(CVFORMS, "eval", *[99] * 100, "--at", ",".join(f"{j}/7" for j in range(100)))
    yield Figure("`eval` at N = 100", value.seconds, " s", "")

    for n, dim in ((5, 3), (6, 2)):
        listing = run(CVFORMS, "shapes", n, "--dim", dim, "--compute")
        yield Figure(f"`shapes {n} --dim {dim} --compute`", listing.seconds, " s", "", at_most=30)

    form, vandermonde = Form("4664556"), Form("77777777")
    ours, best = side_by_side(9, [partial(_expand, form), partial(_sympy, form)])
    yield Figure(f"expanding {form}, SymPy against us", best / ours, "×", against(best, ours), 30)
    ours, best = side_by_side(1, [partial(_expand, vandermonde), partial(_sympy, vandermonde)])
    measure = "expanding the N = 8 Vandermonde form, SymPy against us"
    yield Figure(measure, best / ours, "×", against(best, ours), at_least=30)
