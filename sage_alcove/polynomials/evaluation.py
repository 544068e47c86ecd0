"""Eigenvalues, values at spectral points, and the conjugation in Cherednik's scalar product."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction

from ..arithmetic.exponents import pack
from ..arithmetic.progress import progress
from ..coefficients.scalars import is_infinite, substitute
from ..coefficients.towers import generators, variables
from ..kernel import closed_forms
from ..roots.indices import Index
from ..roots.lattices import Lattice, read_lattice
from ..roots.parameters import Parameters
from ..roots.spectra import pairing, spectral_exponents
from ..sage_types import Input, Scalar
from .conversions import Coefficients


def _coweights(weights: Lattice) -> Lattice:
    return read_lattice(weights.kind, "GL" if weights.is_gl else "weight", dual=True)


def eigenvalue(
    weights: Lattice, values: Parameters, mu: Index, coweight: Input, symmetric: bool
) -> Scalar:
    """Return the eigenvalue of `Y` on `E`, or of the orbit sum of `Y` on `P`."""
    coweights = _coweights(weights)
    lam = coweights.read(coweight)
    orbit = coweights.orbit(lam) if symmetric else [lam]
    return sum(
        values.monomial(spectral_exponents(values.datum, weights, mu, coweights, eta))
        for eta in orbit
    )


def at_spectral_point(
    weights: Lattice, values: Parameters, terms: Coefficients, coweight: Input
) -> Scalar:
    """Return the value of a combination of monomials at the spectral point of ``coweight``."""
    coweights, datum = _coweights(weights), values.datum
    lam = coweights.read(coweight)
    word = coweights.geometry.sort(coweights.split(lam)[0], -1)[1][::-1]
    total = values.field.zero()
    for index, c in terms.items():
        weight, degree = weights.split(index)
        halves = datum.ring.halves(-datum.principal(weights.geometry.act(word, weight)))
        exponents = [Fraction(half, 2) for half in halves]
        exponents[-1] += Fraction(degree * weights.kind.rank, 2)
        exponents[0] += pairing(weights, index, coweights, lam)
        total += c * values.monomial(exponents)
    return total


def principal_specialization(
    weights: Lattice, values: Parameters, terms: Coefficients, symmetric: bool
) -> Scalar:
    """Return the value of a combination of the `P`, or of the `E`, by the product formula."""
    total = values.table.domain.zero
    for index, c in terms.items():
        weight, degree = weights.split(index)
        value = closed_forms.principal_value(values.datum, weight, symmetric)
        shift = values.datum.ring.monomial(pack([degree * weights.kind.rank]))
        total += values.bridge.to_kernel(c) * values.lifted(value * shift)
    return values.bridge.to_sage(total)


def scalar_product(
    weights: Lattice,
    values: Parameters,
    pairs: Mapping[Index, tuple[Scalar, Scalar]],
    symmetric: bool,
) -> Scalar:
    """Return the sum of each pair's product times the norm of its `P`, or of its `E`."""
    total, bridge = values.table.domain.zero, values.bridge
    for index, (a, b) in progress(pairs.items(), "norms"):
        norm = closed_forms.norm(values.datum, weights.split(index)[0], symmetric)
        total += bridge.to_kernel(a) * bridge.to_kernel(b) * values.lifted(norm)
    return bridge.to_sage(total)


def conjugation(values: Parameters) -> Callable[[Scalar], Scalar]:
    """Return the automorphism of the base field that inverts the parameters."""
    field = values.field
    if values.jack:
        return lambda scalar: scalar
    if variables(field) and not any(map(is_infinite, values.values)):
        inverses = {name: ~x for name, x in generators(field).items()}

        def conjugate(scalar: Scalar) -> Scalar:
            return substitute(field, scalar, inverses)

        if all(x * conjugate(x) == 1 for x in (*values.values, *values.v)):
            return conjugate
    raise ValueError(
        f"Cherednik's scalar product inverts the parameters, and that cannot be done at {values}; "
        "take monomials in the generators, or give both polynomials in P or m"
    )
