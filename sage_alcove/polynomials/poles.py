r"""
True identities at parameters where a basis element may have a pole.

Generically `fg = \sum c_\nu B_\nu`. At a point, `c_\nu` can vanish while `B_\nu` has a pole, and
their product then adds to lower terms. So the evaluated coefficients stand only if every `B_\nu` is
known to have a value. Otherwise the polynomial is found in monomials, and expanded anew. One
without monomials, such as `P_2` at `qt = 1` in type `A_1`, stays a combination of formal symbols.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from contextlib import suppress
from functools import reduce
from operator import mul
from typing import TYPE_CHECKING

from ..arithmetic.progress import logger, progress
from ..arithmetic.rational import Rational, rational
from ..arithmetic.vectors import accumulate
from ..coefficients.boundary import Coefficient
from ..coefficients.poles import PoleError
from ..kernel.orbits import weights_below
from ..roots.indices import Index, show_index
from ..sage_types import Scalar
from .definitions import checked_column, is_fixed

if TYPE_CHECKING:
    from .basis import Basis
    from .element import Polynomial


def monomials(f: Polynomial) -> Polynomial:
    """Return ``f`` in the basis `m` or `X`, with nothing specialized on the way."""
    return f.parent().to_monomials(f)


def product_of(*factors: Polynomial) -> Callable[[], Polynomial]:
    """Return a function that multiplies the monomials of ``factors``."""
    return lambda: reduce(mul, map(monomials, factors))


def has_value(f: Polynomial) -> bool:
    """Return whether ``f`` is a polynomial, and not only a formal combination."""
    try:
        monomials(f)
    except PoleError:
        return False
    return True


def true_expansion(
    f: Polynomial, support: Collection[Index], in_monomials: Callable[[], Polynomial]
) -> Polynomial:
    """Return the true answer, given the generic one evaluated and its generic ``support``."""
    return f if f.parent().have_values(support) else checked(f, in_monomials)


def checked(f: Polynomial, in_monomials: Callable[[], Polynomial]) -> Polynomial:
    """Return the expansion of the monomials or, if there are none, the formal answer ``f``."""
    try:
        g = in_monomials()
    except PoleError:
        if has_value(f):
            raise
        return f
    return expansion(f.parent(), g)


def as_a_whole(
    basis: Basis, in_stages: Callable[[], Polynomial], in_monomials: Callable[[], Polynomial]
) -> Polynomial:
    """Return an answer in ``basis``, even if one of the stages on the way to it has a pole."""
    try:
        return in_stages()
    except PoleError as error:
        try:
            g = in_monomials()
        except PoleError:
            raise error from None
    return expansion(basis, g)


def _no_expansion(basis: Basis, index: Index, fault: str, factor: str, place: str) -> PoleError:
    error = PoleError(
        f"the answer exists at {basis.params.place()}, but not in the basis {basis.letter}, since "
        f"{basis.letter}[{show_index(index)}] {fault}: the factor {factor} of {place} vanishes; "
        f"work in the monomials {basis.monomial_basis().letter}"
    )
    error.factor, error.undecided = factor, False
    return error


def _leading(basis: Basis, index: Index) -> Scalar:
    """Return the leading coefficient of a basis element, which must be finite and not 0."""
    scale = basis.generic_scale(index)
    try:
        if value := basis.params.element(scale):
            return value
    except PoleError as error:
        raise _no_expansion(basis, index, "has a pole", error.factor, "a denominator") from None
    try:
        return ~basis.params.element(~scale)
    except PoleError as error:
        raise _no_expansion(basis, index, "degenerates", error.factor, "its first term") from None


def _peeled(basis: Basis, g: Polynomial) -> Polynomial:
    """Take off leading terms. Elements with poles may stay if, together, they have none."""
    params, order, rest = basis.params, basis.lattice.order, g.dict()
    result: dict[Index, Scalar] = {}
    waiting: dict[Index, dict[Index, tuple[Coefficient, Rational]]] = {}
    while rest:
        top = max(rest, key=order)
        c = rest.pop(top)
        if column := waiting.pop(top, None):
            try:
                c -= params.combination(column.values())
            except PoleError as error:
                culprit = next(nu for nu, pair in column.items() if not _lifts(basis, pair[1]))
                raise _no_expansion(
                    basis, culprit, "has a pole", error.factor, "a denominator"
                ) from None
        if not c:
            continue
        c = result[top] = c / _leading(basis, top)
        try:
            for index, x in monomials(basis.term(top)).dict().items():
                if index != top:
                    accumulate(rest, index, -c * x)
        except PoleError:
            for index, value in checked_column(basis, params.generic.table, top).items():
                if index != top:
                    rest.setdefault(index, params.base.zero())
                    waiting.setdefault(index, {})[top] = (
                        params.coefficient(c),
                        rational(value),
                    )
    return basis.from_scalars(result)


def _lifts(basis: Basis, value: Rational) -> bool:
    try:
        basis.params.lifted(value)
    except PoleError:
        return False
    return True


def _solved(basis: Basis, g: Polynomial) -> Polynomial | None:
    """Use the higher elements too: one that has lost its leading term may supply a lower one."""
    lattice = basis.lattice
    pivots: dict[Index, tuple[Polynomial, Polynomial]] = {}  # monomials, and the same in the basis

    def reduced(h: Polynomial, f: Polynomial) -> tuple[Index | None, Polynomial, Polynomial]:
        while (top := max(h.dict(), key=lattice.order, default=None)) in pivots:
            ratio = h[top] / pivots[top][0][top]
            h, f = h - ratio * pivots[top][0], f - ratio * pivots[top][1]
        return top, h, f

    for weight, degree in dict.fromkeys(lattice.split(basis.highest_to_try(i)) for i in g.dict()):
        for nu in progress(weights_below(lattice.geometry, (weight,))[::-1], "basis"):
            with suppress(PoleError):
                element = basis.term(lattice.join(nu, degree))
                top, h, f = reduced(monomials(element), element)
                if top is not None:
                    pivots[top] = h, f
    top, _, f = reduced(-g, basis.zero())
    return f if top is None else None


def expansion(basis: Basis, g: Polynomial) -> Polynomial:
    """Return a polynomial in `m` or `X` in ``basis``, or say which element stands in the way."""
    if not basis.has_parameters or basis.settles_poles or is_fixed(basis):
        return basis.converted(g)
    logger.info("expanding from monomials, because some %s may have a pole", basis.letter)
    g = basis.monomial_basis().from_monomials(g)
    try:
        return _peeled(basis, g)
    except PoleError:
        if basis.is_monic or not basis.symmetric or (f := _solved(basis, g)) is None:
            raise
        return f


def vanishes(f: Polynomial) -> bool:
    """Return whether a combination is 0 though it has terms, in a basis that may degenerate."""
    basis = f.parent()
    with suppress(PoleError):
        if basis.is_defined():  # its generic elements may cost far more
            return not monomials(f)
        top = max(f.held_terms(), key=basis.lattice.order)
        return not basis.params.element(basis.generic_scale(top)) and not monomials(f)
    return False
