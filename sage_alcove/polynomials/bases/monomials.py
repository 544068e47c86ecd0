"""The bases X and m, which need no parameters."""

from __future__ import annotations

from functools import partial

from ...arithmetic.limits.memory import watched
from ...internal import internal
from ...kernel.linear import linear
from ...kernel.methods import changes
from ...kernel.orbit_products import m_times_m
from ...kernel.paper import operations
from ...kernel.paper.hecke import OnMonomials
from ...roots.indices import show_index
from ..basis import Basis
from ..element import Polynomial


class Monomials(Basis):
    r"""
    The basis of the monomials `X^\mu`.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1")
        sage: M.X()(M.P()[2]).factored()
        X[-2] + X[2] + (1 - t)*(1 + q)/(1 - q*t)*X[0]
    """

    letter, _latex_letter, module = "X", "X^", OnMonomials

    @internal
    def from_plain(self, f: Polynomial) -> Polynomial:
        if f.parent() is self:
            return f
        if not f.parent().symmetric:
            return self.run_kernel(operations.e_to_x, f)
        lattice = self.lattice
        orbits = self.home.m().from_plain(f).entries().items()
        return f.of(self, {mu: x for index, x in orbits for mu in watched(lattice.orbit(index))})

    @internal
    def plain_product(self, f: Polynomial, g: Polynomial) -> Polynomial:
        """Multiply two elements of X, E, P, m or chi, in this basis."""
        return self.run_kernel(operations.x_times_x, self.from_plain(f), self.from_plain(g))


class OrbitSums(Basis):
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

    letter, _latex_letter, symmetric = "m", "m_", True

    @internal
    def from_plain(self, f: Polynomial) -> Polynomial:
        if f.parent() is self:
            return f
        if f.parent().letter == "chi":
            image = f.parent().characters.in_orbit_sums
            return self.run_kernel(lambda table, g: linear(table, g, partial(image, table)), f)
        if f.parent().symmetric:
            return self.run_kernel(changes.p_to_m, f)
        f = self.home.X().from_plain(f)
        if pair := f.asymmetry():
            raise ValueError(
                "the polynomial is not symmetric: X[{}] and X[{}] have different coefficients; "
                "expand it in E or X instead".format(*map(show_index, pair))
            )
        split = self.lattice.split
        return f.of(self, {i: c for i, c in f.entries().items() if min(split(i)[0]) >= 0})

    @internal
    def plain_product(self, f: Polynomial, g: Polynomial) -> Polynomial:
        return self.run_kernel(m_times_m, self.from_plain(f), self.from_plain(g))
