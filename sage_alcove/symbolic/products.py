"""The product of an ordinary polynomial and one basis element with a symbolic index."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from ..arithmetic.factors import Factor
from ..arithmetic.limits.size import check
from ..arithmetic.progress import logger
from ..arithmetic.rational import Rational
from ..arithmetic.sums import Sums, summands
from ..arithmetic.vectors import Vector
from ..coefficients.forms import symbols_in
from ..kernel.geometry import Nodes, Weight
from ..kernel.paper import pieri, transfer, translation
from ..kernel.paper.far_weights import far_size, reach
from ..kernel.step_table import StepTable
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..roots.indices import show_index
from .fields import SymbolicField
from .indices import StandIn, SymbolicIndex, chamber, constant, labels, numeric
from .regions import Region

# An index, the summands of its coefficient, and the factors at whose zeros they may be wrong.
Term = tuple[SymbolicIndex, list[Rational], set[Factor]]


def word_of(basis: Basis, index: SymbolicIndex, region: Region) -> Nodes:
    """Return a word that leads from the dominant chamber to that of an index."""
    word = () if basis.symmetric else chamber(basis.lattice, index, region)
    if word is None:
        raise ValueError(
            f"the chamber of {basis.letter}[{show_index(index)}] is ambiguous: it depends on which "
            "of its symbols is the larger, and so does the product. Write one symbol as another "
            "plus a new one, as in (b + c, b) for (a, b) with a >= b"
        )
    return word


def as_factor(f: Polynomial, source: Basis, target: Basis) -> Polynomial:
    """Return an ordinary factor in the basis in which the paper multiplies it by ``source``."""
    return target.eigenbasis()(f) if source.symmetric else target.polynomial_ring.X()(f)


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


def product_terms(
    field: SymbolicField,
    f: Polynomial,
    source: Basis,
    index: SymbolicIndex,
    target: Basis,
    region: Region,
) -> Iterator[Term]:
    """Yield the terms of ``f * source[index]`` in ``target``; :func:`as_factor` has made ``f``."""
    lattice, geometry, params = source.lattice, source.lattice.geometry, source.params
    read = field.converter.to_rational
    if not symbols_in(index):
        for nu, c in target.product(f, source[numeric(index)]).dict().items():
            yield constant(nu), [read(c)], set()
        return
    word = word_of(source, index, region)
    for mu, coefficient in f.held_terms().items():
        weight, degree = lattice.split(mu)
        height = reach(geometry, weight)
        far = StandIn(lattice, index, word, 2 * height + 2)
        steps = geometry.length(weight) if source.symmetric else height
        regular = far.weight if source.symmetric else (1,) * geometry.rank
        check(far_size(geometry, weight, regular, len(symbols_in(index)), steps), "this product")
        table = StepTable(field.far_datum(far, height), Sums(field.generic))
        name, method = _method(source, target, index, weight)
        logger.info('this product runs by "%s"', name)
        found = method(table, weight, {far.weight: table.domain.one})
        factor = read(coefficient).factored()
        for nu, value in found.items():
            label = lattice.join(nu, degree + lattice.split(far.index)[1])
            scale = source.generic_scale(far.index) / target.generic_scale(label)
            c = factor * read(params.element(scale)) if scale.monomial else factor
            terms = summands(value)
            yield far.decoded(label), [c * x for x in field.lifted(terms)], field.guards(terms)
