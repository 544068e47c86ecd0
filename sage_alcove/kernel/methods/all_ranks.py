r"""
The rule for all ranks, in one rank. Its cost depends on the partitions, and not on the rank.

``kernel/ranks`` has the rule. Here its coefficients get the integer `n`, and partitions that are
too long drop out. Spin weights have no partition. Nor have the weights of type D with `n` parts,
where a partition stands for the sum of two.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import accumulate as running_sums

from ...arithmetic.caches import cached
from ...arithmetic.domains import Pole, Substitution, Undefined, variable
from ...arithmetic.rational import Rational
from ...arithmetic.vectors import Vector, accumulate
from ..datum import Datum
from ..geometry import Geometry, Weight
from ..method import SMALL, ExpansionTask, Method, ProductTask
from ..partitions import Shape, differences, padded, parts_of, shape_of
from ..ranks import columns, macdonald, plain
from ..ranks.family import Family, family_of, letter_of
from ..step_table import StepTable

_Generic = Callable[[Family, int, Shape], dict[Shape, Rational]]
_PRODUCT, _EXPANSION = 12, 1.5  # the cost of one unit of the size


def _rows(geometry: Geometry) -> int:
    return geometry.rank + (letter_of(geometry) == "A")


def _shape(geometry: Geometry, weight: Weight) -> Shape | None:
    """In type A, of all the shapes of a weight this is one with the fewest cells."""
    letter, last = letter_of(geometry), weight[-1]
    if letter == "A":
        parts = parts_of(weight)
        return shape_of(x - parts[len(parts) // 2] for x in parts)
    if (letter == "B" and last % 2) or (letter == "D" and last != weight[-2]):
        return None
    last = {"B": last // 2, "D": 0}.get(letter or "", last)
    return shape_of(running_sums([last, *weight[-2::-1]]))


def _weights(geometry: Geometry, shape: Shape) -> set[Weight]:
    letter, parts = letter_of(geometry), padded(shape, _rows(geometry))
    gaps, last = differences(parts), parts[-1]
    if letter == "D":
        return {(*gaps[:-1], parts[-2] - x, parts[-2] + x) for x in (last, -last)}
    return {gaps if letter == "A" else (*gaps, last * (1 + (letter == "B")))}


@cached(1 << 6)
def _in_rank(datum: Datum) -> Substitution:
    ring, n = datum.ring, _rows(datum.geometry)
    images = [variable(ring, axis) for axis in range(len(ring.names))]
    power = ring.monomial(2 * n * datum.x_nodes[1].k)
    return Substitution(family_of(datum).ring, ring, [*images, ring.integer(n), power])


@cached(1 << 12)
def _rule(table: StepTable, generic: _Generic, r: int, shape: Shape) -> Vector:
    terms, rows = generic(family_of(table.datum), r, shape).items(), _rows(table.geometry)
    lift = _in_rank(table.datum).lift
    try:
        return {nu: table.domain.lift(lift(c)) for nu, c in terms if len(nu) <= rows}
    except Pole:
        raise Undefined("a Pieri coefficient has a pole") from None


def _run(table: StepTable, f: Vector, generic: _Generic, g: Vector) -> Vector:
    own, rule = (partial(_rule, table, x) for x in (macdonald.pieri, generic))
    total: Vector = {}
    for shape, c in columns.multiplied(own, f, rule, g, not table.domain.injective).items():
        for nu in _weights(table.geometry, shape):
            accumulate(total, nu, c)
    return total


def _by_shapes(table: StepTable, f: Vector) -> Vector | None:
    geometry = table.geometry
    if geometry.rank < 2 or not letter_of(geometry):
        return None
    shapes = {shape: c for mu, c in f.items() if (shape := _shape(geometry, mu)) is not None}
    return shapes if len(shapes) == len(f) else None


def _size(table: StepTable, f: Vector, g: Vector) -> int:
    """The rules are found with generic parameters, whatever the domain is."""
    count, rows = len(table.datum.ring.names), _rows(table.geometry)
    return sum(columns.size(mu, lam, count + 1, rows) for mu in f for lam in g)


def _method(table: StepTable, f: Vector, generic: _Generic, g: Vector) -> Method:
    size, unit = _size(table, f, g), _PRODUCT if any(g) else _EXPANSION
    return Method("all ranks", SMALL + unit * size, size, partial(_run, table, f, generic, g))


def expansion(task: ExpansionTask) -> Method | None:
    """Propose the product with 1 in the basis of orbit sums."""
    table, one = task.table, task.table.domain.one
    if task.budget <= SMALL or not (f := _by_shapes(table, {task.lam: one})):
        return None
    return _method(table, f, plain.orbit_sums, {(): one})


def product(task: ProductTask) -> Method | None:
    """Propose building the smaller factor from its columns."""
    table = task.table
    if task.budget <= SMALL:
        return None
    f, g = _by_shapes(table, task.f), _by_shapes(table, task.g)
    if not f or not g:
        return None
    f, g = min((f, g), (g, f), key=lambda pair: _size(table, *pair))
    return _method(table, f, macdonald.pieri, g)
