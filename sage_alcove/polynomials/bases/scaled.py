"""Bases that rescale E or P: the paper's normalization, the dual basis and the integral form."""

from __future__ import annotations

from collections.abc import Collection
from operator import mul
from typing import TYPE_CHECKING

from sage.combinat.partition import Partition
from sage.rings.rational_field import QQ

from ...arithmetic.exponents import pack
from ...arithmetic.limits.size import check
from ...arithmetic.rational import Rational
from ...arithmetic.vectors import Vector
from ...coefficients.boundary import Coefficient, Held, mapped
from ...coefficients.poles import PoleError
from ...coefficients.towers import names_in
from ...internal import internal
from ...kernel.paper import closed_forms
from ...kernel.step_table import StepTable
from ...roots.indices import Index, show_index
from ...sage_types import Scalar
from .. import poles
from ..basis import Basis
from ..element import Polynomial
from ..specialization import Specialization, specialization
from .macdonald import Eigenbasis

if TYPE_CHECKING:
    from ..parents import MacdonaldPolynomials


class _Scaled(Eigenbasis):
    """A basis whose elements are those of `E` or `P`, times ``generic_scale``."""

    is_monic = False

    @internal
    def column(self, table: StepTable, index: Index) -> Vector:
        scale = table.domain.lift(self.generic_scale(index))
        return {nu: scale * c for nu, c in self.eigenbasis().column(table, index).items()}

    @internal
    def to_monomials(self, f: Polynomial) -> Polynomial:
        return Basis.to_monomials(self, f)

    def _scales_exist(self, indices: Collection[Index]) -> bool:
        try:
            for index in () if self.params.is_injective else indices:
                self.params.lifted(self.generic_scale(index))
        except PoleError:
            return False
        return True

    @internal
    def have_values(self, indices: Collection[Index]) -> bool:
        return self._scales_exist(indices) and self.eigenbasis().have_values(indices)

    def _rescaled(self, f: Polynomial, target: Basis, exponent: int) -> Polynomial:
        scalars, terms = self.scalars, Held()
        for index, c in f.held_terms().items():
            scale = self.params.lifted(self.generic_scale(index) ** exponent)
            if scale and (product := scalars.combined(mul, c, scalars.hold(scale))):
                terms[index] = product
        return f.of(target, terms)

    @internal
    def intermediate_for(self, target: Basis, f: Polynomial) -> Polynomial:
        return poles.true_expansion(
            self._rescaled(f, self.eigenbasis(), 1), f.held_terms(), poles.product_of(f)
        )

    @internal
    def convert_without_monomials(self, f: Polynomial) -> Polynomial:
        plain = self.eigenbasis().converted(f)
        result, support = self._rescaled(plain, self, -1), plain.held_terms()
        if len(support) > 1 and not self.eigenbasis().have_values(support):
            return poles.checked(result, poles.product_of(plain))
        return poles.true_expansion(result, support, poles.product_of(plain))


class Intertwined(_Scaled):
    r"""
    The basis `\tau_{m_\mu}^\vee \cdot 1 = t_{v_\mu}^{1/2} E_\mu`.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1", v=QQ["v"].gen())
        sage: (M.tau()[1] * M.P()[3]).factored()
        tau[4] + v*(1 - q^3)/(1 - q^3*v^2)*tau[-2]
    """

    letter, latex_letter, symmetric = "tau", r"\tau_", False

    def __init__(self, ring: MacdonaldPolynomials) -> None:
        if not ring.params.powers.has_square_roots():
            raise ValueError("this basis needs a square root of t; give v= in place of t=")
        _Scaled.__init__(self, ring)

    @internal
    def generic_scale(self, index: Index) -> Rational:
        datum = self.params.datum
        _, word = datum.geometry.sort(self.lattice.split(index)[0], -1)
        return datum.ring.monomial(sum(datum.nodes[i].k for i in word))


