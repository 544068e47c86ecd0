r"""
Refusing what cannot finish, before it starts.

The *size* of a computation estimates its operations on single terms of polynomials in `q` and
`t`: the steps, times the weights that each step handles, times the terms of a coefficient.
Each estimate errs on the low side, so that nothing feasible is refused.
"""

from __future__ import annotations

from itertools import islice
from math import prod

from ..arithmetic.caches import cached
from ..arithmetic.limit import ENTRY, check
from ..arithmetic.vectors import dot, plus, times
from .geometry import Geometry, Weight
from .step_table import StepTable


@cached(1 << 10)
def weight_count(geometry: Geometry, weight: Weight) -> int:
    """Return the number of weights in the hull of an orbit, or a lower bound if they are many."""
    top = geometry.sort(weight)[0]
    below = islice(geometry.dominant_below(top), 1 + 20000 // len(geometry.roots))
    return max(
        sum(map(geometry.orbit_size, below)), _box(geometry, top) * geometry.orbit_size(top) // 2
    )


def _box(geometry: Geometry, top: Weight) -> int:
    """Return a lower bound on the number of dominant weights below a large one."""
    best = 1
    for _ in range(2 * geometry.rank):
        # Taking each simple root away up to half a coordinate's times keeps the weight dominant.
        best = max(best, prod(c // 2 + 1 for c in top))
        i = top.index(max(top))
        top = plus(top, times(-(top[i] // 3), geometry.simple_roots[i]))
    return best


@cached(1 << 10)
def dominant_count(geometry: Geometry, weight: Weight) -> int:
    """Return the number of dominant weights below an orbit, or a lower bound if they are many."""
    top = geometry.sort(weight)[0]
    listed = islice(geometry.dominant_below(top), 1 + 200000 // len(geometry.roots))
    return max(sum(1 for _ in listed), _box(geometry, top))


def check_power(table: StepTable, mu: Weight, exponent: int, grows: bool) -> None:
    r"""Refuse a symmetric power with a term of weight `\mu`; in `P` its coefficients grow too."""
    geometry, top = table.geometry, times(exponent, mu)
    states = dominant_count(geometry, top)
    terms = exponent**3 if grows and table.domain.faithful else 0
    check(states * exponent * (ENTRY + terms) // (geometry.rank + 1), "this power")


def _check(table: StepTable, what: str, states: int, steps: int, *involved: Weight) -> None:
    """The smallest of the weights ``involved`` bounds the terms, and the largest the degrees."""
    geometry = table.geometry
    dominant = [geometry.sort(weight)[0] for weight in involved]
    depths = [dot(weight, geometry.phi.coroot) for weight in dominant]
    terms = min(steps, *map(geometry.height, dominant))
    if table.domain.faithful:
        terms *= terms * min(depths)
    check(states * (ENTRY + steps * terms) + max(depths) ** 2, what)


def _support(geometry: Geometry, mu: Weight) -> int:
    return min(weight_count(geometry, mu), 2 ** min(geometry.length(mu), 200))


def check_monomials(table: StepTable, mu: Weight, steps: int) -> None:
    r"""
    Refuse an expansion with the support of `E_\mu`, made in ``steps`` steps, that is too large.
    """
    _check(table, "this expansion", _support(table.geometry, mu), steps, mu)


def check_transfer(table: StepTable, mu: Weight, lam: Weight, symmetric: bool) -> None:
    r"""Refuse a product `P_\mu P_\lambda`, or `E_\mu P_\lambda`, that is too large."""
    geometry = table.geometry
    orbit, other = geometry.orbit_size(lam), geometry.orbit_size(mu)
    if symmetric:
        order = geometry.orbit_size((1,) * geometry.rank)
        states = 1 + orbit * weight_count(geometry, mu) // order
    else:
        states = max(
            orbit, min(orbit * _support(geometry, mu) // other, weight_count(geometry, lam))
        )
    _check(table, "this product", states, geometry.length(mu), mu, lam)


def check_translation(table: StepTable, eta: Weight, lam: Weight) -> None:
    r"""Refuse a product `X^\eta E_\lambda` that is too large."""
    geometry = table.geometry
    steps = geometry.height(geometry.sort(eta)[0])
    _check(table, "this expansion", _support(geometry, eta), steps, eta)
    _check(table, "this expansion", 1, steps, eta, lam)
