"""
How a value with symbols was made, so that it can be made again after a substitution.

A value stands for what its chain of calls gives when the integers are put in first. Its formula
says the same on its range. On an exception only the chain can tell, so substituting there, or
comparing two values, runs the chain again.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from sage.structure.element import parent

from ..arithmetic.limits.memory import watched
from ..arithmetic.limits.size import undecided
from ..coefficients.forms import Form, symbol, symbols_in
from ..coefficients.poles import PoleError
from ..internal import internal
from ..polynomials.foreign import HasSymbols
from ..sage_types import Data, Input, SageElement
from .ranges import Images, Range, show_images, solutions
from .regions import Region

_F = TypeVar("_F", bound=Callable[..., SageElement])
_MOST_CASES = 200  # the exceptions that one comparison goes through

# Pickles hold these names. Each function gets the region of the whole chain, and its arguments.
_steps: dict[str, Callable[..., SageElement]] = {
    "add": lambda region, a, b: a + b,
    "multiply": lambda region, a, b: a * b,
    "act": lambda region, h, f: h * f,  # this commutes with no factor
    "power": lambda region, a, n: operator.pow(a, n),
    "convert": lambda region, basis, f: basis(f),
    "call": lambda region, x, name, keywords, *arguments: getattr(x, name)(*arguments, **keywords),
}


def step(name: str) -> Callable[[_F], _F]:
    """Return a decorator that registers a function as a step of recipes."""

    def register(function: _F) -> _F:
        _steps[name] = function
        return function

    return register


class Forms(NamedTuple):
    """An argument in which symbols are replaced."""

    forms: tuple[Form, ...]


class Recipe:
    """One step with its arguments, some of which are recipes."""

    __slots__ = ("arguments", "name")

    def __init__(self, name: str, *arguments: Input) -> None:
        self.name, self.arguments = name, arguments

    def _in_order(self) -> Iterator[Recipe]:
        """Yield each step once, after those that it needs. A long sum is too deep to recurse."""
        done, stack = set[Recipe](), [self]
        while stack:
            waiting = [x for x in stack[-1].arguments if isinstance(x, Recipe) and x not in done]
            if waiting:
                stack += waiting
            elif (recipe := stack.pop()) not in done:
                done.add(recipe)
                yield recipe

    def _folded(self, function: Callable[..., SageElement]) -> SageElement:
        found: dict[Recipe, SageElement] = {}
        for recipe in watched(self._in_order()):
            arguments = (found[x] if isinstance(x, Recipe) else x for x in recipe.arguments)
            found[recipe] = function(recipe.name, *arguments)
        return found[self]

    def at(self, images: Images) -> Recipe:
        """Return the recipe with some symbols replaced."""

        def moved(x: Input) -> Input:
            return Forms(tuple(form.at(images) for form in x.forms)) if isinstance(x, Forms) else x

        return self._folded(lambda name, *arguments: Recipe(name, *map(moved, arguments)))

    def run(self, region: Region) -> SageElement:
        """Return the value. ``region`` decides the chambers of typed indices."""

        def call(name: str, *arguments: Input) -> SageElement:
            return _steps[name](
                region, *(x.forms if isinstance(x, Forms) else x for x in arguments)
            )

        return self._folded(call)

    def multiples(self) -> dict[Data, SageElement]:
        """Return the value as a sum of ordinary factors times the results of other steps."""

        def combined(recipe: Recipe) -> dict[Data, SageElement]:
            parts = [found[x] if isinstance(x, Recipe) else {None: x} for x in recipe.arguments]
            if recipe.name == "convert":
                return parts[1]
            if recipe.name == "add":
                return {key: sum(x.get(key, 0) for x in parts) for key in {*parts[0], *parts[1]}}
            for own, other in (parts, parts[::-1]) if recipe.name == "multiply" else ():
                if [*other] == [None]:
                    return {key: other[None] * x for key, x in own.items()}
            return {recipe.arguments if recipe.name == "term" else recipe: 1}

        found: dict[Recipe, dict[Data, SageElement]] = {}
        for recipe in watched(self._in_order()):
            found[recipe] = combined(recipe)
        return found[self]

    def data(self) -> list[Data]:
        """Return the steps as a pickle holds them: each argument is a pair of its kind and data."""
        places: dict[Recipe, int] = {}

        def plain(x: Input) -> Data:
            if isinstance(x, Forms):
                return "forms", [*map(Form.data, x.forms)]
            return ("step", places[x]) if isinstance(x, Recipe) else ("value", x)

        places.update((recipe, place) for place, recipe in enumerate(self._in_order()))
        return [(recipe.name, [*map(plain, recipe.arguments)]) for recipe in places]

    @staticmethod
    def of_data(steps: list[Data]) -> Recipe:
        """Undo :meth:`data`."""
        made: list[Recipe] = []

        def read(kind: str, x: Data) -> Input:
            if kind == "forms":
                return Forms(tuple(Form(*form) for form in x))
            return made[x] if kind == "step" else x

        for name, arguments in steps:
            made.append(Recipe(name, *(read(*pair) for pair in arguments)))
        return made[-1]


@step("unknown")
def _unknown(region: Region) -> SageElement:
    raise undecided(
        "this term of a sum over walks is known only under its conditions(); substitute the "
        "integers before you take the walks"
    )


class Symbolic(HasSymbols):
    """A scalar or a polynomial with symbols, which has a formula, a range and a recipe."""

    @internal
    def known_range(self) -> Range:
        """Return the range."""
        raise NotImplementedError

    @internal
    def recipe(self) -> Recipe:
        """Return how this value was made."""
        raise NotImplementedError

    @internal
    def is_formally_zero(self) -> bool:
        """Return whether the formula is 0."""
        raise NotImplementedError

    @internal
    def formula_at(self, images: Images, known: Range) -> SageElement:
        """Return the formula with some symbols replaced, as a value whose range is ``known``."""
        raise NotImplementedError

    def conditions(self) -> list[str]:
        """
        Return the conditions on the symbols under which the printed formula is known to hold.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1"); k = var("k")
            sage: (M.P()[3] * M.P()[k]).conditions(), (M.X()[1] * M.E()[k]).conditions()
            (['k >= 0'], ['k >= 1'])
            sage: (M.P()[3] * M.P()[k])[k+1].subs(q=M.t()).conditions()
            ['k >= 1']
        """
        return self.known_range().conditions()


def recipe_of(x: Input) -> Input:
    """Return what stands for a value among the arguments of a step."""
    return x.recipe() if isinstance(x, Symbolic) else x


def are_made_alike(x: Symbolic, y: Symbolic) -> bool:
    """Return whether two values have the same recipe, which makes them equal everywhere."""

    def same(a: Data, b: Data) -> bool:
        if isinstance(a, (list, tuple)):
            return type(a) is type(b) and len(a) == len(b) and all(map(same, a, b))
        return a is b or (parent(a) is parent(b) and bool(a == b))

    steps = x.recipe().data()
    return all(name != "unknown" for name, _ in steps) and same(steps, y.recipe().data())


def _is_formally_zero(x: SageElement) -> bool:
    return x.is_formally_zero() if isinstance(x, Symbolic) else not x


def substituted(x: Symbolic, images: Images, place: str = "") -> SageElement:
    """Replace some symbols. On an exception, refuse unless the formula agrees with the recipe."""
    known = x.known_range().at(images)
    if frozenset() not in known.exceptions and not known.others:
        try:
            return x.formula_at(images, known)
        except PoleError:  # the poles of several summands may cancel
            pass
    try:
        true = x.recipe().at(images).run(known.region)
    except ZeroDivisionError as error:
        raise PoleError(f"this formula has a pole at {show_images(images)}: {error}") from None
    try:
        written = x.formula_at(images, Range(known.region))
    except PoleError:
        return true
    if _is_formally_zero(written - true):
        return true
    raise ValueError(
        f"{place}this formula holds for {' and '.join(x.known_range().conditions())}, and fails "
        f"for {show_images(images)}; put these values in first, and compute with them"
    )


def _natural(region: Region) -> Region:
    """Drop the few negative values of a symbol that an index such as k + 2 would allow."""
    floors = [x for x in map(symbol, symbols_in(region.forms)) if region.has_floor(x)]
    return smaller if (smaller := region & floors).direction and not smaller.is_empty() else region


def _cases(known: Range, region: Region, has_formula: bool) -> Iterator[Images]:
    """Yield substitutions that cover the points of ``region`` which a formula has not decided."""
    flats: list[Iterable[Form]] = [*known.exceptions]
    if has_formula:  # the region lies between two walls, so take it slice by slice
        form = next(x for x in region.forms if region.has_floor(-x))
        flats = [[form + value] for value in region.values_below(-form, 1)]
    for images in map(solutions, flats):
        if images is not None and not region.at(images).is_empty():
            yield images


def is_zero(x: Symbolic) -> bool:
    """Return whether a value is 0 at all points of its region."""
    known = x.known_range()
    if not x.is_formally_zero():
        if known.region.direction is None:
            raise undecided(
                f"the conditions {known.conditions()} confine the symbols, so different formulas "
                "may have equal values; substitute the integers that they allow"
            )
        return False
    error = undecided(
        f"the two sides agree for {' and '.join(known.conditions())}, and the other values are too "
        "many to go through; substitute those that you need"
    )
    pending, seen = [(known, _natural(known.region), False, dict[str, Form]())], set[Data]()
    while pending:
        known, region, has_formula, before = pending.pop(0)
        if known.is_doubtful():
            raise error
        for last in _cases(known, region, has_formula):
            images = {**last, **{name: form.at(last) for name, form in before.items()}}
            if (key := frozenset(images.items())) in seen:
                continue
            seen.add(key)
            if len(seen) > _MOST_CASES or not last:
                raise error
            try:
                y = x.recipe().at(images).run(part := region.at(last))
            except ZeroDivisionError:  # it has no value there
                continue
            is_open, has_symbols = not _is_formally_zero(y), isinstance(y, Symbolic)
            if is_open and (part.direction is not None or not has_symbols):
                return False
            if has_symbols:
                pending.append((y.known_range(), part, is_open, images))
    return True
