"""
Fields as JSON data, so that the very same parent comes back.

Version 1 describes a field up to isomorphism. Version 2 adds the keys in ``_ADDED``, for what
else tells Sage's parents apart: an embedding, a term order, an implementation.
"""

from __future__ import annotations

import re
import reprlib
from collections.abc import Iterator, Sequence
from contextlib import suppress

from flint import fmpz
from sage.arith.misc import euler_phi
from sage.rings.abc import IntegerModRing, NumberField_cyclotomic
from sage.rings.complex_mpfr import ComplexField
from sage.rings.finite_rings.finite_field_base import FiniteField as AnyFiniteField
from sage.rings.finite_rings.finite_field_constructor import FiniteField
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField as AnyNumberField
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from ..arithmetic.caches import cached
from ..sage_types import Data, SageElement, SageRing, Scalar
from .json_form import check_scalar, decode_values, encode_values, prime_form, require
from .towers import levels

MAX_LEVELS = 16
MAX_VARIABLES = 4096
MAX_EXTENSION = 4096  # the degree of a modulus
MAX_PRIME_BITS = 1024
MAX_ORDER_BITS = 1 << 14
MAX_MODULUS_DIGITS = 10**5

_ADDED = {
    "functions": {"multivariate", "order", "sparse"},
    "finite": {"residues", "conway", "implementation"},
    "number field": {"quadratic", "variable", "latex", "embedding"},
}
_ORDERS = (
    "lex",
    "invlex",
    "deglex",
    "degrevlex",
    "neglex",
    "negdeglex",
    "negdegrevlex",
    "degneglex",
)
_WEIGHTED = ("wdeglex", "wdegrevlex", "negwdeglex", "negwdegrevlex")
_IMPLEMENTATIONS = ("givaro", "ntl", "pari_ffelt")


def version_1(form: Data) -> Data:
    """Return the description of a field without the keys that version 2 added."""
    added = _ADDED.get(form["kind"], ())
    return {k: version_1(x) if k == "over" else x for k, x in form.items() if k not in added}


def _encode_order(order: SageElement) -> Data:
    """A term order is a list of blocks, each a name with its size or its weights."""
    blocks = order.blocks() if order.is_block_order() else [order]
    return [[x.name(), [*map(int, x.weights())] if x.weights() else len(x)] for x in blocks]


def _decode_order(data: Data, count: int) -> SageElement:
    require(type(data) is list and data, data, "a term order")
    blocks = []
    for block in data:
        match block:
            case [str(name), int(size)] if name in _ORDERS and 0 < size <= count:
                blocks.append(TermOrder(name, int(size)))
            case [str(name), [_, *_] as weights] if name in _WEIGHTED and all(
                type(x) is int and 0 < x < 1 << 15 for x in weights
            ):
                blocks.append(TermOrder(name, tuple(weights)))
            case _:
                require(False, block, "a block of a term order")
    require(sum(map(len, blocks)) == count, data, f"a term order on {count} variables")
    return sum(blocks[1:], blocks[0])


def _embeddings(field: SageRing) -> Iterator[Data]:
    """An embedding is a root, among the algebraic numbers or among Sage's lazy ones."""
    image, roots = ComplexField(200)(field.gen_embedding()), _roots(field.polynomial())
    place = min(range(len(roots)), key=lambda k: abs(image - roots[k]))
    yield from ({"root": place, "lazy": lazy} for lazy in (False, True))


def _roots(modulus: Scalar) -> list[Scalar]:
    from sage.rings.qqbar import QQbar

    return modulus.roots(QQbar, multiplicities=False)


def _decode_embedding(data: Data, modulus: Scalar) -> Scalar:
    from sage.rings.qqbar import AA

    match data:
        case {"root": int(k), "lazy": bool(lazy)} if 0 <= k < modulus.degree() <= 256:
            root = _roots(modulus)[k]
            root = root if root.imag() else AA(root)
            return root.n(200) if lazy else root
    raise ValueError(f"{reprlib.repr(data)} is not an embedding")


