"""Sets of alcove walks."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property, partial

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.misc.prandom import randrange
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..coefficients.scalars import read_flag, read_integer
from ..internal import HidesInternals, internal
from ..kernel.geometry import Nodes
from ..roots.alcove import Alcove
from ..roots.alcoves import Alcoves
from ..roots.coroots import Coroot, Frame
from ..roots.lattices import lattice_of
from ..roots.sage_groups import with_same_walls
from ..roots.weyl import is_group_element, read_nodes
from ..sage_types import Data, Input, Picture, SageInteger, SageParent, Scalar
from . import pictures, scenes
from .orientations import read_orientation, show_orientation
from .paths import Paths, Rules
from .walk import AlcoveWalk, Step

_LETTERS = {"crossing": "c", "fold": "f", "black": "b", "grey": "g", "gray": "g"}

_counts = cache(partial(PolynomialRing, ZZ, "q"))


class _Shadow(frozenset[Alcove]):
    """A set of alcoves, in which Sage's group elements are found too, despite their hashes."""

    def __contains__(self, x: object) -> bool:
        if (
            self
            and is_group_element(x)
            and (group := next(iter(self)).parent()).has_coerce_map_from(parent(x))
        ):
            with suppress(ValueError):  # it lies on no sheet of ours
                x = group(x)
        return super().__contains__(x)

    def __reduce__(self) -> storage.Reduction:
        return frozenset, (list(self),)


_Shadow.__name__ = "frozenset"  # the name by which it prints


