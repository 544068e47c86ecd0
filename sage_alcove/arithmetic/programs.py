"""Sums of products of residues at many points, recorded once and then run in compiled code."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy import ndarray

from .compiled import loops
from .limits.memory import reserve
from .residues import Residues

_CELLS = 1 << 21  # the values that NumPy holds at a time


class Program:
    """
    A computation on *rows*, each of which holds one residue for each point.

    Row 0 is the constant 1, and the next ``count`` rows are the inputs. Each further row is a sum
    of products of two earlier ones.
    """

    def __init__(self, count: int) -> None:
        self.size = 1 + count
        self._stages: list[tuple[ndarray, ndarray, ndarray]] = []

    def products(self, left: ndarray, right: ndarray, starts: ndarray | None = None) -> ndarray:
        """Return new rows for the products, or for the sums of their runs from ``starts`` on."""
        starts = np.arange(len(left)) if starts is None else starts
        self._stages.append((left, right, starts))
        self.size += len(starts)
        return np.arange(self.size - len(starts), self.size)

    def _powers(self, row: int, highest: int) -> ndarray:
        found = np.array([0, row])
        while len(found) <= highest:
            lower = found[1 : highest + 2 - len(found)]
            found = np.concatenate([found, self.products(lower, np.full_like(lower, found[-1]))])
        return found

    def monomials(self, exponents: ndarray, variables: ndarray) -> ndarray:
        """Return rows for monomials in the rows ``variables``. They share their beginnings."""
        rows = np.zeros(len(exponents), dtype=np.int64)
        for variable, column in zip(variables.tolist(), exponents.T):
            if len(used := np.flatnonzero(column)):
                powers = self._powers(variable, int(column.max()))
                codes, places = np.unique(
                    rows[used] * len(powers) + column[used], return_inverse=True
                )
                left, entries = np.divmod(codes, len(powers))
                rows[used] = self.products(left, powers[entries])[places]
        return rows

    @cached_property
    def _steps(self) -> ndarray:
        end, parts = self.size, [np.zeros((0, 3), dtype=np.int64)]
        for left, right, starts in reversed(self._stages):
            rows = np.arange(end - len(starts), end)
            parts.append(
                np.stack([np.repeat(rows, np.diff(starts, append=len(left))), left, right], 1)
            )
            end -= len(starts)
        return np.concatenate(parts[::-1])

    def plain(self, field: Residues, inputs: ndarray, outputs: ndarray) -> ndarray:
        """Run the program with NumPy, given the first rows."""
        rows, end = np.empty((self.size, inputs.shape[1]), dtype=np.int64), len(inputs)
        rows[:end] = inputs
        for left, right, starts in self._stages:
            terms = field.multiply(rows[left], rows[right])
            rows[end : (end := end + len(starts))] = (
                terms if len(starts) == len(left) else field.sums(terms, starts)
            )
        return rows[outputs]

    def __call__(self, field: Residues, points: ndarray, outputs: ndarray) -> ndarray:
        """Return the rows ``outputs``; ``points`` has a row for each input."""
        inputs = np.concatenate([np.ones_like(points[:1]), points])
        reserve(8 * len(outputs) * inputs.shape[1] + 400 * self.size)
        if loops is not None and field.p > 2:
            found: ndarray = loops.run_program(self._steps, self.size, inputs, outputs, field.p)
            return found
        width = 1 + _CELLS // self.size
        parts = (inputs[:, start : start + width] for start in range(0, inputs.shape[1], width))
        return np.concatenate([self.plain(field, part, outputs) for part in parts], axis=1)


class PowerProducts:
    """Evaluates the Laurent monomials in the rows of ``exponents``."""

    def __init__(self, exponents: ndarray) -> None:
        self._inverted = np.flatnonzero((exponents < 0).any(axis=0))
        signed = np.maximum(np.concatenate([exponents, -exponents[:, self._inverted]], axis=1), 0)
        self._program = Program(signed.shape[1])
        self._rows = self._program.monomials(signed, 1 + np.arange(signed.shape[1]))

    def __call__(self, field: Residues, points: ndarray) -> ndarray:
        """Return a row of values for each monomial; ``points`` has a row for each variable."""
        if len(self._inverted):
            points = np.concatenate([points, field.invert(points[self._inverted])])
        return self._program(field, points, self._rows)
