r"""
Hall-Littlewood products, tensor products and Lusztig's `q`-analogues, by straightening weights.

Let `R_\eta = \sum_w w(X^\eta \prod_{\alpha > 0} (1 - t X^{-\alpha})/(1 - X^{-\alpha}))`.
For a dominant `\eta` this is `W_\eta(t) P_\eta(0, t)`. If `m = -\langle\eta, \alpha^\vee\rangle`
is positive for a simple root, then `R_\eta = t R_{\eta + \alpha}` for `m = 1`, and otherwise

.. MATH::

    R_\eta = t R_{\eta + \alpha} + t R_{\eta + m\alpha} - R_{\eta + (m - 1)\alpha}.

All weights of one height take this step together, as rows of an array of polynomials in `t`.
Machine integers give way to Python's before they could overflow.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate as accumulated
from itertools import combinations
from operator import mul
from typing import NamedTuple, TypeVar

import numpy as np
from flint import fmpz_poly
from numpy import ndarray

from ...arithmetic.caches import cached
from ...arithmetic.compiled import loops
from ...arithmetic.limits.cores import float_product
from ...arithmetic.limits.memory import reserve, watched
from ...arithmetic.progress import progress
from ...arithmetic.vectors import accumulate, dot, plus, times
from ..geometry import Geometry, Weight
from ..levi import components, in_chamber
from ..orbits import depths_below, gathered, orbit_layers, weights_below, weights_between
from ..packing import Packing, depth, packing_of

_T = TypeVar("_T")
Polynomials = dict[Weight, fmpz_poly]  # of one variable
_STABILIZER = 100  # the order of a stabilizer from which on its steps are worth sharing


class _Move(NamedTuple):
    """Some ``rows`` of a level go to different ``keys`` of the level ``target``, times t or -1."""

    rows: ndarray
    target: int
    keys: ndarray
    times_t: bool


class _Level(NamedTuple):
    height: int
    keys: ndarray
    dominant: list[tuple[int, Weight]]
    moves: list[_Move]


def _runs(labels: ndarray) -> Iterator[tuple[int, ndarray]]:
    """Yield each label with the places where it stands."""
    order = np.argsort(labels, kind="stable")
    cuts = [0, *(np.flatnonzero(np.diff(labels[order])) + 1).tolist(), len(order)]
    return ((int(labels[order[a]]), order[a:b]) for a, b in zip(cuts, cuts[1:]) if a < b)


class _Network:
    """
    The weights that lie on the way from some depths below ``top`` to the dominant ones.

    ``pieces`` holds labels with their depths, and ``deepest`` bounds each coordinate of those.
    """

    def __init__(
        self,
        geometry: Geometry,
        top: Weight,
        deepest: ndarray,
        pieces: Iterable[tuple[ndarray, ndarray]],
    ) -> None:
        self._roots = np.array(geometry.simple_roots, dtype=float)
        self._radix = deepest.astype(np.int64) + 1
        # A coordinate beyond twice its depth never turns negative, so its excess can wait outside.
        near = tuple(map(min, top, (2 * self._radix).tolist()))
        self._top, self._excess = np.array(near), plus(top, times(-1, near))
        # At most 3 entries for each node and distance, or one for each multiple of a root, meet.
        self.safe = (1 << 62) // (3 * len(geometry.roots) * (int(self._radix.sum()) + 1))
        places = list(accumulated([1, *self._radix.tolist()], mul))
        self._places = np.array(places[:-1], dtype=np.int64 if places[-1] < 1 << 62 else object)
        found: dict[int, list[tuple[ndarray, ndarray]]] = {}
        for labels, depths in watched(gathered(pieces)):
            keys = depths.astype(self._places.dtype) @ self._places
            for height, rows in _runs(depths.sum(axis=1)):
                found.setdefault(height, []).append((labels[rows], keys[rows]))
        # For each height: the labels of the starting weights that have it, and their keys.
        self.starts = {
            height: tuple(map(np.concatenate, zip(*found.pop(height))))
            for height in watched(list(found))
        }

    def levels(self, with_t: bool, injective: bool) -> Iterator[_Level]:
        """Yield the levels from the lowest up. ``injective`` keeps the nodes apart in the moves."""
        waiting = {height: [keys] for height, (_, keys) in self.starts.items()}
        rank = len(self._top)
        for height in progress(range(max(waiting), -1, -1), "levels"):
            if height not in waiting:
                continue
            reserve(8 * sum(map(len, waiting[height])))
            keys = np.sort(np.concatenate(waiting.pop(height)))
            keys = keys[np.concatenate([[True], keys[1:] != keys[:-1]])]
            reserve(8 * len(keys) * (4 * rank + 12))
            depths = (keys[:, None] // self._places % self._radix).astype(np.int64)
            weights = self._top - float_product(depths.astype(float), self._roots).astype(np.int64)
            # Taking the last negative coordinate visits the fewest weights.
            nodes = rank - 1 - (weights[:, ::-1] < 0).argmax(axis=1)
            every = np.arange(len(keys))
            m, room = -weights[every, nodes], depths[every, nodes]
            kinds = [(np.where(m > 1, m - 1, 0), False)]
            kinds += [(m, True), ((m > 1).astype(np.int64), True)] * with_t
            moves = []
            for steps, times_t in kinds:
                rows = np.flatnonzero((steps > 0) & (steps <= room))
                targets = keys[rows] - steps[rows] * self._places[nodes[rows]]
                for label, part in watched(_runs(steps[rows] * rank + nodes[rows] * injective)):
                    moves.append(_Move(rows[part], height - label // rank, targets[part], times_t))
                    waiting.setdefault(moves[-1].target, []).append(moves[-1].keys)
            done = np.flatnonzero(m <= 0)
            found = (plus(nu, self._excess) for nu in weights[done].tolist())
            yield _Level(height, keys, [*zip(done.tolist(), found)], moves)


def _tidy(values: ndarray, safe: int) -> ndarray:
    """Drop the columns of zeros at the end, and leave machine integers if they grow large."""
    used = np.flatnonzero(values.any(axis=0))
    values = values[:, : used[-1] + 1 if len(used) else 1]
    if values.dtype == object or max(values.max(), -values.min()) <= safe:
        return values
    reserve(48 * values.size)
    return values.astype(object)


def _zeros(count: int, parts: Sequence[ndarray], extra: int) -> ndarray:
    width = extra + max((part.shape[1] for part in parts), default=1)
    reserve(16 * count * width)
    return np.zeros((count, width), dtype=np.result_type(np.int64, *{x.dtype for x in parts}))


def _add(total: ndarray, rows: ndarray, part: ndarray, times_t: bool) -> None:
    if times_t:
        total[rows, 1 : 1 + part.shape[1]] += part
    else:
        total[rows, : part.shape[1]] -= part


def _packing(geometry: Geometry, mu: Weight, lam: Weight) -> Packing | None:
    """Return the packing, if it holds ``lam`` plus the hull of the orbit of ``mu``."""
    packing = packing_of(geometry)
    return packing if max(lam) + depth(geometry, [mu]) + 2 < packing.half else None


def _listed(packing: Packing, keys: list[int], values: list[_T]) -> Iterator[tuple[Weight, _T]]:
    """Unpack the answer of a compiled loop, in the order in which its twin finds the weights."""
    packed = np.array(keys)
    on_roots = np.array(packing.geometry.inverse_cartan[1]) @ np.array(packing.columns(packed))
    order = np.lexsort([*-on_roots, on_roots.sum(axis=0)])
    return zip(packing.weights(packed[order]), map(values.__getitem__, order.tolist()))


def _sorted_one_by_one(geometry: Geometry, f: dict[Weight, int], lam: Weight) -> dict[Weight, int]:
    """
    Apply the rule of Brauer and Klimyk to each weight, and order the answer as ``_listed`` does.

    ``_Network`` cannot take a huge orbit's depths: it visits every height, and uses floats.
    """
    top, total = tuple(x + 1 for x in lam), dict[Weight, int]()
    for mu, c in f.items():
        for eta in geometry.orbit(mu):
            nu, word = geometry.sort(plus(top, eta))
            if all(nu):
                accumulate(total, tuple(x - 1 for x in nu), -c if len(word) % 2 else c)
    rows = geometry.inverse_cartan[1][::-1]
    order = sorted(total, key=lambda nu: (geometry.height(nu), [-dot(row, nu) for row in rows]))
    return {nu: total[nu] for nu in order if total[nu]}


def klimyk(geometry: Geometry, f: dict[Weight, int], lam: Weight) -> dict[Weight, int]:
    """Return a character times a combination of orbit sums, whose first weight is the highest."""
    mu = next(iter(f))
    if loops is not None and (packing := _packing(geometry, mu, lam)):
        keys, top = [*map(packing.key, f)], packing.key(lam)
        if found := loops.klimyk(packing.bits, packing.simple, keys, [*f.values()], top):
            return {nu: c for nu, c in _listed(packing, *found) if c}
    if geometry.height(mu) > sum(map(geometry.orbit_size, f)):
        return _sorted_one_by_one(geometry, f, lam)
    constants = {nu: fmpz_poly([c]) for nu, c in f.items()}
    return {nu: int(c[0]) for nu, c in plain_straightened(geometry, constants, lam, False).items()}


@cached(1 << 12)
def straightened_orbit(geometry: Geometry, mu: Weight) -> Polynomials:
    r"""Return `R_0` times an orbit sum, in the `R_\nu` for dominant `\nu`."""
    return straightened(geometry, {mu: fmpz_poly([1])}, geometry.zero)


def straightened(geometry: Geometry, f: Polynomials, lam: Weight) -> Polynomials:
    r"""
    Return `R_\lambda` times a combination of orbit sums, in the `R_\nu` for dominant `\nu`.

    The first weight of ``f`` lies above the others. The steps at the nodes that fix `\lambda` do
    not depend on it, so they are taken once for each orbit of each component of those nodes.
    """
    walls = geometry.walls(lam)
    if not any(lam):
        walls = max(combinations(walls, len(walls) - 1), key=geometry.order)
    if geometry.order(walls) < _STABILIZER or sum(map(geometry.orbit_size, f)) < 10 * _STABILIZER:
        return _straightened(geometry, f, lam, True)
    g = {eta: c for mu, c in f.items() for eta in in_chamber(geometry, mu, walls)}
    for part in components(geometry, walls):
        g = part.mapped(g, partial(straightened_orbit, part.geometry), mul)
    mu = next(iter(f))
    return _straightened(geometry, {mu: g[mu]} | g, lam, False)


def _rows(f: Polynomials) -> list[list[int]]:
    width = max(map(len, f.values()))
    return [[*map(int, c.coeffs()), *[0] * (width - len(c))] for c in f.values()]


def _straightened(geometry: Geometry, f: Polynomials, lam: Weight, orbits: bool) -> Polynomials:
    mu = next(iter(f))
    is_small = max(c.height_bits() for c in f.values()) < 50 and depth(geometry, [mu]) < 300
    if loops is not None and is_small and (packing := _packing(geometry, mu, lam)):
        depths = depths_below(geometry, mu, list(f)).sum(axis=1).tolist()
        start = [*map(packing.key, f)], depths, np.array(_rows(f)), packing.key(lam)
        height = geometry.height(mu)
        if found := loops.straightened(packing.bits, packing.simple, *start, height, orbits):
            return dict(_listed(packing, [*found], [*map(fmpz_poly, found.values())]))
    return plain_straightened(geometry, f, lam, True, orbits)


def plain_straightened(
    geometry: Geometry, f: Polynomials, lam: Weight, with_t: bool, orbits: bool = True
) -> Polynomials:
    r"""
    Return the same with NumPy, for orbit sums or, without ``orbits``, for monomials.

    No weight on the way leaves `\lambda` plus the hull of the first orbit. Without ``with_t``, `t`
    is 0, and this is the rule of Brauer and Klimyk.
    """
    mu, rows = next(iter(f)), _rows(f)
    width, below = len(rows[0]), depths_below(geometry, mu, list(f))
    (deepest,) = depths_below(geometry, mu, [geometry.sort(mu, -1)[0]])
    pieces: Iterable[tuple[ndarray, ndarray]] = [(np.arange(len(f)), below)]
    if orbits:
        reserve(12 * sum(map(geometry.orbit_size, f)))
        layers = orbit_layers(geometry, np.array(list(f)))
        pieces = ((owners, depths + below[owners]) for owners, depths in layers)
    network, result = _Network(geometry, plus(mu, lam), deepest, pieces), Polynomials()
    large = max(abs(c) for row in rows for c in row) > network.safe
    coefficients = np.array(rows, dtype=object if large else np.int64)
    incoming: dict[int, list[tuple[ndarray, _Move]]] = {}
    for height, keys, dominant, moves in network.levels(with_t, True):
        arrivals = incoming.pop(height, [])
        values = _zeros(len(keys), [coefficients, *(source for source, _ in arrivals)], with_t)
        if height in network.starts:
            owners, places = network.starts.pop(height)
            values[np.searchsorted(keys, places), :width] = coefficients[owners]
        for source, move in watched(arrivals):
            _add(values, np.searchsorted(keys, move.keys), source[move.rows], move.times_t)
        values = _tidy(values, network.safe)
        for move in moves:
            incoming.setdefault(move.target, []).append((values, move))
        result |= {nu: c for row, nu in dominant if (c := fmpz_poly(values[row].tolist()))}
    return result


@cached(1 << 10)
def q_analogues(geometry: Geometry, lam: Weight, lowest: Weight | None = None) -> Polynomials:
    r"""
    Return `K_{\lambda\mu}(t)` for each dominant `\mu` below `\lambda`, or down to ``lowest``.

    Lusztig's alternating sum defines `K_\mu` for every weight, and these obey the rule of the
    `R_\mu`. The logarithmic derivative of the partition function gives
    `t K_\mu' = \sum_{\alpha > 0} \sum_{k \ge 1} t^k K_{\mu + k\alpha}`.
    """
    if lowest is None:
        weights = weights_below(geometry, (lam,))
    else:
        weights = weights_between(geometry, lowest, lam)
    depths = depths_below(geometry, lam, weights)
    roots = np.array([root.coefficients for root in geometry.roots])
    points, owners, powers = [depths], [np.arange(len(weights))], [0]
    reserve(depths.size * len(roots))
    while len((found := np.nonzero((depths[:, None] >= len(points) * roots).all(axis=2)))[0]):
        reserve(32 * len(found[0]) * geometry.rank)
        powers.append(len(points))
        points.append(depths[found[0]] - len(points) * roots[found[1]])
        owners.append(found[0])
    owner, power = np.concatenate(owners), np.repeat(powers, [*map(len, owners)])
    ends = list(accumulated(map(len, points), initial=0))
    pieces = zip(map(np.arange, ends, ends[1:]), points)
    network = _Network(geometry, lam, depths.max(axis=0), pieces)
    levels = list(network.levels(True, False))[::-1]
    last_use = {move.target: level.height for level in levels for move in level.moves}
    sums = np.zeros((len(weights), int(depths.sum(axis=1).max()) + 2), dtype=np.int64)
    places, result = {mu: k for k, mu in enumerate(weights)}, {}
    known: dict[int, tuple[ndarray, ndarray]] = {}
    for height, keys, dominant, moves in progress(levels, "levels"):
        values = _zeros(len(keys), [sums[:, :height], *(known[m.target][1] for m in moves)], 1)
        for move in watched(moves):
            above, source = known[move.target]
            _add(values, move.rows, source[np.searchsorted(above, move.keys)], move.times_t)
        for row, mu in dominant:
            values[row, 1 : height + 1] = sums[places[mu], 1 : height + 1] // np.arange(
                1, height + 1
            )
            values[row, 0] = not height
            result[mu] = fmpz_poly(values[row].tolist())
        known[height] = keys, (values := _tidy(values, network.safe))
        if values.dtype == object:
            sums = sums.astype(object)
        own, starts = network.starts.get(height, ([], keys[:0]))
        for k, part in _runs(power[own]):
            if k:
                target = sums[:, k : k + values.shape[1]]
                np.add.at(target, owner[own[part]], values[np.searchsorted(keys, starts[part])])
        known = {h: x for h, x in known.items() if last_use.get(h, 0) > height}
    return result
