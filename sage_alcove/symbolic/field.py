"""
The field of the coefficients: rational functions of the parameters and of `q^k`, for each symbol.

In the Jack limit they are rational in the symbols themselves. An eigenvalue of `Y` may need a root
of `q` as the base of these powers. For a symbolic rank `n` the base is `t`, and `n` itself is a
variable too.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial, reduce
from math import prod
from typing import cast

from sage.categories.action import Action
from sage.rings.rational_field import QQ
from sage.structure.coerce_exceptions import CoercionException
from sage.structure.element import Expression, parent

from .. import storage
from ..arithmetic.caches import cached
from ..arithmetic.domains import Substitution, variable
from ..arithmetic.factors import Factor
from ..arithmetic.rational import Rational, rational
from ..arithmetic.sparse import Terms, terms_of
from ..arithmetic.sums import degrees, lift_product, summable, total
from ..arithmetic.vectors import Entries
from ..coefficients.factored import Factored
from ..coefficients.factored_field import FactoredField
from ..coefficients.fields import flat_field
from ..coefficients.forms import Form, read_form, symbol
from ..coefficients.operands import ARITHMETIC, Operator, partial_map
from ..coefficients.printer import in_factors
from ..coefficients.scalars import exact, read_scalar
from ..coefficients.towers import name_of, names_in, variables
from ..internal import internal
from ..polynomials.module import Module
from ..sage_types import Data, Input, SageElement, SageParent, Scalar
from .ranges import Images, Range
from .scalar import SymbolicScalar


def logarithm(value: Rational, base: Rational) -> int | None:
    """Return the integer `n` with ``value == base^n``, unless the base is 0 or a root of unity."""
    if not value or not base:
        return None
    value, base = value.reduced().factored(), base.reduced().factored()
    pairs = [*zip(value.halves(), base.halves())]
    pairs += [(value.factors.get(factor, 0), e) for factor, e in base.factors.items()]
    n = next((a // b for a, b in pairs if b), None)
    return None if n is None or value - base**n else n


class Promoting(Action):
    """Arithmetic with a foreign element, which a value with symbols does by its own method."""

    def __init__(self, own: SageParent, other: SageParent, op: Operator, own_left: bool) -> None:
        Action.__init__(self, other, own, not own_left, op)

    def _act_(self, x: SageElement, f: SageElement) -> SageElement:
        return f.combined(self.operation(), x, self.is_left())


class SymbolicField(FactoredField):
    """
    The rational functions of some parameters and of powers such as `q^k`, which ``q_k`` stands for.

    This is the ``base_ring()`` of a polynomial with a symbolic weight. Its elements print as those
    of the ring of that polynomial do: in factors, or as Sage's fractions.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: K = MacdonaldPolynomials("A1", factored=True).P()[var("k")].base_ring(); K
        Field of factored rational functions in q, t, q^k
        sage: q, t, y = K.gens(); y == q^var("k")
        True
    """

    Element = SymbolicScalar

    def __init__(
        self,
        parameters: tuple[str, ...],
        power_base: Scalar,
        stem: str,
        symbols: tuple[str, ...],
        is_factored: bool,
        has_counts: bool,
    ) -> None:
        self.parameters, self.power_base, self.stem = parameters, power_base, stem
        self.is_factored, self.has_counts = is_factored, has_counts
        self.linear = symbols * has_counts  # the symbols that are variables beside their powers
        # Those that are variables at all, and where they begin.
        self.counts, self._start = (
            self.linear if power_base is not None else symbols,
            len(parameters),
        )
        self._no_power = "is not a coefficient here; a symbol may occur only in a power of " + (
            "t, or as a factor" if has_counts else "q"
        )
        self.large = symbols if power_base is None else tuple(f"{stem}_{x}" for x in symbols)
        if taken := sorted({*symbols, *self.large} & {*parameters}):
            raise ValueError(
                f"{taken[0]} is a parameter of this ring; give the symbol another name"
            )
        # One variable more than is needed does no harm, and gives the rationals a ring too.
        names = [*parameters, *self.linear, *self.large] or ["q"]
        FactoredField.__init__(self, flat_field(QQ, names), symbols, power_base)

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce(
            "field with symbols",
            self.parameters,
            self.power_base,
            self.stem,
            self.symbols,
            self.is_factored,
            *[True] * self.has_counts,
        )

    def _repr_(self) -> str:
        if not self.is_factored:
            return repr(self.fractions)
        return f"Field of factored rational functions in {', '.join(map(str, self.gens()))}"

    # Related fields

    @internal
    def like(self, **changes: Input) -> SymbolicField:
        """Return the field in which some of the arguments differ."""
        names = "parameters", "power_base", "stem", "symbols", "is_factored", "has_counts"
        return field_of(*(changes.get(name, getattr(self, name)) for name in names))

    @internal
    def with_symbols(self, symbols: Iterable[str]) -> SymbolicField:
        """Return the field with further symbols."""
        return self.like(symbols={*symbols, *self.symbols})

    def _exponent(self, other: SymbolicField) -> int | None:
        """Return the power of our base that is the base of a field with some of our parameters."""
        if self.base_value is None or other.base_value is None:
            return 1 if self.base_value is other.base_value else None
        theirs = self.read(other.power_base).value()
        return logarithm(theirs, self.base_value) if theirs - self.base_value else 1

    @cached(1 << 8)
    @internal
    def joined(self, other: SymbolicField) -> SymbolicField:
        """Return the least field that holds both. If either base would do, ours is kept."""
        names = tuple(dict.fromkeys([*self.parameters, *other.parameters]))
        shared = {
            "parameters": other.parameters
            if len(names) == len(other.parameters) > len(self.parameters)
            else names,
            "symbols": {*self.symbols, *other.symbols},
            "is_factored": self.is_factored or other.is_factored,
            "has_counts": self.has_counts or other.has_counts,
        }
        for first, second in ((self, other), (other, self)):
            if (field := first.like(**shared))._exponent(second):
                return field
        bases = (
            "the symbol itself" if x.power_base is None else x.power_base for x in (other, self)
        )
        raise TypeError(f"a power of {next(bases)} {self._no_power}, which is {next(bases)} here")

    @internal
    def power(self, form: Form) -> Rational:
        """Return the base to a linear form or, in the Jack limit, the form itself."""
        if self.base_value is None:
            return self._count(form)
        axes = ((self.first + self.symbols.index(x), c) for x, c in form.terms)
        powers = (variable(self.values, axis) ** c for axis, c in axes)
        return prod(powers, start=self.base_value**form.constant)

    def _count(self, form: Form) -> Rational:
        ring = self.values
        axes = ((self._start + self.counts.index(x), c) for x, c in form.terms)
        terms = (variable(ring, axis) * ring.integer(c) for axis, c in axes)
        return sum(terms, ring.integer(form.constant))

    @internal
    def mapping(self, other: SymbolicField, images: Images) -> Callable[[Rational], Rational]:
        """Return the map to a field with our parameters, which replaces some symbols by forms."""
        if other.fractions is self.fractions and other.power_base == self.power_base and not images:
            return lambda value: value
        e, ring = other._exponent(self) or 1, other.values
        places = {x: variable(ring, axis) for axis, x in enumerate(other.parameters)}
        fixed = [places.get(x, ring.one) for x in self.parameters]  # the others do not occur
        own = {x: symbol(x) for x in other.symbols}
        forms = [images.get(x, own.get(x, Form())) for x in self.symbols]
        fixed += map(other._count, forms * self.has_counts)
        moved = (ring.one if self.is_degenerate() else other.power(e * x) for x in forms)
        domain = Substitution(self.values, ring, [*fixed, *moved] or [ring.one])
        return lambda value: rational(lift_product(domain, value)).reduced()

    @internal
    def exponents_of(self, given: Mapping[str, Input]) -> dict[str, int]:
        """Return the values of the symbols for values of their powers, or nothing."""
        pairs = [(x, given[y]) for x, y in zip(self.symbols, self.large) if y in given]
        base = self.base_value or self.values.one
        logs = {x: logarithm(self.read(c).value(), base) for x, c in pairs}
        return {} if None in logs.values() else cast(dict[str, int], logs)

    @internal
    def is_degenerate(self) -> bool:
        """Return whether the base is 0, 1 or -1. No formula then holds a power of it."""
        return self.power_base in (0, 1, -1)

    @internal
    def plain(self, terms: Sequence[Rational]) -> Scalar:
        """Return a sum without symbols as an ordinary scalar."""
        value = total([*map(summable, terms), self.values.zero])
        if not self.parameters:
            return read_scalar(QQ, self.converter.to_sage(value))
        c = FactoredField(self.fractions).from_value(value)
        return c if self.is_factored else c.fraction()

    # Where a factor vanishes

    @cached(1 << 14)
    def _zeros(self, factor: Factor) -> list[Form] | None:
        """Return a form with the zeros of a factor, or no form; ``None`` if they are not linear."""
        start, first, terms = self._start, self.first, terms_of(factor.poly).items()

        def form(u: Entries) -> Form:
            return sum((e * symbol(x) for x, e in zip(self.symbols, u)), Form())

        groups: dict[Entries, Terms] = {}
        if any(degrees(factor)[start : start + len(self.counts)]):
            if any(degrees(factor)[start + len(self.counts) :]):
                return None
            # The coefficient of each monomial in the free parameters must vanish.
            for m, c in terms:
                groups.setdefault(m[:start], {})[m[start:]] = c
            simplest = min(groups.values(), key=lambda x: max(map(sum, x)))
            if max(map(sum, simplest)) > 1:
                return None
            return [sum((c * (form(u) + (not any(u))) for u, c in simplest.items()), Form())]
        for m, c in terms:
            groups.setdefault(m[first:], {})[m[:first] + (0,) * len(self.symbols)] = c
        if len(groups) != 2 or self.base_value is None:
            return [] if factor.binomials else None
        (u, a), (v, b) = (
            (u, self.values.polynomial(self.values.context.from_dict(x))) for u, x in groups.items()
        )
        level = logarithm(-b / a, self.base_value)
        return [] if level is None else [form(u) - form(v) - level]

    @internal
    def off_zeros(self, values: Iterable[Rational], may_fail: bool) -> Range:
        """Return the range in which none of some numerators vanishes."""
        factors = set[Factor]()
        for value in map(in_factors, values):
            above = (f for f, e in value.factors.items() if e > 0)
            factors |= {f for f in above if any(degrees(f)[self._start :])}
            for axis, half in enumerate(value.halves()):
                if 0 <= axis - self._start < len(self.counts) and half > 0:
                    factors.add(self.values.single_factor(self.values.context.gen(axis)))
        others = frozenset((f"{f.poly} != 0", may_fail) for f in factors if self._zeros(f) is None)
        return Range(others=others).without([x] for f in factors for x in self._zeros(f) or ())

    # Reading

    @internal
    def read(self, x: Input, aliases: Data = None) -> Factored:
        if isinstance(x, Expression) and parent(x := self.read_expression(x, aliases)) is self:
            return x
        if isinstance(x, SymbolicScalar) and x.parent() is not self:
            if not self._holds(x.parent()):
                raise TypeError(f"{x} does not lie in the {self}")
            return x.in_field(self)
        if not self.counts and not isinstance(x, Factored) and names_in(exact(x)) & {*self.symbols}:
            raise TypeError(
                f"{x} is not a coefficient here; write {self.large[0]} for a power of q"
            )
        c = FactoredField.read(self, x, aliases)
        if (
            parent(x) is self
            or not c.has_fraction()
            or names_in(c.denominator()) <= {*self.parameters}
        ):
            return c
        return c.with_range(lambda: self.off_zeros([~c.value()], False), None)

    @internal
    def read_expression(self, x: Expression, aliases: Data = None) -> Factored:
        """Read an expression, in whose exponents symbols may occur. They may enlarge the field."""
        operation, parts = x.operator(), x.operands()
        read = partial(self.read_expression, aliases=aliases)
        if operation is operator.pow and parts[1].variables():
            return self.raised(read(parts[0]), read_form(parts[1]), x)
        if operation is operator.pow and not parts[0].is_numeric():
            return read(parts[0]) ** read_form(parts[1]).constant
        if combine := {"add_vararg": operator.add, "mul_vararg": operator.mul}.get(
            getattr(operation, "__name__", "")
        ):
            return reduce(combine, map(read, parts))
        if not self.counts and str(x) in self.symbols:
            raise TypeError(f"{x} {self._no_power}")
        return FactoredField.read(self, x, aliases)

    @internal
    def raised(self, c: Factored, form: Form, name: Input) -> Factored:
        """Return a power of a function of the parameters, if that is related to our base."""
        if self.base_value is None or not c.names() <= {*self.parameters}:
            raise TypeError(f"{name} {self._no_power}")
        field = self.with_symbols(x for x, _ in form.terms)
        base = field.read(c).value()
        assert field.base_value is not None
        for n in sorted({1, *(abs(e) for _, e in form.terms)}):  # q itself may be a power
            if all(e % n == 0 for _, e in form.terms) and (
                e := logarithm(base**n, field.base_value)
            ):
                return field.from_value(base**form.constant * field.power(form.linear() // n * e))
        if not logarithm(field.base_value, base):
            raise TypeError(f"{name} {self._no_power}")
        field = field.like(power_base=(root := c.fraction()), stem=name_of(root) or "r")
        return field.from_value(field.power(form))

    # Coercion

    def _holds(self, other: SymbolicField) -> bool:
        within = {*other.parameters} <= {*self.parameters} and {*other.symbols} <= {*self.symbols}
        return within and self.has_counts >= other.has_counts and bool(self._exponent(other))

    def _rank(self) -> tuple[bool, bool, str]:
        return (
            not self.is_factored,
            self.stem != "q",
            f"{self.parameters} {self.power_base} {self.stem}",
        )

    def _coerce_map_from_(self, other: SageParent) -> SageElement | None:
        if not isinstance(other, SymbolicField):
            return FactoredField._coerce_map_from_(self, other)
        is_better = (
            self._rank() < other._rank()
            if other._holds(self)
            else self.is_factored >= other.is_factored
        )
        return partial_map(other, self, self.read) if self._holds(other) and is_better else None

    def _pushout_(self, other: SageParent) -> SageParent | None:
        if isinstance(other, SymbolicField):
            first, second = sorted((self, other), key=SymbolicField._rank)
            return first.joined(second)
        if not self.counts and {*variables(other)} & {*self.symbols}:
            raise CoercionException(f"an element of {other} {self._no_power}")
        if FactoredField._pushout_(self, other) is None:
            return None
        names = [x for x in variables(other) if x not in self.variable_names()]
        return self.like(parameters=(*self.parameters, *names))

    def _get_action_(self, other: SageParent, op: Operator, self_on_left: bool) -> Action | None:
        if op in ARITHMETIC and isinstance(other, Module):
            return Promoting(self, other, op, self_on_left)
        return FactoredField._get_action_(self, other, op, self_on_left)


@storage.reader("field with symbols")
def field_of(
    parameters: Sequence[str],
    base: Scalar,
    stem: str,
    symbols: Iterable[str],
    is_factored: bool,
    has_counts: bool = False,
) -> SymbolicField:
    """Return the field in which ``stem_k`` is ``base^k``, or without a base that with `k`."""
    if base is not None:  # one element for equal ones, of which Sage may write several
        base = read_scalar(flat_field(QQ, parameters), base)
        base = FactoredField(base.parent()).read(base) if parameters else base
    else:
        stem, has_counts = "q", False
    names = tuple(sorted(symbols))
    return SymbolicField(tuple(parameters), base, stem, names, is_factored, has_counts)


def symbolic_power(c: Factored, exponent: Input) -> Factored:
    """Return a power such as `q^k`, in a field that has a variable for it."""
    form, own = read_form(exponent), c.parent()
    if isinstance(own, SymbolicField):
        return own.raised(c, form, f"({c})^({exponent})")
    if c in (0, 1, -1):
        raise TypeError(f"({c})^({exponent}) is not a coefficient here; the base must be free")
    symbols = (x for x, _ in form.terms)
    field = field_of(own.variable_names(), c, name_of(c.fraction()) or "r", symbols, True)
    return field.from_value(field.power(form))
