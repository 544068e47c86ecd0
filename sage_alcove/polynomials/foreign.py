"""
The one way in for polynomials from other parts of Sage.

These are elements of group algebras, character rings and symmetric functions, and polynomials
or fractions in variables that stand for the `X`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from numbers import Number
from typing import NamedTuple

from sage.categories.commutative_rings import CommutativeRings
from sage.combinat.free_module import CombinatorialFreeModule
from sage.combinat.root_system.weyl_characters import WeylCharacterRing
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic
from sage.rings.polynomial.infinite_polynomial_ring import InfinitePolynomialRing_sparse
from sage.structure.element import Expression, parent
from sage.structure.parent import Parent

from ..coefficients.scalars import exact, laurent_terms
from ..coefficients.towers import levels, names_in, variables
from ..roots.indices import is_realization
from ..roots.lattices import Lattice
from ..roots.parameters import Parameters
from ..sage_types import Input, SageElement, SageParent, SageRing, Scalar

_NUMBERED = re.compile(r"(\D+?_?)(0|[1-9][0-9]*)")
_INFINITE_STEMS = (("x",), ("z",))  # z is the name in Sage's key polynomials


class Foreign(NamedTuple):
    """A polynomial in the basis X, m or chi, with indices and scalars still to be read."""

    letter: str
    terms: Iterable[tuple[Input, Input]]


def default_names(size: int, stem: str = "x") -> tuple[str, ...]:
    """Return the names that ``expand`` gives to the variables."""
    return tuple(f"{stem}{i}" for i in range(1, size + 1))


def _by_number(names: Sequence[str], size: int) -> tuple[str, ...] | None:
    """Return the variables for names like x1, x2, ... or x0, x1, ..., in whatever order."""
    stems: dict[str, set[int]] = {}
    for match in filter(None, map(_NUMBERED.fullmatch, names)):
        stems.setdefault(match[1], set()).add(int(match[2]))
    if "x" in stems:
        stem = "x"
    elif len(stems) == 1 and [*map(len, stems.values())] == [len(names)] == [size]:
        (stem,) = stems
    else:
        return None
    run = range(size) if 0 in stems[stem] else range(1, size + 1)
    if len(stems[stem]) == size:
        run = range(min(stems[stem]), min(stems[stem]) + size)
    return tuple(f"{stem}{i}" for i in run) if stems[stem] <= set(run) else None


def x_names(ring: SageRing, size: int, reserved: frozenset[str]) -> tuple[str, ...] | None:
    """
    Return the variables of ``ring`` that stand for the `X`, or ``None`` if that is not clear.

    Numbered names go by their numbers. Other names go by their order, if there are just enough.
    """
    names = [name for name in variables(ring) if name not in reserved]
    if found := _by_number(names, size):
        return found
    if len(names) != size or any(re.fullmatch("x[0-9]+", name) for name in names):
        return None
    # One stray variable beside the parameters is more likely a further parameter.
    top = levels(ring)[0]
    alone = top.kind != "fractions" and top.names == tuple(names)
    return tuple(names) if size > 1 or alone or names[0] in ("x", "z") else None


def holds_polynomials(ring: SageParent, size: int, reserved: frozenset[str]) -> bool:
    """Return whether the elements of ``ring`` are our polynomials even without a conversion."""
    if isinstance(ring, (WeylCharacterRing, SymmetricFunctionAlgebra_generic)):
        return True
    if isinstance(ring, CombinatorialFreeModule):
        return is_realization(ring.indices())
    if isinstance(ring, InfinitePolynomialRing_sparse):
        return ring.variable_names() in _INFINITE_STEMS
    names = x_names(ring, size, reserved)
    return names is not None and re.fullmatch("x[01]", names[0]) is not None


def _from_symmetric_function(lattice: Lattice, g: SageElement) -> Foreign:
    if lattice.kind.classical.type() != "A":
        raise ValueError(
            f"a symmetric function converts to type A only, not {lattice.kind.classical}"
        )
    terms = g.parent().realization_of().monomial()(g)
    return Foreign("m", ((shape, c) for shape, c in terms if len(shape) <= lattice.kind.rank + 1))


def _names(lattice: Lattice, values: Parameters, g: Input, poly: Scalar) -> tuple[str, ...] | None:
    size, ring = lattice.size, poly.parent()
    if isinstance(parent(g), InfinitePolynomialRing_sparse):
        stem, *others = g.parent().variable_names()
        if others or not lattice.is_gl:
            raise TypeError(
                f'{g} has variables for the unit vectors; convert it with lattice="GL", from a '
                "ring with one family of variables"
            )
        return tuple(f"{stem}_{i}" for i in range(size))
    names = x_names(ring, size, values.reserved)
    if isinstance(g, Expression) and size > 1 and names != _by_number(names or (), size):
        return None  # symbolic variables have no order
    return names


def read_polynomial(lattice: Lattice, values: Parameters, g: Input) -> Foreign | None:
    """Return an element of another part of Sage, or ``None`` if it can only be a scalar."""
    ring = parent(g)
    if isinstance(ring, WeylCharacterRing):
        return Foreign("chi", g)
    if isinstance(ring, SymmetricFunctionAlgebra_generic):
        return _from_symmetric_function(lattice, g)
    if isinstance(ring, CombinatorialFreeModule) and is_realization(ring.indices()):
        return Foreign("X", g)
    if (
        not isinstance(ring, Parent)
        and not isinstance(g, Number)
        or (
            isinstance(ring, Parent)
            and (isinstance(ring, CombinatorialFreeModule) or ring not in CommutativeRings())
        )
    ):
        raise TypeError(
            f"{g!r} is neither a polynomial on these weights nor a scalar of {values.field}; if it "
            "is a polynomial, expand() it in variables and call a basis on that"
        )
    poly = exact(g)
    if not (strange := names_in(poly) - values.reserved):
        return None
    names = _names(lattice, values, g, poly)
    if names is None or strange - set(names):
        raise UnknownVariable(
            f"the variable {min(strange - set(names or ()))} is neither a parameter nor one of the "
            f"{lattice.size} variables of a polynomial; name those "
            f"{', '.join(names or default_names(lattice.size))}"
        )
    return Foreign("X", laurent_terms(values.field, poly, names, values.aliases).items())


class UnknownVariable(TypeError, ValueError):
    """A polynomial has a variable without a meaning, or the wrong number of variables."""
