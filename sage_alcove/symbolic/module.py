"""The parent of the polynomials with symbols, in one basis and over one field."""

from __future__ import annotations

import operator

from sage.categories.action import Action
from sage.categories.vector_spaces import VectorSpaces
from sage.structure.element import parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..coefficients.operands import ARITHMETIC, Operator, bases_of, partial_map
from ..internal import HidesInternals
from ..polynomials.basis import Basis
from ..sage_types import Input, SageElement, SageParent
from .field import Promoting, SymbolicField


@storage.reader("basis with symbols")
class SymbolicModule(HidesInternals, UniqueRepresentation, Parent):
    """
    The combinations of one basis whose indices and coefficients may contain some symbols.

    This is a vector space, but no ring: a product of two symbolic weights has no formula. The
    basis, and the same space with fewer symbols, coerce into it.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: P = MacdonaldPolynomials("A1").P(); k = var("k")
        sage: V = P[k].parent(); V
        Macdonald polynomials of type ['A', 1] in the P basis, with the symbol k
        sage: V(P[2]) + V[k + 1], V.base_ring().gens()
        (P[k+1] + P[2], (q, t, q_k))
    """

    def __init__(self, basis: Basis, field: SymbolicField) -> None:
        from .element import SymbolicPolynomial

        self.Element, self.plain = SymbolicPolynomial, basis
        self.lattice, self.params, self.symmetric = basis.lattice, basis.params, basis.symmetric
        Parent.__init__(self, base=field, category=VectorSpaces(field.category()))

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("basis with symbols", self.plain, self.base_ring())

    def _repr_(self) -> str:
        symbols = self.base_ring().symbols
        return f"{self.plain}, with the symbol{'s' * (len(symbols) != 1)} {', '.join(symbols)}"

    def __getitem__(self, index: Input) -> SageElement:
        return self(self.plain[index])

    def __call__(self, x: Input = 0) -> SageElement:
        return x if parent(x) is self else self._element_constructor_(x)

    def _element_constructor_(self, x: Input) -> SageElement:
        from .element import promoted

        return promoted(self.plain(x)).over_field(self.base_ring())

    def _an_element_(self) -> SageElement:
        return self.base_ring().gens()[-1] * self(self.plain.an_element())

    def _takes(self, other: SageParent) -> bool:
        basis, field = self.plain, self.base_ring()
        if isinstance(other, SymbolicModule):
            is_same = other.plain.counterpart_in(basis.polynomial_ring) is basis
            is_within = field.has_coerce_map_from(other.base_ring())
            return is_same and is_within and basis.has_coerce_map_from(other.plain)
        if isinstance(other, Basis):
            return basis.has_coerce_map_from(other)
        return field.has_coerce_map_from(other) or basis.has_coerce_map_from(other)

    def _coerce_map_from_(self, other: SageParent) -> SageElement | None:
        if not self._takes(other):
            return None
        return isinstance(other, type) or partial_map(other, self, self._element_constructor_)

    def _pushout_(self, other: SageParent) -> SageParent | None:
        if isinstance(other, (SymbolicModule, SymbolicField, Basis)):
            return (self.an_element() + other.an_element()).parent()
        return None

    def _get_action_(self, other: SageParent, op: Operator, self_on_left: bool) -> Action | None:
        is_series = any(isinstance(x, SymbolicModule) for x in [*bases_of(other)][1:])
        if op in ARITHMETIC and not is_series and (op is not operator.truediv or self_on_left):
            return Promoting(self, other, op, self_on_left)
        return None
