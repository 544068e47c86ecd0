"""
The one way in for polynomials from other parts of Sage.

These are elements of group algebras and character rings; symmetric and quasisymmetric functions;
key, atom and Schubert polynomials; and polynomials or fractions in variables that stand for the
`X`. Other polynomials are recognized as such, so that a comparison with one can be refused.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import combinations
from numbers import Number
from typing import TYPE_CHECKING, NamedTuple

from sage.categories.commutative_rings import CommutativeRings
from sage.categories.fields import Fields
from sage.combinat.free_module import CombinatorialFreeModule
from sage.combinat.root_system.weyl_characters import WeylCharacterRing
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic
from sage.rings.polynomial.infinite_polynomial_ring import InfinitePolynomialRing_sparse
from sage.structure.element import Expression, parent
from sage.structure.parent import Parent

from ..arithmetic.progress import warn
from ..coefficients.factored import Factored
from ..coefficients.operands import bases_of, is_series
from ..coefficients.scalars import exact, laurent_terms
from ..coefficients.towers import levels, names_in, variables
from ..internal import internal
from ..roots.indices import is_realization
from ..roots.lattices import Lattice
from ..roots.parameters import Parameters
from ..sage_types import Input, SageElement, SageParent, SageRing, Scalar
from . import flag_bases

if TYPE_CHECKING:
    from .basis import Basis
    from .parents import MacdonaldPolynomials

_NUMBERED = re.compile(r"(\D+?_?)(0|[1-9][0-9]*)")
_COORDINATE = re.compile(r"([xyzXYZ]|\D+[0-9]+)(bar)?")  # Sage adds bar in a quotient
_INFINITE_STEMS = (("x",), ("z",))  # z is the name in Sage's key polynomials


class Foreign(NamedTuple):
    """A polynomial in the basis X, m or chi, with indices and scalars still to be read."""

    basis: Basis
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


def _comes_from(ring: SageParent, *modules: str) -> bool:
    """Return whether the class of ``ring`` lies in one of these modules, without importing them."""
    return any(kind.__module__ in modules for kind in type(ring).__mro__)


def _is_polynomial_module(ring: SageParent) -> bool:
    """Return whether a free module is a commutative algebra, or expands in variables."""
    factors = getattr(ring, "_sets", None)  # those of a tensor product
    if factors:
        return all(map(_is_polynomial_module, factors))
    return (
        ring in CommutativeRings()
        or hasattr(ring.zero(), "expand")
        or _comes_from(ring, "sage.combinat.sf.k_dual")
    )


def _are_coordinates(names: Iterable[str], reserved: frozenset[str]) -> bool:
    return any(_COORDINATE.fullmatch(name) for name in names if name not in reserved)


def may_hold_polynomials(ring: SageParent, size: int, reserved: frozenset[str]) -> bool:
    """Return whether elements of ``ring`` could be meant as our polynomials, readable or not."""
    if not isinstance(ring, Parent):
        return False
    if holds_polynomials(ring, size, reserved):
        return True
    if isinstance(ring, CombinatorialFreeModule) or ring not in CommutativeRings():
        return False
    for level in bases_of(ring):
        if levels(level) or level not in Fields() or is_series(level):
            with suppress(ValueError):  # it has no names
                if _are_coordinates(level.variable_names(), reserved):
                    return True
    return False


def may_be_polynomial(g: Input, size: int, reserved: frozenset[str]) -> bool:
    """Return whether ``g`` could be meant as one of our polynomials, and not as a scalar."""
    if isinstance(g, Expression):
        return _are_coordinates(map(str, g.variables()), reserved)
    if levels(parent(g)):
        return _are_coordinates(names_in(g), reserved)
    return may_hold_polynomials(parent(g), size, reserved)


def holds_polynomials(ring: SageParent, size: int, reserved: frozenset[str]) -> bool:
    """Return whether the elements of ``ring`` are our polynomials even without a conversion."""
    if isinstance(ring, CombinatorialFreeModule):
        return is_realization(ring.indices()) or _is_polynomial_module(ring)
    if isinstance(getattr(ring, "_laurent_poly_ring", None), CombinatorialFreeModule):
        return True  # lazy symmetric functions
    if isinstance(ring, InfinitePolynomialRing_sparse):
        return ring.variable_names() in _INFINITE_STEMS
    names = x_names(ring, size, reserved)
    return names is not None and re.fullmatch("x[01]", names[0]) is not None


def _from_symmetric_function(target: MacdonaldPolynomials, g: SageElement) -> Foreign:
    lattice = target.lattice
    if lattice.kind.classical.type() != "A":
        raise ValueError(
            f"a symmetric function converts to type A only, not {lattice.kind.classical}"
        )
    terms = g.parent().realization_of().monomial()(g)
    return Foreign(
        target.m(), ((shape, c) for shape, c in terms if len(shape) <= lattice.kind.rank + 1)
    )


def _from_quasisymmetric_function(target: MacdonaldPolynomials, g: SageElement) -> Foreign:
    lattice = target.lattice
    if lattice.kind.classical.type() != "A":
        raise ValueError(
            f"a quasisymmetric function converts to type A only, not {lattice.kind.classical}"
        )
    space = lattice.root_system.ambient_space()
    terms = (
        (space.sum_of_terms(zip(places, map(space.base_ring(), parts))), c)
        for parts, c in g.parent().realization_of().Monomial()(g)
        for places in combinations(range(space.dimension()), len(parts))
    )
    return Foreign(target.X(), terms)


def _names(lattice: Lattice, params: Parameters, g: Input, poly: Scalar) -> tuple[str, ...] | None:
    size, ring = lattice.size, poly.parent()
    if isinstance(parent(g), InfinitePolynomialRing_sparse):
        stem, *others = g.parent().variable_names()
        if others or not lattice.is_gl:
            raise TypeError(
                f'{g} has variables for the unit vectors; convert it with lattice="GL", from a '
                "ring with one family of variables"
            )
        return tuple(f"{stem}_{i}" for i in range(size))
    names = x_names(ring, size, params.reserved)
    if isinstance(g, Expression) and size > 1 and names != _by_number(names or (), size):
        return None  # symbolic variables have no order
    return names


def read_polynomial(target: MacdonaldPolynomials, g: Input) -> Foreign | None:
    """Return an element of another part of Sage, or ``None`` if it can only be a scalar."""
    ring, lattice, params = parent(g), target.lattice, target.params
    if isinstance(ring, WeylCharacterRing):
        return Foreign(target.chi(), g)
    if isinstance(ring, SymmetricFunctionAlgebra_generic):
        return _from_symmetric_function(target, g)
    if isinstance(ring, CombinatorialFreeModule):
        if is_realization(ring.indices()):
            return Foreign(target.X(), g)
        if not any(params.values) and (terms := flag_bases.as_keys(lattice, g)):
            return Foreign(target.E(), terms)
        if flag_bases.is_flag_basis(ring):
            return Foreign(target.X(), flag_bases.read(lattice, g))
        if _comes_from(ring, "sage.combinat.sf.new_kschur"):
            return _from_symmetric_function(target, g.lift())
        if _comes_from(ring, "sage.combinat.ncsf_qsym.qsym"):
            return _from_quasisymmetric_function(target, g)
    if (
        not isinstance(ring, Parent)
        and not isinstance(g, Number)
        or (
            isinstance(ring, Parent)
            and (isinstance(ring, CombinatorialFreeModule) or ring not in CommutativeRings())
        )
    ):
        raise TypeError(
            f"{g!r} is neither a polynomial on these weights nor a scalar of {params.field}; if it "
            "is a polynomial, expand() it in variables and call a basis on that"
        )
    if isinstance(g, Factored) and names_in(g) <= params.reserved:
        return None
    poly = exact(g)
    if not (strange := names_in(poly) - params.reserved):
        return None
    names = _names(lattice, params, g, poly)
    if names is None or strange - set(names):
        raise UnknownVariable(
            f"the variable {min(strange - set(names or ()))} is neither a parameter nor one of the "
            f"{lattice.size} variables of a polynomial; name those "
            f"{', '.join(names or default_names(lattice.size))}"
        )
    return Foreign(target.X(), laurent_terms(params.field, poly, names, params.aliases).items())


def warn_of_values(params: Parameters, g: Input, terms: Iterable[tuple[Input, Input]]) -> None:
    """Warn if reading ``g``, which has these terms, puts a value for one of its variables."""
    if not (values := params.imposed()):
        return
    scalars = [g] if levels(parent(g)) or isinstance(g, Expression) else [c for _, c in terms]
    if used := sorted({name for c in scalars for name in names_in(exact(c))} & values.keys()):
        given = ", ".join(f"{name}={values[name]}" for name in used)
        warn(
            f"reading this polynomial sets {given.replace('=', ' = ')} in its coefficients, "
            f"because the base field has no variable {used[0]}. If that is meant, "
            f"substitute first, as f.specialize({given}) or c.subs({given}) does. To keep the "
            f"variable, make the parent with parameters from a field that has {used[0]}"
        )


class UnknownVariable(TypeError, ValueError):
    """A polynomial has a variable without a meaning, or the wrong number of variables."""


class HasSymbols:
    """A scalar or a polynomial with symbols. The package ``symbolic`` implements both."""

    @internal
    def in_basis(self, basis: SageParent) -> SageElement:
        """Return the same value as a polynomial in a basis."""
        raise NotImplementedError
