"""A triangular matrix of polynomials in `t`, and its eigenvectors at many values of `t` at once."""

from __future__ import annotations

import numpy as np
from numpy import ndarray

from .compiled import loops
from .limits.cores import cores
from .limits.memory import reserve, watch
from .residues import Residues

PRIMES_BELOW = 1 << 28
_PIECE = 1 << 30  # multiplications on each core, between two looks at Ctrl-C


def triangle(size: int) -> tuple[ndarray, ndarray]:
    """Return the rows and the columns of the entries on and above a diagonal, column by column."""
    columns, rows = np.tril_indices(size)
    return rows, columns


def plain_take_off(
    field: Residues, entries: ndarray, below: ndarray, points: ndarray, vectors: ndarray, rows: int
) -> ndarray | None:
    """Do what :func:`take_off` does, with NumPy."""
    size, vectors = len(below), vectors.copy()
    reserve(24 * size * size * len(points))
    matrix = np.zeros((len(points), size, size), dtype=np.int64)
    matrix[:, *triangle(size)] = field.matmul(entries, field.powers(points, entries.shape[1])).T
    diagonal, found = (
        matrix.diagonal(0, 1, 2),
        np.tile(np.eye(size, dtype=np.int64)[:rows], (len(points), 1, 1)),
    )
    gaps = field.subtract(diagonal[:, :rows, None], diagonal[:, None])
    if (below[:rows] & (gaps == 0)).any():
        return None
    inverses = field.invert(gaps) * below[:rows]
    for j in range(1, size):
        watch()
        sums = field.matmul(found[:, :j, :j], matrix[:, :j, j, None])[:, :, 0]
        found[:, :j, j] = field.multiply(sums, inverses[:, :j, j])
    for i in range(rows):
        vectors[i + 1 :] = field.subtract(
            vectors[i + 1 :], field.multiply(vectors[i], found[:, i, i + 1 :].T)
        )
    return vectors


def take_off(
    field: Residues, entries: ndarray, below: ndarray, points: ndarray, vectors: ndarray, rows: int
) -> ndarray | None:
    """
    Take the first ``rows`` monic eigenvectors off some vectors, and leave their coordinates there.

    ``entries`` has the coefficients of each entry in the :func:`triangle`, and ``vectors`` has a
    column for each point. Row `i` of ``below`` marks where eigenvector `i` has further entries. The
    answer is ``None`` if two eigenvalues that must differ coincide at a point.
    """
    work, found = len(entries) * (rows + entries.shape[1]), []
    step = 16 * cores() * (1 + _PIECE // (16 * work)) if loops else 1 + (1 << 21) // len(entries)
    padded = np.concatenate([entries, entries[:1].repeat(3, 0)], dtype=np.uint32, casting="unsafe")
    for start in range(0, len(points), step):
        own, part = points[start : start + step], vectors[:, start : start + step]
        reserve(64 * cores() * len(entries))
        if loops is None:
            done = plain_take_off(field, entries, below, own, part, rows)
        else:
            part, marks = part.astype(np.uint32, order="C"), below.view(np.uint8)
            arguments = padded, marks, own.astype(np.uint32), part, rows, field.p, cores()
            done = part if loops.take_off_eigenvectors(*arguments) else None
        if done is None:
            return None
        found.append(done)
    return np.concatenate(found, axis=1, dtype=np.int64)
