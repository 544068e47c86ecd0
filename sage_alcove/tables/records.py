"""Rings and polynomials as JSON data."""

from __future__ import annotations

from typing import Any

from ..coefficients.json_form import (
    decode_field,
    decode_scalar,
    decode_values,
    encode_field,
    encode_scalar,
    encode_values,
)
from ..polynomials.parents import ring_for
from ..roots.affine_types import affine_type
from ..roots.lattices import read_lattice
from ..roots.parameters import Parameters


def encode_ring(ring: Any) -> dict[str, Any]:
    """Return the type, lattice, field and parameters of a ring of polynomials as JSON data."""
    values = ring.values
    data = {
        "type": values.kind.plain(),
        "lattice": ring.lattice.plain(),
        "field": encode_field(values.field),
    }
    data["parameters"] = dict(zip(values.names, encode_values(values.values)))
    return data | {
        name: encode_values(x) for name, x in (("v", values.v), ("jack", values.jack)) if x
    }


def decode_ring(data: dict[str, Any]) -> Any:
    """Return the ring of polynomials for JSON data."""
    kind, field = affine_type(data["type"]), decode_field(data["field"])
    names = kind.datum(len(data["parameters"]) != 3).ring.names
    groups = [data["parameters"][name] for name in names], data.get("v", ()), data.get("jack", ())
    values = (decode_values(field, group) for group in groups)
    return ring_for(read_lattice(kind, data["lattice"]), Parameters(kind, field, *values))


def encode_terms(f: Any) -> list[Any]:
    """Return the terms of a polynomial as JSON data, the leading one first."""
    terms, order = f.dict(), f.parent().lattice.order
    return [
        {"index": list(index), "coefficient": encode_scalar(terms[index])}
        for index in sorted(terms, key=order, reverse=True)
    ]


def decode_terms(basis: Any, data: list[Any]) -> Any:
    """Return the polynomial in ``basis`` for JSON data."""
    field = basis.base_ring()
    return basis.sum_of_terms(
        (term["index"], decode_scalar(field, term["coefficient"])) for term in data
    )
