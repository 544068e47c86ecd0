r"""
The Pieri rules of the bases without parameters: the orbit sums and the characters.

The coefficients of the first are polynomials in `n`. Those of the second are the Newell-Littlewood
numbers, which expand the universal characters of [KT1987]_. Such a character need not vanish in a
rank that is too small for its shape, as an orbit sum and a `P` do.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import product
from math import comb, factorial, prod
from operator import sub

from flint import fmpq_poly

from ...arithmetic.caches import cached
from ...arithmetic.limits.memory import watched
from ...arithmetic.limits.size import TERM
from ...arithmetic.rational import Rational
from ...arithmetic.ring import Ring
from ...arithmetic.vectors import Entries, accumulate
from ..partitions import Shape, conjugate, moved, moves, runs, shape_of, sides, spread
from .family import Family


def _choose(gone: int, count: int) -> fmpq_poly:
    """Return the number of ways to choose some of ``n - gone`` rows."""
    factors = (fmpq_poly([-gone - i, 1]) for i in range(count))
    return prod(factors, start=fmpq_poly([1])) / factorial(count)


def _orbit_size(shape: Shape, signs: int) -> fmpq_poly:
    orders = factorial(len(shape)) // prod(factorial(run.length or 0) for run in runs(shape))
    return _choose(0, len(shape)) * orders * signs ** len(shape)


def _in_ring(ring: Ring, poly: fmpq_poly) -> Rational:
    n = ring.context.gens()[-2]
    top = sum((c * n**e for e, c in enumerate(poly.numer().coeffs())), 0 * n)
    return ring.fraction(top, ring.unit * poly.denom()).reduced()


def _placed(mu: Shape, lam: Shape, signs: int) -> dict[Shape, fmpq_poly]:
    r"""Count the weights `\eta` in the orbit of `\mu` by the orbit of `\lambda + \eta`."""
    rows = [run for run in runs(lam) if run.length]
    # The new parts so far, the rows that are left in each run, and the zeros that are gone.
    states: dict[tuple[Shape, Entries, int], fmpq_poly] = {}
    states[(), tuple(run.length or 0 for run in rows), 0] = fmpq_poly([1])
    for part, length, _, _ in (run for run in runs(mu) if run.length):
        before, states, count = states, {}, length or 0
        for (parts, rooms, gone), c in watched(before.items()):
            for *counts, zeros in spread(count, (*rooms, count)):
                left = tuple(map(sub, rooms, counts))
                common = c * _choose(len(lam) + gone, zeros) * signs**zeros
                common *= prod(map(comb, rooms, counts))
                for downs in product(*(range(k * (signs - 1) + 1) for k in counts)):
                    new = [*parts, *[part] * zeros]
                    for run, k, down in zip(rows, counts, downs):
                        new += [run.part + part] * (k - down) + [abs(run.part - part)] * down
                    key = shape_of(new), left, gone + zeros
                    accumulate(states, key, common * prod(map(comb, counts, downs)))
    total: dict[Shape, fmpq_poly] = {}
    for (parts, rooms, _), c in states.items():
        rest = (run.part for run, room in zip(rows, rooms) for _ in range(room))
        accumulate(total, shape_of([*parts, *rest]), c)
    return total


def orbit_product_size(family: Family, mu: Shape, lam: Shape) -> int:
    """Return the size of a product of orbit sums, from the ways to add the parts of one factor."""

    def ways(left: Shape, right: Shape) -> int:
        places = (1 + bool(family.ends)) * (len(runs(right)) - 1)
        return prod(comb(places + (run.length or 0), places) for run in runs(left))

    return min(ways(mu, lam), ways(lam, mu)) * TERM // 100


@cached(1 << 12)
def orbit_product(family: Family, mu: Shape, lam: Shape) -> dict[Shape, Rational]:
    """Return the product of two orbit sums."""
    signs = 1 + bool(family.ends)
    size, counts = _orbit_size(lam, signs), _placed(mu, lam, signs).items()
    return {nu: _in_ring(family.ring, c * size // _orbit_size(nu, signs)) for nu, c in counts}


@cached(1 << 12)
def orbit_sums(family: Family, r: int, shape: Shape) -> dict[Shape, Rational]:
    """Return `e_r` times an orbit sum. A monomial of `e_r` may hold both `x_i` and `1/x_i`."""
    total: dict[Shape, Rational] = {}
    for pairs in range(r // 2 + 1 if family.ends else 1):
        column = (1 if r > 0 else -1,) * (abs(r) - 2 * pairs)
        ways = _in_ring(family.ring, _choose(len(column), pairs))
        for nu, c in orbit_product(family, column, shape).items():
            accumulate(total, nu, ways * c)
    return total


def _strips(shape: Shape, count: int, sign: int) -> Iterator[Shape]:
    return watched(map(moved, moves(runs(shape), count, sign)))


@cached(1 << 12)
def characters(letter: str, family: Family, r: int, shape: Shape) -> dict[Shape, Rational]:
    """Return `e_r` times a character of type A, B, C or D."""
    if letter == "A":
        return dict.fromkeys(_strips(shape, abs(r), r), family.ring.one)
    total = Counter[Shape]()
    # The character of a column takes off a vertical strip, and then adds one.
    for height in {"B": range(r + 1), "C": range(r % 2, r + 1, 2), "D": [r]}[letter]:
        for lost in range(height + 1):
            for mu in (mu for mu in _strips(shape, lost, -1) if min(mu, default=0) >= 0):
                for nu in _strips(mu, height - lost, 1):
                    total[nu] += (-1) ** (r - height)
    return {nu: family.ring.integer(c) for nu, c in total.items() if c}


def stray_ranks(letter: str, shape: Shape) -> list[int]:
    """Return the ranks that are too small for a shape, but in which its character is not 0."""
    left, right = ([x - i for i, x in enumerate(conjugate(side))] for side in sides(shape))
    count = len(shape) + 2 * len(left) + 2 * len(right)
    left, right = (x + [-i for i in range(len(x), count)] for x in (left, right))

    def is_regular(n: int) -> bool:
        if letter == "A":
            return {n + 1 - x for x in left}.isdisjoint(right)
        entries = [abs(2 * (n - x) + "DBC".index(letter)) for x in left]
        return len({*entries}) == count and (letter != "C" or 0 not in entries)

    return [*filter(is_regular, range(len(shape)))]
