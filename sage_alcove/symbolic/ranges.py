"""
The range of a value with symbols: the integer points at which its formula is known to hold.

The value itself is defined on a region. Its formula may fail on some *exceptions* in that region,
each of which is the set of common zeros of a few linear forms.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import gcd

from ..coefficients.forms import Form, symbol
from ..sage_types import Data
from .regions import Region, show_condition

Flat = frozenset[Form]
Images = Mapping[str, Form]


def flat(forms: Iterable[Form]) -> Flat | None:
    """Return some equations in lowest terms, or ``None`` if one has no integer solution."""
    found = set()
    for form in forms:
        divisor = gcd(*(c for _, c in form.terms))
        if form.constant % divisor if divisor else form.constant:
            return None
        if divisor:
            found.add(form // (divisor if form.terms[0][1] > 0 else -divisor))
    return frozenset(found)


def solutions(equations: Iterable[Form]) -> dict[str, Form] | None:
    """Return a substitution whose values are all integer zeros of some forms, if there are any."""
    images: dict[str, Form] = {}
    for equation in sorted(equations, key=lambda form: (len(form.terms), form.terms)):
        while rest := flat([equation.at(images)]):
            (form,) = rest
            x, c = min(form.terms, key=lambda term: abs(term[1]))
            # With c = 1 or -1 this solves for x. Otherwise it is a step of Euclid's algorithm.
            image = symbol(x) - form * c if abs(c) == 1 else 2 * symbol(x) - form.linear() // c
            images = {x: image} | {y: value.at({x: image}) for y, value in images.items()}
        if rest is None:
            return None
    return images


def show_flat(equations: Flat, relation: str = "==") -> str:
    """Return equations as text."""
    return " and ".join(sorted(show_condition(form, relation) for form in equations))


@dataclass(frozen=True)
class Range:
    """
    A region without its ``exceptions``.

    ``others`` names the conditions that are not linear, each with whether the formula may be wrong
    where that condition fails. If it may not, the value is merely undefined there.
    """

    region: Region = Region()
    exceptions: frozenset[Flat] = frozenset()
    others: frozenset[tuple[str, bool]] = frozenset()

    def __and__(self, other: Range) -> Range:
        if other is self or other == EVERYWHERE:
            return self
        both = Range(self.region, self.exceptions | other.exceptions, self.others | other.others)
        return both.within(other.region.forms)

    def within(self, forms: Iterable[Form]) -> Range:
        """Return the part at which some forms are at least 0, which must not be empty."""
        if (region := self.region & forms).is_empty():
            raise ValueError(
                "there are no values of the symbols at which all these indices are allowed"
            )
        return Range(region, self.exceptions, self.others)

    def without(self, flats: Iterable[Iterable[Form]]) -> Range:
        """Return the range with further exceptions."""
        new = {found for forms in flats if (found := flat(forms)) is not None}
        return Range(self.region, self.exceptions | new, self.others)

    def from_on(self, form: Form, bound: int) -> Range:
        """Require a form to be at least ``bound``. Finitely many lower values become exceptions."""
        if not self.region.has_floor(form):
            return self.within([form - bound])
        return self.without([form - value] for value in self.region.values_below(form, bound))

    def meets(self, equations: Flat) -> bool:
        """Return ``False`` only if the equations have no solution in the region."""
        images = solutions(equations)
        return images is not None and not self.region.at(images).is_empty()

    def is_doubtful(self) -> bool:
        """Return whether the formula may fail on a set that is not linear."""
        return any(may_fail for _, may_fail in self.others)

    def has_exceptions(self) -> bool:
        """Return whether the formula may fail somewhere in the region."""
        return self.is_doubtful() or any(map(self.meets, self.exceptions))

    def at(self, images: Images) -> Range:
        """Replace some symbols. An exception without equations then covers everything."""
        if (region := self.region.at(images)).is_empty():
            forms = self.region.forms
            broken = [x for x in forms if (Region() & [x.at(images)]).is_empty()]
            needs = " and ".join(sorted(map(show_condition, broken or forms)))
            raise ValueError(
                f"this formula holds only for {needs}, and not for {show_images(images)}"
            )
        moved = ([form.at(images) for form in forms] for forms in self.exceptions)
        return Range(region, others=self.others).without(moved)

    def conditions(self) -> list[str]:
        """Return the conditions as text."""
        walls = [form for forms in self.exceptions if len(forms) == 1 for form in forms]
        region, texts = self.region.conditions(walls)
        flats = (forms for forms in self.exceptions if len(forms) > 1 and forms.isdisjoint(walls))
        texts += sorted(
            f"not ({show_flat(forms)})" for forms in flats if Range(region).meets(forms)
        )
        return texts + sorted({text for text, _ in self.others})

    def data(self) -> Data:
        """Return the range as a pickle holds it."""
        flats = sorted(sorted(map(Form.data, forms)) for forms in self.exceptions)
        return sorted(map(Form.data, self.region.forms)), flats, sorted(self.others)

    @staticmethod
    def of_data(forms: Data, flats: Data = (), others: Data = ()) -> Range:
        """Undo :meth:`data`."""
        region = Region(frozenset(Form(*x) for x in forms))
        return Range(region, others=frozenset(others)).without([Form(*x) for x in f] for f in flats)


EVERYWHERE = Range()


def show_images(images: Images) -> str:
    """Return a substitution as text."""
    return ", ".join(f"{x} = {form}" for x, form in images.items())
