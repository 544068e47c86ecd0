"""
Rational functions of the parameters, with their denominators kept in factors.

A sum cancels one factor at a time, so no general gcd is ever taken. ``CompiledRational`` does this
in boxes, and ``PlainRational`` is its twin in Python. Both fall back on the methods named
*general*, which take any polynomials and factors. In those methods, each polynomial carries its
value at a fixed integer point, the *probe*. A factor can divide a polynomial only if its value at
the probe divides that of the polynomial, and this test rules out nearly every trial division. The
probe only saves work, because each cancellation is still an exact division. A polynomial of high
degree has no such value, and is tested modulo a prime instead.
"""

from __future__ import annotations

from functools import reduce
from math import prod
from operator import add
from typing import TYPE_CHECKING, TypeVar

from flint import fmpz, fmpz_mpoly

from .compiled import extension
from .dense import LARGE, Dense, Polynomial, boxed
from .exponents import ExponentError, pack
from .factors import (
    Factor,
    at_probe,
    dense_product,
    dense_sum,
    exact_quotient,
    multiplied,
    quotient_by,
)
from .limits.memory import reserve, watched
from .sparse import Terms
from .sweeps import MAX_CELLS
from .vectors import Value

if TYPE_CHECKING:
    from .ring import Ring

_K = TypeVar("_K")

DENSE_FROM = LARGE  # the terms from which on a general sum is faster in a box


