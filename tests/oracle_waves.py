"""Wave functions by brute force, as polynomials with every monomial written out.

A polynomial is a dict. A key has an orbital for each particle, in the particles' order.
"""

from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, permutations, product
from math import factorial, lcm, perm, prod


@cache
def sign(order):
    return (-1) ** sum(a > b for a, b in combinations(order, 2))


def cleaned(polynomial):
    return {key: value for key, value in polynomial.items() if value}


def polynomial(terms, bosons=False):
    """From pairs of orbitals and a coefficient."""
    total = Counter()
    for orbitals, coefficient in terms:
        for order in permutations(range(len(orbitals))):
            total[tuple(orbitals[at] for at in order)] += coefficient * (bosons or sign(order))
    return cleaned(total)


@cache
def norm(key):
    return prod(factorial(a) for orbital in key for a in orbital)


def dot(left, right):
    return sum(left[key].conjugate() * right[key] * norm(key) for key in left.keys() & right.keys())


@cache
def orbital_derivative(orbital, orders):
    """The factor, which is 0 if too few quanta are there, and the orbital that is left."""
    lower = tuple(a - k for a, k in zip(orbital, orders, strict=True))
    return prod(map(perm, orbital, orders)), lower


def derivative(given, orders):
    total, orders = Counter(), tuple(orders)
    for key, value in given.items():
        for at, orbital in enumerate(key):
            factor, lower = orbital_derivative(orbital, orders)
            if factor:
                total[(*key[:at], lower, *key[at + 1 :])] += value * factor
    return cleaned(total)


def mapped(given, axis, image):
    """Apply a linear map to one axis. `image` takes its quanta to (quanta, integer) pairs."""
    totals = defaultdict(lambda: defaultdict(int))
    for key, value in given.items():
        axes = tuple(zip(*key, strict=True))
        total = totals[axes[:axis], axes[axis + 1 :]]
        for quanta, factor in image(axes[axis]):
            total[quanta] += factor * value
    return {
        tuple(zip(*before, quanta, *after, strict=True)): value
        for (before, after), total in totals.items()
        for quanta, value in total.items()
        if value
    }


@cache
def raised(k, quanta):
    chosen = combinations(range(len(quanta)), k)
    return [(tuple(a + (at in some) for at, a in enumerate(quanta)), 1) for some in chosen]


def times_elementary(given, axis, k):
    return mapped(given, axis, partial(raised, k))


@cache
def character(irrep, order):
    """Jacobi and Trudi: a signed sum of the numbers of tabloids that the permutation fixes."""
    total = 0
    for twist in permutations(range(len(irrep))):
        sizes = [part - row + twist[row] for row, part in enumerate(irrep)]
        if min(sizes) >= 0:
            rows = [row for row, size in enumerate(sizes) for _ in range(size)]
            words = set(permutations(rows))
            total += sign(twist) * sum(w == tuple(w[at] for at in order) for w in words)
    return total


@cache
def permuted(irrep, quanta):
    """The sum over all N! permutations of the quanta, with the irrep's character."""
    total = Counter()
    for order in permutations(range(len(quanta))):
        total[tuple(quanta[at] for at in order)] += character(irrep, order)
    return list(cleaned(total).items())


def scale(irrep):
    """What makes a projector of that sum."""
    return Fraction(character(irrep, tuple(range(sum(irrep)))), factorial(sum(irrep)))


def projected(given, axis, irrep):
    image, factor = mapped(given, axis, partial(permuted, irrep)), scale(irrep)
    return {key: value * factor for key, value in image.items()}


@cache
def partitions(n):
    return [
        parts
        for length in range(1, n + 1)
        for parts in product(range(n, 0, -1), repeat=length)
        if sum(parts) == n and list(parts) == sorted(parts, reverse=True)
    ]


def weights(given):
    if all(isinstance(value, Fraction) for value in given.values()):  # integers add much faster
        denominator = lcm(*(value.denominator for value in given.values()))
        given = {key: int(value * denominator) for key, value in given.items()}
    key = next(iter(given))
    parts = {(): given}
    for axis in range(len(key[0])):
        parts = {
            (*block, irrep): image
            for block, part in parts.items()
            for irrep in partitions(len(key))
            if (image := mapped(part, axis, partial(permuted, irrep)))
        }
    whole = dot(given, given)
    return {b: prod(map(scale, b)) ** 2 * dot(part, part) / whole for b, part in parts.items()}
