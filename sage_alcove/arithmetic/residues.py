"""
Arrays of residues modulo a prime below `2^{62}`, and integers from their residues.

All of it is exact. Where floating point enters, it holds integers below `2^{53}`, or guesses a
quotient whose remainder is then taken in wrapping integer arithmetic.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from math import prod
from typing import SupportsInt, cast

import numpy as np
from flint import fmpz, nmod_mat, nmod_poly
from numpy import ndarray

from .limits.cores import float_product
from .limits.memory import reserve
from .vectors import Value

MAX_PRIME = 1 << 62
_HALF = 31
_LOW = (1 << _HALF) - 1
_LIMB = 21  # this many bits, squared and added _CHUNK times, fit a float
_FEW = 500  # residues that are inverted one by one
_CHUNK = 1 << 11
_PIECE = 1 << 31  # multiplications in one call of BLAS or FLINT, which Ctrl-C cannot stop


def residue(value: Value) -> int:
    """Return an element of a prime field as an integer."""
    return int(cast(SupportsInt, value))


class Residues:
    """Arithmetic on ``int64`` arrays with entries from 0 to ``p - 1``."""

    def __init__(self, p: int) -> None:
        self.p = p
        self._small = p <= 1 << _HALF

    def array(self, values: Iterable[int]) -> ndarray:
        """Return integers as residues."""
        return np.array([value % self.p for value in values], dtype=np.int64)

    def _reduce(self, a: ndarray) -> ndarray:
        """Reduce in place. NumPy divides by a scalar far faster than it takes remainders."""
        multiple = a // self.p
        multiple *= self.p
        a -= multiple
        return a

    def multiply(self, a: ndarray | int, b: ndarray | int) -> ndarray:
        """Return the products, with broadcasting."""
        if getattr(a, "size", 0) + getattr(b, "size", 0) > 1 << 11:
            reserve((16 if self._small else 64) * np.broadcast(a, b).size)
        if self._small:
            return self._reduce(np.multiply(a, b))
        p, a, b = self.p, np.atleast_1d(a), np.atleast_1d(b)
        high, low, ratio = b >> _HALF, b & _LOW, a * (1 / p)
        rest = a * high - np.rint(ratio * high).astype(np.int64) * p
        quotient = np.rint(rest * (2.0**_HALF / p) + ratio * low).astype(np.int64)
        return self._lifted((rest << _HALF) + a * low - quotient * p)

    def _lifted(self, a: ndarray) -> ndarray:
        return a + ((a >> 63) & self.p)

    def subtract(self, a: ndarray | int, b: ndarray | int) -> ndarray:
        """Return the differences."""
        return self._lifted(np.subtract(a, b))

    def add(self, a: ndarray | int, b: ndarray | int) -> ndarray:
        """Return the sums."""
        return self._lifted(np.add(a, b) - self.p)

    def sums(self, a: ndarray, starts: ndarray) -> ndarray:
        """Return the sums of the runs of rows that begin at ``starts``."""
        if self._small:
            return self._reduce(np.add.reduceat(a, starts))
        high, low = (self._reduce(np.add.reduceat(x, starts)) for x in (a >> _HALF, a & _LOW))
        return self.add(self.multiply(high, 1 << _HALF), low)

    def product(self, a: Iterable[ndarray]) -> ndarray:
        """Return the product of several arrays."""
        return reduce(self.multiply, a)

    def invert(self, a: ndarray) -> ndarray:
        """Return the inverses, and 0 for 0."""
        if a.size > _FEW:  # one inverse serves two residues, at the cost of three products
            flat = np.append(np.where(a, a, 1), np.ones(a.size % 2, dtype=np.int64)).reshape(2, -1)
            both = self.multiply(flat[::-1], self.invert(self.multiply(*flat)))
            return np.where(a, both.ravel()[: a.size].reshape(a.shape), 0)
        result = np.ones_like(a)
        for bit in bin(self.p - 2)[2:]:
            result = self.multiply(result, result)
            result = self.multiply(result, a) if bit == "1" else result
        return result

    def powers(self, a: ndarray, count: int) -> ndarray:
        """Return the first powers of some residues, as rows."""
        found = np.ones((1, len(a)), dtype=np.int64)
        while len(found) < count:
            found, a = np.concatenate([found, self.multiply(found, a)]), self.multiply(a, a)
        return found[:count]

    def _lopsided(self, a: ndarray, b: ndarray, bits: int) -> ndarray:
        """Multiply matrices, of which only the smaller is cut into limbs."""
        is_left, total = a.size < b.size, None
        whole = (b if is_left else a).astype(float, copy=False)
        for shift in reversed(range(0, self.p.bit_length(), bits)):
            limb = ((a if is_left else b) >> shift & (1 << bits) - 1).astype(float)
            part = float_product(*((limb, whole) if is_left else (whole, limb))).astype(np.int64)
            if total is not None:
                total <<= bits
                part += total
            total = self._reduce(part)
        return part

    def _limbs(self, a: ndarray) -> list[ndarray]:
        shifts = range(0, self.p.bit_length(), _LIMB)
        return [((a >> shift) & ((1 << _LIMB) - 1)).astype(float) for shift in shifts]

    def matmul(self, a: ndarray, b: ndarray) -> ndarray:
        """Return the product of two matrices, or of two stacks of them."""
        if a.shape[-1] > _CHUNK:
            first = self.matmul(a[..., :_CHUNK], b[..., :_CHUNK, :])
            return self.add(first, self.matmul(a[..., _CHUNK:], b[..., _CHUNK:, :]))
        cells = prod(np.broadcast_shapes(a.shape[:-2], b.shape[:-2])) * a.shape[-2] * b.shape[-1]
        reserve(40 * (a.size + b.size + cells))
        if cells * a.shape[-1] > _PIECE and (half := a.shape[-2] // 2):
            halves = a[..., :half, :], a[..., half:, :]
            return np.concatenate([self.matmul(x, b) for x in halves], axis=-2)
        room = 53 - self.p.bit_length() - a.shape[-1].bit_length()
        if self._small:
            return self._lopsided(a, b, min(room, _HALF))
        left, right, parts = self._limbs(a), self._limbs(b), []
        for degree in reversed(range(2 * len(left) - 1)):
            pairs = [
                (x, right[degree - k]) for k, x in enumerate(left) if 0 <= degree - k < len(left)
            ]
            terms = (float_product(x, y).astype(np.int64) for x, y in pairs)
            parts.append(self._reduce(reduce(np.add, terms)))
            if len(parts) > 1:
                parts = [self.add(self.multiply(parts[0], 1 << _LIMB), parts[1])]
        return parts[0]

    def inverse_matrix(self, a: ndarray) -> ndarray:
        """Return the inverse, or raise ``ZeroDivisionError``. Large ones need regular corners."""
        if (half := len(a) // 2) ** 3 > _PIECE // 32:
            corner = self.inverse_matrix(a[:half, :half])
            right, lower = (
                self.matmul(corner, a[:half, half:]),
                self.matmul(a[half:, :half], corner),
            )
            last = self.inverse_matrix(
                self.subtract(a[half:, half:], self.matmul(a[half:, :half], right))
            )
            upper, left = self.subtract(0, self.matmul(right, last)), self.matmul(last, lower)
            first = self.subtract(corner, self.matmul(upper, lower))
            return np.block([[first, upper], [self.subtract(0, left), last]])
        if not (matrix := nmod_mat(a.tolist(), self.p)).det():  # see exact_quotient
            raise ZeroDivisionError("the matrix is singular")
        entries = matrix.inv().entries()
        return np.array(list(map(int, entries)), dtype=np.int64).reshape(a.shape)

    def interpolation(self, points: Sequence[int]) -> ndarray:
        """Return the matrix that takes the values of a polynomial to its coefficients."""
        x, line = self.array(points), nmod_poly([0, 1], self.p)
        whole = prod((line - int(a) for a in x), start=line**0).coeffs()
        rows, scales = [np.ones_like(x)], np.ones_like(x)
        for c in whole[-2:0:-1]:  # divide by each linear factor, and evaluate the quotient there
            rows.append(self.add(self.multiply(rows[-1], x), int(c)))
            scales = self.add(self.multiply(scales, x), rows[-1])
        if not scales.all():
            raise ZeroDivisionError("two points coincide")
        return self.multiply(np.array(rows[::-1]), self.invert(scales))


def primes(bound: int, below: int = 1 << _HALF) -> Iterator[Residues]:
    """Yield primes until their product determines integers up to ``bound``."""
    p, modulus = below, 1
    while modulus <= 2 * bound:
        p -= 1
        if fmpz(p).is_prime():
            modulus *= p
            yield Residues(p)


def integers(images: Sequence[tuple[Residues, ndarray]]) -> list[int]:
    """Return the integers of least size that have the given residues."""
    digits: list[tuple[int, ndarray]] = []
    for field, rest in images:
        for p, digit in digits:
            rest = field.multiply((rest - digit) % field.p, pow(p, -1, field.p))
        digits.append((field.p, rest - field.p * (rest > field.p // 2)))
    while len(digits) > 1 and not digits[-1][1].any():
        digits.pop()
    total = digits.pop()[1]
    for p, digit in reversed(digits):
        total = total.astype(object) * p + digit.astype(object)
    return total.tolist()
