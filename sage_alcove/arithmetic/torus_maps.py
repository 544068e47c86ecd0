"""Automorphisms of a torus: each coordinate goes to a monomial, times a power of `q`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from math import prod

from .domains import Substitution, variable
from .exponents import pack
from .factors import binomial_powers
from .rational import Rational, rational
from .ring import Ring
from .sparse import Terms, terms_of
from .sums import lift_product, total
from .vectors import Entries, dot


class TorusMap:
    """
    The last variables of ``ring`` go to the monomials ``rows``, times `q` to the ``exponents``.

    ``power`` returns a power of `q`, or raises ``ValueError`` if the field lacks that root. A
    function may still have an image, if the roots cancel in each of its binomials.
    """

    def __init__(
        self,
        ring: Ring,
        rows: Sequence[Entries],
        exponents: Sequence[Fraction],
        power: Callable[[Fraction], Rational],
    ) -> None:
        self._ring, self._first, self._power = ring, len(ring.names) - len(rows), power
        self._columns, self._exponents, self._substitution = [*zip(*rows)], exponents, None
        with suppress(ValueError):
            images = [ring.monomial(2 * pack(row)) * power(e) for row, e in zip(rows, exponents)]
            fixed = (variable(ring, axis) for axis in range(self._first))
            self._substitution = Substitution(ring, ring, [*fixed, *images])

    def _image(self, m: Sequence[int]) -> tuple[Entries, Fraction]:
        own = m[self._first :]
        moved = (*m[: self._first], *(dot(own, column) for column in self._columns))
        return moved, sum((a * e for a, e in zip(own, self._exponents)), Fraction())

    def __call__(self, value: Rational) -> Rational:
        if self._substitution is not None or not value:
            return (
                rational(lift_product(self._substitution, value)) if self._substitution else value
            )
        ring, factors, corner = self._ring, value.factors.items(), value.monomial
        corner += sum(2 * e * pack(f.corner) for f, e in factors if f.binomials)
        m, exponent = self._image(ring.whole(corner))
        image = ring.make(value.sign, 2 * pack(m), {})
        for binomial, e in binomial_powers(factors).items():
            if e:
                m, k = self._image(binomial)
                image *= (ring.one - ring.monomial(2 * pack(m)) * self._power(k)).factored() ** e
        for side in (1, -1):
            others = (f.poly ** (side * e) for f, e in factors if side * e > 0 and not f.binomials)
            groups: dict[Fraction, Terms] = {}
            for m, c in terms_of(
                prod(others, start=value.sparse() if side > 0 else ring.unit)
            ).items():
                m, k = self._image(m)
                groups.setdefault(k, {})[m] = c
            exponent += side * (least := min(groups))
            image *= (
                total([self._laurent(x) * self._power(k - least) for k, x in groups.items()])
                ** side
            )
        return (image * self._power(exponent)).reduced()

    def _laurent(self, terms: Terms) -> Rational:
        low, ring = [*map(min, zip(*terms))], self._ring
        shifted = {tuple(a - b for a, b in zip(m, low)): c for m, c in terms.items()}
        return ring.polynomial(ring.context.from_dict(shifted)) * ring.monomial(2 * pack(low))
