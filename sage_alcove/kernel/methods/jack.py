"""
The Jack limit by Freudenthal's recursion, which ``freudenthal.py`` states.

A product is formed in orbit sums, and is expanded in the `P` by taking off leading terms. One
matrix gives all the `P` that occur. The recursion divides by differences of eigenvalues, so the
method gives up if one of these differences vanishes.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial, reduce
from operator import add, mul
from typing import cast

from flint import fmpz_mpoly

from ...arithmetic.domains import Undefined, expanded
from ...arithmetic.rational import rational
from ...arithmetic.ring import Ring
from ...arithmetic.univariate import Quotient, Quotients, dense
from ...arithmetic.vectors import Vector, dot
from ..geometry import Geometry, Weight
from ..linear import bilinear
from ..method import OPERATION, SMALL, ExpansionTask, Method, ProductTask
from ..orbit_products import orbit_product_cost, through_orbit_sums
from ..size import dominant_count, freudenthal_size
from ..step_table import StepTable
from .back_substitution import (
    Equation,
    Number,
    in_field,
    in_integers,
    in_one_variable,
    in_polynomials,
)
from .freudenthal import recursion

_INTEGER_TERM = 1  # the cost of a root and a level of it in one equation, with integers
_FIELD_TERM = 6  # the same with Sage's numbers
_POLYNOMIAL_TERM = 30  # the same with polynomials
_NUMBER_ENTRY = 4  # the operations to finish an entry and to subtract it, with numbers
_FUNCTION_ENTRY = 100  # the same with rational functions
_IN_ONE = 10, 20  # the cost of a term, and the operations for an entry, in one variable


def _equations(
    geometry: Geometry, lam: Weight, unit: Number, short: Number, long: Number
) -> Iterator[Equation[Number]]:
    """The exponents are ``short / unit`` and ``long / unit``."""
    for mu, gap, columns in recursion(geometry, lam):
        groups: list[tuple[Number, list[Weight], list[int]]] = [
            (k, x[0], x[1]) for k, x in zip((short, long), columns) if x[0]
        ]
        yield Equation(mu, reduce(add, map(mul, (unit, short, long), gap)), groups)


def _exponents(table: StepTable) -> list[fmpz_mpoly]:
    """Return a common denominator, and the numerators of the two exponents."""
    (x, y), (z, w) = (expanded(rational(table.special.jack[k])) for k in (0, -1))
    scale = max(table.datum.scales)  # a twisted type has powers of q for long roots
    return [y * w * scale, x * w * scale, y * z]


def _has_one_variable(table: StepTable) -> bool:
    return table.domain.ring is not None and len(table.domain.ring.names) == 1


def _in_quotients(table: StepTable, lam: Weight) -> Vector:
    equations = _equations(table.geometry, lam, *map(dense, _exponents(table)))
    return cast(Vector, in_one_variable(lam, equations))


def _in_ring(table: StepTable, f: Vector) -> Vector:
    return {nu: cast(Quotient, c).in_ring(cast(Ring, table.domain.ring)) for nu, c in f.items()}


def _product_in_quotients(table: StepTable, mu: Weight, lam: Weight) -> Vector:
    own, image = (
        StepTable(table.datum, Quotients(table.datum.ring)),
        cache(partial(_in_quotients, table)),
    )
    f, g = ({x: own.domain.one} for x in (mu, lam))
    return _in_ring(table, through_orbit_sums(own, f, g, lambda _, nu: image(nu)))


def jack_polynomial(table: StepTable, lam: Weight) -> Vector:
    r"""Return `P_\lambda` in the Jack limit, or raise ``Undefined`` if two eigenvalues coincide."""
    domain, special, geometry = table.domain, table.special, table.geometry
    scale = max(table.datum.scales)
    if special.fractions:
        (a, b), (c, d) = special.fractions[0], special.fractions[-1]
        equations = _equations(geometry, lam, b * d * scale, a * d * scale, b * c)
        return in_integers(domain, lam, equations)
    short, long = special.jack[0], special.jack[-1]
    if _has_one_variable(table):
        return _in_ring(table, _in_quotients(table, lam))
    if domain.ring is not None:
        return in_polynomials(domain.ring, lam, _equations(geometry, lam, *_exponents(table)))
    if not (unit := domain.integer(scale)):
        raise Undefined("a root length vanishes")
    return in_field(domain, lam, _equations(geometry, lam, domain.one, short, long / unit))


def expansion(task: ExpansionTask) -> Method | None:
    """Propose the recursion, which nothing beats."""
    table, lam, geometry = task.table, task.lam, task.table.geometry
    if not table.special.jack or table.special.characters or table.special.orbit_sums:
        return None
    size = freudenthal_size(geometry, lam) * (
        1 + geometry.length(lam) * (table.domain.ring is not None)
    )
    return Method("Freudenthal", 0, size, partial(jack_polynomial, table, lam))


def product(task: ProductTask) -> Method | None:
    """Propose all `P` below the top of the product."""
    table = task.table
    if not table.special.jack or task.budget < SMALL:
        return None
    geometry, top = table.geometry, task.top()
    term, entry = _INTEGER_TERM if table.special.fractions else _FIELD_TERM, _NUMBER_ENTRY
    if table.domain.ring is not None:
        term, entry = _IN_ONE if _has_one_variable(table) else (_POLYNOMIAL_TERM, _FUNCTION_ENTRY)
    each = len(geometry.roots) * dot(top, geometry.phi.coroot) * term + entry * OPERATION
    cost = dominant_count(geometry, top) ** 2 * each // 2 + orbit_product_cost(task)
    run = partial(through_orbit_sums, table, task.f, task.g, jack_polynomial)
    if _has_one_variable(table):
        run = partial(bilinear, table, task.f, task.g, _product_in_quotients)
    return Method("Freudenthal", cost, cost, run)
