"""Any polynomial as standard forms times polynomials in the elementary symmetric e_1 ... e_N."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import factorial, lcm, prod
from typing import Any, NamedTuple

import flint

from catalog.basis.division import Division, work_of
from catalog.basis.expressions import read_polynomial
from catalog.basis.rewriting import listing_order
from catalog.counting import mahonian_numbers, top_degree
from catalog.errors import InputError
from catalog.forms import Form
from catalog.progress import AdvanceCallback, ProgressCallback, tallied
from catalog.text.entries import Entries

MAX_HARMONIC_FORMS = 300_000

# A polynomial with integer coefficients, by the exponents of its monomials.
Terms = dict[Entries, int]
# A term as (powers of e_1 ... e_N, entries of a standard form, coefficient).
RawTerm = tuple[Entries, Entries, Fraction]


class BasisTerm(NamedTuple):
    """A coefficient times e_1^bosons[0] ... e_N^bosons[N - 1] times a standard form.

    >>> [term] = decompose("t1 - t2", n=2)
    >>> print(term.coefficient, term.bosons, term.form)
    1 (0, 0) [1 1]
    """

    coefficient: Fraction
    bosons: Entries
    form: Form


@dataclass(frozen=True)
class Decomposition:
    """What `decompose` returns. Iterate for its terms: `coefficient`, `bosons` and `form`.

    `bosons` lists the powers of e_1 ... e_N, and `n` is N. The terms come by the degree of their
    forms, descending, then in the catalog's order of forms, then by `bosons`.

    >>> [(str(c), bosons, str(form)) for c, bosons, form in decompose("t1", n=2)]
    [('1/2', (0, 0), '[1 1]'), ('-1/2', (1, 0), '[1 0]')]
    """

    n: int
    terms: tuple[BasisTerm, ...]

    @property
    def is_harmonic(self) -> bool:
        """Whether the polynomial is a combination of forms alone, with no e_j.

        >>> decompose("t1 - t2").is_harmonic, decompose("t1 + t2").is_harmonic
        (True, False)
        """
        return not any(any(term.bosons) for term in self.terms)

    def __iter__(self) -> Iterator[BasisTerm]:
        return iter(self.terms)

    def __len__(self) -> int:
        return len(self.terms)


def decompose(
    polynomial: Any, n: int | None = None, *, progress: ProgressCallback | None = None
) -> Decomposition:
    """Write a polynomial as a sum of standard forms times powers of e_1 ... e_N, exactly.

    There is just one way to do so. e_k is the sum of all products of k distinct variables.

    Args:
        polynomial: Text as SymPy, SageMath, Mathematica, Macaulay2 or LaTeX print it, which may
            hold forms in brackets; a `Form`; a polynomial of python-flint, SymPy or SageMath; or
            what `straighten`, `expand_monomials` or this function gives.
        n: The number of variables. By default it is the highest variable's number.
        progress: It is called now and then with the work done and the most that there can be.

    Raises:
        InputError: If it is no polynomial with rational coefficients, or is over one of the limits
            in the manual's page of limits.

    >>> for coefficient, bosons, form in decompose("t1**2", n=3):
    ...     print(coefficient, bosons, form)
    2/9 (0, 0, 0) [2 1 2]
    -2/9 (0, 0, 0) [2 2 1]
    -4/9 (1, 0, 0) [1 2 1]
    -2/9 (1, 0, 0) [2 1 1]
    2/3 (0, 1, 0) [2 1 0]
    -1/3 (2, 0, 0) [2 1 0]
    """
    return decompose_read(read_polynomial(polynomial, n), progress)


def decompose_read(
    polynomial: flint.fmpq_mpoly, progress: ProgressCallback | None
) -> Decomposition:
    """Return the decomposition of a polynomial that is already read, as `decompose` does.

    Each homogeneous part is taken alone. A harmonic one is a sum of forms with no e_j, and its
    coordinates come from the triangular system of `triangle`. Any other goes through `division`.
    """
    n, names = polynomial.context().nvars(), polynomial.context().names()
    denominator, by_degree = _integral_parts(polynomial)
    ring = flint.fmpz_mpoly_ctx.get(names, "lex")
    parts = {degree: ring.from_dict(terms) for degree, terms in by_degree.items()}
    harmonic = [degree for degree, part in parts.items() if _is_harmonic(part, n, degree)]
    others = sorted(set(parts).difference(harmonic), reverse=True)
    dividing = work_of(n, others)
    total = dividing + sum(_form_count(n, degree) for degree in harmonic)
    advance = tallied(progress, total)
    division = Division(n, dividing, advance)
    found = [term for degree in others for term in division.terms(parts[degree])]
    found += [term for d in harmonic for term in _harmonic_terms(n, d, by_degree[d], advance)]
    if progress:
        progress(total, total)
    found.sort(key=lambda term: (listing_order(term[1]), term[0]))
    forms = {entries: Form(entries) for entries in {entries for _, entries, _ in found}}
    terms = (
        BasisTerm(coefficient / denominator, bosons, forms[entries])
        for bosons, entries, coefficient in found
    )
    return Decomposition(n, tuple(terms))


def _integral_parts(polynomial: flint.fmpq_mpoly) -> tuple[int, dict[int, Terms]]:
    """Return the coefficients' common denominator, and the polynomial times that, by degree."""
    denominator = lcm(*{int(coefficient.q) for coefficient in polynomial.coeffs()})
    by_degree: dict[int, Terms] = defaultdict(dict)
    for exponents, coefficient in (polynomial * denominator).terms():
        powers = tuple(map(int, exponents))
        by_degree[sum(powers)][powers] = int(coefficient.p)
    return denominator, by_degree


def _is_harmonic(part: Any, n: int, degree: int) -> bool:
    """Return whether the sum over j of the kth derivative in t_j is zero, for each k = 1..N."""
    derivatives = [part] * n
    for _ in range(min(n, degree)):
        derivatives = [derivative.derivative(j) for j, derivative in enumerate(derivatives)]
        if sum(derivatives) != 0:
            return False
    return degree <= top_degree(n)


def _form_count(n: int, degree: int) -> int:
    """Return the number of standard forms of a degree, and refuse too many to solve for."""
    if (count := mahonian_numbers(n)[degree]) > MAX_HARMONIC_FORMS:
        raise InputError(
            f"For N = {n}, degree {degree} has {count:,} standard forms, over the limit of "
            f"{MAX_HARMONIC_FORMS:,} for a harmonic polynomial."
        )
    return count


def _harmonic_terms(
    n: int, degree: int, terms: Terms, advance: AdvanceCallback
) -> Iterator[RawTerm]:
    """Yield the terms of a harmonic polynomial of one degree, which have no bosons.

    The triangular system needs only the coefficients of t^e / e!, for the types e of the forms.
    """
    import numpy as np

    from catalog.basis.triangle import triangle

    basis = triangle(n, degree)
    types = map(tuple, basis.types.tolist())
    values = [terms[e] * prod(map(factorial, e)) if e in terms else 0 for e in types]
    coordinates = basis.solve(np.array(values, object), advance)
    for place in np.flatnonzero(coordinates).tolist():
        yield (0,) * n, tuple(basis.forms[place].tolist()), Fraction(coordinates[place])
