"""
What a product, or an operator, makes of one basis element with a symbolic index.

Each function runs the ordinary algorithm at a stand-in for the index, and writes the result with
the symbols. ``kernel/paper/far_weights.py`` says why that is right for `E` and `P`. In the bases
without parameters it is right away from the walls, and the points near them become exceptions.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..arithmetic.limits.size import check
from ..arithmetic.progress import logger
from ..arithmetic.rational import Rational
from ..arithmetic.sums import Sums, summands
from ..arithmetic.vectors import Vector, dot
from ..coefficients.forms import Form, symbols_in
from ..kernel.geometry import Nodes, Weight
from ..kernel.paper import pieri, transfer, translation
from ..kernel.paper.far_weights import far_size, reach
from ..kernel.step_table import StepTable
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..roots.indices import show_index
from .indices import StandIn, SymbolicIndex, chamber, labels
from .lifting import Generic
from .ranges import Range
from .regions import Region

FarRule = Callable[[StepTable, Vector], Vector]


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


def _by_translation(table: StepTable, mu: Weight, f: Vector) -> Vector:
    return translation.monomials_times(table, {mu: table.domain.one}, f)


def _method(
    source: Basis, target: Basis, index: SymbolicIndex, mu: Weight
) -> tuple[str, Callable[[StepTable, Weight, Vector], Vector]]:
    if not source.symmetric:
        return "translations", _by_translation
    if not target.symmetric:
        return "transfer", transfer.e_times_symmetric
    # Several fundamental factors have far fewer walks than one long word has.
    many = len({x.linear() for x in labels(source.lattice, index) if x.terms}) > 1
    if many and pieri.applies(source.params.datum, mu):
        return "Pieri", pieri.p_times_by_pieri
    return "transfer", transfer.p_times_symmetric


class Images:
    """Finds images of elements of ``source`` in ``target``. ``known`` shrinks to where they hold."""

    def __init__(self, generic: Generic, source: Basis, target: Basis, known: Range) -> None:
        self._generic, self._source, self._target, self.known = generic, source, target, known
        self._lattice = source.lattice

    def by_kernel(
        self, far: StandIn, height: int, rule: FarRule, degree: int = 0
    ) -> Iterator[Term]:
        """Yield the image under a function of the kernel, which adds ``degree`` to the degree."""
        generic, lattice = self._generic, self._lattice
        table = StepTable(generic.far_datum(far, height), Sums(generic.shortener))
        for nu, value in rule(table, {far.weight: table.domain.one}).items():
            label = lattice.join(nu, degree + lattice.split(far.index)[1])
            values, self.known = generic.lifted(summands(value), self.known)
            scale = self._source.generic_scale(far.index) / self._target.generic_scale(label)
            if scale.monomial:
                c = generic.field.read(generic.params.element(scale)).value().factored()
                values = [c * x for x in values]
            yield Term(far.decoded(label), values, lattice.geometry.sort(nu)[1])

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
            weight, degree = lattice.split(mu)
            height = reach(geometry, weight)
            far = StandIn(lattice, index, word, 2 * height + 2)
            steps = geometry.length(weight) if source.symmetric else height
            regular = far.weight if source.symmetric else (1,) * geometry.rank
            check(
                far_size(geometry, weight, regular, len(symbols_in(index)), steps), "this product"
            )
            name, method = _method(source, self._target, index, weight)
            logger.info('this product runs by "%s"', name)
            c = self._generic.value(coefficient)
            terms = self.by_kernel(far, height, lambda table, g: method(table, weight, g), degree)  # noqa: B023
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
