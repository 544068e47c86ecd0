r"""
A finite root system and the walls of its alcoves, as tables of integers.

A weight is the tuple of its coordinates on the fundamental weights. The nodes are
`0, \ldots, n`, where node 0 is the wall `\langle x, \varphi^\vee\rangle = 1` for the highest
short root `\varphi`. The *levels* of a point are its values on these `n + 1` walls.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import count
from math import prod
from operator import itemgetter, sub
from typing import NamedTuple

import numpy as np
from flint import fmpq_mat

from ..arithmetic.caches import cached
from ..arithmetic.compiled import loops
from ..arithmetic.limits.memory import watched
from ..arithmetic.vectors import dot

Weight = tuple[int, ...]
Nodes = tuple[int, ...]
Links = Sequence[Sequence[tuple[int, int]]]

# Listing an orbit is given up when it visits this many points for each double coset.
_ORBIT_WASTE = 200
_SEARCHED = 24, 200  # the lengths for which a search for the best reduced word pays
_BEAM = 100  # the partial words that this search keeps


def plain_reflected(vector: Weight, i: int, links: Links) -> Weight:
    """
    Return ``vector`` after the reflection in node ``i``.

    ``links[i]`` lists pairs ``(j, a)``: entry ``j`` loses ``a`` times entry ``i``.
    """
    entry = vector[i]
    image = list(vector)
    for j, a in links[i]:
        image[j] -= a * entry
    return tuple(image)


reflected: Callable[[Weight, int, Links], Weight] = getattr(loops, "reflected", plain_reflected)


class Root(NamedTuple):
    """
    A positive root: on the fundamental weights, on the simple roots, and its coroot.

    ``node`` is a simple root of the same length.
    """

    weight: Weight
    coefficients: Weight
    coroot: Weight
    node: int


class Geometry:
    r"""
    The root system with Cartan matrix `\langle\alpha_j, \alpha_i^\vee\rangle`.

    ``lengths`` are the squared lengths of the simple roots, the short ones counting 1.
    """

    def __init__(self, cartan: Sequence[Sequence[int]], lengths: Sequence[int]) -> None:
        n = self.rank = len(cartan)
        self.cartan = tuple(tuple(map(int, row)) for row in cartan)
        self.lengths = (1, *map(int, lengths))
        self.finite_nodes: Nodes = tuple(range(1, n + 1))
        self.zero: Weight = (0,) * n
        self.simple_roots: tuple[Weight, ...] = tuple(zip(*self.cartan))
        self._finite_links = [[(j, a) for j, a in enumerate(r) if a] for r in self.simple_roots]
        self.phi = self._simple(self.lengths.index(1, 1))
        while (higher := next(self._above(self.phi), None)) is not None:
            self.phi = higher
        columns = [tuple(-c for c in self.phi.weight), *self.simple_roots]
        columns = [(-dot(column, self.phi.coroot), *column) for column in columns]
        self.matrix: tuple[Weight, ...] = tuple(zip(*columns))
        self.links: Links = [[(j, a) for j, a in enumerate(column) if a] for column in columns]
        self.minuscule = tuple(j for j in self.finite_nodes if self.phi.coroot[j - 1] == 1)

    def _simple(self, i: int) -> Root:
        return Root(self.simple_roots[i - 1], self.fundamental(i), self.fundamental(i), i)

    def _above(self, root: Root, seen: Container[Weight] = ()) -> Iterator[Root]:
        """Yield the higher roots that one simple reflection gives."""
        for i, entry in enumerate(root.weight):
            if entry < 0 and (weight := self.reflect(root.weight, i + 1)) not in seen:
                coefficients, coroot = list(root.coefficients), list(root.coroot)
                coefficients[i] -= entry
                coroot[i] -= sum(a * coroot[j] for j, a in self._finite_links[i])
                yield Root(weight, tuple(coefficients), tuple(coroot), root.node)

    @cached_property
    def roots(self) -> list[Root]:
        """The positive roots, the simple ones first."""
        roots, seen = [*map(self._simple, self.finite_nodes)], set(self.simple_roots)
        for root in watched(roots):
            for higher in self._above(root, seen):
                seen.add(higher.weight)
                roots.append(higher)
        return roots

    def fundamental(self, j: int) -> Weight:
        r"""Return `\omega_j`, where `\omega_0 = 0`."""
        return tuple(int(i == j) for i in self.finite_nodes)

    def levels(self, weight: Weight) -> Weight:
        """Return the values of ``weight`` on the walls of the fundamental alcove."""
        return (1 - dot(weight, self.phi.coroot), *weight)

    def walls(self, weight: Weight) -> Nodes:
        """Return the finite nodes whose reflections fix ``weight``."""
        return tuple([i for i, entry in enumerate(weight, 1) if not entry])

    def reflect(self, weight: Weight, i: int) -> Weight:
        """Return the reflection of ``weight`` in the finite node ``i``."""
        return reflected(weight, i - 1, self._finite_links)

    def act(self, word: Sequence[int], weight: Weight) -> Weight:
        """
        Return the image of ``weight`` under the product of the finite reflections in ``word``.
        """
        for i in reversed(word):
            weight = reflected(weight, i - 1, self._finite_links)
        return weight

    @cached(1 << 15)
    def sort(self, weight: Weight, sign: int = 1) -> tuple[Weight, Nodes]:
        """
        Return the dominant weight in an orbit and the shortest word from it to ``weight``.

        With ``sign=-1`` the antidominant weight takes its place.
        """
        entries, word, i = list(weight), [], 0
        while i < self.rank:
            entry = entries[i]
            if sign * entry < 0:
                word.append(i + 1)
                links = self._finite_links[i]
                for j, a in links:
                    entries[j] -= a * entry
                i = links[0][0]
            else:
                i += 1
        return tuple(entries), tuple(word)

    def raised(self, weight: Weight, nodes: Nodes) -> tuple[Weight, Nodes]:
        """Do what :meth:`sort` does, with the reflections of some finite nodes only."""
        if len(nodes) == self.rank:
            return self.sort(weight)
        word = []
        while i := next((i for i in nodes if weight[i - 1] < 0), 0):
            weight = self.reflect(weight, i)
            word.append(i)
        return weight, tuple(word)

    def orbit(self, dominant: Weight) -> Iterator[Weight]:
        """Iterate over the Weyl group orbit of a dominant weight."""
        layer = [dominant]
        while layer:
            yield from watched(layer)
            below = (
                self.reflect(w, i)
                for w in watched(layer)
                for i in self.finite_nodes
                if w[i - 1] > 0
            )
            layer = list(dict.fromkeys(below))

    def orbit_size(self, weight: Weight) -> int:
        """Return the size of the orbit of ``weight``, without listing it."""
        return self.support_size(tuple(map(bool, self.sort(weight)[0])))

    @cached(1 << 10)
    def support_size(self, support: tuple[bool, ...]) -> int:
        """Return the size of the orbit of a dominant weight with these nonzero coordinates."""
        coroots, heights = self._coroot_matrix
        counts = np.bincount(heights[coroots[:, np.flatnonzero(support)].any(axis=1)]).tolist()
        top, bottom = (prod(map(pow, count(start), counts)) for start in (1, 0))
        return top // bottom

    @cached_property
    def _coroot_matrix(self) -> tuple[np.ndarray, np.ndarray]:
        coroots = np.array([root.coroot for root in self.roots], dtype=np.int8, order="F")
        return coroots, coroots.sum(axis=1)

    def dominant_below(self, dominant: Weight) -> Iterator[Weight]:
        """Iterate over the dominant weights at or below ``dominant`` in the dominance order."""
        found, keys, seen = [dominant], [0], {0}  # a key is the packed difference from the top
        for weight, key in zip(watched(found), keys):
            yield weight
            steps = self._roots_under(tuple([c if c < 3 else 3 for c in weight]))
            for new in [x for step in steps if (x := key + step) not in seen]:
                seen.add(new)
                keys.append(new)
                found.append(tuple(map(sub, weight, steps[new - key])))

    @cached(1 << 12)
    def one_root_below(self, dominant: Weight) -> list[Weight]:
        """Return the dominant weights one positive root lower. They generate the order."""
        roots = self._roots_under(tuple([c if c < 3 else 3 for c in dominant]))
        return [tuple(map(sub, dominant, root)) for root in roots.values()]

    @cached(1 << 12)
    def _roots_under(self, bound: Weight) -> dict[int, Weight]:
        """Return the positive roots with no coordinate above ``bound``. None has one above 3."""
        fits = np.flatnonzero((self._root_matrix <= bound).all(axis=1))
        return dict(map(self._packed_roots.__getitem__, fits.tolist()))

    @cached_property
    def _packed_roots(self) -> list[tuple[int, Weight]]:
        places = [(2**36 + 12345) ** i for i in range(self.rank)]  # and not 2^36, for the hash
        return [(dot(x.coefficients, places), x.weight) for x in self.roots]

    @cached_property
    def _root_matrix(self) -> np.ndarray:
        return np.array([root.weight for root in self.roots])

    def is_below(self, mu: Weight, lam: Weight) -> bool:
        """Return whether ``lam - mu`` is a sum of positive roots, or 0."""
        (scale, rows), gap = self.inverse_cartan, tuple(map(sub, lam, mu))
        return all((c := dot(row, gap)) >= 0 and not c % scale for row in rows)

    @cached_property
    def _two_rho(self) -> Weight:
        return tuple(map(sum, zip(*(root.coroot for root in self.roots))))

    def height(self, weight: Weight) -> int:
        r"""Return `\langle\mu, 2\rho^\vee\rangle`, the length of `x^\mu` for a dominant `\mu`."""
        return dot(weight, self._two_rho)

    def length(self, weight: Weight) -> int:
        r"""Return the length of `m_\mu`."""
        lowest, word = self.sort(weight, -1)
        return -self.height(lowest) - len(word)

    @cached_property
    def inverse_cartan(self) -> tuple[int, list[Weight]]:
        """A common denominator, and the rows of the inverse of the Cartan matrix times that."""
        rows, scale = fmpq_mat(self.cartan).inv().numer_denom()
        return int(scale), [tuple(map(int, row)) for row in rows.tolist()]

    def root_coordinates(self, weight: Weight) -> tuple[Fraction, ...]:
        """Return the coordinates of ``weight`` on the simple roots."""
        scale, rows = self.inverse_cartan
        return tuple(Fraction(int(dot(row, weight)), scale) for row in rows)

    def _residue(self, weight: Weight) -> Weight:
        scale, rows = self.inverse_cartan
        return tuple(dot(row, weight) % scale for row in rows)

    @cached_property
    def _sheets(self) -> dict[Weight, int]:
        return {self._residue(self.fundamental(j)): j for j in (0, *self.minuscule)}

    def sheet(self, weight: Weight) -> int:
        r"""
        Return the `j` for which `\mu - \omega_j` is in the root lattice, `\omega_j` minuscule or 0.
        """
        return self._sheets[self._residue(weight)]

    @cached(1 << 8)
    def rotation(self, j: int) -> Nodes:
        r"""Return the images of the nodes under `\pi_j^\vee`."""
        word = self.sort(self.fundamental(j), -1)[1]
        roots = [tuple(-c for c in self.phi.weight), *self.simple_roots]
        if self.rank == 1:
            return (j, 1 - j)
        return tuple(roots.index(self.act(word, root)) for root in roots)

    @cached(1 << 10)
    def word(self, weight: Weight) -> tuple[int, Nodes]:
        r"""
        Return `j` and `(i_1, \ldots, i_r)` with `m_\mu = s_{i_r} \cdots s_{i_1} \pi_j^\vee`
        reduced.

        The word keeps the weights on the way on as many walls as it can, since their
        stabilizers shrink the transfer.
        """
        levels, word = self.levels(weight), []
        while descents := [i for i, level in enumerate(levels) if level < 0]:
            options = [(reflected(levels, i, self.links), i) for i in descents]
            levels, i = max(options, key=lambda option: (option[0].count(0), option[1]))
            word.append(i)
        return levels.index(1), tuple(reversed(word))

    @cached(1 << 8)
    def narrow_word(self, weight: Weight) -> tuple[int, Nodes]:
        """
        Return the same as :meth:`word`, after a search among all reduced words.

        The states of a step of the transfer are inversely proportional to the order of the group
        that fixes the weights before and after it. We minimize the sum of those reciprocals.
        """
        if self.rank < 4 or not _SEARCHED[0] <= self.length(weight) <= _SEARCHED[1]:
            return self.word(weight)
        layer: dict[Weight, tuple[float, Nodes]] = {self.levels(weight): (0, ())}
        while min(next(iter(layer))) < 0:
            below: dict[Weight, tuple[float, Nodes]] = {}
            for levels, (cost, word) in sorted(layer.items(), key=itemgetter(1))[:_BEAM]:
                for i in (i for i, level in enumerate(levels) if level < 0):
                    kept = [j for j, x in enumerate(levels) if not x and not self.matrix[j][i]]
                    way = cost + 1 / self.order(tuple(kept)), (i, *word)
                    after = reflected(levels, i, self.links)
                    below[after] = min(way, below.get(after, way))
            layer = below
        ((levels, (_, word)),) = layer.items()
        return levels.index(1), word

    @cached(1 << 12)
    def order(self, nodes: Nodes) -> int:
        """Return the order of the finite group that some nodes generate."""
        heights, top, bottom = (1,) * (self.rank + 1), 1, 1
        for i in self.longest_word(nodes):
            top, bottom = top * (heights[i] + 1), bottom * heights[i]
            heights = reflected(heights, i, self.links)
        return top // bottom

    def reflection_word(self, root: Root) -> Nodes:
        """Return a reduced word for the reflection in ``root``."""
        height = sum(root.coroot)
        return self.sort(tuple(1 - height * c for c in root.weight))[1]

    @cached(1 << 12)
    def longest_word(self, nodes: Nodes) -> Nodes:
        """Return a word for the longest element of the parabolic subgroup on ``nodes``."""
        return self._lowered((1,) * (self.rank + 1), nodes)[1]

    @cached(1 << 12)
    def double_cosets(self, nodes: Nodes, left: Nodes, right: Nodes) -> list[Nodes]:
        r"""
        Return the shortest words of the double cosets `W_I \backslash W_J / W_K`.

        ``nodes`` is `J`, ``left`` is `I` and ``right`` is `K`. The first letter of a word acts
        first. At most the smaller of `W_J / W_I` and `W_J / W_K` is listed.
        """
        if len(self.longest_word(left)) > len(self.longest_word(right)):
            return [word[::-1] for word in self.double_cosets(nodes, right, left)]
        start = tuple(-(i not in right) for i in range(self.rank + 1))
        layer: dict[Weight, Nodes] = {start: ()}
        words: list[Nodes] = []
        visited = 0
        while layer:
            visited += len(layer)
            if visited > _ORBIT_WASTE * (len(words) + 10):
                return self._sparse_double_cosets(nodes, left, start)
            above: dict[Weight, Nodes] = {}
            for levels, word in watched(layer.items()):
                if all(levels[i] <= 0 for i in left):
                    words.append(word)
                for i in nodes:
                    if levels[i] < 0:
                        above.setdefault(reflected(levels, i, self.links), (*word, i))
            layer = above
        return words

    def _lowered(self, levels: Weight, nodes: Nodes) -> tuple[Weight, Nodes]:
        """Return the antidominant point for ``nodes`` in an orbit, and the word back from it."""
        word = []
        while (i := next((i for i in nodes if levels[i] > 0), None)) is not None:
            levels = reflected(levels, i, self.links)
            word.append(i)
        return levels, tuple(reversed(word))

    def _sparse_double_cosets(self, nodes: Nodes, left: Nodes, start: Weight) -> list[Nodes]:
        """Go from double coset to double coset, when each holds a large part of the orbit."""
        found = {tuple(start[i] for i in nodes): start}
        queue = [start]
        for point in queue:
            fixed = tuple(i for i in left if not point[i])
            for j in (j for j in nodes if j not in left):
                commuting = tuple(i for i in left if not self.matrix[i][j])
                for word in self.double_cosets(left, commuting, fixed):
                    levels = point
                    for i in (*word, j):
                        levels = reflected(levels, i, self.links)
                    levels, _ = self._lowered(levels, left)
                    if found.setdefault(tuple(levels[i] for i in nodes), levels) is levels:
                        queue.append(levels)
        return [self._lowered(point, nodes)[1] for point in queue]
