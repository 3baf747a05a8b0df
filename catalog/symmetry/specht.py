"""Each copy of an irrep among the forms of one degree, as integer combinations of standard forms.

Ariki, Terasoma and Yamada give a higher Specht polynomial for each pair S, T of standard Young
tableaux of one shape. The box of S that holds k has an *index*: the number of descents of S before
k. Give that power to the variable that T has in the same box. Sum the monomial over the
permutations of T's rows, then with signs over those of its columns.

Here that polynomial is a differential operator, applied to the Vandermonde form, so each monomial
gives a form. This multiplies the irrep by the sign, and reverses the degree. So the copies of an
irrep in degree d come from the S of the *conjugate* shape whose indices add up to N(N - 1)/2 - d.

For N = 3, S = T = 12/3 gives the power 1 to t3 alone. The column {1, 3} makes that t3 - t1, and as
an operator it gives [2 2 1] - [1 2 2].
"""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, groupby, pairwise, permutations, product
from math import gcd

import numpy as np

from catalog.basis.occurrences import occurrences
from catalog.basis.triangle import triangle
from catalog.counting import top_degree
from catalog.errors import InputError, whole_number
from catalog.forms import Form
from catalog.permutations import permutation_sign, sorting_order
from catalog.symmetry.irreps import conjugate, parse_irrep, young_tableaux
from catalog.text.entries import Entries, Spelling

MAX_SPECHT_N = 8

Vector = dict[Form, int]
# A standard Young tableau, as the row of each of 1, ..., N.
YoungTableau = tuple[int, ...]


def irrep_basis(n: int, irrep: Spelling, degree: int) -> Iterator[list[Vector]]:
    """Yield the copies of an irrep among the forms of a degree, each as a list of basis vectors.

    A vector maps standard forms to integers. It is a harmonic higher Specht polynomial. Each copy
    is closed under S_N, and all copies of an irrep have the same matrices. Together the copies of
    all irreps are a basis of the degree; they are not orthogonal. A copy's coefficients have no
    common factor.

    Args:
        n: The number of variables, at most 8.
        irrep: A partition of N.
        degree: The degree of the forms.

    Raises:
        InputError: If N is over 8, or the irrep is no partition of it.

    >>> [copy] = irrep_basis(3, [2, 1], 2)
    >>> copy[0]
    {Form([2, 1, 2]): 1, Form([2, 2, 1]): 2}
    """
    if (n := whole_number(n, "N", 1)) > MAX_SPECHT_N:
        raise InputError(
            f"N = {n} is over the limit of N = {MAX_SPECHT_N} for a basis of an irrep. "
            "The multiplicities reach much further."
        )
    tableaux = young_tableaux(conjugate(parse_irrep(irrep, n)))
    order = top_degree(n) - whole_number(degree, "The degree")
    return (_irrep_copy(s, tableaux, degree) for s in tableaux if sum(_indices(s)) == order)


def _indices(tableau: YoungTableau) -> list[int]:
    """Return the index of each of 1, ..., N in a tableau that is given by their rows.

    >>> _indices((0, 0, 1))
    [0, 0, 1]
    """
    descents = (1 if lower > upper else 0 for upper, lower in pairwise(tableau))
    return list(accumulate(descents, initial=0))


def _irrep_copy(s: YoungTableau, tableaux: list[YoungTableau], degree: int) -> list[Vector]:
    """Return the copy of the irrep that the tableau S gives: a vector for each T of `tableaux`.

    All are one polynomial, with its variables in other boxes. So its coefficients at the types are
    found once, and the triangular system turns them into coordinates.
    """
    n, terms, basis = len(s), _forms_in_boxes(s), triangle(len(s), degree)
    # For each type and each T, the type's powers by box. Only these monomials are looked for.
    wanted = basis.types[:, [sorting_order(t) for t in tableaux]].reshape(-1, n)
    _, first, which = np.unique(wanted @ n ** np.arange(n), return_index=True, return_inverse=True)
    factors, values = np.array(list(terms.values())), np.zeros(len(first), np.int64)
    for form_at, monomial_at, signs in occurrences(np.array(list(terms), np.int8), wanted[first]):
        np.add.at(values, monomial_at, factors[form_at] * signs)
    vectors = basis.solve(values[which].reshape(-1, len(tableaux))).T.tolist()

    common = gcd(*vectors[0])
    if next(filter(None, vectors[0])) < 0:
        common = -common
    forms = [Form(entries) for entries in basis.forms.tolist()]
    return [{f: c // common for f, c in zip(forms, vector, strict=True) if c} for vector in vectors]


def _forms_in_boxes(s: YoungTableau) -> Counter[Entries]:
    """Return the higher Specht polynomial of S, as a coefficient for each form's entries.

    It is that for the T whose variables follow the boxes, row by row.
    """
    n, indices = len(s), _indices(s)
    rows = [
        [n - 1 - indices[k] for k in row] for _, row in groupby(sorting_order(s), s.__getitem__)
    ]
    starts = list(accumulate(map(len, rows), initial=0))
    terms = Counter(sum(choice, ()) for choice in product(*(set(permutations(r)) for r in rows)))
    for column in range(len(rows[0])):
        boxes = [
            start + column for start, row in zip(starts, rows, strict=False) if column < len(row)
        ]
        terms = _antisymmetrize(terms, boxes)
    return terms


def _antisymmetrize(terms: Counter[Entries], boxes: list[int]) -> Counter[Entries]:
    """Return the sum, with signs, over the permutations of the entries in some boxes."""
    total: Counter[Entries] = Counter()
    for sources in permutations(boxes):
        sign, source_of = permutation_sign(sources), dict(zip(boxes, sources, strict=True))
        for entries, coefficient in terms.items():
            moved = tuple([entries[source_of.get(box, box)] for box in range(len(entries))])
            total[moved] += sign * coefficient
    return Counter({entries: c for entries, c in total.items() if c})
