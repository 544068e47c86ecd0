r"""
Laurent polynomials in `X` over one common denominator, and the Demazure-Lusztig operators.

With `x = X^\alpha` and `w = k(u - 1/u)`, the operator `S = kT` of a wall is

.. MATH::

    S f = t\, s f + \frac{(t - 1) + w x}{1 - x^2} (f - s f).

It has polynomial entries, so numerators can be added without any cancelling.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol, Self, cast

from flint import fmpz_mpoly

from ...arithmetic.domains import Domain, expanded
from ...arithmetic.exponents import pack
from ...arithmetic.factors import Factor, quotient_by
from ...arithmetic.limits.memory import watch, watched
from ...arithmetic.rational import rational
from ...arithmetic.vectors import Value, Vector, accumulate, dot, plus, times
from ..geometry import Weight


class Numerator(Protocol):
    """One of FLINT's polynomials, or a value of the domain; see :class:`Arithmetic`."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __truediv__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...


Numerators = dict[Weight, Numerator]


class Wall(NamedTuple):
    """
    The data of one operator: `x` is ``shift`` times `X` to the ``root``; ``None`` is no shift.

    Koornwinder's `x` holds a square root `r` of ``shift`` instead, which no answer needs. Then
    ``w`` is `w/r`, and ``raised`` is `wr`.
    """

    root: Weight
    coroot: Weight
    t: Value
    w: Value
    shift: Value | None = None
    raised: Value | None = None


class Arithmetic:
    """
    Splits values into a common scale and numerators.

    The numerators are FLINT polynomials if the ``constants`` that operators will need are
    polynomials. Otherwise they are the domain's own values, and the scale stays 1. That is also the
    faster way if all denominators are binomials and the values are compiled, which ``boxes`` says.
    """

    def __init__(self, domain: Domain, constants: Sequence[Value], boxes: bool) -> None:
        self.domain = domain
        cleared = domain.ring is not None and all(
            expanded(rational(c))[1].is_one() for c in constants
        )
        self._ring, self._boxes = domain.ring if cleared and not boxes else None, boxes

    def constant(self, value: Value) -> Numerator:
        """Return a polynomial value as a numerator."""
        return value if self._ring is None else expanded(rational(value))[0]

    def split(self, values: Sequence[Value]) -> tuple[Value, list[Numerator]]:
        """Return a scale, and numerators that give ``values`` when multiplied by it."""
        ring = self._ring
        nonzero = [] if ring is None else [rational(value) for value in values if value]
        if ring is None or not nonzero:
            return self.domain.one, [self.constant(value) for value in values]
        lowest = pack(map(min, zip(*(ring.halves(value.monomial) for value in nonzero))))
        factors: dict[Factor, int] = {}
        for value in nonzero:
            for factor, e in value.factors.items():
                if e < factors.get(factor, 0):
                    factors[factor] = e
        scale = ring.make(1, lowest, factors)
        inverse = ~scale
        return scale, [expanded(rational(value) * inverse)[0] for value in values]

    def admit(self, values: Sequence[Value]) -> tuple[Value, list[Numerator]]:
        """Split a user's values. Boxes take no factors but binomials, not even integers."""
        if not self._boxes:
            return self.split(values)
        ring, others = rational(self.domain.one).ring, list[tuple[tuple[Factor, int], ...]]()
        lowest: dict[Factor, int] = {}
        for value in map(rational, values):
            others.append(tuple([(f, e) for f, e in value.factors.items() if not f.binomials]))
            for factor, e in others[-1]:
                if e < lowest.get(factor, 0):
                    lowest[factor] = e
        scale, traded = ring.make(1, 0, lowest), {}
        for powers in watched(set(others)):
            own = ring.make(1, 0, dict(powers))
            traded[powers] = (ring.polynomial(expanded(own / scale)[0]) / own).prepared()
        pairs = zip(map(rational, values), others)
        return scale, [(c * traded[x] if x or lowest else c).prepared() for c, x in pairs]

    def join(self, scale: Value, numerator: Numerator) -> Value:
        """Return ``scale`` times ``numerator``, in lowest terms."""
        watch()
        if self._ring is None:
            return scale * cast(Value, numerator)
        return (rational(scale) * self._ring.polynomial(cast(fmpz_mpoly, numerator))).reduced()

    def shrink(self, scale: Value, terms: Numerators) -> tuple[Value, Numerators]:
        """Cancel the factors of the denominator of ``scale`` that divide every numerator."""
        ring = self._ring
        if ring is None:
            return scale, terms
        polys = cast(dict[Weight, fmpz_mpoly], terms)
        keys = sorted(polys, key=lambda key: -len(polys[key]))
        for factor in [f for f, e in rational(scale).factors.items() for _ in range(-e)]:
            quotients = {}
            for place, key in enumerate(watched(keys)):
                if (quotient := quotient_by(polys[key], factor)) is None:
                    keys.insert(0, keys.pop(place))  # likely to resist the next factor too
                    break
                quotients[key] = quotient
            else:
                polys = quotients
                scale = scale * ring.make(1, 0, {factor: 1})
        return scale, dict(polys)


