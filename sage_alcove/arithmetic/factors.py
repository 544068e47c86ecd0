"""
The irreducible factors of denominators, and arithmetic on polynomials that keeps them apart.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count, repeat
from math import prod
from operator import add, ge, gt, itemgetter, sub
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq, fmpz, fmpz_mat, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly, nmod_poly

from .caches import cached
from .compiled import extension
from .dense import LARGE, Dense, Exponents, Polynomial, boxed
from .limits.memory import reserve, watched
from .limits.size import TERM, check
from .sparse import MAX_AXES, terms_of
from .sweeps import MAX_CELLS, Binomials, Job, Part, swept
from .vectors import plus, times

_PRIME = 2**61 - 1
HIGH = 1 << 16  # the degree above which only the terms of a polynomial are worked with


def at_probe(poly: fmpz_mpoly, probe: Sequence[fmpz]) -> fmpz | None:
    """Return the value at the probe, or ``None`` if that number would be huge."""
    return None if poly.total_degree() > HIGH else poly(*probe)


def check_terms(terms: int) -> None:
    """Refuse to multiply out a polynomial that may have this many terms."""
    check(terms * TERM * 100, "the expanded form of this coefficient")
    reserve(100 * terms)


class _NoEntry:
    """Stands in for a factor's row in the compiled table."""

    def __init__(self, base: Exponents, order: int, degree: int, primes: Sequence[int]) -> None:
        pass


if TYPE_CHECKING:
    _Entry = _NoEntry
else:
    _Entry = getattr(extension, "FactorEntry", _NoEntry)


class Factor(_Entry):
    """An irreducible polynomial, or an integer. A ring makes each one once."""

    binomials: Binomials = ()
    degrees: Exponents = ()
    corner: Exponents = ()

    def __init__(self, poly: fmpz_mpoly, probe: Sequence[fmpz]) -> None:
        self.poly, self.probe = poly, probe

    @cached_property
    def value(self) -> fmpz | None:
        """The value at the ring's probe, unless the degree is high."""
        return at_probe(self.poly, self.probe)

    def may_divide(self, poly: fmpz_mpoly) -> bool:
        """Return ``False`` only if there is a remainder. This is quick for few terms."""
        own = terms_of(self.poly)
        degree, axis = min(((d, k) for k, d in enumerate(self.poly.degrees()) if d), default=(0, 0))
        if not 0 < degree <= HIGH:
            return self.poly.total_degree() <= poly.total_degree()

        def scalar(m: Exponents, c: int) -> int:
            others = (
                pow(int(x), e, _PRIME) for k, (x, e) in enumerate(zip(self.probe, m)) if k != axis
            )
            return prod(others, start=c) % _PRIME

        x = nmod_poly([0, 1], _PRIME)
        line = sum((scalar(m, c) * x ** m[axis] for m, c in own.items()), 0 * x)
        terms = terms_of(poly).items()
        return line.degree() < 1 or not sum(
            scalar(m, c) * x.pow_mod(m[axis], line) for m, c in terms
        )


