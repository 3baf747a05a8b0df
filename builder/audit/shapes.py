"""Choose the shapes again, from the rule in docs/format.md and by another test of independence.

The builder counts by characters and evaluates at points. Here permutations are counted, and shapes
are compared by scalar products in which the t^e / e! are orthonormal, so that all are integers.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from hashlib import shake_256
from itertools import combinations, islice, pairwise, permutations, product

import numpy as np
from flint import nmod_mat

from builder.audit.classes import Array, Numbers, Row, code_of

_PRIME = 2**61 - 1


def derived_shapes(n: int, dim: int) -> list[Row]:
    """Return the rows of `shapes` for one N and dimension."""
    orders = list(permutations(range(n)))
    signs = np.array([(-1) ** sum(a > b for a, b in combinations(order, 2)) for order in orders])
    forms = standard_forms(orders)
    products = {g: _scalar_products(listed, np.array(orders), signs) for g, listed in forms.items()}
    counts, rows = _counts(orders, dim), []
    for degrees in sorted(sorted(counts, reverse=True), key=sum):
        candidates = _candidates(n, degrees, [len(forms[g]) for g in degrees])
        chosen: list[Numbers] = []
        while len(chosen) < counts[degrees] and (more := list(islice(candidates, 32))):
            chosen = _independent(chosen + more, [products[g] for g in degrees], signs)
        shapes = sorted(
            [code_of(forms[g][place]) for g, place in zip(degrees, places, strict=True)]
            for places in chosen
        )
        rows += [{"degree": sum(degrees), "degrees": list(degrees), "forms": s} for s in shapes]
    return rows


def standard_forms(words: list[Numbers]) -> dict[int, list[list[int]]]:
    """Return the standard forms of these tableaux by degree, in the catalog's order."""
    n, listed = len(words[0]), []
    for word in words:
        rows = [sum(a > b for a, b in pairwise(word[box:])) for box in range(n)]
        boxes = [word.index(entry) for entry in reversed(range(n))]
        listed.append(([-row for row in rows], [rows[box] + box for box in boxes]))
    forms: dict[int, list[list[int]]] = {}
    for negated, form in sorted(listed):
        forms.setdefault(-sum(negated), []).append(form)
    return forms


def _counts(orders: list[Numbers], dim: int) -> Counter[Numbers]:
    """Return the number of shapes of each multidegree.

    Each chain of d orders of the particles, the first one fixed, stands for one shape.

    A degree is the sum of the places where one order rises in the ranks of the next.
    """
    first = orders[0]
    return Counter(
        tuple(
            sum(i for i, (a, b) in enumerate(pairwise(map(after.index, order)), 1) if a < b)
            for order, after in pairwise([first, *middle, first if dim % 2 else first[::-1]])
        )
        for middle in product(orders, repeat=dim - 1)
    )


def _candidates(n: int, degrees: Numbers, sizes: Sequence[int]) -> Iterator[Numbers]:
    """Yield the rule's candidates, each as its forms' places among those of their degrees."""
    for k in range(1 << 14):
        digest = shake_256(f"{n} {' '.join(map(str, degrees))} {k}".encode()).digest(4 * len(sizes))
        yield tuple((np.frombuffer(digest, ">u4") % sizes).tolist())


def _scalar_products(forms: list[list[int]], orders: Array, signs: Array) -> Array:
    """Return the array whose [i, j, p] is form i times form j with its variables in order p."""
    n = orders.shape[1]
    exponents = np.array(forms)[:, None] - orders  # a term of the determinant for each order
    form, term = np.nonzero((exponents >= 0).all(axis=2))
    monomials, column = np.unique(exponents[form, term], axis=0, return_inverse=True)
    coefficients = np.zeros((len(monomials), len(forms)), np.float32)  # exact for sums up to N!
    coefficients[column.ravel(), form] = signs[term]
    number = np.zeros((n,) * n, int)
    number[tuple(monomials.T)] = range(len(monomials))
    permuted = (coefficients[number[tuple(monomials.T[order])]] for order in orders)
    return np.stack([(coefficients.T @ other).astype(np.int16) for other in permuted], axis=2)


def _independent(shapes: list[Numbers], products: list[Array], signs: Array) -> list[Numbers]:
    """Return the shapes that do not depend on those before them.

    Columns of a Gram matrix depend on each other just as the vectors do.
    """
    terms = signs.astype(np.int32)
    for table, places in zip(products, zip(*shapes, strict=True), strict=True):
        terms = terms * table[np.ix_(places, places)]
    reduced, rank = nmod_mat(terms.sum(axis=2).tolist(), _PRIME).rref()
    columns = iter(range(len(shapes)))
    return [shapes[next(c for c in columns if reduced[row, c] != 0)] for row in range(rank)]
