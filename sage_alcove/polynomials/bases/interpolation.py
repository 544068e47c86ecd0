"""The bases of the interpolation polynomials, which convert through monomials."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from ...arithmetic.limits.memory import guarded
from ...arithmetic.rational import rational
from ...arithmetic.vectors import Entries, Value, Vector
from ...coefficients.boundary import Held
from ...coefficients.operands import partial_map
from ...coefficients.poles import PoleError
from ...internal import internal
from ...kernel import partitions
from ...kernel.families import knop_sahi, newton, okounkov
from ...kernel.families.points import Points, rows
from ...kernel.linear import bilinear
from ...kernel.paper.hecke import OnSpectra
from ...kernel.step_table import StepTable
from ...roots.indices import Index, show_index
from ...sage_types import Input, SageElement, SageParent, Scalar
from ..basis import Basis
from ..element import Polynomial
from ..keys import Keys
from ..products import Route, single
from ..specialization import Specialization

if TYPE_CHECKING:
    from ..parents import MacdonaldPolynomials


class Interpolation(Basis):
    r"""
    A basis of interpolation polynomials, as ``M.E_star()`` and ``M.P_star()`` return it.

    For `GL_n` it spans the polynomials without negative exponents. A sum or a product with a
    polynomial of another family lies in that one's basis, unless only `E^*` can hold it.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("GL2"); P_star = M.P_star()
        sage: (P_star[1,0]^2).factored()
        P_star[2,0] + (1 - q)*(1 + t)/(1 - q*t)*P_star[1,1] - (1 - q)*P_star[1,0]
        sage: P_star(M.P()[1,0])
        P_star[1,0] + (t + 1)/t*P_star[0,0]
    """

    is_monic, precedence = True, 3
    _column_of: Callable[[StepTable, Points, Entries], Vector]
    _value_at: Callable[[StepTable, Points, Entries, Entries], Value]
    _covers: newton.Covers

    def __init__(self, ring: MacdonaldPolynomials) -> None:
        self._points = Points(ring.params.datum, ring.lattice.size, bool(ring.params.jack))
        if not (self.symmetric or ring.params.jack):  # in the limit another operator acts like this
            self.hecke_module = OnSpectra
        Basis.__init__(self, ring)

    @internal
    def column(self, table: StepTable, index: Index) -> Vector:
        return self._column_of(table, self._points, index)

    @internal
    def index_set(self) -> SageParent:
        return Keys(self.lattice, self.symmetric, *[True] * self.lattice.is_gl)

    @internal
    def read_index(self, index: Input) -> Index:
        return self.lattice.read(index, self.symmetric, self.lattice.is_gl)

    def point(self, nu: Input) -> tuple[Scalar, ...]:
        r"""
        Return the point of `\nu`, as ``evaluate`` takes it.

        EXAMPLES::

            sage: from sage_alcove import KoornwinderPolynomials, MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL3")
            sage: M.E_star().point((0,2,0)), M.P_star().point((2,0,0))
            ((1/t^2, q^2, 1/t), (q^2, 1/t, 1/t^2))
            sage: KoornwinderPolynomials(2).P_star().point((2,1))
            (q^2*t*a, q*a)
        """
        nu = self.read_index(nu)
        places = zip(nu, range(len(nu)) if self.symmetric else rows(nu))
        return tuple(self.params.element(self._points.coordinate(place)) for place in places)

    @guarded
    def binomial(self, lam: Input, mu: Input) -> Scalar:
        r"""
        Return the value of the element `\mu` at the point of `\lambda`, over that at its own point.

        No polynomial is expanded. At special parameters it is the generic ratio, evaluated.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL2")
            sage: M.P_star().binomial((4,0), (2,0)).factor()
            (q^2 + 1) * (q^2 + q + 1)
            sage: M.E_star().binomial((2,0), (1,1))
            0
            sage: MacdonaldPolynomials("GL3", jack=1).P_star().binomial((3,2,1), (1,0,0))
            6
        """
        lam, mu, params = self.read_index(lam), self.read_index(mu), self.params
        if sum(mu) > sum(lam):
            return params.base.zero()
        scale = ~rational(self._at_point(params.generic.table, mu, mu))

        def ratio(table: StepTable, f: Vector) -> Vector:
            return {mu: table.domain.lift(scale) * self._at_point(table, mu, lam)}

        (value,) = params.runner.compute(ratio, self[mu].held_terms()).values()
        return params.scalars.up(value)

    def _coerce_map_from_(self, other: SageParent) -> SageElement | None:
        if not (self.lattice.is_gl and self.is_sibling(other)) or isinstance(other, Interpolation):
            return Basis._coerce_map_from_(self, other)
        # Their sums belong in the larger ring. With a symmetric basis, only this one is at hand.
        return partial_map(other, self, self) if other.symmetric and not self.symmetric else None

    def _at_point(self, table: StepTable, mu: Entries, nu: Entries) -> Value:
        return self._value_at(table, self._points, mu, nu)

    @internal
    def from_monomials(self, g: Polynomial) -> Polynomial:
        if self.lattice.is_gl and (mu := next((mu for mu in g.held_terms() if min(mu) < 0), None)):
            raise ValueError(
                f"{g.parent().letter}[{show_index(mu)}] has a negative exponent, and {self.letter} "
                f"spans polynomials only; multiply by a power of X[{show_index([1] * len(mu))}]"
            )
        return Basis.from_monomials(self, g)

    @internal
    def is_regular_up_to(self, top: Index) -> bool:
        table = self.params.table
        return table.domain.injective or newton.is_regular(table, self._points, max(top))

    @internal
    def routes(self, f: Polynomial, g: Polynomial) -> list[Route]:
        if not all(len(h) and isinstance(h.parent(), Interpolation) for h in (f, g)):
            return []
        params, largest = self.params, sum(max(map(max, h.held_terms())) for h in (f, g))
        if not newton.is_regular(params.table, self._points, largest):
            return []
        left, right = self(f).held_terms(), self(g).held_terms()
        if not (plan := newton.plan(left, right, self._covers)):
            return []
        pair = partial(newton.multiplied, self._at_point, plan, params.generic.table)
        product = guarded(
            partial(params.runner.compute, partial(bilinear, product=pair), left, right)
        )
        return [single("Newton", lambda: self.from_values(product()))]

    @internal
    def nonsymmetric(self) -> Basis:
        return self.polynomial_ring.E_star() if self.lattice.is_gl else self.polynomial_ring.X()

    @internal
    def specialized(self, f: Polynomial, change: Specialization) -> Polynomial:
        """The Jack limit is that of `f(q^x)/(q - 1)^d`, where `d` is the degree of ``f``."""
        if self.params.jack or not change.target.jack:
            return Basis.specialized(self, f, change)
        target = self.counterpart_in(self.polynomial_ring.at_parameters(change.target))
        params, degree = self.params, max(map(sum, f.held_terms()), default=0)
        unit, terms = -params.datum.ring.binomial(params.datum.shift), Held()
        try:
            for index, c in f.held_terms().items():
                scaled = self.scalars.value(c) * params.lifted(unit ** (sum(index) - degree))
                if image := change.image(self.scalars.hold(scaled)):
                    terms[index] = image
            if len(f) == 1 or target.have_values(f.held_terms()):
                return f.of(target, terms)
        except PoleError:
            pass
        raise ValueError(
            f"jack= takes a limit in the variables of {self.letter} too, and this combination has "
            "none there; specialize its terms one by one, or compute in a parent with jack="
        )


class NonsymmetricInterpolation(Interpolation):
    """The basis `E^*`."""

    letter, latex_letter, symmetric = "E_star", "E^*_", False
    _column_of, _value_at = staticmethod(knop_sahi.in_monomials), staticmethod(knop_sahi.value)
    _covers = staticmethod(knop_sahi.covers)


class SymmetricInterpolation(Interpolation):
    """The basis `P^*`."""

    letter, latex_letter, symmetric = "P_star", "P^*_", True
    _column_of, _value_at = staticmethod(okounkov.in_orbit_sums), staticmethod(okounkov.value)
    _covers = staticmethod(partitions.covers)
