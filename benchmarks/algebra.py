"""Straightening, Gram matrices, and the wait for the first row of a large answer."""

import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial
from random import Random

from benchmarks.measuring import CVFORMS, Figure, judged, run
from catalog import Form, classes_of

_GRAM = """
from catalog import gram_matrix
from catalog.ranking import standard_forms
assert len(gram_matrix(standard_forms(8, 13))) == 3736
"""
# A process for each of 200 forms would take minutes. So one process ranks them, slowest last.
_RANKING = """
import sys, time
from data_schema.runtime import load_less
load_less()
from catalog import straighten
def seconds(form):
    started = time.process_time()
    straighten(form)
    return time.process_time() - started
print(*sorted(sys.argv[1:], key=seconds))
"""
# Forms whose entries rise are furthest from standard. The last two have very long answers.
_HARD = ("0127889999", "5566778899", "3456789999")


def figures() -> Iterator[Figure]:
    seeded = sorted(("".join(map(str, form)) for form in hard_forms(200, Random(10))), key=_degree)
    ranked = subprocess.check_output([sys.executable, "-c", _RANKING, *seeded], text=True).split()
    forms = [*map(Form, ranked[-3:]), *map(Form, _HARD)]
    costs = {form: run(CVFORMS, "straighten", *form, "--format", "csv") for form in forms}
    measure = f"`straighten`, the worst of 200 seeded and {len(_HARD)} chosen forms with N = 10"
    slowest = max(costs, key=lambda form: costs[form].seconds)
    largest = max(costs, key=lambda form: costs[form].megabytes)
    yield Figure(measure, costs[slowest].seconds, " s", str(slowest), at_most=30)
    yield Figure("the same, in memory", costs[largest].megabytes, " MB", str(largest), at_most=1000)

    gram = run(sys.executable, "-c", _GRAM)
    measure = "`gram_matrix` of the 3,736 standard forms of N = 8, degree 13"
    yield Figure(measure, gram.seconds, " s", f"{gram.megabytes:.0f} MB", at_most=30)

    points, doubled = ",".join(map(str, range(200))), [*range(1, 20), *range(19, 200)]
    for measure, line in (
        ("`eval '199^{200}' --at 0,1,…,199`", ["eval", "199^{200}", "--at", points]),
        ("[1 2 … 19 19 20 … 199] in row-blocks", ["expand", *doubled, "--as", "row-blocks"]),
        (
            "`expand '10^{11}' --as hermite --normalize`",
            ["expand", "10^{11}", "--as", "hermite", "--normalize"],
        ),
    ):
        yield judged(f"the first row of {measure}", partial(_first_row, *line), at_most=2, lead=3)

    long = ["expand", "8^9"]  # 362,880 monomials
    as_csv = [*long, "--format", "csv"]
    memory = run(CVFORMS, *as_csv).megabytes
    for options in ("--format formula", "--format latex --fragment"):
        line = [*long, *options.split()]
        yield judged(
            f"the first terms of `expand '8^9' {options}`, against CSV",
            lambda line=line: (_first_output(*line), _first_output(*as_csv)),
            at_most=1.2,
            lead=3,
        )
        ours = run(CVFORMS, *line).megabytes
        basis = f"{ours:.0f} against {memory:.0f} MB"
        yield Figure("its memory, against CSV", ours / memory, "×", basis, at_most=1)


def hard_forms(count: int, chance: Random) -> list[Form]:
    """Distinct forms with N = 10 that are neither zero nor standard, drawn in four ways in turn."""
    classes = list(classes_of(10))

    def uniform() -> list[int]:
        return [chance.randrange(10) for _ in range(10)]

    def shuffled_class() -> list[int]:
        return chance.sample(chance.choice(classes).sorted_form, 10)

    def high() -> list[int]:
        return [chance.randrange(least, 10) for least in chance.sample(range(10), 10)]

    def of_any_degree() -> list[int]:
        entries = chance.sample(range(10), 10)
        for _ in range(chance.randrange(45)):
            entries[chance.choice([j for j in range(10) if entries[j] < 9])] += 1
        return entries

    ways = (uniform, shuffled_class, high, of_any_degree)
    forms: list[Form] = []
    while len(forms) < count:
        form = Form(ways[len(forms) % len(ways)]())
        if form.kind in ("regular", "irregular") and form not in forms:
            forms.append(form)
    return forms


def _degree(form: str) -> int:
    return Form(form).degree or 0


def _first_row(*words: object) -> tuple[float, None]:
    """The seconds until a command has printed its header and one row of CSV."""
    return _first_output(*words, "--format", "csv"), None


def _first_output(*words: object) -> float:
    """The seconds until a command has printed more than a header or a label."""
    started = time.perf_counter()
    line = [CVFORMS, *map(str, words)]
    with subprocess.Popen(line, stdout=subprocess.PIPE) as process:
        if not (process.stdout and len(process.stdout.read(100)) == 100):
            sys.exit(f"{line} printed no row.")
        seconds = time.perf_counter() - started
        process.kill()
    return seconds
