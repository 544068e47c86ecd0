"""Moving coefficients between a Sage field and our arithmetic."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeVar

from flint import fmpz_mpoly
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.rational_field import QQ

from ..arithmetic.caches import cached, without_collection
from ..arithmetic.dense import Exponents
from ..arithmetic.domains import (
    AtFractions,
    Domain,
    Evaluation,
    Limit,
    Substitution,
    expanded,
    variable,
)
from ..arithmetic.exponents import ExponentError, pack
from ..arithmetic.factors import HIGH, Factor
from ..arithmetic.limits.memory import watched
from ..arithmetic.progress import progress
from ..arithmetic.rational import Rational, rational
from ..arithmetic.ring import Ring, shared_ring
from ..arithmetic.sparse import Terms, terms_of
from ..arithmetic.vectors import Value
from ..sage_types import SageRing, Scalar
from .function_fields import AtGenerators
from .powers import largest_degree, power
from .scalars import is_infinite, read_scalar
from .towers import leading_coefficient, prime_order, variables

_K = TypeVar("_K")
_Powers = tuple[tuple[Factor, int], ...]


def has_factors(field: SageRing) -> bool:
    """Return whether ``field`` holds the rational functions over the rationals, in one level."""
    return isinstance(field, FractionField_generic) and field.base_ring() in (QQ, ZZ)


def constant(ring: Ring, number: Scalar) -> Rational:
    """Return a nonzero rational number of Sage as a value."""
    return ring.fraction(*(ring.unit * int(x) for x in (number.numerator(), number.denominator())))


class Converter:
    """
    Converts between ``field`` and the kernel's values.

    Rational functions over the rationals become the kernel's own, in ``ring``. The elements of any
    other field stay as they are.
    """

    def __init__(self, field: SageRing) -> None:
        self.field = field
        self.ring: Ring | None = None
        names = variables(field)
        if has_factors(field):
            self.ring = shared_ring(names)
            self._polynomials, self._largest = field.ring(), largest_degree(field)
            self._univariate = not isinstance(self._polynomials, MPolynomialRing_base)
            self._is_degrevlex = self._univariate or field.ring().term_order().name() == "degrevlex"

    def _flint(self, ring: Ring, poly: Scalar) -> tuple[fmpz_mpoly, int]:
        scale = poly.denominator() if poly.base_ring() is QQ else 1
        terms = (poly * scale).dict().items()
        if self._univariate:
            return ring.context.from_dict({(int(e),): int(c) for e, c in terms}), int(scale)
        return ring.context.from_dict({tuple(e): int(c) for e, c in terms}), int(scale)

    def to_kernel(self, element: Scalar) -> Value:
        """Return the kernel's value for an element of the field."""
        ring, element = self.ring, read_scalar(self.field, element)
        if ring is None:
            return element
        if element.is_one():
            return ring.one
        top, top_scale = self._flint(ring, element.numerator())
        bottom, bottom_scale = self._flint(ring, element.denominator())
        return ring.fraction(top * bottom_scale, bottom * top_scale)

    def to_rational(self, element: Scalar) -> Rational:
        """Return the same as :meth:`to_kernel`, where the field has a ring of ours."""
        return rational(self.to_kernel(element))

    def _polynomial(self, terms: Terms) -> Scalar:
        if self._univariate:
            return self._polynomials({e: c for (e,), c in terms.items()})
        return self._polynomials(terms)

    @cached(1 << 13)
    def _factor(self, factor: Factor) -> Scalar:
        return self._polynomial(terms_of(factor.poly))

    @cached(1 << 13)
    def _leading(self, factor: Factor) -> int:
        """Return the leading coefficient of a factor, in the field's order of terms."""
        if len(factor.binomials) > 1:
            return 1
        if factor.binomials and self._is_degrevlex:
            ((m, _),) = factor.binomials
            return -1 if (sum(m) or -next(e for e in reversed(m) if e)) > 0 else 1
        return int(leading_coefficient(self._factor(factor)))

    def has_monic_denominator(self, value: Rational) -> bool:
        """Return whether the standard fraction for a value has a monic denominator."""
        return all(
            e > 0 or f.binomials or abs(self._leading(f)) == 1 for f, e in value.factors.items()
        )

    def has_sure_divisors(self, value: Rational) -> bool:
        """Return whether each factor of the denominator leads with one term in all orders."""
        return self._univariate or all(
            e > 0 or f.binomials and all(min(m) >= 0 or max(m) <= 0 for m, _ in f.binomials)
            for f, e in value.factors.items()
        )

    def is_monic_and_integral(self, element: Scalar) -> bool:
        """Return whether a fraction has a monic denominator, and integers as its coefficients."""
        top, bottom = element.numerator(), element.denominator()
        return leading_coefficient(bottom) == 1 == top.denominator() == bottom.denominator()

    def checked(self, value: Rational) -> Rational:
        """Return a value in lowest terms, if the field can hold it."""
        value = value.reduced()
        for half in value.halves():
            if half % 2:
                value.ring.whole(value.monomial)  # this names the root
            if abs(half) > 2 * self._largest:
                raise ExponentError
        return value

    def _denominator_of(self, value: Rational) -> tuple[_Powers, int, bool]:
        """Return its factors, the sign that makes it positive, and whether it holds an integer."""
        below = tuple([(f, e) for f, e in value.factors.items() if e < 0])
        sign = (-1) ** -sum([e for factor, e in below if self._leading(factor) < 0])
        return below, sign, any(not f.binomials and f.poly.is_constant() for f, _ in below)

    def sides(self, value: Rational) -> tuple[Terms, Terms] | None:
        """Return the terms of the standard fraction for a checked value, unless Sage scales it."""
        _, sign, integers = self._denominator_of(value)
        if integers or self._univariate and not self.has_monic_denominator(value):
            return None
        top, bottom = value.side(1, sign * value.sign), value.side(-1, sign)
        if top is None or bottom is None:
            top, bottom = (terms_of(sign * side) for side in expanded(value))
        return top, bottom

    def _side(self, value: Rational, which: int, sign: int) -> Scalar:
        """Return the numerator, for 1, or the denominator, times ``sign``."""
        in_boxes = not self._univariate or all(f.binomials for f in value.factors)
        if in_boxes and (terms := value.side(which, sign)) is not None:
            return self._polynomial(terms)
        if sum(sum(f.degrees) * abs(e) for f, e in value.factors.items()) > HIGH:
            side = expanded(value)[which < 0] * (sign * value.sign if which > 0 else sign)
            if max(side.degrees()) > self._largest:
                raise ExponentError(
                    "an exponent of a parameter is too large for Sage's fractions; use "
                    "f.factored(), or a parent with factored=True"
                )
            return self._polynomial(terms_of(side))
        poly = self._polynomial({tuple(max(which * h, 0) // 2 for h in value.halves()): sign})
        if which > 0 and value.poly is not value.ring.unit:
            poly *= self._polynomial(terms_of(value.sparse()))
        # Low degrees first: the cyclotomic parts of a binomial then collapse while it is cheap.
        for factor in watched(sorted(value.factors, key=lambda factor: sum(factor.degrees))):
            for _ in range(which * value.factors[factor]):
                poly *= self._factor(factor)
        return poly

    @cached(1 << 7)
    def _denominator(self, below: _Powers, sign: int, halves: Exponents) -> Scalar:
        assert self.ring is not None
        return self._side(self.ring.make(1, pack(halves), dict(below)), -1, sign)

    def to_sage(self, value: Value) -> Scalar:
        """Return the standard fraction for a value of the kernel. No gcd is taken."""
        if self.ring is None:
            return value
        if not value:
            return self.field.zero()
        value = self.checked(rational(value))
        below, sign, integers = self._denominator_of(value)
        with without_collection():
            bottom = self._denominator(below, sign, tuple([min(h, 0) for h in value.halves()]))
            top = self._side(value, 1, sign * value.sign)
        # In one variable over the rationals, Sage makes the denominator monic without a gcd.
        integers = integers and not (self._univariate and self.field.base_ring() is QQ)
        return self.field._element_class(self.field, top, bottom, coerce=False, reduce=integers)

    def vector_to_sage(self, vector: Mapping[_K, Value]) -> dict[_K, Scalar]:
        """Convert each nonzero entry of a vector, equal objects once."""
        distinct = {id(c): c for c in vector.values() if c}
        scalars = {key: self.to_sage(c) for key, c in progress(distinct.items(), "coefficients")}
        return {mu: scalars[id(c)] for mu, c in vector.items() if c}

    def _evaluation(
        self, source: Ring, values: Sequence[Scalar], roots: Sequence[Value | None]
    ) -> Evaluation:
        field, p = self.field, prime_order(self.field)
        if field is QQ or p:
            pairs = [
                (int(x), 1) if p else (int(x.numerator()), int(x.denominator())) for x in values
            ]
            return AtFractions(source, field.one(), values, roots, power, pairs, p or None, field)
        if AtGenerators.serves(field, values):
            return AtGenerators(source, field, values, roots)
        return Evaluation(source, field.one(), values, roots, power)

    def domain(
        self, source: Ring, values: Sequence[Scalar], roots: Sequence[Scalar] = ()
    ) -> Domain:
        """
        Return the domain in which the variables of ``source`` take ``values`` in the field.

        A value may be ``Infinity``. ``roots`` may give a square root for each value.
        """
        if any(map(is_infinite, values)):
            signs = [-1 if is_infinite(value) else 1 for value in values]
            flipped = [variable(source, axis) ** sign for axis, sign in enumerate(signs)]
            halved = [source.monomial(x.monomial // 2) for x in flipped]
            finite = [0 if is_infinite(value) else value for value in values]
            inner = self.domain(source, finite, [None if is_infinite(r) else r for r in roots])
            patterns = ["{}" if sign > 0 else "1/{}" for sign in signs]
            return Limit(Substitution(source, source, flipped, halved), inner, patterns)
        images = [self.to_kernel(value) for value in values]
        halves = [None if root is None else self.to_kernel(root) for root in roots]
        if self.ring is None:
            return self._evaluation(source, images, halves)
        values = [read_scalar(self.field, value) for value in values]
        if self.ring is source and tuple(values) == self.field.gens() and not any(halves):
            return Domain(source)
        return Substitution(source, self.ring, [*map(rational, images)], halves)
