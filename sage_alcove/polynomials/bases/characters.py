"""The basis of Weyl characters, and Lusztig's `q`-analogues of their weight multiplicities."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Element

from ...arithmetic.limits.size import check
from ...arithmetic.vectors import Vector
from ...coefficients.numerical import is_numerical
from ...coefficients.scalars import exact
from ...internal import internal
from ...kernel.linear import bilinear, linear
from ...kernel.methods import changes
from ...kernel.methods.characters import Characters
from ...kernel.methods.straightening import q_analogues
from ...kernel.size import interval_size, q_analogues_size
from ...kernel.step_table import StepTable
from ...roots.affine_types import KOORNWINDER, affine_type
from ...roots.indices import Index
from ...roots.lattices import lattice_of
from ...sage_types import Input, Scalar
from ..element import Polynomial
from ..products import Route, single
from .graded import Graded

if TYPE_CHECKING:
    from ..parents import MacdonaldPolynomials


class WeylCharacters(Graded):
    r"""
    The basis of the Weyl characters `\chi_\lambda`.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("G2")
        sage: M.m()(M.chi()[0,1])
        m[0,1] + m[1,0] + 2*m[0,0]
    """

    letter, latex_letter, symmetric = "chi", r"\chi_", True
    has_parameters, precedence = False, 2

    def __init__(self, ring: MacdonaldPolynomials) -> None:
        Graded.__init__(self, ring)
        kind = ring.lattice.kind
        halved = kind.family in ("BC", KOORNWINDER)
        self.characters = Characters(
            (affine_type(kind.classical) if halved else kind).geometry, halved
        )

    @internal
    def expand(self, table: StepTable, f: Vector) -> Vector:
        return linear(table, f, partial(self.characters.in_orbit_sums, table))

    @internal
    def convert_without_monomials(self, f: Polynomial) -> Polynomial | None:
        if f.parent() is not self.eigenbasis():
            return None
        return self.run_kernel(partial(changes.p_to_characters, self.characters), f)

    @internal
    def from_monomials(self, g: Polynomial) -> Polynomial:
        return self.run_kernel(self.characters.from_orbit_sums, g)

    @internal
    def routes(self, f: Polynomial, g: Polynomial) -> list[Route]:
        product = partial(bilinear, product=self.characters.product)
        return [single("Klimyk", lambda: self.run_kernel(product, *map(self.converted, (f, g))))]


def lusztig_q_analogue(
    cartan_type: Input, lam: Input, mu: Input = None, t: Input = None
) -> Scalar | dict[Index, Scalar]:
    r"""
    Return `K_{\lambda\mu}(q)`, where `\chi_\lambda = \sum_\mu K_{\lambda\mu}(t) P_\mu(0, t)`.

    This is Lusztig's `q`-analogue of a weight multiplicity, and in type A the Kostka-Foulkes
    polynomial. Both weights are dominant. Without ``mu``, the result is a dictionary of all that
    are not zero, keyed by tuples. An affine type stands for its finite one. ``t`` is the variable,
    or a value for it; by default the generator of ``ZZ["q"]``.

    EXAMPLES::

        sage: from sage_alcove import lusztig_q_analogue
        sage: lusztig_q_analogue("GL4", Partition([3, 1]), Partition([1, 1, 1, 1]))
        q^5 + q^4 + q^3
        sage: lusztig_q_analogue("G2", (0, 1))
        {(0, 0): q^5 + q, (0, 1): 1, (1, 0): q^2}

    The formula above::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("G2", q=0)
        sage: K = lusztig_q_analogue("G2", (1, 1), t=M.t())
        sage: M.chi()[1,1] == sum(K[mu] * M.P()[mu] for mu in K)
        True

    At the weight 0 of the adjoint representation stand the exponents::

        sage: lusztig_q_analogue("E8", (0,0,0,0,0,0,0,1), (0,) * 8)
        q^29 + q^23 + q^19 + q^17 + q^13 + q^11 + q^7 + q
    """
    lattice = lattice_of(cartan_type)
    if not lattice.kind.is_reduced:
        raise ValueError(f"type {lattice.kind} is not reduced; take {lattice.kind.classical}")
    weight, degree = lattice.split(lattice.read(lam, True))
    wanted = None if mu is None else lattice.read(mu, True)
    geometry, ring, found = lattice.geometry, PolynomialRing(ZZ, "q"), {}
    if wanted is None:
        check(q_analogues_size(geometry, weight), "this character")
        found = q_analogues(geometry, weight)
    elif geometry.is_below(lowest := lattice.split(wanted)[0], weight):
        check(interval_size(geometry, lowest, weight), "this character")
        found = {lowest: q_analogues(geometry, weight, lowest)[lowest]}
    values = {lattice.join(nu, degree): ring([*map(int, c.coeffs())]) for nu, c in found.items()}
    if t is None:
        return values if wanted is None else values.get(wanted, ring.zero())
    t = t if isinstance(t, Element) or is_numerical(t) else exact(t)
    if wanted is None:
        return {nu: value for nu, c in values.items() if (value := c(t))}
    return values.get(wanted, ring.zero())(t)
