"""Reading a user's index, which may be a tuple, a vector, a partition, or a weight of Sage."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import TYPE_CHECKING

from sage.combinat.combinat import CombinatorialObject
from sage.combinat.composition import Composition
from sage.combinat.partition import Partition
from sage.combinat.root_system import type_affine
from sage.combinat.root_system.ambient_space import AmbientSpace
from sage.combinat.root_system.root_space import RootSpace
from sage.combinat.root_system.weight_space import WeightSpace
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, parent
from sage.structure.element import Vector as SageVector
from sage.structure.list_clone import ClonableArray, ClonableIntArray
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from ..coefficients.scalars import read_rational
from ..coefficients.towers import levels, names_in
from ..sage_types import Input, SageParent, SageWeight, Scalar

if TYPE_CHECKING:
    from .lattices import Lattice

Index = tuple[int, ...]

_REALIZATIONS = (AmbientSpace, RootSpace, WeightSpace, type_affine.AmbientSpace)
_SEQUENCES = (SageVector, ClonableArray, ClonableIntArray, CombinatorialObject)


def show_index(index: Iterable[object]) -> str:
    """Return an index as it is typed between brackets."""
    return ",".join(map(str, index))


def is_realization(space: SageParent) -> bool:
    """Return whether ``space`` holds weights, roots or their duals."""
    return isinstance(space, _REALIZATIONS)


def is_sequence(x: Input) -> bool:
    """Return whether ``x`` lists entries in an order. Polynomials and sets iterate too."""
    if isinstance(x, (Element, Parent)):
        return isinstance(x, _SEQUENCES)
    if isinstance(x, SageObject) and hasattr(x, "irreducible_constituents"):
        return False  # a character of a finite group, which lists its values
    return isinstance(x, Iterable) and not isinstance(x, (str, bytes, Mapping, Set))


def is_index(x: Input) -> bool:
    """Return whether ``x`` can only be meant as an index, and not as a scalar."""
    return is_sequence(x) or is_realization(parent(x))


def has_symbols(index: Input) -> bool:
    """Return whether a coordinate of a user's index contains a variable."""

    def is_variable(x: Input) -> bool:
        if isinstance(x, Expression):
            return bool(x.variables())
        return isinstance(x, Element) and bool(levels(x.parent()) and names_in(x))

    return any(map(is_variable, index if isinstance(index, (tuple, list, SageVector)) else [index]))


def _rationals(lattice: Lattice, index: Input, entries: Iterable[Input]) -> list[Scalar]:
    numbers = [read_rational(entry) for entry in entries]
    if any(number is None for number in numbers):
        raise TypeError(
            f"{index!r} is not a {lattice.noun}; give a tuple of {lattice.size} integers or an "
            f"element of the {lattice.noun} lattice"
            + ". This method takes no symbols; basis elements, eigenvalues and coefficients do"
            * has_symbols(index)
        )
    return numbers


def _from_realization(lattice: Lattice, weight: SageWeight) -> list[Scalar]:
    space, classical = weight.parent(), lattice.kind.classical
    in_ambient = isinstance(space, AmbientSpace)
    as_coweight = lattice.noun == "coweight" and not lattice.is_gl
    as_coweight = as_coweight and in_ambient and space.cartan_type() == classical
    if not as_coweight and space.cartan_type() != lattice.root_system.cartan_type():
        if in_ambient and space.cartan_type() == lattice.kind.standard != classical:
            relabelled = classical.root_system().ambient_space()  # it has the same coordinates
            return _from_realization(lattice, relabelled._from_dict(dict(weight)))
        raise ValueError(
            f"{weight} is a weight of type {space.cartan_type()}; give a {lattice.noun} of type "
            f"{classical}, or its coordinates"
        )
    terms = weight.monomial_coefficients()
    terms = dict(zip(terms, _rationals(lattice, weight, terms.values())))
    if not in_ambient and not lattice.is_ambient:
        if isinstance(space, WeightSpace):
            return [terms.get(i, 0) for i in lattice.geometry.finite_nodes]
        matrix = space.cartan_type().cartan_matrix()
        return [sum(row[j - 1] * c for j, c in terms.items()) for row in matrix]
    ambient = space.root_system.ambient_space()
    if in_ambient:
        point = ambient._from_dict(terms)
    else:
        basis = ambient.simple_root if isinstance(space, RootSpace) else ambient.fundamental_weight
        point = ambient.linear_combination((basis(i), c) for i, c in terms.items())
    if as_coweight:
        return [point.scalar(root) for root in ambient.simple_roots()]
    if lattice.is_ambient:
        return [point[i] for i in range(lattice.size)]
    coordinates = [point.scalar(coroot) for coroot in ambient.simple_coroots()]
    spanned = ambient.linear_combination(zip(ambient.fundamental_weights(), coordinates))
    if "A" not in repr(classical) and spanned != point:
        raise ValueError(f"{weight} is not in the span of the roots; give a {lattice.noun}")
    return coordinates


def _from_parts(lattice: Lattice, parts: Sequence[int]) -> list[Scalar]:
    if lattice.kind.classical.type() not in [*"ABCD"]:
        raise ValueError(
            f"a partition names no weight in type {lattice.kind}; give a tuple of coordinates "
            "on the fundamental weights"
        )
    space = lattice.root_system.ambient_space()
    if len(parts) > space.dimension():
        raise ValueError(
            f"{parts} has {len(parts)} parts; type {lattice.kind} allows {space.dimension()}"
        )
    return _from_realization(lattice, space._from_dict({i: QQ(c) for i, c in enumerate(parts)}))


def read_coordinates(lattice: Lattice, index: Input) -> Index:
    """Return a user's index as integers, as many as ``lattice`` needs."""
    if type(index) is tuple and len(index) == lattice.size and all(type(x) is int for x in index):
        return index
    if isinstance(index, (Partition, Composition)):
        entries = _from_parts(lattice, index)
    elif is_realization(parent(index)):
        entries = _from_realization(lattice, index)
    else:
        entries = _rationals(lattice, index, index if is_sequence(index) else [index])
    if len(entries) != lattice.size:
        basis = "unit vector" if lattice.is_ambient else f"fundamental {lattice.noun}"
        short = lattice.is_ambient and len(entries) < lattice.size
        hint = f"; Partition({entries}) adds the zeros" * (
            short and entries == sorted((x for x in entries if x >= 0), reverse=True)
        )
        raise ValueError(
            f"[{show_index(entries)}] has {len(entries)} coordinates; type {lattice.kind} needs "
            f"{lattice.size}, one for each {basis}{hint}"
        )
    if any(entry not in ZZ for entry in entries):
        raise ValueError(
            f"[{show_index(entries)}] is not an integral {lattice.noun}; give integer coordinates"
        )
    return tuple(map(int, entries))
