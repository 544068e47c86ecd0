"""
The parameters of a family of polynomials, and running the kernel at them.

A computation first runs at the parameters themselves. If one of its steps divides by zero there, it
is repeated with generic parameters and the answer is specialized. So only a pole of the answer is
an error. If arithmetic at the given parameters is slow, the generic computation comes first. Either
way, the result consists of the generic coefficients, evaluated. ``polynomials/poles.py`` decides
whether they also form a true identity.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import floor, lcm, prod
from operator import mul
from typing import NamedTuple, cast

from sage.rings.rational_field import QQ

from ..arithmetic.compiled import COMPILED
from ..arithmetic.domains import (
    LeadingForm,
    Limit,
    MissingSquareRoot,
    Pole,
    Substitution,
    Undefined,
    variable,
)
from ..arithmetic.exponents import pack
from ..arithmetic.leading_terms import LeadingTerm, LeadingTerms
from ..arithmetic.progress import logger
from ..arithmetic.rational import Rational
from ..arithmetic.residues import MAX_PRIME
from ..arithmetic.ring import Ring
from ..arithmetic.vectors import Value, Vector, accumulate
from ..coefficients.converter import Converter
from ..coefficients.display import show_indeterminacy, show_pole
from ..coefficients.fields import (
    common_field,
    exact_root,
    flat_field,
    in_field,
    rational_classes,
    read_parameter,
)
from ..coefficients.lazy import LazyScalar, LazyVector, to_scalars
from ..coefficients.powers import power
from ..coefficients.scalars import is_infinite, read_rational, read_scalar
from ..coefficients.towers import generators, levels, name_of, names_in, prime_order, variables
from ..kernel.datum import Datum
from ..kernel.geometry import Weight
from ..kernel.step_table import Special, StepTable, hall_littlewood_table
from ..sage_types import Data, Input, SageRing, Scalar
from .affine_types import KOORNWINDER, AffineType, signs
from .resonances import NoResonances, Resonances
from .weyl import read_nodes

# The steps from which on arithmetic outweighs everything else. Sage's fractions in several
# variables have no normal form, so there small answers keep the way that fixes how they print.
_LONG = 10, 24
_MANY_STATES = 4  # the rank from which on compiled sums in more variables beat those in Python
Operation = Callable[..., Vector]


class PoleError(ZeroDivisionError, ValueError):
    """
    The answer has no value at the chosen parameters. The message names the vanishing factor.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1", q=2, t=1/2)
        sage: M.X()(M.E()[-1])
        Traceback (most recent call last):
        ...
        sage_alcove.roots.parameters.PoleError: the answer has a pole at q = 2, t = 1/2: the factor
        1 - q*t of a denominator vanishes; choose other parameters
    """

    factor = ""  # the one that vanishes, as the message shows it
    is_indeterminate = False  # whether the numerator vanishes too
    undecided = True


def both_lengths(name: str, value: Input) -> tuple[Input, Input]:
    """Return the values for the short and for the long roots, from one value or a dictionary."""
    if not isinstance(value, Mapping):
        return value, value
    if set(value) != {"short", "long"} or any(entry is None for entry in value.values()):
        raise ValueError(
            f'{name} needs values for exactly the keys "short" and "long", not {value}'
        )
    return value["short"], value["long"]


def by_length(kind: AffineType, name: str, value: Input) -> tuple[Input, ...]:
    """Return one value, or those for the short and the long roots if they differ."""
    short, long = both_lengths(name, value)
    field = common_field([short, long])
    if in_field(field, short) == in_field(field, long):
        return (short,)
    if kind.is_simply_laced and kind.is_reduced:
        raise ValueError(f"all roots of type {kind} have one length; give a single value of {name}")
    return short, long


class Radical(NamedTuple):
    """
    A chosen root of this ``order``, which the eigenvalues of `Y` need beside those of the `t`.

    It is a root of `q` or, for Koornwinder polynomials, the square root of `abcd/q`.
    """

    order: int
    value: Scalar


class Parameters:
    """
    The values of `q` and of the Hecke parameters in one field; see :func:`read_parameters`.

    ``values`` follow the variables of the datum. ``v`` holds square roots of the `t`, if they are
    known. In the Jack limit all values are 1, and ``jack`` holds the exponents `k`. ``radical``
    is kept only if it differs from the root that :meth:`monomial` would find by itself.
    """

    def __init__(
        self,
        kind: AffineType,
        field: SageRing,
        values: Sequence[Input],
        v: Sequence[Input] = (),
        jack: Sequence[Input] = (),
        radical: Radical | None = None,
    ) -> None:
        def read(entries: Sequence[Input]) -> tuple[Scalar, ...]:
            return tuple(in_field(field, x) for x in entries)

        self.kind, self.field = kind, field
        self.values, self.v, self.jack = read(values), read(v), read(jack)
        self.datum: Datum = kind.datum(len(values) != 3)
        self.names = self.datum.ring.names
        self.converter = Converter(field, self.datum.ring)
        self.radical: Radical | None = None
        if radical and radical.order > 1 and (value := in_field(field, radical.value)):
            radical = Radical(radical.order, value)
            if not is_infinite(value) and radical != self._evident(radical.order):
                self.radical = radical

    def _key(self) -> tuple[Data, ...]:
        return self.kind, self.field, self.values, self.v, self.jack, self.radical

    def is_twin(self, other: Parameters) -> bool:
        """Return whether other parameters give the same polynomials, over the same field."""
        return self._key()[:5] == other._key()[:5]

    def precedence(self) -> tuple[bool, str]:
        """Return a key that is larger for the twin which holds the sums of the two."""
        return self.radical is not None, str(self.radical)

    def _radicand(self) -> list[int]:
        return (
            [-1, 0, 1, 1, 1, 1] if self.kind.family == KOORNWINDER else [1, 0, 0][: len(self.names)]
        )

    def _evident(self, order: int) -> Radical | None:
        with suppress(ValueError):
            return Radical(order, self.monomial([Fraction(e, order) for e in self._radicand()]))
        return None

    def best_radical(self) -> Radical | None:
        """Return the chosen root, or else the highest one that the eigenvalues use."""
        if self.radical or not (self.v or self.kind.family == KOORNWINDER):
            return self.radical
        top = max(2, self.datum.dual_geometry.inverse_cartan[0])
        orders = (order for order in range(top, 1, -1) if not top % order)
        return next(filter(None, map(self._evident, orders)), None)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Parameters) and self._key() == other._key()

    def __hash__(self) -> int:
        # Equal fractions need not hash alike in Sage, so the values stay out.
        return hash(self._key()[:2])

    def __repr__(self) -> str:
        pairs = list(zip(self.names, self.values))
        if self.jack:
            pairs = list(zip(self.jack_names(), self.jack))
        return ", ".join(f"{name} = {value}" for name, value in pairs)

    def jack_names(self) -> list[str]:
        """Return the names of the exponents in the Jack limit."""
        return ["k" + name[1:] for name in self.names[1:]]

    def is_default(self) -> bool:
        """Return whether each parameter is a generator that bears its own name."""
        return tuple(map(str, self.values)) == self.names

    @cached_property
    def aliases(self) -> dict[str, Scalar]:
        """The parameters whose names are no variables of the field, as t is under ``v=``."""
        roots = zip(["v" + x[1:] for x in self.names[1:]], self.v)
        pairs = [*zip(self.names, self.values), *roots]
        own = variables(self.field)
        return {x: c for x, c in pairs if x not in own and not is_infinite(c) and not self.jack}

    def imposed(self) -> dict[str, Scalar]:
        """Return the aliases but those that only spell a power of a free root, as t does of v."""
        radical = self.best_radical() if self.kind.family != KOORNWINDER else None
        roots = dict(zip(self.names, (radical and radical.value, *self.v)))
        used = Counter(name for x in self.values for name in names_in(x))
        free = {x for x, root in roots.items() if root and used[name_of(root) or ""] == 1}
        return {x: c for x, c in self.aliases.items() if x.replace("v", "t") not in free}

    @cached_property
    def reserved(self) -> frozenset[str]:
        """The names that mean a scalar, and so never a variable of a polynomial."""
        return frozenset([*variables(self.field), *self.names, *self.aliases, "t"])

    def scalar(self, x: Input) -> Scalar:
        """Return a user's scalar in the field."""
        return read_scalar(self.field, x, self.aliases)

    def keywords(self) -> dict[str, Scalar]:
        """Return the keyword arguments that describe these parameters."""
        if self.kind.family == KOORNWINDER:
            return dict(zip(self.names, self.values))
        name, values = ("jack", self.jack) if self.jack else ("t", self.values[1:])
        if self.v:
            name, values = "v", self.v
        value = values[0] if len(values) == 1 else dict(zip(("short", "long"), values))
        return {name: value} if self.jack else {"q": self.values[0], name: value}

    @cached_property
    def _signed(self) -> list[Scalar]:
        """The values of the kernel's variables."""
        return [x if sign > 0 else -x for sign, x in zip(signs(self.datum.ring), self.values)]

    def _special(self) -> Special:
        q, *ts = self.values
        special, given = Special(), self.jack or self.values
        if any(map(is_infinite, self.values)):
            if not self.kind.is_reduced or len(ts) > 1 or not all(self.values):
                return special
            whittaker = self.kind.is_simply_laced and not is_infinite(q)
            return Special(False, not is_infinite(ts[0]), whittaker=whittaker, inverted=True)
        if self.field is QQ:
            pairs = tuple((int(x.numerator()), int(x.denominator())) for x in given)
            special = Special(characteristic=0, fractions=pairs)
        elif 0 < (p := prime_order(self.field)) < MAX_PRIME:
            special = Special(characteristic=p)
            if q and not self.jack:
                special = special._replace(prime=p, residues=tuple(map(int, self.values)))
        if not self.kind.is_reduced:
            return special
        untwisted = self.kind.family == "untwisted"
        if self.jack:
            plain = set() if self.field.characteristic() else set(self.jack)
            return special._replace(
                characters=untwisted and plain == {1},
                jack=tuple(map(self.converter.to_kernel, self.jack)),
                orbit_sums=plain == {0},
            )
        return special._replace(
            characters=all(t == q for t in ts) and (not q or (untwisted and _is_free(q))),
            hall_littlewood=not q and len(ts) == 1,
            whittaker=self.kind.is_simply_laced and not ts[0],
            orbit_sums=ts == [1] and _is_free(q),
            multiplicative=q == 1 and len(ts) == 1 and _is_free(ts[0]),
        )

    @cached_property
    def table(self) -> StepTable:
        """The kernel's datum and domain for these parameters."""
        ring = self.datum.ring
        if self.jack:
            direction = self.converter.domain(ring, [1, *self.jack])
            limit = Limit(LeadingForm(ring), direction, ["", *self.jack_names()])
            return StepTable(self.datum, limit, self._special())
        roots = [None, *self.v] if self.v else []
        return StepTable(
            self.datum, self.converter.domain(ring, self._signed, roots), self._special()
        )

    @cached_property
    def resonances(self) -> Resonances:
        """What tells, at these parameters, that an `E` or a `P` has a value."""
        kind = NoResonances if self.table.domain.injective else Resonances
        return kind(self.datum, self.field, self._signed, self.jack)

    @cached_property
    def generic(self) -> Parameters:
        """The parameters whose kernel values are those that these ones lift."""
        ring = self.datum.ring
        field = flat_field(QQ, ring.names)
        return Parameters(self.kind, field, [*map(mul, signs(ring), field.gens())])

    @cached_property
    def _fallbacks(self) -> list[StepTable]:
        ring, finite = self.datum.ring, not any(map(is_infinite, self.values))
        stages = [self.generic.table]
        if self.values[0] == 0 and finite and self.kind.family != KOORNWINDER:
            # No step has a pole at q = 0 alone, and the answers there are far smaller.
            stages.insert(0, hall_littlewood_table(self.datum))
        elif self.kind.is_reduced and finite and self.values[1:] == (0,):
            limit = Substitution(ring, ring, [variable(ring, 0), ring.zero])
            stages.insert(0, StepTable(self.datum, LeadingTerms(limit, [1])))
        return stages

    @cached_property
    def _zeros(self) -> list[int]:
        """The places of the parameters that are 0, if their leading terms are worth trying."""
        axes = [axis for axis, x in enumerate(self.values) if not x]
        has_normal_form = self.converter.ring is not None or not variables(self.field)
        is_finite = not any(map(is_infinite, self.values))
        return (
            axes
            if has_normal_form and is_finite and (axes != [0] or not self.kind.is_reduced)
            else []
        )

    @cached_property
    def _near_zero(self) -> StepTable:
        return StepTable(self.datum, LeadingTerms(self.table.domain, self._zeros))

    @cached_property
    def _only_zeros_generic(self) -> list[StepTable]:
        """The table in which Koornwinder's other parameters keep their values, if rational."""
        ring = self.datum.ring
        if self.kind.family != KOORNWINDER or self.field is not QQ or not self._zeros:
            return []
        images = [
            _constant(ring, x) if x else variable(ring, k) for k, x in enumerate(self._signed)
        ]
        return [StepTable(self.datum, Substitution(ring, ring, images))]

    def place(self) -> str:
        """Return the parameters as the user gave them, for the text of an error."""
        if not self.v:
            return repr(self)
        pairs = zip(self._given_names(), (self.values[0], *self.v))
        return ", ".join(f"{name} = {value}" for name, value in pairs)

    def _given_names(self) -> list[str]:
        return [name.replace("t", "v") if self.v else name for name in self.names]

    def pole_error(self, pole: Pole) -> PoleError:
        """Return the error that tells a user of a pole of a generic value."""
        images = [*map(mul, signs(self.datum.ring), pole.factor.context().gens())]
        if self.v:
            images[1:] = [x * x for x in images[1:]]
        factor = show_pole(Pole(pole.factor.compose(*images), pole.patterns), self._given_names())
        error = PoleError(
            f"the answer has a pole at {self.place()}: the factor {factor} of a denominator "
            f"vanishes; choose other parameters{(remark := show_indeterminacy(pole))}"
        )
        error.factor, error.is_indeterminate = factor, bool(remark)
        return error

    def element(self, value: Rational) -> Scalar:
        """Return the value of a generic rational function at these parameters."""
        return self.converter.to_sage(self.lifted(value))

    def lifted(self, value: Rational) -> Value:
        """Return the same as :meth:`element`, as a value of the kernel."""
        ring = self.datum.ring
        try:
            image = self.table.domain.lift(value)
            if not isinstance(image, Rational) or not any(
                h % 2 for h in image.ring.halves(image.monomial)
            ):
                return image
            name = "t"
        except Pole as pole:
            raise self.pole_error(pole) from None
        except MissingSquareRoot as error:
            name = error.name
        odd = [half % 2 for half in ring.halves(value.monomial)]
        try:
            root = self.converter.to_kernel(self.monomial([Fraction(half, 2) for half in odd]))
        except ValueError:
            raise ValueError(
                f"there is no square root of {name} in the base field; give v= in place of t="
            ) from None
        return root * self.lifted(value * ring.monomial(-pack(odd)))

    def combination(self, pairs: Iterable[tuple[LazyScalar, Rational]]) -> Scalar:
        """Return the sum of scalars times generic values. Poles may cancel between the terms."""
        total, singular = self.table.domain.zero, []
        for lazy, value in pairs:
            try:
                total += lazy.value() * self.lifted(value)
            except PoleError:
                singular.append((lazy.scalar(), value))
        ring = self.datum.ring
        for c, ratios in rational_classes(dict(enumerate(c for c, _ in singular))):
            terms = (_constant(ring, ratio) * singular[k][1] for k, ratio in ratios.items())
            total += self.converter.to_kernel(c) * self.lifted(sum(terms, ring.zero))
        return self.converter.to_sage(total)

    def monomial(self, exponents: Sequence[Fraction]) -> Scalar:
        """
        Return the product of the kernel's variables to fractional powers.

        Square roots of `t` are the given `v`, and the ``radical`` counts as given. Any other root
        is real, and positive if it can be.
        """
        if self.radical and exponents[0] % 1:
            order, row = self.radical.order, self._radicand()
            k = exponents[0] * order * row[0] % order
            rest = [e - k * Fraction(x, order) for e, x in zip(exponents, row)]
            if not k % 1 and not any(e % 1 for e, x in zip(rest, row) if x):
                return self.radical.value ** int(k) * self.monomial(rest)
            if self.kind.family != KOORNWINDER:
                raise ValueError(
                    f"q^({exponents[0] % 1}) is no power of the chosen root {self.radical.value} "
                    "of q; give a higher root as q_root="
                )
        powers = list(zip(self.names, self._signed, exponents))
        if self.v:
            powers[1:] = [(x, v, 2 * e) for x, v, e in zip(self.names[1:], self.v, exponents[1:])]
        if self.jack or any(is_infinite(x) and e for _, x, e in powers):
            raise ValueError(f"this has no meaning in the limit {self}; take finite parameters")
        for name, base, e in powers:
            if e < 0 and not base:
                raise PoleError(f"the answer has a pole at {self}: the factor {name} vanishes")
        if any(e and not base for _, base, e in powers):
            return self.field.zero()
        whole = prod((power(x, floor(e)) for _, x, e in powers if e), start=self.field.one())
        parts = [(x, e % 1) for _, x, e in powers if e % 1]
        roots = [exact_root(x**e.numerator, e.denominator) for x, e in parts]
        if all(root is not None for root in roots):
            return prod(roots, start=whole)
        order = lcm(*(e.denominator for _, e in parts))
        if (root := exact_root(prod(x ** int(e * order) for x, e in parts), order)) is None:
            radicand = prod(power(x, int(e * order)) for _, x, e in powers if e % 1)
            raise ValueError(
                f"({radicand})^(1/{order}) is not in the base field; give parameters that have "
                "this root, such as v= in place of t=, or a power of a generator for q"
            )
        return whole * root

    def derivative(self, exponents: Sequence[Fraction]) -> Scalar:
        """Return the Jack limit of `(m - 1)/(q - 1)`, for the monomial with these exponents."""
        pairs = [(e, k) for e, k in zip(exponents, (self.field.one(), *self.jack)) if e and k]
        if bad := [e.denominator for e, _ in pairs if not self.field(e.denominator)]:
            raise PoleError(f"the answer has a pole in {self.field}: the factor {bad[0]} vanishes")
        return sum((k * e.numerator / e.denominator for e, k in pairs), self.field.zero())

    def has_square_roots(self) -> bool:
        """Return whether each `t` has a square root, given or evident."""
        roots = (not is_infinite(t) and (not t or exact_root(t, 2)) for t in self.values[1:])
        return bool(self.v) or (not self.jack and self.kind.family != KOORNWINDER and all(roots))

    def _generic_is_faster(self, vectors: Sequence[LazyVector]) -> bool:
        """Return whether arithmetic at these parameters is slower than with generic ones."""
        table, field = self.table, self.field
        if table.special.characters or self.jack or any(map(is_infinite, self.values)):
            return False
        if isinstance(table.domain, Substitution):
            many = COMPILED and self.kind.is_reduced and self.kind.rank >= _MANY_STATES
            if self.kind.family in ("BC", "BC*"):
                many = self.kind.rank >= _MANY_STATES - 1
            return table.domain.is_costly or many and not table.domain.keeps_binomials
        if self.converter.ring or not variables(field):
            return False
        if field.characteristic() and len(variables(field)) == 1:
            return False
        steps = sum(max(map(table.geometry.length, vector)) for vector in vectors)
        return steps >= _LONG[len(levels(field)[0].names) > 1]

    def tables(self, vectors: Sequence[LazyVector]) -> list[StepTable]:
        """Return the tables on which :meth:`compute` may begin, in the order of its attempts."""
        return [*self._fallbacks[: self._generic_is_faster(vectors)], self.table]

    def hecke_parameter(self, which: Input) -> Scalar:
        """Return the parameter `t` of a node or of a root length, or the only one for ``None``."""
        if which is None or isinstance(which, str):
            return self.values[self.length_place(which)]
        (node,) = read_nodes([which], 0, self.kind.rank)
        halves = self.datum.ring.halves(self.datum.x_nodes[node].k)
        if self.kind.family != KOORNWINDER:
            return self.values[halves.index(1)]
        return self.monomial([Fraction(half) for half in halves])

    def length_place(self, length: str | None) -> int:
        """Return the place in ``values`` of the parameter for the short or for the long roots."""
        unequal = len(self.values) == 3
        if length not in ("short", "long") and (unequal or length is not None):
            raise ValueError('say which parameter: t("short") or t("long")')
        return 2 if unequal and length == "long" else 1

    def compute(self, operation: Operation, *vectors: LazyVector, regular: bool = False) -> Vector:
        """
        Apply a multilinear function of the kernel to vectors of coefficients.

        The result has the kernel's values, and an entry for each that is not generically 0.
        ``regular`` says that no generic denominator vanishes merely because parameters are 0, as
        ``resonances.py`` shows for the `E` and the `P`. Any curve then leads to the same limit.
        """
        if self._generic_is_faster(vectors):
            logger.info("computing with generic parameters first, which is faster")
            with suppress(PoleError, Undefined):  # the poles of several terms may cancel
                return self.compute_generically(operation, *vectors)
        try:
            return operation(self.table, *({mu: x.value() for mu, x in f.items()} for f in vectors))
        except Undefined as error:
            logger.info("computing again nearer to generic parameters, because %s", error)
        if self._zeros and (regular or len(self._zeros) == 1):
            table = self._near_zero
            domain = cast(LeadingTerms, table.domain)
            terms = ({mu: LeadingTerm(0, x.value()) for mu, x in f.items()} for f in vectors)
            with suppress(Undefined):
                return {nu: domain.limit(c) for nu, c in operation(table, *terms).items()}
        return self.compute_generically(operation, *vectors, regular=regular)

    def compute_generically(
        self, operation: Operation, *vectors: LazyVector, regular: bool = False
    ) -> Vector:
        """Do the same before specializing. Poles cancel between rational multiples of a scalar."""
        total: Vector = {}
        tables = [*self._only_zeros_generic * regular, *self._fallbacks]
        for parts in product(*(rational_classes(to_scalars(f)) for f in vectors)):
            scalar = prod(c for c, _ in parts)
            factor = None if scalar == 1 else self.converter.to_kernel(scalar)
            for nu, value in _on_first(tables, operation, [ratios for _, ratios in parts]).items():
                image = self.lifted(value)
                accumulate(total, nu, image if factor is None else factor * image)
        return total


