r"""
Type A by horizontal strips ([Mac1995]_, VI.6 and VI.7).

Let `\lambda/\mu` be a horizontal strip with `d_i` cells in row `i`, and

.. MATH::

    F(b, d, h) = \prod_{k = b}^{b + d - 1} \frac{1 - q^k t^{h + 1}}{1 - q^{k + 1} t^h}.

**A row.** `P_\lambda` has in `F(0, r, 0) P_{(r)} P_\mu` the coefficient `\prod_{i \le j}
F(\lambda_i - \lambda_j, d_j, j - i) / \prod_{i < j} F(\mu_i - \lambda_j, d_j, j - i - 1)`.

**One variable fewer.** `P_\mu x_n^r` has in `P_\lambda` the coefficient `\prod_{i \le j}
F(\mu_i - \mu_j, d_i, j - i) / F(\mu_i - \lambda_{j + 1}, d_i, j - i)`. Repeating this gives orbit
sums, and all `P` share the smaller ones on the way.

The symmetry of the diagram turns a dual row into a row.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import accumulate
from math import comb, prod
from operator import ge, sub

from ...arithmetic.caches import cached
from ...arithmetic.domains import Undefined
from ...arithmetic.exponents import pack
from ...arithmetic.limits.memory import watch
from ...arithmetic.progress import progress
from ...arithmetic.rational import Rational, rational, summed
from ...arithmetic.ring import Ring
from ...arithmetic.vectors import Entries, Value, Vector, plus
from ..geometry import Weight
from ..linear import bilinear
from ..method import OPERATION, SMALL, ExpansionTask, Method, ProductTask
from ..orbits import weights_below
from ..partitions import differences, parts_of, shape_of, spread
from ..ranks.family import letter_of
from ..size import dominant_count, growth
from ..step_table import StepTable

_KEPT = 1 << 16  # the most coefficients that wait for the next polynomial
_LIFTING = 1  # the operations for each binomial of a coefficient, in a row's product
_STRIP = 3  # the operations for a strip and each of its rows, with small values
_SWEEPING = 60  # the growth at which the sums in compiled boxes take as long as those
_GENERAL = 8  # how much slower other rational functions are


@cached(1 << 12)
def _run(ring: Ring, b: int, d: int, h: int, y: int = 0) -> Rational:
    """Return `F(b, d, h)`, with each `q^k` times the packed monomial ``y``."""
    if d != 1:
        watch()
        half = d // 2
        return _run(ring, b, half, h, y) * _run(ring, b + half, d - half, h, y) if d else ring.one
    rest = [0] * (len(ring.names) - 2)
    top, bottom = pack([2 * b, 2 * h + 2, *rest]), pack([2 * b + 2, 2 * h, *rest])
    return ring.binomial(top + y) / ring.binomial(bottom + y)


@cached(1 << 12)
def _quotient(ring: Ring, b: int, c: int, d: int, h: int, k: int, y: int = 0) -> Rational:
    return _run(ring, b, d, h, y) / _run(ring, c, d, k, y)


def one_more_cell(ring: Ring, mu: Entries, j: int) -> Rational:
    r"""Return the coefficient in `P_{(1)} P_\mu` of the shape with one more cell in row ``j``."""
    gaps = ((part - mu[j] - 1, j - i) for i, part in enumerate(mu[:j]))
    return prod((_quotient(ring, b, b, 1, h, h - 1) for b, h in gaps), start=ring.one)


def row_times(
    table: StepTable, row: Weight, weight: Weight, only: Weight | None = None, ys: Entries = ()
) -> Vector:
    """Multiply by a row or its dual. Each `q` to a coordinate of the weight gains one of ``ys``."""
    if any(row[1:]):
        mirrored = row_times(table, row[::-1], weight[::-1], only and only[::-1], ys[::-1])
        return {nu[::-1]: c for nu, c in mirrored.items()}
    ring, mu, result = table.datum.ring, parts_of(weight), {}
    for added in progress(spread(row[0], (row[0], *weight)), "strips"):
        if only not in (None, nu := differences(lam := plus(mu, added))):
            continue
        value = ~_run(ring, 0, row[0], 0)
        for j, d in enumerate(added):
            if d:
                value *= _run(ring, 0, d, 0)
                for i in range(j):
                    b, c, y = lam[i] - lam[j], mu[i] - lam[j], sum(ys[i:j])
                    value *= _quotient(ring, b, c, d, j - i, j - i - 1, y)
        result[nu] = table.domain.lift(value)
    return result


@cached(1 << 13)
def _lifted(table: StepTable, b: int, c: int, d: int, h: int) -> Value:
    try:
        return table.domain.lift(_quotient(table.datum.ring, b, c, d, h, h))
    except ZeroDivisionError:  # the pole may cancel
        raise Undefined("a strip has a pole") from None


def strip_value(table: StepTable, lam: Entries, mu: Entries) -> Value:
    r"""Return the coefficient of `\lambda/\mu` in the branching; both have the same length."""
    value = table.domain.one
    for j, (part, following) in enumerate(zip(mu, (*lam[1:], 0))):
        if part != following:
            for i in range(j + 1):
                if d := lam[i] - mu[i]:
                    value *= _lifted(table, mu[i] - part, mu[i] - following, d, j - i)
    return value


def psi(table: StepTable, weight: Weight, beta: Entries) -> Rational:
    """Return the branching coefficient without the last node, so far below the top on the roots."""
    lam = parts_of(weight)
    mu = (*map(sub, lam, differences((*beta[::-1], 0))[::-1]), 0)
    is_strip = all(a >= b >= c for a, b, c in zip(lam, mu, lam[1:]))
    return rational(strip_value(table, lam, mu) if is_strip else table.domain.zero)


@cached(1 << 14)
def _strips_of(table: StepTable, lam: Entries, cells: int) -> list[tuple[Entries, Value]]:
    r"""Return each `\mu` with so many cells fewer and no zeros, and its coefficient."""
    shapes = (tuple(map(sub, lam, removed)) for removed in spread(cells, differences((*lam, 0))))
    return [(mu if mu[-1] else mu[:-1], strip_value(table, lam, mu)) for mu in shapes]


@cached(1 << 2)
def _known(table: StepTable) -> dict[tuple[Entries, Entries], Value]:
    return {}


def in_monomials(table: StepTable, lam: Entries, contents: list[Entries]) -> list[Value]:
    r"""Return the coefficients in `P_\lambda` of some partitions below it; none has zeros."""
    known, wanted = _known(table), [(lam, content) for content in contents]
    if len(known) > _KEPT:
        known.clear()
    known[(), ()] = table.domain.one
    layers, missing = [], {key for key in wanted if key not in known}
    while missing:
        layer = {}
        for shape, content in progress(missing, "shapes"):
            rest, sums = content[1:], [*accumulate(content[1:])]
            layer[shape, content] = [
                ((mu, rest), value)
                for mu, value in _strips_of(table, shape, content[0])
                if (mu, rest) in known or all(map(ge, accumulate(mu), sums))
            ]
        layers.append(layer)
        missing = {key for terms in layer.values() for key, _ in terms if key not in known}
    for layer in progress(layers[::-1], "variables"):
        known |= summed({new: [known[old] * c for old, c in terms] for new, terms in layer.items()})
    return [known[key] for key in wanted]


def smaller_shape(lam: Weight) -> Entries:
    """Return the partition of a weight or of its dual, whichever has fewer cells."""
    return shape_of(min(parts_of(lam), parts_of(lam[::-1]), key=sum))


def p_by_strips(table: StepTable, lam: Weight) -> Vector:
    r"""Return `P_\lambda` in orbit sums."""
    if (size := sum(parts_of(lam))) > sum(smaller_shape(lam)):
        return {nu[::-1]: c for nu, c in p_by_strips(table, lam[::-1]).items()}
    weights = weights_below(table.geometry, (lam,))
    contents = [_partition(nu, size) for nu in weights]
    return dict(zip(weights, in_monomials(table, contents[0], contents)))


@cached(1 << 12)
def _partition(weight: Weight, size: int) -> Entries:
    parts = parts_of(weight)
    columns = (size - sum(parts)) // len(parts)
    return shape_of(x + columns for x in parts)


def _applies(table: StepTable, budget: float) -> bool:
    return budget > SMALL and table.datum.is_reduced and letter_of(table.geometry) == "A"


def expansion(task: ExpansionTask) -> Method | None:
    """Propose the branching, where the `P` are not known more simply."""
    table, geometry, special = task.table, task.table.geometry, task.table.special
    if not _applies(table, task.budget) or special.characters or special.jack:
        return None
    lam, rows = task.lam, len(smaller_shape(task.lam))
    strips = prod(c + 1 for c in lam) / (sum(lam) + 1)
    links = dominant_count(geometry, lam) * min(geometry.rank, rows + 1) * strips
    cost = links * _STRIP * OPERATION * rows
    if table.domain.injective:
        cost *= 1 + growth(geometry, lam) * (strips > 1) / _SWEEPING
    if table.domain.ring is not None and not table.has_compiled_sums():
        cost *= _GENERAL
    cost += sum(lam) ** 2 * OPERATION
    return Method("strips", cost, int(cost), partial(p_by_strips, table, lam))


def is_row(weight: Weight) -> bool:
    """Return whether a weight of type A is a multiple of one at an end of the diagram."""
    return not any(weight[1:]) or not any(weight[:-1])


def _row_cost(row: Weight, weight: Weight) -> int:
    cells, rooms = sum(row), [c for c in weight if c]
    strips = min(comb(cells + len(rooms), len(rooms)), prod(c + 1 for c in rooms))
    return strips * (cells + 1) * (len(rooms) + 1) * _LIFTING * OPERATION


def _rows(task: ProductTask) -> Iterator[tuple[int, Vector, Vector]]:
    for f, g in ((task.f, task.g), (task.g, task.f)):
        if all(map(is_row, f)):
            yield sum(_row_cost(row, weight) for row in f for weight in g), f, g


def product(task: ProductTask) -> Method | None:
    """Propose the rule for a row, if one factor holds nothing else."""
    if not _applies(task.table, task.budget) or not (options := list(_rows(task))):
        return None
    cost, f, g = min(options, key=lambda option: option[0])
    run = partial(bilinear, task.table, f, g, partial(row_times, only=task.only))
    # The degrees count too, since someone may ask for the fractions.
    return Method("row", cost, cost + sum(task.top()) ** 2, run)
