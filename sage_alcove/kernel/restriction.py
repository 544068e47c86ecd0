"""The images of Weyl group orbits under an integer matrix, which restricts them to a subtorus."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy import ndarray

from ..arithmetic.exponents import ExponentError
from ..arithmetic.limits.size import check
from .geometry import Geometry, Weight
from .orbits import distinct_rows, orbit_layers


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
    levels, gaps = walls @ top, (steps @ walls.T).astype(float)
    for _, depths in orbit_layers(geometry, np.array([lam])):
        if len(kept := depths[(depths @ gaps <= levels).all(axis=1)]):
            images, places = distinct_rows(top - kept @ steps)
            counts.update(dict(zip(map(tuple, images.tolist()), np.bincount(places).tolist())))
    return counts.items()
