"""The polynomials `E` and `P` in monomials, and the way back from orbit sums to `P`."""

from __future__ import annotations

from .caches import cached
from .domains import Undefined
from .geometry import Nodes, Weight, plus, times
from .laurent import Arithmetic, Laurent, Wall
from .progress import progress
from .size import check_monomials
from .weights import Vector, Weights, accumulate


@cached(1 << 10)
def finite_wall(weights: Weights, i: int) -> Wall:
    """
    Return the data of the operator `S_i`, for a finite node `i`.

    EXAMPLES::

        sage: from sage_alcove.kernel.monomials import finite_wall
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: finite_wall(Weights(affine_type("A2").datum(True)), 2).root
        (-1, 2)
    """
    geometry, (k, u) = weights.geometry, weights.datum.x_nodes[i]
    ring = weights.datum.ring
    w = weights.domain.lift(ring.monomial(k + u) - ring.monomial(k - u))
    return Wall(geometry.simple_roots[i - 1], geometry.fundamental(i), weights.monomial(2 * k), w)


@cached(1 << 8)
def arithmetic_of(weights: Weights) -> Arithmetic:
    """
    Return the arithmetic in which the operators of ``weights`` run.

    EXAMPLES::

        sage: from sage_alcove.kernel.monomials import arithmetic_of
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: arithmetic_of(weights).constant(weights.domain.one)
        1
    """
    walls = [finite_wall(weights, i) for i in weights.geometry.finite_nodes]
    constants = [c for wall in walls for c in (wall.t, wall.w)]
    if weights.datum.is_reduced:
        constants.append(weights.monomial(weights.datum.shift))
    return Arithmetic(weights.domain, constants)


def _affine_step(weights: Weights, f: Laurent, y: int) -> Laurent:
    r"""
    Apply `S_0^\vee + c(y)` to an eigenfunction, through `(T_0^\vee)^{-1} = X^\varphi
    T_{s_\varphi}`.
    """
    datum, geometry = weights.datum, weights.geometry
    node, phi = datum.nodes[0], geometry.phi
    rest = f.scaled(-weights.fold(node, -y))
    if datum.dual_geometry is geometry and datum.is_reduced:
        try:
            weights.monomial(-datum.shift)
            eigenvalue = weights.monomial(y - datum.shift)
        except Undefined:
            pass
        else:
            # Here Y^phi = T_0 T_{s_phi}, so one operator does the work of the long word.
            wall = finite_wall(weights, phi.node)._replace(
                root=times(-1, phi.weight),
                coroot=times(-1, phi.coroot),
                shift=weights.monomial(datum.shift),
            )
            return rest.add(f.hecke(wall, -wall.w).scaled(eigenvalue, phi.weight))
    monomial = node.k + datum.tilt
    for i in geometry.reflection_word(phi):
        f = f.hecke(finite_wall(weights, i))
        monomial -= datum.nodes[i].k
    return f.scaled(weights.monomial(monomial), phi.weight).add(rest)


@cached(1 << 9)
def _nonsymmetric(weights: Weights, mu: Weight) -> Laurent:
    datum, geometry = weights.datum, weights.geometry
    check_monomials(weights, mu, geometry.length(mu))
    sheet, steps, _ = datum.path(mu)
    start = geometry.fundamental(sheet)
    f = Laurent.of(arithmetic_of(weights), {start: weights.domain.one})
    for i, spectrum in progress(steps, "steps"):
        if i:
            f = f.hecke(finite_wall(weights, i), weights.fold(datum.nodes[i], spectrum[i]))
        else:
            f = _affine_step(weights, f, spectrum[0])
        f = f.shrunk()
    return f.scaled(weights.monomial(datum.scale(start) - datum.scale(mu)))


