"""
The coefficients: rational functions of the parameters and of `q^k`, for each symbol `k`.

In the Jack limit they are rational in the symbols themselves. A product is computed with generic
parameters, and is then lifted summand by summand.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, partial, reduce
from math import prod

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Expression

from ..arithmetic.caches import cached
from ..arithmetic.domains import Domain, LeadingForm, Limit, Pole
from ..arithmetic.exponents import BITS, pack
from ..arithmetic.factors import Factor
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.rational import Rational, rational
from ..arithmetic.ring import Ring, shared_ring
from ..arithmetic.sparse import Terms, terms_of
from ..arithmetic.sums import (
    Shortener,
    checked_total,
    degrees,
    expanded_size,
    lift_product,
    total,
)
from ..arithmetic.vectors import Entries, Value
from ..coefficients.converter import Converter
from ..coefficients.fields import flat_field
from ..coefficients.forms import Form, read_form, symbol
from ..coefficients.powers import power
from ..coefficients.scalars import exact, is_infinite, read_rational, read_scalar
from ..coefficients.towers import generators, ground, names_in, variables
from ..kernel.paper.far_weights import FarDatum
from ..roots.affine_types import signs
from ..roots.parameters import Parameters
from ..sage_types import Input, Scalar
from .indices import StandIn

FIRST = "substitute integers for the symbols first, with symbolic parameters, and then specialize"


def _logarithm(value: Rational, base: Rational) -> int | None:
    """Return the integer `n` with ``value == base^n``, for a base that is no root of unity."""
    if not value:
        return None
    value, base = value.reduced().factored(), base.factored()
    pairs = [*zip(value.halves(), base.halves())]
    pairs += [(value.factors.get(factor, 0), e) for factor, e in base.factors.items()]
    n = next(a // b for a, b in pairs if b)
    return None if value - base**n else n


class SymbolicField:
    """The field for some parameters and symbols; :func:`symbolic_field` makes it."""

    def __init__(self, params: Parameters, symbols: tuple[str, ...]) -> None:
        self.params, self.symbols, self.is_jack = params, symbols, bool(params.jack)
        self.names = symbols if params.jack else tuple(f"q_{x}" for x in symbols)
        own = variables(params.field)
        if taken := sorted({*symbols, *self.names} & {*params.reserved, *own}):
            raise ValueError(
                f"{taken[0]} is a parameter of this ring; give the symbol another name"
            )
        if ground(params.field) not in (QQ, ZZ):
            raise ValueError(f"a symbolic weight needs parameters over the rationals; {FIRST}")
        if not params.jack and (
            params.values[0] in (0, 1, -1) or any(map(is_infinite, params.values))
        ):
            raise ValueError(f"at {params.place()} no one formula holds for all weights; {FIRST}")
        # One variable more than is needed does no harm, and gives the rationals a ring too.
        self.field = flat_field(QQ, [*own, *self.names] or ["q"])
        self.first = len(variables(self.field)) - len(symbols)
        source = params.datum.ring.names
        self.generic = Shortener(shared_ring((*source, *(f"q_{x}" for x in symbols))), len(source))
        self.converter = Converter(self.field)
        assert self.converter.ring is not None
        self.ring: Ring = self.converter.ring
        self.shortener = Shortener(self.ring, self.first)
        self._gens = [generators(self.field)[x] for x in self.names]
        self._own = partial(read_scalar, self.field)
        self.q = self.converter.to_rational(params.values[0])
        if self._has_resonance():
            raise ValueError(
                f"at {params.place()} the polynomials of some weights have poles; {FIRST}"
            )

    @cached_property
    def domain(self) -> Domain:
        """The map from the generic ring to this one."""
        params, ring = self.params, self.generic.ring
        if params.jack:
            direction = self.converter.domain(ring, [1, *map(self._own, params.jack), *self._gens])
            return Limit(LeadingForm(ring), direction, ["", *params.jack_names(), *self.names])
        values = [s * self._own(x) for s, x in zip(signs(params.datum.ring), params.values)]
        roots = [None, *map(self._own, params.v), *[None] * len(self._gens)] if params.v else []
        return self.converter.domain(ring, [*values, *self._gens], roots)

    def _has_resonance(self) -> bool:
        params, datum = self.params, self.params.datum
        if params.table.domain.injective:
            return False
        for root in datum.geometry.roots:
            halves = datum.ring.halves(datum.wall_monomial(root, 0))
            if params.jack:
                level = read_rational(params.powers.derivative([Fraction(h, 2) for h in halves]))
                is_resonant = level is not None and level < 0
            else:
                square = params.element(datum.ring.monomial(2 * pack(halves)))
                is_resonant = (_logarithm(self.converter.to_rational(square), self.q) or 0) < 0
            if is_resonant:
                return True
        return False

    # The generic ring

    def _monomial(self, form: Form, node: int) -> int:
        """Return the monomial by which a spectrum changes when a coordinate gains ``form``."""
        datum = self.params.datum
        halves = datum.ring.halves(datum.shift * datum.scales[node])
        rest = [0] * (len(halves) - 1)
        return pack(halves[0] * c for c in (form.constant, *rest, *(form[x] for x in self.symbols)))

    def corrections(self, stand_in: StandIn) -> list[int]:
        """Return what turns the antidominant spectrum of a stand-in into the symbolic one."""
        return [self._monomial(form, i) for i, form in enumerate(stand_in.lowest_gap(), 1)]

    def far_datum(self, stand_in: StandIn, height: int) -> FarDatum:
        """Return the datum in which a stand-in has the spectrum of its symbolic index."""
        return FarDatum(self.params.datum, self.generic.ring, self.corrections(stand_in), height)

    def widened(self, monomial: int) -> int:
        """Return a monomial in the parameters as one of the generic ring."""
        return monomial << BITS * len(self.symbols)

    def lifted(self, terms: Sequence[Rational]) -> list[Rational]:
        """Lift a generic sum. Summands with a pole are added up first."""
        found, singular = [], []
        for x in terms:
            try:
                found.append(lift_product(self.domain, x))
            except Pole:
                singular.append(x)
        for some, others in ((singular, found), (terms, [])) if singular else ():
            with suppress(Pole):
                value = self.domain.lift(checked_total(some, "this limit"))
                return [rational(x).reduced() for x in (*others, value) if x]
        if singular:
            raise ValueError(f"the formula has a pole at {self.params.place()}; {FIRST}")
        return [rational(x) for x in found if x]

    def guards(self, terms: Iterable[Rational]) -> set[Factor]:
        """Return the factors at whose zeros a lifted sum may differ from the true coefficient."""
        if self.params.table.domain.injective:
            return set()
        generic, found = self.generic, set()
        for factor in {f for x in terms for f, e in x.factors.items() if e < 0}:
            if generic.is_large(factor):
                value = generic.ring.make(1, 0, {factor: 1})
                if isinstance(self.domain, Limit):  # the form in which it tends to 0
                    image = self.domain.then.lift(_leading_form(generic.ring).form_of(factor)[1])
                else:
                    image = self.domain.lift(value)
                found |= self.large_factors(rational(image))
        return found

    def large_factors(self, value: Rational, sign: int = 1) -> set[Factor]:
        """Return the factors with a symbol in the numerator, or for -1 in the denominator."""
        value = value.reduced().factored() if sign > 0 else value.reduced()
        found = {f for f, e in value.factors.items() if sign * e > 0 and self.shortener.is_large(f)}
        for axis, half in enumerate(value.halves()):
            if self.is_jack and axis >= self.first and sign * half > 0:
                found.add(self.ring.single_factor(self.ring.context.gen(axis)))
        return found

    def zeros(self, factor: Factor) -> list[Form] | None:
        """Return a form with the zeros of a factor, or no form; ``None`` if they are not linear."""
        groups: dict[Entries, Terms] = {}
        for m, c in terms_of(factor.poly).items():
            groups.setdefault(m[self.first :], {})[m[: self.first] + (0,) * len(self.names)] = c
        values = {
            u: self.ring.polynomial(self.ring.context.from_dict(x)) for u, x in groups.items()
        }

        def form(u: Entries) -> Form:
            return sum((e * symbol(x) for x, e in zip(self.symbols, u)), Form())

        if self.is_jack and factor.poly.total_degree() == 1:
            if any(degrees(factor)[: self.first]):
                return []  # a free parameter is no integer
            return [
                sum((sum(x.values()) * (form(u) + (not any(u))) for u, x in groups.items()), Form())
            ]
        if self.is_jack or len(values) != 2:
            return [] if factor.binomials and not self.is_jack else None
        (u, a), (v, b) = values.items()
        level = _logarithm(-b / a, self.q)
        return [] if level is None else [form(u) - form(v) - level]

    # Scalars, and changes of the symbols

    def image(self, form: Form) -> Scalar:
        """Return `q` to a linear form or, in the Jack limit, the form itself."""
        if self.is_jack:
            return sum(
                (form[x] * g for x, g in zip(self.symbols, self._gens)), self.field(form.constant)
            )
        powers = (power(g, form[x]) for x, g in zip(self.symbols, self._gens))
        return prod(powers, start=power(self._own(self.params.values[0]), form.constant))

    def map_to(
        self, other: SymbolicField, images: Mapping[str, Form]
    ) -> Callable[[Rational], Rational]:
        """Return the map that replaces some symbols by forms in those of another field."""
        if other is self and not images:
            return lambda value: value
        fixed = (
            other.field.gens()[: other.first] if variables(self.params.field) else [1] * self.first
        )
        moved = [other.image(images.get(x, symbol(x))) for x in self.symbols]
        domain = other.converter.domain(self.ring, [*fixed, *moved])
        return lambda value: rational(lift_product(domain, value))

    def _from_expression(self, x: Expression) -> Scalar:
        """Read a symbolic expression, in which a symbol may occur in an exponent of `q`."""
        operation, parts = x.operator(), x.operands()
        if self.is_jack or not set(map(str, x.variables())) & {*self.symbols}:
            return read_scalar(self.field, x, self.params.aliases)
        if operation is operator.pow and not parts[1].variables():
            return power(self._from_expression(parts[0]), read_form(parts[1]).constant)
        if operation is operator.pow:
            base = self.converter.to_rational(self._from_expression(parts[0]))
            form, n = read_form(parts[1]), 1
            for n in sorted({1, *(abs(c) for _, c in form.terms)}):  # q itself may be a power
                if all(c % n == 0 for _, c in form.terms) and (e := _logarithm(base**n, self.q)):
                    rest = self.converter.to_sage(base**form.constant)
                    return rest * self.image(form.linear() // n * e)
        elif combine := {"add_vararg": operator.add, "mul_vararg": operator.mul}.get(
            getattr(operation, "__name__", "")
        ):
            return reduce(combine, map(self._from_expression, parts))
        raise TypeError(f"{x} is not a coefficient here; a symbol may occur only in a power of q")

    def read(self, x: Input) -> Rational:
        """Return a user's scalar."""
        if isinstance(x, Expression):
            return self.converter.to_rational(self._from_expression(x))
        if not self.is_jack and names_in(exact(x)) & {*self.symbols}:
            raise TypeError(
                f"{x} is not a coefficient here; write {self.names[0]} for a power of q"
            )
        return self.converter.to_rational(read_scalar(self.field, x, self.params.aliases))

    def expanded(self, terms: Sequence[Rational]) -> Scalar:
        """Return a sum as an element of the field, if the size limit allows it."""
        size = expanded_size([*terms, self.ring.one])
        check(size * TERM // 10, "this coefficient, which summands() gives unexpanded,")
        return self.converter.to_sage(total(terms or [self.ring.zero]))

    def ordinary(self, value: Rational) -> Value:
        """Return a value of a field without symbols as one of the parameters' own."""
        converter = self.params.converter
        if converter.ring is self.ring and variables(converter.field) == variables(self.field):
            return value
        return converter.to_kernel(self.converter.to_sage(value))


_leading_form = cached(1 << 4)(LeadingForm)


@cached(1 << 7)
def symbolic_field(params: Parameters, symbols: tuple[str, ...]) -> SymbolicField:
    """Return the field for some parameters and a sorted tuple of symbols."""
    return SymbolicField(params, symbols)
