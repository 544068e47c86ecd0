"""The formulas of Sections 3 and 4, each as a set of terms with one term for each walk."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import prod

from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.rational import Rational
from ..arithmetic.vectors import Vector, dot, times
from ..coefficients.scalars import read_flag
from ..internal import HidesInternals, internal
from ..kernel.geometry import Weight
from ..kernel.linear import bilinear
from ..kernel.step_table import StepTable
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..polynomials.parents import MacdonaldPolynomials
from ..roots.affine_types import KOORNWINDER
from ..roots.alcove import Alcove
from ..roots.alcoves import Alcoves
from ..roots.indices import Index, has_symbols, show_index
from ..roots.runner import Operation
from ..sage_types import Input
from . import hall_littlewood, type_a
from .expansion import Expansion
from .family import Family
from .paths import Rules
from .rules import PolynomialRule, opposite, varpi_of_end, weight_of_end
from .step_weights import StepWeights
from .symbolic import Second, SymbolicSecond
from .term import Factors
from .walk import AlcoveWalk

_GREY = Rules("g", dominant=True)
_COLOURED = Rules("bg", dominant=True)


class WalkFormulas(HidesInternals, UniqueRepresentation, SageObject):
    """
    The paper's formulas for one ring of polynomials; ``M.walks()`` returns this.

    Each method returns an :class:`~sage_alcove.walks.expansion.Expansion`, and takes:

    - ``word`` -- the nodes of a reduced word for the type of the walks, in the order of the steps
    - ``normalization`` -- ``"monic"``, or ``"tau"`` for the paper's own `E`, which needs ``v=``

    In ``XE``, ``EP``, ``PP`` and ``pieri``, the index ``lam`` may contain symbols, as in
    :doc:`the manual on symbolic weights </symbolic>`. ``term.walk()`` and the pictures then show
    the walks for one value of them.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A2")
        sage: W = M.walks(); W
        Alcove walk formulas for the Macdonald polynomials of type ['A', 2]
        sage: terms = W.EP((1,-1), (0,1))
        sage: terms.cardinality(), terms.sum() == M.E()[1,-1] * M.P()[0,1]
        (8, True)

    REFERENCES: [Yip2012]_, Sections 3 and 4; [RY2011]_; [OS2018]_
    """

    def __init__(self, ring: MacdonaldPolynomials) -> None:
        self._ring, self._lattice = ring, ring.lattice
        self._geometry = ring.lattice.geometry
        self._alcoves = Alcoves(ring.lattice)
        self._weights = StepWeights(ring.params.datum)

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self._ring, "walks")

    def _repr_(self) -> str:
        return f"Alcove walk formulas for the {self._ring}"

    def _leading(self, mu: Index, power: int = 1) -> Rational:
        """Return a power of the coefficient of X^mu in the paper's E_mu."""
        return self._weights.root(self._alcoves.m(mu).weight_and_word()[1], power)

    def _normalization(
        self, name: str, *factors: Index
    ) -> tuple[Basis, Callable[[Index], Rational]]:
        """Return the basis E or tau, and the rescaling for a product with these factors E."""
        one = self._weights.one
        if name == "tau":
            return self._ring.tau(), lambda nu: one
        if name != "monic":
            raise ValueError(f'the normalization is "monic" or "tau", not {name!r}')
        inputs = prod((self._leading(mu, -1) for mu in factors), start=one)
        return self._ring.E(), lambda nu: inputs * self._leading(nu)

    def _ram_yip(self, p: AlcoveWalk) -> Factors:
        weights = self._weights
        return Factors(1, weights.to_monomials(p), weights.root(p.end().weight_and_word()[1]))

    def _b(self, weights: StepWeights, h: AlcoveWalk) -> Rational:
        start = h.start()
        between = start.separating_coroots(self._alcoves.x(start.translation_index()))
        return prod(map(weights.b, between), start=weights.one)

    def _e(self, weights: StepWeights, end: Alcove) -> Rational:
        lowest = self._alcoves.x(end.translation_index()).crossed(
            self._geometry.longest_word(self._geometry.finite_nodes)
        )
        # The walls through the origin carry their negative coroots here.
        between = (a if a[-1] else times(-1, a) for a in lowest.separating_coroots(end))
        return prod(map(weights.e, between), start=weights.one)

    def _product_family(self, mu: Index, lam: Index, word: Input) -> Family:
        starts = [~self._alcoves.m(nu) for nu in self._lattice.orbit(lam)]
        return Family(~self._alcoves.m(mu), word, starts, _COLOURED)

    def _second(self, basis: Basis, lam: Input, first: Polynomial) -> Second:
        if has_symbols(lam):
            return SymbolicSecond(basis, lam, first)
        return Second(basis, lam, self._weights)

    def _symmetric_label(self, end: Alcove) -> Index:
        return opposite(self._lattice, end.translation_index())

    @internal
    def as_operation(self, formula: str) -> Operation:
        """Return the product that a method such as ``"PP"`` sums, as a function of the kernel."""
        lattice, nodes = self._lattice, self._geometry.finite_nodes

        def pair(table: StepTable, *weights: Weight) -> Vector:
            terms = getattr(self, formula)(*(lattice.join(x, dot(x, nodes)) for x in weights))
            found = terms.generic_sum().items()
            return {lattice.split(nu)[0]: table.domain.lift(c) for nu, c in found if c}

        return partial(bilinear, product=pair)

    def E(self, mu: Input, word: Input = None, normalization: str = "monic") -> Expansion:
        r"""
        Return `E_\mu` in monomials, by the walks of type `m_\mu` from 1 (Theorem 3.3b).

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: terms = MacdonaldPolynomials("A2").walks().E((1,-2))
            sage: terms.cardinality()
            8
            sage: terms.restrict((0,0)).sum().factored()
            (1 - t)*(1 + q - q*t - q^2*t^2)/((1 - q*t)*(1 - q^2*t^2))*X[0,0]
        """
        mu = self._lattice.read(mu)
        _, scale = self._normalization(normalization, mu)
        constant = scale((0,) * len(mu))
        title = f"E[{show_index(mu)}] (Theorem 3.3b)"
        rule = PolynomialRule(
            title, self._ring.X(), self._ram_yip, weight_of_end, lambda nu: constant
        )
        family = Family(self._alcoves.m(mu), word, [self._alcoves.one()], Rules())
        return Expansion(rule, [(family,)], (self, "E", mu, word, normalization))

    def P(self, lam: Input, word: Input = None, normalization: str = "monic") -> Expansion:
        r"""
        Return `P_\lambda` in monomials, by the walks of type `m_\lambda` from each `w \in W_0`.

        This is Theorem 3.3(a), summed over the terms `T_w` of the symmetrizer.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: terms = MacdonaldPolynomials("A1").walks().P(2)
            sage: terms.cardinality(), terms.sum().factored()
            (4, X[-2] + X[2] + (1 - t)*(1 + q)/(1 - q*t)*X[0])

        REFERENCES: [RY2011]_
        """
        lam, geometry, weights = self._lattice.read(lam, True), self._geometry, self._weights
        self._normalization(normalization)
        scalar = weights.root(geometry.longest_word(geometry.finite_nodes), -1)
        scalar /= weights.stabilizer_sum(self._lattice.split(lam)[0])

        def factors(p: AlcoveWalk) -> Factors:
            own = self._ram_yip(p)
            assert own.scalar is not None
            return own._replace(
                scalar=own.scalar * scalar * weights.root(p.start().weight_and_word()[1])
            )

        check(geometry.order(geometry.finite_nodes) * TERM * 100, "a sum over the whole Weyl group")
        words = (geometry.sort(mu)[1] for mu in geometry.orbit((1,) * geometry.rank))
        family = Family(
            self._alcoves.m(lam), word, [*map(self._alcoves.one().crossed, words)], Rules()
        )
        rule = PolynomialRule(
            f"P[{show_index(lam)}] (Ram and Yip)", self._ring.X(), factors, weight_of_end
        )
        return Expansion(rule, [(family,)], (self, "P", lam, word))

    def X(self, mu: Input, word: Input = None, normalization: str = "monic") -> Expansion:
        r"""
        Return `X^\mu` in the `E`, by the dominant walks of type `m_\mu^{-1}` from 1 (Corollary
        3.5).

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().X(-2).sum().factored()
            E[-2] - (1 - t)/(1 - q^2*t)*E[2] - (1 - t)/(1 - q*t)*E[0]
        """
        mu = self._lattice.read(mu)
        basis, scale = self._normalization(normalization)

        def factors(h: AlcoveWalk) -> Factors:
            return Factors(*self._weights.to_intertwiners(h), self._leading(mu, -1))

        title = f"X[{show_index(mu)}] (Corollary 3.5)"
        family = Family(~self._alcoves.m(mu), word, [self._alcoves.one()], _GREY)
        rule = PolynomialRule(title, basis, factors, varpi_of_end, scale)
        return Expansion(rule, [(family,)], (self, "X", mu, word, normalization))

    def XE(
        self, mu: Input, lam: Input, word: Input = None, normalization: str = "monic"
    ) -> Expansion:
        r"""
        Return `X^\mu E_\lambda`, by the dominant walks of type `x^{-\mu}` (Corollary 4.1).

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().XE(1, 2).sum().factored()
            E[3] - q^2*(1 - t)/(1 - q^2*t)*E[-1]
        """
        mu = self._lattice.read(mu)
        second = self._second(self._normalization(normalization)[0], lam, self._ring.X()[mu])
        basis, scale = self._normalization(normalization, second.index)

        def factors(h: AlcoveWalk) -> Factors:
            return Factors(*second.weights.to_intertwiners(h))

        title = f"X[{show_index(mu)}]*E[{second.text}] (Corollary 4.1)"
        family = Family(~self._alcoves.x(mu), word, [~self._alcoves.m(second.index)], _GREY)
        recipe = self, "XE", mu, second.given, word, normalization
        return second.expansion(title, basis, factors, varpi_of_end, scale, family, recipe)

    def EP(
        self, mu: Input, lam: Input, word: Input = None, normalization: str = "monic"
    ) -> Expansion:
        r"""
        Return `E_\mu P_\lambda`, by dominant walks with black and grey folds (Theorem 4.2).

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: terms = MacdonaldPolynomials("A1").walks().EP(3, 5)
            sage: terms.cardinality(), len(terms.sum())
            (18, 6)
        """
        mu = self._lattice.read(mu)
        basis, scale = self._normalization(normalization, mu)
        second = self._second(self._ring.P(), lam, basis[mu])

        def factors(h: AlcoveWalk) -> Factors:
            return Factors(*second.weights.to_intertwiners(h), b=self._b(second.weights, h))

        title = f"E[{show_index(mu)}]*P[{second.text}] (Theorem 4.2)"
        family = self._product_family(mu, second.index, word)
        recipe = self, "EP", mu, second.given, word, normalization
        return second.expansion(title, basis, factors, varpi_of_end, scale, family, recipe)

    def PP(
        self, mu: Input, lam: Input, word: Input = None, normalization: str = "monic"
    ) -> Expansion:
        r"""
        Return `P_\mu P_\lambda`, by the same walks as :meth:`EP` (Theorem 4.4).

        The paper's `P` is monic, so both normalizations agree.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().PP(1, 4).sum().factored()
            P[5] + (1 - q^4)*(1 - q^3*t^2)/((1 - q^3*t)*(1 - q^4*t))*P[3]
        """
        mu, P = self._lattice.read(mu, True), self._ring.P()
        second = self._second(P, lam, P[mu])
        self._normalization(normalization)
        weights = second.weights
        scalar = ~weights.stabilizer_sum(self._lattice.split(mu)[0])

        def factors(h: AlcoveWalk) -> Factors:
            ends = self._b(weights, h), self._e(weights, h.end())
            return Factors(*weights.to_intertwiners(h), scalar, *ends)

        title = f"P[{show_index(mu)}]*P[{second.text}] (Theorem 4.4)"
        family = self._product_family(mu, second.index, word)
        recipe = self, "PP", mu, second.given, word
        return second.expansion(title, P, factors, self._symmetric_label, None, family, recipe)

    def EE(
        self, mu: Input, lam: Input, word: Input = None, normalization: str = "monic"
    ) -> Expansion:
        r"""
        Return `E_\mu E_\lambda`, by pairs of walks `(p, h)` (Remark 4.5). ``word`` is that of `p`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1")
            sage: terms = M.walks().EE(-2, 1)
            sage: terms.cardinality(), terms.sum() == M.E()[-2] * M.E()[1]
            (7, True)
        """
        mu, lam = self._lattice.read(mu), self._lattice.read(lam)
        basis, scale = self._normalization(normalization, mu, lam)
        alcoves = self._alcoves

        def factors(p: AlcoveWalk, h: AlcoveWalk) -> Factors:
            first, (sign, steps) = self._ram_yip(p), self._weights.to_intertwiners(h)
            return Factors(sign, first.steps + steps, first.scalar)

        def block(nu: Index) -> tuple[Family, Family]:
            second = Family(~alcoves.x(nu), None, [~alcoves.m(lam)], _GREY)
            return family.ending(lambda end: end.translation_index() == nu), second

        family = Family(alcoves.m(mu), word, [alcoves.one()], Rules())
        weights = dict.fromkeys(
            family.end(frame).translation_index() for frame in family.paths.ends()
        )
        title = f"E[{show_index(mu)}]*E[{show_index(lam)}] (Remark 4.5)"
        rule = PolynomialRule(title, basis, factors, varpi_of_end, scale)
        return Expansion(rule, map(block, weights), (self, "EE", mu, lam, word, normalization))

    def _minuscule(self, j: int) -> Index:
        choices = [i for i in self._geometry.minuscule if i in self._lattice.sheets]
        if j not in choices:
            raise ValueError(
                f"omega_{j} is not a minuscule weight of this lattice; j is in {choices}"
            )
        return self._lattice.join(self._geometry.fundamental(j), int(j))

    def pieri(
        self,
        j: int,
        lam: Input,
        basis: str = "P",
        compressed: bool = False,
        normalization: str = "monic",
    ) -> Expansion:
        r"""
        Return `P_{\omega_j} P_\lambda`, or `E_{\omega_j} P_\lambda`, for a minuscule `\omega_j`.

        These are the formulas of Section 4.2, whose walks only change sheets. ``basis`` is ``"P"``
        or ``"E"``. With ``compressed``, there is one walk for each `P_\nu` (Corollary 4.8).

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: W = MacdonaldPolynomials("A2").walks()
            sage: W.pieri(1, (1,1)).cardinality(), W.pieri(1, (1,1), compressed=True).cardinality()
            (6, 3)
            sage: W.pieri(1, (1,0), basis="E").sum().factored()
            E[2,0] + (1 - q)/(1 - q*t)*E[1,-1] + t*(1 - q)/(1 - q*t^2)*E[0,1]
        """
        omega, compressed = self._minuscule(j), read_flag(compressed, "compressed")
        if basis not in ("P", "E") or (compressed and basis == "E"):
            raise ValueError('the basis is "P" or "E", and only the formula for "P" is compressed')
        if not compressed:
            return (self.PP if basis == "P" else self.EP)(omega, lam, None, normalization)
        P = self._ring.P()
        second = self._second(P, lam, P[omega])
        self._normalization(normalization)
        fixed = tuple(i for i in self._geometry.finite_nodes if i != j)

        def is_shortest(end: Alcove) -> bool:
            return all(sum(end.frame[i][:-1]) > 0 for i in fixed)

        def factors(h: AlcoveWalk) -> Factors:
            turned = h.end().crossed(self._geometry.longest_word(fixed))
            return Factors(1, [], b=self._b(second.weights, h), e=self._e(second.weights, turned))

        title = f"P[{show_index(omega)}]*P[{second.text}] (Corollary 4.8)"
        family = self._product_family(omega, second.index, None).ending(is_shortest)
        recipe = self, "pieri", int(j), second.given, "P", True
        return second.expansion(title, P, factors, self._symmetric_label, None, family, recipe)

    def hall_littlewood(
        self, mu: Input, lam: Input, word: Input = None, rule: str = "minimal"
    ) -> Expansion:
        r"""
        Return `P_\mu P_\lambda` at `q = 0`, by positively folded dominant walks.

        With ``rule="minimal"`` the walks have type `m_\mu` (Corollary 4.14). With
        ``"translation"`` they have type `x^\mu`: that is Theorem 4.13, corrected as the manual
        says. A term then has two walks, of which the first has no steps and stands in
        `x^\lambda v`. The sum lies in the ring with `q = 0`.

        EXAMPLES:

        This is Example 4.15::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: W = MacdonaldPolynomials("A2").walks()
            sage: terms = W.hall_littlewood((1,1), (1,1))
            sage: terms.cardinality()
            7
            sage: terms.sum()
            P[2,2] + (t + 1)*P[3,0] + (t + 1)*P[0,3] - (t^2 - t - 2)*P[1,1] + (t^3 + 2*t^2 + 2*t +
            1)*P[0,0]
            sage: others = W.hall_littlewood((1,1), (1,1), rule="translation")
            sage: others.cardinality(), others.sum() == terms.sum()
            (9, True)
        """
        mu, lam = self._lattice.read(mu, True), self._lattice.read(lam, True)
        if rule not in ("minimal", "translation"):
            raise ValueError(f'the rule is "minimal" or "translation", not {rule!r}')
        source = "Corollary 4.14" if rule == "minimal" else "Theorem 4.13, corrected"
        if self._lattice.kind.family == KOORNWINDER or self._ring.params.jack:
            raise ValueError(f"{source} does not cover the {self._ring}; use PP")
        walks = hall_littlewood.minimal if rule == "minimal" else hall_littlewood.translation
        blocks, factors = walks(self._alcoves, self._weights, mu, lam, word)
        title = f"P[{show_index(mu)}]*P[{show_index(lam)}] at q = 0 ({source})"
        summed = PolynomialRule(title, self._ring.at_q_zero().P(), factors, weight_of_end)
        recipe = (self, "hall_littlewood", mu, lam, word, *[rule] * (rule != "minimal"))
        return Expansion(summed, blocks, recipe)

    def pieri_on_partitions(self, j: int, lam: Input) -> Polynomial:
        r"""
        Return `P_{\omega_j} P_\lambda` in type A by Macdonald's rule on arms and legs (Theorem
        4.10).

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: W = MacdonaldPolynomials("A2", lattice="GL").walks()
            sage: W.pieri_on_partitions(1, Partition([1])).factored()
            P[2,0,0] + (1 - q)*(1 + t)/(1 - q*t)*P[1,1,0]
        """
        self._minuscule(j)
        terms = type_a.pieri_on_partitions(self._lattice, self._ring.params, int(j), lam)
        return self._ring.P().sum_of_terms(terms)

    def pieri_bijection(self, j: int, lam: Input) -> type_a.Bijection:
        r"""
        Return the bijection of Lemma 4.11, for a partition `\lambda` with distinct parts.

        It maps each `\kappa` to the walk `h_\kappa` and a dictionary from the cells of
        `C_{\kappa - \lambda} - R_{\kappa - \lambda}`, counted from 0, to
        `\mathcal{L}(\mathtt{i}(h_\kappa))`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: W = MacdonaldPolynomials("A2", lattice="GL").walks()
            sage: W.pieri_bijection(1, Partition([2, 1]))[Partition([2, 1, 1])]
            (Walk '' of type (pi1) from x[2,1,0]*s2*s1,
             {(0, 0): alphacheck[1] + alphacheck[2], (1, 0): alphacheck[2]})
        """
        self._minuscule(j)
        return type_a.pieri_bijection(self._lattice, int(j), lam)
