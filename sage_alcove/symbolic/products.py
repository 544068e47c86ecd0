"""
What a product, or an operator, makes of one basis element with a symbolic index.

Each function runs the ordinary algorithm at a stand-in for the index, and writes the result with
the symbols. ``kernel/paper/far_weights.py`` says why that is right for `E` and `P`. In the bases
without parameters it is right away from the walls, and the points near them become exceptions.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from math import inf
from typing import NamedTuple

from ..arithmetic.limits.size import check
from ..arithmetic.progress import logger
from ..arithmetic.rational import Rational, rational
from ..arithmetic.sums import Sums, TooLong, lift_product, summands
from ..arithmetic.vectors import Value, Vector, dot
from ..coefficients.forms import Form, symbol, symbols_in
from ..kernel.geometry import Nodes, Weight
from ..kernel.methods import strips
from ..kernel.paper import pieri, transfer, translation
from ..kernel.paper.far_weights import far_size, reach
from ..kernel.ranks.family import letter_of
from ..kernel.step_table import StepTable
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..roots.indices import Index, show_index
from .indices import StandIn, SymbolicIndex, chamber, labels, moved
from .lifting import Generic
from .ranges import Range
from .regions import Region

FarRule = Callable[[StepTable, Vector], Vector]
_Found = dict[Weight, list[Rational]]
# With one symbol, expanded values take over after this many summands, over the squared steps.
_SUMMANDS = 10**6
_LONG_ROW = 8  # the steps from which the transfer no longer finds the products of a row
_FACTORED = 2000  # the terms up to which such a value is factored


class Term(NamedTuple):
    """An index with the summands of its coefficient, which is 0 outside the chamber ``word``."""

    place: SymbolicIndex
    values: Sequence[Rational]
    word: Nodes | None = None


def word_of(basis: Basis, index: SymbolicIndex, region: Region) -> Nodes:
    """Return a word that leads from the dominant chamber to that of an index."""
    word = () if basis.symmetric else chamber(basis.lattice, index, region)
    if word is None:
        advice = (
            "on which of its symbols is the larger. Write one symbol as another plus a new one, as "
            "in (b + c, b) for (a, b) with a >= b"
            if len(symbols_in(index)) > 1
            else "on the value of its symbol; substitute the integers that conditions() allows"
        )
        raise ValueError(
            f"the chamber of {basis.letter}[{show_index(index)}] is ambiguous: it depends {advice}"
        )
    return word


def _split(value: Value) -> Rational:
    value = rational(value).reduced()
    return value.factored() if len(value.poly) < _FACTORED else value


class Images:
    """Finds images from ``source`` in ``target``. ``known`` shrinks to where they hold."""

    def __init__(self, generic: Generic, source: Basis, target: Basis, known: Range) -> None:
        self._generic, self._source, self._target, self.known = generic, source, target, known
        self._lattice, self._done = source.lattice, dict[Hashable, tuple[SymbolicIndex, _Found]]()

    def _run(self, far: StandIn, height: int, rule: FarRule, steps: int) -> _Found:
        generic = self._generic
        datum = generic.far_datum(far, height)
        is_small = len(generic.symbols) == 1 and datum.is_reduced
        domain = Sums(generic.shortener, _SUMMANDS / (1 + steps**2) if is_small else inf)
        with suppress(TooLong):
            found = rule(StepTable(datum, domain), {far.weight: domain.one})
            return {nu: summands(x) for nu, x in found.items()}
        found = rule(StepTable(datum), {far.weight: datum.ring.one})
        return {nu: [_split(x)] for nu, x in found.items() if x}

    def _shifted(self, key: Hashable, far: StandIn, run: Callable[[], _Found]) -> _Found:
        """Terms of a formula that differ by a shift of the symbols have shifted images."""
        key = key, far.weight, *map(Form.linear, far.gap)
        if key in self._done:
            gap, found = self._done[key]
            units = {x: symbol(x) for x in self._generic.symbols}
            images = {
                x: y + (b - a)
                for a, b in zip(gap, far.gap)
                for x, y in units.items()
                if a.linear() == y
            }
            if moved(gap, images) == far.gap:
                domain = self._generic.substitution(images)
                return {
                    nu: [rational(lift_product(domain, x)) for x in xs] for nu, xs in found.items()
                }
        self._done[key] = far.gap, run()
        return self._done[key][1]

    def by_kernel(
        self, far: StandIn, height: int, rule: FarRule, mu: Index = (), steps: int = 0
    ) -> Iterator[Term]:
        """Yield the image under a kernel function: the product with ``mu``, or an operator."""
        generic, lattice, degree = (
            self._generic,
            self._lattice,
            self._lattice.split(mu)[1] if mu else 0,
        )
        for nu, value in self._shifted(
            mu, far, lambda: self._run(far, height, rule, steps)
        ).items():
            label = lattice.join(nu, degree + lattice.split(far.index)[1])
            values, self.known = generic.lifted(value, self.known)
            scale = self._source.generic_scale(far.index) / self._target.generic_scale(label)
            if scale.monomial:
                c = generic.field.read(generic.params.element(scale)).value().factored()
                values = [c * x for x in values]
            yield Term(far.decoded(label), values, lattice.geometry.sort(nu)[1])

    def _method(self, far: StandIn, index: SymbolicIndex, mu: Weight) -> tuple[str, FarRule]:
        lattice, datum = self._lattice, self._source.params.datum
        if not self._source.symmetric:
            return "translations", lambda table, f: translation.monomials_times(
                table, {mu: table.domain.one}, f
            )
        if not self._target.symmetric:
            return "transfer", lambda table, f: transfer.e_times_symmetric(table, mu, f)
        is_long = datum.is_reduced and lattice.geometry.length(mu) >= _LONG_ROW
        if is_long and letter_of(lattice.geometry) == "A" and strips.is_row(mu):
            ys = tuple(map(self._generic.monomial, labels(lattice, far.gap)))
            return "row", lambda table, f: strips.row_times(table, mu, far.weight, ys=ys)
        # Several fundamental factors have far fewer walks than one long word has.
        if len({x.linear() for x in labels(lattice, index) if x.terms}) > 1 and pieri.applies(
            datum, mu
        ):
            return "Pieri", lambda table, f: pieri.p_times_by_pieri(table, mu, f)
        return "transfer", lambda table, f: transfer.p_times_symmetric(table, mu, f)

    def as_factor(self, f: Polynomial) -> Polynomial:
        """Return an ordinary factor in the basis in which it multiplies."""
        source, target = self._source, self._target
        if not source.has_parameters:
            return target(f)
        return target.eigenbasis()(f) if source.symmetric else target.polynomial_ring.X()(f)

    def product(self, f: Polynomial, index: SymbolicIndex, word: Nodes) -> Iterator[Term]:
        """Yield the terms of a product with ``f``, which :meth:`as_factor` has made."""
        source, lattice, geometry = self._source, self._lattice, self._lattice.geometry
        if not source.has_parameters:
            yield from self._plain_product(f, index)
            return
        for mu, coefficient in f.held_terms().items():
            weight = lattice.split(mu)[0]
            height = reach(geometry, weight)
            far = StandIn(lattice, index, word, 2 * height + 2)
            steps = geometry.length(weight) if source.symmetric else height
            regular = far.weight if source.symmetric else (1,) * geometry.rank
            check(
                far_size(geometry, weight, regular, len(symbols_in(index)), steps), "this product"
            )
            name, method = self._method(far, index, weight)
            logger.info('this product runs by "%s"', name)
            c = self._generic.value(coefficient)
            terms = self.by_kernel(far, height, method, mu, steps)
            yield from (term._replace(values=[c * x for x in term.values]) for term in terms)

    def _keep_away(self, index: SymbolicIndex) -> None:
        """A character must be dominant. An orbit sum must also keep its stabilizer."""
        bound = int(self._source is self._source.monomial_basis())
        for form in (x for x in labels(self._lattice, index) if x.terms):
            self.known = self.known.from_on(form, bound)

    def _plain_product(self, f: Polynomial, index: SymbolicIndex) -> Iterator[Term]:
        source, target, lattice = self._source, self._target, self._lattice
        value = self._generic.value
        if source.symmetric:
            tops = (lattice.split(lattice.dominant(mu))[0] for mu in f.held_terms())
            depth = max((dot(top, lattice.geometry.phi.coroot) for top in tops), default=0)
            far = StandIn(lattice, index, (), 2 * depth + 2)
            self._keep_away(index)
            g = f * source[far.index] if target.symmetric else target(source[far.index])
            terms = [(far.decoded(nu), value(c)) for nu, c in g.held_terms().items()]
        else:
            terms = [(index, self._generic.field.values.one)]
        for nu, c in terms:
            if target.symmetric:
                self._keep_away(nu)
                yield Term(nu, [c])
                continue
            for mu, x in f.held_terms().items():
                yield Term(tuple(map(Form.__add__, nu, mu)), [c * value(x)])
