"""The action of a permutation on the standard forms: its matrices, and their traces."""

from collections.abc import Sequence

import numpy as np

from catalog.basis.triangle import triangle
from catalog.classes import Class
from catalog.counting import checked_n, mahonian_numbers, top_degree
from catalog.errors import InputError, whole_number
from catalog.permutations import permutation_sign, sorting_order
from catalog.symmetry.characters import cycle_lengths, harmonic_traces, irrep_trace
from catalog.symmetry.irreps import parse_irrep
from catalog.symmetry.multiplicities import check_class_irreps, multiplicities
from catalog.text.cycles import parse_permutation
from catalog.text.entries import Spelling

MAX_MATRIX_FORMS = 5040
MAX_MATRIX_N = 20


def representation_matrix(
    permutation: Spelling, degree: int | None = None, *, class_: Spelling | None = None
) -> list[list[int]]:
    """Return the integer matrix of a permutation p on the standard forms, in the catalog's order.

    p replaces each t_j by t_p(j). Column k holds the coordinates of the image of form k, so the
    matrix of "q, then p" is the product M(p) M(q).

    The forms of a degree go to forms of that degree. Those of a class go to that class and to
    greater ones, so for a class this is the submatrix on its forms. Those multiply in the same way.

    Args:
        permutation: The images p(1), ..., p(N).
        degree: The degree of the forms. With neither this nor a class, it is all N! forms.
        class_: A class, in any spelling.

    Raises:
        InputError: If an argument is malformed, if N is over 20, or if the degree, or the class's
            degree, has over 5,040 forms.

    >>> representation_matrix("213", degree=1)
    [[0, -1], [-1, 0]]
    """
    images = parse_permutation(permutation, "permutation")
    n = len(images)
    if n > MAX_MATRIX_N:
        raise InputError(f"N = {n} is over the limit of N = {MAX_MATRIX_N} for a matrix.")
    chosen, degrees = _class_and_degrees(n, degree, class_)
    size = sum(mahonian_numbers(n)[d] for d in degrees)
    if size > MAX_MATRIX_FORMS:
        raise InputError(
            f"This needs a matrix on {size:,} forms, over the limit of {MAX_MATRIX_FORMS:,}. "
            "Choose a degree with fewer forms; `character` needs no matrix."
        )
    if chosen is not None:
        return _matrix_on(images, chosen.degree, chosen)
    matrix, start = np.zeros((size, size), object), 0
    for part in (_matrix_on(images, d, None) for d in degrees):
        matrix[start : start + len(part), start : start + len(part)] = part
        start += len(part)
    return list(matrix.tolist())


def character(
    permutation: Spelling,
    degree: int | None = None,
    *,
    class_: Spelling | None = None,
    irrep: Spelling | None = None,
) -> int:
    """Return the trace of `representation_matrix`, by formula, or a permutation's on an irrep.

    Args:
        permutation: The images p(1), ..., p(N).
        degree: The degree of the forms. With no other argument, it is all N! forms.
        class_: A class, in any spelling.
        irrep: A partition of N, in place of a degree or a class.

    Raises:
        InputError: If an argument is malformed, or if N is over 50, or over 30 for a class or an
            irrep.

    >>> character("21345", class_="21100"), character("23145", class_="21100")
    (0, -2)
    >>> character("231", degree=1), character("213", irrep=[1, 1, 1])
    (-1, -1)
    """
    images = parse_permutation(permutation, "permutation")
    n, cycles = checked_n(len(images)), cycle_lengths([image - 1 for image in images])
    if irrep is not None:
        if degree is not None or class_ is not None:
            raise InputError("Give an irrep, or else a degree or a class, but not both.")
        check_class_irreps(n)
        return irrep_trace(parse_irrep(irrep, n), cycles)
    chosen, degrees = _class_and_degrees(n, degree, class_)
    if chosen is None:
        return sum(harmonic_traces(cycles)[d] for d in degrees)
    check_class_irreps(n)
    [(_, found)] = multiplicities([chosen])
    return sum(multiplicity * irrep_trace(shape, cycles) for shape, multiplicity in found)


def _class_and_degrees(
    n: int, degree: int | None, class_: Spelling | None
) -> tuple[Class | None, range]:
    """Return the class that was asked for, or None, and the degrees that the arguments select."""
    degrees = range(top_degree(n) + 1)
    if degree is not None:
        if (degree := whole_number(degree, "The degree")) not in degrees:
            raise InputError(f"For N = {n}, degrees run from 0 to {degrees[-1]}, not to {degree}.")
        degrees = range(degree, degree + 1)
    if class_ is None:
        return None, degrees
    chosen = Class(class_, n)
    if chosen.degree not in degrees:
        raise InputError(
            f"The class {chosen} has degree {chosen.degree}, not {degree}. Leave the degree out."
        )
    return chosen, range(chosen.degree, chosen.degree + 1)


def _matrix_on(images: Sequence[int], degree: int, class_: Class | None) -> list[list[int]]:
    """Return the permutation's matrix on the standard forms of one degree, or of one class."""
    basis, sign = triangle(len(images), degree), permutation_sign(images)
    places = np.arange(len(basis.forms))
    if class_ is not None:
        places = places[(np.sort(basis.forms, axis=1) == class_.sorted_form).all(axis=1)]
    values = sign * basis.coefficients(basis.forms[places][:, sorting_order(images)])
    return list(basis.solve(values)[places].tolist())
