"""The parameters of a reducible type, and those that a component inherits from a larger type."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NoReturn

from ..coefficients.fields import common_field
from ..coefficients.scalars import is_infinite
from ..kernel.geometry import Nodes
from ..kernel.levi import Component, components
from ..sage_types import Data, Input, SageRing, Scalar
from .affine_types import AffineType, from_plain
from .parameters import Parameters, both_lengths, read_parameters
from .powers import Radical
from .reducible import NeedsIrreducible, type_of
from .weyl import read_nodes


def all_components(kind: AffineType) -> list[Component]:
    """Return the irreducible components of a type."""
    return components(kind.geometry, kind.geometry.finite_nodes)


class ProductParameters(Parameters):
    """One set of parameters for each component of a reducible type, all in one field."""

    def __init__(self, kind: AffineType, parts: Sequence[Parameters]) -> None:
        first, self.kind, self.parts = parts[0], kind, tuple(parts)
        self.field, self.scalars, self.base = first.field, first.scalars, first.base
        self.converter, self.powers, self.names = first.converter, first.powers, first.names
        self.is_uniform = all(x.keywords() == first.keywords() for x in parts)
        own = parts[: 1 if self.is_uniform else None]
        self.values = tuple(c for x in own for c in x.values)
        self.v, self.jack = (
            tuple(c for x in own for c in x.v),
            tuple(c for x in own for c in x.jack),
        )

    def __getattr__(self, name: str) -> NoReturn:
        raise NeedsIrreducible(self.kind) if name in ("datum", "runner") else AttributeError(name)

    def _key(self) -> tuple[Data, ...]:
        own = [x.keywords() for x in self.parts]
        return self.kind, self.field, own, (), (), None, self.scalars.is_factored

    def __repr__(self) -> str:
        return "; ".join(map(repr, self.parts[: 1 if self.is_uniform else None]))

    def over_field(self, field: SageRing, radical: Radical | None = None) -> Parameters:
        """Return the same parameters in a larger field."""
        return ProductParameters(self.kind, [x.over_field(field) for x in self.parts])

    def with_factors(self, factored: bool) -> Parameters:
        """Return the same parameters, for a parent whose scalars are factored or are not."""
        return ProductParameters(self.kind, [x.with_factors(factored) for x in self.parts])

    def place(self) -> str:
        """Return the parameters for the text of an error."""
        return repr(self)

    @cached_property
    def is_injective(self) -> bool:
        """Whether the parameters of each component are as good as generic."""
        return all(x.is_injective for x in self.parts)

    @cached_property
    def aliases(self) -> dict[str, Scalar]:
        """Those on which all components agree."""
        first = self.parts[0].aliases.items()
        return {x: c for x, c in first if all(part.aliases.get(x) == c for part in self.parts)}

    def imposed(self) -> dict[str, Scalar]:
        """Return those on which all components agree."""
        return {x: c for x, c in self.parts[0].imposed().items() if x in self.aliases}

    def keywords(self) -> dict[str, Scalar]:
        """Return the keyword arguments, with a list where the components differ."""
        found = {x: [part.keywords()[x] for part in self.parts] for x in self.parts[0].keywords()}
        return {x: own if any(c != own[0] for c in own) else own[0] for x, own in found.items()}

    def part_at(self, nodes: Nodes) -> tuple[Parameters, Nodes]:
        """Return the parameters of the component that has some nodes, and its names for them."""
        pairs = zip(self.parts, all_components(self.kind))
        part, own = next((part, x.nodes) for part, x in pairs if nodes[0] in x.nodes)
        return part, tuple(own.index(i) + 1 for i in nodes)

    def hecke_parameter(self, which: Input) -> Scalar:
        """Return the `t` of a node, or that of a root length if the components share it."""
        if which is not None and not isinstance(which, str):
            part, (node,) = self.part_at(read_nodes([which], 1, self.kind.rank))
            return part.hecke_parameter(node)
        first, *rest = (x.hecke_parameter(which) for x in self.parts)
        if any(x != first for x in rest):
            raise ValueError("the components have different parameters; give a node, as in t(1)")
        return first


def read_product(kind: AffineType, **given: Input) -> Parameters:
    """Return the parameters of a reducible type. Each may be a list with one for each component."""
    kinds = [type_of(x.geometry) for x in all_components(kind)]
    given = {name: x for name, x in given.items() if x is not None}
    lists = {k: x if isinstance(x, (list, tuple)) else [x] * len(kinds) for k, x in given.items()}
    for name, own in lists.items():
        if len(own) != len(kinds) or any(x is None for x in own):
            raise ValueError(f"type {kind} has {len(kinds)} components; give {name} for each")
    parts = [
        read_parameters(x, **{k: own[i] for k, own in lists.items()}) for i, x in enumerate(kinds)
    ]
    if any(x.field is not parts[0].field for x in parts):
        values = [c for name, own in lists.items() for x in own for c in both_lengths(name, x)]
        missing = [x for x in "qt" if not {x, "jack", "v" * (x == "t")} & given.keys()]
        field = common_field(values, missing, parts[0].names)
        parts = [x.over_field(field) for x in parts]
    return ProductParameters(kind, parts)


def inherited(params: Parameters, nodes: Nodes) -> Parameters:
    """
    Return the type of some connected nodes, with the parameters that their roots have.

    In a twisted type the roots also keep their power of `q`.
    """
    if isinstance(params, ProductParameters):
        return inherited(*params.part_at(nodes))
    kind, datum, count = params.kind, params.datum, len(nodes)
    values, v, jack = params.values, params.v, params.jack
    if count == kind.rank:
        return params
    if not kind.is_reduced and kind.rank in nodes:  # the same family, in a lower rank
        own = from_plain([kind.classical.type(), count, kind.family, [*range(1, count + 1)]])
    else:
        (part,) = components(kind.geometry, nodes)
        own = type_of(part.geometry, datum.twisted and max(part.geometry.lengths) > 1)
        by_length = sorted(nodes, key=kind.geometry.lengths.__getitem__)
        places = [*dict.fromkeys(datum.ring.halves(datum.nodes[i].k).index(1) for i in by_length)]
        power = datum.ring.halves(datum.shift * datum.scales[by_length[0]])[0] // 2
        q = values[0] if is_infinite(values[0]) else values[0] ** power
        values, v = (q, *(values[k] for k in places)), tuple(v[k - 1] for k in places if v)
        jack = tuple(jack[k - 1] / power for k in places if jack)
    return Parameters(own, params.field, values, v, jack, None, params.scalars.is_factored)
