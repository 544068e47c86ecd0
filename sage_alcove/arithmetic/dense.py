"""
Large polynomials as boxes, which are dense arrays of machine integers.

A coefficient that is too large for one integer is written in base `2^{40}`, and each digit lies in
an array of its own, a *plane*. ``sweeps.py`` does the arithmetic on these arrays.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import prod

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_mpoly
from numpy import ndarray

from .limits.memory import reserve
from .residues import Residues
from .sparse import MAX_AXES, Terms, terms_of

Exponents = tuple[int, ...]

BASE = 40
LARGE = 400  # terms, from which on it pays to handle a polynomial as a whole


class Dense:
    """The polynomial ``sum(planes[l] << 40*l)``, whose entries are at most ``2**bits`` in size."""

    __slots__ = ("bits", "planes", "shape")

    def __init__(self, planes: ndarray, bits: int) -> None:
        self.planes = planes
        self.bits = bits
        self.shape: Exponents = planes.shape[1:]

    def __len__(self) -> int:
        return prod(self.shape)

    @classmethod
    def _filled(
        cls, shape: Exponents, where: tuple[ndarray, ...] | slice, values: list[int]
    ) -> Dense:
        bits = max(map(abs, values)).bit_length()
        planes = np.zeros((max(1, -(-bits // BASE)), *shape), dtype=np.int64)
        for plane in planes[:-1]:
            plane[where] = [value & ((1 << BASE) - 1) for value in values]
            values = [value >> BASE for value in values]
        planes[-1][where] = values
        return cls(planes, min(bits, BASE))

    @classmethod
    def from_terms(cls, terms: Terms) -> Dense:
        """Return the polynomial with these terms, of which there is at least one."""
        where = tuple(np.array(list(terms)).T)
        return cls._filled(tuple(axis.max() + 1 for axis in where), where, list(terms.values()))

    @classmethod
    def from_entries(cls, shape: Exponents, entries: list[int]) -> Dense:
        """Return the polynomial with these cells, row by row."""
        flat = cls._filled((len(entries),), slice(None), entries)
        return cls(flat.planes.reshape(-1, *shape), flat.bits)

    @classmethod
    def from_digits(
        cls, moduli: Sequence[int], digits: Sequence[ndarray]
    ) -> tuple[Dense, list[int]]:
        """
        Return the box whose cells have these digits in a mixed radix below `2^{28}`, and its
        corner.
        """
        where = np.nonzero(np.any(digits, axis=0))
        window, half = tuple(slice(axis.min(), axis.max() + 1) for axis in where), BASE // 2
        limbs = np.zeros((2 * (28 * len(digits) // BASE + 1), *digits[0][window].shape), np.int64)
        for p, digit in zip(moduli[::-1], digits[::-1]):
            limbs *= p
            limbs[0] += digit[window]
            for low, high in pairwise(limbs):
                high += low >> half
                low &= (1 << half) - 1
        return cls._tidied(limbs[::2] + (limbs[1::2] << half)), [int(x.start) for x in window]

    @classmethod
    def _tidied(cls, planes: ndarray) -> Dense:
        while len(planes) > 1 and abs(planes[-1]).max() <= 1:
            planes[-2] += planes[-1] << BASE
            planes = planes[:-1]
        return cls(planes, BASE + 1)

    def residue(self, field: Residues, point: Sequence[int]) -> int:
        """Return the value at a point, modulo a prime."""
        values = self.planes % field.p
        for x in (*point[::-1], (1 << BASE) % field.p):
            values = field.matmul(
                np.atleast_2d(values), field.powers(np.array([x]), values.shape[-1])
            )[..., 0]
        return int(values[0])

    def _joined(self, where: tuple[ndarray, ...] | slice) -> list[int]:
        values = self.planes[-1][where].ravel().tolist()
        for plane in self.planes[-2::-1]:
            values = [
                (high << BASE) + low for high, low in zip(values, plane[where].ravel().tolist())
            ]
        return values

    def entries(self) -> list[int]:
        """Return the coefficient of every cell, row by row."""
        return self._joined(slice(None))

    def terms(self, corner: Sequence[int] = ()) -> Terms:
        """Return the nonzero terms by rising degree, keyed by their exponents plus ``corner``."""
        where = np.nonzero(self.planes.any(axis=0))
        reserve(400 * len(where[0]))  # as Python's objects, and then as Sage's
        order = np.argsort(
            sum(where), kind="stable"
        )  # Sage builds a sorted polynomial twice as fast
        where = tuple(axis[order] for axis in where)
        values = self._joined(where)
        for axis, offset in zip(where, corner):
            axis += offset
        return dict(zip(zip(*(axis.tolist() for axis in where)), values))

    def contracted(self, matrices: Sequence[Sequence[Sequence[int]]]) -> list[fmpz]:
        """Apply a matrix along each axis, with a row for each exponent, and list the cells."""
        entries: Sequence[int | fmpz] = self.entries()
        for matrix in reversed(matrices):
            rows = fmpz_mat(len(entries) // len(matrix), len(matrix), entries)
            entries = result = (rows * fmpz_mat(matrix)).transpose().entries()
        return result

    def at(self, point: Sequence[fmpz]) -> fmpz:
        """Return the value at a point of integers."""
        return self.contracted(
            [[[int(x) ** e] for e in range(n)] for x, n in zip(point, self.shape)]
        )[0]

    def _packed(self, shape: Exponents, width: int) -> fmpz:
        """Return one integer, with ``width`` bytes for each cell of a larger box."""
        total, slots = 0, np.zeros((self.shape[0], *shape[1:], width), dtype=np.uint8)
        window = (*map(slice, self.shape), slice(8))
        for level, plane in enumerate(self.planes):
            for sign in (1, -1):
                slots[window] = np.maximum(sign * plane, 0).astype("<u8")[..., None].view(np.uint8)
                total += sign * int.from_bytes(slots.tobytes(), "little") << BASE * level
        return fmpz(total)

    def _size(self) -> int:
        """Return a bound on the bits of a coefficient."""
        return max(
            int(abs(x).max()).bit_length() + BASE * k for k, x in enumerate(self.planes)
        ) + len(self.planes)

    def times(self, other: Dense) -> Dense:
        """Return the product, by Kronecker's substitution: as one product of integers."""
        shape = tuple(a + b - 1 for a, b in zip(self.shape, other.shape))
        bits = self._size() + other._size() + min(len(self), len(other)).bit_length() + 1
        count, cells, step = max(2, -(-bits // BASE)), prod(shape), BASE // 8
        width = count * step
        reserve(8 * cells * width)
        # Half of its range is added to each cell, so that none borrows from the next.
        offset = int.from_bytes((bytes(width - 1) + b"\x80") * cells, "little")
        total = int(self._packed(shape, width) * other._packed(shape, width)) + offset
        digits = np.zeros((cells, count, 8), dtype=np.uint8)
        digits[..., :step] = np.frombuffer(
            total.to_bytes(cells * width, "little"), dtype=np.uint8
        ).reshape(cells, count, step)
        planes = digits.view("<i8")[..., 0].T.astype(np.int64, order="C").reshape(count, *shape)
        planes[-1] -= 1 << BASE - 1
        return self._tidied(planes)


Polynomial = fmpz_mpoly | Dense


def boxed(poly: Polynomial) -> Dense:
    """Return a nonzero polynomial as a box, which it may be already."""
    return poly if isinstance(poly, Dense) else Dense.from_terms(terms_of(poly))


def boxed_if_filled(poly: Polynomial, free: int, waste: int, most: int) -> Dense | None:
    """Return a box that a polynomial touches on each side, with few cells for each term."""
    if isinstance(poly, Dense):
        return poly if len(poly) <= most else None
    cells = prod(int(d) + 1 for d in poly.degrees())
    fits = cells <= min(most, free + waste * len(poly)) and poly.term_content().is_constant()
    return boxed(poly) if fits else None


def boxed_if_large(poly: Polynomial) -> Dense | None:
    """Return a polynomial as a box, unless it is small or would leave its box mostly empty."""
    if isinstance(poly, Dense):
        return poly
    if len(poly) < LARGE or len(shape := poly.degrees()) > MAX_AXES:
        return None
    return boxed(poly) if prod(int(d) + 1 for d in shape) < 40 * len(poly) else None
