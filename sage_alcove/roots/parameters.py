"""
The parameters of a family of polynomials, and computing at them.

A computation first runs at the parameters themselves. If a step divides by zero there, it is
repeated with generic parameters and the answer is specialized, so only a true pole is an error.
Where the parameters make arithmetic slow, the generic way comes first.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import lcm, prod
from operator import mul

from ..arithmetic.domains import Domain, LeadingForm, Limit, Pole, Substitution, Undefined
from ..arithmetic.germs import Germs
from ..arithmetic.rational import Rational
from ..arithmetic.residues import MAX_PRIME
from ..arithmetic.vectors import Value, Vector, accumulate
from ..coefficients.bridge import Bridge
from ..coefficients.display import show_polynomial
from ..coefficients.fields import common_field, exact_root, in_field, read_parameter, same_value
from ..coefficients.powers import power
from ..coefficients.scalars import is_infinite, read_rational, read_scalar
from ..coefficients.towers import generators, levels, names_in, prime_order, variables
from ..kernel.characters import hall_littlewood_table
from ..kernel.datum import Datum
from ..kernel.geometry import Weight
from ..kernel.step_table import Special, StepTable
from ..sage_types import Data, Input, SageRing, Scalar
from .affine_types import KOORNWINDER, AffineType, signs

# The steps from which on arithmetic outweighs everything else. Sage's fractions in several
# variables have no normal form, so there small answers keep the way that fixes how they print.
_LONG = 10, 24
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


class Parameters:
    """
    The values of `q` and of the Hecke parameters in one field; see :func:`read_parameters`.

    ``values`` follow the variables of the datum. ``v`` holds square roots of the `t`, if they are
    known. In the Jack limit all values are 1, and ``jack`` holds the exponents `k`.
    """

    def __init__(
        self,
        kind: AffineType,
        field: SageRing,
        values: Sequence[Input],
        v: Sequence[Input] = (),
        jack: Sequence[Input] = (),
    ) -> None:
        def read(entries: Sequence[Input]) -> tuple[Scalar, ...]:
            return tuple(in_field(field, x) for x in entries)

        self.kind, self.field = kind, field
        self.values, self.v, self.jack = read(values), read(v), read(jack)
        self.datum: Datum = kind.datum(len(values) != 3)
        self.names = self.datum.ring.names
        self.bridge = Bridge(field, self.datum.ring)

    def _key(self) -> tuple[Data, ...]:
        return self.kind, self.field, self.values, self.v, self.jack

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Parameters) and self._key() == other._key()

    def __hash__(self) -> int:
        # Equal fractions need not hash alike in Sage, so the values stay out.
        return hash(self._key()[:2])

    def __repr__(self) -> str:
        pairs = list(zip(self.names, self.values))
        if self.jack:
            pairs = [("k" + name[1:], k) for name, k in zip(self.names[1:], self.jack)]
        return ", ".join(f"{name} = {value}" for name, value in pairs)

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
        if not self.kind.is_reduced or any(map(is_infinite, self.values)):
            return Special()
        untwisted = self.kind.family == "untwisted"
        if self.jack:
            characters = untwisted and set(self.jack) == {1} and not self.field.characteristic()
            return Special(characters, jack=tuple(map(self.bridge.to_kernel, self.jack)))
        # At a root of unity, a coefficient may be 0/0 even for q = t.
        free = bool(names_in(q)) or read_rational(q) not in (None, 1, -1)
        characters = all(t == q for t in ts) and (not q or (untwisted and free))
        special = Special(characters, not q and len(ts) == 1)
        if q and 0 < (p := prime_order(self.field)) < MAX_PRIME:
            return special._replace(prime=p, residues=tuple(map(int, self.values)))
        return special

    @cached_property
    def table(self) -> StepTable:
        """The kernel's datum and domain for these parameters."""
        ring = self.datum.ring
        if self.jack:
            direction = self.bridge.domain(ring, [1, *self.jack])
            return StepTable(self.datum, Limit(LeadingForm(ring), direction), self._special())
        roots = [None, *self.v] if self.v else []
        return StepTable(self.datum, self.bridge.domain(ring, self._signed, roots), self._special())

    @cached_property
    def _fallbacks(self) -> list[StepTable]:
        ring = self.datum.ring
        stages = [StepTable(self.datum, Domain(ring))]
        if self.values[0] == 0 and self.kind.family != KOORNWINDER:
            # No step has a pole at q = 0 alone, and the answers there are far smaller.
            stages.insert(0, hall_littlewood_table(self.datum))
        elif self.kind.is_reduced and self.values[1:] == (0,) and not is_infinite(self.values[0]):
            stages.insert(0, StepTable(self.datum, Germs(ring)))
        return stages

    def element(self, value: Rational) -> Scalar:
        """Return the value of a generic rational function at these parameters."""
        return self.bridge.to_sage(self.lifted(value))

    def lifted(self, value: Rational) -> Value:
        """Return the same as :meth:`element`, as a value of the kernel."""
        try:
            image = self.table.domain.lift(value)
            if isinstance(image, Rational) and any(
                h % 2 for h in image.ring.halves(image.monomial)
            ):
                raise Undefined("there is no square root of t")
        except Pole as pole:
            signed = map(mul, signs(self.datum.ring), pole.factor.context().gens())
            raise PoleError(
                f"the answer has a pole at {self}: the factor "
                f"{show_polynomial(pole.factor.compose(*signed), self.names)} of a denominator "
                "vanishes; choose other parameters"
            ) from None
        except Undefined as error:
            raise ValueError(f"{error} in the base field; give v= in place of t=") from None
        return image

    def monomial(self, exponents: Sequence[Fraction]) -> Scalar:
        """
        Return the product of the kernel's variables to fractional powers.

        Square roots of `t` are the given `v`; any other root is the positive one.
        """
        if self.jack or any(map(is_infinite, self.values)):
            raise ValueError(f"this has no meaning in the limit {self}; take finite parameters")
        powers = list(zip(self._signed, exponents))
        if self.v:
            powers[1:] = [(v, 2 * e) for v, e in zip(self.v, exponents[1:])]
        for name, (base, e) in zip(self.names, powers):
            if e < 0 and not base:
                raise PoleError(f"the answer has a pole at {self}: the factor {name} vanishes")
        one = self.field.one()
        order = lcm(*(e.denominator for _, e in powers))
        radicand = prod(
            (power(x, int(e * order)) for x, e in powers if e.denominator > 1), start=one
        )
        root = exact_root(radicand, order) if radicand else radicand
        if root is None:
            raise ValueError(
                f"({radicand})^(1/{order}) is not in the base field; give parameters that have "
                "this root, such as v= in place of t=, or a power of a generator for q"
            )
        return prod((power(x, int(e)) for x, e in powers if e.denominator == 1), start=root)

    def _generic_is_faster(self, vectors: Sequence[Vector]) -> bool:
        """Return whether arithmetic at these parameters is slower than with generic ones."""
        table, field = self.table, self.field
        if table.special.characters or self.jack or any(map(is_infinite, self.values)):
            return False
        if isinstance(table.domain, Substitution):
            return table.domain.is_costly
        if self.bridge.ring or not variables(field):
            return False
        if field.characteristic() and len(variables(field)) == 1:
            return False
        steps = sum(max(map(table.geometry.length, vector)) for vector in vectors)
        return steps >= _LONG[len(levels(field)[0].names) > 1]

    def compute(self, operation: Operation, *vectors: Vector) -> Vector:
        """Apply a multilinear function of the kernel to vectors with entries in the field."""
        if self._generic_is_faster(vectors):
            with suppress(PoleError):  # the poles of several terms may cancel
                return self._by_parts(operation, vectors)
        try:
            result = operation(self.table, *map(self.bridge.vector_to_kernel, vectors))
        except Undefined:
            return self._by_parts(operation, vectors)
        return self.bridge.vector_to_sage(result)

    def _by_parts(self, operation: Operation, vectors: Sequence[Vector]) -> Vector:
        """Compute generically, once for each choice of a coefficient in each vector."""
        total: Vector = {}
        for parts in product(*map(_by_coefficient, vectors)):
            scalar = prod(c for c, _ in parts)
            factor = None if scalar == 1 else self.bridge.to_kernel(scalar)
            for nu, value in self._generically(
                operation, [support for _, support in parts]
            ).items():
                image = self.lifted(value)
                accumulate(total, nu, image if factor is None else factor * image)
        return self.bridge.vector_to_sage(total)

    def _generically(
        self, operation: Operation, supports: list[list[Weight]]
    ) -> dict[Weight, Rational]:
        def run(table: StepTable) -> dict[Weight, Rational]:
            result = operation(table, *(dict.fromkeys(s, table.domain.one) for s in supports))
            return {nu: table.domain.generic(value) for nu, value in result.items()}

        for table in self._fallbacks[:-1]:
            with suppress(Undefined):
                return run(table)
        return run(self._fallbacks[-1])


def _by_coefficient(vector: Vector) -> list[tuple[Scalar, list[Weight]]]:
    """Group equal coefficients, so that poles within an orbit sum can cancel generically."""
    # Equal scalars need not hash alike, and unequal ones may print alike.
    alike: dict[str, list[tuple[Scalar, list[Weight]]]] = {}
    for mu, c in vector.items():
        groups = alike.setdefault(repr(c), [])
        support = next((support for d, support in groups if same_value(c, d)), None)
        if support is None:
            groups.append((c, support := []))
        support.append(mu)
    return [group for groups in alike.values() for group in groups]


def read_parameters(
    kind: AffineType, jack: Input = None, v: Input = None, **given: Input
) -> Parameters:
    """Return the parameters for a user's keyword arguments. What is left out stays symbolic."""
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
