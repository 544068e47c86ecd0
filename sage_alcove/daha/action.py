r"""
The polynomial representation (Section 2.3.3): the one route for ``h * f``.

A term `c X^\mu T_w Y^\lambda` is a scalar times operators of ``polynomials/operators.py``, which
need no fractional power of a parameter. So the image of `f` is a sum of such powers, the radicals,
times polynomials of the ring of `f`. If the field of `f` lacks one of the radicals, the result lies
in the ring over the algebra's field.
"""

from __future__ import annotations

import operator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from sage.categories.action import Action

from ..arithmetic.progress import progress
from ..arithmetic.vectors import accumulate
from ..coefficients.boundary import Coefficient
from ..coefficients.fields import rational_classes
from ..coefficients.operands import Operator
from ..coefficients.poles import PoleError
from ..kernel.geometry import Nodes
from ..polynomials import operators, poles
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..polynomials.parents import MacdonaldPolynomials, ring_for
from ..polynomials.specialization import Specialization
from ..roots.indices import Index
from ..sage_types import SageParent, Scalar
from ..symbolic.module import SymbolicModule
from .element import HeckeElement
from .localized_element import LocalizedElement
from .normal_form import Terms
from .radicals import Exponents, MissingRadical, Radicals
from .scalar_extension import lifted, on_lattice
from .setting import Setting
from .symbolic_action import SymbolicAction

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
        if isinstance(h, HeckeElement):
            return _act(h, f)
        f, represent = _in_own_ring(h, f), partial(h.parent().represent, h)
        target = f.parent().nonsymmetric()
        return poles.as_a_whole(
            target,
            lambda: target(represent(f)),
            lambda: poles.monomials(represent(poles.monomials(f))),
        )


def find_action(
    algebra: DoubleAffineHeckeAlgebra | Localization, other: SageParent, op: Operator, on_left: bool
) -> Action | None:
    """Return the action of ``algebra`` on ``other``, if that is a basis of polynomials."""
    basis = other.plain if isinstance(other, SymbolicModule) else other
    if not (isinstance(basis, Basis) and op is operator.mul and on_left):
        return None
    if basis.polynomial_ring is not algebra.polynomial_representation():
        _require_match(algebra.setting, basis.polynomial_ring)
    return PolynomialAction(algebra, other) if basis is other else SymbolicAction(algebra, other)


def _require_match(own: Setting, ring: MacdonaldPolynomials) -> None:
    """Refuse a ring of another type, or with other parameters."""
    if ring.lattice.kind is not own.kind or ring.lattice.is_gl != own.weights.is_gl:
        raise TypeError(
            f"an algebra of type {own.kind} on {own.weights} does not act on the {ring}; make both "
            "with one type and lattice"
        )
    if ring.params.jack:
        raise TypeError("the algebra has no Jack limit; take f.demazure_lusztig and f.cherednik")
    if not Radicals(own, ring.params).agree():
        raise TypeError(
            f"an algebra with {own.parameters} does not act on the {ring}; make it with their "
            "parameters, or take them from H.polynomial_representation()"
        )


def _in_own_ring(h: LocalizedElement, f: Polynomial) -> Polynomial:
    """Return a polynomial in the ring on which the localization acts."""
    ring = h.parent().polynomial_representation()
    with suppress(TypeError):
        g = f.in_ring(ring) if ring.X().is_twin(f.parent()) else lifted(h.parent().setting, f)
        if g.parent().polynomial_ring is ring:
            return g
    raise TypeError(
        f"the localization does not act on the {f.parent().polynomial_ring}; take polynomials from "
        "H.polynomial_representation()"
    )


def _in_stages(own: Setting, terms: Terms, f: Polynomial) -> Polynomial:
    """Return the image in the ring of ``f``, whose lattice is the algebra's."""
    radicals, (f, regular) = Radicals(own, f.parent().params), operators.by_y(f, False)
    ring, target = f.parent().polynomial_ring, f.parent().nonsymmetric()
    by_coweight: dict[Index, list[tuple[Index, Nodes, Scalar]]] = {}
    for (mu, word, lam), c in terms.items():
        by_coweight.setdefault(lam, []).append((mu, word, c / own.word_scale(word)))
    sums: dict[Exponents, dict[Index, Polynomial]] = {}
    for lam, group in progress(by_coweight.items(), "coweights"):
        for part in operators.parts(f, lam):
            g = operators.without_radical(part, lam, False, regular) if any(lam) else target(part.f)
            images, whole = {Nodes(): g}, tuple(Fraction(e // 1) for e in part.exponents)
            for mu, word, c in group:
                for k in reversed(range(len(word))):
                    if word[k:] not in images:
                        images[word[k:]] = images[word[k + 1 :]].demazure_lusztig(word[k])
                for radical, x in radicals.split(
                    c * own.eigenvalue(part.reference, lam), whole
                ).items():
                    accumulate(sums.setdefault(radical, {}), mu, x * images[word])
    totals = {
        radical: target.sum(ring.X()[mu] * g if any(mu) else g for mu, g in by_weight.items())
        for radical, by_weight in sums.items()
    }
    return target.sum(radicals.value(radical) * g for radical, g in totals.items() if g)


def _through_own_ring(own: Setting, terms: Terms, f: Polynomial) -> Polynomial:
    """Act with the algebra's own parameters, so that its scalars and its terms can cancel poles."""
    params, basis = f.parent().params, f.parent().polynomial_ring.E()
    radicals, general = Radicals(own, params), ring_for(own.weights, own.parameters).E()

    def image(c: Coefficient) -> Coefficient:
        return params.coefficient(radicals.read(own.scalars.give(c)))

    images = (
        (c, _in_stages(own, terms, general.sum_of_terms(ratios.items())))
        for c, ratios in rational_classes(basis(f).dict())
    )
    return basis.sum(c * general.specialized(g, Specialization(params, image)) for c, g in images)


def _image(own: Setting, terms: Terms, f: Polynomial) -> Polynomial:
    """Return the same, even if a basis element, an operator or a scalar on the way has a pole."""
    target = f.parent().nonsymmetric()
    try:
        return poles.as_a_whole(
            target,
            lambda: target(_in_stages(own, terms, f)),
            lambda: _in_stages(own, terms, poles.monomials(f)),
        )
    except PoleError as error:
        with suppress(PoleError):
            if not own.parameters.is_twin(f.parent().params):
                return target(_through_own_ring(own, terms, f))
        raise error from None


def _act(h: HeckeElement, f: Polynomial) -> Polynomial:
    """Return the image in the ring of ``f`` if it lies there, and else over the algebra's field."""
    own, terms = h.parent().setting, h.normal_terms()
    try:
        image = _image(own, terms, on_lattice(f, own.weights))
    except MissingRadical as error:
        try:
            image = _image(own, terms, lifted(own, f))
        except (TypeError, MissingRadical) as again:
            raise ValueError(str(again if isinstance(again, MissingRadical) else error)) from None
        if image.parent().is_twin(h.parent().polynomial_representation().X()):
            return image
    with suppress(ValueError):
        return on_lattice(image, f.parent().lattice)
    return image
