"""Bases that rescale E or P: the paper's normalization, the dual basis and the integral form."""

from __future__ import annotations

from operator import mul

from sage.combinat.partition import Partition

from ...arithmetic.exponents import pack
from ...arithmetic.limit import check
from ...arithmetic.rational import Rational
from ...kernel import closed_forms
from ...roots.indices import Index, show_index
from ..basis import Basis
from ..element import Polynomial


class _Scaled(Basis):
    def _scale(self, index: Index) -> Rational:
        """Return the generic ratio of this basis element to the monic one."""
        raise NotImplementedError

    def _plain(self) -> Basis:
        return self.home.P() if self.symmetric else self.home.E()

    def _to_plain(self, f: Polynomial) -> Polynomial:
        element = self.values.element
        pairs = {index: (c, element(self._scale(index))) for index, c in f.dict().items()}
        return self._plain()._combined(mul, pairs)

    def _from_plain(self, f: Polynomial) -> Polynomial:
        element, plain = self.values.element, self._plain()._from_plain(f)
        return self._combined(
            mul, {i: (c, element(~self._scale(i))) for i, c in plain.dict().items()}
        )


class Intertwined(_Scaled):
    r"""
    The basis `\tau_{m_\mu}^\vee \cdot 1 = t_{v_\mu}^{1/2} E_\mu`.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1", v=QQ["v"].gen())
        sage: (M.tau()[1] * M.P()[3]).factored()
        tau[4] + v*(1 - q^3)/(1 - q^3*v^2)*tau[-2]
    """

    letter, _latex_letter = "tau", r"\tau_"

    def _scale(self, index: Index) -> Rational:
        datum = self.values.datum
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

    letter, _latex_letter, symmetric = "Q", "Q_", True

    def _scale(self, index: Index) -> Rational:
        return ~closed_forms.norm(self.values.datum, self.lattice.split(index)[0], True)


class IntegralForms(_Scaled):
    r"""
    The basis of the integral forms `J_\lambda`. For `SL_n` the last part of `\lambda` is 0.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A2")
        sage: M.P()(M.J()[Partition([2, 1])]).factored()
        (1 - t)^2*(1 - q*t^2)*P[1,1]
    """

    letter, _latex_letter, symmetric = "J", "J_", True

    def _scale(self, index: Index) -> Rational:
        parts = self.lattice.parts(index)
        if min(parts) < 0:
            raise ValueError(f"J[{show_index(index)}] needs a partition; use P for negative parts")
        check(sum(parts) ** 4, "this integral form")
        ring, shape = self.values.datum.ring, Partition(parts)
        value = ring.one
        for cell in shape.cells():
            arm, leg = int(shape.arm_length(*cell)), int(shape.leg_length(*cell))
            value *= ring.binomial(pack([2 * arm, 2 * leg + 2]))
        return value
