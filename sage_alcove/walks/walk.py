"""Alcove walks as Sage elements (Section 2.4)."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from sage.structure.element import Element
from sage.structure.richcmp import richcmp

from .. import storage
from ..coefficients.display import ForNotebooks
from ..coefficients.operands import NoSubstitution
from ..coefficients.scalars import read_flag
from ..internal import internal
from ..roots import coroots
from ..roots.alcove import Alcove
from ..roots.coroots import AffineCoroot, Coroot, Frame
from ..sage_types import Data, Input, Picture, SageGroupElement, SageWeight
from . import pictures, scenes

if TYPE_CHECKING:
    from .walk_sets import AlcoveWalks


class Step(NamedTuple):
    """
    One step of a walk.

    ``kind`` is ``"crossing"`` or ``"fold"``, ``sign`` is 1 or -1, ``colour`` is ``"black"``,
    ``"grey"`` or ``None``, and ``alcove`` is where the step begins.

    EXAMPLES::

        sage: from sage_alcove import AlcoveWalks
        sage: AlcoveWalks("A1", [1, 0])("cf").steps()[1]
        Step(node=0, kind='fold', sign=1, colour=None, is_ascent=True, alcove=s1,
        hyperplane=alphacheck[1] + d)
    """

    node: int
    kind: str
    sign: int
    colour: str | None
    is_ascent: bool
    alcove: Alcove
    hyperplane: AffineCoroot


class AlcoveWalk(ForNotebooks, NoSubstitution, Element):
    """
    A walk: a change of sheets, and then a crossing or a fold for each letter of a reduced word.

    It prints its steps as ``c`` for a crossing, ``f`` for a fold, and ``b`` or ``g`` for a black
    or grey fold. Steps are numbered from 1.

    EXAMPLES:

    This is Example 2.1::

        sage: from sage_alcove import AlcoveWalks
        sage: h = AlcoveWalks("A1", [1, 0] * 4)("cfcccffc"); h
        Walk 'cfcccffc' of type (1, 0, 1, 0, 1, 0, 1, 0) from 1
        sage: h.end(), h.folds()
        (x[4]*s1, [2, 6, 7])
    """

    def __init__(self, walks: AlcoveWalks, letters: str) -> None:
        Element.__init__(self, walks)
        self._letters = letters

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("element", self.parent(), self._letters)

    @internal
    def identity(self) -> tuple[Data, ...]:
        """Return what tells this walk from all others."""
        walks = self.parent()
        return walks._start, walks._sheet, walks._word, self._letters

    def __hash__(self) -> int:
        return hash(self.identity())

    def _richcmp_(self, other: AlcoveWalk, op: int) -> bool:
        return richcmp(self._letters, other._letters, op)

    def __len__(self) -> int:
        return len(self._letters)

    def __bool__(self) -> bool:
        return True

    def _repr_(self) -> str:
        return f"Walk '{self._letters}' of type {self.parent().show_type()} from {self.start()}"

    def _latex_(self) -> str:
        if self.parent()._alcoves.geometry.rank > 2:
            return rf"{self.start()._latex_()}\colon \mathtt{{{self._letters}}}"
        return self.tikz()

    def _repr_latex_(self) -> str | None:
        """JupyterLab would show TikZ code in place of the picture."""
        is_drawn = self.parent()._alcoves.geometry.rank <= 2
        return None if is_drawn else rf"$\displaystyle {self._latex_()}$"

    def _repr_png_(self) -> bytes | None:
        return pictures.png([self])

    @cached_property
    @internal
    def frames(self) -> list[Frame]:
        """The alcoves on the way, the start included."""
        walks = self.parent()
        geometry, frames = walks._alcoves.geometry, [walks._first.frame]
        for i, letter in zip(walks._word, self._letters):
            frames.append(coroots.cross(geometry, frames[-1], i) if letter == "c" else frames[-1])
        return frames

    @internal
    def step_walls(self) -> list[tuple[str, Coroot]]:
        """Return each letter with its wall, as the coroot that is positive before the step."""
        steps = zip(self._letters, self.frames, self.parent()._word)
        return [(letter, frame[i]) for letter, frame, i in steps]

    @internal
    def step_signs(self) -> list[int]:
        """Return the sign of each step, in the orientation of the parent."""
        side = self.parent()._rules.side
        return [side(wall) * (-1 if x == "c" else 1) for x, wall in self.step_walls()]

    @internal
    def alcove_of(self, frame: Frame) -> Alcove:
        """Return the alcove with this frame, in the degree of the walk."""
        first = self.parent()._first
        return first.parent().element_class(first.parent(), frame, first.degree)

    def steps(self) -> list[Step]:
        """
        Return the steps, each with its node, kind, sign, colour, alcove and hyperplane.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: h = AlcoveWalks("A1", [1, 0, 1], coloured=True)("cgb")
            sage: [(step.kind, step.sign, step.colour) for step in h.steps()]
            [('crossing', -1, None), ('fold', 1, 'grey'), ('fold', -1, 'black')]
        """
        rows = zip(
            self.word(),
            self.step_walls(),
            self.step_signs(),
            self.frames,
            self.active_hyperplanes(),
        )
        return [
            Step(
                i,
                "crossing" if letter == "c" else "fold",
                sign,
                {"b": "black", "g": "grey"}.get(letter),
                coroots.is_positive(wall),
                self.alcove_of(frame),
                hyperplane,
            )
            for i, (letter, wall), sign, frame, hyperplane in rows
        ]

    def word(self) -> list[int]:
        """
        Return the nodes of the type of this walk.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A2", [2, 1, 0])("cfc").word()
            [2, 1, 0]
        """
        return list(self.parent()._word)

    def folds(self) -> list[int]:
        """
        Return the numbers of the steps that are folds.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A2", [2, 1, 0])("cfc").folds()
            [2]
        """
        return [k for k, letter in enumerate(self._letters, 1) if letter != "c"]

    def crossings(self) -> list[int]:
        """
        Return the numbers of the steps that are crossings.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A2", [2, 1, 0])("cfc").crossings()
            [1, 3]
        """
        return [k for k, letter in enumerate(self._letters, 1) if letter == "c"]

    def ascents(self) -> list[int]:
        """
        Return the numbers of the steps that head away from the fundamental alcove: `vs_i > v`.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A1", [1, 0, 1])("cfc").ascents()
            [1, 2]
        """
        return [k for k, (_, wall) in enumerate(self.step_walls(), 1) if coroots.is_positive(wall)]

    def descents(self) -> list[int]:
        """
        Return the numbers of the steps that head towards the fundamental alcove: `vs_i < v`.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A1", [1, 0, 1])("cfc").descents()
            [3]
        """
        return sorted(set(range(1, len(self) + 1)) - set(self.ascents()))

    def active_hyperplanes(self) -> list[AffineCoroot]:
        r"""
        Return the positive coroots `h_k^\vee` of the hyperplanes that the steps cross or touch.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A1", [1, 0, 1])("cfc").active_hyperplanes()
            [alphacheck[1], alphacheck[1] + d, alphacheck[1]]
        """
        lattice = self.parent()._alcoves.lattice
        return [AffineCoroot(lattice, coroots.positive(wall)) for _, wall in self.step_walls()]

    def b_coroots(self, forward: bool = False) -> list[AffineCoroot]:
        r"""
        Return `b_k^\vee = s_{i_r} \cdots s_{i_{k+1}} \alpha_{i_k}^\vee`, as in Theorem 3.3.

        With ``forward`` they are `\pi_j^\vee s_{i_1} \cdots s_{i_{k-1}} \alpha_{i_k}^\vee`, as in
        Theorem 4.2. Either way they depend on the type alone.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: h = AlcoveWalks("A1", [1, 0], sheet=1)("cf")
            sage: h.b_coroots(), h.b_coroots(forward=True)
            ([-alphacheck[1] + 2*d, -alphacheck[1] + d],
             [-alphacheck[1] + d, -alphacheck[1] + 2*d])
        """
        walks = self.parent()
        found = walks.forward_coroots if read_flag(forward, "forward") else walks.backward_coroots
        return [AffineCoroot(walks._alcoves.lattice, coroot) for coroot in found]

    def start(self) -> Alcove:
        """
        Return the alcove where the walk begins, before its change of sheets.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A2", [2, 1, 0], start=[1])("cfc").start()
            s1
        """
        return self.parent()._start

    def end(self) -> Alcove:
        """
        Return the alcove where the walk ends.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A2", [2, 1, 0])("cfc").end()
            x[2,-1]*s1*s2
        """
        return self.alcove_of(self.frames[-1])

    def weight(self) -> SageWeight:
        """
        Return the weight of the last alcove.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A2", [2, 1, 0])("ccc").weight()
            Lambda[1] - 2*Lambda[2]
        """
        return self.end().weight()

    def initial_direction(self) -> SageGroupElement:
        """
        Return the direction of the first alcove, in the Weyl group.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A2", [2, 1, 0], start=[1])("cfc").initial_direction()
            s1
        """
        return self.start().direction()

    def final_direction(self) -> SageGroupElement:
        """
        Return the direction of the last alcove, in the Weyl group.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A2", [2, 1, 0])("ccc").final_direction()
            s1
        """
        return self.end().direction()

    def varpi(self) -> SageWeight:
        r"""
        Return the weight `\varpi(h)` for which the walk ends in `m_{\varpi(h)}^{-1}`.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A2", [0, 1, 2])("ccc").varpi()
            Lambda[1] - 2*Lambda[2]
        """
        if not self.end().is_dominant():
            raise ValueError(
                f"varpi needs a walk that ends in the dominant chamber, not {self.end()}"
            )
        return self.end().inverse().weight()

    def straightened(self) -> AlcoveWalk:
        """
        Return `p(h)`: the walk with its grey folds made crossings, moved so that it ends in 1.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A1", [0, 1, 0], coloured=True)("gbc").straightened()
            Walk 'cbc' of type (0, 1, 0) from 1
        """
        return self.parent().ending_in_one(self._letters.replace("g", "c"))

    def epsilon(self) -> list[int]:
        r"""
        Return the signs `\epsilon_k` of the steps of `p(h)`.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A1", [0, 1, 0], coloured=True)("gbc").epsilon()
            [1, -1, -1]
        """
        alcoves = self.parent()._alcoves
        frame, signs = alcoves.one().frame, []
        for i, letter in zip(self.parent()._word[::-1], self._letters[::-1]):
            signs.append(coroots.side(frame[i]))
            if letter in "cg":
                frame = coroots.cross(alcoves.geometry, frame, i)
        return signs[::-1]

    def plot(self, **options: Input) -> Picture:
        """
        Return a picture of the walk in rank 1 or 2, as Sage graphics. ``options`` go to ``show``.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A2", [2, 1, 0])("cfc").plot()
            Graphics object consisting of 30 graphics primitives
        """
        return pictures.graphics(scenes.gallery([self]), options)

    def tikz(self) -> str:
        r"""
        Return the picture of :meth:`plot` as TikZ code. ``latex(walk)`` gives the same.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: print(AlcoveWalks("A1", [1, 0])("cf").tikz().splitlines()[0])
            \begin{tikzpicture}[scale=1.5, line join=round]
        """
        return pictures.tikz(scenes.gallery([self]))
