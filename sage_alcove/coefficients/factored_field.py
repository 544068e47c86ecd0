"""
The field of factored rational functions, in which all coefficients above the kernel lie.

Its last variables may have a *meaning*: each stands for a fixed base to the power of a symbol, as
``q_k`` does for `q^k`, or for the symbol itself. A function of many such variables is huge when it
is multiplied out, so there an element may stay a sum of products; see ``arithmetic/sums.py``.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from math import prod
from numbers import Rational as Number

from sage.categories.action import Action
from sage.categories.commutative_rings import CommutativeRings
from sage.categories.fields import Fields
from sage.combinat.free_module import CombinatorialFreeModule
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.ring import Field
from sage.structure.element import Element, Expression, parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..arithmetic.domains import Pole, variable
from ..arithmetic.plain_data import from_data
from ..arithmetic.rational import Rational, rational
from ..arithmetic.sums import Shortener, lift_product, total
from ..internal import HidesInternals, internal
from ..sage_types import Data, Input, SageElement, SageParent, SageRing, Scalar
from .converter import Converter, has_factors
from .factored import Factored
from .fields import flat_field, read_parameter
from .json_fields import freeze, thaw
from .operands import ARITHMETIC, Operator, bases_of, is_series, partial_map
from .poles import pole_at, show_indeterminacy, show_pole
from .printer import JackPrinter, Printer, in_factors, show_factored
from .scalars import exact, is_infinite, read_scalar
from .towers import WrapsFractions, generators, ground, is_symbolic, levels, names_in, variables


def is_rational(ring: SageRing) -> bool:
    """Return whether ``ring`` holds rational numbers, or rational functions over them."""
    return ground(ring) is QQ or ground(ring) is ZZ


class _Elsewhere(Action):
    """Arithmetic with an element that may lie outside the field. Sage's fraction then does it."""

    def __init__(self, own: SageParent, other: SageParent, op: Operator, own_left: bool) -> None:
        Action.__init__(self, other, own, not own_left, op)

    def _act_(self, x: SageElement, c: Factored) -> SageElement:
        if not isinstance(x, Expression):
            c = c.expand()
        else:
            try:
                x = c.parent().read_expression(x)
            except TypeError:
                c = parent(x)(c)
        return self.operation()(*((x, c) if self.is_left() else (c, x)))


