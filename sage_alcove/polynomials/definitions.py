"""
The elements of a basis that a user has written, checked before anything relies on them.

Such a basis has either ``definition``, which returns a polynomial of a ring, or ``column``, which
returns values of the kernel. A definition is called at the parameters of the basis. If it has a
pole there, it is called again with generic ones, as the bases of the package are.
"""

from __future__ import annotations

from contextlib import suppress
from numbers import Rational as Number
from operator import mul
from typing import TYPE_CHECKING

from sage.structure.element import Element, parent

from ..arithmetic.caches import cached
from ..arithmetic.domains import Undefined
from ..arithmetic.rational import rational
from ..arithmetic.vectors import Value, Vector
from ..coefficients.converter import constant
from ..coefficients.poles import PoleError
from ..coefficients.scalars import exact, is_infinite, read_rational, substitute
from ..coefficients.towers import names_in, variables
from ..kernel.step_table import StepTable
from ..roots.affine_types import signs
from ..roots.indices import Index, is_index, show_index
from ..sage_types import Input
from .specialization import Specialization

if TYPE_CHECKING:
    from .basis import Basis
    from .element import Polynomial


def require_triangular(basis: Basis, index: Index, column: Vector) -> None:
    """Refuse an element whose largest monomial is not that of its index."""
    name, letter = f"{basis.letter}[{show_index(index)}]", basis.monomial_basis().letter
    top = max(column, key=basis.lattice.order, default=None)
    if top == index:
        return
    fault = f"lacks the term {letter}[{show_index(index)}] at {basis.params.place()}"
    if top is not None and basis.lattice.order(top) > basis.lattice.order(index):
        fault = f"has the term {letter}[{show_index(top)}], which lies above its index"
    raise ValueError(
        f"the basis {basis.letter} is not triangular: {name} {fault}. The monomial of its index "
        "must be the one that prints first"
    )


def is_fixed(basis: Basis) -> bool:
    """Return whether a basis is defined at its own parameters only, and never generically."""
    if not basis.is_defined():
        return False
    params = basis.params
    has_others = params.v or params.jack or {*variables(params.field)} - {*params.names}
    given = any(isinstance(x, Element) and names_in(x) for x in basis.arguments())
    is_finite = not any(map(is_infinite, params.values))
    return is_finite and bool(params.is_injective or has_others or given)


@cached(1 << 12)
def _defined(basis: Basis, index: Index) -> Vector:
    """Return the monomials of what ``definition`` gives."""
    name = f"{basis.letter}[{show_index(index)}]"
    if any(map(is_infinite, basis.params.values)):
        raise Undefined("a definition cannot compute with an infinite parameter")
    try:
        f = basis.definition(basis.polynomial_ring, index)
        if parent(f) is basis or not isinstance(f, (Element, Number)) or is_index(f):
            raise TypeError(f"the definition of {name} must be a polynomial of M in another basis")
        column = basis.scalars.values(basis.monomial_basis().polynomial(f).held_terms())
    except ZeroDivisionError as error:
        text = f"the definition of {name} has a pole at {basis.params.place()}: {error}"
        raise (PoleError if is_fixed(basis) else Undefined)(text) from None
    require_triangular(
        basis, index, column if is_fixed(basis) else {index: basis.scalars.one} | column
    )
    return column


def column_by_definition(basis: Basis, table: StepTable, index: Index) -> Vector:
    """Return the column of a basis that has a ``definition``."""
    params = basis.params
    if table is params.table:
        return _defined(basis, index)
    generic = _defined(
        basis.counterpart_in(basis.polynomial_ring.at_parameters(params.generic)), index
    )
    with suppress(Undefined):
        own, zero = _defined(basis, index), params.table.domain.zero
        lifted = {mu: params.table.domain.lift(rational(c)) for mu, c in generic.items()}
        if any(own.get(mu, zero) - lifted.get(mu, zero) for mu in {*own, *lifted}):
            raise ValueError(
                f"the definition of {basis.letter}[{show_index(index)}] at {params.place()} is not "
                "the value of the generic one; take all parameters from M, as in M.t()"
            )
    return {mu: table.domain.lift(rational(c)) for mu, c in generic.items()}


def _value(basis: Basis, table: StepTable, c: Input) -> Value:
    """Return an entry of a user's column, which may be a number or one of Sage's scalars."""
    domain, params = table.domain, basis.params
    if parent(c) is parent(domain.one):
        return c
    if (number := read_rational(c)) is not None:
        return domain.lift(constant(domain.source, number)) if number else domain.zero
    if table is params.table:
        return params.scalars.down(params.scalar(c))
    generic = params.generic
    images = dict(zip(params.names, map(mul, signs(domain.source), generic.field.gens())))
    with suppress(KeyError, PoleError):
        value = generic.converter.to_rational(substitute(generic.field, exact(c), images))
        if params.element(value) == params.scalar(c):
            return domain.lift(value)
    raise TypeError(
        f"the coefficient {c} in a column of {basis.letter} is no function of the parameters "
        f"{', '.join(params.names)}; write the method definition in place of column"
    )


def checked_column(basis: Basis, table: StepTable, index: Index) -> Vector:
    """Return what ``column`` gives, as values of ``table``."""
    column = basis.column(table, index)
    if basis.is_ours() or basis.is_defined():
        return column
    column = {basis.read_weight(mu): _value(basis, table, c) for mu, c in column.items()}
    if table.domain.injective or max(column, key=basis.lattice.order, default=index) != index:
        require_triangular(basis, index, table.pruned(column))
    return column


def specialized(basis: Basis, f: Polynomial, change: Specialization) -> Polynomial:
    """Go through monomials, since a definition need not commute with a change of the parameters."""
    try:
        g = changed(basis, change)(
            basis.monomial_basis().specialized(basis.to_monomials(f), change)
        )
    except PoleError:
        return basis.with_images(f, f.held_terms(), change)
    return g if g.held_terms() else basis.with_images(f, f.held_terms(), change)


def changed(basis: Basis, change: Specialization) -> Basis:
    """Return the same basis at other parameters, which apply to scalars among its arguments too."""

    def image(x: Input) -> Input:
        if parent(x) not in (basis.params.field, basis.scalars.held):
            return x
        return change.target.scalar(change.image(basis.params.coefficient(x)))

    return basis.counterpart_in(basis.polynomial_ring.at_parameters(change.target), image)
