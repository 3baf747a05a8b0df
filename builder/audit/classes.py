"""Derive the rows of `degrees`, `classes` and `ribbons` from the descent sets of permutations."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, pairwise
from math import comb, prod
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Numbers = tuple[int, ...]
Row = dict[str, Any]


def derived_degrees(n: int) -> list[Row]:
    counts: dict[int, list[int]] = {}
    for row in derived_classes(n):
        counts.setdefault(row["degree"], []).append(row["form_count"])
    return [{"degree": d, "class_count": len(c), "form_count": sum(c)} for d, c in counts.items()]


@lru_cache(maxsize=1)
def derived_classes(n: int) -> list[Row]:
    """Return a row for each class, with the columns of both `classes` and `ribbons`."""
    rows = [_class(n, descents) for k in range(n) for descents in combinations(range(1, n), k)]
    return sorted(rows, key=lambda row: (-row["degree"], row["class"]), reverse=True)


def _class(n: int, descents: Sequence[int]) -> Row:
    boxes = range(1, n + 1)
    box_rows = [sum(descent >= box for descent in descents) for box in boxes]
    columns = [row + box - 1 for row, box in zip(box_rows, boxes, strict=True)]
    ascents = set(range(1, n)).difference(descents)
    # The first and last column of each row, top row first, counted from the ribbon's left edge.
    spans = [
        (columns[start] - columns[0], columns[stop - 1] - columns[0])
        for start, stop in pairwise([0, *descents, n])
    ][::-1]
    bars = ("|" if box - 1 not in descents else " " for box in boxes)
    return {
        "degree": sum(descents),
        "class": code_of(box_rows),
        "form_count": _permutations(n, descents),
        "leading_row_block": "".join(f"{b}{row}" for b, row in zip(bars, box_rows, strict=True))
        + "|",
        "sorted_form": code_of(columns),
        "row_block_count": prod(
            comb(column + 1 - columns.index(column), size)
            for column, size in Counter(columns).items()
        ),
        "complement_class": code_of([sum(ascent >= box for ascent in ascents) for box in boxes]),
        "height": len(spans),
        "width": len(set(columns)),
        "composition": [last - first + 1 for first, last in reversed(spans)],
        "descents": list(descents),
        "outer_shape": [last + 1 for _, last in spans],
        "inner_shape": [first for first, _ in spans if first],
        "excess_partition": [box_rows[ascent] for ascent in sorted(ascents) if box_rows[ascent]],
    }


def _permutations(n: int, descents: Sequence[int]) -> int:
    """Count the permutations that have exactly these descents, by inclusion and exclusion."""
    ends, counts = [0, *descents, n], [1]
    for j in range(1, len(ends)):
        terms = ((-1) ** (j - i - 1) * comb(ends[j], ends[i]) * counts[i] for i in range(j))
        counts.append(sum(terms))
    return counts[-1]


def code_of(entries: Sequence[int]) -> str:
    return "".join(f"{entry:x}" for entry in entries)
