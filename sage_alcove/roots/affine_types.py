"""The affine types, each with the kernel's tables for it."""

from __future__ import annotations

import re
import reprlib
import sys
from collections.abc import Mapping
from functools import cache
from typing import Protocol, runtime_checkable

from sage.combinat.root_system import type_relabel
from sage.combinat.root_system.cartan_matrix import CartanMatrix
from sage.combinat.root_system.cartan_type import CartanType, CartanType_abstract
from sage.combinat.root_system.dynkin_diagram import DynkinDiagram_class

from ..arithmetic.exponents import pack
from ..arithmetic.limits.size import check
from ..arithmetic.ring import Ring, shared_ring
from ..coefficients.scalars import read_integer
from ..kernel.datum import Datum, Node
from ..kernel.geometry import Geometry
from ..kernel.step_table import NEGATED
from ..sage_types import Data, Input, SageType
from .indices import has_symbols

KOORNWINDER = "CC"
IN_ALL_RANKS = r"([A-Z]{1,2})n(~?\*?)"  # a name such as Dn, GLn or Bn~*
_ADVICE = 'give an irreducible finite or affine type such as "G2", ["B", 3, 1] or ["A", 4, 2]'

_LETTERS = {
    "untwisted": tuple("ABCDEFG"),
    "twisted": tuple("BCFG"),
    "BC": ("C",),
    "BC*": ("B",),
    KOORNWINDER: ("C",),
}
# The parameters of Koornwinder's algebra, by their doubled exponents in q, t, a, -b, c and -d.
KOORNWINDER_ROOTS = {
    "v": (0, 1, 0, 0, 0, 0),
    "k0": (-1, 0, 0, 0, 1, 1),
    "kn": (0, 0, 1, 1, 0, 0),
    "u0": (0, 0, 0, 0, 1, -1),
    "un": (0, 0, 1, -1, 0, 0),
}
_RANKS = {"D": range(3, sys.maxsize), "E": range(6, 9), "F": range(4, 5), "G": range(2, 3)}


@runtime_checkable
class Typed(Protocol):
    """A root system, a Weyl group, a character ring, or one of our parents."""

    def cartan_type(self) -> SageType:
        """Return its type."""


class AffineType:
    r"""
    An affine root system. There is one instance for each; :func:`affine_type` finds it.

    ``family`` is ``"untwisted"``, ``"twisted"`` (the dual of an untwisted type), ``"BC"``,
    ``"BC*"`` or ``"CC"`` (Koornwinder's `C^\vee C_n`). The alcoves of the last three are those of
    the root lattice of type `B_n`. ``standard`` is the finite type ``classical`` with Sage's usual
    numbering, and ``labels`` lists our name for each of its nodes.
    """

    def __init__(self, family: str, classical: SageType, cartan_type: SageType) -> None:
        self.family = family
        self.classical = classical
        self.cartan_type = cartan_type
        self.rank = int(classical.rank())
        self.labels = _labels(classical)
        self.standard = CartanType([classical.type(), self.rank])
        self.is_reduced = family in ("untwisted", "twisted")
        self.finite = classical if self.is_reduced else CartanType(["B", self.rank])
        cartan = cartan_rows(self.finite)
        self.geometry = Geometry(cartan, root_lengths(cartan))
        self.is_simply_laced = max(self.geometry.lengths) == 1

    def __repr__(self) -> str:
        if self.family == KOORNWINDER:
            return repr([KOORNWINDER, self.rank])
        return repr(self.classical if self.family == "untwisted" else self.cartan_type)

    def plain(self) -> list[Data]:
        """
        Return the type as JSON data that :func:`affine_type` reads back.

        This is ``[letter, rank, family, labels]``, where ``labels`` renames the finite nodes.
        """
        return [self.classical.type(), self.rank, self.family, list(self.labels)]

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
            return Datum.reduced(geometry, ring, short, long, shift, self.family == "twisted")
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


def cartan_rows(cartan_type: SageType) -> list[list[int]]:
    """Return a Cartan matrix as plain integers."""
    return [[*map(int, row)] for row in cartan_type.cartan_matrix().rows()]


