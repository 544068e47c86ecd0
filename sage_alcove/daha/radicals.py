"""
The algebra's scalars in the field of a polynomial ring, which may lack their fractional powers.

A *radical* is a product of parameters with exponents between 0 and 1. A generator of the algebra's
field that is a root of `q` or of a Hecke parameter means that root of the ring's own parameter. Any
other variable is known by its name.
"""

from __future__ import annotations

from fractions import Fraction
from operator import add, sub

from ..arithmetic.exponents import pack
from ..arithmetic.vectors import accumulate, dot
from ..coefficients.fields import flat_field
from ..coefficients.poles import PoleError
from ..coefficients.scalars import laurent_terms, read_scalar
from ..coefficients.towers import generators, ground, levels, name_of, names_in, variables
from ..roots.affine_types import KOORNWINDER, KOORNWINDER_ROOTS
from ..roots.parameters import Parameters
from ..sage_types import Scalar
from .setting import Setting

Exponents = tuple[Fraction, ...]


class MissingRadical(ValueError):
    """A field lacks a root of one of its parameters."""


def _exponents(own: Setting, count: int) -> list[Exponents]:
    """Return each value of the setting as a monomial in ``count`` generic variables."""
    units = [tuple(Fraction(int(i == j)) for i in range(count)) for j in range(count)]
    halves = [units[1], units[-1]]
    if own.kind.family == KOORNWINDER:
        halves = [tuple(map(Fraction, row)) for row in KOORNWINDER_ROOTS.values()]
    root = tuple(e / own.group.root_order for e in units[0])
    return [root, *(tuple(e / 2 for e in row) for row in halves)]


class Radicals:
    """Reads the scalars of a setting at other parameters, as sums of roots times scalars."""

    def __init__(self, own: Setting, params: Parameters) -> None:
        self._own, self._params = own, params
        self._zero = (Fraction(),) * len(params.names)
        pairs = zip(map(name_of, own.values), _exponents(own, len(params.names)))
        generic = (
            () if params.is_twin(own.parameters) else reversed([*pairs])
        )  # its own field has all
        self._free = {name: exponents for name, exponents in generic if name}

    def agree(self) -> bool:
        """Return whether the parameters correspond, and no name means something else there."""
        ours, params = self._own.parameters, self._params
        given = [*ours.values, *ours.values[-1:] * (len(params.values) - len(ours.values))]
        pairs = [*zip(given, [*params.values, *params.values[-1:]])]
        named = {**ours.aliases, **generators(ours.field)}
        for name in {x for c in (*params.values, *params.v) for x in names_in(c)} & named.keys():
            pairs.append((named[name], generators(params.field)[name]))
        try:
            return all(self.read(x) == y for x, y in pairs)
        except (TypeError, ValueError):
            return False

    def _terms(self, poly: Scalar) -> dict[Exponents, Scalar]:
        terms: dict[Exponents, Scalar] = {}
        columns = [*zip(*self._free.values())] or [()] * len(self._zero)
        found = laurent_terms(self._params.base, poly, [*self._free], self._params.aliases)
        for powers, c in found.items():
            accumulate(terms, tuple(Fraction(dot(powers, column)) for column in columns), c)
        return {exponents: c for exponents, c in terms.items() if c}

    def _by_root(
        self, terms: dict[Exponents, Scalar], divisor: Exponents
    ) -> dict[Exponents, Scalar]:
        params, found = self._params, dict[Exponents, Scalar]()
        for exponents, c in terms.items():
            exponents = tuple(map(sub, exponents, divisor))
            whole = params.datum.ring.monomial(pack(2 * (e // 1) for e in exponents))
            accumulate(found, tuple(e % 1 for e in exponents), c * params.element(whole))
        return found

    def _total(self, parts: dict[Exponents, Scalar]) -> Scalar:
        return sum((self.value(r) * c for r, c in parts.items() if c), self._params.base.zero())

    def read(self, c: Scalar) -> Scalar:
        """Return a scalar of the algebra in the field of the other parameters."""
        return self._total(self.split(c))

    def value(self, exponents: Exponents) -> Scalar:
        """Return a monomial with exponents below 1, if the field has it."""
        try:
            return (
                self._params.powers.monomial(exponents)
                if any(exponents)
                else self._params.base.one()
            )
        except ValueError as error:
            raise MissingRadical(str(error)) from None

    def split(self, c: Scalar, divisor: Exponents = ()) -> dict[Exponents, Scalar]:
        """Return the coefficient of each root in ``c``, divided by a monomial."""
        field, divisor = self._own.field, divisor or self._zero
        if len(levels(field)) > 1:
            c = read_scalar(flat_field(ground(field), variables(field)), c)
        sides = (c.numerator(), c.denominator()) if self._free else (c, field.one())
        top, bottom = map(self._terms, sides)
        corner = tuple(map(min, zip(*bottom)))
        if bottom and len({tuple(e % 1 for e in m) for m in bottom}) == 1:
            divisor = tuple(map(add, divisor, corner))
        else:
            corner = self._zero
        if not (denominator := self._total(self._by_root(bottom, corner))):
            raise PoleError(f"the coefficient {c} has a pole at {self._params.place()}")
        return {r: x / denominator for r, x in self._by_root(top, divisor).items()}
