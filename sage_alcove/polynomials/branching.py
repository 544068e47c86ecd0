"""Branching a `P` to a Levi subgroup without its monomials: one coefficient, or all in type A."""

from __future__ import annotations

from contextlib import suppress
from itertools import accumulate as partial_sums
from itertools import product
from math import prod

from ..arithmetic.limits.memory import guarded, watched
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.vectors import Vector, accumulate, dot, plus, times
from ..coefficients.poles import PoleError
from ..kernel.geometry import Nodes, Weight
from ..kernel.levi import split_orbit
from ..kernel.methods import series, strips
from ..kernel.ranks.family import letter_of
from ..roots.indices import Index
from ..sage_types import SageElement, SageParent, Scalar

_FEW = 27  # the weights up to which single coefficients are cheaper than whole expansions


def _near_top(P: SageParent, lam: Index, target: SageParent, above: list[Index]) -> Scalar:
    """Take off leading terms, from the last of the weights ``above`` down to the first."""
    found: dict[Index, Scalar] = {}
    for eta in reversed(above):
        higher = (c * target.weight_coefficient(top, eta) for top, c in found.items() if c)
        found[eta] = P.weight_coefficient(lam, eta) - sum(higher)
    return found[above[0]]


def _by_orbit_sums(P: SageParent, lam: Index, target: SageParent, nu: Index) -> Scalar:
    lattice, nodes, terms = P.lattice, target.invariant_nodes, {}
    geometry, (weight, degree) = lattice.geometry, lattice.split(nu)
    for index, c in P.to_monomials(P[lam]).held_terms().items():
        if geometry.is_below(geometry.sort(weight)[0], mu := lattice.split(index)[0]):
            for eta in split_orbit(geometry, mu, geometry.finite_nodes, nodes):
                gap = series.depth(geometry, eta, weight)
                if gap is not None and all(i in nodes for i, k in enumerate(gap, 1) if k):
                    terms[lattice.join(eta, degree)] = c
    return target(P.one().of(target.monomial_basis(), terms))[nu]


def _evaluated(P: SageParent, lam: Index, nodes: Nodes, nu: Index, beta: Index) -> Scalar:
    lattice, target = P.lattice, P.polynomial_ring.levi(nodes).P()
    rooms = [k + 1 if i in nodes else 1 for i, k in enumerate(beta, 1)]
    if prod(rooms) > _FEW:
        return _by_orbit_sums(P, lam, target, nu)
    (weight, degree), columns = lattice.split(nu), [*zip(*lattice.geometry.simple_roots)]
    weights = (plus(weight, (dot(k, x) for x in columns)) for k in product(*map(range, rooms)))
    above = [lattice.join(x, degree) for x in weights if all(x[i - 1] >= 0 for i in nodes)]
    return _near_top(P, lam, target, above)


def _strip_direction(P: SageParent, nodes: Nodes) -> int:
    """Return 1 if only the last node of type A is left out, -1 for the first, and otherwise 0."""
    geometry = P.lattice.geometry
    ends = {(*range(2, geometry.rank + 1),): -1, (*range(1, geometry.rank),): 1}
    return ends.get(nodes, 0) * (letter_of(geometry) == "A" and P.lattice.kind.is_reduced)


def _has_no_pole(P: SageParent, top: Weight) -> bool:
    bound = plus(top, times(2, P.lattice.geometry.phi.weight))
    return P.params.is_injective or P.params.resonances.none_below([bound])


@guarded
def by_strips(f: SageElement, target: SageParent) -> SageElement | None:
    """Return a combination of the `P` in those of a Levi subgroup, if Macdonald's rule applies."""
    P, lattice, total = f.parent(), target.lattice, Vector()
    if not (step := _strip_direction(P, target.invariant_nodes)):
        return None
    columns, table = [*zip(*lattice.geometry.simple_roots)], P.params.table
    for lam, c in P.scalars.values(f.held_terms()).items():
        top, degree = lattice.split(lam)
        if not _has_no_pole(P, top):
            return None
        check(TERM * prod(k + 1 for k in top), "this restriction")
        for strip in watched(product(*(range(k + 1) for k in top[::step]))):
            beta = (*partial_sums(strip),)
            try:
                psi = table.domain.lift(strips.psi(P.params.generic.table, top[::step], beta))
            except ZeroDivisionError:
                return None
            nu = plus(top, (-dot(beta[::step], x) for x in columns))
            accumulate(total, lattice.join(nu, degree), c * psi)
    return target.from_values(total)


@guarded
def branching_coefficient(P: SageParent, lam: Index, nodes: Nodes, nu: Index) -> Scalar:
    """Return the generic coefficient, evaluated."""
    lattice, params, geometry = P.lattice, P.params, P.lattice.geometry
    (top, degree), (weight, own) = lattice.split(lam), lattice.split(nu)
    if degree != own or not geometry.is_below(geometry.sort(weight)[0], top):
        return P.base_ring().zero()
    beta = series.depth(geometry, top, weight) or ()
    if all(i in nodes for i, k in enumerate(beta, 1) if k):  # a face is a single P
        return P.base_ring()(int(lam == nu))
    if step := _strip_direction(P, nodes):
        return params.element(strips.psi(params.generic.table, top[::step], beta[::step]))
    generic = P.counterpart_in(P.polynomial_ring.at_parameters(params.generic.with_factors(True)))
    if _has_no_pole(P, top):
        with suppress(PoleError):
            return _evaluated(P, lam, nodes, nu, beta)
    return params.element(_evaluated(generic, lam, nodes, nu, beta).value())
