r"""The extended affine Weyl group `W^\vee`, whose elements are the alcoves on all sheets."""

from __future__ import annotations

from sage.categories.coxeter_groups import CoxeterGroups
from sage.categories.groups import Groups
from sage.combinat.root_system.extended_affine_weyl_group import ExtendedAffineWeylGroup
from sage.misc.cachefunc import cached_method
from sage.structure.element import parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..arithmetic.vectors import times
from ..coefficients.operands import partial_map
from ..coefficients.scalars import read_flag, read_integer, read_rational
from ..internal import HidesInternals, indexable, internal
from ..kernel.geometry import Nodes, Weight
from ..sage_types import (
    Data,
    Input,
    SageElement,
    SageGroupElement,
    SageParent,
)
from . import coroots, sage_groups
from .alcove import Alcove
from .coroots import AffineCoroot
from .indices import is_sequence
from .lattices import Lattice, lattice_of, read_lattice, stored_lattice
from .weyl import (
    has_walls,
    is_group_element,
    one_line,
    read_nodes,
    read_weyl_element,
    reduced,
)


class Alcoves(HidesInternals, sage_groups.WrapsSage, UniqueRepresentation, Parent):
    r"""
    The group `W^\vee = X \rtimes W_0`, whose walls are the hyperplanes of the affine coroots.

    ``cartan_type`` and ``lattice`` are as for :class:`~sage_alcove.MacdonaldPolynomials`. Elements
    of Sage's finite, affine and extended affine Weyl groups with the same walls coerce into this
    group. Calling it also converts a permutation or a word.

    The walls belong to the dual of the given type, so ``Alcoves("C2")`` has the nodes of Sage's
    ``WeylGroup(["B", 2, 1])``. In place of a type you can give such an affine Weyl group, extended
    or not. The alcoves then have the nodes of that group, and convert to and from its elements.

    EXAMPLES::

        sage: from sage_alcove import Alcoves
        sage: A = Alcoves("A2"); A
        Alcoves of type ['A', 2] on the weight lattice
        sage: A.simple_reflection(0) == A.x((1, 1)) * A([1, 2, 1])
        True
        sage: A.m((1, -2)).reduced_word()
        [2, 1, 0]
        sage: s = WeylGroup(["A", 2, 1]).simple_reflections()
        sage: s[2] * A([1, 0]) == A.m((1, -2))
        True
        sage: ExtendedAffineWeylGroup(["A", 2, 1]).WF()(A.x((1, 0)))
        S0*S2 * pi[1]
    """

    Element = Alcove

    @staticmethod
    def __classcall_private__(cls: type, cartan_type: Input, lattice: Input = "weight") -> Alcoves:
        if not isinstance(cartan_type, Lattice):
            cartan_type = lattice_of(sage_groups.with_same_walls(cartan_type), lattice)
        return UniqueRepresentation.__classcall__(cls, cartan_type)

    def __init__(self, lattice: Lattice) -> None:
        self.lattice = lattice
        self.geometry = lattice.geometry
        Parent.__init__(self, category=Groups().Infinite())

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("alcoves", self.lattice.data())

    def _repr_(self) -> str:
        return f"Alcoves of type {self.lattice.kind} on {self.lattice}"

    @internal
    def from_weight(self, weight: Weight, degree: int = 0) -> Alcove:
        """Return the translation by a weight of the kernel."""
        return self.element_class(self, coroots.translation_frame(self.geometry, weight), degree)

    def _coerce_map_from_(self, other: SageParent) -> SageElement | None:
        if sage_groups.is_extended(other):
            coerces = sage_groups.fits(other.realization_of(), self.lattice)
        else:  # permutations multiply from left to right, so they only convert
            walls = any(has_walls(other, self.geometry, lowest) for lowest in (0, 1))
            coerces = walls and one_line(other.one()) is None
        return partial_map(other, self, self._element_constructor_) if coerces else None

    def __call__(self, x: Input = 1) -> Alcove:
        return x if parent(x) is self else self._element_constructor_(x)

    def _element_constructor_(self, x: Input) -> Alcove:
        other = parent(x)
        if isinstance(x, Alcove):
            own, theirs = self.lattice, other.lattice
            if (own.kind, own.dual, own.is_gl) != (theirs.kind, theirs.dual, theirs.is_gl):
                raise ValueError(f"{x} is in {other}, not in {self}")
            return self.alcove(x.translation_index(), x.weight_and_word()[1])
        if sage_groups.is_fundamental(x):
            return self(self.sage_group(self.lattice.is_gl).FW().from_fundamental(self._own(x)))
        if sage_groups.is_extended(other):
            if not sage_groups.fits(other.realization_of(), self.lattice):
                raise ValueError(f"{x} is not an element of {self.sage_group(self.lattice.is_gl)}")
            return self.alcove(*sage_groups.read_extended(self.lattice, x))
        if has_walls(other, self.geometry, 0):
            return self.from_reduced_word(x.reduced_word())
        if is_group_element(x):
            if other in CoxeterGroups() and 0 in other.index_set():
                kind = self.sage_group().cartan_type()
                raise ValueError(
                    f"{x} is not in the affine Weyl group of type {kind}, as {self} are; give its "
                    "group in place of the type"
                )
            return self.alcove((0,) * self.lattice.size, x)
        if is_sequence(x):
            return self.from_reduced_word(x)
        if read_rational(x) == 1:
            return self.one()
        raise TypeError(f"{x!r} is not an alcove; give a Weyl group element or a list of nodes")

    def _own(self, x: SageGroupElement) -> SageGroupElement:
        """Return an element of length zero in the fundamental group that belongs here."""
        group = self.sage_group(self.lattice.is_gl).fundamental_group()
        if (type(x.parent()), x.parent().cartan_type()) != (type(group), group.cartan_type()):
            raise ValueError(f"{x} is not in the {group}")
        return group(x.value())

    @internal
    def read_affine_word(self, word: Input) -> Nodes:
        """Return a list of nodes, or a reduced word for a group element on the first sheet."""
        if not is_group_element(word):
            return read_nodes(word, 0, self.geometry.rank)
        sheet, nodes = self(word).sheet_and_word()
        if sheet != self.one():
            raise ValueError(f"{word} changes sheets, so no word in the nodes spells it")
        return nodes

    @internal
    def to_group(self, realization: SageParent, z: Alcove) -> SageGroupElement:
        """Return an alcove in an affine Weyl group of Sage, or a realization of an extended one."""
        if not sage_groups.is_extended(realization):
            if not has_walls(realization, self.geometry, 0):
                raise TypeError(f"{z} is an element of {self.sage_group()}, not of {realization}")
            return realization.from_reduced_word(self.read_affine_word(z))
        group = realization.realization_of()
        quotient = read_lattice(self.lattice.kind) if self.lattice.is_gl else self.lattice
        if not (sage_groups.fits(group, self.lattice) or sage_groups.fits(group, quotient)):
            raise TypeError(f"{z} is an element of {self.sage_group()}, not of {group}")
        weight, word = z.weight_and_word()
        coordinates = z.translation_index() if group._general_linear else weight
        return realization(sage_groups.write_extended(group, coordinates, word))

    def _an_element_(self) -> Alcove:
        return self.m(times(-1, self.lattice.smallest()))

    @cached_method
    def sage_group(self, general_linear: bool = False) -> SageParent:
        """
        Return Sage's extended affine Weyl group with the same walls and nodes.

        For `GL_n`, ``general_linear`` gives the group that keeps the degree.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("B3").sage_group()
            Extended affine Weyl group of type ['C', 3, 1]
        """
        if read_flag(general_linear, "general_linear") and not self.lattice.is_gl:
            raise ValueError(f'general_linear needs lattice="GL", not {self.lattice}')
        kind = self.lattice.finite_type().dual().affine()
        return ExtendedAffineWeylGroup(kind, general_linear=bool(general_linear) or None)

    def one(self) -> Alcove:
        """
        Return the fundamental alcove.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").one()
            1
        """
        return self.from_weight(self.geometry.zero)

    def alcove(self, weight: Input, direction: Input = ()) -> Alcove:
        r"""
        Return `x^\mu w`, where `w` is a Weyl group element or a list of finite nodes.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").alcove((1, 0), [1, 2])
            x[1,0]*s1*s2
        """
        lattice = self.lattice
        word = read_direction(lattice, direction)
        return self.from_weight(*lattice.split(lattice.read(weight))).crossed(word)

    @indexable
    def x(self, weight: Input) -> Alcove:
        r"""
        Return the translation `x^\mu`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A1").x(-8).reduced_word()
            [1, 0, 1, 0, 1, 0, 1, 0]
        """
        return self.alcove(weight)

    def m(self, weight: Input) -> Alcove:
        r"""
        Return `m_\mu = x^\mu v_\mu^{-1}`, the shortest element of `x^\mu W_0`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").m((1, 1))
            x[1,1]*s1*s2*s1
        """
        translation = self.x(weight)
        return translation.crossed(self.geometry.sort(translation.weight_and_word()[0], -1)[1])

    def v(self, weight: Input) -> SageGroupElement:
        r"""
        Return `v_\mu`, the shortest element of the Weyl group that makes `\mu` antidominant.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").v((1, 0))
            s2*s1
        """
        return self.m(weight).direction().inverse()

    def pi(self, j: int) -> Alcove:
        r"""
        Return `\pi_j^\vee`, of length zero, for a minuscule `\omega_j` or for `j = 0`.

        For `GL_n` any integer will do, and gives the element of degree `j`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").pi(1), Alcoves("A2", "GL").pi(-1)
            (x[1,0]*s1*s2, x[0,0,-1]*s2*s1)
        """
        lattice = self.lattice
        j = read_integer(j, "a sheet")
        if lattice.is_gl:
            return self.m(lattice.join(self.geometry.fundamental(j % lattice.size), j))
        if j not in lattice.sheets:
            raise ValueError(f"{j} is not a sheet; those of {self} are {sorted(lattice.sheets)}")
        return self.m(lattice.join(self.geometry.fundamental(j)))

    def from_reduced_word(self, word: Input) -> Alcove:
        """
        Return the product of simple reflections, where node 0 is the affine one.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A1").from_reduced_word([0, 1])
            x[2]
        """
        return self.one().crossed(self.read_affine_word(word))

    def simple_reflection(self, i: int) -> Alcove:
        r"""
        Return `s_i^\vee`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("B2").simple_reflection(0)
            x[1,0]*s1*s2*s1
        """
        return self.from_reduced_word([i])

    def simple_coroot(self, i: int) -> AffineCoroot:
        r"""
        Return `\alpha_i^\vee`, where `\alpha_0^\vee = -\varphi^\vee + d`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("G2").simple_coroot(0)
            -2*alphacheck[1] - 3*alphacheck[2] + d
        """
        (i,) = read_nodes([i], 0, self.geometry.rank)
        return AffineCoroot(self.lattice, self.one().frame[i])

    def group_generators(self) -> tuple[Alcove, ...]:
        """
        Return the simple reflections and the elements of length zero.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A1").group_generators()
            (x[2]*s1, s1, x[1]*s1)
        """
        sheets = [1] if self.lattice.is_gl else sorted(self.lattice.sheets - {0})
        reflections = map(self.simple_reflection, range(self.geometry.rank + 1))
        return (*reflections, *map(self.pi, sheets))


@storage.reader("alcoves")
def _stored(weights: Data) -> Alcoves:
    return Alcoves(stored_lattice(weights))


def read_direction(lattice: Lattice, w: Input) -> Nodes:
    """Return a word for an element of the finite Weyl group, which may come from a larger group."""
    alcoves = Alcoves(lattice)
    if isinstance(w, Alcove):
        alcoves = w.parent() if w.parent().lattice.kind is lattice.kind else alcoves
    elif not (sage_groups.is_extended(parent(w)) or has_walls(parent(w), lattice.geometry, 0)):
        return read_weyl_element(lattice.kind, w)
    if any(alcoves(w).translation_index()):
        raise ValueError(f"{w} moves the origin, so it is not in the finite Weyl group")
    return reduced(lattice.geometry, alcoves(w).weight_and_word()[1])
