"""
Rational functions as short sums of products, for values that are far larger when expanded.

The last variables of the ring are *large*: a function of many of them has a huge numerator. Two
summands are merged only if that keeps the sum short, and all are merged once the expanded form is
the smaller one. Every step is an exact identity.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from math import gcd, inf, prod
from operator import mul, sub
from typing import cast
from zlib import crc32

from flint import nmod

from .caches import cached
from .dense import Dense
from .domains import Domain, Evaluation, Pole, Substitution
from .exponents import pack
from .factors import Factor, binomial_powers
from .limits.memory import watch, watched
from .limits.size import TERM, check
from .rational import Rational
from .ring import Ring
from .vectors import Entries, Value

_FEW = 12  # the summands up to which every pair is tried
_PAIR = 300  # the terms up to which a pair is expanded, to see whether it is a product
_MIXED = 16  # the same for the sum, if the two differ by factors in several large variables
_SMALL = 20_000  # the terms up to which a finished sum is expanded, to see whether it gets shorter
_CELLS = 30  # the cells of an expanded polynomial that cost as much as one factor of a summand
_PRIME = 2**61 - 1


@cached(1 << 14)
def degrees(factor: Factor) -> Entries:
    """Return the degree of a factor in each variable."""
    return factor.degrees or tuple(map(int, factor.poly.degrees()))


def extent(value: Rational) -> tuple[list[int], list[int]]:
    """Return the degrees of the numerator, and those of the denominator, in each variable."""
    poly, halves = value.poly, value.halves()
    own = [n - 1 for n in poly.shape] if isinstance(poly, Dense) else map(int, poly.degrees())
    sides = [[max(h, 0) // 2 + d for h, d in zip(halves, own)], [max(-h, 0) // 2 for h in halves]]
    for factor, e in value.factors.items():
        sides[e < 0] = [a + abs(e) * d for a, d in zip(sides[e < 0], degrees(factor))]
    return sides[0], sides[1]


def product(ring: Ring, values: Iterable[tuple[Rational, int]]) -> Rational:
    """Return the product of powers of factored values, in one pass over their factors."""
    sign, monomial, factors = 1, 0, dict[Factor, int]()
    for value, power in values:
        sign, monomial = sign * value.sign ** abs(power), monomial + power * value.monomial
        for factor, e in value.factors.items():
            factors[factor] = factors.get(factor, 0) + e * power
    return ring.make(sign, monomial, {f: e for f, e in factors.items() if e}) if sign else ring.zero


def lift_product(domain: Domain, value: Rational) -> Value:
    """Lift a value. A substitution collects the factors of a long product in one pass."""
    if not isinstance(domain, Substitution) or not value or value.poly is not value.ring.unit:
        return domain.lift(value)
    ring = value.ring
    images = [(domain.factor_image(factor), e) for factor, e in value.factors.items()]
    if any(e < 0 and not image for image, e in images):
        return domain.lift(value)  # this names the pole
    first = domain.lift(ring.make(value.sign, value.monomial, {})).factored()
    return product(first.ring, [(first, 1), *images])


@cached(1 << 14)
def _packed_degrees(factor: Factor) -> int:
    return 2 * pack(degrees(factor))


def expanded_size(terms: Sequence[Rational]) -> int:
    """Return a bound on the number of terms of the numerator, once common factors are removed."""
    ring, tables = terms[0].ring, [x.factors for x in terms]
    everywhere, common = set(tables[0]).intersection(*tables), dict[Factor, int]()
    for factor, e in set().union(*(table.items() for table in tables)):
        common[factor] = min(e, common.get(factor, e if factor in everywhere else 0))

    def degree(factors: dict[Factor, int]) -> int:
        return sum(map(mul, factors.values(), map(_packed_degrees, factors)))

    base, shared, highs, count = degree(common), sum(common.values()), [], 0
    for x, table in zip(terms, tables):
        own = 0 if x.poly is ring.unit else 2 * pack(map(int, x.sparse().degrees()))
        highs.append(ring.halves(x.monomial + own + degree(table) - base))
        count += len(x.poly) << min(sum(table.values()) - shared, 200)
    widths = map(sub, map(max, zip(*highs)), map(min, zip(*(x.halves() for x in terms))))
    return min(count, prod(width // 2 + 1 for width in widths))


def _fits(terms: Sequence[Rational], room: int) -> bool:
    """Return whether a sum expands to few terms. A sample of its summands mostly decides that."""
    return expanded_size(terms[:: 1 + len(terms) // 8]) <= room and expanded_size(terms) <= room


def total(terms: Sequence[Rational]) -> Rational:
    """Return the expanded sum. Neighbouring summands share poles, and so are added first."""
    watch()
    half = len(terms) // 2
    return total(terms[:half]) + total(terms[half:]) if half else terms[0]


def summable(value: Rational) -> Rational:
    """Expand the factors of a numerator that are not cyclotomic, which compiled sums need."""
    ring, factors = value.ring, value.factors
    if not (others := [f.poly**e for f, e in factors.items() if e > 0 and not f.binomials]):
        return value
    kept = {f: e for f, e in factors.items() if e < 0 or f.binomials}
    poly = prod(others, start=value.sparse())
    return ring.make(value.sign, value.monomial, kept) * ring.polynomial(poly)


def checked_total(terms: Sequence[Rational], what: str) -> Rational:
    """Return the expanded sum, if the size limit allows it."""
    check(expanded_size(terms) * TERM // 10, what)
    return total(terms)


def _length(terms: Iterable[Rational]) -> int:
    return sum(
        sum(x.size()) + sum(len(f.poly) for f in x.factors if not f.binomials) for x in terms
    )


@cached(1 << 6)
def _at_a_point(ring: Ring, moved: str = "") -> Evaluation:
    """Each variable has a value that depends on its name alone; ``moved`` has another."""
    exponents = (crc32(name.encode()) ** 2 + (name == moved) for name in ring.names)
    values = [nmod(7, _PRIME) ** e for e in exponents]
    return Evaluation(ring, cast(Value, nmod(1, _PRIME)), cast(list[Value], values))


def residue(terms: Sequence[Rational], moved: str = "") -> int:
    """Return the value of a sum at a fixed point modulo a prime, or 0 if it has a pole there."""
    with suppress(Pole, IndexError):
        point = _at_a_point(terms[0].ring, moved)
        return int(cast(nmod, sum(map(point.lift, terms), point.zero)))
    return 0


class Shortener:
    """Shortens sums in a ring whose variables from the place ``first`` on are large."""

    def __init__(self, ring: Ring, first: int) -> None:
        self.ring, self._first = ring, first

    @cached(1 << 14)
    def is_large(self, factor: Factor) -> bool:
        """Return whether a factor contains a large variable."""
        return any(degrees(factor)[self._first :])

    def has_large(self, value: Rational) -> bool:
        """Return whether a value contains a large variable."""
        return any(any(side[self._first :]) for side in extent(value))

    @cached(1 << 14)
    def _direction(self, factor: Factor) -> Entries:
        own = degrees(factor)[self._first :]
        return tuple([e // gcd(*own) for e in own])

    def _shape(self, x: Rational) -> Hashable:
        """Return what the multiples of ``x`` by functions of the small variables share."""
        large = frozenset([pair for pair in x.factors.items() if self.is_large(pair[0])])
        return large, *x.halves()[self._first :], 0 if x.poly is self.ring.unit else id(x)

    def _as_product(self, a: Rational, b: Rational) -> Rational | None:
        """Return a sum of two, if it is cheap to find and has no more long factors than they."""
        mine, theirs = a.factors, b.factors
        if len(a.poly) + len(b.poly) > 2 or len(different := mine.items() ^ theirs.items()) > 30:
            return None
        ratio = {f: mine.get(f, 0) - theirs.get(f, 0) for f, _ in different}
        sides = [1, 1]
        for e in binomial_powers(ratio.items()).values():
            sides[e < 0] <<= abs(e)
        for f, e in ratio.items():
            sides[e < 0] *= 1 if f.binomials else len(f.poly) ** abs(e)
        if sum(sides) > _PAIR:
            return None
        found = (a + b).reduced()
        if (
            len(found.poly) > _MIXED
            and len({*map(self._direction, filter(self.is_large, ratio))}) > 1
        ):
            return None  # such a sum is hardly ever a product, and factoring it is slow
        found = found.factored()

        def long(*values: Rational) -> int:
            factors = {f for x in values for f in x.factors if not f.binomials}
            return sum(len(f.poly) for f in factors if self.is_large(f))

        return found if long(found) <= long(a, b) else None

    def _paired(self, terms: Sequence[Rational]) -> list[Rational]:
        kept: list[Rational] = []
        for x in terms:
            place = len(kept)
            while place and x:
                place -= 1
                if (found := self._as_product(kept[place], x)) is not None:
                    del kept[place]
                    x, place = found, len(kept)
            kept += [x] if x else []
        return kept

    def _collected(self, terms: Sequence[Rational]) -> list[Rational]:
        """Add the summands whose ratios contain no large variable."""
        if len(terms) > 1:
            alike: dict[Hashable, list[Rational]] = {}
            for x in watched(terms):
                alike.setdefault(self._shape(x), []).append(x)
            terms = [total(x).reduced().factored() if x[1:] else x[0] for x in alike.values()]
        return [x for x in terms if x]

    def _expanded(self, terms: Sequence[Rational]) -> list[Rational]:
        value = total(terms).reduced()
        return [value.factored() if len(value.poly) < _PAIR else value] if value else []

    def on_the_way(self, terms: list[Rational]) -> list[Rational]:
        """Return a sum that is cheaper to compute with, at little cost."""
        terms = self._collected(terms)
        if len(terms) <= _FEW:
            terms = self._paired(terms)
        is_long = len(terms) > _FEW or (len(terms) > 1 and any(len(x.poly) > 1 for x in terms))
        if is_long and _fits(terms, _CELLS * sum(sum(x.size()) for x in terms)):
            return self._expanded(terms)
        return terms

    def finished(self, terms: Sequence[Rational]) -> list[Rational]:
        """Return the shortest form that is cheap to find. It is empty exactly if the sum is 0."""
        terms = self._collected(terms)
        if len(terms) <= _FEW:
            terms = self._paired(terms)
        if len(terms) > 1 and _fits(terms, _SMALL):
            found = [x.factored() for x in self._expanded(terms)]
            return found if _length(found) <= _length(terms) else terms
        if len(terms) > 1 and not self._is_plainly_nonzero(terms):
            what = "deciding whether this coefficient is 0"
            return terms if checked_total(terms, what) else []
        return terms

    def _is_plainly_nonzero(self, terms: Sequence[Rational]) -> bool:
        """A value other than 0 at one point proves it. The value 0 proves nothing."""
        return bool(residue(terms))


class TooLong(Exception):
    """The sums of a domain have had more summands, in all, than it allows."""


class Sum:
    """A sum of rational functions, as a value of the kernel. It divides only by single summands."""

    __slots__ = ("_domain", "_is_short", "_terms")

    def __init__(self, domain: Sums, terms: list[Rational], is_short: bool = True) -> None:
        self._domain, self._terms, self._is_short = domain, terms, is_short

    def terms(self) -> list[Rational]:
        """Return the summands."""
        if not self._is_short:
            self._terms, self._is_short = self._domain.shortened(self._terms), True
        return self._terms

    def __add__(self, other: Sum) -> Sum:
        return Sum(self._domain, self._terms + other._terms, False)

    def __sub__(self, other: Sum) -> Sum:
        return self + -other

    def __mul__(self, other: Sum) -> Sum:
        watch()
        return Sum(self._domain, [x * y for y in other.terms() if y for x in self.terms()])

    def __truediv__(self, other: Sum) -> Sum:
        return self * ~other

    def __pow__(self, exponent: int) -> Sum:
        return Sum(self._domain, [total(self._terms) ** exponent])

    def __neg__(self) -> Sum:
        return Sum(self._domain, [-x for x in self._terms], self._is_short)

    def __invert__(self) -> Sum:
        return self**-1

    def __bool__(self) -> bool:
        return bool(self.terms())


def summands(value: Value) -> list[Rational]:
    """Return the summands of a value of :class:`Sums`."""
    assert isinstance(value, Sum)
    return value.terms()


class Sums(Domain):
    """The generic field, with each value kept as a :class:`Sum`."""

    def __init__(self, shortener: Shortener, most: float = inf) -> None:
        super().__init__(shortener.ring)
        self._shortener, self._most, self.ring = shortener, most, None
        self.one, self.zero = Sum(self, [self.source.one]), Sum(self, [])

    def shortened(self, terms: list[Rational]) -> list[Rational]:
        """Return fewer summands with the same sum."""
        self._most -= len(terms)
        if self._most < 0:
            raise TooLong
        return self._shortener.on_the_way(terms)

    def lift(self, value: Rational) -> Sum:
        """Return a sum of one summand."""
        return Sum(self, [value] if value else [])

    def integer(self, number: int) -> Sum:
        """Return an integer."""
        return self.lift(self.source.integer(number))
