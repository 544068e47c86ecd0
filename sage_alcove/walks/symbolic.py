"""
The paper's sums for a second factor whose index contains symbols.

The walks are those of a stand-in for that index, which is far from the walls of its symbols. Their
factors and indices are then written with the symbols. ``kernel/paper/far_weights.py`` says why
this is right for all values.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from ..arithmetic.domains import variable
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.rational import Rational
from ..arithmetic.vectors import dot, times
from ..coefficients.display import Formula, fixed_formula
from ..coefficients.printer import Printer
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..roots.alcove import Alcove
from ..roots.coroots import Coroot
from ..roots.indices import Index, show_index
from ..sage_types import Data, Input, SageElement, Scalar
from ..symbolic.combination import Combination
from ..symbolic.element import SymbolicPolynomial, made
from ..symbolic.indices import StandIn, public_index, read_index
from ..symbolic.lifting import generic_for
from ..symbolic.products import Term, word_of
from ..symbolic.ranges import Range
from ..symbolic.recipes import Forms, Recipe
from .expansion import Expansion
from .family import Family
from .rules import PolynomialRule, WalkFactor
from .step_weights import StepWeights, eigenvalue, scaled_coroot
from .term import Factors
from .walk import AlcoveWalk


class Second:
    """The second factor of a product: the ``index`` of its walks, and their step weights."""

    def __init__(self, basis: Basis, index: Input, weights: StepWeights) -> None:
        self.index = basis.read_index(index)
        self.weights, self.given, self.text = weights, self.index, show_index(self.index)

    def expansion(
        self,
        title: str,
        basis: Basis,
        factors: Callable[..., Factors],
        label: Callable[[Alcove], Index],
        scale: Callable[[Index], Rational] | None,
        family: Family,
        recipe: tuple[Data, ...],
    ) -> Expansion:
        """Return the terms; the arguments are those of a rule and of an expansion."""
        return Expansion(PolynomialRule(title, basis, factors, label, scale), [(family,)], recipe)


class SymbolicSecond(Second):
    """A second factor with symbols, which the ordinary polynomial ``first`` multiplies."""

    def __init__(self, basis: Basis, index: Input, first: Polynomial) -> None:
        lattice, own = basis.lattice, read_index(basis.lattice, index)
        self.first, self.element = first, Combination.element(basis, own)
        (mu,), symbols = first.held_terms(), self.element.field.symbols
        self.generic, region = generic_for(basis.params, symbols), self.element.known.region
        depth = dot(lattice.split(lattice.dominant(mu))[0], lattice.geometry.phi.coroot)
        word = word_of(basis, own, region)
        self.stand_in = StandIn(lattice, own, word, 2 * (depth // 2 + 1))
        walls = [] if basis.symmetric else self.stand_in.walls()
        self.region = region & walls
        self.index, self.text = self.stand_in.index, show_index(own)
        self.given = public_index(own, symbols)
        datum = self.generic.far_datum(self.stand_in, 0)
        corrections = self.generic.corrections(self.stand_in)

        def y(coroot: Coroot) -> Rational:
            correction = dot(scaled_coroot(datum, coroot), corrections)
            return datum.ring.monomial(eigenvalue(datum, coroot) + correction)

        self.weights = StepWeights(datum, y=y)
        self.weights.at_origin = StepWeights(datum)

    def expansion(
        self,
        title: str,
        basis: Basis,
        factors: Callable[..., Factors],
        label: Callable[[Alcove], Index],
        scale: Callable[[Index], Rational] | None,
        family: Family,
        recipe: tuple[Data, ...],
    ) -> Expansion:
        rule = _Rule(title, basis, factors, label, scale)
        rule.take(self)
        return _Expansion(rule, [(family,)], recipe)


class _Rule(PolynomialRule):
    """Its labels are the indices that the stand-in gives."""

    def take(self, second: SymbolicSecond) -> None:
        self.second, self.field = second, second.element.field
        ring, symbols = second.generic.ring, self.field.symbols
        self.one = ring.one
        self._printer = cache(
            lambda tex: Printer(
                ring.names, symbols, variable(ring, 0), second.region.direction or {}, tex
            )
        )

    def read_label(self, index: Input) -> Index:
        own = read_index(self._basis.lattice, index)
        if (label := self.second.stand_in.encoded(own, self.second.region)) is None:
            raise ValueError(
                f"[{show_index(own)}] does not occur in {self.title}; the indices there differ by "
                f"integers from [{self.second.text}], or from its images under the Weyl group"
            )
        return label

    def index_of(self, label: Index) -> SageElement:
        return public_index(self.second.stand_in.decoded(label), self.field.symbols)

    def normalized(self, label: Index, value: Rational) -> Rational:
        scale = self.second.generic.widened(
            super().normalized(label, self._basis.params.datum.ring.one).monomial
        )
        return value * self.one.ring.monomial(scale)

    def in_field(self, value: Rational) -> Scalar:
        values, known = self.second.generic.lifted([value], Range(self.second.region))
        return self.field.from_summands(values).with_range(known, Recipe("unknown"))

    def formula(self, value: Rational) -> Formula:
        return WalkFactor(value, self.in_field, lambda x, tex: self._printer(tex).product(x))

    def total(self, terms: dict[Index, Rational]) -> SageElement:
        return self.summed({label: [c] for label, c in terms.items()}, None)

    def summed(self, terms: dict[Index, list[Rational]], labels: Data) -> SymbolicPolynomial:
        """Return the sum of all walks that end at ``labels``, or with ``None`` of some walks."""
        second, basis, lattice = self.second, self._basis, self._basis.lattice
        known, found = Range(second.region), []
        for nu, values in terms.items():
            values = second.generic.shortener.on_the_way(values)
            values, known = second.generic.lifted(values, known)
            word = lattice.geometry.sort(lattice.split(nu)[0])[1]
            found.append(Term(second.stand_in.decoded(nu), values, word))
        data = Combination(basis, self.field, {}, known).with_terms(found)
        if labels is None or len({*labels}) > 1:
            return made(data, "unknown")
        (index,) = second.element.terms
        element = Recipe("term", second.element.basis, Forms(index))
        whole = Recipe("convert", basis, Recipe("multiply", second.first, element))
        if not labels:
            return made(data, "convert", basis, whole)
        index = second.stand_in.decoded(labels[0])
        if not basis.symmetric:  # outside its chamber, the index is that of another term
            word = lattice.geometry.sort(lattice.split(labels[0])[0])[1]
            for wall in StandIn(lattice, index, word, 2).walls():
                known = known.from_on(wall, 0)
        return made(replace(data, known=known), "part", basis, whole, Forms(index))


class _Expansion(Expansion):
    _rule: _Rule

    def sum(self) -> SageElement:
        check(int(self.cardinality()) * TERM, "this sum over single walks")
        terms: dict[Data, list[Rational]] = {}
        for term in self:
            terms.setdefault(term.own_label, []).append(term.generic_value())
        return self._rule.summed(terms, self._labels)

    def _start_of(self, walk: AlcoveWalk) -> Formula:
        start = walk.start()
        index = start.translation_index()
        forms = [-x for x in self._rule.second.stand_in.decoded(times(-1, index))]
        return fixed_formula(
            *(
                text.replace(show_index(index), show_index(x.show(tex) for x in forms), 1)
                for tex, text in ((False, repr(start)), (True, start._latex_()))
            )
        )
