"""How weights pair with coweights, and the eigenvalues of `Y` that result."""

from __future__ import annotations

from fractions import Fraction

from ..arithmetic.vectors import dot
from ..kernel.datum import Datum
from .indices import Index
from .lattices import Lattice


def pairing(weights: Lattice, mu: Index, coweights: Lattice, lam: Index) -> Fraction:
    r"""Return the exponent of `q` in the commutator of `x^\mu` and `y^\lambda`."""
    if weights.is_ambient:
        return Fraction(int(dot(mu, lam)))
    scales = weights.kind.datum(True).scales[1:]
    coordinates = coweights.geometry.root_coordinates(coweights.split(lam)[0])
    return sum(
        (c * int(s * m) for c, s, m in zip(coordinates, scales, weights.split(mu)[0])), Fraction()
    )


def spectral_exponents(
    datum: Datum, weights: Lattice, mu: Index, coweights: Lattice, lam: Index
) -> list[Fraction]:
    r"""
    Return the exponent of each variable of ``datum`` in the eigenvalue of `Y^\lambda` on `E_\mu`.
    """
    (weight, degree), (coweight, codegree) = weights.split(mu), coweights.split(lam)
    powers = [
        Fraction(int(degree * codegree), weights.size),
        *coweights.geometry.root_coordinates(coweight),
    ]
    bases = [datum.ring.halves(y) for y in (datum.shift, *datum.spectrum(weight)[1:])]
    return [
        -sum((c * int(half) for c, half in zip(powers, column)), Fraction()) / 2
        for column in zip(*bases)
    ]
