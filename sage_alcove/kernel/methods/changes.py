"""Changes of basis, each by its chosen method."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from ...arithmetic.domains import Undefined
from ...arithmetic.limits.size import check
from ...arithmetic.vectors import Vector
from ..geometry import Weight
from ..linear import inverted, linear
from ..method import OPERATION, SMALL
from ..size import dominant_count, growth, q_analogues_size, weight_count
from ..step_table import StepTable
from .characters import Characters
from .choice import p_in_orbit_sums, x_times_e
from .hall_littlewood import in_domain
from .modular_operator import orbit_sums_in_p
from .straightening import q_analogues

_MANY = 8  # the polynomials from which on one matrix modulo a prime is cheaper than each alone


def x_to_e(table: StepTable, f: Vector) -> Vector:
    """Expand a Laurent polynomial in the `E`."""
    return x_times_e(table, f, {table.geometry.zero: table.domain.one})


def p_to_m(table: StepTable, f: Vector) -> Vector:
    """Expand a combination of the `P` in orbit sums."""
    return linear(table, f, partial(p_in_orbit_sums, table))


def prefers_factors(table: StepTable, product: list[Weight], *factors: list[Weight]) -> bool:
    """Return whether a product of generic `P` is dear to expand, and its factors are less so."""
    geometry = table.geometry
    *lower, _ = sorted(weight_count(geometry, max(x, key=geometry.height)) for x in factors)
    swelling = growth(geometry, top := max(product, key=geometry.height))
    direct = sum(dominant_count(geometry, nu) for nu in product) * swelling**2 * OPERATION // 3
    return direct > 20 * SMALL + sum(lower) * dominant_count(geometry, top) * OPERATION


def m_to_p(table: StepTable, f: Vector) -> Vector:
    """Expand a combination of orbit sums in the `P`."""
    if f and table.special.prime and table.datum.is_reduced:
        top = max(f, key=table.geometry.height)
        with suppress(Undefined):
            if dominant_count(table.geometry, top) >= _MANY:
                return orbit_sums_in_p(table, f)
    return inverted(table, f, p_in_orbit_sums)


def characters_to_p(characters: Characters, table: StepTable, f: Vector) -> Vector:
    """Expand a combination of characters in the `P`. At `q = 0` this defines the `q`-analogues."""
    if table.special.characters:
        return f
    if table.special.hall_littlewood:
        for lam in f:
            check(q_analogues_size(table.geometry, lam), "this expansion")
        return linear(table, f, lambda lam: in_domain(table, q_analogues(table.geometry, lam)))
    return m_to_p(table, linear(table, f, partial(characters.in_orbit_sums, table)))


def p_to_characters(characters: Characters, table: StepTable, f: Vector) -> Vector:
    """Expand a combination of the `P` in characters."""
    if table.special.characters:
        return f
    return characters.from_orbit_sums(table, p_to_m(table, f))
