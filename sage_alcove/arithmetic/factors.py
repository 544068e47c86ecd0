"""Irreducible factors, and multiplying, adding and dividing polynomials along them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod
from operator import add, ge, gt, itemgetter, sub
from typing import NamedTuple

from flint.utils.flint_exceptions import DomainError

from .caches import cached
from .dense import Dense, Exponents, boxed
from .foreign_types import FlintNumber, FlintPolynomial
from .sparse import MAX_AXES
from .sweeps import MAX_CELLS, Binomials, Job, Part, Swept, swept
from .vectors import plus

_WIDTH = 96
_MASK = (1 << _WIDTH) - 1


class Factor:
    r"""
    An irreducible polynomial and its value at the probe. A ring makes each one once.

    For a cyclotomic factor, ``binomials`` holds pairs `(m, e)` such that the factor is the
    monomial ``corner`` times `\prod (1 - m)^e`.
    """

    __slots__ = ("__weakref__", "binomials", "corner", "degrees", "extent", "poly", "value")

    def __init__(self, poly: FlintPolynomial, value: FlintNumber) -> None:
        self.poly = poly
        self.value = value
        self.degrees: Exponents = ()
        self.corner: Exponents = ()
        self.binomials: Binomials = ()
        self.extent = 0  # the degrees and the corner in one integer, which adds quickly

    def set_cyclotomic(self, degrees: Exponents, corner: Exponents, binomials: Binomials) -> None:
        """Note that this factor is cyclotomic."""
        self.degrees, self.corner = degrees, corner
        extent = 0
        for e in reversed(degrees + corner):
            extent = extent << _WIDTH | e
        self.extent = extent
        self.binomials = binomials


def exact_quotient(poly: FlintPolynomial, divisor: FlintPolynomial) -> FlintPolynomial:
    """Return ``poly / divisor``, or ``None`` if there is a remainder."""
    try:
        return poly / divisor
    except DomainError:
        return None


def binomial_powers(factors: Iterable[tuple[Factor, int]]) -> dict[Exponents, int]:
    """Regroup powers of cyclotomic factors into powers of binomials."""
    powers: dict[Exponents, int] = {}
    for factor, e in factors:
        for exponents, power in factor.binomials:
            powers[exponents] = powers.get(exponents, 0) + e * power
    return powers


Summand = tuple[FlintPolynomial, Sequence[Factor], Sequence[int]]


class _Product(NamedTuple):
    """A product of cyclotomic factors, as a monomial times binomials, multiplications first."""

    degrees: list[int]
    corner: list[int]
    binomials: Binomials


@cached(1 << 13)
def _product(factors: tuple[Factor, ...], axes: int, sign: int) -> _Product | None:
    powers: dict[Exponents, int] = {}
    extent = 0
    for factor in factors:
        if not factor.binomials:
            return None
        extent += factor.extent
        for exponents, power in factor.binomials:
            powers[exponents] = powers.get(exponents, 0) + sign * power
    sizes = [extent >> shift & _MASK for shift in range(0, 2 * axes * _WIDTH, _WIDTH)]
    return _Product(
        sizes[:axes], sizes[axes:], sorted(powers.items(), key=itemgetter(1), reverse=True)
    )


def _shape(poly: FlintPolynomial, product: _Product, shift: Sequence[int]) -> Exponents:
    own = poly.shape if isinstance(poly, Dense) else [int(d) + 1 for d in poly.degrees()]
    return tuple(map(sum, zip(shift, own, product.degrees)))


def _part(poly: FlintPolynomial, product: _Product, shift: Sequence[int]) -> Part:
    return boxed(poly), [*map(add, shift, product.corner)], product.binomials


def dense_product(
    poly: FlintPolynomial, factors: Sequence[Factor], sign: int, shift: Exponents
) -> tuple[Dense, Exponents] | None:
    """
    Return ``poly`` times ``factors``, a sign and the monomial ``shift``, as a box and its corner.

    The answer is ``None`` if a box is the wrong way to them.
    """

    origin, most = (0,) * len(shift), min(MAX_CELLS, len(poly) * (2 + len(factors)) ** 3)
    if most <= 1000 or len(shift) > 3 or not (product := _product(tuple(factors), len(shift), 1)):
        return None
    shape = _shape(poly, product, origin)
    if not 1000 < prod(shape) < most:
        return None
    (result,) = swept([Job(shape, _part(poly, product, origin))])
    assert result is not None
    planes, bits, corner = result
    return Dense(sign * planes, bits), plus(corner, shift)


def sum_job(summands: tuple[Summand, Summand], sign: int, divisors: Sequence[Factor]) -> Job | None:
    """
    Return the job that adds two polynomials, each times its factors and monomial, and divides.

    There is none if a factor is not cyclotomic, or the box would be mostly empty.
    """
    (a, left, a_shift), (b, right, b_shift) = summands
    axes = len(a_shift)
    u, v = _product(tuple(left), axes, 1), _product(tuple(right), axes, 1)
    if not (u and v and (lost := _product(tuple(divisors), axes, -1))) or axes > MAX_AXES:
        return None
    shape = tuple(map(max, _shape(a, u, a_shift), _shape(b, v, b_shift)))
    if prod(shape) > min(MAX_CELLS, 40 * max(len(a), len(b))) or any(map(ge, lost.degrees, shape)):
        return None
    return Job(shape, _part(a, u, a_shift), _part(b, v, b_shift), sign, lost.binomials)


def sum_result(
    job: Job, result: Swept | None, divisors: Sequence[Factor]
) -> tuple[Dense, list[int]] | None:
    """Return the quotient, and a monomial that multiplies it; ``None`` for 0 or a remainder."""
    if result is None or not (lost := _product(tuple(divisors), len(job.shape), -1)):
        return None
    # The quotient of series is the true one exactly if multiplying back stays in the box.
    quotient, start = Dense(*result[:2]), [*map(sub, result[2], lost.corner)]
    if min(start) < 0 or any(map(gt, _shape(quotient, lost, start), job.shape)):
        return None
    return quotient, start
