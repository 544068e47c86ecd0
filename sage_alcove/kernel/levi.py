"""The root system that some of the finite nodes generate, as a product of irreducible ones."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from operator import add
from typing import TypeVar

import numpy as np

from ..arithmetic.caches import cached
from ..arithmetic.compiled import loops
from ..arithmetic.limits.memory import watched
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.vectors import Summable, dot
from .geometry import Geometry, Nodes, Weight
from .orbits import orbit_layers
from .packing import depth, packing_of

_V = TypeVar("_V", bound=Summable)


@cache
def _geometry(cartan: tuple[Weight, ...], lengths: Weight) -> Geometry:
    return Geometry(cartan, lengths)


class Component:
    """A connected set of ``nodes`` of the diagram of ``whole``, with a ``geometry`` of its own."""

    def __init__(self, whole: Geometry, nodes: Nodes) -> None:
        self.nodes = nodes
        self.shortest = min(whole.lengths[i] for i in nodes)
        cartan = tuple(tuple(whole.matrix[i][j] for j in nodes) for i in nodes)
        self.geometry = _geometry(cartan, tuple(whole.lengths[i] // self.shortest for i in nodes))
        self._columns = [*zip(*(whole.simple_roots[i - 1] for i in nodes))]

    def restricted(self, weight: Weight) -> Weight:
        """Return the coordinates of a weight of the whole system at our nodes."""
        return tuple([weight[i - 1] for i in self.nodes])

    def shift(self, old: Weight, new: Weight) -> Weight:
        """Return the sum of our roots, in the whole system, that changes ``old`` into ``new``."""
        (scale, rows), gap = self.geometry.inverse_cartan, [b - a for a, b in zip(old, new)]
        roots = [dot(row, gap) // scale for row in rows]
        return tuple([dot(column, roots) for column in self._columns])

    def mapped(
        self,
        f: Mapping[Weight, _V],
        image: Callable[[Weight], Mapping[Weight, _V]],
        times: Callable[[_V, _V], _V],
    ) -> dict[Weight, _V]:
        """Apply a linear map of our own weights to a vector of the whole system."""
        total: dict[Weight, _V] = {}
        moves = cache(lambda old: [(self.shift(old, new), x) for new, x in image(old).items()])
        for weight, c in watched(f.items()):
            for shift, x in moves(self.restricted(weight)):
                old = total.get(new := tuple(map(add, weight, shift)))
                total[new] = times(c, x) if old is None else old + times(c, x)
        return total


@cached(1 << 8)
def components(geometry: Geometry, nodes: Nodes) -> list[Component]:
    """Return the connected components of some finite nodes."""
    rest, found = set(nodes), []
    while rest:
        part = [min(rest)]
        for i in part:
            part += [j for j in sorted(rest) if geometry.matrix[i][j] and j not in part]
        rest -= set(part)
        found.append(Component(geometry, tuple(sorted(part))))
    return found


def split_orbit(geometry: Geometry, weight: Weight, old: Nodes, new: Nodes) -> Iterator[Weight]:
    """Yield the weights in an orbit of the nodes ``old`` that are dominant for some of them."""
    fixed = tuple(i for i in old if not weight[i - 1])
    check(
        geometry.order(old) // geometry.order(new) // geometry.order(fixed) * TERM * 10,
        "this orbit",
    )
    return (geometry.act(word[::-1], weight) for word in geometry.double_cosets(old, new, fixed))


def plain_in_chamber(geometry: Geometry, lam: Weight, nodes: Nodes) -> Iterator[Weight]:
    """Yield the weights in the orbit of a dominant one that are dominant at ``nodes``."""
    roots, places = np.array(geometry.simple_roots), [i - 1 for i in nodes]
    for _, depths in orbit_layers(geometry, np.array([lam])):
        weights = lam - depths @ roots
        yield from map(tuple, weights[(weights[:, places] >= 0).all(axis=1)].tolist())


def in_chamber(geometry: Geometry, lam: Weight, nodes: Nodes) -> Iterator[Weight]:
    """Yield the same from compiled code, which passes through the whole orbit but keeps little."""
    packing = packing_of(geometry)
    if loops is None or depth(geometry, [lam]) >= packing.half:
        return plain_in_chamber(geometry, lam, nodes)
    marks = packing.key(tuple(int(i in nodes) for i in geometry.finite_nodes))
    keys = loops.in_chamber(packing.bits, packing.simple, packing.key(lam), marks)
    return packing.weights(np.array(keys))
