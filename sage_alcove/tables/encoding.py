"""Rings and polynomials as JSON data. Numbers that may be long are written as strings."""

from __future__ import annotations

import re
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import FiniteField
from sage.rings.infinity import Infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..polynomials.ring import ring_for
from ..roots.affine_types import affine_type
from ..roots.fields import is_infinite, variable_names
from ..roots.lattices import lattice
from ..roots.parameters import Parameters

_RATIONAL = re.compile(r"-?[0-9]+(/[0-9]*[1-9][0-9]*)?")


def _encode_field(field: Any) -> dict[str, Any]:
    if field is QQ:
        return {"kind": "rationals"}
    if names := variable_names(field):
        if field.base_ring().is_field():
            return {
                "kind": "functions",
                "over": _encode_field(field.base_ring()),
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


def _decode_field(data: dict[str, Any]) -> Any:
    if data["kind"] in ("rationals", "integers"):
        return QQ if data["kind"] == "rationals" else QQ.ring_of_integers()
    if data["kind"] == "functions":
        return PolynomialRing(
            _decode_field(data["over"]), list(map(str, data["variables"]))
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

    EXAMPLES::

        sage: from sage_alcove.tables.encoding import encode_scalar
        sage: q, t = QQ["q,t"].gens()
        sage: encode_scalar(q / (t - 1))
        {'denominator': [['-1', [0, 0]], ['1', [0, 1]]], 'numerator': [['1', [1, 0]]]}
    """
    field = scalar.parent()
    if variable_names(field):
        return {
            "numerator": _encode_terms(scalar.numerator()),
            "denominator": _encode_terms(scalar.denominator()),
        }
    if field.gen() == 1:
        return str(scalar)
    return [str(c) for c in scalar.polynomial().list()]


def decode_scalar(field: Any, data: Any) -> Any:
    """
    Return the field element for JSON data.

    EXAMPLES::

        sage: from sage_alcove.tables.encoding import decode_scalar
        sage: decode_scalar(GF(9, "a"), ["1", "2"])
        2*a + 1
        sage: decode_scalar(QQ, "1 + 1")
        Traceback (most recent call last):
        ...
        ValueError: '1 + 1' is not a rational number
    """
    if variable_names(field):
        ring, single = (
            field.ring(),
            len(variable_names(field)) == 1 and not hasattr(field.ring(), "term_order"),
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


def encode_ring(ring: Any) -> dict[str, Any]:
    """
    Return the type, lattice, field and parameters of a ring of polynomials as JSON data.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: from sage_alcove.tables.encoding import encode_ring
        sage: encode_ring(MacdonaldPolynomials("A2", q=0, t=1/2))
        {'field': {'kind': 'rationals'},
         'lattice': 'weight',
         'parameters': {'q': '0', 't': '1/2'},
         'type': ['A', 2, 'untwisted', [1, 2]]}
    """
    values = ring._parameters
    data = {
        "type": values.kind.plain(),
        "lattice": ring._lattice.plain(),
        "field": _encode_field(values.field),
    }

    def encode(entries: Any) -> list[Any]:
        return ["infinity" if is_infinite(x) else encode_scalar(x) for x in entries]

    data["parameters"] = dict(zip(values.names, encode(values.values)))
    return data | {name: encode(x) for name, x in (("v", values.v), ("jack", values.jack)) if x}


def decode_ring(data: dict[str, Any]) -> Any:
    """
    Return the ring of polynomials for JSON data.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: from sage_alcove.tables.encoding import decode_ring, encode_ring
        sage: decode_ring(encode_ring(MacdonaldPolynomials("A2", q=0, t=1/2)))
        Macdonald polynomials of type ['A', 2] with q = 0, t = 1/2
    """
    kind, field = affine_type(data["type"]), _decode_field(data["field"])
    names = kind.datum(len(data["parameters"]) != 3).ring.names
    groups = [data["parameters"][name] for name in names], data.get("v", ()), data.get("jack", ())
    values = (
        [Infinity if x == "infinity" else decode_scalar(field, x) for x in group]
        for group in groups
    )
    return ring_for(lattice(kind, data["lattice"]), Parameters(kind, field, *values))


def encode_terms(f: Any) -> list[Any]:
    """
    Return the terms of a polynomial as JSON data, the leading one first.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: from sage_alcove.tables.encoding import encode_terms
        sage: encode_terms(MacdonaldPolynomials("A1", q=0, t=3).P()[1]^2)
        [{'coefficient': '1', 'index': [2]}, {'coefficient': '4', 'index': [0]}]
    """
    terms, order = f._indexed(), f.parent()._lattice.order
    return [
        {"index": list(index), "coefficient": encode_scalar(terms[index])}
        for index in sorted(terms, key=order, reverse=True)
    ]


def decode_terms(basis: Any, data: list[Any]) -> Any:
    """
    Return the polynomial in ``basis`` for JSON data.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: from sage_alcove.tables.encoding import decode_terms
        sage: decode_terms(MacdonaldPolynomials("A1", q=0, t=3).P(),
        ....:     [{"index": [2], "coefficient": "1/2"}])
        1/2*P[2]
    """
    field = basis.base_ring()
    return basis.sum_of_terms(
        (term["index"], decode_scalar(field, term["coefficient"])) for term in data
    )
