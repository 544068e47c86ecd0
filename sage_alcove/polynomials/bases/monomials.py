"""
The bases X and m, which need no parameters, and the changes between all kinds of orbit sums.
"""

from __future__ import annotations

from collections.abc import Iterable

from ...arithmetic.limits.memory import watched
from ...arithmetic.vectors import Vector
from ...coefficients.boundary import Held
from ...internal import internal
from ...kernel.geometry import Nodes, Weight
from ...kernel.levi import split_orbit
from ...kernel.orbit_products import m_times_m
from ...kernel.paper import operations
from ...kernel.paper.hecke import OnMonomials
from ...kernel.step_table import StepTable
from ...roots.indices import Index, show_index
from ..basis import Basis
from ..element import Polynomial
from .graded import Graded


def _split(g: Polynomial, nodes: Nodes) -> Held:
    """Return a combination of orbit sums in those of a subgroup, which ``nodes`` generate."""
    lattice, old = g.parent().lattice, g.parent().invariant_nodes
    if nodes == old:
        return g.held_terms()

    def indices(index: Index) -> Iterable[Index]:
        if not nodes and len(old) == lattice.geometry.rank:
            return lattice.orbit(index)
        weight, degree = lattice.split(index)
        return (
            lattice.join(mu, degree) for mu in split_orbit(lattice.geometry, weight, old, nodes)
        )

    return {mu: x for index, x in g.held_terms().items() for mu in watched(indices(index))}


def _merged(basis: Basis, terms: Held, old: Nodes, new: Nodes) -> Held | None:
    """Return the same in the orbit sums of a larger group, or ``None`` if that does not fix it."""
    lattice, geometry, missing = basis.lattice, basis.lattice.geometry, dict[Index, int]()

    def size(weight: Weight, nodes: Nodes) -> int:
        return geometry.order(nodes) // geometry.order(
            tuple([i for i in nodes if not weight[i - 1]])
        )

    for index, c in watched(terms.items()):
        weight, degree = lattice.split(index)
        top = lattice.join(highest := geometry.raised(weight, new)[0], degree)
        if top not in terms or not basis.scalars.equal(c, terms[top]):
            return None
        missing[top] = missing.get(top, size(highest, new)) - size(weight, old)
    return None if any(missing.values()) else {top: terms[top] for top in missing}


def regrouped(g: Polynomial, target: Basis) -> Polynomial:
    """Return monomials or orbit sums as those of another parabolic subgroup."""
    if g.parent() is target:
        return g
    nodes = target.invariant_nodes
    common = tuple(i for i in nodes if i in g.parent().invariant_nodes)
    terms = _split(g, common)
    if common == nodes:
        return g.of(target, dict(terms))
    if (merged := _merged(target, terms, common, nodes)) is not None:
        return g.of(target, merged)
    larger = ((i, tuple(sorted({i, *common}))) for i in nodes)
    i = next(i for i, more in larger if _merged(target, terms, common, more) is None)
    raise ValueError(
        f"the polynomial is not symmetric at the node {i}, whose reflection changes it; leave out "
        "that node, or expand the polynomial in E or X"
    )


class _Monomials(Graded):
    """What the monomials and the orbit sums share."""

    has_parameters, precedence = False, 1

    @internal
    def expand(self, table: StepTable, f: Vector) -> Vector:
        return f

    @internal
    def to_monomials(self, f: Polynomial) -> Polynomial:
        return f


class Monomials(_Monomials):
    r"""
    The basis of the monomials `X^\mu`.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1")
        sage: M.X()(M.P()[2]).factored()
        X[-2] + X[2] + (1 - t)*(1 + q)/(1 - q*t)*X[0]
    """

    letter, latex_letter, symmetric = "X", "X^", False
    hecke_module = OnMonomials

    @internal
    def from_monomials(self, g: Polynomial) -> Polynomial:
        return regrouped(g, self)

    @internal
    def plain_product(self, f: Polynomial, g: Polynomial) -> Polynomial:
        """Multiply two polynomials of this basis."""
        return self.run_kernel(operations.x_times_x, f, g)


class OrbitSums(_Monomials):
    r"""
    The basis of the orbit sums `m_\lambda`.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1")
        sage: M.X()(M.m()[2])
        X[-2] + X[2]
        sage: M.m()(M.X()[2])
        Traceback (most recent call last):
        ...
        ValueError: the polynomial is not symmetric: X[2] and X[-2] have different coefficients;
        expand it in E or X instead
    """

    letter, latex_letter, symmetric = "m", "m_", True

    @internal
    def from_monomials(self, g: Polynomial) -> Polynomial:
        if g.parent() is not self.polynomial_ring.X():
            return regrouped(g, self)
        if pair := g.asymmetry():
            raise ValueError(
                "the polynomial is not symmetric: X[{}] and X[{}] have different coefficients; "
                "expand it in E or X instead".format(*map(show_index, pair))
            )
        split = self.lattice.split
        return g.of(self, {i: c for i, c in g.held_terms().items() if min(split(i)[0]) >= 0})

    @internal
    def plain_product(self, f: Polynomial, g: Polynomial) -> Polynomial:
        return self.run_kernel(m_times_m, f, g)
