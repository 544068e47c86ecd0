"""Finite Weyl groups: Sage's elements, and reduced words for the kernel."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..kernel.geometry import Geometry, Nodes
from .affine_types import AffineType


def weyl_group(kind: AffineType) -> Any:
    """Return the finite Weyl group, as Sage's group of matrices on the weight lattice."""
    return kind.classical.root_system().weight_lattice().weyl_group(prefix="s")


def reduced(geometry: Geometry, word: Iterable[int]) -> Nodes:
    """Return the lexicographically first reduced word for a product of finite reflections."""
    return geometry.sort(geometry.act(tuple(word), (1,) * geometry.rank))[1]


def read_nodes(word: Any, lowest: int, rank: int) -> Nodes:
    """Return a user's list of nodes, each of which lies between ``lowest`` and ``rank``."""
    if not isinstance(word, Iterable) or isinstance(word, str):
        raise TypeError(f"{word!r} is not a word; give a list of nodes from {lowest} to {rank}")
    word = list(word)
    for letter in word:
        if not hasattr(letter, "__index__") or letter not in range(lowest, rank + 1):
            raise ValueError(f"{letter!r} is not a node; the nodes here are {lowest} to {rank}")
    return tuple(map(int, word))


def read_weyl_element(kind: AffineType, element: Any) -> Nodes:
    """
    Return a reduced word for an element of a Sage Weyl group, a permutation, or a list of nodes.
    """
    if hasattr(element, "reduced_word"):
        group = element.parent()
        own = group.cartan_type() if hasattr(group, "cartan_type") else None
        if own is None and kind.classical.type() == "A" and len(element) == kind.rank + 1:
            own = kind.classical
        if own is None or own.coxeter_matrix() != kind.classical.coxeter_matrix():
            raise ValueError(f"{element} is not in the Weyl group of type {kind.classical}")
        element = element.reduced_word()
    return reduced(kind.geometry, read_nodes(element, 1, kind.rank))
