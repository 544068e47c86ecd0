"""The double affine Weyl group (Section 2.1.1)."""

from __future__ import annotations

import re
from fractions import Fraction
from numbers import Real

from sage.categories.groups import Groups
from sage.rings.rational_field import QQ
from sage.structure.element import MultiplicativeGroupElement, parent
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..arithmetic.vectors import plus, times
from ..coefficients.display import Displayed
from ..coefficients.operands import NoSubstitution
from ..coefficients.scalars import read_rational
from ..internal import HidesInternals, indexable, internal
from ..kernel.geometry import Nodes
from ..roots.alcove import Alcove, show_word
from ..roots.alcoves import Alcoves, read_direction
from ..roots.indices import Index, show_index
from ..roots.lattices import Lattice, lattice_of, read_lattice
from ..roots.spectra import pairing, root_order
from ..roots.weyl import has_walls, reduced, weyl_group
from ..sage_types import Data, Input, SageGroupElement, SageParent, SageWeight, Scalar


class DoubleAffineWeylElement(Displayed, NoSubstitution, MultiplicativeGroupElement):
    r"""
    An element `q^k x^\mu w y^\lambda`.

    EXAMPLES::

        sage: from sage_alcove import DoubleAffineWeylGroup
        sage: G = DoubleAffineWeylGroup("A1")
        sage: G.y(1) * G.x(1)
        q^(-1/2)*x[1]*y[1]
    """

    def __init__(
        self, group: DoubleAffineWeylGroup, k: Fraction, mu: Index, word: Nodes, lam: Index
    ) -> None:
        MultiplicativeGroupElement.__init__(self, group)
        self.data = k, mu, word, lam

    def __reduce__(self) -> storage.Reduction:
        k, *rest = self.data
        return storage.reduce("part", self.parent(), "element", str(k), *rest)

    def __hash__(self) -> int:
        return hash(self.data)

    def _richcmp_(self, other: DoubleAffineWeylElement, op: int) -> bool:
        return richcmp(self.data, other.data, op)

    def _show(self, tex: bool) -> str:
        k, mu, word, lam = self.data
        x, y = (
            [f"{letter}^{{({show_index(index)})}}" if tex else f"{letter}[{show_index(index)}]"]
            * any(index)
            for letter, index in (("x", mu), ("y", lam))
        )
        q = ["q" if k == 1 else f"q^{{{k}}}" if tex else f"q^({k})"] * bool(k)
        return (" " if tex else "*").join([*q, *x, *show_word(word, tex), *y]) or "1"

    def _mul_(self, other: DoubleAffineWeylElement) -> DoubleAffineWeylElement:
        group = self.parent()
        weights, coweights = group.weights, group.coweights
        (k, mu, v, lam), (j, nu, w, kappa) = self.data, other.data
        return group.from_parts(
            k + j - pairing(weights, nu, coweights, lam),
            plus(mu, weights.act(v, nu)),
            v + w,
            plus(coweights.act(w[::-1], lam), kappa),
        )

    def __invert__(self) -> DoubleAffineWeylElement:
        group, (k, mu, word, lam) = self.parent(), self.data
        zero = times(0, mu)
        return (
            group.from_parts(-k, zero, (), times(-1, lam))
            * group.from_parts(Fraction(), zero, word[::-1], zero)
            * group.from_parts(Fraction(), times(-1, mu), (), zero)
        )

    def inverse(self) -> DoubleAffineWeylElement:
        """
        Return the inverse.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineWeylGroup
            sage: G = DoubleAffineWeylGroup("A1")
            sage: (G.x(1) * G.y(2)).inverse()
            q^(-1)*x[-1]*y[-2]
        """
        return ~self

    def components(self) -> tuple[Scalar, SageWeight, SageGroupElement, SageWeight]:
        r"""
        Return `k`, `\mu`, `w` and `\lambda` as Sage's objects.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineWeylGroup
            sage: DoubleAffineWeylGroup("A2").simple_reflection(0).components()
            (0, 0, s1*s2*s1, -Lambdacheck[1] - Lambdacheck[2])
        """
        group, (k, mu, word, lam) = self.parent(), self.data
        w = weyl_group(group.weights.kind).from_reduced_word(word)
        return QQ(k.numerator) / k.denominator, group.weights.key(mu), w, group.coweights.key(lam)


