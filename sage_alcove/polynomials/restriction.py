"""
Taking a polynomial to another parent: one with other parameters, or that of a subgroup.

Both go through monomials, which know no parameters. A coefficient keeps the names of its variables.
"""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from sage.combinat.root_system.branching_rules import BranchingRule, branching_rule
from sage.structure.element import Matrix, get_coercion_model

from ..arithmetic.limits.memory import guarded
from ..arithmetic.vectors import Vector, accumulate, dot
from ..coefficients.boundary import mapped
from ..coefficients.fields import flat_field
from ..coefficients.scalars import read_rational
from ..coefficients.towers import ground, variables
from ..kernel.restriction import Torus, is_equivariant, restricted_orbit
from ..roots.indices import is_sequence
from ..roots.lattices import Lattice
from ..sage_types import Input, Scalar
from . import poles

if TYPE_CHECKING:
    from .basis import Basis
    from .element import Polynomial


def _over_both(own: Basis, basis: Basis) -> Basis:
    """Return ``basis`` over a field that also has the variables and the numbers of ``own``."""
    old, params = own.params.field, basis.params
    try:
        numbers = get_coercion_model().common_parent(ground(old), ground(params.field))
    except TypeError:  # the rationals may still be read modulo a prime
        numbers = ground(params.field)
    names = [*dict.fromkeys([*variables(old), *variables(params.field)])]
    if numbers.fraction_field() is not ground(params.field).fraction_field() or len(names) > len(
        variables(params.field)
    ):
        params = params.over_field(flat_field(numbers, names), params.powers.radical)
    is_factored = own.scalars.is_factored or basis.scalars.is_factored
    return basis.counterpart_in(
        basis.polynomial_ring.at_parameters(params.with_factors(is_factored))
    )


def _as_basis(target: Input, default: str) -> Basis:
    if not hasattr(target, "lattice") or not hasattr(target, "params") or hasattr(target, "kind"):
        raise TypeError(f"{target!r} is no ring or basis of Macdonald polynomials in a fixed rank")
    return target if hasattr(target, "letter") else getattr(target, default)()


@guarded
def expand_in(f: Polynomial, target: Input) -> Polynomial:
    """Return a polynomial in a basis that has other parameters."""
    own, basis = f.parent(), _as_basis(target, "P" if f.parent().symmetric else "E")
    # A twisted type has the indices of the untwisted one.
    if len({(x.root_system, x.is_ambient) for x in (own.lattice, basis.lattice)}) > 1:
        raise TypeError(
            f"the {basis.polynomial_ring} have another lattice; f.branch(N, rule) changes that"
        )
    basis = _over_both(own, basis)
    if own.is_twin(basis):
        return basis(f)
    g = poles.monomials(f)
    plain = g.parent().counterpart_in(basis.polynomial_ring)
    return basis(plain.sum_of_terms(mapped(g.held_terms(), basis.scalars.read).items()))


def _torus(lattice: Lattice) -> Torus:
    roots = [*map(lattice.join, lattice.geometry.simple_roots)]
    coroots = zip(*(lattice.split(unit)[0] for unit in lattice.units()))
    return Torus(np.array(roots), np.array([*coroots]))


def _by_sage(source: Lattice, target: Lattice, rule: Input) -> list[list[Scalar]]:
    """Apply one of Sage's rules to the weights of a basis."""
    kinds = source.kind.standard, target.kind.standard
    if not callable(rule):
        try:
            rule = branching_rule(*kinds, rule)
        except (ValueError, TypeError, AttributeError, NotImplementedError) as error:
            raise ValueError(
                f"Sage has no rule {rule!r} from {kinds[0]} to {kinds[1]}: {error}"
            ) from None
    if isinstance(rule, BranchingRule) and (rule.Rtype(), rule.Stype()) != kinds:
        raise ValueError(f"this is a {rule}, and not one from {kinds[0]} to {kinds[1]}")
    space = target.root_system.ambient_space()
    columns = [[*rule([*source.ambient(unit).to_vector()])] for unit in source.units()]
    if any(len(column) != space.dimension() for column in columns):
        raise ValueError(f"the rule must give {space.dimension()} coordinates for {kinds[1]}")
    if target.is_ambient:
        return [*map(list, zip(*columns))]
    coroots = (space.simple_coroot(i).to_vector() for i in target.geometry.finite_nodes)
    return [[dot(coroot, column) for column in columns] for coroot in coroots]


def _read_rule(source: Lattice, target: Lattice, rule: Input) -> np.ndarray:
    """Return the matrix whose columns are the images of the unit vectors."""
    if isinstance(rule, Matrix) or (is_sequence(rule) and all(map(is_sequence, rule := [*rule]))):
        rows = [[*row] for row in rule]
        if {*map(len, rows)} == {target.size} and len(rows) == source.size != target.size:
            rows = [*map(list, zip(*rows))]
    else:
        rows = _by_sage(source, target, "default" if rule is None else rule)
    if len(rows) != target.size or {*map(len, rows)} != {source.size}:
        raise ValueError(f"the matrix must have {target.size} rows and {source.size} columns")
    entries: list[list[Scalar]] = [[*map(read_rational, row)] for row in rows]
    if any(x is None or x.denominator() > 1 or abs(x) > 2**20 for row in entries for x in row):
        raise ValueError("the rule must take weights to weights, by a matrix of small integers")
    return np.array([[*map(int, row)] for row in entries])


@guarded
def restricted(f: Polynomial, target: Input, rule: Input) -> Polynomial:
    """Return a symmetric polynomial on the torus of another type, in a basis of that type."""
    own, basis = f.parent(), _as_basis(target, "P")
    if rule is None and basis.lattice is own.lattice:
        return expand_in(f, basis)
    matrix, basis = _read_rule(own.lattice, basis.lattice, rule), _over_both(own, basis)
    source, torus, ring = _torus(own.lattice), _torus(basis.lattice), basis.polynomial_ring
    walls = torus.coroots if is_equivariant(matrix, source, torus) else torus.coroots[:0]
    terms = mapped(own.polynomial_ring.m()(f).held_terms(), basis.scalars.read)
    number, total = cache(lambda k: basis.scalars.down(k)), Vector()
    for index, c in basis.scalars.values(terms).items():
        weight = own.lattice.split(index)[0]
        for nu, k in restricted_orbit(own.lattice.geometry, weight, index, source, matrix, walls):
            accumulate(total, nu, c if k == 1 else c * number(k))
    for nu in () if basis.lattice.is_full else total:
        basis.lattice.read(nu)
    g = (ring.m() if len(walls) else ring.X()).from_values(total)
    if not len(walls) and not g.is_symmetric():
        raise ValueError(
            f"the restriction is not symmetric in type {basis.lattice.kind}, so this rule is not "
            "that of a subgroup. A matrix acts on the columns of coordinates"
        )
    return basis(g)
