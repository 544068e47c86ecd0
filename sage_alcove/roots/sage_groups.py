"""
Converting between our alcoves and Sage's Weyl groups, and making mixed operations work.

Sage lets the left operand decide a product or a comparison. An element of a matrix group then
treats any right factor as a matrix, an affine permutation treats it as a permutation, and a Weyl
group element is unequal to everything of another class. Moreover, a realization of the extended
affine Weyl group converts only what has been registered with that one instance, and a user may make
a new instance at any time. So this module gives each of these classes a method that defers to our
objects. For all other operands, the classes behave as before.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import partial, update_wrapper
from itertools import filterfalse

from sage.categories.coxeter_groups import CoxeterGroups
from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.categories.sets_cat import Sets
from sage.combinat.affine_permutation import AffinePermutation, AffinePermutationGroupGeneric
from sage.combinat.permutation import Permutation
from sage.combinat.root_system.extended_affine_weyl_group import ExtendedAffineWeylGroup_Class
from sage.combinat.root_system.fundamental_group import FundamentalGroupElement
from sage.combinat.root_system.weyl_group import (
    WeylGroup_gens,
    WeylGroup_permutation,
    WeylGroupElement,
)
from sage.groups.matrix_gps.coxeter_group import CoxeterMatrixGroup
from sage.misc.sageinspect import sage_getargspec, sage_getsource, sage_getsourcelines
from sage.structure.element import get_coercion_model
from sage.structure.parent import Parent

from ..coefficients.operands import ReadsDivisors, ReadsOperands
from ..kernel.geometry import Nodes, Weight
from ..sage_types import Input, SageGroupElement, SageParent
from .affine_types import affine_type
from .indices import Index
from .lattices import Lattice
from .weyl import has_walls

_REALIZATIONS = tuple(
    getattr(ExtendedAffineWeylGroup_Class, f"ExtendedAffineWeylGroup{style}")
    for style in ("PW0", "W0P", "WF", "FW", "PvW0", "W0Pv")
)


class WrapsSage:
    """Marks our alcoves, and their groups, which convert them by ``_to_group``."""


def is_extended(group: SageParent) -> bool:
    """Return whether ``group`` is a realization of an extended affine Weyl group."""
    return isinstance(group, _REALIZATIONS)


def is_fundamental(x: Input) -> bool:
    """Return whether ``x`` is an element of length zero, in Sage's group of those."""
    return isinstance(x, FundamentalGroupElement)


def fits(group: SageParent, lattice: Lattice) -> bool:
    """Return whether an extended affine Weyl group has the walls and translations of ours."""
    kind = group.cartan_type()
    return (
        group._general_linear == lattice.is_gl
        and "BC" not in (kind.type(), kind.dual().type())
        and has_walls(group.affine_weyl(), lattice.geometry, 0)
    )


def with_same_walls(group: Input) -> Input:
    """Return the type whose alcoves have the nodes of an affine Weyl group; any other as it is."""
    if is_extended(group):
        group = group.realization_of()
    if isinstance(group, ExtendedAffineWeylGroup_Class):
        if group._general_linear:
            return ["GL", group.cartan_type().rank()]
        group = group.affine_weyl()
    if not (isinstance(group, Parent) and group in CoxeterGroups()):
        return group
    kind = group.cartan_type() if hasattr(group, "cartan_type") else group.coxeter_type()
    if not kind.is_affine():
        return group
    classical = (kind if hasattr(kind, "classical") else kind.cartan_type()).classical()
    for own in map(affine_type, (classical.dual(), classical)):
        if has_walls(group, own.geometry, 0):
            return own
    raise ValueError(f"{group} has no special node 0; relabel its type")


def read_extended(lattice: Lattice, x: SageGroupElement) -> tuple[Index, list[int]]:
    r"""Return `\mu` and a word of `w` for the element `x^\mu w` of a group that fits."""
    translation, word = x.to_translation_left(), x.to_classical_weyl().reduced_word()
    if lattice.is_gl:
        return lattice.read(translation), word
    weight = tuple(int(translation[i]) for i in lattice.geometry.finite_nodes)
    if lattice.geometry.sheet(weight) not in lattice.sheets:
        raise ValueError(f"{x} is not on a sheet of {lattice}")
    return lattice.join(weight), word


def write_extended(group: SageParent, weight: Weight, word: Nodes) -> SageGroupElement:
    r"""Return `x^\mu w` in ``group``, for the coordinates of `\mu` in its lattice."""
    space, realization = group.lattice(), group.PW0()
    translation = space.linear_combination(zip(space.basis(), weight))
    return realization.from_translation(translation) * realization.from_reduced_word(word)


def _add_hook(cls: type, name: str, kind: type, hook: Callable[..., object]) -> None:
    """Send calls whose first argument is of our ``kind`` to ``hook``, and leave no other trace."""
    own = vars(cls).get(name)

    def method(self: SageParent, /, *arguments: object, **keywords: object) -> object:
        if arguments and isinstance(arguments[0], kind):
            return hook(self, *arguments, **keywords)
        if own is None:
            return getattr(super(cls, self), name)(*arguments, **keywords)
        return own(self, *arguments, **keywords)

    original = getattr(cls, name)
    update_wrapper(method, original)
    vars(method).update(  # what ? and ?? at the prompt go by
        _sage_argspec_=partial(sage_getargspec, original),
        _sage_src_=partial(sage_getsource, original),
        _sage_src_lines_=partial(sage_getsourcelines, original),
    )
    setattr(cls, name, method)


def _asks_coercion(cls: type) -> bool:
    """From Sage 10 on, a permutation asks the coercion model about other elements by itself."""
    return "get_coercion_model" in vars(cls)["__mul__"].__code__.co_names


for _class in (WeylGroup_gens, WeylGroup_permutation, CoxeterMatrixGroup):
    _add_hook(
        _class,
        "_get_action_",
        ReadsOperands,
        lambda group, ours, op, on_left: ours._get_action_(group, op, not on_left),
    )
for _class in (*_REALIZATIONS, WeylGroup_gens, CoxeterMatrixGroup, AffinePermutationGroupGeneric):
    _add_hook(
        _class,
        "_convert_map_from_",
        WrapsSage,
        lambda group, ours: SetMorphism(Hom(ours, group, Sets()), partial(ours.to_group, group)),
    )


_add_hook(WeylGroupElement, "__eq__", WrapsSage, lambda w, alcove: NotImplemented)


for _class in filterfalse(_asks_coercion, (Permutation, AffinePermutation)):
    _add_hook(
        _class,
        "__mul__",
        ReadsDivisors,
        lambda w, f: get_coercion_model().bin_op(w, f, operator.mul),
    )
