"""A scalar that depends on symbols, and knows for which of their values its formula holds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Self

from sage.structure.element import Expression, FieldElement, parent
from sage.structure.richcmp import op_EQ, op_NE

from .. import storage
from ..arithmetic.domains import Pole
from ..arithmetic.limits.memory import guarded
from ..arithmetic.plain_data import from_data, to_data
from ..arithmetic.rational import Rational, rational
from ..arithmetic.vectors import Entries
from ..coefficients.factored import Factored
from ..coefficients.factored_field import FactoredField, is_rational
from ..coefficients.fields import read_parameter
from ..coefficients.forms import Form, read_form, symbol, symbols_in
from ..coefficients.operands import Operator
from ..coefficients.poles import PoleError
from ..coefficients.scalars import is_infinite, read_substitution
from ..internal import internal
from ..polynomials.basis import Basis
from ..sage_types import Data, Input, SageElement, SageRing, Scalar
from .ranges import EVERYWHERE, Images, Range, show_images
from .recipes import Forms, Recipe, Symbolic, are_made_alike, is_zero, step, substituted
from .regions import Region

if TYPE_CHECKING:
    from .field import SymbolicField


class SymbolicScalar(Symbolic, Factored):
    """
    A coefficient of a polynomial with a symbolic weight, or any scalar that is derived from one.

    It stands for one ordinary scalar at each choice of integers for its symbols, and it keeps the
    :meth:`conditions` of its formula through arithmetic and substitution. In a parent without
    ``factored=True`` it prints as Sage's fraction, and has the methods of that fraction.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: P = MacdonaldPolynomials("A1", t=0).P(); q, k = var("q k")
        sage: c = (P[1] * P[k])[k-1]; c, c.factored(), c == 1 - q^k, c.subs(k=3)
        (-q_k + 1, 1 - q^k, True, -q^3 + 1)
    """

    # Without these, a scalar is its formula everywhere. The range may be found only on demand.
    _range: Range | Callable[[], Range] = EVERYWHERE
    _recipe: Recipe | None = None

    def __reduce__(self) -> storage.Reduction:
        values: dict[Entries, Rational] = {(k,): x for k, x in enumerate(self.summands())}
        steps = self._recipe and self._recipe.data()
        return storage.reduce(
            "scalar with symbols", self.parent(), self.known_range().data(), steps, *to_data(values)
        )

    @internal
    def with_range(self, known: Range | Callable[[], Range], recipe: Recipe | None) -> Self:
        """Return the same formula with another range and recipe."""
        c = (
            self.parent().from_summands(self._summands)
            if self._summands is not None
            else self.parent().from_fraction(self._fraction)
        )
        c._range, c._recipe = known, recipe
        return c

    @internal
    def known_range(self) -> Range:
        if not isinstance(self._range, Range):
            self._range = self._range()
        return self._range

    @internal
    def recipe(self) -> Recipe:
        if self._recipe is not None:
            return self._recipe
        return Recipe(
            "formula",
            self.with_range(EVERYWHERE, None),
            Forms(tuple(map(symbol, self.parent().symbols))),
        )

    @internal
    def is_formally_zero(self) -> bool:
        return not Factored.__bool__(self)

    @internal
    def is_ordinary(self) -> bool:
        """Return whether no symbol has anything to do with this scalar."""
        return (
            self._recipe is None
            and self.known_range() == EVERYWHERE
            and self.names() <= {*self.parent().parameters}
        )

    @internal
    def as_input(self) -> Scalar:
        if self.known_range().has_exceptions():
            raise TypeError(
                f"the scalar {self} holds only for {' and '.join(self.conditions())}, which would "
                "be lost here; substitute integers first, or take its expand()"
            )
        return self.fraction()

    @internal
    def in_field(self, field: SymbolicField) -> SymbolicScalar:
        """Return the same scalar in a larger field."""
        if (
            self._summands is None
            and field.variable_names() == self.parent().variable_names()
            and field.power_base == self.parent().power_base
        ):
            return field.from_fraction(self._fraction).with_range(self._range, self._recipe)
        image = self.parent().mapping(field, {})
        return field.from_summands([*map(image, self.summands())]).with_range(
            self._range, self._recipe
        )

    def factored(self) -> SymbolicScalar:
        """
        Return the same scalar in the field that prints products, with powers such as `q^k`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1").P(); k = var("k")
            sage: P.structure_constant(1, k, k - 1).factored()
            (1 - q^k)*(1 - q^(k-1)*t^2)/((1 - q^(k-1)*t)*(1 - q^k*t))
        """
        return self.in_field(self.parent().like(is_factored=True))

    def factor(self) -> SageElement:
        """
        Return Sage's ``Factorization`` into irreducible polynomials, in which ``q_k`` is `q^k`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1").P(); k = var("k")
            sage: len(P.structure_constant(1, k, k - 1).factor())
            4
        """
        return Factored.factor(self) if self.parent().is_factored else self.fraction().factor()

    def _show(self, tex: bool) -> str:
        if not self.parent().is_factored:
            with suppress(ValueError):  # the fraction is too large
                return self.fraction()._latex_() if tex else repr(self.fraction())
        return Factored._show(self, tex)

    def __getattr__(self, name: str) -> Input:
        try:
            return FieldElement.__getattr__(self, name)
        except AttributeError:
            if name.startswith("_") or not hasattr(self.parent().fractions.one(), name):
                raise
        return getattr(self.fraction(), name)

    # Arithmetic

    def _derived(self, name: str, *operands: Input) -> Self:
        """Give a new element the ranges of the operands from which it was computed."""
        scalars = [x for x in operands if isinstance(x, SymbolicScalar)]
        for x in scalars:
            self._range = self.known_range() & x.known_range()
        if any(x._recipe for x in scalars):
            self._recipe = Recipe(
                name, *(x.recipe() if isinstance(x, Symbolic) else x for x in operands)
            )
        return self

    def _add_(self, other: Factored) -> Self:
        return Factored._add_(self, other)._derived("add", self, other)

    def _neg_(self) -> Self:
        return Factored._neg_(self)._derived("multiply", -1, self)

    def _mul_(self, other: Factored) -> Self:
        return Factored._mul_(self, other)._derived("multiply", self, other)

    def __invert__(self) -> Self:
        c = Factored.__invert__(self)._derived("power", self, -1)
        c._range = c.known_range() & self.parent().off_zeros([self.value()], False)
        return c

    @internal
    def power(self, exponent: int) -> Self:
        c = Factored.power(self, exponent)
        return c if exponent < 0 or c is self else c._derived("power", self, exponent)

    @internal
    def in_basis(self, basis: Basis) -> SageElement:
        return self * basis.one()

    @internal
    def combined(self, operation: Operator, f: SageElement, is_left: bool) -> SageElement:
        """Return a sum or a product with an ordinary polynomial, which ``is_left`` or is not."""
        from .element import promoted

        if self.is_ordinary():
            return operation(f, self.fraction()) if is_left else operation(self.fraction(), f)
        return promoted(f).combined(operation, self, not is_left)

    # Comparing

    def __bool__(self) -> bool:
        return not self.is_formally_zero() or not is_zero(self)

    def _richcmp_(self, other: Factored, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            return Factored._richcmp_(self, other, op)
        assert isinstance(other, SymbolicScalar)
        if self.known_range() == EVERYWHERE == other.known_range():
            return self.equals(other) == (op == op_EQ)
        return (are_made_alike(self, other) or is_zero(self - other)) == (op == op_EQ)

    def __eq__(self, other: object) -> bool:
        if isinstance(parent(other), Basis):
            return self.in_basis(parent(other)) == other
        if isinstance(other, Expression):
            with suppress(TypeError):
                other = self.parent().read_expression(other)
        return (
            NotImplemented
            if isinstance(other, Symbolic) and not isinstance(other, Factored)
            else FieldElement.__eq__(self, other)
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = Factored.__hash__

    # Substituting

    @internal
    def formula_at(self, images: Images, known: Range) -> SageElement:
        old = self.parent()
        field = old.like(symbols={*old.symbols} - {*images} | {*symbols_in(images.values())})
        try:
            terms = [x for x in map(old.mapping(field, images), self.summands()) if x]
        except Pole:
            raise PoleError(f"the scalar {self} has a pole at {show_images(images)}") from None
        if not field.symbols:
            return field.plain(terms)
        return field.from_summands(field.added(terms)).with_range(
            known, self._recipe and self._recipe.at(images)
        )

    @guarded
    def subs(self, *pairs: Input, **values: Input) -> Scalar:
        """
        Replace symbols by integers or by linear expressions, and then parameters by values.

        OUTPUT: an ordinary scalar, if no symbol is left. Values at which the formula fails are a
        ``ValueError`` that names the range.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", factored=True).P(); k = var("k")
            sage: c = P.structure_constant(1, k, k - 1); c.subs(k=1)
            (1 - q)*(1 + t)/(1 - q*t)
            sage: c.subs(t=1), c.subs(t=1).conditions()
            (1, ['k >= 2'])
        """
        given, field = (
            read_substitution((*pairs, values.pop("in_dict", None)), values),
            self.parent(),
        )
        if not _are_rational(given.values()) or self._names_powers(given):
            return self._formally(given)
        images = {x: read_form(given.pop(x)) for x in field.symbols if x in given}
        c = substituted(self, images) if images else self
        if unknown := sorted(given.keys() - {*field.parameters}):
            names = ", ".join([*field.parameters, *field.symbols])
            raise TypeError(f"there is no variable {unknown[0]} here; there are {names}")
        return _specialized(Region(), c, given) if given else c

    substitute = subs

    def _names_powers(self, given: Mapping[str, Input]) -> bool:
        """Return whether a power such as ``q_k`` gets a value, or a symbol gets a fraction."""
        field = self.parent()
        try:
            for name in given.keys() & {*field.large}:
                read_form(given[name])
        except (TypeError, ValueError):
            return True
        return field.power_base is not None and not given.keys().isdisjoint(field.large)

    def _formally(self, given: Mapping[str, Input]) -> Scalar:
        """Substitute in the fraction, which is right only where there are no exceptions."""
        field, rest = self.parent(), dict(given)
        if field.power_base is not None and (
            symbols := {x: rest.pop(x) for x in field.symbols if x in rest}
        ):
            c = self.subs(**symbols)
            return c.subs(**rest)
        if self.known_range().has_exceptions() and (images := field.exponents_of(rest)):
            return self.subs(**images, **{x: c for x, c in rest.items() if x not in field.large})
        plain = FactoredField(field.fractions)
        values = {x: c.fraction() if isinstance(c, Factored) else c for x, c in rest.items()}
        if not field.is_factored:
            return self.as_input().subs(**values)
        return plain.from_value(self.value()).subs(**values) if self.as_input() else plain.zero()

    def specialize(self, **values: Input) -> Scalar:
        r"""
        Return what :meth:`subs` gives. Here ``jack=g`` also takes the limit `t = q^g`, `q \to 1`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", factored=True).P(); k = var("k")
            sage: P.structure_constant(1, k, k - 1).specialize(jack=2)
            k*(k + 3)/((k + 1)*(k + 2))
        """
        return _specialized(Region(), self, values) if "jack" in values else self.subs(**values)

    def _symbolic_(self, ring: SageRing) -> SageElement:
        if not (field := self.parent()).is_factored:
            return ring(self.fraction())
        expression = Factored._symbolic_(self, ring)
        if field.power_base is None:
            return expression
        powers = {
            ring.var(y): ring(field.power_base) ** ring.var(x)
            for x, y in zip(field.symbols, field.large)
        }
        return expression.subs(powers)


def _are_rational(values: Iterable[Input]) -> bool:
    try:
        return all(is_infinite(x) or is_rational(parent(x)) for x in map(read_parameter, values))
    except TypeError:
        return False


@step("formula")
def _formula(region: Region, c: SymbolicScalar, forms: Sequence[Form]) -> Scalar:
    return c.formula_at(dict(zip(c.parent().symbols, forms)), EVERYWHERE)


@step("specialize a scalar")
def _specialized(region: Region, c: Scalar, given: Mapping[str, Input]) -> Scalar:
    from .lifting import specialized_scalar

    return specialized_scalar(c, given)


@storage.reader("scalar with symbols")
def _stored(field: SymbolicField, known: Data, steps: Data, *data: Data) -> SymbolicScalar:
    terms = [rational(x).reduced() for x in from_data(field.values, *data).values()]
    return field.from_summands(terms).with_range(
        Range.of_data(*known), steps and Recipe.of_data(steps)
    )
