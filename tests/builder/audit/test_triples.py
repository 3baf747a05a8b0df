"""Each kind of wrong row in a file of shapes is found."""

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from builder.audit import independence
from builder.audit.triples import faults_of_shapes
from catalog.shapes import by_class
from catalog.shapes.by_class import shapes_by_class
from tests import oracle
from tests.helpers import ROOT

# It holds the 290 shapes of degree 9.
FILE = ROOT / "tests/fixtures/format-3/shapes/n=6/dim=3/part-00002.parquet"


def faults(change):
    table = pq.ParquetFile(FILE).read()
    rows = table.to_pylist()
    change(rows)
    return list(faults_of_shapes(pa.Table.from_pylist(rows, table.schema), 6, 3, 2))


def swap(rows):
    rows[5], rows[6] = rows[6], rows[5]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (swap, "row 6: it is out of order"),
        (lambda rows: rows[6].update(rows[5]), "row 6: it is out of order"),
        (lambda rows: rows[3].update(degree=10), "row 3: wrong degree"),
        (lambda rows: rows[3].update(degrees=[3, 3, 3]), "row 3: wrong degrees"),
        (lambda rows: rows[3]["forms"].pop(), "row 3: it has not 3 degrees"),
        (lambda rows: rows[3].update(forms=["455555"] * 3), "row 3: a form is not standard"),
        (lambda rows: rows.pop(100), "shapes, not"),
    ],
)
def test_a_wrong_row_is_named(change, words):
    assert faults(lambda rows: None) == []
    assert any(words in fault for fault in faults(change))


def test_a_product_that_vanishes_is_found_though_counts_and_order_hold():
    """One form along all three axes puts two particles into one orbital."""
    form = next(oracle.text(r["form"]) for r in oracle.forms(6) if r["class"] == (1, 1, 1, 0, 0, 0))

    def replace(rows):
        last = [row for row in rows if {"".join(sorted(f)) for f in row["forms"]} == {"123345"}][-1]
        last["forms"] = [form] * 3
        rows.sort(key=lambda row: ([-g for g in row["degrees"]], row["forms"]))

    assert faults(replace) == [
        "the classes 111000, 111000, 111000 have shapes that are not independent"
    ]


def test_another_choice_in_another_order_of_the_axes_is_found():
    def replace(rows):
        row = next(row for row in rows if row["degrees"] == [2, 3, 4])
        same_class = (oracle.text(r["form"]) for r in oracle.forms(6))
        first = row["forms"][0]
        row["forms"][0] = next(f for f in same_class if sorted(f) == sorted(first) and f != first)

    assert any("other shapes than" in fault for fault in faults(replace))


@pytest.mark.parametrize("skipped", [1, 40])
def test_a_basis_that_is_not_the_rules_is_found(monkeypatch, skipped):
    """The builder itself chooses it, from a stream that lacks its first candidates."""
    candidates = by_class._candidates
    monkeypatch.setattr(by_class, "_solve_triple", by_class._solve_triple.__wrapped__)
    monkeypatch.setattr(
        by_class, "_candidates", lambda triple, i, j: candidates(triple, i + skipped, j + skipped)
    )

    def triples(rows):
        found = {}
        for row in rows:
            classes = tuple(sorted("".join(sorted(form)) for form in row["forms"]))
            found.setdefault(classes, []).append(row["forms"])
        return found

    def replace(rows):
        before = triples(rows)
        for degrees in {tuple(row["degrees"]) for row in rows}:
            own = (row for row in rows if tuple(row["degrees"]) == degrees)
            for row, shape in zip(own, shapes_by_class(6, degrees).tolist(), strict=True):
                row["forms"] = list(map(oracle.text, shape))
        changed.extend(key for key, shapes in triples(rows).items() if shapes != before[key])

    changed = []
    found = faults(replace)
    assert len(found) == len(changed) > 0
    assert all("a basis, but not the one that the rule chooses" in fault for fault in found)


def test_a_long_sum_of_products_is_exact():
    prime = independence._PRIME
    left, right = np.random.default_rng(0).integers(prime // 4, prime // 2, (2, 3, 1 << 17))
    found = independence._product(left.astype(float), right.T.astype(float))
    assert (found % prime == left @ right.T % prime).all()
