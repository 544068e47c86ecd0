"""One coefficient of the branching of a `P` to a Levi subgroup, without the others."""

from __future__ import annotations

from contextlib import suppress
from itertools import product
from math import prod

from ..arithmetic.limits.memory import guarded
from ..arithmetic.vectors import dot, plus, times
from ..coefficients.poles import PoleError
from ..kernel.geometry import Nodes
from ..kernel.levi import split_orbit
from ..kernel.methods import series, strips
from ..kernel.ranks.family import letter_of
from ..roots.indices import Index
from ..sage_types import SageParent, Scalar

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
    ends = [(*range(1, geometry.rank),), (*range(2, geometry.rank + 1),)]
    if nodes in ends and letter_of(geometry) == "A" and lattice.kind.is_reduced:
        step = 1 if nodes == ends[0] else -1
        return params.element(strips.psi(params.generic.table, top[::step], beta[::step]))
    generic = P.counterpart_in(P.polynomial_ring.at_parameters(params.generic.with_factors(True)))
    if params.is_injective or params.resonances.none_below(
        [plus(top, times(2, geometry.phi.weight))]
    ):
        with suppress(PoleError):
            return _evaluated(P, lam, nodes, nu, beta)
    return params.element(_evaluated(generic, lam, nodes, nu, beta).value())
