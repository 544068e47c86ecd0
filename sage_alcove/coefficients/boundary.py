"""
The boundary between a user's scalars, the coefficients that elements hold, and the kernel's values.

Rational functions over the rationals are held in the factored field. Any other scalar is held, and
goes to the kernel, as it is. A parent shows its users either the field that it holds, or Sage's
field of fractions; in the second case a fraction is built when someone first asks for it.

Sage's fractions have no normal form. How one prints depends on how it was made, and users keep that
text in their doctests. The converter builds the *standard* form, which Sage's arithmetic preserves
as long as denominators are monic and coefficients are integers. Any other small sum or product is
therefore left to Sage, if its fraction is ever wanted.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Mapping
from typing import TypeAlias, TypeVar

from sage.structure.element import parent

from ..arithmetic.factors import HIGH
from ..arithmetic.limits.memory import watched
from ..arithmetic.progress import progress
from ..arithmetic.rational import Rational, rational
from ..arithmetic.sparse import Terms
from ..arithmetic.sums import extent
from ..arithmetic.vectors import Entries, Value
from ..sage_types import Input, SageRing, Scalar
from .converter import Converter, has_factors
from .display import least_length, show_scalar
from .factored import Factored
from .factored_field import FactoredField
from .fields import same_value
from .function_fields import is_large
from .printer import show_sum
from .scalars import read_scalar

Coefficient: TypeAlias = Scalar  # an element of the field that is held
Held = dict[Entries, Coefficient]
Operator = Callable[[Scalar, Scalar], Scalar]
_K = TypeVar("_K")
_MAX_DEPTH = 40  # of operations that wait for one another


def mapped(vector: Mapping[_K, Scalar], image: Callable[[Scalar], Scalar]) -> dict[_K, Scalar]:
    """Apply a function to each different object in a vector, and drop the zeros."""
    distinct = dict(zip(map(id, vector.values()), vector.values()))
    images = {key: x for key, c in watched(distinct.items()) if (x := image(c))}
    if len(images) == len(distinct):
        return dict(zip(vector, map(images.__getitem__, map(id, vector.values()))))
    return {mu: images[id(c)] for mu, c in vector.items() if id(c) in images}


class Scalars:
    """
    The scalars of one parent, over a field whose elements are held as they are.

    ``field`` is Sage's field, ``held`` is that of the coefficients, and ``base`` is the one of
    these two that users see.
    """

    is_factored = False

    def __init__(self, field: SageRing) -> None:
        self.field = self.held = self.base = field
        self.converter, self.one = Converter(field), field.one()

    def hold(self, value: Value) -> Coefficient:
        """Return the coefficient for a value of the kernel."""
        return value

    def value(self, c: Coefficient) -> Value:
        """Return the kernel's value for a coefficient."""
        return c

    def read(self, x: Input, aliases: Mapping[str, Scalar] | None = None) -> Coefficient:
        """Return the coefficient for a user's scalar."""
        return read_scalar(self.held, x, aliases)

    def give(self, c: Coefficient) -> Scalar:
        """Return a coefficient in the field that users see."""
        return c

    def down(self, x: Input) -> Value:
        """Return the kernel's value for a scalar."""
        return self.value(self.read(x))

    def up(self, value: Value) -> Scalar:
        """Return a value of the kernel in the field that users see."""
        return self.give(self.hold(value))

    def values(self, vector: Mapping[_K, Coefficient]) -> dict[_K, Value]:
        """Return the kernel's value for each coefficient."""
        return dict(vector)

    def given(self, vector: Mapping[_K, Coefficient]) -> dict[_K, Scalar]:
        """Return each coefficient in the field that users see."""
        return dict(vector)

    def fractions(self, vector: Mapping[_K, Coefficient]) -> dict[_K, Scalar]:
        """Return each coefficient in Sage's field."""
        return dict(vector)

    def combined(self, operation: Operator, a: Coefficient, b: Coefficient) -> Coefficient:
        """Return a sum or a product."""
        return operation(a, b)

    def equal(self, a: Coefficient, b: Coefficient) -> bool:
        """Return whether two coefficients are equal."""
        return a is b or same_value(a, b)

    def show(self, c: Coefficient, tex: bool) -> str:
        """Return a coefficient as it stands in front of a basis element."""
        return show_scalar(self.give(c), tex)

    def sketch(self, c: Coefficient) -> str | int:
        """Return the same as text, or a bound below its length if it is long."""
        return self.show(c, False)

    def sides(self, c: Coefficient) -> tuple[Terms, Terms] | None:
        """Return the terms of Sage's fraction, if they are known without building it."""
        return None


