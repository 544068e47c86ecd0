"""The polynomials `E` and `P` in monomials, by Demazure-Lusztig operators."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import prod
from typing import TypeVar

from ...arithmetic.caches import cached
from ...arithmetic.domains import Undefined
from ...arithmetic.exponents import pack
from ...arithmetic.limits.memory import watched
from ...arithmetic.limits.size import TERM, check
from ...arithmetic.progress import progress
from ...arithmetic.rational import Rational
from ...arithmetic.vectors import Value, Vector, accumulate, dot, plus, times
from ..datum import Spectrum
from ..geometry import Nodes, Weight, reflected
from ..levi import components
from ..method import OPERATION, ExpansionTask, Method
from ..orbits import weights_below
from ..packing import depth
from ..size import growth, monomials_size, weight_count
from ..step_table import StepTable
from .detours import detour
from .laurent import Arithmetic, Laurent, Numerator, Numerators, Wall
from .packed import Arrays, Packed

_F = TypeVar("_F", Laurent, Packed)
_N = TypeVar("_N", bound=Numerator)
_SYMMETRIZING = 5  # the operations of the symmetrizer for each monomial
_IN_ARRAYS = 30  # the cost of one letter for each monomial, where arrays serve
_SHRINKING = 4  # how much cheaper a letter is at t = 0
_SWEEPING = 10  # how much less the growth of the values costs where they stay in compiled boxes


@cached(1 << 10)
def finite_wall(table: StepTable, i: int) -> Wall:
    """Return the data of the operator `S_i`, for a finite node `i`."""
    geometry, (k, u) = table.geometry, table.datum.x_nodes[i]
    ring = table.datum.ring
    w = table.domain.lift(ring.monomial(k + u) - ring.monomial(k - u))
    return Wall(geometry.simple_roots[i - 1], geometry.fundamental(i), table.monomial(2 * k), w)


@cached(1 << 6)
def affine_wall(table: StepTable) -> Wall:
    """Return the data of `S_0`. It has a pole where `q` is 0 or infinite."""
    datum, monomial = table.datum, table.monomial
    (k, u), shift, ring = datum.x_nodes[0], datum.shift, datum.ring
    w = ring.monomial(k + u) - ring.monomial(k - u)
    ws = [w]
    if any(half % 2 for half in ring.halves(shift)):
        ws, shift = [w * ring.monomial(-shift), w * ring.monomial(shift)], 2 * shift
    monomial(-shift)
    lowered, *raised = map(table.domain.lift, ws)
    root, coroot = times(-1, datum.theta.weight), times(-1, datum.theta.coroot)
    return Wall(root, coroot, monomial(2 * k), lowered, monomial(shift), *raised)


@cached(1 << 8)
def arithmetic_of(table: StepTable) -> Arithmetic:
    """Return the arithmetic in which the operators run."""
    walls = [finite_wall(table, i) for i in table.geometry.finite_nodes]
    constants = [c for wall in walls for c in (wall.t, wall.w)]
    if table.datum.is_reduced:
        constants.append(table.monomial(table.datum.shift))
    return Arithmetic(table.domain, constants, table.has_compiled_sums())


@cached(1 << 8)
def _arrays(table: StepTable) -> Arrays | None:
    p = table.special.characteristic
    return None if p is None else Arrays(table.geometry, table.domain, p)


def arrays_for(table: StepTable, most: int) -> Arrays | None:
    """Return the arrays, if the field has them and coordinates up to ``most`` fit into a key."""
    arrays = _arrays(table)
    return arrays if arrays is not None and most < arrays.half else None


def has_short_steps(table: StepTable) -> bool:
    r"""Return whether `Y^\varphi = T_0 T_{s_\varphi}`, so that `S_0` gives the affine step."""
    if table.datum.dual_geometry is not table.geometry:
        return False
    try:
        return bool(affine_wall(table))
    except Undefined:
        return False


def is_t_zero(table: StepTable) -> bool:
    """Return whether the parameter of some node is 0."""
    return any(not table.monomial(2 * node.k) for node in table.datum.x_nodes)


def is_q_zero(table: StepTable) -> bool:
    """Return whether the `E` of a dominant weight is a monomial, because `q` is 0."""
    return table.datum.is_reduced and not table.monomial(table.datum.shift)


def _never_folds(table: StepTable, mu: Weight) -> bool:
    r"""Return whether `t` is 1, and no denominator on the way to `E_\mu` vanishes."""
    datum, one = table.datum, table.domain.one
    if not datum.is_reduced or any(table.monomial(2 * x.k) != one for x in datum.nodes):
        return False
    levels = range(1, 3 * depth(table.geometry, [mu]) + 4)
    return len(levels) < TERM and all(table.monomial(a * datum.shift) != one for a in levels)


def expansion_size(table: StepTable, mu: Weight) -> int:
    r"""Return the size of `E_\mu` in monomials. At `q = 0` only the finite steps count."""
    geometry = table.geometry
    if not is_q_zero(table):
        return monomials_size(table, mu, geometry.length(mu))
    strings = [-k for root in geometry.roots if (k := dot(mu, root.coroot)) < 0]
    states = prod(k + 1 for k in strings)
    if states > TERM:  # the monomials lie in one orbit of the nodes in the word, or inside it
        parts = components(geometry, tuple(sorted({*geometry.sort(mu)[1]})))
        states = min(states, prod(weight_count(x.geometry, x.restricted(mu)) for x in parts))
    return states * (TERM // 10 + len(strings) ** 2)


def _by_detour(table: StepTable, f: _F, mu: Weight) -> _F:
    r"""Return the monic multiple of `T_{s_\varphi} E_\mu`, given `E_\mu`."""
    for i, inverse in detour(table.datum, mu):
        wall = finite_wall(table, i) if i else affine_wall(table)
        f, level = (
            f.hecke(wall, table.domain.one - wall.t if inverse else None),
            dot(mu, wall.coroot),
        )
        f = f if i else f.scaled(table.monomial(level * table.datum.shift)).shrunk()
        mu = plus(mu, times(-level, wall.root))
    return f


def _affine_step(table: StepTable, f: _F, spectrum: Spectrum) -> tuple[_F, int]:
    r"""
    Apply `S_0^\vee + c(y)` to an eigenfunction, by `(T_0^\vee)^{-1} = X^\varphi T_{s_\varphi}`.

    The image is the polynomial times the packed monomial that are returned. In a short step and
    in a detour, that monomial holds all negative powers of `t`, so `t = 0` causes no pole.
    """
    datum, geometry = table.datum, table.geometry
    node, phi, y = datum.nodes[0], geometry.phi, spectrum[0]
    monomial = node.k + datum.tilt
    if has_short_steps(table):
        wall, monomial = affine_wall(table), monomial + y - datum.shift - datum.x_nodes[0].k
        halves: list[int] = datum.ring.halves(monomial)
        kept = pack([halves[0] - halves[0] % 2, *[0] * (len(halves) - 1)])
        image = f.hecke(wall, table.domain.one - wall.t).scaled(table.monomial(kept), phi.weight)
        return f.scaled(-table.fold(node, -y, kept - monomial)).add(image), pack(halves) - kept
    if datum.dual_geometry is not geometry and is_t_zero(table):
        image = _by_detour(table, f, mu := datum.weight(spectrum)).scaled(
            table.domain.one, phi.weight
        )
        for i in geometry.reflection_word(phi):
            monomial += datum.nodes[i].k if mu[i - 1] <= 0 else -datum.nodes[i].k
            mu = geometry.reflect(mu, i)
        return f.scaled(-table.fold(node, -y, -monomial)).add(image), monomial
    image = f
    for i in geometry.reflection_word(phi):
        image = image.hecke(finite_wall(table, i))
        monomial -= datum.nodes[i].k
    rest = f.scaled(-table.fold(node, -y))
    return image.scaled(table.monomial(monomial), phi.weight).add(rest), 0


def _by_steps(table: StepTable, mu: Weight, start: Callable[[Vector], _F]) -> _F:
    datum, geometry = table.datum, table.geometry
    arithmetic_of(table)  # an infinite parameter is an error here, even if no step follows
    if table.special.orbit_sums or _never_folds(table, mu):
        return start({mu: table.domain.one})
    check(expansion_size(table, mu), "this expansion")
    if is_q_zero(table):
        first, word = geometry.sort(mu)
        steps, spectrum = [], datum.spectrum(first)
        for i in reversed(word):
            steps.append((i, spectrum))
            spectrum = reflected(spectrum, i, datum.links)
    else:
        sheet, steps, _ = datum.path(mu)
        first = geometry.fundamental(sheet)
    f, monomial = start({first: table.domain.one}), datum.scale(first) - datum.scale(mu)
    for i, spectrum in progress(steps, "steps"):
        if i:
            f = f.hecke(finite_wall(table, i), table.fold(datum.nodes[i], spectrum[i]))
        else:
            f, gained = _affine_step(table, f, spectrum)
            monomial += gained
        f = f.shrunk()
    return f.scaled(table.monomial(monomial))


@cached(1 << 9)
def nonsymmetric(table: StepTable, mu: Weight) -> Laurent | Packed:
    r"""Return `E_\mu` over one denominator, packed if that is possible."""
    if arrays := arrays_for(table, depth(table.geometry, [mu]) + 2):
        return _by_steps(table, mu, arrays.of)
    return _by_steps(table, mu, partial(Laurent.of, arithmetic_of(table)))


@cached(1 << 9)
def e_in_monomials(table: StepTable, mu: Weight, basement: Nodes = ()) -> Vector:
    r"""
    Return `E_\mu` in monomials or, for a reduced word ``basement`` of `z`, the monic `T_z E_\mu`.
    """
    geometry, f = table.geometry, nonsymmetric(table, mu)
    for i in reversed(basement):
        f = f.hecke(finite_wall(table, i))
        if mu[i - 1] <= 0:
            f = f.scaled(table.monomial(-2 * table.datum.nodes[i].k))
        mu = geometry.reflect(mu, i)
    if basement or isinstance(f, Packed):
        return f.coefficients()
    # The reflections that fix mu permute equal coefficients.
    fixed = geometry.walls(mu)
    result: Vector = {}
    for nu in sorted(f.terms, key=geometry.height, reverse=True):
        i = next((i for i in fixed if nu[i - 1] < 0), 0)
        result[nu] = (
            result[geometry.reflect(nu, i)] if i else f.arithmetic.join(f.scale, f.terms[nu])
        )
    return result


def _is_one_e(table: StepTable) -> bool:
    """Return whether each `P` is an antidominant `E`, as every `t` is 0, and arrays give that."""
    if _arrays(table) is None or not table.datum.is_reduced:
        return False
    try:
        return not any(table.monomial(2 * node.k) for node in table.datum.nodes)
    except Undefined:
        return False


def p_by_intertwiners(table: StepTable, lam: Weight) -> Vector:
    r"""Return `P_\lambda` in orbit sums, by symmetrizing `E_\lambda`."""
    if _is_one_e(table):
        terms = e_in_monomials(table, table.geometry.sort(lam, -1)[0])
        return {
            nu: terms.get(nu, table.domain.zero) for nu in weights_below(table.geometry, (lam,))
        }
    if isinstance(f := nonsymmetric(table, lam), Packed):
        f = Laurent.of(arithmetic_of(table), f.coefficients())
    if table.domain.injective and not table.datum.is_reduced and table.geometry.rank > 2:
        return _through_chamber(table, f, lam)
    return symmetrized(table, f, (lam,), table.geometry.walls(lam))


def _through_chamber(table: StepTable, f: Laurent, lam: Weight) -> Vector:
    """Symmetrize each dominant monomial alone, so that the large numerators take few steps."""
    geometry, arithmetic, total = table.geometry, f.arithmetic, Numerators()
    constant, walls = arithmetic.constant, geometry.walls
    for nu, c in into_chamber(table, f.terms, geometry.finite_nodes, constant).items():
        c = c * constant(table.poincare(walls(nu))) / constant(table.poincare(walls(lam)))
        monomial = Laurent.of(arithmetic, {nu: table.domain.one})
        for kappa, d in symmetrized(table, monomial, (nu,), walls(nu)).items():
            accumulate(total, kappa, c * constant(d))
    return Laurent(arithmetic, f.scale, total).coefficients()


def into_chamber(
    table: StepTable, f: dict[Weight, _N], nodes: Nodes, constant: Callable[[Value], _N]
) -> dict[Weight, _N]:
    """Move each monomial into the chamber of ``nodes``, modulo the images of the `S_i - t_i`."""
    geometry, layers, result = table.geometry, dict[int, dict[Weight, _N]](), {}
    walls = {i: finite_wall(table, i) for i in nodes}
    factors = {i: [*map(constant, (x.t - table.domain.one, x.w, x.t))] for i, x in walls.items()}
    for eta, c in f.items():
        layers.setdefault(geometry.height(eta), {})[eta] = c
    while layers:
        for eta, c in watched(layers.pop(min(layers)).items()):
            if not (i := next((i for i in nodes if eta[i - 1] < 0), 0)):
                result[eta] = c
                continue
            for distance in range(1, 1 + (length := -eta[i - 1])):
                nu = plus(eta, times(distance, walls[i].root))
                factor = factors[i][2 if distance == length else distance % 2]
                accumulate(layers.setdefault(geometry.height(nu), {}), nu, c * factor)
    return result


def symmetrized(table: StepTable, f: Laurent, tops: tuple[Weight, ...], fixed: Nodes) -> Vector:
    r"""
    Return `\sum S_w f` over the cosets of the subgroup ``fixed``, for weights below ``tops``.

    Up to a scalar, this is the one symmetric polynomial that is congruent to `f`
    modulo the images of the `S_i - t_i`. These relations straighten a monomial towards the
    dominant weight of its orbit, leaving terms in lower orbits only. So, from the top, each orbit
    fixes one coefficient and passes a remainder down.
    """
    geometry = table.geometry
    finite, constant = geometry.finite_nodes, f.arithmetic.constant
    walls = {i: finite_wall(table, i) for i in finite}
    constants = {
        i: [constant(c) for c in (wall.t, wall.t - table.domain.one, wall.w)]
        for i, wall in walls.items()
    }
    zero = constant(table.domain.zero)
    index = constant(table.poincare(finite, fixed))
    rest = {nu: c * index for nu, c in f.terms.items()}
    result = {}
    for nu in progress(weights_below(geometry, tops), "orbits"):
        table.poincare(geometry.walls(nu), finite)  # a pole here must not pass unnoticed
        ascents = []
        for eta in list(geometry.orbit(nu))[:0:-1]:
            i = next(i for i in finite if eta[i - 1] < 0)
            ascents.append((eta, i, geometry.reflect(eta, i)))
        totals = {eta: rest[eta] for eta in (nu, *(a[0] for a in ascents)) if eta in rest}
        for eta, i, above in ascents:
            if eta in totals:
                accumulate(totals, above, totals.pop(eta) * constants[i][0])
        value = totals.get(nu, zero) / constant(table.poincare(finite, geometry.walls(nu)))
        value = value.reduced() if isinstance(value, Rational) else value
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


def expansion(task: ExpansionTask) -> Method:
    """Propose the intertwiners, which always apply."""
    table, lam, geometry = task.table, task.lam, task.table.geometry
    length = geometry.length(lam)
    letter, symmetrizing = OPERATION if _arrays(table) is None else _IN_ARRAYS, _SYMMETRIZING
    if _is_one_e(table):
        letter, symmetrizing = letter // _SHRINKING, 0
    cost: float = weight_count(geometry, lam) * (length * letter + symmetrizing * OPERATION)
    if table.domain.injective:
        cost *= growth(geometry, lam) / (_SWEEPING if table.has_compiled_sums() else 1)
    elif table.domain.ring is not None and not table.has_compiled_sums():  # one variable fewer
        cost *= growth(geometry, lam) ** 0.5
    size = monomials_size(table, geometry.sort(lam, -1)[0], length)
    return Method("intertwiners", cost, size, partial(p_by_intertwiners, table, lam))
