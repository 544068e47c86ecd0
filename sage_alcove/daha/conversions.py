"""What the double affine Hecke algebra takes from other parents, and what it acts on."""

from __future__ import annotations

from functools import partial
from typing import cast

from sage.categories.action import Action
from sage.structure.element import parent

from ..coefficients.operands import Operator, ReadsTerms, partial_map
from ..coefficients.scalars import exact, substitute
from ..coefficients.towers import generators
from ..internal import internal
from ..polynomials.element import Polynomial
from ..polynomials.foreign import holds_polynomials
from ..roots.indices import is_index
from ..roots.weyl import is_group_element
from ..sage_types import Input, SageElement, SageParent, Scalar
from . import action, iwahori
from .element import HeckeElement
from .localization import Localization


class ReadsIntoAlgebra(ReadsTerms):
    """The coercions and conversions of the algebra."""

    @internal
    def read_scalar(self: SageParent, x: Input) -> Scalar:
        return self.setting.parameters.scalar(x)

    @internal
    def known_names(self: SageParent) -> frozenset[str]:
        return self.setting.parameters.reserved

    @internal
    def holds_polynomials(self: SageParent, ring: SageParent) -> bool:
        return holds_polynomials(ring, self.setting.weights.size, self.known_names())

    @internal
    def reader(self: SageParent) -> SageParent:
        return self.polynomial_representation().X()

    def _coerce_map_from_(self: SageParent, other: SageParent) -> SageElement | None:
        if self._is_twin(other):
            return partial_map(other, self, self) if self.setting.is_factored else None
        if self._extends(other):
            return partial_map(other, self, self._from_smaller)
        if not iwahori.is_iwahori_basis(other):
            return ReadsTerms._coerce_map_from_(self, other)
        if iwahori.scales(self, other.realization_of()) is None:
            return None
        return partial_map(other, self, partial(iwahori.from_iwahori, self))

    @internal
    def read_operand(self: SageParent, x: Input) -> SageElement:
        """Return a scalar, an element of the algebra, or a polynomial for it to act on."""
        if iwahori.is_iwahori_basis(parent(x)):
            return iwahori.from_iwahori(self, x)
        if isinstance(parent(x), Localization):
            return x
        X = self.polynomial_representation().X()
        if is_group_element(x):
            raise TypeError(f"{x} lies in a group; take H.T(w) for its element of the algebra")
        operand = X.read_operand(x)
        return operand if isinstance(operand, Polynomial) else self.read_scalar(x)

    def _element_constructor_(self: SageParent, x: Input) -> HeckeElement:
        other = parent(x)
        if iwahori.is_iwahori_basis(other):
            return iwahori.from_iwahori(self, x)
        if self._is_twin(other):
            return x.in_twin(self)
        if isinstance(other, Localization) and self._is_twin(other._algebra):
            return x.in_algebra().in_twin(self)
        if other is self.base_ring():
            return self.term(self.one_basis(), x)
        if isinstance(x, (str, HeckeElement)) or is_index(x) or is_group_element(x):
            raise TypeError(f"{x!r} does not convert to the {self}; build it from T, X and Y")
        terms = self.polynomial_representation().X().polynomial(x).dict().items()
        return self.from_terms({(mu, (), (0,) * len(mu)): c for mu, c in terms})

    def _get_action_(
        self: SageParent, other: SageParent, op: Operator, self_on_left: bool
    ) -> Action | None:
        found = action.find_action(self, other, op, self_on_left)
        return found or ReadsTerms._get_action_(self, other, op, self_on_left)

    def _is_twin(self: SageParent, other: SageParent) -> bool:
        return (
            isinstance(other, ReadsIntoAlgebra)
            and cast(SageParent, other).factored() is self.factored()
        )

    def _extends(self: SageParent, other: SageParent) -> bool:
        """Return whether this is ``other`` with the root that its automorphisms need."""
        if not issubclass(type(other), ReadsIntoAlgebra) or other.group() is not self.group():
            return False
        try:
            return other is not self and self in (
                other.with_gaussian(),
                other.with_gaussian().factored(),
            )
        except ValueError:
            return False

    def _from_smaller(self: SageParent, h: HeckeElement) -> HeckeElement:
        field = self.setting.field
        images = {**generators(field), str(h.parent().q_root()): self.setting.values[0]}
        return self.from_terms(
            {key: substitute(field, exact(c), images) for key, c in h.normal_terms().items()}
        )