class FactoredField(HidesInternals, WrapsFractions, UniqueRepresentation, Field):
    """
    The rational functions of some variables over the rationals, with factored elements.

    This is the ``base_ring()`` of a parent made with ``factored=True``. Sage's polynomials and
    fractions in the same variables coerce into it, by the names of those variables.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: K = MacdonaldPolynomials("A2", factored=True).base_ring(); K
        Field of factored rational functions in q, t
        sage: t, q = QQ["t,q"].gens()
        sage: K((t^2 - 1)/(q*t - 1))
        (1 - t^2)/(1 - q*t)
        sage: TestSuite(K).run()
    """

    Element: type = Factored

    def __init__(
        self, fractions: SageRing, symbols: tuple[str, ...] = (), base: Scalar = None
    ) -> None:
        """The last variables stand for ``base`` to the ``symbols``, or without a base for those."""
        self.fractions, self.converter = fractions, Converter(fractions)
        assert self.converter.ring is not None
        self.values = self.converter.ring
        self.symbols, self.first = symbols, len(variables(fractions)) - len(symbols)
        self.shortener = Shortener(self.values, self.first)
        Field.__init__(self, QQ, variables(fractions), category=Fields().Infinite())
        self.base_value = None if base is None else in_factors(self.converter.to_rational(base))
        self._printer = cache(lambda tex: self.printer(dict.fromkeys(symbols, Fraction(1)), tex))

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("factored field", *freeze(self.fractions))

    def _repr_(self) -> str:
        return f"Field of factored rational functions in {', '.join(self.variable_names())}"

    def _latex_(self) -> str:
        return self.fractions._latex_()

    # Making elements

    @internal
    def from_summands(self, terms: Sequence[Rational]) -> Factored:
        """Return a sum of nonzero values in lowest terms, which has no summands if it is 0."""
        element = self.element_class(self)
        element._summands = terms
        return element

    @internal
    def from_value(self, value: Rational) -> Factored:
        """Return the element for a value of the kernel."""
        return self.from_summands((value.reduced(),) if value else ())

    @internal
    def from_fraction(self, fraction: Scalar) -> Factored:
        """Return the element for one of ``fractions``, which is factored when that is needed."""
        element = self.element_class(self)
        element._fraction, element.is_standard = fraction, False
        return element

    @internal
    def read(self, x: Input, aliases: Mapping[str, Scalar] | None = None) -> Factored:
        """Return a user's scalar. ``aliases`` gives values to names that this field lacks."""
        if (other := parent(x)) is self:
            return x
        if isinstance(other, FactoredField) and not other.symbols and self._has_names(other):
            images = [*map(generators(self.fractions).__getitem__, other.variable_names())]
            domain = self.converter.domain(other.values, images)
            return self.from_value(rational(lift_product(domain, x.value())))
        return self.from_fraction(read_scalar(self.fractions, x, aliases))

    @internal
    def read_expression(self, x: Expression) -> Factored:
        """Return a symbolic expression in our variables, or raise ``TypeError``."""
        return self.read(x)

    def _element_constructor_(self, x: Input = 0, denominator: Input = None) -> Factored:
        return self.read(x) if denominator is None else self.read(x) / self.read(denominator)

    def gen(self, i: int = 0) -> Factored:
        """
        Return one of the variables, counted from 0.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: K = MacdonaldPolynomials("A2", factored=True).base_ring()
            sage: K.gen(1), K.gens()
            (t, (q, t))
        """
        return self.read(self.fractions.gen(i))

    def ngens(self) -> int:
        """
        Return the number of variables.

        EXAMPLES::

            sage: from sage_alcove import KoornwinderPolynomials
            sage: KoornwinderPolynomials(1, factored=True).base_ring().ngens()
            6
        """
        return self.fractions.ngens()

    def ring(self) -> SageRing:
        """
        Return Sage's polynomial ring, in which numerators and denominators lie.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2", factored=True).base_ring().ring()
            Multivariate Polynomial Ring in q, t over Rational Field
        """
        return self.fractions.ring()

    def characteristic(self) -> Scalar:
        """
        Return 0.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2", factored=True).base_ring().characteristic()
            0
        """
        return ZZ.zero()

    def random_element(self, *arguments: Input, **options: Input) -> Factored:
        """
        Return a random element. The arguments are those for Sage's fractions.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: K = MacdonaldPolynomials("A2", factored=True).base_ring()
            sage: K.random_element().parent() is K
            True
        """
        return self.read(self.fractions.random_element(*arguments, **options))

    def _an_element_(self) -> Factored:
        return (1 - self.gen(0)) / (2 - self.gens()[-1])

    def some_elements(self) -> list[Factored]:
        """
        Return a few small elements.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2", factored=True).base_ring().some_elements()
            [0, 1, -2/3, q, (1 - q)/(2 - t), 1/(1 - q^2)]
        """
        x = self.gen(0)
        return [*map(self, (0, 1, QQ((-2, 3)))), x, self.an_element(), 1 / (1 - x * x)]

    # Coercion

    def _has_names(self, other: SageRing) -> bool:
        return is_rational(other) and {*variables(other)} <= {*self.variable_names()}

    def _coerce_map_from_base_ring(self) -> None:
        """The rationals coerce as all other scalars do."""

    def _coerce_map_from_(self, other: SageParent) -> SageElement | None:
        if isinstance(other, type):
            return issubclass(other, Number) or None
        if is_symbolic(other):  # this serves comparisons
            return partial_map(other, self, self.read)
        if isinstance(other, FactoredField) and other.symbols:  # that would lose a range
            return None
        return partial_map(other, self, self.read) if self._has_names(other) else None

    def _pushout_(self, other: SageParent) -> SageParent | None:
        """Sage would repeat a variable that two rings share. New ones go on top of this field."""
        if not is_rational(other) or (isinstance(other, FactoredField) and other.symbols):
            return None
        own, theirs = self.variable_names(), variables(other)
        if {*own}.isdisjoint(theirs) and all(x.kind != "fractions" for x in levels(other)):
            return None
        sides = sorted([own, theirs]) if isinstance(other, FactoredField) else [own, theirs]
        return FactoredField(flat_field(QQ, [*dict.fromkeys([*sides[0], *sides[1]])]))

    def _get_action_(self, other: SageParent, op: Operator, self_on_left: bool) -> Action | None:
        if op not in ARITHMETIC or isinstance(other, type) or is_rational(other):
            return None
        is_module = any(
            isinstance(x, CombinatorialFreeModule) or x is self for x in bases_of(other)
        )
        if is_module or is_series(other) or other not in CommutativeRings():
            return None
        return _Elsewhere(self, other, op, self_on_left)

    # What the elements ask of their field

    @internal
    def added(self, terms: Sequence[Rational]) -> Sequence[Rational]:
        """Return the summands of a sum."""
        if self.symbols:
            return self.shortener.finished([*map(_split, terms)])
        return (value.reduced(),) if terms and (value := total(terms)) else ()

    @internal
    def multiplied(self, left: Sequence[Rational], right: Sequence[Rational]) -> Sequence[Rational]:
        """Return the summands of a product of two sums."""
        if not self.symbols:
            return [(x * y).reduced() for x in left for y in right]
        terms = [(x * y).reduced() for x in map(_split, left) for y in map(_split, right)]
        return self.shortener.finished(terms) if len(left) > 1 < len(right) else terms

    @internal
    def printer(self, direction: Mapping[str, Fraction], tex: bool) -> Callable[[Rational], str]:
        """Return the function that prints a product, for symbols that grow in this direction."""
        names = self.variable_names()
        if not self.symbols:
            return lambda value: show_factored(value, names, tex)
        kind = JackPrinter if self.base_value is None else Printer
        return kind(names, self.symbols, self.base_value or self.values.one, direction, tex).product

    @internal
    def products(self, terms: Sequence[Rational], tex: bool) -> list[str]:
        """Return each summand as text or LaTeX."""
        return [*map(self._printer(tex), terms)]

    @internal
    def substituted(self, c: Factored, given: Mapping[str, Input]) -> Scalar:
        """Return the value of an element, for values of some variables."""
        names = self.variable_names()
        if unknown := sorted(given.keys() - {*names}):
            raise TypeError(f"there is no variable {unknown[0]} here; there are {', '.join(names)}")
        try:
            values = {name: read_parameter(x) for name, x in given.items()}
            finite = [x for x in values.values() if not is_infinite(x)]
        except TypeError:
            finite = None
        if finite is None or not all(is_rational(parent(x)) for x in finite):
            return c.expand().subs(**given)
        new = [name for x in finite for name in sorted(names_in(x)) if name not in names]
        field = FactoredField(
            flat_field(QQ, [*names, *dict.fromkeys(new)]) if new else self.fractions
        )
        images = [values[x] if x in values else generators(field.fractions)[x] for x in names]
        try:
            return field.from_value(
                rational(lift_product(field.converter.domain(self.values, images), c.value()))
            )
        except Pole as pole:
            raise pole_at(given, show_pole(pole, names), show_indeterminacy(pole)) from None

    @internal
    def in_symbolic_ring(self, c: Factored, ring: SageRing) -> SageElement:
        """Return an element as a symbolic expression with the same factors."""

        def written(value: Rational) -> SageElement:
            parts = [(variable(self.values, k), h // 2) for k, h in enumerate(value.halves())]
            parts += [(self.values.polynomial(f.poly), e) for f, e in value.factors.items()]
            return prod(
                (ring(self.converter.to_sage(x)) ** e for x, e in parts), start=ring(value.sign)
            )

        return sum(map(written, c.printed()), ring.zero())


def _split(value: Rational) -> Rational:
    """Summands are compared by their factors, so those of a short one are worth finding."""
    return in_factors(value) if value.size()[0] < 300 else value


def factored(c: Input) -> SageElement:
    """
    Return a scalar in the field of factored rational functions of its variables.

    INPUT:

    - ``c`` -- one of Sage's polynomials, fractions or rational symbolic expressions, or anything
      with a method ``factored``, such as our polynomials

    OUTPUT: an element that equals ``c``. Numbers, and functions over a field other than the
    rationals, are returned as they are.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials, factored
        sage: c = MacdonaldPolynomials("A1").P().norm(2); factored(c)
        (1 - q)*(1 + t)*(1 - q^2)*(1 - q*t^2)/((1 - q*t)^2*(1 - q^2*t))
        sage: factored(c) == c, factored(2/3)
        (True, 2/3)
    """
    if isinstance(c, Element) and hasattr(type(c), "factored"):
        return c.factored()
    ring = parent(x := exact(c))
    if not levels(ring) or not is_rational(ring):
        return c
    field = ring if has_factors(ring) else flat_field(QQ, variables(ring))
    return FactoredField(field).read(x)


@storage.reader("factored field")
def _stored_field(fractions: Data) -> FactoredField:
    return FactoredField(*thaw(fractions))


@storage.reader("factored scalar")
def _stored(field: FactoredField, *data: Data) -> Factored:
    return field.from_summands(
        [rational(x).reduced() for x in from_data(field.values, *data).values()]
    )
