r"""
The symmetric interpolation polynomials of `GL_n` and `BC_n`, by Okounkov's branching rule.

They branch as Macdonald's `P` do, with the same coefficient for a horizontal strip. But where the
variable `x_j` stands in `P` for a cell in row `r` and column `c`, all counted from 0, here stands
`x_j` less the coordinate for the part `c` and the row `r + j`.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate as running_sums
from itertools import zip_longest
from math import prod

from ...arithmetic.caches import cached
from ...arithmetic.limits.memory import watched
from ...arithmetic.limits.size import ENTRY, check
from ...arithmetic.progress import progress
from ...arithmetic.rational import summed
from ...arithmetic.vectors import Entries, Value, Vector, accumulate
from ..methods.strips import strips_of
from ..step_table import StepTable
from .points import Place, Points


def _shapes_inside(lam: Entries) -> int:
    check(sum(lam) ** 2 * ENTRY, "this interpolation polynomial")
    counts = [1]
    for part in reversed(lam):  # by the length of their first row
        counts = [*running_sums([*counts, *[0] * (part + 1 - len(counts))])]
    return sum(counts)


def _branches(
    table: StepTable, points: Points, lam: Entries, j: int
) -> Iterator[tuple[Entries, Value, tuple[Place, ...]]]:
    """Yield each shape for the variables after `x_j`, its coefficient, and its strip."""
    room = points.size - j - 1
    if not room:  # one row is left, and all of it goes
        yield (), table.domain.one, tuple((c, j) for c in range(lam[0]))
        return
    for cells in range(lam[0] + 1):
        for mu, coefficient in strips_of(table, lam, cells):
            if len(mu) <= room:
                spans = enumerate(zip_longest(mu, lam, fillvalue=0))
                yield mu, coefficient, tuple((c, r + j) for r, span in spans for c in range(*span))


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
    for mu, coefficient, places in _branches(table, points, lam, j):
        rest = _from_variable(table, points, mu, j + 1)
        for e, c in _strip_polynomial(table, points, places).items():
            c = c * coefficient
            for nu, x in watched(rest.items()):
                if not nu or nu[0] <= e:
                    terms.setdefault((e, *nu) if e else (), []).append(c * x)
    return table.pruned(summed(terms))


def _trimmed(lam: Entries) -> Entries:
    return tuple(filter(None, lam))


def in_orbit_sums(table: StepTable, points: Points, lam: Entries) -> Vector:
    r"""Return `P^*_\lambda`."""
    count, n = _shapes_inside(lam := _trimmed(lam)), points.size
    growth = sum(lam) ** 3 if table.domain.faithful else 0
    check(count * (n * ENTRY + count * (100 + growth)), "this interpolation polynomial")
    terms = _from_variable(table, points, lam, 0)
    return {(*nu, *[0] * (n - len(nu))): c for nu, c in terms.items()}


def value(table: StepTable, points: Points, mu: Entries, lam: Entries) -> Value:
    r"""Return `P^*_\mu` at the point of `\lambda`. A shape that meets a zero is dropped at once."""
    domain, total = table.domain, table.domain.zero
    if any(a > b for a, b in zip(mu, lam)):
        return total
    check(_shapes_inside(mu) * ENTRY, "this interpolation polynomial")
    vector = {_trimmed(mu): domain.one}
    for j, part in enumerate(progress(lam, "variables")):
        total += vector.pop((), domain.zero)
        terms: dict[Entries, list[Value]] = {}
        for shape, c in watched(vector.items()):
            for kappa, coefficient, places in _branches(table, points, shape, j):
                if all(a <= b for a, b in zip(kappa, lam[j + 1 :])):
                    factors = (points.difference((part, j), place) for place in places)
                    factor = domain.lift(prod(factors, start=points.datum.ring.one))
                    terms.setdefault(kappa, []).append(c * coefficient * factor)
        vector = table.pruned(summed(terms))
    return total + vector.get((), domain.zero)