class DualBasis(_Scaled):
    r"""
    The basis `Q_\lambda = P_\lambda / \langle P_\lambda, P_\lambda\rangle`.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1")
        sage: M.P()(M.Q()[1]).factored()
        (1 - q*t)/((1 - q)*(1 + t))*P[1]
    """

    letter, latex_letter, symmetric = "Q", "Q_", True

    @internal
    def generic_scale(self, index: Index) -> Rational:
        return ~closed_forms.norm(self.params.datum, self.lattice.split(index)[0], True)


class IntegralForms(_Scaled):
    r"""
    The basis of the integral forms `J_\lambda`. For `SL_n` the last part of `\lambda` is 0.

    With ``jack=k`` they are Jack's `J` for `\alpha = 1/k`, which are the limits of
    `J_\lambda/(1 - t)^{|\lambda|}`.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A2")
        sage: M.P()(M.J()[Partition([2, 1])]).factored()
        (1 - t)^2*(1 - q*t^2)*P[1,1]
    """

    letter, latex_letter, symmetric = "J", "J_", True

    def __init__(self, ring: MacdonaldPolynomials) -> None:
        if (kind := ring.lattice.kind).classical.type() != "A":
            raise ValueError(f"the integral form J exists in type A only, not {kind}")
        _Scaled.__init__(self, ring)

    @internal
    def generic_scale(self, index: Index) -> Rational:
        parts = self.lattice.parts(index)
        if min(parts) < 0:
            raise ValueError(f"J[{show_index(index)}] needs a partition; use P for negative parts")
        check(sum(parts) ** 4, "this integral form")
        ring, shape = self.params.datum.ring, Partition(parts)
        value = ring.one
        for cell in shape.cells():
            arm, leg = int(shape.arm_length(*cell)), int(shape.leg_length(*cell))
            value *= ring.binomial(pack([2 * arm, 2 * leg + 2]))
        return value / ring.binomial(pack([0, 2])) ** sum(parts) if self.params.jack else value

    def _size(self, index: Index) -> int:
        return sum(self.lattice.parts(index))

    @internal
    def have_values(self, indices: Collection[Index]) -> bool:
        return self._scales_exist(indices)  # the other coefficients are polynomials too

    @internal
    def highest_to_try(self, index: Index) -> Index:
        """Return the single row of the same size."""
        return self.lattice.read(Partition([self._size(index)]))

    @internal
    def specialized(self, f: Polynomial, change: Specialization) -> Polynomial:
        if self.params.jack or not change.target.jack:
            return Basis.specialized(self, f, change)
        f, terms = self._towards_jack(f)
        return self.with_images(f, terms, change)

    def _towards_jack(self, f: Polynomial) -> tuple[Polynomial, Held]:
        """
        Return what has the limit that ``f`` stands for, and its coefficients in the rescaled `J`.

        Each degree is divided by the power of `1 - t` that its largest `J` needs, unless that makes
        a pole. With constant coefficients, each `J` gets its own power.
        """
        image = specialization(self.params, {"jack": QQ["k"].gen()}).image

        def limit(c: Scalar) -> Coefficient:
            return image(self.scalars.read(c))

        unit, terms, scaled = 1 - self.polynomial_ring.t(), f.dict(), dict[Index, Scalar]()
        for (degree, _), piece in self.pieces(f).items():
            sizes = {(i := self.lattice.join(mu, degree)): self._size(i) for mu in piece}
            part = {i: terms[i] for i in sizes}
            if any(map(names_in, part.values())):
                try:
                    part = {
                        i: terms[i] / unit ** (max(sizes.values()) - n) for i, n in sizes.items()
                    }
                    for c in part.values():
                        limit(c)
                except PoleError:
                    part = {i: terms[i] * unit**n for i, n in sizes.items()}
                    if not any(map(limit, part.values())):
                        raise ValueError(
                            "these J need different powers of 1 - t to have a Jack limit; "
                            "specialize the summands one by one, or compute in a parent with jack="
                        ) from None
            scaled |= part
        divided = {index: c / unit ** self._size(index) for index, c in scaled.items()}
        return self.from_scalars(divided), mapped(scaled, self.scalars.read)