@storage.reader("double affine Weyl group")
class DoubleAffineWeylGroup(HidesInternals, UniqueRepresentation, Parent):
    r"""
    The group of the `q^k x^\mu w y^\lambda`, with `x^\mu y^\lambda = q^{\langle\mu, \lambda\rangle}
    y^\lambda x^\mu`.

    The arguments are those of :class:`~sage_alcove.DoubleAffineHeckeAlgebra`. The subgroups
    :meth:`W` and :meth:`W_dual` coerce into this group.

    EXAMPLES::

        sage: from sage_alcove import DoubleAffineWeylGroup
        sage: G = DoubleAffineWeylGroup("B2"); G
        Double affine Weyl group of type ['B', 2]
        sage: G(G.W().simple_reflection(0)) * G.W_dual().simple_reflection(0)
        q*x[1,-2]*s1*s2*y[2,-1]
    """

    Element = DoubleAffineWeylElement

    @staticmethod
    def __classcall_private__(
        cls: type, cartan_type: Input, lattice: Input = "weight", colattice: Input = None
    ) -> DoubleAffineWeylGroup:
        return group_for(cartan_type, lattice, colattice)

    def __init__(self, weights: Lattice, coweights: Lattice) -> None:
        self.weights, self.coweights = weights, coweights
        self.root_order = root_order(weights, coweights)
        Parent.__init__(self, category=Groups().Infinite())

    def _arguments(self) -> tuple[Data, ...]:
        return self.weights.kind.plain(), self.weights.plain(), self.coweights.plain()

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("double affine Weyl group", *self._arguments())

    def _repr_(self) -> str:
        return f"Double affine Weyl group of type {self.weights.kind}{self.show_lattices()}"

    @internal
    def show_lattices(self) -> str:
        """Return the lattices as text, unless they are the default ones."""
        if self._arguments()[1:] == ("weight", "weight"):
            return ""
        return f" on {self.weights}" + f" and {self.coweights}" * (not self.weights.is_gl)

    @internal
    def from_parts(
        self, k: Fraction, mu: Index, word: Nodes, lam: Index
    ) -> DoubleAffineWeylElement:
        """Return the element with these parts, which have been checked."""
        return self.element_class(self, k, mu, reduced(self.weights.geometry, word), lam)

    def element(
        self, k: Input = 0, weight: Input = None, w: Input = (), coweight: Input = None
    ) -> DoubleAffineWeylElement:
        r"""
        Return `q^k x^\mu w y^\lambda`, where `w` is a Weyl group element or a list of nodes.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineWeylGroup
            sage: DoubleAffineWeylGroup("A2").element(1/3, (1, 0), [2, 1], (0, -1))
            q^(1/3)*x[1,0]*s2*s1*y[0,-1]
        """
        number = (
            k
            if isinstance(k, str) and re.fullmatch("-?[0-9]+(/[1-9][0-9]*)?", k)
            else read_rational(k)
        )
        if isinstance(k, Real) and number is None:
            number = k  # a decimal such as 0.5
        power = None if number is None else Fraction(str(number))
        if power is None or self.root_order % power.denominator:
            raise ValueError(
                f"the exponent of q must be a multiple of 1/{self.root_order}, not {k}"
            )
        zero = (0,) * self.weights.size
        return self.from_parts(
            power,
            zero if weight is None else self.weights.read(weight),
            read_direction(self.weights, w),
            zero if coweight is None else self.coweights.read(coweight),
        )

    def _coerce_map_from_(self, other: SageParent) -> bool:
        return other is self.W() or other is self.W_dual()

    def _element_constructor_(self, x: Input) -> DoubleAffineWeylElement:
        if isinstance(x, Alcove) and x.parent().lattice.dual:
            x = self.W()(x)
            return self.y(x.translation_index()) * self.element(w=x.weight_and_word()[1])
        if has_walls(parent(x), self.coweights.geometry, 0):  # as in simple_reflection
            return self(self.W()(x))
        x = self.W_dual()(x)
        return self.element(0, x.translation_index(), x.weight_and_word()[1])

    def _an_element_(self) -> DoubleAffineWeylElement:
        return self.element(1, self.weights.smallest(), [1], self.coweights.smallest())

    def one(self) -> DoubleAffineWeylElement:
        """
        Return the identity.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineWeylGroup
            sage: DoubleAffineWeylGroup("A1").one()
            1
        """
        return self.element()

    def q(self, k: Input = 1) -> DoubleAffineWeylElement:
        """
        Return the central element `q^k`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineWeylGroup
            sage: DoubleAffineWeylGroup("A1").q(1/2)
            q^(1/2)
        """
        return self.element(k)

    @indexable
    def x(self, weight: Input) -> DoubleAffineWeylElement:
        r"""
        Return `x^\mu`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineWeylGroup
            sage: DoubleAffineWeylGroup("A2").x((1, -1))
            x[1,-1]
        """
        return self.element(weight=weight)

    @indexable
    def y(self, coweight: Input) -> DoubleAffineWeylElement:
        r"""
        Return `y^\lambda`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineWeylGroup
            sage: DoubleAffineWeylGroup("A2").y((1, -1))
            y[1,-1]
        """
        return self.element(coweight=coweight)

    def simple_reflection(self, i: int) -> DoubleAffineWeylElement:
        r"""
        Return the reflection `s_i` of `W`; `s_0 = y^{\theta^\vee} s_\theta` for the highest root.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineWeylGroup
            sage: DoubleAffineWeylGroup("B2").simple_reflection(0)
            s2*s1*s2*y[0,-1]
        """
        return self(self.W().simple_reflection(i))

    def group_generators(self) -> tuple[DoubleAffineWeylElement, ...]:
        r"""
        Return generators of `W` and of `W^\vee`, each once.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineWeylGroup
            sage: DoubleAffineWeylGroup("A1").group_generators()
            (s1*y[-2], s1, s1*y[-1], x[2]*s1, x[1]*s1, q^(1/2))
        """
        generators = (*self.W().group_generators(), *self.W_dual().group_generators())
        return tuple(dict.fromkeys([*map(self, generators), self.q(Fraction(1, self.root_order))]))

    def W(self) -> Alcoves:
        r"""
        Return the subgroup `W = Y \rtimes W_0`.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineWeylGroup
            sage: DoubleAffineWeylGroup("A2").W().an_element()
            y[-1,0]
        """
        return Alcoves(self.coweights)

    def W_dual(self) -> Alcoves:
        r"""
        Return the subgroup `W^\vee = X \rtimes W_0`, in which the walks take place.

        EXAMPLES::

            sage: from sage_alcove import Alcoves, DoubleAffineWeylGroup
            sage: DoubleAffineWeylGroup("A2").W_dual() is Alcoves("A2")
            True
        """
        return Alcoves(self.weights)


def group_for(
    cartan_type: Input, lattice: Input = "weight", colattice: Input = None
) -> DoubleAffineWeylGroup:
    """Return the group for a user's type and lattices."""
    weights = lattice_of(cartan_type, lattice)
    default = "GL" if weights.is_gl else "weight"
    coweights = read_lattice(weights.kind, default if colattice is None else colattice, dual=True)
    if weights.is_gl != coweights.is_gl:
        raise ValueError('the lattice of GL pairs only with itself; give lattice="GL" alone')
    return UniqueRepresentation.__classcall__(DoubleAffineWeylGroup, weights, coweights)
