"""The parameters and the named elements of the double affine Hecke algebra."""

from __future__ import annotations

from math import prod

from ..internal import indexable
from ..roots.alcove import Alcove
from ..roots.indices import is_sequence
from ..roots.weyl import is_group_element, read_nodes
from ..sage_types import Input, SageParent, Scalar
from .element import HeckeElement


class Generators:
    """
    The parameters and named elements of a :class:`~sage_alcove.DoubleAffineHeckeAlgebra`.

    EXAMPLES::

        sage: from sage_alcove import DoubleAffineHeckeAlgebra
        sage: H = DoubleAffineHeckeAlgebra("A1")
        sage: H.T(1) * H.X(1) * H.T(1)
        X[-1]
    """

    def q_root(self: SageParent) -> Scalar:
        """
        Return `q^{1/e}`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").q_root()
            q3
        """
        return self.read_scalar(self.setting.values[0])

    def q(self: SageParent) -> Scalar:
        """
        Return `q`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").q()
            q3^3
        """
        return self.q_root() ** self._group.root_order

    def v(self: SageParent, i: Input = None) -> Scalar:
        """
        Return `t_i^{1/2}`, so that `T_i` has the eigenvalues ``v(i)`` and ``-1/v(i)``.

        The argument is as for :meth:`t`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("B2")
            sage: [H.v(i) for i in range(3)]
            [vl, vl, vs]
        """
        if i is None or isinstance(i, str):
            return self.read_scalar(self.setting.values[self.setting.parameters.length_place(i)])
        (i,) = read_nodes([i], 0, self.setting.kind.rank)
        return self.setting.scalar(self.setting.datum.x_nodes[i].k)

    def t(self: SageParent, i: Input = None) -> Scalar:
        """
        Return the parameter `t_i` of a node, or that of the ``"short"`` or ``"long"`` roots.

        In an untwisted type, `t_0` is the parameter of the long roots. The argument may be left out
        unless the two lengths have different parameters.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("B2")
            sage: H.t(0), H.t("short")
            (vl^2, vs^2)
        """
        return self.v(i) ** 2

    def _unit(self: SageParent, element: HeckeElement, gap: Scalar) -> HeckeElement:
        """Note that the inverse of ``element`` is ``element - gap``."""
        return element.inverse_of(element - gap)

    def _base(self: SageParent, w: Alcove) -> HeckeElement:
        """Return T_u Y^lam for the element u y^lam of W."""
        return self.monomial(self._group(w))

    @indexable
    def T(self: SageParent, w: Input) -> HeckeElement:
        r"""
        Return `T_i` for a node `0 \le i \le n`, or `T_w`.

        Give `w` as an element of ``H.group().W()`` or of one of Sage's Weyl groups, or as a list of
        nodes whose `T_i` are multiplied.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A2")
            sage: H.T([1,2,1]) == H.T([2,1,2])
            True
            sage: H.T(0)
            T[1,2,1]*Y[-1,-1] + (v^2 - 1)/v

        With square brackets, what is printed can be typed back::

            sage: T, Y, v = H.T, H.Y, H.v()
            sage: T[1,2,1]*Y[-1,-1] + (v^2 - 1)/v == T[0]
            True
        """
        group = self._group.W()
        if not is_group_element(w) and not is_sequence(w):
            (w,) = read_nodes([w], 0, self.setting.kind.rank)
            generator, gap = self._base(group.simple_reflection(w)), self.v(w) - ~self.v(w)
            return self._unit(generator if w else generator + gap, gap)
        if not is_group_element(w):
            sheet, word = group.one(), read_nodes(w, 0, self.setting.kind.rank)
        else:
            sheet, word = group(w).sheet_and_word()
        product = self.one()
        for i in reversed(word):
            product = self.T(i) * product
        return self._base(sheet) * product

    def pi(self: SageParent, j: int) -> HeckeElement:
        r"""
        Return the element `\pi_j` of length zero, for a minuscule coweight `\omega_j^\vee`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").pi(1)
            T[1,2]*Y[0,-1]
        """
        return self._base(self._group.W().pi(j))

    @indexable
    def X(self: SageParent, weight: Input) -> HeckeElement:
        r"""
        Return `X^\mu` for a weight, or `X^z` for an element `z` of ``H.group().W_dual()``.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A2")
            sage: H.X[1,-1], H.X(H.group().W_dual().m((1,0)))
            (X[1,-1], X[1,0]*T[1,2])
        """
        if is_group_element(weight):
            return self.monomial(self._group.W_dual()(weight))
        return self.monomial(self._group.x(weight))

    @indexable
    def Y(self: SageParent, coweight: Input) -> HeckeElement:
        r"""
        Return `Y^\lambda` for a coweight, or `Y^w` for an element `w` of ``H.group().W()``.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: H.Y[2] == H.T(0) * H.T(1)
            True
            sage: H.Y(H.group().W().simple_reflection(1)) == ~H.T(1)
            True
        """
        if is_group_element(coweight):
            w = self._group.W()(coweight)
            return self.Y(w.translation_index()) * ~self.T(w.weight_and_word()[1][::-1])
        return self.monomial(self._group.y(coweight))

    def T_dual(self: SageParent, i: int) -> HeckeElement:
        r"""
        Return `T_i^\vee`: this is `T_i`, but `T_0^\vee = (X^\varphi T_{s_\varphi})^{-1}`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("B2").T_dual(0)
            X[1,0]*T[1,2,1] + (vs^2 - 1)/vs
        """
        (i,) = read_nodes([i], 0, self.setting.kind.rank)
        if i:
            return self.T(i)
        k = self.setting.scalar(self.setting.datum.nodes[0].k)
        return self._unit(self.X(self._group.W_dual().simple_reflection(0)) + k - ~k, k - ~k)

    def pi_dual(self: SageParent, j: int) -> HeckeElement:
        r"""
        Return `\pi_j^\vee = X^{\omega_j} T_{v_j^{-1}}`, for a minuscule weight `\omega_j`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").pi_dual(1)
            X[1,0]*T[1,2]
        """
        return self.X(self._group.W_dual().pi(j))

    def algebra_generators(self: SageParent) -> tuple[HeckeElement, ...]:
        r"""
        Return the `T_i`, the `\pi_j` and the `X^{\pm\mu}` for a basis of the lattice.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: len(DoubleAffineHeckeAlgebra("A2").algebra_generators())
            9
        """
        hecke = [self.T(w) for w in self._group.W().group_generators()]
        monomials = [self.X(mu) for mu in self.setting.weights.generators()]
        return (*hecke, *monomials, *(~x for x in monomials))

    def symmetrizer(self: SageParent) -> HeckeElement:
        r"""
        Return `\mathbf{1}_0 = \sum_w t_{w_0 w}^{-1/2} T_w`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").symmetrizer()
            T[1] + 1/v
        """
        zero, words = (0,) * self.setting.weights.size, self.setting.finite_words()
        top = prod(map(self.v, words[-1]))
        return self.from_terms(
            {(zero, word, zero): prod(map(self.v, word)) / top for word in words}
        )
