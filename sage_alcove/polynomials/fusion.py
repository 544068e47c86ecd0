r"""
Fusion coefficients: structure constants of the `P` on the curve of a level.

Let `\beta` be the highest short root in an untwisted type, and the highest root in a twisted one.
The alcove of level `\ell` holds the dominant weights with `\langle\lambda, \beta^\vee\rangle \le
\ell`. Let `y` be the monomial in `q` and `t` that belongs to its outer wall. In a Pieri rule, each
step back across that wall has the factor `1 - t_\beta y`. So where `t_\beta y = 1`, the `P` outside
the alcove span an ideal, and the fusion coefficients are the structure constants of the quotient.
"""

from __future__ import annotations

from ..arithmetic.domains import Pole
from ..arithmetic.rational import rational
from ..arithmetic.restriction import restricted_value
from ..arithmetic.vectors import dot
from ..coefficients.printer import show_factored
from ..coefficients.scalars import is_infinite, read_integer
from ..kernel.datum import Datum
from ..kernel.geometry import Root
from ..kernel.methods.choice import p_times_p
from ..roots.indices import Index, show_index
from ..roots.lattices import Lattice
from ..roots.parameters import Parameters
from ..sage_types import Input, Scalar


def _outer_root(datum: Datum) -> Root:
    geometry = datum.geometry
    return max(geometry.roots, key=lambda r: sum(r.coefficients)) if datum.twisted else geometry.phi


def _curve(datum: Datum, level: int) -> int:
    r"""Return `t_\beta y` as a packed monomial."""
    root = _outer_root(datum)
    return datum.wall_monomial(root, level) + 2 * datum.nodes[root.node].k


def _require_curve(params: Parameters, level: int) -> None:
    kind, ring = params.kind, params.datum.ring
    if not kind.is_reduced:
        raise ValueError(f"fusion coefficients need a reduced type, not {kind}")
    curve = ring.monomial(_curve(params.datum, level))
    finite = not params.jack and not any(map(is_infinite, params.values))
    if not finite or params.element(curve) != 1:
        hint = "; Sage's FusionRing belongs to the twisted type, as the manual explains"
        raise ValueError(
            f"the point {params.place()} is not on the curve {show_factored(curve, ring.names)} = "
            f"1 of level {level}{hint * (not kind.is_simply_laced and not params.datum.twisted)}"
        )


def fusion_coefficient(
    lattice: Lattice, params: Parameters, mu: Index, lam: Index, nu: Index, level: Input
) -> Scalar:
    r"""Return the coefficient of `P_\nu` in `P_\mu P_\lambda` at this level."""
    level, datum = read_integer(level, "the level", 0), params.datum
    _require_curve(params, level)
    coroot = _outer_root(datum).coroot
    (a, b, c), degrees = zip(*map(lattice.split, (mu, lam, nu)))
    for index, weight in ((mu, a), (lam, b)):
        if dot(weight, coroot) > level:
            raise ValueError(
                f"[{show_index(index)}] has level {dot(weight, coroot)}, so it lies outside the "
                f"alcove of level {level}"
            )
    table = params.generic.table
    if dot(c, coroot) > level or sum(degrees[:2]) != degrees[2]:
        return params.base.zero()
    constant = p_times_p(table, {a: table.domain.one}, {b: table.domain.one}, c).get(c)
    if not constant:
        return params.base.zero()
    relation = tuple(datum.ring.whole(_curve(datum, level)))
    try:
        value = restricted_value(params.table.domain, rational(constant), relation)
    except Pole as pole:
        raise params.pole_error(pole) from None
    return params.scalars.up(value)
