"""Values, eigenvalues and scalar products."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import Any

from sage.structure.element import parent

from ..coefficients.fields import is_infinite, variable_names
from ..kernel import closed_forms
from ..roots.lattices import Index, Lattice, lattice
from ..roots.spectra import pairing, spectral_exponents


def _coweights(ring: Any) -> Lattice:
    return lattice(ring._lattice.kind, "GL" if ring._lattice.is_gl else "weight", dual=True)


def _exponents(ring: Any, monomial: int) -> list[Fraction]:
    return [Fraction(half, 2) for half in ring._parameters.datum.ring.halves(monomial)]


def eigenvalue(ring: Any, mu: Index, coweight: Any, symmetric: bool) -> Any:
    """
    Return the eigenvalue of `Y` on `E`, or of the orbit sum of `Y` on `P`.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: from sage_alcove.polynomials.evaluation import eigenvalue
        sage: eigenvalue(MacdonaldPolynomials("A1"), (1,), 2, False)
        1/(q*t)
    """
    weights, coweights = ring._lattice, _coweights(ring)
    lam = coweights.read(coweight)
    values = ring._parameters
    orbit = coweights.orbit(lam) if symmetric else [lam]
    return sum(
        values.monomial(spectral_exponents(values.datum, weights, mu, coweights, eta))
        for eta in orbit
    )


def at_point(f: Any, point: Sequence[Any]) -> Any:
    """Return the value of a combination of monomials at ``point``."""
    size = f.parent()._lattice.size
    if not isinstance(point, Sequence) or len(point) != size:
        raise ValueError(f"a point is a tuple of {size} values, one for each variable, not {point}")
    one = f.base_ring().one()
    point = [one * x for x in point]
    terms = f._indexed().items()
    return sum((c * prod(x**e for x, e in zip(point, index)) for index, c in terms), 0 * one)


def at_spectral_point(f: Any, coweight: Any) -> Any:
    """Return the value of a combination of monomials at the spectral point of ``coweight``."""
    ring = f.parent()._ring
    weights, coweights, datum = ring._lattice, _coweights(ring), ring._parameters.datum
    lam = coweights.read(coweight)
    word = coweights.geometry.sort(coweights.split(lam)[0], -1)[1][::-1]
    total = ring.base_ring().zero()
    for index, c in f._indexed().items():
        weight, degree = weights.split(index)
        monomial = degree * weights.kind.rank - datum.principal(weights.geometry.act(word, weight))
        exponents = _exponents(ring, monomial)
        exponents[0] += pairing(weights, index, coweights, lam)
        total += c * ring._parameters.monomial(exponents)
    return total


def principal_specialization(f: Any) -> Any:
    """Return the value at the spectral point of 0, for an element of X, E, P or m."""
    basis = f.parent()
    weights, values = basis._lattice, basis._parameters
    # In type BC the product mixes t with its square root, which the kernel's values cannot.
    if basis._letter in "Xm" or weights.kind.family in ("BC", "BC*"):
        return at_spectral_point(basis._ring.X()(f), (0,) * weights.size)
    total = values.field.zero()
    for index, c in f._indexed().items():
        weight, degree = weights.split(index)
        value = closed_forms.principal_value(values.datum, weight, basis._symmetric)
        total += c * values.element(value * values.datum.ring.monomial(degree * weights.kind.rank))
    return total


def _conjugation(ring: Any) -> Any:
    """Return the automorphism of the base field that inverts the parameters."""
    field, values = ring.base_ring(), ring._parameters
    if values.jack:
        return lambda scalar: scalar
    if variable_names(field) and not any(map(is_infinite, values.values)):
        inverses = [~x for x in field.gens()]

        def conjugate(scalar: Any) -> Any:
            return field(scalar.numerator()(*inverses)) / scalar.denominator()(*inverses)

        if all(x * conjugate(x) == 1 for x in (*values.values, *values.v)):
            return conjugate
    raise ValueError(
        f"Cherednik's scalar product inverts the parameters, and that cannot be done at {values}; "
        "take monomials in the generators, or give both polynomials in P or m"
    )


def scalar_product(f: Any, g: Any) -> Any:
    """Return the scalar product of two polynomials, through the orthogonal bases."""
    ring = f.parent()._ring
    if not f.parent()._is_sibling(parent(g)):
        g = (ring.m() if f.parent()._symmetric else ring.X())(g)
    symmetric = f.parent()._symmetric and g.parent()._symmetric
    basis = ring.P() if symmetric else ring.E()
    conjugate = (lambda scalar: scalar) if symmetric else _conjugation(ring)
    left, right = basis(f)._indexed(), basis(g)._indexed()
    terms = (c * conjugate(right[i]) * basis.norm(i) for i, c in left.items() if i in right)
    return sum(terms, ring.base_ring().zero())
