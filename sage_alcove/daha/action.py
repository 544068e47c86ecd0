"""The polynomial representation (Section 2.3.3), as a Sage action on each basis."""

from __future__ import annotations

import operator
from contextlib import suppress
from functools import partial
from math import prod
from typing import TYPE_CHECKING

from sage.categories.action import Action

from ..arithmetic.vectors import accumulate
from ..coefficients.operands import Operator
from ..kernel.paper.hecke import OnSpectra, apply_word
from ..polynomials import poles
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..roots.indices import Index
from ..sage_types import SageParent
from . import operators, ordinary
from .element import HeckeElement
from .localized_element import LocalizedElement

if TYPE_CHECKING:
    from .algebra import DoubleAffineHeckeAlgebra
    from .localization import Localization


class PolynomialAction(Action):
    """
    The action of the algebra, or of its localization, on one basis of the polynomials.

    The result lies in the same basis, except that symmetric bases give way to `E` or `X`.
    """

    def __init__(self, algebra: DoubleAffineHeckeAlgebra | Localization, basis: Basis) -> None:
        Action.__init__(self, algebra, basis, True, operator.mul)
        self._target = basis.nonsymmetric()

    def codomain(self) -> Basis:
        """Return the basis in which results lie."""
        return self._target

    def _act_(self, h: HeckeElement | LocalizedElement, f: Polynomial) -> Polynomial:
        target = self._target
        if target.home is not h.parent().polynomial_representation():
            return ordinary.act(h, f) if isinstance(h, HeckeElement) else h * _in_own_ring(h, f)
        return poles.as_a_whole(
            target,
            lambda: target(h.parent().represent(h, f)),
            lambda: poles.monomials(h.parent().represent(h, poles.monomials(f))),
        )


def find_action(
    algebra: DoubleAffineHeckeAlgebra | Localization, other: SageParent, op: Operator, on_left: bool
) -> PolynomialAction | None:
    """Return the action of ``algebra`` on ``other``, if that is a basis of polynomials."""
    if not (isinstance(other, Basis) and op is operator.mul and on_left):
        return None
    if other.home is not algebra.polynomial_representation():
        ordinary.require_match(algebra.setting, other.home)
    return PolynomialAction(algebra, other)


def _in_own_ring(h: LocalizedElement, f: Polynomial) -> Polynomial:
    """Return an ordinary polynomial among those of the localization."""
    with suppress(TypeError):
        g = ordinary.lifted(h.parent().setting, f)
        if g.parent().home is h.parent().polynomial_representation():
            return g
    raise TypeError(
        f"the localization does not act on the {f.parent().home}; take polynomials from "
        "H.polynomial_representation()"
    )


def act(h: HeckeElement, f: Polynomial) -> Polynomial:
    """
    Return ``h`` applied to ``f``: by operators on monomials, or by eigenvalues in the basis `E`.
    """
    algebra, ring = h.parent(), f.parent().home
    own, X, E = algebra.setting, ring.X(), ring.E()
    if f.parent().is_shifted or not f.parent().has_parameters:
        image = operators.act(
            own, h.kernel_terms(), {mu: x.value() for mu, x in X(f).entries().items()}
        )
        return X.from_values(image)
    coefficients = E(f).dict()
    parts, reached = dict[Index, Polynomial](), set(coefficients)
    for (mu, word, lam), c in h.normal_terms().items():
        c /= prod(map(algebra.v, word))
        g = E.from_scalars({nu: c * x * own.eigenvalue(nu, lam) for nu, x in coefficients.items()})
        if word:
            terms = E.kernel_values(
                ring.values.compute, partial(apply_word, word, False, OnSpectra), g
            )
            g = E.from_values(terms)
            reached |= terms.keys()
        accumulate(parts, mu, g)
    # Where an E has a pole, Y need not be diagonal.
    if E.have_values(reached) or not poles.has_value(f):
        return E.sum(X[mu] * g if any(mu) else g for mu, g in parts.items())
    return poles.expansion(E, act(h, poles.monomials(f)))
