"""
Where the kernel computes: the generic field, or its image at special values.

A *domain* lifts generic rational functions to its own values, which support ``+ - * /``. Lifting
is a ring homomorphism on the functions that are regular at the point, and raises :class:`Pole`
on the others. So a computation that finishes in a domain has given the generic answer's value.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import prod
from typing import cast

from flint import fmpz_mat

from .caches import cached
from .exponents import pack
from .factors import Factor
from .foreign_types import FlintPolynomial
from .rational import Rational, rational
from .ring import Ring
from .sparse import terms_of
from .vectors import Entries, Value


class Undefined(ArithmeticError):
    """A generic value has no image in a domain."""


class Pole(Undefined, ZeroDivisionError):
    """The denominator ``factor``, an ``fmpz_mpoly``, vanishes."""

    def __init__(self, factor: FlintPolynomial) -> None:
        super().__init__(f"the factor {factor} vanishes")
        self.factor = factor


class Domain:
    """
    The generic domain, where lifting changes nothing. The other domains derive from it.

    ``ring`` holds the values, if they are rational functions. A ``faithful`` domain sends
    nothing but zero to zero; only there may a walk that has summed to zero be dropped, since
    elsewhere a later pole could bring it back.
    """

    def __init__(self, source: Ring) -> None:
        self.source = source
        self.ring: Ring | None = source
        self.one: Value = source.one
        self.zero: Value = source.zero
        self.faithful = True

    def lift(self, value: Rational) -> Value:
        """Return the image of a generic value."""
        return value

    def integer(self, number: int) -> Value:
        """Return the image of an integer."""
        if self.ring is None:
            return self.one * cast(Value, number)  # Sage's scalars take integers
        return self.ring.polynomial(self.ring.unit * number)


class Evaluation(Domain):
    """
    The variables take ``values`` in the field whose unit is ``one``.

    ``roots`` may give a square root for each value, and ``power`` may refuse a huge power.
    """

    def __init__(
        self,
        source: Ring,
        one: Value,
        values: Sequence[Value],
        roots: Sequence[Value | None] = (),
        power: Callable[[Value, int], Value] = pow,
    ) -> None:
        super().__init__(source)
        self.ring = None
        self.one, self.zero = one, one - one
        self.faithful = False
        self._values, self._raise = values, power
        self._roots = roots or [None] * len(values)

    def _root(self, axis: int) -> Value:
        if (root := self._roots[axis]) is None:
            raise Undefined(f"there is no square root of {self.source.names[axis]}")
        return root

    @cached(1 << 14)
    def _power(self, axis: int, half: int) -> Value:
        if half < 0 and not self._values[axis]:
            raise Pole(self.source.context.gen(axis))
        if half % 2:
            return self._raise(self._root(axis), half)
        return self._raise(self._values[axis], half // 2)

    def _polynomial(self, poly: FlintPolynomial) -> Value:
        total = self.zero
        for exponents, coefficient in terms_of(poly).items():
            term = self.integer(coefficient)
            for axis, e in enumerate(exponents):
                if e:
                    term = term * self._power(axis, 2 * e)
            total = total + term
        return total

    @cached(1 << 14)
    def _factor(self, factor: Factor) -> Value:
        return self._polynomial(factor.poly)

    def lift(self, value: Rational) -> Value:
        if not value:
            return self.zero
        value = value.reduced()
        image = self.one if value.sign > 0 else -self.one
        for axis, half in enumerate(self.source.halves(value.monomial)):
            if half:
                image = image * self._power(axis, half)
        for factor, e in value.factors.items():
            base = self._factor(factor)
            if e < 0 and not base:
                raise Pole(factor.poly)
            image = image * base**e
        if value.poly is self.source.unit:
            return image
        return image * self._polynomial(value.sparse())


class Substitution(Evaluation):
    """The variables take ``values`` in another ring of rational functions."""

    def __init__(
        self,
        source: Ring,
        target: Ring,
        values: Sequence[Rational],
        roots: Sequence[Value | None] = (),
    ) -> None:
        super().__init__(source, target.one, values, roots)
        self.ring = self._target = target
        self._images = values
        self._fractions = [expanded(value) for value in values]
        self._monomials = all(map(_is_monomial, values))
        if self._monomials:
            exponents = [target.halves(value.monomial) for value in values]
            self.faithful = fmpz_mat(exponents).rank() == len(values)

    def _polynomial(self, poly: FlintPolynomial) -> Rational:
        target = self._target
        images = [numerator for numerator, _ in self._fractions]
        scale = target.one
        bottoms = [(a, d) for a, (_, d) in enumerate(self._fractions) if not d.is_one()]
        if bottoms:
            # Make the polynomial homogeneous in each numerator and its denominator.
            degrees = [int(degree) for degree in poly.degrees()]
            context = poly.context().append_gens(*(f"_{axis}" for axis, _ in bottoms))
            poly = context.from_dict(
                {
                    (*m, *(degrees[axis] - m[axis] for axis, _ in bottoms)): c
                    for m, c in terms_of(poly).items()
                }
            )
            for axis, bottom in bottoms:
                images.append(bottom)
                scale *= target.factorize(bottom) ** -degrees[axis]
        return scale * target.polynomial(poly.compose(*images, ctx=target.context))

    @cached(1 << 14)
    def _factor(self, factor: Factor) -> Rational:
        if factor.binomials and self._monomials:
            # Binomials go to binomials, which need no factoring however high their degree is.
            images = [(self._monomial(m), e) for m, e in factor.binomials]
            if all(image.monomial for image, _ in images):
                binomial = self._target.signed_binomial
                powers = (binomial(image.sign, image.monomial) ** e for image, e in images)
                return prod(powers, start=self._monomial(factor.corner))
        return self._polynomial(factor.poly).factored()

    def lift(self, value: Rational) -> Rational:
        return rational(super().lift(value))

    def _monomial(self, exponents: Entries) -> Rational:
        return prod(map(pow, self._images, exponents), start=self._target.one)


def _is_monomial(value: Rational) -> bool:
    return bool(value) and not value.factors and value.poly is value.ring.unit


def expanded(value: Rational) -> tuple[FlintPolynomial, FlintPolynomial]:
    """Return the numerator and denominator of ``value`` as ``fmpz_mpoly``, as they stand."""
    ring = value.ring
    _, (_, top, _), (_, bottom, _) = ring.align(value.monomial)
    sides = [value.sign * value.sparse() * (top or ring.unit), bottom or ring.unit]
    for factor, e in value.factors.items():
        sides[e < 0] = sides[e < 0] * factor.poly ** abs(e)
    return sides[0], sides[1]


def variable(ring: Ring, axis: int) -> Rational:
    """Return a generator of ``ring``."""
    return ring.monomial(pack(2 * (i == axis) for i in range(len(ring.names))))


class Limit(Domain):
    """A domain that rewrites generic values by ``first``, and then lifts them to ``then``."""

    def __init__(self, first: Domain, then: Domain) -> None:
        super().__init__(first.source)
        self.ring, self.one, self.zero = then.ring, then.one, then.zero
        self.faithful = False
        self._first, self._then = first, then

    def lift(self, value: Rational) -> Value:
        return self._then.lift(rational(self._first.lift(value)))


class LeadingForm(Domain):
    r"""
    The limit as all variables tend to 1, as a function of the direction.

    With `q = 1 + \varepsilon x` and `t = 1 + \varepsilon y`, the image is the limit for
    `\varepsilon \to 0`, with `x` and `y` written as `q` and `t` again.
    """

    def __init__(self, source: Ring) -> None:
        super().__init__(source)
        self._shifted = [x + 1 for x in source.context.gens()]

    def _form(self, poly: FlintPolynomial) -> tuple[int, Rational]:
        terms = terms_of(poly.compose(*self._shifted))
        order = min(map(sum, terms))
        lowest = {m: c for m, c in terms.items() if sum(m) == order}
        return order, self.source.polynomial(self.source.context.from_dict(lowest))

    @cached(1 << 14)
    def _factor(self, factor: Factor) -> tuple[int, Rational]:
        order, form = self._form(factor.poly)
        return order, form.factored()

    def lift(self, value: Rational) -> Rational:
        ring = self.source
        if not value:
            return value
        order, image = self._form(value.sign * value.sparse())
        for factor, e in value.factors.items():
            own_order, form = self._factor(factor)
            order, image = order + e * own_order, image * form**e
        if order < 0:
            raise Pole(next(f.poly for f, e in value.factors.items() if e < 0 < self._factor(f)[0]))
        return ring.zero if order else image
