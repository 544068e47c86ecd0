"""Regions of integer points, which linear inequalities in the symbols cut out."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd

from ..arithmetic.caches import cached
from ..arithmetic.limits.memory import watched
from ..arithmetic.limits.size import TERM, check
from ..coefficients.forms import Form, symbol, symbols_in

Point = dict[str, Fraction]


def _primitive(form: Form) -> Form:
    """Return the sharpest inequality with the same integer solutions as ``form >= 0``."""
    return form // (gcd(*(c for _, c in form.terms)) or 1)


@cached(1 << 12)
def _solution(forms: frozenset[Form]) -> Point | None:
    """Return a rational point at which all forms are at least 0, by Fourier-Motzkin elimination."""
    if any(form.constant < 0 for form in forms if not form.terms):
        return None
    if not (names := symbols_in(forms)):
        return {}
    x = names[0]
    lower, upper = ([form for form in forms if sign * form[x] > 0] for sign in (1, -1))
    rest = {form for form in forms if not form[x]}
    for combined in (a * -b[x] + b * a[x] for a in lower for b in watched(upper)):
        rest.add(combined // (gcd(combined.constant, *(c for _, c in combined.terms)) or 1))
    if (point := _solution(frozenset(rest))) is None:
        return None
    point = dict.fromkeys(names, Fraction(0)) | point

    def bound(form: Form) -> Fraction:
        return -(form.constant + sum((c * point[y] for y, c in form.terms), Fraction(0))) / form[x]

    return point | {x: max(map(bound, lower)) if lower else min(map(bound, upper))}


def show_condition(form: Form, relation: str = ">=") -> str:
    """Return ``form >= 0``, or another relation, with the negative terms on the right."""
    if all(c < 0 for _, c in form.terms):
        form, relation = -form, relation.replace(">", "<")
    left = Form(0, tuple(term for term in form.terms if term[1] > 0))
    return f"{left.show(space=' ')} {relation} {(left - form).show(space=' ')}"


@dataclass(frozen=True)
class Region:
    """The integer points at which each of the ``forms`` is at least 0."""

    forms: frozenset[Form] = frozenset()

    def __and__(self, forms: Iterable[Form]) -> Region:
        sharpest: dict[Form, Form] = {}
        for form in sorted(map(_primitive, {*self.forms, *forms}), key=lambda x: -x.constant):
            if form.terms or form.constant < 0:
                sharpest[form.linear()] = form
        return Region(frozenset(sharpest.values()))

    def is_empty(self) -> bool:
        """Return whether not even a rational point satisfies the inequalities."""
        floors = {
            x: -f.constant for f in self.forms for x, c in f.terms if (c, len(f.terms)) == (1, 1)
        }

        def at_floors(form: Form, sign: int) -> int | None:
            """Return the least value of a form that grows with each symbol, or the greatest."""
            if all(x in floors and sign * c > 0 for x, c in form.terms):
                return form.constant + sum(c * floors[x] for x, c in form.terms)
            return None

        if any((at_floors(form, -1) or 0) < 0 for form in self.forms):
            return True
        rest = [form for form in self.forms if (x := at_floors(form, 1)) is None or x < 0]
        bounds = (symbol(x) - floors[x] for x in symbols_in(rest) if x in floors)
        return _solution(frozenset([*rest, *bounds])) is None

    def meets(self, form: Form) -> bool:
        """Return ``False`` only if the form has no zero in the region."""
        return not (self & [form, -form]).is_empty()

    @cached_property
    def _cone(self) -> frozenset[Form]:
        return frozenset(form.linear() for form in self.forms)

    @cached_property
    def direction(self) -> Point | None:
        """A direction that leads away from all the walls, if there is one."""
        return _solution(frozenset(form - 1 for form in self._cone))

    def sign(self, form: Form) -> int | None:
        """Return the sign of a form far inside the region, or else for large positive symbols."""
        if not form.terms:
            return (form.constant > 0) - (form.constant < 0)
        positive = frozenset(map(symbol, symbols_in([form])))
        for cone in (self._cone, self._cone | positive):
            up, down = (_solution(cone | {s * form.linear() - 1}) is not None for s in (1, -1))
            if up != down:
                return 1 if up else -1
        return None

    def has_floor(self, form: Form) -> bool:
        """Return whether a form is bounded below."""
        return _solution(self._cone | {-form.linear() - 1}) is None

    def is_mostly_positive(self, form: Form) -> bool:
        """Return whether a form is positive far inside the region, or on most of a narrow one."""
        if not form.terms or not (self.has_floor(form) and self.has_floor(-form)):
            return self.sign(form) == 1
        return len(self.values_below(form, 0)) <= len(self.values_below(-form, 0))

    def values_below(self, form: Form, bound: int) -> range:
        """Return the values below ``bound`` that a form with a floor may take."""
        lowest = bound
        while not (self & [-form + (lowest - 1)]).is_empty():
            lowest -= 1
            check((bound - lowest) ** 2 * TERM * 100, "this range of exceptions")
        return range(lowest, bound)

    def at(self, images: Mapping[str, Form]) -> Region:
        """Return the region after some symbols are replaced."""
        return Region() & (form.at(images) for form in self.forms)

    def conditions(self, excluded: Sequence[Form] = ()) -> tuple[Region, list[str]]:
        """Return the least region, and the conditions, for where no ``excluded`` form is 0."""
        region, rest = self, list(excluded)
        while sides := [s * x for x in rest for s in (1, -1) if (region & [-s * x - 1]).is_empty()]:
            region &= [side - 1 for side in sides]
            rest = [x for x in rest if x not in sides and -x not in sides]
        needed = set(region.forms)
        for form in sorted(needed, key=lambda x: (-len(x.terms), x.terms)):
            if (Region(frozenset(needed - {form})) & [-form - 1]).is_empty():
                needed.remove(form)
        others = {show_condition(x, "!=") for x in rest if region.meets(x)}
        return region, [*sorted(map(show_condition, needed)), *sorted(others)]
