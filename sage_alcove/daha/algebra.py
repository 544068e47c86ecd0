"""The double affine Hecke algebra (Section 2.3) as a Sage algebra."""

from __future__ import annotations

from fractions import Fraction
from math import prod
from typing import Any

from sage.categories.algebras import Algebras
from sage.combinat.free_module import CombinatorialFreeModule
from sage.misc.cachefunc import cached_method
from sage.structure.element import parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..coefficients.json_form import freeze, thaw
from ..polynomials.basis import Basis
from ..polynomials.parents import ring_for
from ..roots.affine_types import KOORNWINDER, affine_type
from ..roots.alcoves import Alcove
from ..roots.lattices import show_index
from ..roots.weyl import read_nodes
from ..sage_types import Data
from . import action
from .element import HeckeElement
from .group import DoubleAffineWeylElement, DoubleAffineWeylGroup, group_for
from .localization import Localization
from .operators import Terms
from .setting import Setting, setting


def _is_element(x: Any) -> bool:
    """Return whether ``x`` is a group element, as opposed to a weight."""
    return hasattr(x, "to_translation_left") or (
        hasattr(x, "reduced_word") and not hasattr(x, "scalar")
    )


def _order(key: DoubleAffineWeylElement) -> tuple[Any, ...]:
    _, mu, word, lam = key._data
    return len(word), sum(map(abs, mu + lam)), mu, word, lam


