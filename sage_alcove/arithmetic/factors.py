"""Irreducible factors, and multiplying, adding and dividing polynomials along them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod

from flint.utils.flint_exceptions import DomainError

from .dense import MAX_CELLS, Dense, Exponents, Series
from .foreign_types import FlintNumber, FlintPolynomial
from .sparse import MAX_AXES, terms_of
from .vectors import plus


class Factor:
    r"""
    An irreducible polynomial and its value at the probe. A ring makes each one once.

    For a cyclotomic factor, ``binomials`` holds pairs `(m, e)` such that the factor is the
    monomial ``corner`` times `\prod (1 - m)^e`.
    """

    __slots__ = ("__weakref__", "binomials", "corner", "degrees", "poly", "value")

    def __init__(self, poly: FlintPolynomial, value: FlintNumber) -> None:
        self.poly = poly
        self.value = value
        self.degrees: Exponents = ()
        self.corner: Exponents = ()
        self.binomials: Sequence[tuple[Exponents, int]] = ()


def exact_quotient(poly: FlintPolynomial, divisor: FlintPolynomial) -> FlintPolynomial:
    """Return ``poly / divisor``, or ``None`` if there is a remainder."""
    try:
        return poly / divisor
    except DomainError:
        return None


def _summed(start: Sequence[int], vectors: list[Exponents]) -> list[int]:
    return list(map(sum, zip(start, *vectors)))


def binomial_powers(factors: Iterable[tuple[Factor, int]]) -> dict[Exponents, int]:
    """Regroup powers of cyclotomic factors into powers of binomials."""
    powers: dict[Exponents, int] = {}
    for factor, e in factors:
        for exponents, power in factor.binomials:
            powers[exponents] = powers.get(exponents, 0) + e * power
    return powers


def _binomials(factors: Sequence[Factor], sign: int) -> list[tuple[Exponents, int]]:
    """Return the binomials of a product of cyclotomic factors, multiplications first."""
    return sorted(binomial_powers((f, sign) for f in factors).items(), key=lambda item: -item[1])


Summand = tuple[FlintPolynomial, Sequence[Factor], Sequence[int]]


def _shape(summand: Summand) -> Exponents:
    poly, factors, shift = summand
    own = poly.shape if isinstance(poly, Dense) else tuple(int(d) + 1 for d in poly.degrees())
    return tuple(_summed(shift, [own, *(f.degrees for f in factors)]))


def _series(summand: Summand, shape: Exponents) -> Series:
    poly, factors, shift = summand
    dense = poly if isinstance(poly, Dense) else Dense.from_terms(terms_of(poly))
    series = Series(dense, _summed(shift, [f.corner for f in factors]), shape)
    series.multiply(_binomials(factors, 1))
    return series


def dense_product(
    poly: FlintPolynomial, factors: Sequence[Factor], sign: int, shift: Exponents
) -> tuple[Dense, Exponents] | None:
    """
    Return ``poly`` times ``factors``, a sign and the monomial ``shift``, as a box and its corner.

    The answer is ``None`` if a box is the wrong way to them.
    """
    if not all(f.binomials for f in factors):
        return None
    summand = poly, factors, [0] * len(shift)
    shape = _shape(summand)
    if len(shape) > 3 or not 1000 < prod(shape) < min(
        MAX_CELLS, len(poly) * (2 + len(factors)) ** 3
    ):
        return None
    trimmed = _series(summand, shape).trimmed()
    assert trimmed is not None
    product, corner = trimmed
    return Dense(sign * product.planes, product.bits), plus(corner, shift)


def dense_sum(
    summands: tuple[Summand, Summand], sign: int, divisors: Sequence[Factor]
) -> tuple[Dense, list[int]] | None:
    """
    Add two polynomials in a box, each times its factors and monomial, and divide the sum.

    The answer is a polynomial and the exponents of a monomial that multiplies it. It is ``None``
    if a factor is not cyclotomic, the box would be mostly empty, the sum vanishes or the
    division leaves a remainder.
    """
    if not all(f.binomials for fs in (summands[0][1], summands[1][1], divisors) for f in fs):
        return None
    shape = tuple(map(max, *map(_shape, summands)))
    origin = [0] * len(shape)
    lost = _summed(origin, [f.degrees for f in divisors])
    if len(shape) > MAX_AXES:
        return None
    if prod(shape) > min(MAX_CELLS, 40 * max(len(summand[0]) for summand in summands)):
        return None
    if any(degree >= size for degree, size in zip(lost, shape)):
        return None
    total = _series(summands[0], shape)
    total.add(_series(summands[1], shape), sign)
    total.multiply(_binomials(divisors, -1))
    if (result := total.trimmed()) is None:
        return None
    # The quotient of series is the true one exactly if multiplying back stays in the box.
    quotient, corner = result
    start = [c - d for c, d in zip(corner, _summed(origin, [f.corner for f in divisors]))]
    ends = _summed(start, [quotient.shape, tuple(lost)])
    if min(start) < 0 or any(end > size for end, size in zip(ends, shape)):
        return None
    return quotient, start
