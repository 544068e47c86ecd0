"""
Converting our polynomials to Sage's group algebras, polynomials, characters and symmetric
functions.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence
from math import prod

from sage.categories.fields import Fields
from sage.combinat.partition import Partition, Partitions
from sage.combinat.root_system.weyl_characters import WeylCharacterRing
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic
from sage.matrix.constructor import matrix
from sage.misc.misc_c import balanced_sum
from sage.modules.free_module_element import vector
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.parent import Parent

from ..arithmetic.exponents import ExponentError
from ..arithmetic.vectors import plus
from ..coefficients.scalars import read_rational, read_scalar
from ..coefficients.towers import from_monomials, generators, is_symbolic, levels, variables
from ..kernel.geometry import Nodes
from ..kernel.levi import components
from ..roots.affine_types import AffineType, cartan_rows
from ..roots.indices import Index, is_sequence, show_index
from ..roots.lattices import Lattice
from ..roots.parameters import Parameters
from ..roots.reducible import matching, product_type, type_of
from ..sage_types import Input, SageElement, SageParent, SageRing, Scalar
from .foreign import default_names, x_names

Coefficients = dict[Index, Scalar]


def to_group_algebra(
    lattice: Lattice, field: SageRing, terms: Coefficients, symmetric: bool, degree: int | None
) -> SageElement:
    """Return a combination of monomials in the group algebra of the ambient space."""
    space = lattice.root_system.ambient_space()
    keys = {index: lattice.ambient(index) for index in terms}
    if lattice.kind.classical.type() == "A" and not lattice.is_gl:
        size, diagonal = space.dimension(), space.sum_of_monomials(range(space.dimension()))
        degrees = {index: int(sum(key.coefficients())) for index, key in keys.items()}
        leaders = [i for i in terms if min(i) >= 0] if symmetric else list(terms)
        wanted = {degrees[i] % size: degrees[i] for i in sorted(leaders, key=lattice.order)}
        for index, own in degrees.items():
            excess = (wanted[own % size] if degree is None else degree) - own
            if excess % size:
                raise ValueError(f"X[{show_index(index)}] has no lift of degree {degree}")
            keys[index] += excess // size * diagonal
    elif degree is not None:
        raise ValueError("degree= applies to type A without the lattice of GL; leave it out")
    return space.algebra(field)._from_dict({keys[index]: c for index, c in terms.items()})


def read_names(names: Input, size: int, reserved: frozenset[str]) -> tuple[str, ...]:
    """Return the names of ``size`` variables, for a stem, a list, or their number."""
    if isinstance(names, str):
        names = re.split(r"\s*,\s*|\s+", names.strip())
        names = default_names(size, names[0]) if len(names) == 1 else names
    elif not is_sequence(names):
        if read_rational(names) != size:
            raise ValueError(
                f"these polynomials have {size} variables, which the type fixes, so {names!r} "
                'will not do; leave it out, or give names such as "y"'
            )
        names = default_names(size)
    names = tuple(map(str, names))
    if len(set(names)) != len(names) or len(names) != size:
        raise ValueError(f"give {size} different names, or one stem, not {', '.join(names)}")
    if clash := reserved.intersection(names):
        raise ValueError(f"{min(clash)} names a parameter; give the variables other names")
    return names


def _require_exponents(terms: Coefficients, size: int) -> None:
    """Sage's exponents are machine integers, and it stores one variable densely."""
    if any(abs(e) > (1 << 29 if size > 1 else 1 << 24) for mu in terms for e in mu):
        raise ExponentError("an exponent is too large for Sage's polynomials; keep the basis X")


def to_laurent(field: SageRing, terms: Coefficients, names: Sequence[str]) -> SageElement:
    """Return a combination of monomials as a Laurent polynomial."""
    _require_exponents(terms, 2)
    ring = LaurentPolynomialRing(field, len(names), names)
    return ring(terms) if terms else ring.zero()