class Rational:
    """
    The product of a sign, a monomial, factors with integer exponents, and a polynomial.

    Values are immutable, and are made by a :class:`~sage_alcove.arithmetic.ring.Ring`. The monomial
    may have half-integer exponents; two values can be added if theirs agree modulo 1.
    """

    if not TYPE_CHECKING:
        __slots__ = ()
    else:  # each twin stores these in its own way

        def __init__(
            self,
            ring: Ring,
            sign: int,
            monomial: int,
            factors: dict[Factor, int],
            poly: Polynomial,
            value: fmpz | None,
        ) -> None: ...

    ring: Ring
    sign: int
    monomial: int
    factors: dict[Factor, int]
    poly: Polynomial
    value: fmpz | None  # at the probe; None until it is needed
    lowest: bool  # whether it is known to be in lowest terms

    def __repr__(self) -> str:
        parts = [f"{self.sign * self.sparse()}"]
        halves = zip(self.ring.names, self.halves())
        parts += [f"{x}^{h // 2}" if h % 2 == 0 else f"{x}^({h}/2)" for x, h in halves if h]
        parts += sorted(f"({factor.poly})^{e}" for factor, e in self.factors.items())
        return " * ".join([f"({parts[0]})", *parts[1:]])

    def __bool__(self) -> bool:
        return self.sign != 0

    def __neg__(self) -> Rational:
        return self.ring.make(-self.sign, self.monomial, self.factors, self.poly, self.value)

    def halves(self) -> list[int]:
        """Return the doubled exponents of the monomial."""
        return self.ring.halves(self.monomial)

    def size(self) -> tuple[int, int]:
        """Return about the number of terms of the polynomial, and the number of factors."""
        return len(self.poly), len(self.factors)

    def prepared(self) -> Rational:
        """Return the same value, ready for many products."""
        return self

    def sparse(self) -> fmpz_mpoly:
        """Return the expanded polynomial as an ``fmpz_mpoly``."""
        poly = self.poly
        return self.ring.context.from_dict(poly.terms()) if isinstance(poly, Dense) else poly

    def side(self, which: int, sign: int) -> Terms | None:
        """Return the terms of the numerator, for 1, or of the denominator; ``None`` if unfit."""
        factors = [f for f, e in self.factors.items() for _ in range(which * e)]
        shift = tuple(max(which * half, 0) // 2 for half in self.halves())
        found = dense_product(self.poly if which > 0 else self.ring.unit, factors, sign, shift)
        return found and found[0].terms(found[1])

    def _probed(self) -> fmpz | None:
        if self.value is None:
            poly, probe = self.poly, self.ring.probe
            self.value = poly.at(probe) if isinstance(poly, Dense) else at_probe(poly, probe)
        return self.value

    def _polynomial_times(self, other: Rational) -> Polynomial:
        small, large = self.poly, other.poly
        if isinstance(small, Dense):
            small, large = large, small
        if not isinstance(large, Dense):
            return self.sparse() * large
        fits = len(large) >= LARGE and (isinstance(small, Dense) or _fills_box(small, large))
        if fits and prod(map(add, large.shape, (box := boxed(small)).shape)) < MAX_CELLS:
            return large.times(box)
        return self.sparse() * other.sparse()

    def general_product(self, other: Rational) -> Rational:
        """Return the product."""
        ring = self.ring
        sign = self.sign * other.sign
        if not sign:
            return ring.zero
        factors = self.factors.copy()
        for factor, e in other.factors.items():
            e += factors.get(factor, 0)
            if e:
                factors[factor] = e
            else:
                del factors[factor]
        if other.poly is ring.unit:
            poly, value = self.poly, self.value
        elif self.poly is ring.unit:
            poly, value = other.poly, other.value
        else:
            poly, a, b = self._polynomial_times(other), self.value, other.value
            value = None if a is None or b is None else a * b
        monomial = self.monomial + other.monomial
        if (monomial + ring.bias) & ring.overflow:
            raise ExponentError
        return ring.make(sign, monomial, factors, poly, value)

    __mul__ = general_product

    def __invert__(self) -> Rational:
        if not self.sign:
            raise ZeroDivisionError("division by the zero rational function")
        whole = self.factored()
        factors = {factor: -e for factor, e in whole.factors.items()}
        return self.ring.make(whole.sign, -whole.monomial, factors)

    def __truediv__(self, other: Rational) -> Rational:
        return self * ~other

    def __pow__(self, exponent: int) -> Rational:
        if exponent < 0:
            return (~self) ** -exponent
        if exponent <= 1:
            return self if exponent else self.ring.one
        half = self ** (exponent // 2)
        return half * half * self ** (exponent % 2)

    def __sub__(self, other: Rational) -> Rational:
        return self + -other

    def general_sum(self, other: Rational) -> Rational:
        """Return the sum."""
        if not self.sign or not other.sign:
            return self if self.sign else other
        ring, own = self.ring, self.monomial
        factors, left, right = _common_factors(self.factors, other.factors)
        drop, (left_shift, left_monomial, u), (right_shift, right_monomial, v) = ring.align(
            own - other.monomial
        )
        monomial, sign = own - drop, self.sign * other.sign
        u, v = _times([u, self._probed()], left), _times([v, other._probed()], right)
        value = None if u is None or v is None else u + sign * v
        size = max(len(self.poly), len(other.poly))
        if size >= DENSE_FROM and value:
            reserve(100 * size)
            divisors, rest = _suspects(factors, value)
            summands = (self.poly, left, left_shift), (other.poly, right, right_shift)
            if found := dense_sum(summands, sign, divisors):
                box, shift = found
                for factor in divisors:
                    _raise(factors, factor)
                rest //= prod(map(pow, ring.probe, shift))
                return ring.make(self.sign, monomial + 2 * pack(shift), factors, box, rest)
        a = _expand(self.sparse(), left_monomial, left)
        b = _expand(other.sparse(), right_monomial, right)
        poly = a + b if sign > 0 else a - b
        if not poly:
            return ring.zero
        return ring.make(self.sign, monomial, factors, *_cancel(factors, poly, value))

    __add__ = general_sum

    def general_reduction(self) -> Rational:
        """Return the same value in lowest terms, with no monomial left in its polynomial."""
        ring, poly, value = self.ring, self.poly, self.value
        if poly is ring.unit or not self.sign or self.lowest:
            return self
        if isinstance(poly, Dense):
            testable = all(f.value for f, e in self.factors.items() if e < 0)
            if testable and (value := self._probed()) and not _suspects(self.factors, value)[0]:
                self.lowest = True
                return self
            poly = self.sparse()
        factors, monomial = self.factors.copy(), self.monomial
        if value is None and len(poly) < LARGE and len(factors) > 3:
            value = at_probe(poly, ring.probe)
        poly, value = _cancel(factors, poly, value)
        content = poly.term_content()
        if not content.is_constant():
            exponents = [int(e) for e in content.degrees()]
            content = ring.context.term(exp_vec=exponents)
            poly, monomial = poly / content, monomial + 2 * pack(exponents)
            value = None if value is None else value // content(*ring.probe)
        result = ring.make(self.sign, monomial, factors, poly, value)
        result.lowest = True
        return result

    reduced = general_reduction

    def factored(self) -> Rational:
        """Return the same value with its polynomial split into irreducible factors."""
        ring = self.ring
        if self.poly is ring.unit or not self.sign:
            return self
        return ring.make(self.sign, self.monomial, self.factors) * ring.factorize(self.sparse())


class PlainRational(Rational):
    """The twin that needs no compiler, and allows any number of variables."""

    __slots__ = ("factors", "lowest", "monomial", "poly", "ring", "sign", "value")

    def __init__(
        self,
        ring: Ring,
        sign: int,
        monomial: int,
        factors: dict[Factor, int],
        poly: Polynomial,
        value: fmpz | None,
    ) -> None:
        self.ring, self.sign, self.monomial = ring, sign, monomial
        self.factors, self.poly, self.value, self.lowest = factors, poly, value, False


CompiledRational: type[Rational] | None = None
if extension is not None:
    CompiledRational = type(
        "CompiledRational", (extension.CompiledValue, Rational), {"__slots__": ()}
    )


def summed(terms: dict[_K, list[Value]]) -> dict[_K, Value]:
    """Return the sum of each list, on all cores if they are compiled. The lists are emptied."""
    groups = list(terms.values())
    if extension is not None and groups and type(groups[0][0]) is CompiledRational:
        return dict(zip(terms, extension.summed(groups)))
    totals = []
    for group in watched(groups):
        totals.append(reduce(add, group))
        group.clear()
    return dict(zip(terms, totals))


def rational(value: Value) -> Rational:
    """Return a value of a domain that has a ring, as the rational function that it is."""
    assert isinstance(value, Rational)
    return value


def _fills_box(poly: fmpz_mpoly, beside: Dense) -> bool:
    """Return whether ``poly`` touches each side of a box that is not far too large."""
    cells = prod(int(d) + 1 for d in poly.degrees())
    return cells < 40 * len(poly) + len(beside) and poly.term_content().is_constant()


def _common_factors(
    mine: dict[Factor, int], theirs: dict[Factor, int]
) -> tuple[dict[Factor, int], list[Factor], list[Factor]]:
    """Return the lower exponent of each factor, and what each side has beyond that."""
    common = mine.copy()
    left: list[Factor] = []
    right: list[Factor] = []
    for factor, f in theirs.items():
        e = mine.get(factor, 0)
        if e < f:
            right += [factor] * (f - e)
        elif e > f:
            left += [factor] * (e - f)
            common[factor] = f
    for factor in mine.keys() - theirs.keys():
        if (e := mine[factor]) > 0:
            left += [factor] * e
            del common[factor]
        else:
            right += [factor] * -e
    return common, left, right


def _expand(poly: fmpz_mpoly, monomial: fmpz_mpoly | None, factors: list[Factor]) -> fmpz_mpoly:
    return multiplied(poly if monomial is None else poly * monomial, factors)


def _times(values: list[fmpz | None], factors: list[Factor]) -> fmpz | None:
    """Return the value of a product at the probe, if those of all its parts are known."""
    total = fmpz(1)
    for value in values + [factor.value for factor in factors]:
        if value is None:
            return None
        total *= value
    return total


def _raise(factors: dict[Factor, int], factor: Factor) -> None:
    factors[factor] += 1
    if not factors[factor]:
        del factors[factor]


def _suspects(factors: dict[Factor, int], value: fmpz) -> tuple[list[Factor], fmpz]:
    """Return the factors of the denominator whose values divide ``value``, and what is left."""
    found = []
    for factor, e in factors.items():
        while e < 0 and factor.value and not value % factor.value:
            found.append(factor)
            value //= factor.value
            e += 1
    return found, value


def _cancel(
    factors: dict[Factor, int], poly: fmpz_mpoly, value: fmpz | None
) -> tuple[fmpz_mpoly, fmpz | None]:
    """Divide ``poly`` by what it shares with the denominator, updating ``factors``."""
    for factor in [f for f, e in factors.items() if e < 0]:
        while factor in factors and (value is None or not factor.value or not value % factor.value):
            quotient = (
                quotient_by(poly, factor)
                if value is None or factor.value is None
                else exact_quotient(poly, factor.poly)
            )
            if quotient is None:
                break
            poly = quotient
            value = value // factor.value if value is not None and factor.value else None
            _raise(factors, factor)
    return poly, value
