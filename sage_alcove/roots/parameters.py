"""
The parameters of a family of polynomials, and the values of generic coefficients at them.

``powers.py`` takes their roots, ``special.py`` recognizes special ones, and ``runner.py`` runs the
kernel at them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from operator import mul

from sage.rings.rational_field import QQ

from ..arithmetic.domains import (
    LeadingForm,
    Limit,
    MissingSquareRoot,
    Pole,
)
from ..arithmetic.exponents import pack
from ..arithmetic.rational import Rational
from ..arithmetic.vectors import Value
from ..coefficients.boundary import Coefficient, scalars_of
from ..coefficients.converter import constant
from ..coefficients.fields import (
    common_field,
    flat_field,
    in_field,
    rational_classes,
    read_parameter,
)
from ..coefficients.poles import PoleError, show_indeterminacy, show_pole
from ..coefficients.scalars import is_infinite, read_scalar
from ..coefficients.towers import generators, ground, name_of, names_in, variables
from ..kernel.datum import Datum
from ..kernel.step_table import StepTable
from ..sage_types import Data, Input, SageRing, Scalar
from .affine_types import KOORNWINDER, AffineType, signs
from .powers import Powers, Radical
from .resonances import NoResonances, Resonances
from .runner import Runner
from .special import special_of
from .weyl import read_nodes


class Parameters:
    """
    The values of `q` and of the Hecke parameters in one field.

    ``values`` follow the variables of the datum. ``v`` holds square roots of the `t`, if they are
    known. In the Jack limit all values are 1, and ``jack`` holds the exponents `k`. All these lie
    in ``field``, which is Sage's. The scalars that users get lie in ``base``.
    """

    def __init__(
        self,
        kind: AffineType,
        field: SageRing,
        values: Sequence[Input],
        v: Sequence[Input] = (),
        jack: Sequence[Input] = (),
        radical: Radical | None = None,
        factored: bool = False,
    ) -> None:
        def read(entries: Sequence[Input]) -> tuple[Scalar, ...]:
            return tuple(in_field(field, x) for x in entries)

        self.kind, self.field = kind, field
        self.values, self.v, self.jack = read(values), read(v), read(jack)
        self.datum: Datum = kind.datum(len(values) != 3)
        self.names = self.datum.ring.names
        self.scalars = scalars_of(field, factored)
        self.converter, self.base = self.scalars.converter, self.scalars.base
        self.powers, self.runner = Powers(self, radical), Runner(self)

    def _key(self) -> tuple[Data, ...]:
        mode = self.powers.radical, self.scalars.is_factored
        return self.kind, self.field, self.values, self.v, self.jack, *mode

    def with_factors(self, factored: bool) -> Parameters:
        """Return the same parameters, for a parent whose scalars are factored or are not."""
        if factored == self.scalars.is_factored:
            return self
        kind, field, values, v, jack, radical, _ = self._key()
        return Parameters(kind, field, values, v, jack, radical, factored)

    def over_field(self, field: SageRing, radical: Radical | None = None) -> Parameters:
        """Return the same parameters in a larger field."""
        return Parameters(self.kind, field, self.values, self.v, self.jack, radical)

    def extends(self, other: Parameters) -> bool:
        """Return whether these are the same as other parameters, in a field with more variables."""
        is_larger = {*variables(other.field)} < {*variables(self.field)}
        if (
            not is_larger
            or ground(self.field) is not ground(other.field)
            or self.kind is not other.kind
        ):
            return False
        return self.is_twin(other.over_field(self.field))

    @cached_property
    def is_injective(self) -> bool:
        """Whether these are as good as generic: no rational function but 0 vanishes at them."""
        return self.table.domain.injective

    def is_twin(self, other: Parameters) -> bool:
        """Return whether other parameters give the same polynomials, over the same field."""
        return self._key()[:5] == other._key()[:5]

    def precedence(self) -> tuple[bool, bool, str]:
        """Return a key that is larger for the twin which holds the sums of the two."""
        return self.scalars.is_factored, self.powers.radical is not None, str(self.powers.radical)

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
        radical = self.powers.best_radical() if self.kind.family != KOORNWINDER else None
        roots = dict(zip(self.names, (radical and radical.value, *self.v)))
        used = Counter(name for x in self.values for name in names_in(x))
        free = {x for x, root in roots.items() if root and used[name_of(root) or ""] == 1}
        return {x: c for x, c in self.aliases.items() if x.replace("v", "t") not in free}

    @cached_property
    def reserved(self) -> frozenset[str]:
        """The names that mean a scalar, and so never a variable of a polynomial."""
        return frozenset([*variables(self.field), *self.names, *self.aliases, "t"])

    def scalar(self, x: Input) -> Scalar:
        """Return a user's scalar in the base field."""
        return read_scalar(self.base, x, self.aliases)

    def coefficient(self, x: Input) -> Coefficient:
        """Return a user's scalar as elements hold it."""
        return self.scalars.read(x, self.aliases)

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
    def signed(self) -> list[Scalar]:
        """The values of the kernel's variables."""
        return [x if sign > 0 else -x for sign, x in zip(signs(self.datum.ring), self.values)]

    @cached_property
    def table(self) -> StepTable:
        """The kernel's datum and domain for these parameters."""
        ring = self.datum.ring
        if self.jack:
            direction = self.converter.domain(ring, [1, *self.jack])
            limit = Limit(LeadingForm(ring), direction, ["", *self.jack_names()])
            return StepTable(self.datum, limit, special_of(self))
        roots = [None, *self.v] if self.v else []
        return StepTable(
            self.datum, self.converter.domain(ring, self.signed, roots), special_of(self)
        )

    @cached_property
    def resonances(self) -> Resonances:
        """What tells, at these parameters, that an `E` or a `P` has a value."""
        kind = NoResonances if self.table.domain.injective else Resonances
        return kind(self.datum, self.field, self.signed, self.jack)

    @cached_property
    def generic(self) -> Parameters:
        """The parameters whose kernel values are those that these ones lift."""
        ring = self.datum.ring
        field = flat_field(QQ, ring.names)
        return Parameters(self.kind, field, [*map(mul, signs(ring), field.gens())])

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
        return self.scalars.up(self.lifted(value))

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
            root = self.scalars.down(self.powers.monomial([Fraction(half, 2) for half in odd]))
        except ValueError:
            raise ValueError(
                f"there is no square root of {name} in the base field; give v= in place of t="
            ) from None
        return root * self.lifted(value * ring.monomial(-pack(odd)))

    def combination(self, pairs: Iterable[tuple[Coefficient, Rational]]) -> Scalar:
        """Return the sum of scalars times generic values. Poles may cancel between the terms."""
        total, singular = self.table.domain.zero, []
        for c, value in pairs:
            try:
                total += self.scalars.value(c) * self.lifted(value)
            except PoleError:
                singular.append((self.scalars.give(c), value))
        ring = self.datum.ring
        for c, ratios in rational_classes(dict(enumerate(c for c, _ in singular))):
            terms = (constant(ring, ratio) * singular[k][1] for k, ratio in ratios.items())
            total += self.scalars.down(c) * self.lifted(sum(terms, ring.zero))
        return self.scalars.up(total)

    def hecke_parameter(self, which: Input) -> Scalar:
        """Return the parameter `t` of a node or of a root length, or the only one for ``None``."""
        if which is None or isinstance(which, str):
            return self.values[self.length_place(which)]
        (node,) = read_nodes([which], 0, self.kind.rank)
        halves = self.datum.ring.halves(self.datum.x_nodes[node].k)
        if self.kind.family != KOORNWINDER:
            return self.values[halves.index(1)]
        return self.powers.monomial([Fraction(half) for half in halves])

    def length_place(self, length: str | None) -> int:
        """Return the place in ``values`` of the parameter for the short or for the long roots."""
        unequal = len(self.values) == 3
        if length not in ("short", "long") and (unequal or length is not None):
            raise ValueError('say which parameter: t("short") or t("long")')
        return 2 if unequal and length == "long" else 1


def each_parameter(image: Callable[[Scalar], Scalar], value: Input) -> Input:
    """Apply a function to the scalars in some keywords, or in the value of one."""
    if isinstance(value, Mapping):
        return {key: each_parameter(image, x) for key, x in value.items()}
    return [each_parameter(image, x) for x in value] if isinstance(value, list) else image(value)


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


def read_parameters(
    kind: AffineType,
    jack: Input = None,
    v: Input = None,
    q_root: tuple[int, Input] | None = None,
    **given: Input,
) -> Parameters:
    """Return the parameters for a user's keyword arguments. What is left out stays symbolic."""
    if kind.family == "reducible":
        from .component_parameters import read_product

        return read_product(kind, jack=jack, v=v, **given)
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
