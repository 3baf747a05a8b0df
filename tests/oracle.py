"""Slow, plain reference implementations. They import nothing from the project."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product
from math import factorial, prod
from operator import ge, sub


def text(entries):
    return "".join(format(entry, "x") for entry in entries)


def parity(values):
    return (-1) ** sum(a > b for a, b in combinations(values, 2))


def draw(word):
    """The (row, column) of each entry: walk back from the upper-right box at (0, N - 1)."""
    row, column = 0, len(word) - 1
    places = {word[-1]: (row, column)}
    for i in range(len(word) - 2, -1, -1):
        if word[i] < word[i + 1]:
            column -= 1
        else:
            row += 1
        places[word[i]] = (row, column)
    return places


def row_of(word, reading=None):
    n, places = len(word), draw(word)
    reading = reading or range(n, 0, -1)
    class_ = tuple(places[entry][0] for entry in word)
    form = tuple(places[entry][1] for entry in reading)
    block = "".join(
        ("|" if i == 0 or class_[i - 1] == k else " ") + str(k) for i, k in enumerate(class_)
    )
    return {
        "n": n,
        "degree": sum(i + 1 for i in range(n - 1) if word[i] > word[i + 1]),
        "class": class_,
        "position": None,
        "form": form,
        "type": tuple(places[entry][0] for entry in reading),
        "tableau": tuple(word),
        "sign": parity(form),
        "leading_row_block": block + "|",
    }


@cache
def forms(n):
    """Every row of `forms`, in the catalog's order."""
    rows = [row_of(word) for word in permutations(range(1, n + 1))]
    rows.sort(key=lambda row: (row["degree"], [-k for k in row["class"]], row["form"]))
    seen = Counter()
    for row in rows:
        row["position"] = seen[row["class"]]
        seen[row["class"]] += 1
    return rows


def shuffles(sorted_form):
    """How many ways the rows can be dealt to the blocks of equal entries with no zero row."""
    deals = [frozenset()]
    for entry, size in sorted(Counter(sorted_form).items()):
        deals = [
            used | set(rows)
            for used in deals
            for rows in combinations(set(range(entry + 1)) - used, size)
        ]
    return len(deals)


@cache
def classes(n):
    """Every row of `classes` joined with `ribbons`, read off a drawing of each ribbon."""
    counts = Counter(row["class"] for row in forms(n))
    rows = []
    for row in forms(n):
        if row["position"]:
            continue
        word = row["tableau"]
        boxes = draw(word).values()
        left = min(column for _, column in boxes)
        lines = [[c - left for r, c in boxes if r == k] for k in range(row["class"][0] + 1)]
        rows.append(
            {
                **{name: row[name] for name in ("n", "degree", "class", "leading_row_block")},
                "form_count": counts[row["class"]],
                "sorted_form": tuple(sorted(row["form"])),
                "row_block_count": shuffles(row["form"]),
                "complement_class": row_of([n + 1 - entry for entry in word])["class"],
                "height": len(lines),
                "width": len({column for _, column in boxes}),
                "composition": tuple(len(line) for line in reversed(lines)),
                "descents": tuple(i for i in range(1, n) if word[i - 1] > word[i]),
                "outer_shape": tuple(max(line) + 1 for line in lines),
                "inner_shape": tuple(min(line) for line in lines if min(line)),
                "excess_partition": tuple(
                    k for k in range(len(lines) - 1, 0, -1) for _ in lines[k][1:]
                ),
            }
        )
    return rows


def degrees(n):
    counts = Counter(row["degree"] for row in forms(n))
    ribbons = Counter(row["degree"] for row in classes(n))
    return [
        {"n": n, "degree": d, "class_count": ribbons[d], "form_count": counts[d]}
        for d in sorted(counts)
    ]


def young_tableaux(n):
    """Every standard Young tableau of n boxes, as the row of each of 1, ..., n."""
    words = [()]
    for _ in range(n):
        words = [
            (*word, row)
            for word in words
            for row in range(n)
            if row == 0 or word.count(row - 1) > word.count(row)
        ]
    return words


@cache
def irreps(n):
    """Every row of `irreps`."""
    shapes, found = Counter(), Counter()
    for word in young_tableaux(n):
        shape = tuple(word.count(row) for row in range(max(word) + 1))
        descents = [k for k in range(1, n) if word[k] > word[k - 1]]
        class_ = tuple(sum(k > box for k in descents) for box in range(n))
        shapes[shape] += 1
        found[-sum(class_), class_, shape] += 1
    names = ("n", "degree", "class", "irrep", "multiplicity", "dimension")
    return [
        dict(zip(names, (n, sum(class_), class_, shape, count, shapes[shape]), strict=True))
        for (_, class_, shape), count in sorted(found.items(), reverse=True)
    ]


def all_forms(n):
    return product(range(n), repeat=n)


@cache
def _signed_permutations(n):
    return [(rows, parity(rows)) for rows in permutations(range(n))]


def determinant(form):
    """The paper's determinant by Leibniz's formula, as {exponents: coefficient}."""
    terms = {}
    for rows, sign in _signed_permutations(len(form)):
        if all(map(ge, form, rows)):
            powers = tuple(map(sub, form, rows))  # each permutation gives other powers
            terms[powers] = Fraction(sign, prod(map(factorial, powers)))
    return terms


def nonzero(terms):
    return {powers: value for powers, value in terms.items() if value}


def combination(terms):
    """The polynomial of a sum of (coefficient, form) pairs."""
    total = Counter()
    for coefficient, form in terms:
        for powers, value in determinant(tuple(form)).items():
            total[powers] += coefficient * value
    return nonzero(total)


def value(polynomial, point):
    return sum(
        coefficient * prod(Fraction(x) ** e for x, e in zip(point, powers, strict=True))
        for powers, coefficient in polynomial.items()
    )
