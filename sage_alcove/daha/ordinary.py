r"""
The algebra's action on the polynomials of other rings than its own.

A term `c X^\mu T_w Y^\lambda` is a scalar times operators that need no root. So the image is a sum
of roots times polynomials of the same ring. If a root is left, all moves to a ring that has it.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from math import prod
from typing import TYPE_CHECKING

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..arithmetic.progress import progress
from ..arithmetic.rational import rational
from ..arithmetic.vectors import accumulate
from ..coefficients.entries import Entry, mapped
from ..coefficients.scalars import is_infinite, read_rational
from ..coefficients.towers import generators, name_of
from ..kernel.geometry import Nodes
from ..polynomials import operators
from ..polynomials.element import Polynomial
from ..polynomials.parents import MacdonaldPolynomials, ring_for
from ..roots.indices import Index
from ..roots.lattices import Lattice
from ..roots.parameters import Parameters
from ..sage_types import Scalar
from .operators import Terms
from .roots import Exponents, MissingRoot, Roots
from .setting import Setting, read_setting

if TYPE_CHECKING:
    from .element import HeckeElement


def require_match(own: Setting, ring: MacdonaldPolynomials) -> None:
    """Refuse a ring of another type, or with other parameters."""
    if ring.lattice.kind is not own.kind or ring.lattice.is_gl != own.weights.is_gl:
        raise TypeError(
            f"an algebra of type {own.kind} on {own.weights} does not act on the {ring}; make both "
            "with one type and lattice"
        )
    if ring.values.jack:
        raise TypeError("the algebra has no Jack limit; take f.demazure_lusztig and f.cherednik")
    if not Roots(own, ring.values).agree():
        raise TypeError(
            f"an algebra with {own.parameters} does not act on the {ring}; make it with their "
            "parameters, or take them from H.polynomial_representation()"
        )


def _on_lattice(f: Polynomial, lattice: Lattice) -> Polynomial:
    basis = getattr(ring_for(lattice, f.parent().values), f.parent().letter)()
    return f.of(basis, {lattice.read(mu): entry for mu, entry in f.entries().items()})


def _larger(own: Setting, values: Parameters) -> Parameters:
    """Return the parameters of a ring, read in the field of the algebra."""
    if len(values.values) < len(own.parameters.values):  # one t, where the algebra has two
        root = own.values[0]
        root = (
            PolynomialRing(QQ, name).gen()
            if (name := name_of(root))
            else read_rational(root) or root
        )
        own = read_setting(own.group, v=PolynomialRing(QQ, "v").gen(), q_root=root)
    ours = own.parameters
    images = [x if is_infinite(x) else ours.scalar(x) for x in values.values]
    roots = ours.v if tuple(images[1:]) == ours.values[1:] else ()
    return Parameters(ours.kind, ours.field, images, roots)


def lifted(own: Setting, f: Polynomial) -> Polynomial:
    """Return a polynomial over the field of the algebra."""
    basis, source = f.parent(), f.parent().values.bridge
    values = _larger(own, basis.values)
    ring = ring_for(own.weights, values)
    target, names = ring.values.bridge, generators(source.field).values()
    used = all(name_of(x) in values.reserved for x in names)
    domain = None
    if source.ring and target.ring and used:
        with suppress(TypeError):
            domain = target.domain(source.ring, [*map(values.scalar, names)])

    def image(entry: Entry) -> Entry | None:
        if domain is None:
            return Entry(target, None, c) if (c := values.scalar(entry.scalar())) else None
        return Entry(target, x) if (x := domain.lift(rational(entry.value()))) else None

    return f.of(getattr(ring, basis.letter)(), mapped(_on_lattice(f, own.weights).entries(), image))


def _by_roots(own: Setting, terms: Terms, f: Polynomial) -> Polynomial:
    """Return the image in the ring of ``f``, whose lattice is the algebra's."""
    roots, (f, regular) = Roots(own, f.parent().values), operators.by_y(f, False)
    home, target = f.parent().home, f.parent().nonsymmetric()
    by_coweight: dict[Index, list[tuple[Index, Nodes, Scalar]]] = {}
    for (mu, word, lam), c in terms.items():
        scale = prod((own.scalar(own.datum.x_nodes[i].k) for i in word), start=own.field.one())
        by_coweight.setdefault(lam, []).append((mu, word, c / scale))
    sums: dict[Exponents, dict[Index, Polynomial]] = {}
    for lam, entries in progress(by_coweight.items(), "coweights"):
        for part in operators.parts(f, lam):
            g = operators.without_root(part, lam, False, regular) if any(lam) else target(part.f)
            images, whole = {Nodes(): g}, tuple(Fraction(e // 1) for e in part.exponents)
            for mu, word, c in entries:
                for k in reversed(range(len(word))):
                    if word[k:] not in images:
                        images[word[k:]] = images[word[k + 1 :]].demazure_lusztig(word[k])
                for root, x in roots.split(c * own.eigenvalue(part.reference, lam), whole).items():
                    accumulate(sums.setdefault(root, {}), mu, x * images[word])
    totals = {
        root: target.sum(home.X()[mu] * g if any(mu) else g for mu, g in by_weight.items())
        for root, by_weight in sums.items()
    }
    return target.sum(roots.root(root) * g for root, g in totals.items() if g)


def act(h: HeckeElement, f: Polynomial) -> Polynomial:
    """Return the image in the ring of ``f`` if it lies there, and else over the algebra's field."""
    own, lattice, letter = h.parent().setting, f.parent().lattice, f.parent().nonsymmetric().letter
    try:
        image = _by_roots(own, h.normal_terms(), _on_lattice(f, own.weights))
    except MissingRoot as error:
        try:
            g = lifted(own, f)
        except TypeError:
            raise ValueError(str(error)) from None
        if g.parent().home is h.parent().polynomial_representation():
            return h * g
        try:
            image = _by_roots(own, h.normal_terms(), g)
        except MissingRoot as again:
            raise ValueError(str(again)) from None
    image = getattr(image.parent().home, letter)()(image)
    with suppress(ValueError):
        return _on_lattice(image, lattice)
    return image