def root_lengths(cartan: list[list[int]]) -> list[int]:
    """Return the squared lengths of the simple roots. Sage's way needs gigabytes in rank 300."""
    found: dict[int, int] = {}
    for first in (i for i in range(len(cartan)) if i not in found):
        lengths, reached = {first: 6}, [first]
        for i in reached:
            for j, a in enumerate(cartan[i]):
                if a and j not in lengths:
                    lengths[j] = lengths[i] * a // cartan[j][i]
                    reached.append(j)
        found |= {i: length // min(lengths.values()) for i, length in lengths.items()}
    return [found[i] for i in sorted(found)]


@cache
def _datum(kind: AffineType, equal: bool) -> Datum:
    if kind.family == KOORNWINDER:
        roots = {name: pack(halves) for name, halves in KOORNWINDER_ROOTS.items()}
        return kind.build_datum(shared_ring(tuple("qtabcd")), pack((1, 0, 0, 0, 0, 0)), roots)
    if equal:
        return kind.build_datum(shared_ring(("q", "t")), pack((2, 0)), {"short": 1, "long": 1})
    roots = {"short": pack((1, 0)), "long": 1}
    return kind.build_datum(shared_ring(("q", "ts", "tl")), pack((2, 0, 0)), roots)


def signs(ring: Ring) -> list[int]:
    """Return the sign by which each generic variable differs from the parameter of its name."""
    return [-1 if name in NEGATED else 1 for name in ring.names]


def _family(cartan_type: SageType) -> str:
    if cartan_type.type() == "BC" or cartan_type.dual().type() == "BC":
        return "BC" if cartan_type.classical().type() == "C" else "BC*"
    return "untwisted" if cartan_type.is_untwisted_affine() else "twisted"


def _is_diagram(cartan_type: SageType) -> bool:
    """Return whether this is a Cartan matrix or a Dynkin diagram, of a type that Sage knows."""
    if not isinstance(cartan_type, (CartanMatrix, DynkinDiagram_class)):
        return False
    if isinstance(cartan_type.cartan_type(), (CartanMatrix, DynkinDiagram_class, type(None))):
        raise ValueError(f"Sage does not know the Cartan type of this diagram; {_ADVICE}")
    return True


def check_rank(rank: int) -> None:
    """Refuse a rank whose tables would not fit."""
    check(100 * rank**4, "this rank")


def from_plain(data: Data) -> AffineType:
    """Return the type that :meth:`AffineType.plain` describes, after checking every part."""
    match data:
        case [str(letter), int(rank), str(family), [*labels]] if (
            family in _LETTERS
            and letter in _LETTERS[family]
            and rank in _RANKS.get(letter, range(1, sys.maxsize))
            and all(type(x) is int for x in (rank, *labels))
            and len(labels) == rank
            and sorted(labels) == list(range(1, rank + 1))
            and (labels == sorted(labels) or family in ("untwisted", "twisted"))
            and (rank > 1 or family != "twisted")
        ):
            check_rank(rank)
            return _from_plain(letter, rank, family, tuple(labels))
    raise ValueError(f"{reprlib.repr(data)} is not an irreducible Cartan type; {_ADVICE}")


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
    else:
        affine = classical.affine()
    current = _labels(affine.classical())
    if current != labels:
        affine = affine.relabel({0: 0, **dict(zip(current, labels))})
    if labels != tuple(sorted(labels)):
        classical = classical.relabel(dict(enumerate(labels, 1)))
    return AffineType(family, classical, affine)


def _labels(classical: SageType) -> tuple[int, ...]:
    """Return the labels that Sage's standard nodes carry."""
    nodes = range(1, classical.rank() + 1)
    if isinstance(classical, type_relabel.CartanType):
        return tuple(int(classical._relabelling[i]) for i in nodes)
    return tuple(nodes)


def general_linear_size(description: Input) -> int | None:
    """Return `n` if ``description`` is ``"GLn"`` or ``["GL", n]``."""
    if isinstance(description, str):
        match = re.fullmatch(r"GL(?:([0-9]{1,30})|\(([0-9]{1,30})\))", description.strip())
        description = match and ["GL", int(match[1] or match[2])]
    match description:
        case [str("GL"), size]:
            return read_integer(size, "the size of GL", 2)
    return None


def has_symbolic_rank(description: Input) -> bool:
    """Return whether a user's type has a symbol in place of its rank."""
    if isinstance(description, str):
        return bool(re.fullmatch(IN_ALL_RANKS, description.strip()))
    is_list = isinstance(description, (list, tuple)) and 1 < len(description) < 4
    return is_list and isinstance(description[0], str) and has_symbols(description[1])


def _from_text(text: str) -> Input:
    """Read a name such as G2, B3~, B3~* or A4^2. Sage's own reader may evaluate its argument."""
    match = re.fullmatch(r"([A-Z]{1,2})([0-9]{1,30})(?:(~?)(\*?)|\^\(?([123])\)?)", text.strip())
    if match is None:
        raise ValueError(f"{text!r} is not an irreducible Cartan type; {_ADVICE}")
    letter, rank, affine, dual, order = match.groups()
    if affine or letter == "BC":
        order = 2 if letter == "BC" else 1
    kind = affine_type([letter, int(rank), *([int(order)] if order else [])])
    if dual and kind.cartan_type is not None:
        return (kind.cartan_type if order else kind.classical).dual()
    return kind.cartan_type or [KOORNWINDER, kind.rank]


def affine_type(description: Input) -> AffineType:
    """
    Return the affine type that ``description`` names. A finite type stands for the untwisted one.
    """
    # Sage's CartanType evaluates strings, so it sees only a bare letter and integers.
    if isinstance(description, AffineType):
        return description
    if has_symbolic_rank(description):
        raise ValueError(
            f"the rank of {description!r} must be an integer here; only the symmetric polynomials "
            "and verify take a symbol"
        )
    if (size := general_linear_size(description)) is not None:
        description = ["A", size - 1]
    if isinstance(description, Typed) and not isinstance(description, CartanType_abstract):
        description = description.cartan_type()
    if isinstance(description, str):
        description = _from_text(description)
    if isinstance(description, CartanType_abstract):
        return _from_cartan_type(
            description.cartan_type() if _is_diagram(description) else description
        )
    match description:
        case [_, _, str(), _]:
            return from_plain(description)
        case [str(letter), rank] if letter == KOORNWINDER:
            check_rank(rank := read_integer(rank, "the rank", 1))
            return _from_plain("C", rank, KOORNWINDER, tuple(range(1, rank + 1)))
        case [str(letter), *numbers] if re.fullmatch("[A-Z]{1,2}", letter) and 0 < len(numbers) < 3:
            numbers = [read_integer(x, "each number in a Cartan type") for x in numbers]
            check_rank(numbers[0] // len(numbers))
            try:
                cartan_type = CartanType([letter, *numbers])
            except (ValueError, TypeError, AssertionError, AttributeError, IndexError) as error:
                raise ValueError(f"{description!r} is not a Cartan type; {_ADVICE}") from error
            return _from_cartan_type(cartan_type)
    raise ValueError(f"{description!r} is not an irreducible Cartan type; {_ADVICE}")


@cache
def _from_cartan_type(cartan_type: SageType) -> AffineType:
    affine = cartan_type.is_affine()
    unsupported = f"the type {cartan_type} is not supported"
    if not (affine or cartan_type.is_finite()) or not cartan_type.is_crystallographic():
        raise ValueError(f"{unsupported}, as it has no weight lattice; {_ADVICE}")
    classical = cartan_type.classical() if affine else cartan_type
    rank = classical.rank()
    check_rank(int(rank))
    if not cartan_type.is_irreducible() or rank < 1 or (classical.type(), rank) == ("D", 2):
        raise ValueError(f"{unsupported}, as it is not irreducible; {_ADVICE}")
    if sorted(classical.index_set(), key=str) != sorted(range(1, rank + 1), key=str):
        raise ValueError(f"{unsupported}: label the finite nodes 1 to {rank}")
    family = _family(cartan_type) if affine else "untwisted"
    if family == "twisted" and (rank == 1 or classical.is_simply_laced()):
        family = "untwisted"
    labels = _labels(classical)
    if family not in ("untwisted", "twisted") and labels != tuple(sorted(labels)):
        raise ValueError(f"{unsupported}: keep Sage's labels in type BC")
    return _from_plain(classical.type(), int(rank), family, labels)
