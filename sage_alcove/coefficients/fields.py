"""Finding the field that contains a user's parameters, and taking roots of its elements."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from math import prod
from typing import TypeVar

from sage.rings.finite_rings.finite_field_constructor import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.infinity import InfinityElement
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, get_coercion_model, parent

from ..arithmetic.domains import variable
from ..sage_types import Input, SageRing, Scalar
from .converter import Converter
from .scalars import exact, is_infinite, read_rational, read_scalar
from .towers import ground, is_fraction, levels, monomials_of, names_in, variables

_K = TypeVar("_K")


def same_value(a: Scalar, b: Scalar) -> bool:
    """
    Return whether two elements of a field are equal.

    Sage multiplies fractions crosswise, which takes minutes for large ones that are written alike.
    """
    if isinstance(a, FractionFieldElement) and isinstance(b, FractionFieldElement):
        for sign in (1, -1):
            if a.denominator() == sign * b.denominator():
                return a.numerator() == sign * b.numerator()
    return a == b


def read_parameter(value: Input) -> Scalar:
    """Return a user's parameter as ``Infinity``, or as an element of an exact domain."""
    if isinstance(value, Expression) and value.is_infinity():
        value = value.pyobject()
    if isinstance(value, InfinityElement):
        if not is_infinite(value):
            raise ValueError(
                f"the parameter {value} is no limit here; a rational function has one limit at "
                "infinity, so give Infinity"
            )
        return value
    value = exact(value)
    if not value.parent().is_integral_domain():
        raise ValueError(
            f"the parameter {value} lies in {value.parent()}, which has no fraction field"
        )
    return value


def flat_field(numbers: SageRing, names: Sequence[str]) -> SageRing:
    """Return the rational functions in ``names`` over the fractions of a ring of numbers."""
    field = numbers.fraction_field()
    return PolynomialRing(field, list(names)).fraction_field() if names else field


def _in_order(names: Iterable[str], default: Sequence[str]) -> list[str]:
    """Return ``default`` if it holds all ``names``; else these, the default ones first."""
    names = list(dict.fromkeys(names))
    if set(names) <= set(default):
        return list(default)
    return [x for x in default if x in names] + [x for x in names if x not in default]


def _join(rings: Sequence[SageRing], default: Sequence[str]) -> SageRing:
    """Return Sage's common field, if it has each variable once, and otherwise a flat one."""
    common_parent = get_coercion_model().common_parent
    try:
        numbers = common_parent(*map(ground, rings))
    except TypeError as error:
        raise TypeError(f"the parameters lie in no common field ({error})") from error
    names = list(dict.fromkeys(name for ring in rings for name in variables(ring)))
    safe = [
        ring.fraction_field() if any(x.kind == "Laurent" for x in levels(ring)) else ring
        for ring in rings
    ]
    with suppress(TypeError):
        field = common_parent(*safe).fraction_field()
        if sorted(variables(field)) == sorted(names):
            return field
    return flat_field(numbers, _in_order(names, default))


def common_field(
    values: Iterable[Input], missing: Sequence[str] = (), default: Sequence[str] = ()
) -> SageRing:
    """
    Return an exact field that holds ``values`` and has variables with the names ``missing``.

    If a name has to be added, and the rational functions in ``default`` will do, they are taken.
    """
    rings, symbols = [ZZ], set()
    for given in values:
        if not is_infinite(value := read_parameter(given)):
            if isinstance(given, Expression) and names_in(value):
                symbols |= names_in(value)
            else:
                rings.append(value.parent())
    if symbols:
        rings.append(flat_field(QQ, _in_order([*sorted(symbols), *missing], default)))
    field = _join(rings, default)
    if not (missing := [name for name in missing if name not in variables(field)]):
        return field
    names, base = (), field
    if isinstance(field, FractionField_generic):
        names, base = field.variable_names(), field.base_ring().fraction_field()
    if base is QQ and set(names) <= set(default):
        return flat_field(QQ, default)
    return flat_field(base, [*names, *missing])


def in_field(field: SageRing, value: Input) -> Scalar:
    """Return a user's parameter in ``field``; ``Infinity`` stays."""
    if parent(value) is field:
        return value
    value = read_parameter(value)
    return value if is_infinite(value) else read_scalar(field, value)


def exact_root(element: Scalar, order: int) -> Scalar:
    """Return the real root of a rational number or function, positive if it can be; or ``None``."""
    field = element.parent()
    if order == 1 or element.is_one():
        return element
    if (number := read_rational(element)) is not None:
        real = number and (number > 0 or order % 2) and number.is_nth_power(order)
        return field(number.nth_root(order)) if real else None
    converter = Converter(field)
    if converter.ring is None or not element:
        return None
    value = converter.to_rational(element).factored()
    root = field.one()
    pieces = [
        (variable(converter.ring, i), e) for i, e in enumerate(converter.ring.whole(value.monomial))
    ]
    constant = QQ(value.sign)
    for factor, e in value.factors.items():
        if factor.poly.is_constant():
            constant *= QQ(int(factor.poly.coefficient(0))) ** e
        else:
            pieces.append((converter.ring.polynomial(factor.poly), e))
    if any(e % order for _, e in pieces) or (scalar := exact_root(constant, order)) is None:
        return None
    return prod(
        (converter.to_sage(piece) ** (e // order) for piece, e in pieces), start=root * scalar
    )


def _rational_ratio(a: Scalar, b: Scalar) -> Scalar | None:
    """Return a small rational number that equals ``a / b``, if there is one."""
    if same_value(a, b):
        return QQ.one()
    if not (p := parent(a).characteristic()):
        return read_rational(a / b)
    try:
        residue = read_scalar(FiniteField(p), a / b)
    except TypeError:
        return None
    try:
        return residue.rational_reconstruction()
    except (ArithmeticError, ValueError):
        return QQ(residue.lift_centered())


def _fingerprint(c: Scalar) -> Hashable:
    """Return something that the rational multiples of ``c`` share."""
    if not is_fraction(c):
        return None
    return tuple(frozenset(dict(monomials_of(x))) for x in (c.numerator(), c.denominator()))


def rational_classes(scalars: Mapping[_K, Scalar]) -> list[tuple[Scalar, dict[_K, Scalar]]]:
    """Group nonzero scalars as rational multiples of as few as possible."""
    alike: dict[Hashable, list[tuple[Scalar, dict[_K, Scalar]]]] = {}
    for key, c in scalars.items():
        classes = alike.setdefault(_fingerprint(c), [])
        for first, ratios in classes:
            if (ratio := _rational_ratio(c, first)) is not None:
                ratios[key] = ratio
                break
        else:
            classes.append((c, {key: QQ.one()}))
    return [group for classes in alike.values() for group in classes]
