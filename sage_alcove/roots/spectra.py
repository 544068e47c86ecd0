"""How weights pair with coweights, and the eigenvalues of `Y` that result."""

from __future__ import annotations

from fractions import Fraction

from ..arithmetic.vectors import dot
from ..kernel.datum import Datum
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


def spectral_exponents(
    datum: Datum, weights: Lattice, mu: Index, coweights: Lattice, lam: Index
) -> list[Fraction]:
    r"""
    Return the exponent of each variable of ``datum`` in the eigenvalue of `Y^\lambda` on `E_\mu`.
    """
    (weight, degree), (coweight, codegree) = weights.split(mu), coweights.split(lam)
    central = Fraction(int(degree * codegree), 2 * weights.size)
    exponents = datum.eigenvalue(weight, coweight)
    return [e - central * half for e, half in zip(exponents, datum.ring.halves(datum.shift))]
