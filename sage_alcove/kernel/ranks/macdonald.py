r"""
The Pieri rule of the `P` in all ranks, with their principal values and their norms.

Row `i` of `\lambda` has the point `z_i = s q^{\lambda_i} t^{n - i}`, where `s^2 = abcd/q`. Put
`v(z) = (1 - tz)/(1 - z)`, and divide each `P` by its principal value.

**GL.** Then `e_r` adds a cell to each row of a set `J`, with the coefficient `t^{r(r - 1)/2} \prod
v(z_j/z_k)` over all `j` in `J` and `k` outside it ([Mac1995]_, VI.6).

**Koornwinder.** The interpolation polynomial `P^*_{1^r}` moves the rows of a set `J` up or down,
with the coefficient `V_J U_{r - |J|}` ([Die1996]_). Here `V_J` is a product, and `U_p` is a sum of
similar products over the ways to move `p` of the other rows. Each `e_r` is a combination of these
`P^*`.

A move inside a run has the coefficient 0, and a product over a whole run telescopes. So the zeros,
of which there are about `n`, contribute one quotient of binomials.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from math import comb, prod

from ...arithmetic.caches import cached
from ...arithmetic.limits.memory import watched
from ...arithmetic.rational import Rational
from ...arithmetic.sums import total
from ..partitions import Run, Shape, last_column, moved, moves, runs
from .family import Family, T

_Group = tuple[Rational, list[Rational]]  # a factor, and the terms of a sum


@cached(1 << 15)
def _quotient(family: Family, top: int, bottom: int) -> Rational:
    """Return the product of `v` over the points from ``bottom`` to ``top``, in steps of `t`."""
    return family.ring.binomial(family.t + top) / family.ring.binomial(bottom)


@cached(1 << 12)
def _alone(family: Family, z: int) -> Rational:
    """Return the factor of a row that moves, which is Askey and Wilson's at the dual parameters."""
    ring, ((k, u), (k0, u0)) = family.ring, family.ends
    z_odd = z + family.q // 2 + u
    pair = ring.binomial(z + k + k0) * ring.signed_binomial(-1, z + k - k0)
    if u0:
        pair *= ring.binomial(z_odd + u0) * ring.signed_binomial(-1, z_odd - u0)
    else:
        pair *= ring.binomial(2 * z_odd)
    return pair / (ring.binomial(2 * z) * ring.binomial(family.q + 2 * z))


def _ends(family: Family, rows: Sequence[Run]) -> Iterator[tuple[int, int]]:
    """Yield the points of the first and the last row of each run."""
    t, above, below = family.t, 0, sum(x.length or 0 for x in rows if x.part < 0)
    for part, length, _, _ in rows:
        start = sum(node.k for node in family.ends) + part * family.q
        top = start + (T - (above + 1) * t if part >= 0 else (below - 1) * t)
        yield top, start + below * t if length is None else top - (length - 1) * t
        above, below = above + (length or 0), below - (length or 0) * (part < 0)


def _weight(family: Family, old: Sequence[Run], new: Sequence[Run], side: int) -> Rational:
    """Return `V` for the moves from ``old`` to ``new``, or with ``side = -1`` a term of `U`."""
    t, ring = family.t, family.ring
    ups, downs, rest = list[int](), list[int](), list[tuple[int, int]]()
    for (top, bottom), before, run in zip(_ends(family, old), old, new):
        ups += [top - i * t for i in range(before.up, run.up)]
        downs += [i * -t - bottom for i in range(before.down, run.down)]
        if run.length != run.up + run.down:
            rest.append((top - run.up * t, bottom + run.down * t))
    zs, inverses = ups + downs, [(-bottom, -top) for top, bottom in rest]
    if family.ends:
        gone = sum(run.up + run.down for run in new)
        monomial = len(zs) * (gone * t - T - family.first()) - comb(len(zs), 2) * t
        pairs = [(z, z) for x, y in combinations(zs, 2) for z in (x + y, side * (x + y + family.q))]
        pairs += [(z + top, z + bottom) for z in zs for top, bottom in rest + inverses]
        factors = [_alone(family, z) for z in zs]
    else:
        monomial, factors = comb(len(zs), 2) * t + len(downs) * (t - T), []
        pairs = [(z + x, z + y) for z in zs for x, y in (inverses if ups else rest)]
    factors += [_quotient(family, *pair) for pair in pairs]
    return prod(factors, start=ring.monomial(monomial))


