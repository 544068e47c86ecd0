r"""
Corollaries 3.5 and 4.1: monomials times nonsymmetric polynomials, in the basis `E`.

`X^z = X^{z s_i} (T_i^\vee)^{\pm 1}` for every alcove `z`. So a sum `\sum_z X^z g_z` can be pushed,
longest alcoves first, to the alcoves of length zero; vectors that meet on the way are added, as
in Horner's rule.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable

from ...arithmetic.caches import without_collection
from ...arithmetic.limits.memory import watched
from ...arithmetic.progress import progress
from ...arithmetic.rational import summed
from ...arithmetic.vectors import Value, Vector, dot
from ..datum import Datum, Spectrum
from ..geometry import Geometry, Weight, reflected
from ..step_table import StepTable
from .transfer import monic


def _spread(
    table: StepTable,
    vector: Vector,
    i: int,
    inverse: bool,
    keep: Container[Spectrum] | None,
    image: dict[Spectrum, list[Value]],
) -> None:
    """Append the terms of an image to their lists; with ``keep``, only at those spectra."""
    datum = table.datum
    node, wall, links = datum.nodes[i], datum.walls[i], datum.links
    weights: dict[int, tuple[Value, Value | None]] = {}
    for state, value in watched(vector.items()):
        if (pair := weights.get(y := state[i])) is None:
            stay = table.fold(node, -y) if inverse else -table.fold(node, y)
            pair = weights[y] = stay, None if y > 0 or y == wall else table.descent(node, y)
        if keep is None or state in keep:
            image.setdefault(state, []).append(value * pair[0])
        if y != wall:
            state = reflected(state, i, links)
            if keep is None or state in keep:
                image.setdefault(state, []).append(value if pair[1] is None else value * pair[1])


def hecke_on_spectra(table: StepTable, vector: Vector, i: int, inverse: bool = False) -> Vector:
    r"""Apply `S_i`, or `t_i S_i^{-1}`, to an expansion in the `\tilde E_\nu` keyed by spectra."""
    image: dict[Spectrum, list[Value]] = {}
    _spread(table, vector, i, inverse, None, image)
    return table.pruned(summed(image))


_Alcove = tuple[Weight, Weight]
# An alcove, the next one down, the node between them, and whether the operator is an inverse.
_Edge = tuple[_Alcove, _Alcove, int, bool]


def _tree(geometry: Geometry, etas: Iterable[Weight]) -> tuple[dict[Weight, _Alcove], list[_Edge]]:
    """
    Return the alcove of each translation, and edges that lead them all to length zero.

    An alcove z is known by the levels of z^-1 p, for p the point with all levels 1 / order, and by
    those of the direction of z^-1 p, whose signs are the periodic orientation.
    """
    order = 1 + sum(geometry.phi.coroot)
    upright = (1 - order, *(1,) * geometry.rank)
    leaves = {}
    layers: dict[int, dict[_Alcove, None]] = {0: {}}
    for eta in etas:
        point = (1 + order * dot(eta, geometry.phi.coroot), *(1 - order * c for c in eta))
        leaves[eta] = point, upright
        layers.setdefault(geometry.height(geometry.sort(eta)[0]), {})[point, upright] = None
    nodes, edges, links = (*geometry.finite_nodes, 0), [], geometry.links
    for length in range(max(layers), 0, -1):
        layer, lower = layers.pop(length), layers.setdefault(length - 1, {})
        ways = {
            alcove: [
                ((reflected(alcove[0], i, links), reflected(alcove[1], i, links)), i)
                for i in nodes
                if alcove[0][i] < 0
            ]
            for alcove in watched(layer)
        }
        votes = Counter(below for options in ways.values() for below, _ in options)
        # Vectors that meet are added, so each goes where others are, or where most could follow.
        for alcove, options in sorted(ways.items(), key=lambda way: len(way[1])):
            below, i = max(options, key=lambda way: (way[0] in lower, votes[way[0]]))
            lower[below] = None
            votes.subtract(other for other, _ in options)
            edges.append((alcove, below, i, alcove[1][i] > 0))
    return leaves, edges


def signed_steps(geometry: Geometry, eta: Weight) -> list[tuple[int, bool]]:
    r"""Return the nodes in `X^\eta` as they act, each with whether its operator is an inverse."""
    return [edge[2:] for edge in _tree(geometry, [eta])[1]]


def _useful(datum: Datum, edges: list[_Edge], end: Spectrum) -> dict[_Alcove, set[Spectrum]]:
    """Return, for each alcove, the spectra from which ``end`` can be reached."""
    useful = {edges[-1][1]: {end}} if edges else {}
    for alcove, below, i, _ in reversed(edges):
        mirrored = {reflected(s, i, datum.links) for s in useful[below] if s[i] != datum.walls[i]}
        useful[alcove] = useful[below] | mirrored
    return useful


@without_collection()
def monomials_times(table: StepTable, f: Vector, g: Vector, only: Weight | None = None) -> Vector:
    r"""
    Return `(\sum f_\eta X^\eta)(\sum g_\lambda E_\lambda)` in the basis `E`, or its entry at
    ``only``.

    The `\eta` are congruent modulo the root lattice, and so are the `\lambda`.
    """
    datum, geometry = table.datum, table.geometry
    f_base, g_base = datum.scale(next(iter(f))), datum.scale(next(iter(g)))
    sheet = geometry.sheet(next(iter(f)))
    start = {
        datum.spectrum(lam): value * table.monomial(g_base - datum.scale(lam))
        for lam, value in g.items()
    }
    leaves, edges = _tree(geometry, f)
    useful = {}
    if only is not None:
        end = datum.spectrum(only)
        useful = _useful(datum, edges, tuple(end[i] for i in geometry.rotation(sheet)))
    vectors = {}
    for eta, value in watched(f.items()):
        value = value * table.monomial(f_base - datum.scale(eta))
        vectors[leaves[eta]] = {state: [value * c] for state, c in start.items()}
    for alcove, below, i, inverse in progress(edges, "steps"):
        vector = table.pruned(summed(vectors.pop(alcove)))
        _spread(table, vector, i, inverse, useful.get(below), vectors.setdefault(below, {}))
    (terms,) = vectors.values()
    rotated = {datum.rotate(state, sheet): value for state, value in summed(terms).items()}
    return monic(table, rotated, f_base + g_base)