@cached(1 << 9)
def e_in_monomials(weights: Weights, mu: Weight, basement: Nodes = ()) -> Vector:
    r"""
    Return `E_\mu` in monomials or, for a reduced word ``basement`` of `z`, the monic `T_z E_\mu`.

    EXAMPLES::

        sage: from sage_alcove.kernel.monomials import e_in_monomials
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: e_in_monomials(Weights(affine_type("A1").datum(True)), (-1,))
        {(-1,): (1), (1,): (-t + 1) * (-q*t + 1)^-1}
    """
    geometry, f = weights.geometry, _nonsymmetric(weights, mu)
    if basement:
        for i in reversed(basement):
            f = f.hecke(finite_wall(weights, i))
            if mu[i - 1] <= 0:
                f = f.scaled(weights.monomial(-2 * weights.datum.nodes[i].k))
            mu = geometry.reflect(mu, i)
        return f.coefficients()
    # The reflections that fix mu permute equal coefficients.
    fixed = _walls(weights, mu)
    result: Vector = {}
    for nu in sorted(f.terms, key=geometry.height, reverse=True):
        i = next((i for i in fixed if nu[i - 1] < 0), 0)
        result[nu] = (
            result[geometry.reflect(nu, i)] if i else f.arithmetic.join(f.scale, f.terms[nu])
        )
    return result


def _walls(weights: Weights, weight: Weight) -> Nodes:
    return tuple(i for i in weights.geometry.finite_nodes if not weight[i - 1])


@cached(1 << 9)
def p_in_orbit_sums(weights: Weights, lam: Weight) -> Vector:
    r"""
    Return `P_\lambda` in orbit sums.

    Up to a scalar, `P_\lambda` is the one symmetric polynomial that is congruent to `E_\lambda`
    modulo the images of the `S_i - t_i`. These relations straighten a monomial towards the
    dominant weight of its orbit, leaving terms in lower orbits only. So, from the top, each orbit
    fixes one coefficient and passes a remainder down.

    EXAMPLES::

        sage: from sage_alcove.kernel.monomials import p_in_orbit_sums
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: p_in_orbit_sums(Weights(affine_type("A1").datum(True)), (2,))
        {(0,): (-q*t + q - t + 1) * (-q*t + 1)^-1, (2,): (1)}
    """
    check_monomials(weights, weights.geometry.sort(lam, -1)[0], weights.geometry.length(lam))
    geometry, f = weights.geometry, _nonsymmetric(weights, lam)
    finite, constant = geometry.finite_nodes, f.arithmetic.constant
    walls = {i: finite_wall(weights, i) for i in finite}
    constants = {
        i: [constant(c) for c in (wall.t, wall.t - weights.domain.one, wall.w)]
        for i, wall in walls.items()
    }
    zero = constant(weights.domain.zero)
    index = constant(weights.poincare(finite, _walls(weights, lam)))
    rest = {nu: c * index for nu, c in f.terms.items()}
    result = {}
    below = sorted(geometry.dominant_below(lam), key=geometry.height, reverse=True)
    for nu in progress(below, "orbits"):
        weights.poincare(_walls(weights, nu), finite)  # a pole here must not pass unnoticed
        ascents = []
        for eta in list(geometry.orbit(nu))[:0:-1]:
            i = next(i for i in finite if eta[i - 1] < 0)
            ascents.append((eta, i, geometry.reflect(eta, i)))
        totals = {eta: rest[eta] for eta in (nu, *(a[0] for a in ascents)) if eta in rest}
        for eta, i, above in ascents:
            if eta in totals:
                accumulate(totals, above, totals.pop(eta) * constants[i][0])
        value = totals.get(nu, zero) / constant(weights.poincare(finite, _walls(weights, nu)))
        result[nu] = f.arithmetic.join(f.scale, value)
        for eta, i, above in ascents:
            t, even, odd = constants[i]
            excess = rest.pop(eta, zero) - value
            accumulate(rest, above, excess * t)
            if eta[i - 1] < -1:
                passed = excess * even, excess * odd
                for distance in range(1, -eta[i - 1]):
                    inner = plus(eta, times(distance, walls[i].root))
                    accumulate(rest, inner, passed[distance % 2])
    return result


def orbit_sums_in_p(weights: Weights, f: Vector) -> Vector:
    """
    Return a combination of orbit sums in the basis `P`.

    EXAMPLES::

        sage: from sage_alcove.kernel.monomials import orbit_sums_in_p
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: orbit_sums_in_p(weights, {(2,): weights.domain.one})
        {(0,): (q*t - q + t - 1) * (-q*t + 1)^-1, (2,): (1)}
    """
    rest, result = dict(f), {}
    while rest := weights.pruned(rest):
        top = max(rest, key=weights.geometry.height)
        value = result[top] = rest.pop(top)
        for nu, c in p_in_orbit_sums(weights, top).items():
            if nu != top:
                accumulate(rest, nu, -value * c)
    return result
