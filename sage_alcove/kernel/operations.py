"""
Changes of basis and products, on sparse vectors keyed by weights.

Each function is linear in each vector. The weights of one vector are congruent modulo the root
lattice. With ``only``, a product need not be right, or present, at any other weight.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import partial

from ..arithmetic.limit import ENTRY, check
from ..arithmetic.vectors import Vector, accumulate, plus
from .geometry import Weight
from .laurent import Laurent
from .monomials import arithmetic_of, e_in_monomials, p_in_orbit_sums
from .pieri import p_times_by_pieri
from .size import check_transfer, check_translation
from .step_table import StepTable
from .transfer import e_times_symmetric, p_times_symmetric
from .translation import monomials_times


def _linear(table: StepTable, f: Vector, image: Callable[[Weight], Vector]) -> Vector:
    total: Vector = {}
    for mu, value in f.items():
        if len(f) == 1 and value is table.domain.one:
            return image(mu)
        for nu, c in image(mu).items():
            accumulate(total, nu, value * c)
    return total


def e_to_x(table: StepTable, f: Vector, basement: tuple[int, ...] = ()) -> Vector:
    """Expand a combination of the `E`, or of their images under a basement, in monomials."""
    return _linear(table, f, lambda mu: e_in_monomials(table, mu, basement))


def p_to_m(table: StepTable, f: Vector) -> Vector:
    """Expand a combination of the `P` in orbit sums."""
    return _linear(table, f, partial(p_in_orbit_sums, table))


def x_to_e(table: StepTable, f: Vector) -> Vector:
    """Expand a Laurent polynomial in the `E`."""
    return x_times_e(table, f, {table.geometry.zero: table.domain.one})


def p_to_e(table: StepTable, f: Vector) -> Vector:
    """Expand a combination of the `P` in the `E` (Proposition 3.10b)."""
    return e_times_p(table, {table.geometry.zero: table.domain.one}, f)


def x_times_x(table: StepTable, f: Vector, g: Vector) -> Vector:
    """Multiply two Laurent polynomials."""
    check(len(f) * len(g) * ENTRY // 100, "this product")
    arithmetic = arithmetic_of(table)
    return Laurent.of(arithmetic, f).multiply(Laurent.of(arithmetic, g)).coefficients()


def m_times_m(table: StepTable, f: Vector, g: Vector) -> Vector:
    """Multiply two combinations of orbit sums."""
    geometry, ring = table.geometry, table.datum.ring
    size = geometry.orbit_size

    def product(mu: Weight, lam: Weight) -> Vector:
        mu, lam = sorted((mu, lam), key=size)
        check(size(mu) * ENTRY, "this product")
        counts = Counter(geometry.sort(plus(eta, lam))[0] for eta in geometry.orbit(mu))
        return {
            nu: table.domain.lift(ring.polynomial(ring.unit * (count * size(lam) // size(nu))))
            for nu, count in counts.items()
        }

    return _linear(table, f, lambda mu: _linear(table, g, partial(product, mu)))


def x_times_e(table: StepTable, f: Vector, g: Vector, only: Weight | None = None) -> Vector:
    """Multiply a Laurent polynomial and a combination of the `E`, in the basis `E`."""
    length = table.geometry.length
    check_translation(table, max(f, key=length), max(g, key=length))
    return monomials_times(table, f, g, only)


def e_times_e(table: StepTable, f: Vector, g: Vector, only: Weight | None = None) -> Vector:
    """Multiply two combinations of the `E`, by expanding the shorter in monomials (Remark 4.5)."""
    f, g = sorted((f, g), key=lambda h: max(map(table.geometry.length, h)))
    return x_times_e(table, e_to_x(table, f), g, only)


def e_times_p(table: StepTable, f: Vector, g: Vector, only: Weight | None = None) -> Vector:
    """Multiply combinations of the `E` and of the `P`, in the basis `E` (Theorem 4.2)."""
    for mu in f:
        for lam in g:
            check_transfer(table, mu, lam, False)
    return _linear(table, f, lambda mu: e_times_symmetric(table, mu, g, only))


def _prefers_pieri(table: StepTable, mu: Weight) -> bool:
    geometry = table.geometry
    if not table.datum.is_reduced:
        return False  # the lattice lacks the last fundamental weight
    if sum(mu) == max(mu) and (sum(mu) <= 1 or mu.index(sum(mu)) + 1 in geometry.minuscule):
        return False  # here the direct transfer has few states
    return geometry.rank > 2


def p_times_p(table: StepTable, f: Vector, g: Vector, only: Weight | None = None) -> Vector:
    """Multiply two combinations of the `P` (Theorem 4.4), walking along the shorter."""
    geometry = table.geometry
    f, g = sorted((f, g), key=lambda h: sum(geometry.length(mu) + 1 for mu in h))
    for mu in f:
        for lam in g:
            check_transfer(table, mu, lam, True)

    def product(mu: Weight) -> Vector:
        method = p_times_by_pieri if _prefers_pieri(table, mu) else p_times_symmetric
        return method(table, mu, g, only)

    return _linear(table, f, product)
