r"""
Products through the Pieri rules: `P_\mu` as a polynomial in the fundamental `P_{\omega_j}`.

Between two factors everything is symmetric, and so lives on dominant weights alone. That beats
the direct transfer when the Weyl group is large and few dominant weights lie below `\mu`.
"""

from __future__ import annotations

from .caches import cached
from .geometry import Weight, plus, times
from .progress import progress
from .transfer import p_times_symmetric
from .weights import Vector, Weights, accumulate


def _peel(weights: Weights, kappa: Weight) -> tuple[Weight, Weight]:
    """Split off the last fundamental weight in ``kappa``."""
    omega = weights.geometry.fundamental(max(i for i, c in enumerate(kappa, 1) if c))
    return omega, plus(kappa, times(-1, omega))


@cached(1 << 10)
def _monomial(weights: Weights, kappa: Weight) -> Vector:
    """Return the product of fundamental polynomials with exponents ``kappa``, in the basis P."""
    if sum(kappa) <= 1:
        return {kappa: weights.domain.one}
    omega, rest = _peel(weights, kappa)
    return p_times_symmetric(weights, omega, _monomial(weights, rest))


def p_times_by_pieri(weights: Weights, mu: Weight, f: Vector, only: Weight | None = None) -> Vector:
    r"""
    Return `P_\mu \sum f_\lambda P_\lambda` in the basis `P`, by Horner's rule.

    The arguments are those of :func:`~sage_alcove.kernel.transfer.p_times_symmetric`.

    EXAMPLES::

        sage: from sage_alcove.kernel.pieri import p_times_by_pieri
        sage: from sage_alcove.kernel.weights import Weights
        sage: from sage_alcove.roots.affine_types import affine_type
        sage: weights = Weights(affine_type("A1").datum(True))
        sage: sorted(p_times_by_pieri(weights, (2,), {(2,): weights.domain.one}))
        [(0,), (2,), (4,)]
    """
    geometry = weights.geometry
    if not any(mu):
        return f
    rest: Vector = {mu: weights.domain.one}
    layers: dict[int, dict[Weight, Vector]] = {}
    while rest := weights.pruned(rest):
        top = max(rest, key=geometry.height)
        value = rest.pop(top)
        layers.setdefault(sum(top), {})[top] = {lam: value * c for lam, c in f.items()}
        for nu, c in _monomial(weights, top).items():
            if nu != top:
                accumulate(rest, nu, -value * c)
    for degree in progress(range(max(layers), 0, -1), "factors"):
        for kappa, vector in layers.pop(degree).items():
            omega = geometry.fundamental(next(i for i, c in enumerate(kappa, 1) if c))
            below = layers.setdefault(degree - 1, {})
            target = below.setdefault(plus(kappa, times(-1, omega)), {})
            product = p_times_symmetric(weights, omega, vector, only if degree == 1 else None)
            for nu, value in product.items():
                accumulate(target, nu, value)
    return layers[0][geometry.zero]