def _forms(field: SageRing) -> Iterator[Data]:
    """Yield descriptions of fields isomorphic to this one. The first is that of version 1."""
    if field is QQ or field is ZZ:
        yield {"kind": "rationals" if field is QQ else "integers"}
    elif isinstance(field, FractionField_generic) and levels(field):
        ring, names = field.ring(), list(field.variable_names())
        for over in _forms(field.base_ring()):
            yield (form := {"kind": "functions", "over": over, "variables": names})
            if not isinstance(ring, MPolynomialRing_base):
                yield form | {"sparse": True}
            elif ring.term_order().name() != "matrix":
                yield form | {"multivariate": True, "order": _encode_order(ring.term_order())}
    elif isinstance(field, (AnyFiniteField, IntegerModRing)):
        form = {"kind": "finite", "characteristic": str(field.characteristic())}
        if field.order() == field.characteristic():
            yield from (form, form | {"residues": True})
            return
        form |= {"generator": field.variable_name(), "modulus": [*map(str, field.modulus())]}
        yield from (form, form | {"conway": True})
        yield from (form | {"implementation": name} for name in _IMPLEMENTATIONS)
    elif isinstance(field, AnyNumberField) and field.is_absolute():
        form, modulus = {"kind": "number field"}, field.polynomial()
        if isinstance(field, NumberField_cyclotomic):
            form["cyclotomic"] = str(field._n())
        form |= {"generator": field.variable_name(), "modulus": [*map(str, modulus)]}
        yield from (
            form,
            form | {"embedding": None} if "cyclotomic" in form else form | {"quadratic": True},
        )
        form |= {"variable": modulus.variable_name(), "latex": field.latex_variable_names()[0]}
        if field.coerce_embedding() is None:
            yield form
        elif "cyclotomic" not in form:
            yield from (form | {"embedding": embedding} for embedding in _embeddings(field))


def loose_form(field: SageRing) -> Data | None:
    """Return the description of version 1, by which the elements have a JSON form; or ``None``."""
    return next(_forms(field), None)


@cached(1 << 6)
def exact_form(field: SageRing) -> Data | None:
    """Return a description from which ``field`` itself is rebuilt, or ``None``."""
    with suppress(*DAMAGE):
        for form in _forms(field):
            with suppress(*DAMAGE):
                if decode_field(form) is field:
                    return form
    return None


# What Sage's constructors raise on data that have the right shape, but describe nothing.
DAMAGE = (ValueError, TypeError, ArithmeticError, LookupError, AttributeError, RuntimeError)


def _name(data: Data) -> str:
    plain = type(data) is str and data.isidentifier() and data[0].isalpha()
    require(plain, data, "the name of a variable")
    return data


def _natural(data: Data, bits: int, what: str) -> int:
    digits = type(data) is str and re.fullmatch("[1-9][0-9]{0,400}", data)
    require(digits and int(data).bit_length() <= bits, data, f"{what} of up to {bits} bits")
    return int(data)


def _keys(form: Data, *keys: str) -> None:
    found = form.keys() - _ADDED.get(form["kind"], set()) - {"kind"}
    require(found == set(keys), form, f"a field of this kind, with the keys {list(keys)}")
    flags = form.keys() & {"multivariate", "sparse", "residues", "conway", "quadratic"}
    require(all(form[flag] is True for flag in flags), form, "a field whose flags are true")


def _modulus(form: Data, prime: SageRing) -> Scalar:
    data = form["modulus"]
    short = type(data) is list and 1 < len(data) <= MAX_EXTENSION + 1
    require(short, data, f"a modulus of degree 1 to {MAX_EXTENSION}")
    leading = [check_scalar(prime_form(form), c) for c in data][-1]
    require(leading and sum(map(len, data)) <= MAX_MODULUS_DIGITS, data, "a short modulus")
    return PolynomialRing(prime, _name(form.get("variable", "x")))([prime(QQ(c)) for c in data])


