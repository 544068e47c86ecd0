r"""
Orbit sums at many points modulo a prime, or at one point, without listing an orbit.

An orbit of a parabolic subgroup `W_J` falls into few orbits of the next smaller one, and the sum
over an orbit depends only on the coordinates of its weight on `J`. So down a chain of subgroups,
few different sums occur at each level. A sum is kept as `\sum_\eta X^{\eta - \kappa}`, a polynomial
in the `X^{-\alpha_i}`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, reduce
from itertools import pairwise
from operator import add, sub
from typing import NamedTuple

import numpy as np
from numpy import ndarray

from ..arithmetic.caches import cached
from ..arithmetic.limits.memory import reserve, watched
from ..arithmetic.programs import Program
from ..arithmetic.residues import Residues
from ..arithmetic.vectors import Value
from .geometry import Geometry, Nodes, Weight

_PIECE = 1 << 17  # weights at a time, so that memory and Ctrl-C are looked after in between


def coset_offsets(geometry: Geometry, nodes: Nodes, j: int, inverse: bool = True) -> ndarray:
    r"""
    Return a matrix for each shortest `w` in `W_J / W_{J - j}`, the identity first.

    It takes `\kappa` to `\kappa - w^{-1}\kappa`, or to `\kappa - w\kappa`, on the simple roots.
    """
    roots = np.array(geometry.simple_roots)
    found = {geometry.fundamental(j): np.zeros_like(roots)}
    queue = list(found)
    for weight in queue:
        for i in nodes:
            if weight[i - 1] > 0 and (image := geometry.reflect(weight, i)) not in found:
                old = found[weight]
                new = found[image] = old.copy()
                if inverse:
                    new[i - 1] -= roots[i - 1] @ old
                else:
                    new[:, i - 1] -= old @ roots[:, i - 1]
                new[i - 1, i - 1] += 1
                queue.append(image)
    return np.array(list(found.values()))


def distinct_rows(rows: ndarray) -> tuple[ndarray, ndarray]:
    """Return the different rows of a matrix in order, and the place of each row among them."""
    order = np.lexsort(rows.T[::-1])
    first = np.concatenate([[True], (np.diff(rows[order], axis=0) != 0).any(axis=1)])
    places = np.empty_like(order)
    places[order] = np.cumsum(first) - 1
    return rows[order][first], places


class _Branching(NamedTuple):
    """The smaller orbits in each orbit of one level, which begin at ``starts``."""

    offsets: ndarray
    children: ndarray
    starts: ndarray


class OrbitChain:
    """Evaluates the orbit sums of dominant ``weights``, dropping the node ``first`` first."""

    def __init__(self, geometry: Geometry, weights: ndarray, first: int) -> None:
        roots = np.array(geometry.simple_roots)
        support = np.array([root.coefficients for root in geometry.roots]) > 0
        keys, nodes, j = np.array(weights), geometry.finite_nodes, first
        self._levels: list[_Branching] = []
        while nodes:
            cosets = coset_offsets(geometry, nodes, j)
            reserve(40 * keys.size * len(cosets))
            offsets = keys @ cosets
            owners = np.broadcast_to(np.arange(len(keys))[:, None], (*offsets.shape[:2], 1))
            edges, _ = distinct_rows(
                np.concatenate([owners, offsets], axis=2).reshape(-1, len(roots) + 1)
            )
            owners, offsets = edges[:, 0], edges[:, 1:]
            nodes, support = tuple(i for i in nodes if i != j), support[~support[:, j - 1]]
            kept = np.array([i in nodes for i in geometry.finite_nodes])
            keys, children = distinct_rows((keys[owners] - offsets @ roots) * kept)
            starts = np.flatnonzero(np.diff(owners, prepend=-1))
            self._levels.append(_Branching(offsets, children, starts))
            j = min(nodes, key=lambda i: support[:, i - 1].sum(), default=0)
        self.size = sum(len(level.children) for level in self._levels)
        self._grades = self._levels[0].offsets[:, first - 1]
        self.depths = np.maximum.reduceat(self._grades, self._levels[0].starts)

    @cached_property
    def _program(self) -> tuple[Program, ndarray, ndarray, ndarray]:
        """The first level is summed by its powers of the first variable: rows, runs and powers."""
        rank = self._levels[0].offsets.shape[1]
        program, sums = Program(rank), np.zeros(1, dtype=np.int64)
        variables = 1 + np.arange(rank)
        for offsets, children, starts in self._levels[:0:-1]:
            sums = program.products(program.monomials(offsets, variables), sums[children], starts)
        offsets, children, starts = self._levels[0]
        owners = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(children)))
        order = np.lexsort((self._grades, owners))
        runs = np.flatnonzero(
            np.diff(owners[order], prepend=-1) | np.diff(self._grades[order], prepend=-1)
        )
        rows = program.products(
            program.monomials(offsets, variables)[order], sums[children][order], runs
        )
        return program, rows, np.searchsorted(runs, starts), self._grades[order][runs]

    def __call__(
        self, field: Residues, points: ndarray, scales: Sequence[int]
    ) -> Iterator[ndarray]:
        r"""
        Yield the sums at ``points``, which holds the `X^{-\alpha_i}`, once for each of ``scales``.

        A scale multiplies the variable of the first node.
        """
        program, rows, starts, grades = self._program
        terms = program(field, points, rows)
        for scale in scales:
            powers = field.array(pow(scale, k, field.p) for k in range(self.depths.max() + 1))
            yield field.sums(field.multiply(terms, powers[grades, None]), starts)

    def values(self, monomial: Callable[[Weight], Value]) -> list[Value]:
        r"""Return the sums at one point, given its value on minus a combination of simple roots."""
        monomial = cache(monomial)
        sums = [monomial((0,) * self._levels[0].offsets.shape[1])]
        for level in reversed(self._levels):
            edges = watched(zip(level.offsets.tolist(), level.children.tolist()))
            terms = [monomial(tuple(offset)) * sums[child] for offset, child in edges]
            cuts = [*level.starts.tolist(), len(terms)]
            sums = [reduce(add, terms[a:b]) for a, b in pairwise(cuts)]
        return sums


def orbit_layers(geometry: Geometry, dominant: ndarray) -> Iterator[tuple[ndarray, ndarray]]:
    r"""
    Yield the orbits of the rows of ``dominant``, a few weights at a time.

    For each weight there is the row of its orbit, and its depth below it on the simple roots.
    """
    # A height bounds each depth and each coordinate, and a reflection at most quadruples that.
    small = np.int16 if max(map(geometry.height, dominant.tolist())) < 1 << 13 else np.int64
    roots: ndarray = np.array(geometry.simple_roots, dtype=small)
    layer: ndarray = dominant.astype(small)
    stack = [(layer, np.arange(len(layer), dtype=np.int32), np.zeros_like(layer))]
    while stack:
        layer, owners, depths = stack.pop()
        yield owners, depths
        rows, nodes = np.nonzero(layer > 0)
        steps = layer[rows, nodes]
        images = layer[rows] - steps[:, None] * roots[nodes]
        # A weight is reached once, through its first negative coordinate.
        keep = (images < 0).argmax(axis=1) == nodes
        layer, owners, depths = images[keep], owners[rows[keep]], depths[rows[keep]]
        depths[np.arange(len(layer)), nodes[keep]] += steps[keep]
        for start in range(0, len(layer), _PIECE):
            part = slice(start, start + _PIECE)
            stack.append((layer[part], owners[part], depths[part]))


def gathered(pieces: Iterable[tuple[ndarray, ndarray]]) -> Iterator[tuple[ndarray, ...]]:
    """Join small pieces, since each costs many calls of NumPy."""
    waiting, count = [], 0
    for piece in pieces:
        waiting.append(piece)
        if (count := count + len(piece[0])) > 1 << 18:
            yield tuple(map(np.concatenate, zip(*waiting)))
            waiting, count = [], 0
    if waiting:
        yield tuple(map(np.concatenate, zip(*waiting)))


@cached(1 << 8)
def weights_below(geometry: Geometry, tops: tuple[Weight, ...]) -> list[Weight]:
    """Return the dominant weights at or below any of ``tops``, the higher ones first."""
    found: set[Weight] = set()
    for top in sorted(tops, key=geometry.height, reverse=True):
        if top not in found:
            found.update(geometry.dominant_below(top))
    return sorted(found, key=lambda weight: (geometry.height(weight), weight), reverse=True)


def weights_between(geometry: Geometry, mu: Weight, lam: Weight) -> list[Weight]:
    """Return the dominant weights from ``lam`` down to ``mu``, which lies below it."""
    found, seen = [lam], {lam}
    for weight in watched(found):
        lower = [nu for nu in geometry.one_root_below(weight) if nu not in seen]
        seen.update(lower)
        found += [nu for nu in lower if geometry.is_below(mu, nu)]
    return sorted(found, key=geometry.height, reverse=True)


def depths_below(geometry: Geometry, top: Weight, weights: Sequence[Weight]) -> ndarray:
    """Return ``top`` minus each weight, on the simple roots. Lists of them bound the gaps."""
    scale, rows = geometry.inverse_cartan
    gaps = np.array([[*map(sub, top, weight)] for weight in weights], dtype=np.int64)
    return gaps @ np.array(rows).T // scale
