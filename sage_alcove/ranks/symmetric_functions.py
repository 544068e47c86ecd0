"""Converting to and from Sage's symmetric functions, by way of the universal characters."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage.combinat.partition import Partition
from sage.combinat.sf.sf import SymmetricFunctions
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic
from sage.structure.element import parent

from ..arithmetic.rational import rational
from ..arithmetic.vectors import Vector
from ..coefficients.scalars import read_scalar
from ..polynomials.foreign import warn_of_values
from ..sage_types import Input, SageElement, SageParent

if TYPE_CHECKING:
    from .basis import RankBasis


def is_one(x: Input) -> bool:
    """Return whether ``x`` is one of Sage's symmetric functions."""
    return isinstance(parent(x), SymmetricFunctionAlgebra_generic)


def _characters(basis: RankBasis, functions: SageParent) -> SageParent:
    return getattr(functions, {"A": "s", "C": "sp"}.get(basis.kind.letter, "o"))()


def read(basis: RankBasis, g: SageElement) -> Vector:
    """Return a symmetric function in the characters of the type of ``basis``."""
    terms = [*_characters(basis, g.parent().realization_of())(g)]
    warn_of_values(basis.params, g, terms)
    return {tuple(map(int, nu)): basis.field.read(basis.read_scalar(c)).value() for nu, c in terms}


def write(chi: RankBasis, terms: Vector, basis: Input) -> SageElement:
    """Return a combination of characters in a user's basis, or else in Sage's characters."""
    if any(min(nu, default=0) < 0 for nu in terms):
        raise ValueError("a symmetric function has no negative parts")
    if basis is None:
        basis = _characters(chi, SymmetricFunctions(chi.field))
    if not isinstance(basis, SymmetricFunctionAlgebra_generic):
        raise TypeError(f"{basis!r} is not a basis such as SymmetricFunctions(K).schur()")
    scalars = (
        read_scalar(basis.base_ring(), chi.field.from_value(rational(c))) for c in terms.values()
    )
    own = _characters(chi, basis.realization_of())
    return basis(own.sum_of_terms(zip(map(Partition, terms), scalars)))
