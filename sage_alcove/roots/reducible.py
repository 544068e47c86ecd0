"""
Reducible types, and the irreducible components of any set of finite nodes.

The kernel knows only irreducible types. So a reducible one has weights and a Weyl group, but no
tables for the kernel, and whatever asks for those is refused here.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NoReturn

from sage.combinat.root_system.cartan_type import CartanType, CartanType_abstract

from ..kernel.geometry import Geometry, Nodes, Weight
from ..sage_types import Data, Input, SageType
from .affine_types import AffineType, Typed, cartan_rows, check_rank, from_plain, root_lengths

Matrix = Sequence[Sequence[int]]
_RANKS = {"D": range(2, 10**9), "E": range(6, 9), "F": range(4, 5), "G": range(2, 3)}
_ADVICE = 'name finite types, as in "A1xG2"; M.levi(nodes) gives a subgroup with a central torus'


class NeedsIrreducible(ValueError, NotImplementedError):
    """A call has no version for a reducible type."""

    def __init__(self, kind: object = "") -> None:
        super().__init__(
            f"this needs an irreducible type; a reducible one{f' such as {kind}' * bool(kind)} has "
            "the bases X, E, P, m and chi, with their products, norms and branching"
        )


class _Geometry(Geometry):
    def sheet(self, weight: Weight) -> NoReturn:
        raise NeedsIrreducible


class ReducibleType(AffineType):
    """A product of finite types, each given by its letter and its rank."""

    def __init__(self, names: tuple[tuple[str, int], ...]) -> None:
        self._names, self.family, self.cartan_type, self.is_reduced = names, "reducible", None, True
        self.classical = self.standard = self.finite = product_type(names)
        cartan = cartan_rows(self.classical)
        self.rank, self.labels = len(cartan), tuple(range(1, len(cartan) + 1))
        self.geometry = _Geometry(cartan, root_lengths(cartan))
        self.is_simply_laced = max(self.geometry.lengths) == 1

    def __repr__(self) -> str:
        return "x".join(f"{letter}{rank}" for letter, rank in self._names)

    def plain(self) -> list[Data]:
        """Return the type as data that :func:`reducible_type` reads back."""
        return [[*name] for name in self._names]

    def datum(self, equal: bool) -> NoReturn:
        """Refuse."""
        raise NeedsIrreducible(self)


_reducible = cache(ReducibleType)


def product_type(names: Sequence[tuple[str, int]]) -> SageType:
    """Return Sage's type for some letters with their ranks."""
    return CartanType(*map(list, names))


def reducible_type(description: Input) -> ReducibleType | None:
    """Return the reducible type that a user names, or ``None`` if that is none."""
    if isinstance(description, ReducibleType):
        return description
    if isinstance(description, Typed) and not isinstance(description, CartanType_abstract):
        description = description.cartan_type()
    if isinstance(description, str):
        parts: Input = description.strip().split("x")
    elif isinstance(description, CartanType_abstract):
        is_product = hasattr(description, "component_types")
        parts = description.component_types() if is_product else [description]
    elif isinstance(description, (list, tuple)) and len(description) == 2 and description[1] == 2:
        parts = [description]
    else:
        parts = description if isinstance(description, (list, tuple)) else []
    names = [*map(_name, parts)]
    if names != [("D", 2)] and (len(names) < 2 or not any(names)):
        return None
    if not all(names):
        raise ValueError(f"{description!r} is not a reducible Cartan type; {_ADVICE}")
    check_rank(sum(name[1] for name in names if name))
    return _reducible(tuple(filter(None, names)))


def _name(part: Input) -> tuple[str, int] | None:
    """Sage's own reader may evaluate a string, so it gets only a letter and an integer."""
    text = part if isinstance(part, str) else re.sub(r"[\[\]()',\s]", "", repr(part))
    if isinstance(part, (list, tuple, CartanType_abstract)) and repr(part).count(",") != 1:
        return None
    match = re.fullmatch(r"([A-G])([0-9]{1,9})", text.strip())
    is_type = match and int(match[2]) in _RANKS.get(match[1], range(1, 10**9))
    return (match[1], int(match[2])) if match and is_type else None


def matching(own: Matrix, other: Matrix) -> Nodes | None:
    """Return the first list of our nodes, counted from 0, that has the Cartan matrix ``other``."""

    def choices(found: Nodes) -> Iterator[Nodes]:
        k = len(found)
        for i in range(len(own)):
            if i not in found and sorted(own[i]) == sorted(other[k]):
                pairs = enumerate(found)
                if all((own[i][j], own[j][i]) == (other[k][n], other[n][k]) for n, j in pairs):
                    yield (*found, i)

    stack = [iter([Nodes()])] if sorted(map(sorted, own)) == sorted(map(sorted, other)) else []
    while stack:
        if (found := next(stack[-1], None)) is None:
            stack.pop()
        elif len(found) == len(own):
            return found
        else:
            stack.append(choices(found))
    return None


@cache
def type_of(geometry: Geometry, twisted: bool = False) -> AffineType:
    """Return the type that has the nodes of an irreducible geometry, in the same order."""
    rank, found = geometry.rank, []
    for letter in "ABCDEFG":
        if rank in _RANKS.get(letter, range(rank + 1)) and rank >= {"A": 1, "D": 4}.get(letter, 2):
            nodes = matching(geometry.cartan, cartan_rows(CartanType([letter, rank])))
            found += [([i + 1 for i in nodes], letter)] if nodes else []
            if found and letter != "B":
                break
    labels, letter = min(found)
    return from_plain([letter, rank, "twisted" if twisted else "untwisted", labels])
