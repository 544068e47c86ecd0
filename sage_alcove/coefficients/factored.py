"""A rational function in factors, as an element of Sage. ``factored_field.py`` has its parent."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import prod
from typing import Self

from sage.rings.rational_field import QQ
from sage.structure.element import FieldElement
from sage.structure.factorization import Factorization
from sage.structure.richcmp import op_EQ, op_NE, richcmp

from .. import storage
from ..arithmetic.limits.memory import guarded
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.plain_data import to_data
from ..arithmetic.rational import Rational
from ..arithmetic.sums import checked_total, degrees, expanded_size, extent, residue
from ..arithmetic.vectors import Entries
from ..internal import internal
from ..sage_types import Input, SageElement, SageRing, Scalar
from .display import Displayed, signed_sum
from .fields import flat_field, same_value
from .powers import check_bits
from .printer import in_factors
from .scalars import read_integer, read_rational, read_scalar, read_substitution
from .towers import leading_coefficient, monomials_of, names_in

_HASHED_AS_FRACTION = 2000  # the cells of a fraction up to which it is built for its hash


class Factored(Displayed, FieldElement):
    """
    A rational function over the rationals, kept as a product of binomials and other factors.

    It is multiplied out only when you ask for that. It mixes with Sage's fractions under arithmetic
    and ``==``, and the result is factored again.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1", factored=True); q, t = M.q(), M.t()
        sage: c = (M.P()[1]^2)[0]; c
        (1 - q)*(1 + t)/(1 - q*t)
        sage: c - 1, c / (1 - t^2)
        ((t - q)/(1 - q*t), (1 - q)/((1 - t)*(1 - q*t)))
        sage: matrix([[1, q], [t, 1]]).inverse()[0]
        (1/(1 - q*t), -q/(1 - q*t))
    """

    # An element knows its summands, or Sage's fraction, and finds the other on demand.
    _summands: Sequence[Rational] | None = None
    _fraction: Scalar = None
    _printed: Sequence[Rational] | None = None
    build: Callable[[], Scalar] | None = None  # makes a fraction that is not the standard one
    is_standard = True  # whether the value alone decides how Sage's fraction is written

    def __reduce__(self) -> storage.Reduction:
        values: dict[Entries, Rational] = {(k,): x for k, x in enumerate(self.summands())}
        return storage.reduce("factored scalar", self.parent(), *to_data(values))

    def __copy__(self) -> Self:
        return self

    # The two forms

    @internal
    def summands(self) -> Sequence[Rational]:
        """Return nonzero values of the kernel with this sum. Only symbols make them several."""
        if self._summands is None:
            value = self.parent().converter.to_rational(self._fraction).reduced()
            self._summands = (value,) if value else ()
        return self._summands

    @internal
    def value(self) -> Rational:
        """Return one value of the kernel, in lowest terms."""
        if len(terms := self._summands or self.summands()) == 1:
            return terms[0]
        return (
            checked_total(terms, "this coefficient").reduced()
            if terms
            else self.parent().values.zero
        )

    @internal
    def has_fraction(self) -> bool:
        """Return whether Sage's fraction has been built."""
        return self._fraction is not None

    @internal
    def fraction(self) -> Scalar:
        """Return Sage's fraction."""
        if self._fraction is None:
            if self.build is None and self.parent().symbols and self.summands():
                size = expanded_size([*self.summands(), self.parent().values.one])
                check(size * TERM // 10, "this coefficient, which summands() gives unexpanded,")
            converter = self.parent().converter
            self._fraction = self.build() if self.build else converter.to_sage(self.value())
            self.build = None
        return self._fraction

    @internal
    def as_input(self) -> Scalar:
        """Return Sage's fraction, for a reader that knows nothing else of this element."""
        return self.fraction()

    @internal
    def share_fraction(self, equal: Factored) -> None:
        """Take the fraction of an equal element."""
        self._fraction = equal.fraction()

    @internal
    def names(self) -> set[str]:
        """Return the variables that occur."""
        if self._summands is None:
            return names_in(self._fraction)
        names, terms = self.parent().variable_names(), self._summands
        if len(terms) == 1:
            return {name for name, *sides in zip(names, *extent(terms[0])) if any(sides)}
        # The summands may hold a variable that their sum lacks. A change of its value shows that.
        found = {x for x in names if residue(terms, x) != residue(terms)}
        return (
            found if found & {*names[self.parent().first :]} else self._like([self.value()]).names()
        )

    def _like(self, terms: Sequence[Rational]) -> Self:
        return self.parent().from_summands(terms)

    @guarded
    def expand(self) -> Scalar:
        """
        Return the same function, multiplied out, in Sage's field of fractions.

        Calling that field on this element does the same.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1", factored=True).P().norm(1).expand()
            (q*t + q - t - 1)/(q*t - 1)
        """
        return self.fraction()

    def factored(self) -> Factored:
        """
        Return this element, which is factored already.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: (MacdonaldPolynomials("A1", factored=True).q()^2 - 1).factored()
            -(1 - q^2)
        """
        return self

    def numerator(self) -> SageElement:
        """
        Return the numerator of :meth:`expand`, which is one of Sage's polynomials.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1", factored=True).P().norm(1).numerator()
            q*t + q - t - 1
        """
        return self.expand().numerator()

    def denominator(self) -> SageElement:
        """
        Return the denominator of :meth:`expand`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1", factored=True).P().norm(1).denominator()
            q*t - 1
        """
        return self.expand().denominator()

    @guarded
    def factor(self) -> SageElement:
        """
        Return Sage's ``Factorization`` into irreducible polynomials, without multiplying out.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1", factored=True).P().norm(1).factor()
            (t + 1) * (q - 1) * (q*t - 1)^-1
        """
        if not (value := self.value().factored()):
            raise ArithmeticError("factorization of 0 is not defined")
        converter, ring = self.parent().converter, self.parent().ring()
        unit, pairs = (
            QQ(value.sign),
            [(x, h // 2) for x, h in zip(ring.gens(), value.halves()) if h],
        )
        for factor, e in value.factors.items():
            poly = converter.to_sage(value.ring.make(1, 0, {factor: 1})).numerator()
            lead = leading_coefficient(poly)
            is_monic = poly.is_constant() or (ring.ngens() == 1 and ring.base_ring() is QQ)
            scale = lead if is_monic else lead.sign()
            unit *= QQ(scale) ** e
            pairs += [] if poly.is_constant() else [(ring(poly / scale), e)]
        return Factorization(pairs, unit)

    def derivative(self, *variables: Input) -> Self:
        """
        Return the derivative by some variables, one after the other.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1", factored=True)
            sage: M.P().norm(1).derivative(M.q())
            -(1 - t^2)/(1 - q*t)^2
        """
        ring = self.parent().ring()
        given = (x if read_rational(x) is not None else read_scalar(ring, x) for x in variables)
        return self.parent()(self.expand().derivative(*given))

    # Printing

    @internal
    def printed(self) -> Sequence[Rational]:
        """Return the summands with all their factors found."""
        if self._printed is None:
            self._printed = [*map(in_factors, self.summands())]
        return self._printed

    def _show(self, tex: bool) -> str:
        texts = self.parent().products(self.printed(), tex)
        text = signed_sum(texts)
        is_enclosed = len(texts) == 1 and text[0] + text[-1] == "()" and _closes(text) == len(text)
        return text[1:-1] if is_enclosed else text

    # Comparing

    def __bool__(self) -> bool:
        return bool(self._fraction if self._summands is None else self._summands)

    @internal
    def equals(self, other: Factored) -> bool:
        """Return whether two elements of one field have the same formula."""
        if self is other:
            return True
        if self._summands is None or other._summands is None:  # this spares factoring a denominator
            if self.has_fraction() and other.has_fraction():
                return same_value(self._fraction, other._fraction)
            given, own = (self, other) if self._summands is None else (other, self)
            sides = len(own.summands()) == 1 and self.parent().converter.sides(own.value())
            if sides and dict(monomials_of(given.denominator())) == sides[1]:
                return dict(monomials_of(given.numerator())) == sides[0]
        return not self.parent().added([*self.summands(), *(-x for x in other.summands())])

    def _richcmp_(self, other: Factored, op: int) -> bool:
        if op in (op_EQ, op_NE):
            return self.equals(other) == (op == op_EQ)
        return richcmp(self.expand(), other.expand(), op)

    def __hash__(self) -> int:
        """A small function of the parameters hashes as Sage's fraction does, in any field."""
        field, names = self.parent(), self.names()
        if names.isdisjoint(field.variable_names()[field.first :]):
            value = self.value()
            if all(prod(e + 1 for e in side) <= _HASHED_AS_FRACTION for side in extent(value)):
                small = flat_field(QQ, sorted(names))
                return hash(read_scalar(small, field.converter.to_sage(value)))
        return residue(self.summands())

    # Arithmetic

    def _add_(self, other: Factored) -> Self:
        return self._like(self.parent().added([*self.summands(), *other.summands()]))

    def _neg_(self) -> Self:
        return self._like([-x for x in self.summands()])

    def _sub_(self, other: Factored) -> Self:
        return self._add_(other._neg_())

    def _mul_(self, other: Factored) -> Self:
        return self._like(self.parent().multiplied(self.summands(), other.summands()))

    def __invert__(self) -> Self:
        if not self.summands():
            raise ZeroDivisionError("division by zero")
        return self._like([~self.value()])

    def _div_(self, other: Factored) -> Self:
        return self._mul_(~other)

    def __pow__(self, exponent: Input, modulus: None = None) -> Factored:
        if read_rational(exponent) is None:
            from ..symbolic.field import symbolic_power

            return symbolic_power(self, exponent)
        return self.power(read_integer(exponent, "the exponent of a rational function"))

    @internal
    def power(self, exponent: int) -> Self:
        """Return a power, in which only the exponents of the factors grow."""
        if exponent < 0:
            return (~self).power(-exponent)
        if not self.summands() or exponent < 2:
            return self if exponent else self._like([self.parent().values.one])
        value = in_factors(self.value()) if exponent > 2 else self.value()
        check_bits(
            exponent * sum(abs(e) for f, e in value.factors.items() if not any(degrees(f))),
            "this power",
        )
        check(100 * exponent * max(map(abs, value.factors.values()), default=0), "this power")
        return self._like([(value**exponent).reduced()])

    # Substituting and converting

    @guarded
    def subs(self, *pairs: Input, **values: Input) -> Scalar:
        """
        Replace variables by values, all at once. A value may be ``Infinity``.

        Rational functions over the rationals give a factored result, and other values give what
        Sage's fraction gives. A pole is a :class:`~sage_alcove.PoleError` that names the factor.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1", factored=True); c = M.P().norm(2)
            sage: c.subs(t=0), c.subs({M.t(): M.q()}), c(2, 3)
            ((1 - q)*(1 - q^2), 1, 204/275)
        """
        given = read_substitution((*pairs, values.pop("in_dict", None)), values)
        return self.parent().substituted(self, given)

    substitute = subs

    def __call__(self, *point: Input, **values: Input) -> Scalar:
        names = self.parent().variable_names()
        point = (
            tuple(point[0]) if len(point) == 1 and isinstance(point[0], (list, tuple)) else point
        )
        if point and len(point) != len(names):
            raise TypeError(f"give one value for each of the variables {', '.join(names)}")
        return self.subs(dict(zip(names, point)), **values)

    def _rational_(self) -> Scalar:
        if (number := read_rational(self)) is None:
            raise TypeError(f"{self} is not a rational number")
        return number

    def _integer_(self, ring: SageRing) -> Scalar:
        return ring(self._rational_())

    def __int__(self) -> int:
        return int(self._rational_())

    def __float__(self) -> float:
        return float(self._rational_())

    def _polynomial_(self, ring: SageRing) -> SageElement:
        return read_scalar(ring, self)

    def _symbolic_(self, ring: SageRing) -> SageElement:
        return self.parent().in_symbolic_ring(self, ring)

    def _sympy_(self) -> SageElement:
        from sage.symbolic.ring import SR

        return self._symbolic_(SR)._sympy_()


def _closes(text: str) -> int:
    """Return the length of the shortest beginning in which all parentheses are closed."""
    depth = 0
    for place, character in enumerate(text, 1):
        if not (depth := depth + (character == "(") - (character == ")")):
            return place
    return 0
