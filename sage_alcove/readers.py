"""How each kind of stored object is rebuilt. See :mod:`sage_alcove.storage`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .daha.algebra import algebra_for
from .daha.group import DoubleAffineWeylGroup
from .daha.setting import Setting
from .polynomials.basis import Keys
from .polynomials.ring import ring_for
from .roots.affine_types import affine_type
from .roots.alcoves import Alcoves
from .roots.coroots import AffineCoroot
from .roots.display import Formula
from .roots.encoding import thaw
from .roots.lattices import Lattice, lattice
from .roots.parameters import Parameters
from .tables.table import ProductTable
from .verification.report import Report
from .walks.paths import Rules
from .walks.term import Term
from .walks.walk_sets import walks_for


def _lattice(data: Any) -> Lattice:
    kind, description, dual = data
    return lattice(affine_type(kind), description, dual)


def _polynomials(weights: Any, *values: Any) -> Any:
    return ring_for(_lattice(weights), Parameters(_lattice(weights).kind, *thaw(*values)))


def _in_field(parent: Any, terms: dict[Any, Any]) -> dict[Any, Any]:
    return {key: parent.base_ring()(c) for key, c in terms.items()}


def _expansion(owner: Any, name: str, *arguments: Any) -> Any:
    expansion = getattr(owner, name)(*arguments[:-1])
    for index in arguments[-1]:
        expansion = expansion.restrict(index)
    return expansion


def _table(ring: Any, bases: str, lines: Any, failures: Any) -> ProductTable:
    table = ProductTable(ring, bases)
    table._rows, table.failures = lines, failures
    return table


READERS: dict[str, Callable[..., Any]] = {
    "part": lambda owner, name, *arguments: getattr(owner, name)(*arguments),
    "element": lambda parent, data: parent(data),
    "formula": Formula,
    "polynomials": _polynomials,
    "keys": lambda weights, dominant: Keys(_lattice(weights), dominant),
    "polynomial": lambda basis, terms: basis._from_indices(_in_field(basis, terms)),
    "alcoves": lambda weights: Alcoves(_lattice(weights)),
    "coroot": lambda weights, entries: AffineCoroot(_lattice(weights), entries),
    "walks": lambda start, sheet, word, *rules: walks_for(start, sheet, word, Rules(*rules)),
    "expansion": _expansion,
    "term": Term,
    "report": Report,
    "table": _table,
    "double affine Weyl group": DoubleAffineWeylGroup,
    "Hecke algebra": lambda group, *values: algebra_for(Setting(group, *thaw(*values))),
    "Hecke element": lambda algebra, terms: algebra._from_terms(_in_field(algebra, terms)),
}
