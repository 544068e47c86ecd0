r"""
The matrix of Macdonald's difference operator, whose eigenvectors are the `P_\lambda`.

Let `T_\nu X^\mu = q^{\langle\mu, \nu\rangle} X^\mu`. Over the orbit of a minuscule coweight,

.. MATH::

    D = \sum_\nu \prod_{\langle\alpha, \nu\rangle > 0}
    \frac{1 - t_\alpha X^\alpha}{1 - X^\alpha} T_\nu .

In the orbit of the shortest coroots, `\nu = \beta^\vee`, a term gains the factor
`(1 - q t_\beta X^\beta)/(1 - q X^\beta)`, and has `T_\nu - 1` for `T_\nu`. `D` is triangular on the
dominant weights below a given one. Its matrix is read off from values at as many points as there
are weights. The points are random, but any that give an invertible system give the same matrix.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice

import numpy as np
from numpy import ndarray

from ...arithmetic.caches import cached
from ...arithmetic.domains import Undefined
from ...arithmetic.limits.memory import reserve
from ...arithmetic.programs import PowerProducts
from ...arithmetic.progress import progress
from ...arithmetic.residues import Residues
from ...arithmetic.vectors import Entries, times
from ..datum import Datum
from ..geometry import Geometry, Weight
from ..orbits import OrbitChain, coset_offsets, depths_below

_BLOCK = 1 << 17  # entries that are handled at a time, so that they stay in the cache
_MAX_WEIGHTS = 8000  # beyond which no matrix is tried

ATTEMPTS = 6  # sets of random points, before a field is given up as too small
SET_UP = 500_000  # the cost of building the operator, for each prime
_ORBIT_SUM = 30  # the cost of an orbit sum at one point, over the squared rank
_WEIGHT = 40_000  # the cost of each weight in Python


class Shifts:
    r"""The smallest orbit of coweights that gives an operator, with its elements `w\nu_0`."""

    def __init__(self, datum: Datum) -> None:
        geometry, dual = datum.geometry, datum.dual_geometry
        start = shortest_orbit(datum)
        self.node = 1 + next(i for i, c in enumerate(start) if c)
        self.minuscule = self.node in dual.minuscule
        self.has_negatives = dual.sort(times(-1, start))[0] == start
        self.step = datum.scales[self.node]  # the power of q in the shift of the node's root
        simple = np.array(geometry.simple_roots)
        offsets = coset_offsets(geometry, geometry.finite_nodes, self.node, inverse=False)
        self.actions = np.eye(geometry.rank, dtype=np.int64) - offsets @ simple
        positive = np.array([root.weight for root in geometry.roots])
        self.roots = np.concatenate([positive, -positive])
        places = {root: k for k, root in enumerate(map(tuple, self.roots.tolist()))}

        def moved(weights: ndarray) -> ndarray:
            images = (weights @ self.actions).tolist()
            return np.array([[places[tuple(x)] for x in row] for row in images]).T

        used = [root for root in geometry.roots if root.coefficients[self.node - 1]]
        if not self.minuscule:  # the root of the coweight comes last, and counts twice
            used += [max(used, key=lambda r: r.coefficients[self.node - 1] / datum.scales[r.node])]
        # For each factor and each shift, a row of ``roots``.
        self.factors = moved(np.array([root.weight for root in used]))
        self.long = [int(datum.nodes[root.node] != datum.nodes[0]) for root in used]
        self.lowering = moved(-simple)


def shortest_orbit(datum: Datum) -> Weight:
    """Return the minuscule coweight, or the short dominant coroot, with the smallest orbit."""
    dual = datum.dual_geometry
    return min([*map(dual.fundamental, dual.minuscule), dual.phi.weight], key=dual.orbit_size)


def require_room(geometry: Geometry, tops: Iterable[Weight]) -> None:
    """Raise ``Undefined`` if the matrices would not fit; the estimates stop counting early."""
    if any(next(islice(geometry.dominant_below(top), _MAX_WEIGHTS, None), None) for top in tops):
        raise Undefined("there are too many weights")


def matrix_cost(datum: Datum, count: int) -> int:
    """Return the cost of one matrix modulo a prime: its values, its inverse, and its weights."""
    dual = datum.dual_geometry
    points = count * dual.orbit_size(shortest_orbit(datum))
    return (
        SET_UP + points * (2 * count + _ORBIT_SUM * dual.rank**2) + count**3 // 3 + _WEIGHT * count
    )


def _ratio(field: Residues, x: ndarray, t: ndarray) -> ndarray:
    """Return `(1 - tx)/(1 - x)`, as `t + (1 - t)/(1 - x)`."""
    return field.add(t, field.multiply(field.subtract(1, t), field.invert(field.subtract(1, x))))


_shifts = cached(1 << 4)(Shifts)


class DifferenceOperator:
    r"""
    `D` on the span of dominant ``weights``, which are closed downwards, the higher ones first.

    The basis is that of the orbit sums or, with ``products``, that of the products
    `\prod m_{\omega_i}^{\kappa_i}`. A minuscule `D` is divided by a power of `q`.
    """

    def __init__(self, datum: Datum, weights: Sequence[Weight], products: bool) -> None:
        geometry, self.shifts = datum.geometry, _shifts(datum)
        self._geometry = geometry
        self._weights, self._products = np.array(weights), products
        node, step = self.shifts.node, self.shifts.step
        used = self._weights.any(axis=0)
        summed = np.diag(used).astype(np.int64) if products else self._weights
        self._chain = OrbitChain(geometry, summed, node)
        self._leading = PowerProducts(self._weights)
        self.depths = depths_below(geometry, weights[0], weights)
        self._top = 0
        if not self.shifts.minuscule:
            self._top = int(step * geometry.root_coordinates(weights[0])[node - 1])
        # The power of q that the shift gives to the leading monomial, and to the last one.
        self._powers = self._top - step * self.depths[:, node - 1]
        spans = self._weights @ self._chain.depths if products else self._chain.depths
        self.q_range = range(
            min(0, (self._powers - step * spans).min()), max(0, self._powers.max()) + 1
        )

    def eigenvalues(self, field: Residues, q: int, ts: Sequence[Entries]) -> ndarray:
        """Return the diagonal for each pair of a short and a long `t`, up to a constant."""
        shifts, p = self.shifts, field.p
        half, kinds = len(shifts.roots) // 2, np.array(shifts.long)[:, None]
        counts = [((shifts.factors < half) & (kinds == kind)).sum(axis=0) for kind in (0, 1)]
        rows = [[pow(s, int(a), p) * pow(t, int(b), p) % p for a, b in zip(*counts)] for s, t in ts]
        # The power of q on X^kappa under the shift by w nu is that on X^(w^-1 kappa) under nu.
        offsets = coset_offsets(self._geometry, self._geometry.finite_nodes, shifts.node)
        levels = self._powers - shifts.step * (offsets[:, :, shifts.node - 1] @ self._weights.T)
        powers = field.array(pow(q, e, p) for e in self.q_range)
        return field.matmul(np.array(rows, dtype=np.int64), powers[levels - self.q_range[0]])

    def _values(self, field: Residues, x: ndarray, lowering: ndarray, qs: Sequence[int]) -> ndarray:
        """Return the basis, shifted by each `q`, at points given by weights and by roots."""
        rows, scales = [], [pow(q, -self.shifts.step, field.p) for q in qs]
        leading = x if self._products else self._leading(field, x)
        for q, sums in zip(qs, self._chain(field, lowering, scales)):
            if self._products:
                values = self._leading(field, field.multiply(sums, leading))
            else:
                values = field.multiply(sums, leading)
            powers = field.array(pow(q, e, field.p) for e in self._powers.tolist())
            rows.append(field.multiply(values, powers[:, None]))
        return np.array(rows)

    def _points(
        self, field: Residues, qs: Sequence[int]
    ) -> tuple[ndarray, ndarray, ndarray, ndarray]:
        """Return points, the roots and the basis there, and the inverse of that last matrix."""
        shifts, count = self.shifts, len(self._weights)
        random, characters = np.random.default_rng(0), PowerProducts(shifts.roots)
        poles = field.array([1, *(pow(q, -1, field.p) for q in qs if not shifts.minuscule)])
        spare = 2 + 4 * len(shifts.roots) * len(poles) // field.p
        for _ in range(ATTEMPTS):
            x = random.integers(1, field.p, (self._weights.shape[1], 8 + count * min(spare, 30)))
            roots = characters(field, x)
            regular = np.flatnonzero(~np.isin(roots, poles).any(axis=0))[:count]
            if len(regular) == count:
                x, roots = x[:, regular], roots[:, regular]
                (values,) = self._values(field, x, roots[shifts.lowering[:, 0]], [1])
                with suppress(ZeroDivisionError):
                    return x, roots, values, field.inverse_matrix(values)
        raise Undefined("the field has too few points")

    def _common_factors(self, field: Residues, roots: ndarray, ts: Sequence[Entries]) -> ndarray:
        """Return the functions before the shifts without their `q`, by `t`, shift and point."""
        shifts, t = self.shifts, np.array(ts, dtype=np.int64).T[:, :, None, None]
        ratios = {kind: _ratio(field, roots, t[kind]) for kind in set(shifts.long)}
        plain = list(zip(shifts.long, shifts.factors))[: None if shifts.minuscule else -1]
        return field.product(ratios[kind][:, rows] for kind, rows in plain)

    def matrices(
        self, field: Residues, qs: Sequence[int], ts: Sequence[Entries], mix: ndarray | None = None
    ) -> ndarray:
        """
        Return a matrix for each of ``qs`` and ``ts``, or each combination of ``ts`` in ``mix``.

        Row `i` of a matrix holds the image of the basis element `i`.
        """
        shifts, count = self.shifts, len(self._weights)
        x, roots, values, inverse = self._points(field, qs)
        size, rank = shifts.actions.shape[:2]
        moved = PowerProducts(shifts.actions.transpose(1, 0, 2).reshape(-1, rank))(field, x)
        moved = moved.reshape(rank, size, count)
        fronts = self._common_factors(field, roots, ts)
        if not shifts.minuscule:
            # The last factor is t + (1 - t) u, where u = 1/(1 - qX) holds all that depends on q.
            t = np.array(ts, dtype=np.int64)[:, shifts.long[-1], None, None]
            fronts = np.concatenate(
                [field.multiply(fronts, x) for x in (t, field.subtract(1, t))], 1
            )
            own = field.multiply(field.array(qs)[:, None, None], roots[shifts.factors[-1]])
            poles = field.invert(field.subtract(1, own)).transpose(2, 1, 0)
        fronts = fronts.transpose(2, 0, 1)
        fronts = fronts if mix is None else field.matmul(mix, fronts)
        width = max(1, max(64, _BLOCK // (count * len(qs))) // size)

        def image(start: int) -> ndarray:
            """Return the images at some points, by point, t, q and basis element."""
            part = slice(start, start + width)
            lowering = roots[:, part][shifts.lowering].reshape(rank, -1)
            shifted = self._values(field, moved[:, :, part].reshape(rank, -1), lowering, qs)
            shifted = shifted.reshape(len(qs), count, size, -1).transpose(3, 2, 0, 1)
            if not shifts.minuscule:
                shifted = field.subtract(shifted, values.T[part, None, None])
                shifted = np.concatenate(
                    [shifted, field.multiply(shifted, poles[part, :, :, None])], 1
                )
            found = field.matmul(fronts[part], shifted.reshape(*shifted.shape[:2], -1))
            return found.reshape(*found.shape[:2], len(qs), count)

        starts = range(0, count, width)
        reserve(16 * len(qs) * len(ts if mix is None else mix) * count**2)
        images = np.concatenate([*map(image, progress(starts, "points"))]).transpose(2, 1, 3, 0)
        return field.matmul(images.reshape(-1, count), inverse).reshape(images.shape)
