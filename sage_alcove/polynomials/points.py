"""The value of a combination of monomials, or of orbit sums, at a user's point."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from math import prod
from operator import add, mul
from typing import TYPE_CHECKING

import numpy as np
from sage.misc.misc_c import balanced_sum
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, Expression, parent

from ..arithmetic.domains import Undefined
from ..arithmetic.limits.memory import guarded
from ..arithmetic.vectors import dot
from ..coefficients.factored_field import is_rational
from ..coefficients.fields import flat_field
from ..coefficients.numerical import Ball, Enclosure, approximate, is_numerical
from ..coefficients.operands import bases_of
from ..coefficients.poles import PoleError
from ..coefficients.powers import power
from ..coefficients.scalars import exact, laurent_terms, read_rational, read_scalar
from ..coefficients.towers import from_monomials, ground, is_exact, levels, names_in, variables
from ..kernel.geometry import Weight
from ..kernel.orbit_values import over_permutations
from ..kernel.orbits import OrbitChain
from ..roots.indices import Index, is_sequence
from ..roots.lattices import Lattice
from ..roots.parameters import Parameters
from ..sage_types import Input, SageRing, Scalar
from .conversions import Coefficients
from .specialization import generator_values

if TYPE_CHECKING:
    from .element import Polynomial

_Basis = Callable[[Collection[Index], Sequence[Scalar]], Iterator[Scalar]]
_LISTED = 1000  # the most monomials that are added one by one, which fixes how a fraction prints


def read_point(point: Input, size: int) -> list[Input]:
    """Return the entries of a point, which are not read yet."""
    entries = list(point) if is_sequence(point) else None
    if entries is None or len(entries) != size:
        raise ValueError(f"a point is a tuple of {size} values, one for each variable, not {point}")
    return entries


def monomials(indices: Collection[Index], point: Sequence[Scalar]) -> Iterator[Scalar]:
    """Yield the value of each monomial."""
    return (prod(map(power, point, mu)) for mu in indices)


def _with_inverse(x: Scalar, k: int) -> Scalar:
    return power(x, k) + power(x, -k) if k else power(x, 0)


def orbit_sums(
    lattice: Lattice, indices: Collection[Index], point: Sequence[Scalar]
) -> Iterator[Scalar]:
    """Yield the value of each orbit sum, without listing its orbit."""
    if lattice.is_ambient:
        powers = [partial(power if lattice.is_gl else _with_inverse, x) for x in point]
        return map(over_permutations(indices, powers, mul, add).__getitem__, indices)
    geometry = lattice.geometry
    first = min(geometry.finite_nodes, key=lambda i: geometry.orbit_size(geometry.fundamental(i)))
    chain = OrbitChain(geometry, np.array([lattice.split(mu)[0] for mu in indices]), first)

    def lowered(depth: Weight) -> Scalar:
        weight = tuple(-dot(row, depth) for row in geometry.cartan)
        return next(monomials([lattice.join(weight)], point))

    return map(mul, monomials(indices, point), chain.values(lowered))


def in_plain_terms(f: Polynomial) -> tuple[Coefficients, _Basis]:
    """Return the coefficients in monomials or, if those are many, in orbit sums."""
    ring, lattice = f.parent().polynomial_ring, f.parent().lattice
    if f.parent().symmetric:
        f = ring.m()(f)
        weights = [lattice.split(mu)[0] for mu in f.held_terms()]
        many = sum(map(lattice.geometry.orbit_size, weights)) > _LISTED
        if (
            many
            and lattice.kind.family != "reducible"
            and max(map(lattice.geometry.height, weights)) < 1 << 50
        ):
            return f.dict(), partial(orbit_sums, lattice)
    return ring.X()(f).dict(), monomials


@guarded
def from_arrays(f: Polynomial, point: list[Input]) -> Scalar | None:
    """Return the value at rational numbers, if the kernel has the monomials as arrays."""
    basis, field = f.parent(), f.base_ring()
    is_plain = all(parent(x) in (int, ZZ, QQ, field) for x in point)
    if not is_plain or basis.settles_poles or basis.params.table.special.characteristic is None:
        return None
    total = field.zero()
    with suppress(Undefined, ZeroDivisionError):
        if not all(point := [*map(field, point)]):
            return None
        for index, c in f.held_terms().items():
            weight, degree = basis.lattice.split(index)
            if abs(degree) >> 20 or (g := basis.packed(weight)) is None:
                return None
            total += c * g.value(point, partial(basis.lattice.join, degree=degree))
        return total
    return None


def _in_new_variables(params: Parameters, point: list[Scalar]) -> tuple[SageRing, list[Scalar]]:
    """Return a ring that holds the base field and the exact ``point``, and the point in it."""
    field, rings = params.field, {parent(x) for x in point if names_in(x) - params.reserved}
    ring = next(iter(rings))
    above = variables(ring)[len(variables(field)) :]
    if len(rings) == 1 and field in bases_of(ring) and params.reserved.isdisjoint(above):
        return ring, [x if parent(x) is ring else ring(exact(params.scalar(x))) for x in point]
    names = (name for x in point for name in variables(parent(x)) if name not in params.reserved)
    new = list(dict.fromkeys(names))
    if all(len(levels(r)) == 1 and levels(r)[0].kind != "fractions" for r in rings) and not any(
        params.reserved.intersection(variables(r)) for r in rings
    ):
        laurent = any(levels(r)[0].kind == "Laurent" for r in rings)
        ring = (LaurentPolynomialRing if laurent else PolynomialRing)(field, new)
        terms = (laurent_terms(field, x, new, params.aliases) for x in point)
        return ring, [from_monomials(ring, x) for x in terms]
    ring = flat_field(ground(field), [*variables(field), *new])
    aliases = {name: read_scalar(ring, c) for name, c in params.aliases.items()}
    return ring, [read_scalar(ring, x, aliases) for x in point]


def at_point(params: Parameters, terms: Coefficients, basis: _Basis, point: list[Input]) -> Scalar:
    """Return the value at a point whose entries are scalars, or elements of a larger ring."""
    ring = params.field
    if params.scalars.is_factored and all(_is_scalar(params, x) for x in point):
        ring, point, scalar = params.base, [*map(params.scalar, point)], params.scalar
    elif any(isinstance(x, Expression) for x in point):
        ring = next(parent(x) for x in point if isinstance(x, Expression))
        images = {ring.var(name): ring(c) for name, c in params.aliases.items()}
        point, scalar = [ring(x).subs(images) for x in point], ring
    elif all(is_exact(parent(py_scalar_to_element(x))) for x in point):
        point = [exact(x) for x in point]
        if any(names_in(x) - params.reserved for x in point):
            ring, point = _in_new_variables(params, point)
        else:
            point = [_scalar_or_number(params, x) for x in point]
        scalar = ring if params.field in bases_of(ring) else partial(read_scalar, ring)
    else:  # matrices, series, floats or polynomials of ours, which Sage's arithmetic knows
        for x in point:
            inner = [r for r in bases_of(parent(x)) if levels(r) or r.base_ring() is not r][1:]
            if not isinstance(x, Element) and not is_numerical(x) and read_rational(x) is None:
                raise TypeError(f"{x!r} is no value for a variable; give an element of a ring")
            if any(level.kind == "Laurent" for r in inner for level in levels(r)):
                raise TypeError(
                    f"{x!r} has Laurent polynomials inside; take their fraction_field()"
                )
        point, scalar = [ring.one() * x for x in point], ring
    try:
        given = terms.values() if ring is params.base else map(exact, terms.values())
        summands = (scalar(c) * x for c, x in zip(given, basis(terms, point)))
        return balanced_sum(summands, ring.zero())
    except ZeroDivisionError:
        raise PoleError("a variable with a negative exponent is 0 at this point") from None


def _is_scalar(params: Parameters, x: Input) -> bool:
    ring = parent(py_scalar_to_element(x))
    return is_rational(ring) and names_in(x) <= params.reserved


def _scalar_or_number(params: Parameters, x: Scalar) -> Scalar:
    """Return a scalar in the base field, or a number in the extension that Sage finds for it."""
    if not levels(parent(x)):
        with suppress(TypeError):
            return params.field.one() * x
    return exact(params.scalar(x))


def numerically(
    params: Parameters,
    terms: Coefficients,
    basis: _Basis,
    point: list[Input],
    given: Mapping[str, Input],
) -> Scalar:
    """Return a number, when ``given`` and ``point`` leave no variable open."""
    images, field = generator_values(params, given), params.field
    if len(levels(field)) > 1:
        field = flat_field(ground(field), variables(field))
    distinct = {id(c): read_scalar(field, c) for c in terms.values()}
    if left := sorted({name for c in distinct.values() for name in names_in(c)} - images.keys()):
        raise ValueError(f"a numerical value needs every parameter; give {left[0]}= too")

    def formula(enclose: Enclosure, balls: list[Ball]) -> Ball:
        known = {key: enclose(c) for key, c in distinct.items()}
        summands = (known[id(c)] * x for c, x in zip(terms.values(), basis(terms, balls)))
        return sum(summands, enclose(0))

    value = approximate(formula, images, point)
    if value is None:
        raise PoleError(
            "a denominator vanishes at this point, or the balls are too wide to tell that it does "
            "not; choose other values"
        )
    return value
