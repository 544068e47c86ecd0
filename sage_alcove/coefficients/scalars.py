"""
Reading a user's scalar. Every scalar enters here, and its variables are identified by name.

Calling a Sage ring on an element of another ring matches the variables by position if their names
differ, and a fraction field claims a coercion from every Laurent ring. Both would misread a scalar
silently. So this module takes an element apart into monomials, and lets Sage convert only the
numbers that are their coefficients.
"""

from __future__ import annotations

import numbers
import operator
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from math import prod
from numbers import Integral
from typing import cast

import numpy as np
from flint import fmpz
from sage.categories.fields import Fields
from sage.categories.integral_domains import IntegralDomains
from sage.misc.misc_c import balanced_sum
from sage.rings.fraction_field import FractionField_generic
from sage.rings.infinity import Infinity, InfinityElement
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.infinite_polynomial_ring import InfinitePolynomialRing_sparse
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, parent

from ..arithmetic.limits.size import undecided
from ..arithmetic.vectors import accumulate, plus, times
from ..sage_types import Input, SageElement, SageRing, Scalar
from .powers import power
from .towers import (
    WrapsFractions,
    from_monomials,
    generators,
    ground,
    is_exact,
    is_fraction,
    levels,
    monomials_of,
    name_of,
    names_in,
    variables,
)

EVALUATE = "f.evaluate(point, q=0.3, t=0.5) gives numerical values"


def is_infinite(value: Scalar) -> bool:
    """Return whether a parameter is Sage's ``Infinity``."""
    return value is Infinity


def _from_symbolic(x: SageElement) -> Scalar:
    from sage.symbolic.operators import add_vararg, mul_vararg
    from sage.symbolic.ring import SR

    names = sorted(map(str, x.variables()))
    field = PolynomialRing(QQ, len(names), names).fraction_field() if names else QQ

    def value(part: SageElement) -> Scalar:
        operation = part.operator()
        if part.is_symbol():
            return generators(field)[str(SR(part))]  # a callable one prints its arguments
        if operation in (add_vararg, mul_vararg):
            return operation(*map(value, part.operands()))
        if operation is operator.pow and (exponent := value(part.operands()[1])) in ZZ:
            return value(part.operands()[0]) ** ZZ(exponent)
        if part.is_numeric():
            number = exact(part.pyobject())
            if not names or number in QQ:
                return field(number) if names else number
        raise TypeError(
            f"{x} is not a rational function of its variables, because of {part}; give algebraic "
            "numbers in a number field or in AA, and a root of t as v="
        )

    return value(x)


def exact(x: Input) -> Scalar:
    """Return a user's scalar as an element of an exact ring of Sage, with the same variables."""
    if isinstance(x, Expression):
        return _from_symbolic(x)
    if isinstance(parent(x), WrapsFractions):
        return x.as_input()
    if isinstance(parent(x), InfinitePolynomialRing_sparse):
        return exact(x.polynomial())
    if not isinstance(x, Element):
        if isinstance(x, numbers.Rational):
            top, bottom = ZZ(int(x.numerator)), ZZ(int(x.denominator))
            return top if isinstance(x, Integral) else top / bottom
        if isinstance(x, fmpz):
            return ZZ(int(x))
    elif not isinstance(x, InfinityElement) and is_exact(x.parent()):
        ring = x.parent()
        if not levels(ring) and ring in IntegralDomains() and levels(ring.fraction_field()):
            return ring.fraction_field()(x)  # a localization of polynomials
        return x
    raise TypeError(
        f"{x!r} is not an element of an exact ring; give rationals, or generators such as those of "
        f'QQ["q,t"]; {EVALUATE}'
    )


def read_rational(x: Input) -> Scalar | None:
    """Return ``x`` in ``QQ``, or ``None`` if it is no exact rational number."""
    if isinstance(parent(x), WrapsFractions) and names_in(x):
        return None
    try:
        return read_scalar(QQ, x)
    except TypeError:
        return None


def read_integer(x: Input, what: str, lowest: int | None = None) -> int:
    """Return a user's integer; an error calls it ``what``."""
    value = read_rational(x)
    if value is None or value not in ZZ or (lowest is not None and value < lowest):
        bound = "" if lowest is None else f" from {lowest} on"
        kind = "a positive integer" if lowest == 1 else f"an integer{bound}"
        raise ValueError(f"{what} must be {kind}, not {x!r}")
    return int(value)


def read_flag(x: Input, name: str, strict: bool = False) -> bool:
    """Return a user's ``True`` or ``False``. Unless ``strict``, 1, 0 and ``None`` will do."""
    if isinstance(x, (bool, np.bool_)) or not strict and (x is None or read_rational(x) in (0, 1)):
        return bool(x)
    raise TypeError(f"{name} is True or False, not {x!r}")


def _number(ring: SageRing, c: Scalar) -> Scalar:
    """Return an element of a ring without variables in another such ring."""
    own = c.parent()
    if ring.has_coerce_map_from(own):
        return ring(c)
    try:
        if own.has_coerce_map_from(ring) and own.characteristic() == ring.characteristic():
            if own(image := ring(c)) == c:
                return image
        elif not own.characteristic():
            return ring(QQ(c))
    except (TypeError, ValueError, ZeroDivisionError, NotImplementedError):
        pass
    raise TypeError(
        f"{c}, of {own}, does not lie in {ring}; make the parent with parameters from a field "
        "that holds it"
    )


def _renamed(ring: SageRing, poly: Scalar) -> Scalar:
    """Return a polynomial in a flat ring that has its variables."""
    names, base = parent(poly).variable_names(), ring.base_ring()
    places = [names.index(name) if name in names else -1 for name in ring.variable_names()]
    terms = {
        tuple(exponents[k] if k >= 0 else 0 for k in places): _number(base, c)
        for exponents, c in monomials_of(poly)
    }
    return from_monomials(ring, terms)


