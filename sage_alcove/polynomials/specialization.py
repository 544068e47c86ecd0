"""Giving values to the parameters in coefficients that have been computed."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple

from sage.rings.fraction_field import FractionField_generic
from sage.rings.infinity import Infinity

from ..arithmetic.domains import Domain, LeadingForm, Limit, Pole
from ..arithmetic.rational import rational
from ..coefficients.boundary import Coefficient, Scalars, scalars_of
from ..coefficients.fields import common_field, flat_field, in_field, read_parameter
from ..coefficients.poles import PoleError, pole_at, show_indeterminacy, show_pole
from ..coefficients.scalars import exact, is_infinite, read_scalar, substitute
from ..coefficients.towers import generators, ground, levels, name_of, names_in, variables
from ..roots.affine_types import KOORNWINDER
from ..roots.parameters import Parameters, both_lengths, each_parameter, read_parameters
from ..roots.powers import Radical
from ..sage_types import Input, SageRing, Scalar

Image = Callable[[Coefficient], Coefficient]


class Specialization(NamedTuple):
    """The new parameters, and the map on coefficients that leads to them."""

    target: Parameters
    image: Image


def _paired(keyword: str, old: Input, new: Input) -> list[tuple[Scalar, Input]]:
    """Match a parameter with its new value. It may differ by component, and by root length."""
    if isinstance(old, list):
        values = new if isinstance(new, (list, tuple)) else [new] * len(old)
        if len(values) != len(old):
            raise ValueError(f"there are {len(old)} components; give {keyword} for each")
        return [pair for x, y in zip(old, values) for pair in _paired(keyword, x, y)]
    if isinstance(old, Mapping):
        return [*zip((old["short"], old["long"]), both_lengths(keyword, new))]
    if isinstance(new, (Mapping, list, tuple)):
        raise ValueError(f"{keyword} is one parameter here; begin with unequal parameters")
    return [(old, new)]


def generator_values(source: Parameters, given: Mapping[str, Input]) -> dict[str, Input]:
    """Return the value of each variable of the field that ``given`` replaces."""
    names, known = variables(source.field), source.keywords()
    images: dict[str, Input] = {}
    for keyword, value in given.items():
        if keyword not in known and keyword not in names:
            choices = ", ".join(dict.fromkeys([*known, *names]))
            raise TypeError(f"there is no parameter {keyword} to specialize; there are {choices}")
        if (
            keyword not in known
            or type(known[keyword]) is list
            and keyword in names
            and type(value) is not list
        ):
            pairs = [(generators(source.field)[keyword], value)]
        else:
            pairs = _paired(keyword, known[keyword], value)
        for current, image in pairs:
            name = name_of(current) or keyword
            if name not in names:
                if current != image:
                    raise ValueError(
                        f"{keyword} is {current}, which is not a generator of the field; "
                        "specialize a generator, or compute in a new parent"
                    )
            elif images.setdefault(name, image) is not image and images[name] != image:
                raise ValueError(f"the generator {name} is given two values; give it one")
    return images


def _without_aliases(source: Parameters, images: Mapping[str, Input]) -> dict[str, Input]:
    """In a value, t means `v^2` as long as v stays. Otherwise it is a new variable."""
    live = {x for x, c in source.aliases.items() if not names_in(c) & images.keys()}
    return {
        name: exact(source.scalar(x)) if names_in(read_parameter(x)) & live else x
        for name, x in images.items()
    }


def _lifting(flat: Scalars, domain: Domain, target: Scalars, given: Mapping[str, Input]) -> Image:
    def image(c: Coefficient) -> Coefficient:
        try:
            return target.hold(domain.lift(rational(flat.down(c))))
        except Pole as pole:
            factor = show_pole(pole, variables(flat.field))
            raise pole_at(given, factor, show_indeterminacy(pole)) from None

    return image


def _by_sage(
    flat: SageRing, target: Scalars, images: Mapping[str, Scalar], given: Mapping[str, Input]
) -> Image:
    if any(map(is_infinite, images.values())):
        raise ValueError("a limit needs rational functions over QQ; compute in a new parent")

    def image(c: Coefficient) -> Coefficient:
        scalar, field = read_scalar(flat, c), target.field
        try:
            return target.read(substitute(field, scalar, images))
        except ZeroDivisionError:
            factors = (f for f, _ in scalar.denominator().factor())
            raise pole_at(
                given, next(f for f in factors if not substitute(field, f, images))
            ) from None

    return image


def _flat(source: Parameters) -> Scalars:
    """Return the scalars of the field or, for a tower, of the same variables in one level."""
    field = source.field
    if isinstance(field, FractionField_generic) and len(levels(field)) == 1:
        return source.scalars
    return scalars_of(flat_field(ground(field), variables(field)))


def _jack(source: Parameters, given: Mapping[str, Input]) -> Specialization:
    flat, names = _flat(source), variables(source.field)
    converter = flat.converter
    own = [name_of(value) or "" for value in source.values]
    if (
        len(given) > 1
        or converter.ring is None
        or source.kind.family == KOORNWINDER
        or sorted(own) != sorted(names)
        or len(own) != len(source.names)
    ):
        raise ValueError(
            "jack= stands alone, and needs q and t to be the generators of the field; "
            "otherwise compute in MacdonaldPolynomials(..., jack=k)"
        )
    target = read_parameters(source.kind, jack=given["jack"]).with_factors(
        source.scalars.is_factored
    )
    if len(target.jack) >= len(own):
        raise ValueError("t is one parameter here; begin with unequal parameters")
    direction = dict(zip(own, (1, target.jack[0], target.jack[-1])))
    then = target.converter.domain(converter.ring, [direction[name] for name in names])
    patterns = dict(zip(own, ["", *source.jack_names()]))
    domain = Limit(LeadingForm(converter.ring), then, [patterns[name] for name in names])
    return Specialization(target, _lifting(flat, domain, target.scalars, given))


def _moved(source: Parameters, field: SageRing, image: Callable[[Scalar], Scalar]) -> Parameters:
    new = read_parameters(source.kind, **each_parameter(image, source.keywords()))
    radical = source.powers.best_radical()
    with suppress(PoleError):
        radical = radical and Radical(radical.order, image(radical.value))
        return new.over_field(field, radical)
    return new.over_field(field)


def specialization(source: Parameters, given: Mapping[str, Input]) -> Specialization:
    """Return what ``f.specialize(**given)`` does."""
    if "jack" in given and not source.jack:
        return _jack(source, given)
    if not (images := _without_aliases(source, generator_values(source, given))):
        return Specialization(source, lambda c: c)
    flat, names = _flat(source), variables(source.field)
    converter = flat.converter
    kept = [name for name in names if name not in images]
    # After q = 0 the field still holds a generator q. It goes when the last other one does.
    scalars = (*source.values, *source.v, *map(read_parameter, images.values()))
    idle: set[str] = set()
    if set(kept) <= set(source.names) - {name for x in scalars for name in names_in(x)}:
        idle, kept = set(kept), []
        images |= dict.fromkeys(idle, 0)
    numbers = [] if converter.ring else [ground(source.field).one()]
    field = common_field([*numbers, *images.values()], kept, names)
    values = {x: in_field(field, images[x]) if x in images else generators(field)[x] for x in names}

    target = scalars_of(field)
    if converter.ring is None:
        lift = _by_sage(converter.field, target, values, given)
    else:
        domain = target.converter.domain(converter.ring, [*values.values()])
        lift = _lifting(flat, domain, target, given)

    def image(c: Coefficient) -> Coefficient:
        if idle and (left := idle & names_in(c)):
            raise ValueError(f"a coefficient holds the generator {min(left)}; give it a value too")
        return lift(c)

    def parameter(value: Scalar) -> Scalar:
        if is_infinite(value) or is_infinite(values.get(name_of(value) or "")):
            return Infinity
        return target.give(image(source.scalars.read(value))) if value else field.zero()

    params = _moved(source, field, parameter).with_factors(source.scalars.is_factored)
    return Specialization(params, image)
