r"""
Taking a formula with symbols to other parameters, and finding where it then may fail.

At a point of the symbols, a formula has the specialized value unless one of its denominators
vanishes there. So the zeros of the specialized denominators become exceptions, whether or not they
cancel. At `q = 0` each factor is replaced by its lowest power of `q`, which is one power for all
large symbols, and the small values become exceptions.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product

from flint import fmpz_mpoly
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ..arithmetic.caches import cached
from ..arithmetic.domains import Composite, Domain, LeadingForm, Limit, Pole, Substitution, variable
from ..arithmetic.exponents import BITS, pack
from ..arithmetic.factors import Factor
from ..arithmetic.rational import Rational, rational
from ..arithmetic.ring import shared_ring
from ..arithmetic.sparse import Terms, terms_of
from ..arithmetic.sums import Shortener, checked_total, lift_product, total
from ..coefficients.factored import Factored
from ..coefficients.factored_field import factored, is_rational
from ..coefficients.fields import flat_field, read_parameter
from ..coefficients.forms import Form, symbol
from ..coefficients.poles import PoleError
from ..coefficients.scalars import is_infinite, read_rational
from ..coefficients.towers import generators, names_in, variables
from ..kernel.paper.far_weights import FarDatum
from ..roots.parameters import Parameters, both_lengths
from ..sage_types import Input, Scalar
from .field import SymbolicField, field_of, logarithm
from .indices import StandIn
from .ranges import Range
from .recipes import Recipe
from .scalar import SymbolicScalar

FIRST = "substitute integers for the symbols first, with symbolic parameters, and then specialize"
_Orders = dict[Form, Rational]  # the coefficient of each power of q that may be the lowest
_leading_form = cached(1 << 4)(LeadingForm)


class AtZero:
    """The limit in which the variable at ``axis`` is 0, and the base is its power ``exponent``."""

    def __init__(self, source: Shortener, field: SymbolicField, axis: int, exponent: int) -> None:
        self._ring, self._first = source.ring, len(source.ring.names) - len(field.symbols)
        self._symbols, self._axis, self._exponent = field.symbols, axis, exponent
        self._place = f"at {field.stem} = 0"

    def _split(self, m: Sequence[int]) -> tuple[Form, tuple[int, ...]]:
        """Return the order of a monomial, and the exponents of its other variables."""
        large = zip(self._symbols, m[self._first :])
        order = sum((e * self._exponent * symbol(x) for x, e in large), Form(m[self._axis]))
        return order, tuple(e * (k < self._first and k != self._axis) for k, e in enumerate(m))

    def _lowest(self, poly: fmpz_mpoly, known: Range) -> tuple[_Orders, Range]:
        groups: dict[Form, Terms] = {}
        for m, c in terms_of(poly).items():
            order, rest = self._split(m)
            groups.setdefault(order, {})[rest] = c
        least = {x.linear(): x for x in sorted(groups, key=lambda x: -x.constant)}
        kept = [*least.values()]
        for order in least.values():
            gaps = (order - other for other in kept if other != order)
            if gap := next((x for x in gaps if known.region.is_mostly_positive(x)), None):
                kept.remove(order)
                known = known.from_on(gap, 1)
        ring = self._ring
        return {x: ring.polynomial(ring.context.from_dict(groups[x])) for x in kept}, known

    def _orders(self, value: Rational, known: Range) -> tuple[_Orders, Range]:
        """Return the terms of a product that may be the lowest, in the range that is left."""
        ring, halves = self._ring, value.halves()
        order, rest = self._split(halves)
        orders = {order // 2: ring.make(value.sign, pack(rest), {})}
        for poly, e in [(value.sparse(), 1), *((f.poly, e) for f, e in value.factors.items())]:
            lowest, known = self._lowest(poly, known)
            if len(lowest) == 1:
                lowest, e = {x * e: c**e for x, c in lowest.items()}, 1
            elif e < 0:
                raise ValueError(f"{self._place} the formula depends on the larger symbol; {FIRST}")
            for _ in range(e):
                pairs, orders = product(orders.items(), lowest.items()), {}
                for (x, a), (y, b) in pairs:
                    orders[x + y] = orders.get(x + y, ring.zero) + a * b
        return orders, known

    def __call__(self, terms: Sequence[Rational], known: Range) -> tuple[list[Rational], Range]:
        """Return the limit of a sum, and its range. Summands that grow are added up first."""
        found, growing = list[Rational](), list[Rational]()
        for value in terms:
            orders, part = self._orders(value, known)
            others = [x for x in orders if x != Form()]
            if not all(map(part.region.is_mostly_positive, others)):
                growing.append(value)
                continue
            for order in others:
                part = part.from_on(order, 1)
            found, known = [*found, orders.get(Form(), self._ring.zero)], part
        if len(growing) == len(terms) == 1:
            raise PoleError(
                f"this formula has a pole {self._place} for large values of its symbols"
            )
        if growing:
            with suppress(PoleError):
                if len(growing) < len(terms):
                    rest, part = self(growing, known)
                    return [x for x in found if x] + rest, part
            value = checked_total(terms, "this limit").reduced()
            return self([value], known) if value else ([], known)
        return [x for x in found if x], known


class Lifting:
    """
    The map from a ring with large variables to ``field``, which has the same symbols.

    ``values`` are those of the parameters. With ``is_limit`` they are the direction in which all
    these tend to 1. ``base`` is that of the large variables, if they are powers. If it becomes 1
    and the symbols themselves are variables of ``field``, that is a limit too.
    """

    def __init__(
        self,
        source: Shortener,
        base: Rational | None,
        field: SymbolicField,
        values: Sequence[Scalar],
        roots: Sequence[Scalar] = (),
        is_limit: bool = False,
    ) -> None:
        self.source, self.field, self._at_zero = source, field, None
        ring, gens, stem = source.ring, generators(field.fractions), field.stem
        large, counts = ([gens[x] for x in names] for names in (field.large, field.counts))
        powers = {k: half // 2 for k, half in enumerate(base.halves()) if half} if base else {}
        is_monomial = base is not None and base.sign > 0 and base.size() == (1, 0)
        if base and field.power_base == 0:
            if len(powers) != 1 or not is_monomial:
                raise ValueError(
                    f"the limit at {stem} = 0 needs {stem} to be a power of a variable; {FIRST}"
                )
            self._at_zero = AtZero(source, field, *powers.popitem())
        self._is_blind = field.power_base == -1
        axes = [*range(len(values))] * is_limit
        if field.linear and is_monomial and all(values[k] == 1 for k in powers):
            axes = [*powers]
        has_counts = len(ring.names) > len(values) + len(large)
        if axes or field.is_degenerate():
            large = [1] * len(large) if has_counts or not axes else counts
        images = [*values, *counts * has_counts, *large] or [1]
        roots = roots and [*roots, *[None] * len(large)]
        self._inner = self._domain = field.converter.domain(ring, images, roots)
        if axes:
            first = len(images) - len(large)
            self._form = _leading_form(ring, (*axes, *range(first, len(images))))
            self._direction = Domain(ring)
            if has_counts:  # t^n tends to 1 as fast as t does, times n
                own = [variable(ring, k) for k in range(first)]
                speed = total([own[k] * ring.integer(e) for k, e in powers.items()])
                speeds = [speed * x for x in own[len(values) :]]
                self._direction = Substitution(ring, ring, [*own, *speeds])
            then = Composite(self._direction, self._inner)
            self._domain = Limit(self._form, then, [""] * len(images))

    @cached(1 << 14)
    def _guard(self, factor: Factor) -> Range:
        ring, factors = self.source.ring, [factor]
        if self._domain is not self._inner:
            # In a limit, it is the form in which the factor tends to 0 that must not vanish.
            form = rational(self._direction.lift(self._form.form_of(factor)[1]))
            factors = [*form.factored().factors]
            factors += [
                ring.single_factor(x) for x, h in zip(ring.context.gens(), form.halves()) if h
            ]
        images = [rational(self._inner.lift(ring.make(1, 0, {f: 1}))) for f in factors]
        if self.field.linear and not all(images):
            raise PoleError(f"the formula depends on the path to these parameters; {FIRST}")
        return self.field.off_zeros(images, True)

    def _lifted(self, terms: Sequence[Rational]) -> tuple[list[Rational], Sequence[Rational]]:
        """Return the images, and the summands that they are images of."""
        found, regular, singular = [], [], []
        for x in terms:
            try:
                found.append(rational(lift_product(self._domain, x)))
                regular.append(x)
            except Pole:
                singular.append(x)
        for some, others in ((singular, found), (terms, [])) if singular else ():
            with suppress(Pole):
                value = checked_total(some, "this limit").reduced()
                return [*others, rational(self._domain.lift(value))], [
                    *regular[: len(others)],
                    value,
                ]
        if singular:
            raise PoleError(f"the formula has a pole at these parameters; {FIRST}")
        return found, regular

    def __call__(self, terms: Sequence[Rational], known: Range) -> tuple[list[Rational], Range]:
        """Return the image of a sum, and the part of a range in which that image holds."""
        if self._is_blind and any(map(self.source.has_large, terms)):
            what = "ranks" if self.field.linear else "weights"
            raise ValueError(
                f"at {self.field.stem} = -1 no one formula holds for all {what}; {FIRST}"
            )
        if self._at_zero:
            terms, known = self._at_zero(terms, known)
        found, sources = self._lifted(terms)
        if not self._domain.injective:
            below = {f for x in sources for f, e in x.factors.items() if e < 0}
            guards = [self._guard(f) for f in below if self.field.linear or self.source.is_large(f)]
            exceptions = known.exceptions.union(*(x.exceptions for x in guards))
            known = Range(known.region, exceptions, known.others.union(*(x.others for x in guards)))
        return [x.reduced() for x in found if x], known


def _has_resonance(params: Parameters, field: SymbolicField) -> bool:
    datum = params.datum
    for root in () if params.is_injective else datum.geometry.roots:
        halves = datum.ring.halves(datum.wall_monomial(root, 0))
        if field.base_value is None:
            level = read_rational(params.powers.derivative([Fraction(h, 2) for h in halves]))
        else:
            square = params.element(datum.ring.monomial(2 * pack(halves)))
            level = logarithm(field.read(square).value(), field.base_value)
        if level is not None and level < 0:
            return True
    return False


@cached(1 << 7)
def field_for(params: Parameters, symbols: tuple[str, ...], what: str = "weight") -> SymbolicField:
    """Return the field of the coefficients for some parameters, and symbols in a ``what``."""
    if taken := sorted({*symbols} & params.reserved):
        raise ValueError(f"{taken[0]} is a parameter of this ring; give the symbol another name")
    if not is_rational(params.field):
        raise ValueError(f"a symbolic {what} needs parameters over the rationals; {FIRST}")
    if any(map(is_infinite, params.values)):
        raise ValueError(f"at {params.place()} no one formula holds for all {what}s; {FIRST}")
    if what == "rank":  # the base is the parameter of the roots e_i - e_j
        t = None if params.jack else params.hecke_parameter(1)
        return field_of(variables(params.field), t, "t", symbols, True, True)
    base = None if params.jack else params.values[0]
    return field_of(variables(params.field), base, "q", symbols, params.scalars.is_factored)


@cached(1 << 7)
def require_formulas(params: Parameters) -> None:
    """Refuse parameters at which the `E` and the `P` have no formula for all weights."""
    field = field_for(params, ())
    if field.power_base in (1, -1):
        raise ValueError(f"at {params.place()} no one formula holds for all weights; {FIRST}")
    if field.power_base != 0 and _has_resonance(params, field):
        raise ValueError(f"at {params.place()} the polynomials of some weights have poles; {FIRST}")


class Generic:
    """The ring in which the kernel computes with some symbols, and its map to the parameters."""

    def __init__(self, params: Parameters, symbols: tuple[str, ...]) -> None:
        self.params, self.symbols, self.field = params, symbols, field_for(params, symbols)
        names = params.datum.ring.names
        self.ring = shared_ring((*names, *(f"q_{x}" for x in symbols)))
        self.shortener = Shortener(self.ring, len(names))
        values = [1, *params.jack] if params.jack else params.signed
        roots = [None, *params.v] if params.v else []
        q = variable(self.ring, 0)
        self.lifted = Lifting(self.shortener, q, self.field, values, roots, bool(params.jack))

    def value(self, c: Scalar) -> Rational:
        """Return an ordinary coefficient, in factors, as a value of the field."""
        return self.field.read(c).value().factored()

    def monomial(self, form: Form, halves: int = 2) -> int:
        """Return `q` to a form, packed. ``halves`` is twice a further factor of the exponent."""
        rest = [0] * (len(self.params.names) - 1)
        return pack(halves * c for c in (form.constant, *rest, *(form[x] for x in self.symbols)))

    def substitution(self, images: Mapping[str, Form]) -> Substitution:
        """Return the map of this ring that replaces some symbols by forms."""
        small = [variable(self.ring, axis) for axis in range(len(self.params.names))]
        large = [self.ring.monomial(self.monomial(images.get(x, symbol(x)))) for x in self.symbols]
        return Substitution(self.ring, self.ring, [*small, *large])

    def at_node(self, form: Form, node: int) -> int:
        """Return the monomial by which a spectrum changes when a coordinate gains ``form``."""
        datum = self.params.datum
        return self.monomial(form, datum.ring.halves(datum.shift * datum.scales[node])[0])

    def corrections(self, stand_in: StandIn) -> list[int]:
        """Return what turns the antidominant spectrum of a stand-in into the symbolic one."""
        return [self.at_node(form, i) for i, form in enumerate(stand_in.lowest_gap(), 1)]

    def far_datum(self, stand_in: StandIn, height: int) -> FarDatum:
        """Return the datum in which a stand-in has the spectrum of its symbolic index."""
        return FarDatum(self.params.datum, self.ring, self.corrections(stand_in), height)

    def widened(self, monomial: int) -> int:
        """Return a monomial in the parameters as one of this ring."""
        return monomial << BITS * len(self.symbols)


generic_for = cached(1 << 7)(Generic)


def changing(
    old: SymbolicField, new: SymbolicField, images: Mapping[str, Scalar], is_limit: bool = False
) -> Lifting:
    """Return the map in which each parameter of one field takes a value in another."""
    direction = images.get(str(old.power_base))
    if is_limit and (direction is None or direction != 1 and not old.linear):
        raise ValueError(f"this limit needs the powers q^k of a variable q; {FIRST}")
    return Lifting(
        old.shortener, old.base_value, new, [images[x] for x in old.parameters], (), is_limit
    )


def base_at(field: SymbolicField, images: Mapping[str, Scalar]) -> Scalar:
    """Return the base of the powers of a field, after a substitution."""
    base = field.power_base
    if not isinstance(base, Factored):
        return base
    try:
        return base.subs(**images)
    except PoleError:
        raise ValueError(
            f"at {field.stem} = +Infinity no one formula holds for all values; {FIRST}"
        ) from None


def specialized_scalar(c: Scalar, given: Mapping[str, Input]) -> Scalar:
    """Return any scalar at values of its parameters, or in the Jack limit."""
    if not isinstance(c, SymbolicScalar):
        names = variables(parent(c))
        if "jack" not in given:
            return factored(c).subs(**{x: given[x] for x in given if x in names}) if names else c
        base = generators(parent(c)).get("q", QQ(2))
        c = field_of(names, base, "q", (), True).read(c)
    old, values = c.parent(), dict(given)
    if is_limit := "jack" in given:
        lengths = dict(zip(("ts", "tl"), both_lengths("jack", given["jack"])))
        values = {"q": 1, "t": lengths["ts"], **lengths}
        if len(given) > 1 or not {*old.parameters} <= values.keys():
            raise ValueError(
                "jack= stands alone, and needs q and t to be the variables of the field"
            )
    values = {x: read_parameter(values[x]) for x in old.parameters if x in values}
    new = sorted({name for x in values.values() if not is_infinite(x) for name in names_in(x)})
    names = (*dict.fromkeys([*old.parameters * (not is_limit), *new]),)
    images = {**generators(flat_field(QQ, names)), **values}
    field = old.like(parameters=names, power_base=None if is_limit else base_at(old, values))
    terms, known = changing(old, field, images, is_limit and bool(old.parameters))(
        c.summands(), c.known_range()
    )
    if not field.symbols:
        return field.plain(terms)
    recipe = Recipe("specialize a scalar", c.recipe(), dict(given))
    return field.from_summands(field.added(terms)).with_range(known, recipe)
