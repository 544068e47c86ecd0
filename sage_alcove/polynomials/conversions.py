"""To and from Sage's group algebras, Laurent polynomials, characters and symmetric functions."""

from __future__ import annotations

from typing import Any

from sage.combinat.free_module import CombinatorialFreeModule
from sage.combinat.partition import Partition
from sage.combinat.root_system.weyl_characters import WeylCharacterRing
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import parent

from ..arithmetic.vectors import accumulate
from ..coefficients.fields import variable_names


def to_group_algebra(f: Any, degree: int | None) -> Any:
    """Return a combination of monomials in the group algebra of the ambient space."""
    lattice, terms = f.parent()._lattice, f._indexed()
    space = lattice.root_system.ambient_space()
    keys = {index: lattice.ambient(index) for index in terms}
    if lattice.kind.classical.type() == "A" and not lattice.is_gl:
        size, diagonal = space.dimension(), space.sum_of_monomials(range(space.dimension()))
        degrees = {index: int(sum(key.coefficients())) for index, key in keys.items()}
        leaders = [i for i in terms if min(i) >= 0] if f.is_symmetric() else terms
        wanted = {degrees[i] % size: degrees[i] for i in sorted(leaders, key=lattice.order)}
        for index, own in degrees.items():
            excess = (wanted[own % size] if degree is None else degree) - own
            if excess % size:
                raise ValueError(f"{f.parent()[index]} has no lift of degree {degree}")
            keys[index] += excess // size * diagonal
    elif degree is not None:
        raise ValueError("degree= applies to type A without the lattice of GL; leave it out")
    return space.algebra(f.base_ring())._from_dict({keys[index]: c for index, c in terms.items()})


def to_laurent(f: Any, names: Any) -> Any:
    """Return a combination of monomials as a Laurent polynomial; ``names`` is a stem or a list."""
    size = f.parent()._lattice.size
    if isinstance(names, str) and "," not in names:
        names = [f"{names}{i}" for i in range(1, size + 1)]
    ring = LaurentPolynomialRing(f.base_ring(), size, names)
    return ring(f._indexed()) if f else ring.zero()


def _character_keys(lattice: Any, ring: Any, index: Any) -> Any:
    key = lattice.ambient(index)
    if ring._style == "coroots" and lattice.kind.classical.type() == "A":
        return key.coerce_to_sl()
    return key


def to_weyl_character(f: Any, ring: Any) -> Any:
    """Return a combination of orbit sums as a combination of Weyl characters."""
    basis = f.parent()
    lattice = basis._lattice
    if ring is None:
        style = "lattice" if lattice.is_ambient else "coroots"
        ring = WeylCharacterRing(lattice.kind.classical, base_ring=f.base_ring(), style=style)
    if not isinstance(ring, WeylCharacterRing) or ring.cartan_type() != lattice.kind.classical:
        raise ValueError(f"{ring} is not a Weyl character ring of type {lattice.kind.classical}")
    total = ring.zero()
    while f:
        index, c = max(f._indexed().items(), key=lambda term: lattice.order(term[0]))
        character = ring.monomial(_character_keys(lattice, ring, index))
        total += ring.base_ring()(c) * character
        f -= c * basis(character)
    return total


def to_symmetric_function(f: Any) -> Any:
    """Return a combination of orbit sums of `GL_n` in the monomial symmetric functions."""
    from sage.combinat.sf.sf import SymmetricFunctions

    terms = f._indexed()
    if not f.parent()._lattice.is_gl or any(index[-1] < 0 for index in terms):
        raise ValueError('a symmetric function needs lattice="GL" and no negative parts')
    monomials = SymmetricFunctions(f.base_ring()).monomial()
    return monomials._from_dict({Partition(index): c for index, c in terms.items()})


def _from_symmetric_function(ring: Any, g: Any) -> Any:
    if ring.cartan_type().type() != "A":
        raise ValueError(f"a symmetric function converts to type A only, not {ring.cartan_type()}")
    terms = g.parent().realization_of().monomial()(g)
    size = ring.cartan_type().rank() + 1
    return ring.m().sum_of_terms((shape, c) for shape, c in terms if len(shape) <= size)


def _from_weyl_character(ring: Any, g: Any) -> Any:
    terms: dict[Any, Any] = {}
    for highest, c in g:
        for weight, multiplicity in g.parent().monomial(highest).weight_multiplicities().items():
            if weight.is_dominant():
                accumulate(terms, weight, c * multiplicity)
    return ring.m().sum_of_terms(terms.items())


def is_laurent(ring: Any, g: Any) -> bool:
    """
    Return whether ``g`` is a Laurent or ordinary polynomial, in variables that are no parameters.
    """
    if not isinstance(g, (LaurentPolynomial, MPolynomial, Polynomial)):
        return False
    return not set(g.parent().variable_names()) & set(variable_names(ring.base_ring()))


def _from_laurent(ring: Any, g: Any) -> Any:
    size = ring._lattice.size
    if g.parent().ngens() != size:
        raise ValueError(f"{g.parent()} has {g.parent().ngens()} variables; {size} are needed")
    terms = g.dict().items()
    return ring.X().sum_of_terms((e if hasattr(e, "__index__") else tuple(e), c) for e, c in terms)


def from_foreign(ring: Any, g: Any) -> Any:
    """
    Return an element of another part of Sage in the basis X or m, or ``None`` if it is no such.
    """
    other = parent(g)
    if isinstance(other, WeylCharacterRing):
        return _from_weyl_character(ring, g)
    if hasattr(g, "omega") and hasattr(g, "plethysm"):
        return _from_symmetric_function(ring, g)
    if isinstance(other, CombinatorialFreeModule) and hasattr(other.indices(), "simple_coroots"):
        return ring.X().sum_of_terms(g)
    return _from_laurent(ring, g) if is_laurent(ring, g) else None
