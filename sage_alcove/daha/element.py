"""Elements of the double affine Hecke algebra."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage.structure.element import parent
from sage.structure.richcmp import op_EQ, op_NE

from .. import storage
from ..arithmetic.vectors import times
from ..coefficients.boundary import mapped
from ..coefficients.operands import NoSubstitution, ReadsDivisors
from ..internal import internal
from ..polynomials.linear_element import LinearElement
from ..roots.alcove import Alcove
from ..roots.indices import show_index
from ..sage_types import Input, SageElement, Scalar
from . import iwahori
from .group import DoubleAffineWeylElement
from .normal_form import Terms, in_coxeter_basis, multiply

if TYPE_CHECKING:
    from .algebra import DoubleAffineHeckeAlgebra


_Factors = tuple[tuple[bool, Terms], ...]


class HeckeElement(ReadsDivisors, NoSubstitution, LinearElement):
    r"""
    A linear combination of the `X^\mu T_w Y^\lambda`. It prints `T_w` by a reduced word of `w`.

    EXAMPLES::

        sage: from sage_alcove import DoubleAffineHeckeAlgebra
        sage: H = DoubleAffineHeckeAlgebra("A1")
        sage: h = H.T(1) * H.X(1); h
        X[-1]*T[1] - (v^2 - 1)/v*X[-1]
        sage: latex(h)
        X^{(-1)} T_{1} - \frac{v^{2} - 1}{v}\, X^{(-1)}
        sage: h * ~h
        1
    """

    # For a product of units: each factor as a single term, or its inverse if the flag is set.
    _factors: _Factors = ()

    _instead = "make the algebra with those parameters"

    def __reduce__(self) -> storage.Reduction:
        if self._factors and len(self) > 1:
            return storage.reduce("Hecke unit", self.parent(), self.normal_terms(), self._factors)
        return storage.reduce("Hecke element", self.parent(), self.normal_terms())

    def __getitem__(self, key: Input) -> Scalar:
        algebra = self.parent()
        ((index, scale),) = algebra.monomial(key).normal_terms().items()
        c = self.held_terms().get(index)
        return (algebra.base_ring().zero() if c is None else algebra.scalars.give(c)) / scale

    def __contains__(self, key: Input) -> bool:
        return bool(self[key])

    def coefficient(self, key: Input) -> Scalar:
        """
        Return the coefficient of ``H.monomial(key)``; ``h[key]`` does the same.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: (H.T(1)^2).coefficient(WeylGroup("A1").simple_reflection(1))
            (v^2 - 1)/v
        """
        return self[key]

    @internal
    def normal_terms(self) -> Terms:
        """Return the coefficients, keyed by weight, word and coweight."""
        return self.parent().scalars.given(self.held_terms())

    @internal
    def kernel_terms(self) -> Terms:
        """Return the same with the kernel's values."""
        return self.parent().scalars.values(self.held_terms())

    @internal
    def in_twin(self, algebra: DoubleAffineHeckeAlgebra) -> HeckeElement:
        """Return the same element in the algebra that differs only in the option ``factored``."""
        element = self.of(algebra, self.held_terms())
        element._factors = self._factors
        return element

    def _richcmp_(self, other: HeckeElement, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            return LinearElement._richcmp_(self, other, op)
        return self.has_same_terms(other) == (op == op_EQ)

    def __eq__(self, other: Input) -> bool:
        if parent(other) is self.parent():
            return self.has_same_terms(other)
        return LinearElement.__eq__(self, other)

    __hash__ = LinearElement.__hash__

    def factored(self) -> HeckeElement:
        """
        Return the same element in the algebra with ``factored=True``.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: (H.T(1)^3).factored()
            (1 + v^6)/(v^2*(1 + v^2))*T[1] - (1 - v^2)/v
        """
        return self.in_twin(self.parent().factored())

    def _as_unit(self) -> _Factors:
        return ((False, self.normal_terms()),) if len(self) == 1 else self._factors

    def _mul_(self, other: HeckeElement) -> HeckeElement:
        algebra = self.parent()
        terms = multiply(algebra.setting, self.kernel_terms(), other.kernel_terms())
        product = self.of(algebra, mapped(terms, algebra.scalars.hold))
        if (left := self._as_unit()) and (right := other._as_unit()):
            product._factors = left + right
        return product

    def _acted_upon_(self, scalar: Scalar, self_on_left: bool = False) -> HeckeElement | None:
        product = LinearElement._acted_upon_(self, scalar, self_on_left)
        if product and self._factors:
            product._factors = self._factors + self.parent()(scalar)._as_unit()
        return product

    def _neg_(self) -> HeckeElement:
        return self * -self.base_ring().one()

    def __invert__(self) -> HeckeElement:
        algebra = self.parent()
        if len(self) == 1:
            (((mu, word, lam), c),) = self.normal_terms().items()
            inverse = algebra.X(times(-1, mu)) / c
            for i in word:
                inverse = (algebra.T(i) - algebra.v(i) + ~algebra.v(i)) * inverse
            inverse = algebra.Y(times(-1, lam)) * inverse
        elif self._factors:
            inverse = algebra.one()
            for inverted, terms in self._factors:
                factor = algebra.from_terms(terms)
                inverse = (factor if inverted else ~factor) * inverse
        else:
            inverse = self._algebraic_inverse()
        return inverse.inverse_of(self)

    @internal
    def inverse_of(self, other: HeckeElement) -> HeckeElement:
        """Return this element, with a note that ``other`` is its inverse."""
        self._factors = ((True, other.normal_terms()),)
        return self

    def _algebraic_inverse(self) -> HeckeElement:
        """Use the minimal polynomial: any in the finite Hecke algebra, else a quadratic one."""
        algebra = self.parent()
        finite = not any(any(mu) or any(lam) for mu, _, lam in self.normal_terms())
        rows: list[
            tuple[DoubleAffineWeylElement, HeckeElement, HeckeElement]
        ] = []  # a pivot, p(self), and (p(self) - p(0)) / self
        power, lower = algebra.one(), algebra.zero()
        while finite or len(rows) <= 2:
            row, quotient = power, lower
            for pivot, other, other_quotient in rows:
                scalar = row[pivot] / other[pivot]
                row, quotient = row - scalar * other, quotient - scalar * other_quotient
            if not row:
                if constant := (self * quotient)[algebra.one_basis()]:
                    return quotient / constant
                raise ValueError("this element has no inverse, since it divides zero")
            rows.append((next(iter(row.support())), row, quotient))
            power, lower = power * self, power
        raise ValueError(
            "no inverse of this element is known; if it is a product of units, invert the factors"
        )

    def inverse(self) -> HeckeElement:
        """
        Return the inverse.

        It is found for a product of generators and their inverses, for a unit of the finite Hecke
        algebra, and for a unit that satisfies a quadratic equation.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A2")
            sage: H.T(1).inverse()
            T[1] - (v^2 - 1)/v
            sage: (H.T(0) + 1).inverse() * (H.T(0) + 1)
            1
            sage: H.symmetrizer().inverse()
            Traceback (most recent call last):
            ...
            ValueError: this element has no inverse, since it divides zero
        """
        return ~self

    def dual(self) -> HeckeElement:
        r"""
        Return the image under the anti-involution `X^\mu \leftrightarrow Y^{-\mu}`, `T_i \mapsto
        T_i`.

        It exchanges `T_0` and `T_0^\vee`, and maps into the algebra ``H.dual()``.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A2")
            sage: (H.X((1,0)) * H.T([1,2])).dual()
            T[2,1]*Y[-1,0]
            sage: H.T(0).dual() == H.T_dual(0)
            True
        """
        own, target = self.parent().setting, self.parent().dual()
        other = target.setting
        terms = {}
        for (mu, word, lam), c in self.normal_terms().items():
            weight = other.weights.join(*own.coweights.split(times(-1, lam)))
            terms[weight, word[::-1], other.coweights.join(*own.weights.split(times(-1, mu)))] = c
        return target.from_terms(terms)

    def difference_operator(self) -> SageElement:
        """
        Return the action on polynomials as a formula, with shifts and reflections.

        OUTPUT: a :class:`~sage_alcove.difference.element.DifferenceOperator`

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("GL2").T(1).difference_operator()
            (v^2*x1 - x2)/(v*(x1 - x2))*s[1] + x2*(1 - v^2)/(v*(x1 - x2))
        """
        from ..difference.algebra import of_hecke_element

        return of_hecke_element(self)

    def iwahori_matsumoto(self) -> dict[Alcove, Scalar]:
        r"""
        Return the coefficients of an element without `X` in the basis of the ``H.T(w)``.

        The keys lie in the extended affine Weyl group ``H.group().W()``, the shortest first.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: list(H.Y(-1).iwahori_matsumoto().items())
            [(y[1]*s1, (-v^2 + 1)/v), (y[-1], 1)]

        The Bernstein function of a minuscule coweight has the admissible set as its support::

            sage: H = DoubleAffineHeckeAlgebra("GL4")
            sage: len(sum(H.Y(list(mu)) for mu in Permutations([1, 1, 0, 0])).iwahori_matsumoto())
            33
        """
        own = self.parent().setting
        if weight := next((mu for mu, _, _ in self.normal_terms() if any(mu)), None):
            raise ValueError(
                f"this element holds X[{show_index(weight)}], so it is not in the affine Hecke "
                "algebra of the T and Y; h.dual() exchanges X and Y"
            )
        terms = mapped(in_coxeter_basis(own, self.kernel_terms()), own.scalars.up)
        return {w: terms[w] for w in sorted(terms, key=lambda w: (w.length(), w.frame, w.degree))}

    def to_iwahori_hecke(self, basis: Input) -> SageElement:
        """
        Return an element without `X` in a basis of Sage's ``IwahoriHeckeAlgebra``.

        That algebra has our affine or finite Weyl group, and eigenvalues with the ratio `-t`.
        Calling our algebra converts back.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: H = DoubleAffineHeckeAlgebra("A1")
            sage: v = LaurentPolynomialRing(ZZ, "v").gen()
            sage: hecke = IwahoriHeckeAlgebra(["A", 1, 1], v^2)
            sage: H.Y(2).to_iwahori_hecke(hecke.T())
            (v^-2)*T[0,1]
            sage: g = (H.Y(2) + H.Y(-2)).to_iwahori_hecke(hecke.Cp())
            sage: len(g), H(g)
            (5, Y[2] + Y[-2])
        """
        return iwahori.to_iwahori(self, basis)


@storage.reader("Hecke element")
def _stored(algebra: DoubleAffineHeckeAlgebra, terms: Terms) -> HeckeElement:
    return algebra.from_terms({key: algebra.read_scalar(c) for key, c in terms.items()})


@storage.reader("Hecke unit")
def _stored_unit(
    algebra: DoubleAffineHeckeAlgebra, terms: Terms, factors: _Factors
) -> HeckeElement:
    unit = _stored(algebra, terms)
    unit._factors = tuple((inverted, _stored(algebra, x).normal_terms()) for inverted, x in factors)
    return unit
