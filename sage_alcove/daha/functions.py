r"""Rational functions of `Y`, and the action of `W^\vee` on them."""

from __future__ import annotations

from fractions import Fraction

from flint import fmpq_mat
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..arithmetic.caches import cached
from ..arithmetic.domains import Pole, expanded
from ..arithmetic.exponents import pack
from ..arithmetic.rational import Rational, rational
from ..arithmetic.sparse import terms_of
from ..arithmetic.torus_maps import TorusMap
from ..arithmetic.vectors import dot, plus, times
from ..coefficients.boundary import scalars_of
from ..coefficients.display import show_polynomial
from ..coefficients.factored import Factored
from ..coefficients.factored_field import FactoredField
from ..coefficients.poles import PoleError
from ..coefficients.towers import variables
from ..roots.alcove import Alcove
from ..roots.coroots import Coroot
from ..roots.indices import Index, show_index
from ..sage_types import Input, Scalar
from ..walks.step_weights import StepWeights, scaled_coroot
from .setting import Setting


class Functions:
    """
    One field for the parameters and for variables ``Y1``, ``Y2``, ..., a basis of the coweights.

    A single flat field avoids division in polynomial rings over a fraction field, which is
    unreliable in Sage.
    """

    def __init__(self, own: Setting) -> None:
        if own.scalars.converter.ring is None and own.field is not QQ:
            raise ValueError(
                f"the localization needs rational numbers or rational functions over them, not "
                f"{own.field}; take such parameters"
            )
        self._setting = own
        self._scalars = variables(own.field)
        self._basis = own.coweights.generators()
        self._inverse = fmpq_mat(self._basis).inv()
        names = [*self._scalars, *(f"Y{i}" for i in range(1, len(self._basis) + 1))]
        if len(set(names)) < len(names):
            raise ValueError("the names Y1, Y2, ... are needed for Y; rename the parameters")
        fractions = PolynomialRing(QQ, len(names), names).fraction_field()
        self.scalars, self.field = scalars_of(fractions, own.is_factored), FactoredField(fractions)
        self.ring, converter = self.field.values, self.field.converter
        domain = converter.domain(own.datum.ring, own.values)
        self._monomial = lambda m: rational(domain.lift(own.datum.ring.monomial(m)))
        self._q_root = converter.to_rational(own.values[0])
        self.steps = StepWeights(own.datum, self._monomial, self._y)

    def read(self, x: Input) -> Factored:
        """Return a user's function of the parameters and of `Y`."""
        return self.field.from_value(self.field.read(x, self._setting.parameters.aliases).value())

    def Y(self, lam: Index) -> Factored:
        r"""Return `Y^\lambda`."""
        return self.field.from_value(self._power_of_y(lam))

    def _exponents(self, lam: Index) -> Index:
        return tuple(map(int, (fmpq_mat([list(lam)]) * self._inverse).entries()))

    def _power_of_y(self, lam: Index) -> Rational:
        return self.ring.monomial(2 * pack(self._exponents(lam)))

    def _y(self, coroot: Coroot) -> Rational:
        own = self._setting
        *powers, level = scaled_coroot(own.datum, coroot)
        weight = tuple(-dot(powers, row) for row in own.coweights.geometry.cartan)
        return self._monomial(level * own.datum.shift) * self._power_of_y(
            own.coweights.join(weight)
        )

    @cached(1 << 10)
    def _conjugation(self, z: Alcove) -> TorusMap:
        own, word = self._setting, z.weight_and_word()[1]
        images = [own.coweights.act(word, lam) for lam in self._basis]
        exponents = [Fraction(own.q_exponent(z.translation_index(), x)) for x in images]
        rows = [*map(self._exponents, images)]
        return TorusMap(self.ring, rows, exponents, lambda e: self._q_root ** int(e))

    def conjugate(self, z: Alcove, f: Factored) -> Factored:
        r"""Return the function `g` with `\tau_z f = g \tau_z`."""
        return (
            f if z == z.parent().one() else self.field.from_value(self._conjugation(z)(f.value()))
        )

    def value(self, f: Factored, mu: Index) -> Scalar:
        r"""Return the eigenvalue of ``f`` on `E_\mu`, in the base field."""
        own = self._setting
        values = [
            *own.field.gens()[: len(self._scalars)],
            *(own.eigenvalue(mu, lam) for lam in self._basis),
        ]
        try:
            return own.scalars.up(own.scalars.converter.domain(self.ring, values).lift(f.value()))
        except Pole as pole:
            raise PoleError(
                f"this element cannot act on E[{show_index(mu)}]: its denominator "
                f"{show_polynomial(pole.factor, self.ring.names)} vanishes at that eigenvalue"
            ) from None

    def laurent_terms(self, f: Factored) -> dict[Index, Scalar]:
        """
        Return the coefficient of each power of `Y` in a Laurent polynomial, in the base field.
        """
        field, count = self._setting.field, len(self._scalars)
        sides = []
        for poly in expanded(f.value()):
            side: dict[Index, Scalar] = {}
            for exponents, c in terms_of(poly).items():
                lam = tuple(dot(exponents[count:], column) for column in zip(*self._basis))
                term = field(c) * field.prod(x**e for x, e in zip(field.gens(), exponents[:count]))
                side[lam] = side.get(lam, 0) + term
            sides.append(side)
        if len(sides[1]) != 1:
            raise ValueError(
                "this element has a denominator in Y, so it lies only in the localization"
            )
        ((shift, bottom),) = sides[1].items()
        return {plus(lam, times(-1, shift)): c / bottom for lam, c in sides[0].items()}