def _over_a_monomial(ring: SageRing, terms: Coefficients) -> SageElement:
    """Return an element of a polynomial ring, or of its fractions, without taking a gcd."""
    shift = tuple(max(0, -min(column)) for column in zip(*terms))
    top = from_monomials(ring, {plus(mu, shift): c for mu, c in terms.items()})
    if not any(shift):
        return top
    field = ring.fraction_field()
    return field._element_class(field, top, from_monomials(ring, {shift: 1}), False, False)


def to_polynomial(params: Parameters, terms: Coefficients, size: int, ring: Input) -> SageElement:
    """Return a combination of monomials in a user's ring, or in one over the base field."""
    if not is_symbolic(ring):
        _require_exponents(terms, size)
    if ring is None:
        names = read_names("x", size, params.reserved)
        return _over_a_monomial(PolynomialRing(params.field, names), terms)
    if is_symbolic(ring):
        point = [ring.var(name) for name in read_names("x", size, params.reserved)]
        return ring(sum(ring(c) * prod(map(pow, point, mu)) for mu, c in terms.items()))
    found = x_names(ring, size, params.reserved) if isinstance(ring, Parent) else None
    if found is None or not set(found) <= set(variables(ring)):
        raise TypeError(
            f"{ring!r} is no ring with variables for these polynomials; give one that has "
            f"{', '.join(default_names(size))}, and the parameters"
        )
    top = levels(ring)[0]
    negative = any(min(mu) < 0 for mu in terms)
    if negative and top.kind == "polynomials":
        raise TypeError(
            f"{ring} holds no negative exponent; take its fraction_field(), or Laurent polynomials"
        )
    if sorted(top.names) == sorted(found) and top.base in Fields():
        places = [found.index(name) for name in top.names]
        moved = {tuple(mu[k] for k in places): read_scalar(top.base, c) for mu, c in terms.items()}
        if isinstance(ring, FractionField_generic):
            return ring(_over_a_monomial(ring.ring(), moved))
        return from_monomials(ring, moved)
    point = [generators(ring)[name] for name in found]
    summands = (read_scalar(ring, c) * prod(map(pow, point, mu)) for mu, c in terms.items())
    return ring(balanced_sum(summands, ring.zero()))


def has_type(ring: Input, kind: AffineType) -> bool:
    """Return whether ``ring`` is Sage's ring of the characters of a type."""
    return isinstance(ring, WeylCharacterRing) and ring.cartan_type() == kind.standard


def to_weyl_character(
    lattice: Lattice, field: SageRing, terms: Coefficients, ring: Input
) -> SageElement:
    """Return a combination of characters in a user's ring, by default one over ``field``."""
    kind = lattice.kind  # Sage has no character ring for a relabelled type
    if ring is None:
        style = "lattice" if lattice.is_ambient else "coroots"
        ring = WeylCharacterRing(kind.standard, base_ring=field, style=style)
    if not has_type(ring, kind):
        raise ValueError(f"{ring} is not a Weyl character ring of type {kind.standard}")
    keys = [ring.space()._from_dict(dict(lattice.ambient(index))) for index in terms]
    if ring._style == "coroots" and kind.standard.type() == "A":
        keys = [key.coerce_to_sl() for key in keys]
    return _characters(ring, keys, terms)


