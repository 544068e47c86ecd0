"""
Where the kernel computes: the generic field, or its image at special values.

A *domain* lifts generic rational functions to its own values, which support ``+ - * /``. Lifting
is a ring homomorphism on the functions that are regular at the point, and raises :class:`Pole`
on the others. So a computation that finishes in a domain has given the generic answer's value.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import product
from math import comb, prod
from operator import mul
from typing import cast

import numpy as np
from flint import fmpz_mat, fmpz_mpoly

from .caches import cached
from .dense import LARGE, Dense, boxed_if_large
from .exponents import pack
from .factors import HIGH, Factor, check_terms, multiplied
from .limits.memory import watched
from .rational import Rational, rational
from .ring import Ring
from .sparse import Terms, terms_of
from .vectors import Entries, Value, dot


class Undefined(ArithmeticError):
    """A generic value has no image in a domain."""


class MissingSquareRoot(Undefined):
    """The field lacks the square root of the variable ``name``."""

    def __init__(self, name: str) -> None:
        super().__init__(f"there is no square root of {name}")
        self.name = name


class Pole(Undefined, ZeroDivisionError):
    """
    The denominator ``factor`` vanishes.

    In a limit its variables have new meanings. Then ``patterns`` makes the new name of each from
    the old one, and an empty pattern stands for the number 1. ``is_indeterminate`` finds out
    whether the numerator vanishes too.
    """

    is_indeterminate: Callable[[], bool] = bool

    def __init__(self, factor: fmpz_mpoly, patterns: Sequence[str] = ()) -> None:
        super().__init__(f"the factor {factor} vanishes")
        self.factor, self.patterns = factor, patterns


def _pole(vanishing: Iterable[Factor]) -> Pole:
    """Name the simplest factor, whatever order they are kept in."""
    polys = (factor.poly for factor in vanishing)
    return Pole(min(polys, key=lambda poly: (poly.total_degree(), poly.str())))


class Domain:
    """
    The generic domain, where lifting changes nothing. The other domains derive from it.

    ``ring`` holds the values, if they are rational functions. An ``injective`` domain sends
    nothing but zero to zero; only there may a walk that has summed to zero be dropped, since
    elsewhere a later pole could bring it back.
    """

    def __init__(self, source: Ring) -> None:
        self.source = source
        self.ring: Ring | None = source
        self.one: Value = source.one
        self.zero: Value = source.zero
        self.injective = True
        self.knows_zero = True  # whether a sum that has cancelled is 0, and not only small
        self.keeps_binomials = True  # whether they go to binomials, or to 1

    def lift(self, value: Rational) -> Value:
        """Return the image of a generic value."""
        return value

    def integer(self, number: int) -> Value:
        """Return the image of an integer."""
        if self.ring is None:
            return self.one * cast(Value, number)  # Sage's scalars take integers
        return self.ring.integer(int(number))

    def generic(self, value: Value) -> Rational:
        """Return a value as a function of the variables that this domain leaves generic."""
        return rational(value)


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
        self.injective = self.keeps_binomials = False
        self._values, self._raise = values, power
        self._roots = roots or [None] * len(values)

    def _root(self, axis: int) -> Value:
        if (root := self._roots[axis]) is None:
            raise MissingSquareRoot(self.source.names[axis])
        return root

    @cached(1 << 14)
    def _power(self, axis: int, half: int) -> Value:
        if half < 0 and not self._values[axis]:
            raise Pole(self.source.context.gen(axis))
        if half % 2 and self._values[axis]:
            return self._raise(self._root(axis), half)
        return self._raise(self._values[axis], (half + 1) // 2)

    def _polynomial(self, poly: fmpz_mpoly) -> Value:
        total = self.zero
        for exponents, coefficient in terms_of(poly).items():
            term = self.integer(coefficient)
            for axis, e in enumerate(exponents):
                if e:
                    term = term * self._power(axis, 2 * e)
            total = total + term
        return total

    def _large(self, value: Rational) -> Value | None:
        """Return the image of the polynomial in ``value``, if there is a way without its terms."""
        return None

    @cached(1 << 14)
    def factor_image(self, factor: Factor) -> Value:
        """Return the image of a factor."""
        return self._polynomial(factor.poly)

    def lift(self, value: Rational) -> Value:
        if not value:
            return self.zero
        value = value.reduced()
        try:
            return self._image(value)
        except Pole as pole:
            pole.is_indeterminate = partial(self._numerator_vanishes, value)
            raise

    def _numerator_vanishes(self, value: Rational) -> bool:
        monomial = pack(2 * (half > 0) for half in value.halves())
        factors = {factor: 1 for factor, e in value.factors.items() if e > 0}
        return not self._image(self.source.make(1, monomial, factors, value.poly, None))

    def _image(self, value: Rational) -> Value:
        image = self.one if value.sign > 0 else -self.one
        for axis, half in enumerate(value.halves()):
            if half:
                image = image * self._power(axis, half)
        for factor, e in value.factors.items():
            base = self.factor_image(factor)
            if e < 0 and not base:
                raise _pole(
                    f for f, e in value.factors.items() if e < 0 and not self.factor_image(f)
                )
            image = image * base**e
        if value.poly is self.source.unit:
            return image
        large = self._large(value)
        return image * (self._polynomial(value.sparse()) if large is None else large)


class AtFractions(Evaluation):
    """The variables take values given by ``fractions`` of integers, perhaps modulo a prime."""

    def __init__(
        self,
        source: Ring,
        one: Value,
        values: Sequence[Value],
        roots: Sequence[Value | None],
        power: Callable[[Value, int], Value],
        fractions: Sequence[tuple[int, int]],
        modulus: int | None,
        field: Callable[[int], Value],
    ) -> None:
        super().__init__(source, one, values, roots, power)
        self._pairs, self._modulus, self._field = fractions, modulus, field

    def integer(self, number: int) -> Value:
        return self._field(int(number))

    def _large(self, value: Rational) -> Value | None:
        if (box := boxed_if_large(value.poly)) is None:
            return None
        columns = [
            [[pow(a, e, self._modulus) * b ** (size - 1 - e)] for e in range(size)]
            for (a, b), size in zip(self._pairs, box.shape)
        ]
        (top,) = box.contracted(columns)
        return self.integer(int(top)) / self.integer(prod(column[0][0] for column in columns))


class Substitution(Evaluation):
    """The variables take ``values`` in another ring of rational functions."""

    def __init__(
        self,
        source: Ring,
        target: Ring,
        values: Sequence[Rational],
        roots: Sequence[Value | None] = (),
    ) -> None:
        super().__init__(source, target.one, values, roots, _checked_power)
        self.ring = self._target = target
        self._images = values
        self._fractions = [expanded(value) for value in values]
        self._monomials = all(map(_is_monomial, values))
        self.keeps_binomials = all(not x or _is_monomial(x) for x in values)
        # Whether its values grow faster than generic ones: by high powers, or by new factors.
        self.is_costly = any(
            side.total_degree() > (24 if len(side) == 1 else 0)
            for x in self._fractions
            for side in x
        )
        if self._monomials:
            exponents = [target.halves(value.monomial) for value in values]
            self.injective = fmpz_mat(exponents).rank() == len(values)

    def _polynomial(self, poly: fmpz_mpoly) -> Rational:
        target = self._target
        images = [numerator for numerator, _ in self._fractions]
        scale = target.one
        if poly.total_degree() > HIGH:
            for image, degree in zip(self._images, poly.degrees()):
                _checked_power(image, int(degree))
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

    def _large(self, value: Rational) -> Value | None:
        """Where each variable goes to 0 or to a monomial, add up the cells that meet."""
        box, target = value.poly, self._target
        if (
            len(box) < LARGE
            or not isinstance(box, Dense)
            or not all(not x or _is_monomial(x) and x.sign > 0 for x in self._images)
        ):
            return None
        rows = [target.whole(x.monomial) for x in self._images]
        if (
            max(abs(e) for row in rows for e in row) > 1 << 10
            or box.bits + len(box).bit_length() > 62
        ):
            return None
        planes = box.planes[(slice(None), *(slice(None if x else 1) for x in self._images))]
        images = np.indices(planes.shape[1:]).reshape(len(rows), -1).T @ np.array(rows)
        low = images.min(axis=0)
        if prod(shape := (images.max(axis=0) - low + 1).tolist()) > 4 * len(box):
            return None
        merged = np.zeros((len(planes), *shape), dtype=np.int64)
        for total, plane in zip(merged, planes):
            np.add.at(total, tuple((images - low).T), plane.ravel())
        poly = target.context.from_dict(Dense(merged, 62).terms())
        return target.polynomial(poly) * target.monomial(2 * pack(low.tolist()))

    @cached(1 << 14)
    def factor_image(self, factor: Factor) -> Rational:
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


def _checked_power(value: Value, exponent: int) -> Value:
    """Return a power, unless it would be far too long when it is multiplied out."""
    if abs(exponent) > HIGH and value and not _is_monomial(rational(value)):
        check_terms(abs(exponent))
    return value**exponent


def _is_monomial(value: Rational) -> bool:
    return bool(value) and not value.factors and value.poly is value.ring.unit


def expanded(value: Rational) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    """Return the numerator and denominator of ``value`` as ``fmpz_mpoly``, as they stand."""
    ring = value.ring
    _, (_, top, _), (_, bottom, _) = ring.align(value.monomial)
    sides = [value.sign * value.sparse() * (top or ring.unit), bottom or ring.unit]
    above, below = ([f for f, e in value.factors.items() for _ in range(s * e)] for s in (1, -1))
    return multiplied(sides[0], above), multiplied(sides[1], below)


def variable(ring: Ring, axis: int) -> Rational:
    """Return a generator of ``ring``."""
    return ring.monomial(pack(2 * (i == axis) for i in range(len(ring.names))))


class Composite(Domain):
    """Rewrites generic values by the injective map ``first``, and lifts them by ``then``."""

    def __init__(self, first: Domain, then: Domain) -> None:
        super().__init__(first.source)
        self.ring, self.one, self.zero = then.ring, then.one, then.zero
        self.injective, self.keeps_binomials = then.injective, then.keeps_binomials
        self.knows_zero, self._first, self.then = then.knows_zero, first, then

    def lift(self, value: Rational) -> Value:
        return self.then.lift(rational(self._first.lift(value)))

    def integer(self, number: int) -> Value:
        return self.then.integer(number)


class Limit(Composite):
    """The same for a limit, in which the variables get new names by ``patterns``."""

    def __init__(self, first: Domain, then: Domain, patterns: Sequence[str]) -> None:
        super().__init__(first, then)
        self.injective = self.keeps_binomials = False
        self._patterns = patterns

    def lift(self, value: Rational) -> Value:
        rewritten = rational(self._first.lift(value))
        try:
            return self.then.lift(rewritten)
        except Pole as pole:
            pole.patterns = self._patterns
            raise


@cached(1 << 13)
def _binomials(top: int, count: int) -> list[int]:
    return [comb(top, k) for k in range(count)]


def _lowest_terms(poly: fmpz_mpoly) -> Terms:
    """Return the first terms of Taylor's series at 1, without expanding any high power."""
    terms, places = terms_of(poly).items(), {(0,) * len(poly.degrees())}
    while True:
        sums = {k: sum(prod(map(comb, m, k), start=c) for m, c in terms) for k in watched(places)}
        if any(sums.values()):
            return {k: c for k, c in sums.items() if c}
        places = {(*k[:i], e + 1, *k[i + 1 :]) for k in places for i, e in enumerate(k)}


