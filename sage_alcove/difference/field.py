"""The coefficients of difference operators: rational functions of the parameters and of `x`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction

from .. import storage
from ..arithmetic.rational import Rational
from ..coefficients.factored_field import FactoredField
from ..coefficients.json_fields import freeze, thaw
from ..coefficients.operands import partial_map
from ..coefficients.printer import CoordinatePrinter
from ..internal import internal
from ..sage_types import Data, SageElement, SageParent


class CoordinateField(FactoredField):
    """The factored field whose last variables are the coordinates that ``expand`` uses."""

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("field with coordinates", self.symbols, *freeze(self.fractions))

    @internal
    def printer(self, direction: Mapping[str, Fraction], tex: bool) -> Callable[[Rational], str]:
        names, one = self.variable_names(), self.values.one
        return CoordinatePrinter(names, self.symbols, one, direction, tex).product

    def _coerce_map_from_(self, other: SageParent) -> SageElement | None:
        if isinstance(other, CoordinateField) and {*other.variable_names()} < {
            *self.variable_names()
        }:
            return partial_map(other, self, self.read)
        return FactoredField._coerce_map_from_(self, other)


@storage.reader("field with coordinates")
def _stored(symbols: Data, fractions: Data) -> CoordinateField:
    return CoordinateField(thaw(fractions)[0], tuple(symbols))
