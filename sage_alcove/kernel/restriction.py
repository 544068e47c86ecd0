"""The images of Weyl group orbits under an integer matrix, which restricts them to a subtorus."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy import ndarray

from ..arithmetic.compiled import loops
from ..arithmetic.exponents import ExponentError
from ..arithmetic.limits.size import check
from ..arithmetic.vectors import dot
from .geometry import Geometry, Weight
from .orbits import distinct_rows, orbit_layers
from .packing import packing_of


class Torus(NamedTuple):
    """The simple roots and the simple coroots of a type, as rows, in the coordinates of indices."""

    roots: ndarray
    coroots: ndarray


def _sorted(matrix: ndarray, source: Torus) -> ndarray:
    """Return the matrix in a coset of the Weyl group that takes no simple root below 0."""
    while True:
        images = source.roots @ matrix.T
        leads = images[np.arange(len(images)), (images != 0).argmax(axis=1)]
        if leads[i := leads.argmin()] >= 0:
            return matrix
        matrix = matrix - np.outer(images[i], source.coroots[i])


def is_equivariant(matrix: ndarray, source: Torus, target: Torus) -> bool:
    """Return whether each reflection of the target comes from the Weyl group of the source."""
    own = _sorted(matrix, source)
    reflected = (matrix - np.outer(root, coroot @ matrix) for root, coroot in zip(*target))
    return all((_sorted(other, source) == own).all() for other in reflected)


def _depths(geometry: Geometry, lam: Weight, gaps: ndarray, levels: ndarray) -> Iterator[ndarray]:
    """Yield the depths in an orbit, on the simple roots, with ``depth @ gaps <= levels``."""
    packing = packing_of(geometry)
    if loops is None or max(dot(lam, root.coroot) for root in geometry.roots) >= packing.half:
        for _, depths in orbit_layers(geometry, np.array([lam])):
            yield depths[(depths @ gaps.astype(float) <= levels).all(axis=1)]
        return
    scale, inverse = geometry.inverse_cartan[0], np.array(geometry.inverse_cartan[1]).T
    slopes = inverse @ gaps
    forms = np.ascontiguousarray(np.vstack([slopes, scale * levels - lam @ slopes]).T)
    for keys in filter(
        None, loops.orbit_in_cone(packing.bits, packing.simple, packing.key(lam), forms)
    ):
        yield (lam - np.array(packing.columns(np.array(keys))).T) @ inverse // scale


def restricted_orbit(
    geometry: Geometry, lam: Weight, index: Weight, source: Torus, matrix: ndarray, walls: ndarray
) -> Iterable[tuple[Weight, int]]:
    """
    Count the images of the orbit of a dominant weight on which no row of ``walls`` is negative.
    """
    check(geometry.orbit_size(lam) * 1000, "this orbit")
    if max(map(abs, index)) * geometry.height(lam) >> 32:
        raise ExponentError
    top, steps, counts = matrix @ index, source.roots @ matrix.T, Counter[Weight]()
    for kept in _depths(geometry, lam, steps @ walls.T, walls @ top):
        if len(kept):
            images, places = distinct_rows(top - kept @ steps)
            counts.update(dict(zip(map(tuple, images.tolist()), np.bincount(places).tolist())))
    return counts.items()
