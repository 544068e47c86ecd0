"""The bases `E` and `P`, with the functions of the kernel that convert and multiply them."""

from __future__ import annotations

from functools import partial

from ...arithmetic.vectors import Vector, plus
from ...coefficients.poles import PoleError
from ...internal import internal
from ...kernel.geometry import Weight
from ...kernel.methods import changes, choice
from ...kernel.paper import closed_forms, monomials, operations
from ...kernel.paper.hecke import OnSpectra
from ...kernel.paper.packed import Packed
from ...kernel.step_table import StepTable
from ...roots.alcoves import read_direction
from ...roots.indices import Index, has_symbols
from ...sage_types import Input, Scalar
from .. import evaluation, poles
from ..basis import Basis
from ..branching import branching_coefficient
from ..element import Polynomial
from ..fusion import fusion_coefficient
from ..products import Route, by_kernel, by_walks
from .characters import WeylCharacters
from .graded import NearEigenbasis


class Eigenbasis(NearEigenbasis):
    """The basis `E` or `P`, or one that rescales it by ``generic_scale``."""

    precedence = 0

    @internal
    def principal_specialization(self, f: Polynomial) -> Scalar:
        # In type BC the product mixes t with its square root, which the kernel's values cannot.
        if self.lattice.kind.family in ("BC", "BC*"):
            return Basis.principal_specialization(self, f)
        return self.params.combination(
            (c, self.generic_scale(index) * evaluation.principal_value(self, index))
            for index, c in f.held_terms().items()
        )

    @internal
    def constant(self, mu: Index, other: Basis, lam: Index, nu: Index) -> Scalar:
        if not isinstance(other, Eigenbasis):
            return Basis.constant(self, mu, other, lam, nu)
        lattice, params, basis = self.lattice, self.params, self.eigenbasis()
        weight, degree = lattice.split(nu)
        if degree != lattice.split(plus(mu, lam))[1]:
            return params.base.zero()
        chooser = (choice.e_times_e, choice.e_times_p, choice.p_times_p)[
            self.symmetric + other.symmetric
        ]

        def one_term(table: StepTable, left: Vector, right: Vector) -> Vector:
            if (c := chooser(table, left, right, weight).get(weight)) is None:
                return {}
            if self.is_monic and other.is_monic:
                return {weight: c}
            scale = self.generic_scale(mu) * other.generic_scale(lam) / self.generic_scale(nu)
            return {weight: c * table.domain.lift(scale)}

        # E times E drops the monomials that vanish, which a later pole could bring back.
        direct = other.symmetric or basis.is_regular_up_to(plus(*map(lattice.dominant, (mu, lam))))
        compute = params.runner.compute if direct else params.runner.compute_generically
        try:
            terms = basis.kernel_values(compute, one_term, self[mu], other[lam])
        except PoleError as error:
            if error.is_indeterminate and self.symmetric:
                error.args = (f"{error}; P.fusion_coefficient takes the path of a level",)
            raise
        return basis.from_values(terms)[nu]

    def norm(self, mu: Input) -> Scalar:
        """
        Return the scalar product of a basis element with itself, by the product formula.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1")
            sage: M.P().norm(1).factor()
            (t + 1) * (q - 1) * (q*t - 1)^-1
            sage: M.E().norm(-1).factor()
            (q - 1) * (q*t - 1)^-2 * (q*t^2 - 1)

        REFERENCES: [Mac2003]_, Chapter 5
        """
        index = self.read_index(mu)
        norm = closed_forms.norm(self.params.datum, self.lattice.split(index)[0], self.symmetric)
        # Cherednik's scalar product inverts the monomial by which tau differs from E.
        return self.params.element(norm * self.generic_scale(index) ** (2 * self.symmetric))

    def eigenvalue(self, mu: Input, coweight: Input, normalized: bool = False) -> Scalar:
        r"""
        Return the eigenvalue of `Y^\lambda` on `E_\mu`, or that of its orbit sum on `P_\mu`.

        The coweight `\lambda` is given on the fundamental coweights. If the answer holds a root of
        `q` or `t` that the field lacks, that is an error. With ``jack=k`` it is the eigenvalue of
        the differential operator ``f.cherednik``, and `P` has none. ``normalized`` is as for that
        operator.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1")
            sage: M.E().eigenvalue(3, 2), M.E().eigenvalue(-3, 2), M.P().eigenvalue(3, 2)
            (1/(q^3*t), q^3*t, (q^6*t^2 + 1)/(q^3*t))
            sage: MacdonaldPolynomials("A1", jack=QQ["k"].gen()).E().eigenvalue(3, 2)
            -k - 3
            sage: MacdonaldPolynomials("GL2").P().eigenvalue((3,1), (0,-1), normalized=True)
            (q^3*t + q)/t
        """
        if has_symbols(mu):
            from ...symbolic.steps import symbolic_eigenvalue

            return symbolic_eigenvalue(self, mu, coweight, normalized)
        return evaluation.eigenvalue(self, self.read_index(mu), coweight, normalized)