class LeadingForm(Domain):
    r"""
    The limit as the variables at ``axes``, by default all, tend to 1 in some direction.

    With `q = 1 + \varepsilon x` and `t = 1 + \varepsilon y`, the image is the limit for
    `\varepsilon \to 0`, with `x` and `y` written as `q` and `t` again.
    """

    def __init__(self, source: Ring, axes: Entries | None = None) -> None:
        super().__init__(source)
        self._moves = [axes is None or axis in axes for axis in range(len(source.names))]
        self._shifted = [x + int(moves) for x, moves in zip(source.context.gens(), self._moves)]

    def _form(self, poly: fmpz_mpoly) -> tuple[int, Rational]:
        terms = (
            _lowest_terms(poly)
            if poly.total_degree() > HIGH and all(self._moves)
            else terms_of(poly.compose(*self._shifted))
        )
        order = min(dot(m, self._moves) for m in terms)
        lowest = {m: c for m, c in terms.items() if dot(m, self._moves) == order}
        return order, self.source.polynomial(self.source.context.from_dict(lowest))

    def _form_of_order(self, box: Dense, order: int) -> tuple[int, Rational]:
        """Return the lowest form if it has at most this ``order``, and otherwise a higher order."""
        count = max(order, 0) + 1
        taylor = [[_binomials(e, count) for e in range(size)] for size in box.shape]
        cells = zip(product(range(count), repeat=len(taylor)), box.contracted(taylor))
        terms = {m: c for m, c in cells if c and sum(m) < count}
        found = min(map(sum, terms), default=count)
        lowest = {m: c for m, c in terms.items() if sum(m) == found}
        return found, self.source.polynomial(self.source.context.from_dict(lowest))

    @cached(1 << 14)
    def form_of(self, factor: Factor) -> tuple[int, Rational]:
        """Return the order and the lowest form of a factor."""
        if not factor.binomials or dot(factor.degrees, self._moves) < sum(factor.degrees):
            order, form = self._form(factor.poly)
            return order, form.factored()
        # A binomial 1 - m tends to 0 as minus the logarithm of m does.
        ring, form = self.source, self.source.one
        for m, e in factor.binomials:
            form *= ring.factorize(-sum(map(mul, m, ring.context.gens()), 0 * ring.unit)) ** e
        return sum(e for _, e in factor.binomials), form

    def lift(self, value: Rational) -> Rational:
        ring = self.source
        if not value:
            return value
        staying = (half * (not moves) for half, moves in zip(value.halves(), self._moves))
        order, image = 0, ring.make(value.sign, pack(staying), {})
        for factor, e in value.factors.items():
            own_order, form = self.form_of(factor)
            order, image = order + e * own_order, image * form**e
        box = boxed_if_large(value.poly) if all(self._moves) else None
        own_order, form = self._form_of_order(box, -order) if box else self._form(value.sparse())
        order, image = order + own_order, image * form
        if order < 0:
            raise _pole(f for f, e in value.factors.items() if e < 0 < self.form_of(f)[0])
        return ring.zero if order else image
