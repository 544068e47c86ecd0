"""
Monic eigenvectors of a triangular matrix, for each kind of value.

Fractions are kept over one denominator, which grows by what does not cancel. So the long sums are
of integers, or of polynomials, and take no gcd.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import repeat
from math import gcd
from operator import mul
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from flint import fmpz_mpoly, fmpz_poly
from numpy import ndarray

from ...arithmetic.domains import Domain, Undefined, expanded
from ...arithmetic.factors import exact_quotient
from ...arithmetic.residues import Residues
from ...arithmetic.ring import Ring
from ...arithmetic.univariate import Quotient
from ...arithmetic.vectors import Value, Vector
from ..geometry import Weight

Number = TypeVar("Number", int, fmpz_poly, fmpz_mpoly, Value)
_Entry = TypeVar("_Entry")


class Equation(NamedTuple, Generic[_Entry]):
    """
    ``gap`` times the entry at ``weight`` is a sum over earlier entries; a missing one is 0.

    Each of the ``groups`` has a common factor, some weights, and their coefficients.
    """

    weight: Weight
    gap: _Entry
    groups: Sequence[tuple[_Entry, Sequence[Weight], Sequence[_Entry] | Sequence[int]]]


def _right_side(equation: Equation[Number], known: dict[Weight, Number], zero: Number) -> Number:
    if not equation.gap:
        raise Undefined("two eigenvalues coincide")
    total = zero
    for factor, weights, coefficients in equation.groups:
        total += factor * sum(map(mul, map(known.get, weights, repeat(zero)), coefficients), zero)
    return total


def _numerators(
    lam: Weight,
    one: Number,
    equations: Iterable[Equation[Number]],
    cancel: Callable[[Number, Number], tuple[Number, Number]],
) -> Iterator[tuple[Weight, Number, Number]]:
    """Yield each weight, its numerator, and the factor that the denominator gains with it."""
    known, zero = {lam: one}, one - one
    for equation in equations:
        quotient, rest = cancel(_right_side(equation, known, zero), equation.gap)
        if rest != one:
            known = {nu: c * rest for nu, c in known.items()}
        known[equation.weight] = quotient
        yield equation.weight, quotient, rest


def in_integers(domain: Domain, lam: Weight, equations: Iterable[Equation[int]]) -> Vector:
    """Solve equations with integer coefficients, in a domain that holds the rationals."""

    def cancel(top: int, bottom: int) -> tuple[int, int]:
        common = gcd(top, bottom) if bottom > 0 else -gcd(top, bottom)
        return top // common, bottom // common

    result, scale = {lam: domain.one}, domain.one
    for mu, numerator, rest in _numerators(lam, 1, equations, cancel):
        scale = scale if rest == 1 else scale / domain.integer(rest)
        result[mu] = domain.integer(numerator) * scale
    return result


def in_polynomials(ring: Ring, lam: Weight, equations: Iterable[Equation[fmpz_mpoly]]) -> Vector:
    """Solve equations whose coefficients are polynomials of ``ring``."""

    def cancel(top: fmpz_mpoly, bottom: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        if (quotient := exact_quotient(top, bottom)) is not None:
            return quotient, ring.unit
        return expanded((ring.polynomial(top) / ring.polynomial(bottom)).reduced())

    result: Vector = {lam: ring.one}
    scale = ring.one
    for mu, numerator, rest in _numerators(lam, ring.unit, equations, cancel):
        scale = scale if rest.is_one() else scale / ring.factorize(rest)
        result[mu] = (ring.polynomial(numerator) * scale).reduced()
    return result


def in_one_variable(
    lam: Weight, equations: Iterable[Equation[fmpz_poly]]
) -> dict[Weight, Quotient]:
    """Solve equations whose coefficients are polynomials in one variable."""

    def cancel(top: fmpz_poly, bottom: fmpz_poly) -> tuple[fmpz_poly, fmpz_poly]:
        return (fraction := Quotient(top, bottom)).top, fraction.bottom

    result = {lam: Quotient(scale := fmpz_poly([1]))}
    for mu, numerator, rest in _numerators(lam, scale, equations, cancel):
        result[mu] = Quotient(numerator, scale := scale * rest)
    return result


def in_field(domain: Domain, lam: Weight, equations: Iterable[Equation[Value]]) -> Vector:
    """Solve equations over one of Sage's fields."""
    result = {lam: domain.one}
    for equation in equations:
        result[equation.weight] = _right_side(equation, result, domain.zero) / equation.gap
    return result


def strictly_below(depths: ndarray, rows: ndarray) -> ndarray:
    """Return which weights lie below those at the places ``rows``, given the depths of all."""
    below = np.array([(depths >= depth).all(axis=1) for depth in depths[rows]])
    below[np.arange(len(rows)), rows] = False
    return below


def in_residues(
    field: Residues, series: ndarray, gaps: ndarray, below: ndarray, rows: ndarray
) -> ndarray:
    """Solve for some rows, with power series along the first axis of the matrix and the gaps."""
    order, count = len(gaps), series.shape[1]
    lost, line = (gaps != 0).argmax(axis=0), np.arange(order)[:, None]
    padded = np.concatenate([gaps, np.zeros_like(gaps)])
    units = np.take_along_axis(padded, line[:, :, None] + lost, axis=0)
    inverses = field.invert(units[0]) * below
    result = np.zeros((order, len(rows), count), dtype=np.int64)
    result[0, np.arange(len(rows)), rows] = 1
    for j in range(rows[0] + 1, count):
        n = int(np.searchsorted(rows, j))
        parts = field.matmul(result[:, :n, rows[0] : j], series[:order, rows[0] : j, j].T)
        total = np.zeros((2 * order, n), dtype=np.int64)
        for k in range(order):
            total[k : k + order] = field.add(total[k : k + order], parts[:, :, k])
        total = np.take_along_axis(total, line + lost[:n, j], axis=0)
        for k in range(order):
            value = result[k, :n, j] = field.multiply(total[k], inverses[:n, j])
            total[k:] = field.subtract(total[k:], field.multiply(units[: order - k, :n, j], value))
    return result[0]


def coordinates(field: Residues, vector: ndarray, rows: ndarray) -> Iterator[tuple[int, int]]:
    """Yield the nonzero coordinates of ``vector`` in the basis of the monic, triangular rows."""
    for j, row in enumerate(rows):
        if c := int(vector[j]):
            yield j, c
            vector = field.subtract(vector, field.multiply(row, c))
