"""How weights pair with coweights, and the eigenvalues of `Y` that result."""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from math import lcm
from operator import sub

from ..arithmetic.vectors import dot
from ..kernel.datum import Datum
from .affine_types import KOORNWINDER
from .indices import Index
from .lattices import Lattice, read_lattice


def coweights_of(weights: Lattice) -> Lattice:
    """Return the largest lattice for `Y` that goes with these weights."""
    return read_lattice(weights.kind, "GL" if weights.is_gl else "weight", dual=True)


def pairing(weights: Lattice, mu: Index, coweights: Lattice, lam: Index) -> Fraction:
    r"""Return the exponent of `q` in the commutator of `x^\mu` and `y^\lambda`."""
    if weights.is_ambient:
        return Fraction(int(dot(mu, lam)))
    scale, form = weights.kind.datum(True).pairing_form(coweights.split(lam)[0])
    return Fraction(int(dot(form, weights.split(mu)[0])), scale)


def root_order(weights: Lattice, coweights: Lattice) -> int:
    """Return the `e` for which `1/e` generates the pairings of two lattices."""
    if weights.kind.family == KOORNWINDER:
        return 2  # the affine root is half of delta - 2 epsilon_1
    pairs = product(weights.generators(), coweights.generators())
    return lcm(*(pairing(weights, mu, coweights, lam).denominator for mu, lam in pairs))


def spectral_exponents(
    datum: Datum,
    weights: Lattice,
    mu: Index,
    coweights: Lattice,
    lam: Index,
    normalized: bool = False,
) -> list[Fraction]:
    r"""
    Return the exponent of each variable of ``datum`` in the eigenvalue of `Y^\lambda` on `E_\mu`.

    With ``normalized``, the eigenvalue is divided by that of the dominant coweight on 1.
    """
    (weight, degree), (coweight, codegree) = weights.split(mu), coweights.split(lam)
    central = Fraction(int(degree * codegree), 2 * weights.size)
    exponents = datum.eigenvalue(weight, coweight)
    if normalized:
        unit = datum.eigenvalue(weights.geometry.zero, coweights.geometry.sort(coweight)[0])
        exponents = [*map(sub, exponents, unit)]
    return [e - central * half for e, half in zip(exponents, datum.ring.halves(datum.shift))]
