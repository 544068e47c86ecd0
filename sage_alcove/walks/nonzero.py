r"""
The terms of a formula that are not 0 at the parameters of its parent.

In Theorem 3.3, a further fold never lowers the order to which a term vanishes as `q` or `t` tends
to 0 or to infinity. So a beginning that gives 0 when only crossings follow always gives 0, and its
walks are never visited; at `t = 0` this is the test by the quantum Bruhat graph of [OS2018]_. That
needs all limits to go the same way, and `q` or every `t` to be among them; otherwise a later fold
may divide by 0. In the other formulas the factor of a step depends on the later steps. In both
cases each term is tested.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from sage.rings.integer import Integer

from .. import storage
from ..arithmetic.domains import Pole
from ..arithmetic.limits.size import TERM, check, size_limit
from ..arithmetic.rational import Rational
from ..coefficients.display import Formula, one_term, show_scalar
from ..coefficients.factored_field import factored
from ..coefficients.scalars import is_infinite, read_integer
from ..internal import internal
from ..roots.parameters import Parameters
from ..sage_types import Data, Input, SageInteger
from .expansion import Expansion
from .family import Family
from .term import Term

_EACH = 100 * TERM


class NonzeroExpansion(Expansion):
    """The terms of ``whole`` that are not 0. Their weights print at the parameters."""

    def __init__(self, whole: Expansion, params: Parameters, *data: Data) -> None:
        Expansion.__init__(self, *data)
        self._whole, self._params = whole, params
        q, *ts = ends = [-1 if is_infinite(x) else int(not x) for x in params.values]
        is_limit = len({*ends} - {0}) == 1 and bool(q or all(ts))
        self._prunes = params.kind.is_reduced and is_limit and self._recipe[1] in ("E", "P")

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self._whole, "nonzero")

    def _repr_(self) -> str:
        return f"Nonzero t{repr(self._whole)[1:]}, at {self._params.place()}"

    def _vanishes(self, value: Rational) -> bool:
        try:
            return not self._params.table.domain.lift(value * value)  # which needs no square root
        except Pole:
            return False

    def _survivors(self, family: Family) -> Iterator[Term]:
        def keeps(position: int, letters: str) -> bool:
            if letters[-1:] == "c":
                return True
            walk = family.walk_at(position, letters.ljust(family.paths.length, "c"))
            return not self._vanishes(Term(self, (walk,)).generic_value())

        return (Term(self, (family.walk_at(*path),)) for path in family.paths.pruned(keeps))

    def __iter__(self) -> Iterator[Term]:
        if self._prunes and all(len(x) == 1 for x in self._blocks):
            terms = (term for (family,) in self._blocks for term in self._survivors(family))
        else:
            check(int(self._whole.cardinality()) * TERM, "testing each of these terms")
            terms = (term for term in Expansion.__iter__(self))
        return (term for term in terms if not self._vanishes(term.generic_value()))

    @cached_property
    def _terms(self) -> list[Term]:
        terms = [*islice(self, 1 + int(min(size_limit(), 10**15)) // _EACH)]
        check(len(terms) * _EACH, "this list of terms")
        return terms

    def __contains__(self, term: object) -> bool:
        return (
            isinstance(term, Term)
            and term in self._whole
            and not self._vanishes(term.generic_value())
        )

    def __getitem__(self, rank: int) -> Term:
        if (
            not -len(self._terms)
            <= (rank := read_integer(rank, "the place of a term"))
            < len(self._terms)
        ):
            raise IndexError(f"there are only {len(self._terms)} terms")
        return self._terms[rank]

    @internal
    def cardinality(self) -> SageInteger:
        """Return the number of terms, which are listed for that."""
        return Integer(len(self._terms))

    @internal
    def restrict(self, index: Input) -> Expansion:
        """Return the terms behind one coefficient."""
        return self._whole.restrict(index).nonzero()

    @internal
    def nonzero(self) -> Expansion:
        """Return these terms."""
        return self

    @internal
    def weight(self, term: Term) -> Formula:
        c = factored(term.coefficient())
        return Formula(one_term(lambda tex: show_scalar(c, tex)))

    @internal
    def columns(self, term: Term) -> dict[tuple[str, str], object]:
        return {("coefficient", r"\text{coefficient}"): self.weight(term)}
