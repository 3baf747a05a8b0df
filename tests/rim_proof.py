"""The proof that `shapes N --rim` misses nothing. Run it as `python -m tests.rim_proof N`.

It bounds the rim from above, in the most even multidegree of each total degree. docs/rim.md says
why that is enough. The bound uses nothing of cvforms, which gives only the counts to compare with.

An unlucky prime or choice of points can only raise the bound, and so never proves too much.
"""

import sys
from argparse import ArgumentParser
from collections import Counter
from itertools import combinations, count, permutations
from math import comb, factorial, prod
from random import Random

import numpy as np
from flint import fmpz_poly

# Both are so small that a sum of products is exact in 32-bit floats, which `product` checks.
PRIME, TERMS_AT_ONCE = 43, 720


def reduced(integers):
    """The residues of least size."""
    return integers - (integers + PRIME // 2) // PRIME * PRIME


def product(left, right):
    """The exact product of two matrices of small integers."""
    sizes = (max(int(m.max(initial=0)), -int(m.min(initial=0))) for m in (left, right))
    assert prod(sizes) * len(right) < 2**24
    return (left.astype(np.float32) @ right.astype(np.float32)).astype(np.int32)


def echelon(rows):
    """The reduced echelon form of residues, without its rows of zeros, and its pivot columns."""
    if not rows.any():
        return rows[:0], []
    if len(rows) == 1:
        pivot = np.flatnonzero(rows)[0]
        return reduced(rows * pow(int(rows[0, pivot]), -1, PRIME)), [pivot]
    upper, lower = np.array_split(rows, 2)
    upper, first = echelon(upper)
    lower, second = echelon(reduced(lower - product(lower[:, first], upper)))
    upper = reduced(upper - product(upper[:, second], lower))
    return np.vstack([upper, lower]), first + second


def sign(order):
    return (-1) ** sum(a > b for a, b in combinations(order, 2))


def cycle_lengths(order):
    left, lengths = set(order), []
    while left:
        at, before = min(left), len(left)
        while at in left:
            left.remove(at)
            at = order[at]
        lengths.append(before - len(left))
    return tuple(sorted(lengths))


def shape_counts(n, all_degrees):
    """How often the sign occurs in each product of harmonic polynomials, by Molien's formula."""
    q, totals = fmpz_poly([0, 1]), Counter()
    for lengths, size in Counter(map(cycle_lengths, permutations(range(n)))).items():
        traces = prod(1 - q**k for k in range(1, n + 1)) // prod(1 - q**k for k in lengths)
        for degrees in all_degrees:
            totals[degrees] += (-1) ** (n - len(lengths)) * size * prod(traces[a] for a in degrees)
    return {degrees: int(total) // factorial(n) for degrees, total in totals.items()}


def harmonic_values(n, most, side, chance):
    """Random harmonic polynomials of one axis, of the degrees 0..most, at random points.

    The polynomial of degree k is that part in x of the Vandermonde determinant at x + y, for a
    random y. The axes are (degree, polynomial, point, move, permutation). Move j < N shifts
    particle j of the point, and move N shifts none. The particles are permuted after that.
    """
    orders = np.array(list(permutations(range(n))))
    ys = np.array([chance.sample(range(PRIME), n) for _ in range(side)], np.int16)
    table = np.empty((most + 1, side, side, n + 1, len(orders)), np.int8)
    for point in range(side):
        shifts = chance.randrange(1, PRIME) * np.eye(n + 1, n, dtype=int)
        moved = (chance.sample(range(PRIME), n) + shifts).astype(np.int16)
        for move, x in enumerate(moved[:, orders]):
            parts = np.zeros((most + 1, side, len(orders)), np.int16)
            parts[0] = 1
            for i, j in combinations(range(n), 2):  # multiply by (x_i - x_j) + (y_i - y_j)
                raised = parts[:-1] * (x[:, i] - x[:, j])
                parts *= (ys[:, i] - ys[:, j])[:, None]
                parts[1:] += raised
                parts = reduced(parts)
            table[:, :, point, move] = parts
    return table


def defects(n, paired, single, parity):
    """The values of sum_j f(r + s e_j) - N f(r), with a row for each f and a column for each r, s.

    Each f is the antisymmetrized (A(t) B(u) + parity B(t) A(u)) C(v). The first half of `paired`
    has the A and the points in t, and its second half the B and the points in u. `single` has the
    C and the points in v. Every combination is taken, so that the sum is a product of matrices.
    """
    m, k = len(paired) // 2, len(single)
    signs = np.array([sign(order) for order in permutations(range(n))], np.int8)
    total = np.zeros((m**4, k * k), np.int32)
    for move, weight in enumerate([1] * n + [-n]):
        for start in range(0, len(signs), TERMS_AT_ONCE):
            some = slice(start, start + TERMS_AT_ONCE)
            a, b = np.split(paired[:, :, move, some].astype(np.int16), 2)
            # The axes are (A, B, point in t, point in u, permutation).
            pairs = a[:, None, :m, None] * b[None, :, None, m:]
            pairs += (parity * a[:, None, None, m:]) * b[None, :, :m, None]
            third = single[:, :, move, some] * signs[some]
            total += weight * product(pairs.reshape(m**4, -1), third.reshape(k * k, -1).T)
        total = reduced(total)
    return total.reshape(m * m, m * m, k, k).transpose(0, 2, 1, 3).reshape(m * m * k, -1)


def grid(shapes):
    """The numbers m of A and of B, and k <= 2m of C, that make a little over half of the shapes."""
    wanted = shapes // 2 + 2 * round(shapes ** (1 / 3)) + 8
    m = next(m for m in count(1) if 2 * m**3 >= wanted)
    return m, -(-wanted // m**2)


def upper_bounds(n):
    """Yield each most even multidegree, its number of shapes, and a bound on its rim.

    Its degrees in t and u are equal. Swapping those axes keeps the shapes and the rim, so both
    split into an even and an odd part, and the two ranks add up.
    """
    thirds = [(total, (total + 1) // 3) for total in range(comb(n, 2) + 1)]
    counts = shape_counts(n, [(a, a, total - 2 * a) for total, a in thirds])
    chance, most, side = Random(n), max(map(max, counts)), 2 * grid(max(counts.values()))[0]
    paired, single = (harmonic_values(n, most, side, chance) for _ in range(2))
    for (a, b, c), shapes in counts.items():
        m, k = grid(shapes)
        tables = paired[a, : 2 * m, : 2 * m], single[c, :k, :k]
        rank = sum(len(echelon(defects(n, *tables, parity))[1]) for parity in (1, -1))
        yield (a, b, c), shapes, shapes - rank


if __name__ == "__main__":
    from cvforms import rim_shapes

    parser = ArgumentParser(prog="python -m tests.rim_proof", description=__doc__)
    parser.add_argument("n", metavar="N", type=int, choices=range(1, 8), help="from 1 to 7")
    n, gaps = parser.parse_args().n, 0
    print("degrees    shapes  at most  built")
    for degrees, shapes, bound in upper_bounds(n):
        built = len(rim_shapes(n, degrees=degrees))
        gaps += built != bound
        print(f"{degrees}  {shapes:6}  {bound:7}  {built:5}", flush=True)
    if gaps:
        sys.exit(f"Not proved: the bounds differ in {gaps} of the degrees.")
    print(f"The bounds meet in every degree, so the rim of N = {n} is whole.")
