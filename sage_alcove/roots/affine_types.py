"""The affine types, each with the kernel's tables for it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from sage.combinat.root_system.cartan_type import CartanType
from sage.combinat.root_system.root_system import RootSystem

from ..arithmetic.exponents import pack
from ..arithmetic.ring import Ring
from ..kernel.datum import Datum, Node
from ..kernel.geometry import Geometry

KOORNWINDER = "CC"
_ADVICE = 'give an irreducible finite or affine type such as "G2", ["B", 3, 1] or ["A", 4, 2]'


@cache
def _ring(names: tuple[str, ...]) -> Ring:
    return Ring(names)


class AffineType:
    r"""
    An affine root system. There is one instance for each; :func:`affine_type` finds it.

    ``family`` is ``"untwisted"``, ``"twisted"`` (the dual of an untwisted type), ``"BC"``,
    ``"BC*"`` or ``"CC"`` (Koornwinder's `C^\vee C_n`). The alcoves of the last three are those of
    the root lattice of type `B_n`.
    """

    def __init__(self, family: str, classical: Any, cartan_type: Any) -> None:
        self.family = family
        self.classical = classical
        self.cartan_type = cartan_type
        self.rank = int(classical.rank())
        self.is_reduced = family in ("untwisted", "twisted")
        self.finite = classical if self.is_reduced else CartanType(["B", self.rank])
        lengths = [int(self.finite.symmetrizer()[i]) for i in range(1, self.rank + 1)]
        self.geometry = Geometry(
            self.finite.cartan_matrix().rows(), [d // min(lengths) for d in lengths]
        )
        self.is_simply_laced = max(lengths) == min(lengths)

    def __repr__(self) -> str:
        if self.family == KOORNWINDER:
            return repr([KOORNWINDER, self.rank])
        return repr(self.classical if self.family == "untwisted" else self.cartan_type)

    def plain(self) -> list[Any]:
        """
        Return the type as JSON data that :func:`affine_type` reads back.

        This is ``[letter, rank, family, labels]``, where ``labels`` renames the finite nodes.
        """
        letter, labels = self.classical.type(), list(range(1, self.rank + 1))
        if hasattr(self.classical, "_relabelling"):
            labels = [int(self.classical._relabelling[i]) for i in labels]
        return [letter, self.rank, self.family, labels]

    def build_datum(self, ring: Ring, shift: int, roots: Mapping[str, int]) -> Datum:
        """
        Return the kernel's tables, given the parameters as packed monomials of ``ring``.

        ``shift`` is `q`, or its square root for Koornwinder polynomials. ``roots`` holds the square
        roots of the Hecke parameters under ``"short"`` and ``"long"`` or, for Koornwinder
        polynomials, under ``"v"``, ``"k0"``, ``"kn"``, ``"u0"`` and ``"un"``.
        """
        geometry = self.geometry
        if self.is_reduced:
            short, long = (Node(roots[size], roots[size]) for size in ("short", "long"))
            nodes = [short if length == 1 else long for length in geometry.lengths]
            twisted = self.family == "twisted"
            x_nodes = [short if twisted else long, *nodes[1:]]
            return Datum(geometry, ring, nodes, x_nodes, shift, twisted)
        if self.family == "BC":
            v = k0 = u0 = roots["short"]
            kn, un = roots["long"], 0
        elif self.family == "BC*":
            v = k0 = roots["long"]
            kn, un, u0 = roots["short"], roots["short"], 0
        else:
            v, k0, kn, u0, un = (roots[name] for name in ("v", "k0", "kn", "u0", "un"))
        middle = [Node(v, v)] * (self.rank - 1)
        nodes = [Node(un, u0), *middle, Node(kn, k0)]
        return Datum(geometry, ring, nodes, [Node(k0, u0), *middle, Node(kn, un)], shift, True)

    def datum(self, equal: bool) -> Datum:
        """
        Return the kernel's tables over the generic field, with one `t` if ``equal``.

        The Koornwinder variables are `q, t, a, -b, c, -d`, in which all parameters are monomials.
        """
        return _datum(self, equal)


@cache
def _datum(kind: AffineType, equal: bool) -> Datum:
    if kind.family == KOORNWINDER:
        halves = {
            "v": (0, 1, 0, 0, 0, 0),
            "kn": (0, 0, 1, 1, 0, 0),
            "un": (0, 0, 1, -1, 0, 0),
            "k0": (-1, 0, 0, 0, 1, 1),
            "u0": (0, 0, 0, 0, 1, -1),
        }
        roots = {name: pack(half) for name, half in halves.items()}
        return kind.build_datum(_ring(tuple("qtabcd")), pack((1, 0, 0, 0, 0, 0)), roots)
    if equal:
        return kind.build_datum(_ring(("q", "t")), pack((2, 0)), {"short": 1, "long": 1})
    roots = {"short": pack((1, 0)), "long": 1}
    return kind.build_datum(_ring(("q", "ts", "tl")), pack((2, 0, 0)), roots)


def _family(cartan_type: Any) -> str:
    if cartan_type.type() == "BC" or cartan_type.dual().type() == "BC":
        return "BC" if cartan_type.classical().type() == "C" else "BC*"
    return "untwisted" if cartan_type.is_untwisted_affine() else "twisted"


@cache
def _from_plain(letter: str, rank: int, family: str, labels: tuple[int, ...]) -> AffineType:
    classical = CartanType([letter, rank])
    if family == KOORNWINDER:
        return AffineType(family, classical, None)
    if family in ("BC", "BC*"):
        affine = CartanType(["BC", rank, 2])
        affine = affine if family == "BC" else affine.dual()
    elif family == "twisted":
        partner = {"B": "C", "C": "B"}.get(letter, letter)
        affine = CartanType([partner, rank, 1]).dual()
    elif family == "untwisted":
        affine = classical.affine()
    else:
        raise ValueError(f"{family!r} is not a family of affine types")
    own = affine.classical()
    current = [own._relabelling[i] if hasattr(own, "_relabelling") else i for i in sorted(labels)]
    if tuple(current) != labels:
        affine = affine.relabel({0: 0, **dict(zip(current, labels))})
    if labels != tuple(sorted(labels)):
        classical = classical.relabel(dict(enumerate(labels, 1)))
    return AffineType(family, classical, affine)


def _from_text(text: str) -> Any:
    """Read a name such as G2, B3~, B3~* or A4^2. Sage's own reader may evaluate its argument."""
    match = re.fullmatch(r"([A-Z]{1,2})(\d+)(?:(~?)(\*?)|\^\(?([123])\)?)", text.strip())
    if match is None:
        raise ValueError(f"{text!r} is not an irreducible Cartan type; {_ADVICE}")
    letter, rank, affine, dual, order = match.groups()
    if affine or letter == "BC":
        order = 2 if letter == "BC" else 1
    kind = affine_type([letter, int(rank), *([int(order)] if order else [])])
    if dual and kind.cartan_type is not None:
        return (kind.cartan_type if order else kind.classical).dual()
    return kind.cartan_type or [KOORNWINDER, kind.rank]


def affine_type(description: Any) -> AffineType:
    """
    Return the affine type that ``description`` names. A finite type stands for the untwisted one.
    """
    if isinstance(description, AffineType):
        return description
    if isinstance(description, RootSystem):
        description = description.cartan_type()
    if isinstance(description, str):
        description = _from_text(description)
    if isinstance(description, (list, tuple)):
        if len(description) == 4 and isinstance(description[2], str):
            letter, rank, family, labels = description
            return _from_plain(letter, rank, family, tuple(labels))
        if len(description) == 2 and description[0] == KOORNWINDER:
            rank = description[1]
            if not hasattr(rank, "__index__") or rank < 1:
                raise ValueError(f"the rank must be a positive integer, not {rank!r}")
            return _from_plain("C", int(rank), KOORNWINDER, tuple(range(1, rank + 1)))
        letter, *numbers = description or [None]
        if not (isinstance(letter, str) and letter.isalpha() and numbers) or not all(
            hasattr(x, "__index__") for x in numbers
        ):
            raise ValueError(f"{description!r} is not an irreducible Cartan type; {_ADVICE}")
    try:
        cartan_type = CartanType(description)
    except (ValueError, TypeError, AssertionError, AttributeError, IndexError, NameError) as error:
        raise ValueError(f"{description!r} is not a Cartan type; {_ADVICE}") from error
    return _from_cartan_type(cartan_type)


@cache
def _from_cartan_type(cartan_type: Any) -> AffineType:
    affine = cartan_type.is_affine()
    unsupported = f"the type {cartan_type} is not supported"
    if not (affine or cartan_type.is_finite()) or not cartan_type.is_crystallographic():
        raise ValueError(f"{unsupported}, as it has no weight lattice; {_ADVICE}")
    classical = cartan_type.classical() if affine else cartan_type
    rank = classical.rank()
    if not cartan_type.is_irreducible() or rank < 1 or (classical.type(), rank) == ("D", 2):
        raise ValueError(f"{unsupported}, as it is not irreducible; {_ADVICE}")
    if sorted(classical.index_set(), key=str) != sorted(range(1, rank + 1), key=str):
        raise ValueError(f"{unsupported}: label the finite nodes 1 to {rank}")
    family = _family(cartan_type) if affine else "untwisted"
    if family == "twisted" and (rank == 1 or classical.is_simply_laced()):
        family = "untwisted"
    relabelling = getattr(classical, "_relabelling", None)
    labels = tuple(int(relabelling[i] if relabelling else i) for i in range(1, rank + 1))
    if family not in ("untwisted", "twisted") and labels != tuple(sorted(labels)):
        raise ValueError(f"{unsupported}: keep Sage's labels in type BC")
    return _from_plain(classical.type(), int(rank), family, labels)
