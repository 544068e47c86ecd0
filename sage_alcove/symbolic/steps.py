"""The steps with which recipes begin, and those that take a part of a polynomial."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce
from operator import add, mul

from .. import storage
from ..arithmetic.limits.memory import guarded
from ..coefficients.forms import Form, symbols_in
from ..polynomials.basis import Basis
from ..sage_types import Data, Input, SageElement, Scalar
from . import spectra
from .combination import Combination
from .element import SymbolicPolynomial, made, promoted
from .indices import (
    SymbolicIndex,
    is_dominant,
    labels,
    numeric,
    read_index,
)
from .lifting import field_for
from .ranges import Range
from .recipes import Forms, Recipe, step
from .regions import Region


@guarded
def symbolic_term(basis: Basis, index: Input) -> SymbolicPolynomial:
    """Return the basis element for a user's index with symbols."""
    return _term(Region(), basis, read_index(basis.lattice, index))


@step("term")
def _term(region: Region, basis: Basis, index: SymbolicIndex) -> SageElement:
    if not symbols_in(index):
        return basis[numeric(index)]
    return made(Combination.element(basis, index, region), "term", basis, Forms(index))


def _has_element(basis: Basis, index: SymbolicIndex) -> bool:
    return not basis.symmetric or is_dominant(basis.lattice, index)


@step("coefficient")
def _coefficient(region: Region, f: SageElement, index: SymbolicIndex) -> Scalar:
    if not isinstance(f, SymbolicPolynomial) and not symbols_in(index):
        return f[numeric(index)] if _has_element(f.parent(), index) else f.base_ring().zero()
    g = promoted(f)
    data = g.formula().in_field(g.base_ring().with_symbols(symbols_in(index)))
    data = replace(data, known=data.known & Range(region))
    c = data.scalar(data.values_at(index))
    return c.with_range(
        data.known.without(data.meetings(index)), Recipe("coefficient", g.recipe(), Forms(index))
    )


@step("part")
def _part(region: Region, basis: Basis, f: SageElement, index: SymbolicIndex) -> SageElement:
    if (
        not _has_element(basis, index)
        or (region & labels(basis.lattice, index) * basis.symmetric).is_empty()
    ):
        return basis.zero()
    return _coefficient(region, f, index) * _term(region, basis, index)


def symbolic_eigenvalue(basis: Basis, index: Input, coweight: Input, normalized: Input) -> Scalar:
    """Return ``basis.eigenvalue`` for a user's index with symbols."""
    return _eigenvalue(Region(), basis, read_index(basis.lattice, index), coweight, normalized)


@step("eigenvalue")
def _eigenvalue(
    region: Region, basis: Basis, index: SymbolicIndex, coweight: Input, normalized: Input
) -> Scalar:
    if not symbols_in(index):
        return basis.eigenvalue(numeric(index), coweight, normalized)
    data = Combination.element(basis.eigenbasis(), index, region).in_chambers()
    c = spectra.eigenvalue(
        basis, data.field, index, data.terms[index].word or (), coweight, normalized
    )
    return c.with_range(data.known, Recipe("eigenvalue", basis, Forms(index), coweight, normalized))


@storage.reader("symbolic polynomial")
def _stored_as_products(
    basis: Basis, symbols: Data, sources: Data, forms: Data
) -> SymbolicPolynomial:
    """Each source is a scalar, a basis, an index, and the ordinary factors of that element."""
    field, known = field_for(basis.params, tuple(symbols)), Range.of_data(forms)
    zero = made(Combination(basis, field, {}, known), "convert", basis, 0)
    parts = (
        reduce(mul, factors, promoted(_term(known.region, own, tuple(Form(*x) for x in index)))) * c
        for c, own, index, factors in ((field.read(c), *rest) for c, *rest in sources)
    )
    return reduce(add, map(basis, parts), zero)
