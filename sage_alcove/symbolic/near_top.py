"""Coefficients at a fixed distance from the top, for weights with symbols, by the series."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from operator import add

from ..arithmetic.limits.memory import guarded
from ..arithmetic.limits.size import check
from ..arithmetic.sums import Sums, summands
from ..arithmetic.vectors import Value
from ..coefficients.forms import Form, symbols_in
from ..kernel.geometry import Weight
from ..kernel.methods import series
from ..kernel.paper.far_weights import far_size
from ..polynomials.basis import Basis
from ..roots.indices import show_index
from ..sage_types import Input, Scalar
from .combination import Combination
from .indices import SymbolicIndex, act, chamber, is_dominant, labels, numeric, read_index
from .lifting import generic_for
from .ranges import Range
from .recipes import Forms, Recipe, step
from .regions import Region


def _range(basis: Basis, region: Region, *indices: SymbolicIndex) -> Range:
    return reduce(Range.__and__, (Combination.element(basis, x, region).known for x in indices))


def _gap(top: SymbolicIndex, index: SymbolicIndex) -> SymbolicIndex:
    return tuple(map(Form.__sub__, top, index))


def _depth(basis: Basis, gap: SymbolicIndex) -> Weight | None:
    weight, degree = basis.lattice.split(numeric(gap))
    return None if degree else series.depth(basis.lattice.geometry, weight, (0,) * len(weight))


def _by_series(
    basis: Basis,
    known: Range,
    indices: list[SymbolicIndex],
    gap: SymbolicIndex,
    compute: Callable[..., Value],
    recipe: Recipe,
) -> Scalar:
    """Run ``compute`` on the points of the ``indices`` and on the depth of ``gap``."""
    forms = [form for index in indices for form in index]
    generic = generic_for(basis.params, symbols_in([*forms, *known.region.forms]))
    domain = Sums(generic.shortener)
    value: Value = domain.zero
    if (beta := _depth(basis, gap)) is not None:
        check(series.size(basis.params.datum, beta), "this coefficient")
        ys = (
            [generic.at_node(x, i) for i, x in enumerate(labels(basis.lattice, nu), 1)]
            for nu in indices
        )
        value = compute(*(series.Point(basis.params.datum, domain, y) for y in ys), beta)
    values, known = generic.lifted(summands(value), known)
    return generic.field.from_summands(generic.field.added(values)).with_range(known, recipe)


@step("structure constant")
def _constant(
    region: Region, P: Basis, mu: SymbolicIndex, lam: SymbolicIndex, nu: SymbolicIndex
) -> Scalar:
    if not is_dominant(P.lattice, nu):
        return P.base_ring().zero()
    if not symbols_in([*mu, *lam]):
        return P.structure_constant(numeric(mu), numeric(lam), numeric(nu))
    gap, recipe = (
        _gap(tuple(map(add, mu, lam)), nu),
        Recipe("structure constant", P, *map(Forms, (mu, lam, nu))),
    )
    return _by_series(P, _range(P, region, mu, lam), [mu, lam], gap, series.Point.constant, recipe)


@guarded
def structure_constant(P: Basis, *indices: Input) -> Scalar | None:
    """Return a structure constant of the `P`, unless the whole product is the better way to it."""
    lattice, geometry = P.lattice, P.lattice.geometry
    mu, lam, nu = (read_index(lattice, index) for index in indices)
    gap, plain = _gap(tuple(map(add, mu, lam)), nu), [x for x in (mu, lam) if not symbols_in(x)]
    if not plain and symbols_in(gap):
        raise ValueError(
            "with symbols in both factors, only a coefficient at a fixed distance from the top has "
            f"a formula; here mu + lam - nu is [{show_index(gap)}]"
        )
    if not is_dominant(lattice, nu):
        raise ValueError(f"[{show_index(nu)}] is dominant for no values of its symbols")
    if not plain:
        c = _constant(Region(), P, mu, lam, nu)
        return c.factored()
    if symbols_in(gap):
        return None
    weight = lattice.split(P.read_index(numeric(plain[0])))[0]
    if beta := _depth(P, gap):
        far = far_size(
            geometry, weight, (1,) * geometry.rank, geometry.rank, geometry.length(weight)
        )
        if far < series.size(P.params.datum, beta):
            return None
    return _constant(Region(), P, mu, lam, nu)


@step("weight coefficient")
def _weight(region: Region, P: Basis, lam: SymbolicIndex, mu: SymbolicIndex) -> Scalar:
    if not symbols_in(lam):
        return P.weight_coefficient(numeric(lam), numeric(mu))
    recipe = Recipe("weight coefficient", P, Forms(lam), Forms(mu))
    return _by_series(P, _range(P, region, lam), [lam], _gap(lam, mu), series.Point.gamma, recipe)


@guarded
def weight_coefficient(P: Basis, *indices: Input) -> Scalar:
    """Return the coefficient of a monomial, which may be given in any chamber."""
    lam, mu = (read_index(P.lattice, index) for index in indices)
    gap = _gap(lam, mu)
    if symbols_in(gap):
        word = chamber(P.lattice, mu, _range(P, Region(), lam).region) or ()
        mu = act(P.lattice, word[::-1], mu)
    if symbols_in(_gap(lam, mu)):
        raise ValueError(
            "only a monomial at a fixed distance from the top has a formula for all weights; here "
            f"lam - mu is [{show_index(gap)}]"
        )
    return _weight(Region(), P, lam, mu).factored()