class DoubleAffineHeckeAlgebra(CombinatorialFreeModule):
    r"""
    The double affine Hecke algebra, in the basis `X^\mu T_w Y^\lambda` for `w` in `W_0`.

    INPUT:

    - ``cartan_type`` -- as for :class:`~sage_alcove.MacdonaldPolynomials`, or ``["CC", n]`` for
      the algebra of the Koornwinder polynomials
    - ``q_root`` -- `q^{1/e}`, where `1/e` generates the pairings of the two lattices; by default a
      generator named ``q``, ``q2``, ``q3``, ... after `e`. ``q`` will do if it has such a root.
    - ``v`` -- `t^{1/2}`, or ``{"short": vs, "long": vl}``; by default a generator for each length
      of roots. ``t`` will do if it has a square root.
    - ``lattice``, ``colattice`` -- the lattices of `X` and of `Y`; by default all weights and all
      coweights. In twisted types `Y` is indexed by weights too.
    - ``k0``, ``kn``, ``u0``, ``un`` -- for ``["CC", n]`` only, the parameters of the end nodes:
      `a = k_n u_n`, `b = -k_n/u_n`, `c = q^{1/2} k_0 u_0` and `d = -q^{1/2} k_0/u_0`

    EXAMPLES::

        sage: from sage_alcove import DoubleAffineHeckeAlgebra
        sage: H = DoubleAffineHeckeAlgebra("C2"); H
        Double affine Hecke algebra of type ['C', 2]
        sage: H.base_ring().gens()
        (q2, vs, vl)
        sage: H.T(2) * H.X((0,1)) * H.T(2)
        X[2,-1]
        sage: M = H.polynomial_representation()
        sage: H.Y((0,1)) * M.E()[1,0]
        1/(q2*vs)*E[1,0]
    """

    Element = HeckeElement

    @staticmethod
    def __classcall_private__(
        cls: type,
        cartan_type: Any,
        q: Any = None,
        t: Any = None,
        *,
        v: Any = None,
        q_root: Any = None,
        lattice: Any = "weight",
        colattice: Any = None,
        **ends: Any,
    ) -> Any:
        group = group_for(cartan_type, lattice, colattice)
        return algebra_for(setting(group, q, t, v, q_root, **ends))

    def __init__(self, own: Setting) -> None:
        self._setting, self._group = own, own.group
        CombinatorialFreeModule.__init__(
            self,
            own.field,
            own.group,
            category=Algebras(own.field).WithBasis(),
            sorting_key=_order,
            sorting_reverse=True,
        )

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce(
            "Hecke algebra", self._group, *freeze(self.base_ring(), self._setting.values)
        )

    def _repr_(self) -> str:
        return f"Double affine Hecke algebra of type {self._setting.kind}{self._group._lattices()}"

    def _repr_term(self, key: DoubleAffineWeylElement) -> str:
        parts = zip("XTY", key._data[1:])
        return "*".join(f"{letter}[{show_index(entry)}]" for letter, entry in parts if any(entry))

    def _latex_term(self, key: DoubleAffineWeylElement) -> str:
        parts = zip(("X^{(%s)}", "T_{%s}", "Y^{(%s)}"), key._data[1:])
        return " ".join(pattern % show_index(entry) for pattern, entry in parts if any(entry))

    def _from_terms(self, terms: Terms) -> HeckeElement:
        return self._from_dict({self._group._make(Fraction(), *key): c for key, c in terms.items()})

    def monomial(self, key: Any) -> HeckeElement:
        r"""
        Return `q^k X^\mu T_w Y^\lambda` for the element `q^k x^\mu w y^\lambda` of :meth:`group`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: H.monomial(H.group().element(1, 2, [1], 3))
            q2^2*X[2]*T[1]*Y[3]
        """
        k, mu, word, lam = self._group(key)._data
        return self._from_terms({(mu, word, lam): self.q_root() ** int(k * self._group._order)})

    def term(self, key: Any, coeff: Any = 1) -> HeckeElement:
        """
        Return ``coeff`` times :meth:`monomial`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: H.term(H.group().x(2), 5)
            5*X[2]
        """
        return self.base_ring()(coeff) * self.monomial(key)

    def one_basis(self) -> DoubleAffineWeylElement:
        """
        Return the key of the unit.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").one_basis()
            1
        """
        return self._group.one()

    def product_on_basis(self, left: Any, right: Any) -> HeckeElement:
        """
        Return the product of two basis elements.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: s = H.group().simple_reflection(1)
            sage: H.product_on_basis(s, s)
            (v^2 - 1)/v*T[1] + 1
        """
        return self.monomial(left) * self.monomial(right)

    def construction(self) -> None:
        """
        Return ``None``: the algebra depends on its parameters, so no functor of the field makes it.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").construction() is None
            True
        """

    def _an_element_(self) -> Any:
        return self.T(1) + 2 * self.X(self._setting.weights.smallest())

    def some_elements(self) -> list[HeckeElement]:
        """
        Return a few small elements.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").some_elements()
            [1, T[1] + 2*X[1], T[1]*Y[-2] + (v^2 - 1)/v]
        """
        return [self.one(), self.an_element(), self.T(0)]

    def _iwahori_scale(self, other: Any) -> Any:
        """Return c if T_i -> c T_i maps the Iwahori-Hecke algebra with the basis ``other`` here."""
        hecke, field = other.realization_of(), self.base_ring()
        own = self._setting.kind.classical.coxeter_matrix()
        if hecke.coxeter_group().coxeter_matrix() != own or not field.has_coerce_map_from(
            hecke.base_ring()
        ):
            return None
        nodes = self._setting.weights.geometry.finite_nodes
        for first, second in ((hecke.q1(), hecke.q2()), (hecke.q2(), hecke.q1())):
            if all(field(first) == -self.t(i) * field(second) for i in nodes):
                return {i: field(first) / self.v(i) for i in nodes}
        return None

    def _coerce_map_from_(self, other: Any) -> bool:
        if _is_iwahori(other):
            return self._iwahori_scale(other) is not None
        return isinstance(other, Parent) and self.base_ring().has_coerce_map_from(other)

    def _element_constructor_(self, x: Any) -> HeckeElement:
        other = parent(x)
        if _is_iwahori(other):
            if (scale := self._iwahori_scale(other)) is None:
                raise ValueError(
                    f"{other.realization_of()} does not map to this algebra; it needs the same "
                    "Weyl group, and eigenvalues with the ratio -t"
                )
            terms = (
                (w.reduced_word(), self.base_ring()(c)) for w, c in other.realization_of().T()(x)
            )
            return self.sum(c * prod(scale[i] for i in word) * self.T(word) for word, c in terms)
        if isinstance(other, Basis):
            terms = self.polynomial_representation().X()(x)._indexed().items()
            return self._from_terms({(mu, (), (0,) * len(mu)): c for mu, c in terms})
        if isinstance(other, Localization) and other._algebra is self:
            return x._in_algebra()
        if isinstance(x, str) or x not in self.base_ring():
            raise TypeError(f"{x!r} does not convert to the {self}; build it from T, X and Y")
        return self.term(self.one_basis(), x)

    def _get_action_(self, other: Any, op: Any, self_on_left: bool) -> Any:
        return action.find_action(self, other, op, self_on_left)

    def _act(self, h: HeckeElement, f: Any) -> Any:
        return action.act(h, f)

    def cartan_type(self) -> Any:
        """
        Return the finite Cartan type.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("G2").cartan_type()
            ['G', 2]
        """
        return self._setting.kind.classical

    def group(self) -> DoubleAffineWeylGroup:
        """
        Return the double affine Weyl group, whose elements index the basis.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("G2").group()
            Double affine Weyl group of type ['G', 2]
        """
        return self._group

    def q_root(self) -> Any:
        """
        Return `q^{1/e}`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").q_root()
            q3
        """
        return self._setting.values[0]

    def q(self) -> Any:
        """
        Return `q`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").q()
            q3^3
        """
        return self.q_root() ** self._group._order

    def v(self, i: int) -> Any:
        """
        Return `t_i^{1/2}`, so that `T_i` has the eigenvalues ``v(i)`` and ``-1/v(i)``.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("B2")
            sage: [H.v(i) for i in range(3)]
            [vl, vl, vs]
        """
        (i,) = read_nodes([i], 0, self._setting.kind.rank)
        return self._setting.scalar(self._setting.datum.x_nodes[i].k)

    def t(self, i: int) -> Any:
        """
        Return `t_i`. In an untwisted type, `t_0` is the parameter of the long roots.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("B2").t(0)
            vl^2
        """
        return self.v(i) ** 2

    def _unit(self, element: HeckeElement, gap: Any) -> HeckeElement:
        """Note that the inverse of ``element`` is ``element - gap``."""
        element._invert = lambda: element - gap
        return element

    def _base(self, w: Alcove) -> HeckeElement:
        """Return T_u Y^lam for the element u y^lam of W."""
        return self.monomial(self._group(w))

    def T(self, w: Any) -> HeckeElement:
        r"""
        Return `T_i` for a node `0 \le i \le n`, or `T_w`.

        Give `w` as an element of ``H.group().W()`` or of Sage's Weyl group, or as a list of nodes
        whose `T_i` are multiplied.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A2")
            sage: H.T([1,2,1]) == H.T([2,1,2])
            True
            sage: H.T(0)
            T[1,2,1]*Y[-1,-1] + (v^2 - 1)/v
        """
        group = self._group.W()
        if hasattr(w, "__index__"):
            generator, gap = self._base(group.simple_reflection(w)), self.v(w) - ~self.v(w)
            return self._unit(generator if w else generator + gap, gap)
        if isinstance(w, (list, tuple)):
            sheet, word = group.one(), read_nodes(w, 0, self._setting.kind.rank)
        else:
            sheet, word = group(w)._split()
        product = self.one()
        for i in reversed(word):
            product = self.T(i) * product
        return self._base(sheet) * product

    def pi(self, j: int) -> HeckeElement:
        r"""
        Return the element `\pi_j` of length zero, for a minuscule coweight `\omega_j^\vee`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").pi(1)
            T[1,2]*Y[0,-1]
        """
        return self._base(self._group.W().pi(j))

    def X(self, weight: Any) -> HeckeElement:
        r"""
        Return `X^\mu` for a weight, or `X^z` for an element `z` of ``H.group().W_dual()``.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A2")
            sage: H.X((1,-1)), H.X(H.group().W_dual().m((1,0)))
            (X[1,-1], X[1,0]*T[1,2])
        """
        if _is_element(weight):
            return self.monomial(self._group.W_dual()(weight))
        return self.monomial(self._group.x(weight))

    def Y(self, coweight: Any) -> HeckeElement:
        r"""
        Return `Y^\lambda` for a coweight, or `Y^w` for an element `w` of ``H.group().W()``.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: H.Y(2) == H.T(0) * H.T(1)
            True
            sage: H.Y(H.group().W().simple_reflection(1)) == ~H.T(1)
            True
        """
        if _is_element(coweight):
            w = self._group.W()(coweight)
            return self.Y(w._index()) * ~self.T(w._parts()[1][::-1])
        return self.monomial(self._group.y(coweight))

    def T_dual(self, i: int) -> HeckeElement:
        r"""
        Return `T_i^\vee`: this is `T_i`, but `T_0^\vee = (X^\varphi T_{s_\varphi})^{-1}`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("B2").T_dual(0)
            X[1,0]*T[1,2,1] + (vs^2 - 1)/vs
        """
        if i != 0:
            return self.T(i)
        k = self._setting.scalar(self._setting.datum.nodes[0].k)
        return self._unit(self.X(self._group.W_dual().simple_reflection(0)) + k - ~k, k - ~k)

    def pi_dual(self, j: int) -> HeckeElement:
        r"""
        Return `\pi_j^\vee = X^{\omega_j} T_{v_j^{-1}}`, for a minuscule weight `\omega_j`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").pi_dual(1)
            X[1,0]*T[1,2]
        """
        return self.X(self._group.W_dual().pi(j))

    def algebra_generators(self) -> tuple[HeckeElement, ...]:
        r"""
        Return the `T_i`, the `\pi_j` and the `X^{\pm\mu}` for a basis of the lattice.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: len(DoubleAffineHeckeAlgebra("A2").algebra_generators())
            9
        """
        hecke = [self.T(w) for w in self._group.W().group_generators()]
        monomials = [self.X(mu) for mu in self._setting.weights.generators()]
        return (*hecke, *monomials, *(~x for x in monomials))

    def symmetrizer(self) -> HeckeElement:
        r"""
        Return `\mathbf{1}_0 = \sum_w t_{w_0 w}^{-1/2} T_w`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").symmetrizer()
            T[1] + 1/v
        """
        zero, words = (0,) * self._setting.weights.size, self._setting.finite_words()
        top = prod(map(self.v, words[-1]))
        return self._from_terms(
            {(zero, word, zero): prod(map(self.v, word)) / top for word in words}
        )

    @cached_method
    def polynomial_representation(self) -> Any:
        """
        Return the polynomials over the same field, on each basis of which this algebra acts.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").polynomial_representation()
            Macdonald polynomials of type ['A', 2] with q = q3^3, t = v^2
        """
        return ring_for(self._setting.weights, self._setting.parameters)

    @cached_method
    def localization(self) -> Localization:
        """
        Return the algebra with rational functions of `Y`, which holds the intertwiners.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").localization().tau(1).x_form()
            X(s1) - Y1^2*(1 - v^2)/(v*(1 - Y1^2))
        """
        return Localization(self)

    @cached_method
    def dual(self) -> DoubleAffineHeckeAlgebra:
        """
        Return the algebra with the roles of `X` and `Y` exchanged, into which ``h.dual()`` maps.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("B3").dual()
            Double affine Hecke algebra of type ['C', 3]
        """
        own = self._setting
        kind, values = own.kind, own.values
        if not kind.is_reduced:
            nodes, middle = own.datum.nodes, values[-1 if kind.family == "BC*" else 1]
            ends = [own.scalar(x) for x in (nodes[0].k, nodes[-1].k, nodes[0].u, nodes[-1].u)]
            group = group_for([KOORNWINDER, kind.rank])
            return algebra_for(Setting(group, own.field, (values[0], middle, *ends)))
        if kind.family == "untwisted" and not kind.is_simply_laced:
            kind, values = affine_type(kind.classical.dual()), (values[0], *values[:0:-1])
        group = group_for(kind, own.coweights.plain(), own.weights.plain())
        return algebra_for(Setting(group, own.field, values))


def _is_iwahori(other: Any) -> bool:
    return hasattr(other, "realization_of") and hasattr(other.realization_of(), "q2")


def algebra_for(own: Setting) -> DoubleAffineHeckeAlgebra:
    """Return the algebra for a setting."""
    return UniqueRepresentation.__classcall__(DoubleAffineHeckeAlgebra, own)


@storage.reader("Hecke algebra")
def _stored(group: DoubleAffineWeylGroup, *values: Data) -> DoubleAffineHeckeAlgebra:
    return algebra_for(Setting(group, *thaw(*values)))