class Nonsymmetric(Eigenbasis):
    r"""
    The basis of the monic nonsymmetric Macdonald polynomials `E_\mu`.

    Any product with a factor in this basis is expanded in it.

    ALGORITHM: `E_\mu` is expanded in monomials by applying one intertwiner for each letter of
    `m_\mu` to the constant 1. That is the sum of Theorem 3.3(b), with the walks merged.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1")
        sage: X, E, P = M.X(), M.E(), M.P()
        sage: (E[1] * P[2]).factored()
        E[3] + (1 - q^2)/(1 - q^2*t)*E[-1]
        sage: (X[-1] * E[1]).factored()
        E[0]

    REFERENCES: [RY2011]_, [Yip2012]_
    """

    letter, latex_letter, symmetric = "E", "E_", False
    hecke_module = OnSpectra

    @internal
    def expand(self, table: StepTable, f: Vector) -> Vector:
        return operations.e_to_x(table, f)

    @internal
    def packed(self, weight: Weight) -> Packed | None:
        return (
            f
            if isinstance(f := monomials.nonsymmetric(self.params.table, weight), Packed)
            else None
        )

    @internal
    def convert_without_monomials(self, f: Polynomial) -> Polynomial | None:
        is_p = f.parent() is self.polynomial_ring.P()
        return self.expanded_product(operations.p_to_e, f) if is_p else None

    @internal
    def from_monomials(self, g: Polynomial) -> Polynomial:
        return self.expanded_product(changes.x_to_e, g)

    @internal
    def routes(self, f: Polynomial, g: Polynomial) -> list[Route]:
        ring = self.polynomial_ring
        f, g = (h.parent().working_basis().converted(h) for h in (f, g))
        f, g = (f, g) if f.parent() is self else (self.converted(g), f)
        formula, chooser = "EE", choice.e_times_e
        if g.parent() is ring.P():
            formula, chooser = "EP", choice.e_times_p
        elif g.parent() is not self:
            formula, chooser, f, g = "XE", choice.x_times_e, ring.X().converted(g), f
        return [by_kernel(self, chooser, f, g), by_walks(self, formula, f, g)]

    def permuted_basement(self, mu: Input, z: Input) -> Polynomial:
        r"""
        Return `T_z E_\mu` in monomials, scaled so that `X^{z\mu}` has coefficient 1.

        This is Theorem 3.3(a) for `z` in the finite Weyl group. Give `z` as an element of a Sage
        Weyl group, as a permutation, or as a list of nodes.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: E = MacdonaldPolynomials("A2", lattice="GL").E()
            sage: E.permuted_basement((0,1,0), [2]).factored()
            X[0,0,1] + t*(1 - t)/(1 - q*t^2)*X[1,0,0]
        """
        word = read_direction(self.lattice, z)
        return self.polynomial_ring.X().run_kernel(
            partial(operations.e_to_x, basement=word), self[mu]
        )