def substitute(field: SageRing, x: Scalar, images: Mapping[str, Scalar]) -> Scalar:
    """Return the value in ``field`` of an exact element, given the image of each variable."""
    tower = levels(parent(x))
    if not tower:
        return field(_number(ground(field).fraction_field(), x))
    if is_fraction(x):
        if not (bottom := substitute(field, x.denominator(), images)):
            raise ZeroDivisionError(f"the denominator {x.denominator()} vanishes in {field}")
        return substitute(field, x.numerator(), images) / bottom
    if (
        images is generators(field)
        and len(tower) == len(levels(field)) == 1
        and tower[0].kind == "polynomials"
        and isinstance(field, FractionField_generic)
        and field.base_ring().is_field()
    ):
        return field(_renamed(field.ring(), x))
    raised = cache(lambda name, e: power(images[name], e))
    terms = (
        prod(
            (raised(name, e) for name, e in zip(tower[0].names, exponents) if e),
            start=substitute(field, c, images),
        )
        for exponents, c in monomials_of(x)
    )
    return balanced_sum(terms, field.zero())


def read_scalar(ring: SageRing, x: Input, aliases: Mapping[str, Scalar] | None = None) -> Scalar:
    """Return a user's scalar in ``ring``. ``aliases`` gives values to names that it lacks."""
    if parent(x) is ring:
        return x
    if isinstance(ring, WrapsFractions):
        return cast(SageRing, ring).read(x, aliases)
    x, images = exact(x), generators(ring)
    names = names_in(x)
    if names - images.keys():
        known = (aliases or {}).items()
        images = {**{name: read_scalar(ring, c) for name, c in known if name in names}, **images}
    if unknown := sorted(names - images.keys()):
        choices = ", ".join([*generators(ring), *(aliases or ())]) or "no variable"
        raise TypeError(
            f"the variable {unknown[0]} is not a parameter here: {ring} knows {choices}; give it a "
            "value, or make the parent with parameters from a ring that has it"
        )
    if ring not in Fields():
        return _in_ring(ring, x, names, aliases)
    try:
        return substitute(ring, x, images)
    except ZeroDivisionError as error:
        raise undecided(f"{x} has no value at these parameters: {error}") from None


def _in_ring(
    ring: SageRing, x: Scalar, names: set[str], aliases: Mapping[str, Scalar] | None
) -> Scalar:
    if not levels(ring):
        return _number(ring, read_scalar(ground(parent(x)).fraction_field(), x))
    if names <= set(variables(base := levels(ring)[0].base)) and base in Fields():
        return ring(read_scalar(base, x))
    value = read_scalar(ring.fraction_field(), x, aliases)
    bottom = ring(value.denominator())
    if not bottom.is_unit():
        raise TypeError(f"{x} does not lie in {ring}; take its fraction_field()")
    return ring(value.numerator()) * bottom.inverse_of_unit()


def laurent_terms(
    field: SageRing, x: Scalar, names: Sequence[str], aliases: Mapping[str, Scalar]
) -> dict[tuple[int, ...], Scalar]:
    """Return an exact element as a Laurent polynomial in ``names``, over ``field``."""
    ring = parent(x)
    if not set(names) & set(variables(ring)):
        return {(0,) * len(names): read_scalar(field, x, aliases)} if x else {}
    if is_fraction(x):
        top, bottom = (
            laurent_terms(field, side, names, aliases) for side in (x.numerator(), x.denominator())
        )
        if len(bottom) != 1:
            raise TypeError(
                f"{x} is no Laurent polynomial in {', '.join(names)}; clear its denominator"
            )
        ((shift, scale),) = bottom.items()
        return {plus(mu, times(-1, shift)): c / scale for mu, c in top.items()}
    own, parts = ring.variable_names(), defaultdict[tuple[int, ...], dict](dict)
    for exponents, c in monomials_of(x):
        powers = dict(zip(own, exponents))
        mu = tuple(powers.pop(name, 0) for name in names)
        parts[mu][tuple(powers.get(name, 0) for name in own)] = c
    total: dict[tuple[int, ...], Scalar] = {}
    flat = not set(names) & set(variables(ring.base_ring())) and not set(own) <= set(names)
    for mu, part in parts.items():
        if flat:
            accumulate(total, mu, read_scalar(field, from_monomials(ring, part), aliases))
            continue
        for exponents, c in part.items():
            rest = from_monomials(ring, {exponents: 1}) if any(exponents) else 1
            for nu, d in laurent_terms(field, c, names, aliases).items():
                scale = d if rest == 1 else d * read_scalar(field, rest, aliases)
                accumulate(total, plus(mu, nu), scale)
    return {mu: c for mu, c in total.items() if c}


def read_substitution(pairs: Sequence[Input], keywords: Mapping[str, Input]) -> dict[str, Input]:
    """Return the arguments of ``subs`` as keywords: dictionaries, or symbolic equations."""
    items: list[tuple[Input, Input]] = [*keywords.items()]
    for pair in (x for given in pairs for x in (given if type(given) is list else [given])):
        if isinstance(pair, Mapping):
            items += pair.items()
        elif isinstance(pair, Expression) and pair.operator() is operator.eq:
            items.append((pair.lhs(), pair.rhs()))
        elif pair is not None:
            raise TypeError(f"{pair!r} says no substitution; give q=0, or a dictionary")
    found: dict[str, Input] = {}
    for key, value in items:
        name = key if isinstance(key, str) else name_of(exact(key))
        if name is None or name in found:
            raise ValueError(f"{key} is not a variable, or is given twice; name each variable once")
        found[name] = value
    return found
