"""
The symmetric interpolation polynomials, by Okounkov's branching rules for `GL_n` ([Oko1998]_) and
for `BC_n` ([Oko1998b]_).

Macdonald's `P` is a sum over tableaux, in which a cell with the entry `j` contributes the variable
`x_j`. The interpolation polynomial is the same sum, with the same coefficients for the horizontal
strips. But a cell in row `r` and column `c` now contributes `x_j - z`, where `z` is the coordinate
that ``points.py`` gives for the part `c` and the row `r + j`. Rows, columns and entries count from
0.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate as running_sums
from itertools import product, zip_longest
from math import prod
from operator import gt

from ...arithmetic.caches import cached
from ...arithmetic.limits.memory import watched
from ...arithmetic.limits.size import TERM, check
from ...arithmetic.rational import summed
from ...arithmetic.vectors import Entries, Value, Vector, accumulate
from ..methods.strips import strip_value
from ..partitions import shape_of
from ..step_table import StepTable
from .points import Place, Points


def _shapes_inside(lam: Entries) -> int:
    check(sum(lam) ** 2 * TERM, "this interpolation polynomial")
    counts = [1]
    for part in reversed(lam):  # by the length of their first row
        counts = [*running_sums([*counts, *[0] * (part + 1 - len(counts))])]
    return sum(counts)


_coefficient = cached(1 << 16)(strip_value)


def _branches(table: StepTable, lam: Entries, within: Entries) -> Iterator[tuple[Entries, Value]]:
    """Yield each shape ``within`` another that leaves a horizontal strip, and its coefficient."""
    bounds = zip((*lam[1:], 0), map(min, lam, (*within, *[0] * len(lam))))
    for mu in watched(product(*(range(low, high + 1) for low, high in bounds))):
        yield shape_of(mu), _coefficient(table, lam, mu)


def _places(lam: Entries, mu: Entries, j: int) -> tuple[Place, ...]:
    """Return the coordinates that `x_j` meets in a strip."""
    spans = enumerate(zip_longest(mu, lam, fillvalue=0))
    return tuple((c, r + j) for r, span in spans for c in range(*span))


@cached(1 << 12)
def _strip_polynomial(
    table: StepTable, points: Points, places: tuple[Place, ...]
) -> dict[int, Value]:
    """Return the coefficient of each power of the variable."""
    domain, terms = table.domain, {0: table.domain.one}
    for place in places:
        z, old, terms = points.coordinate(place), terms, {}
        constant = -domain.lift(z if points.datum.is_reduced else z + ~z)
        for e, c in old.items():
            accumulate(terms, e, c * constant)
            for step in (1,) if points.datum.is_reduced else (1, -1):
                accumulate(terms, e + step, c)
    return {e: c for e, c in terms.items() if e >= 0}


@cached(1 << 12)
def _from_variable(table: StepTable, points: Points, lam: Entries, j: int) -> Vector:
    """Return the polynomial in the variables from `x_j` on, by partitions without their zeros."""
    if not lam:
        return {(): table.domain.one}
    terms: dict[Entries, list[Value]] = {}
    for mu, coefficient in _branches(table, lam, lam[: points.size - j - 1]):
        rest = _from_variable(table, points, mu, j + 1)
        for e, c in _strip_polynomial(table, points, _places(lam, mu, j)).items():
            c = c * coefficient
            for nu, x in watched(rest.items()):
                if not nu or nu[0] <= e:
                    terms.setdefault((e, *nu) if e else (), []).append(c * x)
    return table.pruned(summed(terms))


def in_orbit_sums(table: StepTable, points: Points, lam: Entries) -> Vector:
    r"""Return `P^*_\lambda`."""
    count, n = _shapes_inside(lam := shape_of(lam)), points.size
    growth = sum(lam) ** 3 if table.domain.injective else 0
    check(count * (n * TERM + count * (100 + growth)), "this interpolation polynomial")
    terms = _from_variable(table, points, lam, 0)
    return {(*nu, *[0] * (n - len(nu))): c for nu, c in terms.items()}


@cached(1 << 16)
def _strip_at(table: StepTable, points: Points, x: Place, lam: Entries, mu: Entries) -> Value:
    factors = (points.difference(x, place) for place in _places(lam, mu, x[1]))
    return table.domain.lift(prod(factors, start=points.datum.ring.one))


@cached(1 << 16)
def _at_last_parts(table: StepTable, points: Points, mu: Entries, parts: Entries) -> Value:
    """Return the value in the last variables. Only shapes inside the later parts can count."""
    if not mu:
        return table.domain.one
    x, later, terms = (parts[0], points.size - len(parts)), parts[1:], []
    for kappa, c in _branches(table, mu, later):
        rest = _at_last_parts(table, points, kappa, later)
        terms.append(c * _strip_at(table, points, x, mu, kappa) * rest)
    return summed({mu: terms})[mu]


def value(table: StepTable, points: Points, mu: Entries, lam: Entries) -> Value:
    r"""Return `P^*_\mu` at the point of `\lambda`."""
    if any(map(gt, mu, lam)):
        return table.domain.zero
    room = prod(min(b - a, a) + 1 for a, b in zip(mu, lam))
    check(min(room, _shapes_inside(mu)) * TERM, "this interpolation polynomial")
    return _at_last_parts(table, points, shape_of(mu), lam)
