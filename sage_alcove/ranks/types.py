"""A classical type with a symbol in its rank, and the partitions that index its bases."""

from __future__ import annotations

import re
from typing import NamedTuple

from sage.combinat.partition import Partition
from sage.combinat.partition_tuple import PartitionTuple

from ..coefficients.forms import Form, read_form, symbol
from ..coefficients.scalars import read_rational
from ..kernel.partitions import Shape, padded, shape_of, sides
from ..roots.affine_types import IN_ALL_RANKS, affine_type
from ..roots.indices import Index, has_symbols, is_sequence, show_index
from ..roots.lattices import Lattice, lattice_of, read_lattice
from ..roots.parameters import Parameters
from ..sage_types import Data, Input, SageElement, Scalar

_SAMPLE = 4  # a rank in which the classical types all differ
_CHOICES = (
    'the rank may be a symbol in ["B", n], ["C", n], ["D", n], ["GL", n], ["BC", n, 2], '
    '["A", 2*n - 1, 2] and ["D", n + 1, 2]'
)


class RankType(NamedTuple):
    """The letter and the family of an ``AffineType``, and its rank. Type A stands for `GL_n`."""

    letter: str
    family: str
    rank: Form

    def lattice(self, rank: int = _SAMPLE) -> Lattice:
        """Return the lattice in one rank."""
        if self.letter == "A":
            return lattice_of(["GL", rank])
        return read_lattice(affine_type([self.letter, rank, self.family, [*range(1, rank + 1)]]))

    def least(self, params: Parameters) -> int:
        """Return the lowest rank in which the type exists, with all these parameters."""
        has_lengths = self.family == "twisted" or self.family == "untwisted" and params.values[2:]
        return {"A": 2, "D": 3}.get(self.letter, 1 + bool(has_lengths))

    def __str__(self) -> str:
        text = f"['GL', {_SAMPLE}]" if self.letter == "A" else repr(self.lattice().kind)
        return text.replace(str(_SAMPLE), self.rank.show(space=" "))

    def data(self) -> Data:
        """Return the type as a pickle holds it."""
        return self.letter, self.family, self.rank.data()

    def _partition(self, parts: Input, index: Input) -> Shape:
        entries: list[Scalar] = [*map(read_rational, parts if is_sequence(parts) else [parts])]
        if any(x is None or x < 0 or x.denominator() > 1 for x in entries) or entries != sorted(
            entries, reverse=True
        ):
            pair = ", or a pair such as [[2,1],[1]] for the positive and the negative parts"
            raise ValueError(
                f"{index!r} is no index of type {self}. In a symbolic rank an index is not a list "
                f"of coordinates, but a partition such as [2,1]{pair * (self.letter == 'A')}"
            )
        return shape_of(map(int, entries))

    def read(self, index: Input) -> Shape:
        """Return the shape for a user's partition or, in `GL_n`, for a pair of them."""
        parts = [*index] if is_sequence(index) else index
        if self.letter == "A" and type(parts) is list and [*map(is_sequence, parts)] == [True] * 2:
            left, right = (self._partition(side, index) for side in parts)
            return shape_of([*left, *(-x for x in right)])
        return self._partition(parts, index)

    def typed(self, shape: Shape) -> Data:
        """Return a shape as the tuple that is typed between brackets."""
        return sides(shape) if self.letter == "A" else shape

    def key(self, shape: Shape) -> SageElement:
        """Return Sage's object for a shape."""
        return PartitionTuple(sides(shape)) if self.letter == "A" else Partition(shape)

    def show(self, shape: Shape, tex: bool) -> str:
        """Return a shape as it stands after the letter of a basis."""
        texts = [*map(show_index, sides(shape))][: 1 + (self.letter == "A")]
        if tex:
            return "{" + ",".join(f"({x})" if x else r"\emptyset" for x in texts) + "}"
        return "[" + ",".join(f"[{x}]" if texts[1:] or not x else x for x in texts) + "]"


def indices(lattice: Lattice, shape: Shape) -> list[Index]:
    """Return the indices that a shape stands for in one rank. In type D there may be two."""
    if len(shape) > lattice.size:
        return []
    if lattice.is_ambient:
        return [padded(shape, lattice.size)]
    index = lattice.read(Partition(shape))
    if lattice.kind.classical.type() == "D" and len(shape) == lattice.size:
        return [index, (*index[:-2], index[-1], index[-2])]
    return [index]


def read_type(description: Input) -> RankType:
    """Return a type with a symbol. Its description is read at two integers, and compared."""
    samples: list[Input]
    if isinstance(description, str):
        match = re.fullmatch(IN_ALL_RANKS, description.strip())
        assert match is not None
        form, samples = symbol("n"), [f"{match[1]}{rank}{match[2]}" for rank in (8, 9)]
        start = 8
    else:
        letter, number, *rest = description
        form = read_form(number)
        if has_symbols([letter, *rest]) or len(form.terms) != 1 or form.terms[0][1] < 0:
            raise ValueError(f"the rank must grow with a single symbol, and {number} does not")
        slope = form.terms[0][1]
        start = -((form.constant - 9) // slope)
        samples = [[letter, form.constant + slope * k, *rest] for k in (start, start + 1)]
    try:
        first, second = map(lattice_of, samples)
    except ValueError:
        raise ValueError(f"{description!r} is no classical family; {_CHOICES}") from None
    letter, family = first.kind.classical.type(), first.kind.family
    if family != second.kind.family or (letter == "A" and not first.is_gl):
        raise ValueError(f"{description!r} has no rule for all ranks; {_CHOICES}")
    slope = second.size - first.size
    return RankType(
        letter, family, slope * (form.linear() // form.terms[0][1] - start) + first.size
    )
