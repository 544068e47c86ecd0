"""
The arithmetic of combinations of basis elements with symbolic indices.

A combination stands for one ordinary polynomial at each integer point of its region. With generic
parameters its formula holds at all these points. At special parameters it may fail where one of its
*guards* vanishes, which are the denominators that the generic formula had. So a combination also
keeps its *sources*: it is the sum of some scalars times ordinary polynomials times the basis
elements that a user typed. The sources decide at the zeros of a guard, give the combination at
other parameters, and are what a pickle stores.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

from ..arithmetic.domains import Pole
from ..arithmetic.factors import Factor
from ..arithmetic.limits.memory import watched
from ..arithmetic.progress import progress
from ..arithmetic.rational import Rational
from ..arithmetic.sums import summable, total
from ..coefficients.forms import Form, symbols_in
from ..coefficients.poles import PoleError
from ..polynomials.bases.macdonald import Eigenbasis
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..roots.indices import show_index
from .fields import SymbolicField, symbolic_field
from .indices import StandIn, SymbolicIndex, constant, labels, moved, numeric
from .products import as_factor, product_terms, word_of
from .regions import Region, show_condition

Terms = dict[SymbolicIndex, list[Rational]]


class Source(NamedTuple):
    """A scalar times some ordinary ``factors`` times a basis element."""

    scalar: Rational
    basis: Basis
    key: SymbolicIndex
    factors: tuple[Polynomial, ...] = ()


def require_symbolic(basis: Basis) -> None:
    """Refuse a basis in which an element with a symbolic index has no products."""
    ring = basis.polynomial_ring
    if basis is ring.P() or (isinstance(basis, Eigenbasis) and not basis.symmetric):
        return
    why = (
        "its number of terms grows with the symbols"
        if not basis.has_parameters
        else "only E, tau and P of the whole ring take symbols"
    )
    raise ValueError(
        f"a polynomial with a symbolic weight has no expansion in the basis {basis.letter}, "
        f"because {why}; use E or P, or substitute integers first"
    )


@dataclass(frozen=True)
class Combination:
    """The data of a polynomial with symbolic indices. No coefficient in ``terms`` is 0."""

    basis: Basis
    field: SymbolicField
    terms: Terms
    region: Region
    sources: tuple[Source, ...]
    guards: frozenset[Factor] = frozenset()

    @staticmethod
    def element(basis: Basis, index: SymbolicIndex, region: Region | None = None) -> Combination:
        """Return one basis element."""
        require_symbolic(basis)
        region = (region or Region()) & (labels(basis.lattice, index) if basis.symmetric else [])
        if region.is_empty():
            raise ValueError(f"[{show_index(index)}] is dominant for no values of its symbols")
        field = symbolic_field(basis.params, symbols_in([*index, *region.forms]))
        one = field.ring.one
        return Combination(basis, field, {index: [one]}, region, (Source(one, basis, index),))

    @staticmethod
    def ordinary(basis: Basis, f: Polynomial) -> Combination:
        """Return an ordinary polynomial."""
        return Combination.element(basis, constant((0,) * basis.lattice.size)).times(f, basis)

    def with_terms(self, terms: Iterable[tuple[SymbolicIndex, Sequence[Rational]]]) -> Combination:
        """Return the combination with these terms, added up and shortened, in place of its own."""
        merged: Terms = {}
        for index, values in terms:
            merged.setdefault(index, []).extend(values)
        shortest = self.field.shortener.finished
        pairs = ((index, shortest(values)) for index, values in watched(merged.items()))
        return replace(self, terms={index: values for index, values in pairs if values})

    def _within(self, forms: Iterable[Form]) -> Combination:
        if (region := self.region & forms).is_empty():
            raise ValueError(
                "there are no values of the symbols at which all these indices are allowed"
            )
        return replace(self, region=region)

    def with_symbols(self, symbols: Iterable[str]) -> Combination:
        """Return the same combination over a field with further symbols."""
        field = symbolic_field(self.basis.params, tuple(sorted({*symbols, *self.field.symbols})))
        if field is self.field:
            return self
        image = self.field.map_to(field, {})
        terms = {index: [*map(image, values)] for index, values in self.terms.items()}
        sources = tuple(x._replace(scalar=image(x.scalar)) for x in self.sources)
        guards = (field.large_factors(image(x)) for x in self._guard_values())
        return Combination(
            self.basis, field, terms, self.region, sources, frozenset().union(*guards)
        )

    def _guard_values(self) -> list[Rational]:
        return [self.field.ring.polynomial(factor.poly) for factor in self.guards]

    def in_basis(self, basis: Basis) -> Combination:
        """Return the same polynomials in another basis."""
        if basis is self.basis:
            return self
        require_symbolic(basis)
        if basis.symmetric:
            raise ValueError(
                "a combination of the E with symbolic weights does not convert to P; compare it "
                "with E(g) for a combination g of the P, or substitute integers first"
            )
        return self.times(basis.polynomial_ring.X().one(), basis)

    def plus(self, other: Combination) -> Combination:
        """Return the sum."""
        basis = other.basis if self.basis.symmetric else self.basis
        f = self.in_basis(basis).with_symbols(other.field.symbols)
        g = other.in_basis(basis).with_symbols(f.field.symbols)
        both = f.terms.keys() & g.terms.keys()
        sums = f.with_terms((index, f.terms[index] + g.terms[index]) for index in both).terms
        terms = {index: x for index, x in (f.terms | g.terms).items() if index not in both} | sums
        f = replace(f, terms=terms, sources=f.sources + g.sources, guards=f.guards | g.guards)
        return f._within(g.region.forms)

    def scaled(self, c: Rational) -> Combination:
        """Return a scalar multiple."""
        c = c.factored()
        terms = {index: [c * x for x in values] for index, values in self.terms.items() if c}
        sources = tuple(x._replace(scalar=c * x.scalar) for x in self.sources)
        guards = self.guards | self.field.large_factors(c, -1)
        return replace(self, terms=terms, sources=sources, guards=guards)

    def times(self, f: Polynomial, target: Basis) -> Combination:
        """Return the product with an ordinary polynomial."""
        basis, region = self.basis, self.region
        for _, own, index, factors in self.sources:
            # A product fixes the chamber of a typed index. Its own terms vanish outside theirs.
            if not (own.symmetric or factors) and symbols_in(index):
                region &= StandIn(own.lattice, index, word_of(own, index, region), 2).walls()
        factor, guards = as_factor(f, basis, target), set(self.guards)
        terms: list[tuple[SymbolicIndex, list[Rational]]] = []
        for index, values in progress(self.terms.items(), "terms"):
            for nu, found, more in product_terms(self.field, factor, basis, index, target, region):
                terms.append((nu, [x * y for x in values for y in found]))
                guards |= more
        sources = tuple(x._replace(factors=(*x.factors, f)) for x in self.sources)
        product = replace(self, basis=target, sources=sources, guards=frozenset(guards))
        return product._within(region.forms).with_terms(terms)

    @staticmethod
    def of_sources(
        basis: Basis, field: SymbolicField, sources: Iterable[Source], region: Region
    ) -> Combination:
        """Compute a combination anew."""
        parts = []
        for scalar, own, index, factors in sources:
            part = Combination.element(own, index, region).with_symbols(field.symbols)
            for f in factors:
                keeps = basis.symmetric or (part.basis.symmetric and f.parent().symmetric)
                part = part.times(f, part.basis if keeps else basis)
            parts.append(part.scaled(scalar))
        return reduce(Combination.plus, parts).in_basis(basis)

    def conditions(self) -> list[str]:
        """Return the conditions under which the formula is known to hold."""
        zeros = {factor: self.field.zeros(factor) for factor in self.guards}
        others = [f"{factor.poly} != 0" for factor, forms in zeros.items() if forms is None]
        return self.region.conditions(
            [x for forms in zeros.values() for x in forms or ()]
        ) + sorted(others)

    def _formula_at(self, images: Mapping[str, Form], moved_data: Combination) -> Combination:
        """Substitute in each summand. An index that has left the chamber has the coefficient 0."""
        lattice, image = self.basis.lattice, self.field.map_to(moved_data.field, images)
        terms = []
        for index, values in watched(self.terms.items()):
            index = moved(index, images)
            walls = labels(lattice, index) if self.basis.symmetric else ()
            if all(x.terms or x.constant >= 0 for x in walls):
                terms.append((index, [x for x in map(image, values) if x]))
        if moved_data.field.symbols:
            return moved_data.with_terms(terms)
        merged: Terms = {}
        for index, values in terms:
            merged.setdefault(index, []).extend(map(summable, values))
        sums = ((index, total(values)) for index, values in merged.items() if values)
        return replace(moved_data, terms={index: [c] for index, c in sums if c})

    def at(self, images: Mapping[str, Form]) -> Combination:
        """Replace some symbols by integers, or by other forms."""
        place = ", ".join(f"{x} = {form}" for x, form in images.items())
        region = Region() & (form.at(images) for form in self.region.forms)
        if region.is_empty():
            broken = [x for x in self.region.forms if (Region() & [x.at(images)]).is_empty()]
            needs = " and ".join(sorted(map(show_condition, broken or self.region.forms)))
            raise ValueError(f"this formula holds only for {needs}, and not for {place}")
        kept = [x for x in self.field.symbols if x not in images]
        field = symbolic_field(
            self.basis.params, tuple(sorted({*kept, *symbols_in(images.values())}))
        )
        image = self.field.map_to(field, images)
        try:
            sources = tuple(
                Source(image(c), b, moved(nu, images), f) for c, b, nu, f in self.sources
            )
        except Pole:
            raise PoleError(f"a scalar factor of this formula has a pole at {place}") from None
        values = [*map(image, self._guard_values())]
        guards = frozenset().union(*(field.large_factors(x) for x in values if x))
        data = Combination(self.basis, field, {}, region, sources, guards)
        if all(values):
            return self._formula_at(images, data)
        true = Combination.of_sources(self.basis, field, sources, region)
        with suppress(Pole):  # the poles of several summands may cancel
            if self._formula_at(images, data).plus(true.scaled(-field.ring.one)).terms:
                raise ValueError(
                    f"at {self.basis.params.place()} this formula holds for "
                    f"{' and '.join(self.conditions())}, and fails for {place}; multiply the "
                    "ordinary polynomials instead"
                )
        return true

    def polynomial(self) -> Polynomial:
        """Return a combination without symbols as an ordinary polynomial."""
        own = self.field.ordinary
        return self.basis.from_values(
            {numeric(index): own(total(x)) for index, x in self.terms.items()}
        )
