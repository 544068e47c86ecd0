r"""
An alcove: an element of the extended affine Weyl group `W^\vee`.

Walks take millions of single steps, so an alcove is stored as a tuple of integers. It wraps an
element of Sage's ``ExtendedAffineWeylGroup``, which is built when a method of that one is called.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import wraps
from typing import TYPE_CHECKING

from sage.rings.infinity import Infinity
from sage.structure.element import MultiplicativeGroupElement, parent
from sage.structure.richcmp import richcmp

from .. import storage
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.vectors import dot, plus
from ..coefficients.display import Displayed
from ..coefficients.operands import NoSubstitution
from ..coefficients.scalars import read_flag
from ..internal import internal
from ..kernel.geometry import Nodes, Weight
from ..sage_types import (
    Input,
    SageGroupElement,
    SageInteger,
    SageWeight,
)
from . import coroots, sage_groups
from .coroots import AffineCoroot, Coroot, Frame
from .indices import is_realization, show_index
from .weyl import (
    is_group_element,
    read_nodes,
    reduced,
    weyl_group,
)

if TYPE_CHECKING:
    from .alcoves import Alcoves


def show_word(word: Iterable[int], tex: bool) -> list[str]:
    """Return the names of the reflections in ``word``."""
    return [f"s_{{{i}}}" if tex else f"s{i}" for i in word]


class Alcove(Displayed, sage_groups.WrapsSage, NoSubstitution, MultiplicativeGroupElement):
    r"""
    An element `x^\mu w` of `W^\vee`, which is also an alcove on one of the sheets.

    It has every method of the element of Sage's extended affine Weyl group that it stands for.

    EXAMPLES::

        sage: from sage_alcove import Alcoves
        sage: A = Alcoves("A2")
        sage: z = A.from_reduced_word([2, 1, 0]); z
        x[1,-2]*s1
        sage: z.inverse(), z * A.x((1, 0))
        (x[1,1]*s1, x[0,-1]*s1)
        sage: A([2, 0]).bruhat_le(z), z.to_affine_weyl_left(), z.apply_simple_reflection(0)
        (True, S2*S1*S0, s2*s1)
    """

    def __init__(self, group: Alcoves, frame: Frame, degree: int) -> None:
        MultiplicativeGroupElement.__init__(self, group)
        self.frame = frame
        self.degree = degree

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce(
            "part", self.parent(), "alcove", self.translation_index(), self.weight_and_word()[1]
        )

    def __hash__(self) -> int:
        return hash(self.frame)

    def _richcmp_(self, other: Alcove, op: int) -> bool:
        return richcmp((self.frame, self.degree), (other.frame, other.degree), op)

    @internal
    def weight_and_word(self) -> tuple[Weight, Nodes]:
        """Return the kernel's weight and a reduced word of the direction."""
        return coroots.decompose(self.parent().geometry, self.frame)

    @internal
    def translation_index(self) -> Weight:
        """Return the weight as an index."""
        return self.parent().lattice.join(self.weight_and_word()[0], self.degree)

    def _show(self, tex: bool) -> str:
        group, index = self.parent(), self.translation_index()
        letter, names = (
            "xy"[group.lattice.dual],
            show_word(reduced(group.geometry, self.weight_and_word()[1]), tex),
        )
        if any(index):
            names.insert(
                0,
                f"{letter}^{{({show_index(index)})}}" if tex else f"{letter}[{show_index(index)}]",
            )
        return (" " if tex else "*").join(names) or "1"

    @internal
    def crossed(self, word: Iterable[int]) -> Alcove:
        """Return the alcove across these walls, in turn."""
        group, frame = self.parent(), self.frame
        for i in word:
            frame = coroots.cross(group.geometry, frame, i)
        return group.element_class(group, frame, self.degree)

    def _mul_(self, other: Alcove) -> Alcove:
        group = self.parent()
        (mu, v), (nu, w) = self.weight_and_word(), other.weight_and_word()
        weight = plus(mu, group.geometry.act(v, nu))
        return group.from_weight(weight, self.degree + other.degree).crossed(v + w)

    def __invert__(self) -> Alcove:
        weight = tuple(coroot[-1] for coroot in self.frame[1:])
        return (
            self.parent().from_weight(weight, -self.degree).crossed(self.weight_and_word()[1][::-1])
        )

    def inverse(self) -> Alcove:
        """
        Return the inverse.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A1").m(3).inverse()
            x[3]*s1
        """
        return ~self

    def weight(self) -> SageWeight:
        r"""
        Return the weight `\mu` of `x^\mu w`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").simple_reflection(0).weight()
            Lambda[1] + Lambda[2]
        """
        return self.parent().lattice.key(self.translation_index())

    def direction(self) -> SageGroupElement:
        r"""
        Return the element `w` of `x^\mu w`, in Sage's Weyl group.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").simple_reflection(0).direction()
            s1*s2*s1
        """
        return weyl_group(self.parent().lattice.kind).from_reduced_word(self.weight_and_word()[1])

    def sheet(self) -> int:
        r"""
        Return the `j` for which this alcove lies on the sheet of `\pi_j^\vee`.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").x((0, 1)).sheet()
            2
        """
        return self.parent().geometry.sheet(self.weight_and_word()[0])

    def length(self) -> int:
        """
        Return the number of hyperplanes between this alcove and the fundamental one.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").x((10^6, 0)).length()
            2000000
        """
        levels = [coroot[-1] for coroot in self.frame[1:]]
        heights = [sum(coroot[:-1]) for coroot in self.frame[1:]]
        return sum(
            abs(dot(levels, root.coroot) - (dot(heights, root.coroot) < 0))
            for root in self.parent().geometry.roots
        )

    @internal
    def sheet_and_word(self) -> tuple[Alcove, Nodes]:
        """Return the element of length zero and the reduced word that follows it."""
        check(self.length() * TERM * 100, "this reduced word")
        group, frame, word = self.parent(), self.frame, []
        while (
            i := next((i for i, a in enumerate(frame) if not coroots.is_positive(a)), None)
        ) is not None:
            frame = coroots.cross(group.geometry, frame, i)
            word.append(i)
        return group.element_class(group, frame, self.degree), tuple(reversed(word))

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
        return list(self.sheet_and_word()[1])

    def is_dominant(self) -> bool:
        """
        Return whether this alcove lies in the dominant chamber.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: z = Alcoves("A2").m((-1, 2))
            sage: z.is_dominant(), z.inverse().is_dominant()
            (False, True)
        """
        return all(map(coroots.is_positive, (~self).frame[1:]))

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
        if not isinstance(coroot, AffineCoroot) or coroot.lattice.geometry is not group.geometry:
            raise TypeError(f"{coroot} is not an affine coroot of {group}")
        image = [dot(coroot.entries, column) for column in zip(*self.frame[1:])]
        image[-1] += coroot.entries[-1]
        return AffineCoroot(group.lattice, tuple(image))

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
        return coroots.side(coroot.entries) * (1 if inside else -1)

    @internal
    def walls_along(self, word: Iterable[int]) -> list[Coroot]:
        """The walls that the unfolded walk of type ``word`` from this alcove crosses, in order."""
        geometry, frame, found = self.parent().geometry, self.frame, []
        for i in word:
            found.append(frame[i])
            frame = coroots.cross(geometry, frame, i)
        return found

    @internal
    def separating_coroots(self, other: Alcove) -> list[Coroot]:
        """Return the positive coroots between two alcoves, as tuples."""
        sheet, word = (~self * other).sheet_and_word()
        return [coroots.positive(a) for a in (self * sheet).walls_along(word)]

    def separating_hyperplanes(self, other: Input = None) -> list[AffineCoroot]:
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
        return [AffineCoroot(group.lattice, a) for a in self.separating_coroots(other)]

    def to_sage(self, general_linear: bool = False) -> SageGroupElement:
        """
        Return this element in Sage's extended affine Weyl group.

        For `GL_n` the degree is lost, unless ``general_linear`` asks for Sage's group of that type.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: A = Alcoves("B2")
            sage: z = A.m((0, -1)).to_sage(); z
            t[-Lambdacheck[2]]
            sage: z == A.m((0, -1))
            True
            sage: Alcoves("GL2").x((1, 1)).to_sage(general_linear=True)
            t[(1, 1)]
        """
        weight, word = self.weight_and_word()
        group = self.parent().sage_group(general_linear)
        return sage_groups.write_extended(
            group, self.translation_index() if general_linear else weight, word
        )

    def _wrapped(self) -> SageGroupElement:
        return self.to_sage(self.parent().lattice.is_gl)

    def __getattr__(self, name: str) -> Callable[..., Input]:
        try:
            return MultiplicativeGroupElement.__getattr__(self, name)
        except AttributeError:
            if name.startswith("_") or name not in dir(self._wrapped()):
                raise AttributeError(f"an alcove has no attribute {name!r}") from None
        group, method = self.parent(), getattr(self._wrapped(), name)
        if not callable(method):
            return method

        def unwrapped(x: Input) -> Input:
            return group(x)._wrapped() if is_group_element(x) else x

        @wraps(method)
        def call(*arguments: Input, **options: Input) -> Input:
            options = {key: unwrapped(x) for key, x in options.items()}
            result = method(*map(unwrapped, arguments), **options)
            return group(result) if sage_groups.is_extended(parent(result)) else result

        return call

    def __dir__(self) -> list[str]:
        theirs = (name for name in dir(self._wrapped()) if not name.startswith("_"))
        return sorted({*Displayed.__dir__(self), *theirs})

    def descents(
        self, side: str = "right", index_set: Input = None, positive: bool = False
    ) -> list[int]:
        """
        Return the nodes whose reflection, on this side, shortens the alcove; or lengthens it.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: z = Alcoves("A2")([2, 1, 0])
            sage: z.descents(), z.descents("left"), z.descents(positive=True)
            ([0], [2], [1, 2])
        """
        if side not in ("left", "right"):
            raise ValueError(f'the side is "left" or "right", not {side!r}')
        frame = (self if side == "right" else ~self).frame
        nodes = range(len(frame)) if index_set is None else read_nodes(index_set, 0, len(frame) - 1)
        positive = read_flag(positive, "positive")
        return [i for i in nodes if coroots.is_positive(frame[i]) == positive]

    def action(self, weight: Input) -> SageWeight:
        r"""
        Return the image `\mu + w\lambda` of a weight, or of an element of Sage's lattice.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").simple_reflection(0).action((0, 0))
            Lambda[1] + Lambda[2]
        """
        lattice = self.parent().lattice
        if is_realization(parent(weight)):
            wrapped = self._wrapped()
            if parent(weight) is wrapped.parent().realization_of().lattice():
                return wrapped.action(weight)
        return lattice.key(
            plus(
                self.translation_index(),
                lattice.act(self.weight_and_word()[1], lattice.read(weight)),
            )
        )

    def order(self) -> SageInteger:
        """
        Return the order of this element, which may be ``Infinity``.

        EXAMPLES::

            sage: from sage_alcove import Alcoves
            sage: Alcoves("A2").pi(1).order(), Alcoves("A2").x((1, 0)).order()
            (3, +Infinity)
        """
        order = self.direction().order()
        return order if (self**order).is_one() else Infinity

    multiplicative_order = order