@cached(1 << 12)
def _elementary(family: Family, count: int, gone: int) -> Rational:
    """Return an `e_r` at the principal point of the rank that is ``gone`` below `n`."""
    ring, t = family.ring, family.t

    def one_side(r: int, sign: int) -> Rational:
        steps = (
            ring.monomial(sign * (family.first() + i * t))
            * ring.binomial(sign * (T - (gone + i) * t))
            / ring.binomial(sign * (i + 1) * t)
            for i in range(r)
        )
        return prod(steps, start=ring.one)

    if not family.ends:
        return one_side(abs(count), 1 if count > 0 else -1)
    return total([one_side(r, 1) * one_side(count - r, -1) for r in range(count + 1)]).reduced()


def at_principal_point(family: Family, r: int) -> Rational:
    """Return the value of `e_r` at the principal point."""
    return _elementary(family, r, 0)


def _towards(shape: Shape, count: int, sign: int) -> list[Run]:
    """Return the move of the first rows of a shape or, for a negative count, of its last rows."""
    rows, found = runs(shape), []
    left = abs(count)
    for run in rows if count > 0 else rows[::-1]:
        k = left if run.length is None else min(left, run.length)
        found.append(run._replace(up=k) if sign > 0 else run._replace(down=k))
        left -= k
    return found if count > 0 else found[::-1]


def _columns(family: Family, shape: Shape) -> Iterator[tuple[Rational, Shape, int]]:
    """Take off one column after another. Yield its `V`, the shape that has it, and its length."""
    while shape:
        r, rest = last_column(shape)
        yield _weight(family, runs(rest), _towards(rest, r, r), 1), shape, r
        shape = rest


@cached(1 << 12)
def principal_value(family: Family, shape: Shape) -> Rational:
    """Return the principal value of a `P`, which makes the top term of each Pieri rule monic."""
    return prod((c for c, _, _ in watched(_columns(family, shape))), start=family.ring.one)


def norm(family: Family, shape: Shape) -> Rational:
    """Return the norm of a `P`. The adjoint of adding a column is taking it off again."""
    family = family.without_roots()
    factors = (
        up * _weight(family, runs(lam), _towards(lam, r, -r), 1)
        for up, lam, r in watched(_columns(family, shape))
    )
    return prod(factors, start=family.ring.one)


def _are_apart(rows: Sequence[Run]) -> bool:
    """Return whether the moved rows are still in order."""
    return not any(a.down and b.up and a.part == b.part + 1 for a, b in pairwise(rows))


@cached(1 << 12)
def _summands(family: Family, r: int, shape: Shape) -> dict[Shape, list[_Group]]:
    """Return each coefficient of `e_r` times a `P` as multiples of the `U`, term by term."""
    rows, family, found = runs(shape), family.without_roots(), {}
    if family.ends:
        (_, u), (_, u0) = family.ends  # without these, the rule commutes with x -> -x
        counts, sign = range(r, -1, -1 if u or u0 else -2), 0
    else:
        counts, sign = range(abs(r), abs(r) + 1), r
    for count in counts:
        for new in filter(_are_apart, moves(rows, count, sign)):
            nu, lower, groups = moved(new), abs(r) - count, []
            c = principal_value(family, shape) / principal_value(family, nu)
            c *= _weight(family, rows, new, 1)
            for p in range(lower + 1):
                front = (-c if p % 2 else c) * _elementary(family, lower - p, count + p)
                terms = [_weight(family, new, x, -1) for x in watched(moves(new, p))]
                groups.append((front, terms))
            found[nu] = groups
    return found


@cached(1 << 12)
def pieri(family: Family, r: int, shape: Shape) -> dict[Shape, Rational]:
    """Return `e_r` times a `P`."""
    found = _summands(family, r, shape).items()
    sums = ((nu, total([c * total(terms) for c, terms in groups])) for nu, groups in found)
    return {nu: c.reduced() for nu, c in sums if c}


def pieri_summands(family: Family, r: int, shape: Shape) -> dict[Shape, list[Rational]]:
    """Return the same with each coefficient as a list, which is quick to evaluate at numbers."""
    found = _summands(family, r, shape).items()
    return {nu: [c * x for c, terms in groups for x in terms if c and x] for nu, groups in found}
