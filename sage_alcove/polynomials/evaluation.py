"""Eigenvalues, values at spectral points, and the conjugation in Cherednik's scalar product."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING

from ..arithmetic.exponents import pack
from ..arithmetic.progress import progress
from ..arithmetic.rational import Rational, rational
from ..coefficients.factored import Factored
from ..coefficients.fields import rational_classes
from ..coefficients.poles import PoleError
from ..coefficients.scalars import is_infinite, read_flag, substitute
from ..coefficients.towers import generators, variables
from ..kernel.paper import closed_forms
from ..roots.indices import Index
from ..roots.lattices import Lattice
from ..roots.parameters import Parameters
from ..roots.spectra import coweights_of, pairing, spectral_exponents
from ..sage_types import Input, Scalar
from .conversions import Coefficients

if TYPE_CHECKING:
    from .basis import Basis
    from .element import Polynomial

NO_ORBIT_SUM = (
    "the orbit sum of the Y has no meaning in the limit jack=, where it tends to a constant; add "
    "up powers of f.cherednik(coweight), or of E.eigenvalue, over the orbit"
)


def eigenvalue_at(params: Parameters, exponents: Sequence[Fraction], normalized: bool) -> Scalar:
    """Return an eigenvalue of `Y`, or its Jack limit, given the exponents of the parameters."""
    if params.jack:
        return params.powers.derivative(exponents)
    if not any(e % 1 for e in exponents) and any(map(is_infinite, params.values)):
        return params.element(params.datum.ring.monomial(pack(int(2 * e) for e in exponents)))
    try:
        return params.powers.monomial(exponents)
    except PoleError:
        raise
    except ValueError as error:
        in_algebra = all(x and not is_infinite(x) for x in params.values)
        hints = "; or act with Y of the DoubleAffineHeckeAlgebra, whose field has it" * in_algebra
        hints += "; normalized=True leaves at most a root of q" * (not normalized)
        raise ValueError(f"{error}{hints}") from None


def eigenvalue(basis: Basis, mu: Index, coweight: Input, normalized: Input) -> Scalar:
    """Return the eigenvalue of `Y` on `E`, or of the orbit sum of `Y` on `P`."""
    weights, params, normalized = (
        basis.lattice,
        basis.params,
        read_flag(normalized, "normalized", True),
    )
    coweights = coweights_of(weights)
    lam = coweights.read(coweight)
    if params.jack and basis.symmetric:
        raise ValueError(NO_ORBIT_SUM)
    exponents = (
        spectral_exponents(params.datum, weights, mu, coweights, eta, normalized)
        for eta in (coweights.orbit(lam) if basis.symmetric else [lam])
    )
    return sum(eigenvalue_at(params, x, normalized) for x in exponents)


def at_spectral_point(
    weights: Lattice, params: Parameters, terms: Coefficients, coweight: Input
) -> Scalar:
    """Return the value of a combination of monomials at the spectral point of ``coweight``."""
    coweights, datum = coweights_of(weights), params.datum
    lam = coweights.read(coweight)
    word = coweights.geometry.sort(coweights.split(lam)[0], -1)[1][::-1]
    total = params.base.zero()
    for index, c in terms.items():
        weight, degree = weights.split(index)
        halves = datum.ring.halves(-datum.principal(weights.geometry.act(word, weight)))
        exponents = [Fraction(half, 2) for half in halves]
        exponents[-1] += Fraction(degree * weights.kind.rank, 2)
        exponents[0] += pairing(weights, index, coweights, lam)
        total += c * params.powers.monomial(exponents)
    return total


def principal_value(basis: Basis, index: Index) -> Rational:
    """Return the generic principal specialization of a `P` or an `E`, by the product formula."""
    datum, (weight, degree) = basis.params.datum, basis.lattice.split(index)
    shift = datum.ring.monomial(pack([degree * basis.lattice.kind.rank]))
    return closed_forms.principal_value(datum, weight, basis.symmetric) * shift


def _by_norms(f: Polynomial, g: Polynomial, symmetric: bool) -> Scalar:
    """Expand both in the `P` or the `E`, which are orthogonal."""
    ring = f.parent().polynomial_ring
    basis, params = ring.P() if symmetric else ring.E(), ring.params
    conjugate = None if symmetric else conjugation(params)
    left, right = basis(f).held_terms(), basis(g).held_terms()
    total, scalars = params.table.domain.zero, params.scalars
    for index in progress([index for index in left if index in right], "norms"):
        norm = params.lifted(
            closed_forms.norm(params.datum, ring.lattice.split(index)[0], symmetric)
        )
        other = right[index]
        b = scalars.value(other if conjugate is None else conjugate(other))
        total += scalars.value(left[index]) * b * norm
    return scalars.up(total)


def _generic_parts(f: Polynomial) -> list[tuple[Scalar, Polynomial]]:
    """Return ``f`` as scalars times polynomials whose parameters are generic."""
    basis = f.parent()
    if not (basis.is_monic or basis.symmetric):  # its scales are to be conjugated
        return _generic_parts(basis.eigenbasis().converted(f))
    twin = basis.polynomial_ring.at_parameters(basis.params.generic)
    target, classes = (
        basis.counterpart_in(twin) if basis.is_monic else twin.P(),
        rational_classes(f.dict()),
    )
    scales = {index: twin.params.element(basis.generic_scale(index)) for index in f.dict()}
    return [
        (c, target.sum_of_terms((i, x * scales[i]) for i, x in xs.items())) for c, xs in classes
    ]


def scalar_product(f: Polynomial, g: Polynomial, symmetric: bool) -> Scalar:
    """Return Macdonald's or Cherednik's scalar product; a generic one if a norm may have a pole."""
    lattice, params = f.parent().lattice, f.parent().params
    if params.resonances.none_below(lattice.split(i)[0] for h in (f, g) for i in h.held_terms()):
        with suppress(PoleError):
            return _by_norms(f, g, symmetric)
    conjugate = (lambda scalar: scalar) if symmetric else conjugation(params)
    return params.combination(
        (
            params.coefficient(a * conjugate(b)),
            rational(params.generic.scalars.down(_by_norms(x, y, symmetric))),
        )
        for (a, x), (b, y) in product(_generic_parts(f), _generic_parts(g))
    )


def conjugation(params: Parameters) -> Callable[[Scalar], Scalar]:
    """Return the automorphism of the base field that inverts the parameters."""
    field = params.field
    if params.jack:
        return lambda scalar: scalar
    if variables(field) and not any(map(is_infinite, params.values)):
        inverses = {name: ~x for name, x in generators(field).items()}

        def conjugate(scalar: Scalar) -> Scalar:
            return (
                scalar.subs(inverses)
                if isinstance(scalar, Factored)
                else substitute(field, scalar, inverses)
            )

        if all(x * conjugate(x) == 1 for x in (*params.values, *params.v)):
            return conjugate
    raise ValueError(
        f"Cherednik's scalar product inverts the parameters, and that cannot be done at {params}; "
        "take monomials in the generators, or give both polynomials in P or m"
    )
