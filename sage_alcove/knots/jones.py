"""
The DAHA-Jones polynomials of [Che2013]_, as principal specializations of what ``torus.py`` finds.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import reduce
from math import gcd
from operator import add

from sage.combinat.root_system.cartan_type import CartanType_abstract
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..arithmetic.domains import expanded
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.rational import Rational, rational
from ..arithmetic.sparse import Terms, terms_of
from ..arithmetic.vectors import Entries, dot, plus, times
from ..coefficients.scalars import read_integer
from ..daha.modular import require_self_dual, self_dual
from ..kernel.geometry import Geometry, Weight
from ..kernel.methods.strips import smaller_shape
from ..kernel.paper.closed_forms import principal_value
from ..kernel.ranks.family import letter_of
from ..kernel.size import weight_count
from ..roots.affine_types import AffineType
from ..roots.indices import is_sequence
from ..roots.lattices import lattice_of
from ..sage_types import Input, Scalar
from .stable import Pairs, in_powers_of_a, stable_size
from .tableaux import monomial
from .torus import Torus

_STABLE = 10  # how much more of its estimated size the stable way gets done in the same time
_HOPELESS = 10**30  # a size at which the weights are not counted any more


def read_pairs(r: Input, s: Input) -> list[tuple[int, int]]:
    """Return the pairs of a knot. The first is symmetric, so it gets the cheaper order."""
    rs, ss = (
        [read_integer(x, f"each {name}") for x in (given if is_sequence(given) else [given])]
        for name, given in (("r", r), ("s", s))
    )
    if not 0 < len(rs) == len(ss):
        raise ValueError("r and s must be two integers, or two lists of one positive length")
    for a, b in zip(rs, ss):
        if gcd(a, b) != 1:
            raise ValueError(
                f"r = {a} and s = {b} are not coprime, so they give a link and no knot"
            )
    a, b = sorted((rs[0], ss[0]), key=abs)
    return [(1, 0) if not a else (a, b) if a > 0 else (-a, -b), *zip(rs[1:], ss[1:])]


def _size(geometry: Geometry, weight: Weight, pairs: Pairs) -> int:
    """Return the estimated size of :func:`invariant`."""
    sizes = []
    for r, s in reversed(pairs):
        length, weight = geometry.height(weight), times(max(abs(r), 1), weight)
        depth, degree = dot(weight, geometry.phi.coroot), length * abs(r * s)
        sizes.append(degree * TERM * 10 + degree**2 * max(depth - 2, 0) * 30)
        if abs(r) != 1 and sizes[-1] < _HOPELESS:
            steps = length * (abs(r) + 1)
            sizes.append(weight_count(geometry, weight) * steps * (TERM // 10 + steps * depth**2))
    return max(sizes)


def _smaller_way(kind: AffineType, weight: Weight, pairs: Pairs) -> Rational:
    """Type A has a second way, through all ranks at once. A dual colour gives the same."""
    size = _size(kind.geometry, weight, pairs)
    if letter_of(kind.geometry) == "A":
        parts = smaller_shape(weight)
        if (stable := stable_size(sum(parts), pairs)) < _STABLE * size:
            check(stable, "this knot")
            found = in_powers_of_a(parts, pairs)
            a = -monomial(found[0].ring, 0, kind.rank + 1)
            return reduce(add, (c * a**k for k, c in enumerate(found)))
    check(size, "this knot")
    return invariant(kind, weight, pairs)


def invariant(kind: AffineType, weight: Weight, pairs: Pairs) -> Rational:
    """Return the polynomial, up to a monomial and a sign."""
    torus = Torus(kind)
    f, datum = {weight: torus.table.domain.one}, torus.table.datum
    for r, s in reversed(pairs):
        f = torus.cabled(f, r, s)
    values = (rational(c) * principal_value(datum, lam, True) for lam, c in f.items())
    return sum(values, datum.ring.zero) / principal_value(datum, weight, True)


def polynomial_terms(value: Rational) -> Terms:
    """Return the terms of a Laurent polynomial. A square root in all of them is dropped."""
    value = value.reduced()
    top, bottom = expanded(value * ~value.ring.monomial(value.monomial))
    if not bottom.is_one():
        raise ArithmeticError("the invariant is no polynomial; please report this")
    shift = [half // 2 for half in value.halves()]
    return {plus(m, shift): c for m, c in terms_of(top).items()}


def from_lowest(terms: Terms, order: Callable[[Entries], Entries] = tuple) -> Terms:
    """Divide by the lowest monomial in some ``order``, and by its sign."""
    lowest = min(terms, key=order)
    shift, sign = times(-1, lowest), 1 if terms[lowest] > 0 else -1
    return {plus(m, shift): sign * c for m, c in terms.items()}


def in_sage(terms: Terms, names: Sequence[str]) -> Scalar:
    """Return a polynomial over the integers, or a Laurent polynomial if it must be one."""
    negative = min(map(min, terms)) < 0
    return (LaurentPolynomialRing if negative else PolynomialRing)(ZZ, list(names))(terms)


def _is_affine(cartan_type: Input) -> bool:
    """Return whether a description, which is known to be valid, names an affine type."""
    if isinstance(cartan_type, str):
        return bool(re.search(r"[~^]", cartan_type))
    if isinstance(cartan_type, CartanType_abstract):
        return cartan_type.is_affine()
    return (
        len(cartan_type) > 2
        if isinstance(cartan_type, (list, tuple))
        else _is_affine(cartan_type.cartan_type())
    )


def daha_jones(cartan_type: Input, weight: Input, r: Input, s: Input) -> Scalar:
    r"""
    Return the DAHA-Jones polynomial of the torus knot `T(r, s)`, with constant term 1.

    INPUT:

    - ``cartan_type`` -- a finite type; if it is not simply laced, its twisted affine type is
      meant, and the result has the variables ``q``, ``ts`` and ``tl``
    - ``weight`` -- the colour, a dominant weight
    - ``r``, ``s`` -- coprime integers, or lists of them: the Newton pairs of an iterated cable

    EXAMPLES::

        sage: from sage_alcove import daha_jones
        sage: daha_jones("A1", 1, 3, 2)
        -q*t^2 + q*t + 1
        sage: daha_jones("B2", (0,1), 3, 2).variables()
        (q, ts, tl)
        sage: daha_jones("A1", 1, [3, 2], [2, 1]).subs(t=0)
        1

    REFERENCES: [Che2013]_, [CD2016]_
    """
    lattice, pairs = lattice_of(cartan_type), read_pairs(r, s)
    if (kind := self_dual(lattice.kind)) is not lattice.kind and _is_affine(cartan_type):
        require_self_dual(lattice.kind)
    colour, _ = lattice.split(lattice.read(weight, True))
    value = _smaller_way(kind, colour, pairs)
    return in_sage(from_lowest(polynomial_terms(value)), value.ring.names)
