"""The arithmetic of formulas: combinations of basis elements with symbolic indices, in a range."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce

from ..arithmetic.domains import Pole
from ..arithmetic.limits.memory import watched
from ..arithmetic.progress import progress
from ..arithmetic.rational import Rational
from ..coefficients.forms import Form, symbols_in
from ..coefficients.poles import PoleError
from ..kernel.geometry import Nodes
from ..polynomials.bases.macdonald import Eigenbasis
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..roots.indices import show_index
from ..sage_types import Scalar
from .field import SymbolicField
from .indices import StandIn, SymbolicIndex, constant, is_dominant, labels, moved, numeric
from .lifting import base_at, changing, field_for, generic_for, require_formulas
from .products import FarRule, Images, Term, word_of
from .ranges import EVERYWHERE, Range, flat, show_flat, show_images
from .regions import Region
from .scalar import SymbolicScalar


def require_symbolic(basis: Basis) -> None:
    """Refuse a basis that has no formulas for symbolic indices."""
    ring = basis.polynomial_ring
    if basis is ring.P() or (isinstance(basis, Eigenbasis) and not basis.symmetric):
        require_formulas(basis.params)
    elif basis not in (ring.X(), ring.m(), ring.chi()):
        raise ValueError(
            f"the basis {basis.letter} takes no symbolic weight; only X, m, chi, E, tau and P of "
            "the whole ring do. Use one of these, or substitute integers first"
        )


def _require_conversion(source: Basis, target: Basis) -> None:
    require_symbolic(target)
    if source is target:
        return
    if source.has_parameters and target.has_parameters:
        if target.symmetric:
            raise ValueError(
                "a combination of the E with symbolic weights does not convert to P; compare it "
                "with E(g) for a combination g of the P, or substitute integers first"
            )
    elif (source.letter, target.letter) != ("m", "X"):
        raise ValueError(
            f"an element of the basis {source.letter} with a symbolic weight has no formula in the "
            f"basis {target.letter}, because the number of its terms there grows with the symbols, "
            "or it has none; substitute integers first"
        )


@dataclass(frozen=True)
class Combination:
    """
    A formula. No coefficient in ``terms`` is 0.

    In the range, the coefficient of an index is 0 wherever that index is outside its chamber. In a
    symmetric basis that is the dominant one. An index of `E` that a user typed has no chamber yet.
    """

    basis: Basis
    field: SymbolicField
    terms: Mapping[SymbolicIndex, Term]
    known: Range = EVERYWHERE

    @staticmethod
    def element(basis: Basis, index: SymbolicIndex, region: Region | None = None) -> Combination:
        """Return one basis element."""
        require_symbolic(basis)
        region = (region or Region()) & (labels(basis.lattice, index) if basis.symmetric else [])
        if region.is_empty():
            raise ValueError(f"[{show_index(index)}] is dominant for no values of its symbols")
        field = field_for(basis.params, symbols_in([*index, *region.forms]))
        return Combination(basis, field, {index: Term(index, [field.values.one])}, Range(region))

    @staticmethod
    def ordinary(f: Polynomial) -> Combination:
        """Return an ordinary polynomial."""
        generic = generic_for(f.parent().params, ())
        terms = (Term(constant(mu), [generic.value(c)]) for mu, c in f.held_terms().items())
        return Combination(f.parent(), generic.field, {term.place: term for term in terms})

    def has_symbolic_index(self) -> bool:
        """Return whether a symbol occurs in some index."""
        return any(map(symbols_in, self.terms))

    def with_terms(self, terms: Iterable[Term]) -> Combination:
        """Return the combination with these terms, added up and shortened, in place of its own."""
        merged: dict[SymbolicIndex, Term] = {}
        for index, values, word in (term for term in terms if term.values):
            _, before, other = merged.get(index) or Term(index, [], word)
            merged[index] = Term(index, [*before, *values], word if word == other else None)
        shortest = self.field.shortener.finished
        found = (term._replace(values=shortest(term.values)) for term in watched(merged.values()))
        return replace(self, terms={term.place: term for term in found if term.values})

    def in_field(self, field: SymbolicField) -> Combination:
        """Return the same formula over a field that holds its own."""
        if field is self.field:
            return self
        image = self.field.mapping(field, {})
        terms = {nu: x._replace(values=[*map(image, x.values)]) for nu, x in self.terms.items()}
        return replace(self, field=field, terms=terms)

    # Linear structure

    def plus(self, other: Combination) -> Combination:
        """Return the sum with a formula in the same basis."""
        field = self.field.joined(other.field)
        f, g = self.in_field(field), other.in_field(field)
        both = f.terms.keys() & g.terms.keys()
        sums = f.with_terms(h.terms[index] for index in both for h in (f, g)).terms
        terms = {index: x for index, x in {**f.terms, **g.terms}.items() if index not in both}
        return replace(f, terms={**terms, **sums}, known=f.known & g.known)

    def scaled(self, c: SymbolicScalar) -> Combination:
        """Return the multiple by a scalar, in which only our parameters occur."""
        theirs = c.parent().like(parameters=self.field.parameters, is_factored=False)
        f = self.in_field(field := self.field.joined(theirs))
        values = c.in_field(field).summands()
        terms = (x._replace(values=field.multiplied(values, x.values)) for x in f.terms.values())
        known = f.known & c.known_range()
        return replace(f, terms={x.place: x for x in terms if x.values}, known=known)

    def scalar(self, values: Sequence[Rational]) -> SymbolicScalar:
        """Return a sum as a scalar without a range."""
        return self.field.from_summands(values)

    def diagonal(self, eigenvalue: Callable[[Term], SymbolicScalar]) -> Combination:
        """Return the formula with each term multiplied by a scalar."""
        f = self.in_chambers()
        parts = (replace(f, terms={nu: x}).scaled(eigenvalue(x)) for nu, x in f.terms.items())
        return reduce(Combination.plus, parts, replace(f, terms={}))

    # Products and operators

    def in_chambers(self) -> Combination:
        """Give each typed index of `E` the chamber in which it mostly lies, and keep to that."""
        basis, known, terms = self.basis, self.known, dict(self.terms)
        for index, term in self.terms.items() if basis.has_parameters else ():
            if term.word is None and not basis.symmetric and symbols_in(index):
                word = word_of(basis, index, known.region)
                known = known.within(StandIn(basis.lattice, index, word, 2).walls())
                terms[index] = term._replace(word=word)
        return replace(self, terms=terms, known=known)

    def _mapped(
        self,
        target: Basis,
        ordinary: Callable[[Polynomial], Polynomial],
        symbolic: Callable[[Images, SymbolicIndex, Nodes], Iterable[Term]],
    ) -> Combination:
        """Apply a linear map, given on ordinary polynomials and on symbolic basis elements."""
        if self.has_symbolic_index():
            _require_conversion(self.basis, target)
        f, generic = self.in_chambers(), generic_for(self.basis.params, self.field.symbols)
        images, own = Images(generic, f.basis, target, f.known), generic.field.mapping(f.field, {})
        terms: list[Term] = []
        for index, values, word in progress(f.terms.values(), "terms"):
            if symbols_in(index):
                found = symbolic(images, index, word or ())
            else:
                g = target(ordinary(f.basis[numeric(index)])).held_terms()
                found = (Term(constant(nu), [generic.value(c)]) for nu, c in g.items())
            for term in found:
                ys = [*map(own, term.values)]
                terms.append(term._replace(values=[x * y for x in values for y in ys]))
        return replace(f, basis=target, known=images.known).with_terms(terms)

    def times(self, f: Polynomial, target: Basis) -> Combination:
        """Return the product with an ordinary polynomial."""
        factor = f

        def product(images: Images, index: SymbolicIndex, word: Nodes) -> Iterable[Term]:
            nonlocal factor
            return images.product(factor := images.as_factor(factor), index, word)

        return self._mapped(target, lambda g: f * g, product)

    def times_formula(self, other: Combination, target: Basis) -> Combination:
        """Return the product with a formula with constant indices, or with any in `X`."""
        field = self.field.joined(other.field)
        f = replace(self.in_field(field), known=self.known & other.known)
        if other.has_symbolic_index():
            f, g = f.in_basis(target), other.in_field(field).in_basis(target)
            return replace(f, known=f.known & g.known).with_terms(
                Term(
                    tuple(map(Form.__add__, x.place, y.place)), field.multiplied(x.values, y.values)
                )
                for x in f.terms.values()
                for y in g.terms.values()
            )
        parts = (
            f.times(other.basis[numeric(nu)], target).scaled(other.scalar(x.values))
            for nu, x in other.terms.items()
        )
        return reduce(Combination.plus, parts, replace(f, basis=target, terms={}))

    def in_basis(self, basis: Basis) -> Combination:
        """Return the same polynomials in another basis."""
        return self if basis is self.basis else self.times(basis.monomial_basis().one(), basis)

    def by_kernel(self, ordinary: Callable[[Polynomial], Polynomial], rule: FarRule) -> Combination:
        """Apply an operator that maps the `E` of each orbit among themselves."""

        def image(images: Images, index: SymbolicIndex, word: Nodes) -> Iterable[Term]:
            return images.by_kernel(StandIn(self.basis.lattice, index, word, 2), 0, rule)

        return self._mapped(self.basis, ordinary, image)

    # Coefficients

    def values_at(self, index: SymbolicIndex) -> Sequence[Rational]:
        """Return the summands of one coefficient, of which 0 has none."""
        return self.terms[index].values if index in self.terms else []

    def meetings(self, index: SymbolicIndex) -> list[frozenset[Form]]:
        """Return the sets on which another index, inside its chamber, equals this one."""
        found, lattice = [], self.basis.lattice
        for other, _, word in self.terms.values():
            if equations := flat(map(Form.__sub__, other, index)):
                region = self.known.region
                if self.basis.symmetric:
                    region &= labels(lattice, other)
                elif word is not None:
                    region &= StandIn(lattice, other, word, 2).walls()
                found += [equations] * Range(region).meets(equations)
        return found

    def range_of(self, index: SymbolicIndex) -> Callable[[], Range]:
        """Return a function that gives the range of one coefficient."""
        if index not in self.terms and (places := sorted(map(show_flat, self.meetings(index)))):
            raise ValueError(
                f"{self.basis.letter}[{show_index(index)}] is no term of the formula, but it "
                f"occurs where {', and where '.join(places[:6])}{', ...' * (len(places) > 6)}; "
                "substitute such values first"
            )
        return lambda: self.known.without(self.meetings(index))

    # Substituting

    def at(self, images: Mapping[str, Form], known: Range) -> Combination:
        """Replace symbols in each summand. An index that is not dominant has the coefficient 0."""
        old, lattice = self.field, self.basis.lattice
        field = old.like(symbols={*old.symbols} - {*images} | {*symbols_in(images.values())})
        image, terms = old.mapping(field, images), []
        try:
            for index, values, word in watched(self.terms.values()):
                index = moved(index, images)
                if not self.basis.symmetric or is_dominant(lattice, index):
                    terms.append(Term(index, [x for x in map(image, values) if x], word))
        except Pole:
            raise PoleError(f"this formula has a pole at {show_images(images)}") from None
        f = replace(self, field=field, known=known)
        if field.symbols:
            return f.with_terms(terms)
        merged: dict[SymbolicIndex, list[Rational]] = {}  # polynomial() adds these up
        for index, values, _ in terms:
            merged.setdefault(index, []).extend(values)
        return replace(f, terms={index: Term(index, values) for index, values in merged.items()})

    def polynomial(self) -> Polynomial:
        """Return a formula without symbols as an ordinary polynomial."""
        plain = self.field.like(symbols=(), is_factored=True)
        f, read = self.in_field(plain), self.basis.params.coefficient
        terms = ((numeric(nu), read(plain.plain(x.values))) for nu, x in f.terms.items())
        return Polynomial.of(self.basis, {nu: c for nu, c in terms if c})

    def specialized(self, basis: Basis, images: Mapping[str, Scalar]) -> Combination:
        """Return the formula in a basis of another ring, given the images of the variables."""
        if self.has_symbolic_index():
            require_symbolic(basis)
        old, source = self.field, self.basis.params
        field, is_limit = (
            field_for(basis.params, old.symbols),
            basis.params.jack and not source.jack,
        )
        if not basis.params.jack and old.power_base != source.values[0]:
            field = field.like(power_base=base_at(old, images), stem=old.stem)
        lifted, known, terms = changing(old, field, images, bool(is_limit)), self.known, []
        for term in self.terms.values():
            values, known = lifted(term.values, known)
            terms.append(term._replace(values=values))
        return Combination(basis, field, {}, known).with_terms(terms)
