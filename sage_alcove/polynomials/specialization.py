"""Giving values to the parameters in coefficients that have been computed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sage.rings.fraction_field_element import FractionFieldElement

from ..arithmetic.domains import Domain, LeadingForm, Limit, Pole
from ..coefficients.bridge import Bridge
from ..coefficients.display import show_polynomial
from ..coefficients.fields import common_field, is_infinite, variable_names
from ..roots.affine_types import KOORNWINDER
from ..roots.parameters import Parameters, PoleError, by_length, parameters


def _names_in(value: Any) -> set[str]:
    """Return the variables that occur in a polynomial or a rational function."""
    sides = (
        [value.numerator(), value.denominator()]
        if isinstance(value, FractionFieldElement)
        else [value]
    )
    return {str(x) for side in sides if hasattr(side, "variables") for x in side.variables()}


def _generator_values(source: Parameters, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the value of each generator of the field that ``given`` replaces."""
    names, known, images = variable_names(source.field), source.keywords(), {}
    for keyword, value in given.items():
        if keyword not in known and keyword not in names:
            choices = ", ".join(dict.fromkeys([*known, *names]))
            raise TypeError(f"there is no parameter {keyword} to specialize; there are {choices}")
        old = known.get(keyword, keyword)
        if isinstance(old, Mapping):
            values = by_length(source.kind, keyword, value)
            pairs = [(old["short"], values[0]), (old["long"], values[-1])]
        elif isinstance(value, Mapping):
            raise ValueError(f"{keyword} is one parameter here; begin with unequal parameters")
        else:
            pairs = [(old, value)]
        for generator, image in pairs:
            name = str(generator)
            if name not in names and keyword in names:
                name = keyword
            if name in names:
                images[name] = image
            elif generator != image:
                raise ValueError(
                    f"{keyword} is {generator}, which is not a generator of the field; specialize "
                    "a generator, or compute in a new parent"
                )
    return images


class Specialization:
    """
    The map on coefficients that ``f.specialize(**given)`` applies; ``target`` are the new
    parameters.
    """

    def __init__(self, source: Parameters, given: Mapping[str, Any]) -> None:
        self._source = Bridge(source.field)
        self._place = ", ".join(f"{name} = {value}" for name, value in given.items())
        self._domain: Domain | None = None
        self._values: list[Any] = []
        self._idle: set[str] = set()
        if "jack" in given and not source.jack:
            self._jack(source, given)
            return
        images = _generator_values(source, given)
        if not images:
            self.target = source
            return
        names = variable_names(source.field)
        kept = [name for name in names if name not in images]
        # After q = 0 the field still holds a generator q. It goes when the last other one does.
        given_values = [*source.values, *source.v, *images.values()]
        used = {name for value in given_values for name in _names_in(value)}
        if set(kept) <= set(source.names) - used:
            self._idle, kept = set(kept), []
            images |= dict.fromkeys(self._idle, 0)
        ground = [] if self._source.ring else [source.field.base_ring().one()]
        field = common_field([*ground, *images.values()], kept, names)
        generators = dict(zip(variable_names(field), field.gens()))
        values = [images[x] if x in images else generators[x] for x in names]
        self._values = [x if is_infinite(x) else field(x) for x in values]
        self._target = Bridge(field)
        if self._source.ring is not None:
            self._domain = self._target.domain(self._source.ring, self._values)
        elif any(map(is_infinite, values)):
            raise ValueError("a limit needs rational functions over QQ; compute in a new parent")
        self.target = self._mapped(source, field, images)

    def _mapped(self, source: Parameters, field: Any, images: Mapping[str, Any]) -> Parameters:
        def image(value: Any) -> Any:
            if is_infinite(value):
                return value
            return images[str(value)] if is_infinite(images.get(str(value))) else self(value)

        keywords = {
            name: {size: image(x) for size, x in value.items()}
            if isinstance(value, Mapping)
            else image(value)
            for name, value in source.keywords().items()
        }
        new = parameters(source.kind, **keywords)
        return Parameters(source.kind, field, new.values, new.v, new.jack)

    def _jack(self, source: Parameters, given: Mapping[str, Any]) -> None:
        ring, names = self._source.ring, variable_names(source.field)
        own = [str(value) for value in source.values]
        if (
            len(given) > 1
            or ring is None
            or source.kind.family == KOORNWINDER
            or sorted(own) != sorted(names)
        ):
            raise ValueError(
                "jack= stands alone, and needs q and t to be the generators of the field; "
                "otherwise compute in MacdonaldPolynomials(..., jack=k)"
            )
        self.target = parameters(source.kind, jack=given["jack"])
        exponents = self.target.jack
        if len(exponents) >= len(own):
            raise ValueError("t is one parameter here; begin with unequal parameters")
        direction = dict(zip(own, (1, exponents[0], exponents[-1])))
        self._target = Bridge(self.target.field)
        then = self._target.domain(ring, [direction[name] for name in names])
        self._domain = Limit(LeadingForm(ring, range(len(names))), then)

    def __call__(self, scalar: Any) -> Any:
        if self._idle and (left := self._idle & _names_in(scalar)):
            raise ValueError(f"a coefficient holds the generator {min(left)}; give it a value too")
        if self._domain is not None:
            try:
                return self._target.to_sage(self._domain.lift(self._source.to_kernel(scalar)))
            except Pole as pole:
                factor = show_polynomial(pole.factor, variable_names(self._source.field))
        elif not self._values:
            return scalar
        elif bottom := scalar.denominator()(*self._values):
            return self._target.field(scalar.numerator()(*self._values)) / bottom
        else:
            factor = next(f for f, _ in scalar.denominator().factor() if not f(*self._values))
        raise PoleError(
            f"a coefficient has a pole at {self._place}: the factor {factor} of its denominator "
            "vanishes; choose other parameters"
        )
