r"""
The operators of torus knots on symmetric functions, in no particular rank.

Let `u_k = e_k[(1 - t)X]`, and give the cell in row `i` and column `j` the weight
`\chi = q^j t^{-i}`. A matrix with first column `(r, s)` takes `u_k` to the operator that adds `kr`
cells in every order, each with its coefficient in the Pieri rule for `u_1`, and with

.. MATH::

    \prod_{i = 1}^{kr} \chi_i^{\lfloor (i - 1)s/r \rfloor - \lfloor is/r \rfloor} \Big/
    \prod_{i = 1}^{kr - 1} (1 - q \chi_i / t \chi_{i + 1}).

This is Neguț's formula in the elliptic Hall algebra [Neg2014]_, which is the limit of the
spherical algebras of `GL_n` (Schiffmann and Vasserot; see [GN2015]_).
Orders that have the same shape and the same last cell are merged.
"""

from __future__ import annotations

from math import factorial, prod

from sage.combinat.sf.sf import SymmetricFunctions
from sage.rings.rational_field import QQ

from ..arithmetic.caches import cached
from ..arithmetic.exponents import pack
from ..arithmetic.progress import progress
from ..arithmetic.rational import Rational, rational, summed
from ..arithmetic.ring import Ring
from ..arithmetic.vectors import Entries, Value, Vector, accumulate
from ..kernel.methods.strips import in_monomials, one_more_cell
from ..kernel.partitions import cells, covers, dominated, shape_of
from ..kernel.step_table import StepTable

Cell = tuple[int, int]


def monomial(ring: Ring, q: int, t: int) -> Rational:
    """Return a product of powers of `q` and `t`."""
    return ring.monomial(pack([2 * q, 2 * t]))


@cached(1 << 14)
def _additions(ring: Ring, mu: Entries) -> list[tuple[Entries, Cell, Rational]]:
    """Return each shape with one more cell, that cell, and its coefficient."""
    found = []
    for lam in covers(rows := (*mu, 0)):
        i = next(i for i, part in enumerate(rows) if lam[i] != part)
        found.append((shape_of(lam), (i, rows[i]), one_more_cell(ring, rows, i) * ring.binomial(2)))
    return found


@cached(1 << 12)
def _link(ring: Ring, down: int, right: int) -> Rational:
    """Return the factor for a cell that lies so far from the one before it."""
    return ~ring.binomial(pack([2 * (1 - right), 2 * (down - 1)]))


def _chains(ring: Ring, starts: dict[int, Vector], r: int, s: int) -> Vector:
    """Return the sum of the images of `u_k` on ``starts[k]``, all in one pass."""
    states: dict[Entries, dict[Cell, Value]] = {}
    for left in progress(range(r * max(starts), 0, -1), "cells"):
        fresh = {} if left % r else starts.get(left // r, {})
        exponent = -left * s // r - (1 - left) * s // r
        terms: dict[tuple[Entries, Cell, Rational], list[Value]] = {}
        for mu in dict.fromkeys([*states, *fresh]):
            for lam, (i, j), c in _additions(ring, mu):
                earlier = states.get(mu, {}).items()
                values = [x * _link(ring, i - a, j - b) for (a, b), x in earlier]
                terms[lam, (i, j), c] = [*values, fresh[mu]] if mu in fresh else values
        states = {}
        for (lam, (i, j), c), x in summed(terms).items():
            if x:
                weight = c * monomial(ring, exponent * j, -exponent * i)
                states.setdefault(lam, {})[i, j] = x * weight
    totals = summed({lam: list(values.values()) for lam, values in states.items()})
    return {lam: x for lam, x in totals.items() if x}


def _changed(table: StepTable, f: Vector, source: str, target: str, scale: int = 1) -> Vector:
    """Change between two of Sage's bases, whose matrix times ``scale`` has integer entries."""
    functions, result = SymmetricFunctions(QQ), Vector()
    old, new = getattr(functions, source)(), getattr(functions, target)()
    for mu, x in progress(f.items(), "shapes"):
        for nu, c in new(old[mu]):
            accumulate(result, tuple(map(int, nu)), x * table.domain.integer(int(scale * c)))
    return result


def _in_generators(table: StepTable, f: Vector) -> Vector:
    """Write a homogeneous combination of the `P` in products of the `u_k`."""
    ring, sums, scale = table.datum.ring, Vector(), factorial(sum(next(iter(f))))
    for lam, x in f.items():
        contents = list(dominated(lam))
        for mu, c in zip(contents, in_monomials(table, lam, contents)):
            accumulate(sums, mu, x * c)
    powers = {
        rho: x / prod((ring.binomial(2 * k) for k in rho), start=ring.one)
        for rho, x in _changed(table, sums, "m", "p", scale).items()
    }
    found, number = _changed(table, powers, "p", "e"), table.domain.integer(scale)
    return {mu: (rational(x) / rational(number)).reduced() for mu, x in found.items() if x}


def cabled(table: StepTable, f: Vector, r: int, s: int) -> Vector:
    r"""Return `\gamma(f) \cdot 1` for `r > 0`, with ``f`` and the result in the `P`."""
    ring = table.datum.ring
    if r == 1:  # this only scales each P
        weights = {mu: [sum(cell[k] for cell in cells(mu)) for k in (0, 1)] for mu in f}
        return {mu: f[mu] * monomial(ring, -s * j, s * i) for mu, (i, j) in weights.items()}

    def horner(terms: Vector) -> Vector:
        if () in terms:
            return terms
        groups: dict[int, Vector] = {}
        for mu, x in terms.items():
            groups.setdefault(mu[0], {})[mu[1:]] = x
        return _chains(ring, {k: horner(rest) for k, rest in groups.items()}, r, s)

    return horner(_in_generators(table, f))