def to_subgroup(
    lattice: Lattice, nodes: Nodes, field: SageRing, terms: Coefficients, ring: Input
) -> SageElement:
    """Return the characters of a subgroup in the ring of its roots, without the central torus."""
    if ring is None:
        kinds = (type_of(part.geometry) for part in components(lattice.geometry, nodes))
        kind = product_type([(x.classical.type(), x.rank) for x in kinds])
        is_whole = len(nodes) == lattice.kind.rank
        ring = WeylCharacterRing(
            lattice.kind.standard if is_whole else kind, base_ring=field, style="coroots"
        )
    own = [[lattice.geometry.matrix[i][j] for j in nodes] for i in nodes]
    is_ring = isinstance(ring, WeylCharacterRing)
    if not is_ring or not (places := matching(own, cartan_rows(ring.cartan_type()))):
        raise ValueError(f"{ring} is no Weyl character ring of this type, or of its subgroup")
    space, weights = ring.space(), (lattice.split(index)[0] for index in terms)
    labels = ([weight[nodes[k] - 1] for k in places] for weight in weights)
    keys = [space.linear_combination(zip(space.fundamental_weights(), x)) for x in labels]
    return _characters(
        ring, [x.coerce_to_sl() for x in keys] if ring._style == "coroots" else keys, terms
    )


def _characters(ring: SageParent, keys: Sequence[SageElement], terms: Coefficients) -> SageElement:
    for index, key in zip(terms, keys):
        if ring._k is not None and ring.level(key) > ring._k:
            raise ValueError(f"chi[{show_index(index)}] lies above the level of {ring}")
    return ring.sum_of_terms(zip(keys, (read_scalar(ring.base_ring(), c) for c in terms.values())))


def _restricted(g: SageElement, size: int) -> dict[SageElement, Scalar]:
    """Return the orbit sums of a symmetric function in ``size`` variables."""
    monomials = g.parent().realization_of().monomial()
    return {shape: c for shape, c in monomials(g) if len(shape) <= size}


def _solved(basis: SageParent, terms: dict[SageElement, Scalar], size: int) -> SageElement:
    """Expand orbit sums of one degree in the elements of ``basis`` with few, or small, parts."""
    shapes = list(Partitions(next(iter(terms)).size(), max_length=size))
    field = basis.base_ring().fraction_field()
    wanted = vector(field, [terms.get(shape, 0) for shape in shapes])
    for chosen in (shapes, [shape.conjugate() for shape in shapes]):
        rows = [_restricted(basis[shape], size) for shape in chosen]
        system = matrix(field, [[row.get(shape, 0) for shape in shapes] for row in rows])
        if system.is_invertible():
            solution = (read_scalar(basis.base_ring(), c) for c in system.solve_left(wanted))
            return basis._from_dict(dict(zip(chosen, solution)))
    raise ValueError(f"{basis} gives no basis in {size} variables; take the Schur functions")


def to_symmetric_function(
    lattice: Lattice, field: SageRing, terms: Coefficients, basis: Input
) -> SageElement:
    """Return a combination of orbit sums of `GL_n` in a basis of the symmetric functions."""
    from sage.combinat.sf.sf import SymmetricFunctions

    size = lattice.size
    if not lattice.is_gl or any(index[-1] < 0 for index in terms):
        raise ValueError('a symmetric function needs lattice="GL" and no negative parts')
    if basis is None:
        if any(sum(index) > size for index in terms):
            warnings.warn(
                f"the degree exceeds the {size} variables, so terms with more parts mean nothing "
                "in another basis; call to_symmetric_function(basis) for that",
                stacklevel=3,
            )
        basis = SymmetricFunctions(field).monomial()
    if not isinstance(basis, SymmetricFunctionAlgebra_generic):
        raise TypeError(f"{basis!r} is not a basis such as SymmetricFunctions(K).schur()")
    monomials = basis.realization_of().monomial()
    shapes = {Partition(index): read_scalar(basis.base_ring(), c) for index, c in terms.items()}
    whole = basis(monomials._from_dict(shapes))
    rest = basis._from_dict({shape: c for shape, c in whole if len(shape) > size})
    if all(shape.size() <= size for shape in shapes):
        return whole
    if not _restricted(basis[[1] * (size + 1)], size) and not _restricted(rest, size):
        return whole - rest
    degrees = {shape.size() for shape in shapes}
    return basis.sum(
        _solved(basis, {s: c for s, c in shapes.items() if s.size() == d}, size) for d in degrees
    )
