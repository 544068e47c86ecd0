r"""
A generic product of two `P`, from its values modulo primes on a grid of `q` and `t`.

In the monomials of the fundamental orbit sums, multiplying only adds exponents, and Macdonald's
operator is a triangular matrix of polynomials. At each point we solve for its eigenvectors,
multiply two of them, and take off leading terms.

The values on one line show each denominator, which is a product of factors of binomials
`1 - q^a t^b`. A coefficient is unchanged when `q` and `t` are both inverted. So its numerator has
the degrees of its denominator, and each line of the grid gives the line at `1/q` too. The
numerators are interpolated, modulo more primes until their integers stop changing.

Neither the denominators nor the number of primes is proved. The answer is therefore checked at
random points modulo random primes of 61 bits, until the chance that a wrong one passes is below
`2^{-128}`.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial, reduce
from math import comb
from random import Random, SystemRandom
from typing import cast

import numpy as np
from flint import fmpz, fmpz_mod_poly_ctx, nmod, nmod_poly
from numpy import ndarray

from ...arithmetic.dense import Dense, boxed
from ...arithmetic.domains import Evaluation, Undefined
from ...arithmetic.exponents import pack
from ...arithmetic.factors import Factor
from ...arithmetic.limits.memory import reserve, watched
from ...arithmetic.lines import PRIMES_BELOW, take_off, triangle
from ...arithmetic.progress import progress
from ...arithmetic.rational import Rational
from ...arithmetic.residues import Residues, primes
from ...arithmetic.sparse import terms_of
from ...arithmetic.sums import degrees
from ...arithmetic.vectors import Value, Vector, dot, plus
from ..datum import Datum
from ..geometry import Weight
from ..linear import bilinear
from ..method import Method, ProductTask
from ..orbits import weights_below
from ..size import dominant_count
from ..step_table import Special, StepTable
from .back_substitution import strictly_below
from .difference_operator import ATTEMPTS, SET_UP, DifferenceOperator, matrix_cost, require_room
from .modular_operator import p_times_p_by_operator

_MOST_WEIGHTS = 600  # beyond which the polynomial matrix would not fit
_MOST_PRIMES = 40
_SPARE = 4  # the values by which a line must overdetermine a denominator
_Denominator = dict[Factor, int]


class _Matrix:
    """
    The operator on the weights below one, as polynomials in `q` and `t` modulo a prime.

    It is kept at a few values of `q`. If the negative of each shift is a shift, each entry is a
    palindrome in `q` and `t` together, and the matrix at `q` gives that at `1/q`.
    """

    def __init__(self, operator: DifferenceOperator, field: Residues) -> None:
        size, ts = len(operator.depths), range(len(operator.shifts.long) + 1)
        powers, sides = operator.q_range, 1 + operator.shifts.has_negatives
        qs = range(2, 2 + -(-len(powers) // sides))
        nodes = [pow(q, e, field.p) for e in (1, -1)[:sides] for q in qs]
        scales = field.array(
            pow(q, -e, field.p) for e in (powers[0], powers[-1])[:sides] for q in qs
        )
        self._unmix = field.multiply(field.interpolation(nodes), scales)
        self._field, self.size = field, size
        self._below, places = strictly_below(operator.depths, np.arange(size)), triangle(size)
        values = operator.matrices(field, qs, [(t, t) for t in ts], field.interpolation(ts))
        entries = values[:, :, *places].transpose(0, 2, 1)
        both = np.concatenate([entries, entries[:, :, ::-1]][:sides], dtype=float)
        self._shape, self._entries = entries.shape[1:], both.reshape(len(nodes), -1)

    def take_off(self, q: int, ts: ndarray, vectors: ndarray, rows: int) -> ndarray:
        """Do what ``lines.take_off`` does, on one line. The matrix gains a power of `q`."""
        field = self._field
        weights = field.matmul(field.powers(np.array([q]), len(self._unmix)).T, self._unmix)
        entries = field.matmul(weights, self._entries).reshape(self._shape)
        if (found := take_off(field, entries, self._below, ts, vectors, rows)) is None:
            raise Undefined("two eigenvalues coincide")
        return found

    def first(self, q: int, ts: ndarray) -> ndarray:
        """Return the highest eigenvector at each point of a line."""
        vectors = np.zeros((self.size, len(ts)), dtype=np.int64)
        vectors[0] = self._field.p - 1
        found = self.take_off(q, ts, vectors, 1)
        found[0] = 1
        return found


class _Product:
    """The coefficients of one product, as functions on lines."""

    def __init__(self, datum: Datum, mu: Weight, lam: Weight) -> None:
        self.datum, self._tops, self._random = datum, (mu, lam, plus(mu, lam)), Random(0)
        below = {top: weights_below(datum.geometry, (top,)) for top in self._tops}
        self._operators = {top: DifferenceOperator(datum, x, True) for top, x in below.items()}
        self.weights = below[self._tops[2]]
        places = {nu: k for k, nu in enumerate(self.weights)}
        self._sums = [[places[plus(a, b)] for b in below[lam]] for a in below[mu]]

    def modulo(self, field: Residues) -> None:
        """Go on with another prime."""
        self.field, self._matrices = field, dict[Weight, _Matrix]()
        self._matrices = {top: _Matrix(x, field) for top, x in self._operators.items()}

    def line(self, ts: ndarray) -> tuple[int, ndarray]:
        """Return a new `q`, and the coefficients at it and at each `t`."""
        field, (mu, lam, top) = self.field, self._tops
        for _ in range(10 * ATTEMPTS):
            with suppress(Undefined):
                q = self._random.randrange(2, field.p - 1)
                factors = {x: self._matrices[x].first(q, ts) for x in {mu, lam}}
                total = np.zeros((len(self.weights), len(ts)), dtype=np.int64)
                for row, places in zip(factors[mu], self._sums):
                    total[places] = field.add(total[places], field.multiply(row, factors[lam]))
                return q, self._matrices[top].take_off(q, ts, total, len(total))
        raise Undefined("two eigenvalues coincide on each line")

    def points(self, size: int) -> ndarray:
        """Return consecutive residues, from a random one on."""
        return self._random.randrange(self.field.p // 2) + 2 + np.arange(size)


def _recurrences(product: _Product, size: int) -> tuple[int, list[nmod_poly | None]]:
    """
    Return a `q`, and the denominator in `t` of each coefficient; ``None`` for one that is 0.

    The divided difference of `t^j c(t)` over all points is a sum over the poles of `c`. As a
    sequence in `j`, it therefore obeys the recurrence of the denominator.
    """
    field, context = product.field, fmpz_mod_poly_ctx(product.field.p)
    while True:
        q, values = product.line(ts := product.points(size))
        signs = field.array((-1) ** k * comb(size - 1, k) for k in range(size))
        sums = field.matmul(field.multiply(values, signs), field.powers(ts, size - 1).T)
        found = []
        for own, row in zip(values[::-1], watched(sums[::-1].tolist())):
            if 2 * (poly := context.minpoly(row)).degree() + _SPARE > size:
                break
            found.append(nmod_poly([*map(int, poly.coeffs())], field.p) if own.any() else None)
        else:
            return q, found[::-1]
        size += size // 2


def _denominators(product: _Product, guess: int) -> list[_Denominator | None]:
    """Find the factors of each denominator, by trial division on a line."""
    geometry, ring, p = product.datum.geometry, product.datum.ring, product.field.p
    (q, polys), scale = _recurrences(product, 2 * guess + _SPARE), max(product.datum.scales)
    levels = range(1 + scale * (1 + dot(product.weights[0], geometry.phi.coroot)))
    heights = range(1, 2 + scale * sum(geometry.phi.coroot))
    lines = {}
    for factor in {
        f: 1 for b in heights for a in levels for f in ring.binomial(pack([2 * a, 2 * b])).factors
    }:
        row = [0] * (degrees(factor)[1] + 1)
        for (a, b), c in terms_of(factor.poly).items():
            row[b] += c * pow(q, a, p)
        lines[factor] = nmod_poly(row, p)

    def factored(poly: nmod_poly) -> _Denominator:
        found: _Denominator = {}
        for factor, line in watched(lines.items()):
            while poly.degree() >= line.degree() and not (pair := divmod(poly, line))[1]:
                poly, found[factor] = pair[0], found.get(factor, 0) + 1
        if poly.degree():
            raise Undefined("a denominator has an unknown factor")
        return found

    return [None if poly is None else factored(poly) for poly in polys]


def _box(denominator: _Denominator) -> tuple[int, int]:
    q, t = (1 + sum(e * degrees(f)[axis] for f, e in denominator.items()) for axis in (0, 1))
    return q, t


def _numerators(product: _Product, below: dict[int, _Denominator]) -> Iterator[ndarray]:
    """Yield the box of each numerator, modulo the present prime."""
    field, (rows, columns) = product.field, map(max, zip(*map(_box, below.values())))
    ts, lines = product.points(columns), dict[int, ndarray]()
    reserve(2 * (rows + 1) * columns * len(below))
    for _ in progress(range((rows + 1) // 2), "lines"):
        q, values = product.line(ts)
        while q in lines or pow(q, -1, field.p) in lines:
            q, values = product.line(ts)
        lines[q] = values[[*below]].astype(np.int32)
    qs = np.array([*lines, *(pow(q, -1, field.p) for q in lines)])
    q_powers, t_powers = field.powers(qs, len(qs)), field.powers(ts, columns)
    in_q, in_t = field.interpolation(qs.tolist()), field.interpolation(ts.tolist()).T

    @lru_cache(1 + (1 << 26) // (len(lines) * columns))
    def on_grid(factor: Factor) -> ndarray:
        terms = terms_of(factor.poly).items()
        left = np.array([c * q_powers[a, : len(lines)] % field.p for (a, _), c in terms])
        return field.matmul(left.T, t_powers[[b for (_, b), _ in terms]]).astype(np.int32)

    for k, denominator in enumerate(progress(below.values(), "numerators")):
        (height, width), values = (
            _box(denominator),
            np.array([x[k] for x in lines.values()], dtype=np.int64),
        )
        values = reduce(
            field.multiply, (on_grid(f) for f, e in denominator.items() for _ in range(e)), values
        )
        half = field.matmul(values, in_t[:, :width])
        sign = (-1) ** sum(e for f, e in denominator.items() if len(f.binomials) == 1)
        mirrored = field.multiply(
            half[:, ::-1], sign * q_powers[height - 1, len(lines) :, None] % field.p
        )
        yield field.matmul(in_q[:height], np.concatenate([half, mirrored]))


def _digits(
    product: _Product, below: dict[int, _Denominator], fields: Iterator[Residues]
) -> tuple[list[int], list[list[ndarray]]]:
    """Return primes, and the digits of each numerator in their mixed radix."""
    moduli, digits = list[int](), [list[ndarray]() for _ in below]
    while True:
        field, is_open = product.field, False
        for own, rest in zip(digits, _numerators(product, below)):
            for p, digit in zip(moduli, own):
                rest = field.multiply((rest - digit) % field.p, pow(p, -1, field.p))
            own.append((rest - field.p * (rest > field.p // 2)).astype(np.int32))
            # The last digits of integers that have outgrown the primes are as if random.
            is_open |= bool(abs(own[-1]).max() > field.p >> 6)
        moduli.append(field.p)
        if not is_open:
            return moduli, digits
        if len(moduli) == _MOST_PRIMES:
            raise Undefined("the numerators do not settle")
        product.modulo(next(fields))


def _passes(datum: Datum, mu: Weight, lam: Weight, found: dict[Weight, Rational]) -> bool:
    """Compare with the product at one random point, modulo a random prime."""
    random, ring = SystemRandom(), datum.ring
    while True:
        if not fmpz(p := random.getrandbits(60) | 1 << 60 | 1).is_prime():
            continue
        field, point = Residues(p), (random.randrange(1, p), random.randrange(1, p))
        domain = Evaluation(ring, cast(Value, nmod(1, p)), [cast(Value, nmod(x, p)) for x in point])
        table = StepTable(datum, domain, Special(prime=p, residues=point, characteristic=p))
        expected = p_times_p_by_operator(table, {mu: domain.one}, {lam: domain.one})
        for nu, c in watched(found.items()):
            top = cast(Value, nmod(boxed(c.poly).residue(field, point), p))
            if top * domain.lift(ring.make(c.sign, c.monomial, c.factors)) - expected.pop(
                nu, domain.zero
            ):
                return False
        return not expected


def _checks(size: int, height: int) -> int:
    """
    Return how many checks leave a chance below `2^{-128}`.

    By Cramer's rule, the degree and the bits of a true coefficient are below `3 N^2` times those of
    an entry. Its difference from ours vanishes at a random point, or is divisible by a random
    prime, with a chance below that bound over `2^{58}`.
    """
    return -(-128 // (58 - (3 * size**2 * 64 * (height + 4)).bit_length()))


def generic_product(datum: Datum, mu: Weight, lam: Weight) -> dict[Weight, Rational]:
    r"""Return `P_\mu P_\lambda`, or raise ``Undefined``."""
    require_room(datum.geometry, [top := plus(mu, lam)])
    product, ring, height = _Product(datum, mu, lam), datum.ring, datum.geometry.height(top)
    product.modulo(next(fields := primes(1 << 28 * _MOST_PRIMES, PRIMES_BELOW)))
    below = {k: x for k, x in enumerate(_denominators(product, 3 * height // 2)) if x is not None}
    moduli, digits = _digits(product, below, fields)
    found = {}
    for k, denominator in watched(below.items()):
        box, corner = Dense.from_digits(moduli, digits.pop(0))
        c = ring.make(1, 2 * pack(corner), {f: -e for f, e in denominator.items()}, box, None)
        found[product.weights[k]], c.lowest = c, True  # on the line, no factor has cancelled
    if not all(
        _passes(datum, mu, lam, found) for _ in range(_checks(len(product.weights), height))
    ):
        raise Undefined("the interpolation has failed its check")
    return found


def _lifted(table: StepTable, mu: Weight, lam: Weight) -> Vector:
    return {nu: table.domain.lift(c) for nu, c in generic_product(table.datum, mu, lam).items()}


def product(task: ProductTask) -> Method | None:
    """Propose the grid, if there is one `t`. Special parameters go into the generic answer."""
    table, geometry, cost = task.table, task.table.geometry, 0.0
    is_plain = table.datum.is_reduced and len(table.datum.ring.names) == 2
    if not is_plain or task.budget < 50 * SET_UP:
        return None
    for top in (plus(*pair) for pair in task.pairs()):
        size, height = dominant_count(geometry, top), geometry.height(top)
        if size > _MOST_WEIGHTS:
            return None
        points = height**2 * dot(top, geometry.phi.coroot) / (1 + sum(geometry.phi.coroot))
        cost += (
            50 * SET_UP + 25 * matrix_cost(table.datum, size) + points * size * (size**2 / 500 + 40)
        )
    return Method("grid", cost, int(cost), partial(bilinear, table, task.f, task.g, _lifted), False)