@cached(1 << 10)
def _arithmetic_of(order: int) -> tuple[int, list[int], list[tuple[int, int]]]:
    """Return a cyclotomic degree, the primes of the order, and the power of each `1 - x^d`."""
    primes = [int(p) for p, _ in fmpz(order).factor()]
    signs = [(order, 1)]
    for p in primes:
        signs += [(d // p, -sign) for d, sign in signs]
    return sum(d * sign for d, sign in signs), primes, signs


class Cyclotomic(Factor):
    r"""
    The cyclotomic polynomial of some ``order`` in the monomial ``base``, with the constant term 1.

    ``binomials`` holds pairs `(m, e)` such that it is the monomial ``corner`` times
    `\prod (1 - m)^e`. Most factors are never expanded, so all of this is worked out on use.
    """

    def __init__(
        self, context: fmpz_mpoly_ctx, probe: Sequence[fmpz], base: Exponents, order: int
    ) -> None:
        self._degree, primes, self._signs = _arithmetic_of(order)
        _Entry.__init__(self, base, order, self._degree, primes)
        self._context, self.probe, self._base, self._order = context, probe, base, order

    @cached_property
    def binomials(self) -> Binomials:  # type: ignore[override]
        """See the class."""
        return [(times(d, self._base), sign) for d, sign in self._signs]

    @cached_property
    def degrees(self) -> Exponents:  # type: ignore[override]
        """The degree in each variable."""
        return tuple([abs(e) * self._degree for e in self._base])

    @cached_property
    def corner(self) -> Exponents:  # type: ignore[override]
        """See the class."""
        return tuple([max(-e, 0) * self._degree for e in self._base])

    @cached_property
    def poly(self) -> fmpz_mpoly:  # type: ignore[override]
        """The expanded polynomial."""
        radical = prod(_arithmetic_of(self._order)[1])
        step = times(self._order // radical, self._base)
        if radical > HIGH:
            check_terms(radical)
        line = (fmpz_poly.cyclotomic(radical) if radical > 1 else fmpz_poly([1, -1])).coeffs()
        return self._context.from_dict(
            {plus(times(j, step), self.corner): c for j, c in enumerate(line) if c}
        )

    @cached_property
    def value(self) -> fmpz | None:
        """The value at the probe, without FLINT's taking each power apart."""
        if sum(self.degrees) > HIGH:
            return None

        def monomial(exponents: Exponents) -> fmpq:
            return prod((fmpq(x) ** e for x, e in zip(self.probe, exponents)), start=fmpq(1))

        powers = ((1 - monomial(m)) ** e for m, e in self.binomials)
        return prod(powers, start=monomial(self.corner)).p

    def may_divide(self, poly: fmpz_mpoly) -> bool:
        """Evaluate where this factor vanishes, modulo a prime with a root of unity of its order."""
        p, point = self._zero
        terms = terms_of(poly).items()
        return not sum(prod(map(pow, point, m, repeat(p)), start=c) for m, c in terms) % p

    @cached_property
    def _zero(self) -> tuple[int, list[int]]:
        order, primes = self._order, _arithmetic_of(self._order)[1]
        p = next(p for p in count(1 + (order << 60), order) if fmpz(p).is_probable_prime())
        roots = (pow(x, (p - 1) // order, p) for x in count(2))
        root = next(x for x in roots if all(pow(x, order // r, p) != 1 for r in primes))
        # The base is primitive, so some powers of one number give it any value that we want.
        weights = fmpz_mat([[e] for e in self._base]).hnf(True)[1].tolist()[0]
        free = [int(x) for x in self.probe]
        scale = root * prod(pow(x, -e, p) for x, e in zip(free, self._base))
        return p, [x * pow(scale, int(w), p) % p for x, w in zip(free, weights)]


def exact_quotient(poly: fmpz_mpoly, divisor: fmpz_mpoly) -> fmpz_mpoly | None:
    """Return ``poly / divisor``, or ``None`` if there is a remainder."""
    # An exception that leaves python-flint runs Python code to build its traceback. An interrupt
    # that is waiting is raised there, and dropped. So we avoid the division that raises.
    quotient, remainder = divmod(poly, divisor)
    return None if remainder else quotient


def quotient_by(poly: fmpz_mpoly, factor: Factor) -> fmpz_mpoly | None:
    """Return ``poly / factor``, or ``None``. FLINT can take minutes to find a large remainder."""
    if poly.total_degree() > HIGH:
        if not factor.may_divide(poly):
            return None
        check_terms(_quotient_terms(poly, factor.poly))
    elif (
        factor.value is None
        or len(poly) > 10 * LARGE
        and factor.value
        and poly(*factor.probe) % factor.value
    ):
        return None
    return exact_quotient(poly, factor.poly)


def _quotient_terms(poly: fmpz_mpoly, divisor: fmpz_mpoly) -> int:
    """Return about the most terms that a quotient of high degree can have."""
    steps = (int(a) // int(b) for a, b in zip(poly.degrees(), divisor.degrees()) if b)
    return len(poly) + min(steps, default=0)


def multiplied(poly: fmpz_mpoly, factors: Sequence[Factor]) -> fmpz_mpoly:
    """Return ``poly`` times some factors. At a high degree, whole binomials keep it short."""
    if sum([sum(factor.degrees) for factor in factors]) <= HIGH:
        return prod([factor.poly for factor in factors], start=poly)
    context = poly.context()
    poly = prod(watched(f.poly for f in factors if not f.binomials), start=poly)
    for m, e in sorted(binomial_powers((f, 1) for f in factors).items(), key=lambda x: -x[1]):
        low, high = (context.term(exp_vec=[max(sign * x, 0) for x in m]) for sign in (-1, 1))
        for _ in range(abs(e)):
            check_terms(2 * len(poly) if e > 0 else _quotient_terms(poly, low - high))
            poly = poly * (low - high) if e > 0 else poly / (low - high)
    return poly


def binomial_powers(factors: Iterable[tuple[Factor, int]]) -> dict[Exponents, int]:
    """Regroup powers of cyclotomic factors into powers of binomials."""
    powers: dict[Exponents, int] = {}
    for factor, e in factors:
        for exponents, power in factor.binomials:
            powers[exponents] = powers.get(exponents, 0) + e * power
    return powers


Summand = tuple[Polynomial, Sequence[Factor], Sequence[int]]


class _Product(NamedTuple):
    """A product of cyclotomic factors, as a monomial times binomials, multiplications first."""

    degrees: list[int]
    corner: list[int]
    binomials: Binomials


@cached(1 << 13)
def _product(factors: tuple[Factor, ...], axes: int, sign: int) -> _Product | None:
    if not all(factor.binomials for factor in factors):
        return None
    powers, origin = binomial_powers((factor, sign) for factor in factors), (0,) * axes
    return _Product(
        [*map(sum, zip(origin, *(factor.degrees for factor in factors)))],
        [*map(sum, zip(origin, *(factor.corner for factor in factors)))],
        sorted(powers.items(), key=itemgetter(1), reverse=True),
    )


def _shape(poly: Polynomial, product: _Product, shift: Sequence[int]) -> Exponents:
    own = poly.shape if isinstance(poly, Dense) else [int(d) + 1 for d in poly.degrees()]
    return tuple(map(sum, zip(shift, own, product.degrees)))


def _part(poly: Polynomial, product: _Product, shift: Sequence[int]) -> Part:
    return boxed(poly), [*map(add, shift, product.corner)], product.binomials


def dense_product(
    poly: Polynomial, factors: Sequence[Factor], sign: int, shift: Exponents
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
    result = swept(Job(shape, _part(poly, product, origin)))
    assert result is not None
    planes, bits, corner = result
    return Dense(sign * planes, bits), plus(corner, shift)


def dense_sum(
    summands: tuple[Summand, Summand], sign: int, divisors: Sequence[Factor]
) -> tuple[Dense, list[int]] | None:
    """
    Add two polynomials, each times its factors and monomial, and divide.

    The answer is the quotient, and a monomial that multiplies it. It is ``None`` for 0, for a
    remainder, if a factor is not cyclotomic, or if the box would be mostly empty.
    """
    (a, left, a_shift), (b, right, b_shift) = summands
    axes = len(a_shift)
    u, v = _product(tuple(left), axes, 1), _product(tuple(right), axes, 1)
    if not (u and v and (lost := _product(tuple(divisors), axes, -1))) or axes > MAX_AXES:
        return None
    shape = tuple(map(max, _shape(a, u, a_shift), _shape(b, v, b_shift)))
    if prod(shape) > min(MAX_CELLS, 40 * max(len(a), len(b))) or any(map(ge, lost.degrees, shape)):
        return None
    job = Job(shape, _part(a, u, a_shift), _part(b, v, b_shift), sign, lost.binomials)
    if (result := swept(job)) is None:
        return None
    # The quotient of series is the true one exactly if multiplying back stays in the box.
    quotient, start = Dense(*result[:2]), [*map(sub, result[2], lost.corner)]
    if min(start) < 0 or any(map(gt, _shape(quotient, lost, start), shape)):
        return None
    return quotient, start
