"""
Factored coefficients as text and LaTeX: quotients of products, with their binomials kept whole.

``show_factored`` prints a function of the parameters alone. A ``Printer`` also knows variables that
stand for powers such as `q^k`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from math import lcm
from operator import sub
from typing import NamedTuple

from flint import fmpq, fmpz_mpoly

from ..arithmetic.exponents import pack
from ..arithmetic.factors import HIGH, Factor, binomial_powers
from ..arithmetic.rational import Rational
from ..arithmetic.sparse import terms_of
from ..arithmetic.sums import degrees
from ..arithmetic.vectors import Entries, dot, times
from .display import show_name, show_polynomial, show_power, show_powers, signed_sum
from .forms import Form, symbol

Sides = Sequence[Sequence[str]]  # the factors of a numerator, and those of a denominator


def in_factors(value: Rational) -> Rational:
    """Return a value as it is printed. A polynomial whose degree defies factoring stays whole."""
    value = value.reduced()
    if (
        not isinstance(poly := value.poly, fmpz_mpoly)
        or len(poly) < 3
        or poly.total_degree() <= HIGH
    ):
        return value.factored()
    sign, ring = 1 if poly.coefficient(len(poly) - 1) > 0 else -1, value.ring
    return ring.make(
        sign * value.sign, value.monomial, {**value.factors, Factor(sign * poly, ring.probe): 1}
    )


def _as_binomials(value: Rational) -> tuple[list[tuple[fmpz_mpoly, int]], list[Factor]]:
    """Regroup the cyclotomic factors into binomials; return these, and the other factors."""
    context = value.ring.context
    powers = binomial_powers(value.factors.items())
    binomials = []
    for m in sorted(powers, key=lambda m: (sum(map(abs, m)), m), reverse=True):
        low, high = ([max(sign * e, 0) for e in m] for sign in (-1, 1))
        half = tuple(e // 2 for e in m)
        if powers[m] and not any(e % 2 for e in m) and powers.get(half) == -powers[m]:
            low, high = [e // 2 for e in low], [e // 2 for e in high]
            binomials.append((context.term(exp_vec=low) + context.term(exp_vec=high), powers[m]))
            powers[half] = 0
        elif powers[m]:
            binomials.append((context.term(exp_vec=low) - context.term(exp_vec=high), powers[m]))
    return binomials[::-1], [factor for factor in value.factors if not factor.binomials]


def _factor_texts(value: Rational, names: Sequence[str], tex: bool) -> tuple[Sides, Sides]:
    """Return the integers of a factored value, and its polynomials, each for both sides."""
    binomials, others = _as_binomials(value)
    if len(others) > 1:
        others.sort(key=lambda factor: (len(factor.poly), factor.poly.str()))
    number, sides = fmpq(1), [list[str](), list[str]()]
    for poly, e in [*binomials, *((factor.poly, value.factors[factor]) for factor in others)]:
        if poly.is_constant():
            number *= fmpq(poly.coefficient(0)) ** e
        else:
            sides[e < 0].append(show_power(f"({show_polynomial(poly, names, tex)})", abs(e), tex))
    return [[str(n)] * (n != 1) for n in (number.p, number.q)], sides


def _monomial_texts(halves: Sequence[int], names: Sequence[str], tex: bool) -> Sides:
    """Return the powers in the numerator and in the denominator, given doubled exponents."""
    return [show_powers([Fraction(max(s * h, 0), 2) for h in halves], names, tex) for s in (1, -1)]


def _show_quotient(sign: int, parts: Sequence[Sides], tex: bool) -> str:
    """Return a quotient of products, given several groups of factors."""
    sides = [[text for part in parts for text in part[side]] for side in (0, 1)]
    top, bottom = ((" " if tex else "*").join(side) or "1" for side in sides)
    if tex and sides[1]:
        top = rf"\frac{{{top}}}{{{bottom}}}"
    elif sides[1]:
        top += f"/({bottom})" if len(sides[1]) > 1 else f"/{bottom}"
    return "-" * (sign < 0) + top


def show_factored(value: Rational, names: Sequence[str], tex: bool = False) -> str:
    """Return a rational function as a quotient of products, with its binomials kept whole."""
    if not value:
        return "0"
    value = in_factors(value)
    numbers, polynomials = _factor_texts(value, names, tex)
    parts = numbers, _monomial_texts(value.halves(), names, tex), polynomials
    return _show_quotient(value.sign, parts, tex)


class _Shown(NamedTuple):
    """A polynomial as it is printed, and the sign and packed monomial that were taken out of it."""

    place: Entries
    text: str
    sign: int
    monomial: int


class Printer:
    """
    Prints the values of a ring whose last variables stand for ``q`` to the powers ``symbols``.

    A binomial is written as `1 - m`, where the exponent of `q` in `m` grows in the ``direction``.
    """

    def __init__(
        self,
        names: Sequence[str],
        symbols: Sequence[str],
        q: Rational,
        direction: Mapping[str, Fraction],
        tex: bool,
    ) -> None:
        self._names, self._symbols, self._tex, self._ring = names, symbols, tex, q.ring
        self._first = len(names) - len(symbols)
        scale = lcm(*(x.denominator for x in direction.values()))
        self._direction = [int(scale * direction.get(x, 0)) for x in symbols]
        q = q.factored()
        is_monomial = q.sign > 0 and not q.factors
        self._q = [half // 2 * is_monomial for half in q.halves()[: self._first]]
        self._base = "" if is_monomial else f"({show_factored(q, names, tex)})"
        self._binomial, self._other = cache(self._binomial_of), cache(self._other_of)
        self._parts, self._small = cache(self._parts_of), cache(self._small_of)
        self._leading, self._power = cache(self._leading_of), cache(self._power_of)
        self._powers = cache(self._powers_of)

    def _grade(self, m: Entries) -> Entries:
        return dot(m[self._first :], self._direction), *m[self._first :]

    def _power_of(self, base: str, small: int, large: Entries) -> str:
        form = sum((e * symbol(x) for x, e in zip(self._symbols, large) if e), Form(small))
        if not form.terms:
            return show_power(base, small, self._tex)
        text = form.show(self._tex)
        if self._tex:
            return f"{base}^{{{text}}}"
        return f"{base}^{text}" if text in self._symbols else f"{base}^({text})"

    def _monomial(self, m: Sequence[int]) -> list[str]:
        large, half = tuple(m[self._first :]), self._first // 2
        found = [self._power(self._base, 0, large)] if self._base and any(large) else []
        found += self._powers(0, tuple(m[:half]), large)
        return found + self._powers(half, tuple(m[half : self._first]), large)

    def _powers_of(self, start: int, small: Entries, large: Entries) -> list[str]:
        """The terms of a long polynomial have few different halves."""
        found = []
        for name, e, own in zip(self._names[start:], small, self._q[start:]):
            if e or (own and any(large)):
                found.append(self._power(show_name(name, self._tex), e, times(own, large)))
        return found

    def _term(self, c: int, m: Entries) -> str:
        parts = self._monomial(m)
        number = [str(abs(c))] * (abs(c) != 1 or not parts)
        return "-" * (c < 0) + (" " if self._tex else "*").join(number + parts)

    def _binomial_of(self, monomial: int, sign: int) -> _Shown:
        """Return 1 plus ``sign`` times a packed monomial."""
        m = tuple(self._ring.whole(monomial))
        if self._grade(m) < self._grade(times(0, m)):
            return self._binomial(-monomial, sign)._replace(sign=sign, monomial=monomial)
        grade, *large = self._grade(m)
        place = 0, grade, *(-e for e in large), sum(m), *m
        return _Shown(place, f"({signed_sum(['1', self._term(sign, m)])})", 1, 0)

    def _other_of(self, factor: Factor) -> _Shown:
        terms = terms_of(factor.poly)
        grade = cache(lambda large: self._grade((0,) * self._first + large))
        order = sorted(terms, key=lambda m: (grade(m[self._first :]), m))
        small = [e * bool(own) * (len(terms) == 2) for e, own in zip(order[0], self._q)]
        corner, sign = (*small, *order[0][self._first :]), 1 if terms[order[0]] > 0 else -1
        shifted = (tuple(map(sub, m, corner)) for m in order) if any(corner) else order
        texts = [self._term(sign * terms[m], x) for m, x in zip(order, shifted)]
        place = len(terms), *self._grade(order[-1])
        return _Shown(place, f"({signed_sum(texts)})", sign, 2 * pack(corner))

    def _parts_of(self, factor: Factor) -> tuple[int, list[tuple[int, int]]] | None:
        """Return a factor as a monomial times powers of binomials; ``None`` if it has no symbol."""
        if not any(degrees(factor)[self._first :]):
            return None
        return 2 * pack(factor.corner), [(2 * pack(m), e) for m, e in factor.binomials]

    def _small_of(self, factors: frozenset[tuple[Factor, int]]) -> tuple[Sides, Sides]:
        return _factor_texts(self._ring.make(1, 0, dict(factors)), self._names, self._tex)

    def _leading_of(self, monomial: int) -> tuple[Sides, Sides]:
        """A power with a symbol stands in the numerator, whatever its sign is."""
        halves = self._ring.halves(monomial)
        large = [half // 2 for half in halves[self._first :]]
        own = [half // 2 * bool(x) * any(large) for half, x in zip(halves, self._q)]
        rest = [half - 2 * e for half, e in zip(halves, own)]
        return [self._monomial(own + large), []], _monomial_texts(rest, self._names, self._tex)

    def _can_be_one(self, monomial: int) -> bool:
        small = self._ring.whole(monomial)[: self._first]
        return dot(small, self._q) ** 2 == dot(small, small) * dot(self._q, self._q) and (
            any(self._q) or not any(small)
        )

    def product(self, value: Rational) -> str:
        """Return one product. The factors without a symbol come first."""
        value = in_factors(value)
        sign, monomial, small, rows = value.sign, value.monomial, [], []
        powers: dict[int, int] = {}
        for factor, e in value.factors.items():
            if (parts := self._parts(factor)) is None:
                small.append((factor, e))
            elif not parts[1]:
                rows.append((self._other(factor), e))
            else:
                monomial += e * parts[0]
                for m, power in parts[1]:
                    powers[m] = powers.get(m, 0) + e * power
        for m, e in powers.items():
            double = powers.get(2 * m, 0)
            if e * double < 0 and (double == -e or self._can_be_one(m)):  # that would print 0/0
                shared = min(double, -e, key=abs)
                rows.append((self._binomial(m, 1), shared))
                powers[m], powers[2 * m] = e + shared, double - shared
        rows += [(self._binomial(m, -1), e) for m, e in powers.items() if e]
        last: list[list[str]] = [[], []]
        for (_, text, own_sign, own), e in sorted(rows):
            last[e < 0].append(text if e in (1, -1) else show_power(text, abs(e), self._tex))
            if own:
                monomial += e * own
            if own_sign < 0 and e % 2:
                sign = -sign
        numbers, polynomials = self._small(frozenset(small))
        return _show_quotient(
            sign, [numbers, *self._leading(monomial), polynomials, last], self._tex
        )


class JackPrinter(Printer):
    """Prints rational functions of the symbols, with the symbols first in each factor."""

    def _monomial(self, m: Sequence[int]) -> list[str]:
        return [*_monomial_texts(times(2, tuple(m)), self._names, self._tex)[0]]

    def _other_of(self, factor: Factor) -> _Shown:
        terms = terms_of(factor.poly)
        order = sorted(terms, key=lambda m: (self._grade(m), m), reverse=True)
        sign = 1 if terms[order[0]] > 0 else -1
        text = signed_sum(self._term(sign * terms[m], m) for m in order)
        return _Shown((sum(map(any, (m[self._first :] for m in order))),), f"({text})", sign, 0)

    def _parts_of(self, factor: Factor) -> tuple[int, list[tuple[int, int]]] | None:
        return (0, []) if any(degrees(factor)[self._first :]) else None

    def _leading_of(self, monomial: int) -> tuple[Sides, Sides]:
        return ([], []), _monomial_texts(self._ring.halves(monomial), self._names, self._tex)


class CoordinatePrinter(JackPrinter):
    """
    Prints rational functions of coordinates. Binomials stay whole, and have no negative power.
    """

    _parts_of = Printer._parts_of

    def _binomial_of(self, monomial: int, sign: int) -> _Shown:
        m = self._ring.whole(monomial)
        high, low = (tuple(max(s * e, 0) for e in m) for s in (1, -1))
        terms = sorted([(high, sign), (low, 1)], key=lambda x: self._grade(x[0]), reverse=True)
        if not all(any(side[self._first :]) for side in (high, low)):  # the constant comes first
            terms.sort(key=lambda x: any(x[0][self._first :]))
        text, first = signed_sum(self._term(c * terms[0][1], x) for x, c in terms), terms[0][1]
        place = 0, *(-abs(e) for e in m[self._first :]), *map(abs, m)
        return _Shown(place, f"({text})", first, -2 * pack(low))

    def _can_be_one(self, monomial: int) -> bool:
        return False


def show_sum(texts: Sequence[str], tex: bool) -> str:
    """Return a sum of products as one coefficient."""
    if len(texts) == 1:
        return texts[0]
    return rf"\left({signed_sum(texts)}\right)" if tex else f"({signed_sum(texts)})"