def _functions(form: Data, depth: int) -> SageRing:
    _keys(form, "over", "variables")
    names = form["variables"]
    few = type(names) is list and 0 < len(names) <= MAX_VARIABLES
    require(few and len(set(map(_name, names))) == len(names), names, "a list of variables")
    require(depth < MAX_LEVELS, names, f"within {MAX_LEVELS} levels of a tower")
    base = _decode(form["over"], depth + 1)
    if "multivariate" not in form:
        return PolynomialRing(base, names, sparse=form.get("sparse")).fraction_field()
    order = _decode_order(form.get("order"), len(names))
    return PolynomialRing(base, len(names), names, order=order).fraction_field()


def _finite(form: Data) -> SageRing:
    _keys(form, "characteristic", *("generator", "modulus") * ("modulus" in form))
    p = _natural(form["characteristic"], MAX_PRIME_BITS, "a prime")
    require(fmpz(p).is_probable_prime(), form["characteristic"], "a prime")
    if "modulus" not in form:
        return Zmod(p) if "residues" in form else FiniteField(p)
    modulus, name = _modulus(form, FiniteField(p)), _name(form["generator"])
    order = p ** int(modulus.degree())
    small = p < order < 1 << MAX_ORDER_BITS and modulus.is_monic() and modulus.is_irreducible()
    require(small, form["modulus"], f"an irreducible modulus of a field below 2^{MAX_ORDER_BITS}")
    if "conway" in form:
        require(order < 1 << 512, form["modulus"], "the modulus of a small field")
        require((field := FiniteField(order)).modulus() == modulus, form["modulus"], "Conway's")
        return field
    if "implementation" not in form:
        return FiniteField(order, name, modulus)
    require(form["implementation"] in _IMPLEMENTATIONS, form["implementation"], "an implementation")
    return FiniteField(order, name, modulus, None, form["implementation"])


def _number_field(form: Data) -> SageRing:
    from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField

    _keys(form, "generator", "modulus", *["cyclotomic"] * ("cyclotomic" in form))
    modulus, name = _modulus(form, QQ), _name(form["generator"])
    if "cyclotomic" in form:
        order = _natural(form["cyclotomic"], 20, "a cyclotomic order")
        fits = euler_phi(order) == modulus.degree()
        fits = fits and modulus == modulus.parent().cyclotomic_polynomial(order)
        require(fits and form.get("embedding") is None, form["cyclotomic"], "the modulus' order")
        return CyclotomicField(order, name, embedding="embedding" not in form or None)
    if "quadratic" in form:
        require(modulus.list()[1:] == [0, 1], form["modulus"], "of the form x^2 - D")
        return QuadraticField(-modulus[0], name)
    require(type(form.get("latex", "")) is str, form.get("latex"), "a LaTeX name")
    embedding = _decode_embedding(form["embedding"], modulus) if "embedding" in form else None
    return NumberField(modulus, name, embedding=embedding, latex_name=form.get("latex"))


def _decode(form: Data, depth: int) -> SageRing:
    match form:
        case {"kind": "rationals" | "integers" as kind} if depth or kind == "rationals":
            _keys(form)
            return QQ if kind == "rationals" else ZZ
        case {"kind": "functions"}:
            return _functions(form, depth)
        case {"kind": "finite"}:
            return _finite(form)
        case {"kind": "number field"}:
            return _number_field(form)
    raise ValueError(f"{reprlib.repr(form)} is not a field")


def decode_field(form: Data) -> SageRing:
    """Return the field for JSON data, each part of which is checked first."""
    return _decode(form, 0)


def freeze(field: SageRing, *groups: Sequence[Scalar]) -> tuple[Data, ...]:
    """
    Return a field and lists of parameters for a pickle: as plain data, where that loses nothing.

    Sage's own pickles of finite fields and of infinity do not survive a change of its version.
    """
    if (form := exact_form(field)) is not None and form == version_1(form):
        return form, *map(encode_values, groups)
    return field, *groups


def thaw(form: Data, *groups: Data) -> tuple[Data, ...]:
    """Return the field and the lists of parameters that :func:`freeze` was given."""
    if not isinstance(form, dict):
        return form, *groups
    field = decode_field(form)
    return field, *(decode_values(form, field, group) for group in groups)