class Symmetric(Eigenbasis):
    r"""
    The basis of the monic symmetric Macdonald polynomials `P_\lambda`.

    ALGORITHM: Products and expansions in orbit sums use the cheapest of the
    :ref:`methods <methods>` that apply.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("G2")
        sage: P = M.P()
        sage: len(P[1,1] * P[1,1])
        14
        sage: P(M.X()(P[1,0])^2) == P[1,0]^2
        True

    REFERENCES: [Mac2003]_, [Yip2012]_
    """

    letter, latex_letter, symmetric = "P", "P_", True

    @internal
    def expand(self, table: StepTable, f: Vector) -> Vector:
        return changes.p_to_m(table, f)

    @internal
    def to_monomials(self, f: Polynomial) -> Polynomial:
        """The orbit sums of a large product come from those of its factors."""
        weights = ([self.lattice.split(mu)[0] for mu in g.held_terms()] for g in (f, *f.origin))
        if (
            f.origin
            and self.params.is_injective
            and changes.prefers_factors(self.params.table, *weights)
        ):
            return poles.product_of(*f.origin)()
        return Eigenbasis.to_monomials(self, f)

    @internal
    def convert_without_monomials(self, f: Polynomial) -> Polynomial | None:
        if not isinstance(chi := f.parent(), WeylCharacters):
            return None
        return self.expanded_product(partial(changes.characters_to_p, chi.characters), f)

    @internal
    def from_monomials(self, g: Polynomial) -> Polynomial:
        return self.expanded_product(changes.m_to_p, g)

    @internal
    def routes(self, f: Polynomial, g: Polynomial) -> list[Route]:
        f, g = map(self.converted, (f, g))
        return [by_kernel(self, choice.p_times_p, f, g), by_walks(self, "PP", f, g)]

    def weight_coefficient(self, lam: Input, mu: Input) -> Scalar:
        r"""
        Return the coefficient of `X^\mu` in `P_\lambda`.

        The weights may contain symbols if `\lambda - \mu` contains none; see :ref:`the manual on
        coefficients near the top <near-the-top>`.

        OUTPUT: an element of the base field, or a factored scalar with ``conditions()``. At special
        parameters it is the generic coefficient, evaluated.

        ALGORITHM: Near the top, the Harish-Chandra series; otherwise the whole expansion.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A2", factored=True).P(); a, b = var("a b")
            sage: P.weight_coefficient((2,0), (0,1))
            (1 - t)*(1 + q)/(1 - q*t)
            sage: P.weight_coefficient((a,b), (a-2, b+1))
            (1 - t)*(1 - q^a)/((1 - q)*(1 - q^(a-1)*t))
        """
        if has_symbols(lam) or has_symbols(mu):
            from ...symbolic.near_top import weight_coefficient

            return weight_coefficient(self, lam, mu)
        lattice, lam = self.lattice, self.read_index(lam)
        (top, degree), (weight, own) = map(lattice.split, (lam, lattice.dominant(lattice.read(mu))))
        if degree != own:
            return self.base_ring().zero()

        def one_term(table: StepTable, f: Vector) -> Vector:
            return choice.one_orbit_sum(table, top, weight)

        terms = self.kernel_values(self.params.runner.compute, one_term, self[lam])
        return self.polynomial_ring.m().from_values(terms)[lattice.join(weight, degree)]

    def branching_coefficient(self, lam: Input, nu: Input, nodes: Input) -> Scalar:
        r"""
        Return the coefficient in `P_\lambda` of the `P_\nu` of the Levi subgroup at ``nodes``.

        OUTPUT: an element of the base field. At special parameters it is the generic coefficient,
        evaluated, as for :meth:`structure_constant`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("GL3").P()
            sage: P.branching_coefficient((2,0,0), (1,0,1), [1]).factor()
            (t - 1) * (q + 1) * (q*t - 1)^-1
        """
        target = self.polynomial_ring.levi(nodes).P()
        lam = self.read_index(lam)
        return branching_coefficient(
            self, lam, target.invariant_nodes, target.read_place(nu, [lam])
        )

    def fusion_coefficient(self, mu: Input, lam: Input, nu: Input, level: Input) -> Scalar:
        r"""
        Return the coefficient of `P_\nu` in `P_\mu P_\lambda`, in the fusion ring of a level.

        The parameters must lie on the curve of that level, which in a simply laced type is
        `q^\ell t^h = 1` for the level `\ell` and the Coxeter number `h`. The generic structure
        constant is restricted to the component of the curve through the parameters, and is then
        evaluated. :ref:`The manual on fusion rules <fusion-rules>` gives the curves and alcoves of
        the other types.

        OUTPUT: an element of the base field, which is 0 if `\nu` lies outside the alcove of the
        level. A factor outside that alcove, or a point off the curve, is a ``ValueError``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: z = CyclotomicField(5).gen()
            sage: P = MacdonaldPolynomials("A2", q=z, t=z).P()
            sage: [P.fusion_coefficient((1,1), (1,1), nu, 2) for nu in [(0,0), (1,1), (2,2)]]
            [1, 1, 0]
            sage: t = QQ["t"].gen()
            sage: P = MacdonaldPolynomials("A1", q=-1/t, t=t).P()
            sage: P.fusion_coefficient(1, 1, 0, 2).factor()
            (1/2) * t^-1 * (t + 1)^2
        """
        mu, lam, nu = map(self.read_index, (mu, lam, nu))
        return fusion_coefficient(self.lattice, self.params, mu, lam, nu, level)
