r"""
Corollaries 3.5 and 4.1: monomials times nonsymmetric polynomials, in the basis `E`.

`X^z = X^{z s_i} (T_i^\vee)^{\pm 1}` for every alcove `z`. So a sum `\sum_z X^z g_z` can be pushed,
longest alcoves first, to the alcoves of length zero; vectors that meet on the way are added, as
in Horner's rule.
"""

from __future__ import annotations

from collections.abc import Container, Iterable

from .datum import Datum, Spectrum
from .geometry import Geometry, Weight, dot, reflected
from .progress import progress
from .transfer import monic
from .weights import Vector, Weights, accumulate


def hecke_on_spectra(
    weights: Weights,
    vector: Vector,
    i: int,
    inverse: bool = False,
    keep: Container[Spectrum] | None = None,
) -> Vector:
    r"""
    Apply `S_i`, or `t_i S_i^{-1}`, to an expansion in the `\tilde E_\nu` keyed by spectra.

    With ``keep``, only those entries are computed.

    EXAMPLES::

        sage: from sage_alcove.kernel.translation import hecke_on_spectra
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: list(hecke_on_spectra(weights, {weights.datum.spectrum((0,)): weights.domain.one},
        ....:     1).values())
        [(1) * t^1]
    """
    datum = weights.datum
    node, wall = datum.nodes[i], datum.walls[i]
    image: Vector = {}
    for state, value in vector.items():
        y = state[i]
        if keep is None or state in keep:
            stay = weights.fold(node, -y) if inverse else -weights.fold(node, y)
            accumulate(image, state, value * stay)
        state = reflected(state, i, datum.links)
        if y != wall and (keep is None or state in keep):
            accumulate(image, state, value if y > 0 else value * weights.descent(node, y))
    return weights.pruned(image)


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
    nodes, edges = (*geometry.finite_nodes, 0), []
    for length in range(max(layers), 0, -1):
        for point, direction in layers.pop(length):
            i = next(i for i in nodes if point[i] < 0)
            below = reflected(point, i, geometry.links), reflected(direction, i, geometry.links)
            layers.setdefault(length - 1, {})[below] = None
            edges.append(((point, direction), below, i, direction[i] > 0))
    return leaves, edges


def _useful(datum: Datum, edges: list[_Edge], end: Spectrum) -> dict[_Alcove, set[Spectrum]]:
    """Return, for each alcove, the spectra from which ``end`` can be reached."""
    useful = {edges[-1][1]: {end}} if edges else {}
    for alcove, below, i, _ in reversed(edges):
        mirrored = {reflected(s, i, datum.links) for s in useful[below] if s[i] != datum.walls[i]}
        useful[alcove] = useful[below] | mirrored
    return useful


def monomials_times(weights: Weights, f: Vector, g: Vector, only: Weight | None = None) -> Vector:
    r"""
    Return `(\sum f_\eta X^\eta)(\sum g_\lambda E_\lambda)` in the basis `E`, or its entry at
    ``only``.

    The `\eta` are congruent modulo the root lattice, and so are the `\lambda`.

    EXAMPLES::

        sage: from sage_alcove.kernel.translation import monomials_times
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: monomials_times(weights, {(-1,): weights.domain.one}, {(0,): weights.domain.one})
        {(-1,): (1), (1,): (-1) * (-q*t + 1)^-1 * (-t + 1)^1}
    """
    datum, geometry = weights.datum, weights.geometry
    f_base, g_base = datum.scale(next(iter(f))), datum.scale(next(iter(g)))
    sheet = geometry.sheet(next(iter(f)))
    start = {
        datum.spectrum(lam): value * weights.monomial(g_base - datum.scale(lam))
        for lam, value in g.items()
    }
    leaves, edges = _tree(geometry, f)
    useful = {}
    if only is not None:
        end = datum.spectrum(only)
        useful = _useful(datum, edges, tuple(end[i] for i in geometry.rotation(sheet)))
    vectors = {}
    for eta, value in f.items():
        value = value * weights.monomial(f_base - datum.scale(eta))
        vectors[leaves[eta]] = {state: value * c for state, c in start.items()}
    for alcove, below, i, inverse in progress(edges, "steps"):
        target = vectors.setdefault(below, {})
        image = hecke_on_spectra(weights, vectors.pop(alcove), i, inverse, useful.get(below))
        for state, value in image.items():
            accumulate(target, state, value)
    (vector,) = vectors.values()
    rotated = {datum.rotate(state, sheet): value for state, value in vector.items()}
    return monic(weights, rotated, f_base + g_base)
