"""
The knot polynomial of type A in all ranks at once.

It is the principal specialization of the symmetric function that ``tableaux.py`` computes.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.combinat.partition import number_of_partitions

from ..arithmetic.exponents import pack
from ..arithmetic.limits.size import TERM
from ..arithmetic.progress import progress
from ..arithmetic.rational import Rational, rational, summed
from ..arithmetic.ring import Ring
from ..arithmetic.vectors import Entries, Value, Vector
from ..kernel import partitions
from ..kernel.step_table import StepTable
from ..roots.affine_types import affine_type
from .tableaux import cabled, monomial

Pairs = Sequence[tuple[int, int]]


def _hooks(ring: Ring, lam: Entries) -> Rational:
    r"""Return the principal specialization of `P_\lambda`, without its factors `1 + a\chi`."""
    value = monomial(ring, 0, sum(i * part for i, part in enumerate(lam)))
    columns = partitions.conjugate(lam)
    for i, j in partitions.cells(lam):
        value /= ring.binomial(pack([2 * (lam[i] - j - 1), 2 * (columns[j] - i)]))
    return value


def _specialized(ring: Ring, f: Vector, lam: Entries) -> list[Value]:
    r"""
    Return the principal specialization over that of `P_\lambda`, by the powers of `a`.

    Shapes are added as they meet, when their last cells go, so that poles cancel early.
    """
    scale, size = ~_hooks(ring, lam), sum(next(iter(f)))
    count = size - sum(lam) + 1
    layer: dict[tuple[Entries, int], Value] = {
        (mu, 0): x * _hooks(ring, mu) * scale for mu, x in f.items()
    }
    for _ in progress(range(size), "cells"):
        terms: dict[tuple[Entries, int], list[Value]] = {}
        for (mu, k), x in layer.items():
            rest = (*mu[:-1], mu[-1] - 1) if mu[-1] > 1 else mu[:-1]
            terms.setdefault((rest, k), []).append(x)
            if k + 1 < count:
                weight = monomial(ring, mu[-1] - 1, 1 - len(mu))
                terms.setdefault((rest, k + 1), []).append(x * weight)
        layer = summed(terms)
    series = [layer[(), k] for k in range(count)]
    for i, j in partitions.cells(lam):
        for k in range(1, count):
            series[k] -= series[k - 1] * monomial(ring, j, -i)
    return series


def _acting(pairs: Pairs) -> Pairs:
    """Reversing a pair only exchanges X with its inverse. With r = 0, the earlier ones act on 1."""
    start = max((k + 1 for k, (r, _) in enumerate(pairs) if not r), default=0)
    acting = [(r, s) if r > 0 else (-r, -s) for r, s in pairs[start:]]
    return acting if any(r > 1 for r, _ in acting) else []


def stable_size(cells: int, pairs: Pairs) -> int:
    """The shapes carry polynomials whose degrees grow with the area and with the slope."""
    slope = 1
    for r, s in reversed(pairs := _acting(pairs)):
        cells, slope = cells * r, (slope + abs(s)) // r + 1
    shapes = int(number_of_partitions(min(cells, 1000))) if pairs else 0
    return shapes * cells * (TERM + (slope * cells**2) ** 2 // max(slope - 2, 1))


def in_powers_of_a(lam: Entries, pairs: Pairs) -> list[Rational]:
    """Return the coefficients of the superpolynomial, up to a monomial and a sign."""
    table, pairs = StepTable(affine_type("A1").datum(True)), _acting(pairs)
    if not lam or not pairs:
        return [table.datum.ring.one]
    f = {lam: table.domain.one}
    for r, s in reversed(pairs):
        f = cabled(table, f, r, s)
    return [*map(rational, _specialized(table.datum.ring, f, lam))]