class Laurent(NamedTuple):
    """The polynomial ``scale * sum(terms[mu] * X^mu)``."""

    arithmetic: Arithmetic
    scale: Value
    terms: Numerators

    @classmethod
    def of(cls, arithmetic: Arithmetic, vector: Vector) -> Laurent:
        """Return the polynomial with the given coefficients."""
        scale, numerators = arithmetic.admit(list(vector.values()))
        return cls(arithmetic, scale, dict(zip(vector, numerators)))

    def coefficients(self) -> Vector:
        """Return the coefficients, each in lowest terms."""
        return {mu: self.arithmetic.join(self.scale, c) for mu, c in self.terms.items() if c}

    def scaled(self, scalar: Value, shift: Weight | None = None) -> Laurent:
        r"""Return ``scalar`` times `X^{\text{shift}}` times this polynomial."""
        terms = self.terms
        if shift is not None:
            terms = {plus(mu, shift): c for mu, c in terms.items()}
        return Laurent(self.arithmetic, self.scale * scalar, terms)

    def add(self, other: Laurent) -> Laurent:
        """Return the sum of two polynomials."""
        scale, (a, b) = self.arithmetic.split([self.scale, other.scale])
        terms = {mu: a * c for mu, c in watched(self.terms.items())}
        for mu, c in other.terms.items():
            accumulate(terms, mu, b * c)
        return Laurent(self.arithmetic, scale, {mu: c for mu, c in terms.items() if c})

    def multiply(self, other: Laurent) -> Laurent:
        """Return the product of two polynomials."""
        terms: Numerators = {}
        for mu, a in self.terms.items():
            for nu, b in other.terms.items():
                accumulate(terms, plus(mu, nu), a * b)
        return Laurent(self.arithmetic, self.scale * other.scale, terms)

    def shrunk(self) -> Laurent:
        """Return the same polynomial over its least common denominator."""
        return Laurent(self.arithmetic, *self.arithmetic.shrink(self.scale, self.terms))

    def twisted(self, base: Value, powers: dict[Weight, int]) -> Laurent:
        r"""Multiply the coefficient of each `X^\mu` by ``base`` to the power ``powers[mu]``."""
        distinct = set(powers.values())
        lowest = min(distinct, default=0)
        scale, numerators = self.arithmetic.split([base ** (p - lowest) for p in distinct])
        table = dict(zip(distinct, numerators))
        terms = {mu: c * table[powers[mu]] for mu, c in watched(self.terms.items())}
        return Laurent(self.arithmetic, self.scale * scale * base**lowest, terms)

    def moved(self, base: Value, images: dict[Weight, tuple[Weight, int]]) -> Laurent:
        """Send each monomial to another, times a power of ``base``; no two may meet."""
        terms = {images[mu][0]: c for mu, c in self.terms.items()}
        return self._replace(terms=terms).twisted(base, dict(images.values()))

    def hecke(self, wall: Wall, constant: Value | None = None) -> Laurent:
        """Return the image under `S`, plus ``constant`` times the polynomial itself."""
        arithmetic, f = self.arithmetic, self
        domain, period = arithmetic.domain, 2 if wall.raised is None else 4
        if wall.shift is not None:
            f = f.twisted(wall.shift, {mu: -(dot(mu, wall.coroot) // period) for mu in f.terms})
        ws = [wall.w] if wall.raised is None else [wall.w, wall.raised]
        scale, (a, b, at, *aw) = arithmetic.split(
            [domain.one, constant or domain.zero, wall.t, *ws]
        )
        terms = _along_strings(f.terms, wall, a, b, at, aw)
        f = Laurent(arithmetic, f.scale * scale, terms)
        if wall.shift is not None:
            f = f.twisted(wall.shift, {mu: dot(mu, wall.coroot) // period for mu in terms})
        return f


def _along_strings(
    terms: Numerators, wall: Wall, a: Numerator, b: Numerator, at: Numerator, aw: list[Numerator]
) -> Numerators:
    """Apply ``a*S + b``, one string of weights at a time, from its ends to its middle."""
    root, coroot = wall.root, wall.coroot
    multiples: dict[int, Weight] = {}

    def moved(mu: Weight, count: int) -> Weight:
        if count not in multiples:
            multiples[count] = times(count, root)
        return plus(mu, multiples[count])

    strings: dict[Weight, dict[int, Numerator]] = {}
    for mu, value in terms.items():
        level = dot(mu, coroot)
        strings.setdefault(moved(mu, -(level // 2)), {})[level] = value
    zero = a - a
    even, odd, low_stays, middle_stays = a - at, (-aw[0], -aw[-1]), at - a + b, at + b
    one_parameter = not (even - odd[0] or even - odd[1])
    image = {}
    for middle, string in strings.items():
        watch()
        near = far = zero  # the sums of the differences at odd and at even distance
        for level in range(max(map(abs, string)), -1, -2):
            inner = (
                even * (near + far) if one_parameter else even * far + odd[level // 2 % 2] * near
            )
            if not level:
                image[middle] = inner + middle_stays * string[0] if 0 in string else inner
                break
            upper = lower = inner
            near, far = far, near
            if (high := string.get(level)) is not None:
                upper, lower, near = upper + b * high, lower + a * high, near + high
            if (low := string.get(-level)) is not None:
                upper, lower, near = upper + at * low, lower + low_stays * low, near - low
            image[moved(middle, level // 2)] = upper
            image[moved(middle, -level // 2)] = lower
    return {mu: value for mu, value in image.items() if value}
