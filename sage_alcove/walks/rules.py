"""
The rules that give each term of a formula its index and normalization, and that add the terms.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from ..arithmetic.domains import Substitution, variable
from ..arithmetic.exponents import pack
from ..arithmetic.rational import Rational
from ..arithmetic.vectors import times
from ..coefficients.display import Formula, one_term, show_power
from ..coefficients.printer import show_factored
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..roots.affine_types import signs
from ..roots.alcove import Alcove
from ..roots.indices import Index
from ..roots.lattices import Lattice
from ..sage_types import Input, SageWeight, Scalar
from .term import Factors
from .walk import AlcoveWalk


def _generic_text(value: Rational, tex: bool, show: Callable[[Rational, bool], str] | None) -> str:
    """Return a generic value, factored, in the names of the parameters."""
    ring, roots = value.ring, []
    if -1 in signs(ring):
        halves = ring.halves(value.monomial)
        images = [
            variable(ring, i) if s > 0 else -variable(ring, i) for i, s in enumerate(signs(ring))
        ]
        value = Substitution(ring, ring, images).lift(
            value / ring.monomial(pack(h % 2 for h in halves))
        )
        roots = [
            x if s > 0 else f"(-{x})" for x, s, h in zip(ring.names, signs(ring), halves) if h % 2
        ]
    text = show(value, tex) if show else show_factored(value, ring.names, tex)
    return (" " if tex else "*").join([text, *(show_power(x, Fraction(1, 2), tex) for x in roots)])


class WalkFactor(Formula):
    """
    A factor of a term. It prints with generic parameters, as in the paper.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1", v=QQ["v"].gen())
        sage: M.walks().E(-1)[1].c(1)
        (1 - t)/(t^(1/2)*(1 - q*t))
    """

    def __init__(
        self,
        value: Rational,
        in_field: Callable[[Rational], Scalar],
        show: Callable[[Rational, bool], str] | None = None,
    ) -> None:
        super().__init__(one_term(lambda tex: _generic_text(value, tex, show)))
        self._value, self._in_field = value, in_field

    def value(self) -> Scalar:
        """
        Return the factor in the base field. An odd power of `t^{1/2}` needs a parent with ``v=``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1", v=QQ["v"].gen())
            sage: M.walks().E(-1)[1].c(1).value().factor()
            v^-1 * (v - 1) * (v + 1) * (q*v^2 - 1)^-1
        """
        return self._in_field(self._value)


def weight_of_end(end: Alcove) -> Index:
    r"""Return `\mathtt{wt}(h)` for a walk with this end."""
    return end.translation_index()


def varpi_of_end(end: Alcove) -> Index:
    r"""Return `\varpi(h)` for a walk with this end."""
    return (~end).translation_index()


def opposite(lattice: Lattice, index: Index) -> Index:
    r"""Return `-w_0\lambda` for a dominant `\lambda`."""
    weight, degree = lattice.split(times(-1, index))
    return lattice.join(lattice.geometry.sort(weight)[0], degree)


class PolynomialRule:
    """
    A formula whose sum lies in ``basis``.

    ``factors`` gives the paper's factors for a term, ``label`` gives its index from the end of its
    walk, and ``scale`` gives, for an index, the ratio of the coefficient to the paper's.
    """

    def __init__(
        self,
        title: str,
        basis: Basis,
        factors: Callable[..., Factors],
        label: Callable[[Alcove], Index],
        scale: Callable[[Index], Rational] | None = None,
    ) -> None:
        self.title, self.params, self.one = title, basis.params, basis.params.datum.ring.one
        self._basis, self._make, self._end_label, self._scale = basis, factors, label, scale

    def factors_of(self, walks: tuple[AlcoveWalk, ...]) -> Factors:
        return self._make(*walks)

    def label_of(self, end: Alcove) -> Index:
        return self._end_label(end)

    def read_label(self, index: Input) -> Index:
        return self._basis.lattice.read(index, self._basis.symmetric)

    def index_of(self, label: Index) -> SageWeight:
        return self._basis.lattice.key(label)

    def normalized(self, label: Index, value: Rational) -> Rational:
        return value * self._scale(label) if self._scale else value

    def in_field(self, value: Rational) -> Scalar:
        return self._basis.params.element(value)

    def formula(self, value: Rational) -> Formula:
        return WalkFactor(value, self.in_field)

    def total(self, terms: dict[Index, Rational]) -> Polynomial:
        return self._basis.from_values({i: self._basis.params.lifted(c) for i, c in terms.items()})
