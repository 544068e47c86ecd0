"""Indices whose coordinates are linear forms: reading them, their chambers, and their stand-ins."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import cast

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..arithmetic.vectors import dot
from ..coefficients.forms import Form, read_form, symbols_in
from ..coefficients.towers import generators
from ..kernel.geometry import Nodes, Weight
from ..roots.indices import Index, has_symbols, is_sequence, show_index
from ..roots.lattices import Lattice
from ..sage_types import Input, Scalar
from .regions import Region

SymbolicIndex = tuple[Form, ...]


def read_index(lattice: Lattice, index: Input) -> SymbolicIndex:
    """Return a user's index. It must lie in the lattice for all values of its symbols."""
    if not has_symbols(index):
        return constant(lattice.read(index))
    forms = tuple(map(read_form, index if is_sequence(index) else [index]))
    if len(forms) != lattice.size:
        raise ValueError(
            f"[{show_index(forms)}] is not a weight: it has {len(forms)} coordinates, and type "
            f"{lattice.kind} needs {lattice.size}"
        )
    try:
        for column in ([form[x] for form in forms] for x in symbols_in(forms)):
            lattice.read(column)
        lattice.read(numeric(forms))
    except ValueError:
        raise ValueError(
            f"[{show_index(forms)}] is not in {lattice} for all values of its symbols; "
            "take multiples of them, such as 2*k"
        ) from None
    return forms


def public_index(index: SymbolicIndex, symbols: Sequence[str]) -> tuple[Scalar, ...]:
    """Return an index as users get it: a tuple of linear polynomials."""
    ring = PolynomialRing(ZZ, symbols)
    gens = generators(ring)
    return tuple(sum((c * gens[x] for x, c in f.terms), ring(f.constant)) for f in index)


def constant(index: Sequence[int]) -> SymbolicIndex:
    """Return an ordinary index as a symbolic one."""
    return tuple(map(Form, index))


def numeric(index: SymbolicIndex) -> Index:
    """Return the constant terms."""
    return tuple(form.constant for form in index)


def moved(index: SymbolicIndex, images: Mapping[str, Form]) -> SymbolicIndex:
    """Return an index with some symbols replaced."""
    return tuple(form.at(images) for form in index)


# The lattice's own maps are linear, and so work on forms as they do on integers.


def labels(lattice: Lattice, index: SymbolicIndex) -> SymbolicIndex:
    """Return the coordinates of the kernel's weight."""
    return cast(SymbolicIndex, lattice.split(cast(Index, index))[0])


def is_dominant(lattice: Lattice, index: SymbolicIndex) -> bool:
    """Return ``False`` if a coordinate is a negative integer."""
    return all(x.terms or x.constant >= 0 for x in labels(lattice, index))


def act(lattice: Lattice, word: Sequence[int], index: SymbolicIndex) -> SymbolicIndex:
    """Return the image of an index under a product of finite reflections."""
    return cast(SymbolicIndex, lattice.act(word, cast(Index, index))) if word else index


def chamber(lattice: Lattice, index: SymbolicIndex, region: Region) -> Nodes | None:
    """Return a word that leads from the dominant chamber to that of an index, if it has one."""
    weight, word = labels(lattice, index), list[int]()
    while -1 in (signs := [region.sign(form) for form in weight]):
        word.append(signs.index(-1) + 1)
        weight = cast(SymbolicIndex, lattice.geometry.reflect(cast(Weight, weight), word[-1]))
    return None if None in signs else tuple(word)


def sorting_key(
    lattice: Lattice, index: SymbolicIndex, word: Nodes, symbols: Sequence[str]
) -> tuple[Weight, ...]:
    """Return a key like ``lattice.order``, for large values of the symbols."""
    top = labels(lattice, act(lattice, word[::-1], index))
    degree = sum(index, Form()) if lattice.is_gl else Form()
    height = cast(Form, lattice.geometry.height(cast(Weight, top)))
    forms = degree, height, *top, Form(len(word)), *labels(lattice, index)
    return tuple((*(form[x] for x in symbols), form.constant) for form in forms)


class StandIn:
    """
    An ordinary ``index`` in the chamber of a symbolic one, at the distance ``far`` from its walls.

    The index is ``word`` applied to a dominant one. ``gap`` is the difference between that
    dominant index and its stand-in.
    """

    def __init__(self, lattice: Lattice, index: SymbolicIndex, word: Nodes, far: int) -> None:
        self._lattice, self._top = lattice, act(lattice, word[::-1], index)
        top = tuple(far if x.terms else x.constant for x in labels(lattice, self._top))
        degree = dot(top, lattice.geometry.finite_nodes)
        self.gap = tuple(a - b for a, b in zip(self._top, lattice.join(top, degree)))
        self.weight = lattice.geometry.act(word, top)
        self.index = lattice.join(self.weight, degree)

    def decoded(self, index: Index) -> SymbolicIndex:
        """Return the symbolic index for which an index near the orbit of the stand-in stands."""
        word = self._lattice.geometry.sort(self._lattice.split(index)[0])[1]
        return tuple(a + b for a, b in zip(act(self._lattice, word, self.gap), index))

    def encoded(self, index: SymbolicIndex, region: Region) -> Index | None:
        """Invert :meth:`decoded`, and return ``None`` for an index that it never gives."""
        word = chamber(self._lattice, index, region) or ()
        rest = tuple(a - b for a, b in zip(index, act(self._lattice, word, self.gap)))
        return None if symbols_in(rest) or self.decoded(numeric(rest)) != index else numeric(rest)

    def _lowered(self, index: SymbolicIndex) -> SymbolicIndex:
        geometry = self._lattice.geometry
        word = geometry.longest_word(geometry.finite_nodes)
        return labels(self._lattice, act(self._lattice, word, index))

    def lowest_gap(self) -> SymbolicIndex:
        """Return the same as ``gap`` for the antidominant weights, in the kernel's coordinates."""
        return self._lowered(self.gap)

    def walls(self) -> list[Form]:
        """Return forms that are at least 0 exactly where the index has the stand-in's spectrum."""
        geometry = self._lattice.geometry
        word = geometry.sort(self.weight, -1)[1]
        is_open = (geometry.height(geometry.act(word, root)) < 0 for root in geometry.simple_roots)
        return [-form - int(x) for form, x in zip(self._lowered(self._top), is_open)]
