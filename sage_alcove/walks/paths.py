"""
Listing, counting and sampling walks, with each alcove stored as its frame of coroots.

Counting merges the walks that stand in the same alcove, and so does not list them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly
from numpy import ndarray

from ..arithmetic.limits.memory import watch, watched
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.vectors import dot
from ..kernel.geometry import Geometry, Nodes
from ..roots.coroots import Coroot, Frame, cross, side

_UNKNOWN = -3


class Rules(NamedTuple):
    """
    Which steps a walk may take. ``folds`` lists the letters for a fold: ``f``, ``b`` or ``g``.

    ``orientation`` is a point on the positive side of every hyperplane, in homogeneous coordinates
    whose last one is 0 at infinity. The empty tuple stands for the paper's orientation.
    """

    folds: str = "f"
    dominant: bool = False
    positive: bool = False
    orientation: Coroot = ()

    def side(self, wall: Coroot) -> int:
        """Return 1 if a coroot is positive on the positive side of its hyperplane, or else -1."""
        if not self.orientation:
            return side(wall)
        return 1 if dot(wall, self.orientation) > 0 else -1

    def moves(self, geometry: Geometry, frame: Frame, i: int) -> list[tuple[str, Frame]]:
        """Return the allowed steps of type ``i``, each as its letter and the frame after it."""
        moves = []
        if not self.dominant or frame[i][-1]:
            moves.append(("c", cross(geometry, frame, i)))
        if not self.positive or self.side(frame[i]) > 0:
            moves += [(letter, frame) for letter in self.folds]
        return moves


class _Walls:
    """Numbers the alcoves that walks reach, so that each wall is crossed only once."""

    def __init__(self, geometry: Geometry, rules: Rules, starts: Sequence[Frame]) -> None:
        self._geometry, self._rules, self.frames = geometry, rules, [*dict.fromkeys(starts)]
        self._numbers = {frame: k for k, frame in enumerate(self.frames)}
        # For each node and alcove: twice the neighbour, plus 1 on the positive side of the wall.
        self._known = np.full((len(geometry.links), len(self.frames)), _UNKNOWN)

    def across_all(self, layer: ndarray, i: int) -> tuple[ndarray, ndarray]:
        """
        Return the neighbours of some alcoves, or -1 for none, and which lie on the positive side.
        """
        rules, frames, found = self._rules, self.frames, {}
        for k in watched(layer[self._known[i, layer] == _UNKNOWN].tolist()):
            if k in found:
                continue
            is_above = rules.side(wall := frames[k][i]) > 0
            if rules.dominant and not wall[-1]:
                found[k] = is_above - 2
                continue
            frame = cross(self._geometry, frames[k], i)
            if (other := self._numbers.setdefault(frame, len(frames))) == len(frames):
                frames.append(frame)
            found[k], found[other] = 2 * other + is_above, 2 * k + (not is_above)
        if len(frames) > self._known.shape[1]:
            self._known = np.pad(self._known, [(0, 0), (0, len(frames))], constant_values=_UNKNOWN)
        self._known[i, [*found]] = [*found.values()]
        return (known := self._known[i, layer]) >> 1, known & 1


class Paths:
    """
    The walks of type ``word`` from each of ``starts`` whose last frame passes ``accept``.

    A walk is the position of its start and the letters of its steps.
    """

    def __init__(
        self,
        geometry: Geometry,
        word: Nodes,
        rules: Rules,
        starts: Sequence[Frame],
        accept: Callable[[Frame], bool] | None = None,
    ) -> None:
        self._geometry, self._word, self._rules = geometry, word, rules
        self._starts, self._accept = starts, accept
        self.length = len(word)
        self._spare: _Walls | None = None  # left by a pass that was not interrupted

    def ending(self, accept: Callable[[Frame], bool]) -> Paths:
        """Return those walks whose last frame also passes ``accept``."""
        own = self._accept
        both = accept if own is None else lambda frame: own(frame) and accept(frame)
        return Paths(self._geometry, self._word, self._rules, self._starts, both)

    def _moves(self, frame: Frame, k: int) -> list[tuple[str, Frame]]:
        return self._rules.moves(self._geometry, frame, self._word[k])

    def _layers(self) -> list[list[Frame]]:
        """For each number of steps taken, the distinct alcoves reached."""
        layers, visited = [list(dict.fromkeys(self._starts))], 0
        for k in range(len(self._word)):
            visited += len(layers[-1])
            check(visited * TERM * 10, "counting these walks")
            reached = (after for frame in watched(layers[-1]) for _, after in self._moves(frame, k))
            layers.append(list(dict.fromkeys(reached)))
        return layers

    def _start(self) -> tuple[_Walls, ndarray]:
        """Return a numbering of alcoves for one pass, and the numbers of the starts."""
        walls, self._spare = self._spare or _Walls(self._geometry, self._rules, self._starts), None
        return walls, np.arange(len(set(self._starts)))

    def ends(self) -> list[Frame]:
        """Return the frames in which a walk ends, in the order in which the listing meets them."""
        (walls, layer), visited = self._start(), 0
        for i in self._word:
            check((visited := visited + len(layer)) * TERM, "listing the ends of these walks")
            others, above = walls.across_all(layer, i)
            stays = np.where(above, layer, -1) if self._rules.positive else layer
            reached = np.stack([others, stays], axis=1).ravel()
            reached, first = reached[reached >= 0], np.empty(len(walls.frames), dtype=np.int64)
            places = np.arange(len(reached))
            first[reached] = len(reached)
            np.minimum.at(first, reached, places)
            layer = reached[first[reached] == places]
        ends, self._spare = map(walls.frames.__getitem__, layer.tolist()), walls
        return [frame for frame in ends if not self._accept or self._accept(frame)]

    @cached_property
    def point_counts(self) -> dict[Frame, fmpz_poly]:
        """For each end, the sum of `q^c (q - 1)^f` over the positively folded walks."""
        (walls, starts), visited = self._start(), 0
        layer = dict.fromkeys(starts.tolist(), fmpz_poly([1]))
        for i in self._word:
            check((visited := visited + len(layer)) * TERM * 10, "counting these walks")
            after, (others, above) = (
                dict[int, fmpz_poly](),
                walls.across_all(np.array([*layer], int), i),
            )
            for (k, count), other, is_above in watched(
                zip(layer.items(), others.tolist(), above.tolist())
            ):
                raised = count.left_shift(1)
                if other >= 0:
                    crossed = count if is_above else raised
                    after[other] = after[other] + crossed if other in after else crossed
                if is_above:
                    after[k] = after[k] + raised - count if k in after else raised - count
            layer = after
        return {walls.frames[k]: count for k, count in layer.items()}

    @cached_property
    def _completions(self) -> list[dict[Frame, int]]:
        """For each number of steps taken, the number of ways to finish from each alcove."""
        layers = self._layers()
        table = [{frame: int(not self._accept or self._accept(frame)) for frame in layers.pop()}]
        for k in reversed(range(len(layers))):
            later = table[-1]
            table.append(
                {f: sum(later[g] for _, g in self._moves(f, k)) for f in watched(layers.pop())}
            )
        return table[::-1]

    def _count_from(self, frame: Frame, k: int) -> int:
        if self._accept or self._rules.dominant or self._rules.positive:
            return self._completions[k][frame]
        return (1 + len(self._rules.folds)) ** (len(self._word) - k)

    def count(self) -> int:
        """Return the number of walks, without listing them."""
        return sum(self._count_from(frame, 0) for frame in self._starts)

    def unrank(self, rank: int) -> tuple[int, str]:
        """Return the walk at a given place in the listing."""

        def choose(frames: Sequence[Frame], k: int) -> int:
            nonlocal rank
            for place, frame in enumerate(frames):
                count = self._count_from(frame, k)
                if 0 <= rank < count:
                    return place
                rank -= count
            raise IndexError("there is no walk at that place")

        position, letters = choose(self._starts, 0), ""
        frame = self._starts[position]
        for k in range(len(self._word)):
            moves = self._moves(frame, k)
            letter, frame = moves[choose([after for _, after in moves], k + 1)]
            letters += letter
        return position, letters

    def __iter__(self) -> Iterator[tuple[int, str]]:
        return self.pruned(lambda position, letters: True)

    def pruned(self, keeps: Callable[[int, str], bool]) -> Iterator[tuple[int, str]]:
        """List the walks of which ``keeps`` accepts every beginning."""
        for position, start in enumerate(self._starts):
            stack = [("", start)]
            while stack:
                letters, frame = stack.pop()
                k = len(letters)
                if self._accept and not self._completions[k][frame]:
                    continue
                if not keeps(position, letters):
                    continue
                if k == len(self._word):
                    watch()
                    yield position, letters
                else:
                    stack += [(letters + x, after) for x, after in reversed(self._moves(frame, k))]