def _on_first(
    tables: Sequence[StepTable], operation: Operation, vectors: list[dict[Weight, Scalar]]
) -> dict[Weight, Rational]:
    """Run an operation on vectors of rational numbers, in the first table where it is defined."""

    def run(table: StepTable) -> dict[Weight, Rational]:
        domain = table.domain

        def number(c: Scalar) -> Value:
            return domain.one if c == 1 else domain.lift(_constant(domain.source, c))

        result = operation(table, *({mu: number(c) for mu, c in f.items()} for f in vectors))
        return {nu: domain.generic(value) for nu, value in result.items()}

    for table in tables[:-1]:
        with suppress(Undefined):
            return run(table)
    return run(tables[-1])


def _is_free(x: Scalar) -> bool:
    """Return whether ``x`` is plainly no root of unity, at which a coefficient might be 0/0."""
    return bool(names_in(x)) or read_rational(x) not in (None, 1, -1)


def _constant(ring: Ring, number: Scalar) -> Rational:
    """Return a nonzero rational number of Sage as a generic value."""
    return ring.fraction(*(ring.unit * int(x) for x in (number.numerator(), number.denominator())))


def read_parameters(
    kind: AffineType,
    jack: Input = None,
    v: Input = None,
    q_root: tuple[int, Input] | None = None,
    **given: Input,
) -> Parameters:
    """Return the parameters for a user's keyword arguments. What is left out stays symbolic."""
    if q_root is not None:
        if given.get("q") is not None or kind.family == KOORNWINDER:
            raise ValueError("give q, or in a type other than Koornwinder's its root q_root")
        new = read_parameters(kind, jack, v, **given | {"q": q_root[1]})
        root, *ts = new.values
        q = root if is_infinite(root) else root ** q_root[0]
        return Parameters(kind, new.field, [q, *ts], new.v, radical=Radical(q_root[0], root))
    given = {name: value for name, value in given.items() if value is not None}
    names = tuple("qtabcd") if kind.family == KOORNWINDER else ("q", "t")
    unknown = [name for name in given if name not in names]
    if kind.family == KOORNWINDER:
        unknown += [name for name, x in (("jack", jack), ("v", v)) if x is not None]
        if any(isinstance(x, Mapping) or is_infinite(read_parameter(x)) for x in given.values()):
            raise ValueError("each Koornwinder parameter must be one finite element of a field")
    if unknown:
        raise TypeError(f"type {kind} has no parameter {unknown[0]}; it has {', '.join(names)}")
    if jack is not None:
        exponents = by_length(kind, "jack", jack)
        if given or v is not None or any(is_infinite(read_parameter(k)) for k in exponents):
            raise ValueError(
                "jack= is a finite k, and sets t = q^k and q -> 1; leave out q, t and v"
            )
        field = common_field(exponents)
        return Parameters(kind, field, [1] * (1 + len(exponents)), jack=exponents)
    if v is not None and "t" in given:
        raise ValueError("give t or its square root v, not both")
    roots = () if v is None else by_length(kind, "v", v)
    entries = {name: by_length(kind, name, x) if name == "t" else (x,) for name, x in given.items()}
    if roots:
        entries["t"] = roots
    default = names
    if roots or len(entries.get("t", ())) == 2:
        stem = "v" if roots else "t"
        default = ("q", stem) if len(entries["t"]) == 1 else ("q", stem + "s", stem + "l")
    missing = [name for name in names if name not in entries]
    field = common_field([x for entry in entries.values() for x in entry], missing, default)
    if roots:
        roots = tuple(in_field(field, x) for x in roots)
        entries["t"] = tuple(x if is_infinite(x) else x**2 for x in roots)
    values = [x for name in names for x in entries.get(name) or (generators(field)[name],)]
    return Parameters(kind, field, values, roots)
