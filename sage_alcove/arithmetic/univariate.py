"""
Rational functions of one variable, as quotients that FLINT's gcd keeps in lowest terms.

In the Jack limit the factors of a denominator are linear, and not binomials. With one variable, a
gcd is far quicker than trying those factors one by one.
"""

from __future__ import annotations

from typing import cast

from flint import fmpz_mpoly, fmpz_poly

from .caches import cached
from .domains import Domain
from .rational import Rational
from .ring import Ring
from .vectors import Value

_ONE = fmpz_poly([1])


class Quotient:
    """A value of the kernel that is only added and multiplied."""

    __slots__ = ("bottom", "top")

    def __init__(self, top: fmpz_poly, bottom: fmpz_poly = _ONE) -> None:
        if not bottom.is_one() and not (common := top.gcd(bottom)).is_one():
            top, bottom = top // common, bottom // common
        self.top, self.bottom = top, bottom

    def __add__(self, other: Quotient) -> Quotient:
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom // common, other.bottom // common
        total = Quotient(self.top * theirs + other.top * mine, common)
        total.bottom = total.bottom * mine * theirs if total.top else _ONE
        return total

    def __mul__(self, other: Quotient) -> Quotient:
        left, right = Quotient(self.top, other.bottom), Quotient(other.top, self.bottom)
        left.top, left.bottom = left.top * right.top, left.bottom * right.bottom
        return left

    def __neg__(self) -> Quotient:
        negative = Quotient(-self.top)
        negative.bottom = self.bottom
        return negative

    def __bool__(self) -> bool:
        return bool(self.top)

    def in_ring(self, ring: Ring) -> Rational:
        """Return the same function in a ring with one variable."""
        if not self.top:
            return ring.zero
        value = ring.polynomial(_sparse(ring, _row(self.top))) * _inverse(ring, _row(self.bottom))
        value.lowest = True
        return value


def _row(poly: fmpz_poly) -> tuple[int, ...]:
    return (*map(int, poly.coeffs()),)


def _sparse(ring: Ring, row: tuple[int, ...]) -> fmpz_mpoly:
    return ring.context.from_dict({(e,): c for e, c in enumerate(row) if c})


@cached(1 << 12)
def _linear(ring: Ring, row: tuple[int, ...]) -> Rational:
    return ~ring.factorize(_sparse(ring, row))


@cached(1 << 12)
def _inverse(ring: Ring, row: tuple[int, ...]) -> Rational:
    content, factors = fmpz_poly([*row]).factor()
    value = _linear(ring, (int(content),))
    for poly, e in factors:
        value *= _linear(ring, _row(poly)) ** e
    return value


def dense(poly: fmpz_mpoly) -> fmpz_poly:
    """Return a polynomial of a ring with one variable."""
    return sum((fmpz_poly([0] * int(e) + [c]) for (e,), c in poly.terms()), fmpz_poly())


class Quotients(Domain):
    """The field of the :class:`Quotient`, for a function of the kernel that lifts nothing."""

    def __init__(self, source: Ring) -> None:
        super().__init__(source)
        self.ring, self.injective = None, False
        self.one, self.zero = self.integer(1), self.integer(0)

    def integer(self, number: int) -> Value:
        """Return an integer."""
        return cast(Value, Quotient(fmpz_poly([int(number)])))
