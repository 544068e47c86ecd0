r"""Moving a polynomial to the lattice of the algebra, or to the algebra's larger field."""

from __future__ import annotations

from contextlib import suppress

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..coefficients.boundary import Coefficient, mapped
from ..coefficients.scalars import exact, is_infinite, read_rational
from ..coefficients.towers import generators, name_of
from ..polynomials.element import Polynomial
from ..polynomials.parents import ring_for
from ..roots.lattices import Lattice
from ..roots.parameters import Parameters
from .setting import Setting, read_setting


def on_lattice(f: Polynomial, lattice: Lattice) -> Polynomial:
    """Return a polynomial in the ring with the same parameters on another lattice."""
    if f.parent().lattice is lattice:
        return f
    basis = f.parent().counterpart_in(ring_for(lattice, f.parent().params))
    return f.of(basis, {lattice.read(mu): c for mu, c in f.held_terms().items()})


def _larger(own: Setting, params: Parameters) -> Parameters:
    """Return the parameters of a ring, read in the field of the algebra."""
    if len(params.values) < len(own.parameters.values):  # one t, where the algebra has two
        root = own.values[0]
        root = (
            PolynomialRing(QQ, name).gen()
            if (name := name_of(root))
            else read_rational(root) or root
        )
        own = read_setting(own.group, v=PolynomialRing(QQ, "v").gen(), q_root=root)
    ours = own.parameters
    images = [x if is_infinite(x) else exact(ours.scalar(x)) for x in params.values]
    roots = ours.v if tuple(images[1:]) == ours.values[1:] else ()
    radical = ours.powers.radical if tuple(images) == ours.values else None
    return Parameters(ours.kind, ours.field, images, roots, radical=radical)


def lifted(own: Setting, f: Polynomial) -> Polynomial:
    """Return a polynomial over the field of the algebra."""
    basis, source = f.parent(), f.parent().scalars
    params = _larger(own, basis.params).with_factors(own.is_factored or source.is_factored)
    ring, names = ring_for(own.weights, params), generators(source.field).values()
    used = all(name_of(x) in params.reserved for x in names)
    domain = None
    if source.converter.ring and params.converter.ring and used:
        with suppress(TypeError):
            images = [exact(params.scalar(x)) for x in names]
            domain = params.converter.domain(source.converter.ring, images)

    def image(c: Coefficient) -> Coefficient:
        return (
            params.coefficient(c) if domain is None else params.scalars.hold(domain.lift(c.value()))
        )

    return f.of(basis.counterpart_in(ring), mapped(on_lattice(f, own.weights).held_terms(), image))
