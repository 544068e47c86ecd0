"""The field of rational functions in given variables, which constructs the kernel's values."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import gcd
from operator import le

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from .caches import WeakTable, cached
from .compiled import extension
from .dense import LARGE, Exponents, Polynomial
from .exponents import BITS, guards, pack, unpack
from .factors import HIGH, Cyclotomic, Factor, at_probe, exact_quotient
from .irreducible import is_irreducible_binomial, is_proven_irreducible
from .limits.size import check
from .rational import CompiledRational, PlainRational, Rational
from .vectors import plus, times

_ONE = fmpz(1)
_LONG = 1 << 14  # the bits of an integer in which no factor is sought
_Side = tuple[list[int], fmpz_mpoly | None, fmpz | None]


def _probe(count: int) -> list[fmpz]:
    """Return safe primes, so that ``1 - p`` rarely divides a value by accident."""
    points: list[fmpz] = []
    candidate = fmpz(4001)
    while len(points) < count:
        if candidate.is_prime() and (candidate // 2).is_prime():
            points.append(candidate)
        candidate += 2
    return points


def _pieces(poly: fmpz_mpoly) -> tuple[fmpz, list[tuple[fmpz_mpoly, int]]]:
    """Return the content and the irreducible factors, as ``poly.factor()`` does."""
    if len(poly) == 2 or len(poly) >= LARGE:
        rest = poly / (term := poly.term_content())
        if is_irreducible_binomial(rest) if len(rest) == 2 else is_proven_irreducible(rest):
            content, variables = term.factor()
            return content, [*variables, (rest, 1)]
    if poly.total_degree() > HIGH:
        check(
            100 * int((poly / poly.term_content()).total_degree()) ** 2, "factoring this polynomial"
        )
    # python-flint sorts the factors by machine integers, but not over QQ. It must seldom raise; see
    # exact_quotient.
    if max(map(abs, poly.coeffs())) < 1 << 24:
        with suppress(OverflowError):
            return poly.factor()
    context = poly.context()
    number, pieces = fmpq_mpoly(poly, fmpq_mpoly_ctx.from_context(context)).factor()
    return number.p, [
        (context.from_dict({m: c.p for m, c in piece.terms()}), e) for piece, e in pieces
    ]


def _primes(number: fmpz) -> list[tuple[fmpz, int]]:
    """Return the prime powers in a positive integer. A large one may leave a composite rest."""
    if number.bit_length() > _LONG:
        return [(number, 1)]
    return number.factor() if number.bit_length() <= 64 else number.factor_smooth(16)


class Ring:
    """The rational functions in ``names`` over the rationals."""

    def __init__(self, names: Sequence[str], compiled: bool = True) -> None:
        self.names = tuple(names)
        plain = (name if name.isascii() else f"_{axis}_" for axis, name in enumerate(self.names))
        self.context = fmpz_mpoly_ctx.get(tuple(plain), "lex")
        self.bias, self.overflow = guards(len(self.names))
        self._digits = (1 << BITS * len(self.names)) - 1
        self.probe = _probe(len(self.names))
        self.unit = self.context.constant(1)
        fits = compiled and extension is not None and len(self.names) <= extension.MAX_AXES
        self._kind = CompiledRational if fits and CompiledRational else PlainRational
        self.one, self.zero = self.make(1, 0, {}), self.make(0, 0, {})
        self._factors = WeakTable[str | int, Factor]()
        self._cyclotomics = WeakTable[Exponents, Factor]()

    def make(
        self,
        sign: int,
        monomial: int,
        factors: dict[Factor, int],
        poly: Polynomial | None = None,
        value: fmpz | None = _ONE,
    ) -> Rational:
        """Return the value with these parts; ``value`` is that of ``poly`` at the probe."""
        return self._kind(self, sign, monomial, factors, self.unit if poly is None else poly, value)

    def halves(self, monomial: int) -> list[int]:
        """Return the doubled exponents of a monomial."""
        return unpack(monomial, len(self.names))

    def monomial(self, monomial: int) -> Rational:
        """Return a packed monomial as a value. Digits before the first variable are ignored."""
        return self.make(1, self._trimmed(monomial), {})

    def _trimmed(self, monomial: int) -> int:
        if (biased := int(monomial) + self.bias) & self.overflow:
            return pack(self.halves(monomial))
        return (biased & self._digits) - self.bias

    def power(self, monomial: int, exponent: int) -> int:
        """Return a power of a packed monomial."""
        return pack(exponent * half for half in self.halves(monomial))

    def polynomial(self, poly: fmpz_mpoly) -> Rational:
        """Return an ``fmpz_mpoly`` as a value."""
        if not poly:
            return self.zero
        content = poly.term_content()
        if content.is_constant():
            return self.one if poly.is_one() else self.make(1, 0, {}, poly, None)
        exponents = [int(e) for e in content.degrees()]
        poly = poly / self.context.term(exp_vec=exponents)
        return self.make(1, 2 * pack(exponents), {}, None if poly.is_one() else poly, None)

    @cached(1 << 12)
    def integer(self, number: int) -> Rational:
        """Return an integer as a value. Equal ones share the box that they may get."""
        return self.polynomial(self.unit * number)

    @cached(1 << 14)
    def binomial(self, monomial: int) -> Rational:
        """Return ``1 - monomial`` in cyclotomic factors."""
        if (monomial := self._trimmed(monomial)) <= 0:
            return -self.binomial(-monomial) * self.monomial(monomial) if monomial else self.zero
        exponents = self.whole(monomial)
        power = gcd(*exponents)
        base = tuple(e // power for e in exponents)
        factors = {self._cyclotomic(base, d): 1 for d in _divisors(power)}
        corner = pack(min(half, 0) for half in self.halves(monomial))
        return self.make(1, corner, factors)

    def signed_binomial(self, sign: int, monomial: int) -> Rational:
        """Return ``1 - sign * monomial`` in cyclotomic factors, for a monomial other than 1."""
        minus = self.binomial(monomial)
        return minus if sign > 0 else self.binomial(self.power(monomial, 2)) / minus

    def whole(self, monomial: int) -> list[int]:
        """Return the exponents of a monomial that holds no square root."""
        halves = self.halves(monomial)
        if any(half % 2 for half in halves):
            raise ArithmeticError(f"{self.monomial(monomial)} has a half-integer exponent")
        return [half // 2 for half in halves]

    @cached(1 << 14)
    def align(self, ratio: int) -> tuple[int, _Side, _Side]:
        """
        Split a ratio of monomials into its numerator and denominator.

        The answer is the packed numerator and, for each of the two, its exponents, its
        polynomial (``None`` for 1) and its value at the probe.
        """
        exponents, sides = self.whole(ratio), []
        for sign in (1, -1):
            shift = [max(sign * e, 0) for e in exponents]
            poly = self.context.term(exp_vec=shift)
            sides.append((shift, poly if any(shift) else None, at_probe(poly, self.probe)))
        return 2 * pack(sides[0][0]), sides[0], sides[1]

    def single_factor(self, poly: fmpz_mpoly) -> Factor:
        """Return the one object for an irreducible polynomial that is not cyclotomic."""
        key = poly.str() if len(poly) < LARGE else hash(tuple(poly.coeffs()))
        factor = self._factors.get(key)
        if factor is not None and factor.poly != poly:
            factor = self._factors.get(key := poly.str())
        if factor is None:
            factor = self._factors.add(key, Factor(poly, self.probe))
        return factor

    def _cyclotomic(self, base: Exponents, order: int) -> Factor:
        if (factor := self._cyclotomics.get(key := (*base, order))) is None:
            factor = self._cyclotomics.add(key, Cyclotomic(self.context, self.probe, base, order))
        return factor

    def factorize(self, poly: fmpz_mpoly) -> Rational:
        """Return a nonzero ``fmpz_mpoly`` as a product of factors."""
        if len(poly) == 2 and abs(poly.coefficient(0)) == abs(poly.coefficient(1)) == 1:
            high, low = (2 * pack(map(int, m)) for m in poly.monoms())
            value = self.signed_binomial(
                -int(poly.coefficient(0) * poly.coefficient(1)), high - low
            )
            return (
                value * self.monomial(low)
                if poly.coefficient(1) > 0
                else -value * self.monomial(low)
            )
        factors: dict[Factor, int] = {}
        if len(poly) > 40 and (probed := at_probe(poly, self.probe)) is not None:
            # A large denominator is mostly made of factors that have been met before.
            degrees = poly.degrees()
            for factor in [
                f for f in self._cyclotomics.values() if all(map(le, f.degrees, degrees))
            ]:
                while factor.value and not probed % factor.value:
                    if (quotient := exact_quotient(poly, factor.poly)) is None:
                        break
                    poly, probed = quotient, probed // factor.value
                    factors[factor] = factors.get(factor, 0) + 1
        content, pieces = _pieces(poly)
        sign, monomial = 1 if content > 0 else -1, 0
        for prime, power in _primes(abs(content)):
            factors[self.single_factor(self.context.constant(prime))] = int(power)
        for piece, power in pieces:
            power = int(power)
            if len(piece) == 1:
                monomial += 2 * power * pack(map(int, piece.degrees()))
                continue
            if piece.coefficient(len(piece) - 1) < 0:
                piece, sign = -piece, sign * (-1) ** power
            factors[self._recognize(piece)] = power
        return self.make(sign, monomial, factors)

    def _recognize(self, piece: fmpz_mpoly) -> Factor:
        """Return the factor for an irreducible polynomial, which may be cyclotomic."""
        coefficients = piece.coeffs()
        if abs(coefficients[0]) == coefficients[-1] == 1:
            monomials = [tuple(map(int, m)) for m in piece.monoms()]
            span = plus(monomials[0], times(-1, monomials[-1]))
            degree = gcd(*span)
            base = tuple(e // degree for e in span)
            axis = next(axis for axis, e in enumerate(base) if e)
            places = [(m[axis] - monomials[-1][axis]) // base[axis] for m in monomials]
            if all(m == plus(monomials[-1], times(j, base)) for m, j in zip(monomials, places)):
                line = [0] * (degree + 1)
                for j, c in zip(places, coefficients):
                    line[j] = int(c * coefficients[0])
                if order := fmpz_poly(line).is_cyclotomic():
                    return self._cyclotomic(base, int(order))
        return self.single_factor(piece)

    def fraction(self, numerator: fmpz_mpoly, denominator: fmpz_mpoly) -> Rational:
        """Return the quotient of two ``fmpz_mpoly``."""
        value = self.polynomial(numerator)
        if len(numerator) == 1:
            value = value.factored()
        return value if denominator.is_one() else value / self.factorize(denominator)


_shared = WeakTable[tuple[str, ...], Ring]()


def shared_ring(names: Sequence[str]) -> Ring:
    """Return the ring that all who ask for these names get, so that their values mix."""
    return _shared.get(key := tuple(names)) or _shared.add(key, Ring(key))


@cached(1 << 10)
def _divisors(number: int) -> list[int]:
    divisors = [1]
    for prime, power in fmpz(number).factor():
        divisors = [d * int(prime) ** k for d in divisors for k in range(power + 1)]
    return divisors
