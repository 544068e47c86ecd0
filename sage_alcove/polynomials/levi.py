"""The ring of a Levi subgroup, as a parent with bases."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage.structure.parent import Parent

from .. import storage
from ..kernel.geometry import Nodes
from ..sage_types import Input, SageType
from .bases.components import ComponentBasis
from .basis import Basis
from .element import Polynomial
from .realizations import WithParameters

if TYPE_CHECKING:
    from .parents import MacdonaldPolynomials


class Levi(WithParameters):
    r"""
    The polynomials of a ring ``M`` that the reflections in some finite nodes fix.

    ``M.levi(nodes)`` returns this subring. Its bases have the same lattice and parameters as ``M``,
    and the roots that those nodes generate. An index is a weight of ``M`` that is dominant at the
    nodes. Calling a basis on a polynomial of ``M`` branches it; see :doc:`the manual on branching
    </branching>`. The methods ``q``, ``t``, ``parameters`` and ``weight_lattice`` are those of
    ``M``.

    ALGORITHM: An orbit of the Weyl group splits into one orbit of the subgroup for each double
    coset. Leading terms are then taken off in one irreducible component at a time.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("GL3"); L = M.levi([1]); L
        Levi subring at the nodes [1] of the Macdonald polynomials of type ['A', 2] on the lattice
        of GL(3)
        sage: L.P()(M.P()[2,0,0]).factored()
        P[0,0,2] + P[2,0,0] + (1 - t)*(1 + q)/(1 - q*t)*P[1,0,1]

    REFERENCES: [Mac1995]_, VI.7
    """

    _shorthands = ("P", "m", "chi")

    def __init__(self, ring: MacdonaldPolynomials, nodes: Nodes) -> None:
        self.polynomial_ring, self._nodes = ring, nodes
        self.lattice, self.params = ring.lattice, ring.params
        Parent.__init__(self, base=ring.base_ring(), category=ring.category())

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self.polynomial_ring, "levi", self._nodes)

    def _repr_(self) -> str:
        return f"Levi subring at the nodes {list(self._nodes)} of the {self.polynomial_ring}"

    def _an_element_(self) -> Polynomial:
        return self.m().an_element()

    def nodes(self) -> Nodes:
        """
        Return the nodes, in increasing order.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("E8").levi([4, 2]).nodes()
            (2, 4)
        """
        return self._nodes

    def cartan_type(self) -> SageType:
        """
        Return the Cartan type of the roots of the subgroup, with the nodes of the whole type.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("F4").levi([2, 3, 4]).cartan_type()
            ['C', 3] relabelled by {1: 4, 2: 3, 3: 2}
        """
        if not self._nodes:
            raise ValueError("this Levi subgroup is a torus, and Sage has no empty Cartan type")
        return self.polynomial_ring.cartan_type().subtype(self._nodes)

    def levi(self, nodes: Input) -> Levi:
        """
        Return the ring for some of these nodes.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("F4")
            sage: M.levi([1, 2, 3]).levi([2, 3]) is M.levi([2, 3])
            True
        """
        smaller = self.polynomial_ring.levi(nodes)
        if outside := sorted({*smaller.nodes()} - {*self._nodes}):
            raise ValueError(f"the node {outside[0]} is not among the nodes {list(self._nodes)}")
        return smaller

    def specialize(self, **values: Input) -> Levi:
        """
        Return the ring for the same nodes with some parameters specialized.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: L = MacdonaldPolynomials("B3").levi([2, 3])
            sage: L.specialize(q=0) is MacdonaldPolynomials("B3", q=0).levi([2, 3])
            True
        """
        return self.polynomial_ring.specialize(**values).levi(self._nodes)

    def P(self) -> Basis:
        """
        Return the basis of the symmetric Macdonald polynomials of the Levi subgroup.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("G2").levi([1]).P()
            sage: (P[1,-1] * P[1,0]).factored()
            P[2,-1] + (1 - q)*(1 + t)/(1 - q*t)*P[0,0]
        """
        return ComponentBasis(self, "P")

    def E(self) -> Basis:
        """
        Return the nonsymmetric polynomials of the Levi subgroup, which are a basis of all of ``M``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL3", factored=True)
            sage: M.X()(M.levi([1]).E()[0,1,5])
            X[0,1,5] + (1 - t)/(1 - q*t)*X[1,0,5]
        """
        return ComponentBasis(self, "E")

    def m(self) -> Basis:
        """
        Return the basis of the sums over the orbits of the parabolic subgroup.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A2")
            sage: M.levi([1]).m()(M.m()[1,0])
            m[0,-1] + m[1,0]
        """
        return ComponentBasis(self, "m")

    a_realization = m

    def chi(self) -> Basis:
        """
        Return the basis of the irreducible characters of the Levi subgroup, in a reduced type.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("E6")
            sage: M.levi([1, 2, 3, 4, 5]).chi()(M.chi()[1,0,0,0,0,0])
            chi[0,0,0,0,0,-1] + chi[0,1,0,0,0,-1] + chi[1,0,0,0,0,0]
        """
        if not (kind := self.polynomial_ring.lattice.kind).is_reduced:
            raise ValueError(f"type {kind} is not reduced; take the type {kind.classical}")
        return ComponentBasis(self, "chi")