class _InFactors(Scalars):
    """The factored field is held, and users see it."""

    is_factored = True

    def __init__(self, field: SageRing) -> None:
        self.field, self.held = field, FactoredField(field)
        self.base = self.held if self.is_factored else field
        self.converter, self.one = self.held.converter, self.held.from_fraction(field.one())

    def hold(self, value: Value) -> Factored:
        return self.held.from_summands((self.converter.checked(rational(value)),) if value else ())

    def value(self, c: Factored) -> Rational:
        return c.value()

    def read(self, x: Input, aliases: Mapping[str, Scalar] | None = None) -> Factored:
        if parent(x) is self.field:
            return self.held.from_fraction(x)
        return self.one if type(x) is int and x == 1 else self.held.read(x, aliases)

    def values(self, vector: Mapping[_K, Factored]) -> dict[_K, Value]:
        return {mu: c.value() for mu, c in vector.items()}

    def fractions(self, vector: Mapping[_K, Factored]) -> dict[_K, Scalar]:
        """Equal large fractions, as a symmetry of the diagram makes them, are built once."""
        alike: dict[Hashable, Factored] = {}
        missing = {id(c): c for c in vector.values() if not c.has_fraction()}
        for c in progress(missing.values(), "coefficients"):
            if (value := c.value()).size()[0] > 500 and c.is_standard:
                first = alike.setdefault((value.size(), frozenset(value.factors.items())), c)
                if first is not c and first.equals(c):
                    c.share_fraction(first)
            c.fraction()
        return {mu: c.fraction() for mu, c in vector.items()}

    def equal(self, a: Factored, b: Factored) -> bool:
        return a.equals(b)

    def show(self, c: Factored, tex: bool) -> str:
        return show_sum(self.held.products(c.printed(), tex), tex)

    def sides(self, c: Factored) -> tuple[Terms, Terms] | None:
        return self.converter.sides(self.converter.checked(c.value())) if c.is_standard else None


class _Later:
    """An operation of Sage's that waits until its result is wanted."""

    def __init__(self, operation: Operator, a: Factored, b: Factored) -> None:
        self._parts = operation, a, b
        self.depth: int = 1 + max(getattr(x.build, "depth", 0) for x in (a, b))

    def __call__(self) -> Scalar:
        operation, a, b = self._parts
        return operation(a.fraction(), b.fraction())


class _AsFractions(_InFactors):
    """The factored field is held, and users see Sage's fractions."""

    is_factored = False

    def give(self, c: Factored) -> Scalar:
        return c.fraction()

    def _is_large(self, c: Factored) -> bool:
        """Return whether Sage's arithmetic would be slow."""
        if c.is_standard or not c.has_fraction():
            value = c.value()
            return c.is_standard and is_large(value) or max(map(max, extent(value))) > HIGH
        return max(c.fraction().numerator().degree(), c.fraction().denominator().degree()) > HIGH

    def _stays_standard(self, c: Factored) -> bool:
        if not self.converter.has_sure_divisors(c.value()):  # Sage's gcd has an order of its own
            return False
        if c.is_standard:
            return self.converter.has_monic_denominator(c.value())
        return c.has_fraction() and self.converter.is_monic_and_integral(c.fraction())

    def combined(self, operation: Operator, a: Factored, b: Factored) -> Factored:
        if operation is operator.mul and a is self.one:
            return b
        large = self._is_large(a) or self._is_large(b)
        if not large and a.has_fraction() and b.has_fraction():
            return self.held.from_fraction(operation(a.fraction(), b.fraction()))
        result = self.hold(operation(a.value(), b.value()))
        if result and not (large or self._stays_standard(a) and self._stays_standard(b)):
            result.build, result.is_standard = (later := _Later(operation, a, b)), False
            if later.depth > _MAX_DEPTH:
                result.fraction()
        return result

    show, given = Scalars.show, _InFactors.fractions

    def sketch(self, c: Factored) -> str | int:
        sides = self.sides(c) if c.is_standard and is_large(c.value()) else None
        return least_length(sides) or self.show(c, False)


def scalars_of(field: SageRing, factored: bool = False) -> Scalars:
    """Return the scalars over one of Sage's fields. Only rational functions can be ``factored``."""
    return (
        (_InFactors if factored else _AsFractions)(field) if has_factors(field) else Scalars(field)
    )
