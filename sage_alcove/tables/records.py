"""Rings and polynomials as JSON data, and the checks that such data must pass."""

from __future__ import annotations

from ..coefficients.boundary import Coefficient, Scalars
from ..coefficients.json_fields import decode_field
from ..coefficients.json_form import (
    check_scalar,
    decode_scalar,
    decode_values,
    encode_scalar,
    encode_sides,
    encode_values,
    require,
)
from ..coefficients.scalars import exact, is_infinite
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..polynomials.parents import MacdonaldPolynomials, ring_for
from ..roots.affine_types import KOORNWINDER, from_plain
from ..roots.indices import Index
from ..roots.lattices import Lattice, read_lattice
from ..roots.parameters import Parameters
from ..sage_types import Data

RING_KEYS = {"type", "lattice", "field", "parameters", "v", "jack"}


def encode_ring(lattice: Lattice, params: Parameters, form: Data) -> Data:
    """Return the type, lattice, field and parameters, given the description of the field."""
    data = {"type": params.kind.plain(), "lattice": lattice.plain(), "field": form}
    data["parameters"] = dict(zip(params.names, encode_values(params.values)))
    return data | {
        name: encode_values(x) for name, x in (("v", params.v), ("jack", params.jack)) if x
    }


def check_index(data: Data) -> Index:
    """Return a list of integers as a tuple."""
    require(type(data) is list and all(type(x) is int for x in data), data, "a list of integers")
    return tuple(data)


def decode_ring(data: Data) -> MacdonaldPolynomials:
    """Return the ring of polynomials for JSON data, each part of which is checked first."""
    kind, description, given = (
        from_plain(data.get("type")),
        data.get("lattice"),
        data.get("parameters"),
    )
    if type(description) is list:
        description = [check_index(weight) for weight in description]
    lattice = read_lattice(kind, description if isinstance(description, (str, list)) else "")
    require(type(given) is dict, given, "a dictionary of parameters")
    unequal = len(given) == 3 and not (kind.is_simply_laced and kind.is_reduced)
    names = kind.datum(not unequal).ring.names
    require(given.keys() == set(names), list(given), f"the parameters {list(names)}")
    field = decode_field(form := data.get("field"))
    groups = [given[name] for name in names], data.get("v", []), data.get("jack", [])
    values, v, jack = (decode_values(form, field, group) for group in groups)
    if kind.family == KOORNWINDER:
        require(not (v or jack or any(map(is_infinite, values))), given, "six finite parameters")
    squares = [x if is_infinite(x) else x**2 for x in v]
    require(not v or squares == values[1:], groups[1], "the square root of each t")
    limit = values == [1] * (len(jack) + 1) and not v and not any(map(is_infinite, jack))
    require(not jack or limit, groups[2], "a finite k for each t, with all parameters 1")
    return ring_for(lattice, Parameters(kind, field, values, v, jack))


def _encode(scalars: Scalars, c: Coefficient) -> Data:
    sides = scalars.sides(c)
    return encode_scalar(exact(c)) if sides is None else encode_sides(*sides)


def encode_terms(f: Polynomial) -> Data:
    """Return the terms of a polynomial as JSON data, the leading one first."""
    terms = f.held_terms()
    return [
        {"index": list(index), "coefficient": _encode(f.parent().scalars, terms[index])}
        for index in sorted(terms, key=f.parent().lattice.order, reverse=True)
    ]


def check_terms(basis: Basis, form: Data, data: Data) -> None:
    """Refuse data that are not the terms of a polynomial over the field that ``form`` describes."""
    require(type(data) is list, data, "a list of terms")
    indices = set()
    for term in data:
        whole = type(term) is dict and term.keys() == {"index", "coefficient"}
        require(whole, term, "an index with a coefficient")
        indices.add(basis.read_index(check_index(term["index"])))
        check_scalar(form, term["coefficient"])
    require(len(indices) == len(data), data, "a list of terms with different indices")


def decode_terms(basis: Basis, data: Data) -> Polynomial:
    """Return the polynomial in ``basis`` for JSON data that have been checked."""
    field = basis.params.field
    return basis.sum_of_terms(
        (term["index"], decode_scalar(field, term["coefficient"])) for term in data
    )
