r"""
The extended affine Weyl group `W^\vee`, whose elements are the alcoves on all sheets.

Walks take millions of single steps, so an alcove is stored as a tuple of integers. It converts to
and from Sage's ``ExtendedAffineWeylGroup``.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.categories.groups import Groups
from sage.misc.cachefunc import cached_method
from sage.structure.element import MultiplicativeGroupElement, parent
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..arithmetic.vectors import dot, plus, times
from ..coefficients.display import Displayed
from ..kernel.geometry import Nodes, Weight
from ..kernel.size import ENTRY, check
from ..sage_types import Data
from . import coroots
from .affine_types import affine_type
from .coroots import AffineCoroot, Coroot, Frame
from .lattices import Lattice, show_index, stored_lattice
from .lattices import lattice as read_lattice
from .weyl import read_nodes, read_weyl_element, reduced, weyl_group


def show_word(word: Iterable[int], tex: bool) -> list[str]:
    """Return the names of the reflections in ``word``."""
    return [f"s_{{{i}}}" if tex else f"s{i}" for i in word]


class Alcove(Displayed, MultiplicativeGroupElement):
    r"""
    An element `x^\mu w` of `W^\vee`, which is also an alcove on one of the sheets.

    EXAMPLES::

        sage: from sage_alcove import Alcoves
        sage: A = Alcoves("A2")
        sage: z = A.from_reduced_word([2, 1, 0]); z
        x[1,-2]*s1
        sage: z.inverse(), z * A.x((1, 0))
        (x[1,1]*s1, x[0,-1]*s1)
    """

    def __init__(self, group: Alcoves, frame: Frame, degree: int) -> None:
        MultiplicativeGroupElement.__init__(self, group)
        self._frame = frame
        self._degree = degree

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self.parent(), "alcove", self._index(), self._parts()[1])

    def __hash__(self) -> int:
        return hash(self._frame)

    def _richcmp_(self, other: Alcove, op: int) -> bool:
        return richcmp((self._frame, self._degree), (other._frame, other._degree), op)

    def _parts(self) -> tuple[Weight, Nodes]:
        return coroots.decompose(self.parent()._geometry, self._frame)

    def _index(self) -> Weight:
        return self.parent()._lattice.join(self._parts()[0], self._degree)

    def _show(self, tex: bool) -> str:
        group, index = self.parent(), self._index()
        letter, names = (
            "xy"[group._lattice.dual],
            show_word(reduced(group._geometry, self._parts()[1]), tex),
        )
        if any(index):
            names.insert(
                0,
                f"{letter}^{{({show_index(index)})}}" if tex else f"{letter}[{show_index(index)}]",
            )
        return (" " if tex else "*").join(names) or "1"

    def _crossed(self, word: Iterable[int]) -> Alcove:
        group, frame = self.parent(), self._frame
        for i in word:
            frame = coroots.cross(group._geometry, frame, i)
        return group.element_class(group, frame, self._degree)

    def _mul_(self, other: Alcove) -> Alcove:
        group = self.parent()
        (mu, v), (nu, w) = self._parts(), other._parts()
        weight = plus(mu, group._geometry.act(v, nu))
        return group._translation(weight, self._degree + other._degree)._crossed(v + w)

    def __invert__(self) -> Alcove:
        weight = tuple(coroot[-1] for coroot in self._frame[1:])
        return self.parent()._translation(weight, -self._degree)._crossed(self._parts()[1][::-1])

    def inverse(self) -> Alcove:
        """
        Return the inverse.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A1").m(3).inverse()
            x[3]*s1
        """
        return ~self

    def weight(self) -> Any:
        r"""
        Return the weight `\mu` of `x^\mu w`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").simple_reflection(0).weight()
            Lambda[1] + Lambda[2]
        """
        return self.parent()._lattice.key(self._index())

    def direction(self) -> Any:
        r"""
        Return the element `w` of `x^\mu w`, in Sage's Weyl group.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").simple_reflection(0).direction()
            s1*s2*s1
        """
        return weyl_group(self.parent()._lattice.kind).from_reduced_word(self._parts()[1])

    def sheet(self) -> int:
        r"""
        Return the `j` for which this alcove lies on the sheet of `\pi_j^\vee`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").x((0, 1)).sheet()
            2
        """
        return self.parent()._geometry.sheet(self._parts()[0])

    def length(self) -> int:
        """
        Return the number of hyperplanes between this alcove and the fundamental one.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").x((10^6, 0)).length()
            2000000
        """
        levels = [coroot[-1] for coroot in self._frame[1:]]
        heights = [sum(coroot[:-1]) for coroot in self._frame[1:]]
        return sum(
            abs(dot(levels, root.coroot) - (dot(heights, root.coroot) < 0))
            for root in self.parent()._geometry.roots
        )

    def _split(self) -> tuple[Alcove, Nodes]:
        """Return the element of length zero and the reduced word that follows it."""
        check(self.length() * ENTRY * 100, "this reduced word")
        group, frame, word = self.parent(), self._frame, []
        while (
            i := next((i for i, a in enumerate(frame) if not coroots.is_positive(a)), None)
        ) is not None:
            frame = coroots.cross(group._geometry, frame, i)
            word.append(i)
        return group.element_class(group, frame, self._degree), tuple(reversed(word))

    def reduced_word(self) -> list[int]:
        r"""
        Return nodes `i_1, \ldots, i_r` such that `\pi_j^\vee s_{i_1} \cdots s_{i_r}` is reduced and
        is this.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: z = Alcoves("A1").m(3).inverse()
            sage: z.sheet(), z.reduced_word()
            (1, [1, 0])
        """
        return list(self._split()[1])

    def is_dominant(self) -> bool:
        """
        Return whether this alcove lies in the dominant chamber.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: z = Alcoves("A2").m((-1, 2))
            sage: z.is_dominant(), z.inverse().is_dominant()
            (False, True)
        """
        return all(map(coroots.is_positive, (~self)._frame[1:]))

    def act(self, coroot: AffineCoroot) -> AffineCoroot:
        """
        Return the image of an affine coroot.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: A = Alcoves("A1")
            sage: A.x(3).act(A.simple_coroot(1))
            alphacheck[1] - 3*d
        """
        group = self.parent()
        if not isinstance(coroot, AffineCoroot) or coroot._lattice.geometry is not group._geometry:
            raise TypeError(f"{coroot} is not an affine coroot of {group}")
        image = [dot(coroot._entries, column) for column in zip(*self._frame[1:])]
        image[-1] += coroot._entries[-1]
        return AffineCoroot(group._lattice, tuple(image))

    def side(self, coroot: AffineCoroot) -> int:
        """
        Return 1 or -1: the side of a hyperplane on which this alcove lies, in the periodic
        orientation.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: A = Alcoves("A1")
            sage: A.one().side(A.simple_coroot(1)), A.one().side(A.simple_coroot(0))
            (1, -1)
        """
        inside = (~self).act(coroot).is_positive()
        return coroots.side(coroot._entries) * (1 if inside else -1)

    def _walls_along(self, word: Iterable[int]) -> list[Coroot]:
        """The walls that the unfolded walk of type ``word`` from this alcove crosses, in order."""
        geometry, frame, found = self.parent()._geometry, self._frame, []
        for i in word:
            found.append(frame[i])
            frame = coroots.cross(geometry, frame, i)
        return found

    def _separating(self, other: Alcove) -> list[Coroot]:
        sheet, word = (~self * other)._split()
        return [coroots.positive(a) for a in (self * sheet)._walls_along(word)]

    def separating_hyperplanes(self, other: Any = None) -> list[AffineCoroot]:
        r"""
        Return `\mathcal{L}(v, w)`: the positive coroots of the hyperplanes between two alcoves.

        They come in the order of a shortest walk to ``other``, by default the fundamental alcove.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A1").x(3).separating_hyperplanes()
            [-alphacheck[1] + 3*d, -alphacheck[1] + 2*d, -alphacheck[1] + d]
        """
        group = self.parent()
        other = group.one() if other is None else group(other)
        return [AffineCoroot(group._lattice, a) for a in self._separating(other)]

    def to_sage(self) -> Any:
        """
        Return this element in Sage's extended affine Weyl group. For `GL_n` the degree is lost.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: A = Alcoves("B2")
            sage: z = A.m((0, -1)).to_sage(); z
            t[-Lambdacheck[2]]
            sage: A(z) == A.m((0, -1))
            True
        """
        group = self.parent().sage_group()
        weight, word = self._parts()
        space, realization = group.lattice(), group.PW0()
        translation = space.linear_combination(zip(space.fundamental_weights(), weight))
        return realization.from_translation(translation) * realization.from_reduced_word(word)


class Alcoves(UniqueRepresentation, Parent):
    r"""
    The group `W^\vee = X \rtimes W_0`, whose walls are the hyperplanes of the affine coroots.

    ``cartan_type`` and ``lattice`` are as for :class:`~sage_alcove.MacdonaldPolynomials`. Calling
    the group converts an element of Sage's Weyl group or extended affine Weyl group, or a word.

    EXAMPLES::

        sage: from sage_alcove import Alcoves
        sage: A = Alcoves("A2"); A
        Alcoves of type ['A', 2] on the weight lattice
        sage: A.simple_reflection(0) == A.x((1, 1)) * A([1, 2, 1])
        True
        sage: A.m((1, -2)).reduced_word()
        [2, 1, 0]
    """

    Element = Alcove

    @staticmethod
    def __classcall_private__(cls: type, cartan_type: Any, lattice: Any = "weight") -> Any:
        if not isinstance(cartan_type, Lattice):
            cartan_type = read_lattice(affine_type(cartan_type), lattice)
        return UniqueRepresentation.__classcall__(cls, cartan_type)

    def __init__(self, lattice: Lattice) -> None:
        self._lattice = lattice
        self._geometry = lattice.geometry
        Parent.__init__(self, category=Groups().Infinite())

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("alcoves", self._lattice.data())

    def _repr_(self) -> str:
        return f"Alcoves of type {self._lattice.kind} on {self._lattice}"

    def _translation(self, weight: Weight, degree: int = 0) -> Alcove:
        return self.element_class(self, coroots.translation_frame(self._geometry, weight), degree)

    def _element_constructor_(self, x: Any) -> Alcove:
        if isinstance(x, (list, tuple)):
            return self.from_reduced_word(x)
        if isinstance(x, Alcove):
            own, other = self._lattice, x.parent()._lattice
            if (own.kind, own.dual, own.is_gl) != (other.kind, other.dual, other.is_gl):
                raise ValueError(f"{x} is in {x.parent()}, not in {self}")
            return self.alcove(x._index(), x._parts()[1])
        if hasattr(x, "to_translation_left"):
            group = self.sage_group()
            if parent(x).realization_of() is not group or self._lattice.is_gl:
                raise ValueError(f"{x} is not an element of {group}")
            weight = tuple(int(x.to_translation_left()[i]) for i in self._geometry.finite_nodes)
            word = x.to_classical_weyl().reduced_word()
            if self._geometry.sheet(weight) not in self._lattice.sheets:
                raise ValueError(f"{x} is not on a sheet of {self}")
            return self.alcove(self._lattice.join(weight), word)
        if hasattr(x, "reduced_word") or x == 1:
            return self.alcove((0,) * self._lattice.size, () if x == 1 else x)
        raise TypeError(f"{x!r} is not an alcove; give a Weyl group element or a list of nodes")

    def _an_element_(self) -> Alcove:
        return self.m(times(-1, self._lattice.smallest()))

    @cached_method
    def sage_group(self) -> Any:
        """
        Return Sage's extended affine Weyl group with the same walls and nodes.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("B3").sage_group()
            Extended affine Weyl group of type ['C', 3, 1]
        """
        from sage.combinat.root_system.extended_affine_weyl_group import ExtendedAffineWeylGroup

        return ExtendedAffineWeylGroup(self._lattice.finite_type().dual().affine())

    def one(self) -> Alcove:
        """
        Return the fundamental alcove.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").one()
            1
        """
        return self._translation(self._geometry.zero)

    def alcove(self, weight: Any, direction: Any = ()) -> Alcove:
        r"""
        Return `x^\mu w`, where `w` is a Weyl group element or a list of finite nodes.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").alcove((1, 0), [1, 2])
            x[1,0]*s1*s2
        """
        lattice = self._lattice
        word = read_weyl_element(lattice.kind, direction)
        return self._translation(*lattice.split(lattice.read(weight)))._crossed(word)

    def x(self, weight: Any) -> Alcove:
        r"""
        Return the translation `x^\mu`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A1").x(-8).reduced_word()
            [1, 0, 1, 0, 1, 0, 1, 0]
        """
        return self.alcove(weight)

    def m(self, weight: Any) -> Alcove:
        r"""
        Return `m_\mu = x^\mu v_\mu^{-1}`, the shortest element of `x^\mu W_0`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").m((1, 1))
            x[1,1]*s1*s2*s1
        """
        translation = self.x(weight)
        return translation._crossed(self._geometry.sort(translation._parts()[0], -1)[1])

    def v(self, weight: Any) -> Any:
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
        lattice = self._lattice
        if lattice.is_gl and hasattr(j, "__index__"):
            return self.m(lattice.join(self._geometry.fundamental(j % lattice.size), int(j)))
        if j not in lattice.sheets:
            raise ValueError(f"{j} is not a sheet; those of {self} are {sorted(lattice.sheets)}")
        return self.m(lattice.join(self._geometry.fundamental(j)))

    def from_reduced_word(self, word: Any) -> Alcove:
        """
        Return the product of simple reflections, where node 0 is the affine one.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A1").from_reduced_word([0, 1])
            x[2]
        """
        return self.one()._crossed(read_nodes(word, 0, self._geometry.rank))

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
        (i,) = read_nodes([i], 0, self._geometry.rank)
        return AffineCoroot(self._lattice, self.one()._frame[i])

    def group_generators(self) -> tuple[Alcove, ...]:
        """
        Return the simple reflections and the elements of length zero.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A1").group_generators()
            (x[2]*s1, s1, x[1]*s1)
        """
        sheets = [1] if self._lattice.is_gl else sorted(self._lattice.sheets - {0})
        reflections = map(self.simple_reflection, range(self._geometry.rank + 1))
        return (*reflections, *map(self.pi, sheets))


@storage.reader("alcoves")
def _stored(weights: Data) -> Alcoves:
    return Alcoves(stored_lattice(weights))
