"""The double affine Hecke algebra (Section 2.3) as a Sage algebra."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import prod

from sage.algebras.iwahori_hecke_algebra import IwahoriHeckeAlgebra
from sage.categories.action import Action
from sage.categories.algebras import Algebras
from sage.combinat.free_module import CombinatorialFreeModule
from sage.misc.cachefunc import cached_method
from sage.structure.element import parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..coefficients.json_fields import freeze, thaw
from ..coefficients.operands import Operator, ReadsTerms, partial_map
from ..coefficients.powers import power
from ..coefficients.scalars import substitute
from ..coefficients.towers import generators
from ..kernel.geometry import Nodes
from ..polynomials.element import Polynomial
from ..polynomials.foreign import holds_polynomials
from ..polynomials.parents import MacdonaldPolynomials, ring_for
from ..roots.affine_types import KOORNWINDER, affine_type
from ..roots.alcoves import Alcove
from ..roots.indices import Index, is_index, is_sequence, show_index
from ..roots.weyl import has_walls, is_group_element, read_nodes
from ..sage_types import Data, Input, SageElement, SageParent, SageType, Scalar
from . import action
from .element import HeckeElement
from .group import DoubleAffineWeylElement, DoubleAffineWeylGroup, group_for
from .localization import Localization
from .modular import ModularAutomorphism, automorphism, read_word, setting_with_gaussian
from .operators import Terms
from .setting import Setting, read_setting


def _order(key: DoubleAffineWeylElement) -> tuple[int, int, Index, Nodes, Index]:
    _, mu, word, lam = key.data
    return len(word), sum(map(abs, mu + lam)), mu, word, lam


class DoubleAffineHeckeAlgebra(ReadsTerms, CombinatorialFreeModule):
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
        cartan_type: Input,
        q: Input = None,
        t: Input = None,
        *,
        v: Input = None,
        q_root: Input = None,
        lattice: Input = "weight",
        colattice: Input = None,
        **ends: Input,
    ) -> DoubleAffineHeckeAlgebra:
        group = group_for(cartan_type, lattice, colattice)
        return algebra_for(read_setting(group, q, t, v, q_root, **ends))

    def __init__(self, own: Setting) -> None:
        self.setting, self._group = own, own.group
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
            "Hecke algebra", self._group, *freeze(self.base_ring(), self.setting.values)
        )

    def _repr_(self) -> str:
        return f"Double affine Hecke algebra of type {self.setting.kind}{self._group._lattices()}"

    def _repr_term(self, key: DoubleAffineWeylElement) -> str:
        parts = zip("XTY", key.data[1:])
        return "*".join(f"{letter}[{show_index(entry)}]" for letter, entry in parts if any(entry))

    def _latex_term(self, key: DoubleAffineWeylElement) -> str:
        parts = zip(("X^{(%s)}", "T_{%s}", "Y^{(%s)}"), key.data[1:])
        return " ".join(pattern % show_index(entry) for pattern, entry in parts if any(entry))

    def _from_terms(self, terms: Terms) -> HeckeElement:
        return self._from_dict({self._group._make(Fraction(), *key): c for key, c in terms.items()})

    def monomial(self, key: Input) -> HeckeElement:
        r"""
        Return `q^k X^\mu T_w Y^\lambda` for the element `q^k x^\mu w y^\lambda` of :meth:`group`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: H.monomial(H.group().element(1, 2, [1], 3))
            q2^2*X[2]*T[1]*Y[3]
        """
        k, mu, word, lam = self._group(key).data
        return self._from_terms(
            {(mu, word, lam): power(self.q_root(), int(k * self._group.root_order))}
        )

    def term(self, key: Input, coeff: Input = 1) -> HeckeElement:
        """
        Return ``coeff`` times :meth:`monomial`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: H.term(H.group().x(2), 5)
            5*X[2]
        """
        return self._scalar(coeff) * self.monomial(key)

    def one_basis(self) -> DoubleAffineWeylElement:
        """
        Return the key of the unit.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").one_basis()
            1
        """
        return self._group.one()

    def product_on_basis(self, left: Input, right: Input) -> HeckeElement:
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

    def _an_element_(self) -> HeckeElement:
        return self.T(1) + self.term(self._group.x(self.setting.weights.smallest()), 2)

    def some_elements(self) -> list[HeckeElement]:
        """
        Return a few small elements.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").some_elements()
            [1, T[1] + 2*X[1], T[1]*Y[-2] + (v^2 - 1)/v]
        """
        return [self.one(), self.an_element(), self.T(0)]

    def sum_of_terms(
        self, terms: Iterable[tuple[Input, Input]], distinct: bool = False
    ) -> HeckeElement:
        """
        Return the sum of the terms that pairs of a group element and a coefficient describe.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: H.sum_of_terms([(H.group().x(2), 5), (H.group().q(), 1)])
            5*X[2] + q2^2
        """
        return self.sum(self.term(key, c) for key, c in terms)

    def _scalar(self, x: Input) -> Scalar:
        return self.setting.parameters.scalar(x)

    def _known_names(self) -> frozenset[str]:
        return self.setting.parameters.reserved

    def _holds_polynomials(self, ring: SageParent) -> bool:
        return holds_polynomials(ring, self.setting.weights.size, self._known_names())

    def _iwahori_scale(self, basis: SageParent) -> dict[int, Scalar] | None:
        """Return c if T_i -> c T_i maps the Iwahori-Hecke algebra with this basis here."""
        hecke, geometry = basis.realization_of(), self.setting.weights.geometry
        if not has_walls(hecke.coxeter_group(), geometry, 1):
            return None
        try:
            eigenvalues = self._scalar(hecke.q1()), self._scalar(hecke.q2())
        except TypeError:
            return None
        for first, second in (eigenvalues, eigenvalues[::-1]):
            if all(first == -self.t(i) * second for i in geometry.finite_nodes):
                return {i: first / self.v(i) for i in geometry.finite_nodes}
        return None

    def _from_iwahori(self, x: SageElement) -> HeckeElement:
        hecke = x.parent().realization_of()
        if (scale := self._iwahori_scale(x.parent())) is None:
            raise ValueError(
                f"{hecke} does not map to this algebra; it needs the same Weyl group, and "
                "eigenvalues with the ratio -t"
            )
        terms = ((w.reduced_word(), self._scalar(c)) for w, c in hecke.T()(x))
        return self.sum(c * prod(scale[i] for i in word) * self.T(word) for word, c in terms)

    def _coerce_map_from_(self, other: SageParent) -> SageElement | None:
        if self._extends(other):
            return partial_map(other, self, self._from_smaller)
        if not isinstance(other, IwahoriHeckeAlgebra._Basis):
            return ReadsTerms._coerce_map_from_(self, other)
        return partial_map(other, self, self._from_iwahori) if self._iwahori_scale(other) else None

    def _operand(self, x: Input) -> SageElement:
        """Return a scalar, an element of the algebra, or a polynomial for it to act on."""
        if isinstance(parent(x), IwahoriHeckeAlgebra._Basis):
            return self._from_iwahori(x)
        if isinstance(parent(x), Localization):
            return x
        X = self.polynomial_representation().X()
        if is_group_element(x):
            raise TypeError(f"{x} lies in a group; take H.T(w) for its element of the algebra")
        operand = X._operand(x)
        return operand if isinstance(operand, Polynomial) else self._scalar(x)

    def _element_constructor_(self, x: Input) -> HeckeElement:
        other = parent(x)
        if isinstance(other, IwahoriHeckeAlgebra._Basis):
            return self._from_iwahori(x)
        if isinstance(other, Localization) and other._algebra is self:
            return x._in_algebra()
        if other is self.base_ring():
            return self.term(self.one_basis(), x)
        if isinstance(x, (str, HeckeElement)) or is_index(x) or is_group_element(x):
            raise TypeError(f"{x!r} does not convert to the {self}; build it from T, X and Y")
        terms = self.polynomial_representation().X()(x).dict().items()
        return self._from_terms({(mu, (), (0,) * len(mu)): c for mu, c in terms})

    def _get_action_(self, other: SageParent, op: Operator, self_on_left: bool) -> Action | None:
        found = action.find_action(self, other, op, self_on_left)
        return found or ReadsTerms._get_action_(self, other, op, self_on_left)

    def _act(self, h: HeckeElement, f: Polynomial) -> Polynomial:
        return action.act(h, f)

    def cartan_type(self) -> SageType:
        """
        Return the finite Cartan type.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("G2").cartan_type()
            ['G', 2]
        """
        return self.setting.kind.classical

    def group(self) -> DoubleAffineWeylGroup:
        """
        Return the double affine Weyl group, whose elements index the basis.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("G2").group()
            Double affine Weyl group of type ['G', 2]
        """
        return self._group

    def q_root(self) -> Scalar:
        """
        Return `q^{1/e}`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").q_root()
            q3
        """
        return self.setting.values[0]

    def q(self) -> Scalar:
        """
        Return `q`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").q()
            q3^3
        """
        return self.q_root() ** self._group.root_order

    def v(self, i: int) -> Scalar:
        """
        Return `t_i^{1/2}`, so that `T_i` has the eigenvalues ``v(i)`` and ``-1/v(i)``.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("B2")
            sage: [H.v(i) for i in range(3)]
            [vl, vl, vs]
        """
        (i,) = read_nodes([i], 0, self.setting.kind.rank)
        return self.setting.scalar(self.setting.datum.x_nodes[i].k)

    def t(self, i: int) -> Scalar:
        """
        Return `t_i`. In an untwisted type, `t_0` is the parameter of the long roots.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("B2").t(0)
            vl^2
        """
        return self.v(i) ** 2

    def _unit(self, element: HeckeElement, gap: Scalar) -> HeckeElement:
        """Note that the inverse of ``element`` is ``element - gap``."""
        return element._inverse_of(element - gap)

    def _base(self, w: Alcove) -> HeckeElement:
        """Return T_u Y^lam for the element u y^lam of W."""
        return self.monomial(self._group(w))

    def T(self, w: Input) -> HeckeElement:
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
        """
        group = self._group.W()
        if not is_group_element(w) and not is_sequence(w):
            (w,) = read_nodes([w], 0, self.setting.kind.rank)
            generator, gap = self._base(group.simple_reflection(w)), self.v(w) - ~self.v(w)
            return self._unit(generator if w else generator + gap, gap)
        if not is_group_element(w):
            sheet, word = group.one(), read_nodes(w, 0, self.setting.kind.rank)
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

    def X(self, weight: Input) -> HeckeElement:
        r"""
        Return `X^\mu` for a weight, or `X^z` for an element `z` of ``H.group().W_dual()``.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A2")
            sage: H.X((1,-1)), H.X(H.group().W_dual().m((1,0)))
            (X[1,-1], X[1,0]*T[1,2])
        """
        if is_group_element(weight):
            return self.monomial(self._group.W_dual()(weight))
        return self.monomial(self._group.x(weight))

    def Y(self, coweight: Input) -> HeckeElement:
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
        if is_group_element(coweight):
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
        (i,) = read_nodes([i], 0, self.setting.kind.rank)
        if i:
            return self.T(i)
        k = self.setting.scalar(self.setting.datum.nodes[0].k)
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
        monomials = [self.X(mu) for mu in self.setting.weights.generators()]
        return (*hecke, *monomials, *(~x for x in monomials))

    def symmetrizer(self) -> HeckeElement:
        r"""
        Return `\mathbf{1}_0 = \sum_w t_{w_0 w}^{-1/2} T_w`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").symmetrizer()
            T[1] + 1/v
        """
        zero, words = (0,) * self.setting.weights.size, self.setting.finite_words()
        top = prod(map(self.v, words[-1]))
        return self._from_terms(
            {(zero, word, zero): prod(map(self.v, word)) / top for word in words}
        )

    @cached_method
    def polynomial_representation(self) -> MacdonaldPolynomials:
        """
        Return the polynomials over the same field, on each basis of which this algebra acts.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A2").polynomial_representation()
            Macdonald polynomials of type ['A', 2] with q = q3^3, t = v^2
        """
        return ring_for(self.setting.weights, self.setting.parameters)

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
        own = self.setting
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

    def modular_action(self, gamma: Input) -> ModularAutomorphism:
        r"""
        Return the automorphism for a matrix of `SL_2(\ZZ)`, or for a word in `\tau_+` and `\tau_-`.

        INPUT:

        - ``gamma`` -- a matrix, a text such as ``"+ -^2"``, or pairs such as
          ``[("+", 1), ("-", 2)]``. A matrix is lifted by Euclid's algorithm on its first column.

        Some types need a square root of ``q_root``. If the field lacks it, the result acts on the
        algebra over a larger field, into which this one coerces.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: gamma = H.modular_action(matrix([[0, 1], [-1, 0]]))
            sage: gamma(H.X(1)), gamma.domain().q()
            (Y[-1], q4^4)
        """
        return automorphism(self._with_gaussian(), read_word(gamma))

    @cached_method
    def _with_gaussian(self) -> DoubleAffineHeckeAlgebra:
        return algebra_for(setting_with_gaussian(self.setting))

    def tau_plus(self) -> ModularAutomorphism:
        r"""
        Return `\tau_+`, which fixes `X` and takes a minuscule `Y^b` to `q^{-(b,b)/2} X^b Y^b`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A2")
            sage: H.tau_plus()(H.Y((1,0)))
            1/q3*X[1,0]*Y[1,0]
        """
        return self.modular_action("+")

    def tau_minus(self) -> ModularAutomorphism:
        r"""
        Return `\tau_-`, which fixes `Y` and takes a minuscule `X^b` to `q^{(b,b)/2} Y^b X^b`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A2")
            sage: H.tau_minus()(H.X((1,0))) == H.q_root() * H.Y((1,0)) * H.X((1,0))
            True
        """
        return self.modular_action("-")

    def _extends(self, other: SageParent) -> bool:
        """Return whether this is ``other`` with the root that its automorphisms need."""
        if not isinstance(other, DoubleAffineHeckeAlgebra) or other._group is not self._group:
            return False
        try:
            return other is not self and other._with_gaussian() is self
        except ValueError:
            return False

    def _from_smaller(self, h: HeckeElement) -> HeckeElement:
        field = self.base_ring()
        images = {**generators(field), str(h.parent().q_root()): self.q_root()}
        return self._from_terms(
            {key: substitute(field, c, images) for key, c in h._terms().items()}
        )


def algebra_for(own: Setting) -> DoubleAffineHeckeAlgebra:
    """Return the algebra for a setting."""
    return UniqueRepresentation.__classcall__(DoubleAffineHeckeAlgebra, own)


@storage.reader("Hecke algebra")
def _stored(group: DoubleAffineWeylGroup, *values: Data) -> DoubleAffineHeckeAlgebra:
    return algebra_for(Setting(group, *thaw(*values)))
