r"""
Partitions, as tuples of integers.

A *shape* lists the parts of a dominant weight of a classical type that are not 0, and so belongs to
no rank. For `GL_n` some of its parts may be negative. A *run* is a block of equal parts.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, groupby, pairwise, product
from typing import NamedTuple

from ..arithmetic.caches import cached
from ..arithmetic.limits.memory import watch
from ..arithmetic.vectors import Entries

Shape = Entries


def parts_of(weight: Entries) -> Entries:
    """Return the parts of a weight of type A, of which the last is 0."""
    return (*reversed([*accumulate(reversed(weight))]), 0)


def differences(parts: Entries) -> Entries:
    """Undo :func:`parts_of`."""
    return tuple(a - b for a, b in pairwise(parts))


def shape_of(parts: Iterable[int]) -> Shape:
    """Return the parts that are not 0, in decreasing order."""
    return tuple(sorted(filter(None, parts), reverse=True))


def sides(shape: Shape) -> tuple[Shape, Shape]:
    """Return the partition of the positive parts, and that of the negative ones."""
    return shape_of(x for x in shape if x > 0), shape_of(-x for x in shape if x < 0)


def padded(shape: Shape, length: int) -> Entries:
    """Return a shape with zeros after its positive parts."""
    return tuple(sorted([*shape, *[0] * (length - len(shape))], reverse=True))


def cell_count(shape: Shape) -> int:
    """Return the number of cells on both sides."""
    return sum(map(abs, shape))


def order(shape: Shape) -> tuple[int, Shape, Shape]:
    """Return a sorting key that refines the dominance order."""
    return cell_count(shape), *sides(shape)


def cells(lam: Shape) -> list[tuple[int, int]]:
    """Return the row and the column of each cell of a partition, counted from 0."""
    return [(i, j) for i, part in enumerate(lam) for j in range(part)]


def conjugate(lam: Shape) -> Shape:
    """Return the lengths of the columns of a partition."""
    return tuple(sum(part > j for part in lam) for j in range(max(lam, default=0)))


def covers(lam: Entries) -> Iterator[Entries]:
    """Yield the partitions with one more cell, and with as many rows, empty ones included."""
    for i, part in enumerate(lam):
        if not i or lam[i - 1] > part:
            yield (*lam[:i], part + 1, *lam[i + 1 :])


def dominated(lam: Shape) -> Iterator[Shape]:
    """Yield the partitions of the same size at or below one in the dominance order, it first."""
    sums = [*accumulate(lam)]

    def ends(row: int, used: int, largest: int) -> Iterator[Shape]:
        if used == sum(lam):
            yield ()
            return
        for part in range(min(largest, sums[min(row, len(lam) - 1)] - used), 0, -1):
            yield from ((part, *rest) for rest in ends(row + 1, used + part, part))

    return ends(0, 0, sum(lam))


@cached(1 << 10)
def count_up_to(size: int, rows: int) -> int:
    """Return the number of partitions with at most so many cells and rows, up to 400 cells."""
    size = min(size, 400)  # the count serves estimates, which must stay quick
    counts = [1] + [0] * size
    for column in range(1, min(rows, size) + 1):
        for k in range(column, size + 1):
            counts[k] += counts[k - column]
    return sum(counts)


def spread(count: int, rooms: Sequence[int]) -> list[Entries]:
    """Return the ways to put some cells into places that have room for so many."""
    found: list[tuple[Entries, int]] = [((), count)]
    later = sum(rooms)
    for room in rooms:
        later -= room
        watch()
        found = [
            ((*rows, d), rest - d)
            for rows, rest in found
            for d in range(max(rest - later, 0), min(rest, room) + 1)
        ]
    return [rows for rows, _ in found]


class Run(NamedTuple):
    """
    So many rows with one ``part``, of which the first ``up`` gain a cell and the last ``down``
    lose one. The zeros have no ``length``, since that depends on the rank.
    """

    part: int
    length: int | None
    up: int = 0
    down: int = 0


def runs(shape: Shape) -> list[Run]:
    """Return the runs of a shape from the top, with that of the zeros among them."""
    found = [Run(part, len([*rows])) for part, rows in groupby(shape)]
    return sorted([*found, Run(0, None)], reverse=True)


def moves(old: Sequence[Run], count: int, sign: int = 0) -> Iterator[list[Run]]:
    """
    Yield the ways to move ``count`` further rows by one cell, at the ends of the runs.

    The ``sign`` is that of all these moves. With 0 each row has the choice, but no zero goes down.
    """
    rooms = [count if x.length is None else x.length - x.up - x.down for x in old]
    for counts in spread(count, rooms):
        ups = (
            [0] if sign < 0 else [k] if sign or not x.part else range(k + 1)
            for x, k in zip(old, counts)
        )
        for chosen in product(*ups):
            yield [
                Run(x.part, x.length, x.up + up, x.down + k - up)
                for x, k, up in zip(old, counts, chosen)
            ]


def moved(changed: Iterable[Run]) -> Shape:
    """Return the shape that some moves lead to."""
    parts: list[int] = []
    for part, length, up, down in changed:
        parts += [part + 1] * up + [part] * ((length or 0) - up - down) + [part - 1] * down
    return shape_of(parts)


def last_column(shape: Shape) -> tuple[int, Shape]:
    """Return the length of the shortest column, with the sign of its side, and what is left."""
    ends = filter(None, (max(shape[0], 0), min(shape[-1], 0)))
    length, part = min((shape.count(x), x) for x in ends)
    sign = 1 if part > 0 else -1
    return sign * length, shape_of(x - sign * (x == part) for x in shape)
