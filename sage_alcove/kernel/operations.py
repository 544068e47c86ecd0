"""
Changes of basis and products, on sparse vectors keyed by weights.

Each function is linear in each vector. The weights of one vector are congruent modulo the root
lattice. With ``only``, a product need not be right, or present, at any other weight.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import partial

from .geometry import Weight, plus
from .laurent import Laurent
from .monomials import arithmetic_of, e_in_monomials, p_in_orbit_sums
from .pieri import p_times_by_pieri
from .size import ENTRY, check, check_transfer, check_translation
from .transfer import e_times_symmetric, p_times_symmetric
from .translation import monomials_times
from .weights import Vector, Weights, accumulate


def _linear(weights: Weights, f: Vector, image: Callable[[Weight], Vector]) -> Vector:
    total: Vector = {}
    for mu, value in f.items():
        if len(f) == 1 and value is weights.domain.one:
            return image(mu)
        for nu, c in image(mu).items():
            accumulate(total, nu, value * c)
    return total


def e_to_x(weights: Weights, f: Vector, basement: tuple[int, ...] = ()) -> Vector:
    """
    Expand a combination of the `E`, or of their images under a basement, in monomials.

    EXAMPLES::

        sage: from sage_alcove.kernel.operations import e_to_x
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: e_to_x(weights, {(-1,): weights.domain.one})
        {(-1,): (1), (1,): (-t + 1) * (-q*t + 1)^-1}
    """
    return _linear(weights, f, lambda mu: e_in_monomials(weights, mu, basement))


def p_to_m(weights: Weights, f: Vector) -> Vector:
    """
    Expand a combination of the `P` in orbit sums.

    EXAMPLES::

        sage: from sage_alcove.kernel.operations import p_to_m
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: p_to_m(weights, {(1,): weights.domain.one})
        {(1,): (1)}
    """
    return _linear(weights, f, partial(p_in_orbit_sums, weights))


def x_to_e(weights: Weights, f: Vector) -> Vector:
    """
    Expand a Laurent polynomial in the `E`.

    EXAMPLES::

        sage: from sage_alcove.kernel.operations import x_to_e
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: sorted(x_to_e(weights, {(-1,): weights.domain.one}))
        [(-1,), (1,)]
    """
    return x_times_e(weights, f, {weights.geometry.zero: weights.domain.one})


def p_to_e(weights: Weights, f: Vector) -> Vector:
    """
    Expand a combination of the `P` in the `E` (Proposition 3.10b).

    EXAMPLES::

        sage: from sage_alcove.kernel.operations import p_to_e
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: p_to_e(weights, {(1,): weights.domain.one})
        {(-1,): (1), (1,): (1) * t^1 * (-q + 1)^1 * (-q*t + 1)^-1}
    """
    return e_times_p(weights, {weights.geometry.zero: weights.domain.one}, f)


def x_times_x(weights: Weights, f: Vector, g: Vector) -> Vector:
    """
    Multiply two Laurent polynomials.

    EXAMPLES::

        sage: from sage_alcove.kernel.operations import x_times_x
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: x_times_x(weights, {(1,): weights.domain.one}, {(2,): weights.domain.one})
        {(3,): (1)}
    """
    check(len(f) * len(g) * ENTRY // 100, "this product")
    arithmetic = arithmetic_of(weights)
    return Laurent.of(arithmetic, f).multiply(Laurent.of(arithmetic, g)).coefficients()


def m_times_m(weights: Weights, f: Vector, g: Vector) -> Vector:
    """
    Multiply two combinations of orbit sums.

    EXAMPLES::

        sage: from sage_alcove.kernel.operations import m_times_m
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: m_times_m(weights, {(1,): weights.domain.one}, {(1,): weights.domain.one})
        {(0,): (2), (2,): (1)}
    """
    geometry, ring = weights.geometry, weights.datum.ring
    size = geometry.orbit_size

    def product(mu: Weight, lam: Weight) -> Vector:
        mu, lam = sorted((mu, lam), key=size)
        check(size(mu) * ENTRY, "this product")
        counts = Counter(geometry.sort(plus(eta, lam))[0] for eta in geometry.orbit(mu))
        return {
            nu: weights.domain.lift(ring.polynomial(ring.unit * (count * size(lam) // size(nu))))
            for nu, count in counts.items()
        }

    return _linear(weights, f, lambda mu: _linear(weights, g, partial(product, mu)))


def x_times_e(weights: Weights, f: Vector, g: Vector, only: Weight | None = None) -> Vector:
    """
    Multiply a Laurent polynomial and a combination of the `E`, in the basis `E`.

    EXAMPLES::

        sage: from sage_alcove.kernel.operations import x_times_e
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: x_times_e(weights, {(1,): weights.domain.one}, {(1,): weights.domain.one})
        {(0,): (-1) * q^1 * (-q*t + 1)^-1 * (-t + 1)^1, (2,): (1)}
    """
    length = weights.geometry.length
    check_translation(weights, max(f, key=length), max(g, key=length))
    return monomials_times(weights, f, g, only)


def e_times_e(weights: Weights, f: Vector, g: Vector, only: Weight | None = None) -> Vector:
    """
    Multiply two combinations of the `E`, by expanding the shorter in monomials (Remark 4.5).

    EXAMPLES::

        sage: from sage_alcove.kernel.operations import e_times_e
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: sorted(e_times_e(weights, {(-1,): weights.domain.one}, {(2,): weights.domain.one}))
        [(-1,), (1,), (3,)]
    """
    f, g = sorted((f, g), key=lambda h: max(map(weights.geometry.length, h)))
    return x_times_e(weights, e_to_x(weights, f), g, only)


def e_times_p(weights: Weights, f: Vector, g: Vector, only: Weight | None = None) -> Vector:
    """
    Multiply combinations of the `E` and of the `P`, in the basis `E` (Theorem 4.2).

    EXAMPLES::

        sage: from sage_alcove.kernel.operations import e_times_p
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: sorted(e_times_p(weights, {(3,): weights.domain.one}, {(4,): weights.domain.one}))
        [(-5,), (-3,), (-1,), (3,), (5,), (7,)]
    """
    for mu in f:
        for lam in g:
            check_transfer(weights, mu, lam, False)
    return _linear(weights, f, lambda mu: e_times_symmetric(weights, mu, g, only))


def _prefers_pieri(weights: Weights, mu: Weight) -> bool:
    geometry = weights.geometry
    if not weights.datum.is_reduced:
        return False  # the lattice lacks the last fundamental weight
    if sum(mu) == max(mu) and (sum(mu) <= 1 or mu.index(sum(mu)) + 1 in geometry.minuscule):
        return False  # here the direct transfer has few states
    return geometry.rank > 2


def p_times_p(weights: Weights, f: Vector, g: Vector, only: Weight | None = None) -> Vector:
    """
    Multiply two combinations of the `P` (Theorem 4.4), walking along the shorter.

    EXAMPLES::

        sage: from sage_alcove.kernel.operations import p_times_p
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: sorted(p_times_p(weights, {(3,): weights.domain.one}, {(4,): weights.domain.one}))
        [(1,), (3,), (5,), (7,)]
    """
    geometry = weights.geometry
    f, g = sorted((f, g), key=lambda h: sum(geometry.length(mu) + 1 for mu in h))
    for mu in f:
        for lam in g:
            check_transfer(weights, mu, lam, True)

    def product(mu: Weight) -> Vector:
        method = p_times_by_pieri if _prefers_pieri(weights, mu) else p_times_symmetric
        return method(weights, mu, g, only)

    return _linear(weights, f, product)
