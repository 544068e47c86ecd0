"""
Sage's rings as towers: levels of named variables over a ground ring of numbers.

``variables()`` shows only the top of a tower, and also lists the generator of a number
field. Here a *variable* is one of a polynomial ring, a Laurent ring or a field of rational
functions, at any level.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from numbers import Integral
from typing import NamedTuple

from sage.categories.commutative_rings import CommutativeRings
from sage.categories.function_fields import FunctionFields
from sage.combinat.free_module import CombinatorialFreeModule
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.structure.element import parent
from sage.structure.parent import Parent

from ..arithmetic.caches import cached
from ..sage_types import SageRing, Scalar


class WrapsFractions:
    """Marks our factored fields. Each has the same elements as ``fractions``, a field of Sage."""

    fractions: SageRing


class Level(NamedTuple):
    """The top of a tower. ``kind`` is ``"polynomials"``, ``"Laurent"`` or ``"fractions"``."""

    kind: str
    names: tuple[str, ...]
    base: SageRing


@cached(1 << 9)
def levels(ring: SageRing) -> tuple[Level, ...]:
    """Return the levels of a ring from the top down; a ring of numbers has none."""
    if isinstance(ring, WrapsFractions):
        return levels(ring.fractions)
    if isinstance(ring, (PolynomialRing_commutative, MPolynomialRing_base)):
        kind = "polynomials"
    elif isinstance(ring, LaurentPolynomialRing_generic):
        kind = "Laurent"
    elif isinstance(ring, FractionField_generic) and levels(ring.ring()):
        kind = "fractions"
    elif isinstance(ring, Parent) and ring in FunctionFields() and ring.base_field() is ring:
        base = ring.constant_field()
        return Level("fractions", ring.variable_names(), base), *levels(base)
    else:
        return ()
    return Level(kind, ring.variable_names(), ring.base_ring()), *levels(ring.base_ring())


def variables(ring: SageRing) -> tuple[str, ...]:
    """Return the variables of all levels, from the bottom up."""
    return tuple(name for level in reversed(levels(ring)) for name in level.names)


def ground(ring: SageRing) -> SageRing:
    """Return the ring at the bottom of a tower."""
    return levels(ring)[-1].base if levels(ring) else ring


def prime_order(field: SageRing) -> int:
    """Return `p` for the field with `p` elements, where `p` is prime, and 0 for any other."""
    p = field.characteristic()
    return int(p) if p and not variables(field) and field.cardinality() == p else 0


@cached(1 << 9)
def generators(ring: SageRing) -> Mapping[str, Scalar]:
    """Return each variable as an element of ``ring``."""
    if not levels(ring):
        return {}
    top = levels(ring)[0]
    below = {name: ring(x) for name, x in generators(top.base).items()}
    return below | dict(zip(top.names, ring.gens()))


def is_fraction(x: Scalar) -> bool:
    """Return whether ``x`` lies in a field of rational functions."""
    return any(level.kind == "fractions" for level in levels(parent(x))[:1])


def monomials_of(poly: Scalar) -> Iterator[tuple[tuple[int, ...], Scalar]]:
    """Yield the exponents and coefficients of a polynomial or Laurent polynomial."""
    for exponents, c in poly.dict().items():
        yield (int(exponents),) if isinstance(exponents, Integral) else tuple(exponents), c


def from_monomials(ring: SageRing, terms: Mapping[tuple[int, ...], Scalar]) -> Scalar:
    """Return the element of a polynomial or Laurent ring with these coefficients in its base."""
    if not terms:
        return ring.zero()
    if isinstance(next(iter(ring.one().dict())), Integral):
        return ring({e: c for (e,), c in terms.items()})
    return ring(terms)


def leading_coefficient(poly: Scalar) -> Scalar:
    """Return the leading coefficient of a polynomial in one variable or in several."""
    return (
        poly.lc() if isinstance(poly.parent(), MPolynomialRing_base) else poly.leading_coefficient()
    )


def names_in(x: Scalar) -> set[str]:
    """Return the variables that occur in ``x``, at any level."""
    tower = levels(parent(x))
    if not tower:
        return set()
    if isinstance(parent(x), WrapsFractions):
        return x.names()
    if is_fraction(x):
        return names_in(x.numerator()) | names_in(x.denominator())
    if len(tower) == 1 and isinstance(parent(x), MPolynomialRing_base):
        return {name for name, degree in zip(tower[0].names, x.degrees()) if degree > 0}
    found: set[str] = set()
    for exponents, c in monomials_of(x):
        found |= {name for name, e in zip(tower[0].names, exponents) if e} | names_in(c)
    return found


def name_of(x: Scalar) -> str | None:
    """Return the name of a variable, and ``None`` for any other value."""
    return next((name for name, y in generators(parent(x)).items() if x == y), None)


def is_symbolic(ring: SageRing) -> bool:
    """Return whether this is the symbolic ring, which not every Sage has, or has loaded."""
    module = sys.modules.get("sage.symbolic.ring")
    return module is not None and isinstance(ring, module.SymbolicRing)


def is_exact(ring: SageRing) -> bool:
    """Return whether a zero can be recognized in ``ring``."""
    bottom = ground(ring)
    if not isinstance(bottom, Parent) or isinstance(bottom, CombinatorialFreeModule):
        return False
    # Lazy series and lazy reals call themselves exact, but cannot decide equality.
    lazy = any("Lazy" in kind.__name__ for kind in type(bottom).__mro__)
    return bottom in CommutativeRings() and not lazy and bottom.is_exact()
