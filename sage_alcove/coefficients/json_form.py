"""Fields and their elements as JSON data. Numbers that may be long are written as strings."""

from __future__ import annotations

import re
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import FiniteField
from sage.rings.infinity import Infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .scalars import is_infinite
from .towers import variables

_RATIONAL = re.compile(r"-?[0-9]+(/[0-9]*[1-9][0-9]*)?")


def encode_field(field: Any) -> dict[str, Any]:
    """Return a finite or number field, or the rational functions over one, as JSON data."""
    if field is QQ:
        return {"kind": "rationals"}
    if names := variables(field):
        if field.base_ring().is_field():
            return {
                "kind": "functions",
                "over": encode_field(field.base_ring()),
                "variables": list(names),
            }
        if field.base_ring().fraction_field() is QQ:
            return {"kind": "functions", "over": {"kind": "integers"}, "variables": list(names)}
    elif field.is_finite() and field.is_prime_field():
        return {"kind": "finite", "characteristic": str(field.characteristic())}
    elif field.is_finite() or (hasattr(field, "absolute_polynomial") and field.is_absolute()):
        modulus = field.modulus() if field.is_finite() else field.polynomial()
        data = {"kind": "finite" if field.is_finite() else "number field"}
        if field.is_finite():
            data["characteristic"] = str(field.characteristic())
        elif hasattr(field, "_n"):
            data["cyclotomic"] = str(field._n())
        return data | {
            "generator": field.variable_name(),
            "modulus": [str(c) for c in modulus.list()],
        }
    raise ValueError(
        f"{field} has no JSON form; take a finite or number field, or functions over one"
    )


def decode_field(data: dict[str, Any]) -> Any:
    """Return the field for JSON data."""
    if data["kind"] in ("rationals", "integers"):
        return QQ if data["kind"] == "rationals" else QQ.ring_of_integers()
    if data["kind"] == "functions":
        return PolynomialRing(
            decode_field(data["over"]), list(map(str, data["variables"]))
        ).fraction_field()
    prime = FiniteField(int(data["characteristic"])) if data["kind"] == "finite" else QQ
    if "modulus" not in data:
        return prime
    modulus = PolynomialRing(prime, "x")([decode_scalar(prime, c) for c in data["modulus"]])
    if prime is not QQ:
        return FiniteField(prime.order() ** modulus.degree(), data["generator"], modulus=modulus)
    from sage.rings.number_field.number_field import CyclotomicField, NumberField

    if "cyclotomic" in data:
        return CyclotomicField(int(data["cyclotomic"]), data["generator"])
    return NumberField(modulus, data["generator"])


def _encode_terms(poly: Any) -> list[Any]:
    plain = poly.base_ring() is QQ
    return [
        [str(c) if plain else encode_scalar(c), [int(e)] if hasattr(e, "__index__") else list(e)]
        for e, c in sorted(poly.dict().items())
    ]


def encode_scalar(scalar: Any) -> Any:
    """
    Return a field element as JSON data.

    A rational number is a string. An element of an extension is the list of its coordinates. A
    rational function has a numerator and a denominator, each a list of coefficients with exponents.
    """
    field = scalar.parent()
    if variables(field):
        return {
            "numerator": _encode_terms(scalar.numerator()),
            "denominator": _encode_terms(scalar.denominator()),
        }
    if field.gen() == 1:
        return str(scalar)
    return [str(c) for c in scalar.polynomial().list()]


def decode_scalar(field: Any, data: Any) -> Any:
    """Return the field element for JSON data."""
    if variables(field):
        ring, single = (
            field.ring(),
            len(variables(field)) == 1 and not hasattr(field.ring(), "term_order"),
        )
        top, bottom = (
            ring(
                {
                    int(e[0]) if single else tuple(map(int, e)): decode_scalar(ring.base_ring(), c)
                    for c, e in data[side]
                }
            )
            for side in ("numerator", "denominator")
        )
        if not bottom:
            raise ValueError("a denominator is zero")
        return field._element_class(field, top, bottom, coerce=False, reduce=False)
    if isinstance(data, list):
        return field.sum(
            decode_scalar(field.prime_subfield(), c) * field.gen() ** k for k, c in enumerate(data)
        )
    if not isinstance(data, str) or not _RATIONAL.fullmatch(data):
        raise ValueError(f"{data!r} is not a rational number")
    return field(QQ(data))


def encode_values(values: Any) -> list[Any]:
    """Return parameters, which may be infinite, as JSON data."""
    return ["infinity" if is_infinite(x) else encode_scalar(x) for x in values]


def decode_values(field: Any, data: Any) -> list[Any]:
    """Return the parameters for JSON data."""
    return [Infinity if x == "infinity" else decode_scalar(field, x) for x in data]


def freeze(field: Any, *groups: Any) -> tuple[Any, ...]:
    """
    Return a field and lists of parameters for a pickle: as plain data, where that loses nothing.

    Sage's own pickles of finite fields and of infinity do not survive a change of its version.
    """
    try:
        if decode_field(plain := encode_field(field)) is field:
            return plain, *map(encode_values, groups)
    except ValueError:
        pass
    return field, *groups


def thaw(field: Any, *groups: Any) -> tuple[Any, ...]:
    """Return the field and the lists of parameters that :func:`freeze` was given."""
    if not isinstance(field, dict):
        return field, *groups
    field = decode_field(field)
    return field, *(decode_values(field, group) for group in groups)