class AlcoveWalks(HidesInternals, UniqueRepresentation, Parent):
    r"""
    The alcove walks of a given type from a given alcove, as a lazy finite set.

    INPUT:

    - ``cartan_type``, ``lattice`` -- as for :class:`Alcoves`, which also takes one of Sage's affine
      Weyl groups in place of a type
    - ``word`` -- a reduced word in the nodes `0, \ldots, n`, or an alcove or an element of one of
      Sage's groups, which stands for its own sheet and reduced word
    - ``start`` -- an alcove, or what :class:`Alcoves` converts to one; by default 1
    - ``sheet`` -- the `j` of a change of sheets `\pi_j^\vee` before the first step
    - ``dominant`` -- keep only the walks inside the dominant chamber
    - ``positive`` -- keep only the walks without negative folds
    - ``coloured`` -- colour each fold black or grey; ``"grey"`` colours all folds grey
    - ``orientation`` -- which side of each hyperplane is positive. An element `w` of the finite
      Weyl group chooses the side of the chamber at infinity `wC`, and an alcove chooses its own
      side. The default is the paper's periodic orientation, `w = 1`. See :doc:`the manual on
      orientations </orientations>`.

    Calling the set makes a walk from its steps: a string of letters, or a list of ``"crossing"``,
    ``"fold"``, ``"black"`` and ``"grey"``.

    ALGORITHM: Counting and sampling merge the walks that stand in the same alcove, so they list no
    walks.

    EXAMPLES::

        sage: from sage_alcove import AlcoveWalks
        sage: walks = AlcoveWalks("A2", [0, 1, 2], dominant=True); walks
        Alcove walks in ['A', 2] of type (0, 1, 2) from 1, in the dominant chamber
        sage: walks.cardinality()
        5
        sage: walks(["crossing", "fold", "crossing"])
        Walk 'cfc' of type (0, 1, 2) from 1
        sage: AlcoveWalks("A2", [1, 2, 1, 2])
        Traceback (most recent call last):
        ...
        ValueError: the word [1, 2, 1, 2] is not reduced; take [2, 1]

    REFERENCES: [Yip2012]_, Section 2.4
    """

    Element = AlcoveWalk

    @staticmethod
    def __classcall_private__(
        cls: type,
        cartan_type: Input,
        word: Input,
        start: Input = None,
        *,
        sheet: int = 0,
        dominant: bool = False,
        positive: bool = False,
        coloured: bool | str = False,
        lattice: Input = "weight",
        orientation: Input = None,
    ) -> AlcoveWalks:
        alcoves = Alcoves(lattice_of(with_same_walls(cartan_type), lattice))
        change = alcoves.pi(sheet)
        if is_group_element(word):
            change, word = (change * alcoves(word)).sheet_and_word()
        word = read_nodes(word, 0, alcoves.geometry.rank)
        if alcoves(word).length() != len(word):
            raise ValueError(
                f"the word {list(word)} is not reduced; take {alcoves(word).reduced_word()}"
            )
        if coloured not in (False, True, "grey"):
            raise ValueError(f'coloured is True, False or "grey", not {coloured!r}')
        folds = "g" if coloured == "grey" else "bg" if coloured else "f"
        start = alcoves.one() if start is None else alcoves(start)
        flags = read_flag(dominant, "dominant"), read_flag(positive, "positive")
        rules = Rules(folds, *flags, read_orientation(alcoves, orientation))
        return walks_for(start, change, word, rules)

    def __init__(
        self, alcoves: Alcoves, start: Alcove, sheet: Alcove, word: Nodes, rules: Rules
    ) -> None:
        self._alcoves, self._start, self._sheet = alcoves, start, sheet
        self._word, self._rules = word, rules
        self._first = start * sheet
        starts = [self._first.frame] if not rules.dominant or start.is_dominant() else []
        self._paths = Paths(alcoves.geometry, word, rules, starts)
        Parent.__init__(self, category=FiniteEnumeratedSets())

    def __reduce__(self) -> storage.Reduction:
        rules = self._rules if self._rules.orientation else self._rules[:-1]
        return storage.reduce("walks", self._start, self._sheet, self._word, *rules)

    @internal
    def show_type(self) -> str:
        """Return the sheet and the word as text."""
        sheet = self._sheet.degree or self._sheet.sheet()
        return f"({', '.join([f'pi{sheet}'] * bool(sheet) + list(map(str, self._word)))})"

    def _repr_(self) -> str:
        rules, kind = self._rules, self._alcoves.lattice.kind
        text = f"Alcove walks in {kind} of type {self.show_type()} from {self._start}"
        text += (
            ", in the dominant chamber" * rules.dominant + ", positively folded" * rules.positive
        )
        text += show_orientation(self._alcoves, rules.orientation)
        return (
            text
            + {"f": "", "g": ", with grey folds", "bg": ", with black and grey folds"}[rules.folds]
        )

    @cached_property
    @internal
    def forward_coroots(self) -> list[Coroot]:
        """The walls of the unfolded walk of this type, from its start."""
        return self._sheet.walls_along(self._word)

    @cached_property
    @internal
    def backward_coroots(self) -> list[Coroot]:
        """The walls of the unfolded walk of this type that ends in 1."""
        return self._alcoves.one().walls_along(self._word[::-1])[::-1]

    @internal
    def ending_in_one(self, letters: str) -> AlcoveWalk:
        """Return the walk with these steps that ends in the fundamental alcove."""
        crossed = self._sheet.crossed(i for i, x in zip(self._word, letters) if x == "c")
        rules = Rules("f" if self._rules.folds == "f" else "bg")
        moved = walks_for(~crossed, self._sheet, self._word, rules)
        return moved.element_class(moved, letters)

    def _element_constructor_(self, steps: Input) -> AlcoveWalk:
        if isinstance(steps, AlcoveWalk):
            if steps.identity()[:3] != (self._start, self._sheet, self._word):
                raise ValueError(f"{steps} has another type or start than the {self}")
            steps = steps._letters
        if not isinstance(steps, (str, list, tuple)):
            raise TypeError(f'{steps!r} is not a list of steps; give letters such as "cfc"')
        steps = [step.colour or step.kind if isinstance(step, Step) else step for step in steps]
        if len(steps) != len(self._word):
            raise ValueError(
                f"a walk of type {self.show_type()} has {len(self._word)} steps, not {len(steps)}"
            )
        if not self._paths._starts:
            raise ValueError(f"the start {self._start} is outside the dominant chamber")
        frame, letters = self._first.frame, ""
        for k, (i, step) in enumerate(zip(self._word, steps), 1):
            moves = dict(self._rules.moves(self._alcoves.geometry, frame, i))
            letter = _LETTERS.get(step, step)
            if letter not in moves:
                raise ValueError(
                    f"step {k} cannot be {step!r}; the steps allowed there are {list(moves)}"
                )
            frame, letters = moves[letter], letters + letter
        return self.element_class(self, letters)

    def _coerce_map_from_(self, other: SageParent) -> bool:
        # Walks with fewer restrictions hold those with more, so equal walks compare equal.
        if not isinstance(other, AlcoveWalks) or other._alcoves is not self._alcoves:
            return False
        own, theirs = self._rules, other._rules
        return (
            (self._start, self._sheet, self._word) == (other._start, other._sheet, other._word)
            and own.orientation == theirs.orientation
            and theirs.folds in own.folds
            and own.dominant <= theirs.dominant
            and own.positive <= theirs.positive
        )

    def __contains__(self, walk: object) -> bool:
        try:
            return isinstance(walk, AlcoveWalk) and bool(self(walk))
        except ValueError:
            return False

    def __iter__(self) -> Iterator[AlcoveWalk]:
        return (self.element_class(self, letters) for _, letters in self._paths)

    def cardinality(self) -> SageInteger:
        """
        Return the number of walks, without listing them.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A1", [0, 1] * 30, dominant=True).cardinality()
            232714176627630544
        """
        return Integer(self._paths.count())

    def unrank(self, rank: int) -> AlcoveWalk:
        """
        Return the walk at a given place in the listing.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: AlcoveWalks("A2", [2, 1, 0]).unrank(5)
            Walk 'fcf' of type (2, 1, 0) from 1
        """
        return self.element_class(
            self, self._paths.unrank(read_integer(rank, "the place of a walk"))[1]
        )

    def random_element(self) -> AlcoveWalk:
        """
        Return a walk, each with the same probability.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: walks = AlcoveWalks("A1", [0, 1] * 30, dominant=True)
            sage: walks.random_element() in walks
            True
        """
        if not self._paths.count():
            raise ValueError(f"there are no {self}")
        return self.unrank(randrange(self._paths.count()))

    def _alcove(self, frame: Frame) -> Alcove:
        return self._alcoves.element_class(self._alcoves, frame, self._first.degree)

    def shadow(self) -> frozenset[Alcove]:
        """
        Return the set of the alcoves in which these walks end, without listing the walks.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: sorted(AlcoveWalks("A1", [1, 0, 1], positive=True).shadow(), key=str)
            [1, x[-2], x[-2]*s1, x[2]]
        """
        return _Shadow(map(self._alcove, self._paths.ends()))

    def point_count(self, end: Input) -> Scalar:
        r"""
        Return `\sum q^c (q - 1)^f` over the positively folded walks that end in the alcove ``end``.

        Here `c` is the number of positive crossings of a walk, and `f` is that of its folds. Over
        the field with `q` elements, this is the number of points in the intersection of two orbits
        in the affine flag variety: the Schubert cell of the type, and the orbit of ``end`` under
        the group of the orientation.

        OUTPUT: a polynomial in ``ZZ["q"]``

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: walks = AlcoveWalks("A1", [1, 0, 1], positive=True)
            sage: walks.point_count([0, 1]), sum(map(walks.point_count, walks.shadow()))
            (q^3 - q^2, q^3)

        REFERENCES: [PRS2009]_
        """
        end = self._alcoves(end)
        count = (
            self._paths.point_counts.get(end.frame) if end.degree == self._first.degree else None
        )
        return _counts()([] if count is None else [*map(int, count.coeffs())])

    def plot_shadow(self, **options: Input) -> Picture:
        """
        Return a picture of :meth:`shadow` in rank 1 or 2, with the first of the walks.

        ``options`` go to ``show``.

        EXAMPLES::

            sage: from sage_alcove import AlcoveWalks
            sage: type(AlcoveWalks("C2", [0, 1, 2, 1, 0], positive=True).plot_shadow())
            <class 'sage.plot.graphics.Graphics'>
        """
        if not (ends := self._paths.ends()):
            raise ValueError(f"there are no {self}")
        return pictures.graphics(scenes.gallery([self.first()], shadow=ends), options)


def walks_for(start: Alcove, sheet: Alcove, word: Nodes, rules: Rules) -> AlcoveWalks:
    """Return the set of walks for arguments that have been checked."""
    return UniqueRepresentation.__classcall__(
        AlcoveWalks, start.parent(), start, sheet, word, rules
    )


@storage.reader("walks")
def _stored(start: Alcove, sheet: Alcove, word: Nodes, *rules: Data) -> AlcoveWalks:
    return walks_for(start, sheet, word, Rules(*rules))
