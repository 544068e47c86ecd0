"""The double affine Hecke algebra (Section 2.3) as a Sage algebra."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from sage.categories.algebras import Algebras
from sage.combinat.free_module import CombinatorialFreeModule
from sage.misc.cachefunc import cached_method
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..coefficients.boundary import mapped
from ..coefficients.json_fields import freeze, thaw
from ..coefficients.powers import power
from ..coefficients.scalars import read_flag
from ..internal import internal
from ..kernel.geometry import Nodes
from ..polynomials.parents import MacdonaldPolynomials, ring_for
from ..roots.affine_types import KOORNWINDER, affine_type
from ..roots.indices import Index, show_index
from ..roots.weyl import reduced
from ..sage_types import Data, Input, SageType
from .conversions import ReadsIntoAlgebra
from .element import HeckeElement
from .generators import Generators
from .group import DoubleAffineWeylElement, DoubleAffineWeylGroup, group_for
from .localization import Localization
from .modular import ModularAutomorphism, automorphism, read_word, setting_with_gaussian
from .normal_form import Terms
from .setting import Setting, read_setting


def _order(key: DoubleAffineWeylElement) -> tuple[int, int, Index, Nodes, Index]:
    _, mu, word, lam = key.data
    return len(word), sum(map(abs, mu + lam)), mu, word, lam


class DoubleAffineHeckeAlgebra(Generators, ReadsIntoAlgebra, CombinatorialFreeModule):
    r"""
    The double affine Hecke algebra, in the basis `X^\mu T_w Y^\lambda` for `w` in `W_0`.

    The generators `T_0, \ldots, T_n` satisfy the braid relations, and

    .. MATH::

        (T_i - t_i^{1/2})(T_i + t_i^{-1/2}) = 0, \qquad T_i X^\mu - X^{s_i\mu} T_i =
        (t_i^{1/2} - t_i^{-1/2}) \frac{X^\mu - X^{s_i\mu}}{1 - X^{\alpha_i}}.

    :doc:`The manual on definitions </definitions>` has the remaining relations, and defines
    `Y^\lambda`.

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
    - ``factored`` -- as for :class:`~sage_alcove.MacdonaldPolynomials`

    ALGORITHM: A product applies the left factor to the right one, one generator at a time, and
    keeps the normal form after each.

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

    REFERENCES: [Che2005]_; [Yip2012]_, Section 2.3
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
        factored: bool = False,
        **ends: Input,
    ) -> DoubleAffineHeckeAlgebra:
        group = group_for(cartan_type, lattice, colattice)
        own = read_setting(group, q, t, v, q_root, **ends)
        return algebra_for(own.with_factors(read_flag(factored, "factored")))

    def __init__(self, own: Setting) -> None:
        self.setting, self._group, self.scalars = own, own.group, own.scalars
        CombinatorialFreeModule.__init__(
            self,
            own.scalars.base,
            own.group,
            category=Algebras(own.scalars.base).WithBasis(),
            sorting_key=_order,
            sorting_reverse=True,
        )

    def __reduce__(self) -> storage.Reduction:
        if (own := self.setting).is_factored:
            return storage.reduce("part", algebra_for(own.with_factors(False)), "factored")
        return storage.reduce("Hecke algebra", self._group, *freeze(own.field, own.values))

    def _repr_(self) -> str:
        return (
            f"Double affine Hecke algebra of type {self.setting.kind}{self._group.show_lattices()}"
            + ", factored" * self.setting.is_factored
        )

    def _repr_term(self, key: DoubleAffineWeylElement) -> str:
        parts = zip("XTY", key.data[1:])
        return "*".join(f"{letter}[{show_index(entry)}]" for letter, entry in parts if any(entry))

    def _latex_term(self, key: DoubleAffineWeylElement) -> str:
        parts = zip(("X^{(%s)}", "T_{%s}", "Y^{(%s)}"), key.data[1:])
        return " ".join(pattern % show_index(entry) for pattern, entry in parts if any(entry))

    @internal
    def from_terms(self, terms: Terms) -> HeckeElement:
        """Return the element with these scalars. Each word must be reduced."""
        geometry = self.setting.weights.geometry
        terms = {(mu, reduced(geometry, word), lam): c for (mu, word, lam), c in terms.items()}
        return HeckeElement.of(self, mapped(terms, self.scalars.read))

    @internal
    def key_of(self, index: Data) -> DoubleAffineWeylElement:
        """Return the group element for a weight, a word and a coweight."""
        return self._group.element_class(self._group, Fraction(), *index)

    @internal
    def index_of(self, key: DoubleAffineWeylElement) -> Data:
        """Return the weight, the word and the coweight of a group element."""
        return key.data[1:]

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
        return self.from_terms(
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
        return self.read_scalar(coeff) * self.monomial(key)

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

    def factored(self) -> DoubleAffineHeckeAlgebra:
        """
        Return the algebra with the same parameters and with ``factored=True``.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("A1").factored().T(1)^2
            -(1 - v^2)/v*T[1] + 1
        """
        return algebra_for(self.setting.with_factors(True))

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

    @cached_method
    def polynomial_representation(self) -> MacdonaldPolynomials:
        """
        Return the polynomials over the same field, on each basis of which this algebra acts.

        It also acts on other polynomials of its type. The image stays in their ring, unless it
        needs a root that their field lacks.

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
            return algebra_for(
                Setting(group, own.field, (values[0], middle, *ends), own.is_factored)
            )
        if kind.family == "untwisted" and not kind.is_simply_laced:
            kind, values = affine_type(kind.classical.dual()), (values[0], *values[:0:-1])
        group = group_for(kind, own.coweights.plain(), own.weights.plain())
        return algebra_for(Setting(group, own.field, values, own.is_factored))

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
        return automorphism(self.with_gaussian(), read_word(gamma))

    @cached_method
    @internal
    def with_gaussian(self) -> DoubleAffineHeckeAlgebra:
        """Return the algebra over the field that the automorphisms need."""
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


def algebra_for(own: Setting) -> DoubleAffineHeckeAlgebra:
    """Return the algebra for a setting."""
    return UniqueRepresentation.__classcall__(DoubleAffineHeckeAlgebra, own)


@storage.reader("Hecke algebra")
def _stored(group: DoubleAffineWeylGroup, *values: Data) -> DoubleAffineHeckeAlgebra:
    return algebra_for(Setting(group, *thaw(*values)))
